//! Operator tables. An operator's whole alternative is matched again from the start, with its left operand given.

use super::analysis::Terminal;
use super::failures::{Expected, Remark};
use super::{Failure, Interpreter, Match, Outcome};
use crate::coverage::Event;
use crate::random::{Fixity, Level, Pattern};

/// The loosest levels that a call takes.
#[derive(Clone, Copy)]
pub struct MinPrecedence {
    prefix: usize,
    others: usize,
}

impl MinPrecedence {
    pub const ANY: MinPrecedence = MinPrecedence { prefix: 0, others: 0 };

    pub fn named(level: usize) -> MinPrecedence {
        MinPrecedence { prefix: level, others: level }
    }
}

struct Alternative<'a> {
    pattern: &'a Pattern,
    /// `None` for an operand.
    level: Option<Level>,
    /// The literals and classes that its operator begins with. There are none unless it always begins with one.
    signs: Vec<Terminal<'a>>,
}

/// The first level that may not follow an alternative of this `level`.
fn ceiling(level: Option<Level>) -> usize {
    match level {
        None | Some(Level { fixity: Fixity::Postfix, .. }) => usize::MAX,
        Some(Level { fixity: Fixity::Left, number, .. }) => number + 1,
        Some(Level { number, .. }) => number,
    }
}

/// How many characters a literal or a class matches.
fn units(sign: &Terminal) -> usize {
    if let Pattern::Literal { text, .. } = sign.pattern { text.chars().count() } else { 1 }
}

impl<'a> Interpreter<'a> {
    pub(super) fn operators(
        &mut self,
        patterns: &'a [Pattern],
        levels: &[Option<Level>],
        min: MinPrecedence,
        start: usize,
    ) -> Outcome<'a> {
        let alternatives = patterns.iter().zip(levels).map(|(pattern, &level)| {
            let signs = level.and_then(|_| self.analysis.plain_first(self.site(pattern))).unwrap_or_default();
            Alternative { pattern, level, signs }
        });
        let (opening, continuing): (Vec<_>, Vec<_>) =
            alternatives.partition(|each| each.level.is_none_or(Level::opens));
        let is_taken = |level: Level| level.number >= min.prefix;
        let (mut left, mut latest) = self.first_to_match(&opening, is_taken, None, start)?.ok_or(Failure::Mismatch)?;
        loop {
            let (earlier, operator) = (self.failures.mark(), self.past_blanks(left.end)?);
            let may_not_follow = |each: &Alternative| each.level.is_some_and(|own| own.number >= ceiling(latest));
            self.coverage.note(Event::OperatorMayNotFollow, continuing.iter().any(may_not_follow));
            let is_taken = |level: Level| (min.others..ceiling(latest)).contains(&level.number);
            let longer = self.first_to_match(&continuing, is_taken, Some(&left), start)?;
            self.expect_together(earlier, operator, Expected::Operator);
            if let Some(longer) = longer {
                (left, latest) = longer;
                continue;
            }
            self.coverage.note(Event::OperatorGivenBack, !self.failures.has_stayed_at(operator, earlier));
            if latest.is_some_and(|level| level.fixity == Fixity::Nonassoc) {
                let signs = continuing.iter().filter(|each| each.level == latest).flat_map(|each| &each.signs);
                if let Some(sign) = self.longest_sign(signs, operator) {
                    let end = self.input[operator..].char_indices().nth(sign).map(|(end, _)| operator + end);
                    self.failures.remark(Remark::Unchained, operator..end.unwrap_or(self.input.len()));
                }
            }
            return Ok(left);
        }
    }

    /// The match and the level of the first of the `rivals` that matches, among the operands and the levels taken.
    fn first_to_match(
        &mut self,
        rivals: &[Alternative<'a>],
        is_taken: impl Fn(Level) -> bool,
        left: Option<&Match<'a>>,
        start: usize,
    ) -> Result<Option<(Match<'a>, Option<Level>)>, Failure<'a>> {
        for (index, alternative) in rivals.iter().enumerate().filter(|(_, each)| each.level.is_none_or(&is_taken)) {
            let operator = self.past_blanks(left.map_or(start, |left| left.end))?;
            if self.is_hidden(alternative, rivals, operator) {
                self.coverage.note(Event::OperatorHidden, true);
                self.expect(operator, Expected::Nothing);
                continue;
            }
            self.left_operand = left.cloned();
            let found = if left.is_none() && index + 1 == rivals.len() {
                Some(self.alternative(alternative, start)?)
            } else {
                self.backtracking(|this| this.alternative(alternative, start))?
            };
            if let Some(found) = found {
                return Ok(Some((found, alternative.level)));
            }
        }
        Ok(None)
    }

    fn alternative(&mut self, alternative: &Alternative<'a>, start: usize) -> Outcome<'a> {
        let others = alternative.level.map_or(0, |Level { number, fixity, .. }| {
            number + usize::from(matches!(fixity, Fixity::Left | Fixity::Nonassoc))
        });
        let outer_groups = self.trail.groups.len();
        self.min_precedences.push(MinPrecedence { prefix: 0, others });
        let found = self.pattern(alternative.pattern, start);
        self.min_precedences.pop();
        self.trail.groups.truncate(outer_groups);
        if let (Ok(_), Some(level)) = (&found, alternative.level) {
            let event = match level.fixity {
                Fixity::Left => Event::Left,
                Fixity::Right => Event::Right,
                Fixity::Nonassoc => Event::Nonassoc,
                Fixity::Prefix => Event::Prefix,
                Fixity::Postfix => Event::Postfix,
            };
            self.coverage.note(event, true);
        }
        found
    }

    /// Whether the first terminal of `alternative` stands at `at`, and so does a longer one of one of its `rivals`.
    fn is_hidden(&mut self, alternative: &Alternative<'a>, rivals: &[Alternative<'a>], at: usize) -> bool {
        let Some(own) = self.longest_sign(&alternative.signs, at) else { return false };
        let others = rivals.iter().filter(|&rival| !std::ptr::eq(rival, alternative));
        let mut longer = others.flat_map(|rival| &rival.signs).filter(|sign| units(sign) > own);
        longer.any(|&sign| self.length_at(sign, at).is_some())
    }

    /// How many characters the longest of the `signs` has that stands at `at`. Asking is no look past the end.
    fn longest_sign<'s>(&mut self, signs: impl IntoIterator<Item = &'s Terminal<'s>>, at: usize) -> Option<usize> {
        let looks = self.failures.looks;
        let longest = signs.into_iter().filter(|&&sign| self.length_at(sign, at).is_some()).map(units).max();
        self.failures.looks = looks;
        longest
    }
}
