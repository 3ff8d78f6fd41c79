//! Loops with computed counts.

use super::accepted;
use pegsmith::{ErrorKind, grammar};

#[test]
fn numbers_ranges_and_expressions() {
    const WIDTH: u8 = 2;
    grammar! {
        struct G { most: usize }
        pub literal <- 'a'^(2) 'b'^(1..3) 'c'^(..=1) 'd'^(1..)
        pub none: Vec<&'i str> <- { 'a' }^(0)
        pub constant <- (%x^(WIDTH))+
        pub stated <- "ab"^(1..=self.most) 'é'^(5 - 3)
    }
    let g = G { most: 2 };
    assert_eq!(accepted(g.literal(), &["aabd", "aabbcdd", "abd", "aabbbd", "aabccd", "aab"]), ["aabd", "aabbcdd"]);
    assert_eq!(accepted(g.constant(), &["0a1b", "0a1"]), ["0a1b"]);
    assert_eq!(accepted(g.stated(), &["ababéé", "abababéé", "abé"]), ["ababéé"]);
    assert_eq!(g.none().prefix("a"), Ok((Vec::new(), 0)));
    assert!(!G { most: 0 }.stated().is_match("éé"));
}

#[test]
fn groups_are_variables() {
    grammar! {
        struct G;
        pub grid: Vec<Vec<&'i str>> <- {| {:rows: digit :} {:width: digit^"no width" :} {| { %a }^(width) |}^(rows) |}
        pub nested: usize <- ({:n: digit :} ('(' {:all: nested^(n) :} ')' / '.'^(n))) -> { all.map_or(usize::from(n), |all| all.iter().sum()) }
        pub either <- {:n: digit / '-' digit :} 'x'^(n)
        pub twice <- sized<sized<'x'>>
        sized<p> <- {:n: digit :} p^(n) '.'^(n)
        digit: u8 <- %d ->? str::parse
    }
    assert_eq!(G.grid().parse("23abcdef").unwrap(), [["a", "b", "c"], ["d", "e", "f"]]);
    assert_eq!(G.nested().parse("2(1.1(3...))"), Ok(4));
    assert_eq!(accepted(G.either(), &["1x", "-2xx", "-2x"]), ["1x", "-2xx"]);
    assert_eq!(accepted(G.twice(), &["12xx...", "12xx...."]), ["12xx..."]);
    assert_eq!(G.grid().validate("21a?").unwrap_err().to_string(), "1:4: expected a letter, found '?'");
}

#[test]
fn the_value_so_far_can_be_a_variable() {
    grammar! {
        struct G;
        pub table: u8 <- #[postfix] ({:n: table :} '.'^(n) ';') -> { n + 1 } / '1' -> { 1 }
        #[left_recursive]
        pub grown: u8 <- ({:n: grown :} '.'^(n) ';') -> { n + 1 } / '1' -> { 1 }
    }
    assert_eq!(accepted(G.table(), &["1.;..;", "1.;.;"]), ["1.;..;"]);
    assert_eq!(accepted(G.grown(), &["1.;..;", "1.;.;"]), ["1.;..;"]);
}

#[test]
fn a_hostile_count_fails() {
    grammar! {
        #[input([u8])]
        struct G;
        pub bytes: &'i [u8];
        length: u128;
        "bytes <- {:n: length :} { .^(n) }   length <- .^(16) -> number";
        pub items: Vec<u8> <- {:n: length :} ('x' -> { 0 })^(n)
        pub labelled <- {:n: length :} ('x'^none)^(n)
        none <- ""
    }
    fn number(bytes: &[u8]) -> u128 {
        u128::from_le_bytes(bytes.try_into().unwrap())
    }
    let frame = |count: u128| [&count.to_le_bytes()[..], b"xx"].concat();
    assert_eq!(G.bytes().parse(&frame(2)).unwrap(), b"xx");
    for frame in [3, 1 << 60, u128::MAX].map(frame) {
        assert!(G.bytes().parse(&frame).unwrap_err().is_incomplete() && G.items().parse_opt(&frame).is_none());
        assert_eq!(G.labelled().parse(&frame).unwrap_err().kind(), ErrorKind::Labelled);
        assert!(G.labelled().parse_recovering(&frame).1.len() <= 2);
    }
}

#[test]
fn a_count_that_nothing_can_meet_is_named_at_its_loop() {
    grammar! {
        #[input([u8])]
        struct G;
        pub frame <- {:n: length :} ['\0'-'\x7f']^(n..=2)
        length: u8 <- . -> |byte| { byte[0] }
    }
    for input in [&b"\x03aa"[..], b"\x03"] {
        let error = G.frame().partial(input).unwrap_err();
        assert_eq!((error.offset(), error.is_incomplete()), (1, false));
        assert!(error.message().starts_with("expected a count that is neither negative nor an empty range"));
    }
    assert_eq!(Vec::from_iter(G.frame().parse(b"\x01\x80").unwrap_err().expected()), [r"[\x00-\x7f]"]);
}
