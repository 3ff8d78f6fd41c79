//! Values written as JSON.

use super::Value;
use core::fmt::{self, Formatter, Write};

impl fmt::Display for Value<'_> {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_value(f, self, 0)
    }
}

#[inline]
fn write_value(f: &mut Formatter<'_>, value: &Value<'_>, depth: usize) -> fmt::Result {
    match value {
        Value::Null => f.write_str("null"),
        Value::Bool(value) => write!(f, "{value}"),
        // A fresh format, as the caller's width or precision must not reach the numbers.
        Value::Number(number) => write!(f, "{number}"),
        Value::String(text) => write_string(f, text),
        Value::Array(items) => write_list(f, ['[', ']'], &mut items.iter().map(|item| (None, item)), depth),
        Value::Object(object) => {
            write_list(f, ['{', '}'], &mut object.iter().map(|(key, value)| (Some(&**key), value)), depth)
        }
    }
}

#[inline]
fn write_list(
    f: &mut Formatter<'_>,
    [open, close]: [char; 2],
    entries: &mut dyn Iterator<Item = (Option<&str>, &Value<'_>)>,
    depth: usize,
) -> fmt::Result {
    f.write_char(open)?;
    let mut empty = true;
    for (key, value) in entries {
        if !empty {
            f.write_char(',')?;
        }
        empty = false;
        break_line(f, depth + 1)?;
        if let Some(key) = key {
            write_string(f, key)?;
            f.write_str(if f.alternate() { ": " } else { ":" })?;
        }
        write_value(f, value, depth + 1)?;
    }
    if !empty {
        break_line(f, depth)?;
    }
    f.write_char(close)
}

#[inline]
fn break_line(f: &mut Formatter<'_>, depth: usize) -> fmt::Result {
    if f.alternate() {
        f.write_char('\n')?;
        for _ in 0..depth {
            f.write_str("  ")?;
        }
    }
    Ok(())
}

/// Escapes every control character, and not only those that JSON forbids, so that the text is safe on a terminal.
#[inline]
fn write_string(f: &mut Formatter<'_>, text: &str) -> fmt::Result {
    f.write_char('"')?;
    let mut written = 0;
    for (at, c) in text.char_indices() {
        if c == '"' || c == '\\' || c.is_control() {
            f.write_str(&text[written..at])?;
            written = at + c.len_utf8();
            match c {
                '"' | '\\' => write!(f, "\\{c}"),
                '\u{8}' => f.write_str("\\b"),
                '\u{c}' => f.write_str("\\f"),
                '\n' => f.write_str("\\n"),
                '\r' => f.write_str("\\r"),
                '\t' => f.write_str("\\t"),
                _ => write!(f, "\\u{:04x}", u32::from(c)),
            }?;
        }
    }
    f.write_str(&text[written..])?;
    f.write_char('"')
}
