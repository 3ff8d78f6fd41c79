//! The reference interpreter: plain backtracking that remembers no outcome. It leaves a tree, which `values` reads.
//!
//! It is written from the manual, and shares no code with the compiler.

mod analysis;
mod blanks;
mod captures;
mod context;
mod depth;
mod failures;
mod growth;
mod numbers;
mod operators;
mod recovery;
mod rules;
mod terminals;
mod tree;
mod values;
mod wording;

pub use analysis::Analysis;
pub use depth::{Descent, NestedValue, Use};
pub use recovery::{Recovered, parse_recovering};

use crate::actions::Show;
use crate::coverage::{Coverage, Event};
use crate::errors::ErrorParts;
use crate::gaps::{Gap, Predicted};
use crate::random::{Grammar, Operand, Overlap, Pattern};
use analysis::{START, Site};
use blanks::Blanks;
use captures::{LoggedCall, Need};
use context::{Variables, Window};
use depth::Depth;
use failures::{Expected, Failures, Looks, Remark};
use growth::RunningRule;
use operators::MinPrecedence;
use recovery::{PlainCourse, Recovery};
use std::ops::Range;
use std::rc::Rc;
use values::Value;

/// How many patterns one run may try.
const MOST_STEPS: usize = 10_000;

/// A pattern that matched.
#[derive(Clone)]
struct Match<'a> {
    pattern: &'a Pattern,
    /// Where it was tried, which is before any blanks.
    start: usize,
    /// Where its first terminal begins, or would: past the blanks at `start`.
    begin: usize,
    end: usize,
    children: Vec<Rc<Match<'a>>>,
    /// What a `=>` or `->?` function returned, or the number that was read.
    decided: Option<Value>,
    /// The argument `k` of its rule.
    argument: usize,
}

/// Why a pattern did not match. Only after a mismatch is anything else tried.
#[derive(Clone, Copy)]
enum Failure<'a> {
    Mismatch,
    /// The label at `site` was raised.
    Label {
        site: Site<'a>,
        at: usize,
        window: Option<Window>,
    },
    /// A `->?` function refused the text from `start` to `end`.
    Refused {
        start: usize,
        end: usize,
        window: Option<Window>,
    },
    GaveUp(Gap),
}

type Outcome<'a> = Result<Match<'a>, Failure<'a>>;

/// What backtracking takes back.
#[derive(Clone, Default)]
struct Trail<'a> {
    /// The names and spans of the groups that a `=name` can see.
    groups: Vec<(&'a str, Range<usize>)>,
    /// The errors that the run has recovered from.
    errors: Vec<ErrorParts>,
}

/// A match of the public rule. Its offsets are as the compiled parser counts them.
#[derive(Clone)]
pub struct Found {
    pub value: String,
    /// The syntax tree, if it has matched all the input.
    pub tree: Option<String>,
    /// From its first terminal to its last.
    pub span: Range<usize>,
    /// The end of the span, unless it consumed nothing and so gave the blanks back.
    pub end: usize,
}

pub type Answer = Result<Found, ErrorParts>;

/// How much of the input the public rule has to match.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// All of it, but for blanks at its end.
    Whole,
    Prefix,
}

/// The state of one run: an interpreter serves for no second. Its positions are offsets in `input`, where on bytes a `char` stands for a byte.
pub struct Interpreter<'a> {
    analysis: &'a Analysis<'a>,
    grammar: &'a Grammar,
    /// It ends where the `window` does.
    input: &'a str,
    window: Option<Window>,
    /// How many of the running rules were entered before the `window` was opened.
    calls_outside_window: usize,
    trail: Trail<'a>,
    failures: Failures<'a>,
    blanks: Blanks<'a>,
    depth: Depth<'a>,
    /// Present under `parse_recovering`.
    recovery: Option<Recovery<'a>>,
    /// Outermost first.
    running: Vec<RunningRule<'a>>,
    /// Where each open predicate was tried, outermost first.
    predicates: Vec<usize>,
    need: Need,
    /// Whether a `->?` runs only where a `=>` or a count needs its value, as when an error is worded.
    skips_fallible: bool,
    /// Kept only by a run that `skips_fallible`.
    plain_course: PlainCourse<'a>,
    /// The calls of the `=>` and `->?` functions that mention `self`.
    logged_calls: Vec<LoggedCall>,
    variables: Variables<'a>,
    /// What the operator that is about to be tried has on its left.
    left_operand: Option<Match<'a>>,
    /// For each running alternative of an operator table, the levels that its last call takes.
    min_precedences: Vec<MinPrecedence>,
    steps: usize,
    pub coverage: Coverage,
}

