//! The eigenvectors that have been found in one sign space, and the checks that admit them.

use super::bound::MOST_PRIMES;
use super::step::CHUNK;
use crate::arith::lanes::nearest;
use crate::arith::primes::primes_not_dividing;
use crate::newform::cell::Cell;
use crate::newform::eigenvalues::Eigenvalues;
use crate::newform::oldclasses::Oldclasses;
use crate::newform::ternary_search::ClassFunction;
use crate::planted::{Fault, is_planted};
use crate::ternary::dimensions::is_odd;
use crate::ternary::genus::Genus;
use crate::ternary::graph::{Graph, Graphs};
use crate::ternary::sign_space::SignSpace;
use crate::{Error, Result};
use rayon::prelude::*;

/// A vector that is kept has |(T_p − a)v| below this times |v|. So has its product with any unit
/// eigenvector that has another integer a_p.
pub(super) const RESIDUAL: f64 = 1e-7;
/// With a residual below this, a vector is as near to an eigenvector as it need ever be.
pub(super) const FINEST: f64 = 1e-9;
/// The error of a vector's entries is sought between these times its residual and its largest entry.
const ENTRY_ERROR: [f64; 2] = [3.0, 50.0];
/// The farthest that an entry may be from the integer that it is rounded to.
const MOST_DOUBT: f64 = 0.3;

/// A joint eigenvector of the T_p at all the primes so far, with integer eigenvalues.
pub(super) struct Eigenvector {
    /// Its value at each class.
    pub(super) values: Vec<f64>,
    /// Its squared norm.
    pub(super) square: f64,
    /// The pairs (p, a_p).
    eigenvalues: Vec<(u64, i32)>,
    /// Whether its values are integers, and it is checked over ℤ. Only an oldform that occurs more
    /// than once need not be.
    is_exact: bool,
    /// The attempt that found it.
    attempt: u32,
}

/// What became of a vector that was offered.
#[derive(PartialEq, Eq)]
pub(super) enum Verdict {
    Kept,
    /// It is nearly in the span of those that were found.
    Known,
    /// It is not yet near enough to an eigenvector.
    Rough,
    /// Its eigenvalues seem to be those of several forms, which a further prime must tell apart.
    Mixed,
}

pub(super) struct Found<'a> {
    pub(super) graphs: &'a Graphs<'a>,
    oldclasses: &'a Oldclasses,
    pub(super) space: SignSpace,
    /// The first few good primes.
    pub(super) primes: Vec<u64>,
    pub(super) forms: Vec<Eigenvector>,
    /// The present attempt, counted from 1.
    pub(super) attempt: u32,
    /// Whether a vector has failed at a later prime, after this attempt may have subtracted it.
    pub(super) is_spoilt: bool,
}

impl<'a> Found<'a> {
    pub(super) fn new(
        graphs: &'a Graphs,
        oldclasses: &'a Oldclasses,
        character: usize,
    ) -> Result<Self> {
        let space = SignSpace::new(graphs.genus, character ^ graphs.genus.types.ramified())?;
        let (primes, forms) = (Vec::new(), Vec::new());
        Ok(Self { graphs, oldclasses, space, primes, forms, attempt: 0, is_spoilt: false })
    }

    fn signs(&self) -> usize {
        self.space.character ^ self.graphs.genus.types.ramified()
    }

    /// The most vectors that this attempt has found in one joint eigenspace.
    pub(super) fn most_fresh(&self) -> usize {
        let is_fresh = |form: &&Eigenvector| form.attempt == self.attempt;
        self.forms.iter().map(|form| self.alike(form).filter(is_fresh).count()).max().unwrap_or(0)
    }

    /// The next prime, unless there are too many.
    pub(super) fn next_prime(&self) -> Option<u64> {
        let mut good = primes_not_dividing(self.graphs.genus.types.level.get()).take(MOST_PRIMES);
        good.nth(self.primes.len())
    }

    /// Checks T_p at the next prime, and drops the vectors that fail there.
    pub(super) fn add_prime(&mut self, graph: &Graph) -> Result<()> {
        debug_assert_eq!(self.next_prime(), Some(graph.p));
        self.space.check(self.graphs.genus, graph)?;
        self.primes.push(graph.p);
        for mut form in std::mem::take(&mut self.forms) {
            let eigenvalue = self.eigenvalue(graph, &form);
            form.eigenvalues.extend(eigenvalue.map(|a| (graph.p, a)));
            if eigenvalue.is_some() && (form.is_exact || self.old_copies(&form.eigenvalues) > 1) {
                self.forms.push(form);
            } else {
                self.is_spoilt = true;
            }
        }
        Ok(())
    }

