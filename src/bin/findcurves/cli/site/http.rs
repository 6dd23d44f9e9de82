//! The listener, with the guards and the limits on every request.

use std::convert::Infallible;
use std::future::poll_fn;
use std::sync::Arc;
use std::task::Poll;
use std::time::Duration;

use findcurves::{Error, Result};
use http_body_util::{BodyExt, Channel, Either, Full, Limited};
use hyper::body::{Bytes, Incoming};
use hyper::header::{CONTENT_DISPOSITION, CONTENT_TYPE, HOST, LOCATION, ORIGIN};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use tokio::net::TcpListener;
use tokio::runtime::{Builder, Handle};
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};

use super::html::page::refusal;
use super::message::{Refusal, Reply, Request, Writer};

/// Further connections wait, and so do further pages.
const MOST_CONNECTIONS: usize = 256;
const PAGES_AT_ONCE: usize = 8;
/// The bytes of an address, or of a form.
const LONGEST_TEXT: usize = 16 << 10;
/// The bytes of all the headers.
const LONGEST_HEAD: usize = 64 << 10;
/// For the head of a request, and again for its body.
const PATIENCE: Duration = Duration::from_secs(10);
const PAUSE: Duration = Duration::from_millis(200);

/// On every reply. A page can load nothing from elsewhere, run no script of its own, and be framed by nobody.
const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; \
         form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("cross-origin-resource-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-cache"),
];

/// What a `Location` cannot hold.
const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'[').add(b']');

type Answer = Arc<dyn Fn(Request) -> Reply + Send + Sync>;
type Body = Either<Full<Bytes>, Channel<Bytes, Error>>;

/// Answers requests until the process is asked to end.
pub(super) fn listen(
    listener: std::net::TcpListener,
    announce: impl FnOnce(&str) -> Result<()>,
    answer: Answer,
) -> Result<()> {
    let failure = |error| Error::Storage(format!("cannot start the site: {error}"));
    let runtime = Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(PAGES_AT_ONCE)
        .build()
        .map_err(failure)?;
    let outcome = runtime.block_on(async {
        let mut ends = [
            signal(SignalKind::interrupt()).map_err(failure)?,
            signal(SignalKind::terminate()).map_err(failure)?,
        ];
        let address = listener.local_addr().map_err(failure)?;
        listener.set_nonblocking(true).map_err(failure)?;
        tokio::spawn(accept(TcpListener::from_std(listener).map_err(failure)?, answer));
        announce(&format!("http://{address}/"))?;
        poll_fn(|waker| match ends.iter_mut().any(|end| end.poll_recv(waker).is_ready()) {
            true => Poll::Ready(Ok(())),
            false => Poll::Pending,
        })
        .await
    });
    runtime.shutdown_timeout(PAUSE);
    outcome
}

async fn accept(listener: TcpListener, answer: Answer) {
    let room = Arc::new(Semaphore::new(MOST_CONNECTIONS));
    while let Ok(seat) = Arc::clone(&room).acquire_owned().await {
        let Ok((stream, _)) = listener.accept().await else {
            // The process may be out of file descriptors.
            sleep(PAUSE).await;
            continue;
        };
        let answer = Arc::clone(&answer);
        let service = service_fn(move |request| respond(request, Arc::clone(&answer)));
        tokio::spawn(async move {
            let mut settings = http1::Builder::new();
            settings
                .timer(TokioTimer::new())
                .header_read_timeout(PATIENCE)
                .max_buf_size(LONGEST_HEAD);
            // A broken connection is the client's own affair.
            let _ = settings.serve_connection(TokioIo::new(stream), service).await;
            drop(seat);
        });
    }
}

