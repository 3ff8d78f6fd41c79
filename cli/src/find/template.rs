//! The template of `--replace`.

use crate::report;
use crate::status::Outcome;
use pegsmith::json::Value;

pub struct Template(Vec<Piece>);

enum Piece {
    Character(char),
    Match,
    /// With its index.
    Capture(usize),
}

impl Template {
    pub fn new(text: &str) -> Outcome<Template> {
        let (mut pieces, mut characters) = (Vec::new(), text.chars());
        while let Some(character) = characters.next() {
            pieces.push(match (character, (character == '%').then(|| characters.next())) {
                (_, None | Some(Some('%'))) => Piece::Character(character),
                (_, Some(Some('0'))) => Piece::Match,
                (_, Some(Some(digit @ '1'..='9'))) => Piece::Capture(digit as usize - '1' as usize),
                _ => {
                    return Err(report::error(format_args!(
                        "in `{text}`, a `%` needs a digit; write `%%` for the sign"
                    )));
                }
            });
        }
        Ok(Template(pieces))
    }

    /// Adds what stands in place of the text `matched`, whose captures have made `value`.
    pub fn fill(&self, out: &mut Vec<u8>, matched: &[u8], value: &Value) {
        for piece in &self.0 {
            match *piece {
                Piece::Character(character) => out.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                Piece::Match => out.extend(matched),
                Piece::Capture(index) => match capture(value, index) {
                    None | Some(Value::Null) => {}
                    Some(Value::String(text)) => out.extend(text.bytes()),
                    Some(other) => out.extend(other.to_string().bytes()),
                },
            }
        }
    }
}

fn capture<'v, 'i>(value: &'v Value<'i>, index: usize) -> Option<&'v Value<'i>> {
    match value {
        Value::Array(items) => items.get(index),
        Value::Object(members) => members.iter().nth(index).map(|(_, value)| value),
        only => (index == 0).then_some(only),
    }
}
