//! Rules with arguments.

use super::{accepted, checked_tree};
use pegsmith::{ErrorKind, grammar};
use std::cell::Cell;

#[test]
fn all_the_rust_of_a_rule_sees_its_arguments() {
    const NAMES: [&[(&str, u8)]; 2] = [&[("a", 1)], &[("a", 2)]];
    grammar! {
        struct Dates;
        pub digits(n: usize): &'i str <- %d^(n)
    }
    grammar! {
        struct G;
        pub block(n: u8): u8 <- "" -> { n }
        pub closure(n: usize): usize <- %a+ -> |text| { text.len() * n }
        pub decided(n: usize): () <- %a+ => |_, text| { text.len() == n }
        pub tried(radix: u32): u8 <- %x+ ->? |digits| { u8::from_str_radix(digits, radix) }
        pub query(index: usize): Option<u8> <- %a -> [NAMES[index]]
        pub quoted(quote: char, end: &str) <- %(|each| each == quote) (!%end .)* %end
        pub borrowed(n: usize): &'i str = Dates.digits(n);
        pub weighted(n: u32): u32 <- digit (',' weigh(n + 1) ';' / ',' digit -> 0)*
        weigh(by: u32) <- digit >> |sum: u32, digit: u32| { sum + by * digit }
        pub hidden(n: u32): u32 <- ({:n: digit :} 'x'^(n)) -> { n }
        digit: u32 <- %d ->? str::parse
    }
    assert_eq!((G.block(7).parse(""), G.closure(3).parse("ab"), G.tried(16).parse("ff")), (Ok(7), Ok(6), Ok(255)));
    assert_eq!(accepted(G.decided(2), &["a", "ab"]), ["ab"]);
    assert_eq!((G.query(1).parse("a"), G.borrowed(2).prefix("123")), (Ok(Some(2)), Ok(("12", 2))));
    assert_eq!(accepted(G.quoted('<', "->"), &["<a-b->", "'a->"]), ["<a-b->"]);
    assert_eq!((G.weighted(1).parse("1,2;,9,3;"), G.hidden(9).parse("2xx")), (Ok(11), Ok(2)));
    assert_eq!(G.quoted('<', ">").find("a <b> c"), Ok(((), 2..5)));
}

#[test]
fn parentheses_after_other_names_are_patterns() {
    grammar! {
        struct G;
        pub both <- plain ('a') counted (2) pair<('a' counted(1))> pair<plain>('z')
        plain <- 'p'
        counted(n: usize) <- 'c'^(n)
        pair<counted> <- counted ('-') counted
    }
    assert!(G.both().is_match("paccac-acp-pz"));
}

#[test]
fn templates_take_arguments_and_patterns_that_use_them() {
    grammar! {
        struct G;
        pub rows(width: usize): Vec<Vec<&'i str>> <- list<list<{ %d^(width) }, ','>(2), ';'>(width)
        list<item, separator>(count: usize) <- {| item (separator item)^(count - 1) |}
    }
    assert_eq!(G.rows(2).parse("11,22;33,44"), Ok(vec![vec!["11", "22"], vec!["33", "44"]]));
    assert_eq!(accepted(G.rows(1), &["1,2", "1,2;3,4", "11,22"]), ["1,2"]);
}

