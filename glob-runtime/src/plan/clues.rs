//! What a search for a run of directories should look for.

use super::route::{fewest, first, has_shapes, shapes};
use crate::program::Token;
use alloc::{vec, vec::Vec};

/// Text of which one directory of a run holds some.
pub(super) struct Clues {
    /// How many directories come before that one.
    pub(super) depth: usize,
    /// Each ends in a slash if it ends the directory's name.
    pub(super) pieces: Vec<Vec<Token>>,
}

/// The clues to `run`, a route's directories between two `**`. `None` if its start tells as much.
pub(super) fn clues(run: &[Token]) -> Option<Clues> {
    // So many characters spelt out make false finds rare enough.
    const ENOUGH: usize = 3;
    let segment = &run[..first(run, Token::Slash)?];
    if first(segment, Token::Star).is_none() && spelt(segment) >= ENOUGH {
        return None;
    }
    let (mut best, mut most) = (None, 0);
    for (depth, segment) in run[..run.len() - 1].split(|&token| token == Token::Slash).enumerate() {
        let shapes = if has_shapes(segment) { shapes(segment).collect() } else { vec![segment] };
        let found: Option<Vec<Clue>> = shapes.iter().map(|shape| clue(shape)).collect();
        let count = found.as_ref().map_or(0, |found| found.iter().fold(ENOUGH, |least, clue| least.min(clue.spelt)));
        // Looking back has a price, which one more character does not repay.
        if depth == 0 || count > most + 1 {
            let found = found.filter(|found| depth > 0 || found.len() > 1 || !found[0].is_prefix);
            best = found.map(|found| Clues { depth, pieces: found.into_iter().map(|clue| clue.piece).collect() });
            most = count;
        }
    }
    best
}

struct Clue {
    piece: Vec<Token>,
    spelt: usize,
    is_prefix: bool,
}

/// The first of the pieces of `shape` that spell out the most characters, or else the first with a class.
fn clue(shape: &[Token]) -> Option<Clue> {
    let (mut best, mut most, mut start) = (None, 0, 0);
    for piece in shape.split(|&token| token == Token::Star) {
        let count = spelt(piece);
        if count > most || best.is_none() && fewest(piece, |token| matches!(token, Token::Class(_))) > 0 {
            (best, most) = (Some(start..start + piece.len()), count);
        }
        start += piece.len() + 1;
    }
    let best = best?;
    let mut piece = shape[best.clone()].to_vec();
    if best.end == shape.len() {
        piece.push(Token::Slash);
    }
    Some(Clue { piece, spelt: most, is_prefix: best.start == 0 })
}

fn spelt(piece: &[Token]) -> usize {
    fewest(piece, |token| matches!(token, Token::Char(_)))
}
