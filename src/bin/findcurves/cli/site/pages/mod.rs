//! The kinds of page, one a file.

pub(super) mod class;
pub(super) mod curve;
pub(super) mod forms;
pub(super) mod glossary;
pub(super) mod jobs;
pub(super) mod level;
pub(super) mod overview;
pub(super) mod search;

use findcurves::browse::Subject;

use super::message::{Refusal, Reply};

pub(super) type Answer = Result<Reply, Refusal>;

/// The way to the page of one of the LMFDB's labels, unless this is its path.
fn redirect(label: &str, path: &str) -> Option<Reply> {
    Some(label.parse::<Subject>().ok()?.address()).filter(|own| own != path).map(Reply::Redirect)
}
