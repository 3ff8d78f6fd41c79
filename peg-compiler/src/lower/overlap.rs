//! Marks the attempts and the calls whose work may be shared.

use super::Lowerer;
use crate::core::Pattern;
use crate::ir::{Call, MemoKey, Node, Op};
use crate::typing::plan::Use;

impl Lowerer<'_> {
    /// `node`, which is all that `attempt` does, with its failure memoised if the layout says so.
    pub(super) fn memoised(&mut self, attempt: &Use, node: Node) -> Node {
        self.with_memo_key(attempt, node, |_| {})
    }

    /// The same for the body of a predicate.
    pub(super) fn memoised_predicate(&mut self, body: &Use, node: Node) -> Node {
        self.with_memo_key(body, node, |key| key.is_predicate = true)
    }

    fn with_memo_key(&mut self, attempt: &Use, node: Node, adjust: impl FnOnce(&mut MemoKey)) -> Node {
        // The repair machine has a memo of its own.
        if !self.layout.memoises(&attempt.pattern) || self.frame.is_interpreted {
            return node;
        }
        let growing = self.frame.growing.iter().filter(|_| attempt.pattern.has_seed());
        let mut key = MemoKey {
            site: 2 * attempt.id + usize::from(self.frame.run.notes_failures()),
            reads: self.facts(&attempt.pattern).reads,
            seeds: growing.map(|rule| [rule.start, if rule.has_grown { rule.end } else { rule.start }]).collect(),
            arguments: self.arguments_of(&attempt.pattern),
            is_predicate: false,
        };
        adjust(&mut key);
        self.last_site = self.last_site.max(key.site);
        Op::Memoised { body: Box::new(node), key }.into()
    }

    /// `call`, offering and reusing results if its `pattern` is to, and if it has no arguments and does no more than
    /// return.
    pub(super) fn sharing(&mut self, call: Call, pattern: &Pattern) -> Call {
        if !call.collectors.is_empty() || !call.arguments.is_empty() || !call.facts.sets.is_empty() {
            return call;
        }
        let offers = self.layout.offers(pattern).then(|| self.var(false));
        Call { reuses: self.layout.reuses(pattern), offers, ..call }
    }
}
