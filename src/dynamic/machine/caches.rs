//! What answers in place of reading the same text again.

use super::instruction::{ARGUMENTS, Address, Attempt, CacheOp, FAIL, Memo, Span};
use super::{Frame, Machine, Outcome};
use crate::dynamic::values::Marks;
use alloc::vec::Vec;
use pegsmith_runtime::__private::{
    self as runtime, Encoding, FailureMemo, Group, LatestBlanks, LoopMemo, MinPrecedence, Nodes, Window,
};

/// The end of a match, with what it has put on the two tapes.
type Match<'i> = (usize, Nodes, Marks<'i>);

type RuleMemo<'i> = runtime::Memo<Match<'i>, (MinPrecedence, Window)>;

pub(super) struct Caches<'i> {
    memos: Vec<RuleMemo<'i>>,
    failures: FailureMemo,
    blanks: Vec<LatestBlanks>,
    loops: Vec<LoopMemo>,
    /// Room for the key of an attempt.
    spans: Vec<Group>,
}

impl Default for Caches<'_> {
    fn default() -> Self {
        Caches {
            memos: Vec::new(),
            failures: FailureMemo::EMPTY,
            blanks: Vec::new(),
            loops: Vec::new(),
            spans: Vec::new(),
        }
    }
}

/// The cache with this `index`. A run makes only as many as it comes to.
fn nth<T>(caches: &mut Vec<T>, index: usize, empty: fn() -> T) -> &mut T {
    if index >= caches.len() {
        caches.resize_with(index + 1, empty);
    }
    &mut caches[index]
}

impl<'i> Caches<'i> {
    fn memo(&mut self, memo: Memo) -> &mut RuleMemo<'i> {
        nth(&mut self.memos, memo.index, || runtime::Memo::EMPTY)
    }

    fn blanks(&mut self, index: usize) -> &mut LatestBlanks {
        nth(&mut self.blanks, index, || LatestBlanks::NONE)
    }

    fn cached_loop(&mut self, index: usize) -> &mut LoopMemo {
        nth(&mut self.loops, index, || LoopMemo::NONE)
    }

    fn note_spans(&mut self, attempt: &Attempt, frame: &Frame, window: Window) {
        self.spans.clear();
        self.spans.push(window.as_group());
        self.spans.extend(attempt.spans.iter().map(|span| match *span {
            Span::SavedGroup(slot) => frame.group(slot),
            Span::Between(start, end) => Some((frame.get(start), frame.get(end))),
        }));
    }
}

fn min_precedence(frame: &mut Frame) -> [u32; 2] {
    frame.pair(ARGUMENTS).map(|level| level as u32)
}

impl Machine<'_, '_, '_> {
    pub(super) fn cache(&mut self, op: &CacheOp, frame: &mut Frame) -> Outcome {
        let (at, caches) = (frame.at, &mut self.extras.get_or_insert_default().caches);
        match *op {
            CacheOp::RecallRule { memo, unknown } => return self.recall_rule(memo, unknown, frame),
            CacheOp::KeepRule { memo, has_matched } => self.keep_rule(memo, has_matched, frame),
            CacheOp::RecallAttempt { ref attempt, unknown } => {
                *frame.pair(attempt.start) = [at, caches.failures.mark()];
                caches.note_spans(attempt, frame, self.cx.window());
                let known = caches.failures.recall(self.cx, (attempt.site, at, &caches.spans));
                return known.map_or(Outcome::Jump(unknown), Outcome::from);
            }
            CacheOp::Backtrack { ref attempt, has_matched } => {
                let [start, mark] = *frame.pair(attempt.start);
                caches.note_spans(attempt, frame, self.cx.window());
                caches.failures.backtrack(self.cx, (attempt.site, start, &caches.spans), mark, has_matched);
            }
            CacheOp::RecallBlanks(index) => return frame.move_to(caches.blanks(index).recall(at)),
            CacheOp::KeepBlanks { index, start, mark: None } => caches.blanks(index).keep(frame.get(start), at),
            CacheOp::KeepBlanks { index, start, mark: Some(mark) } => {
                let mark = self.recovery_mark(frame, mark);
                let latest = self.extras.get_or_insert_default().caches.blanks(index);
                latest.keep_if_sound(self.cx, mark, frame.get(start), at);
            }

            CacheOp::BeginLoop(index) => caches.cached_loop(index).begin(at),
            CacheOp::IterateLoop(index) => {
                if let Some(end) = caches.cached_loop(index).iterate(at) {
                    frame.at = end;
                    return Outcome::Otherwise;
                }
            }
            CacheOp::FinishLoop(index) => caches.cached_loop(index).finish(at),
            CacheOp::NextStart(start) => return frame.move_to(self.input.unit(frame.get(start)).map(|(_, end)| end)),
            CacheOp::IsLoopAhead => return LoopMemo::any_is_ahead(&caches.loops, at).into(),
        }
        Outcome::Next
    }

    fn recall_rule(&mut self, memo: Memo, unknown: Address, frame: &mut Frame) -> Outcome {
        let extras = self.extras.get_or_insert_default();
        match extras.caches.memo(memo).recall(
            self.cx,
            frame.at,
            (min_precedence(frame), self.cx.window()),
            Clone::clone,
        ) {
            Ok(Some((end, nodes, marks))) => {
                frame.at = self.tape.paste((end, nodes));
                self.marks.paste(marks);
                Outcome::Next
            }
            Ok(None) => Outcome::Jump(FAIL),
            Err(start) => {
                extras.attempts.set(frame.index(memo.opening), start);
                *frame.pair(memo.opening) = [frame.at, self.tape.mark()];
                frame.set(memo.capture_opening, self.marks.mark());
                Outcome::Jump(unknown)
            }
        }
    }

    fn keep_rule(&mut self, memo: Memo, has_matched: bool, frame: &mut Frame) {
        let (opening, extras) = (frame.opening(memo.opening), self.extras.get_or_insert_default());
        let outcome = has_matched.then(|| {
            let nodes = self.tape.copy(opening.first, self.tape.mark());
            (frame.at, nodes, self.marks.copy(frame.get(memo.capture_opening)))
        });
        let start = extras.attempts.get(frame.index(memo.opening));
        extras.caches.memo(memo).keep(
            self.cx,
            opening.start,
            (min_precedence(frame), self.cx.window()),
            start,
            outcome,
        );
    }
}
