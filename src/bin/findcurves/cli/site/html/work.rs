//! The offer to compute something, and the progress of that.

use findcurves::browse::{Subject, Task};
use findcurves::{Error, Levels};
use indicatif::HumanDuration;
use maud::{Markup, html};

use super::page::{notes, sentence};
use crate::cli::site::Site;
use crate::cli::site::jobs::{Job, State};
use crate::cli::site::message::Refusal;

/// The page that shows what it finds.
pub(crate) fn task_address(task: &Task) -> String {
    match task {
        Task::Levels(levels) | Task::Generators(levels) => {
            Subject::of_levels(levels.clone()).address()
        }
        Task::Murmurations(_) => "/".into(),
        Task::Curve(name) => Subject::Curve(name.clone()).address(),
        Task::Forms(forms) => Subject::Forms(forms.clone()).address(),
    }
}

pub(crate) fn task_name(task: &Task) -> String {
    let of = |what, levels: &Levels| format!("the {what} of conductor {}", levels.brief());
    match task {
        Task::Levels(levels) => of("curves", levels),
        Task::Generators(levels) => of("generators", levels),
        Task::Murmurations(levels) => of("murmurations", levels),
        Task::Curve(name) => format!("the curve {name}"),
        Task::Forms(forms) => format!("the newforms {forms}"),
    }
}

/// A button that says `action`, after the reason for it; or else how its job is going.
pub(crate) fn offer(site: &Site, task: &Task, reason: &str, action: &str) -> Markup {
    let job = site.jobs.of(task);
    html! {
        section.work aria-label="Computation" {
            @if let Some(job) = job.filter(|job| job.is_running()) {
                p { "Computing " (task_name(task)) "." }
                (status(job))
            } @else {
                p { (reason) }
                @if site.jobs.outcome(task).is_some() {
                    p.warning { "That was done, but the store has not kept it: it may be read-only." }
                } @else if let Some(job) = job {
                    (status(job))
                }
                @match task.estimate(site.context) {
                    Ok(estimate) => form method="post" action="/compute" {
                        (fields(task)) button { (action) } " " span.note { (estimate) }
                    },
                    Err(error) => p.warning { (sentence(&Refusal::from(error).cause)) },
                }
            }
        }
    }
}

pub(crate) fn status(job: &Job) -> Markup {
    html! {
        @if let Some((fraction, words)) = progress(job) {
            form.running method="post" action="/stop" {
                (fields(&job.task))
                button { "Stop" }
                progress value=[fraction] aria-label="Progress" {}
                span.note { (words) }
                noscript { a href="" { "Look again" } }
            }
        }
        @match &job.state {
            State::Running(_) => {},
            State::Ended(Ok(_)) => p.note { "It is done." },
            State::Ended(Err(Error::Cancelled)) => p.note {
                "It was stopped. The levels that it finished are kept."
            },
            State::Ended(Err(error)) => p.warning role="alert" { (sentence(&Refusal::from(error.clone()).cause)) },
        }
        (notes(&job.notes))
    }
}

/// The part that is done, if that can be told, and some words; unless the job has ended.
pub(crate) fn progress(job: &Job) -> Option<(Option<f64>, String)> {
    let State::Running(context) = &job.state else { return None };
    let progress = context.progress()?;
    let words = [
        Some(format!("{} so far", HumanDuration(job.started.elapsed()))),
        Some(progress.description).filter(|stage| !stage.is_empty()),
        progress.remaining.map(|left| format!("about {} left", HumanDuration(left))),
    ];
    Some((progress.fraction, Vec::from_iter(words.into_iter().flatten()).join(", ")))
}

fn fields(task: &Task) -> Markup {
    let (kind, subject) = match task {
        Task::Levels(levels) => ("levels", levels.to_string()),
        Task::Generators(levels) => ("generators", levels.to_string()),
        Task::Murmurations(levels) => ("murmurations", levels.to_string()),
        Task::Curve(name) => ("curve", name.to_string()),
        Task::Forms(forms) => ("forms", forms.to_string()),
    };
    html! { input type="hidden" name="task" value=(kind); input type="hidden" name="subject" value=(subject); }
}
