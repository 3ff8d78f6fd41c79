//! The map of the code follows one grammar through the stages. It has to show what they print.

use super::{body_of, core, flow, program};
use crate::ir::RunKind;

#[test]
fn the_map_of_the_code_shows_what_each_stage_makes() {
    let map = include_str!("../../../docs/architecture.md");
    let section = map.split("### One grammar through every stage").nth(1).unwrap().split("\n### ").next().unwrap();
    let listings =
        Vec::from_iter(section.split("```text\n").skip(1).map(|rest| rest.split("```").next().unwrap().trim_end()));
    // The first procedure of `sum` is the way in from outside, so the rule itself is looked at under another entry.
    let source = listings[0].replace("pub sum", "pub start: i64 <- sum  sum");
    let (program, flow) = (program(&source).to_string(), flow(&source).to_string());
    let printed = [
        core(listings[0]).to_string().trim_end().into(),
        body_of(&program, "sum", RunKind::Match),
        body_of(&flow, "sum", RunKind::Match),
        body_of(&flow, "sum", RunKind::Explain),
    ];
    // The numbers of procedures depend on that entry.
    let unnumbered = |text: &str| {
        let mut pieces = text.split('#');
        let first = String::from(pieces.next().unwrap());
        pieces.fold(first, |all, piece| {
            all + if piece.starts_with('[') { "#" } else { "" } + piece.trim_start_matches(char::is_numeric)
        })
    };
    assert_eq!(listings[1..].join("\n\n"), unnumbered(&printed.join("\n\n")));
}
