//! Checks that `**` is a whole segment in every expansion, without expanding any.

use crate::program::Token;
use alloc::vec::Vec;

/// What may lie just before a place, over all the expansions that reach it.
#[derive(Clone, Copy, Default)]
struct Before {
    /// Something other than a slash or the start.
    text: bool,
    /// The `**` with this index.
    globstar: Option<usize>,
}

impl Before {
    fn or(self, other: Before) -> Before {
        Before { text: self.text || other.text, globstar: self.globstar.or(other.globstar) }
    }
}

/// The index of a `**` that has a neighbour other than a slash in some expansion.
pub(super) fn find_misplaced(tokens: &[Token]) -> Option<usize> {
    let mut before = Before::default();
    // For each open group, what lies before it and what ends its finished branches.
    let mut groups: Vec<(Before, Before)> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            Token::Open => groups.push((before, Before::default())),
            Token::Comma => {
                let (entry, ends) = groups.last_mut()?;
                *ends = ends.or(before);
                before = *entry;
            }
            Token::Close => before = groups.pop()?.1.or(before),
            Token::Slash => before = Before::default(),
            _ if before.globstar.is_some() => return before.globstar,
            Token::Globstar if before.text => return Some(index),
            _ => before = Before { text: true, globstar: (*token == Token::Globstar).then_some(index) },
        }
    }
    None
}

/// False only if no expansion has a `**` next to an extended group.
pub(super) fn may_touch_group(tokens: &[Token]) -> bool {
    let is_text = |token| matches!(token, Token::Char(_) | Token::Any | Token::Class(_) | Token::Star);
    find_misplaced(&Vec::from_iter(tokens.iter().map(|&token| if is_text(token) { Token::Slash } else { token })))
        .is_some()
}
