//! Left recursion and memoisation.

use pegsmith::grammar;
use std::cell::Cell;

/// It is not `Clone`.
#[derive(Debug, PartialEq)]
struct Tree(String);

fn node(Tree(left): Tree, sign: &str, Tree(right): Tree) -> Tree {
    Tree(format!("({left}{sign}{right})"))
}

#[test]
fn the_usual_shapes_need_no_clone() {
    grammar! {
        struct G;
        #[left_recursive]
        pub sum: Tree <- (sum { '+' } product) -> node / (sum { '-' } product) -> node / product
        #[left_recursive]
        product: Tree <- ({:a: product :} '*' {:b: postfix :}) -> { node(a, "*", b) } / postfix
        #[left_recursive]
        postfix: Tree <- call / field / atom
        call <- (postfix { '(' } sum ')') -> node
        field: Tree <- (postfix { '.' } atom) -> node
        atom: Tree <- %a -> |name| { Tree(name.into()) } / '(' sum ')'
    }
    assert_eq!(G.sum().parse("a-b*c*d+e").unwrap().0, "((a-((b*c)*d))+e)");
    assert_eq!(G.sum().parse("a.b(c+d).e").unwrap().0, "(((a.b)((c+d)).e)");
    assert_eq!(G.sum().prefix("a+b-").unwrap(), (Tree("(a+b)".into()), 3));
}

#[test]
fn an_accumulator_can_follow_the_recursive_call() {
    grammar! {
        struct G;
        #[left_recursive]
        pub sum: Tree <- sum (({ '+' } atom) >> node / ({ '-' } atom) >> node) ';'? !'!' / atom
        atom: Tree <- %a -> |name| { Tree(name.into()) }
    }
    assert_eq!(G.sum().parse("a+b;-c").unwrap().0, "((a+b)-c)");
    assert_eq!(G.sum().prefix("a+b-c!").unwrap().0.0, "(a+b)");
}

#[test]
fn a_fold_can_begin_with_the_recursive_call() {
    grammar! {
        struct G;
        #[left_recursive]
        pub sum: Tree <- (sum {: { '+' } atom :} !'!') ~> node / atom
        atom: Tree <- %a -> |name| { Tree(name.into()) }
    }
    assert_eq!(G.sum().parse("a+b+c").unwrap().0, "((a+b)+c)");
    assert_eq!(G.sum().prefix("a+b+c!").unwrap().0.0, "(a+b)");
}

#[test]
fn nesting_does_not_multiply_the_work() {
    grammar! {
        struct G { atoms: Cell<u32> }
        #[left_recursive]
        pub sum <- sum '+' product / product
        #[left_recursive]
        product <- product '*' atom / atom
        atom <- ('n' => |_, _| { self.atoms.set(self.atoms.get() + 1); true }) -> 0 / '(' sum ')'
    }
    let g = G { atoms: Cell::new(0) };
    g.sum().parse(&format!("{}n+n*n{}", "(".repeat(20), ")".repeat(20))).unwrap();
    assert_eq!(g.atoms.get(), 3);
}

#[test]
fn other_shapes() {
    grammar! {
        struct G;
        #[left_recursive]
        pub hidden: String <- (' '? hidden '!') -> |inner| { format!("<{inner}>") } / { %a }
        #[left_recursive]
        #[allow(deprecated)]
        pub both_sides: String <- (both_sides '^' both_sides) -> |a, b| { format!("({a}^{b})") } / { %a }
        #[left_recursive]
        pub from_nothing: usize <- (from_nothing 'a') -> |count| { count + 1 } / "" -> { 0 }
        #[left_recursive]
        pub named: String <- ({:inner: named :} '!' / {:leaf: %a -> str::to_uppercase :}) -> { format!("{inner:?}{leaf:?}") }
        #[left_recursive]
        #[allow(unreachable_patterns)]
        pub behind: String <- step / (behind '?') -> |inner| { inner + "?" }
        step: String <- (behind '!') -> |inner| { inner + "!" } / { %a }
        #[left_recursive]
        #[memo]
        pub cached: String <- (cached '!') -> |inner| { inner + "?" } / { %a }
    }
    assert_eq!(G.hidden().parse("a!!").unwrap(), "<<a>>");
    assert_eq!(G.both_sides().parse("a^b^c").unwrap(), "(a^(b^c))");
    assert_eq!(G.from_nothing().parse("aaa").unwrap(), 3);
    assert_eq!(G.named().parse("a!").unwrap(), r#"Some("NoneSome(\"A\")")None"#);
    assert_eq!(G.behind().prefix("a!?").unwrap(), ("a!".into(), 2), "`step` matches first, so `?` is never reached");
    assert_eq!(G.cached().parse("a!!").unwrap(), "a??");
}

#[test]
fn a_memo_runs_once_at_each_place() {
    grammar! {
        struct G { runs: Cell<u32> }
        pub start: u32 <- word '!' / word '?' / word
        #[memo]
        word: u32 <- %a+ -> { self.runs.replace(self.runs.get() + 1) }
    }
    let g = G { runs: Cell::new(0) };
    assert_eq!((g.start().parse("abc").unwrap(), g.runs.get()), (0, 1));
    assert_eq!(g.start().parse("abc").unwrap(), 1, "nothing is kept from one parse to the next");
}

#[test]
fn a_memo_keeps_errors() {
    grammar! {
        struct G;
        pub recovered <- item '!' / item '?'
        pub peeked <- !(word '!') word ';'
        #[memo]
        item <- '(' %d^skip ')'
        skip <- [^')']*
        #[memo]
        word <- 'a' 'b'
    }
    let (value, errors) = G.recovered().parse_recovering("(x)?");
    assert_eq!((value, Vec::from_iter(errors.iter().map(|error| error.offset()))), (Some(()), vec![1]));
    assert!(G.peeked().parse("ax").unwrap_err().expected().eq(["'b'"]));
}

#[test]
fn a_recursive_choice_may_have_something_after_it() {
    #[derive(Debug, PartialEq)]
    struct NotClone(u32);
    grammar! {
        struct G;
        #[left_recursive]
        pub sum: NotClone <- ((sum '+' term) -> |a, b| { NotClone(a.0 + b.0) } / term) ' '*
        term: NotClone <- 'n' -> { NotClone(1) } / '(' sum ')'
    }
    // Matching `term` again for each step would take 2^40 turns here.
    assert_eq!(G.sum().parse(&("(".repeat(40) + "n +n+n " + &")".repeat(40))), Ok(NotClone(3)));
}

#[test]
fn a_longer_match_that_has_backtracked_over_the_one_so_far_does_not_count() {
    grammar! {
        struct G;
        // With the match so far the first turn's first alternative fails, and its second would take all three letters.
        #[left_recursive] pub words <- ((words 'b')? 'a' / "abc")+
    }
    assert_eq!(G.words().prefix("abc").unwrap().1, 1);
    assert_eq!(G.words().prefix("aba").unwrap().1, 3);
}

#[test]
fn a_refusal_in_a_predicate_on_the_match_so_far_is_a_plain_failure() {
    fn refuse(_: &str) -> Result<(), &'static str> {
        Err("no")
    }

    grammar! {
        struct G;
        #[left_recursive] pub e: &'i str <- (!(e ->? refuse => |_, ()| { Some(()) }) .)?
    }
    assert_eq!(G.e().prefix("ab").unwrap(), ("a", 1));
}
