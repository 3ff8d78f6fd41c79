//! Patterns that are sound, but cannot do what they seem meant to.

use super::facts::Analysis;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Capture, ExprId, Grammar, Kind, Rule, RuleId};
use crate::ty::Ty;

pub fn warnings(grammar: &Grammar, analysis: &Analysis, diagnostics: &mut crate::Diagnostics) {
    let finder = Finder { grammar, analysis };
    for host in grammar.rule_ids().filter(|&rule| !analysis[grammar[rule].body].is_invalid) {
        let rule = &grammar[host];
        let inside = grammar.descendants(rule.body).into_iter().filter_map(|id| finder.expression(id, host));
        for slip in finder.never_none(rule).into_iter().chain(inside) {
            diagnostics.suspect(slip, &rule.declared.lints);
        }
    }
}

struct Finder<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
}

impl Finder<'_> {
    /// `name: Option<&'i str> <- %a?`, which yields its text, and so `Some("")`.
    fn never_none(&self, rule: &Rule) -> Option<Diagnostic> {
        let (facts, ty) = (self.analysis[rule.body], Ty::of(rule.declared.ty.as_ref()?, self.analysis.input));
        (matches!(ty, Ty::Option(_)) && facts.nullable && !facts.yields).then(|| {
            rule.place.says(format!(
                "`{}` is never `None`: with no capture its value is the matched text, even if empty; write `{{ p }}?`",
                rule.name
            ))
        })
    }

    fn expression(&self, id: ExprId, host: RuleId) -> Option<Diagnostic> {
        let expr = &self.grammar[id];
        let (first, last) = (*expr.children.first()?, *expr.children.last()?);
        match expr.kind {
            Kind::Sequence if self.calls(first, host) && self.calls(last, host) && self.grammar[host].declared.left_recursive => {
                Some(self.grammar.start(last).says(
                    "this call takes all later operands, so they group to the right; for the left, call the rule of the operand here",
                ))
            }
            Kind::Sequence => expr.children.windows(2).find_map(|pair| self.starved(pair[0], pair[1])),
            Kind::Repeat { max: None, .. } if matches!(self.grammar[first].kind, Kind::Repeat { min: 1.., max: None }) => {
                Some(expr.place.says(
                    "this loop has one turn at most, as the loop inside takes all; a list is `item (separator item)*`",
                ))
            }
            Kind::Capture(Capture::Table | Capture::Lend(_)) if self.gathers_nothing(first) => Some(expr.place.says(
                "this table is always empty: it gathers values, and nothing in it has one; capture each item, as in `{| { p }* |}`",
            )),
            _ => None,
        }
    }

    /// Whether `id` is a call of `rule`, but for captures around it.
    fn calls(&self, id: ExprId, rule: RuleId) -> bool {
        match (&self.grammar[id].kind, &self.grammar[id].children[..]) {
            (Kind::Capture(_), &[inside]) => self.calls(inside, rule),
            (kind, _) => matches!(kind, Kind::Call(callee) if *callee == rule),
        }
    }

    /// Without a loop, a table of nothing is LPeg's way to write an empty one.
    fn gathers_nothing(&self, body: ExprId) -> bool {
        let is_loop = |&id: &ExprId| matches!(self.grammar[id].kind, Kind::Repeat { .. });
        !self.analysis[body].yields && !self.analysis[body].names && self.grammar.descendants(body).iter().any(is_loop)
    }

    /// `.* 'x'` and `.*? 'x'`, as one would write them in a regular expression.
    fn starved(&self, mut before: ExprId, next: ExprId) -> Option<Diagnostic> {
        let is_skippable = |id: ExprId| matches!(self.grammar[id].kind, Kind::Repeat { min: 0, .. });
        while let [inside] = self.grammar[before].children[..]
            && match self.grammar[before].kind {
                Kind::Capture(Capture::Text | Capture::Group | Capture::Named(_)) => true,
                Kind::Optional => is_skippable(inside),
                _ => false,
            }
        {
            before = inside;
        }
        let Kind::Repeat { max: None, .. } = self.grammar[before].kind else { return None };
        let (turn, needed) = (self.analysis[self.grammar[before].children[0]], self.analysis[next].reach.guard());
        (!turn.acts && !turn.nullable && !needed.is_empty() && turn.reach.certain.includes(needed)).then(|| {
            self.grammar.start(next).says(
                "this can never match: the loop before it takes all that it can, and gives nothing back; stop the loop short, as in `(!end .)* end`",
            )
        })
    }
}
