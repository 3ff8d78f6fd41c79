//! Errors for the arguments of a rule where they cannot be had.

use crate::analyse::Analysed;
use crate::core::{Origin, Role, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::parameters::RustParameter;
use crate::ty::Ty;

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    let grammar = &analysed.grammar;
    if !analysed.has_arguments() {
        return;
    }
    for rule in &grammar.rules {
        let mistake = in_blanks(rule, analysed).or_else(|| borrowed_in_recovery(rule, analysed));
        mistake
            .or_else(|| captured_by_template(rule, analysed))
            .into_iter()
            .for_each(|error| diagnostics.report(error));
    }
}

fn in_blanks(rule: &Rule, analysed: &Analysed) -> Option<Diagnostic> {
    (rule.role == Role::Blanks && !analysed.parameters(&rule.body).is_empty()).then(|| {
        rule.place
            .says("blanks cannot depend on the arguments of a rule; write them as a pattern, where they may stand")
    })
}

/// A template that gives itself new arguments would show those to a pattern that it was given for the old ones.
fn captured_by_template(rule: &Rule, analysed: &Analysed) -> Option<Diagnostic> {
    let own = rule.declared.rust_parameters.as_ref().filter(|_| rule.origin == Origin::Template)?;
    let is_captured = |callee: &Rule| callee.origin == Origin::Made && analysed.parameters(&callee.body).contains(own);
    let (call, _) = rule.body.calls().into_iter().find(|&(_, callee)| is_captured(&analysed.grammar[callee]))?;
    Some(call.place.says(format!(
        "this pattern uses the arguments of `{}`, and is given to that template again; move it into a rule with arguments of its own",
        rule.name
    )))
}

/// The runs of one `parse_recovering` keep the arguments of the calls that have failed, and outlive any borrow.
fn borrowed_in_recovery(rule: &Rule, analysed: &Analysed) -> Option<Diagnostic> {
    let recovery = &analysed.grammar[rule.recovery?];
    let borrows = |parameter: &&RustParameter| {
        parameter.ty.ty != Ty::Slice && parameter.ty.written.lifetimes.iter().any(|name| name != "static")
    };
    let needed = Vec::from_iter([rule, recovery].into_iter().flat_map(|each| analysed.parameters(&each.body)));
    let parameter = needed.iter().flat_map(|parameters| &parameters.list).find(borrows)?;
    Some(Place::from(parameter.name.span).says(format!(
        "`{}` has `#[recover]`, so its arguments may borrow nothing but a piece of the input; pass an index, or keep this value in a field of the grammar",
        rule.name
    )))
}