impl<'a> Interpreter<'a> {
    pub fn new(analysis: &'a Analysis<'a>, input: &'a str) -> Self {
        Interpreter {
            analysis,
            grammar: analysis.grammar,
            input,
            window: None,
            calls_outside_window: 0,
            trail: Trail::default(),
            failures: Failures::default(),
            blanks: Blanks::new(analysis.grammar.outermost()),
            depth: Depth::default(),
            recovery: None,
            running: Vec::new(),
            predicates: Vec::new(),
            need: Need::No,
            skips_fallible: false,
            plain_course: PlainCourse::default(),
            logged_calls: Vec::new(),
            variables: Variables::AT_ENTRY,
            left_operand: None,
            min_precedences: Vec::new(),
            steps: 0,
            coverage: Coverage::default(),
        }
    }

    /// Matches the public rule from the start of the input.
    pub fn run(&mut self, extent: Extent) -> Result<Answer, Gap> {
        let outcome = self.public_rule(0, extent);
        self.answer(outcome, 0, extent)
    }

    /// What a search finds at `at`: `None` for a mismatch, after which it goes on.
    pub fn search_at(&mut self, at: usize) -> Result<Option<Answer>, Gap> {
        self.blanks.origin = at;
        match self.public_rule(at, Extent::Prefix) {
            Err(Failure::Mismatch) => Ok(None),
            outcome => self.answer(outcome, at, Extent::Prefix).map(Some),
        }
    }

    /// Whether `run` would give up for its number of steps.
    pub fn takes_too_long(&mut self) -> bool {
        matches!(self.public_rule(0, Extent::Prefix), Err(Failure::GaveUp(Gap::TooManySteps)))
    }

