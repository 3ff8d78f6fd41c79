//! What a search for captures has tried. Tokens only follow each other, so whatever it meets again has failed.

use super::search::After;
use crate::program::Token;
use alloc::{vec, vec::Vec};

pub(super) struct Memo {
    /// For each token and each [`After`], a bit for each offset of the path; empty until the first is set.
    tried: Vec<[Vec<u64>; 4]>,
    path_length: usize,
    /// For each `Open` and `Comma`, the indexes of the next sign of its brace and of the last.
    signs: Vec<(usize, usize)>,
}

impl Memo {
    #[cold]
    pub fn new(tokens: &[Token], path_length: usize) -> Memo {
        let (mut signs, mut open_braces) = (vec![(0, 0); tokens.len()], Vec::new());
        for (index, token) in tokens.iter().enumerate().rev() {
            match (token, open_braces.last_mut()) {
                (Token::Close, _) => open_braces.push((index, index)),
                (Token::Comma, Some(later)) => signs[index] = core::mem::replace(later, (index, later.1)),
                (Token::Open, _) => signs[index] = open_braces.pop().unwrap_or_default(),
                _ => {}
            }
        }
        Memo { tried: vec![Default::default(); tokens.len()], path_length, signs }
    }

    /// Notes `offset` as tried, and says whether it was not before.
    pub fn insert(&mut self, index: usize, after: After, offset: usize) -> bool {
        let bits = &mut self.tried[index][after as usize];
        bits.resize(self.path_length / 64 + 1, 0);
        let is_new = bits[offset / 64] >> (offset % 64) & 1 == 0;
        bits[offset / 64] |= 1 << (offset % 64);
        is_new
    }

    /// Notes the offsets from `start` on as tried, up to the path's end or one that `is_last`, and gives the offset
    /// after them. It stops at one that was tried before, as then all the later ones were.
    pub fn insert_run(&mut self, index: usize, after: After, start: usize, is_last: impl Fn(usize) -> bool) -> usize {
        let mut offset = start;
        while offset <= self.path_length && self.insert(index, after, offset) {
            offset += 1;
            if offset <= self.path_length && is_last(offset - 1) {
                break;
            }
        }
        offset
    }

    /// The `Comma` or `Close` after the `Open` or `Comma` at `sign`.
    pub fn next_sign(&self, sign: usize) -> usize {
        self.signs[sign].0
    }

    /// The `Close` of the brace to which the `Comma` at `sign` belongs.
    pub fn close(&self, sign: usize) -> usize {
        self.signs[sign].1
    }
}
