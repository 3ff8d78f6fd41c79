//! The cache of a `#[memo]` rule.

use super::context::Context;
use super::explain::Surroundings;
use super::positions::ByPosition;
use crate::input::Encoding;
use crate::report::failures::Level;
use crate::report::recovered::Recovered;
use alloc::boxed::Box;

/// The loosest level that a call of an operator table takes, and the loosest prefix that it may begin with.
pub type Floor = [u32; 2];

/// The outcomes of one rule by position.
pub struct Memo<T>(ByPosition<Entry<T>>);

struct Entry<T> {
    outcome: Option<T>,
    /// Labels and failures count for nothing in a predicate, so an outcome from there does not serve outside.
    surroundings: Surroundings,
    floor: Floor,
    recovered: Box<[Recovered]>,
    failures: Option<Box<Level>>,
    has_events: bool,
}

/// The state of the context before a rule whose outcome is to be kept.
#[derive(Clone, Copy)]
pub struct Miss {
    mark: usize,
    events: usize,
}

/// A copy of a rule's value.
#[inline]
pub fn cached<T: Clone>(value: &T) -> T {
    value.clone()
}

impl<T> Memo<T> {
    /// It knows nothing.
    pub const EMPTY: Self = Memo(ByPosition::EMPTY);

    /// The outcome at `at`, with its errors and failures recorded again.
    ///
    /// # Errors
    /// If it is not known. [`Self::keep`] must then follow.
    pub fn recall<I: Encoding + ?Sized>(
        &self,
        cx: &mut Context<I>,
        at: usize,
        floor: Floor,
        copy: impl Fn(&T) -> T,
    ) -> Result<Option<T>, Miss> {
        let surroundings = cx.surroundings();
        let Some(entry) = self.0.at(at).find(|entry| entry.surroundings == surroundings && entry.floor == floor) else {
            cx.open();
            return Err(Miss { mark: cx.mark(), events: cx.events });
        };
        cx.replay(entry.failures.as_deref());
        cx.recovered.extend_from_slice(&entry.recovered);
        cx.events += usize::from(entry.has_events);
        Ok(entry.outcome.as_ref().map(copy))
    }

    /// Keeps the outcome at `at`, with what has happened since the `miss`.
    pub fn keep<I: Encoding + ?Sized>(
        &mut self,
        cx: &mut Context<I>,
        at: usize,
        floor: Floor,
        miss: Miss,
        outcome: Option<T>,
    ) {
        // A `#[recover]` rule may catch what has ended the parse, and that is no plain failure.
        if cx.halted() {
            return;
        }
        let (surroundings, recovered, failures) =
            (cx.surroundings(), cx.recovered[miss.mark..].into(), cx.scope_so_far());
        self.0
            .add(at, Entry { outcome, surroundings, floor, recovered, failures, has_events: cx.events != miss.events });
        cx.close_plainly();
    }
}
