//! The trees of broken input.

use crate::checked_tree;
use pegsmith::{ErrorKind, HasTree, NodeKind, Parser, Tree, grammar};

/// The tree's `Display` with single quotes, and the offsets of its errors.
#[track_caller]
fn mended<'i>(parser: Parser<impl HasTree<'i, Input = str>>, input: &'i str) -> (String, Vec<usize>) {
    let tree = checked_tree(parser, input);
    (tree.to_string().replace('"', "'"), tree.errors().iter().map(|error| error.offset()).collect())
}

fn passed_over<'t>(tree: &'t Tree) -> Vec<&'t str> {
    tree.root().descendants().filter(|node| node.kind() == NodeKind::Error).map(|node| node.text()).collect()
}

grammar! {
    #[tree]
    #[skip(%s / comment)]
    #[word(%w)]
    struct Plain;
    pub all: () <- _item*
    _item <- set / block
    set <- "set" name '=' _value ';'
    block <- '{' _item* '}'
    _value <- byte / list
    pub list: () <- '[' _value (',' _value)* ']'
    #[token] name <- !%keyword %a+
    #[token] byte: u8 <- %d+ ->? str::parse
    #[token] comment <- '#' [^ '\n']*
}

#[test]
fn a_missing_literal_is_an_empty_error() {
    let expected = "(all (set 'set' (name 'a') (ERROR) (byte '1') ';'))";
    assert_eq!(mended(Plain.all(), "set a 1;"), (expected.into(), vec![6]));
    let expected = "(all (set 'set' (name 'a') '=' (byte '1') (ERROR)) (block '{' '}'))";
    assert_eq!(mended(Plain.all(), "set a = 1 {}"), (expected.into(), vec![10]));
}

#[test]
fn a_missing_token_is_an_empty_error() {
    let tree = checked_tree(Plain.all(), "set = 1; set b = 2;");
    assert_eq!((passed_over(&tree), tree.errors().len()), (vec![""], 1));
    assert_eq!(Vec::from_iter(tree.root().children().map(|set| set.text())), ["set = 1;", "set b = 2;"]);
}

#[test]
fn a_stray_token_or_character_is_dropped() {
    let expected = "(all (set 'set' (name 'a') (ERROR (name 'b')) '=' (byte '1') ';'))";
    assert_eq!(mended(Plain.all(), "set a b = 1;"), (expected.into(), vec![6]));
    let expected = "(list '[' (byte '1') ',' (ERROR '€') (byte '2') ']')";
    assert_eq!(mended(Plain.list(), "[1, €2]"), (expected.into(), vec![4]));
}

#[test]
fn rules_that_were_running_at_the_end_keep_their_nodes() {
    let tree = checked_tree(Plain.all(), "{ set a = [1, [2");
    let around = std::iter::successors(Some(tree.covering(15..16)), |node| node.parent());
    assert_eq!(Vec::from_iter(around.filter_map(|node| node.rule())), ["byte", "list", "list", "set", "block", "all"]);
    assert_eq!(tree.errors().len(), 1);
}

#[test]
fn what_is_passed_over_is_still_cut_into_tokens() {
    use NodeKind::{Blank, Literal, Rule, Text};
    let tree = checked_tree(Plain.all(), "{} ] setter 12 ?? = {}");
    let error = tree.root().children().nth(1).unwrap();
    let parts = error.elements().filter(|part| part.kind() != Blank).map(|part| (part.kind(), part.text()));
    assert_eq!(Vec::from_iter(parts), [(Literal, "]"), (Rule, "setter"), (Rule, "12"), (Text, "??"), (Literal, "=")]);
    assert_eq!((tree.root().children().count(), tree.errors().len()), (3, 1));
}

#[test]
fn each_mistake_gives_one_error() {
    let tree = checked_tree(Plain.all(), "set a 1;\n{ set b = [1 2]; } # fine\nset c = 3;\nset d == 4;");
    assert_eq!(Vec::from_iter(tree.errors().iter().map(|error| error.line())), [1, 2, 4]);
    assert_eq!(tree.errors()[1].message(), "expected ',' or ']', found '2'");
    assert_eq!(tree.root().children().count(), 4);
}

#[test]
fn an_error_deep_in_a_long_list_keeps_the_rest() {
    let half = "1, ".repeat(2000);
    for mistake in ["?", "2 ", ", ", "= = ="] {
        let input = format!("{{ {{ set a = [[{half}{mistake}{half}1]]; }} }} set b = 2;");
        let tree = checked_tree(Plain.all(), &input);
        let inner = tree.covering(14..15).parent().unwrap();
        assert_eq!(inner.children().filter(|child| child.text() == "1").count(), 4001, "{mistake}");
        assert_eq!(tree.root().children().last().unwrap().text(), "set b = 2;");
        assert_eq!(tree.errors().len(), 1, "{mistake}");
    }
}

