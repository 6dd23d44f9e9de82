//! Many levels at once: computed in parallel, delivered in order, in bounded memory.
//!
//! Each thread of a pool runs a *lane*, which takes the next level whenever it finishes one.
//! A lane that may not go on ends rather than waits, which frees its thread to help within the
//! levels that are still running. Only the consumer ever blocks, and no level starts once it
//! has stopped reading.

use std::collections::VecDeque;
use std::iter::Peekable;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rayon::ThreadPool;

use crate::Level;

/// How many levels each lane may run ahead of the consumer. One level can cost as much as hundreds of its
/// neighbours.
const LEAD_PER_LANE: usize = 512;
/// The bytes of large results that may wait, for each lane.
const BACKLOG_PER_LANE: usize = 16 << 20;
/// A consumer that has not asked for a result for this long is taken to have stopped reading.
const ABSENCE: Duration = Duration::from_millis(5);

/// The memory that levels running at the same time must share.
pub(crate) struct Budget {
    pub(crate) available: fn() -> f64,
    pub(crate) needed: Box<dyn Fn(Level) -> f64 + Send + Sync>,
}

/// The result of a job at each level. Once it is dropped, no more levels start.
pub(crate) struct InOrder<T> {
    shared: Arc<Shared<T>>,
}

struct Shared<T> {
    job: Box<dyn Fn(Level) -> T + Send + Sync>,
    budget: Budget,
    /// `None` is rayon's global pool.
    pool: Option<Arc<ThreadPool>>,
    most_lanes: usize,
    queue: Mutex<Queue<T>>,
    first_is_ready: Condvar,
}

struct Queue<T> {
    waiting: Peekable<Box<dyn Iterator<Item = Level> + Send>>,
    /// A slot for each level that has started and is not yet delivered.
    started: VecDeque<(Level, Option<std::thread::Result<T>>)>,
    delivered: usize,
    lanes: usize,
    lead_per_lane: usize,
    bytes_in_use: u64,
    /// When the consumer last took a result, unless it is now waiting for one.
    left_at: Option<Instant>,
    is_abandoned: bool,
}

struct Task {
    level: Level,
    position: usize,
    bytes: u64,
}

impl<T: Send + 'static> InOrder<T> {
    pub(crate) fn new(
        levels: impl Iterator<Item = Level> + Send + 'static,
        budget: Budget,
        pool: Option<Arc<ThreadPool>>,
        job: impl Fn(Level) -> T + Send + Sync + 'static,
    ) -> Self {
        let levels: Box<dyn Iterator<Item = Level> + Send> = Box::new(levels);
        let queue = Mutex::new(Queue {
            waiting: levels.peekable(),
            started: VecDeque::new(),
            delivered: 0,
            lanes: 0,
            lead_per_lane: LEAD_PER_LANE,
            bytes_in_use: 0,
            left_at: None,
            is_abandoned: false,
        });
        let most_lanes = match &pool {
            Some(pool) => pool.current_num_threads(),
            // The caller is a worker of an unknown pool, so open no lanes: it runs each level itself.
            None if rayon::current_thread_index().is_some() => 0,
            None => rayon::current_num_threads(),
        };
        let (job, first_is_ready) = (Box::new(job), Condvar::new());
        Self { shared: Arc::new(Shared { job, budget, pool, most_lanes, queue, first_is_ready }) }
    }

    /// Lets fewer results wait for the consumer, if they are large.
    pub(crate) fn with_results_of(self, bytes: usize) -> Self {
        self.shared.lock().lead_per_lane =
            (BACKLOG_PER_LANE / bytes.max(1)).clamp(1, LEAD_PER_LANE);
        self
    }
}

impl<T: Send + 'static> Iterator for InOrder<T> {
    type Item = (Level, T);

    fn next(&mut self) -> Option<(Level, T)> {
        let shared = &self.shared;
        let mut queue = shared.lock();
        // A consumer that is itself one of the workers must not wait for the others.
        let is_worker = shared.most_lanes == 0
            || shared.pool.as_ref().is_some_and(|pool| pool.current_thread_index().is_some());
        if is_worker && queue.started.is_empty() {
            return queue.waiting.next().map(|level| (level, (shared.job)(level)));
        }
        if !is_worker {
            queue.left_at = None;
            shared.open_lanes(&mut queue);
        }
        while queue.started.front()?.1.is_none() {
            if is_worker {
                drop(queue);
                rayon::yield_now();
                queue = shared.lock();
            } else {
                queue = shared.first_is_ready.wait(queue).unwrap_or_else(PoisonError::into_inner);
            }
        }
        let (level, outcome) = queue.started.pop_front()?;
        queue.delivered += 1;
        queue.left_at = Some(Instant::now());
        drop(queue);
        Some((level, outcome?.unwrap_or_else(|panic| resume_unwind(panic))))
    }
}

impl<T> Drop for InOrder<T> {
    fn drop(&mut self) {
        self.shared.lock().is_abandoned = true;
    }
}

