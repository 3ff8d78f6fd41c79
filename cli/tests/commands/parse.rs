//! `parse` and `trace`.

use crate::{Folder, utf_16};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

const PARSE: [&str; 2] = ["parse", "sums.grammar"];

fn parse<'a>(words: &[&'a str]) -> Vec<&'a str> {
    [&PARSE, words].concat()
}

#[test]
fn input_is_read_as_editors_save_it() {
    for input in [b"1 + 2".into(), "\u{feff}1 + 2\r\n".into(), utf_16("1 + 2")] {
        Folder::with(&[]).run(0, &PARSE, input).shows("(sum\n  (number \"1\")\n  \"+\"\n  (number \"2\"))\n");
    }
    Folder::with(&[]).run(1, &PARSE, b"1\n+ \xe9").says("<stdin>:2:3").says("0xe9");
}

#[test]
fn the_tree_as_json_has_all_the_text() {
    let folder = Folder::with(&[("a.grammar", "#[skip(' ')] struct A; s <- {:key: t :} '=' t <- %a")]);
    let tree: Value =
        serde_json::from_str(&folder.run(1, &["parse", "a.grammar", "--format", "json"], "a =?").shown).unwrap();
    let expected = json!({"kind": "rule", "rule": "s", "field": null, "start": 0, "end": 4, "elements": [
        {"kind": "rule", "rule": "t", "field": "key", "start": 0, "end": 1, "text": "a"},
        {"kind": "blank", "rule": null, "field": null, "start": 1, "end": 2, "text": " "},
        {"kind": "literal", "rule": null, "field": null, "start": 2, "end": 3, "text": "="},
        {"kind": "error", "rule": null, "field": null, "start": 3, "end": 4, "text": "?"},
    ]});
    assert_eq!(tree, expected);
}

#[test]
fn every_format_shows_every_error() {
    for format in ["tree", "json", "values", "none"] {
        let input = "1 + + 2 + 3 + 4 + 5\n+ 6 + 7 + 8 + ? 9";
        Folder::with(&[]).run(1, &parse(&["--format", format]), input).says("<stdin>:1:5").says("<stdin>:2:15");
    }
}

#[test]
fn a_function_that_fails_is_an_error_of_the_values() {
    let folder = Folder::with(&[("a.peg", "%a+ -> tonumber")]);
    folder.run(1, &["parse", "a.peg", "--format", "values"], "abc").shows("").says("<stdin>:1:1");
    folder.run(1, &["parse", "a.peg"], "abc\n").says("this line break ends the input");
}

#[test]
fn every_file_is_tried() {
    let folder = Folder::with(&[("bad", "1 +"), ("good", "3 + 4")]);
    folder.run(1, &parse(&["--format", "values", "bad", "good"]), "").shows("[3,4]\n").says("bad:1:4");
    folder.run(2, &parse(&["--format", "values", "absent", "-", "good"]), "5").shows("5\n[3,4]\n");
}

#[test]
fn each_line_is_parsed_by_itself() {
    let words = parse(&["--lines", "--format", "values"]);
    Folder::with(&[]).run(1, &words, b"1+2\r\n3+\n\xff\n4").shows("[1,2]\n4\n").says("<stdin>:2:3").says("<stdin>:3:1");
    Folder::with(&[]).run(0, &parse(&["--lines"]), utf_16("1\n")).shows("(sum (number \"1\"))\n");
}

#[test]
fn a_line_is_answered_before_the_next_has_come() {
    let folder = Folder::with(&[]);
    let mut command = folder.command(&parse(&["--lines", "--format", "values"]), b"");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"1 + 2\n3").unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "[1,2]");
    assert!(child.wait().unwrap().success());
}

#[test]
fn depth_has_a_limit_that_can_be_raised() {
    let (folder, deep) = (Folder::with(&[("a.peg", "s <- {| '(' s? ')' |}")]), "(".repeat(9000) + &")".repeat(9000));
    folder.run(1, &["parse", "a.peg", "--format", "none"], &deep).says("max_depth of 512");
    let values = folder.run(0, &["parse", "a.peg", "--format", "values", "--max-depth", "10000"], &deep).shown;
    assert_eq!(values.len(), 18_001);
}

#[test]
fn a_trace_ends_with_the_verdict() {
    let output = Folder::with(&[]).run(1, &["trace", "sums.grammar"], "1+x").says("<stdin>:1:3");
    assert!(output.shown.contains("  number at 1:3 failed\n"), "{}", output.shown);
}
