//! The reference interpreter: plain backtracking, which leaves a tree for `values` to read.

mod blanks;
mod captures;
mod failures;
mod operators;
mod recovery;

use crate::coverage::{Coverage, Event};
use crate::faults::Fault;
use crate::random::{Grammar, Mark, Operand, Overlap, Pattern, Rule, Ty};
use crate::values::Value;
use blanks::Blanks;
use captures::Need;
use failures::Miss;
use operators::Floor;
use pegsmith::ErrorKind;
use std::ops::Range;

pub use recovery::{PlainFailure, Recovery};

/// A pattern that matched.
#[derive(Clone)]
pub struct Match<'a> {
    pub pattern: &'a Pattern,
    start: usize,
    /// Where its first terminal begins, or would: past the blanks at `start`.
    pub begin: usize,
    pub end: usize,
    pub children: Vec<Match<'a>>,
    /// What a `=>` or `->?` function returned.
    pub decided: Option<Value>,
}

#[derive(Clone, Copy)]
pub enum Failure {
    Mismatch,
    Thrown(usize),
    /// By a `->?` function, with the start and the end of its text.
    Refused(usize, usize),
    /// The grammar takes too long on this input, or the notation leaves the answer open. The input is then left out.
    GaveUp,
}

pub type Outcome<'a> = Result<Match<'a>, Failure>;

/// What backtracking takes back.
#[derive(Clone, Default)]
pub struct Trail<'a> {
    groups: Vec<(&'a str, &'a str)>,
    pub recovered: Vec<Fault>,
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
    pub misses: Vec<Miss>,
    pub has_looked_past_end: bool,
    /// Whether it looked, or was placed to, where that need not count: before a `{}`, say.
    pub may_have_looked_past_end: bool,
    /// Where a literal failed after its first byte, or a `!` refused what may be a keyword.
    pub near_misses: Vec<usize>,
    /// The farthest `#[nonassoc]` operator that stood after another of its level.
    pub unchained: Option<Range<usize>>,
    /// Where the names that are expected are left open.
    pub open_names: Vec<usize>,
    pub coverage: Coverage,
    pub recovery: Recovery,
    blanks: Blanks<'a>,
    need: Need,
    /// The value of the latest group `n`.
    count: usize,
    /// What the operator that is about to be tried has on its left.
    left: Option<Match<'a>>,
    /// For each running operator, the levels that its last call takes.
    floors: Vec<Floor>,
    recovers: bool,
    predicates: usize,
    /// How many of those are a `&`.
    lookaheads: usize,
    labelled_rules: usize,
    growing: Vec<Growing<'a>>,
    /// How many of those were entered before the latest recovery. Left recursion through one is `TooDeep`.
    before_recovery: usize,
    /// And before the running pattern of a `#[recover]`, which calls them afresh.
    before_stand_in: usize,
    /// How often a growing rule has called itself.
    seed_uses: usize,
    steps: usize,
}

static START: Pattern = Pattern::Call(0);

impl<'a> Interpreter<'a> {
    pub fn new(grammar: &'a Grammar, input: &'a str, recovers: bool) -> Self {
        Interpreter {
            grammar,
            input,
            trail: Trail::default(),
            misses: Vec::new(),
            has_looked_past_end: false,
            may_have_looked_past_end: false,
            near_misses: Vec::new(),
            unchained: None,
            open_names: Vec::new(),
            coverage: Coverage::default(),
            recovery: Recovery::default(),
            blanks: Blanks::new(grammar),
            need: Need::No,
            count: 0,
            left: None,
            floors: Vec::new(),
            recovers,
            predicates: 0,
            lookaheads: 0,
            labelled_rules: 0,
            growing: Vec::new(),
            before_recovery: 0,
            before_stand_in: 0,
            seed_uses: 0,
            steps: 0,
        }
    }

