//! Dispatch on the next symbol: what is known of it at each point decides which tests and checkpoints are needed.
//!
//! It rests on `FirstSets`: outside a node's guard, trying it fails and has no effect.

use super::look_ahead::{self, LookAheads};
use super::symbol_tests::{self, test};
use super::{keywords, resume, unpadded};
use crate::first::FirstSets;
use crate::flow::{
    Arm, CountedLoop, Loop, Notice, OnFailure, Predicate, RecoverCall, Resumption, Scan, Step, SymbolTest, Width,
};
use crate::ir::{Node, Op, RecoverySite, RunKind, Skip, Test, Undo, UnusedResult, Var};
use crate::sets::{CharSet, Input, Literal, Symbols};
use std::slice;

/// A set of characters with more ranges than this is searched, not compared.
const MOST_RANGES_COMPARED: usize = 16;

#[derive(Clone, Copy)]
pub struct Dispatcher<'a> {
    pub run: RunKind,
    /// Whether code may be skipped where the next symbol shows that it would fail.
    pub takes_shortcuts: bool,
    /// Present if the code has to note how far it has looked.
    pub look_aheads: Option<&'a LookAheads>,
    /// Whether the grammar has a function that keeps state.
    pub keeps_state: bool,
    /// As [`Limits::offers`](crate::Limits::offers).
    pub most_offers: usize,
    /// See [`Loop::keeps_stops`]. That needs a context, and more code than a large grammar can afford.
    pub may_keep_stops: bool,
}

/// What holds where a node begins.
#[derive(Clone, Copy)]
struct Point {
    /// What the next symbol is among.
    known: Symbols,
    /// Whether a failure from here has been marked as rare already.
    is_failure_rare: bool,
}

impl Point {
    /// The start of something whose failure is handled close by.
    fn fresh(known: Symbols) -> Point {
        Point { known, is_failure_rare: false }
    }
}

struct Dispatched {
    step: Step,
    /// What the next symbol is among once it has matched.
    known: Symbols,
}

impl From<Step> for Dispatched {
    fn from(step: Step) -> Dispatched {
        Dispatched { step, known: Symbols::ALL }
    }
}

