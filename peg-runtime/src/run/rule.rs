//! The link between a [`Parser`](crate::Parser) and generated code.

use super::context::Context;
use super::repair::calls::NativeCall;
use super::repair::program::TreeStart;
use crate::input::Input;
use crate::report::error::Error;
use core::{marker::PhantomData, ops::Range};

/// A public rule of a grammar: what a [`Parser`](crate::Parser) runs. The trait is sealed.
pub trait Rule: Copy + sealed::Sealed {
    /// `str` or `[u8]`.
    type Input: Input + ?Sized;
}

/// A [`Rule`] that reads input living for `'i`. The trait is sealed.
///
/// Name it to write a function that takes any parser: `parser: Parser<impl Yields<'i, Input = str, Output = T>>`.
pub trait Yields<'i>: Rule {
    /// The rule's declared type, or `()`.
    type Output;

    #[doc(hidden)]
    type Grammar;
    #[doc(hidden)]
    type Start: Start<'i, Self::Grammar, Self::Input, Output = Self::Output>;
    #[doc(hidden)]
    fn grammar(&self) -> &Self::Grammar;
    #[doc(hidden)]
    fn reword(error: Error, _input: &Self::Input) -> Error {
        error
    }
}

/// A [`Rule`] of a grammar with the attribute `#[tree]`. The trait is sealed.
///
/// Name it to write a function that takes any parser with trees: `parser: Parser<impl HasTree<'i, Input = str>>`.
#[diagnostic::on_unimplemented(
    message = "this parser's grammar makes no trees",
    label = "needs `#[tree]` on the struct of the grammar"
)]
pub trait HasTree<'i>: Yields<'i> {}

/// What is known of a public rule.
#[derive(Clone, Copy)]
pub struct Summary {
    /// Whether the rule reaches a `->?`, which `check` runs and a predicate must not.
    pub has_fallible: bool,
    /// Whether its grammar uses `#[recover]`.
    pub recovers: bool,
    /// Whether its grammar has a `=>` or a `->?` that mentions `self`, and so has to run as often as it is written to.
    pub keeps_state: bool,
    /// No match is shorter than the first, or longer than the second.
    pub lengths: [usize; 2],
}

/// The ways into one rule of the grammar `G`, which `grammar!` implements, and so does the machine of a grammar that is
/// read at run time.
///
/// Each takes the offset to start at, past any blanks, and the depth of recursion that is left, and returns the offset
/// reached.
pub trait Start<'i, G, I: Input + ?Sized> {
    /// The rule's value.
    type Output;

    /// What is known of the rule.
    fn summary(grammar: &G) -> Summary;
    /// Matches and builds the value.
    fn build(grammar: &G, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<(usize, Self::Output)>;
    /// Matches, and builds only the values that `=>`, `->?` and counts need.
    fn check(grammar: &G, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<usize>;
    /// Matches, and notes each failure from the context's horizon on. It takes shortcuts only before the horizon, and
    /// runs a `->?` only where its value is needed.
    fn explain(grammar: &G, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<usize>;
    /// The first offset from `at` on where the rule might match.
    fn next_candidate(grammar: &G, bytes: &[u8], at: usize) -> usize;
    /// Given that the rule fails at `at`, an offset before which it fails everywhere; `at` if none is known.
    fn after_false_start(grammar: &G, cx: &mut Context<I>, input: &I, bytes: &[u8], at: usize) -> usize;

    /// The value of [`Self::build`], if the caller `accepts` the end of the match. Work that may wait until then does.
    #[inline(always)]
    fn build_if<'r>(
        grammar: &G,
        cx: &mut Context<'r, I>,
        input: &'i I,
        at: usize,
        depth: usize,
        accepts: impl FnOnce(&mut Context<'r, I>, usize) -> bool,
    ) -> Option<Self::Output> {
        let (end, value) = Self::build(grammar, cx, input, at, depth)?;
        accepts(cx, end).then_some(value)
    }

    /// The range ends at the first offset from `at` on that has something which every match needs, and starts
    /// as far before that as a match may begin. Both are the end of the input if there is no such offset.
    #[inline(always)]
    fn next_region(_grammar: &G, _bytes: &[u8], at: usize) -> Range<usize> {
        at..usize::MAX
    }

    /// The first offset from `at` on where the rule is not sure to fail. It tries the part of the rule that needs
    /// none of the user's code, and remembers where each loop ends, so that no text is read again from each character.
    #[inline(always)]
    fn prefilter(_grammar: &G, _cx: &mut Context<I>, _input: &'i I, at: usize, _depth: usize) -> Option<usize> {
        Some(at)
    }

    /// Skips the blanks that may stand around the rule.
    #[inline(always)]
    fn blanks(_grammar: &G, _cx: &mut Context<I>, _input: &'i I, at: usize, _depth: usize) -> Option<usize> {
        Some(at)
    }

    /// Skips the same blanks in explaining code.
    #[inline(always)]
    fn explain_blanks(_grammar: &G, _cx: &mut Context<I>, _input: &'i I, at: usize, _depth: usize) -> Option<usize> {
        Some(at)
    }

    /// The end of the run of word characters from `at`.
    fn word_end(_grammar: &G, _input: &I, _bytes: &[u8], at: usize) -> usize {
        at
    }

    /// Present if the grammar has `#[tree]`.
    fn tree(_grammar: &G) -> Option<TreeStart<'_>> {
        None
    }

    /// Makes a call for a tree.
    fn native(_grammar: &G, _cx: &mut Context<I>, _input: &'i I, _call: NativeCall) -> Option<usize> {
        None
    }
}

/// A grammar and the marker of one of its rules.
pub struct PublicRule<'g, G, I: ?Sized, S> {
    pub(crate) grammar: &'g G,
    pub(crate) start: PhantomData<fn(&I) -> S>,
}

