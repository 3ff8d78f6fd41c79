//! `p |> q`.

use super::{accepted, checked_tree};
use pegsmith::{ErrorKind, grammar};

#[test]
fn the_second_pattern_sees_just_the_text_of_the_first() {
    grammar! {
        struct G;
        pub inner: (usize, &'i str, &'i str) <- . ({ . } . .) |> (!< . {} { .* } !.) { .* }
        pub cut <- .^2 |> ("abc" / "ab") .*
        pub chained: &'i str <- .^4 |> (.^2 |> { %a+ } %d*) -> 1 |> { .* }
        pub groups <- ({:a: . :} . .) |> (. =a {:b: . :}) =b
        pub swapped: String <- {~ ([^ ',']* |> (('a' -> "b" / .)*) ',')* ~}
    }
    assert_eq!(G.inner().parse("xabcd"), Ok((1, "abc", "d")));
    assert!(G.cut().is_match("abc"));
    assert_eq!((G.chained().parse("ab12"), G.chained().is_match("abc1")), (Ok("ab12"), false));
    assert_eq!(accepted(G.groups(), &["aabb", "abbb", "aabc"]), ["aabb"]);
    assert_eq!(G.swapped().parse("a,c,").as_deref(), Ok("b,c,"));
}

#[test]
fn a_group_that_ends_past_the_text_is_out_of_sight() {
    grammar! {
        #[tree]
        struct G;
        pub twice <- {:g: . . :} |> (. |> (=g / 'a') .)
    }
    assert!(G.twice().is_match("ab"));
    let error = G.twice().validate("bb").unwrap_err();
    assert!(error.expected().eq(["the text of a group `g` (none is in sight)", "'a'"]));
    assert_eq!(checked_tree(G.twice(), "bb").errors()[0], error);
}

#[test]
fn blanks_may_end_the_text() {
    grammar! {
        struct G;
        pub cell <- '|' [^ '|']* |> sum '|'
        #[skip(' ' / "/*" (!"*/" .)* "*/")] sum <- digit ('+' digit)*
        #[token] digit <- %d
    }
    assert_eq!(accepted(G.cell(), &["|1 + 2 /**/ |", "| 1|", "|1 /*|*/|"]), ["|1 + 2 /**/ |"]);
}