impl Dispatcher<'_> {
    /// For a helper of an entry point, which has no context to note anything in.
    pub fn apart(takes_shortcuts: bool) -> Self {
        Dispatcher {
            run: RunKind::Match,
            takes_shortcuts,
            look_aheads: None,
            keeps_state: false,
            most_offers: usize::MAX,
            may_keep_stops: false,
        }
    }

    /// How a loop over `turns` is resumed, if it is. A bookmark holds only one number, which may be its counter.
    pub fn resumption(self, turns: &[Node], has_counter: bool) -> Option<Resumption> {
        let resumption = self.run.notes_failures().then(|| resume::resumption(turns, self.keeps_state))?;
        resumption.filter(|own| !has_counter || own.number.is_none())
    }

    pub fn whole(self, node: &Node) -> Step {
        self.node(node, Point::fresh(Symbols::ALL)).step
    }

    /// `step`, after which the next symbol is among `known`.
    fn learning(self, step: Step, known: Symbols) -> Dispatched {
        Dispatched { step, known: if self.takes_shortcuts { known } else { Symbols::ALL } }
    }

    fn node(self, node: &Node, at: Point) -> Dispatched {
        // These nest deepest, and so are spared the large frame of `op`.
        match &node.op {
            Op::Sequence(parts) => self.sequence(parts, at),
            Op::Choice(alternatives) => self.choice(alternatives, at).into(),
            _ => self.for_pieces(node, self.op(node, at)),
        }
    }

    /// Adds to the step of `node` what `partial` and streams need of it.
    fn for_pieces(self, node: &Node, Dispatched { step, known }: Dispatched) -> Dispatched {
        let step = match (self.run, self.look_aheads) {
            (RunKind::Explain, _) => resume::unless_abandoned(node, step),
            (RunKind::Match, Some(look_aheads)) => look_aheads.noting(node, step),
            (RunKind::Match, None) => step,
        };
        Dispatched { step, known }
    }

    /// The step that notes the position before the position goes back, if this code has to.
    fn look(self) -> Option<Step> {
        self.look_aheads.map(|_| Step::NoteLookAhead { ahead: 0 })
    }

    fn op(self, node: &Node, at: Point) -> Dispatched {
        let inside = |body: &Node| Box::new(self.node(body, at).step);
        match &node.op {
            Op::Literal(text) => literal(text, at.known).into(),
            Op::Class(set, input) => class(set, *input, at.known).into(),
            &Op::Scan { bytes, at_least_one } => self.scan(bytes, at_least_one, at.known),
            &Op::CountedScan { bytes, least, most } => Step::CountedScan { bytes, least, most }.into(),
            &Op::ComputedScan { bytes, turns } => Step::ComputedScan { bytes, turns }.into(),
            Op::WordAmong { bytes, words } => Step::Word(symbol_tests::scan(*bytes, 2), keywords::table(words)).into(),
            &Op::Ahead(next) => require(next, at.known),
            Op::Counted { body, turns, passed } => self.counted(body, *turns, *passed).into(),
            Op::SkipBlanks { body, if_beyond: None, .. } => self.node(body, at),
            Op::SkipBlanks { body, if_beyond: Some(mark), .. } => Step::When(Test::Beyond(*mark), inside(body)).into(),
            Op::GiveBack { before, after, undo } => {
                let undo = undo.iter().map(|undo| Step::Do(undo.clone()));
                let steps = undo.chain(self.look()).chain([Step::Goto(*before)]);
                Step::When(Test::At(*after), Box::new(Step::Sequence(steps.collect()))).into()
            }
            Op::Sequence(_) | Op::Choice(_) => self.node(node, at),
            Op::Annotated { .. } | Op::Opaque(_) => unreachable!("only the repair machine has these"),
            Op::Spaced { .. } | Op::SpacedLoop { .. } | Op::Guard(_) => unreachable!("the first passes replace these"),
            Op::Repeat { body, min, max, skip, .. } => self.repeat(body, *min, *max, skip.as_ref(), at.known),
            Op::Predicate { body, negated } => self.predicate(body, *negated, at.known),
            Op::Do(statement) => Dispatched { step: Step::Do(Box::new(statement.clone())), known: at.known },
            Op::External(external) => Step::External(Box::new(external.clone())).into(),
            &Op::BackReference { slot } => Step::BackReference { slot }.into(),
            Op::Call(call) => Step::Call(Box::new(call.clone()), test(call.forwarded_before, Symbols::ALL)).into(),
            &Op::Jump { state, .. } => Step::Jump { state }.into(),
            Op::Decide(decision) => Step::Decide(Box::new(decision.clone())).into(),
            Op::Try(try_call) => Step::Try(Box::new(try_call.clone())).into(),
            &Op::HaltIfRefused(site) => Step::HaltIfRefused(site).into(),
            &Op::Number(format, result) => Step::Number { format, result, run: self.run }.into(),
            Op::NotAfter(set) => self.assertion(Step::NotAfter(set.clone()), at.known),
            &Op::Test(test @ Test::Holds(_)) => self.assertion(Step::Test(test), at.known),
            &Op::Room(least) => Step::Room(least).into(),
            Op::Within { start, body } => self.within(*start, body).into(),
            &Op::Test(test) => self.learning(Step::Test(test), at.known),
            &Op::Goto(mark) => Step::Goto(mark).into(),
            Op::Throw(message) => Step::Throw(message.clone()).into(),
            Op::RecoverLabel(message) => Step::RecoverLabel(message.clone()).into(),
            Op::RecoverCall { ways, site } => self.recover_call(ways, site.clone(), at.known).into(),
            Op::Memoised { body, key } => match self.node(body, Point::fresh(at.known)).step {
                body if !body.can_fail() && !key.is_predicate => body.into(),
                body => Step::Memoised { body: Box::new(body), key: key.clone(), run: self.run }.into(),
            },
            Op::Switch { literals, alternatives } => self.switch(literals, alternatives).into(),
            Op::Certain(body) => Step::Certain(inside(body)).into(),
            Op::Unused(_) => Dispatched { step: Step::NOTHING, known: at.known },
            &Op::Receipt { receipt, is_handed_on } => {
                Dispatched { step: Step::Receipt { receipt, is_handed_on }, known: at.known }
            }
            &Op::HorizonGuard(firsts) => Step::HorizonGuard(firsts).into(),
            Op::CachedLoop { turn, index } => {
                Step::CachedLoop { turn: Box::new(self.whole(turn)), index: *index }.into()
            }
            Op::Candidate(external) => Step::Candidate(external.clone().map(Box::new)).into(),
            &Op::Hint(hint, start) => Step::Hint(hint, start).into(),
            Op::Expect { body, what } => {
                if let Op::Literal(literal) = &body.op
                    && literal.bytes.len() > 1
                {
                    Step::ExpectLiteral { literal: literal.clone(), what: what.clone() }.into()
                } else if let Op::BackReference { slot } = body.op {
                    Step::ExpectBackReference { slot, what: what.clone() }.into()
                } else {
                    Step::Expect { body: inside(body), what: what.clone() }.into()
                }
            }
            Op::Named { body, label } => Step::Named { body: inside(body), label: label.clone() }.into(),
            Op::Muted(body) => Step::Muted(inside(body)).into(),
            Op::Scoped { body, scope, name } => {
                Step::Scoped { body: inside(body), scope: *scope, name: name.clone() }.into()
            }
            Op::Traced { body, rule, is_blanks } => {
                Step::Traced { body: inside(body), rule: rule.clone(), is_blanks: *is_blanks }.into()
            }
        }
    }

    fn assertion(self, test: Step, known: Symbols) -> Dispatched {
        self.learning(if self.run.notes_failures() { Step::Objecting(Box::new(test)) } else { test }, known)
    }

    fn within(self, start: Var, body: &Node) -> Step {
        // The position goes back, and a run that is abandoned would be sent past the end of the window.
        let before = if self.run.notes_failures() { Some(Step::LeaveIfAbandoned) } else { self.look() };
        Step::Sequence(before.into_iter().chain([Step::Within { start, body: Box::new(self.whole(body)) }]).collect())
    }

    fn scan(self, bytes: Symbols, at_least_one: bool, known: Symbols) -> Dispatched {
        let step = if at_least_one && symbol_tests::is_broad(bytes) && bytes.meets(known) && !bytes.includes(known) {
            Step::NonEmptyScan(symbol_tests::scan(bytes, 0))
        } else if at_least_one {
            let first = Step::Advance(test(bytes, known), Width::Byte);
            Step::Sequence(vec![first, Step::Scan(symbol_tests::scan(bytes, 1))])
        } else if bytes.meets(known) {
            Step::Scan(symbol_tests::scan(bytes, 0))
        } else {
            return Dispatched { step: Step::NOTHING, known };
        };
        self.learning(step, !bytes)
    }

    /// A sequence that has begun to match seldom fails. Unless told so, LLVM halves the odds at every test, and gives
    /// the end of a long rule no registers.
    fn sequence(self, parts: &[Node], mut at: Point) -> Dispatched {
        // A call offers its result because a failure after it is expected.
        let is_rare =
            self.takes_shortcuts && !at.is_failure_rare && !parts.iter().any(|part| matches!(part.op, Op::Unused(_)));
        let likely_from = match parts.iter().position(|part| !part.first_sets.may_be_empty()) {
            Some(first_to_consume) if is_rare => first_to_consume + 1,
            Some(_) | None => parts.len(),
        };
        let (mut steps, mut unused) = (Vec::new(), Vec::<UnusedResult>::new());
        for (index, part) in parts.iter().enumerate() {
            at.is_failure_rare |= index == likely_from;
            let Dispatched { step, known } = self.node(part, at);
            steps.push(sharing_on_failure(step, part, &mut unused));
            unused.truncate(self.most_offers);
            at.known = known;
        }
        let mut far = parts.len();
        if let Some(look_aheads) = self.look_aheads {
            look_ahead::note_going_back(parts, &mut steps);
            far = look_aheads.first_to_fail_far(parts).unwrap_or(far);
        }
        Dispatched {
            step: with_tails(steps, [(likely_from, Step::Likely), (far, Step::NotingFailure)]),
            known: at.known,
        }
    }

    fn guard(self, node: &Node) -> Symbols {
        if self.takes_shortcuts { node.first_sets.guard() } else { Symbols::ALL }
    }

    /// Each alternative runs only if the next symbol allows it; where no later one could, its failure is final.
    fn choice(self, alternatives: &[Node], at: Point) -> Step {
        if let Some(number) = unpadded::number(alternatives).filter(|_| self.takes_shortcuts) {
            return number;
        }
        let is_labelled = alternatives.last().is_some_and(|last| matches!(last.op, Op::Throw(_)));
        let is_live = |each: &&Node| self.guard(each).meets(at.known) || each.effects.has_values || is_labelled;
        let live: Vec<&Node> = alternatives.iter().filter(is_live).collect();
        let Some((&last, others)) = live.split_last() else {
            return Step::Choice { arms: Vec::new(), last: Box::new(Step::Test(Test::Never)) };
        };
        let mut later = vec![Symbols::NONE; live.len()];
        for index in (1..live.len()).rev() {
            later[index - 1] = later[index] | self.guard(live[index]);
        }
        // Code that cannot be reached stays for its types, and must assume nothing.
        let inside = |guard: Symbols, known: Symbols| if guard.meets(known) { guard & known } else { Symbols::ALL };
        let mut known = at.known;
        let mut arms = Vec::new();
        for (&alternative, later) in others.iter().zip(later) {
            let guard = self.guard(alternative);
            let is_final = guard.meets(known) && !later.meets(guard & known);
            let (body, on_failure) = if is_final {
                (self.node(alternative, Point { known: inside(guard, known), ..at }).step, OnFailure::GiveUp)
            } else {
                self.attempt(alternative, inside(guard, known))
            };
            arms.push(Arm { guard: test(guard, known), body, on_failure });
            let rest = known & !if is_final { guard } else { alternative.first_sets.certain };
            if self.takes_shortcuts && !rest.is_empty() {
                known = rest;
            }
        }
        let guard = self.guard(last);
        let body = self.node(last, Point { known: inside(guard, known), ..at }).step;
        Step::Choice { arms, last: Box::new(Step::Sequence(vec![Step::Require(test(guard, known)), body])) }
    }

    /// `node` where something else is tried if it fails.
    fn attempt(self, node: &Node, known: Symbols) -> (Step, OnFailure) {
        let step = self.node(node, Point::fresh(known)).step;
        let on_failure =
            if step.can_fail() { OnFailure::Backtrack(node.effects.dirty.clone()) } else { OnFailure::GiveUp };
        (step, on_failure)
    }

    fn repeat(self, body: &Node, least: u32, most: Option<u32>, skip: Option<&Skip>, known: Symbols) -> Dispatched {
        let FirstSets { certain, .. } = body.first_sets;
        let guard = body.first_sets.guard();
        let (stops, has_exceptions) = match skip {
            Some(&Skip::Over(passed)) => (!passed, guard.meets(!passed) && !(guard | Symbols::END).includes(!passed)),
            Some(Skip::Until(_)) | None => (Symbols::ALL, false),
        };
        let is_guarded = self.takes_shortcuts && guard.meets(stops) && (has_exceptions || is_costly_to_try(body));
        let firsts = if is_guarded { stops & guard } else { stops };
        let (turn, on_failure) = self.attempt(body, firsts);
        let is_first_turn_sure = least == 1 && certain.includes(known);
        // With a scan the turns are not counted, but the body consumes, so any progress shows that one was taken.
        let is_counted = most.is_some() || (least > 0 && skip.is_none());
        let scan = skip.and_then(symbol_tests::skip);
        let is_string = has_exceptions
            && matches!(scan, Some(Scan::Blockwise { bytes, .. }) if symbol_tests::is_quoted_text(bytes));
        let repeat = Loop {
            least,
            most,
            is_counted,
            scan,
            guard: if is_guarded { test(guard, stops) } else { SymbolTest::Always },
            turn,
            on_failure,
            next_exception: has_exceptions.then(|| test(firsts, Symbols::ALL)),
            keeps_stops: is_string && self.may_keep_stops,
            may_stall: most.is_none() && body.first_sets.may_be_empty(),
            may_fall_short: least > 0 && body.first_sets.can_fail() && !is_first_turn_sure,
            resumption: self
                .resumption(slice::from_ref(body), is_counted)
                .filter(|_| most.is_none_or(|most| most > resume::FEW_TURNS)),
        };
        let ends_by_failing = most.is_none() && !body.first_sets.may_be_empty();
        self.learning(Step::Loop(Box::new(repeat)), if ends_by_failing { !certain } else { Symbols::ALL })
    }

    fn counted(self, body: &Node, turns: Var, passed: Symbols) -> Step {
        let (turn, on_failure) = self.attempt(body, Symbols::ALL);
        let checks_length = self.takes_shortcuts && !body.effects.acts && !body.first_sets.may_be_empty();
        // To pass so many bytes, whatever they are, takes less than a bookmark does.
        let resumption = self.resumption(slice::from_ref(body), true).filter(|_| passed != !Symbols::END);
        let notes_impossible = self.run.notes_failures();
        Step::CountedLoop(Box::new(CountedLoop {
            turns,
            checks_length,
            notes_impossible,
            passed,
            turn,
            on_failure,
            resumption,
        }))
    }

    fn recover_call(self, ways: &[Node; 2], site: RecoverySite, known: Symbols) -> Step {
        // A halt may leave any of its changes behind. Its errors stay, for they lie in the text that is recovered.
        let undo =
            ways[0].effects.touched.iter().chain(&ways[0].effects.dirty).filter(|&&undo| undo != Undo::Recovered);
        let [call, recovery] = ways.each_ref().map(|way| self.node(way, Point::fresh(known)).step);
        Step::RecoverCall(Box::new(RecoverCall { site, call, recovery, undo: undo.copied().collect() }))
    }

    fn predicate(self, body: &Node, negated: bool, known: Symbols) -> Dispatched {
        let Node { first_sets, effects, op, .. } = body;
        let is_terminal = !matches!(op, Op::Call(_)) && op.children().is_empty();
        if self.takes_shortcuts && is_terminal && !effects.acts && first_sets.guard() == first_sets.certain {
            return require(if negated { !first_sets.certain } else { first_sets.certain }, known);
        }
        let look = self.look().filter(|_| self.look_aheads.is_some_and(|look_aheads| look_aheads.is_far(body)));
        let predicate = Predicate {
            body: Step::Sequence([self.node(body, Point::fresh(known)).step].into_iter().chain(look).collect()),
            negated,
            undo: [&effects.touched[..], &effects.dirty].concat(),
            notice: match self.run {
                RunKind::Explain if !negated => Notice::Expecting,
                RunKind::Match if !effects.throws && !effects.tries => Notice::None,
                RunKind::Explain | RunKind::Match => Notice::Predicate,
            },
            can_fail: negated || first_sets.can_fail(),
        };
        Dispatched { step: Step::Predicate(Box::new(predicate)), known }
    }
}

