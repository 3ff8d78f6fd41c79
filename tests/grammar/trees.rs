//! The nodes and leaves that `#[tree]` makes of sound input.

use crate::checked_tree;
use pegsmith::{HasTree, NodeKind, Parser, Tree, grammar};
use std::cell::Cell;

/// The tree's `Display`, with single quotes, so that what is expected needs no escapes.
#[track_caller]
fn shown<'i>(parser: Parser<impl HasTree<'i, Input = str>>, input: &'i str) -> String {
    let tree = checked_tree(parser, input);
    assert_eq!(tree.errors(), []);
    tree.to_string().replace('"', "'")
}

fn kinds<'t>(tree: &'t Tree) -> Vec<(NodeKind, &'t str)> {
    tree.root().elements().map(|element| (element.kind(), element.text())).collect()
}

grammar! {
    #[tree]
    #[skip(' ')]
    #[word(%a)]
    struct Shapes;
    pub hidden <- _pair _pair
    pub _pair <- word ':' word
    pub templates <- soft<"use"> list<word>
    pub version <- release
    pub looking <- &word !release word
    pub leaves <- ('+' / '-' / '<' "on" / %keyword / %d)*
    list<item> <- item (',' item)*
    #[token] soft<p> <- p !%a
    #[token] word <- %a+
    #[token] release <- digits '.' digits suffix?
    digits <- %d+
    #[token] suffix <- '-' %a+
}

#[test]
fn hidden_rules_and_templates_give_what_they_hold_to_their_caller() {
    assert_eq!(shown(Shapes.hidden(), "a:b c:d"), "(hidden (word 'a') ':' (word 'b') (word 'c') ':' (word 'd'))");
    assert_eq!(shown(Shapes.templates(), "use a, b"), "(templates 'use' (word 'a') ',' (word 'b'))");
    assert_eq!(kinds(&Shapes.templates().tree("use a"))[0], (NodeKind::Literal, "use"));
}

#[test]
fn the_root_has_a_node_even_if_it_is_hidden() {
    assert_eq!(shown(Shapes._pair(), "a:b"), "(_pair (word 'a') ':' (word 'b'))");
}

#[test]
fn inside_a_token_only_marked_rules_make_nodes() {
    assert_eq!(shown(Shapes.version(), "1.20"), "(version (release '1.20'))");
    assert_eq!(shown(Shapes.version(), "1.20-rc"), "(version (release '1.20' (suffix '-rc')))");
    assert_eq!(Shapes.version().tree("1.20").covering(1..2).rule(), Some("release"));
}

#[test]
fn a_predicate_leaves_nothing() {
    assert_eq!(shown(Shapes.looking(), "ab"), "(looking (word 'ab'))");
}

#[test]
fn each_literal_is_a_leaf_and_text_runs_together() {
    use NodeKind::{Blank, Literal, Text};
    let tree = checked_tree(Shapes.leaves(), "+-12  on<on");
    let expected =
        [(Literal, "+"), (Literal, "-"), (Text, "12"), (Blank, "  "), (Literal, "on"), (Literal, "<"), (Literal, "on")];
    assert_eq!(kinds(&tree), expected);
}

grammar! {
    #[tree]
    #[skip(%s / comment / '\\')]
    struct Notes;
    pub all <- pair*
    pair <- word '=' word
    #[token] word <- %a+
    #[token] comment <- '{' (tag / [^ '}'])* '}'
    #[token] tag <- '@' %a+
}

#[test]
fn blanks_belong_to_the_innermost_node_around_them() {
    let input = " {1} a {2} = b {3} c=d {4} ";
    let expected = "(all (comment '{1}') (pair (word 'a') (comment '{2}') '=' (word 'b')) (comment '{3}') \
                    (pair (word 'c') '=' (word 'd')) (comment '{4}'))";
    assert_eq!(shown(Notes.all(), input), expected);
    let tree = Notes.all().tree(input);
    assert_eq!(Vec::from_iter(tree.root().children().map(|pair| pair.text())), ["a {2} = b", "c=d"]);
}

