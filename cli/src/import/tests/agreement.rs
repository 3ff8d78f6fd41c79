//! Grammars that each show a corner of pest, compared with pest_vm on given and on generated inputs.

use super::oracle::Oracle;
use super::{converted, loaded};

const SPACE: &str = "\nWHITESPACE = _{ \" \" }";

/// The grammar's rule `top` has to accept each of `good`, and none of `bad`.
fn check(source: &str, good: &[&str], bad: &[&str]) {
    let oracle = Oracle::new(source, &converted(source), "top");
    good.iter().for_each(|input| assert!(oracle.compare(input), "{input:?}"));
    bad.iter().for_each(|input| assert!(!oracle.compare(input), "{input:?}"));
    oracle.compare_samples(60, &mut fastrand::Rng::with_seed(1));
}

fn check_spaced(source: &str, good: &[&str], bad: &[&str]) {
    check(&format!("{source}{SPACE}"), good, bad);
}

#[test]
fn atomicity_is_inherited() {
    check_spaced(
        r#"top = { SOI ~ (pair | "@" ~ atom | "$" ~ compound)* ~ EOI }
           pair = { word ~ ":" ~ word }
           word = @{ ASCII_ALPHA+ }
           atom = @{ pair ~ ("<" ~ compound)? ~ ("!" ~ free)? }
           compound = ${ pair ~ ("!" ~ free)? }
           free = !{ "(" ~ pair ~ ")" }"#,
        &["a : b @a:b<c:d $ a:b!( c : d )", "@a:b!(c :d)"],
        &["@a :b", "$a: b", "$a:b! (c:d)"],
    );
}