/// Where a tail of a sequence begins, and what it is put in.
type Tail = (usize, fn(Vec<Step>) -> Step);

/// The sequence of `steps`, with the shorter tail inside the longer.
fn with_tails(mut steps: Vec<Step>, mut tails: [Tail; 2]) -> Step {
    let length = steps.len();
    tails.sort_by_key(|&(start, _)| start);
    for (start, wrap) in tails.into_iter().rev().filter(|&(start, _)| start < length) {
        let tail = steps.split_off(start);
        steps.push(wrap(tail));
    }
    Step::Sequence(steps)
}

/// `step`, which is `part`, sharing the `unused` results if it fails. `unused` then loses those that the part consumes,
/// and gains those that it lists.
fn sharing_on_failure(step: Step, part: &Node, unused: &mut Vec<UnusedResult>) -> Step {
    let variables = if unused.is_empty() { Vec::new() } else { part.variables() };
    let is_used = |result: &UnusedResult| result.values.iter().any(|value| variables.contains(value));
    // What has been factored uses its values only once it is sure to match.
    let is_moved = |changes: &[Undo], value: &Var| changes.contains(&Undo::Moved(*value));
    let is_left_whole = |value: &Var| is_moved(&part.effects.touched, value) && !is_moved(&part.effects.dirty, value);
    let unused_results: Vec<UnusedResult> =
        unused.iter().filter(|result| !is_used(result) || result.values.iter().all(is_left_whole)).cloned().collect();
    unused.retain(|result| !is_used(result));
    if let Op::Unused(more) = &part.op {
        unused.extend_from_slice(more);
    }
    // The step of a part that cannot fail may still hold the failures of code that is never reached, after any move.
    if unused_results.is_empty() || !step.can_fail() || !part.first_sets.can_fail() {
        step
    } else {
        Step::SharingOnFailure { body: Box::new(step), unused_results }
    }
}

