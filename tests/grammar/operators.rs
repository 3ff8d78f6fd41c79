//! Operator tables.

use pegsmith::{ErrorKind, grammar};
use std::ops::Range;

/// It is not `Clone`.
#[derive(Debug)]
struct Tree(String);

fn leaf(text: &str) -> Tree {
    Tree(text.into())
}

fn infix(Tree(left): Tree, sign: &str, Tree(right): Tree) -> Tree {
    Tree(format!("({left}{sign}{right})"))
}

fn prefix(sign: &str, operand: Tree) -> Tree {
    infix(leaf(""), sign, operand)
}

fn list(items: Vec<Tree>) -> Tree {
    Tree(format!("[{}]", Vec::from_iter(items.into_iter().map(|item| item.0)).join(" ")))
}

grammar! {
    #[skip(' ')]
    struct G;
    pub e: Tree
        <- #[nonassoc]   {| e (',' e)+ |} -> list
         / #[prefix]     ({ '!' } e) -> prefix
         / #[nonassoc]   (e { '<' } e) -> infix
         / #[postfix]    ({:a: e :} '~' {:b: sum :}) -> { infix(a, "~", b) }
         / #[left(sum)]  (e { '+' } e) -> infix / (e { "<<" } e) -> infix
         / #[left]       e ({ '*' } e) >> infix
         / #[prefix]     ({ '-' } e) -> prefix / ({ "--" } e) -> prefix
         / #[right]      (e { '^' } e) -> infix
         / #[postfix]    {| e '[' e |} -> list ']' / (e { "++" }) -> |a, sign| { infix(a, sign, leaf("")) }
         / %a -> leaf / '(' e ')'
}

#[test]
fn levels_grouping_and_longest_operators() {
    for (input, tree) in [
        ("a + b * c + d", "((a+(b*c))+d)"),
        ("-a ^ b ^ -c * d", "((-(a^(b^(-c))))*d)"),
        ("!a < b, c", "[(!(a<b)) c]"),
        ("a * !b + c", "(a*(!(b+c)))"),
        ("a << b < c", "((a<<b)<c)"),
        ("a+++--b", "((a++)+(--b))"),
        ("a ~ b + c ~ d", "((a~(b+c))~d)"),
        ("-a[b, c][d]", "(-[[a [b c]] d])"),
    ] {
        assert_eq!(G.e().parse(input).unwrap().0, tree);
        assert!(G.e().is_match(input));
    }
}

#[test]
fn what_may_not_follow_or_fails_is_given_back() {
    for (input, tree, end) in
        [("a < b < c", "(a<b)", 5), ("a + b[c ", "(a+b)", 5), ("a ~ !b", "a", 1), ("a, b,", "[a b]", 4)]
    {
        let (value, length) = G.e().prefix(input).unwrap();
        assert_eq!((&*value.0, length), (tree, end), "{input}");
    }
    assert_eq!(G.e().parse("(a ?").unwrap_err().message(), "expected an operator or ')', found '?'");
}

#[test]
fn the_left_value_may_go_into_any_capture_without_clone() {
    grammar! {
        struct Captures;
        pub e: Tree
            <- #[postfix] {| e (',' atom)+ |} ->> |items| { list(items.collect()) } ';'
             / (e '+' atom / e '-' atom) -> |a, b| { infix(a, "±", b) }
             / (e {: { '*' } atom :}+) ~> infix '!'
             / (e ({ '/' } atom) >> infix) -> |a| { prefix("?", a) } '?'
             / ({@ e @} '@' / {@ e '#' @}) -> |_, a| { prefix("@", a) } '.'
             / atom
        atom: Tree <- %a -> leaf
    }
    for (input, tree, end) in [
        ("a,b,c;-d", "([a b c]±d)", 8),
        ("a*b*c!/d?", "(?(((a*b)*c)/d))", 9),
        ("a#.@.", "(@(@a))", 5),
        ("a+b,c", "(a±b)", 3),
        ("a*b", "a", 1),
        ("a/b", "a", 1),
        ("a@", "a", 1),
    ] {
        let (value, length) = Captures.e().prefix(input).unwrap();
        assert_eq!((&*value.0, length), (tree, end), "{input}");
    }
}

#[test]
fn no_operator_is_expected_where_none_may_follow() {
    grammar! { struct Once; pub e <- #[nonassoc] e '<' e / 'a' }
    assert_eq!(Once.e().parse("a<a?").unwrap_err().message(), "expected end of input, found '?'");
}

#[test]
fn only_brackets_and_what_nests_to_the_right_count_as_depth() {
    grammar! { struct Small; pub e <- #[left] e '+' e / #[left] e '*' e / #[right] e '^' e / 'a' / '(' e ')' }
    let nested = "a+a*(".repeat(20) + "a" + &")".repeat(20);
    assert_eq!([19, 20].map(|depth| Small.e().max_depth(depth).is_match(&nested)), [false, true]);
    assert_eq!([19, 20].map(|depth| G.e().max_depth(depth).is_match(&nested)), [false, true]);
    assert!(Small.e().max_depth(2).is_match(&("a*a+".repeat(50_000) + "a")));
    assert_eq!(Small.e().parse(&"a^".repeat(50_000)).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn a_function_that_may_fail_can_have_the_left_value() {
    #[derive(Debug, PartialEq)]
    struct Count(u8);
    fn divide(Count(a): Count, Count(b): Count) -> Result<Count, &'static str> {
        a.checked_div(b).map(Count).ok_or("division by zero")
    }
    grammar! {
        #[skip(' ')]
        struct Checked;
        pub e: Count <- #[left] (e '/' e) ->? divide / %d ->? str::parse -> Count
        #[token] pub unjudged <- &e .^5
    }
    assert_eq!(Checked.e().parse("8/2/2"), Ok(Count(2)));
    let error = Checked.e().validate(" 8 / 2 / 0 ").unwrap_err();
    assert_eq!((error.span(), error.message()), (1..10, "division by zero"));
    assert!(Checked.unjudged().is_match("8/2/0"));
}

#[test]
fn tables_in_templates_under_a_memo_and_in_text() {
    fn width(span: Range<usize>, _: usize, _: usize) -> usize {
        span.len()
    }
    grammar! {
        struct Several;
        pub spans: usize;
        "spans <- #[right] {@ spans ':' spans @} -> width / 'x' {}";
        pub digits <- sums<%d> '!' / sums<%d> '?'
        #[memo] sums<atom> <- #[left] sums<atom> '+' sums<atom> / #[left(term)] sums<atom> sums<atom> / atom / '[' term ']'
    }
    assert_eq!(Several.spans().parse("x:x:x"), Ok(5));
    assert_eq!(super::accepted(Several.digits(), &["1+23?", "[12]+3!", "[1+2]!"]), ["1+23?", "[12]+3!"]);
}
