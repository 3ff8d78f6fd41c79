//! A [`Prefix`] as it is kept for each pattern of a grammar.
//!
//! A pattern's prefixes are mostly those of its parts, joined. Sharing the parts takes a tenth of the memory of copies.

use super::Prefix;
use crate::sets::Symbols;
use std::rc::Rc;

/// Cheap to clone and to join.
#[derive(Clone)]
pub struct Strand {
    piece: Rc<Piece>,
    length: u32,
    /// As in [`Prefix`].
    pub is_whole: bool,
}

enum Piece {
    Sets(Box<[Symbols]>),
    /// Neither is empty.
    Joined(Strand, Strand),
}

impl From<Prefix> for Strand {
    fn from(Prefix { bytes, is_whole }: Prefix) -> Strand {
        Strand { length: bytes.len() as u32, piece: Rc::new(Piece::Sets(bytes.into())), is_whole }
    }
}

impl Strand {
    pub fn len(&self) -> usize {
        self.length as usize
    }

    pub fn first(&self) -> Option<Symbols> {
        match &*self.piece {
            Piece::Sets(sets) => sets.first().copied(),
            Piece::Joined(first, _) => first.first(),
        }
    }

    /// This and then `next`, which says whether it is whole.
    pub fn then(&self, next: &Strand) -> Strand {
        match (self.length, next.length) {
            (0, _) => next.clone(),
            (_, 0) => Strand { is_whole: next.is_whole, ..self.clone() },
            (own, other) => {
                let piece = Rc::new(Piece::Joined(self.clone(), next.clone()));
                Strand { piece, length: own + other, is_whole: next.is_whole }
            }
        }
    }

    /// Leaves it no longer than `most`.
    pub fn cut(&mut self, most: usize) {
        if self.len() > most {
            // A copy, since a chain of rules would otherwise make a chain of pieces that no longer count.
            let mut bytes = self.spelt_out().bytes;
            bytes.truncate(most);
            *self = Prefix { bytes, is_whole: false }.into();
        }
    }

    pub fn spelt_out(&self) -> Prefix {
        let mut bytes = Vec::with_capacity(self.len());
        self.append_to(&mut bytes);
        Prefix { bytes, is_whole: self.is_whole }
    }

    fn append_to(&self, bytes: &mut Vec<Symbols>) {
        match &*self.piece {
            Piece::Sets(sets) => bytes.extend_from_slice(sets),
            Piece::Joined(first, next) => {
                first.append_to(bytes);
                next.append_to(bytes);
            }
        }
    }
}
