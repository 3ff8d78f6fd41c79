//! Values that fill a type of the host's.

use crate::load;
use serde::Deserialize;

#[derive(Debug, Deserialize, PartialEq)]
#[serde(rename_all = "UPPERCASE")]
enum Level {
    Info,
    Warn,
}

#[derive(Debug, Deserialize, PartialEq)]
struct Entry<'a> {
    level: Level,
    code: Option<u16>,
    at: (usize, usize),
    #[serde(borrow, rename = "items")]
    words: Vec<&'a str>,
}

const ENTRY: &str = "{| {:level: %u+ :} (' ' {:code: %d+ -> tonumber :})? {:at: {@ ':' @} :} (' ' { %a+ })* |}";

#[test]
fn a_table_fills_a_struct() {
    let grammar = load(ENTRY);
    let value = grammar.parser().parse("WARN 503: no luck").unwrap();
    let expected = Entry { level: Level::Warn, code: Some(503), at: (8, 9), words: vec!["no", "luck"] };
    assert_eq!(Entry::deserialize(&value).unwrap(), expected);

    let value = grammar.parser().parse("INFO:").unwrap();
    assert_eq!(
        Entry::deserialize(&value).unwrap(),
        Entry { level: Level::Info, code: None, at: (4, 5), words: vec![] }
    );
    assert!(Entry::deserialize(&grammar.parser().parse("INFO 70000:").unwrap()).is_err());
}

#[test]
fn a_value_is_serialised_as_it_prints() {
    let value = load(ENTRY).parser().parse("WARN 503: no luck").unwrap();
    assert_eq!(serde_json::to_string(&value).unwrap(), value.to_string());
}