    fn old_copies(&self, eigenvalues: &[(u64, i32)]) -> usize {
        self.oldclasses.most_copies(self.signs(), eigenvalues)
    }

    /// Keeps a vector, or the integral one that it is near, if that is an eigenvector at all the primes
    /// and is not yet known. Its `residual` at one of them says how near it may be, and entries are
    /// sought up to `most`.
    pub(super) fn offer(
        &mut self,
        mut values: Vec<f64>,
        residual: f64,
        most: f64,
    ) -> Result<Verdict> {
        let genus = self.graphs.genus;
        let known =
            |form: &Eigenvector| product(genus, &values, &form.values).powi(2) / form.square;
        if self.forms.iter().map(known).sum::<f64>() > 0.99 * product(genus, &values, &values) {
            return Ok(Verdict::Known);
        }
        let mut exact = values.clone();
        if make_integral(&mut exact, residual.max(FINEST), most)
            && let Some(form) = self.eigenvector(exact, true)?
            && self.alike(&form).next().is_none()
        {
            return Ok(self.keep(form));
        }
        if residual > FINEST {
            return Ok(Verdict::Rough);
        }
        for form in &self.forms {
            let component = product(genus, &values, &form.values) / form.square;
            values.iter_mut().zip(&form.values).for_each(|(x, y)| *x -= component * y);
        }
        let Some(form) = self.eigenvector(values, false)? else { return Ok(Verdict::Rough) };
        let copies = self.old_copies(&form.eigenvalues);
        let is_old = copies > 1 && self.alike(&form).count() < copies;
        Ok(if is_old { self.keep(form) } else { Verdict::Mixed })
    }

    /// The known vectors that have its eigenvalues.
    fn alike(&self, form: &Eigenvector) -> impl Iterator<Item = &Eigenvector> {
        self.forms.iter().filter(|other| other.eigenvalues == form.eigenvalues)
    }

    fn keep(&mut self, form: Eigenvector) -> Verdict {
        if is_planted(Fault::HiddenForm) && self.old_copies(&form.eigenvalues) == 0 {
            return Verdict::Known;
        }
        self.forms.push(form);
        Verdict::Kept
    }

    /// The vector with its eigenvalues, if it has one at every prime.
    fn eigenvector(&self, values: Vec<f64>, is_exact: bool) -> Result<Option<Eigenvector>> {
        let (square, attempt) = (product(self.graphs.genus, &values, &values), self.attempt);
        let mut form = Eigenvector { values, square, eigenvalues: Vec::new(), is_exact, attempt };
        for &p in &self.primes {
            let Some(a) = self.eigenvalue(&*self.graphs.at(p)?, &form) else { return Ok(None) };
            form.eigenvalues.push((p, a));
        }
        Ok(Some(form))
    }

    /// The a_p of a vector, if it has one in Hasse's interval. The sums of an exact vector are
    /// integers below 2⁵³, so it is checked over ℤ.
    fn eigenvalue(&self, graph: &Graph, form: &Eigenvector) -> Option<i32> {
        let (genus, character) = (self.graphs.genus, self.space.character);
        let image_at = |class| {
            let mut sum = 0.0;
            graph.gather(class, &form.values, |value, signs| {
                sum += value * if is_odd(signs & character) { -1.0 } else { 1.0 };
            });
            sum
        };
        let classes = (0..genus.len()).into_par_iter().with_min_len(CHUNK);
        let mut image: Vec<f64> = classes.map(image_at).collect();
        let a = (product(genus, &image, &form.values) / form.square).round();
        image.iter_mut().zip(&form.values).for_each(|(x, y)| *x -= a * y);
        let allowed = if form.is_exact { 0.0 } else { (RESIDUAL / 2.0).powi(2) * form.square };
        (a * a <= 4.0 * graph.p as f64 && product(genus, &image, &image) <= allowed)
            .then_some(a as i32)
    }

