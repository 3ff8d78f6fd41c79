//! JSON for rust-peg. Also built alone, to time a clean build.

use super::model::{Json, join, number, text, unescape};
use std::borrow::Cow;

pub fn parse(document: &str) -> Option<Json<'_>> {
    json::document(document.as_bytes()).ok()
}

peg::parser! {
    grammar json() for [u8] {
        pub rule document() -> Json<'input> = _ v:value() { v }
        rule value() -> Json<'input> = v:(
            s:string() { Json::String(s) }
            / n:$("-"? ("0" / digits()) ("." digits())? ([b'e' | b'E'] [b'+' | b'-']? digits())?) { number(text(n)) }
            / "{" _ members:(member() ** ("," _)) "}" { Json::Object(members) }
            / "[" _ items:(value() ** ("," _)) "]" { Json::Array(items) }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }
            / "null" { Json::Null }
        ) _ { v }
        rule member() -> (Cow<'input, str>, Json<'input>) = k:string() _ ":" _ v:value() { (k, v) }
        rule string() -> Cow<'input, str> =
            "\"" first:run() rest:("\\" e:$(escape()) r:run() { (unescape(text(e)), r) })* "\"" { join(first, rest) }
        rule run() -> &'input str = run:$([^ b'"' | b'\\' | b'\0'..=b'\x1f']*) { text(run) }
        rule escape() = [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
            / "u" [b'd' | b'D'] [b'8' | b'9' | b'a' | b'b' | b'A' | b'B'] hex()*<2> "\\u" hex()*<4>
            / "u" hex()*<4>
        rule hex() = [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']
        rule digits() = [b'0'..=b'9']+
        rule _ = [b' ' | b'\t' | b'\n' | b'\r']*
    }
}
