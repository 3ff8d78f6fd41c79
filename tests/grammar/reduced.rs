//! Corners of the manual that random grammars have run into, each reduced to a few rules.

use pegsmith::{Error, ErrorKind, grammar};
use std::borrow::Cow;

fn offsets(errors: &[Error]) -> Vec<usize> {
    errors.iter().map(Error::offset).collect()
}

#[test]
fn an_alternative_that_ignores_the_match_so_far_does_not_lengthen_it() {
    grammar! {
        #[allow(deprecated)]
        struct G;
        // Tried again, the second alternative would see its own group and take two letters.
        #[left_recursive] pub letters <- letters '+' / (=first)? {:first: %a :}
    }
    assert_eq!(G.letters().prefix("aab").unwrap().1, 1);
}

#[test]
fn the_alternative_that_gave_the_first_match_hides_those_after_it() {
    grammar! {
        struct G;
        #[left_recursive] pub e <- e '+' / 'a' / e '-' / 'b'
    }
    assert_eq!(["a+-", "b+-"].map(|input| G.e().prefix(input).unwrap().1), [2, 3]);
}

#[test]
fn a_class_of_every_byte_is_not_hidden_by_a_longer_operator() {
    grammar! {
        #[input([u8])]
        struct G;
        pub e <- #[left] e "+<" e / #[postfix] e [b'\x00'-b'\xff'] '<' '!' / 'a'
    }
    assert!(G.e().is_match(b"a+<!"));
}

#[test]
fn an_operator_that_is_not_there_fails_like_any_alternative() {
    grammar! {
        struct G;
        pub line <- 'a' guess 'b'
        #[token] guess <- ('=' e)?
        e <- #[prefix] '-' e / plus e / 'x'
        #[skip(' ')] plus <- '+' '+'
    }
    // At the `-`, `plus` is tried too. Its failures outlast the token, as those of a `#[skip]` rule.
    let error = G.line().parse("a=-?").unwrap_err();
    assert_eq!((error.offset(), error.expected().collect()), (3, vec!["'+'"]));
}

#[test]
fn an_empty_capture_goes_past_blanks_that_a_later_capture_keeps() {
    grammar! {
        struct G;
        pub kept: Cow<'i, str> <- {~ marked { . } ~}
        pub replaced: Cow<'i, str> <- {~ marked . -> "_" ~}
        #[skip(' ')] marked <- 'a' {}
    }
    assert_eq!((G.kept().parse("a ").unwrap(), G.replaced().parse("a ").unwrap()), ("a 2".into(), "a2_".into()));
}

#[test]
fn the_blanks_before_a_predicate_are_no_part_of_it() {
    grammar! {
        #[skip(' ' / '(' [^ ')']* ')'^"never closed")]
        #[allow(deprecated)]
        struct G;
        pub last <- 'a' !%p
    }
    let (value, errors) = G.last().parse_recovering("a (+");
    assert_eq!((value, offsets(&errors)), (Some(()), vec![4]));
}

#[test]
fn only_the_call_that_enters_a_left_recursive_cycle_recovers() {
    grammar! {
        struct G;
        pub by_value <- value ';'
        pub by_call <- call ';'
        #[left_recursive] value <- call / %a
        #[recover([^ ';']+)] call <- value '(' ')'
    }
    assert_eq!(G.by_call().parse_recovering("f(?;").0, Some(()));
    assert_eq!(G.by_value().parse_recovering("f(?;").0, None);
}

