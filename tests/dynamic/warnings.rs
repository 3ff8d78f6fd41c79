//! Sources that are loaded, but probably hold a slip.

use crate::{load, places};
use pegsmith::Grammar;

#[test]
fn warnings_come_in_order_of_place_and_the_grammar_works() {
    let source = "s <- 'a' / \"ab\" / t\nspare <- 'x'\nt <- [A-z]";
    let grammar = load(source);
    let lines = Vec::from_iter(places(source, grammar.warnings()).into_iter().map(|(line, _, text)| (line, text)));
    assert_eq!(lines, [(1, "\"ab\""), (2, "spare"), (3, "A")]);
    assert!(grammar.warnings()[0].to_string().starts_with("1:12: "));
    assert!(grammar.parser().is_match("_"));
}

#[test]
fn the_macros_slips_are_warned_of() {
    let slips = [
        ".* 'x'",
        "'a'*^oops",
        "!'a'* 'b'",
        "{| %a* |}",
        "'-'? %d+ -> tonumber",
        "&{ 'a' } .",
        "\"[a-z]+\"",
        "#[skip(' ')] struct G; s <- %d+",
        "#[left_recursive] e <- e '-' e / %d",
    ];
    let unwarned = Vec::from_iter(slips.into_iter().filter(|source| load(source).warnings().len() != 1));
    assert_eq!(unwarned, [""; 0]);
}

#[test]
fn the_text_spelling_has_its_own() {
    let grammar = Grammar::from_re("s <- 'a'\n     '\\n'").unwrap();
    let [warning] = grammar.warnings() else { panic!("{:?}", grammar.warnings()) };
    assert_eq!(warning.line(), 2);
}

#[test]
fn allow_silences_them_on_a_rule_or_the_struct() {
    for source in [
        "#[allow(deprecated)] s <- 'a' / \"ab\"  #[allow(dead_code)] spare <- 'x'",
        "#[allow(deprecated, dead_code)] struct G; s <- 'a' / \"ab\"  spare <- 'x'",
        "s <- 'a'  _spare <- 'x'",
    ] {
        assert_eq!(load(source).warnings(), [], "{source}");
    }
    assert_eq!(load("#[allow(dead_code)] s <- 'a' / \"ab\"").warnings().len(), 1);
}
