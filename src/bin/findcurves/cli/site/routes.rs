//! Which request gets which reply. Only a POST starts or stops work.

use findcurves::browse::{self, Subject, Task};
use findcurves::{CurveName, Error};
use hyper::StatusCode;
use serde_json::json;

use super::Site;
use super::filters::Filters;
use super::html::page::refusal;
use super::html::work::{progress, task_address};
use super::jobs::Jobs;
use super::message::{Refusal, Reply, Request, SVG};
use super::pages::{self, Answer};

pub(super) fn answer(site: &Site, jobs: &Jobs, request: &Request) -> Reply {
    let answer = if request.is_post { post(site, jobs, request) } else { get(site, request) };
    answer.unwrap_or_else(refusal)
}

fn get(site: &Site, request: &Request) -> Answer {
    let path = request.path.trim_end_matches('/');
    match path {
        "" => pages::overview::page(site),
        "/EllipticCurve/Q" | "/find" if !request.field("jump").is_empty() => {
            Ok(Reply::Redirect(request.field("jump").parse::<Subject>()?.address()))
        }
        "/find" => Err(Error::Input(
            "the box is empty: give a level, a range, a label or an equation".into(),
        )
        .into()),
        "/EllipticCurve/Q" => pages::search::page(site, &Filters::new(&request.fields)),
        "/download" => pages::search::download(site, &Filters::new(&request.fields)),
        "/glossary" => Ok(pages::glossary::page()),
        "/jobs" => Ok(pages::jobs::page(site)),
        "/progress" => {
            let job = site.jobs.of(&task(request)?).and_then(progress);
            Ok(Reply::of("application/json", json!(job).to_string()))
        }
        "/graph.svg" => {
            let graph = browse::graph(&request.field("class").parse::<CurveName>()?, site.context)?;
            graph
                .map(|svg| Reply::of(SVG, svg))
                .ok_or_else(|| absent("that class is not in the store"))
        }
        "/ranks.svg" => pages::overview::ranks(site),
        "/murmurations.svg" => pages::overview::murmurations(site),
        "/style.css" => Ok(Reply::of("text/css; charset=utf-8", include_str!("style.css"))),
        "/script.js" => Ok(Reply::of("text/javascript; charset=utf-8", include_str!("script.js"))),
        "/icon.svg" => Ok(Reply::of(SVG, include_str!("icon.svg"))),
        "/compute" | "/stop" => Err(Refusal::new(
            StatusCode::METHOD_NOT_ALLOWED,
            "work is started and stopped by a button, and not by an address",
        )),
        _ if path.starts_with("/EllipticCurve/Q/")
            || path.starts_with("/ModularForm/GL2/Q/holomorphic/") =>
        {
            subject(site, path).map_err(|refusal| match refusal.status {
                StatusCode::BAD_REQUEST => absent(&refusal.cause),
                _ => refusal,
            })
        }
        _ => Err(absent("there is no page at this address")),
    }
}

fn subject(site: &Site, path: &str) -> Answer {
    match path.parse()? {
        Subject::Level(level) => pages::level::page(site, level),
        Subject::Class(name) => pages::class::page(site, &name, path),
        Subject::Curve(name) => pages::curve::page(site, &name, path),
        Subject::Forms(forms) => pages::forms::page(site, &forms),
        other @ Subject::Levels(_) => Ok(Reply::Redirect(other.address())),
    }
}

fn post(site: &Site, jobs: &Jobs, request: &Request) -> Answer {
    match &request.path[..] {
        "/compute" => {
            let task = task(request)?;
            task.estimate(site.context)?;
            jobs.start(task.clone(), pages::curve::columns())?;
            Ok(Reply::Redirect(task_address(&task)))
        }
        "/stop" => {
            let task = task(request)?;
            jobs.stop(&task);
            Ok(Reply::Redirect(task_address(&task)))
        }
        _ => Err(Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "this address takes no form")),
    }
}

/// The inverse of `html::work::fields`.
fn task(request: &Request) -> findcurves::Result<Task> {
    let text = request.field("subject");
    match request.field("task") {
        "levels" => text.parse().map(Task::Levels),
        "generators" => text.parse().map(Task::Generators),
        "murmurations" => text.parse().map(Task::Murmurations),
        "curve" => text.parse().map(Task::Curve),
        "forms" => text.parse().map(Task::Forms),
        other => Err(Error::Input(format!("there is no task `{other}`"))),
    }
}

fn absent(cause: &str) -> Refusal {
    Refusal::new(StatusCode::NOT_FOUND, cause)
}
