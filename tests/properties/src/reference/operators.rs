//! Operator tables. An operator's whole alternative is matched again from the start, with its left operand given.

use super::{Failure, Interpreter, Match, Outcome};
use crate::coverage::Event;
use crate::random::{Fixity, Level, Mark, Operand, Pattern};

/// The loosest levels that a call takes.
#[derive(Clone, Copy)]
pub struct Floor {
    prefix: usize,
    others: usize,
}

impl Floor {
    pub const ANY: Floor = Floor { prefix: 0, others: 0 };

    pub fn named(level: usize) -> Floor {
        Floor { prefix: level, others: level }
    }
}

/// How a pattern that is sure to begin with a literal or a class stands to the input.
#[derive(Clone, Copy)]
struct Start {
    /// Of the terminals that may come first and match here; 0 if none does.
    longest: usize,
    may_be_empty: bool,
}

const EMPTY: Start = Start { longest: 0, may_be_empty: true };

/// The first level that may not follow an alternative.
fn ceiling(level: Option<Level>) -> usize {
    match level {
        None | Some(Level { fixity: Fixity::Postfix, .. }) => usize::MAX,
        Some(Level { fixity: Fixity::Left, number, .. }) => number + 1,
        Some(Level { number, .. }) => number,
    }
}

fn is_prefix(level: Level) -> bool {
    level.fixity == Fixity::Prefix
}

