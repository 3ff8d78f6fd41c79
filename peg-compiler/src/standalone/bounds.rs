//! Refuses a grammar that would cost too much. All of it is judged, whatever the entry and whether or not there is to
//! be a tree, so that a grammar which has loaded once can be compiled in any other way too.

use crate::analyse::Analysed;
use crate::core::{Grammar, Kind, Origin, Role};
use crate::diagnostic::Diagnostics;
use crate::handle::Span;
use crate::notation::Capture;
use crate::outline::TOO_MANY_NAMES;
use crate::size::Gauge;
use std::collections::BTreeSet;

/// The most bytes that all the sources may have together.
pub const LONGEST: usize = 1 << 20;
/// The most types of node, and the most fields. A tree has room for a few more.
const MOST_NAMES: usize = 65_000;

/// `None` if the budget is spent. This and the other checks report why they give `None`.
pub fn check_steps(diagnostics: &mut Diagnostics) -> Option<()> {
    let budget = &diagnostics.budget;
    if !budget.is_spent() {
        return Some(());
    }
    let place = budget.place().unwrap_or(Span::WHOLE.into());
    diagnostics.refuse(place.says(
        "this grammar takes too much work for its length, which ran out here; use fewer alternatives, operators or instances of templates",
    ));
    None
}

/// `analysed` is that of `grammar`, if it has been made.
pub fn check_size(grammar: &Grammar, analysed: Option<&Analysed>, diagnostics: &mut Diagnostics) -> Option<()> {
    check_steps(diagnostics)?;
    let limits = diagnostics.limits;
    let mut gauge = Gauge::new(grammar, analysed, limits.size);
    if let Err(pattern) = grammar.rules.iter().try_for_each(|rule| gauge.add(&rule.body, |_| None)) {
        diagnostics.refuse(limits.too_large(pattern.place));
        return None;
    }
    check_steps(diagnostics)
}

/// Whether a tree has room for the names. It errs on the safe side.
pub fn check_names(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<()> {
    let (mut fields, mut types) = (BTreeSet::new(), 0);
    let blanks = grammar.rule_ids().filter(|&rule| grammar[rule].role == Role::Blanks).map(|rule| rule.0);
    let in_blanks = BTreeSet::from_iter(grammar.full_graph().search(blanks).postorder);
    for (index, rule) in grammar.rules.iter().enumerate() {
        // A node in the blanks differs from one that is inside that, and from one elsewhere.
        types += usize::from(rule.origin == Origin::Written) * if in_blanks.contains(&index) { 3 } else { 1 };
        for pattern in rule.body.descendants() {
            if let Kind::Capture { capture: Capture::Named(name), .. } = &pattern.kind {
                fields.insert(name);
            }
        }
        if types.max(fields.len()) > MOST_NAMES {
            diagnostics.refuse(rule.place.says(TOO_MANY_NAMES));
            return None;
        }
    }
    Some(())
}
