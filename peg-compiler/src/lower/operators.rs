//! An operator table as precedence climbing: one operand, and then a loop over the operators that this call takes.

use super::Lowerer;
use super::call::ProcedureKey;
use super::growth::Growing;
use super::marks::shelve_marks;
use super::values::Yield;
use crate::core::{Level, Pattern, RuleId};
use crate::ir::{Call, Node, Op, Statement, Test, Value};
use crate::notation::Fixity;
use crate::outline::Outline;
use crate::sets::Symbols;
use crate::settle::CallKind;
use crate::ty::Ty;
use crate::typing::plan::{Alternative, Operators, RuleBody, Use, VariantBody, VariantId};
use pegsmith_runtime::__private::{Hint, Scope};
use std::cmp::Reverse;

/// Above every level.
const NO_MAXIMUM: usize = u32::MAX as usize;

/// The number of a level, to be compared with the maximum precedence. The even numbers between levels are maxima only.
fn rank(level: Level) -> usize {
    2 * level.index + 1
}

/// The number that the rank of the next operator has to be below. It is the level's own rank only after `#[nonassoc]`.
fn max_precedence(level: Option<Level>) -> usize {
    match level {
        Some(level) if level.fixity == Fixity::Nonassoc => rank(level),
        _ => level.and_then(Level::ceiling).map_or(NO_MAXIMUM, |index| 2 * index),
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn operators(&mut self, rule: RuleId, table: &'a Operators, used: &Use, out: &mut Vec<Node>) -> Yield {
        let span = used.pattern.place.span;
        let growing = Growing {
            rule,
            start: self.mark(out),
            opening: self.frame.outline.map(|_| self.open(None, out)),
            shelf: None,
            marks: self.seed_marks(out),
            end: self.var(false),
            limit: self.var(false),
            seed: table.built.as_ref().map(|_| self.var(false)),
            operator: None,
            has_grown: true,
            clones: false,
            has_used_seed: None,
        };
        let results = growing.seed.zip(table.built.clone()).into_iter().chain([(growing.limit, Ty::Offset)]);
        out.extend(results.map(|(var, ty)| Statement::Let { var, ty, value: None, span }.into()));
        out.push(
            Op::Choice(
                table.leading.iter().filter_map(|alternative| self.leading_alternative(alternative, growing)).collect(),
            )
            .into(),
        );
        out.extend(self.trailing_loop(&table.trailing, growing, &used.pattern));
        self.rule_yield(rule, growing.seed.map(Value::Var), used)
    }

    /// The tests of whether this call takes an alternative of `level`, or `None` if it is known not to.
    fn precedence_test(&self, level: usize, is_prefix: bool) -> Option<Vec<Node>> {
        let Some(min_precedence) = self.frame.min_precedence else {
            return Some(vec![Op::Test(if is_prefix { Test::TakesPrefix(level) } else { Test::Takes(level) }).into()]);
        };
        (level >= if is_prefix { min_precedence.loosest_prefix() } else { min_precedence.loosest() }).then(Vec::new)
    }

    fn leading_alternative(&mut self, alternative: &'a Alternative<VariantId>, growing: Growing) -> Option<Node> {
        let mut out = alternative.level.map_or(Some(Vec::new()), |level| self.precedence_test(level.index, true))?;
        if let Some(predicate) = &alternative.longest_match {
            self.enclosed(predicate, &mut out);
        }
        let VariantBody::Rule(body) = &self.typed.variants[alternative.body.0].body else {
            unreachable!("it is a body")
        };
        let mut attempt = Vec::new();
        let value = if self.layout.has_leading_apart(&alternative.pattern, growing.rule, self.frame.run) {
            self.in_node(&alternative.pattern, &mut attempt, |this, out| this.call_leading(alternative, growing, out))
        } else {
            let outer = self.frame.scope.replace(alternative.body);
            let value = self.rule_node(body, &mut attempt);
            self.frame.scope = outer;
            value
        };
        attempt.extend(results(value, alternative.level, &alternative.pattern, growing));
        out.push(self.memoised(body.packed.given.body(), Node::sequence(attempt)));
        Some(Node::sequence(out))
    }

    fn call_leading(
        &mut self,
        alternative: &Alternative<VariantId>,
        growing: Growing,
        out: &mut Vec<Node>,
    ) -> Option<Value> {
        let result = growing.seed.map(|_| self.var(false));
        let outline = self.surroundings().map(Outline::bare);
        let key = ProcedureKey::new(alternative.body, self.frame.run).with(outline).marking(self.frame.marks);
        let (procedure, has_tape) = (self.procedure_id(key), outline.is_some() || self.may_mark(&alternative.pattern));
        let call =
            Call::new(procedure, CallKind::Plain, self.facts(&alternative.pattern), alternative.pattern.place.span);
        let call = Call {
            results: Vec::from_iter(result),
            arguments: self.arguments_of(&alternative.pattern),
            has_tape,
            ..call
        };
        out.push(Op::Call(call).into());
        result.map(Value::Var)
    }

    fn trailing_loop(
        &mut self,
        trailing: &'a [Alternative<RuleBody>],
        growing: Growing,
        table: &Pattern,
    ) -> Option<Node> {
        let mut out = vec![Statement::Mark(growing.end).into()];
        out.extend(table.blanks.map(|blanks| self.blanks(blanks).skip(None)));
        let growing = Growing { operator: Some(self.mark(&mut out)), ..growing };
        let is_taken = |each: &&Alternative<RuleBody>| {
            each.level.is_some_and(|level| self.precedence_test(level.index, false).is_some())
        };
        let operators = trailing
            .iter()
            .filter(is_taken)
            .fold(Symbols::NONE, |all, each| all | self.facts(&each.pattern).first_sets.guard());
        let mut trailing: Vec<Node> =
            trailing.iter().filter_map(|each| self.trailing_alternative(each, growing)).collect();
        if trailing.is_empty() {
            return None;
        } else if self.frame.run.notes_failures() {
            trailing.extend(self.unchained(growing));
        }
        let mut choice = Node::from(Op::Choice(trailing));
        if self.frame.run.notes_failures() {
            let name = Some("an operator".into());
            choice = Op::Scoped { body: Box::new(choice), scope: Scope::Operators, name }.into();
        }
        out.extend([Op::Guard(operators).into(), choice]);
        Some(Node::any_number_of(Node::sequence(out)))
    }

    /// For each `#[nonassoc]` level, a last alternative that fails, but first notes a second operator of that level.
    fn unchained(&mut self, growing: Growing) -> Vec<Node> {
        let grammar = &self.analysed.grammar;
        let (Some(table), Some(operator)) = (grammar[growing.rule].table(), growing.operator) else {
            return Vec::new();
        };
        let mut alternatives = Vec::new();
        for trailing in table.trailing.chunk_by(|alternative, next| alternative.level == next.level) {
            let Some(level) = trailing[0].level.filter(|level| level.fixity == Fixity::Nonassoc) else { continue };
            let mut signs = Vec::from_iter(
                trailing.iter().flat_map(|alternative| &alternative.signs).filter_map(|sign| self.bare(sign)),
            );
            signs.sort_by_key(|sign| {
                Reverse(if let Op::Literal(text) = &sign.parts()[0].op { text.bytes.len() } else { 1 })
            });
            if !signs.is_empty() {
                let follows_one = Op::Test(Test::Is(growing.limit, rank(level)));
                let mut second =
                    Node::sequence(vec![Op::Choice(signs).into(), Op::Hint(Hint::Unchained, operator).into()]);
                // To the repair machine, the operator would otherwise be one that may stand here.
                if self.frame.is_interpreted {
                    second = Op::Predicate { body: Box::new(second), negated: false }.into();
                }
                alternatives.push(Node::sequence(vec![follows_one.into(), second, Op::Test(Test::Never).into()]));
            }
        }
        alternatives
    }

    fn trailing_alternative(&mut self, alternative: &'a Alternative<RuleBody>, growing: Growing) -> Option<Node> {
        let level = alternative.level.expect("only an operand has no level");
        // The code goes back to where the left operand began, to enter the captures around it. Without a guard,
        // dispatch could not see the operator.
        let mut tests = vec![Op::Guard(self.facts(&alternative.pattern).first_sets.guard()).into()];
        tests.extend(self.precedence_test(level.index, false)?);
        tests.push(Op::Test(Test::Above(growing.limit, rank(level))).into());
        if let Some(predicate) = &alternative.longest_match {
            self.enclosed(predicate, &mut tests);
        }
        let lower = |this: &mut Self, growing: Growing| {
            let mut out = vec![Op::Goto(growing.start).into()];
            out.extend(shelve_marks(growing));
            let value = this.while_growing(growing, &alternative.body, &mut out);
            out.extend(results(value, alternative.level, &alternative.pattern, growing));
            let attempt = this.memoised(alternative.body.packed.given.body(), Node::sequence(out));
            Node::sequence([&tests[..], &[attempt]].concat())
        };
        let node = lower(self, growing);
        let loses_seed = growing.seed.is_some_and(|seed| node.effects.may_lose(seed));
        Some(if loses_seed { lower(self, Growing { clones: true, ..growing }) } else { node })
    }
}

/// Keeps the value of an alternative, and the levels that may follow it.
fn results(value: Option<Value>, level: Option<Level>, pattern: &Pattern, growing: Growing) -> Vec<Node> {
    let span = pattern.place.span;
    let value = growing.seed.zip(value).filter(|(var, value)| !value.is_seed(*var));
    let limit = (growing.limit, Value::Number(max_precedence(level)));
    value.into_iter().chain([limit]).map(|(var, value)| Statement::Assign { var, value, span }.into()).collect()
}
