//! The steps that only explaining code has: those that note failures, keep bookmarks, and trace.

use super::{Assembler, Exit};
use crate::dynamic::machine::instruction::{Address, Bookmark, ExplainOp, Op, Slot};
use pegsmith_compiler::flow::{Resumption, Step};
use pegsmith_compiler::sets::Symbols;
use pegsmith_runtime::__private::Scope;

impl<'a> Assembler<'a> {
    /// An exit that does `op` and then takes `exit`.
    pub(super) fn before(&mut self, op: ExplainOp, exit: Exit) -> Exit {
        exit.through(self.add(op, exit.to))
    }

    pub(super) fn horizon_guard(&mut self, firsts: Symbols, next: Address, exit: Exit) -> Address {
        self.test(ExplainOp::HorizonGuard(firsts.bitmap()), next, exit.to)
    }

    pub(super) fn expect(&mut self, body: &'a Step, what: &'a str, next: Address, exit: Exit) -> Address {
        let what = self.text(what);
        let exit = self.before(ExplainOp::Expect(what, None), exit);
        self.step(body, next, exit)
    }

    pub(super) fn named(&mut self, body: &'a Step, label: &'a str, next: Address, exit: Exit) -> Address {
        self.with_slot(|this, start| {
            let label = this.text(label);
            let exit = this.before(ExplainOp::Expect(label, Some(start)), exit);
            let body = this.muted(body, next, exit);
            this.add(Op::Save(start), body)
        })
    }

    pub(super) fn muted(&mut self, body: &'a Step, next: Address, exit: Exit) -> Address {
        let (next, exit) = (self.add(ExplainOp::Unmute, next), self.before(ExplainOp::Unmute, exit));
        let body = self.step(body, next, exit);
        self.add(ExplainOp::Mute, body)
    }

    pub(super) fn scoped(
        &mut self,
        body: &'a Step,
        scope: Scope,
        name: Option<&'a str>,
        next: Address,
        exit: Exit,
    ) -> Address {
        self.with_slot(|this, start| {
            let (next, name) = (this.add(ExplainOp::CloseScope(scope, start), next), name.map(|name| this.text(name)));
            let exit = this.before(ExplainOp::CloseFailedScope(scope, start, name), exit);
            let body = this.step(body, next, exit);
            let opened = this.add(ExplainOp::OpenScope, body);
            this.add(Op::Save(start), opened)
        })
    }

    #[cfg(feature = "trace")]
    pub(super) fn traced(
        &mut self,
        body: &'a Step,
        rule: &'a str,
        is_blanks: bool,
        next: Address,
        exit: Exit,
    ) -> Address {
        use crate::dynamic::machine::instruction::TraceOp;
        let rule = self.text(rule);
        if let Step::Jump { .. } = body {
            let jump = self.step(body, next, exit);
            return self.add(ExplainOp::Trace(TraceOp::TailCall(rule)), jump);
        }
        let leave = if is_blanks { TraceOp::LeaveBlanks } else { TraceOp::Leave { has_matched: true } };
        let next = self.add(ExplainOp::Trace(leave), next);
        let exit = self.before(ExplainOp::Trace(TraceOp::Leave { has_matched: false }), exit);
        let body = self.step(body, next, exit);
        self.add(ExplainOp::Trace(TraceOp::Enter(rule)), body)
    }

    #[cfg(not(feature = "trace"))]
    pub(super) fn traced(&mut self, body: &'a Step, _: &str, _: bool, next: Address, exit: Exit) -> Address {
        self.step(body, next, exit)
    }

    /// `counter` is the loop's own count or state, if it has one. A bookmark has room for one number.
    pub(super) fn bookmark(
        &mut self,
        resumption: Option<Resumption>,
        counter: Option<Slot>,
        visit: Slot,
    ) -> Option<Bookmark> {
        let Resumption { number, has_groups } = resumption?;
        self.loop_count += 1;
        Some(Bookmark {
            site: self.loop_count,
            visit,
            number: counter.or(number.map(|var| self.slot(var))),
            has_groups,
        })
    }

    pub(super) fn enter_loop(&mut self, bookmark: Option<Bookmark>, next: Address) -> Address {
        bookmark.map_or(next, |bookmark| self.add(ExplainOp::EnterLoop(bookmark), next))
    }

    pub(super) fn iterate(&mut self, bookmark: Option<Bookmark>, next: Address) -> Address {
        bookmark.map_or(next, |bookmark| self.test(ExplainOp::Iterate(bookmark), next, self.scope.failure))
    }
}
