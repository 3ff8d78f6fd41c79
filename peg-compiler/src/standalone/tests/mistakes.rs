//! What is refused, and where.

use super::{assert_refused, error, re, tokens, warnings, with};
use crate::options::Options;
use crate::standalone::review;

#[test]
fn what_needs_rust_is_refused_at_its_place() {
    for (source, text, words) in [
        ("%d -> { 1 }", "{", "a block needs Rust"),
        ("%d -> |d: &str| -> u8 { 1 }", "|", "a closure needs Rust"),
        ("%d => self.check", "self", "`self` needs Rust"),
        ("%d -> [TABLE]", "[TABLE]", "a query needs Rust"),
        ("%char::is_alphabetic", "char", "a value after `%` needs Rust"),
        ("[a %(|c| true)]", "(|c| true)", "a value after `%` needs Rust"),
        ("%digti", "digti", "did you mean `%digit`?"),
        ("%keyword", "keyword", "`#[word]`"),
        ("{:n: . :} .^(n)", "^", "this count needs Rust"),
        ("s: u8 = Other.rule();", "Other", "a borrowed rule needs Rust"),
        ("{ . } . >> tonumbr", "tonumbr", "did you mean `tonumber`?"),
        (". -> num::parse::<u8>", "num", "no function named `num::parse::<u8>`"),
        ("#[input([u8])] struct G; s <- .", "input", "not bytes"),
        ("b'\\xff'", "b'\\xff'", "not UTF-8"),
        ("struct G; file \"a.peg\";", "\"a.peg\"", "reads no files"),
        ("file \"a.peg\";", "\"a.peg\"", "reads no files"),
    ] {
        assert_refused(&tokens(source), text, words);
    }
    assert_refused(&re("{%d} ~> unknown"), "unknown", "the host has to register it");
    assert_refused(&re(". %other"), "other", "needs Rust");
}

#[test]
fn the_struct_is_checked() {
    assert_refused(&tokens("struct G s <- ."), "s", "expected `;`");
    assert_refused(&tokens("struct G;"), "G", "has no rules");
    assert_refused(&tokens("#[memo] struct G; s <- ."), "memo", "belongs on a rule");
    assert_refused(&tokens("#[word(%w)] s <- ."), "word", "belongs on the struct");
    assert!(error(&with("struct L; a <- .", tokens("a"))).to_string().contains("a library holds only rules"));
}

#[test]
fn a_number_is_a_mistake_only_if_no_match_has_that_value() {
    assert_refused(&tokens("s <- (a { . }) -> 3  a <- { . } / {}"), "3", "yields 2 values");
    assert_refused(&tokens("{ . } { . } -> \"%2\""), "\"%2\"", "needs parentheses");
    assert_eq!(warnings(&tokens("({ . }*) -> 3 ({ . } { . }?) -> 2")), []);
}

#[test]
fn a_place_in_a_string_points_into_it() {
    assert_refused(&tokens("s; r#\"s <- 'é' missing\"#"), "missing", "no rule named");
    assert_refused(&tokens("s; \"s <- \\\"\\u{e9}\\\" \\\r\n  mis\\x73ing\""), "mis\\x73ing", "no rule named");
    assert_refused(&re("\u{feff}a <- b\r\nb <- [z-a]\r\n"), "z", "reversed");
    assert_refused(&re("a <- 'a'\r\n  'b\r\n"), "'b", "never closed");
}

#[test]
fn mistakes_come_in_order_of_place_with_their_lines() {
    let error = error(&with("x <- y", tokens("\u{feff}s <- ('é'?)* a\n\tt <- . -> g")));
    let places = Vec::from_iter(error.mistakes().iter().map(|each| (each.line(), each.column())));
    assert_eq!(places, [(1, 12), (1, 14), (2, 12), (1, 6)]);
    let last = "\nlibrary 1, 1:6: there is no rule named `y`; define it with `y <- …`, or put it in quotes if it is text\nx <- y\n     ^";
    assert!(error.to_string().ends_with(last), "{error}");
}

#[test]
fn a_warning_has_its_place() {
    let found = warnings(&tokens("'a' / \"ab\""));
    assert!(matches!(&found[..], [only] if only.span() == (6..10) && only.to_string().starts_with("1:7: this alt")));
}

#[test]
fn a_review_finds_the_variables_that_the_macro_does() {
    let is_refused = |count: &str| {
        let source = format!("a <- {{:n: b :}}? {{:head: b :}} 'x'^({count})   b: Head <- %d -> f");
        review(&tokens(&source), Options::default(), |_| ()).is_err()
    };
    assert_eq!(["n", "r#n", "1..n", "f(g((n)))"].map(is_refused), [true; 4]);
    assert_eq!(["head.n", "f(head.n)"].map(is_refused), [false; 2]);
}