#[test]
fn a_refusal_is_an_error_over_its_text() {
    let tree = checked_tree(Plain.list(), "[1, 999, 2, 300, 3]");
    let errors = Vec::from_iter(tree.errors().iter().map(|error| (error.kind(), error.span())));
    assert_eq!(errors, [(ErrorKind::Rejected, 4..7), (ErrorKind::Rejected, 12..15)]);
    assert!(tree.errors()[1].downcast_ref::<std::num::ParseIntError>().is_some());
    assert_eq!(Vec::from_iter(tree.root().children().map(|item| item.text())), ["1", "999", "2", "300", "3"]);
    assert_eq!(passed_over(&tree).len(), 2);
}

#[test]
fn too_deep_keeps_what_stands_before() {
    let input = format!("set a 1; {}{}", "{".repeat(50), "}".repeat(50));
    let tree = checked_tree(Plain.all().max_depth(10), &input);
    let kinds = Vec::from_iter(tree.errors().iter().map(|error| error.kind()));
    assert_eq!(kinds, [ErrorKind::Mismatch, ErrorKind::TooDeep]);
    assert_eq!(tree.root().children().next().unwrap().text(), "set a 1;");
}

#[test]
fn no_nesting_overflows_the_stack() {
    let input = "{".repeat(100_000);
    let tree = Plain.all().tree(&input);
    assert_eq!((tree.errors()[0].kind(), tree.root().text()), (ErrorKind::TooDeep, &*input));
}

#[test]
fn a_sample_cut_anywhere_has_a_tree() {
    let sample = "{ set a = [1, [2]]; # ü\n } set b = 3;";
    for (at, each) in sample.char_indices() {
        let (before, after) = (&sample[..at], &sample[at + each.len_utf8()..]);
        for input in [before, after, &format!("{before}{after}")] {
            let tree = checked_tree(Plain.all(), input);
            assert_eq!(tree.errors().is_empty(), passed_over(&tree).is_empty(), "{input:?} gives {tree}");
        }
    }
}

grammar! {
    #[tree]
    #[skip(' ')]
    struct Marked;
    pub lines <- line*
    #[recover((note / [^ ';'])* ';')]
    line <- name '=' number ';'
    pub closed <- '(' name ')'^"unclosed" name
    #[token] name <- %a+
    #[token] number <- %d+
    #[token] note <- '<' [^ '>']* '>'
}

#[test]
fn a_mark_goes_first_and_its_error_stands_in_place_of_the_rule() {
    let expected = "(lines (ERROR (name 'a') (number '1') ';') (line (name 'b') '=' (number '2') ';'))";
    assert_eq!(mended(Marked.lines(), "a 1; b = 2;"), (expected.into(), vec![2]));
}

#[test]
fn an_error_keeps_the_nodes_of_a_recovery_pattern() {
    assert_eq!(mended(Marked.lines(), "a <;>;"), ("(lines (ERROR (name 'a') (note '<;>') ';'))".into(), vec![2]));
}

#[test]
fn a_recovery_rule_goes_first() {
    grammar! {
        #[tree]
        struct Numbers;
        pub list <- '[' item (',' item)* ']'
        item <- (%d+)^no_number
        no_number <- [^ ',' ']']*
    }
    let tree = checked_tree(Numbers.list(), "[1,x 2,,3]");
    assert_eq!(passed_over(&tree), ["x 2", ""]);
    assert_eq!(tree.errors(), Numbers.list().parse_recovering("[1,x 2,,3]").1);
    assert!(tree.root().descendants().all(|node| node.rule() != Some("no_number")));
}

#[test]
fn where_a_mark_fails_the_parser_finds_its_own_way() {
    let expected = "(lines (ERROR (name 'a') ';') (line (name 'b') '=' (number '2') (ERROR)))";
    assert_eq!(mended(Marked.lines(), "a; b = 2"), (expected.into(), vec![1, 8]));
}

#[test]
fn a_label_without_a_rule_is_mended_too() {
    assert_eq!(mended(Marked.closed(), "(a b"), ("(closed '(' (name 'a') (ERROR) (name 'b'))".into(), vec![3]));
    assert_eq!(Marked.closed().tree("(a b").errors()[0].message(), "unclosed");
}

#[test]
fn bytes_are_mended() {
    grammar! { #[tree] #[input([u8])] struct Bytes; pub all <- pair*  pair <- '<' %d '>' }
    let tree = Bytes.all().tree(b"<1>\xff<2>");
    let parts = Vec::from_iter(tree.root().children().map(|child| (child.kind(), child.text())));
    assert_eq!(parts, [(NodeKind::Rule, &b"<1>"[..]), (NodeKind::Error, b"\xff"), (NodeKind::Rule, b"<2>")]);
}

#[test]
fn a_prefix_that_is_supposed_is_not_supposed_again_and_again() {
    grammar! { #[tree] struct Signed; pub all <- '(' e ')'  e <- sign e / "1"  sign <- '-' }
    for input in ["(", "()", "(?1)", "(-)", "(-?-1)"] {
        let tree = checked_tree(Signed.all(), input);
        assert!(matches!(tree.errors(), [only] if only.kind() == ErrorKind::Mismatch), "{input}: {tree}");
    }
}
