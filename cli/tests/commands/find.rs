//! `find`

use crate::{Folder, utf_16};

#[test]
fn a_match_has_its_place_and_its_first_line() {
    let pattern = r#"call <- "f" args  args <- '(' ([^ '(' ')'] / args)* ')'"#;
    let expected = "<stdin>:1:3:é f(g(1), f(2)) f()\n<stdin>:1:17:é f(g(1), f(2)) f()\n<stdin>:3:1:f(a,\n";
    Folder::with(&[]).run(0, &["find", pattern], "é f(g(1), f(2)) f()\r\n\nf(a,\n b) f(").shows(expected);
}

#[test]
fn a_long_line_is_cut() {
    let shown = Folder::with(&[]).run(0, &["find", "'x'"], format!("{0}x{0}", "é".repeat(9000))).shown;
    assert_eq!(shown, format!("<stdin>:1:9001:...{}x{}...\n", "é".repeat(500), "é".repeat(499)));
}

#[test]
fn a_walk_leaves_out_what_is_ignored_hidden_or_binary() {
    let names = ["t/a.rs", "t/b/c.rs", "t/b/d.md", "t/out/e.rs", "t/.f.rs"];
    let folder = Folder::with(&names.map(|name| (name, "x")));
    folder.write("t/.gitignore", "out\n");
    folder.write("t/g.bin", "x\0");
    folder.write("t/late.bin", "x".repeat(100_000) + "\0");
    let found = |words: &[&str]| {
        let shown = folder.run(0, &[&["find", "'x'", "--count", "t"], words].concat(), "").shown.replace('\\', "/");
        let mut names = Vec::from_iter(shown.lines().map(|line| line.strip_suffix(":1").unwrap()));
        names.sort_unstable();
        names.join(" ")
    };
    assert_eq!(found(&[]), "t/a.rs t/b/c.rs t/b/d.md");
    assert_eq!(found(&["--hidden", "--no-ignore", "--glob", "*.rs"]), "t/.f.rs t/a.rs t/b/c.rs t/out/e.rs");
    assert_eq!(found(&["--glob", "b/*", "--glob", "!*.md"]), "t/b/c.rs");
    assert_eq!(found(&["--glob", "!t/b", "--sort", "t/g.bin"]), "t/a.rs t/g.bin");
}

#[test]
fn a_glob_may_be_extended_and_is_warned_of() {
    let folder = Folder::with(&[("t/app-1.log", "1"), ("t/db-x.log", "2"), ("t/web.txt", "3")]);
    let find = |status, glob| {
        folder.run(status, &["find", "%d -> tonumber", "t", "--sort", "--format", "values", "-g", glob], "")
    };
    find(0, "@(app|db)-+([0-9]).log").shows("1\n");
    find(0, "!(*.log)").shows("3\n");
    find(0, "!!(*.log)").shows("1\n2\n");
    find(1, "*.@(log,txt)").says("warning: in the glob `*.@(log,txt)`").says("`*.@(log|txt)`");
    find(2, "@(t/a|b)").says("within one name");
}

#[test]
fn other_encodings_are_searched() {
    let folder = Folder::with(&[]);
    folder.write("t/latin", b"caf\xe9 12\n");
    folder.write("t/wide", utf_16("é 34"));
    folder.run(0, &["find", "%d+ -> tonumber", "t", "--sort", "--format", "values"], "").shows("12\n34\n");
}

#[test]
fn a_replacement_leaves_all_else_as_it_was() {
    let folder = Folder::with(&[]);
    let words = ["find", "{ %a } '=' { %d+ } { '!' }?", "--replace", "%2%%%1%3<%0>"];
    let output = folder.command(&words, b"\xff\x1b a=12\xe2\x82\r\nb=3!\xfe").output().unwrap();
    assert_eq!(output.stdout, b"\xff\x1b 12%a<a=12>\xe2\x82\r\n3%b!<b=3!>\xfe");
    folder.run(1, &words, "none\n").shows("none\n");
    folder.run(2, &["find", "'a'", "--replace", "50%"], "").says("`%%`");
}

#[test]
fn a_grammar_stands_in_place_of_the_pattern() {
    let folder = Folder::with(&[("a", "x 1 + 2 y 3")]);
    folder.run(0, &["find", "--grammar", "sums.grammar", "a", "--format", "values"], "").shows("[1,2]\n3\n");
    folder.run(0, &["find", "--grammar", "sums.grammar", "--rule", "number", "-c", "a"], "").shows("3\n");
}

#[test]
fn trouble_is_told_and_the_search_goes_on() {
    let folder = Folder::with(&[("a", "<1> <2"), ("b", "<3>")]);
    let words = ["find", r#"'<' { %d } '>'^"not closed""#, "--format", "values", "--sort", "absent", "a", "b"];
    folder.run(2, &words, "").shows("\"1\"\n\"3\"\n").says("absent").says("a:1:7");
    folder.run(2, &["find", "word", "a"], "").says("<pattern>:1:1").says("'\"word\"'");
    folder.run(2, &["find", "'a'", "--glob", "[a"], "").says("the glob `[a`");
}