impl<G, I: ?Sized, S> Clone for PublicRule<'_, G, I, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G, I: ?Sized, S> Copy for PublicRule<'_, G, I, S> {}

impl<G, I: Input + ?Sized, S> Rule for PublicRule<'_, G, I, S> {
    type Input = I;
}

impl<'i, G, I: Input + ?Sized, S: Start<'i, G, I>> Yields<'i> for PublicRule<'_, G, I, S> {
    type Output = S::Output;
    type Grammar = G;
    type Start = S;

    #[inline]
    fn grammar(&self) -> &G {
        self.grammar
    }
}

// A method of a grammar without `#[tree]` hides this.
#[diagnostic::do_not_recommend]
impl<'i, G, I: Input + ?Sized, S: Start<'i, G, I>> HasTree<'i> for PublicRule<'_, G, I, S> {}

/// The same for a rule with arguments. `G` is a reference to the grammar, and those.
pub struct RuleWithArguments<G, I: ?Sized, S> {
    pub(crate) call: G,
    pub(crate) start: PhantomData<fn(&I) -> S>,
}

impl<G: Copy, I: ?Sized, S> Clone for RuleWithArguments<G, I, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: Copy, I: ?Sized, S> Copy for RuleWithArguments<G, I, S> {}

impl<G: Copy, I: Input + ?Sized, S> Rule for RuleWithArguments<G, I, S> {
    type Input = I;
}

impl<'i, G: Copy, I: Input + ?Sized, S: Start<'i, G, I>> Yields<'i> for RuleWithArguments<G, I, S> {
    type Output = S::Output;
    type Grammar = G;
    type Start = S;

    #[inline]
    fn grammar(&self) -> &G {
        &self.call
    }
}

#[diagnostic::do_not_recommend]
impl<'i, G: Copy, I: Input + ?Sized, S: Start<'i, G, I>> HasTree<'i> for RuleWithArguments<G, I, S> {}

/// What has the last word on the errors of a rule.
pub trait Wording<I: ?Sized>: Copy {
    /// `error`, which lies in `input`, with a better message if there is one.
    fn reword(error: Error, input: &I) -> Error;
}

/// The rule `R`, with its errors worded by `W`.
#[derive(Clone, Copy)]
pub struct Reworded<R, W>(pub(crate) R, pub(crate) W);

impl<R: Rule, W: Copy> Rule for Reworded<R, W> {
    type Input = R::Input;
}

impl<'i, R: Yields<'i>, W: Wording<R::Input>> Yields<'i> for Reworded<R, W> {
    type Output = R::Output;
    type Grammar = R::Grammar;
    type Start = R::Start;

    #[inline]
    fn grammar(&self) -> &R::Grammar {
        self.0.grammar()
    }

    fn reword(error: Error, input: &R::Input) -> Error {
        W::reword(error, input)
    }
}

mod sealed {
    pub trait Sealed {}
    impl<G, I: ?Sized, S> Sealed for super::PublicRule<'_, G, I, S> {}
    impl<G, I: ?Sized, S> Sealed for super::RuleWithArguments<G, I, S> {}
    impl<R, W> Sealed for super::Reworded<R, W> {}
}
