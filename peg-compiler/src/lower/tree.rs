//! The nodes and leaves of a syntax tree. `outline.rs` says which rule makes what.

use super::call::{Margins, ProcedureKey};
use super::{Frame, Lowerer};
use crate::core::{Kind, Pattern, Role, RuleId};
use crate::ir::{Node, Note, RunKind, Statement, TreeEntry, TreeParts, Var};
use crate::outline::{Outline, Surroundings};
use pegsmith_runtime::__private::Tag;

impl From<Note> for Node {
    fn from(note: Note) -> Node {
        Statement::Note(note).into()
    }
}

impl<'a> Lowerer<'a> {
    /// The parts that need no procedure to have been lowered. The schema is still empty.
    pub(super) fn tree_entries(&mut self) -> Option<TreeParts> {
        let (grammar, outline) = (&self.analysed.grammar, Some(Outline::bare(Surroundings::OUTERMOST)));
        let mut entries = Vec::new();
        for variants in &self.typed.entries {
            let (check, interpreted) = (variants.without_value.plain, variants.interpreted?);
            let [generated, interpreted] =
                [(check, RunKind::Match), (interpreted, RunKind::Explain)].map(|(variant, run)| {
                    self.procedure_id(ProcedureKey::new(variant, run).with(outline).within(Margins::Root))
                });
            self.natives.insert(generated);
            entries.push(TreeEntry { root: self.outliner.root(variants.rule), generated, interpreted });
        }
        self.frame = Frame { outline, is_interpreted: true, ..Frame::new(RunKind::Explain) };
        // The struct's blanks come first.
        let blanks = grammar.rule_ids().find(|&rule| grammar[rule].role == Role::Blanks);
        let blanks = blanks.map(|blanks| self.blanks(blanks).skip(None));
        Some(TreeParts { schema: Default::default(), entries, natives: Vec::new(), blanks })
    }

    /// `call`, which is that of the entry `rule`, in a node of its own and with the blanks around it.
    pub(super) fn root(&mut self, rule: RuleId, call: Node) -> Node {
        let entry = self.analysed.grammar.entries.iter().find(|entry| entry.rule == rule);
        let blanks = entry.and_then(|entry| entry.blanks).map(|blanks| self.blanks(blanks).skip(None));
        let (mut out, tag) = (Vec::from_iter(blanks.clone()), self.outliner.root(rule));
        let opening = self.open(None, &mut out);
        out.extend([call, Note::Node { opening, tag, is_nullable: true }.into()].into_iter().chain(blanks));
        Node::sequence(out)
    }

    /// The outline of a call of `rule` from the pattern at hand, unless that adds nothing to a tree.
    pub(super) fn outline_of(&mut self, rule: RuleId) -> Option<Outline> {
        let outside = self.surroundings()?;
        let outline = if std::mem::take(&mut self.frame.is_in_place_of_node) {
            self.outliner.without_node(rule, outside)
        } else {
            self.outliner.outline(rule, outside)
        };
        (self.frame.is_interpreted || self.outliner.writes(rule, outline)).then_some(outline)
    }

    pub(super) fn surroundings(&self) -> Option<Surroundings> {
        self.frame.outline.map(|outline| outline.inside)
    }

    pub(super) fn with_outline<T>(&mut self, outline: Option<Outline>, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame.outline, outline);
        let outcome = lower(self);
        self.frame.outline = outer;
        outcome
    }

    pub(super) fn open(&mut self, like: Option<Var>, out: &mut Vec<Node>) -> Var {
        let opening = self.var(false);
        out.push(Note::Open { opening, like }.into());
        opening
    }

    /// Begins a node or a group around `pattern`. If that has the left operand of a table, it begins where that did.
    fn open_around(&mut self, pattern: &Pattern, out: &mut Vec<Node>) -> Var {
        let has_operand = pattern.descendants().iter().any(|part| matches!(part.kind, Kind::Left(_)));
        self.open(self.frame.growing.last().and_then(|table| table.opening).filter(|_| has_operand), out)
    }

    /// Runs `lower`, which matches `body`, inside the node of the rule at hand. A table or a left recursion makes its
    /// nodes itself, one for each alternative or step.
    pub(super) fn in_node<T>(
        &mut self,
        body: &Pattern,
        out: &mut Vec<Node>,
        lower: impl FnOnce(&mut Self, &mut Vec<Node>) -> T,
    ) -> T {
        let is_repeated = match &body.kind {
            Kind::Grow { rule, .. } => self.analysed.grammar[rule.id].body.id == body.id,
            kind => matches!(kind, Kind::Operators(_)),
        };
        let Some(tag) = self.frame.outline.and_then(|outline| outline.node).filter(|_| !is_repeated) else {
            return lower(self, out);
        };
        let opening = self.open_around(body, out);
        let outcome = lower(self, out);
        out.push(Note::Node { opening, tag, is_nullable: self.facts(body).first_sets.may_be_empty() }.into());
        outcome
    }

    /// Runs `lower`, which matches `body`, inside the group `name`.
    pub(super) fn in_group<T>(
        &mut self,
        (name, body): (&str, &Pattern),
        out: &mut Vec<Node>,
        lower: impl FnOnce(&mut Self, &mut Vec<Node>) -> T,
    ) -> T {
        if !self.surroundings().is_some_and(Surroundings::has_fields) {
            return lower(self, out);
        }
        let opening = self.open_around(body, out);
        let outcome = lower(self, out);
        out.push(Note::Group { opening, field: self.outliner.field(name) }.into());
        outcome
    }

    /// Runs `lower`, which calls a recovery rule or pattern, inside an `Error` node. Only the repair machine recovers
    /// in a tree.
    pub(super) fn in_error<T>(&mut self, out: &mut Vec<Node>, lower: impl FnOnce(&mut Self, &mut Vec<Node>) -> T) -> T {
        let Some(outside) = self.surroundings().filter(|_| self.frame.is_interpreted) else {
            return self.with_outline(None, |this| lower(this, out));
        };
        let opening = self.open(None, out);
        self.frame.is_in_place_of_node = true;
        let outcome = self.with_outline(Some(Outline::bare(outside.in_error())), |this| lower(this, out));
        out.push(Note::Node { opening, tag: Tag::ERROR, is_nullable: true }.into());
        outcome
    }
}
