//! From procedures to their control flow, by changes that make them faster and leave every answer alone.
//!
//! Each names the facts that it rests on. None can change a type or the depth of a parse, which are settled before.

mod blanks;
mod dispatch;
mod inline;
mod keywords;
mod lookahead;
mod merge;
mod search;
#[cfg(test)]
mod tests;

use crate::flow::{Flow, Inlining, Routine, Search};
use crate::ir::{Entry, Form, Procedure, Program, Run, Skip};
use crate::sets::{Input, Symbols};
use blanks::Blanks;
use dispatch::Dispatcher;
use merge::Merger;
use search::Runs;
use std::collections::BTreeSet;

/// The weight above which a grammar is large.
const LARGE: usize = 3000;

/// Unless it `is_on`, every step is taken as written.
pub fn optimise(mut program: Program, input: Input, is_on: bool) -> Flow {
    let takes_shortcuts = |procedure: &Procedure| is_on && !procedure.run.notes_failures();
    let (mut runs, mut blanks) = (Runs::new(&program), Blanks::new(&program));
    for id in program.used() {
        let procedure = &mut program.procedures[id.0];
        if takes_shortcuts(procedure) {
            let merger = Merger { input, runs: &runs, blanks: &blanks };
            procedure.states = procedure.states.drain(..).map(|state| merger.node(state)).collect();
            runs.learn(id, procedure);
            blanks.learn(id, procedure);
        }
    }
    let inlined = if is_on { inline::choose(&program) } else { BTreeSet::new() };
    let order = program.used();
    let routines = order.iter().map(|&id| {
        let procedure = &program[id];
        let dispatcher = Dispatcher { run: procedure.run, takes_shortcuts: takes_shortcuts(procedure) };
        (id, routine(&program, procedure, dispatcher, inlined.contains(&id)))
    });
    let entries = program.entries.iter().map(|entry| {
        (entry.clone(), if is_on { search(&program, entry, &runs, &blanks, input) } else { Search::default() })
    });
    Flow {
        routines: routines.collect(),
        entries: entries.collect(),
        word: program.word.as_ref().map(|word| Dispatcher { run: Run::Match, takes_shortcuts: false }.whole(word)),
        is_large: is_on && is_large(&program),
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
    Routine {
        signature: procedure.signature.clone(),
        inlining,
        closures: program.reachable(callees, |callee| callee.signature.form == Form::Closure),
        checks_stack: procedure.recurses(),
        // A Rust pattern or a recovery rule may match nothing, and make a left recursion of what looked like a loop.
        may_stall: procedure.states.iter().any(|state| state.effects.acts),
        throws: procedure.states.iter().any(|state| state.effects.throws || state.effects.tries),
        states: procedure.states.iter().map(|state| dispatcher.whole(state)).collect(),
    }
}

fn search(program: &Program, entry: &Entry, runs: &Runs, blanks: &Blanks, input: Input) -> Search {
    let procedure = &program[entry.check];
    let rule = &procedure.states[0];
    // A try at a plain blank is one at the next byte, but a comment may hide a candidate.
    let comments = entry.blanks.and_then(|[id, _]| blanks.kind(id)).map_or(Symbols::NONE, |kind| kind.others);
    let hopeless = input.whole_units(!(rule.reach.guard() | comments) & !Symbols::END);
    let probes = search::probes(&entry.prefix, input).filter(|_| comments.is_empty());
    let skip = probes.map_or(Skip::Over(hopeless), |probes| Skip::Until(Box::new(probes)));
    let run = runs.leading(rule).filter(|_| entry.blanks.is_none());
    let dispatcher = Dispatcher { run: procedure.run, takes_shortcuts: true };
    Search { to_candidate: lookahead::skip(&skip), after_failure: run.map(|run| dispatcher.whole(&run)) }
}

fn is_large(program: &Program) -> bool {
    program.building().iter().map(|&id| program[id].states[0].weight).sum::<usize>() > LARGE
}
