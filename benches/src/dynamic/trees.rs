//! Syntax trees. LPeg and regex have none.

use super::{AT_RUN_TIME, COMPILED, comparison};
use crate::trees::grammars;
use harness::{Race, Report, Result, Unit, data};
use peers::dynamic::pest;
use pegsmith::{Grammar, NodeKind, Tree};

pub fn compare(report: &mut Report) -> Result {
    let grammar = Grammar::new(grammars::JSON)?;
    let mut heats = Vec::new();
    for (case, text) in [("JSON of objects", data::posts(1_000)), ("JSON of numbers", data::exponents(20_000))] {
        let mut race = Race::new(case, text.len());
        race.enter(AT_RUN_TIME, || grammar.parser().tree(&text), count_nodes);
        race.enter(COMPILED, || grammars::Json.document().tree(&text), count_nodes);
        pest::enter_json_tree(&mut race, &text);
        heats.push(report.race(race)?);
    }
    report.add_comparison(&comparison("MB/s", Unit::MegabytesPerSecond, heats, &[pest::NAME]));
    Ok(())
}

fn count_nodes(tree: Tree) -> usize {
    tree.root().descendants().filter(|node| node.kind() == NodeKind::Rule).count()
}
