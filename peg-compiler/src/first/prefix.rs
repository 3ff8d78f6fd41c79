//! One way for the input to begin.

use crate::sets::{Input, Literal, Symbols};

/// What the input may have at each offset.
#[derive(Clone)]
pub struct Prefix {
    pub bytes: Vec<Symbols>,
    /// Whether the pattern then consumes exactly these bytes and does no more, so that the path of the next can follow.
    pub is_whole: bool,
}

impl Prefix {
    pub const EMPTY: Prefix = Prefix { bytes: Vec::new(), is_whole: true };

    pub fn literal(literal: &Literal) -> Prefix {
        Prefix { bytes: literal.symbols().collect(), is_whole: true }
    }

    /// Those of one unit that begins with a byte of `first`.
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

    /// Its bytes in lower case, as far as each offset has only one.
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

    /// A path that takes in all of `paths`.
    pub fn widest(paths: &[Prefix]) -> Option<Prefix> {
        let (first, others) = paths.split_first()?;
        Some(others.iter().fold(first.clone(), |all, other| Prefix {
            is_whole: all.is_whole && other.is_whole && all.bytes.len() == other.bytes.len(),
            bytes: all.bytes.iter().zip(&other.bytes).map(|(&a, &b)| a | b).collect(),
        }))
    }

    /// Each whole path of `paths` followed by each of `endings`. The others stay if `keeps_open`.
    pub fn chain(paths: Vec<Prefix>, endings: &[Prefix], keeps_open: bool) -> Vec<Prefix> {
        let mut chained = Vec::new();
        for path in paths {
            if path.is_whole {
                let then = |next: &Prefix| Prefix { bytes: [&path.bytes[..], &next.bytes].concat(), ..*next };
                chained.extend(endings.iter().map(then));
            } else if keeps_open {
                chained.push(path);
            }
        }
        chained
    }

    pub fn includes(&self, narrow: &Prefix) -> bool {
        self.bytes.len() <= narrow.bytes.len() && self.bytes.iter().zip(&narrow.bytes).all(|(a, &b)| a.includes(b))
    }

    pub fn meets(&self, other: &Prefix) -> bool {
        self.bytes.iter().zip(&other.bytes).all(|(a, &b)| a.meets(b))
    }
}
