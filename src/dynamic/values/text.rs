//! Values that go into text: substitutions and string templates.

use super::Failure;
use crate::json::Value;
use alloc::{borrow::Cow, string::String, string::ToString, vec::Vec};
use core::{ops::Range, ptr};
use pegsmith_compiler::notation::TemplatePiece;
use pegsmith_runtime::__private::{SpareDraft, Substitution};

/// `None` for `null`. `text` is where the value comes from.
fn spelt<'v>(value: &'v Value, text: &Range<usize>) -> Result<Option<Cow<'v, str>>, Failure> {
    match value {
        Value::Null => Ok(None),
        Value::String(string) => Ok(Some(Cow::Borrowed(string))),
        Value::Number(number) => Ok(Some(number.to_string().into())),
        Value::Bool(_) | Value::Array(_) | Value::Object(_) => {
            Err(Failure::Rejected("only a string, a number or null can be put into text".into(), text.clone()))
        }
    }
}

/// A capture in a substitution.
pub(super) struct Replacement<'v> {
    pub text: Range<usize>,
    /// If it is empty, and the blanks before it have been given back: where those begin.
    pub given_back: Option<usize>,
    pub value: &'v Value<'v>,
}

/// The `whole` text, with the `replacements` made.
pub(super) fn substitute<'i>(
    input: &'i str,
    whole: Range<usize>,
    replacements: Vec<Replacement>,
    spare: &mut SpareDraft<str>,
) -> Result<Cow<'i, str>, Failure> {
    let mut substitution = Substitution::new(whole.start);
    for Replacement { text, given_back, value } in replacements {
        if let Some(piece) = spelt(value, &text)?.filter(|piece| !ptr::eq(&**piece, &input[text.clone()])) {
            let before = substitution.mark();
            substitution.replace(spare, input, text.start, text.end, &*piece);
            if let Some(start) = given_back.filter(|_| text.is_empty()) {
                substitution.give_back(before, start..text.start);
            }
        }
    }
    Ok(substitution.finish(spare, input, whole.end))
}

/// How many bytes templates may still add to the texts that they are given. Without a bound, a few dozen `-> "%1%1"`
/// would fill any memory.
pub(super) struct Growth(usize);

impl Growth {
    const FOR_ANY_INPUT: usize = 16 << 20;
    const PER_BYTE: usize = 256;

    pub fn allowed(input: &str) -> Growth {
        Growth(input.len().saturating_mul(Growth::PER_BYTE).saturating_add(Growth::FOR_ANY_INPUT))
    }
}

/// A value that is not there counts as `null`, and adds nothing.
pub(super) fn fill<'i>(
    pieces: &[TemplatePiece],
    input: &'i str,
    whole: Range<usize>,
    values: &[Value<'i>],
    growth: &mut Growth,
) -> Result<Cow<'i, str>, Failure> {
    let value = |number: usize| values.get(number - 1).unwrap_or(&Value::Null);
    match *pieces {
        [] => return Ok(Cow::Borrowed("")),
        [TemplatePiece::Value(0)] => return Ok(Cow::Borrowed(&input[whole])),
        [TemplatePiece::Value(number)] => {
            if let Value::String(string) = value(number) {
                return Ok(string.clone());
            }
        }
        _ => {}
    }
    let given = values.iter().filter_map(Value::as_str).map(str::len).sum::<usize>();
    let mut filled = String::new();
    for piece in pieces {
        match *piece {
            TemplatePiece::Text(ref text) => filled.push_str(&String::from_utf8_lossy(text)),
            TemplatePiece::Value(0) => filled.push_str(&input[whole.clone()]),
            TemplatePiece::Value(number) => filled.extend(spelt(value(number), &whole)?),
        }
        if filled.len().saturating_sub(given) > growth.0 {
            return Err(Failure::Rejected(
                "the templates make too much text for an input of this length".into(),
                whole,
            ));
        }
    }
    growth.0 -= filled.len().saturating_sub(given);
    Ok(Cow::Owned(filled))
}
