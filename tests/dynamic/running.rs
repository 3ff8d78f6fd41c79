//! The methods of a `Parser`, but for those of trees.

use crate::load;
use pegsmith::{Error, ErrorKind, Grammar, json::Value};
use std::io::{self, Read};

/// Gives a byte for each read.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(1).read(buffer)
    }
}

fn shown((value, end): (Value, usize)) -> (String, usize) {
    (value.to_string(), end)
}

#[test]
fn errors_are_those_of_the_compiled_grammar() {
    macro_rules! both {
        ($($source:tt)*) => {{
            pegsmith::grammar! { $($source)* }
            (Calls, load(stringify!($($source)*)))
        }};
    }
    let (compiled, grammar) = both! {
        #[skip(' ')]
        #[word([a-z])]
        struct Calls;
        pub e <- #[left] e "or" e / #[nonassoc] e '<' e / name ('(' e ')'^unclosed)? / number
        #[token] name <- !%keyword [a-z]+
        #[token] #[label("a number")] number <- [0-9]+
    };
    for input in ["f(1 or x)", "", "f(1", "1 <", "1 < 2 < 3", "or", "a é", "f(\n"] {
        assert_eq!(grammar.parser().validate(input), compiled.e().validate(input));
        assert_eq!(grammar.parser().parse(input).err(), compiled.e().parse(input).err());
        assert_eq!(grammar.parser().is_match(input), compiled.e().is_match(input));
    }
}

#[test]
fn prefix_matches_the_start() {
    let grammar = load("%d+ -> tonumber");
    assert_eq!(grammar.parser().prefix("12ab").map(shown), Ok(("12".into(), 2)));
    assert_eq!(grammar.parser().prefix("ab").unwrap_err().to_string(), "1:1: expected a digit, found 'a'");
}

