//! The ways to run a rule.

use pegsmith::{ErrorKind, Parser, Yields, grammar};

grammar! {
    struct G;
    pub word: &'i str <- %a+
    pub blanks <- ' '*
    pub end <- !.
    pub quoted: &'i str <- '"' { [^'"']* } '"'^"unclosed"
}

#[test]
fn one_parser_serves_inputs_of_any_lifetime() {
    fn length(parser: &Parser<impl for<'i> Yields<'i, Input = str, Output = &'i str>>, count: usize) -> usize {
        parser.parse(&"a".repeat(count)).unwrap().len()
    }
    let parser = G.word();
    assert_eq!([1, 40].map(|count| length(&parser, count)), [1, 40]);
    assert_eq!(std::thread::spawn(move || parser.parse("ab")).join().unwrap().unwrap(), "ab");
}

#[test]
fn searching() {
    assert_eq!(G.word().find("é1 ab").unwrap(), ("ab", 4..6));
    assert_eq!(G.end().find("aé").unwrap(), ((), 3..3));
    assert_eq!(G.word().find("12").unwrap_err().kind(), ErrorKind::Mismatch);
    assert_eq!(Vec::from_iter(G.blanks().find_iter("é  a").map(|found| found.unwrap().1)), [0..0, 2..4, 5..5]);
    assert_eq!(G.word().find_iter("").count(), 0);
}

#[test]
fn a_label_ends_a_search() {
    let found = G.quoted().find_iter(r#"a "b" "c"#).map(|found| found.map_err(|error| error.offset()));
    assert_eq!(Vec::from_iter(found), [Ok(("b", 2..5)), Err(8)]);
}
