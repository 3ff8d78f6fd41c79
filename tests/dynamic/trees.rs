//! Syntax trees and completion.

use crate::load;
use pegsmith::{Suggestion, Tree};

const SCRIPT: &str = r##"
    #[skip(%s / comment)]
    #[word(%w)]
    struct Script;
    pub program <- _statement*
    _statement <- assign / repeat
    assign <- "let" {:target: name :} '=' e ';'
    repeat <- "while" e '{' _statement* '}'
    e <- #[left] e '+' e / name / number / '(' e ')'
    #[token] name <- !%keyword %a+
    #[token] number <- %d+ -> tonumber
    #[token] comment <- '#' [^ '\n']*
"##;

pegsmith::grammar! {
    #[tree]
    #[skip(%s / comment)]
    #[word(%w)]
    struct Script;
    pub program <- _statement*
    _statement <- assign / repeat
    assign <- "let" {:target: name :} '=' e ';'
    repeat <- "while" e '{' _statement* '}'
    e <- #[left] e '+' e / name / number / '(' e ')'
    #[token] name <- !%keyword %a+
    #[token] number <- %d+
    #[token] comment <- '#' [^ '\n']*
}

#[test]
fn every_grammar_has_trees() {
    assert_eq!(load("%a+ '=' %d").parser().tree("ab=1").to_string(), r#"(pattern "ab" "=" "1")"#);
    assert_eq!(load("#[tree(Syntax)] struct G; s <- t  t <- %a").parser().tree("a").to_string(), r#"(s (t "a"))"#);
    assert_eq!(load(SCRIPT).rule("e").unwrap().tree("1+x").to_string(), r#"(e (e (number "1")) "+" (e (name "x")))"#);
}

#[test]
fn trees_and_suggestions_are_those_of_the_compiled_grammar() {
    let grammar = load(SCRIPT);
    for input in ["", "let x = 1 + y; # sum", "while x { let y = (1; }", "let = 1; ? let y = 2", "while x { le"] {
        let (ours, compiled) = (grammar.parser().tree(input), Script.program().tree(input));
        assert_eq!((ours.to_string(), ours.errors()), (compiled.to_string(), compiled.errors()));
        assert_eq!(
            format!("{:?}", grammar.parser().complete(input)),
            format!("{:?}", Script.program().complete(input))
        );
    }
}

#[test]
fn a_tree_outlives_its_grammar_and_when_owned_its_input() {
    let borrowing = load(SCRIPT).parser().tree("let x = 1;");
    let owned: Tree<'static> = load(SCRIPT).parser().tree(&String::from("let x = 1")).into_owned();
    for tree in [&borrowing, &owned] {
        let target = tree.root().children().next().unwrap().child("target").unwrap();
        assert_eq!((target.rule(), target.field(), target.text()), (Some("name"), Some("target"), "x"));
    }
    assert_eq!(owned.errors()[0].to_string(), "1:10: expected an operator or ';', found end of input");
}

#[test]
fn suggestions_outlive_their_grammar() {
    let suggestions: Vec<Suggestion> = load(SCRIPT).parser().complete("while x { le");
    let [only] = &suggestions[..] else { panic!("{suggestions:?}") };
    assert_eq!((only.start(), only.literal()), (10, Some("let")));
    assert_eq!(Vec::from_iter(only.rules()), ["program", "repeat", "assign"]);

    let suggestions = load(SCRIPT).parser().complete("let ");
    assert_eq!(Vec::from_iter(suggestions.iter().map(Suggestion::token)), [Some("name")]);
}
