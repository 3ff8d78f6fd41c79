//! JSON as a user would write it, with the peers' values and conversions. Also built alone, to time a clean build.

use super::model::{Json, number, unescape};
use std::borrow::Cow;

pub fn parse(document: &str) -> Option<Json<'_>> {
    Grammar.document().parse(document).ok()
}

pegsmith::grammar! {
    struct Grammar;

    pub document: Json<'i> <- __ value
    value: Json<'i> <- (
        string -> Json::String
        / ('-'? ('0' / %d+) ('.' %d+)? ([eE] [+-]? %d+)?) -> number
        / '{' __ {| (member (',' __ member)*)? |} -> Json::Object '}'
        / '[' __ {| (value (',' __ value)*)? |} -> Json::Array ']'
        / "true" -> { Json::Bool(true) }
        / "false" -> { Json::Bool(false) }
        / "null" -> { Json::Null }
    ) __
    member <- string __ ':' __ value
    string: Cow<'i, str> <- '"' {~ ([^ '"' '\\' '\0'-'\x1f']+ / ('\\' { escape }) -> unescape)* ~} '"'
    escape <- ['"' '\\' '/' bfnrt] / 'u' ([dD] [89abAB] %x %x "\\u")? %x^4
    __ <- [' ' '\t' '\n' '\r']*
}
