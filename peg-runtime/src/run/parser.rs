//! Running a rule.

use super::context::Context;
use super::rule::{Entry, Rule, Start, Yields};
use crate::input::{Encoding, Input};
use crate::report::error::Error;
#[cfg(feature = "trace")]
use crate::report::trace::Trace;
use alloc::{boxed::Box, vec::Vec};
use core::{fmt, iter, marker::PhantomData, ops::Range};

const DEFAULT_DEPTH: usize = 512;
/// Leaves a quarter of a 2 MiB thread to the caller and the actions.
const DEFAULT_STACK: usize = 3 << 19;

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
pub const fn parser<G, I: Input + ?Sized, S>(grammar: &G) -> Parser<Entry<'_, G, I, S>> {
    Parser { rule: Entry { grammar, start: PhantomData }, max_depth: DEFAULT_DEPTH, max_stack: DEFAULT_STACK }
}

/// A value and the bytes that it came from.
type Found<T> = (T, Range<usize>);

impl<R: Rule> Parser<R> {
    /// This parser, failing with [`TooDeep`](crate::ErrorKind::TooDeep) after `turns` turns of a recursive cycle.
    /// The default is 512.
    pub const fn max_depth(self, turns: usize) -> Self {
        Parser { max_depth: turns, ..self }
    }

    /// This parser, failing with [`TooDeep`](crate::ErrorKind::TooDeep) once it has used `bytes` of stack.
    /// The default, 1.5 MiB, is safe on a thread of 2 MiB.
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
        let mut cx = Context::new(self.max_stack, false);
        match R::Start::build(self.rule.grammar(), &mut cx, input, 0, self.max_depth) {
            Some((end, value)) if end == input.as_ref().len() => Ok(value),
            _ => Err(self.error(&mut cx, input, 0)),
        }
    }

    /// The verdict of [`parse`](Self::parse), building only the values that `=>` functions need.
    ///
    /// # Errors
    /// If the rule does not match, or leaves input over.
    #[inline]
    pub fn validate<'i>(&self, input: &'i R::Input) -> Result<(), Error>
    where
        R: Yields<'i>,
    {
        let mut cx = Context::new(self.max_stack, false);
        match R::Start::check(self.rule.grammar(), &mut cx, input, 0, self.max_depth) {
            Some(end) if end == input.as_ref().len() => Ok(()),
            _ => Err(self.error(&mut cx, input, 0)),
        }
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
        let mut cx = Context::new(self.max_stack, false);
        match R::Start::build(self.rule.grammar(), &mut cx, input, 0, self.max_depth) {
            Some((end, value)) => Ok((value, end)),
            None => Err(self.error(&mut cx, input, 0)),
        }
    }

    /// The value and the place of the leftmost match.
    ///
    /// # Errors
    /// At the end of the input if there is no match; or where a label or a limit ended the search.
    pub fn find<'i>(&self, input: &'i R::Input) -> Result<Found<R::Output>, Error>
    where
        R: Yields<'i>,
    {
        let mut cx = Context::new(self.max_stack, false);
        self.search(&mut cx, input, 0).ok_or_else(|| self.error(&mut cx, input, input.as_ref().len()))
    }

    /// Every match, from left to right, without overlap. An empty match where the last one ended is skipped.
    ///
    /// The iterator ends quietly when no match is left. An error, from a label or a limit, is its last item.
    pub fn find_iter<'i>(
        &self,
        input: &'i R::Input,
    ) -> impl Iterator<Item = Result<Found<R::Output>, Error>> + use<'i, R>
    where
        R: Yields<'i>,
    {
        let parser = *self;
        let mut cx = Context::new(self.max_stack, false);
        let (mut next, mut last_end) = (Some(0), None);
        iter::from_fn(move || {
            cx.limit_stack(parser.max_stack);
            loop {
                let Some((value, range)) = parser.search(&mut cx, input, next.take()?) else {
                    return cx.halt.map(|thrown| Err(Error::thrown(input.as_ref(), thrown, None)));
                };
                next = if range.is_empty() { input.unit(range.end).map(|(_, end)| end) } else { Some(range.end) };
                if last_end.replace(range.end) != Some(range.end) {
                    return Some(Ok((value, range)));
                }
            }
        })
    }

    /// Like [`parse`](Self::parse), but where `p^name` fails and a rule `name` exists, records the error, matches
    /// that rule in place of `p`, and goes on.
    ///
    /// The value is `None` if the parse failed all the same; the last error then says why.
    pub fn parse_recovering<'i>(&self, input: &'i R::Input) -> (Option<R::Output>, Vec<Error>)
    where
        R: Yields<'i>,
    {
        let mut cx = Context::new(self.max_stack, true);
        let outcome = R::Start::build(self.rule.grammar(), &mut cx, input, 0, self.max_depth);
        let value = outcome.filter(|(end, _)| *end == input.as_ref().len()).map(|(_, value)| value);
        let last = value.is_none().then(|| self.error(&mut cx, input, 0));
        let mut errors: Vec<Error> = Vec::new();
        for &thrown in &cx.recovered {
            errors.push(Error::thrown(input.as_ref(), thrown, errors.last()));
        }
        errors.extend(last);
        (value, errors)
    }

    #[inline]
    fn search<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input, mut at: usize) -> Option<Found<R::Output>>
    where
        R: Yields<'i>,
    {
        loop {
            at = R::Start::next_candidate(input.as_ref(), at);
            if let Some((end, value)) = R::Start::build(self.rule.grammar(), cx, input, at, self.max_depth) {
                return Some((value, at..end));
            }
            let (_, next) = input.unit(at).filter(|_| !cx.halted())?;
            at = next.max(R::Start::after_false_start(input, input.as_ref(), at));
        }
    }

    /// Words the failure of the run that `cx` served, by running again from `at` unless that run was halted.
    #[cold]
    #[inline(never)]
    fn error<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input, at: usize) -> Error
    where
        R: Yields<'i>,
    {
        if !cx.halted() {
            cx.recovered.clear();
            cx.farthest = Some(Box::default());
            cx.expect(at, "");
            // The first run kept within the depth; this one may step past it where that one took a shortcut.
            let end = R::Start::explain(self.rule.grammar(), cx, input, at, usize::MAX);
            if let Some(end) = end.filter(|&end| end < input.as_ref().len()) {
                cx.expect(end, "end of input");
            }
        }
        match cx.halt {
            Some(thrown) => Error::thrown(input.as_ref(), thrown, None),
            None => Error::farthest(input.as_ref(), R::Input::IS_TEXT, &cx.farthest.take().unwrap_or_default()),
        }
    }
}

#[cfg(feature = "trace")]
impl<R> Parser<R> {
    /// Matches the start of `input`, building no values, and returns a report to print: each rule tried, indented,
    /// with its place and outcome; then how often each was tried again at the same place.
    ///
    /// A rule with many repeats is where `#[memo]` belongs. Needs the feature `trace`.
    pub fn trace<'i>(&self, input: &'i R::Input) -> impl fmt::Display + use<'i, R>
    where
        R: Yields<'i>,
    {
        let mut cx = Context::new(self.max_stack, false);
        cx.trace = Some(Trace::default());
        R::Start::explain(self.rule.grammar(), &mut cx, input, 0, self.max_depth);
        cx.trace.unwrap_or_default().report(input.as_ref())
    }
}

impl<R> fmt::Debug for Parser<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parser { max_depth, max_stack, .. } = self;
        f.debug_struct("Parser").field("max_depth", max_depth).field("max_stack", max_stack).finish_non_exhaustive()
    }
}
