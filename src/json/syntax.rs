//! The syntax of RFC 8259.

use super::{Number, Object, Value, decimal, escape};
use alloc::{borrow::Cow, vec::Vec};

crate::__private::grammar! {
    [crate::__private::runtime]
    pub(super) struct Json;

    pub(super) document: Value<'i> <- byte_order_mark? __ value __

    #[skip([' ' '\t' '\n' '\r'])]
    pub(super) lone_value: Value<'i> <- glued<value>
    #[token]
    glued<p> <- p

    value: Value<'i>
        <- string -> Value::String
         / number -> |kind| { Value::Number(Number(kind)) }
         / object -> Value::Object
         / array -> Value::Array
         / "true" -> { Value::Bool(true) }
         / "false" -> { Value::Bool(false) }
         / "null" -> { Value::Null }

    object: Object<'i> <- '{' __ {| (member (',' __ member)*)? |} -> Object::from '}'
    member <- string __ ':' __ value __
    array: Vec<Value<'i>> <- '[' __ {| (value __ (',' __ value __)*)? |} ']'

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
}
