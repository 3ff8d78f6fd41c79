//! The lines and names that both printers write.

use crate::ir::{Call, Form, Least, ProcedureId, RunKind, Signature, Test, Var};
use crate::number::NumberFormat;
use crate::settle::CallKind;
use std::collections::BTreeMap;
use std::fmt::Display;

pub struct Printer<'a> {
    pub text: String,
    depth: usize,
    rules: BTreeMap<ProcedureId, &'a str>,
    /// Those of the procedure at hand, in the order of their first use.
    variables: Vec<Var>,
}

/// ` text`, if the condition holds.
pub fn remark(condition: bool, text: impl Display) -> String {
    if condition { format!(" {text}") } else { String::new() }
}

/// As in `1..` or `2..=4`.
pub fn bounds(least: u32, most: Option<u32>) -> String {
    most.map_or(format!("{least}.."), |most| format!("{least}..={most}"))
}

impl<'a> Printer<'a> {
    pub fn new(signatures: impl IntoIterator<Item = (ProcedureId, &'a Signature)>) -> Self {
        let rules = signatures.into_iter().map(|(id, signature)| (id, &*signature.name)).collect();
        Printer { text: String::new(), depth: 0, rules, variables: Vec::new() }
    }

    pub fn line(&mut self, line: impl Display) {
        self.text += &format!("{:indent$}{line}\n", "", indent = 2 * self.depth);
    }

    pub fn block(&mut self, head: impl Display, inside: impl FnOnce(&mut Self)) {
        self.line(head);
        self.depth += 1;
        inside(self);
        self.depth -= 1;
    }

    pub fn name(&self, id: ProcedureId) -> String {
        format!("{}#{}", self.rules[&id], id.0)
    }

    pub fn var(&mut self, var: Var) -> String {
        if !self.variables.contains(&var) {
            self.variables.push(var);
        }
        let number = 1 + self.variables.iter().take_while(|&&other| other != var).count();
        format!("{}{number}", if var.is_ghost { "ghost" } else { "v" })
    }

    pub fn vars(&mut self, variables: impl IntoIterator<Item = Var>) -> String {
        Vec::from_iter(variables.into_iter().map(|var| self.var(var))).join(", ")
    }

    /// A procedure with its `states`, each of which `print` writes. `notes` follow its name.
    pub fn procedure<State>(
        &mut self,
        (id, signature, run): (ProcedureId, &Signature, RunKind),
        notes: &str,
        states: &[State],
        print: fn(&mut Self, &State),
    ) {
        self.variables.clear();
        let parameters = self.vars(signature.parameters.iter().map(|&(var, _)| var));
        let form = match signature.form {
            Form::Method | Form::Loop => "",
            Form::Closure => " closure",
            Form::Memo => " memo",
            Form::Blanks | Form::UncachedBlanks => " blanks",
            Form::Prefilter(_) => " prefilter",
        };
        let head = format!("{}({parameters}){form}{}{notes}", self.name(id), remark(run.notes_failures(), "explains"));
        self.block(head, |this| {
            match states {
                [only] if signature.form != Form::Loop => print(this, only),
                _ => (0..states.len())
                    .for_each(|index| this.block(format!("state {index}"), |this| print(this, &states[index]))),
            }
            if !signature.results.is_empty() {
                let results = this.vars(signature.results.iter().map(|&(var, _)| var));
                this.line(format!("return {results}"));
            }
        });
    }

    pub fn call(&mut self, call: &Call) -> String {
        let (collectors, results) =
            (self.vars(call.collectors.iter().copied()), self.vars(call.results.iter().copied()));
        let notes = [
            call.state.map(|state| format!(" in state {state}")).unwrap_or_default(),
            call.min_precedence.map(|min| format!(" from level {}", min.loosest())).unwrap_or_default(),
            remark(call.kind == CallKind::Recursive, "recursive"),
            remark(call.reuses, "reuses"),
            remark(call.offers.is_some(), "offers"),
        ];
        let assignment = if results.is_empty() { results } else { format!("{results} = ") };
        format!("{assignment}call {}({collectors}){}", self.name(call.procedure), notes.concat())
    }

    pub fn number(&mut self, format: NumberFormat, result: Option<Var>) -> String {
        result.map_or(format.name.into(), |result| format!("{} = {}", self.var(result), format.name))
    }

    pub fn room(&mut self, least: Least) -> String {
        match least {
            Least::Fixed(least) => format!("require room for {least}"),
            Least::Computed(turns) => format!("require room for {}", self.var(turns)),
        }
    }

    pub fn test(&mut self, test: Test) -> String {
        match test {
            Test::Never => "never".into(),
            Test::IsPlain => "not recovering".into(),
            Test::Holds(var) => self.var(var),
            Test::At(mark) => format!("at {}", self.var(mark)),
            Test::Beyond(mark) => format!("beyond {}", self.var(mark)),
            Test::Above(var, number) => format!("{} > {number}", self.var(var)),
            Test::Is(var, number) => format!("{} == {number}", self.var(var)),
            Test::Takes(level) => format!("takes level {level}"),
            Test::TakesPrefix(level) => format!("takes prefix level {level}"),
        }
    }
}
