//! What `%name` and `%(expr)` may stand for.

use super::borrowed::Borrowed;
use super::context::Context;
use super::expect::{expect, expect_text};
use super::parser::Parser;
use super::rule::Yields;
use crate::input::Input;

/// A Rust value used as a pattern. `Kind` keeps the blanket implementations apart, and is inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot stand after `%` in a grammar on `{I}`",
    label = "not a pattern",
    note = "`%` takes a predicate on a `char` (a `u8` on bytes), a string, a `Parser` on the same input, or a `Glob`"
)]
pub trait External<'i, I: Input + ?Sized, Kind> {
    /// Matches at `at`, and returns the offset reached.
    fn check(&self, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<usize>;

    /// [`Self::check`] in explaining code, which notes a failure. `name` is how the grammar spells this pattern.
    fn explain(&self, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize, name: &'static str) -> Option<usize> {
        let end = self.check(cx, input, at, depth);
        if end.is_none() {
            expect(cx, at, name);
        }
        end
    }

    /// Whether the pattern only looks at the input, so that it need not be tried where the outcome is known.
    fn is_plain(&self) -> bool {
        true
    }
}

/// A pattern that takes all the input that is left, or nothing: a glob.
pub trait Pattern {
    /// Whether the pattern matches the whole of `rest`.
    fn match_rest(&self, rest: &[u8]) -> bool;
}

impl<P: Pattern + ?Sized> Pattern for &P {
    fn match_rest(&self, rest: &[u8]) -> bool {
        P::match_rest(self, rest)
    }
}

/// Gives a closure's parameter its type.
#[inline]
pub fn predicate<I: Input + ?Sized, F: Fn(I::Unit) -> bool>(test: F) -> F {
    test
}

// The `Kind`s of `External`.
pub struct ByValue;
pub struct ByReference;
pub struct Text;
pub struct Rest;
pub struct Grammar;

impl<I: Input + ?Sized, F: Fn(I::Unit) -> bool> External<'_, I, ByValue> for F {
    #[inline]
    fn check(&self, _: &mut Context<I>, input: &I, at: usize, _: usize) -> Option<usize> {
        input.unit(at).and_then(|(unit, end)| self(unit).then_some(end))
    }
}

impl<I: Input + ?Sized, F: Fn(&I::Unit) -> bool> External<'_, I, ByReference> for F {
    #[inline]
    fn check(&self, _: &mut Context<I>, input: &I, at: usize, _: usize) -> Option<usize> {
        input.unit(at).and_then(|(unit, end)| self(&unit).then_some(end))
    }
}

impl<I: Input + ?Sized, T: AsRef<I> + ?Sized> External<'_, I, Text> for T {
    #[inline]
    fn check(&self, cx: &mut Context<I>, input: &I, at: usize, _: usize) -> Option<usize> {
        cx.look_ahead.text_at(input.as_ref(), at, self.as_ref().as_ref())
    }

    fn explain(&self, cx: &mut Context<I>, input: &I, at: usize, _: usize, _: &'static str) -> Option<usize> {
        expect_text(cx, input.as_ref(), at, self.as_ref().as_ref())
    }
}

impl<I: Input + ?Sized, P: Pattern> External<'_, I, Rest> for P {
    #[inline]
    fn check(&self, cx: &mut Context<I>, input: &I, at: usize, _: usize) -> Option<usize> {
        cx.look_past_end();
        let bytes: &[u8] = input.as_ref();
        self.match_rest(bytes.get(at..)?).then_some(bytes.len())
    }
}

impl<'i, I: Input + ?Sized, R: Yields<'i, Input = I>> External<'i, I, Grammar> for Parser<R> {
    #[inline]
    fn check(&self, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<usize> {
        Borrowed::check(self, cx, input, at, depth)
    }

    fn explain(&self, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize, _: &'static str) -> Option<usize> {
        Borrowed::explain(self, cx, input, at, depth)
    }

    fn is_plain(&self) -> bool {
        false
    }
}
