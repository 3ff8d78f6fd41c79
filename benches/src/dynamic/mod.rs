//! Grammars that are read at run time, beside LPeg, pest_vm, regex and the same grammars compiled.

pub mod fields;
pub mod large;
pub mod loading;
pub mod recognising;
pub mod searches;
pub mod trees;

use harness::{Comparison, Heat, Unit};

const AT_RUN_TIME: &str = "pegsmith";
const COMPILED: &str = "compiled";

/// With a ratio to each of the `others`.
fn comparison(heading: &str, unit: Unit, heats: Vec<Heat>, others: &[&'static str]) -> Comparison {
    let add_ratio = |comparison: Comparison, &other| comparison.ratio(&format!("To {other}"), AT_RUN_TIME, &[other]);
    others.iter().fold(Comparison::new(heading, unit, heats), add_ratio)
}
