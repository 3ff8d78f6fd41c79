//! The pattern of a `#[recover]` that calls back into the grammar.

use pegsmith::{Error, Parser, Yields, grammar};
use std::cell::Cell;

fn offsets(errors: &[Error]) -> Vec<usize> {
    errors.iter().map(Error::offset).collect()
}

#[test]
fn what_follows_a_left_recursive_call_does_not_follow_a_call_before_it() {
    grammar! {
        struct G;
        #[left_recursive] pub e <- ('@' name)? e ('!' / !.) / 'x'
        #[recover(.)] name <- %a
    }
    let (value, errors) = G.e().parse_recovering("@!x");
    assert_eq!((value, offsets(&errors)), (Some(()), vec![1]));
}

#[test]
fn what_follows_a_left_recursive_call_is_not_tried_in_place_of_an_alternative_before_it() {
    grammar! {
        struct G;
        #[left_recursive] pub e <- (name '=' / e) '!'
        #[recover(.)] name <- %a
    }
    let (value, errors) = G.e().parse_recovering("!=!");
    assert_eq!((value, offsets(&errors)), (Some(()), vec![0]));
}

#[test]
fn what_it_passes_over_does_not_count_as_following_a_call() {
    grammar! {
        struct Blocks;
        pub program <- block
        block <- statement*
        #[recover(('{' block / [^ ';'])* ';')]
        statement <- '{' block '}' / %a+ ';'
    }
    let (value, errors) = Blocks.program().parse_recovering("a;?;{?;b;}?;");
    assert_eq!((value, offsets(&errors)), (Some(()), vec![2, 5, 10]));
}

thread_local!(static STEPS: Cell<usize> = const { Cell::new(0) });

fn is_opening(character: char) -> bool {
    STEPS.set(STEPS.get() + 1);
    assert!(STEPS.get() < 2_000_000, "this takes exponential time");
    character == '{'
}

/// How often recovery looks for an opening brace in so many levels of `open`.
fn steps(parser: Parser<impl for<'i> Yields<'i, Input = str>>, depth: usize, open: &str, close: &str) -> usize {
    STEPS.set(0);
    assert!(!parser.parse_recovering(&(open.repeat(depth) + "x" + &close.repeat(depth))).1.is_empty());
    STEPS.get()
}

#[test]
fn its_alternatives_that_begin_alike_take_no_exponential_time() {
    macro_rules! check {
        ($({ $($pattern:tt)* })*) => {$({
            grammar! {
                struct G;
                pub unit <- statement+
                #[recover($($pattern)*)]
                statement <- 'x' / '!' block '!'
                block <- %is_opening statement* '}'
                _ended <- '?' block ';'
            }
            for (open, close) in [("?{", "}"), ("?{", ""), ("?{!{", "}}"), ("?{!{", "}")] {
                let [short, long] = [20, 40].map(|depth| steps(G.unit(), depth, open, close));
                assert!(long <= 10 * short, "{short}, then {long}: {open}{close} in {}", stringify!($($pattern)*));
            }
        })*};
    }
    check! {
        { '?' block* ';' / '?' block }
        { _ended / [?!] block }
        { ('?' block ';')? [?!] block }
        { !_ended [?!] block }
        { [?!] block ';' / [?!] block ',' / [?!] block? }
        { [?!] block ';' / [?!] block ',' }
    }
}

#[test]
fn an_infix_operator_is_not_tried_in_place_of_an_operand() {
    grammar! {
        struct G;
        pub e <- #[left] e '+' e / name '!'
        #[recover(.)] name <- %a
    }
    let (value, errors) = G.e().parse_recovering("+!");
    assert_eq!((value, offsets(&errors)), (Some(()), vec![0]));
}

#[test]
fn what_follows_a_left_recursion_is_tried_in_place_of_its_next_step() {
    grammar! {
        struct G;
        pub grown <- '{' list '}'
        pub looped <- '{' '.' (item ';')* '}'
        #[left_recursive] list <- list item ';' / '.'
        #[recover(.)] item <- %a
    }
    // To recover at the `}` would take it, and the `;` after it, for one more item.
    let (grown, looped) = (G.grown().parse_recovering("{.?;};}"), G.looped().parse_recovering("{.?;};}"));
    assert_eq!((grown.0, offsets(&grown.1)), (None, vec![2, 5]));
    assert_eq!((looped.0, offsets(&looped.1)), (None, vec![2, 5]));
}

#[test]
fn the_recovery_rule_of_a_label_recovers_as_any_call_there_would() {
    grammar! {
        struct G;
        pub by_label <- labelled
        pub by_call <- called
        #[skip(' ')] labelled <- 'a'^missing 'b'
        #[skip(' ')] called <- missing 'b'
        #[recover(.)] missing <- 'x'
    }
    assert_eq!((G.by_label().parse_recovering(" b").0, G.by_call().parse_recovering(" b").0), (Some(()), Some(())));
}

#[test]
fn a_left_recursion_that_may_start_empty_begins_with_its_step() {
    grammar! {
        struct G;
        pub line <- name dots ';'
        #[recover(.)] name <- %a
        #[left_recursive] dots <- (dots '.')?
    }
    assert_eq!(G.line().parse_recovering("?.;").0, Some(()));
    // The `.` may follow the name, so the name is missing and not misspelt.
    assert_eq!(G.line().parse_recovering("..;").0, None);
}