    /// The newforms, given that the vectors span all the joint eigenspaces with integer eigenvalues.
    /// `None` if some newform agrees with an oldform at every prime at which that is known.
    pub(super) fn newforms(&self) -> Result<Option<Vec<ClassFunction>>> {
        let level = self.graphs.genus.types.level;
        let is_new = |form: &&Eigenvector| self.old_copies(&form.eigenvalues) == 0;
        let function = |form: &Eigenvector| {
            let cell = Cell { signs: self.signs(), ap: form.eigenvalues[0].1 };
            ClassFunction {
                eigenvalues: Eigenvalues { atkin_lehner: cell.atkin_lehner(level), ap: Vec::new() },
                separating_prime: self.primes[self.primes.len() - 1],
                character: self.space.character,
                values: form.values.iter().map(|&x| x as i32).collect(),
            }
        };
        let new: Vec<_> = self.forms.iter().filter(is_new).map(function).collect();
        let (old, expected) =
            (self.forms.len() - new.len(), self.oldclasses.dimension(self.signs()));
        if old < expected {
            let cause = format!("the oldforms recorded for level {level} exceed its eigenspaces");
            return Err(Error::Unproved(cause));
        }
        Ok((old == expected).then_some(new))
    }
}

/// The inner product for which the T_p are self-adjoint. A class has a weight of at most 1.
fn product(genus: &Genus, x: &[f64], y: &[f64]) -> f64 {
    // Several sums, so that no addition waits for the one before.
    let mut sums = [0.0; 8];
    for ((x, y), weights) in x.chunks(8).zip(y.chunks(8)).zip(genus.weights.chunks(8)) {
        for (sum, ((x, y), &weight)) in sums.iter_mut().zip(x.iter().zip(y).zip(weights)) {
            *sum += x * y * f64::from(weight);
        }
    }
    sums.iter().sum::<f64>() / 24.0
}

/// Replaces a vector by its least multiple that seems to be integral, if that has no entry above `most`.
fn make_integral(values: &mut [f64], residual: f64, most: f64) -> bool {
    let largest = values.iter().fold(0.0, |largest: f64, x| largest.max(x.abs()));
    let fits = |&entry: &f64| {
        let (scale, error) = (entry / largest, (ENTRY_ERROR[1] * residual * entry).min(MOST_DOUBT));
        values.iter().all(|x| (x * scale - nearest(x * scale)).abs() <= error)
    };
    // With a residual of `FINEST` or more, that is below 2²⁷.
    let most = most.min(MOST_DOUBT / (ENTRY_ERROR[0] * residual));
    let Some(entry) = (1..=most as u32).map(f64::from).find(fits) else { return false };
    values.iter_mut().for_each(|x| *x = nearest(*x * entry / largest));
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Level;
    use crate::ternary::local_types::LocalTypes;

    #[test]
    fn a_rare_denominator_is_noticed_and_an_irrational_ratio_refused() {
        let mut exact: Vec<f64> = (0..1000).map(|i| f64::from(25 * (i * i % 701 - 300))).collect();
        exact[900] = 1.0;
        let mut values: Vec<f64> = exact.iter().map(|x| 0.37 * x + 1e-6 * x.sin()).collect();
        assert!(make_integral(&mut values, 1e-9, 1e6) && values == exact);
        values.iter_mut().for_each(|x| *x += x.abs().sqrt());
        assert!(!make_integral(&mut values, 1e-9, 1e6));
    }

    /// 37b is (2, −1), and the Eisenstein series is (1, 1).
    #[test]
    fn only_a_cuspidal_eigenvector_is_kept_and_only_once() {
        let level = Level::new(37).unwrap();
        let genus = Genus::new(LocalTypes::of(level).unwrap()).unwrap();
        let (graphs, oldclasses) = (Graphs::new(&genus), Oldclasses::none(level));
        let mut found = Found::new(&graphs, &oldclasses, 0).unwrap();
        found.add_prime(&graphs.at(2).unwrap()).unwrap();
        let offers = [[2.001, -1.0], [1.0, 1.0], [0.2, -0.1], [2.0, -1.0]];
        let verdicts = offers.map(|values| found.offer(values.into(), 0.0, 100.0).unwrap());
        assert!(verdicts == [Verdict::Rough, Verdict::Rough, Verdict::Kept, Verdict::Known]);
    }
}
