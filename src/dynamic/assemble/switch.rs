//! A long choice: a walk through its trie, and then the case of the literal that was found.

use super::terminal::packed;
use super::{Assembler, Exit};
use crate::dynamic::machine::instruction::{Address, ExplainOp, FAIL, Op, Other, Slot};
use crate::dynamic::machine::scanner::OwnedTrie;
use alloc::{sync::Arc, vec};
use pegsmith_compiler::flow::{Case, Member, Shared, Switch, TrieTable};
use pegsmith_runtime::__private::Stored;

/// Where the code of a case finds its literal.
struct Candidate {
    trie: Arc<OwnedTrie>,
    names: Arc<[Stored<str>]>,
    /// Holds the index after the literal's.
    tried: Slot,
    start: Slot,
    /// In fast code, holds the literal's end.
    end: Option<Slot>,
}

fn trie(TrieTable { nodes, candidates, literals }: &TrieTable) -> OwnedTrie {
    let [nodes, candidates] = [nodes, candidates].map(|numbers| numbers.iter().map(|&number| number as u32).collect());
    let longest = literals.iter().map(|literal| literal.bytes.len()).fold(0, usize::max);
    OwnedTrie { nodes, candidates, literals: literals.iter().map(packed).collect(), longest }
}

impl<'a> Assembler<'a> {
    pub(super) fn switch(&mut self, switch: &'a Switch, next: Address, exit: Exit) -> Address {
        self.with_slots(2, |this, slots| {
            this.with_checkpoint(&switch.undo, |this, checkpoint| {
                let candidate = Candidate {
                    trie: Arc::new(trie(&switch.table)),
                    names: switch.names.iter().map(|name| this.text(name)).collect(),
                    tried: slots[0],
                    start: checkpoint.position(),
                    end: (!switch.run.notes_failures()).then_some(slots[1]),
                };
                let head = this.forward();
                let failed = Exit::to(this.restore(checkpoint, head));
                let mut cases = vec![FAIL; switch.table.literals.len() + 1];
                for case in &switch.cases {
                    let start = match case {
                        Case::Own(_, step) => this.step(step, next, failed),
                        Case::Shared(shared) => this.shared(shared, &candidate, next, failed),
                    };
                    case.indexes().into_iter().for_each(|index| cases[index + 1] = start);
                }
                let Candidate { trie, tried, end, .. } = candidate;
                let selected = this.add(Other::Select(tried, cases.into()), FAIL);
                let saved = this.save(checkpoint, selected);
                let found = this.test(Other::NextLiteral { trie, tried, end }, saved, exit.to);
                this.resolve(head, found);
                this.add(Op::Set(tried, 0), found)
            })
        })
    }

    fn shared(&mut self, shared: &'a Shared, candidate: &Candidate, next: Address, exit: Exit) -> Address {
        let statements = self.members(&shared.members, candidate, next);
        let rest = self.step(&shared.rest, statements, exit);
        let &Candidate { ref trie, ref names, tried, start, end } = candidate;
        if let Some(end) = end {
            return self.add(Op::Restore(end), rest);
        }
        let exit = self.before(ExplainOp::ExpectName { names: Arc::clone(names), tried, start }, exit);
        let (rest, exit) = (self.add(ExplainOp::Unmute, rest), self.before(ExplainOp::Unmute, exit));
        let guard = self.step(&shared.guard, rest, exit);
        let literal = self.test(ExplainOp::TrieLiteral { trie: Arc::clone(trie), tried }, guard, exit.to);
        self.add(ExplainOp::Mute, literal)
    }

    /// The statements of whichever member has matched.
    fn members(&mut self, members: &[Member], candidate: &Candidate, next: Address) -> Address {
        if members.iter().all(|member| member.statements.is_empty()) {
            return next;
        }
        let mut starts = vec![FAIL; members.last().map_or(0, |last| last.index + 2)];
        for member in members {
            let statements = member.statements.iter().rfold(next, |next, statement| self.statement(statement, next));
            starts[member.index + 1] = member.starts.iter().fold(statements, |next, &mark| {
                let to = self.slot(mark);
                self.add(Other::Copy { from: candidate.start, to }, next)
            });
        }
        self.add(Other::Select(candidate.tried, starts.into()), FAIL)
    }
}