#[test]
fn trivia_are_blanks_and_all_that_they_hold() {
    let tree = checked_tree(Notes.all(), "a \\ {x @y}=b");
    let trivia = tree.root().descendants().filter(|node| node.is_trivia());
    assert_eq!(Vec::from_iter(trivia.map(|node| node.text())), [" \\ ", "{x @y}", "{x ", "@y", "}"]);
}

#[test]
fn a_comment_is_trivia_wherever_it_is_called() {
    grammar! {
        #[tree]
        #[skip(' ' / comment)]
        struct Signed;
        #[token] pub line <- '!' comment
        #[token] comment <- '#' %a*
    }
    let tree = checked_tree(Signed.line(), "!#me");
    assert_eq!((tree.covering(1..4).rule(), tree.covering(1..4).is_trivia()), (Some("comment"), true));
    assert_eq!(tree.root().children().count(), 0);
}

grammar! {
    #[tree]
    #[skip(' ')]
    struct Fields;
    pub call <- {:callee: word :} '(' {:given: word (',' word)* :} ')'
    pub nested <- {:outer: word {:inner: word :} word :}
    #[token] pub date <- {:year: %d^2 :} {:month: %d^2 :} %d^2
    #[token] pub whole <- {:digits: %d+ :}
    #[token] word <- %a+
}

#[test]
fn a_group_names_the_elements_that_it_holds_but_for_blanks() {
    let expected = "(call callee: (word 'f') '(' given: (word 'a') given: ',' given: (word 'b') ')')";
    assert_eq!(shown(Fields.call(), "f(a, b)"), expected);
    let tree = Fields.call().tree("f(a, b)");
    assert_eq!((tree.covering(3..4).field(), tree.covering(4..5).field()), (Some("given"), None));
    assert_eq!(tree.root().child("given").map(|node| node.text()), Some("a"));
    assert!(tree.root().child("other").is_none());
}

#[test]
fn the_innermost_group_wins() {
    assert_eq!(shown(Fields.nested(), "a b c"), "(nested outer: (word 'a') inner: (word 'b') outer: (word 'c'))");
}

#[test]
fn a_group_cuts_text() {
    assert_eq!(shown(Fields.date(), "991231"), "(date year: '99' month: '12' '31')");
    assert_eq!(shown(Fields.whole(), "99"), "(whole digits: '99')");
}

#[test]
fn an_empty_node_stands_after_what_its_parent_has_matched() {
    grammar! {
        #[tree]
        #[skip(' ')]
        struct Empty;
        pub all <- item*
        item <- marks 'x' marks ';'
        marks <- '!'*
    }
    assert_eq!(shown(Empty.all(), ""), "(all)");
    assert_eq!(shown(Empty.all(), "  x  ;"), "(all (item (marks) 'x' (marks) ';'))");
    let tree = Empty.all().tree("  x  ;");
    let marks = tree.root().descendants().filter(|node| node.rule() == Some("marks"));
    assert_eq!(Vec::from_iter(marks.map(|node| node.range())), [2..2, 3..3]);
}

grammar! {
    #[tree]
    #[skip(' ')]
    struct Nesting;
    pub e <- #[nonassoc] e '<' e / #[left(sum)] e '-' e / #[prefix] '~' e / #[right] e '^' e / #[postfix] e '!'
           / '[' sum ']' / %d
    #[left_recursive] pub path <- path '.' %a / %a
    #[left_recursive] pub value <- call / index / 'v'
    call <- value "()"
    index <- value "[]"
    pub dashes <- '-' dashes / '.'
}

#[test]
fn each_alternative_of_a_table_makes_a_node() {
    assert_eq!(shown(Nesting.e(), "1 - 2 - 3"), "(e (e (e '1') '-' (e '2')) '-' (e '3'))");
    assert_eq!(shown(Nesting.e(), "~1^2^3!"), "(e '~' (e (e '1') '^' (e (e '2') '^' (e (e '3') '!'))))");
    assert_eq!(shown(Nesting.e(), "[1-2]<3"), "(e (e '[' (e (e '1') '-' (e '2')) ']') '<' (e '3'))");
}

#[test]
fn left_recursion_and_tail_calls_nest_as_they_are_written() {
    assert_eq!(shown(Nesting.path(), "a.b.c"), "(path (path (path 'a') '.' 'b') '.' 'c')");
    assert_eq!(shown(Nesting.value(), "v()[]"), "(value (index (value (call (value 'v') '()')) '[]'))");
    assert_eq!(shown(Nesting.dashes(), "- -."), "(dashes '-' (dashes '-' (dashes '.')))");
}

