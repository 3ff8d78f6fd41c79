//! The syntax of TOML 1.0.

use super::tree::{Header, Key, Pairs, Table, Value};
use peers::grammars::model::unescape;
use std::borrow::Cow;

pegsmith::grammar! {
    pub struct Toml;

    pub document: Table<'i> <- (gap pairs {| section* |}) ->? Table::document
    section: (Header<'i>, Pairs<'i>) <- header line_end pairs
    header: Header<'i> <- "[[" __ key -> Header::Element "]]" / '[' __ key -> Header::Table ']'
    pairs: Pairs<'i> <- {| (pair line_end)* |}
    pair <- key '=' __ value
    key: Key<'i> <- ({| (name __ '.' __)* |} name __) -> |parents, name| { Key { parents, name } }
    name: Cow<'i, str> <- { [%w '_' '-']+ } / basic_string / literal_string

    value: Value<'i>
        <- string -> Value::String
         / "true" -> { Value::Boolean(true) }
         / "false" -> { Value::Boolean(false) }
         / '[' gap {| (value gap (',' gap / &']'))* |} -> Value::Array ']'
         / '{' __ {| (pair __ (',' __ pair __)*)? |} ->? Table::inline -> Value::Table '}'
         / moment -> Value::Moment
         / float -> Value::Float
         / integer -> Value::Integer

    string: Cow<'i, str> <- long_basic_string / basic_string / long_literal_string / literal_string
    basic_string: Cow<'i, str> <- '"' {~ (!['"' '\\'] printable / escape)* ~} '"'
    literal_string: Cow<'i, str> <- '\'' { (!'\'' printable)* } '\''
    long_basic_string: Cow<'i, str>
        <- "\"\"\"" newline? {~ (!['"' '\\'] printable / newline / inner<'"'> / escape / joining -> "")* ~} "\"\"\""
    long_literal_string: Cow<'i, str> <- "'''" newline? { (!'\'' printable / newline / inner<'\''>)* } "'''"
    // Up to two quotes may stand just before the closing three.
    inner<quote> <- !(quote^3 !quote / quote^6) quote
    joining <- '\\' __ newline (__ newline)* __
    escape
        <- ('\\' { ['"' '\\' bfnrt] }) -> unescape
         / ("\\u" { %x^4 } / "\\U" { %x^8 }) ->? to_char

    integer: i64
        <- "0x" digits<%x> ->? |digits| { to_integer(digits, 16) }
         / "0o" digits<[0-7]> ->? |digits| { to_integer(digits, 8) }
         / "0b" digits<[01]> ->? |digits| { to_integer(digits, 2) }
         / whole ->? |digits| { to_integer(digits, 10) }
    float: f64
        <- (whole ('.' digits<%d> exponent? / exponent) / [+-]? ("inf" / "nan"))
            ->? |text| { without_underscores(text).parse() }
    whole <- [+-]? ('0' / digits<%d>)
    exponent <- "e"i [+-]? digits<%d>
    digits<digit> <- digit ('_'? digit)*

    moment <- date (['T' 't' ' '] time ("z"i / [+-] hour ':' sixtieth)?)? / time
    date <- %d^4 '-' ('0' [1-9] / '1' [0-2]) '-' ('0' [1-9] / [12] %d / '3' [01])
    time <- hour ':' sixtieth ':' (sixtieth / "60") ('.' %d+)?
    hour <- [01] %d / '2' [0-3]
    sixtieth <- [0-5] %d

    line_end <- __ comment? (newline gap / !.)
    gap <- (__ comment? newline)* __ (comment !.)?
    comment <- '#' printable*
    printable <- [^ '\0'-'\x08' '\n'-'\x1f' '\x7f']
    newline <- '\r'? '\n'
    __ <- [' ' '\t']*
}

fn to_char(digits: &str) -> Result<char, &'static str> {
    u32::from_str_radix(digits, 16).ok().and_then(char::from_u32).ok_or("no character has this code")
}

fn to_integer(digits: &str, radix: u32) -> Result<i64, std::num::ParseIntError> {
    i64::from_str_radix(&without_underscores(digits), radix)
}

fn without_underscores(number: &str) -> Cow<'_, str> {
    if number.contains('_') { number.replace('_', "").into() } else { number.into() }
}