fn require(wanted: Symbols, known: Symbols) -> Dispatched {
    Dispatched {
        step: Step::Require(test(wanted, known)),
        known: if wanted.meets(known) { known & wanted } else { known },
    }
}

fn literal(literal: &Literal, known: Symbols) -> Step {
    if literal.bytes.len() == 1 {
        Step::Advance(test(FirstSets::literal(literal).consuming, known), Width::Byte)
    } else {
        Step::Literal(literal.clone())
    }
}

fn class(set: &CharSet, input: Input, known: Symbols) -> Step {
    let FirstSets { consuming: first, certain, .. } = FirstSets::class(set, input);
    let possible = first & known;
    if !certain.includes(possible) {
        return if set.ranges().len() > MOST_RANGES_COMPARED {
            Step::LookUp(set.clone())
        } else {
            Step::Decode(set.clone())
        };
    }
    let is_wide = input == Input::Text && possible.meets(Symbols::HIGH);
    Step::Advance(test(first, known), if is_wide { Width::Character } else { Width::Byte })
}

/// Whether `node` begins with a call or a table, which costs more than a look at the next symbol.
fn is_costly_to_try(node: &Node) -> bool {
    let tests_at_once = node.steps().next().is_some_and(|step| matches!(step.op, Op::Scan { .. } | Op::Choice(_)));
    !tests_at_once
        && node.parts().first().is_some_and(|first| matches!(first.op, Op::Do(_) | Op::Call(_) | Op::Memoised { .. }))
}
