//! The wording of errors, where a plain list of what was expected would mislead.

use pegsmith::{Error, ErrorKind, grammar};

fn expected(error: &Error) -> Vec<&str> {
    error.expected().collect()
}

#[test]
fn a_second_operator_that_does_not_chain_is_named() {
    grammar! {
        #[skip(' ')]
        #[word(%w)]
        struct G;
        pub e <- #[left] e "or" e / #[nonassoc] e comparison e / e "in" e / #[left] e '+' e / %d
        #[label("a comparison")] comparison <- "<=" / '<' / "==" / "not" "in"
        #[token] pub line <- spaced ';'
        #[skip] spaced <- e
    }
    let error = G.e().parse("1 == 2 + 3 == 4").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Mismatch, 11..13));
    assert_eq!(error.message(), r#""==" does not chain with the operator before it"#);
    assert_eq!(G.e().parse("1 or 2 < 3 in 4").unwrap_err().span(), 11..13);
    assert!(G.line().parse("1 < 2 < 3;").unwrap_err().message().contains("chain"));
    // In these the operator itself is at fault.
    for input in ["1 or 2 not 3", "1 < 2 index", "1 < 2 ?"] {
        assert!(G.e().parse(input).unwrap_err().message().starts_with("expected"), "{input}");
    }
}

#[test]
fn a_label_keeps_what_its_pattern_begins_with() {
    grammar! {
        #[skip(' ')]
        struct G;
        pub call <- '(' (sign? (number / name / hidden / '[' call ']'))^no_operand (')' / !.)^"never closed"
        sign <- '-' / '+'
        #[token] number <- %d+
        #[token] #[label("a name")] name <- %a+
        #[label("")] hidden <- '_'
        no_operand <- '?'
    }
    let error = G.call().parse("(?!").unwrap_err();
    assert_eq!((error.kind(), expected(&error)), (ErrorKind::Labelled, vec!["'-'", "'+'", "number", "a name", "'['"]));
    assert_eq!(G.call().parse_recovering("(?)").1, [error]);
    assert_eq!(expected(&G.call().parse("(1!").unwrap_err()), ["')'", "end of input"]);
}

#[test]
fn a_refusal_of_no_text_hides_no_other_failure() {
    grammar! {
        struct G;
        pub last <- %d ('=' / off "like")
        pub first <- %d (off "like" / '=')
        pub in_token <- %d ('=' / like)
        pub alone <- %d off
        pub after_refusal <- (%d => |_, _| { Err::<(), _>("too large") } -> 0 / %d off)
        pub reasoned <- %d ('=' / "" => |_, _| { Err::<(), _>("no extensions") } -> 0)
        #[token] like <- off "like"
        off <- "" => |_, _| { false } -> 0
    }
    for error in [G.last().parse("1?"), G.first().parse("1?"), G.in_token().parse("1?")] {
        assert_eq!(error.unwrap_err().to_string(), "1:2: expected '=', found '?'");
    }
    assert_eq!(G.alone().parse("1").unwrap_err().kind(), ErrorKind::Rejected);
    assert_eq!(G.after_refusal().parse("1").unwrap_err().message(), "too large");
    let error = G.reasoned().parse("1?").unwrap_err();
    assert_eq!((error.message(), expected(&error)), ("no extensions", vec!["'='"]));
}

#[test]
fn terminals_are_listed_so_that_they_read_one_way() {
    grammar! {
        #[word(%w)]
        struct G;
        pub quoted <- '\'' ([^ '\''] / "''")* '\''
        pub keywords <- "SELECT"i / "Insert"i
    }
    let message = G.quoted().parse("'a").unwrap_err().to_string();
    assert_eq!(message, r#"1:3: expected "''", '\'' or anything but '\'', found end of input"#);
    assert_eq!(G.keywords().parse("selct").unwrap_err().message(), r#"expected "SELECT" or "Insert", found "selct""#);
}

#[test]
fn a_byte_order_mark_is_named() {
    grammar! { #[word([^ ' '])] struct Text; pub word <- "a" }
    grammar! { #[input([u8])] struct Bytes; pub word <- "a" }
    let error = Text.word().parse("\u{feff}a").unwrap_err();
    assert_eq!((error.message(), error.span()), ("expected 'a', found a byte-order mark", 0..3));
    assert!(Bytes.word().parse(b"\xef\xbb\xbfa").unwrap_err().message().ends_with("begins a byte-order mark"));
}

#[test]
fn a_limit_is_given() {
    grammar! { struct G; pub nest <- '(' nest? ')' }
    let input = "(".repeat(100_000);
    assert!(G.nest().max_depth(7).parse(&input).unwrap_err().message().ends_with("max_depth of 7"));
    let error = G.nest().max_depth(usize::MAX).max_stack(4096).parse(&input).unwrap_err();
    assert!(error.message().ends_with("max_stack of 4096 bytes"), "{error}");
}

#[cfg(feature = "miette")]
#[test]
fn miette_draws_every_error_and_never_panics() {
    use miette::{GraphicalReportHandler, GraphicalTheme, Report};

    grammar! { struct G; pub list <- [%s 'é']* (%d+ ->? str::parse::<u8>) -> 0 }
    let drawn = |input: String| {
        let (report, mut text) =
            (Report::new(G.list().parse(&input).unwrap_err()).with_source_code(input), String::new());
        GraphicalReportHandler::new_themed(GraphicalTheme::none()).render_report(&mut text, &*report).unwrap();
        text
    };
    for input in ["é", "é\n", " \r\n"] {
        assert!(drawn(input.into()).contains("`-- after here"), "{input:?}");
    }
    assert!(drawn("\t".repeat(15_999) + &"9".repeat(200_000)).contains("`-- here"));
    for end in ["x", "", "\n", "\r\n"] {
        assert!(drawn(" ".repeat(70_000) + end).contains("the line is too long to show"), "{end:?}");
    }
}