impl<'a> Interpreter<'a> {
    pub(super) fn operators(
        &mut self,
        alternatives: &'a [Pattern],
        levels: &[Option<Level>],
        floor: Floor,
        at: usize,
    ) -> Outcome<'a> {
        let rows = Vec::from_iter(alternatives.iter().zip(levels.iter().copied()));
        let (openers, followers): (Vec<_>, Vec<_>) =
            rows.into_iter().partition(|(_, level)| level.is_none_or(is_prefix));
        let mut best = None;
        for (&(alternative, level), is_tried) in openers.iter().zip(self.tried(&openers, at)?) {
            if best.is_none() && level.is_none_or(|level| level.number >= floor.prefix) {
                if is_tried {
                    best = self.turn(alternative, level, at)?.map(|found| (found, level));
                } else {
                    let operator = self.begin(at)?;
                    self.miss(operator, None);
                }
            }
        }
        let (mut left, mut latest) = best.ok_or(Failure::Mismatch)?;
        'turns: loop {
            let (taken, had_looked) = (floor.others..ceiling(latest), self.has_looked_past_end);
            let tried = self.tried(&followers, left.end)?;
            if !followers.iter().any(|(_, level)| taken.contains(&level.unwrap().number)) {
                // Which operator is the longest does not matter then.
                self.may_have_looked_past_end |= std::mem::replace(&mut self.has_looked_past_end, had_looked);
            }
            for (&(alternative, level), is_tried) in followers.iter().zip(tried) {
                let number = level.unwrap().number;
                self.coverage.note(Event::OperatorMayNotFollow, number >= ceiling(latest));
                if !taken.contains(&number) {
                    continue;
                }
                let (earlier, operator) = (self.misses.len(), self.begin(left.end)?);
                // In a token, only a failure in a `#[skip]` rule outlasts the match, and under which name is not said.
                self.open_names.extend((!self.guards_words()).then_some(operator));
                if !is_tried {
                    self.miss(operator, Some("an operator"));
                    continue;
                }
                self.left = Some(left.clone());
                if let Some(longer) = self.turn(alternative, level, at)? {
                    (left, latest) = (longer, level);
                    continue 'turns;
                }
                self.coverage.note(Event::TurnGivenBack, self.misses[earlier..].iter().any(|miss| miss.at > operator));
                self.rename_misses(earlier, operator, "an operator");
            }
            if let Some(level) = latest.filter(|level| level.fixity == Fixity::Nonassoc) {
                let same = followers.iter().filter(|(_, own)| own.is_some_and(|own| own.number == level.number));
                self.note_unchained(same.map(|&(alternative, _)| alternative), left.end)?;
            }
            return Ok(left);
        }
    }

    /// Notes the longest operator of the `alternatives` that stands at `at`. That is no look past the end.
    fn note_unchained(&mut self, alternatives: impl Iterator<Item = &'a Pattern>, at: usize) -> Result<(), Failure> {
        let (at, is_guarded, had_looked) = (self.begin(at)?, self.guards_words(), self.has_looked_past_end);
        let longest = alternatives.filter_map(|each| self.start(each, is_guarded, at)).map(|start| start.longest).max();
        self.has_looked_past_end = had_looked;
        let is_farthest = self.unchained.as_ref().is_none_or(|known| known.start < at);
        if let Some(length @ 1..) = longest.filter(|_| is_farthest && self.predicates == self.lookaheads) {
            self.unchained = Some(at..at + length);
        }
        Ok(())
    }

    fn turn(
        &mut self,
        alternative: &'a Pattern,
        level: Option<Level>,
        at: usize,
    ) -> Result<Option<Match<'a>>, Failure> {
        let others = level.map_or(0, |Level { number, fixity, .. }| {
            number + usize::from(matches!(fixity, Fixity::Left | Fixity::Nonassoc))
        });
        let outer_groups = self.trail.groups.len();
        self.floors.push(Floor { prefix: 0, others });
        let found = self.attempt(|this| this.pattern(alternative, at));
        self.floors.pop();
        self.trail.groups.truncate(outer_groups);
        if let (Ok(Some(_)), Some(level)) = (&found, level) {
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

    /// For each row, whether it is tried: not if another operator has a longer first terminal that matches here.
    fn tried(&mut self, rows: &[(&'a Pattern, Option<Level>)], at: usize) -> Result<Vec<bool>, Failure> {
        let (at, is_guarded) = (self.begin(at)?, self.guards_words());
        let length = |&(pattern, level): &(_, Option<Level>)| {
            level.and_then(|_| self.start(pattern, is_guarded, at)).map(|start| start.longest)
        };
        let lengths = Vec::from_iter(rows.iter().map(length));
        let longest = lengths.iter().copied().max().flatten();
        self.coverage.note(Event::OperatorHidden, lengths.iter().any(|&length| length > Some(0) && length < longest));
        // A prefix that cannot match is tried all the same, so that a token in it is expected by name.
        let is_tried = |(length, (_, level)): (Option<usize>, &(_, Option<Level>))| {
            length.is_none() || (length == longest && (length > Some(0) || level.is_some_and(is_prefix)))
        };
        Ok(lengths.into_iter().zip(rows).map(is_tried).collect())
    }

    /// `None` if the first terminal need not be a literal or a class.
    fn start(&mut self, pattern: &'a Pattern, is_guarded: bool, at: usize) -> Option<Start> {
        let terminal = |length: Option<usize>| Some(Start { longest: length.unwrap_or(0), may_be_empty: false });
        match pattern {
            Pattern::Operand(_, Operand::First) => Some(EMPTY),
            Pattern::Literal { text, .. } if text.is_empty() => Some(EMPTY),
            Pattern::Literal { text, any_case } => terminal(self.literal(text, *any_case, is_guarded, at)),
            Pattern::Spelt(".", _) | Pattern::Marked(Mark::Foreign, _) => None,
            Pattern::Class { .. } => terminal(self.terminal(pattern, at)),
            Pattern::Spelt(_, body)
            | Pattern::Again(_, body)
            | Pattern::Instance(_, _, body)
            | Pattern::Capture(_, body) => self.start(body, is_guarded, at),
            Pattern::Recover(ways) => self.start(&ways[0], is_guarded, at),
            Pattern::Marked(mark, body) => self.start(body, mark.guards_words(), at),
            &Pattern::Call(rule) => {
                let rule = &self.grammar.rules[rule];
                self.start(&rule.body, rule.mark.map_or(is_guarded, Mark::guards_words), at)
            }
            Pattern::Sequence(parts) => parts.iter().try_fold(EMPTY, |so_far, part| {
                let next = if so_far.may_be_empty { self.start(part, is_guarded, at)? } else { so_far };
                Some(Start { longest: so_far.longest.max(next.longest), ..next })
            }),
            Pattern::Choice(alternatives) => alternatives.iter().try_fold(terminal(None)?, |so_far, each| {
                let Start { longest, may_be_empty } = self.start(each, is_guarded, at)?;
                Some(Start { longest: longest.max(so_far.longest), may_be_empty: may_be_empty || so_far.may_be_empty })
            }),
            _ => None,
        }
    }
}
