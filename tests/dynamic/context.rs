//! `|>` and `!<`, and the notation for context that needs Rust.

use super::{load, outcome};
use pegsmith::Grammar;

#[test]
fn a_text_is_matched_again() {
    let grammar = load("pub row <- {| ({ . } [^ ',']*) |> (!< . { %a+ } {}) (',' .^2 |> { %d* })* |}");
    assert_eq!(outcome(&grammar, "ab,12,34"), r#"["ab",2,"12","34"]"#);
    let error = grammar.parser().parse("ab,1x").unwrap_err();
    assert_eq!((error.offset(), error.is_incomplete()), (4, false));

    let pins = Grammar::from_re("!< %d { %d^4 } |> (!'0' .*) !%d").unwrap();
    assert_eq!(pins.parser().find("123456 0000 7890").unwrap().1, 12..16);
}

#[test]
fn a_group_that_ends_past_the_text_is_out_of_sight() {
    let grammar = load("pub twice <- {:g: . . :} |> (. |> (=g / 'a') .)");
    assert!(grammar.parser().is_match("ab") && grammar.parser().validate("bb").is_err());
}

#[test]
fn recovery_leaves_the_text_that_an_error_lies_in() {
    let grammar = load(
        r#"pub rows <- {| row* |}
        #[recover(([^ ';']* ';') -> null)]
        row <- [^ ';']+ |> { %d+^"no digits" } ';'"#,
    );
    let (rows, errors) = grammar.parser().parse_recovering("1;x;23;");
    assert_eq!((rows.unwrap().to_string(), errors.len()), (r#"["1",null,"23"]"#.into(), 1));
}

#[test]
fn conditions_and_arguments_are_refused_once_at_their_places() {
    let error = Grammar::new("pub a <- %if(true) b(1) b(2)\nb(n: usize) <- 'x'").unwrap_err();
    assert_eq!(Vec::from_iter(error.mistakes().iter().map(|each| (each.line(), each.column()))), [(1, 11), (2, 1)]);
}
