//! What `p ->? f` makes of the answer of `f`.

use super::context::Context;
use super::mode::Mode;
use crate::input::Encoding;
use crate::report::fault::Fault;
use crate::report::refusal::{AnyError, Reason, Refusal};
use alloc::boxed::Box;
use core::ops::Range;

/// What a `->?` function may return.
#[diagnostic::on_unimplemented(
    message = "a `->?` function must return a `Result`, not `{Self}`",
    label = "use `->` for a function that cannot fail, or `=>` for one that returns an `Option`"
)]
pub trait Fallible {
    /// What the capture yields.
    type Value;
    /// Why the function refused.
    type Error;
    /// The answer as a plain `Result`.
    fn result(self) -> Result<Self::Value, Self::Error>;
}

impl<T, E> Fallible for Result<T, E> {
    type Value = T;
    type Error = E;

    #[inline]
    fn result(self) -> Self {
        self
    }
}

/// The value in `answer`. Without one the parse is halted over `text`, unless a predicate is open.
///
/// `site` tells this `->?` from the others of its grammar.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn accept<I: Encoding + ?Sized, T>(
    answer: Result<T, impl Into<Box<AnyError>>>,
    cx: &mut Context<I>,
    site: usize,
    text: Range<usize>,
) -> Option<T> {
    answer.map_err(|error| refuse(error, cx, site, text)).ok()
}

/// Stands for [`accept`], inside the closure of a [`Ghost`](crate::values::ghost::Ghost).
pub fn accepted<T, E>(_answer: Result<T, E>) -> T {
    unreachable!("the closure of a ghost never runs")
}

#[cold]
#[inline(never)]
fn refuse<I: Encoding + ?Sized>(error: impl Into<Box<AnyError>>, cx: &mut Context<I>, site: usize, text: Range<usize>) {
    cx.look_ahead.note(text.end, 0);
    let limit = cx.window().end();
    cx.effect().raise(|| Fault::Refused(Refusal { site, text, limit, reason: Reason::new(error.into()) }));
}

/// Stands for a `->?` in explaining code, which does not run the function. If the run that is being repeated ended at
/// this `->?` over `text`, this one is halted too, and the answer is true.
///
/// `keeps_state` says whether the function mentions `self`.
pub fn was_refused<I: Encoding + ?Sized>(
    cx: &mut Context<I>,
    site: usize,
    text: Range<usize>,
    keeps_state: bool,
) -> bool {
    let is_refused = cx.known_refusal().is_some_and(|refusal| refusal.is_of(site, &text));
    if !is_refused && !cx.is_recovering() {
        return false;
    }
    let state = cx.effect();
    if state.nesting.is_in_predicate() {
        return false;
    }
    match &mut state.mode {
        Mode::PlainParse(_, log) => log.note_fallible(keeps_state),
        Mode::ExplainRecovery(_, history) => history.pass_fallible(site, &text),
        _ => {}
    }
    if is_refused && let Some(refusal) = state.mode.take_refusal() {
        state.stop(Fault::Refused(refusal));
    }
    is_refused
}
