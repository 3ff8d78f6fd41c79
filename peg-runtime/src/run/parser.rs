//! [`Parser`]: the ways in which a user runs a rule.

use super::borrowed::match_end;
use super::context::Context;
#[cfg(feature = "trace")]
use super::mode::Mode;
use super::rule::{PublicRule, Reworded, Rule, RuleWithArguments, Start, Summary, Yields};
use super::stack::DEFAULT_MAX_STACK;
use crate::input::Input;
use crate::report::error::Error;
use alloc::vec::Vec;
use core::{fmt, marker::PhantomData, ops::Range};

const DEFAULT_DEPTH: usize = 512;

/// A rule of a grammar, ready to run on any number of inputs.
///
/// A grammar's method for a `pub` rule returns one. It is `Copy`, and borrows only the grammar.
///
/// ```
/// pegsmith::grammar! {
///     struct Numbers;
///     pub number: u32 <- %d+ => |_, digits| { digits.parse() }
/// }
///
/// let number = Numbers.number();
/// assert_eq!(number.parse("42")?, 42);
/// assert!(number.validate("42 km").is_err());
/// assert_eq!(number.prefix("42 km")?, (42, 2));
/// assert_eq!(number.find("in 42 km")?, (42, 3..5));
/// assert_eq!(number.find_iter("1, 22, 333").count(), 3);
/// # Ok::<(), pegsmith::Error>(())
/// ```
#[derive(Clone, Copy)]
#[must_use = "a parser does nothing until it is given input"]
pub struct Parser<R> {
    pub(crate) rule: R,
    pub(crate) max_depth: usize,
    pub(crate) max_stack: usize,
}

/// The parser of the rule that `S` marks.
#[inline]
pub const fn parser<G, I: Input + ?Sized, S>(grammar: &G) -> Parser<PublicRule<'_, G, I, S>> {
    Parser { rule: PublicRule { grammar, start: PhantomData }, max_depth: DEFAULT_DEPTH, max_stack: DEFAULT_MAX_STACK }
}

/// The same for a rule with arguments, which the `call` holds with the grammar.
#[inline]
pub const fn parser_with_arguments<G, I: Input + ?Sized, S>(call: G) -> Parser<RuleWithArguments<G, I, S>> {
    Parser {
        rule: RuleWithArguments { call, start: PhantomData },
        max_depth: DEFAULT_DEPTH,
        max_stack: DEFAULT_MAX_STACK,
    }
}

/// `parser`, with its errors worded by `wording`.
#[inline]
pub fn with_wording<R, W>(Parser { rule, max_depth, max_stack }: Parser<R>, wording: W) -> Parser<Reworded<R, W>> {
    Parser { rule: Reworded(rule, wording), max_depth, max_stack }
}

/// A value and the bytes that it came from.
pub(crate) type Found<T> = (T, Range<usize>);

impl<R: Rule> Parser<R> {
    /// This parser, failing with [`TooDeep`](crate::ErrorKind::TooDeep) after `turns` turns of a recursive cycle.
    /// The default is 512.
    pub const fn max_depth(self, turns: usize) -> Self {
        Parser { max_depth: turns, ..self }
    }

    /// This parser, failing with [`TooDeep`](crate::ErrorKind::TooDeep) once it has used `bytes` of stack.
    /// The default is safe on the main thread and on a default spawned one: 768 KiB on Windows and WebAssembly, and
    /// 1.5 MiB elsewhere. With the feature `stacker` the stack grows on demand, and there is no limit unless one is
    /// set.
    pub const fn max_stack(self, bytes: usize) -> Self {
        Parser { max_stack: bytes, ..self }
    }

