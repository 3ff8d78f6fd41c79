//! Terminals and predicates, and what is expected where they fail.

use super::Lowerer;
use super::values::{Yield, convert};
use crate::code::RustPattern;
use crate::core::{Kind, Pattern};
use crate::handle::Span;
use crate::ir::{Annotation, External, Node, Note, Op, Value, Var};
use crate::notation::Terminal;
use crate::number::NumberFormat;
use crate::outline::Surroundings;
use crate::sets::{CharSet, Literal};
use crate::ty::Ty;
use crate::typing::plan::{Plan, Use};
use pegsmith_runtime::__private::Hint;

impl<'a> Lowerer<'a> {
    /// `terminal`, which is the `pattern`, with its leaf in a tree.
    pub(super) fn terminal(&mut self, terminal: &Terminal, pattern: &Pattern) -> Option<Node> {
        let node = self.matching(terminal, pattern.place.span)?;
        let leaf = match terminal {
            Terminal::Rust(_) => return Some(self.annotated(node, pattern, None)),
            Terminal::Literal(literal) | Terminal::Word(literal, _) => Some(Note::Literal(literal.bytes.len())),
            Terminal::Class(_) | Terminal::BackReference(_) | Terminal::Number(_) => None,
        };
        let leaf = leaf.filter(|_| self.surroundings().is_some_and(Surroundings::has_literals));
        Some(if self.frame.is_interpreted {
            node.annotated(Annotation::Terminal { terminal: terminal.clone(), is_leaf: leaf.is_some() })
        } else {
            Node::sequence([node].into_iter().chain(leaf.map(Node::from)).collect())
        })
    }

    fn matching(&self, terminal: &Terminal, span: Span) -> Option<Node> {
        let input = self.analysed.grammar.input;
        Some(match terminal {
            Terminal::Literal(literal) if literal.bytes.is_empty() => return None,
            Terminal::Literal(literal) => self.expecting(Op::Literal(literal.clone()), terminal.expected(input)),
            Terminal::Word(literal, word) => self.word(literal, word),
            Terminal::Class(class) => self.expecting(Op::Class(class.set.clone(), input), terminal.expected(input)),
            Terminal::BackReference(name) => {
                let slot = self.analysed.groups.slot(name).expect("`check` has found the group");
                // Where there is such a group, its text is expected instead.
                self.expecting(Op::BackReference { slot }, format!("the text of a group `{name}` (none is in sight)"))
            }
            Terminal::Rust(pattern) => self.external(pattern, None, span),
            &Terminal::Number(format) => Op::Number(format, None).into(),
        })
    }

    /// A literal or a class, with no note of its failure.
    pub(super) fn bare(&self, terminal: &Terminal) -> Option<Node> {
        let class = |set: &CharSet| Node::from(Op::Class(set.clone(), self.analysed.grammar.input));
        match terminal {
            Terminal::Literal(literal) => Some(Op::Literal(literal.clone()).into()),
            Terminal::Word(literal, word) => {
                let guard = Op::Predicate { body: Box::new(class(word)), negated: true };
                Some(Node::sequence(vec![Op::Literal(literal.clone()).into(), guard.into()]))
            }
            Terminal::Class(own) => Some(class(&own.set)),
            Terminal::BackReference(_) | Terminal::Rust(_) | Terminal::Number(_) => None,
        }
    }

    /// Before a word character it fails at its start, like any literal.
    fn word(&self, literal: &Literal, word: &CharSet) -> Node {
        let next = self.expecting(Op::Class(word.clone(), self.analysed.grammar.input), String::new());
        let guard = Op::Predicate { body: Box::new(next), negated: true }.into();
        let body = Node::sequence(vec![self.expecting(Op::Literal(literal.clone()), String::new()), guard]);
        if self.frame.run.notes_failures() {
            Op::Named { body: Box::new(body), label: literal.quoted() }.into()
        } else {
            body
        }
    }

    fn external(&self, pattern: &RustPattern, result: Option<(Var, Ty)>, span: Span) -> Node {
        let shown = self.frame.run.notes_failures().then(|| pattern.code.to_string());
        Op::External(External {
            pattern: pattern.clone(),
            arguments: self.arguments_in(&pattern.code),
            shown,
            result,
            span,
        })
        .into()
    }

    pub(super) fn borrowed(&mut self, parser: &RustPattern, used: &Use, out: &mut Vec<Node>) -> Yield {
        let Kind::Borrowed { ty, .. } = &used.pattern.kind else { unreachable!("it is no borrowed rule") };
        let result = self.result_of(used);
        let call = self.external(parser, result.map(|result| (result, ty.clone())), used.pattern.place.span);
        out.push(self.annotated(call, &used.pattern, None));
        yielded(result, ty, used)
    }

    pub(super) fn number(&mut self, format: NumberFormat, used: &Use, out: &mut Vec<Node>) -> Yield {
        let result = self.result_of(used);
        out.push(Op::Number(format, result).into());
        yielded(result, &Ty::Primitive(format.primitive), used)
    }

    /// A variable for the one value of `used`, if that is to be built.
    fn result_of(&mut self, used: &Use) -> Option<Var> {
        (!used.demand.slots().is_empty() && !used.demand.is_ghost).then(|| self.var(false))
    }

    pub(super) fn predicate(&mut self, predicate: &Pattern, body: &'a Use, negated: bool) -> Node {
        let is_any =
            matches!(&*body.plan, Plan::Terminal(Terminal::Class(class)) if class.is_any(self.analysed.grammar.input));
        let mut nodes = Vec::new();
        let is_reserving = self.frame.run.notes_failures() && self.reservations.contains(&predicate.id);
        let start = is_reserving.then(|| self.mark(&mut nodes));
        let outer = std::mem::replace(&mut self.frame.growing_outside_predicate, self.frame.growing.len());
        self.with_outline(None, |this| this.enclosed(body, &mut nodes));
        self.frame.growing_outside_predicate = outer;
        nodes.extend(start.map(|start| Op::Hint(Hint::Keyword, start).into()));
        let what = if negated && is_any { "end of input" } else { "" };
        let body = Box::new(self.memoised_predicate(body, Node::sequence(nodes)));
        self.expecting(Op::Predicate { body, negated }, what.into())
    }

    /// `op`, noting that `what` was expected where it fails, if this run notes that.
    pub(super) fn expecting(&self, op: Op, what: String) -> Node {
        if self.frame.run.notes_failures() { Op::Expect { body: Box::new(op.into()), what }.into() } else { op.into() }
    }
}

/// The `result` of `used`, which is a `ty`, as that is demanded.
fn yielded(result: Option<Var>, ty: &Ty, used: &Use) -> Yield {
    let value = result.map_or_else(|| Value::Ghost(ty.clone()), Value::Var);
    Yield::of(Vec::from_iter(used.demand.slots().first().map(|want| convert(value, ty, want, used.pattern.place.span))))
}
