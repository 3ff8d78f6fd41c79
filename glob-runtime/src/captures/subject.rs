//! A pattern and a path, and what one token can take of it.

use crate::extended::{Group, Operator};
use crate::plan::text::Text;
use crate::program::{Program, Token};
use crate::utf8::{decode, is_boundary};
use core::ops::Range;

#[derive(Clone, Copy)]
pub(super) struct Subject<'s> {
    pub program: &'s Program,
    /// As they were written.
    pub tokens: &'s [Token],
    /// Its separators are slashes.
    pub path: &'s [u8],
    pub text: Text<'s>,
}

impl<'s> Subject<'s> {
    #[inline(always)]
    pub fn new(program: &'s Program, path: &'s [u8], spare: &'s mut [u8; 16]) -> Self {
        let tokens = if program.written.is_empty() { &program.tokens } else { &program.written };
        Subject { program, tokens, path, text: Text::new(path, spare) }
    }

    /// The length of the character at `offset`, if `token` takes it.
    #[inline(always)]
    pub fn length_taken(&self, token: Token, offset: usize) -> Option<usize> {
        let byte = *self.path.get(offset)?;
        match token {
            Token::Char(c) if byte.is_ascii() && char::from(byte) == c => Some(1),
            Token::Char(_) if byte.is_ascii() && !self.program.options.case_insensitive => None,
            Token::Slash => (byte == b'/').then_some(1),
            Token::Any if byte.is_ascii() => (byte != b'/').then_some(1),
            _ => self.length_decoded(token, offset),
        }
    }

    #[inline(never)]
    fn length_decoded(&self, token: Token, offset: usize) -> Option<usize> {
        let (character, length) = decode(&self.path[offset..]);
        self.program.takes(token, character).then_some(length)
    }

    /// Where `word`, whose tokens each take a character, ends if it stands at `offset`.
    #[inline(always)]
    pub fn word_end(&self, word: &[Token], offset: usize) -> Option<usize> {
        word.iter().try_fold(offset, |end, &token| Some(end + self.length_taken(token, end)?))
    }

    /// Where a `group` that [is a list of words](Group::is_word_list) can end from `offset`, in any order.
    #[inline(always)]
    pub fn word_ends(&self, group: &Group, offset: usize) -> impl Iterator<Item = usize> {
        let words = group.branches.split(|&token| token == Token::Comma);
        words
            .filter_map(move |word| self.word_end(word, offset))
            .chain((group.operator == Operator::Optional).then_some(offset))
    }

    #[inline(always)]
    pub fn segment_end(&self, offset: usize) -> usize {
        self.text.first_slash(offset, self.path.len()).unwrap_or(self.path.len())
    }

    /// The last of a star's `ends` from which the token at `index` may go on.
    #[inline(always)]
    pub fn last_star_end(&self, index: usize, mut ends: Range<usize>) -> Option<usize> {
        match self.tokens.get(index) {
            None | Some(Token::Slash) => {
                ends.next_back().filter(|&end| matches!(self.path.get(end), None | Some(b'/')))
            }
            Some(&Token::Char(c)) if c.is_ascii() => {
                let other_case = if self.program.options.case_insensitive { c.to_ascii_uppercase() } else { c };
                let bytes = &self.path[ends.start..ends.end.min(self.path.len())];
                Some(ends.start + bytes.iter().rposition(|&byte| byte == c as u8 || byte == other_case as u8)?)
            }
            _ => ends.rfind(|&end| is_boundary(self.path, end)),
        }
    }
}
