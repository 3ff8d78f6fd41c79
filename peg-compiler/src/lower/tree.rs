//! The nodes and leaves of a syntax tree. `outline.rs` says which rule makes what.

use super::call::{Margins, ProcedureKey};
use super::{Frame, Lowerer};
use crate::core::{Kind, Pattern, Role, RuleId};
use crate::ir::{
    Annotation, CallRole, Native, Node, Note, Op, ProcedureId, RunKind, Statement, TreeEntry, TreeParts, Var,
};
use crate::outline::{Outline, Surroundings};
use crate::typing::plan::VariantId;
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

    /// `call`, with what the repair machine needs to know of it. It is the `pattern`, and has this `outline`.
    pub(super) fn annotated(&mut self, call: Node, pattern: &Pattern, outline: Option<Outline>) -> Node {
        if !self.frame.is_interpreted {
            return call;
        }
        let role = match pattern.callee() {
            Some(rule) if self.outliner.is_plain_token(rule) => {
                let name = self.analysed.grammar[rule].name.clone();
                // A recovery rule has no node, and would take the tokens that stand in its text.
                let is_recovery = outline.is_some_and(|outline| outline.node.is_none()) && !name.starts_with('_');
                let is_lexeme = !is_recovery && self.surroundings().is_some_and(|outside| !outside.is_trivia());
                CallRole::Token { name, is_lexeme }
            }
            _ => CallRole::Rule,
        };
        let writes =
            outline.is_some_and(|outline| pattern.callee().is_none_or(|rule| self.outliner.writes(rule, outline)));
        let native = self.typed.twins.get(&(pattern.id, self.frame.outline.is_none())).map(|twin| {
            // Calls with one outline do the same, wherever they stand.
            let outside = self.surroundings().map(Outline::bare).filter(|_| writes);
            let outside = *self.callers.entry((twin.check, outline)).or_insert(outside);
            Native {
                procedure: self.native(twin.check, RunKind::Match, outside),
                explain: twin.explain.map(|explain| self.native(explain, RunKind::Explain, None)),
                keeps_state: self.overlaps.keeps_state && self.facts(pattern).acts,
            }
        });
        Op::Annotated { body: Box::new(call), annotation: Annotation::Call { role, native } }.into()
    }

    /// `turn`, which is the `pattern`, with its twin if it has one. A loop in a token is seldom around an error.
    pub(super) fn annotated_turn(&mut self, turn: Node, pattern: &Pattern, blanks: Option<RuleId>) -> Node {
        let inside = self.surroundings().filter(|inside| self.frame.is_interpreted && inside.has_literals());
        let Some((inside, &twin)) = inside.zip(self.typed.turn_twins.get(&pattern.id)) else { return turn };
        let key = ProcedureKey::new(twin, RunKind::Match).with(Some(Outline::bare(inside)));
        let procedure = self.procedure_id(key.within(blanks.map_or(Margins::None, Margins::Before)));
        self.natives.insert(procedure);
        let native =
            Native { procedure, explain: None, keeps_state: self.overlaps.keeps_state && self.facts(pattern).acts };
        Op::Annotated { body: Box::new(turn), annotation: Annotation::Turn(native) }.into()
    }

    /// The procedure of `variant`, which the runtime may call.
    pub(super) fn native(&mut self, variant: VariantId, run: RunKind, outline: Option<Outline>) -> ProcedureId {
        let id = self.procedure_id(ProcedureKey::new(variant, run).with(outline));
        self.natives.insert(id);
        id
    }
}
