//! Grammars that read the same input again as they are written. Their growth is shown by counting steps.

use pegsmith::{Cursor, ErrorKind, grammar};
use std::cell::Cell;

thread_local!(static STEPS: Cell<usize> = const { Cell::new(0) });

fn step<T>(_: &mut Cursor, _: T) -> bool {
    STEPS.set(STEPS.get() + 1);
    assert!(STEPS.get() < 5_000_000, "this takes far too many steps");
    true
}

fn steps(work: impl FnOnce()) -> usize {
    STEPS.set(0);
    work();
    STEPS.get()
}

fn nest(depth: usize, [open, middle, close]: [&str; 3]) -> String {
    open.repeat(depth) + middle + &close.repeat(depth)
}

/// That twice the depth takes at most a little over so many `times` the steps.
#[track_caller]
fn assert_grows(times: usize, parts: [&str; 3], parse: impl Fn(&str)) {
    let [shallow, deep] = [40, 80].map(|depth| steps(|| parse(&nest(depth, parts))));
    assert!(shallow > 0 && 10 * deep <= 13 * times * shallow, "{shallow} steps grow to {deep} on {parts:?}");
}

/// It is not `Clone`.
#[derive(Debug, PartialEq)]
struct Leaves(usize);

fn both(a: Leaves, b: Leaves) -> Leaves {
    Leaves(a.0 + b.0)
}

fn same(leaves: Leaves) -> Leaves {
    leaves
}

grammar! {
    struct Textbook;
    pub sum: Leaves <- (term '+' sum) -> both / difference / term
    difference: Leaves <- (term -> same '-' sum) -> both
    term: Leaves <- '(' sum ')' / "if" (sum '?' term ':' term) -> |a, b, c| { both(a, both(b, c)) }
        / "if" (sum '?' term) -> both / '[' {| (sum ',')* sum |} ->> |all| { all.fold(Leaves(0), both) } ']'
        / 'x' => step -> { Leaves(1) }
}

#[test]
fn alternatives_that_begin_alike_do_that_work_once() {
    for (parts, leaves) in
        [(["[", "x+x", "]-x"], 52), (["if", "x", "?x"], 51), (["ifx?", "x", ""], 51), (["[x,", "x", "]"], 51)]
    {
        let input = nest(50, parts);
        assert_eq!(steps(|| assert_eq!(Textbook.sum().parse(&input), Ok(Leaves(leaves)))), leaves, "on {parts:?}");
        assert_eq!(steps(|| Textbook.sum().validate(&input).unwrap()), leaves, "on {parts:?}");
    }
}

#[test]
fn a_value_is_shared_through_a_choice_and_an_option() {
    grammar! {
        struct G;
        pub e: Leaves <- (('(' e ')' / leaf) '+' e) -> both / ('<' e? ':') -> |_| { Leaves(0) } / '<' e '>' / '(' e ')' / leaf
        leaf: Leaves <- 'x' -> { STEPS.set(STEPS.get() + 1); Leaves(1) }
    }
    for parts in [["(", "x", ")"], ["<", "x", ">"]] {
        assert_eq!(steps(|| assert_eq!(G.e().parse(&nest(50, parts)), Ok(Leaves(1)))), 1, "on {parts:?}");
    }
}

#[test]
fn wording_an_error_is_bounded_too() {
    for parts in [["[", "x", ""], ["[x,", "x!", "]"], ["ifx?[", "x+", "]"]] {
        assert_grows(2, parts, |input| {
            assert_eq!(Textbook.sum().parse(input).unwrap_err().kind(), ErrorKind::Mismatch)
        });
    }
    let error = Textbook.sum().parse(&nest(50, ["[", "x", ""])).unwrap_err();
    assert!(error.offset() == 51 && error.expected().eq(["'+'", "'-'", "','", "']'"]), "{error}");
}

