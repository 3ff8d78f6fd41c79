//! A single prefix: one way in which the input may begin.

use crate::sets::{Input, Literal, Symbols};

/// A set of bytes for each offset: `"a" [0-9]` is `a` and then any digit.
#[derive(Clone)]
pub struct Prefix {
    pub bytes: Vec<Symbols>,
    /// Whether the pattern consumes exactly these bytes and does no more, so that the next pattern's prefix can be
    /// appended.
    pub is_whole: bool,
}

impl Prefix {
    pub const EMPTY: Prefix = Prefix { bytes: Vec::new(), is_whole: true };

    /// The first bytes of `literal`, and no more than `most`.
    pub fn literal(literal: &Literal, most: usize) -> Prefix {
        Prefix { bytes: literal.symbols().take(most).collect(), is_whole: literal.bytes.len() <= most }
    }

    /// The prefixes of one unit that begins with a byte of `first`. That of a character of several bytes is not whole.
    pub fn unit(first: Symbols, input: Input) -> Vec<Prefix> {
        let wide = if input == Input::Text { first & Symbols::HIGH } else { Symbols::NONE };
        let halves =
            [Prefix { bytes: vec![first & !wide], is_whole: true }, Prefix { bytes: vec![wide], is_whole: false }];
        halves.into_iter().filter(|half| !half.bytes[0].is_empty()).collect()
    }

    /// The bytes that the input may have at `offset`.
    pub fn at(&self, offset: usize) -> Symbols {
        self.bytes.get(offset).copied().unwrap_or(!Symbols::END)
    }

    /// The prefix as a string in lower case, up to the first offset that allows more than one byte, case aside.
    pub fn stem(&self) -> Vec<u8> {
        let only = |bytes: &Symbols| {
            let first = bytes.bytes().next()?;
            bytes.bytes().all(|byte| byte.eq_ignore_ascii_case(&first)).then_some(first.to_ascii_lowercase())
        };
        self.bytes.iter().map_while(only).collect()
    }

    pub fn open(self) -> Prefix {
        Prefix { is_whole: false, ..self }
    }

    /// One prefix that admits every input that any of `prefixes` does.
    pub fn widest(prefixes: &[Prefix]) -> Option<Prefix> {
        let (first, others) = prefixes.split_first()?;
        Some(others.iter().fold(first.clone(), |all, other| Prefix {
            is_whole: all.is_whole && other.is_whole && all.bytes.len() == other.bytes.len(),
            bytes: all.bytes.iter().zip(&other.bytes).map(|(&a, &b)| a | b).collect(),
        }))
    }

    /// Appends each of `endings` to each of `prefixes` that is whole. The others are kept unchanged if `keeps_open`,
    /// and otherwise dropped.
    pub fn chain(prefixes: Vec<Prefix>, endings: &[Prefix], keeps_open: bool) -> Vec<Prefix> {
        let mut chained = Vec::new();
        for prefix in prefixes {
            if prefix.is_whole {
                let then = |next: &Prefix| Prefix { bytes: [&prefix.bytes[..], &next.bytes].concat(), ..*next };
                chained.extend(endings.iter().map(then));
            } else if keeps_open {
                chained.push(prefix);
            }
        }
        chained
    }

    /// Whether every input that begins with `narrow` also begins with this prefix.
    pub fn includes(&self, narrow: &Prefix) -> bool {
        self.bytes.len() <= narrow.bytes.len() && self.bytes.iter().zip(&narrow.bytes).all(|(a, &b)| a.includes(b))
    }

    pub fn meets(&self, other: &Prefix) -> bool {
        self.bytes.iter().zip(&other.bytes).all(|(a, &b)| a.meets(b))
    }
}
