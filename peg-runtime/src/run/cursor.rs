//! Match-time captures: what `p => f` hands to `f`, and what it makes of the answer.

use super::context::Context;
use super::expect::note_rejection;
use crate::input::{Encoding, Input};
use alloc::string::{String, ToString};
use core::fmt::{self, Debug, Display, Formatter};
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering};

/// The parser's position, as the `f` of `p => f` sees it: just after `p`.
///
/// ```
/// pegsmith::grammar! {
///     struct Netstrings;
///     pub string: &'i str <- (length ':') => |cursor, length| {
///         let body = cursor.rest().get(..length)?;
///         cursor.advance(length);
///         Some(body)
///     } ','
///     length: usize <- %d+ => |_, digits| { digits.parse() }
/// }
///
/// assert_eq!(Netstrings.string().parse("3:a,b,")?, "a,b");
/// # Ok::<(), pegsmith::Error>(())
/// ```
pub struct Cursor<'i, I: Input + ?Sized = str> {
    input: &'i I,
    /// Always on a boundary of `input`.
    offset: usize,
    /// Whether the function has tried to move past the end, or into a character.
    overran: bool,
    /// Whether the function has seen where the input ends. It is atomic to keep the cursor `Sync`.
    has_looked: AtomicBool,
}

impl<'i, I: Input + ?Sized> Cursor<'i, I> {
    /// The whole input. In the `q` of a `p |> q` it ends where the text of `p` does.
    #[inline]
    #[must_use]
    pub fn input(&self) -> &'i I {
        self.has_looked.store(true, Ordering::Relaxed);
        self.input
    }

    /// The position in bytes, from 0.
    #[inline]
    #[must_use]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The input from the position on.
    #[inline]
    #[must_use]
    pub fn rest(&self) -> &'i I {
        self.input().part(self.offset, self.input.as_ref().len())
    }

    /// Moves on by `bytes`; the parse resumes there if the function accepts.
    ///
    /// A move past the end, or into a character, leaves the position alone and makes the capture fail.
    #[inline]
    pub fn advance(&mut self, bytes: usize) {
        match self.offset.checked_add(bytes) {
            Some(offset) if self.input.is_boundary(offset) => self.offset = offset,
            offset => {
                self.overran = true;
                *self.has_looked.get_mut() |= offset.is_none_or(|offset| offset > self.input.as_ref().len());
            }
        }
    }
}

impl<I: Input + ?Sized> Debug for Cursor<'_, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor").field("offset", &self.offset).finish_non_exhaustive()
    }
}

/// A cursor at `offset`, which is a boundary.
#[inline]
pub fn cursor<I: Input + ?Sized>(input: &I, offset: usize) -> Cursor<'_, I> {
    Cursor { input, offset, overran: false, has_looked: AtomicBool::new(false) }
}

/// What a `=>` function may return.
#[diagnostic::on_unimplemented(
    message = "a `=>` function must return `bool`, `Option` or `Result`, not `{Self}`",
    label = "use `->` for a function that cannot refuse"
)]
pub trait Verdict {
    /// What the capture yields.
    type Value;
    /// The value, if the function accepted.
    fn value(self) -> Option<Self::Value>;
    /// Why the function refused, if it said.
    fn reason(&self) -> Option<String> {
        None
    }
}

impl Verdict for bool {
    type Value = ();

    #[inline]
    fn value(self) -> Option<()> {
        self.then_some(())
    }
}

impl<T> Verdict for Option<T> {
    type Value = T;

    #[inline]
    fn value(self) -> Option<T> {
        self
    }
}

impl<T, E: Display> Verdict for Result<T, E> {
    type Value = T;

    #[inline]
    fn value(self) -> Option<T> {
        self.ok()
    }

    fn reason(&self) -> Option<String> {
        self.as_ref().err().map(E::to_string)
    }
}

/// Where the parse resumes and with what value, unless the function has refused. Explaining code passes the matched
/// `text`, so that a refusal is noted.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decide<I: Input + ?Sized, V: Verdict>(
    verdict: V,
    cursor: &Cursor<'_, I>,
    context: &mut Context<I>,
    text: Option<Range<usize>>,
) -> Option<(usize, V::Value)> {
    let overrun = if <I as Encoding>::IS_TEXT {
        "this reaches past the end of the input, or into a character"
    } else {
        "this reaches past the end of the input"
    };
    let refusal = text.map(|text| (text, verdict.reason().or_else(|| cursor.overran.then(|| overrun.into()))));
    let outcome = verdict.value().filter(|_| !cursor.overran).map(|value| (cursor.offset, value));
    let is_at_end = cursor.offset == cursor.input.as_ref().len();
    if cursor.has_looked.load(Ordering::Relaxed) && (outcome.is_none() || is_at_end) {
        context.look_past_end();
    }
    if let Some((text, reason)) = refusal.filter(|_| outcome.is_none()) {
        note_rejection(context, text, reason);
    }
    outcome
}
