//! Requests and replies, as far as the site needs them.

use findcurves::{Error, Result};
use hyper::StatusCode;

use crate::cli::advice::as_flag;

pub(crate) const SVG: &str = "image/svg+xml";

pub(crate) struct Request {
    pub(crate) is_post: bool,
    /// Decoded. It names a page, and never a file.
    pub(crate) path: String,
    /// From the query of a GET, or the body of a POST.
    pub(crate) fields: Vec<(String, String)>,
}

/// Hands a long text to a sink, a part at a time.
pub(crate) type Writer = Box<dyn FnOnce(&mut dyn FnMut(&str) -> Result<()>) -> Result<()> + Send>;

pub(crate) enum Reply {
    Whole {
        status: StatusCode,
        kind: &'static str,
        bytes: Vec<u8>,
    },
    /// To a path of this site.
    Redirect(String),
    Download {
        name: String,
        write: Writer,
    },
}

/// Why a request gets no page of its own.
pub(crate) struct Refusal {
    pub(crate) status: StatusCode,
    pub(crate) cause: String,
}

impl Request {
    /// It is empty if it was not given.
    pub(crate) fn field(&self, name: &str) -> &str {
        self.fields.iter().find(|(own, _)| own == name).map_or("", |(_, value)| value)
    }
}

impl Reply {
    pub(crate) fn of(kind: &'static str, bytes: impl Into<Vec<u8>>) -> Self {
        Self::Whole { status: StatusCode::OK, kind, bytes: bytes.into() }
    }
}

impl Refusal {
    pub(crate) fn new(status: StatusCode, cause: impl Into<String>) -> Self {
        Self { status, cause: cause.into() }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let status = if error.is_refusal() {
            StatusCode::BAD_REQUEST
        } else {
            StatusCode::INTERNAL_SERVER_ERROR
        };
        Self::new(status, error.reworded(as_flag).to_string())
    }
}