#[test]
fn the_last_call_of_a_left_recursive_rule_is_no_tail_call() {
    grammar! {
        struct G;
        #[left_recursive] pub e <- e '+' / '-' e / 'a'
    }
    assert!(G.e().max_depth(2).is_match("--a++++"));
    assert_eq!(G.e().max_depth(1).validate("--a").unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn a_skip_template_has_literals_however_deep_in_a_token() {
    grammar! {
        #[tree]
        struct G;
        #[token] pub outer <- inner
        inner <- 'a' spaced<'b'>
        #[skip(' ')] spaced<p> <- p
    }
    assert_eq!(G.outer().tree("ab").root().elements().count(), 2);
}

#[test]
fn a_label_expects_what_follows_an_empty_match_so_far() {
    grammar! {
        struct G;
        pub line <- (stars '.')^"no end"
        #[left_recursive] stars <- stars '*' / ""
    }
    assert!(G.line().validate("?").unwrap_err().expected().eq(["'*'", "'.'"]));
}

#[test]
fn a_base_case_does_not_follow_a_left_recursion() {
    grammar! {
        struct G;
        #[left_recursive] pub list <- inner
        inner <- 'a' item / list '+'
        #[recover(%l)] item <- %d
    }
    assert!(G.list().parse_recovering("aa").0.is_some());
}

#[test]
fn what_a_token_looks_ahead_for_is_suggested() {
    grammar! {
        #[tree]
        struct G;
        pub call <- function "()"
        #[token] function <- %a+ &'('
    }
    assert!(G.call().complete("f").iter().any(|suggestion| suggestion.literal() == Some("()")));
}

#[test]
fn a_left_recursion_without_a_first_match_fails_where_it_is_called() {
    grammar! {
        #[allow(deprecated)]
        struct G;
        pub line <- "let" endless
        #[left_recursive] #[label("a sum")] endless <- endless '+'
    }
    assert_eq!(G.line().validate("let+").unwrap_err().to_string(), "1:4: expected a sum, found '+'");
}

#[test]
fn a_base_case_hides_later_alternatives_also_from_inside_a_rule() {
    grammar! {
        #[allow(deprecated)]
        struct G;
        #[left_recursive] pub e <- inner '!' / e '+' / inner
        inner <- e '?' / 'a'
    }
    assert_eq!(["a!+", "a+"].map(|input| G.e().prefix(input).unwrap().1), [2, 2]);
}

#[test]
fn a_literal_that_has_the_text_before_it_read_in_another_way_is_suggested() {
    grammar! {
        #[tree]
        struct G;
        pub line <- item "+-"
        item <- . item '+' / .
    }
    assert!(G.line().is_match("abc+++-"));
    assert!(G.line().complete("abc++").iter().any(|each| (each.start(), each.literal()) == (5, Some("+-"))));
}

#[test]
fn a_literal_that_a_predicate_waits_for_is_suggested_on_no_text() {
    grammar! {
        #[tree]
        struct G;
        pub line <- start '!' / start
        #[token] start <- 'a' / &.
    }
    assert!(G.line().complete("").iter().any(|each| each.literal() == Some("!")));
}

#[test]
fn a_base_case_that_cannot_match_is_expected_as_in_any_rule() {
    grammar! {
        #[allow(deprecated)]
        #[word(%a)]
        struct G;
        pub plain <- %keyword / '1'
        #[left_recursive] pub growing <- %keyword / '1' / growing '2'
    }
    assert_eq!(G.growing().validate("").unwrap_err().message(), G.plain().validate("").unwrap_err().message());
}

#[test]
fn what_a_recovery_pattern_goes_on_to_does_not_follow_a_left_recursion() {
    grammar! {
        #[allow(deprecated)]
        struct G;
        pub outer: () <- inner?
        #[left_recursive] inner: () <- outer^missing
        #[recover(inner .)] missing <- 'b'
    }
    assert_eq!(G.outer().parse_recovering("a").0, Some(()));
}

#[test]
fn a_recovery_gives_a_left_recursion_no_first_match() {
    grammar! {
        #[allow(deprecated)]
        struct G;
        pub line <- "let" endless
        #[recover(.)] #[left_recursive] endless <- endless* endless
    }
    assert_eq!(G.line().validate("let").unwrap_err().offset(), 3);
}

#[test]
fn an_empty_back_reference_hides_no_other_follower() {
    grammar! {
        #[allow(deprecated)]
        struct G;
        #[skip('#')] pub line: () <- word
        #[recover(.)] word <- [a-z] . rest
        #[skip("")] rest: () <- {:none: "" :} . word / . word =none
    }
    assert_eq!(G.line().parse_recovering("b)c#").0, None);
    assert_eq!(G.line().parse_recovering("b)c?").0, Some(()));
}