    fn public_rule(&mut self, at: usize, extent: Extent) -> Outcome<'a> {
        let outcome = self.skip_blanks(at).and_then(|_| self.pattern(&START, at)).and_then(|found| {
            if extent == Extent::Whole {
                let end = self.skip_blanks(found.end)?;
                if end < self.input.len() {
                    return self.fail(end, Expected::EndOfInput);
                }
            }
            Ok(found)
        });
        self.unless_in_doubt(outcome)
    }

    fn answer(&mut self, outcome: Outcome<'a>, at: usize, extent: Extent) -> Result<Answer, Gap> {
        Ok(match outcome {
            Ok(found) => {
                self.depth.purpose = Use::Step;
                let (value, span) = (self.value(&found).show(), self.offsets(found.span()));
                let tree = (extent == Extent::Whole && self.recovery.is_none()).then(|| self.tree(&found));
                Ok(Found { value, tree, span, end: self.offset(found.end) })
            }
            Err(failure) => Err(self.final_error(failure, at)?),
        })
    }

    /// Whether the run has looked for input past the end.
    pub fn has_looked_past_end(&self) -> Predicted<bool> {
        match self.failures.looks {
            Looks { surely: true, .. } => Predicted::Known(true),
            Looks { in_predicate: true, .. } => Predicted::UnlessOptimised(true, Gap::LookOptimisedAway),
            Looks { perhaps: true, .. } => Predicted::Open(Gap::NeedlessLook),
            Looks { .. } => Predicted::Known(false),
        }
    }

    /// Whether more input could change the outcome, as far as `partial` has to know.
    pub fn may_wait(&self) -> Predicted<bool> {
        if self.failures.looks.before_capture || (!self.input.is_empty() && self.beside().is_all_blanks()) {
            Predicted::Known(true)
        } else {
            self.has_looked_past_end()
        }
    }

    /// The offset as the compiled parser counts it.
    fn offset(&self, at: usize) -> usize {
        if self.grammar.on_bytes { self.input[..at].chars().count() } else { at }
    }

    fn offsets(&self, range: Range<usize>) -> Range<usize> {
        self.offset(range.start)..self.offset(range.end)
    }

    /// `pattern` in the mode that is running.
    fn site(&self, pattern: &'a Pattern) -> Site<'a> {
        Site { pattern, mode: self.mode() }
    }

    /// Does `work`. If that ends in a mismatch, takes back what it did and gives `None`.
    fn backtracking(&mut self, work: impl FnOnce(&mut Self) -> Outcome<'a>) -> Result<Option<Match<'a>>, Failure<'a>> {
        let before = self.trail.clone();
        match work(self) {
            Err(Failure::Mismatch) => {
                self.trail = before;
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    fn pattern(&mut self, pattern: &'a Pattern, start: usize) -> Outcome<'a> {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return Err(Failure::GaveUp(Gap::TooManySteps));
        }
        let begin = self.past_blanks(start)?;
        let argument = self.variables.given.number;
        let mut found = Match { pattern, start, begin, end: start, children: Vec::new(), decided: None, argument };
        match pattern {
            Pattern::Literal { text, .. } if text.is_empty() => {}
            Pattern::Literal { .. } | Pattern::Class { .. } | Pattern::BackReference(_) | Pattern::Keyword => {
                found.end = self.terminal(pattern, start)?;
            }
            Pattern::Spelt(_, meaning) => found.push(self.spelt(pattern, meaning, start)?),
            Pattern::Sequence(_) | Pattern::Instance(..) => {
                for part in pattern.children() {
                    found.push(self.pattern(part, found.end)?);
                }
            }
            Pattern::Choice(alternatives) => found.push(self.choice(alternatives, start)?),
            Pattern::Repeat { body, min, max } => self.repeat(body, *min, *max, &mut found)?,
            Pattern::Times(body, times) => self.repeat(body, *times, Some(*times), &mut found)?,
            Pattern::Counted(body, count) => {
                let (min, max) = (count.bounds)(count.term.map_or(0, |term| self.variables.number(term)));
                self.may_look_at_blanks(start);
                if count.is_computed() {
                    self.need_bytes(body, min, start)?;
                }
                self.repeat(body, min, max, &mut found)?;
                let event = if count.is_computed() { Event::ComputedCount } else { Event::FixedCount };
                self.coverage.note(event, !found.children.is_empty());
            }
            Pattern::Predicate { body, negated } => self.predicate(body, *negated, start)?,
            Pattern::Label { body, recovery } => found.push(self.label(pattern, body, *recovery, start)?),
            &Pattern::Call(rule) => found.push(self.call(pattern, rule, MinPrecedence::ANY, start)?),
            Pattern::Operand(_, Operand::First) => found.push(self.left_operand.take().unwrap()),
            &Pattern::Operand(rule, Operand::Last) => {
                found.push(self.call(pattern, rule, *self.min_precedences.last().unwrap(), start)?)
            }
            &Pattern::Operand(rule, Operand::Named(level)) => {
                found.push(self.call(pattern, rule, MinPrecedence::named(level), start)?);
                self.coverage.note(Event::NamedLevel, true);
            }
            Pattern::Operators(..) => unreachable!("an operator table is run by its rule"),
            Pattern::Marked(mark, body) => found.push(self.marked(pattern, *mark, body, start)?),
            Pattern::Overlapping(overlap, body) => {
                found.push(self.pattern(body, start)?);
                self.coverage.note(Event::from(*overlap), true);
                let is_word = matches!(overlap, Overlap::Literal) && self.mode().guards_words;
                self.coverage.note(Event::OverlappingWord, is_word);
            }
            &Pattern::With(arguments, ref call) => found.push(self.with_arguments(arguments, call, start)?),
            &Pattern::Condition(condition) => self.condition(condition, start)?,
            Pattern::NotAfter(class) => self.not_after(class, start)?,
            Pattern::Within(sides) => self.within(sides, &mut found)?,
            &Pattern::Number(format) => self.number(format, &mut found)?,
            Pattern::Recover(ways) => found.push(self.recovering_template(pattern, ways, start)?),
            Pattern::Capture(capture, body) => self.capture(capture, body, &mut found)?,
        }
        Ok(found)
    }

    fn choice(&mut self, alternatives: &'a [Pattern], at: usize) -> Outcome<'a> {
        for (index, alternative) in alternatives.iter().enumerate() {
            if self.is_left_out_of_growth(alternative, at) {
                continue;
            } else if self.lacks_match_so_far(self.site(alternative), at) && begins_with_test(alternative) {
                // It adds nothing to what is expected.
                self.failures.looks.perhaps |= at == self.input.len();
            } else if index + 1 == alternatives.len() {
                return self.pattern(alternative, at);
            } else if let Some(found) = self.backtracking(|this| this.pattern(alternative, at))? {
                return Ok(found);
            }
        }
        Err(Failure::Mismatch)
    }

    fn repeat(
        &mut self,
        body: &'a Pattern,
        min: usize,
        max: Option<usize>,
        found: &mut Match<'a>,
    ) -> Result<(), Failure<'a>> {
        if min > 1 {
            self.need_bytes(body, min, found.start)?;
        }
        while Some(found.children.len()) != max
            && let Some(turn) = self.backtracking(|this| this.pattern(body, found.end))?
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

    fn predicate(&mut self, body: &'a Pattern, negated: bool, start: usize) -> Result<(), Failure<'a>> {
        let at = self.skip_blanks(start)?;
        let (before, scope) = (self.trail.clone(), self.open_predicate(negated));
        self.predicates.push(start);
        let found = self.needing(Need::No, |this| this.backtracking(|this| this.pattern(body, start)))?;
        self.predicates.pop();
        self.trail = before;
        self.close_predicate(scope, at, found.is_some());
        if let Some(found) = found.as_ref().filter(|_| negated && self.analysis.begins_with_words(self.site(body))) {
            self.failures.remark(Remark::RefusedWord, found.span());
        }
        if found.is_some() != negated {
            Ok(())
        } else if negated && self.grammar.is_any(body) {
            self.fail(at, Expected::EndOfInput)
        } else {
            self.fail(at, Expected::Nothing)
        }
    }

    fn label(&mut self, label: &'a Pattern, body: &'a Pattern, recovery: Option<usize>, start: usize) -> Outcome<'a> {
        if let Some(found) = self.backtracking(|this| this.pattern(body, start))? {
            return Ok(found);
        } else if !self.predicates.is_empty() {
            return Err(Failure::Mismatch);
        }
        let (site, at) = (self.site(label), self.past_blanks(start)?);
        let recovered = match recovery.filter(|_| self.recovery.is_some()) {
            Some(rule) => self.backtracking(|this| this.recover_at_label(site, rule, start))?,
            None => None,
        };
        recovered.ok_or(Failure::Label { site, at, window: self.window })
    }
}

fn begins_with_test(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Predicate { .. } | Pattern::Condition(_) | Pattern::NotAfter(_) => true,
        _ => pattern.children().first().is_some_and(begins_with_test),
    }
}

impl Match<'_> {
    /// From its first terminal to its last.
    fn span(&self) -> Range<usize> {
        self.begin..if self.end == self.start { self.begin } else { self.end }
    }

    fn push(&mut self, child: Self) {
        self.end = child.end;
        self.children.push(Rc::new(child));
    }
}