async fn respond(
    request: hyper::Request<Incoming>,
    answer: Answer,
) -> std::result::Result<Response<Body>, Infallible> {
    let reply = match read(request).await {
        Err(cause) => refusal(cause),
        Ok(request) => {
            tokio::task::spawn_blocking(move || answer(request)).await.unwrap_or_else(|_| {
                refusal(Refusal::new(
                    StatusCode::INTERNAL_SERVER_ERROR,
                    "this page met a fault of ours: please report it",
                ))
            })
        }
    };
    let head = HEADERS
        .into_iter()
        .fold(Response::builder(), |head, (name, value)| head.header(name, value));
    let response = match reply {
        Reply::Whole { status, kind, bytes } => {
            head.status(status).header(CONTENT_TYPE, kind).body(Either::Left(bytes.into()))
        }
        Reply::Redirect(path) => {
            let path = utf8_percent_encode(&path, ESCAPED).to_string();
            head.status(StatusCode::SEE_OTHER)
                .header(LOCATION, path)
                .body(Either::Left(Full::default()))
        }
        Reply::Download { name, write } => head
            .header(CONTENT_TYPE, "text/plain; charset=utf-8")
            .header(CONTENT_DISPOSITION, format!("attachment; filename=\"{name}\""))
            .body(Either::Right(streamed(write))),
    };
    Ok(response.expect("our headers are valid"))
}

/// After an error the transfer is broken off, so that no browser takes the file for a whole one.
fn streamed(write: Writer) -> Channel<Bytes, Error> {
    let ((mut sender, body), runtime) = (Channel::new(2), Handle::current());
    std::thread::spawn(move || {
        let mut send = |text: &str| {
            runtime.block_on(sender.send_data(text.to_owned().into())).map_err(|_| Error::Cancelled)
        };
        if let Err(error) = write(&mut send) {
            sender.abort(error);
        }
    });
    body
}

async fn read(request: hyper::Request<Incoming>) -> std::result::Result<Request, Refusal> {
    require_own_site(&request)?;
    let (head, body) = request.into_parts();
    let too_long = |status, what| {
        Refusal::new(status, format!("we take {what} of at most {LONGEST_TEXT} bytes"))
    };
    if head.uri.path_and_query().is_some_and(|address| address.as_str().len() > LONGEST_TEXT) {
        return Err(too_long(StatusCode::URI_TOO_LONG, "an address"));
    }
    let form = match head.method {
        Method::GET | Method::HEAD => Bytes::from(head.uri.query().unwrap_or_default().to_owned()),
        Method::POST => {
            let late =
                |_| Refusal::new(StatusCode::REQUEST_TIMEOUT, "the form took too long to arrive");
            let body = timeout(PATIENCE, Limited::new(body, LONGEST_TEXT).collect())
                .await
                .map_err(late)?;
            body.map_err(|_| too_long(StatusCode::PAYLOAD_TOO_LARGE, "a form"))?.to_bytes()
        }
        _ => {
            return Err(Refusal::new(
                StatusCode::METHOD_NOT_ALLOWED,
                "this site takes only GET, HEAD and POST",
            ));
        }
    };
    Ok(Request {
        is_post: head.method == Method::POST,
        path: percent_decode_str(head.uri.path()).decode_utf8_lossy().into(),
        fields: form_urlencoded::parse(&form).into_owned().collect(),
    })
}

/// Another site could point a name of its own at this machine, or have a browser post a form here. The port may be
/// any, since a tunnel has its own.
fn require_own_site(request: &hyper::Request<Incoming>) -> std::result::Result<(), Refusal> {
    let all = |name| {
        request.headers().get_all(name).iter().map(|value| value.to_str().unwrap_or_default())
    };
    let is_local = |host: &str| {
        let name = host
            .rsplit_once(':')
            .filter(|(_, port)| port.parse::<u16>().is_ok())
            .map_or(host, |(name, _)| name);
        ["127.0.0.1", "localhost", "[::1]"].iter().any(|own| name.eq_ignore_ascii_case(own))
    };
    let refuse = |cause| Err(Refusal::new(StatusCode::FORBIDDEN, cause));
    match Vec::from_iter(all(HOST))[..] {
        [host] if is_local(host) && request.uri().authority().is_none_or(|own| own == host) => {
            if all(ORIGIN).all(|origin| origin.strip_prefix("http://") == Some(host)) {
                return Ok(());
            }
            refuse("the request has a foreign Origin: this site answers only its own pages")
        }
        _ => refuse(
            "the request has a foreign Host: this site answers only to 127.0.0.1 and localhost",
        ),
    }
}