#[test]
fn a_search_gives_each_match_with_values_of_its_own() {
    let grammar = load("{} { %a+ } '=' %d+ -> tonumber");
    let found = grammar.parser().find_iter("é a=1, b=, cd=23").map(Result::unwrap);
    let found = Vec::from_iter(found.map(|(value, range)| (value.to_string(), range)));
    assert_eq!(found, [(r#"[3,"a",1]"#.into(), 3..6), (r#"[12,"cd",23]"#.into(), 12..17)]);
    assert_eq!(grammar.parser().find("x y=1").unwrap().1, 2..5);
    assert!(grammar.parser().find("x y").is_err());

    let empty = load("%d*");
    assert_eq!(Vec::from_iter(empty.parser().find_iter("é1").map(|found| found.unwrap().1)), [0..0, 2..3]);
}

#[test]
fn a_search_ends_with_the_error_of_a_function() {
    for arrow in ["->", "->?"] {
        let grammar = load(&format!("%d+ {arrow} byte"));
        let found = grammar.parser().find_iter("1 300 2").map(|found| found.map(|(_, range)| range));
        assert_eq!(Vec::from_iter(found.map(|found| found.map_err(|error| error.span()))), [Ok(0..1), Err(2..5)]);
    }
}

#[test]
fn partial_waits_while_more_input_could_change_the_match() {
    let grammar = load("%d+ -> tonumber ';'?");
    let partial = |input| grammar.parser().partial(input).map(|found| found.map(shown));
    assert_eq!(partial("12"), Ok(None));
    assert_eq!(partial("12;3"), Ok(Some(("12".into(), 3))));
    assert!(partial("x").is_err());
}

#[test]
fn a_late_function_does_not_refuse_text_that_is_cut_short() {
    assert_eq!(load("[0-9 'e']+ -> tonumber").parser().partial("1e"), Ok(None));
}

#[test]
fn a_stream_gives_the_same_records_however_it_is_cut() {
    let grammar = load("{| {:key: [^ '=']+ :} '=' {:value: %d+ -> byte :} |} '\\n'");
    let text = "\u{feff}é=1\nbc=23\nd=300\ne=4\n".as_bytes();
    for reader in [Box::new(text) as Box<dyn Read>, Box::new(Trickle(text))] {
        let mut records = grammar.parser().stream(reader);
        assert_eq!(records.read().unwrap().unwrap().to_string(), r#"{"key":"é","value":1}"#);
        assert_eq!(records.read().unwrap().unwrap().to_string(), r#"{"key":"bc","value":23}"#);
        let error: Error = records.read().unwrap_err().downcast().unwrap();
        assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Rejected, 3, 3));
        assert_eq!(records.read().unwrap(), None);
    }
}

#[test]
fn a_decoder_goes_on_after_an_error() {
    let grammar = load("#[skip(' ')] struct Bytes; pub byte <- %d -> tonumber ';' / '!' (%d %d %d) -> byte ';'");
    let mut records = grammar.parser().decoder().max_record(20).resync(b';');
    let mut seen = Vec::new();
    for piece in [&b" 1; x; !300; \xff;"[..], &[b' '; 40], b"2; 3;4"].concat().chunks(3) {
        records.push(piece);
        while let Some(outcome) = records.read_with_range().transpose() {
            seen.push(outcome.map(|(value, range)| (value.as_u64(), range)).map_err(|error| error.kind()));
        }
    }
    let errors = [ErrorKind::Mismatch, ErrorKind::Rejected, ErrorKind::Encoding, ErrorKind::TooLong].map(Err);
    assert_eq!(seen, [&[Ok((Some(1), 1..3))], &errors[..], &[Ok((Some(3), 58..60))]].concat());
    assert_eq!(records.rest(), b"4");
}

#[test]
fn matches_are_replaced() {
    let grammar = load("%d+ -> tonumber");
    assert_eq!(grammar.parser().replace_all("a 007 b 10", |value| value.to_string()).unwrap(), "a 7 b 10");
}

#[test]
fn a_stream_bounds_its_records() {
    let grammar = load("%a* ';'");
    let error = grammar.parser().stream(io::repeat(b'a')).max_record(100).read().unwrap_err();
    assert_eq!(error.downcast::<Error>().unwrap().kind(), ErrorKind::TooLong);
}

fn recovered(grammar: &Grammar, input: &str) -> (Option<String>, Vec<usize>) {
    let (value, errors) = grammar.parser().parse_recovering(input);
    (value.map(|value| value.to_string()), errors.iter().map(Error::offset).collect())
}

#[test]
fn a_recovery_pattern_yields_in_place_of_its_rule() {
    let grammar =
        load("s <- {| setting* |}  #[recover(([^ ';']* ';') -> null)] setting <- { %a } '=' %d+ ->? byte ';'");
    assert_eq!(recovered(&grammar, "a=1;"), (Some(r#"["a",1]"#.into()), vec![]));
    assert_eq!(recovered(&grammar, "a1;b=2;c=300;"), (Some(r#"[null,"b",2,null]"#.into()), vec![1, 9]));
    assert_eq!(recovered(&grammar, "a=1;b"), (None, vec![5]));
}

#[test]
fn a_recovery_rule_yields_at_its_label() {
    let grammar = load(r#"s <- {| item (',' item)* |}  item <- { %d+ }^bad  bad <- [^ ',']* -> "?""#);
    assert_eq!(recovered(&grammar, "1,two,3,"), (Some(r#"["1","?","3","?"]"#.into()), vec![2, 8]));
    assert_eq!(grammar.parser().parse("1,two").unwrap_err().label(), Some("bad"));
}

#[test]
fn the_error_of_a_late_function_is_reported_in_recovery() {
    let grammar = load("s <- {| item* |}  #[recover([^ ';']* ';')] item <- %d+ -> byte ';'");
    assert_eq!(recovered(&grammar, "1;300;"), (None, vec![2]));
    assert_eq!(recovered(&grammar, "x;300;"), (None, vec![0, 2]));
    let (value, errors) = recovered(&grammar, "300;x;");
    assert!(value.is_none() && errors.contains(&4), "{errors:?}");
}

#[cfg(feature = "trace")]
#[test]
fn a_trace_is_that_of_the_compiled_grammar() {
    pegsmith::grammar! { struct G; pub statement <- name "()" / name '=' name  name <- %a+ }
    let grammar = load(r#"statement <- name "()" / name '=' name  name <- %a+"#);
    assert_eq!(grammar.parser().trace("size=9").to_string(), G.statement().trace("size=9").to_string());
}
