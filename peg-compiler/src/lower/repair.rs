//! What the repair machine is told of the steps that it interprets: their roles, and the twins that can stand in for
//! them. In a procedure that becomes generated code, nothing is annotated.

use super::Lowerer;
use super::call::{Margins, ProcedureKey};
use crate::core::{Pattern, RuleId};
use crate::ir::{Annotation, CallRole, Native, Node, Op, ProcedureId, RunKind};
use crate::outline::Outline;

impl Lowerer<'_> {
    /// `call`, which is the `pattern` and has this `outline`, with its role and its twin.
    pub(super) fn annotated(&mut self, call: Node, pattern: &Pattern, outline: Option<Outline>) -> Node {
        if !self.frame.is_interpreted {
            return call;
        }
        let (role, native) = (self.role_of(pattern, outline), self.twin_of(pattern, outline));
        call.annotated(Annotation::Call { role, native })
    }

    /// The same for the `call` that skips `blanks`. It has an `outline` if it adds to the tree.
    pub(super) fn annotated_blanks(&mut self, call: Node, blanks: RuleId, outline: Option<Outline>) -> Node {
        if !self.frame.is_interpreted {
            return call;
        }
        let key = ProcedureKey::new(self.typed.blanks[&blanks].plain, RunKind::Match).with(outline);
        let native = self.native(key, &self.analysed.grammar[blanks].body);
        call.annotated(Annotation::Call { role: CallRole::Blanks, native: Some(native) })
    }

    /// `turn`, which is the `pattern`, with its twin if it has one. A loop in a token is seldom around an error.
    pub(super) fn annotated_turn(&mut self, turn: Node, pattern: &Pattern, blanks: Option<RuleId>) -> Node {
        let inside = self.surroundings().filter(|inside| self.frame.is_interpreted && inside.has_literals());
        let Some((inside, &twin)) = inside.zip(self.typed.twins.of_turns.get(&pattern.id)) else { return turn };
        let key = ProcedureKey::new(twin, RunKind::Match).with(Some(Outline::bare(inside)));
        let native = self.native(key.within(blanks.map_or(Margins::None, Margins::Before)), pattern);
        turn.annotated(Annotation::Turn(native))
    }

    /// `pattern` as the repair machine sees it: a call of the twin that `owner` has, or a failure if there is none.
    pub(super) fn opaque(&mut self, pattern: &Pattern, owner: &Pattern) -> Node {
        self.annotated(Op::Opaque(self.facts(pattern).first_sets).into(), owner, None)
    }

    fn role_of(&self, call: &Pattern, outline: Option<Outline>) -> CallRole {
        let Some(token) = call.callee().filter(|&rule| self.outliner.is_plain_token(rule)) else {
            return CallRole::Rule;
        };
        let name = self.analysed.grammar[token].name.clone();
        // A recovery rule has no node, and would take the tokens that stand in its text.
        let is_recovery = outline.is_some_and(|outline| outline.node.is_none()) && !name.starts_with('_');
        let is_lexeme = !is_recovery && self.surroundings().is_some_and(|outside| !outside.is_trivia());
        CallRole::Token { name, is_lexeme }
    }

    fn twin_of(&mut self, call: &Pattern, outline: Option<Outline>) -> Option<Native> {
        let writes = outline.is_some_and(|own| call.callee().is_none_or(|rule| self.outliner.writes(rule, own)));
        let twin = *self.typed.twins.of_calls.get(&(call.id, self.frame.outline.is_none()))?;
        // Calls with one outline do the same, wherever they stand.
        let outside = self.surroundings().map(Outline::bare).filter(|_| writes);
        let outside = *self.callers.entry((twin.check, outline)).or_insert(outside);
        let native = self.native(ProcedureKey::new(twin.check, RunKind::Match).with(outside), call);
        let explain = twin.explain.map(|explain| self.exposed(ProcedureKey::new(explain, RunKind::Explain)));
        Some(Native { explain, ..native })
    }

    /// The procedure with this `key`, which matches `pattern` for the machine.
    fn native(&mut self, key: ProcedureKey, pattern: &Pattern) -> Native {
        let keeps_state = self.overlaps.keeps_state && self.facts(pattern).acts;
        Native { procedure: self.exposed(key), explain: None, keeps_state }
    }

    /// The procedure with this `key`, listed among those that the runtime may call.
    fn exposed(&mut self, key: ProcedureKey) -> ProcedureId {
        let id = self.procedure_id(key);
        self.natives.insert(id);
        id
    }
}
