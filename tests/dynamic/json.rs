//! A whole language: JSON, against serde_json.

use crate::built;
use pegsmith::{Grammar, json::Value};

const JSON: &str = r#"
    #[skip([' ' '\t' '\n' '\r'])]
    struct Json;

    value <- object / array / string / number / ("true" / "false" / "null") -> constant
    object <- '{' {| (member (',' member)*)? |} -> members '}'
    member <- {| string ':' value |}
    array <- '[' {| (value (',' value)*)? |} ']'

    #[token] number <- ('-'? ('0' / [1-9] %d*) ('.' %d+)? ("e"i [+-]? %d+)?) -> tonumber
    #[token] string <- '"' {~ ([^ '"' '\\' '\0'-'\x1f'] / ("\\u" { %x^4 })+ -> utf16 / '\\' -> "" escaped)* ~} '"'
    escaped <- ['"' '\\' '/'] / 'b' -> "\x08" / 'f' -> "\x0c" / 'n' -> "\n" / 'r' -> "\r" / 't' -> "\t"
"#;

fn grammar() -> Grammar {
    let builder = Grammar::builder(JSON)
        .function("constant", |words| Ok(words[0].as_str().unwrap().parse().map_or(Value::Null, Value::Bool)))
        .function("members", |table| {
            let member = |pair: &Value<'_>| (pair[0].as_str().unwrap().to_owned().into(), pair[1].clone().into_owned());
            Ok(Value::Object(Vec::from_iter(table[0].as_array().unwrap().iter().map(member)).into()))
        })
        .function("utf16", |units| {
            let units = units.iter().map(|unit| u16::from_str_radix(unit.as_str().unwrap(), 16).unwrap());
            Ok(Value::String(String::from_utf16(&Vec::from_iter(units))?.into()))
        });
    built(builder)
}

const DOCUMENTS: [&str; 5] = [
    r#" {"a": [1, -2.5e+1, true], "b": {"": null}, "a2": [ ]} "#,
    r#"["q\"\\\/\b\f\n\r\t", "\u00e9\uD83D\ude0e é", {}]"#,
    "[18446744073709551615,\n\t-9223372036854775808, 1E30, 0.125, 10]",
    r#"{"k":false,"k":[[[7]]]}"#,
    r#""text""#,
];

#[track_caller]
fn assert_agrees(grammar: &Grammar, text: &str) {
    let read = |text: &str| serde_json::from_str::<serde_json::Value>(text).ok();
    let ours = grammar.parser().parse(text).ok().map(|value| read(&value.to_string()).unwrap());
    assert_eq!(ours, read(text), "on {text:?}");
}

#[test]
fn documents_have_the_values_that_serde_json_gives() {
    let grammar = grammar();
    assert_eq!(grammar.warnings(), []);
    for text in DOCUMENTS {
        assert!(grammar.parser().is_match(text));
        assert_agrees(&grammar, text);
    }
}

#[test]
fn so_have_documents_with_one_character_changed() {
    let grammar = grammar();
    for text in DOCUMENTS {
        for (at, old) in text.char_indices() {
            for new in ["", " ", ",", "1", "\"", "\\", "]", ".", "\u{c}"] {
                assert_agrees(&grammar, &[&text[..at], new, &text[at + old.len_utf8()..]].concat());
            }
        }
    }
}
