//! The forms that a sound source may have.

use super::{error, load, loaded, re, tokens, warnings, with};
use crate::options::Options;

#[test]
fn a_source_may_be_one_pattern() {
    let in_tokens = ["%d+ ('.' %d+)?", "\"a <- b\"", "{:a: . :}", "'a'^(0)", ""].map(tokens);
    for sources in in_tokens.into_iter().chain(["%d+ ( a <- 'x' )", "%d -> num::parse", ""].map(re)) {
        assert_eq!(loaded(&sources, None, |loaded| loaded.entry), "pattern");
    }
}

#[test]
fn the_entry_is_the_first_public_rule_or_else_the_first() {
    let entry = |source, wanted| loaded(&tokens(source), wanted, |it| (it.entry, it.is_unit, it.flow.entries.len()));
    assert_eq!(entry("t<p> <- p  a <- t<b>  b <- .", None), ("a".into(), false, 1));
    assert_eq!(entry("a <- .  pub(crate) b: () <- a  pub c <- a", None), ("b".into(), true, 1));
    assert_eq!(entry("a <- .  pub b: () <- a  pub c <- a", Some("c")), ("c".into(), false, 1));
    assert_eq!(entry("b; \"a <- b  b <- .\"", Some("b")), ("b".into(), false, 1));
}

#[test]
fn any_rule_but_a_template_can_be_the_entry() {
    let sources = with("c <- 'c'", re("a <- {.} t<b> (n <- 'n')  t<p> <- p  b <- . >> tonumber"));
    let rules = loaded(&sources, None, |loaded| loaded.rules);
    assert_eq!(rules, ["a", "b", "c", "n"]);
    for rule in &rules {
        let with_tree = Options { tree: true, ..Options::default() };
        assert!(load(&sources, Some(rule), with_tree, |it| it.entry == *rule && it.flow.tree.is_some()).unwrap());
    }
    assert!(load(&sources, Some("t"), Options::default(), drop).is_err());
}

#[test]
fn the_struct_is_passed_over_but_for_its_blanks_and_words() {
    let source = "/// Words.\n#[derive(Clone)] #[tree(Syntax)] #[input(str)] #[skip(%s)] #[word([a-c])]
        pub struct G<'a, T: Fn() -> u8, const N: usize = { 1 }> where T: Copy { text: &'a T }
        pub s <- \"ab\" %keyword";
    let (word, has_tree) = loaded(&tokens(source), None, |loaded| (loaded.word.unwrap(), loaded.flow.tree.is_some()));
    assert_eq!((word.ranges(), has_tree), (&[(97, 99)][..], false));
}

#[test]
fn a_type_is_passed_over() {
    for ty in [
        "&'i str",
        "Vec<(u8, Option<Box<dyn Fn(u8) -> u8 + 'i>>)>",
        "::std::borrow::Cow<'i, [u8]>",
        "<T as Trait<-1>>::Item",
        "impl for<'a> Fn(&'a u8) -> *const u8 + Send + 'static",
        "[u8; 4]",
        "((),)",
    ] {
        assert!(!loaded(&tokens(&format!("s: {ty}<- {{ . }}")), None, |loaded| loaded.is_unit), "{ty}");
    }
}

#[test]
fn no_rule_needs_a_type() {
    let source = "pub s <- {| t |} e  #[memo] t <- '(' t ')' { . } / {}  e <- #[left] e '+' e / { %d }";
    assert_eq!(warnings(&tokens(source)), []);
}

#[test]
fn a_library_makes_no_entry_and_is_never_unused() {
    let sources = with("pub unused <- 'u'  list<p> <- p+", with("pub b <- list<'b'>", tokens("a <- b list<'a'>")));
    assert_eq!(loaded(&sources, None, |loaded| (loaded.entry, loaded.warnings)), ("a".into(), Vec::new()));
}

#[test]
fn each_side_keeps_its_own_rule_of_a_name_that_both_define() {
    // Either loop would be refused if it saw the other `item`, which matches nothing.
    let library = "list <- item+  item <- 'a'";
    assert_eq!(warnings(&with(library, tokens("s <- list item  item <- 'b'?"))), []);
    let sources = with("item: () <- 'a'?", tokens("s <- item+  item <- 'b'"));
    assert!(!loaded(&sources, Some("item"), |loaded| loaded.is_unit));
    assert!(error(&with(library, with(library, tokens("list")))).to_string().contains("defined twice"));
}

#[test]
fn lint_levels_silence_warnings() {
    let count = |of_struct: &str, of_rule: &str| {
        warnings(&tokens(&format!("{of_struct} struct G; s <- .  {of_rule} t <- 'a' / \"ab\""))).len()
    };
    assert_eq!(count("", ""), 2);
    assert_eq!(count("", "#[allow(dead_code)]"), 1);
    assert_eq!(count("#[allow(deprecated)]", ""), 1);
    assert_eq!(count("#[allow(unused)]", ""), 0);
    assert_eq!(count("#[allow(deprecated)]", "#[warn(deprecated)]"), 2);
    assert_eq!(count("#[expect(warnings)]", ""), 0);
}

#[test]
fn the_optimiser_can_be_turned_off() {
    let has_scan = |source| loaded(&tokens(source), None, |loaded| loaded.flow.to_string().contains("scan"));
    assert!(has_scan("struct G; s <- %d+") && !has_scan("#[__unoptimised] struct G; s <- %d+"));
}
