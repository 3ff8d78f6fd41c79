//! JSON for rust-peg. Also built alone, to time a clean build.

use super::model::{Json, join, number, unescape};
use std::borrow::Cow;

pub fn parse(document: &str) -> Option<Json<'_>> {
    json::document(document).ok()
}

peg::parser! {
    grammar json() for str {
        pub rule document() -> Json<'input> = _ v:value() { v }
        rule value() -> Json<'input> = v:(
            s:string() { Json::String(s) }
            / n:$("-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?) { number(n) }
            / "{" _ members:(member() ** ("," _)) "}" { Json::Object(members) }
            / "[" _ items:(value() ** ("," _)) "]" { Json::Array(items) }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }
            / "null" { Json::Null }
        ) _ { v }
        rule member() -> (Cow<'input, str>, Json<'input>) = k:string() _ ":" _ v:value() { (k, v) }
        rule string() -> Cow<'input, str> =
            "\"" first:run() rest:("\\" e:$(escape()) r:run() { (unescape(e), r) })* "\"" { join(first, rest) }
        rule run() -> &'input str = $([^ '"' | '\\' | '\0'..='\x1f']*)
        rule escape() = ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
            / "u" ['d' | 'D'] ['8' | '9' | 'a' | 'b' | 'A' | 'B'] hex()*<2> "\\u" hex()*<4>
            / "u" hex()*<4>
        rule hex() = ['0'..='9' | 'a'..='f' | 'A'..='F']
        rule digits() = ['0'..='9']+
        rule _ = [' ' | '\t' | '\n' | '\r']*
    }
}
