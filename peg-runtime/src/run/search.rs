//! Finding the matches of a rule inside a longer input.

use super::buffers::Buffers;
use super::context::{Context, LazyDrop};
use super::parser::{Found, Parser};
use super::rule::{Rule, Start, Yields};
use crate::compat::LONGEST_CHARACTER;
use crate::input::Encoding;
use crate::report::error::Error;
use alloc::borrow::Cow;
use core::iter;

/// After so many offsets at which the rule fails, a search checks whether it is reading the same text again and again.
const MOST_FALSE_STARTS: usize = 16;

/// Searching.
impl<R: Rule> Parser<R> {
    /// The value and the place of the leftmost match.
    ///
    /// # Errors
    /// At the end of the input if there is no match; or where a label, a `->?` or a limit ended the search.
    pub fn find<'i>(&self, input: &'i R::Input) -> Result<Found<R::Output>, Error>
    where
        R: Yields<'i>,
    {
        Context::scoped(self.max_stack, |cx| self.search(cx, input, 0).map_err(|at| self.error(cx, input, at)))
    }

    /// Every match, from left to right, without overlap. An empty match where the last one ended is skipped.
    ///
    /// The iterator ends quietly when no match is left. An error, from a label, a `->?` or a limit, is its last item.
    pub fn find_iter<'i>(
        &self,
        input: &'i R::Input,
    ) -> impl Iterator<Item = Result<Found<R::Output>, Error>> + use<'i, R>
    where
        R: Yields<'i>,
    {
        let parser = *self;
        let mut buffers = Buffers::new();
        let (mut next, mut last_end) = (Some(0), None);
        iter::from_fn(move || {
            let cx = &mut *LazyDrop::new(parser.max_stack).0;
            loop {
                let at = next.take()?;
                let (value, range) = match buffers.lend(cx, |cx| parser.search(cx, input, at)) {
                    Ok(found) => found,
                    Err(at) => return cx.halted().then(|| Err(parser.error(cx, input, at))),
                };
                next = if range.is_empty() { input.unit(range.end).map(|(_, end)| end) } else { Some(range.end) };
                if last_end.replace(range.end) != Some(range.end) {
                    return Some(Ok((value, range)));
                }
            }
        })
    }

    /// The input with each match of [`find_iter`](Self::find_iter) replaced by what `replacement` makes of its value.
    /// Without a match it is borrowed.
    ///
    /// ```
    /// pegsmith::grammar! { struct Lengths; pub inches: f64 <- %d+ ->? str::parse " in" }
    ///
    /// let metric = Lengths.inches().replace_all("2 in by 10 in", |inches| format!("{} cm", inches * 2.54))?;
    /// assert_eq!(metric, "5.08 cm by 25.4 cm");
    /// # Ok::<(), pegsmith::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where a label, a `->?` or a limit ended the search.
    pub fn replace_all<'i, T: AsRef<R::Input>>(
        &self,
        input: &'i R::Input,
        mut replacement: impl FnMut(R::Output) -> T,
    ) -> Result<Cow<'i, R::Input>, Error>
    where
        R: Yields<'i>,
    {
        let (mut replaced, mut copied) = (None, 0);
        for found in self.find_iter(input) {
            let (value, range) = found?;
            let replaced = replaced.get_or_insert_default();
            input.part(copied, range.start).append_to(replaced);
            replacement(value).as_ref().append_to(replaced);
            copied = range.end;
        }
        let Some(mut replaced) = replaced else { return Ok(Cow::Borrowed(input)) };
        input.part(copied, input.as_ref().len()).append_to(&mut replaced);
        Ok(Cow::Owned(replaced))
    }

    /// The first match from `at` on, or else the last offset that was tried.
    #[inline]
    fn search<'i>(
        &self,
        cx: &mut Context<R::Input>,
        input: &'i R::Input,
        mut at: usize,
    ) -> Result<Found<R::Output>, usize>
    where
        R: Yields<'i>,
    {
        let grammar = self.rule.grammar();
        let (mut region, mut false_starts) = (R::Start::next_region(grammar, input.as_ref(), at), 0);
        loop {
            if at > region.end {
                region = R::Start::next_region(grammar, input.as_ref(), at);
            }
            at = R::Start::next_candidate(grammar, input.as_ref(), at.max(region.start));
            if false_starts >= MOST_FALSE_STARTS {
                let viable = R::Start::prefilter(grammar, cx, input, at, self.max_depth).unwrap_or(at);
                cx.close_all();
                if viable > at + LONGEST_CHARACTER {
                    false_starts = 0;
                }
                at = viable;
            }
            false_starts += 1;
            if let Some(found) = self.build(cx, input, at) {
                return Ok(found);
            }
            let (_, next) = input.unit(at).filter(|_| !cx.halted()).ok_or(at)?;
            at = next.max(R::Start::after_false_start(grammar, cx, input, input.as_ref(), at));
        }
    }
}
