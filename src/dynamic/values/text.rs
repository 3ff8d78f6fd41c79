//! Values that go into text: substitutions and string templates.

use super::Failure;
use crate::json::Value;
use alloc::{borrow::Cow, string::String, string::ToString, vec::Vec};
use core::{ops::Range, ptr};
use pegsmith_compiler::notation::TemplatePiece;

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

/// The `whole` text, with that of each of the `captures` replaced by its value.
pub(super) fn substitute<'i>(
    input: &'i str,
    whole: Range<usize>,
    mut captures: Vec<(Range<usize>, &Value)>,
) -> Result<Cow<'i, str>, Failure> {
    // An empty capture lies past the blanks at its place, which may have been given back since.
    let mut limit = whole.end;
    for (text, _) in captures.iter_mut().rev() {
        *text = text.start.min(limit)..text.end.min(limit);
        limit = text.start;
    }
    let (mut draft, mut done) = (None::<String>, whole.start);
    for (text, value) in captures {
        if let Some(piece) = spelt(value, &text)?.filter(|piece| !ptr::eq(&**piece, &input[text.clone()])) {
            let draft = draft.get_or_insert_with(|| String::with_capacity(whole.len()));
            draft.push_str(&input[done..text.start.max(done)]);
            draft.push_str(&piece);
            done = text.end.max(done);
        }
    }
    Ok(draft.map_or(Cow::Borrowed(&input[whole.clone()]), |draft| Cow::Owned(draft + &input[done..whole.end])))
}

/// A value that is not there counts as `null`, and adds nothing.
pub(super) fn fill<'i>(
    pieces: &[TemplatePiece],
    input: &'i str,
    whole: Range<usize>,
    values: &[Value<'i>],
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
    let mut filled = String::new();
    for piece in pieces {
        match *piece {
            TemplatePiece::Text(ref text) => filled.push_str(&String::from_utf8_lossy(text)),
            TemplatePiece::Value(0) => filled.push_str(&input[whole.clone()]),
            TemplatePiece::Value(number) => filled.extend(spelt(value(number), &whole)?),
        }
    }
    Ok(Cow::Owned(filled))
}