#[test]
fn what_cannot_be_shared_is_at_worst_quadratic() {
    grammar! {
        struct G;
        pub e: Leaves <- (pattern '=' e) -> both / &(list '!') list '!' / list / 'x' => step -> { Leaves(1) }
        pattern: Leaves <- '[' e -> same ']'
        list: Leaves <- ' '? '[' e (',' e >> both)* ']'
        pub table
            <- #[right] table '?' table ':' table / #[prefix] '!' table / #[left] table '+' table
             / #[left] table '*' table / #[postfix] table '?' / table '(' table ')' / 'x' => step -> 0 / '(' table ')'
        #[left_recursive]
        pub grown <- grown '+' item ';' / grown '+' item / item
        item <- '(' grown ')' '!' / '(' grown ')' / 'x' => step -> 0
        pub indented <- {:indent: ' '* :} block
        block <- =indent ('{' indented '}' ';' / '{' indented '}' / 'x' => step -> 0)
        pub tail <- '(' tail ')' ',' tail / '(' tail ')' / ('x' => step -> 0)?
    }
    assert_grows(4, ["[", "x", ",x]"], |input| assert!(G.e().parse(input).is_ok()));
    assert_grows(4, ["[", "x?", "]"], |input| assert!(G.e().parse(input).is_err()));
    assert_grows(4, ["x?(", "x", ")"], |input| G.table().validate(input).unwrap());
    assert_grows(4, ["x*!x+(", "", ""], |input| assert!(G.table().validate(input).is_err()));
    for close in [")", ""] {
        assert_grows(4, ["x+(", "x", close], |input| assert_eq!(G.grown().validate(input).is_ok(), close == ")"));
        assert_grows(4, ["(x),(", "x", close], |input| _ = G.tail().validate(input));
    }
    assert_grows(4, ["{", "x", "}"], |input| G.indented().validate(input).unwrap());
}

#[test]
fn a_ladder_without_recursion_is_bounded() {
    grammar! {
        struct G;
        pub a <- rung<rung<rung<rung<rung<rung<rung<rung<rung<rung<rung<rung<rung<rung<rung<rung<leaf>>>>>>>>>>>>>>>>
        rung<p>: () <- p '+' / '-'? p '*' / p
        leaf: () <- 'x' => step
    }
    assert!(steps(|| G.a().validate("x").unwrap()) < 1000);
    assert!(steps(|| assert!(G.a().validate("x?").is_err())) < 100_000);
}

#[test]
fn a_function_with_state_runs_as_written() {
    grammar! {
        struct Counting { count: Cell<usize> }
        pub twice: () <- counted '+' / counted
        pub once: () <- inner
        inner: () <- %a => |_, _| { self.count.set(self.count.get() + 1); true }
        counted: () <- inner
    }
    grammar! {
        struct Outer { inner: Counting }
        pub twice: () <- borrowed '+' / borrowed
        borrowed: () = self.inner.once();
    }
    let outer = Outer { inner: Counting { count: Cell::new(0) } };
    assert!(outer.inner.twice().is_match("a") && outer.inner.count.take() == 2);
    assert!(outer.twice().is_match("a") && outer.inner.count.take() == 2);
}

#[test]
fn a_cycle_that_is_entered_beside_its_head_copies_nothing() {
    #[derive(Debug, PartialEq)]
    struct Chain(usize);
    impl Clone for Chain {
        fn clone(&self) -> Chain {
            STEPS.set(STEPS.get() + 1);
            Chain(self.0)
        }
    }
    fn longer(chain: Chain) -> Chain {
        Chain(chain.0 + 1)
    }
    grammar! {
        struct G;
        #[left_recursive]
        value: Chain <- index / call / member / %a -> { Chain(0) }
        index: Chain <- (value '[' %d^"no index" ']') -> longer
        pub call: Chain <- (value "()") -> longer
        member: Chain <- (value '.' %a) -> longer
    }
    let input = "f.g".to_owned() + &"[1]()()".repeat(100);
    assert!(steps(|| assert_eq!(G.call().prefix(&(input.clone() + "[2]")), Ok((Chain(301), input.len())))) <= 4);
    assert_eq!(G.call().parse(&(input + "[x]")).unwrap_err().kind(), ErrorKind::Labelled);
}

