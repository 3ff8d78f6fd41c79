//! What `p ->? f` makes of the answer of `f`.

use super::context::Context;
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
    /// Why it does not.
    type Error;
    /// Itself.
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

/// Stands for [`accept`], inside the closure of a ghost.
pub fn accepted<T, E>(_answer: Result<T, E>) -> T {
    unreachable!("the closure of a ghost never runs")
}

#[cold]
#[inline(never)]
fn refuse<I: Encoding + ?Sized>(error: impl Into<Box<AnyError>>, cx: &mut Context<I>, site: usize, text: Range<usize>) {
    cx.events += 1;
    cx.look(text.end, 0);
    if cx.peeking == 0 {
        cx.stop(Fault::Refused(Refusal { site, text, reason: Reason::new(error.into()) }));
    }
}

/// Whether the first run ended at this `->?` over `text`. The run that words its error then ends here too.
///
/// A function that mentions `self` is taken to keep state.
pub fn was_refused<I: Encoding + ?Sized>(
    cx: &mut Context<I>,
    site: usize,
    text: Range<usize>,
    keeps_state: bool,
) -> bool {
    let known = match &mut cx.watch {
        Some(watch) => Some(&mut watch.refused),
        None => cx.failures.as_mut().map(|failures| &mut failures.refused),
    };
    let known = known.filter(|known| known.as_ref().is_some_and(|known| known.site == site && known.text == text));
    if cx.peeking > 0 {
        // The same call would do more outside the predicate, so there it cannot take this one's outcome.
        cx.events += usize::from(known.is_some() || cx.recovery.is_some());
        return false;
    }
    let refusal = known.and_then(Option::take);
    cx.pass_fallible(keeps_state);
    let Some(refusal) = refusal else { return false };
    cx.events += 1;
    cx.stop(Fault::Refused(refusal));
    true
}
