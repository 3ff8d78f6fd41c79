//! The server of `pegsmith play`. The page is tested in `browser`.

use serde_json::{Value, json};
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

const WORDS: &str = "pub words <- {| word (' ' word)* |}  word <- { [^ ' ' '!']+ }";
/// Its time on a run of `a` is the fourth power of the length.
const SLOW: &str = "pub s <- (t 'x' / .)*  t <- (u 'y' / .)*  u <- (v 'z' / .)*  v <- ('a' / \"bc\")*";

struct Server {
    process: Child,
    host: String,
}

impl Server {
    fn start(args: &[&str]) -> Server {
        let mut process =
            program().arg("play").args(args).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let port = line.strip_prefix("http://127.0.0.1:").unwrap().trim_end().trim_end_matches('/');
        Server { process, host: format!("127.0.0.1:{port}") }
    }

    /// The status and the body of the response.
    fn send(&self, target: &str, headers: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream
            .write_all(format!("{target} HTTP/1.1\r\n{headers}\r\nConnection: close\r\n\r\n{body}").as_bytes())
            .unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn get(&self, path: &str) -> (u16, String) {
        self.send(&format!("GET {path}"), &format!("Host: {}", self.host), "")
    }

    fn post(&self, body: &str) -> (u16, String) {
        self.send("POST /ask", &format!("Host: {}\r\nContent-Length: {}", self.host, body.len()), body)
    }

    fn ask(&self, fields: Value) -> Value {
        let (status, body) = self.post(&question(fields).to_string());
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

fn program() -> Command {
    Command::new(env!("CARGO_BIN_EXE_pegsmith"))
}

/// A question with these `fields`, and usual values for the others.
fn question(fields: Value) -> Value {
    static SERIAL: AtomicU64 = AtomicU64::new(0);
    let mut question = json!({
        "topic": "tree", "channel": "test", "serial": SERIAL.fetch_add(1, Ordering::Relaxed), "seconds": 60,
        "grammar": WORDS, "isRe": false, "rule": "words", "input": "", "isCrlf": false,
    });
    question.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    question
}

fn slow(serial: u64, seconds: u64) -> Value {
    json!({ "grammar": SLOW, "rule": "s", "input": "a".repeat(20_000), "serial": serial, "seconds": seconds })
}

#[test]
fn serves_the_page_and_no_other_file() {
    let server = Server::start(&[]);
    assert!(server.get("/").1.contains("<html"));
    for path in ["/Cargo.toml", "/../Cargo.toml", "/starters/../../mod.rs", "/ask"] {
        assert_eq!(server.get(path).0, 404, "{path}");
    }
}

#[test]
fn refuses_another_host_or_origin() {
    let server = Server::start(&[]);
    let (own, status) = (&server.host, |headers: &str| server.send("GET /start", headers, "").0);
    assert_eq!(status(&format!("Host: {own}\r\nOrigin: http://{own}")), 200);
    assert_eq!(status(&format!("Host: {}", own.replace("127.0.0.1", "localhost"))), 200);
    assert_eq!(status("Host: elsewhere.example"), 403);
    for origin in ["http://elsewhere.example", "null", "http://127.0.0.1:1", &format!("http://{own}.example")] {
        assert_eq!(status(&format!("Host: {own}\r\nOrigin: {origin}")), 403, "{origin}");
    }
}

#[test]
fn refuses_oversized_and_malformed_requests_and_goes_on() {
    let server = Server::start(&[]);
    assert_eq!(server.send("POST /ask", &format!("Host: {}\r\nContent-Length: {}", server.host, u64::MAX), "").0, 413);
    assert_eq!(server.post(&" ".repeat(9 << 20)).0, 413);
    assert_eq!(server.post("{").0, 400);
    assert_eq!(server.get("/").0, 200);
}

#[test]
fn counts_offsets_as_a_browser_does() {
    let server = Server::start(&[]);
    let answer = server.ask(json!({ "input": "é😀 b" }));
    assert_eq!((&answer["tree"]["start"], &answer["tree"]["end"]), (&json!([0, 0, 3, 4]), &json!([5, 3, 4, 5])));
    let answer = server.ask(json!({ "input": "😀\nb!", "isCrlf": true }));
    assert_eq!(answer["problems"][0]["span"], json!([4, 5]));
    let answer = server.ask(json!({ "topic": "grammar", "grammar": "/* 😀 */ grammar! { pub s <- t }" }));
    assert_eq!(answer["problems"][0]["span"], json!([29, 30]));
}

#[test]
fn stops_a_parse_that_is_late_or_superseded() {
    let server = Server::start(&[]);
    assert_eq!(server.ask(slow(1, 1))["is"], "timeout");
    thread::scope(|scope| {
        let first = scope.spawn(|| server.ask(slow(2, 60)));
        while !first.is_finished() {
            assert_eq!(server.ask(json!({ "input": "a", "serial": 3 }))["count"], 0);
        }
        assert_eq!(first.join().unwrap()["is"], "superseded");
    });
}

#[test]
fn a_worker_ends_with_its_server() {
    let mut worker = program().arg("play-worker").stdin(Stdio::piped()).spawn().unwrap();
    writeln!(worker.stdin.take().unwrap(), "{}", json!([question(slow(1, 60)), []])).unwrap();
    assert_eq!(worker.wait().unwrap().code(), Some(1));
}

#[test]
fn begins_with_the_files_of_the_command_line_and_reads_no_more() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).display().to_string()
    };
    write("words.peg", "words <- %a+");
    let other = write("other.peg", "words <- %d+");
    let rust = write("lib.rs", "grammar! {\n    struct Words;\n    file \"words.peg\";\n}");
    let server = Server::start(&[&rust, &write("input.txt", "abc")]);
    let start: Value = serde_json::from_str(&server.get("/start").1).unwrap();
    assert_eq!(start["grammar"], "struct Words;\nfile \"words.peg\";\n");
    assert_eq!(server.ask(json!({ "grammar": start["grammar"], "input": start["input"] }))["count"], 0);
    let answer = server.ask(json!({ "topic": "grammar", "grammar": format!("struct Words; file {other:?};") }));
    assert_eq!(answer["rules"], json!([]));
}

#[test]
fn writes_a_call() {
    let server = Server::start(&[]);
    let call = |grammar: &str, is_re: bool| {
        server.ask(json!({ "topic": "call", "grammar": grammar, "isRe": is_re }))["text"].as_str().unwrap().to_owned()
    };
    let head = "pegsmith::grammar! {\n    #[tree]\n    pub struct Grammar;\n\n";
    assert_eq!(call("struct S;\ns <- 'a'", false), "pegsmith::grammar! {\n    struct S;\n    s <- 'a'\n}\n");
    assert_eq!(call("pub s <- { . }", false), format!("{head}    pub s: () <- {{ . }}\n}}\n"));
    assert_eq!(call("%a+", false), format!("{head}    pattern <- %a+\n}}\n"));
    assert_eq!(call("s <- '\"#'", true), format!("{head}    r##\"\ns <- '\"#'\n\"##\n}}\n"));
}

#[test]
fn reports_a_port_that_is_taken() {
    let server = Server::start(&[]);
    let output = program().args(["play", "--port", server.host.split_once(':').unwrap().1]).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot listen on port"));
}
