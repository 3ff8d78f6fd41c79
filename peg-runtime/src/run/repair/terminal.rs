//! How the repair machine looks at the input.

use super::program::{Class, Guard, Pattern, Program};
use crate::ranges;
use crate::report::excerpt::is_continuation;
use crate::report::place::characters;
use crate::run::{Group, group_text};

/// The input, as bytes.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) is_utf8: bool,
    /// Nothing stands before this offset.
    pub(super) start: usize,
}

impl Text<'_> {
    pub(super) fn len(self) -> usize {
        self.bytes.len()
    }

    /// The code of the unit at `at`, and the offset after it.
    #[inline]
    pub(super) fn unit(self, at: usize) -> Option<(u32, usize)> {
        match *self.bytes.get(at)? {
            byte if byte.is_ascii() || !self.is_utf8 => Some((byte.into(), at + 1)),
            _ => {
                let character = characters(&self.bytes[at..self.len().min(at + 4)]).next()?.ok()?;
                Some((character.into(), at + character.len_utf8()))
            }
        }
    }

    /// The start of the unit that holds the byte at `at`.
    pub(super) fn unit_start(self, at: usize) -> usize {
        let is_inside = |at: &usize| self.is_utf8 && self.bytes.get(*at).is_some_and(|&byte| is_continuation(byte));
        (0..=at).rev().find(|at| !is_inside(at)).unwrap_or(0)
    }

    /// The end of the unit at `at`, if that is of the `class`.
    #[inline]
    pub(super) fn member(self, class: &Class, at: usize) -> Option<usize> {
        let (code, end) = self.unit(at)?;
        ranges::contains(class, code).then_some(end)
    }

    #[inline]
    pub(super) fn passes(self, guard: &Guard, at: usize) -> bool {
        let symbol = self.bytes.get(at).map_or(256, |&byte| usize::from(byte));
        guard.0[symbol / 64] >> (symbol % 64) & 1 == 1
    }

    /// The end of the match of `pattern` at `at`.
    #[inline]
    pub(super) fn matches(self, pattern: &Pattern, at: usize, program: &Program, groups: &[Group]) -> Option<usize> {
        match *pattern {
            Pattern::Literal { ref text, any_case, is_word, .. } => {
                let end = at + text.len();
                let is_there = is_same(self.bytes.get(at..end)?, text, any_case);
                (is_there && !(is_word && self.member(&program.word, end).is_some())).then_some(end)
            }
            Pattern::Class(ref class) => self.member(class, at),
            Pattern::After(_) if at <= self.start => None,
            Pattern::After(ref class) => self.member(class, self.unit_start(at - 1)).map(|_| at),
            Pattern::BackReference(group) => {
                let text = group_text(self.bytes, groups[group])?;
                self.bytes[at..].starts_with(text).then_some(at + text.len())
            }
        }
    }

    /// Whether the input ends before `pattern`, begun at `at`, could be told to fail.
    pub(super) fn cuts_short(self, pattern: &Pattern, at: usize, groups: &[Group]) -> bool {
        let rest = &self.bytes[at..];
        let (text, any_case) = match *pattern {
            Pattern::Literal { ref text, any_case, .. } => (&**text, any_case),
            Pattern::Class(_) => return rest.is_empty(),
            Pattern::After(_) => return false,
            Pattern::BackReference(group) => (group_text(self.bytes, groups[group]).unwrap_or_default(), false),
        };
        rest.len() < text.len() && is_same(rest, &text[..rest.len()], any_case)
    }
}

#[inline]
fn is_same(found: &[u8], text: &[u8], any_case: bool) -> bool {
    if any_case { found.eq_ignore_ascii_case(text) } else { found == text }
}
