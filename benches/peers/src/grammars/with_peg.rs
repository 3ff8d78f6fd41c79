//! The other grammars for rust-peg.

use super::model::{Date, Request, Rows, integer, join};
use std::borrow::Cow;

peg::parser! {
    pub grammar csv() for str {
        pub rule file() -> Rows<'input> = (fields:(field() ++ ",") "\n" { fields })*
        rule field() -> Cow<'input, str> =
            "\"" first:run() rest:("\"\"" r:run() { ('"', r) })* "\"" { join(first, rest) }
            / text:$([^ ',' | '"' | '\n']*) { text.into() }
        rule run() -> &'input str = $([^ '"']*)
    }
}

peg::parser! {
    pub grammar log() for str {
        pub rule file() -> Vec<Request<'input>> = request()*
        rule request() -> Request<'input> =
            host:word() word() user:word() "[" time:$([^ ']']*) "] \"" method:word() path:word() [^ '"']* "\" "
            status:number() " " size:(n:number() { Some(n) } / "-" { None }) " " referrer:quoted() " " agent:quoted() "\n"
            { Request { host, user, time, method, path, status, size, referrer, agent } }
        rule word() -> &'input str = text:$([^ ' ']+) " " { text }
        rule quoted() -> &'input str = "\"" text:$([^ '"']*) "\"" { text }
        rule number() -> i64 = digits:$(['0'..='9']+) { integer(digits) }
    }
}

peg::parser! {
    pub grammar arithmetic() for str {
        pub rule file() -> Vec<i64> = (value:sum() "\n" { value })*
        rule sum() -> i64 = precedence! {
            a:(@) "+" _ b:@ { a.wrapping_add(b) }
            a:(@) "-" _ b:@ { a.wrapping_sub(b) }
            --
            a:(@) "*" _ b:@ { a.wrapping_mul(b) }
            --
            digits:$(['0'..='9']+) _ { integer(digits) }
            "(" _ a:sum() ")" _ { a }
            "-" _ a:@ { a.wrapping_neg() }
        }
        rule _ = " "*
    }
}

peg::parser! {
    pub grammar search() for str {
        pub rule dates() -> Vec<Date> = gap() dates:(d:date() gap() { d })* { dates }
        rule gap() = ([^ '0'..='9']+ / !date() [_])*
        rule date() -> Date = year:digits(4) "-" month:digits(2) "-" day:digits(2) { (year, month, day) }
        rule digits(count: usize) -> i64 = digits:$(['0'..='9']*<{count}>) { integer(digits) }
    }
}