    /// Matches the whole input and returns the rule's value.
    ///
    /// # Errors
    /// If the rule does not match, or leaves input over.
    #[inline]
    pub fn parse<'i>(&self, input: &'i R::Input) -> Result<R::Output, Error>
    where
        R: Yields<'i>,
    {
        Context::scoped(self.max_stack, |cx| self.build_all(cx, input).ok_or_else(|| self.error(cx, input, 0)))
    }

    /// The value of [`parse`](Self::parse), without the cost of wording an error.
    #[inline]
    pub fn parse_opt<'i>(&self, input: &'i R::Input) -> Option<R::Output>
    where
        R: Yields<'i>,
    {
        if !self.fits(input) {
            return None;
        }
        Context::scoped(self.max_stack, |cx| self.build_all(cx, input))
    }

    /// The verdict of [`parse`](Self::parse), building only the values that `=>`, `->?` and counts need.
    ///
    /// # Errors
    /// If the rule does not match, or leaves input over.
    #[inline]
    pub fn validate<'i>(&self, input: &'i R::Input) -> Result<(), Error>
    where
        R: Yields<'i>,
    {
        Context::scoped(
            self.max_stack,
            |cx| if self.check_all(cx, input) { Ok(()) } else { Err(self.error(cx, input, 0)) },
        )
    }

    /// The verdict of [`validate`](Self::validate), without the cost of wording an error.
    #[inline]
    #[must_use]
    pub fn is_match<'i>(&self, input: &'i R::Input) -> bool
    where
        R: Yields<'i>,
    {
        self.fits(input) && Context::scoped(self.max_stack, |cx| self.check_all(cx, input))
    }

    /// Matches at the start of the input, and returns the value and the number of bytes matched.
    ///
    /// # Errors
    /// If the rule does not match.
    #[inline]
    pub fn prefix<'i>(&self, input: &'i R::Input) -> Result<(R::Output, usize), Error>
    where
        R: Yields<'i>,
    {
        Context::scoped(self.max_stack, |cx| match self.build(cx, input, 0) {
            Some((value, range)) => Ok((value, match_end(0, range.start, range.end))),
            None => Err(self.error(cx, input, 0)),
        })
    }

    /// What [`prefix`](Self::prefix) gives, or `None` if more input could change that.
    ///
    /// ```
    /// pegsmith::grammar! { struct Numbers; pub number: u32 <- %d+ ->? str::parse }
    ///
    /// assert_eq!(Numbers.number().partial("12")?, None);
    /// assert_eq!(Numbers.number().partial("12;")?, Some((12, 2)));
    /// assert!(Numbers.number().partial("x").is_err());
    /// # Ok::<(), pegsmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the rule does not match, whatever may follow.
    #[inline]
    pub fn partial<'i>(&self, input: &'i R::Input) -> Result<Option<(R::Output, usize)>, Error>
    where
        R: Yields<'i>,
    {
        Context::scoped(self.max_stack, |cx| {
            let found = self.build(cx, input, 0);
            match self.if_certain(cx, input, found) {
                Some(Some((value, range))) => Ok(Some((value, match_end(0, range.start, range.end)))),
                Some(None) => Err(self.error(cx, input, 0)),
                None => Ok(None),
            }
        })
    }

    /// Like [`parse`](Self::parse), but goes on after an error where the grammar says how: where a rule with
    /// `#[recover(p)]` fails it matches `p` instead, and where `p^name` fails, the rule `name`.
    ///
    /// The value is `None` if the parse failed all the same. In a grammar that uses the attribute there are no errors
    /// exactly when `parse` succeeds, and the first is the one that `parse` gives.
    ///
    /// ```
    /// pegsmith::grammar! {
    ///     struct Sizes;
    ///     pub sizes: Vec<u8> <- {| size* |}
    ///     #[recover(([^ ';']* ';') -> { 0 })]
    ///     size: u8 <- %d+ ->? str::parse ';'
    /// }
    ///
    /// let (sizes, errors) = Sizes.sizes().parse_recovering("1;2x;300;4;");
    /// assert_eq!(sizes.unwrap(), [1, 0, 0, 4]);
    /// assert_eq!(errors.iter().map(|error| error.span()).collect::<Vec<_>>(), [3..4, 5..8]);
    /// ```
    pub fn parse_recovering<'i>(&self, input: &'i R::Input) -> (Option<R::Output>, Vec<Error>)
    where
        R: Yields<'i>,
    {
        self.recovering(input)
    }

    #[inline(always)]
    pub(super) fn summary<'i>(&self) -> Summary
    where
        R: Yields<'i>,
    {
        R::Start::summary(self.rule.grammar())
    }

    /// Whether a match may be as long as `input`.
    #[inline(always)]
    fn fits<'i>(&self, input: &'i R::Input) -> bool
    where
        R: Yields<'i>,
    {
        let [shortest, longest] = self.summary().lengths;
        (shortest..=longest).contains(&input.as_ref().len())
    }

    #[inline(always)]
    pub(crate) fn blanks<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input, at: usize) -> Option<usize>
    where
        R: Yields<'i>,
    {
        R::Start::blanks(self.rule.grammar(), cx, input, at, self.max_depth)
    }

    /// The match after the blanks at `at`.
    #[inline(always)]
    pub(crate) fn build<'i>(
        &self,
        cx: &mut Context<R::Input>,
        input: &'i R::Input,
        at: usize,
    ) -> Option<Found<R::Output>>
    where
        R: Yields<'i>,
    {
        let start = self.blanks(cx, input, at)?;
        R::Start::build(self.rule.grammar(), cx, input, start, self.max_depth).map(|(end, value)| (value, start..end))
    }

    #[inline(always)]
    pub(super) fn build_all<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input) -> Option<R::Output>
    where
        R: Yields<'i>,
    {
        let start = self.blanks(cx, input, 0)?;
        R::Start::build_if(self.rule.grammar(), cx, input, start, self.max_depth, |cx, end| {
            self.ends_at(cx, input, end)
        })
    }

    /// Whether only blanks follow `end`.
    #[inline(always)]
    fn ends_at<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input, end: usize) -> bool
    where
        R: Yields<'i>,
    {
        let is_all = self.blanks(cx, input, end) == Some(input.as_ref().len());
        if !is_all {
            cx.look_ahead.note_failure(end);
        }
        is_all
    }

    /// The end of the match after the first blanks.
    #[inline(always)]
    pub(crate) fn check<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input) -> Option<usize>
    where
        R: Yields<'i>,
    {
        let start = self.blanks(cx, input, 0)?;
        R::Start::check(self.rule.grammar(), cx, input, start, self.max_depth)
    }

    #[inline(always)]
    pub(super) fn check_all<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input) -> bool
    where
        R: Yields<'i>,
    {
        self.check(cx, input).is_some_and(|end| self.ends_at(cx, input, end))
    }
}

#[cfg(feature = "trace")]
impl<R> Parser<R> {
    /// Matches the start of `input`, building no values, and returns a report to print: each rule tried, indented,
    /// with its place and outcome; then how often each was tried again at the same place.
    ///
    /// Needs the feature `trace`.
    pub fn trace<'i>(&self, input: &'i R::Input) -> impl fmt::Display + use<'i, R>
    where
        R: Yields<'i>,
    {
        let mut cx = Context::new(self.max_stack);
        cx.effect().start_explaining(Mode::Trace(Default::default()), 0);
        if let Some(start) = R::Start::explain_blanks(self.rule.grammar(), &mut cx, input, 0, self.max_depth) {
            R::Start::explain(self.rule.grammar(), &mut cx, input, start, self.max_depth);
        }
        cx.trace().map(core::mem::take).unwrap_or_default().report(input.as_ref())
    }
}

impl<R> fmt::Debug for Parser<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parser { max_depth, max_stack, .. } = self;
        f.debug_struct("Parser").field("max_depth", max_depth).field("max_stack", max_stack).finish_non_exhaustive()
    }
}
