//! The other grammars for rust-peg.

use super::model::{Request, Rows, integer, join, text};
use std::borrow::Cow;

peg::parser! {
    pub grammar csv() for [u8] {
        pub rule file() -> Rows<'input> = (fields:(field() ++ ",") "\n" { fields })*
        rule field() -> Cow<'input, str> =
            "\"" first:run() rest:("\"\"" r:run() { ('"', r) })* "\"" { join(first, rest) }
            / run:$([^ b',' | b'"' | b'\n']*) { text(run).into() }
        rule run() -> &'input str = run:$([^ b'"']*) { text(run) }
    }
}

peg::parser! {
    pub grammar log() for [u8] {
        pub rule file() -> Vec<Request<'input>> = request()*
        rule request() -> Request<'input> =
            host:word() word() user:word() "[" time:$([^ b']']*) "] \"" method:word() path:word() [^ b'"']* "\" "
            status:number() " " size:(n:number() { Some(n) } / "-" { None }) " " referrer:quoted() " " agent:quoted() "\n"
            { Request { host, user, time: text(time), method, path, status, size, referrer, agent } }
        rule word() -> &'input str = run:$([^ b' ']+) " " { text(run) }
        rule quoted() -> &'input str = "\"" run:$([^ b'"']*) "\"" { text(run) }
        rule number() -> i64 = digits:$([b'0'..=b'9']+) { integer(text(digits)) }
    }
}

peg::parser! {
    pub grammar arithmetic() for [u8] {
        pub rule file() -> Vec<i64> = (value:sum() "\n" { value })*
        rule sum() -> i64 = precedence! {
            a:(@) "+" _ b:@ { a.wrapping_add(b) }
            a:(@) "-" _ b:@ { a.wrapping_sub(b) }
            --
            a:(@) "*" _ b:@ { a.wrapping_mul(b) }
            --
            digits:$([b'0'..=b'9']+) _ { integer(text(digits)) }
            "(" _ a:sum() ")" _ { a }
            "-" _ a:@ { a.wrapping_neg() }
        }
        rule _ = " "*
    }
}
