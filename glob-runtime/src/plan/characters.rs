//! The characters that one token takes, in a form that is quick to ask.

use super::Probe;
use crate::program::{Class, Program, Token, merge_ranges};
use crate::{case, list::List};
use alloc::vec::Vec;

/// A set of characters.
#[derive(Clone, PartialEq)]
pub struct Characters {
    /// A bit for each member in ASCII.
    pub ascii: u128,
    /// The members beyond ASCII, as inclusive ranges.
    pub ranges: List<(char, char)>,
    /// Whether the other cases of those count too. Small sets list them instead.
    pub folds: bool,
    /// Whether the members beyond ASCII are rather all the others, stray bytes included.
    pub negated: bool,
}

const CAPITALS: u128 = ((1 << 26) - 1) << b'A';
const SLASH: u128 = 1 << b'/';

/// Listing the cases of more letters than this would hold up the building of a glob.
const MOST_LISTED: usize = 256;

impl Characters {
    /// Those of a token that takes one character, where `classes` holds those of the program's classes.
    pub(crate) fn of(token: Token, program: &Program, classes: &[Characters]) -> Self {
        let only = |c: char, folds: bool| Self::new(&[(c, c)], false, folds);
        match token {
            Token::Class(index) => classes[index as usize].clone(),
            Token::Char(c) => only(c, program.options.case_insensitive),
            Token::Slash => Characters { ascii: SLASH, ..only('/', false) },
            _ => Self::new(&[], true, false),
        }
    }

    pub(crate) fn of_class(class: &Class, case_insensitive: bool) -> Self {
        Self::new(&class.ranges, class.negated, case_insensitive)
    }

    fn new(listed: &[(char, char)], negated: bool, case_insensitive: bool) -> Self {
        let (mut ascii, mut ranges) = (0_u128, Vec::new());
        for &(low, high) in listed {
            if low.is_ascii() {
                ascii |= !0 << u32::from(low) & !0 >> 127_u32.saturating_sub(high.into());
            }
            if !high.is_ascii() {
                ranges.push((low.max('\u{80}'), high));
            }
        }
        if case_insensitive {
            ascii |= (ascii & CAPITALS) << 32 | (ascii >> 32 & CAPITALS);
        }
        let folds = case_insensitive && !ranges.is_empty() && !add_cases(&mut ranges);
        Characters { ascii: if negated { !ascii } else { ascii } & !SLASH, ranges: ranges.into(), folds, negated }
    }

    /// A bit for each character in ASCII, but the slash, that fares otherwise than a stray byte.
    pub(crate) fn listed_ascii(&self) -> u128 {
        (if self.negated { !self.ascii } else { self.ascii }) & !SLASH
    }

    /// The characters that fare otherwise than a stray byte, but perhaps not every case of each.
    pub(crate) fn listed(&self) -> impl Iterator<Item = char> {
        let ascii = ('\0'..='\x7f').filter(|&c| self.listed_ascii() >> u32::from(c) & 1 != 0);
        ascii.chain(self.ranges.iter().flat_map(|&(low, high)| low..=high))
    }

    /// Whether some member is beyond ASCII.
    pub(super) fn is_wide(&self) -> bool {
        self.negated || !self.ranges.is_empty()
    }

    /// `None` is a byte that is not part of a scalar.
    #[inline(always)]
    pub(crate) fn contains(&self, character: Option<char>) -> bool {
        let lists = |c: char| self.ranges.iter().any(|&(low, high)| low <= c && c <= high);
        match character {
            Some(c) if c.is_ascii() => self.ascii >> u32::from(c) & 1 != 0,
            Some(c) => (lists(c) || self.folds && case::any_case(c, &lists)) != self.negated,
            None => self.negated,
        }
    }

    /// Tests that the first and the second byte pass wherever a member stands. The second is left out if it tells
    /// little, or if a member has none.
    pub(super) fn probes(&self) -> (Probe, Option<Probe>) {
        if self.negated || self.folds {
            return (Probe::Between(self.ascii.trailing_zeros() as u8, 0xff), None);
        }
        let byte = |c: char, index: usize| c.encode_utf8(&mut [0; 4]).as_bytes()[index];
        let ascii = (0..0x80).filter(|byte| self.ascii >> byte & 1 != 0);
        let firsts = self.ranges.iter().flat_map(|&(low, high)| byte(low, 0)..=byte(high, 0));
        let seconds = self.ranges.iter().flat_map(|&(low, high)| byte(low, 1)..=byte(high, 1));
        let has_second = self.ascii == 0 && self.ranges.iter().all(|&(low, high)| byte(low, 0) == byte(high, 0));
        (Probe::passing(ascii.chain(firsts)), has_second.then(|| Probe::passing(seconds)))
    }
}

/// Adds the other cases of the characters in `ranges`, unless there are too many.
fn add_cases(ranges: &mut Vec<(char, char)>) -> bool {
    let letters = ranges.iter().flat_map(|&(low, high)| case::perhaps_cased(low, high));
    let letters: Vec<char> = letters.take(MOST_LISTED + 1).collect();
    if letters.len() > MOST_LISTED {
        return false;
    }
    ranges.extend(letters.into_iter().flat_map(case::cases).map(|c| (c, c)));
    merge_ranges(ranges);
    true
}
