//! The values that a failed alternative has built, kept for the next one that begins alike.
//!
//! They are moved here and out again, so none needs `Clone`.

use super::context::Context;
use super::explain::Surroundings;
use super::retries::Extent;
use crate::input::Encoding;
use crate::report::failures::Level;
use alloc::{boxed::Box, vec::Vec};

/// Where a rule was called, and the groups from outside that it refers to.
#[derive(Clone, Copy, PartialEq)]
pub struct Ticket<const N: usize>(pub usize, pub [Extent; N]);

impl<const N: usize> Ticket<N> {
    /// The call with its traces and its end, if it may be shared.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn matched<R>(self, traces: Option<R>, end: usize) -> Option<((Self, R), usize)> {
        Some(((self, traces?), end))
    }
}

/// What a call did besides returning, which has to be done again for the call that takes its outcome.
pub trait Traces {
    /// It did nothing.
    const NONE: Self;

    /// Whether a call from here would do the same.
    #[inline]
    fn fit<I: Encoding + ?Sized>(&self, _cx: &Context<I>) -> bool {
        true
    }

    /// Does it again.
    #[inline]
    fn replay<I: Encoding + ?Sized>(&self, _cx: &mut Context<I>) {}
}

/// A run that notes no failures shares only the calls that had no events.
impl Traces for () {
    const NONE: Self = ();
}

/// The failures that a call has noted, if it had any events.
pub struct Notes(Option<Box<Noted>>);

struct Noted {
    surroundings: Surroundings,
    failures: Option<Box<Level>>,
}

impl Traces for Notes {
    const NONE: Self = Notes(None);

    #[inline]
    fn fit<I: Encoding + ?Sized>(&self, cx: &Context<I>) -> bool {
        self.0.as_ref().is_none_or(|noted| noted.surroundings == cx.surroundings())
    }

    #[inline]
    fn replay<I: Encoding + ?Sized>(&self, cx: &mut Context<I>) {
        cx.events += usize::from(self.0.is_some());
        cx.replay(self.0.as_ref().and_then(|noted| noted.failures.as_deref()));
    }
}

impl<I: Encoding + ?Sized> Context<'_, I> {
    /// Opens a call whose notes may be shared, and returns the mark for [`Self::end_notes`].
    #[inline]
    pub fn begin_notes(&mut self) -> (usize, usize) {
        self.open();
        (self.events, self.mark())
    }

    /// Closes that call. It has no notes if it has done more than they could repeat.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_notes(&mut self, (events, mark): (usize, usize)) -> Option<Notes> {
        let notes = if self.events == events { Some(Notes::NONE) } else { self.notes_since(mark) };
        self.close_plainly();
        notes
    }

    #[cold]
    fn notes_since(&mut self, mark: usize) -> Option<Notes> {
        let can_be_repeated = self.failures.is_some() && self.mark() == mark && !self.halted() && !self.has_met_state;
        let noted = || Noted { surroundings: self.surroundings(), failures: self.scope_so_far() };
        can_be_repeated.then(noted).map(|noted| Notes(Some(Box::new(noted))))
    }
}

/// The outcomes of one rule that are to spare.
pub struct Spares<T, R, const N: usize> {
    /// The earliest match.
    next: Option<(Ticket<N>, R, T)>,
    /// The others, from the last down.
    later: Vec<(Ticket<N>, R, T)>,
    /// The latest failure.
    failed: (Ticket<N>, R),
}

impl<T, R: Traces, const N: usize> Spares<T, R, N> {
    /// There are none.
    pub const NONE: Self = Spares { next: None, later: Vec::new(), failed: (Ticket(usize::MAX, [None; N]), R::NONE) };

    /// Whether [`Self::take`] has the outcome of this call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn knows<I: Encoding + ?Sized>(&self, cx: &Context<I>, call: Ticket<N>) -> bool {
        self.has_match(cx, call) || (self.failed.0 == call && self.failed.1.fit(cx))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_match<I: Encoding + ?Sized>(&self, cx: &Context<I>, call: Ticket<N>) -> bool {
        matches!(&self.next, Some((own, traces, _)) if *own == call && traces.fit(cx))
    }

    /// The outcome of a call that it knows.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take<I: Encoding + ?Sized>(&mut self, cx: &mut Context<I>, call: Ticket<N>) -> Option<T> {
        if !self.has_match(cx, call) {
            self.failed.1.replay(cx);
            return None;
        }
        let (_, traces, outcome) = self.next.take()?;
        traces.replay(cx);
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
    pub fn give(&mut self, (call, traces): (Ticket<N>, R), outcome: T) {
        if self.next.is_some() {
            self.make_room(call.0);
        }
        self.next = Some((call, traces, outcome));
    }

    /// Drops the matches up to `at`, which the parse has passed without wanting them.
    #[inline(never)]
    fn make_room(&mut self, at: usize) {
        self.later.extend(self.next.take());
        while self.later.pop_if(|(own, ..)| own.0 <= at).is_some() {}
    }

    /// Keeps a failure, if it may be shared.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fail(&mut self, call: Ticket<N>, traces: Option<R>) {
        if let Some(traces) = traces {
            self.failed = (call, traces);
        }
    }
}