#[test]
fn recursion_passes_arguments_on() {
    grammar! {
        struct G;
        pub e(has_in: bool): i32
            <- #[left] (e(has_in) %if(has_in) "in" e(has_in)) -> i32::max
             / #[left(sum)] (e(has_in) '+' e(has_in)) -> i32::wrapping_add
             / '(' e(true) ')' / '[' sum(false) ']' / %d ->? str::parse
        #[left_recursive]
        pub scaled(by: i32): i32 <- (scaled(by) '*') -> |so_far| { so_far * by } / '1' -> { 1 }
        pub dashes(n: usize) <- '-'^(n) ('.' / ',' dashes(n))
        pub climb(level: u8) <- %if(level < 2) climb(level + 1) (%if(level == 0) '+' climb(1) / %if(level == 1) '*' climb(2))* / %d
        pub endless(n: u8) <- %if(n > 0) endless(n)
    }
    assert_eq!(accepted(G.e(false), &["1+2", "1in2", "(1in2)", "([1in2])"]), ["1+2", "(1in2)"]);
    assert_eq!((G.e(true).parse("1+2in4"), G.scaled(3).parse("1**")), (Ok(4), Ok(9)));
    assert!(G.dashes(2).is_match(&("--,".repeat(10_000) + "--.")));
    assert_eq!(accepted(G.climb(0), &["1+2*3", "1+"]), ["1+2*3"]);
    assert_eq!(G.endless(1).validate("").unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn caches_tell_arguments_apart() {
    grammar! {
        struct G { calls: Cell<usize> }
        pub nest <- level(0) '!' / level(1) '?'
        level(n: u8) <- '(' level(n + 1) ")!" / '(' level(n + 1) ')' / %if(self.count() && n & 1 == 0) 'e'
        pub runs: usize <- run(1) '!' / run(2) '!' / run(2) '?'
        #[memo] run(n: usize): usize <- %if(self.count()) 'a'^(n) -> { n }
    }
    impl G {
        fn count(&self) -> bool {
            self.calls.set(self.calls.get() + 1);
            true
        }
    }
    let g = G { calls: Cell::new(0) };
    assert_eq!((g.runs().parse("aa?"), g.calls.take()), (Ok(2), 2));
    let nested = |end| format!("{}e{}{end}", "(".repeat(41), ")".repeat(41));
    assert!(g.nest().is_match(&nested('?')) && g.nest().validate(&nested('!')).is_err());
    assert!(g.calls.get() < 100_000, "{} calls", g.calls.get());
}

#[test]
fn recovery_tells_arguments_apart() {
    grammar! {
        struct G;
        pub outline: Vec<&'i str> <- {| block(0, "") |}
        block(indent: usize, _parent: &str) <- line(indent, _parent)+
        #[recover(' '^(indent) !' ' { "" } [^ '\n']+ '\n')]
        line(indent: usize, parent: &str) <- ' '^(indent) { %a+ } '\n' %if(parent.is_empty() || indent > 0) below(indent + 1)?
        below(indent: usize): () <- &' ' block(indent, "x")
    }
    let (names, errors) = G.outline().parse_recovering("a\n b\n  c\n1\nd\n e\n2\nf\n");
    assert_eq!(names, Some(vec!["a", "", "d", "", "f"]));
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.line())), [4, 7]);
}

#[test]
fn trees_have_the_arguments_of_their_entry() {
    grammar! {
        #[tree]
        struct G;
        pub row(width: usize) <- cell(width) (',' cell(width))*
        pub pairs <- (cell(2) ';')*
        cell(width: usize) <- %d^(width)
    }
    assert_eq!(checked_tree(G.row(2), "12,34").to_string(), r#"(row (cell "12") "," (cell "34"))"#);
    assert_eq!(checked_tree(G.row(1), "12,34").errors()[0].offset(), 1);
    assert_eq!(
        checked_tree(G.pairs(), "12;3456;").to_string(),
        r#"(pairs (cell "12") ";" (cell "34") (ERROR) (cell "56") ";")"#
    );
}

#[cfg(feature = "std")]
#[test]
fn a_stream_keeps_the_arguments() {
    grammar! {
        struct G<T: Copy + PartialEq + Into<usize>> { marker: std::marker::PhantomData<T> }
        pub record(width: T): &'i str <- .^(width.into())
    }
    let g = G { marker: std::marker::PhantomData };
    let mut records = g.record(2_u8).stream(&b"abcd"[..]);
    assert_eq!(records.read().unwrap(), Some("ab"));
    assert_eq!(records.read().unwrap(), Some("cd"));
}
