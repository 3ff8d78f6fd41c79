//! Grammars made of several texts, of other grammars, and of Unicode's classes.

use super::accepted;
use pegsmith::{ErrorKind, grammar};
use std::ops::Range;

grammar! {
    #[skip('_')]
    struct Pairs { limit: u8 }
    pub pair: (Range<usize>, u8, u8) <- {@ digit ','^comma digit @}
    digit: u8 <- %d ->? |text: &str| { text.parse().ok().filter(|&digit| digit <= self.limit).ok_or("too large") }
    comma <- ""
}

#[test]
fn a_borrowed_rule_shares_the_parse_and_keeps_its_blanks() {
    grammar! {
        #[skip(' ')]
        struct G { pairs: Pairs }
        pub list: Vec<(Range<usize>, u8, u8)> <- '[' {| pair* |} ']'
        pub even <- (pair => |_, (_, a, _)| { a % 2 == 0 }) -> 0 '.'
        #[token] pub peeked <- &unit .^3
        pair: (Range<usize>, u8, u8) = self.pairs.pair();
        unit: () = self.pairs.pair();
    }
    let g = G { pairs: Pairs { limit: 5 } };
    assert_eq!(g.list().parse("[ 1_,_2 3,4 ]").unwrap(), [(2..7, 1, 2), (8..11, 3, 4)]);
    assert_eq!(g.list().parse("[1, 2]").unwrap_err().to_string(), "1:4: expected a digit, found ' '");
    assert_eq!(g.list().validate("[1,9]").unwrap_err().to_string(), "1:4: too large");
    let (pairs, errors) = g.list().parse_recovering("[12 34]");
    assert_eq!((pairs.unwrap().len(), errors.len()), (2, 2));
    let errors = ["1,2.", "2,?", "2,2?"].map(|input| g.even().parse(input).unwrap_err());
    assert_eq!(
        errors.map(|error| (error.kind(), error.offset())),
        [(ErrorKind::Rejected, 0), (ErrorKind::Mismatch, 2), (ErrorKind::Mismatch, 3)]
    );
    assert!(g.peeked().is_match("1,9"));
}

#[test]
fn a_borrowed_value_may_borrow_the_input_and_is_converted() {
    grammar! { struct Words; pub word: &'i str <- %a+ }
    grammar! {
        struct G;
        pub lent: &'i str = Words.word();
        pub owned: String = Words.word().max_depth(1);
    }
    assert_eq!((G.lent().parse("ab"), G.owned().parse("ab")), (Ok("ab"), Ok("ab".into())));
}

#[test]
fn a_grammar_that_borrows_itself_stops_at_the_limit() {
    grammar! { struct G; pub depth: u64 <- '(' inner -> |depth| { depth + 1 } / "" -> { 0 }   inner: u64 = G.depth(); }
    assert_eq!(G.depth().parse("((("), Ok(3));
    assert_eq!(G.depth().parse(&"(".repeat(100_000)).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn texts_share_their_names() {
    grammar! {
        struct G;
        "pair <- twice<key>"
        pub digits; "%d+";
        pub letters; "%a+";
        "twice<p> <- p '=' p";
        pub setting <- pair ';'
        key <- digits / letters
    }
    assert_eq!(accepted(G.setting(), &["a=1;", "a=;"]), ["a=1;"]);
    assert!(G.digits().is_match("12") && G.letters().is_match("ab"));
}

#[test]
fn unicode_classes_agree_with_the_standard_library() {
    grammar! {
        struct G;
        pub greek;
        "greek <- %{sc=Greek} %{Zl}?";
        pub space <- %{White_Space}
        pub control <- %{Cc}
        pub capitals <- (%{Uppercase} / '_')+
    }
    for character in ('\0'..'\u{530}').chain('\u{1680}'..'\u{1700}').chain('\u{2000}'..'\u{2130}') {
        let text = character.to_string();
        assert_eq!(
            (G.space().is_match(&text), G.control().is_match(&text)),
            (character.is_whitespace(), character.is_control())
        );
        assert_eq!(G.capitals().is_match(&text), character.is_uppercase() || character == '_', "{character:?}");
    }
    assert_eq!(accepted(G.greek(), &["λ", "λ\u{2028}", "l"]), ["λ", "λ\u{2028}"]);
    assert_eq!(
        G.capitals().parse("É𝐀é").unwrap_err().message(),
        "expected a character in Uppercase, '_' or end of input, found 'é'"
    );
}
