//! The failures that an error is made from.

use super::{Failure, Interpreter};
use crate::coverage::Event;
use crate::random::{Mark, Pattern};

/// A failure outside predicates, or so far only inside `&`.
pub struct Miss {
    pub at: usize,
    /// If a `=>` function refused, where its text starts.
    pub refused: Option<usize>,
    /// What it is expected as, if that is a name, or the quoted text that a `=name` wanted.
    pub name: Option<String>,
    /// How many marks were running, up to the innermost `#[skip]`.
    skip_depth: usize,
}

impl Interpreter<'_> {
    fn note(&mut self, at: usize, refused: Option<usize>, name: Option<&str>) {
        let skip = self.blanks.marks.iter().rposition(|(mark, _)| matches!(mark, Mark::Skip(_)));
        let skip_depth = skip.map_or(0, |index| index + 1);
        self.misses.push(Miss { at, refused, name: name.map(String::from), skip_depth });
    }

    pub(super) fn miss(&mut self, at: usize, name: Option<&str>) {
        if self.predicates == self.lookaheads && self.labelled_rules == 0 {
            self.note(at, None, name);
        }
    }

    pub(super) fn fail<T>(&mut self, at: usize) -> Result<T, Failure> {
        self.miss(at, None);
        Err(Failure::Mismatch)
    }

    /// A refusal ranks at the end of its text, and no label hides it.
    pub(super) fn refuse<T>(&mut self, text: std::ops::Range<usize>) -> Result<T, Failure> {
        if self.predicates == self.lookaheads {
            self.note(text.end, Some(text.start), None);
        }
        Err(Failure::Mismatch)
    }

    /// Of the misses after the `earlier` ones; on a tie the later one, unless that is a refusal of no text.
    pub fn farthest(&self, earlier: usize) -> Option<&Miss> {
        self.misses[earlier..].iter().max_by_key(|miss| (miss.at, miss.refused != Some(miss.at)))
    }

    /// Forgets the misses after the `earlier` ones, but for those in a `#[skip]` rule that the token called.
    pub(super) fn token_matched(&mut self, earlier: usize) {
        let (own, depth) = (self.misses.split_off(earlier), self.blanks.marks.len());
        self.misses.extend(own.into_iter().filter(|miss| miss.skip_depth > depth));
        self.coverage.note(Event::TokenMatched, true);
    }

    pub(super) fn token_failed(&mut self, earlier: usize, begin: usize, name: Option<&str>) {
        let is_inside = self.misses[earlier..].iter().any(|miss| miss.at > begin);
        self.coverage.note(Event::TokenFailedInside, is_inside);
        let is_refused = self.farthest(earlier).is_some_and(|miss| miss.refused.is_some());
        if !is_inside && !is_refused && name.is_some() {
            self.misses.truncate(earlier);
            self.miss(begin, name);
        }
    }

    /// Of the misses in a `&` at `at`, keeps only those of one that has failed right there.
    pub(super) fn close_lookahead(&mut self, earlier: usize, at: usize, has_matched: bool) {
        let is_mismatch = self.farthest(earlier).is_some_and(|miss| miss.refused.is_none());
        let own = self.misses.split_off(earlier);
        let is_at_start = own.iter().all(|miss| miss.at == at) && is_mismatch;
        if is_at_start && !has_matched {
            own.iter().for_each(|miss| self.miss(at, miss.name.as_deref()));
            self.coverage
                .note(Event::NameExpectedByLookahead, self.misses[earlier..].iter().any(|miss| miss.name.is_some()));
        }
    }

    /// What a terminal that has failed is expected as, unless that is up to the compiler.
    pub(super) fn wanted_text(&self, terminal: &Pattern) -> Option<String> {
        let Pattern::BackReference(name) = terminal else { return None };
        let is_shown_plainly = |text: &&str| text.len() <= 40 && (text.is_ascii() || !self.grammar.on_bytes);
        self.group(name).filter(is_shown_plainly).map(|text| format!("{text:?}"))
    }

    /// Gives one name to what failed at `at` after the `earlier` misses.
    pub(super) fn rename_misses(&mut self, earlier: usize, at: usize, name: &str) {
        self.misses[earlier..].iter_mut().filter(|miss| miss.at == at).for_each(|miss| miss.name = Some(name.into()));
    }
}
