//! Errors in values that Rust would report too, but without naming their cause in the grammar. No check here refuses a
//! grammar that would otherwise compile.

use super::Typer;
use super::arrows::{PARENTHESES, tight_arrow};
use super::shape::Shapes;
use crate::core::{Kind, Pattern, RuleId};
use crate::diagnostic::{Diagnostic, Result, counted};
use crate::notation::Capture;
use crate::ty::Ty;
use std::collections::BTreeSet;

impl Shapes<'_> {
    /// Fails if `pattern` is an action whose closure has too many parameters or too few.
    pub fn check_arity(&self, pattern: &Pattern) -> Result<()> {
        let Kind::Capture { body, capture } = &pattern.kind else { return Ok(()) };
        let (function, first) = if let Capture::Apply(function) | Capture::Try(function) = capture {
            (function, None)
        } else if let Capture::MatchTime(function) = capture {
            (function, Some("the cursor"))
        } else if let Capture::Accumulate(function) = capture {
            (function, Some("the value so far"))
        } else {
            return Ok(());
        };
        let (Some(arity), Ok(given)) = (function.arity(), self.given(body)) else { return Ok(()) };
        let count = usize::from(first.is_some()) + given.len();
        if arity == count {
            return Ok(());
        }
        let has_values = self.list(body).is_ok_and(|values| !values.is_empty());
        let values = if has_values { counted(given.len(), "value") } else { "the matched text".into() };
        let fix = if arity > count && self.follows_another(pattern) {
            PARENTHESES.into()
        } else if arity > count {
            "capture more with `{ p }`, or remove a parameter".into()
        } else if arity + given.len() == count + 1 && matches!(given[..], [.., Ty::Vec(_)]) {
            "for one list of them all, gather them in a table: `{| p |}`".into()
        } else {
            format!("give it {count}, with `_` for any that it does not need")
        };
        let (parameters, first) = (counted(arity, "parameter"), first.map(|first| format!("{first} and ")));
        pattern
            .place
            .error(format!("this closure has {parameters}, but is given {}{values}; {fix}", first.unwrap_or_default()))
    }
}

impl Typer<'_> {
    /// The error for an action with the wrong number of parameters or a missing value, in `body` or the untyped rules
    /// that it calls. It is reported in place of other errors there, which follow from it.
    pub(super) fn unfit_action(&self, body: &Pattern) -> Option<Diagnostic> {
        let unfit = |part| self.shapes.check_arity(part).and_then(|()| self.shapes.check_numbers(part)).err();
        let (mut pending, mut seen) = (vec![body], BTreeSet::new());
        while let Some(body) = pending.pop() {
            if let Some(error) = body.descendants().into_iter().find_map(unfit) {
                return Some(error);
            }
            let callees = body.calls().into_iter().map(|(_, callee)| callee);
            let untyped = callees.filter(|&callee| self.grammar[callee].ty.is_none() && seen.insert(callee));
            pending.extend(untyped.map(|callee| &self.grammar[callee].body));
        }
        None
    }

    /// Fails if no conversion can make the values of `body` into `ty`, the type of `rule`.
    pub(super) fn check_rule_value(&self, rule: RuleId, body: &Pattern, ty: &Ty) -> Result<()> {
        const TABLE: &str = "for a list, gather the values in a table: `{| p |}`";
        let (name, is_list) = (&self.grammar[rule].name, matches!(ty, Ty::Vec(_)));
        if let (Kind::Capture { capture: Capture::Table, .. }, Ty::Tuple(_)) = (&body.kind, ty) {
            return body
                .place
                .error(format!("a table yields a `Vec`, but `{name}` is a tuple; remove the `{{|` and `|}}`"));
        } else if !is_list && !ty.is_simple() {
            return Ok(());
        }
        let message = match self.shapes.list(body)? {
            [Ty::Maybe(_)] if is_list => format!("this yields an `Option`, but `{name}` is a `Vec`; {TABLE}"),
            [Ty::Maybe(_)] => return Err(self.missing_value(body, name)),
            [] | [_] => return Ok(()),
            values => {
                let count = values.len();
                let first_way = if let Kind::Choice(ways) = &body.kind { &ways[0] } else { body };
                tight_arrow(first_way, count).map_or(Ok(()), Err)?;
                let fix = if body.calls().iter().any(|&(_, callee)| callee == rule) {
                    format!("for a list, leave `{name}` without a type, and call it in a table: `{{| {name} |}}`")
                } else if is_list {
                    TABLE.into()
                } else {
                    "give them to a function, with the sequence in parentheses, or declare a tuple".into()
                };
                format!("this yields {count} values side by side, but the type of `{name}` holds one; {fix}")
            }
        };
        body.start().error(message)
    }

    /// The error for a `body` that may yield nothing, where the rule `name` must have a value.
    fn missing_value(&self, body: &Pattern, name: &str) -> Diagnostic {
        let ways = if let Kind::Choice(ways) = &body.kind { &ways[..] } else { &[] };
        match ways.iter().find(|way| !self.facts(way).yields) {
            Some(way) => way.start().says(format!(
                "this alternative yields nothing, but `{name}` must have a value; give it one, or put alternatives that share an action in parentheses: `(p / q) -> f`"
            )),
            None => body.start().says(format!(
                "this may yield nothing, but `{name}` must have a value; declare an `Option`, or give a default, as in `p / \"\" -> f`"
            )),
        }
    }

    /// Fails if `table` gets both offsets and text, and each has to become an `item` of one simple type.
    pub(super) fn check_items(&self, table: &Pattern, body: &Pattern, item: &Ty) -> Result<()> {
        let has = |ty: &Ty| self.shapes.stream(body).is_ok_and(|stream| stream.has(ty));
        if item.is_simple() && has(&Ty::Offset) && (has(&Ty::Slice) || has(&Ty::Cow)) {
            return table.place.error(
                "this table takes both offsets and text, but the items of a `Vec` have one type; declare them as tuples, as in `Vec<(usize, &'i str)>`, or as a type that is `From` both",
            );
        }
        Ok(())
    }
}
