//! The matcher for any pattern and any path, in O(pattern × path) unless the pattern has a `!(…)`.
//!
//! It reads the tokens once, keeping the set of offsets in the path that some expansion can have reached. A group
//! runs each branch from the same set and unites the results, so nothing is expanded and nothing is tried twice.

use crate::extended::{Dfa, Nfa, StateId};
use crate::list::with_zeroes;
use crate::plan::text::Text;
use crate::program::{Program, Token};
use crate::utf8::decode;

// A state is a slice of words: two offsets, then a bit for each offset of the path. The two are stored inverted, so
// that zero means "none", and the greater of two is the earlier.

/// The earliest offset reached by an expansion that is at the start of a segment of the pattern.
const SEGMENT_START: usize = 0;
/// The earliest offset at which a `**` that starts a segment has just begun. All later ones add nothing to it.
const GLOBSTAR: usize = 1;
const BITS: usize = 2;

/// From so many offsets an extended group's DFA is run one by one. With more, that would be quadratic.
const FEW_STARTS: u32 = 128;

/// What is known once every token is read.
#[derive(Clone, Copy, Default)]
struct Outcome {
    at_end: bool,
    in_last_globstar: bool,
}

impl Program {
    /// Whether the pattern matches `path`, whose separators are slashes.
    pub fn is_match(&self, path: &[u8]) -> bool {
        let outcome = Run { program: self, path, open_ended: false }.finish();
        outcome.at_end || outcome.in_last_globstar
    }

    /// Whether some path that starts with `dir`, which is empty or ends in a slash, matches.
    pub(crate) fn matches_some_under(&self, dir: &[u8]) -> bool {
        let outcome = Run { program: self, path: dir, open_ended: true }.finish();
        outcome.at_end || outcome.in_last_globstar
    }

    /// Whether a last `**` makes every path that starts with `dir` match.
    pub(crate) fn matches_all_under(&self, dir: &[u8]) -> bool {
        Run { program: self, path: dir, open_ended: false }.finish().in_last_globstar
    }
}

struct Run<'r> {
    program: &'r Program,
    path: &'r [u8],
    /// Whether the path goes on with whatever the pattern asks for. Its end then stands for all later offsets.
    open_ended: bool,
}

