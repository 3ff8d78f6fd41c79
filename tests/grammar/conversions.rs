//! Where values are converted with `Into`, and where they are not.

use pegsmith::grammar;
use std::borrow::Cow;

#[derive(Debug, PartialEq)]
enum Token {
    Word(String),
    Number(u8),
    At(usize),
    Pair(u8, u8),
}

impl From<&str> for Token {
    fn from(word: &str) -> Self {
        Token::Word(word.into())
    }
}

impl From<u8> for Token {
    fn from(number: u8) -> Self {
        Token::Number(number)
    }
}

impl From<usize> for Token {
    fn from(offset: usize) -> Self {
        Token::At(offset)
    }
}

impl From<(u8, u8)> for Token {
    fn from((a, b): (u8, u8)) -> Self {
        Token::Pair(a, b)
    }
}

#[test]
fn to_what_a_declared_type_names() {
    grammar! {
        struct G;
        pub token: Token <- { %a+ } / digit / '@' {} / '!' -> { Token::Number(0) }
        pub several: Token <- digit digit
        pub text: Token <- %a+
        pub parts: (String, Option<u32>, Vec<Box<str>>) <- { %a } digit? { %a }*
        pub rows: Vec<(Token, u64)> <- {| ({ %a } digit)* |}
        pub boxed: Box<Token> <- token
        pub wrapped: Option<u8> <- digit
        pub either: Option<String> <- { %a } / '-' -> { None }
        pub elided: (&str, Cow<'_, str>) <- { . } { . }
        pub spelt_out: std::vec::Vec<::std::string::String> <- { . }*
        digit: u8 <- %d => |_, text| { text.parse() }
    }
    let tokens = [Token::from("a"), Token::Number(1), Token::At(1), Token::Number(0)];
    assert_eq!(["a", "1", "@", "!"].map(|text| G.token().parse(text).unwrap()), tokens);
    assert_eq!(G.several().parse("12").unwrap(), Token::Pair(1, 2));
    assert_eq!(G.text().parse("ab").unwrap(), "ab".into());
    assert_eq!(G.parts().parse("a1b").unwrap(), ("a".into(), Some(1), vec!["b".into()]));
    assert_eq!(G.rows().parse("a1").unwrap(), [("a".into(), 1)]);
    assert_eq!(*G.boxed().parse("1").unwrap(), Token::Number(1));
    assert_eq!(G.wrapped().parse("1").unwrap(), Some(1));
    assert_eq!(["a", "-"].map(|text| G.either().parse(text).unwrap()), [Some("a".into()), None]);
    assert_eq!(G.elided().parse("ab").unwrap(), ("a", "b".into()));
    assert_eq!(G.spelt_out().parse("ab").unwrap(), ["a", "b"]);
}

#[test]
fn where_unlike_values_meet() {
    fn count(tokens: Vec<Token>) -> usize {
        tokens.len()
    }
    grammar! {
        struct G;
        pub in_choice: Token <- ({ %a } / digit) -> |token: Token| { token }
        pub in_table: usize <- {| ({ %a } / digit)* |} -> count
        pub with_action: usize <- ({ %a } / '!' -> { Token::Number(0) })* -> |tokens| { tokens.len() }
        pub slice_and_cow: bool <- ({ %a } / {~ %d -> "n" ~}) -> |text| { matches!(text, Cow::Borrowed(_)) }
        pub two_tables: usize <- ('+' {| (. -> { 1 })* |} / {| digit* |}) -> |all| { all.len() }
        pub two_loops: usize <- ('+' { . }* / {~ . ~}*) -> |all| { all.concat().len() }
        pub rule_and_action: u32 <- (digit / 'x' -> { 10_u8 }) -> |number| { number.count_ones() }
        digit: u8 <- %d => |_, text| { text.parse() }
    }
    assert_eq!(G.in_choice().parse("1").unwrap(), Token::Number(1));
    assert_eq!(G.in_table().parse("a1").unwrap(), 2);
    assert_eq!(G.with_action().parse("a!").unwrap(), 2);
    assert_eq!(["a", "1"].map(|text| G.slice_and_cow().parse(text).unwrap()), [true, false]);
    assert_eq!(["+ab", "123"].map(|text| G.two_tables().parse(text).unwrap()), [2, 3]);
    assert_eq!(["+ab", "123"].map(|text| G.two_loops().parse(text).unwrap()), [2, 3]);
    assert_eq!(["7", "x"].map(|text| G.rule_and_action().parse(text).unwrap()), [3, 2]);
}

#[test]
fn the_results_of_actions_are_inferred() {
    grammar! {
        struct G;
        pub collected: Vec<char> <- .* -> |text| { text.chars().collect() }
        pub parts: (u8, Vec<u64>, Option<f32>) <- 'a' -> { 1 } ('b' -> { Default::default() })* ('c' -> { 0.5 })?
        pub coerced: Box<dyn Fn(u8) -> u8> <- 'a' -> { Box::new(|n| n + 1) } / 'b' -> { Box::new(|n| n * 2) }
        pub function: fn(&str) -> usize <- 'a' -> { str::len } / 'b' -> { |_| 0 }
        pub early: Option<u8> <- {:n: %d :} -> { Some(n.parse::<u8>().ok()? + 1) }
        pub turbofish: Vec<u8> <- .* -> Vec::<u8>::from
        pub qualified: String <- .* -> <String as From<&str>>::from
        pub returning: u8 <- . -> |_| -> u8 { 3 }
    }
    assert_eq!(G.collected().parse("ab").unwrap(), ['a', 'b']);
    assert_eq!(G.parts().parse("abc").unwrap(), (1, vec![0], Some(0.5)));
    assert_eq!(G.coerced().parse("b").unwrap()(4), 8);
    assert_eq!(G.function().parse("a").unwrap()("four"), 4);
    assert_eq!(G.early().parse("1").unwrap(), Some(2));
    assert_eq!(G.turbofish().parse("a").unwrap(), b"a");
    assert_eq!(G.qualified().parse("a").unwrap(), "a");
    assert_eq!(G.returning().parse("a").unwrap(), 3);
}

#[test]
fn each_use_of_a_small_untyped_rule_infers_its_own_type() {
    #[derive(Debug, PartialEq)]
    struct Pair(u8, i64);
    grammar! {
        struct G;
        pub pair: Pair <- (number ',' number) -> Pair
        number <- ('-'? %d+) => |_, digits| { digits.parse() }
    }
    assert_eq!(G.pair().parse("1,-300").unwrap(), Pair(1, -300));
    assert_eq!(G.pair().validate("300,1").unwrap_err().offset(), 0);
}

#[test]
fn a_loop_keeps_its_nones_for_items_declared_as_options() {
    grammar! {
        struct G;
        pub cells: Vec<Option<&'i str>> <- ({ %d+ }? ';')*
        pub marks: Vec<Option<String>> <- ({ %d } / '-')*
        pub filled: Vec<&'i str> <- ({ %d+ }? ';')*
    }
    assert_eq!(G.cells().parse("1;;3;").unwrap(), [Some("1"), None, Some("3")]);
    assert_eq!(G.marks().parse("-1").unwrap(), [None, Some("1".into())]);
    assert_eq!(G.filled().parse("1;;3;").unwrap(), ["1", "3"]);
}

#[test]
fn an_alternative_that_cannot_match_still_names_the_type() {
    grammar! {
        struct G;
        pub length: usize <- ((&'a' 'b') -> str::to_owned / word) -> |text| { text.len() }
        word: String <- %a+
    }
    assert_eq!(G.length().parse("abc").unwrap(), 3);
}

#[test]
fn optimising_changes_no_type() {
    macro_rules! with {
        ($name:ident $($attribute:tt)*) => {
            grammar! {
                $($attribute)*
                struct $name;
                pub pair: (u8, i64) <- (short ',' short) -> |a, b| { (a, b) }
                pub sum: u8 <- (long ',' long) -> |a: u8, b| { a.wrapping_add(b) }
                short <- %d+ => |_, digits| { digits.parse() }
                long <- 'a'? 'b'? 'c'? 'd'? 'e'? 'f'? 'g'? 'h'? 'i'? 'j'? 'k'? 'l'? 'm'? 'n'? 'o'? 'p'? 'q'? 'r'? 's'? 't'?
                        'u'? 'v'? 'w'? 'x'? short
            }
            assert_eq!(($name.pair().parse("1,300"), $name.sum().parse("a1,x2")), (Ok((1, 300)), Ok(3)));
        };
    }
    with!(Optimised);
    with!(AsWritten #[__unoptimised]);
}

#[test]
fn an_untyped_rule_builds_the_struct_of_each_rule_that_calls_it() {
    #[derive(Debug, PartialEq)]
    struct Borrowed<'i> {
        name: &'i str,
    }
    #[derive(Debug, PartialEq)]
    struct Owned {
        name: String,
    }
    grammar! {
        struct G;
        pub borrowed: Borrowed<'i> <- named -> |value| { value }
        pub owned: Owned <- named -> |value| { value }
        named <- {| {:name: %a+ :} |}
    }
    assert_eq!(G.borrowed().parse("a").unwrap(), Borrowed { name: "a" });
    assert_eq!(G.owned().parse("a").unwrap(), Owned { name: "a".into() });
}
