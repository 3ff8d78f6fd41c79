//! What the page and the program say to each other, as JSON. `page/protocol.js` has the other side.
//!
//! All offsets here are in UTF-16 units, as a browser counts.

use super::tree::FlatTree;
use serde::{Deserialize, Serialize};

/// What the page begins with.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Start {
    pub grammar: Option<String>,
    pub is_re: bool,
    pub input: String,
    pub rule: Option<String>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Question {
    pub topic: Topic,
    /// Of the questions on one channel, only that with the highest `serial` is worth an answer.
    pub channel: String,
    pub serial: u64,
    /// How long the page will wait.
    pub seconds: u64,
    pub grammar: String,
    pub is_re: bool,
    pub rule: String,
    pub input: String,
    /// Whether each `\n` of the input stands for `\r\n`, which a browser's text field cannot hold.
    pub is_crlf: bool,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Topic {
    Grammar,
    Diagrams,
    Call,
    Errors,
    Tree,
    Captures,
    Trace,
    Completions,
}

/// A file that the grammar of the command line names after `file`.
#[derive(Deserialize, Serialize)]
pub struct NamedFile {
    pub name: String,
    pub text: String,
}

#[derive(Serialize)]
#[serde(tag = "is", rename_all = "camelCase")]
pub enum Answer {
    /// It has no `rules` if it cannot run.
    Grammar {
        problems: Vec<Problem>,
        rules: Vec<String>,
        entry: String,
        note: Option<&'static str>,
    },
    /// The first `problems` of `count`, and the `tree` if it was asked for and is not too large.
    Parse {
        problems: Vec<Problem>,
        count: usize,
        tree: Option<FlatTree>,
    },
    /// The `note` tells what is left out.
    Text {
        text: String,
        note: Option<String>,
    },
    Completions {
        suggestions: Vec<Suggestion>,
    },
    Failure {
        message: String,
    },
    Timeout,
    Superseded,
}

#[derive(Serialize)]
pub struct Problem {
    pub severity: Severity,
    pub message: String,
    pub line: usize,
    pub column: usize,
    /// It has none if it lies in another `file`.
    pub span: Option<[usize; 2]>,
    pub file: Option<String>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Serialize)]
pub struct Suggestion {
    pub start: usize,
    pub literal: Option<String>,
    pub token: Option<String>,
    pub rules: Vec<String>,
}

impl Answer {
    pub fn failure(message: impl ToString) -> Answer {
        Answer::Failure { message: message.to_string() }
    }
}

pub fn to_json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).expect("these types have no maps, and so no keys that JSON lacks")
}