#[test]
fn a_loop_is_accepted_if_a_predicate_rules_out_its_empty_match() {
    grammar! {
        struct G;
        pub lines: Vec<&'i str> <- {| (!end { [^ '\n']* } ('\n' / end))* |}
        pub fields: Vec<&'i str> <- {| (&. { [^ ',']* } ','?)* |}
        pub parts: Vec<&'i str> <- {| (!"--" &. { (!"--" .)* } "--"?)* |}
        end <- !.
    }
    assert_eq!(G.lines().parse("a\n\nb").unwrap(), ["a", "", "b"]);
    assert_eq!(G.fields().parse("a,,b,").unwrap(), ["a", "", "b"]);
    assert_eq!(G.parts().parse("a-b--c").unwrap(), ["a-b", "c"]);
}

grammar! {
    struct Units;
    pub all: Vec<&'i str> <- {| ({ unit } ' ')* |}
    unit <- "mol" / "m" / "n" '2' / "kg" / "km" / "k" / "second"i / "sec" / "s" / "ampere" / "amp" / "b" / "cd" / "Hz" / "hz"
        / "N" / "Pa" / "Jo" / "Wb" / "W" / "Sv" / "Gy" / "Bq" / "lm" / "lx" / "°C" / "°F" / "a very long name of a unit"i
    pub value: u8
        <- "a0" -> { 0 } / "a1" '!' -> { 1 } / "a1" -> { 2 } / "b" %d -> { 3 } / %u -> { 4 } / "c0" -> { 5 } / "c1" -> { 6 }
         / "c2" -> { 7 } / "c3" -> { 8 } / "c4" -> { 9 } / "c5" -> { 10 } / "c6" -> { 11 } / "c7" -> { 12 } / "c8" -> { 13 }
         / "c9" -> { 14 } / "d0" -> { 15 } / "d1" -> { 16 } / "d2" -> { 17 } / "d3" -> { 18 } / "d4" -> { 19 } / "d5" -> { 20 }
         / "d6" -> { 21 } / "d7" -> { 22 } / "d8" -> { 23 } / "d9" -> { 24 } / "e" -> { 25 } / "0123456789abcdefgh"i -> { 26 }
}

#[test]
fn a_long_choice_of_literals_keeps_its_order() {
    assert_eq!(
        Units.all().parse("mol m SECOND sec s hz Hz °F ").unwrap(),
        ["mol", "m", "SECOND", "sec", "s", "hz", "Hz", "°F"]
    );
    let error = Units.all().parse(&("kg ".repeat(30) + "HZ ")).unwrap_err();
    assert_eq!((error.offset(), error.expected().count()), (90, 29));
    assert!(Units.all().parse(&("kg ".repeat(30) + "P")).unwrap_err().is_incomplete());
    let inputs = ["a1!", "a1", "b7", "b", "Z", "d9", "0123456789ABCDEFGH", "0123456789abcdefgx", ""];
    assert_eq!(
        inputs.map(|input| Units.value().parse_opt(input)),
        [Some(1), Some(2), Some(3), None, Some(4), Some(24), Some(26), None, None]
    );
}

#[test]
fn an_alternative_that_is_never_reached_may_use_up_a_shared_value() {
    fn append(text: String, more: &str) -> String {
        text + more
    }

    grammar! {
        #[allow(deprecated)]
        struct G;
        pub e: String <- #[left] (e '?' e ':' e) -> |test, _, _| { test } / (name / name 'x' >> append 'z') ';'
        name: String <- '-' name / { %a }
    }
    assert_eq!(G.e().parse("-a;?b;:c;").unwrap(), "a");
}