#[test]
fn nothing_recurses_on_a_deep_tree() {
    const LENGTH: usize = 100_000;
    let check = |tree: Tree, opening: &str| {
        assert_eq!(tree.errors(), []);
        assert_eq!(tree.to_string().matches(opening).count(), LENGTH + 1);
        assert_eq!(tree.root().events().count(), 2 * tree.root().descendants().count());
        let ends = [0, tree.root().range().end].map(|at| tree.covering(at..at));
        let depths = ends.map(|leaf| std::iter::successors(leaf.parent(), |node| node.parent()).count());
        assert!(depths.iter().any(|&depth| depth >= LENGTH), "{depths:?}");
        drop(tree.clone().into_owned());
    };
    let work = move || {
        check(Nesting.dashes().tree(&("-".repeat(LENGTH) + ".")), "(dashes");
        check(Nesting.path().tree(&("a.".repeat(LENGTH) + "a")), "(path");
        check(Nesting.e().tree(&("1".to_owned() + &"!".repeat(LENGTH))), "(e");
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_memo_brings_its_nodes_along() {
    grammar! {
        #[tree]
        #[skip(' ')]
        struct Memo { runs: Cell<usize> }
        pub line <- asked / told
        asked <- pair '?'
        told <- {:what: pair :} '.'
        #[memo] pair: () <- word {:last: word :} => |_, _| { self.runs.set(self.runs.get() + 1); true }
        #[token] word <- %a+
    }
    let memo = Memo { runs: Cell::new(0) };
    let tree = memo.line().tree("a b.");
    assert_eq!(tree.to_string(), r#"(line (told what: (pair (word "a") last: (word "b")) "."))"#);
    assert_eq!(memo.runs.get(), 1);
}

#[test]
fn shared_work_brings_its_nodes_along() {
    grammar! {
        #[tree]
        struct Textbook;
        pub e <- sum / product / t
        sum <- t '+' e
        product <- t '*' e
        t <- '(' e ')' / %d
    }
    assert_eq!(shown(Textbook.e(), "(1)*2"), "(e (product (t '(' (e (t '1')) ')') '*' (e (t '2'))))");
    // Unless the work is shared, this takes 3^60 steps.
    let input = "(".repeat(60) + "1" + &")".repeat(60);
    assert_eq!(shown(Textbook.e(), &input), "(e (t '(' ".repeat(60) + "(e (t '1'))" + &" ')'))".repeat(60));
}

#[test]
fn what_a_borrowed_rule_consumes_is_text_and_actions_do_not_run() {
    grammar! {
        #[tree]
        struct Host;
        pub quoted: u8 <- ('<' pair '>') -> { unreachable!("a tree needs no values") }
        pair: () = Shapes._pair();
    }
    let tree = checked_tree(Host.quoted(), "<a : b>");
    assert_eq!(tree.covering(2..3).text(), "a : b");
    assert!(tree.root().descendants().all(|node| node.rule() != Some("word")));
}

#[test]
fn bytes_have_trees() {
    grammar! {
        #[tree]
        #[input([u8])]
        struct Frames;
        pub frames <- frame*
        frame <- b"\xfe" {:n: length :} {:body: .^(n) :}
        length: u8 <- . -> |byte| { byte[0] }
    }
    let tree: Tree<[u8]> = Frames.frames().tree(b"\xfe\x02\xff\xfe\xfe\x01a");
    assert_eq!(tree.errors(), []);
    let bodies = tree.root().children().map(|frame| frame.child("body").unwrap().text());
    assert_eq!(Vec::from_iter(bodies), [&b"\xff\xfe"[..], b"a"]);
}

#[test]
fn the_text_spelling_has_trees() {
    grammar! {
        #[tree]
        #[skip(' ')]
        struct Text;
        pub pair;
        #[token] word;
        "pair <- {:key: word :} '=' _value   _value <- word / '?'   word <- %a+"
    }
    assert_eq!(shown(Text.pair(), "a = b"), "(pair key: (word 'a') '=' (word 'b'))");
}
