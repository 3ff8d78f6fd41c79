//! What all commands have in common.

use crate::Folder;
use std::process::Stdio;

#[test]
fn each_command_has_an_example_and_is_completed() {
    let folder = Folder::with(&[]);
    let script = folder.run(0, &["completions", "bash"], "").shown;
    for command in ["check", "parse", "find", "test", "trace", "import", "play", "completions"] {
        assert!(folder.run(0, &[command, "--help"], "").shown.contains(&format!("pegsmith {command} ")));
        assert!(folder.run(0, &[command, "-h"], "").shown.contains("Example") && script.contains(command));
    }
    assert!(!script.contains("worker"));
    folder.run(2, &["parse"], "").says("<GRAMMAR>");
}

#[test]
fn no_control_code_of_a_file_is_printed() {
    let text = "a\x1b[2J\u{9b}\x07\r\u{202e}\x7fb";
    let cases = format!("===\n{text}\n===\n{text}\n---\n({text})");
    let folder = Folder::with(&[("any.peg", "s <- { .* }"), ("bad.grammar", text), ("cases", &cases)]);
    let calls: [(i32, &[&str]); 10] = [
        (2, &["check", "bad.grammar"]),
        (2, &["check", text]),
        (2, &["import", "-"]),
        (1, &["parse", "sums.grammar"]),
        (0, &["parse", "any.peg", "--format", "json"]),
        (0, &["parse", "any.peg", "--format", "values"]),
        (0, &["trace", "any.peg"]),
        (0, &["find", "'a'"]),
        (0, &["find", ".+", "--format", "values"]),
        (1, &["test", "any.peg", "cases"]),
    ];
    for (status, words) in calls {
        let output = folder.run(status, words, text);
        let all = output.shown + &output.said;
        assert!(!all.contains(['\x1b', '\u{9b}', '\x07', '\r', '\u{202e}', '\x7f']), "{words:?}: {all:?}");
    }
}

#[test]
fn colour_can_be_asked_for_but_not_under_no_color() {
    let folder = Folder::with(&[]);
    for words in [&["find", "%a"][..], &["parse", "sums.grammar"]] {
        let mut command = folder.command(words, b"a");
        command.env("CLICOLOR_FORCE", "1");
        for is_coloured in [true, false] {
            let output = command.stdin(std::fs::File::open(folder.path("sums.grammar")).unwrap()).output().unwrap();
            assert_eq!([output.stdout, output.stderr].concat().contains(&0x1b), is_coloured, "{words:?}");
            command.env("NO_COLOR", "1");
        }
    }
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    let (folder, input) = (Folder::with(&[]), "1\n".repeat(100_000));
    for words in [&["parse", "sums.grammar", "--lines"][..], &["find", "%d"]] {
        let mut child =
            folder.command(words, input.as_bytes()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
}

#[test]
fn an_imported_grammar_runs() {
    let folder = Folder::with(&[("pair.pest", "pair = { SOI ~ key ~ \":\" ~ key ~ EOI }\nkey = @{ ASCII_DIGIT+ }\n")]);
    folder.write("pair.rs", folder.run(0, &["import", "pair.pest"], "").shown);
    folder.run(0, &["parse", "pair.rs", "--lines"], "1:23").shows("(pair (key \"1\") \":\" (key \"23\"))\n");
    folder.run(2, &["import", "-"], "a = { b }").says("<stdin>:1:7");
}
