//! `#[recover]` where recoveries nest.

use pegsmith::{Cursor, Error, ErrorKind, grammar};
use std::cell::Cell;

fn offsets(errors: &[Error]) -> Vec<usize> {
    errors.iter().map(Error::offset).collect()
}

#[test]
fn a_pattern_that_has_failed_is_not_tried_there_again() {
    grammar! {
        struct G { tries: Cell<usize> }
        #[recover((. => |_: &mut Cursor, _| { self.tries.set(self.tries.get() + 1); true }) block)]
        pub block: () <- '{' block? '}'
    }
    let (grammar, unclosed) = (G { tries: Cell::new(0) }, "{".repeat(16));
    let (value, errors) = grammar.block().parse_recovering(&unclosed);
    assert_eq!((value, offsets(&errors)), (None, vec![16]));
    assert!(grammar.tries.get() <= 3 * unclosed.len(), "it was tried {} times", grammar.tries.get());
}

#[test]
fn a_forgotten_error_is_brought_back_before_one_that_was_not() {
    grammar! {
        struct G;
        pub whole <- pair line
        #[recover([^ ';']* ';')]
        pub mended <- whole ';'
        line <- (pair '!')? . . pair '.'
        #[recover('(' .)]
        pair <- '(' ')'
    }
    let (value, errors) = G.mended().parse_recovering("(x(x(x?;");
    assert_eq!((value, offsets(&errors)), (Some(()), vec![1, 3, 5, 6]));
    let (value, errors) = G.whole().parse_recovering("(x(x(x?");
    assert_eq!((value, offsets(&errors)), (None, vec![1, 3, 5, 6]));
}

#[test]
fn an_error_before_the_last_recorded_is_dropped() {
    grammar! {
        struct G;
        pub program <- statement*
        #[recover([^ ';']* ';')]
        statement <- 'a' ';' / '(' 'a' ';' 'b' ';' 'a' ')' ';'
    }
    // The pattern skips only `(a;`, so `b;` fails next.
    let (value, errors) = G.program().parse_recovering("x;(a;b;x);");
    assert_eq!((value, offsets(&errors)), (Some(()), vec![0, 7]));
}

#[test]
fn a_limit_comes_last_though_it_lies_before_an_earlier_error() {
    grammar! {
        struct Quotes;
        pub items <- item*
        #[recover(.)]
        item <- '"' [^ '"']* '"' / nest
        nest <- '[' nest? ']'
    }
    let (value, errors) = Quotes.items().max_depth(3).parse_recovering("\"[[[[[[[[");
    let places = Vec::from_iter(errors.iter().map(|error| (error.kind(), error.offset())));
    assert_eq!((value, places), (None, vec![(ErrorKind::Mismatch, 9), (ErrorKind::TooDeep, 5)]));
}

#[test]
fn a_pattern_that_fails_leaves_no_trace_whether_it_is_tried_or_passed_over() {
    fn refuse(_: &str) -> Result<(), &'static str> {
        Err("refused")
    }
    macro_rules! define {
        ($(#[$attribute:meta])* $name:ident) => {
            grammar! {
                $(#[$attribute])* struct $name;
                pub items <- item*
                #[recover(.)] item <- '[' item ']' / '[' 'b' ->? refuse -> 0 / 'b' '!' / other ';'
                #[recover('?')] other <- 'o'
            }
        };
    }
    define!(Optimised);
    define!(
        #[__unoptimised]
        Plain
    );
    assert_eq!(offsets(&Optimised.items().parse_recovering("[bzz").1), [1, 3]);
    assert_eq!(offsets(&Plain.items().parse_recovering("[bzz").1), [1, 3]);
}

#[test]
fn the_last_error_lies_after_a_recovery_that_a_predicate_did_not_make() {
    grammar! {
        struct G;
        pub line <- (!(whole '!') whole / whole '-') ';'
        whole: () <- item
        #[recover('?')] item <- '[' line ']' / 'x'
    }
    let messages = Vec::from_iter(G.line().parse_recovering("?.").1.iter().map(Error::to_string));
    assert_eq!(messages, ["1:1: expected '[' or 'x', found '?'", "1:2: expected ';', found '.'"]);
}
