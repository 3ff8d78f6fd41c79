//! Labels, and the calls of `#[recover]` rules.

use super::{Assembler, Exit};
use crate::dynamic::machine::instruction::{Address, HALT, Op, RecoveryOp, RecoverySite};
use alloc::{sync::Arc, vec::Vec};
use pegsmith_compiler::flow::RecoverCall;
use pegsmith_compiler::notation::Message;
use pegsmith_runtime::__private::{Label, Stored};

pub(super) fn texts(texts: &[impl AsRef<str>]) -> Stored<[Stored<str>]> {
    Stored::shared(Vec::from_iter(texts.iter().map(|text| Stored::shared(text.as_ref()))))
}

pub(super) fn label(Message { text, name, expected }: &Message) -> Stored<Label> {
    Stored::shared(Label {
        message: Stored::shared(&**text),
        name: name.as_deref().map(Stored::shared),
        expected: texts(expected),
    })
}

impl<'a> Assembler<'a> {
    /// Where to go after something that has failed, and may have halted the parse.
    pub(super) fn halt_or(&mut self, exit: Exit) -> Address {
        if exit.catches_halts { exit.to } else { self.test(RecoveryOp::IsHalted, HALT, exit.to) }
    }

    pub(super) fn throw(&mut self, message: &Message, exit: Exit) -> Address {
        self.test(RecoveryOp::Throw(label(message)), HALT, exit.to)
    }

    pub(super) fn recover_label(&mut self, message: &Message, next: Address, exit: Exit) -> Address {
        self.test(RecoveryOp::RecoverLabel(label(message)), next, exit.to)
    }

    pub(super) fn recover_call(&mut self, own: &'a RecoverCall, next: Address, exit: Exit) -> Address {
        self.with_slot(|this, mark| {
            let identity = Arc::clone(this.identities.entry(own.site.pattern.0).or_default());
            let site = RecoverySite { identity, groups: own.site.reads.slots().collect(), mark };
            this.with_checkpoint(&own.undo, |this, checkpoint| {
                let given_up = this.halt_or(exit);
                let abandoned = this.add(RecoveryOp::Abandon(mark), given_up);
                let finished = this.add(RecoveryOp::Finish(mark), next);
                let matched = this.test(Op::IsBeyond(checkpoint.position()), finished, abandoned);
                let recovery = this.step(&own.recovery, matched, Exit::catching_halts(abandoned));
                let asked = match own.site.probes.map(|probes| probes.map(|id| this.entry(id))) {
                    Some(probes) => this.test(RecoveryOp::Recover(site.clone(), probes), recovery, given_up),
                    None => this.add(RecoveryOp::NoteFailure(site.clone()), given_up),
                };
                let failed = this.restore(checkpoint, asked);
                let call = this.step(&own.call, next, Exit::catching_halts(failed));
                let start = this.test(RecoveryOp::RecoverAgain(site), recovery, call);
                this.save(checkpoint, start)
            })
        })
    }
}
