//! Mistakes of one token, chosen at random.

use fastrand::Rng;
use std::{cmp::Reverse, ops::Range};

/// A sound file.
pub struct Original<'a> {
    pub text: &'a str,
    pub tokens: Vec<Range<usize>>,
}

pub struct Mistake<'a> {
    pub line: usize,
    removed: Range<usize>,
    inserted: &'a str,
}

impl<'a> Original<'a> {
    /// Deletes a token, replaces it, or inserts another before it. A new token is a copy of any in the file.
    pub fn mistake(&self, rng: &mut Rng) -> Option<Mistake<'a>> {
        let place = rng.choice(&self.tokens)?.clone();
        let other = &self.text[rng.choice(&self.tokens)?.clone()];
        let line = self.text[..place.start].matches('\n').count();
        let (removed, inserted) =
            rng.choice([(place.clone(), ""), (place.start..place.start, other), (place, other)])?;
        Some(Mistake { line, removed, inserted })
    }

    /// Spaces keep the tokens apart, and each line keeps its indentation.
    pub fn with(&self, mistakes: &[&Mistake]) -> String {
        let mut from_last = mistakes.to_vec();
        from_last.sort_by_key(|mistake| Reverse(mistake.removed.start));
        from_last.iter().fold(self.text.to_owned(), |text, Mistake { removed, inserted, .. }| {
            let (before, after) = (&text[..removed.start], &text[removed.end..]);
            let gap = if before.ends_with(|last: char| !last.is_whitespace()) { " " } else { "" };
            format!("{before}{gap}{}", format!("{inserted} {after}").trim_start_matches([' ', '\t']))
        })
    }
}
