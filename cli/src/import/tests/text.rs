//! How the output reads.

use super::{converted, loaded};
use crate::import::convert;

/// The lines of the output after the struct, less their common indentation.
fn rules(source: &str) -> String {
    let output = converted(source);
    loaded(&output);
    let rules = output.split_once("pub struct Test;\n\n").unwrap().1.strip_suffix("}\n").unwrap();
    rules.lines().map(|line| line.get(4..).unwrap_or_default()).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_list() {
    let source = r#"list = { SOI ~ item ~ ("," ~ item)* ~ EOI }
item = @{ ASCII_ALPHA+ }

WHITESPACE = _{ " " }"#;
    let output = convert(source, "word-list").unwrap();
    let expected = "pegsmith::grammar! {
    #[tree]
    #[skip(_WHITESPACE)]
    pub struct WordList;

    pub list <- item (',' item)*
    #[token] item <- %a+

    _WHITESPACE <- ' '
}
";
    assert_eq!(output, expected);
    let tree = loaded(&output).rule("list").unwrap().tree("a, bc").to_string();
    assert_eq!(tree, r#"(list (item "a") "," (item "bc"))"#);
}

#[test]
fn patterns_are_idiomatic() {
    for (pest, expected) in [
        (r#"(!("a" | "b") ~ ANY)*"#, "[^ 'a' 'b']*"),
        (r#"!NEWLINE ~ !"]" ~ ANY"#, r"[^ '\n' '\r' ']']"),
        (r#"| 'a'..'z' | 'A'..'Z' | "_" | "--""#, r#"[%a '_'] / "--""#),
        (r#"(("a") ~ (( | "bc" | ^"de"))) ~ !EOI"#, r#"'a' ("bc" / "de"i) &."#),
        (r#""a"{2} ~ "b"{2,} ~ "c"{,2} ~ "d"{2,3}"#, "'a'^2 'b'^+2 'c'^-2 'd'^(2..=3)"),
        (r#"#key = "\u{202e}\"" ~ XID_START"#, r#"{:key: "\u{202e}\"" :} %{XID_Start}"#),
    ] {
        assert_eq!(rules(&format!("a = @{{ {pest} }}")), format!("#[token] pub a <- {expected}"));
    }
    assert!(converted("a = { HAN }").contains("feature `unicode`"));
}

#[test]
fn long_rules_are_broken() {
    let words = ["alpha", "beta", "gamma", "delta"].map(|word| format!("\"{}\"", word.repeat(6)));
    let [alpha, beta, gamma, delta] = &words;
    let expected = format!("pub a\n    <- {alpha}\n     / {beta}\n     / {gamma}\n     / {delta}");
    assert_eq!(rules(&format!("a = {{ {} }}", words.join(" | "))), expected);
    let expected = format!("pub a\n    <- {alpha} {beta}\n       {gamma} {delta}");
    assert_eq!(rules(&format!("a = {{ {} }}", words.join(" ~ "))), expected);
    let letters: Vec<_> = ('a'..='z').chain('α'..='ω').map(|letter| format!("\"{letter}\"")).collect();
    let output = converted(&format!("a = @{{ ANY ~ ({})+ }}", letters.join(" | ")));
    assert!(output.lines().all(|line| line.chars().count() <= 100) && loaded(&output).parser().is_match("-aω"));
}

#[test]
fn comments_stay_in_place() {
    let source = r#"//! The grammar.

// Before.
/// The rule.
a = {
    // First.
    "//" ~ /* inline */ b // One.
  | "/*" // Two.
}
b = { "b" } // Trailing.

/* Two
 * lines. */
/// Nothing follows."#;
    let expected = r#"// Before.
/// The rule.
pub a
    // First.
    <- "//" /* inline */ b // One.
     / "/*" // Two.
b <- 'b' // Trailing.

// Two
// lines.
// Nothing follows."#;
    assert_eq!(rules(source), expected);
    assert!(converted(source).contains("    /// The grammar.\n    #[tree]\n"));
}

#[test]
fn comments_stay_comments() {
    let source = "/** a */ /*! b */ /*/ c */\n/// d\r} \u{202e}\na = { \"a\" /**/ } /* e /* f */ */ /* g /*/";
    assert_eq!(
        rules(source),
        "/* * a */\n/* ! b */\n/*/ c */\n/// d\\r} \\u{202e}\npub a <- 'a' /**/ // e /* f */\n    // g /"
    );
}

#[test]
fn names_say_what_is_silent() {
    let source = r#"a = { _a ~ b ~ _b ~ _1 ~ pub ~ self }  _a = { "1" }  b = _{ "2" }  _b = _{ "3" }  _1 = { "4" }
        pub = { "5" }  self = { "6" }"#;
    assert!(rules(source).starts_with("pub a <- a_2 _b_2 _b rule_1 r#pub self\n"));
    for (stem, name) in [("json5", "Json5"), ("", "Grammar"), ("3d.v2", "Grammar3dV2"), ("self", "GrammarSelf")] {
        assert!(convert("a = { ANY }", stem).unwrap().contains(&format!("pub struct {name};")));
    }
}

#[test]
fn the_whole_rule_is_the_first_public_one() {
    let source =
        "spare = { b }\nb = { \"b\" }\n// All.\nall = { SOI ~ b ~ EOI }\nc = { \"c\" ~ d? }\nd = { \"d\" ~ c }";
    assert_eq!(rules(source), "// All.\npub all <- b\n\npub spare <- b\nb <- 'b'\npub c <- 'c' d?\nd <- 'd' c");
}

#[test]
fn a_rule_that_hides_a_builtin_is_used() {
    let output = converted("a = { NEWLINE }  NEWLINE = { \";\" }");
    assert!(output.contains("as in pest_derive") && loaded(&output).parser().is_match(";"));
}

#[test]
fn a_warning_is_allowed_on_its_rule() {
    let text = rules("a = { b }\nb = { \"a\" | \"ab\" }");
    assert!(
        text.starts_with("pub a <- b\n// As in pest: ") && text.ends_with("#[allow(deprecated)]\nb <- 'a' / \"ab\"")
    );
}
