//! From procedures to their control flow, by changes that make them faster and leave every answer alone.
//!
//! Each names the facts that it rests on. None can change a type or the depth of a parse, which are settled before.

mod blanks;
mod caches;
mod dispatch;
mod factor;
mod forwarding;
mod guards;
mod horizon;
mod idle;
mod inline;
mod keywords;
mod lengths;
mod literals;
mod look_ahead;
mod merge;
mod numerals;
mod resume;
mod search;
mod shared_targets;
mod spacing;
mod switch;
mod symbol_tests;
#[cfg(test)]
mod tests;
mod unpadded;

use crate::flow::{Flow, Inlining, Routine, Shortcuts, Step};
use crate::ir::{Form, Op, Procedure, ProcedureId, Program, RunKind};
use crate::machine;
use crate::options::Options;
use crate::sets::Input;
use blanks::KnownBlanks;
use dispatch::Dispatcher;
use factor::Factorer;
use lengths::Shortest;
use literals::LeadingLiterals;
use look_ahead::LookAheads;
use merge::Merger;
use search::Runs;
use shared_targets::SharedTargets;
use std::collections::BTreeSet;

/// The weight above which a grammar is large.
const LARGE: usize = 1000;

/// Unless the `options` say to optimise, every step is taken as written.
pub fn optimise(mut program: Program, options: Options) -> Flow {
    let (input, is_on) = (options.input, options.optimise);
    spacing::place(&mut program);
    let machine = machine::assemble(&program, input);
    guards::resolve(&mut program, is_on);
    if is_on && input == Input::Text {
        numerals::mark(&mut program);
    }
    let learnt = is_on.then(|| shorten(&mut program, options));
    let shared_targets = SharedTargets::new(&program);
    for procedure in &mut program.procedures {
        procedure.map_states(|state| shared_targets.arrange(state));
    }
    let entry_count = program.entries.len();
    let shortcuts = |index| match &learnt {
        Some((runs, blanks)) => search::shortcuts(&mut program, index, runs, blanks, input),
        None => Shortcuts::default(),
    };
    let shortcuts = Vec::from_iter((0..entry_count).map(shortcuts));
    let is_large = is_on && is_large(&program);
    let inlined = if is_on { arrange_calls(&mut program, is_large) } else { BTreeSet::new() };
    let order = program.used();
    let (mut look_aheads, mut shortest) = (LookAheads::default(), Shortest::default());
    for &id in order.iter().filter(|&&id| program[id].run == RunKind::Match) {
        look_aheads.learn(id, &program[id]);
        shortest.learn(id, &program[id]);
    }
    let mut entries = Vec::from_iter(program.entries.iter().cloned().zip(shortcuts));
    for (entry, shortcuts) in entries.iter_mut().filter(|(entry, _)| is_on && !entry.keeps_state) {
        shortcuts.shortest = shortest.get(entry.check);
        shortcuts.longest = look_aheads.longest(entry.check).filter(|_| entry.blanks.is_none());
    }
    let keeps_state = program.entries.iter().any(|entry| entry.keeps_state);
    let has_failure_memo = order.iter().any(|&id| program[id].ops().any(|op| matches!(op, Op::Memoised { .. })));
    let filling_caches = caches::filling(&program);
    let routines = order.iter().map(|&id| {
        let procedure = &program[id];
        let is_match = procedure.run == RunKind::Match && !matches!(procedure.signature.form, Form::Prefilter(_));
        let (takes_shortcuts, look_aheads) = (is_on && is_match, is_match.then_some(&look_aheads));
        let dispatcher = Dispatcher {
            run: procedure.run,
            takes_shortcuts,
            look_aheads,
            keeps_state,
            most_offers: options.limits.offers,
            may_keep_stops: takes_shortcuts && !is_large,
        };
        let inlining = inline::hint(procedure, inlined.contains(&id), is_large);
        let routine = routine(&program, procedure, dispatcher, inlining);
        // The flow can have its memory. Only closures are looked into again.
        if procedure.signature.form != Form::Closure {
            program.procedures[id.0].states = Vec::new();
        }
        (id, routine)
    });
    Flow {
        routines: routines.collect(),
        entries,
        shared_targets: shared_targets.into_list(),
        has_failure_memo,
        word: program.word.as_ref().map(|word| Dispatcher::apart(false).whole(word)),
        is_large,
        filling_caches,
        order,
        tree: program.tree.zip(machine),
        logs: program.logs,
        captures: program.captures,
        has_marked_judges: program.has_marked_judges,
        group_count: program.group_count,
        has_arguments: program.has_arguments,
        has_windows: program.has_windows,
    }
}

/// Merges and factors each procedure, callees first. Returns what it has learnt of them that searches need.
fn shorten(program: &mut Program, Options { input, limits, .. }: Options) -> (Runs, KnownBlanks) {
    let budget = &limits.allowance();
    let (mut runs, mut blanks, mut leading_literals) =
        (Runs::new(program), KnownBlanks::new(program), LeadingLiterals::default());
    let mut factorer = Factorer {
        may_have_state: program.may_have_state,
        last_site: program.last_site,
        room: limits.factored,
        budget: limits.allowance(),
    };
    for id in program.used() {
        let procedure = &mut program.procedures[id.0];
        let (merger, run) = (
            Merger { input, runs: &runs, blanks: &blanks, leading_literals: &leading_literals, budget },
            procedure.run,
        );
        let shorten =
            |state| if run.notes_failures() { horizon::node(state, merger) } else { factorer.node(merger.node(state)) };
        procedure.map_states(shorten);
        leading_literals.learn(id, procedure, budget);
        if !run.notes_failures() {
            runs.learn(id, procedure);
            blanks.learn(id, procedure);
        }
    }
    (runs, blanks)
}

/// Makes calls cheap, and returns the procedures that are inlined.
fn arrange_calls(program: &mut Program, is_large: bool) -> BTreeSet<ProcedureId> {
    let inlined = inline::choose(program, is_large);
    forwarding::mark(program);
    idle::guard_calls(program, &inlined);
    inlined
}

fn routine(program: &Program, procedure: &Procedure, dispatcher: Dispatcher, inlining: Inlining) -> Routine {
    let callees = procedure.calls().into_iter().map(|call| call.procedure);
    let is_loop = procedure.signature.form == Form::Loop;
    // A state may begin far from where the first did.
    let noting =
        |step| if is_loop && dispatcher.look_aheads.is_some() { Step::NotingFailure(vec![step]) } else { step };
    Routine {
        signature: procedure.signature.clone(),
        run: procedure.run,
        inlining,
        closures: program.reachable(callees, |callee| callee.signature.form == Form::Closure),
        checks_stack: procedure.recurses(),
        resumption: is_loop.then(|| dispatcher.resumption(&procedure.states, true)).flatten(),
        // A Rust pattern or a recovery rule may match nothing, and make a left recursion of what looked like a loop.
        may_stall: procedure.states.iter().any(|state| state.effects.acts),
        throws: procedure.states.iter().any(|state| state.effects.throws || state.effects.tries),
        states: procedure.states.iter().map(|state| noting(dispatcher.whole(state))).collect(),
    }
}

fn is_large(program: &Program) -> bool {
    program.building().iter().map(|&id| program[id].states[0].weight).sum::<usize>() > LARGE
}