impl<T> Shared<T> {
    fn lock(&self) -> MutexGuard<'_, Queue<T>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T: Send + 'static> Shared<T> {
    fn open_lanes(self: &Arc<Self>, queue: &mut Queue<T>) {
        while queue.lanes < self.most_lanes
            && let Some(task) = self.admit(queue)
        {
            queue.lanes += 1;
            let shared = Arc::clone(self);
            let lane = move || shared.run_level(task);
            match &self.pool {
                Some(pool) => pool.spawn_fifo(lane),
                None => rayon::spawn_fifo(lane),
            }
        }
    }

    /// Takes the next level if there is room for it. A level may always run alone.
    fn admit(&self, queue: &mut Queue<T>) -> Option<Task> {
        let is_unread = queue.is_abandoned || queue.left_at.is_some_and(|t| t.elapsed() > ABSENCE);
        if is_unread || queue.started.len() >= queue.lead_per_lane * self.most_lanes {
            return None;
        }
        let bytes = (self.budget.needed)(*queue.waiting.peek()?) as u64;
        if queue.bytes_in_use > 0 && (queue.bytes_in_use + bytes) as f64 > (self.budget.available)()
        {
            return None;
        }
        let level = queue.waiting.next()?;
        let position = queue.delivered + queue.started.len();
        queue.started.push_back((level, None));
        queue.bytes_in_use += bytes;
        Some(Task { level, position, bytes })
    }

    /// The next level is a job of its own. A thread that waits within one level may take up this
    /// one meanwhile, and a loop here would keep it from ever going back.
    fn run_level(self: Arc<Self>, task: Task) {
        let outcome = catch_unwind(AssertUnwindSafe(|| (self.job)(task.level)));
        let mut queue = self.lock();
        let slot = task.position - queue.delivered;
        queue.is_abandoned |= outcome.is_err();
        queue.started[slot].1 = Some(outcome);
        queue.bytes_in_use -= task.bytes;
        if slot == 0 {
            self.first_is_ready.notify_one();
        }
        queue.lanes -= 1;
        self.open_lanes(&mut queue);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    use super::*;

    fn levels(last: u64) -> impl Iterator<Item = Level> {
        (1..=last).map(|n| Level::new(n).unwrap())
    }

    fn ample() -> Budget {
        Budget { available: || 1e9, needed: Box::new(|_| 1.0) }
    }

    #[test]
    fn a_level_that_waits_is_not_buried_under_the_rest_of_the_range() {
        let pool = Arc::new(rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap());
        // One thread is kept busy, so the other takes up level 2 while level 1 waits.
        let gate = Arc::new(std::sync::Barrier::new(2));
        let (held, started) = (Arc::clone(&gate), AtomicU64::new(0));
        pool.spawn(move || (0..2).for_each(|_| _ = held.wait()));
        gate.wait();
        let job = move |level: Level| {
            started.fetch_add(1, SeqCst);
            while level.get() == 1 && started.load(SeqCst) == 1 {
                rayon::yield_now();
            }
            started.load(SeqCst)
        };
        let first = InOrder::new(levels(100), ample(), Some(pool), job).next();
        gate.wait();
        assert_eq!(first.unwrap().1, 2);
    }

    #[test]
    fn results_come_in_order_however_long_they_take() {
        let job = |level: Level| {
            std::thread::sleep(Duration::from_millis(if level.get() % 1000 == 1 { 20 } else { 0 }));
            level.get().pow(2)
        };
        let expected = levels(5000).map(|level| (level, level.get().pow(2)));
        assert!(InOrder::new(levels(5000), ample(), None, job).eq(expected));
    }

    #[test]
    fn levels_that_do_not_fit_together_run_apart() {
        let running = AtomicU64::new(0);
        let job = move |_| {
            let others = running.fetch_add(1, SeqCst);
            std::thread::sleep(Duration::from_millis(1));
            running.fetch_sub(1, SeqCst);
            others
        };
        let budget = Budget {
            available: || 100.0,
            needed: Box::new(|level| 50.0 + 2.0 * level.get() as f64),
        };
        let others: Vec<u64> =
            InOrder::new(levels(40), budget, None, job).map(|(_, n)| n).collect();
        assert_eq!(others, [0; 40]);
    }

    #[test]
    fn lanes_do_not_run_far_ahead() {
        let started = Arc::new(AtomicU64::new(0));
        let counter = Arc::clone(&started);
        let mut range =
            InOrder::new(levels(Level::MAX), ample(), None, move |_| counter.fetch_add(1, SeqCst));
        range.next();
        std::thread::sleep(Duration::from_millis(100));
        assert!(started.load(SeqCst) as usize <= LEAD_PER_LANE * rayon::current_num_threads() + 1);
    }

    #[test]
    fn a_consumer_may_move_onto_the_only_worker() {
        let pool = Arc::new(rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap());
        let mut range = InOrder::new(levels(2000), ample(), Some(pool.clone()), Level::get);
        range.next();
        assert!(pool.install(|| range.map(|(_, n)| n).eq(2..=2000)));
    }

    #[test]
    #[should_panic(expected = "at level 7")]
    fn a_panic_reaches_the_consumer() {
        InOrder::new(levels(9), ample(), None, |level| assert!(level.get() != 7, "at level 7"))
            .count();
    }
}
