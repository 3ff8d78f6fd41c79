//! httparse, semver, fluent-uri and the standard library, on small formats.

use super::NAME;
use harness::Race;
use std::fmt::Debug;
use std::{hint::black_box, mem::MaybeUninit, str::FromStr};

/// The head of an HTTP request.
#[derive(Debug, PartialEq)]
#[expect(missing_docs, reason = "HTTP's own names")]
pub struct Head<'i> {
    pub method: &'i [u8],
    pub target: &'i [u8],
    pub minor_version: u8,
    pub headers: Vec<(&'i [u8], &'i [u8])>,
}

/// Lends the request to `then`. Its headers lie on the stack, in room that is not even cleared.
fn with_request<'i, T>(head: &'i str, then: impl FnOnce(&httparse::Request<'_, 'i>) -> T) -> T {
    let mut room = [const { MaybeUninit::uninit() }; 32];
    let mut request = httparse::Request::new(&mut []);
    let status = request.parse_with_uninit_headers(head.as_bytes(), &mut room);
    assert!(status.is_ok_and(|status| status.is_complete()), "httparse refused its input");
    then(&request)
}

fn to_head<'i>(request: &httparse::Request<'_, 'i>) -> Option<Head<'i>> {
    Some(Head {
        method: request.method?.as_bytes(),
        target: request.path?.as_bytes(),
        minor_version: request.version?,
        headers: request.headers.iter().map(|header| (header.name.as_bytes(), header.value)).collect(),
    })
}

/// Enters httparse.
pub fn enter_http<'a>(race: &mut Race<'a, Vec<Option<Head<'a>>>>, heads: &'a [String]) {
    race.enter_lending(NAME, move |judge| {
        for head in heads {
            with_request(head, |request| _ = black_box(request));
        }
        judge.show(heads, |heads| heads.iter().map(|head| with_request(head, to_head)).collect());
    });
}

/// The three numbers of a version, its pre-release and its build.
pub type VersionParts = ([u64; 3], String, String);

/// Enters semver.
pub fn enter_versions<'a>(race: &mut Race<'a, Vec<VersionParts>>, versions: &'a [String]) {
    race.enter_each(NAME, versions, semver::Version::parse, |version| {
        let semver::Version { major, minor, patch, pre, build } = version.expect("a valid version");
        ([major, minor, patch], pre.to_string(), build.to_string())
    });
}

/// Enters the standard library's parser for `T`.
pub fn enter_std<'a, T: FromStr + PartialEq + Debug>(race: &mut Race<'a, Vec<Option<T>>>, texts: &'a [String]) {
    race.enter_each(NAME, texts, |text| text.parse().ok(), |value| value);
}

/// Enters fluent-uri in a race to find each scheme and path.
pub fn enter_uris<'a>(race: &mut Race<'a, Vec<(&'a str, &'a str)>>, uris: &'a [String]) {
    race.enter_each(NAME, uris, fluent_uri::Uri::parse, |uri| {
        let uri = uri.expect("a valid URI");
        (uri.scheme().as_str(), uri.path().as_str())
    });
}

/// Enters the standard library in a race to read a float from each line.
pub fn enter_floats<'a>(race: &mut Race<'a, Vec<f64>>, text: &'a str) {
    race.enter(NAME, || text.lines().map(|line| line.parse().expect("a float")).collect(), |floats| floats);
}
