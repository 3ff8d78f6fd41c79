//! The names by which generated code still calls the runtime. Each only forwards.
#![allow(missing_docs)]

use super::Group;
use super::blanks::skip_past_errors;
use super::context::{AttemptStart, Context, Mark, Record};
use super::count::Iterations;
use super::expect::*;
use super::failure_memo::FailureMemo;
use super::recovery::{CallSite, Question, abandon_recovery, finish_recovery, recover_at_label};
use super::shared_results::{Replay, SharedResults, end_shared_call};
#[cfg(feature = "trace")]
use super::tracing::*;
use super::watch::Visit;
use crate::input::Encoding;
use crate::report::failures::Scope;
use crate::report::fault::{Hint, Label};
use crate::scan::loop_memo::LoopMemo;
use crate::scan::trie::Trie;
use core::ops::Range;

pub use super::memo::MinPrecedence as Floor;
pub use super::shared_results::{CallKey as Ticket, SharedResults as Spares};
pub use super::{context::Record as Notes, failure_memo::FailureMemo as Retries, recovery::Question as Probe};
pub use crate::scan::wide::{skip_to_bytes as leap_to_bytes, skip_to_groups as leap_to_groups};
pub use crate::scan::{byte_at as peek, loop_memo::LoopMemo as Run, trie::PackedLiteral as Lead};

impl<T, R: Replay, const N: usize> SharedResults<T, R, N> {
    pub const NONE: Self = Self::EMPTY;
}

impl LoopMemo {
    #[inline]
    pub fn turn(&mut self, at: usize) -> Option<usize> {
        self.iterate(at)
    }
}

impl FailureMemo {
    pub const NONE: Self = Self::EMPTY;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_back<I: Encoding + ?Sized, const N: usize>(
        &mut self,
        cx: &mut Context<I>,
        key: (usize, usize, [Group; N]),
        mark: usize,
        has_matched: bool,
    ) {
        self.backtrack(cx, key, mark, has_matched);
    }
}

macro_rules! forward {
    ($cx:ident: $($name:ident($($argument:ident: $ty:ty),*) $(-> $result:ty)? = $body:expr;)*) => {
        impl<I: Encoding + ?Sized> Context<'_, I> {$(
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $name(&mut self, $($argument: $ty),*) $(-> $result)? {
                let $cx = self;
                $body
            }
        )*}
    };
}

forward! { cx:
    begin_peek() = cx.begin_predicate();
    end_peek() = cx.end_predicate();
    begin_lookahead() = cx.begin_and_predicate();
    end_lookahead(start: usize, has_matched: bool) = cx.end_and_predicate(start, has_matched);
    open() = cx.open_scope();
    close(scope: Scope, start: usize) = cx.close_scope(scope, start);
    close_failed(scope: Scope, start: usize, name: Option<&'static str>) = cx.close_failed_scope(scope, start, name);
    close_plainly() = cx.merge_scope();
    begin_notes() -> AttemptStart = cx.begin_attempt();
    end_notes(start: AttemptStart) -> Option<Record> = end_shared_call(cx, start);
    give_up(at: usize) = cx.look_ahead.note_failure(at);
    look(at: usize, ahead: usize) = cx.look_ahead.note(at, ahead);
    has_room(bytes: &[u8], at: usize, length: usize) -> bool = cx.look_ahead.has_room(bytes, at, length);
    repeat_of(bytes: &[u8], at: usize, group: Group) -> Option<usize> = cx.look_ahead.back_reference(bytes, at, group);
    hint(hint: Hint, start: usize, end: usize) = note_hint(cx, hint, start, end);
    is_hopeless(first: &[u64; 4], bytes: &[u8], at: usize) -> bool = may_pass_over(cx, first, bytes, at);
    next_hopeful(trie: &Trie, bytes: &[u8], at: usize, first: usize) -> Option<usize> =
        next_literal_to_try(cx, trie, bytes, at, first);
    expect(at: usize, what: &'static str) = expect(cx, at, what);
    expect_candidate(trie: &Trie, index: usize, bytes: &[u8], at: usize) -> Option<usize> =
        expect_trie_literal(cx, trie, index, bytes, at);
    expect_literal(bytes: &[u8], at: usize, text: &[u8], what: &'static str) -> bool =
        expect_literal(cx, bytes, at, text, what);
    expect_in_any_case(bytes: &[u8], at: usize, text: &[u8], what: &'static str) -> bool =
        expect_in_any_case(cx, bytes, at, text, what);
    expect_repeat(bytes: &[u8], at: usize, group: Group, what: &'static str) -> Option<usize> =
        expect_back_reference(cx, bytes, at, group, what);
    expect_possible(count: Iterations, at: usize) = expect_possible_count(cx, count, at);
    recover(at: usize, label: &'static Label) -> bool = recover_at_label(cx, at, label);
    mend_again(site: CallSite, at: usize) -> bool = site.recover_again(cx, at);
    mend(
        site: CallSite,
        bytes: &[u8],
        at: usize,
        mark: Mark,
        ask: impl FnMut(&mut Self, usize, Question) -> Option<usize>
    ) -> bool = site.recover(cx, bytes, at, mark, ask);
    mended(mark: Mark) = finish_recovery(cx, mark);
    not_mended(mark: Mark) = abandon_recovery(cx, mark);
    pass_recovery(site: CallSite, at: usize) = site.note_failure(cx, at);
    skip_past_errors(
        rest: Range<usize>,
        explain: impl FnMut(&mut Self, usize) -> Option<usize>,
        skip: impl FnMut(&mut Self, usize) -> Option<usize>
    ) -> Option<usize> = skip_past_errors(cx, rest, explain, skip);
    resume(site: usize, at: usize, number: usize, groups: &mut [Group]) -> (Visit, usize, usize) =
        Visit::enter(cx, site, at, number, groups);
    keep_place(visit: &mut Visit, site: usize, at: usize, number: usize, groups: &[Group]) -> bool =
        visit.iterate(cx, site, at, number, groups);
}

#[cfg(feature = "trace")]
forward! { cx:
    enter(rule: &'static str, start: usize) = trace_enter(cx, rule, start);
    leave(end: Option<usize>) = trace_leave(cx, end);
    leave_blanks(end: usize) = trace_leave_blanks(cx, end);
    jump(rule: &'static str, start: usize) = trace_tail_call(cx, rule, start);
}
