//! Marks the attempts and the calls whose work may be shared.

use super::Lowerer;
use crate::core::Pattern;
use crate::ir::{Call, Node, Op, Retry};
use crate::typing::plan::Use;

impl Lowerer<'_> {
    /// `node`, which is all that `attempt` does, with its failure remembered if it is one of those.
    pub(super) fn retried(&mut self, attempt: &Use, node: Node) -> Node {
        self.with_retry(attempt, node, |_| {})
    }

    /// The same for the body of a predicate.
    pub(super) fn retried_predicate(&mut self, body: &Use, node: Node) -> Node {
        self.with_retry(body, node, |retry| retry.is_predicate = true)
    }

    fn with_retry(&mut self, attempt: &Use, node: Node, adjust: impl FnOnce(&mut Retry)) -> Node {
        if !self.options.optimise || !self.overlaps.retried.contains(&attempt.pattern.id) {
            return node;
        }
        let growing = self.frame.growing.iter().filter(|_| attempt.pattern.has_seed());
        let mut retry = Retry {
            site: 2 * attempt.id + usize::from(self.frame.run.notes_failures()),
            reads: self.facts(&attempt.pattern).reads,
            seeds: growing.map(|rule| [rule.start, if rule.has_grown { rule.end } else { rule.start }]).collect(),
            is_predicate: false,
        };
        adjust(&mut retry);
        self.last_site = self.last_site.max(retry.site);
        Op::Retried { body: Box::new(node), retry }.into()
    }

    /// Whether `call` gives or takes a spare outcome.
    pub(super) fn is_shared(&self, call: &Pattern) -> bool {
        self.overlaps.giving.contains(&call.id) || self.overlaps.taking.contains(&call.id)
    }

    /// `call`, giving and taking spare outcomes if its `pattern` is one of those and all that it does is to return.
    pub(super) fn sharing(&mut self, call: Call, pattern: &Pattern) -> Call {
        if !self.options.optimise || !call.collectors.is_empty() || !call.facts.sets.is_empty() {
            return call;
        }
        let gives = self.overlaps.giving.contains(&pattern.id).then(|| self.var(false));
        Call { takes: self.overlaps.taking.contains(&pattern.id), gives, ..call }
    }
}
