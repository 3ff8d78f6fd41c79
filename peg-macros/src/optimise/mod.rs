//! From procedures to their control flow, by changes that make them faster and leave every answer alone.
//!
//! Each names the facts that it rests on. None can change a type or the depth of a parse, which are settled before.

mod blanks;
mod dispatch;
mod factor;
mod horizon;
mod idle;
mod inline;
mod keywords;
mod leap;
mod lengths;
mod literals;
mod lookahead;
mod merge;
mod needle;
mod rarity;
mod relay;
mod resume;
mod search;
mod sieve;
mod sight;
mod spares;
#[cfg(test)]
mod tests;
mod unpadded;

use crate::flow::{Finder, Flow, Inlining, Routine, Shortcuts, Step};
use crate::ir::{Entry, Form, Node, Op, Procedure, ProcedureId, Program, Run, Signature};
use crate::sets::{Input, Symbols};
use blanks::Blanks;
use dispatch::Dispatcher;
use factor::Factorer;
use lengths::Shortest;
use literals::Leads;
use merge::Merger;
use search::Runs;
use sieve::Sieve;
use sight::Sights;
use spares::Spares;
use std::collections::BTreeSet;

/// The weight above which a grammar is large.
const LARGE: usize = 1000;

/// Unless it `is_on`, every step is taken as written.
pub fn optimise(mut program: Program, input: Input, is_on: bool) -> Flow {
    let (mut runs, mut blanks, mut leads) = (Runs::new(&program), Blanks::new(&program), Leads::default());
    let mut factorer = Factorer { may_have_state: program.may_have_state, last_site: program.last_site };
    for id in program.used().into_iter().filter(|_| is_on) {
        let procedure = &mut program.procedures[id.0];
        let (merger, run) = (Merger { input, runs: &runs, blanks: &blanks, leads: &leads }, procedure.run);
        let shorten =
            |state| if run.notes_failures() { horizon::node(state, merger) } else { factorer.node(merger.node(state)) };
        procedure.states = procedure.states.drain(..).map(shorten).collect();
        leads.learn(id, procedure);
        if !run.notes_failures() {
            runs.learn(id, procedure);
            blanks.learn(id, procedure);
        }
    }
    let spares = Spares::new(&program);
    for procedure in &mut program.procedures {
        procedure.states = procedure.states.drain(..).map(|state| spares.arrange(state)).collect();
    }
    let mut entries = Vec::new();
    for index in 0..program.entries.len() {
        let search = if is_on { search(&mut program, index, &runs, &blanks, input) } else { Shortcuts::default() };
        entries.push((program.entries[index].clone(), search));
    }
    let is_large = is_on && is_large(&program);
    let inlined = if is_on { inline::choose(&program, is_large) } else { BTreeSet::new() };
    if is_on {
        relay::mark(&mut program);
        idle::guard_calls(&mut program, &inlined);
    }
    let order = program.used();
    let (mut sights, mut shortest) = (Sights::default(), Shortest::default());
    for &id in order.iter().filter(|&&id| program[id].run == Run::Match) {
        sights.learn(id, &program[id]);
        shortest.learn(id, &program[id]);
    }
    for (entry, shortcuts) in entries.iter_mut().filter(|(entry, _)| is_on && !entry.keeps_state) {
        shortcuts.shortest = shortest.get(entry.check);
        shortcuts.longest = sights.longest(entry.check).filter(|_| entry.blanks.is_none());
    }
    let keeps_state = program.entries.iter().any(|entry| entry.keeps_state);
    let routines = order.iter().map(|&id| {
        let procedure = &program[id];
        let is_match = procedure.run == Run::Match && !matches!(procedure.signature.form, Form::Sieve(_));
        let (takes_shortcuts, sights) = (is_on && is_match, is_match.then_some(&sights));
        let dispatcher = Dispatcher { run: procedure.run, takes_shortcuts, sights, keeps_state };
        (id, routine(&program, procedure, dispatcher, inlined.contains(&id)))
    });
    Flow {
        routines: routines.collect(),
        entries,
        spares: spares.into_list(),
        has_retries: order.iter().any(|&id| program[id].ops().any(|op| matches!(op, Op::Retried { .. }))),
        word: program.word.as_ref().map(|word| Dispatcher::apart(false).whole(word)),
        is_large,
        order,
        logs: program.logs,
        group_count: program.group_count,
    }
}

fn routine(program: &Program, procedure: &Procedure, dispatcher: Dispatcher, is_inlined: bool) -> Routine {
    let inlining = if procedure.run.notes_failures() {
        Inlining::Never
    } else if is_inlined {
        Inlining::Always
    } else {
        Inlining::UpToRust
    };
    let callees = procedure.calls().into_iter().map(|call| call.procedure);
    let is_loop = procedure.signature.form == Form::Loop;
    // A state may begin far from where the first did.
    let noting = |step| if is_loop && dispatcher.sights.is_some() { Step::Far(vec![step]) } else { step };
    Routine {
        signature: procedure.signature.clone(),
        run: procedure.run,
        inlining,
        closures: program.reachable(callees, |callee| callee.signature.form == Form::Closure),
        checks_stack: procedure.recurses(),
        resumption: is_loop.then(|| dispatcher.resumption(&procedure.states)).flatten(),
        // A Rust pattern or a recovery rule may match nothing, and make a left recursion of what looked like a loop.
        may_stall: procedure.states.iter().any(|state| state.effects.acts),
        throws: procedure.states.iter().any(|state| state.effects.throws || state.effects.tries),
        states: procedure.states.iter().map(|state| noting(dispatcher.whole(state))).collect(),
    }
}

/// Adds a sieve to the entry with this `index`, if that needs one.
fn search(program: &mut Program, index: usize, runs: &Runs, blanks: &Blanks, input: Input) -> Shortcuts {
    let entry = &program.entries[index];
    let procedure = &program[entry.check];
    let rule = &procedure.states[0];
    // A try at a plain blank is one at the next byte, but a comment may hide a candidate.
    let comments = entry.blanks.and_then(|[id, _]| blanks.kind(id)).map_or(Symbols::NONE, |kind| kind.others);
    let hopeless = input.whole_units(!(rule.reach.guard() | comments) & !Symbols::END);
    let to_candidate = if comments.is_empty() {
        search::to_beginning(&Sieve::of(rule, program), &entry.prefix, hopeless, input)
    } else {
        Finder { leap: None, scan: lookahead::over(hopeless) }
    };
    let run = runs.leading(rule).filter(|_| entry.blanks.is_none());
    let sieve = sieve(program, entry);
    let needle = search::needle(&sieve, input);
    if run.is_none() && sieve.runs > 0 {
        let signature = Signature { form: Form::Sieve(sieve.runs), ..procedure.signature.clone() };
        program.entries[index].sieve = Some(ProcedureId(program.procedures.len()));
        program.procedures.push(Procedure { signature, run: Run::Match, states: vec![sieve.body] });
    }
    Shortcuts {
        shortest: 0,
        longest: None,
        needle,
        to_candidate,
        after_failure: run.map(|run| Dispatcher::apart(true).whole(&run)),
    }
}

fn sieve(program: &Program, entry: &Entry) -> Sieve {
    let procedures = entry.blanks.map(|[id, _]| id).into_iter().chain([entry.check]);
    Sieve::of(&Node::sequence(procedures.map(|id| program[id].states[0].clone()).collect()), program)
}

fn is_large(program: &Program) -> bool {
    program.building().iter().map(|&id| program[id].states[0].weight).sum::<usize>() > LARGE
}
