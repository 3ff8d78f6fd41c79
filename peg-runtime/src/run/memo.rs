//! The cache of a `#[memo]` rule.

use super::context::{AttemptStart, Context, Record};
use super::positions::ByPosition;
use crate::input::Encoding;

/// The loosest level that a call of an operator table takes, and the loosest prefix operator that it may begin with.
pub type MinPrecedence = [u32; 2];

/// The outcomes of one rule, by position and by a key `K` of all else that they depend on.
pub struct Memo<T, K>(ByPosition<Memoised<T, K>>);

struct Memoised<T, K> {
    key: K,
    outcome: Option<T>,
    record: Record,
}

/// A copy of a rule's value.
#[inline]
pub fn cached<T: Clone>(value: &T) -> T {
    value.clone()
}

impl<T, K: PartialEq> Memo<T, K> {
    /// A cache with no outcomes.
    pub const EMPTY: Self = Memo(ByPosition::EMPTY);

    /// The outcome at `at`, with its effects replayed.
    ///
    /// # Errors
    /// If the outcome is not known. The caller then runs the rule, and hands the error to [`Self::keep`].
    pub fn recall<I: Encoding + ?Sized>(
        &self,
        cx: &mut Context<I>,
        at: usize,
        key: K,
        copy: impl Fn(&T) -> T,
    ) -> Result<Option<T>, AttemptStart> {
        let Some(known) = self.0.at(at).find(|known| known.key == key && known.record.is_valid(cx, at)) else {
            return Err(cx.begin_attempt());
        };
        known.record.replay(cx);
        Ok(known.outcome.as_ref().map(copy))
    }

    /// Keeps the outcome at `at`, with the effects since `start`.
    pub fn keep<I: Encoding + ?Sized>(
        &mut self,
        cx: &mut Context<I>,
        at: usize,
        key: K,
        start: AttemptStart,
        outcome: Option<T>,
    ) {
        if let Some(record) = cx.end_attempt(start) {
            self.0.add(at, Memoised { key, outcome, record });
        }
    }
}
