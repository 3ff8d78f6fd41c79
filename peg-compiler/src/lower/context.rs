//! What depends on more than the text ahead: variables, the arguments of rules, assertions, and `|>`.

use super::Lowerer;
use super::values::{Targets, Yield};
use crate::code::{Code, Function, FunctionForm, Identifier};
use crate::core::{Assertion, Expression, Kind, Pattern};
use crate::handle::Span;
use crate::ir::{Arguments, Node, Op, Test, Value, Var};
use crate::sets::Symbols;
use crate::ty::Ty;
use crate::typing::plan::Use;
use pegsmith_runtime::__private::{END_OF_WINDOW, Scope};
use std::rc::Rc;

impl<'a> Lowerer<'a> {
    /// The arguments that `pattern` needs from around it. The repair machine has none.
    pub(super) fn arguments_of(&self, pattern: &Pattern) -> Vec<Arguments> {
        let needed = self.analysed.parameters(pattern).into_iter().filter(|_| !self.frame.is_interpreted);
        needed.map(|parameters| Arguments { var: self.frame.arguments[&parameters], parameters }).collect()
    }

    /// The same for the `body` of the procedure that is begun, which is handed them.
    pub(super) fn take_arguments(&mut self, body: &Pattern) -> Vec<Arguments> {
        for parameters in self.analysed.parameters(body) {
            let var = self.var(false);
            self.frame.arguments.insert(parameters, var);
        }
        self.arguments_of(body)
    }

    /// The arguments of the rule of `code`, if that mentions any.
    pub(super) fn arguments_in(&self, code: &Code) -> Option<Var> {
        code.parameters.as_ref().filter(|_| !self.frame.is_interpreted).map(|used| self.frame.arguments[&used.of])
    }

    /// All that `function` is called with, if it is given these `values`.
    pub(super) fn operands(&self, function: &Function, mut values: Vec<Value>) -> Vec<Value> {
        values.extend(self.arguments_in(&function.code).map(Value::Var));
        values
    }

    /// The value of `expression`, as a closure of this `form` over its variables.
    pub(super) fn evaluated(
        &self,
        Expression { code, variables }: &Expression,
        form: fn(Rc<[Identifier]>) -> FunctionForm,
        result: Ty,
        span: Span,
    ) -> Value {
        let names = variables.iter().map(|variable| Identifier::new(&variable.name, variable.span));
        let function = Function::new(code.clone(), form(names.collect()), span);
        let values = variables.iter().map(|variable| Value::CopyOf(self.variables[&variable.id])).collect();
        Value::Apply { arguments: self.operands(&function, values), function, result, numeral: None }
    }

    /// The `call` that `used` gives arguments to.
    pub(super) fn with_arguments(
        &mut self,
        call: &'a Use,
        used: &Use,
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Yield {
        let Kind::With { parameters, arguments, .. } = &used.pattern.kind else { unreachable!("it has no arguments") };
        if self.frame.is_interpreted {
            return self.pattern(call, targets, out);
        }
        let (ty, span, outer) = (parameters.ty(), used.pattern.place.span, self.frame.arguments.clone());
        let tuple =
            self.bind(self.evaluated(arguments, FunctionForm::Arguments, ty.clone(), span), &ty, false, span, out);
        self.frame.arguments.insert(Rc::clone(parameters), tuple);
        let found = self.pattern(call, targets, out);
        self.frame.arguments = outer;
        found
    }

    pub(super) fn assertion(&mut self, assertion: &Assertion, span: Span, out: &mut Vec<Node>) {
        let test = match assertion {
            Assertion::If(condition) => {
                let ty = Ty::Primitive("bool");
                let value = self.evaluated(condition, FunctionForm::Over, ty.clone(), span);
                Op::Test(Test::Holds(self.bind(value, &ty, false, span, out)))
            }
            Assertion::NotAfter(set) => Op::NotAfter(set.clone()),
        };
        out.push(test.into());
    }

    /// `text |> body`, which is `used`. As in a predicate, the text adds nothing to a tree or to the captures.
    pub(super) fn within(
        &mut self,
        text: &'a Use,
        body: &'a Use,
        used: &Use,
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Yield {
        let (mut outside, mut inside) = (Vec::new(), Vec::new());
        // The repair machine passes over deleted text as it enters a scope, so its mark comes after that.
        let start = self.mark(if self.frame.is_interpreted { &mut outside } else { out });
        self.with_outline(None, |this| this.with_marks(false, |this| this.enclosed(text, &mut outside)));
        let found = self.pattern(body, targets, &mut inside);
        inside.extend(used.pattern.blanks.map(|blanks| self.blanks(blanks).skip(None)));
        inside.push(self.expecting(Op::Ahead(Symbols::END), END_OF_WINDOW.into()));
        let [text, body] = [outside, inside].map(Node::sequence).map(|side| {
            if self.frame.run.notes_failures() {
                Op::Scoped { body: Box::new(side), scope: Scope::Enclosed, name: None }.into()
            } else {
                side
            }
        });
        out.extend([text, Op::Within { start, body: Box::new(body) }.into()]);
        found
    }
}
