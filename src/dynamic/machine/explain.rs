//! The operations of explaining code, and those that note how far a run has looked.

#[cfg(feature = "trace")]
use super::instruction::TraceOp;
use super::instruction::{Bookmark, ExplainOp};
use super::{Frame, Machine, Outcome};
use pegsmith_runtime::__private::{
    Visit, expect, expect_back_reference, expect_in_any_case, expect_literal, expect_trie_literal, may_pass_over,
    note_hint, object, was_refused,
};

impl Machine<'_, '_, '_> {
    pub(super) fn explain(&mut self, op: &ExplainOp, frame: &mut Frame) -> Outcome {
        let (cx, bytes, at) = (&mut *self.cx, self.input.as_bytes(), frame.at);
        match *op {
            ExplainOp::NoteLookAhead(ahead) => cx.look_ahead.note(at, ahead),
            ExplainOp::IsAbandoned => return cx.is_abandoned().into(),
            ExplainOp::HorizonGuard(ref first) => return (!may_pass_over(cx, first, bytes, at)).into(),
            ExplainOp::Expect(ref what, start) => expect(cx, start.map_or(at, |start| frame.get(start)), what),
            ExplainOp::ExpectLiteral { ref text, any_case, ref what } => {
                let expect = if any_case { expect_in_any_case } else { expect_literal };
                return frame.move_to(expect(cx, bytes, at, text, what).then(|| at + text.len()));
            }
            ExplainOp::ExpectBackReference(group, ref what) => {
                return frame.move_to(expect_back_reference(cx, bytes, at, self.groups[group], what));
            }
            ExplainOp::Object => object(cx, at),
            ExplainOp::TrieLiteral { ref trie, tried } => {
                return frame.move_to(expect_trie_literal(cx, &trie.borrow(), frame.get(tried) - 1, bytes, at));
            }
            ExplainOp::ExpectName { ref names, tried, start } => {
                expect(cx, frame.get(start), &names[frame.get(tried) - 1]);
            }
            ExplainOp::Hint(hint, start) => note_hint(cx, hint, frame.get(start), at),
            ExplainOp::WasRefused { site, start } => return was_refused(cx, site, frame.get(start)..at, false).into(),
            ExplainOp::Mute => cx.mute(),
            ExplainOp::Unmute => cx.unmute(),
            ExplainOp::OpenScope => cx.open_scope(),
            ExplainOp::MergeScope => cx.merge_scope(),
            ExplainOp::CloseScope(scope, start) => cx.close_scope(scope, frame.get(start)),
            ExplainOp::CloseFailedScope(scope, start, ref name) => {
                cx.close_failed_scope(scope, frame.get(start), name.as_ref());
            }
            ExplainOp::BeginPredicate => cx.begin_predicate(),
            ExplainOp::EndPredicate => cx.end_predicate(),
            ExplainOp::BeginAndPredicate => cx.begin_and_predicate(),
            ExplainOp::EndAndPredicate { start, has_matched } => cx.end_and_predicate(frame.get(start), has_matched),
            ExplainOp::EnterLoop(bookmark) => self.enter_loop(bookmark, frame),
            ExplainOp::Iterate(bookmark) => return (!self.iterate(bookmark, frame)).into(),
            #[cfg(feature = "trace")]
            ExplainOp::Trace(ref op) => self.trace(op, at),
        }
        Outcome::Next
    }

    fn enter_loop(&mut self, Bookmark { site, visit, number, has_groups }: Bookmark, frame: &mut Frame) {
        let groups = if has_groups { &mut self.groups[..] } else { &mut [] };
        let (entered, at, resumed) =
            Visit::enter(self.cx, site, frame.at, number.map_or(0, |own| frame.get(own)), groups);
        frame.at = at;
        if let Some(number) = number {
            frame.set(number, resumed);
        }
        self.extras().visits.set(frame.index(visit), entered);
    }

    /// Whether the run is abandoned.
    fn iterate(&mut self, Bookmark { site, visit, number, has_groups }: Bookmark, frame: &Frame) -> bool {
        let (index, number) = (frame.index(visit), number.map_or(0, |own| frame.get(own)));
        let mut visit = self.extras().visits.get(index);
        let is_abandoned = visit.iterate(self.cx, site, frame.at, number, if has_groups { &self.groups } else { &[] });
        self.extras().visits.set(index, visit);
        is_abandoned
    }

    #[cfg(feature = "trace")]
    fn trace(&mut self, op: &TraceOp, at: usize) {
        use pegsmith_runtime::__private::{trace_enter, trace_leave, trace_leave_blanks, trace_tail_call};
        match op {
            TraceOp::Enter(rule) => trace_enter(self.cx, rule, at),
            TraceOp::TailCall(rule) => trace_tail_call(self.cx, rule, at),
            TraceOp::Leave { has_matched } => trace_leave(self.cx, has_matched.then_some(at)),
            TraceOp::LeaveBlanks => trace_leave_blanks(self.cx, at),
        }
    }
}
