//! Checks the text of conversions, and what they match against pest_vm.

mod agreement;
mod oracle;
mod random;
mod refusals;
mod samples;
mod text;

use super::convert;

fn converted(source: &str) -> String {
    convert(source, "test").unwrap_or_else(|refusals| panic!("{source}\nis refused: {refusals:?}"))
}

/// Loads what stands between the braces of the `output`.
fn loaded(output: &str) -> pegsmith::Grammar {
    let inside = output.strip_prefix("pegsmith::grammar! {").and_then(|rest| rest.strip_suffix("}\n")).unwrap();
    let grammar = pegsmith::Grammar::new(inside).unwrap();
    assert!(grammar.warnings().is_empty(), "{output}\n{:?}", grammar.warnings());
    grammar
}