#[test]
fn compound_rules_make_nodes_in_tokens_without_any_blanks() {
    check(r#"top = @{ SOI ~ a ~ b ~ c ~ EOI }  a = ${ c }  b = !{ c }  c = { "c" }"#, &["ccc"], &["cc"]);
}

#[test]
fn blanks_before_an_empty_match_are_kept() {
    let rules = r#"top = ${ SOI ~ inner ~ ";" ~ EOI }  word = { "a" }"#;
    check_spaced(&format!(r#"{rules} inner = !{{ word ~ word* }}"#), &["a ;", "a a;"], &["a a ;"]);
    check_spaced(&format!(r#"{rules} inner = !{{ word+ }}"#), &["a ;", "a a;"], &["a a ;", " a;"]);
    check_spaced(&format!(r#"{rules} inner = !{{ word{{,2}} }}"#), &[" a;", "a ;", " ;"], &["a a ;"]);
    check_spaced(&format!(r#"{rules} inner = !{{ "b"? ~ word }}"#), &[" a;", "b a;"], &[" b a;", "a ;"]);
}

#[test]
fn a_rule_may_need_its_blanks_spelt_out_and_none_at_all() {
    check_spaced(
        r#"top = ${ SOI ~ free ~ ";" ~ atom ~ EOI }
           free = !{ list }  atom = @{ list }  list = { item ~ ","? }  item = { "a" ~ "b" }"#,
        &["a b ;ab,"],
        &["ab;ab ,", "ab;a b"],
    );
}

#[test]
fn leading_blanks_are_skipped_only_after_soi() {
    check_spaced(r#"top = { "a"+ ~ EOI }"#, &["a a "], &[" a"]);
    check_spaced(r#"top = _{ text* ~ EOI }  text = @{ (!"," ~ ANY)+ ~ ","? }"#, &[" a, b", " "], &[","]);
    check_spaced(r#"top = { whole }  whole = { SOI ~ "a" ~ EOI }"#, &[" a "], &["a a"]);
    check_spaced(r#"top = @{ SOI ~ "a" ~ EOI }"#, &["a"], &[" a", "a "]);
}

#[test]
fn anchors_may_stand_in_inner_rules() {
    check_spaced(
        r#"top = { start ~ line+ ~ EOI }  start = _{ SOI }  line = { "a" ~ !SOI ~ end }  end = { NEWLINE | EOI }"#,
        &[" a\r\na\ra "],
        &["a a"],
    );
}

#[test]
fn blanks_may_make_nodes() {
    check(
        r##"top = { SOI ~ (word | phrase)* ~ EOI }
            word = @{ ASCII_ALPHA+ }
            phrase = @{ "<" ~ (word | WHITESPACE)* ~ ">" }
            WHITESPACE = { " " }
            COMMENT = ${ "#" ~ word ~ "#" }"##,
        &[" a #b# <c d> "],
        &["# a#"],
    );
}

#[test]
fn rules_that_blanks_call_make_nodes_elsewhere() {
    let source = r##"top = { SOI ~ line* ~ !ANY }  line = ${ "a" ~ end ~ note? }
        end = { ";" }  note = @{ "#" }  doc = ${ "/" ~ end }
        WHITESPACE = _{ " " | end }  COMMENT = _{ note | doc }"##;
    let output = converted(source);
    let tree = loaded(&output).parser().tree("a;# ; # /;").to_string();
    assert_eq!(tree, r##"(top (line "a" (end ";") (note "#")) (doc "/" (end ";")))"##);
}

#[test]
fn a_string_may_have_any_number_of_escapes() {
    let source = r#"top = ${ SOI ~ text ~ EOI }  text = @{ ASCII_ALPHA* ~ ("\\" ~ ANY ~ text)? }"#;
    assert!(loaded(&converted(source)).parser().tree(&"a\\n".repeat(2_000)).errors().is_empty());
}

#[test]
fn lists_are_rotated_as_pest_optimises_them() {
    check(r#"top = { SOI ~ list ~ "," ~ EOI }  list = { ("a" ~ ",")* ~ "a" }"#, &["a,a,"], &["a"]);
    check(r#"top = { SOI ~ ("a" ~ ",")* ~ "a" ~ ","? ~ EOI }"#, &["a,a"], &["a,"]);
    check(r#"top = { SOI ~ list ~ ","? ~ EOI }  list = @{ ("a" ~ ",")* ~ "a" }"#, &["a,a"], &["a,"]);
}

#[test]
fn terminals_and_counts() {
    check(
        r#"top = { SOI ~ ^"é-k" ~ '\x00'..'\u{20}'{2} ~ ("\"" | "\\" | "'"){1,2} ~ ('z'..'a' | GREEK){2,} ~ "x"{3,2} ~ EOI }"#,
        &["é-K\0 \"\\αβxx"],
        &["É-k  'αβxx", "é-k  'αxx", "é-k  'αβxxx"],
    );
    check(r#"top = { SOI ~ e{2,3} ~ e{,2} ~ EOI }  e = { "e"? }"#, &["", "eeeee"], &["eeeeee"]);
    check(r#"top = { SOI ~ LETTER ~ EOI }  LETTER = { "1" }"#, &["1"], &["a"]);
}

#[test]
fn the_ascii_classes_are_pests() {
    let digits = ["DIGIT", "NONZERO_DIGIT", "BIN_DIGIT", "OCT_DIGIT", "HEX_DIGIT"];
    let names = digits.iter().chain(&["ALPHA", "ALPHA_LOWER", "ALPHA_UPPER", "ALPHANUMERIC"]);
    for name in names.map(|name| format!("ASCII_{name}")).chain(["ASCII".into(), "NEWLINE".into()]) {
        let source = format!("top = {{ SOI ~ (is | is_not) ~ EOI }}  is = {{ {name} }}  is_not = {{ !{name} ~ ANY }}");
        let oracle = Oracle::new(&source, &converted(&source), "top");
        assert!(('\0'..='\u{81}').all(|c| oracle.compare(&c.to_string())));
    }
}

#[test]
fn every_unicode_rule_has_a_class() {
    let names: Vec<_> = pest::unicode::unicode_property_names().collect();
    converted(&format!("top = {{ {} }}", names.join(" ~ ")));
}

#[test]
fn a_stack_that_nests_becomes_a_group() {
    check_spaced(
        r##"top = { SOI ~ raw* ~ EOI }
            raw = ${ "r" ~ PUSH("#"*) ~ "'" ~ text ~ "'" ~ POP }
            text = { (!("'" ~ PEEK) ~ ANY)* }"##,
        &["r'a' r##'a'#'##"],
        &["r#'a'"],
    );
    check_spaced(
        r#"top = { SOI ~ element ~ EOI }
           element = { open ~ element* ~ close }
           open = { "<" ~ PUSH(name) ~ ("{" ~ element ~ "}")? ~ ">" }
           close = { "</" ~ POP ~ ">" }
           name = @{ ASCII_ALPHA+ }"#,
        &["<a {<d></d>}> <b></b> <c><a></a></c> </a>"],
        &["<a><b></b></b>", "<a><b></a></b>"],
    );
    check(r#"top = { SOI ~ (PUSH(ANY) ~ "-" ~ PEEK)* ~ EOI }"#, &["a-ab-b"], &["a-ab-a"]);
    check(r#"top = { SOI ~ PUSH(#x = ANY ~ PUSH(ANY) ~ POP) ~ POP ~ EOI }"#, &["abbabb"], &["abbb"]);
}

#[test]
fn a_loop_may_consume_a_pushed_character() {
    check(
        r#"top = { SOI ~ PUSH("'" | "`") ~ (!PEEK ~ ANY | doubled)* ~ POP ~ EOI }  doubled = { PEEK ~ PEEK }"#,
        &["'a''`'"],
        &["'a'b'"],
    );
}

#[test]
fn pushed_text_has_the_blanks_that_pest_skipped() {
    check_spaced(r#"top = { SOI ~ PUSH("a"+) ~ ":" ~ POP ~ ";" ~ EOI }"#, &["a :a ;", "a a :a a;"], &["a :a;"]);
}

#[test]
fn comments_may_use_the_stack() {
    check(
        r#"top = { SOI ~ PUSH(ASCII_ALPHA) ~ POP ~ EOI }
           COMMENT = _{ "[" ~ PUSH("="*) ~ "[" ~ (!("]" ~ PEEK ~ "]") ~ ANY)* ~ "]" ~ POP ~ "]" }"#,
        &["a[=[ ]] ]=]a"],
        &["a[=[]=]="],
    );
}

#[test]
fn a_template_language() {
    check(
        r#"top = ${ SOI ~ content* ~ EOI }
           content = @{ output | block | text }
           text = ${ (!("{{" | "{%") ~ ANY)+ }
           output = !{ "{{" ~ sum ~ "}}" }
           block = ${ "{%" ~ WHITESPACE* ~ "if" ~ WHITESPACE+ ~ sum ~ WHITESPACE* ~ "%}" ~ content* ~ "{%end%}" }
           sum = !{ not? ~ term ~ ("+" ~ term)* }
           not = @{ "not" ~ WHITESPACE }
           term = { (name | "(" ~ sum ~ ")") ~ ("|" ~ name)* }
           name = @{ ASCII_ALPHA+ }
           WHITESPACE = _{ " " | NEWLINE }"#,
        &[" a {{ b | c + (d) }} {% if not e %} f{%end%}"],
        &["{% ife %}{%end%}"],
    );
}
