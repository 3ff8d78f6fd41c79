//! The reference interpreter: plain backtracking, which leaves a tree for `values` to read.

use crate::actions::verdict;
use crate::random::{Capture, Grammar, Pattern};
use crate::values::{Value, arguments};

/// A pattern that matched.
#[derive(Clone)]
pub struct Match<'a> {
    pub pattern: &'a Pattern,
    pub start: usize,
    pub end: usize,
    pub children: Vec<Match<'a>>,
    /// What a `=>` function returned.
    pub decided: Option<Value>,
}

#[derive(Clone, Copy)]
pub enum Failure {
    Mismatch,
    Thrown(usize),
    /// The grammar takes too long on this input, or never ends. The input is then left out.
    GaveUp,
}

pub type Outcome<'a> = Result<Match<'a>, Failure>;

/// What backtracking takes back.
#[derive(Clone, Default)]
pub struct Trail<'a> {
    groups: Vec<(&'a str, &'a str)>,
    pub recovered: Vec<usize>,
}

struct Growing<'a> {
    rule: usize,
    at: usize,
    seed: Option<Match<'a>>,
    is_recursive: bool,
}

pub struct Interpreter<'a> {
    pub grammar: &'a Grammar,
    pub input: &'a str,
    pub trail: Trail<'a>,
    /// The farthest failure, and if it was a refusal, where the refused text starts.
    pub farthest: (usize, Option<usize>),
    recovers: bool,
    predicates: usize,
    labelled_rules: usize,
    growing: Vec<Growing<'a>>,
    /// How many of those were entered before the latest recovery. Left recursion through one is `TooDeep`.
    before_recovery: usize,
    steps: usize,
}

static START: Pattern = Pattern::Call(0);

impl<'a> Interpreter<'a> {
    pub fn new(grammar: &'a Grammar, input: &'a str, recovers: bool) -> Self {
        let (trail, farthest, growing, before_recovery) = Default::default();
        Interpreter {
            grammar,
            input,
            trail,
            farthest,
            recovers,
            predicates: 0,
            labelled_rules: 0,
            growing,
            before_recovery,
            steps: 0,
        }
    }

