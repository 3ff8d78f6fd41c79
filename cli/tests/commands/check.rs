//! `check`, and the kinds of grammar files.

use crate::Folder;

const TWO: &str = "use pegsmith::grammar;
// grammar! { in a comment }
grammar! { struct Letters; pub word: usize <- %a+ -> str::len }
fn inner<'a>(_: &'a str) {
    pegsmith::grammar!(struct Digits; pub number: u8 <- %d+ ->? |digits| { digits.parse() });
}";

#[test]
fn a_mistake_is_shown_at_its_place() {
    let folder = Folder::with(&[("a.grammar", "s <- 'é' wrd\nword <- %a+\n")]);
    let expected = "\
a.grammar:1:10: error: there is no rule named `wrd`; did you mean `word`?
  |
1 | s <- 'é' wrd
  |          ^^^

";
    assert_eq!(folder.run(2, &["check", "a.grammar"], "").said, expected);
}

#[test]
fn a_warning_is_no_failure() {
    let folder = Folder::with(&[("a.peg", "s <- 'a' / 'ab'  -- in the text spelling")]);
    folder.run(0, &["check", "a.peg"], "").says("warning: ").says("a.peg:1:12");
    assert_eq!(folder.run(0, &["parse", "a.peg"], "a").said, "");
    folder.run(1, &["parse", "a.peg"], "ab").says("the grammar has warnings");
    assert_eq!(folder.run(0, &["check", "sums.grammar"], "").said, "");
}

#[test]
fn a_name_picks_one_call_of_a_rust_file() {
    let folder = Folder::with(&[("two.rs", TWO), ("none.rs", "fn main() {}")]);
    folder.run(0, &["check", "two.rs"], "");
    folder.run(2, &["parse", "two.rs"], "").says("`Letters`, `Digits`");
    folder.run(2, &["parse", "two.rs", "--name", "Other"], "").says("no grammar named `Other`");
    let output = folder.run(0, &["parse", "two.rs", "--name", "Digits"], "999").shows("(number \"999\")\n");
    assert_eq!(output.says("actions are left out").said.lines().count(), 1);
    folder.run(2, &["check", "none.rs"], "").says("no `grammar!` call");
}

#[test]
fn what_needs_rust_is_checked_but_not_run() {
    let frames =
        "grammar! { #[input([u8])] struct Frames; pub f <- {:n: size :} .^(n) %MAGIC  size: u8 = Other.size(); }";
    let folder = Folder::with(&[("frames.rs", frames), ("frames.grammar", "f <- %MAGIC")]);
    folder.run(0, &["check", "frames.rs"], "");
    folder.run(2, &["parse", "frames.rs"], "").says("frames.rs:1:14").says("not bytes");
    folder.run(2, &["check", "frames.grammar"], "").says("needs Rust");
}

#[test]
fn a_file_is_followed_from_the_root_of_the_crate() {
    let call = "\n\npegsmith::grammar! { struct G; pub s: u8; file \"grammars/s.peg\"; }";
    let folder = Folder::with(&[("Cargo.toml", ""), ("src/deep/g.rs", call)]);
    folder.run(2, &["check", "src/deep/g.rs"], "").says("g.rs:3:48").says("there is no file");
    folder.write("grammars/s.peg", "\u{feff}s <- t -> to_byte\r\nt <- u\r\n");
    folder.run(2, &["check", "src/deep/g.rs"], "").says("s.peg:2:6");
    folder.write("grammars/s.peg", "s <- t -> to_byte\nt <- %d");
    let output = folder.command(&["parse", "g.rs"], b"7").current_dir(folder.path("src/deep")).output().unwrap();
    assert_eq!(output.stdout, b"(s\n  (t \"7\"))\n");
}

#[test]
fn a_wrong_call_says_what_to_do() {
    let folder = Folder::with(&[("a.pest", "a = { \"a\" }")]);
    folder.run(2, &["parse", "sums.grammar", "--rule", "numbr"], "").says("did you mean `number`?");
    folder.run(2, &["check", "a.pest"], "").says("pegsmith import");
    folder.run(2, &["check", "absent.peg"], "").says("cannot read absent.peg");
    folder.write("latin.peg", b"s <- '\xe9'");
    folder.run(2, &["check", "latin.peg"], "").says("latin.peg:1:7");
}
