//! The jobs that are running, and the last ones that have ended.

use maud::html;

use crate::cli::site::Site;
use crate::cli::site::html::page::{self, sentence};
use crate::cli::site::html::work::{status, task_address, task_name};
use crate::cli::site::jobs::MOST_RUNNING;
use crate::cli::site::message::Reply;

pub(crate) fn page(site: &Site) -> Reply {
    let jobs = &site.jobs.0;
    page::page(
        "Jobs",
        html! {
            p {
                @if jobs.is_empty() { "None has been started. " }
                "At most " (MOST_RUNNING) " run at once, and they go on if you leave their pages."
            }
            @for job in jobs.iter().rev() {
                section.work {
                    p { a href=(task_address(&job.task)) { (sentence(&task_name(&job.task))) } }
                    (status(job))
                }
            }
        },
    )
}
