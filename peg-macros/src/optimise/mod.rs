//! Changes that make procedures faster and leave every answer alone. Each names the facts that it rests on.
//!
//! Dispatch on the first byte is the emitter's part, as it depends on what is known at each point.

mod inline;
mod lead;
mod probe;
mod rewrite;

use crate::collections::Collected;
use crate::ir::{Program, Search, Skip};
use crate::sets::{Input, Symbols};
use lead::Leads;
use rewrite::Rewriter;

/// The weight above which a grammar is large.
const LARGE: usize = 3000;

pub fn optimise(program: &mut Program, input: Input) {
    let mut leads = Leads::new(program);
    for id in program.used() {
        let procedure = &mut program.procedures[id.0];
        if !procedure.explains {
            let rewriter = Rewriter { input, leads: &leads };
            procedure.states = procedure.states.drain(..).map(|state| rewriter.node(state)).collected();
            leads.learn(id, procedure);
        }
    }
    let built = program.reachable(program.entries.iter().map(|entry| entry.build), |_| true);
    program.is_large = built.iter().map(|id| program.procedures[id.0].states[0].weight).sum::<usize>() > LARGE;
    inline::choose(program);
    for entry in &mut program.entries {
        let rule = &program.procedures[entry.check.0].states[0];
        let hopeless = input.whole_units(!rule.reach.guard() & !Symbols::END);
        let skip = leads.probes(rule, input).map(|probes| Skip::Until(Box::new(probes)));
        let skip = skip.or((!hopeless.is_empty()).then_some(Skip::Over(hopeless)));
        entry.search = Search { skip, after_failure: leads.run(rule) };
    }
}