#[test]
fn an_error_lies_inside_and_is_final() {
    grammar! {
        struct G;
        pub field <- [^ ',']* |> (%d+ "px") ';'?
        pub fixed <- .^3 |> ("abcd" / %d+) ';'
    }
    let error =
        |outcome: Result<(), pegsmith::Error>| outcome.map_err(|error| (error.to_string(), error.is_incomplete()));
    let is = |message: &str, is_incomplete| Err((message.into(), is_incomplete));
    assert_eq!(error(G.field().validate("1x2,")), is(r#"1:2: expected a digit or "px", found 'x'"#, false));
    assert_eq!(error(G.field().validate("1pxx,")), is("1:4: expected the end of the enclosed part, found 'x'", false));
    assert_eq!(
        error(G.field().validate("12,")),
        is(r#"1:3: expected a digit or "px", found the end of the enclosed part"#, false)
    );
    assert!(G.field().validate("12").unwrap_err().is_incomplete());
    assert_eq!(error(G.fixed().validate("1234")), is("1:4: expected ';', found '4'", false));
    assert_eq!(error(G.fixed().validate("abcd")), is(r#"1:1: expected "abcd" or a digit, found "abc""#, false));
    assert!(G.fixed().partial("abc").is_err() && G.fixed().partial("12") == Ok(None));
}

#[test]
fn labels_and_refusals_end_with_the_text_too() {
    grammar! {
        struct G;
        pub labelled <- . |> ('a' 'b'^missing) .*
        missing <- ""
        pub checks <- checked*
        #[recover(.)] checked: () <- . |> ('a' "" ->? |_| { Err::<(), _>("no") })
        pub rows <- row*
        #[recover(.)] row: () <- . |> ('a' "" => |_, _| { false })
    }
    assert_eq!(G.labelled().validate("ac").unwrap_err().span(), 1..1);
    let errors = |(_, errors): (_, Vec<pegsmith::Error>)| {
        Vec::from_iter(errors.iter().map(|error| (error.offset(), error.is_incomplete())))
    };
    assert_eq!(errors(G.labelled().parse_recovering("a")), [(1, false)]);
    assert_eq!(errors(G.rows().parse_recovering("xa")), [(0, false), (2, false)]);
    assert_eq!(errors(G.checks().parse_recovering("xa")), [(0, false), (2, false)]);
}

#[test]
fn caches_tell_texts_apart() {
    grammar! {
        struct G;
        pub memoised: usize <- .^1 |> run '!' / .^2 |> run '?' / run '.'
        #[memo] run: usize <- 'a'+ -> str::len
        pub shared <- (.^3 |> nest) '!' / nest '?'
        nest <- '(' nest ')' / '(' nest ']' / 'a'+
    }
    assert_eq!(["a!", "aa?", "aaa."].map(|text| G.memoised().parse(text)), [Ok(1), Ok(2), Ok(3)]);
    assert_eq!(accepted(G.shared(), &["(a)!", "(aa)?", "aaaa?", "(aa)!"]), ["(a)!", "(aa)?", "aaaa?"]);
}

#[test]
fn limits_and_recovery_are_shared() {
    grammar! {
        struct G;
        pub nest <- '(' .* |> nest / '.'
        pub rows: Vec<Vec<u8>> <- {| row* |}
        #[recover(([^ ';']* ';') -> { Vec::new() })]
        row: Vec<u8> <- [^ ';']* |> {| cell* ('!' 'x'^"no x")? |} !< ' ' ';'
        #[recover((%a ','?) -> { 0 })]
        cell: u8 <- %d+ ->? str::parse ','?
    }
    assert_eq!(G.nest().validate(&"(".repeat(5000)).unwrap_err().kind(), ErrorKind::TooDeep);
    let (rows, errors) = G.rows().parse_recovering("1,a,2;3!;999;4;");
    assert_eq!(rows, Some(vec![vec![1, 0, 2], vec![], vec![], vec![4]]));
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.offset())), [2, 8, 9]);
}

#[test]
fn only_the_second_pattern_is_in_the_tree() {
    grammar! {
        #[tree]
        struct G;
        pub row <- cell (',' cell)*
        cell <- raw |> sum
        raw <- [^ ',']+
        #[skip(' ')] sum <- digit ('+' digit)*
        #[token] digit <- %d
    }
    assert_eq!(
        checked_tree(G.row(), "1 + 2 ,3").to_string(),
        r#"(row (cell (sum (digit "1") "+" (digit "2"))) "," (cell (sum (digit "3"))))"#
    );
}

#[test]
fn repairs_stay_in_the_text() {
    grammar! {
        #[tree]
        struct G;
        pub row <- cell (',' cell)*
        cell <- [^ ',']+ |> sum
        #[skip(' ')] sum <- (digit / list) ('+' digit)*
        #[skip(' ')] list <- '[' item* ']'
        #[recover([^ ']' %d]+)] item <- digit
        #[token] digit <- %d
    }
    let cells = |text| Vec::from_iter(checked_tree(G.row(), text).root().children().map(|cell| cell.to_string()));
    assert_eq!(cells("2x,3")[0], r#"(cell (sum (digit "2")) (ERROR "x"))"#);
    assert_eq!(cells("4+,5")[0], r#"(cell (sum (digit "4") "+" (ERROR)))"#);
    assert_eq!(cells("[1 ab,2]")[0], r#"(cell (sum (list "[" (item (digit "1")) (ERROR "ab") (ERROR))))"#);
    let tree = checked_tree(G.row(), "1,2x,3,4+,5");
    assert_eq!(
        Vec::from_iter(tree.errors().iter().map(ToString::to_string)),
        [
            "1:4: expected '+' or the end of the enclosed part, found 'x'",
            "1:10: expected digit, found the end of the enclosed part"
        ]
    );
    assert!(G.row().complete("1x,2 ").iter().map(|each| each.literal()).eq([Some("+"), Some(",")]));
}

#[test]
fn recovery_goes_on_outside_the_text_of_a_borrowed_rule() {
    grammar! {
        struct Cells;
        pub cell: () <- [^ ';']* |> ('a' 'b'^"no b")
    }
    grammar! {
        struct G;
        pub rows <- row* 'x'^"no x"
        #[recover([^ ';']* ';')]
        row <- cell ';'
        cell: () = Cells.cell();
    }
    let errors = G.rows().parse_recovering("ac;ab;").1;
    let seen = Vec::from_iter(errors.iter().map(|error| (error.offset(), error.is_incomplete())));
    assert_eq!(seen, [(1, false), (6, true)]);
}