    pub fn run(&mut self, at: usize) -> Outcome<'a> {
        self.trail = Trail::default();
        self.pattern(&START, at)
    }

    /// The offset as the compiled parser counts it.
    pub fn offset(&self, at: usize) -> usize {
        if self.grammar.on_bytes { self.input[..at].chars().count() } else { at }
    }

    pub fn fail<T>(&mut self, at: usize) -> Result<T, Failure> {
        if self.predicates == 0 && self.labelled_rules == 0 && at >= self.farthest.0 {
            self.farthest = (at, None);
        }
        Err(Failure::Mismatch)
    }

    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Outcome<'a>) -> Result<Option<Match<'a>>, Failure> {
        let before = self.trail.clone();
        match work(self) {
            Err(Failure::Mismatch) => {
                self.trail = before;
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// The length of what a pattern without children matches.
    fn terminal(&self, pattern: &Pattern, rest: &str) -> Option<usize> {
        match pattern {
            Pattern::Literal { text, any_case } => {
                let is_same = |start: &&str| start == text || (*any_case && start.eq_ignore_ascii_case(text));
                rest.get(..text.len()).filter(is_same).map(str::len)
            }
            Pattern::Class { ranges, negated } => {
                let is_member = |unit: &char| ranges.iter().any(|(low, high)| (low..=high).contains(&unit)) != *negated;
                rest.chars().next().filter(is_member).map(char::len_utf8)
            }
            Pattern::BackReference(name) => {
                let (_, text) = self.trail.groups.iter().rfind(|(own, _)| own == name)?;
                rest.starts_with(text).then_some(text.len())
            }
            _ => unreachable!(),
        }
    }

    fn pattern(&mut self, pattern: &'a Pattern, start: usize) -> Outcome<'a> {
        self.steps += 1;
        if self.steps > 20_000 || self.growing.len() > 200 {
            return Err(Failure::GaveUp);
        }
        let mut found = Match { pattern, start, end: start, children: Vec::new(), decided: None };
        match pattern {
            Pattern::Literal { .. } | Pattern::Class { .. } | Pattern::BackReference(_) => {
                found.end += self.terminal(pattern, &self.input[start..]).map_or_else(|| self.fail(start), Ok)?;
            }
            Pattern::Sequence(_) | Pattern::Spelt(..) | Pattern::Instance(..) | Pattern::Times(..) => {
                let times = if let Pattern::Times(_, times) = pattern { *times } else { 1 };
                for part in (0..times).flat_map(|_| pattern.children()) {
                    found.push(self.pattern(part, found.end)?);
                }
            }
            Pattern::Choice(alternatives) => {
                let mut tries = alternatives.iter().map(|each| self.attempt(|this| this.pattern(each, start)));
                found.push(tries.find_map(Result::transpose).unwrap_or(Err(Failure::Mismatch))?);
            }
            Pattern::Repeat { body, min, max } => self.repeat(body, *min, *max, &mut found)?,
            Pattern::Peek { body, negated } => {
                let before = self.trail.clone();
                self.predicates += 1;
                let has_matched = self.attempt(|this| this.pattern(body, start))?.is_some();
                (self.trail, self.predicates) = (before, self.predicates - 1);
                if has_matched == *negated {
                    return self.fail(start);
                }
            }
            Pattern::Label { body, recovery } => found.push(self.label(body, *recovery, start)?),
            &Pattern::Call(rule) => found.push(self.call(rule, start)?),
            Pattern::Capture(capture, body) => self.capture(capture, body, &mut found)?,
        }
        Ok(found)
    }

    fn repeat(
        &mut self,
        body: &'a Pattern,
        min: usize,
        max: Option<usize>,
        found: &mut Match<'a>,
    ) -> Result<(), Failure> {
        while Some(found.children.len()) != max
            && let Some(turn) = self.attempt(|this| this.pattern(body, found.end))?
        {
            // Only a recovery rule can make an endless loop stand still.
            let stands_still = max.is_none() && turn.start == turn.end;
            found.push(turn);
            if stands_still && found.children.len() >= min {
                break;
            }
        }
        if found.children.len() < min { Err(Failure::Mismatch) } else { Ok(()) }
    }

    fn label(&mut self, body: &'a Pattern, recovery: Option<usize>, at: usize) -> Outcome<'a> {
        let mut found = self.attempt(|this| this.pattern(body, at))?;
        if let Some(rule) = recovery.filter(|_| found.is_none() && self.recovers && self.predicates == 0) {
            found = self.attempt(|this| {
                this.trail.recovered.push(at);
                let outer = std::mem::replace(&mut this.before_recovery, this.growing.len());
                let outcome = this.call(rule, at);
                this.before_recovery = outer;
                outcome
            })?;
        }
        found.ok_or(if self.predicates == 0 { Failure::Thrown(at) } else { Failure::Mismatch })
    }

    fn capture(&mut self, capture: &'a Capture, body: &'a Pattern, found: &mut Match<'a>) -> Result<(), Failure> {
        let outer_groups = self.trail.groups.len();
        found.push(self.pattern(body, found.start)?);
        self.trail.groups.truncate(outer_groups);
        match capture {
            Capture::Named(name) => self.trail.groups.push((name, &self.input[found.start..found.end])),
            Capture::MatchTime(action) => {
                let (value, advances) = verdict(action.id, &arguments(&self.given(&found.children[0])));
                let Some(value) = value else {
                    if self.predicates == 0 && found.end >= self.farthest.0 {
                        self.farthest = (found.end, Some(found.start));
                    }
                    return Err(Failure::Mismatch);
                };
                found.decided = Some(Value::Text(value));
                found.end += usize::from(advances && self.input[found.end..].starts_with('a'));
            }
            _ => {}
        }
        Ok(())
    }

    fn call(&mut self, rule: usize, at: usize) -> Outcome<'a> {
        let has_label = self.grammar.rules[rule].has_label;
        if let Some(index) = self.growing.iter().position(|growing| (growing.rule, growing.at) == (rule, at)) {
            if index < self.before_recovery {
                return Err(Failure::GaveUp);
            }
            let growing = &mut self.growing[index];
            growing.is_recursive = true;
            return growing.seed.clone().ok_or(Failure::Mismatch);
        }
        self.growing.push(Growing { rule, at, seed: None, is_recursive: false });
        self.labelled_rules += usize::from(has_label);
        let outcome = self.grow(rule, at);
        self.labelled_rules -= usize::from(has_label);
        self.growing.pop();
        if has_label && matches!(outcome, Err(Failure::Mismatch)) { self.fail(at) } else { outcome }
    }

    /// Matches the rule's body, and if that called the rule again here, again for as long as it reaches farther.
    fn grow(&mut self, rule: usize, at: usize) -> Outcome<'a> {
        let (rule, own) = (&self.grammar.rules[rule], self.growing.len() - 1);
        let body = |this: &mut Self| {
            let outer_groups = this.trail.groups.len();
            let found = this.pattern(&rule.body, at)?;
            this.trail.groups.truncate(if rule.ty.is_some() { outer_groups } else { usize::MAX });
            Ok(found)
        };
        let mut best = body(self)?;
        while self.growing[own].is_recursive {
            self.growing[own].seed = Some(best.clone());
            let longer = |this: &mut Self| {
                body(this)
                    .and_then(|found: Match<'a>| if found.end > best.end { Ok(found) } else { Err(Failure::Mismatch) })
            };
            let Some(longer) = self.attempt(longer)? else { break };
            best = longer;
        }
        Ok(best)
    }
}

impl Match<'_> {
    fn push(&mut self, child: Self) {
        self.end = child.end;
        self.children.push(child);
    }
}
