//! The numbers of binary formats.

use super::generator::Generator;
use super::{Pattern, Ty};

/// What stands in a `%{…}`.
#[derive(Clone, Copy)]
pub struct Format(pub &'static str);

/// Each type, and the formats that yield it.
const FORMATS: [(&str, &[&str]); 10] = [
    ("u8", &["u8"]),
    ("i8", &["i8"]),
    ("u16", &["u16be", "u16le"]),
    ("i16", &["i16be", "i16le"]),
    ("u32", &["u24be", "u24le", "u32be", "u32le"]),
    ("i32", &["i24be", "i24le", "i32be", "i32le"]),
    ("u64", &["u64be", "u64le", "uleb128", "uleb128"]),
    ("i64", &["i64be", "i64le", "sleb128", "sleb128"]),
    ("f32", &["f32be", "f32le"]),
    ("f64", &["f64be", "f64le"]),
];

impl Format {
    /// How many bytes it takes. `None` for LEB128.
    pub fn width(self) -> Option<usize> {
        self.0[1..].trim_end_matches(['b', 'l', 'e']).parse().ok().map(|bits: usize| bits / 8)
    }
}

impl Generator {
    pub(super) fn number_type(&mut self) -> Ty {
        Ty::Number(self.pick(&FORMATS).0)
    }

    /// A type that can be put into text.
    pub(super) fn integer_type(&mut self) -> Ty {
        Ty::Number(self.pick(&FORMATS[..8]).0)
    }

    pub(super) fn number(&mut self, primitive: &str) -> Pattern {
        let (_, formats) = FORMATS.iter().find(|(own, _)| *own == primitive).unwrap();
        Pattern::Number(Format(self.pick(formats)))
    }

    /// A choice of numbers that are converted to `i64`.
    pub(super) fn narrow_numbers(&mut self) -> Pattern {
        let [first, second] = [(); 2].map(|()| self.pick(&FORMATS[..6]).0);
        self.terminal().then(self.number(first)).or(self.number(second))
    }
}
