//! The methods of `Tree` and `Node`, and the enum of the rules.

use pegsmith::{Event, Node, NodeKind, Tree, grammar};
use std::iter::successors;

grammar! {
    #[tree(Syntax)]
    #[skip(' ' / comment)]
    struct Lists;
    pub list <- '(' _item* ')'
    _item <- list / key_value / word
    key_value <- {:key: word :} '=' word
    #[token] word <- %a+
    #[token] comment <- '#' %d*
}

const INPUT: &str = "(ab #1 (k=v))";

fn texts<'t>(nodes: impl Iterator<Item = Node<'t>>) -> Vec<&'t str> {
    nodes.map(Node::text).collect()
}

#[test]
fn children_are_the_elements_that_are_nodes_and_not_trivia() {
    let tree = Lists.list().tree(INPUT);
    assert_eq!(texts(tree.root().elements()), ["(", "ab", " ", "#1", " ", "(k=v)", ")"]);
    assert_eq!(texts(tree.root().children()), ["ab", "(k=v)"]);
    assert_eq!(texts(tree.covering(7..12).descendants()), ["(k=v)", "(", "k=v", "k", "=", "v", ")"]);
}

#[test]
fn covering_finds_the_innermost_element() {
    let tree = Lists.list().tree(INPUT);
    let found = [1..2, 1..3, 2..4, 8..10, 7..9, 0..13].map(|range| tree.covering(range).text());
    assert_eq!(found, ["ab", "ab", INPUT, "k=v", "(k=v)", INPUT]);
}

#[test]
fn an_empty_range_is_covered_by_the_leaf_after_it_or_else_the_last() {
    let tree = Lists.list().tree(INPUT);
    assert_eq!([0, 1, 2, 3, 13].map(|at| tree.covering(at..at).range()), [0..1, 1..3, 1..3, 3..4, 12..13]);
}

#[test]
fn neighbours_agree_with_the_elements() {
    for input in [INPUT, " (a ? (k=) "] {
        let tree = Lists.list().tree(input);
        let root = tree.root();
        assert_eq!([root.parent(), root.next(), root.previous()], [None; 3]);
        for node in root.descendants() {
            let elements = Vec::from_iter(node.elements());
            assert!(elements.iter().all(|element| element.parent() == Some(node)));
            assert_eq!(Vec::from_iter(successors(elements.first().copied(), |each| each.next())), elements);
            assert!(successors(elements.last().copied(), |each| each.previous()).eq(elements.into_iter().rev()));
        }
    }
}

#[test]
fn events_enter_and_leave_each_element() {
    let tree = Lists.list().tree(INPUT);
    let told = tree.covering(8..11).events().map(|event| match event {
        Event::Enter(node) => format!("<{}", node.text()),
        Event::Leave(node) => format!("{}>", node.text()),
    });
    assert_eq!(Vec::from_iter(told).join(" "), "<k=v <k k> <= => <v v> k=v>");
}

#[test]
fn an_owned_tree_outlives_its_input_and_its_thread() {
    fn shared<T: Clone + Send + Sync>(value: T) -> T {
        value
    }
    let work = || {
        let input = String::from("(a ? b)");
        let tree = Lists.list().tree(&input);
        (tree.to_string(), shared(tree.into_owned()))
    };
    let (shown, tree): (_, Tree<'static>) = std::thread::spawn(work).join().unwrap();
    assert_eq!((tree.to_string(), tree.root().text(), tree.errors().len()), (shown, "(a ? b)", 1));
}

#[test]
fn a_node_displays_by_itself_and_indented() {
    let tree = Lists.list().tree(INPUT);
    assert_eq!(tree.covering(8..11).to_string(), r#"(key_value key: (word "k") "=" (word "v"))"#);
    let indented = format!("{tree:#}");
    assert_eq!(Vec::from_iter(indented.split_whitespace()).join(" "), tree.to_string());
    let indent = |text| indented.lines().find_map(|line| line.find(text)).unwrap();
    assert!(indent("(list") < indent("(key_value") && indent("(key_value") < indent("key:"), "{indented}");
}

#[test]
fn the_enum_has_a_variant_for_each_rule_that_makes_nodes() {
    let rule = |syntax| match syntax {
        Syntax::List => "list",
        Syntax::KeyValue => "key_value",
        Syntax::Word => "word",
        Syntax::Comment => "comment",
    };
    let tree = Lists.list().tree("(ab #1 ? (k=v))");
    for node in tree.root().descendants() {
        assert_eq!(Syntax::of(node).map(rule), node.rule());
        assert_eq!(node.rule().is_some(), node.kind() == NodeKind::Rule);
    }
}

#[test]
fn the_enum_knows_no_node_of_another_grammar() {
    grammar! { #[tree] struct Other; pub list <- %a+ }
    assert_eq!(Syntax::of(Other.list().tree("a").root()), None);
}