impl Run<'_> {
    fn finish(&self) -> Outcome {
        let size = BITS + self.path.len() / 64 + 1;
        with_zeroes::<u64, _, 32, 512>(size * (1 + 2 * self.program.depth), |memory| {
            let (state, groups) = memory.split_at_mut(size);
            self.read_tokens(state, groups)
        })
    }

    /// `groups` has room for two states per open group: the one at its `{`, and the union of its finished branches.
    fn read_tokens(&self, state: &mut [u64], groups: &mut [u64]) -> Outcome {
        let size = state.len();
        state[SEGMENT_START] = !0;
        insert(&mut state[BITS..], 0);
        let mut top = 0;
        for &token in self.program.tokens.iter() {
            match token {
                Token::Open => {
                    groups[top..top + size].copy_from_slice(state);
                    groups[top + size..top + 2 * size].fill(0);
                    top += 2 * size;
                }
                Token::Comma => {
                    unite(&mut groups[top - size..top], state);
                    state.copy_from_slice(&groups[top - 2 * size..top - size]);
                }
                Token::Close => {
                    unite(state, &groups[top - size..top]);
                    top -= 2 * size;
                }
                _ if state.iter().any(|&word| word != 0) => self.advance(token, state),
                _ if top == 0 => return Outcome::default(),
                _ => {}
            }
        }
        Outcome { at_end: contains(&state[BITS..], self.path.len()), in_last_globstar: state[GLOBSTAR] != 0 }
    }

    fn advance(&self, token: Token, state: &mut [u64]) {
        let (marks, bits) = state.split_at_mut(BITS);
        let (segment_start, globstar) = (marks[SEGMENT_START], marks[GLOBSTAR]);
        marks.fill(0);
        match token {
            Token::Star => self.take_star(bits),
            Token::Group(index) => self.take_group(index, bits),
            Token::Globstar => {
                // As a star it matches less than as a whole segment, so that reading is safe to keep in any case.
                self.take_star(bits);
                marks[GLOBSTAR] = segment_start;
            }
            Token::Slash => {
                self.take_character(token, bits);
                if globstar != 0 {
                    self.take_segments(!globstar as usize, bits);
                }
                marks[SEGMENT_START] = first_from(bits, 0).map_or(0, |offset| !(offset as u64));
            }
            _ => self.take_character(token, bits),
        }
    }

    fn take_character(&self, token: Token, bits: &mut [u64]) {
        let stays_at_end = self.open_ended && contains(bits, self.path.len()) && self.program.is_satisfiable(token);
        // From the last word down, so that no offset is moved twice.
        for index in (0..bits.len()).rev() {
            let mut word = core::mem::take(&mut bits[index]);
            while word != 0 {
                let offset = index * 64 + word.trailing_zeros() as usize;
                word &= word - 1;
                if offset < self.path.len() {
                    let (character, length) = decode(&self.path[offset..]);
                    if self.program.takes(token, character) {
                        insert(bits, offset + length);
                    }
                }
            }
        }
        if stays_at_end {
            insert(bits, self.path.len());
        }
    }

    fn take_star(&self, bits: &mut [u64]) {
        let mut from = 0;
        while let Some(mut offset) = first_from(bits, from) {
            while self.path.get(offset).is_some_and(|&byte| byte != b'/') {
                offset += decode(&self.path[offset..]).1;
                insert(bits, offset);
            }
            from = offset + 1;
        }
    }

    #[inline(never)]
    fn take_group(&self, index: u32, bits: &mut [u64]) {
        let token = Token::Group(index);
        let stays_at_end = self.open_ended && contains(bits, self.path.len()) && self.program.is_satisfiable(token);
        let starts: u32 = bits.iter().map(|word| word.count_ones()).sum();
        match &self.program.groups[index as usize].dfa {
            Some(dfa) if starts <= FEW_STARTS => self.take_from_each_start(dfa, bits),
            _ => self.take_in_one_pass(Nfa::new(&[token], self.program), bits),
        }
        if stays_at_end {
            insert(bits, self.path.len());
        }
    }

    fn take_from_each_start(&self, dfa: &Dfa, bits: &mut [u64]) {
        let mut spare = [0; 16];
        let (text, length) = (Text::new(self.path, &mut spare), self.path.len());
        // From the last word down, so that no end is taken for a start.
        for index in (0..bits.len()).rev() {
            let mut word = core::mem::take(&mut bits[index]);
            while word != 0 {
                let start = index * 64 + word.trailing_zeros() as usize;
                word &= word - 1;
                let name = start..text.first_slash(start, length).unwrap_or(length);
                dfa.find_ends(text, name, &mut |end| insert(bits, end));
            }
        }
    }

    fn take_in_one_pass(&self, mut nfa: Nfa, bits: &mut [u64]) {
        let (mut state, mut next) = (StateId::DEAD, first_from(bits, 0));
        while let Some(offset) = next {
            if contains(bits, offset) {
                state = nfa.or_start(state);
            }
            bits[offset / 64] &= !(1 << (offset % 64));
            if nfa.is_match(state) {
                insert(bits, offset);
            }
            let (character, length) = decode(&self.path[offset..]);
            let ends_name = offset == self.path.len() || character == Some('/');
            state = if ends_name { StateId::DEAD } else { nfa.step(state, character) };
            state = nfa.trim(state);
            next = if state == StateId::DEAD { first_from(bits, offset + 1) } else { Some(offset + length) };
        }
    }

    /// Adds `from` and the start of every later segment.
    fn take_segments(&self, from: usize, bits: &mut [u64]) {
        insert(bits, from);
        for (offset, &byte) in self.path.iter().enumerate().skip(from) {
            if byte == b'/' {
                insert(bits, offset + 1);
            }
        }
    }
}

fn unite(state: &mut [u64], other: &[u64]) {
    for (index, (word, &other)) in state.iter_mut().zip(other).enumerate() {
        *word = if index < BITS { other.max(*word) } else { other | *word };
    }
}

fn insert(bits: &mut [u64], offset: usize) {
    bits[offset / 64] |= 1 << (offset % 64);
}

fn contains(bits: &[u64], offset: usize) -> bool {
    bits[offset / 64] >> (offset % 64) & 1 != 0
}

fn first_from(bits: &[u64], from: usize) -> Option<usize> {
    let mut index = from / 64;
    let mut word = bits.get(index)? & !0 << (from % 64);
    while word == 0 {
        index += 1;
        word = *bits.get(index)?;
    }
    Some(index * 64 + word.trailing_zeros() as usize)
}
