//! HTTP on loopback, for the playground's own page alone.

use super::assets;
use super::jobs::Jobs;
use super::protocol::{Start, to_json};
use oxhttp::model::header::{self, HeaderValue};
use oxhttp::model::{Body, Method, Request, Response, StatusCode};
use oxhttp::{ListeningServer, Server};
use std::io::{self, Read};
use std::net::{Ipv4Addr, TcpListener};
use std::time::Duration;

pub const LARGEST_REQUEST: usize = 8 << 20;
/// Up to this size a refused body is still read and thrown away, since its sender would miss the refusal otherwise.
const LARGEST_DISCARDED: u64 = 128 << 20;
/// Longer than a browser keeps an idle connection.
const IDLE: Duration = Duration::from_secs(600);

const JSON: &str = "application/json";
const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("cross-origin-resource-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
];

struct Site {
    port: u16,
    start: Start,
    jobs: Jobs,
}

struct Refusal(StatusCode, String);

/// The running server and its port, which for 0 is any that is free.
pub fn listen(port: u16, start: Start, jobs: Jobs) -> io::Result<(ListeningServer, u16)> {
    // The server neither takes a socket nor tells its address, so a free port is found first.
    let address = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?.local_addr()?;
    let site = Site { port: address.port(), start, jobs };
    let server = Server::new(move |request| site.respond(request)).bind(address).with_global_timeout(IDLE);
    Ok((server.spawn()?, address.port()))
}

impl Site {
    fn respond(&self, request: &mut Request<Body>) -> Response<Body> {
        self.route(request).unwrap_or_else(|Refusal(status, words)| {
            if request.body().len().is_none_or(|length| length > LARGEST_DISCARDED) {
                // The server would read all of the body before it answers. Unread, it must not pass for a next request.
                *request.body_mut() = Body::empty();
                request.headers_mut().insert(header::CONNECTION, HeaderValue::from_static("close"));
            }
            response(status, "text/plain; charset=utf-8", words)
        })
    }

    fn route(&self, request: &mut Request<Body>) -> Result<Response<Body>, Refusal> {
        if !self.is_from_own_page(request) {
            return Err(Refusal(StatusCode::FORBIDDEN, format!("open http://127.0.0.1:{}/", self.port)));
        }
        let body = read_body(request)?;
        let found = match (request.method(), request.uri().path()) {
            (&Method::POST, "/ask") => {
                let question = serde_json::from_slice(&body).map_err(bad_request)?;
                Some((JSON, Body::from(self.jobs.ask(&question))))
            }
            (&Method::GET, "/start") => Some((JSON, to_json(&self.start).into())),
            (&Method::GET, path) => assets::find(path).map(|(kind, text)| (kind, text.into())),
            _ => None,
        };
        let (kind, body) = found.ok_or_else(|| Refusal(StatusCode::NOT_FOUND, "there is no such page".into()))?;
        Ok(response(StatusCode::OK, kind, body))
    }

    /// Another site's page shows in `Origin`, or in `Host` if it has pointed its own name at this machine.
    fn is_from_own_page(&self, request: &Request<Body>) -> bool {
        let values = |name| request.headers().get_all(name).into_iter().map(|value| value.to_str().unwrap_or(""));
        let is_own = |authority: &str| {
            let (host, port) = authority.split_once(':').unwrap_or((authority, "80"));
            matches!(host, "127.0.0.1" | "localhost") && port == self.port.to_string()
        };
        request.headers().contains_key(header::HOST)
            && values(header::HOST).all(is_own)
            && values(header::ORIGIN).all(|origin| origin.strip_prefix("http://").is_some_and(is_own))
    }
}

fn read_body(request: &mut Request<Body>) -> Result<Vec<u8>, Refusal> {
    let (most, mut body) = (LARGEST_REQUEST as u64, Vec::new());
    if request.body().len().is_none_or(|length| length <= most) {
        request.body_mut().take(most + 1).read_to_end(&mut body).map_err(bad_request)?;
        if body.len() <= LARGEST_REQUEST {
            return Ok(body);
        }
    }
    Err(Refusal(StatusCode::PAYLOAD_TOO_LARGE, format!("the grammar and the input may have {} MiB", most >> 20)))
}

fn bad_request(error: impl ToString) -> Refusal {
    Refusal(StatusCode::BAD_REQUEST, error.to_string())
}

fn response(status: StatusCode, kind: &'static str, body: impl Into<Body>) -> Response<Body> {
    let mut response = Response::new(body.into());
    *response.status_mut() = status;
    for (name, value) in HEADERS.into_iter().chain([("content-type", kind)]) {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