    /// Matches the entry rule. If `is_whole`, only blanks may follow it.
    pub fn run(&mut self, at: usize, is_whole: bool) -> Outcome<'a> {
        self.trail = Trail::default();
        let outcome = self.pattern(&START, at).and_then(|found| {
            let end = if is_whole { self.skip(found.end)? } else { self.input.len() };
            if end < self.input.len() { self.fail(end) } else { Ok(found) }
        });
        self.unless_in_doubt(outcome)
    }

    /// The offset as the compiled parser counts it.
    pub fn offset(&self, at: usize) -> usize {
        if self.grammar.on_bytes { self.input[..at].chars().count() } else { at }
    }

    pub fn offsets(&self, range: Range<usize>) -> Range<usize> {
        self.offset(range.start)..self.offset(range.end)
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

    fn text_at(&mut self, text: &str, any_case: bool, at: usize) -> Option<usize> {
        let (text, rest) = (text.as_bytes(), &self.input.as_bytes()[at..]);
        let agrees = text.iter().zip(rest).all(|(a, b)| a == b || (any_case && a.eq_ignore_ascii_case(b)));
        self.has_looked_past_end |= agrees && rest.len() < text.len();
        let begins_alike = text.first().zip(rest.first()).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b));
        let is_there = agrees && rest.len() >= text.len();
        let may_fail = !is_there || self.input[at + text.len()..].starts_with(|next| self.grammar.is_word(next));
        self.near_misses.extend((begins_alike && may_fail).then_some(at));
        is_there.then_some(text.len())
    }

    fn unit_at(&mut self, at: usize) -> Option<char> {
        self.has_looked_past_end |= at == self.input.len();
        self.input[at..].chars().next()
    }

    fn group(&self, name: &str) -> Option<&'a str> {
        self.trail.groups.iter().rfind(|(own, _)| *own == name).map(|&(_, text)| text)
    }

    /// The length of what a pattern without children matches, once blanks are skipped.
    fn terminal(&mut self, pattern: &Pattern, at: usize) -> Option<usize> {
        match pattern {
            Pattern::Literal { text, any_case } => self.literal(text, *any_case, self.guards_words(), at),
            Pattern::Class { ranges, negated } => {
                let is_member = |unit: &char| ranges.iter().any(|(low, high)| (low..=high).contains(&unit)) != *negated;
                self.unit_at(at).filter(is_member).map(char::len_utf8)
            }
            Pattern::BackReference(name) => self.text_at(self.group(name)?, false, at),
            _ => self.keyword(at),
        }
    }

    /// A match of nothing so far.
    fn open(&mut self, pattern: &'a Pattern, start: usize) -> Result<Match<'a>, Failure> {
        Ok(Match { pattern, start, begin: self.begin(start)?, end: start, children: Vec::new(), decided: None })
    }

    fn pattern(&mut self, pattern: &'a Pattern, start: usize) -> Outcome<'a> {
        self.steps += 1;
        if self.steps > 10_000 || self.growing.len() > 200 {
            return Err(Failure::GaveUp);
        }
        let mut found = self.open(pattern, start)?;
        match pattern {
            Pattern::Literal { text, .. } if text.is_empty() => {}
            Pattern::Literal { .. } | Pattern::Class { .. } | Pattern::BackReference(_) | Pattern::Keyword => {
                let at = self.skip(start)?;
                let Some(length) = self.terminal(pattern, at) else {
                    self.miss(at, self.wanted_text(pattern).as_deref());
                    return Err(Failure::Mismatch);
                };
                found.end = if length == 0 { start } else { at + length };
                self.coverage.note(Event::BlanksConsumed, length > 0 && at > start);
            }
            Pattern::Sequence(_) | Pattern::Spelt(..) | Pattern::Instance(..) | Pattern::Times(..) => {
                let times = if let Pattern::Times(_, times) = pattern { *times } else { 1 };
                for part in (0..times).flat_map(|_| pattern.children()) {
                    found.push(self.pattern(part, found.end)?);
                }
            }
            Pattern::Choice(alternatives) => {
                let mut tries = alternatives.iter().map(|each| self.alternative(each, start));
                found.push(tries.find_map(Result::transpose).unwrap_or(Err(Failure::Mismatch))?);
            }
            Pattern::Repeat { body, min, max } => self.repeat(body, *min, *max, &mut found)?,
            Pattern::Counted(body, count) => {
                let (min, max) = (count.bounds)(self.count);
                self.repeat(body, min, max, &mut found)?;
                let event = if count.spelling.contains('n') { Event::ComputedCount } else { Event::FixedCount };
                self.coverage.note(event, !found.children.is_empty());
            }
            Pattern::Peek { body, negated } => self.peek(body, *negated, start)?,
            Pattern::Label { body, recovery } => found.push(self.label(pattern, body, *recovery, start)?),
            &Pattern::Call(rule) => found.push(self.call(pattern, rule, Floor::ANY, start)?),
            Pattern::Operand(_, Operand::First) => found.push(self.left.take().unwrap()),
            &Pattern::Operand(rule, Operand::Last) => {
                found.push(self.call(pattern, rule, *self.floors.last().unwrap(), start)?)
            }
            &Pattern::Operand(rule, Operand::Named(level)) => {
                found.push(self.call(pattern, rule, Floor::named(level), start)?);
                self.coverage.note(Event::NamedLevel, true);
            }
            Pattern::Operators(..) => unreachable!("run by its rule"),
            Pattern::Marked(mark, body) => {
                found.push(self.marked(*mark, None, start, |this| this.pattern(body, start))?)
            }
            Pattern::Again(overlap, body) => {
                found.push(self.pattern(body, start)?);
                self.coverage.note(Event::from(*overlap), true);
                let is_guarded = self.grammar.word.is_some() && self.guards_words();
                self.coverage.note(Event::OverlappingWord, matches!(overlap, Overlap::Literal) && is_guarded);
            }
            Pattern::Recover(ways) => {
                let [body, stand_in] = &**ways;
                let mend = |this: &mut Self| {
                    this.pattern(stand_in, start).inspect(|_| this.coverage.note(Event::TemplateMended, true))
                };
                found.push(self.recovering(pattern, start, |this| this.pattern(body, start), mend)?)
            }
            Pattern::Capture(capture, body) => self.capture(capture, body, &mut found)?,
        }
        Ok(found)
    }

    /// While a rule grows, the compiler leaves out its alternatives that make no use of the match so far.
    /// Where that would show, the answer is left open.
    fn alternative(&mut self, pattern: &'a Pattern, at: usize) -> Result<Option<Match<'a>>, Failure> {
        let seed_uses = self.seed_uses;
        let outcome = self.attempt(|this| this.pattern(pattern, at));
        let Some(Growing { rule, seed: Some(seed), .. }) = self.growing.last() else { return outcome };
        let is_of_body =
            self.grammar.rules[*rule].body.children().as_ptr_range().contains(&std::ptr::from_ref(pattern));
        let gets_past = outcome.as_ref().map_or(true, |found| found.as_ref().is_some_and(|found| found.end > seed.end));
        if is_of_body && gets_past && self.seed_uses == seed_uses { Err(Failure::GaveUp) } else { outcome }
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

    fn peek(&mut self, body: &'a Pattern, negated: bool, start: usize) -> Result<(), Failure> {
        let at = self.skip(start)?;
        let (before, had_looked) = (self.trail.clone(), self.has_looked_past_end);
        let earlier = self.misses.len();
        self.predicates += 1;
        self.lookaheads += usize::from(!negated);
        let found = self.needing(Need::No, |this| this.attempt(|this| this.pattern(body, start)))?;
        (self.trail, self.predicates) = (before, self.predicates - 1);
        self.lookaheads -= usize::from(!negated);
        let has_matched = found.is_some();
        self.close_lookahead(earlier, at, has_matched);
        if negated && found.is_some_and(|refused| self.is_whole_word(refused.span())) {
            self.near_misses.push(at);
        }
        if has_matched || negated {
            // The answer may have been certain before the look, as in `&('a' 'b'*)`, or without it, as in `!"ab" 'c'`.
            self.may_have_looked_past_end |= std::mem::replace(&mut self.has_looked_past_end, had_looked);
        }
        // A rule such as `!'a'*` can never match, so it need not be listed.
        let is_optional = |part: &&Pattern| match part {
            Pattern::Literal { text, .. } => text.is_empty(),
            _ => matches!(part, Pattern::Repeat { min: 0, .. } | Pattern::Times(_, 0) | Pattern::Counted(..)),
        };
        if negated && has_matched && body.descendants().iter().any(is_optional) {
            self.open_names.push(at);
        }
        if has_matched == negated { self.fail(at) } else { Ok(()) }
    }

    /// Whether `text` takes in all of a word of several letters, in the sense that needs no `#[word]`.
    fn is_whole_word(&self, text: Range<usize>) -> bool {
        let rest = &self.input[text.start..];
        let after = rest.trim_start_matches(|unit: char| unit.is_ascii_alphanumeric() || !unit.is_ascii());
        (2..=text.len()).contains(&(rest.len() - after.len()))
    }

    fn label(&mut self, site: &Pattern, body: &'a Pattern, recovery: Option<usize>, at: usize) -> Outcome<'a> {
        let begin = self.begin(at)?;
        let mut found = self.attempt(|this| this.pattern(body, at))?;
        if let Some(rule) = recovery.filter(|_| found.is_none() && self.recovers && self.predicates == 0) {
            found = self.attempt(|this| {
                let fault = this.fault_at(ErrorKind::Labelled, begin);
                this.recovery.add(&fault);
                this.trail.recovered.push(fault);
                let outer = std::mem::replace(&mut this.before_recovery, this.growing.len());
                let outcome = this.call(site, rule, Floor::ANY, at);
                this.before_recovery = outer;
                outcome
            })?;
        }
        found.ok_or(if self.predicates == 0 { Failure::Thrown(begin) } else { Failure::Mismatch })
    }

    /// The index of the call of `rule` that is running from `at` already.
    fn growing_at(&self, rule: usize, at: usize) -> Option<usize> {
        (self.before_stand_in..self.growing.len())
            .find(|&index| (self.growing[index].rule, self.growing[index].at) == (rule, at))
    }

    fn plain_call(&mut self, rule: usize, floor: Floor, at: usize) -> Outcome<'a> {
        let Rule { has_label, mark, ref ty, .. } = self.grammar.rules[rule];
        let begin = self.begin(at)?;
        if let Some(index) = self.growing_at(rule, at) {
            if index < self.before_recovery {
                return Err(Failure::GaveUp);
            }
            self.seed_uses += 1;
            let growing = &mut self.growing[index];
            growing.is_recursive = true;
            // Without another alternative the rule can never match, so it need not be listed.
            self.open_names.extend(growing.seed.is_none().then_some(begin));
            return growing.seed.clone().ok_or(Failure::Mismatch);
        }
        self.growing.push(Growing { rule, at, seed: None, is_recursive: false });
        // A token's label only names it; any other hides what fails inside.
        let hides = has_label && mark != Some(Mark::Token);
        let name = if has_label { "a rule".into() } else { format!("r{rule}") };
        let need = if *ty == Some(Ty::Tuple(Vec::new())) { Need::No } else { self.need };
        self.labelled_rules += usize::from(hides);
        let outcome = self.needing(need, |this| match mark {
            Some(mark) => this.marked(mark, Some(&name), at, |this| this.grow(rule, floor, at)),
            None => this.grow(rule, floor, at),
        });
        self.labelled_rules -= usize::from(hides);
        self.growing.pop();
        // A token that is reached by a tail call is part of its caller.
        if mark == Some(Mark::Token) && outcome.is_err() && self.grammar.is_recursive(rule) {
            self.open_names.push(begin);
        }
        if hides && matches!(outcome, Err(Failure::Mismatch)) {
            self.miss(begin, Some(&name));
        }
        outcome
    }

    /// Matches the rule's body, and if that called the rule again here, again for as long as it reaches farther.
    fn grow(&mut self, rule: usize, floor: Floor, at: usize) -> Outcome<'a> {
        let (rule, own) = (&self.grammar.rules[rule], self.growing.len() - 1);
        if let Pattern::Operators(alternatives, levels) = &rule.body {
            return self.operators(alternatives, levels, floor, at);
        }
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
    /// From its first terminal to its last.
    pub fn span(&self) -> Range<usize> {
        self.begin..if self.end == self.start { self.begin } else { self.end }
    }

    fn push(&mut self, child: Self) {
        self.end = child.end;
        self.children.push(child);
    }
}
