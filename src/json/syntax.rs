//! The syntax of RFC 8259.

use super::{Number, Object, Value, decimal, escape};
use alloc::{borrow::Cow, vec::Vec};

crate::__private::grammar! {
    [crate::__private::runtime]
    pub(super) struct Json;

    pub(super) document: Value<'i> <- byte_order_mark? __ value<__> __

    #[skip([' ' '\t' '\n' '\r'])]
    pub(super) lone_value: Value<'i> <- glued<value<__>>
    #[token]
    glued<p> <- p

    #[skip('\n' / byte_order_mark / [' ' '\t' '\r']+ (!byte_order_mark)^"a byte-order mark may only begin a line")]
    pub(super) line: Value<'i> <- glued<(value<in_line> in_line line_end)>
    #[label("the end of the line")]
    line_end <- '\n' / !.

    // `gap` is the whitespace inside the value. A `bool` is stored as a constant, lest every value move byte by byte.
    value<gap>: Value<'i>
        <- string -> Value::String
         / number -> |kind| { Value::Number(Number(kind)) }
         / object<gap> -> Value::Object
         / array<gap> -> Value::Array
         / "true" -> { const { Value::Bool(true) } }
         / "false" -> { const { Value::Bool(false) } }
         / "null" -> { Value::Null }

    object<gap>: Object<'i> <- {| '{' gap (member<gap> (',' gap member<gap>)*)? '}' |} -> Object::from
    member<gap> <- string gap ':' gap value<gap> gap
    array<gap>: Vec<Value<'i>> <- {| '[' gap (value<gap> gap (',' gap value<gap> gap)*)? ']' |}

    // Only a large exponent or a great many digits can overflow, so only they need a check that `validate` runs too.
    number: decimal::Kind
        <- ({ '-'? { '0' / [1-9] %d^-18 } ('.' { %d+ })? ([eE] { '-' %d+ / '+'? %d %d? })? } ![0-9 'e' 'E'])
            -> decimal::plain
         / ('-'? ('0' / [1-9] %d*) ('.' %d+)? ([eE] [+-]? %d+)?) => |_, text| { decimal::checked(text) }

    string: Cow<'i, str> <- '"' {~ (plain / escape)* ~} '"'
    #[label("a printable character")]
    plain <- [^ '"' '\\' '\0'-'\x1f']+
    escape
        <- ('\\' { ['"' '\\' '/' bfnrt] }) -> escape::simple
         / ("\\u" !([dD] [89a-fA-F]) { %x^4 }) -> escape::basic
         / ("\\u" { %x^4 } ("\\u" { %x^4 })?) => |_, first, second| { escape::pair(first, second) }

    #[label("")]
    byte_order_mark <- '\u{feff}'
    #[label("")]
    __ <- [' ' '\t' '\n' '\r']*
    #[label("")]
    in_line <- [' ' '\t' '\r']*
}
