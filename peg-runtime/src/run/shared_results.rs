//! The outcomes of the calls in a failed alternative, kept for a later alternative that begins with the same calls.
//!
//! Values are moved in and out again, so none needs `Clone`.

use super::Group;
use super::context::{AttemptStart, Context, Record};
use crate::input::Encoding;
use alloc::vec::Vec;

/// The offset of a call, and the named groups from outside that its rule refers to.
#[derive(Clone, Copy, PartialEq)]
pub struct CallKey<const N: usize>(pub usize, pub [Group; N]);

impl<const N: usize> CallKey<N> {
    /// What [`SharedResults::give`] needs of a call that has matched up to `end`, if the call has a `record`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn matched<R, E>(self, record: Option<R>, end: E) -> Option<((Self, R), E)> {
        Some(((self, record?), end))
    }
}

/// A [`Record`], or in fast code `()`. That shares only the calls with no effects, so an empty record needs no room.
pub trait Replay {
    /// That of a call with no effects.
    const EMPTY: Self;

    /// Whether the call at `at` would do the same now.
    #[inline]
    fn is_valid<I: Encoding + ?Sized>(&self, _cx: &Context<I>, _at: usize) -> bool {
        true
    }

    /// Repeats the effects of the call.
    #[inline]
    fn replay<I: Encoding + ?Sized>(&self, _cx: &mut Context<I>) {}
}

impl Replay for () {
    const EMPTY: Self = ();
}

impl Replay for Record {
    const EMPTY: Self = Record::EMPTY;

    #[inline]
    fn is_valid<I: Encoding + ?Sized>(&self, cx: &Context<I>, at: usize) -> bool {
        Record::is_valid(self, cx, at)
    }

    #[inline]
    fn replay<I: Encoding + ?Sized>(&self, cx: &mut Context<I>) {
        Record::replay(self, cx);
    }
}

/// Ends a call that began with [`Context::begin_attempt`], and returns its record if its outcome may be shared.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn end_shared_call<I: Encoding + ?Sized>(cx: &mut Context<I>, start: AttemptStart) -> Option<Record> {
    cx.end_attempt(start).filter(|record| record.is_empty() || !cx.has_met_user_state())
}

/// The outcomes of one rule that wait for a later call to take them.
pub struct SharedResults<T, R, const N: usize> {
    /// The match that begins first.
    next: Option<(CallKey<N>, R, T)>,
    /// The other matches, from the last in the input down.
    later: Vec<(CallKey<N>, R, T)>,
    /// The latest failure.
    failed: (CallKey<N>, R),
}

impl<T, R: Replay, const N: usize> SharedResults<T, R, N> {
    /// No outcomes.
    pub const EMPTY: Self =
        SharedResults { next: None, later: Vec::new(), failed: (CallKey(usize::MAX, [None; N]), R::EMPTY) };

    /// Whether [`Self::take`] has the outcome of this call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn knows<I: Encoding + ?Sized>(&self, cx: &Context<I>, call: CallKey<N>) -> bool {
        self.has_match(cx, call) || (self.failed.0 == call && self.failed.1.is_valid(cx, call.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_match<I: Encoding + ?Sized>(&self, cx: &Context<I>, call: CallKey<N>) -> bool {
        matches!(&self.next, Some((key, record, _)) if *key == call && record.is_valid(cx, call.0))
    }

    /// The outcome of a call for which [`Self::knows`] holds, with its effects replayed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take<I: Encoding + ?Sized>(&mut self, cx: &mut Context<I>, call: CallKey<N>) -> Option<T> {
        if !self.has_match(cx, call) {
            self.failed.1.replay(cx);
            return None;
        }
        let (_, record, outcome) = self.next.take()?;
        record.replay(cx);
        if !self.later.is_empty() {
            self.move_up();
        }
        Some(outcome)
    }

    #[cold]
    fn move_up(&mut self) {
        self.next = self.later.pop();
    }

    /// Keeps a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn give(&mut self, (call, record): (CallKey<N>, R), outcome: T) {
        if self.next.is_some() {
            self.make_room(call.0);
        }
        self.next = Some((call, record, outcome));
    }

    /// Empties `next`, and drops the matches up to `at`, which the parse has passed without wanting them.
    #[inline(never)]
    fn make_room(&mut self, at: usize) {
        self.later.extend(self.next.take());
        while self.later.pop_if(|(key, ..)| key.0 <= at).is_some() {}
    }

    /// Keeps a failure, if the call has a `record`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fail(&mut self, call: CallKey<N>, record: Option<R>) {
        if let Some(record) = record {
            self.failed = (call, record);
        }
    }
}
