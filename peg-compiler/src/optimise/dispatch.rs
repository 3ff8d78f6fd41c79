//! Dispatch on the next symbol: what is known of it at each point decides which tests and checkpoints are needed.
//!
//! It rests on `Reach`: outside a node's guard, trying it fails and has no effect.

use super::lookahead::{self, test};
use super::sight::{self, Sights};
use super::{keywords, resume, unpadded};
use crate::flow::{Arm, CountedLoop, Lookahead, Loop, Mend, Notice, OnFailure, Peek, Resumption, Step, Width};
use crate::ir::{Held, Mending, Node, Op, Run, Skip, Test, Undo, Var};
use crate::opening::Reach;
use crate::sets::{CharSet, Input, Literal, Symbols};
use std::slice;

/// A set of characters with more ranges than this is searched, not compared.
const MOST_RANGES_COMPARED: usize = 16;

#[derive(Clone, Copy)]
pub struct Dispatcher<'a> {
    pub run: Run,
    /// Whether code may be skipped where the next symbol shows that it would fail.
    pub takes_shortcuts: bool,
    /// Present if the code has to note how far it has looked.
    pub sights: Option<&'a Sights>,
    /// Whether the grammar has a function that keeps state.
    pub keeps_state: bool,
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
    /// For code that stands outside any run.
    pub fn apart(takes_shortcuts: bool) -> Self {
        Dispatcher { run: Run::Match, takes_shortcuts, sights: None, keeps_state: false }
    }

    /// How a loop over `turns` is resumed, if it is.
    pub fn resumption(self, turns: &[Node]) -> Option<Resumption> {
        self.run.notes_failures().then(|| resume::resumption(turns, self.keeps_state))?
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

    /// The step of `node`, with what input in pieces asks of it.
    fn for_pieces(self, node: &Node, Dispatched { step, known }: Dispatched) -> Dispatched {
        let step = match (self.run, self.sights) {
            (Run::Explain, _) => resume::unless_abandoned(node, step),
            (Run::Match, Some(sights)) => sights.noting(node, step),
            (Run::Match, None) => step,
        };
        Dispatched { step, known }
    }

    /// What notes the position before it goes back.
    fn look(self) -> Option<Step> {
        self.sights.map(|_| Step::Look { ahead: 0 })
    }

    fn op(self, node: &Node, at: Point) -> Dispatched {
        let inside = |body: &Node| Box::new(self.node(body, at).step);
        match &node.op {
            Op::Literal(text) => literal(text, at.known).into(),
            Op::Class(set, input) => class(set, *input, at.known).into(),
            &Op::Span { bytes, at_least_one } => self.span(bytes, at_least_one, at.known),
            &Op::CountedSpan { bytes, least, most } => Step::CountedScan { bytes, least, most }.into(),
            &Op::ComputedSpan { bytes, turns } => Step::ComputedScan { bytes, turns }.into(),
            Op::WordAmong { bytes, words } => Step::Word(lookahead::scan(*bytes, 2), keywords::table(words)).into(),
            &Op::Ahead(next) => require(next, at.known),
            Op::Counted { body, turns, passed } => self.counted(body, *turns, *passed).into(),
            Op::Gap { body, if_beyond: None, .. } => self.node(body, at),
            Op::Gap { body, if_beyond: Some(mark), .. } => Step::When(Test::Beyond(*mark), inside(body)).into(),
            Op::GiveBack { before, after, undo } => {
                let undo = undo.iter().map(|undo| Step::Do(Box::new(undo.clone())));
                let steps = undo.chain(self.look()).chain([Step::Goto(*before)]);
                Step::When(Test::At(*after), Box::new(Step::Sequence(steps.collect()))).into()
            }
            Op::Sequence(_) | Op::Choice(_) => self.node(node, at),
            Op::Repeat { body, min, max, skip, .. } => self.repeat(body, *min, *max, skip.as_ref(), at.known),
            Op::Peek { body, negated } => self.peek(body, *negated, at.known),
            Op::Do(statement) => Dispatched { step: Step::Do(Box::new(statement.clone())), known: at.known },
            Op::External(external) => Step::External(Box::new(external.clone())).into(),
            &Op::BackReference { slot } => Step::BackReference { slot }.into(),
            Op::Call(call) => Step::Call(Box::new(call.clone()), test(call.relayed_before, Symbols::ALL)).into(),
            &Op::Jump { state, .. } => Step::Jump { state }.into(),
            Op::Decide(decision) => Step::Decide(Box::new(decision.clone())).into(),
            Op::Try(trial) => Step::Try(Box::new(trial.clone())).into(),
            &Op::HaltIfRefused(site) => Step::HaltIfRefused(site).into(),
            &Op::Test(test) => self.learning(Step::Test(test), at.known),
            &Op::Goto(mark) => Step::Goto(mark).into(),
            Op::Throw(message) => Step::Throw(message.clone()).into(),
            Op::Recover(message) => Step::Recover(message.clone()).into(),
            Op::Mend { ways, site } => self.mend(ways, *site, at.known).into(),
            Op::Retried { body, retry } => Step::Retried {
                body: Box::new(self.node(body, Point::fresh(at.known)).step),
                retry: retry.clone(),
                run: self.run,
            }
            .into(),
            Op::Switch { literals, alternatives } => self.switch(literals, alternatives).into(),
            Op::Certain(body) => Step::Certain(inside(body)).into(),
            Op::Holds(_) => Dispatched { step: Step::NOTHING, known: at.known },
            &Op::Ticket { ticket, is_handed_on } => {
                Dispatched { step: Step::Ticket { ticket, is_handed_on }, known: at.known }
            }
            &Op::Hopeful(firsts) => Step::Hopeful(firsts).into(),
            Op::Remembered { turn, index } => {
                Step::Remembered { turn: Box::new(self.whole(turn)), index: *index }.into()
            }
            Op::Unsure(external) => Step::Unsure(external.clone().map(Box::new)).into(),
            &Op::Hint(hint, start) => Step::Hint(hint, start).into(),
            Op::Expect { body, what } => {
                if let Op::Literal(literal) = &body.op
                    && literal.bytes.len() > 1
                {
                    Step::ExpectLiteral { literal: literal.clone(), what: what.clone() }.into()
                } else if let Op::BackReference { slot } = body.op {
                    Step::ExpectRepeat { slot, what: what.clone() }.into()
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

    fn span(self, bytes: Symbols, at_least_one: bool, known: Symbols) -> Dispatched {
        let step = if at_least_one && lookahead::is_broad(bytes) && bytes.meets(known) && !bytes.includes(known) {
            Step::NonEmptyScan(lookahead::scan(bytes, 0))
        } else if at_least_one {
            let first = Step::Advance(test(bytes, known), Width::Byte);
            Step::Sequence(vec![first, Step::Scan(lookahead::scan(bytes, 1))])
        } else if bytes.meets(known) {
            Step::Scan(lookahead::scan(bytes, 0))
        } else {
            return Dispatched { step: Step::NOTHING, known };
        };
        self.learning(step, !bytes)
    }

    /// A sequence that has begun to match seldom fails. Unless told so, LLVM halves the odds at every test, and gives
    /// the end of a long rule no registers.
    fn sequence(self, parts: &[Node], mut at: Point) -> Dispatched {
        // After a call that gives its outcome away, a failure is what was foreseen.
        let is_rare =
            self.takes_shortcuts && !at.is_failure_rare && !parts.iter().any(|part| matches!(part.op, Op::Holds(_)));
        let opening = match parts.iter().position(|part| !part.reach.may_stall()) {
            Some(first_to_consume) if is_rare => first_to_consume + 1,
            Some(_) | None => parts.len(),
        };
        let (mut steps, mut unused) = (Vec::new(), Vec::<Held>::new());
        for (index, part) in parts.iter().enumerate() {
            at.is_failure_rare |= index == opening;
            let Dispatched { step, known } = self.node(part, at);
            steps.push(holding(step, part, &mut unused));
            at.known = known;
        }
        let mut far = parts.len();
        if let Some(sights) = self.sights {
            sight::note_going_back(parts, &mut steps);
            far = sights.first_to_fail_far(parts).unwrap_or(far);
        }
        Dispatched { step: with_tails(steps, [(opening, Step::Likely), (far, Step::Far)]), known: at.known }
    }

    fn guard(self, node: &Node) -> Symbols {
        if self.takes_shortcuts { node.reach.guard() } else { Symbols::ALL }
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
            let rest = known & !if is_final { guard } else { alternative.reach.certain };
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
        let Reach { certain, .. } = body.reach;
        let guard = body.reach.guard();
        let (stops, has_exceptions) = match skip {
            Some(&Skip::Over(passed)) => (!passed, guard.meets(!passed) && !(guard | Symbols::END).includes(!passed)),
            Some(Skip::Until(_)) | None => (Symbols::ALL, false),
        };
        let is_guarded = self.takes_shortcuts && guard.meets(stops) && (has_exceptions || is_costly_to_try(body));
        let firsts = if is_guarded { stops & guard } else { stops };
        let (turn, on_failure) = self.attempt(body, firsts);
        let is_first_turn_sure = least == 1 && certain.includes(known);
        let repeat = Loop {
            least,
            most,
            // With a scan the turns are not counted, but the body consumes, so any progress shows that one was taken.
            is_counted: most.is_some() || (least > 0 && skip.is_none()),
            scan: skip.and_then(lookahead::skip),
            guard: if is_guarded { test(guard, stops) } else { Lookahead::Always },
            turn,
            on_failure,
            next_exception: has_exceptions.then(|| test(firsts, Symbols::ALL)),
            may_stall: most.is_none() && body.reach.may_stall(),
            may_fall_short: least > 0 && body.reach.can_fail() && !is_first_turn_sure,
            resumption: self
                .resumption(slice::from_ref(body))
                .filter(|_| most.is_none_or(|most| most > resume::FEW_TURNS)),
        };
        let ends_by_failing = most.is_none() && !body.reach.may_stall();
        self.learning(Step::Loop(Box::new(repeat)), if ends_by_failing { !certain } else { Symbols::ALL })
    }

    fn counted(self, body: &Node, turns: Var, passed: Symbols) -> Step {
        let (turn, on_failure) = self.attempt(body, Symbols::ALL);
        let checks_length = self.takes_shortcuts && !body.effects.acts && !body.reach.may_stall();
        let resumption = self.resumption(slice::from_ref(body));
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

    fn mend(self, ways: &[Node; 2], site: Mending, known: Symbols) -> Step {
        // A halt may leave any of its changes behind. Its errors stay, for they lie in the text that is mended.
        let undo =
            ways[0].effects.touched.iter().chain(&ways[0].effects.dirty).filter(|&&undo| undo != Undo::Recovered);
        let [call, recovery] = ways.each_ref().map(|way| self.node(way, Point::fresh(known)).step);
        Step::Mend(Box::new(Mend { site, call, recovery, undo: undo.copied().collect() }))
    }

    fn peek(self, body: &Node, negated: bool, known: Symbols) -> Dispatched {
        let Node { reach, effects, op, .. } = body;
        let is_terminal = !matches!(op, Op::Call(_)) && op.children().is_empty();
        if self.takes_shortcuts && is_terminal && !effects.acts && reach.guard() == reach.certain {
            return require(if negated { !reach.certain } else { reach.certain }, known);
        }
        let look = self.look().filter(|_| self.sights.is_some_and(|sights| sights.is_far(body)));
        let peek = Peek {
            body: Step::Sequence([self.node(body, Point::fresh(known)).step].into_iter().chain(look).collect()),
            negated,
            undo: [&effects.touched[..], &effects.dirty].concat(),
            notice: match self.run {
                Run::Explain if !negated => Notice::Lookahead,
                Run::Match if !effects.throws && !effects.tries => Notice::None,
                Run::Explain | Run::Match => Notice::Predicate,
            },
            can_fail: negated || reach.can_fail(),
        };
        Dispatched { step: Step::Peek(Box::new(peek)), known }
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

/// `step`, which is `part`, giving away the values that are `unused` if it fails. Those are then brought up to date.
fn holding(step: Step, part: &Node, unused: &mut Vec<Held>) -> Step {
    let variables = if unused.is_empty() { Vec::new() } else { part.variables() };
    let is_used = |held: &Held| held.values.iter().any(|value| variables.contains(value));
    // What has been factored uses its values only once it is sure to match.
    let is_moved = |changes: &[Undo], value: &Var| changes.contains(&Undo::Moved(*value));
    let is_left_whole = |value: &Var| is_moved(&part.effects.touched, value) && !is_moved(&part.effects.dirty, value);
    let held: Vec<Held> =
        unused.iter().filter(|held| !is_used(held) || held.values.iter().all(is_left_whole)).cloned().collect();
    unused.retain(|held| !is_used(held));
    if let Op::Holds(more) = &part.op {
        unused.extend_from_slice(more);
    }
    if held.is_empty() || !step.can_fail() { step } else { Step::Holding { body: Box::new(step), held } }
}

fn require(wanted: Symbols, known: Symbols) -> Dispatched {
    Dispatched {
        step: Step::Require(test(wanted, known)),
        known: if wanted.meets(known) { known & wanted } else { known },
    }
}

fn literal(literal: &Literal, known: Symbols) -> Step {
    if literal.bytes.len() == 1 {
        Step::Advance(test(Reach::literal(literal).first, known), Width::Byte)
    } else {
        Step::Literal(literal.clone())
    }
}

fn class(set: &CharSet, input: Input, known: Symbols) -> Step {
    let Reach { first, certain, .. } = Reach::class(set, input);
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
    let tests_at_once = node.steps().next().is_some_and(|step| matches!(step.op, Op::Span { .. } | Op::Choice(_)));
    !tests_at_once
        && node.parts().first().is_some_and(|first| matches!(first.op, Op::Do(_) | Op::Call(_) | Op::Retried { .. }))
}
