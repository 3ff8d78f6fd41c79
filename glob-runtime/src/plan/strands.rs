//! An outline as a few plain sequences of bytes and gaps, with no choice left in any.

use super::spell::{Allowed, Speller};
use crate::outline::{Piece, Route, Shape};
use crate::program::Token;
use alloc::{vec, vec::Vec};

/// What a path may hold between one byte of a strand and the next.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gap {
    Nothing,
    /// `*`
    Star,
    /// `**/`
    Segments,
    /// `**/*`
    Anything,
}

/// One byte of a strand, and what follows it.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) allowed: Allowed,
    pub(super) gap: Gap,
}

/// Its first link stands for the start of the path, and takes no byte.
pub(super) type Strand = Vec<Link>;

/// Each strand costs a pass over the path.
const MOST_STRANDS: usize = 4;

/// The strands of which a path must match one, unless there are too many.
pub(super) fn strands(routes: &[Route], speller: &Speller<'_>) -> Option<Vec<Strand>> {
    let start = Strands(vec![vec![Link { allowed: Allowed::Ascii(0), gap: Gap::Nothing }]]);
    Some(start.fork(routes, |strands, route| strands.route(route, speller))?.0)
}

/// Strands that grow together.
#[derive(Clone)]
struct Strands(Vec<Strand>);

impl Strands {
    /// Goes on in one way for each of `choices`.
    fn fork<T>(self, choices: &[T], go_on: impl Fn(Self, &T) -> Option<Self>) -> Option<Self> {
        if let [only] = choices {
            return go_on(self, only);
        }
        let mut all = Vec::new();
        for choice in choices {
            all.append(&mut go_on(self.clone(), choice)?.0);
            if all.len() > MOST_STRANDS {
                return None;
            }
        }
        Some(Strands(all))
    }

    fn route(mut self, route: &Route, speller: &Speller<'_>) -> Option<Self> {
        for (run_index, run) in route.iter().enumerate() {
            if run_index > 0 {
                self.widen_gap(|_| Gap::Segments);
            }
            for (index, segment) in run.iter().enumerate() {
                self = self.fork(segment, |strands, shape| strands.shape(shape, speller))?;
                if run_index + 1 < route.len() || index + 1 < run.len() {
                    self = self.bytes(&[Allowed::Byte(b'/')]);
                }
            }
        }
        Some(self)
    }

    fn shape(mut self, shape: &Shape, speller: &Speller<'_>) -> Option<Self> {
        for (index, piece) in shape.iter().enumerate() {
            if index > 0 {
                self.widen_gap(|gap| if matches!(gap, Gap::Nothing | Gap::Star) { Gap::Star } else { Gap::Anything });
            }
            self = match as_class(piece, speller) {
                Some(class) => self.bytes(&[class]),
                None => self.fork(piece, |strands, spelling| Some(strands.bytes(&speller.places(spelling))))?,
            };
        }
        Some(self)
    }

    fn bytes(mut self, places: &[Allowed]) -> Self {
        for strand in &mut self.0 {
            strand.extend(places.iter().map(|&allowed| Link { allowed, gap: Gap::Nothing }));
        }
        self
    }

    fn widen_gap(&mut self, wider: fn(Gap) -> Gap) {
        for last in self.0.iter_mut().filter_map(|strand| strand.last_mut()) {
            last.gap = wider(last.gap);
        }
    }
}

/// `{a,b}` as `[ab]`.
fn as_class(piece: &Piece, speller: &Speller<'_>) -> Option<Allowed> {
    let mut members = 0;
    for spelling in piece {
        let [token @ (Token::Char(_) | Token::Class(_))] = spelling[..] else { return None };
        members |= Some(speller.characters(token)).filter(|set| !set.is_wide())?.ascii;
    }
    Some(Allowed::Ascii(members))
}
