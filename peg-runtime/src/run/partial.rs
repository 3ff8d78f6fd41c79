//! Whether more input could change the outcome of a run.
//!
//! The run itself can tell only that it has kept well clear of the end. Otherwise a second run watches for the end.

use super::context::Context;
use super::parser::Parser;
use super::rule::{Rule, Start, Yields};
use super::watch::Watch;
use crate::report::fault::Fault;

/// What a run that watches for the end has found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outlook {
    /// It has looked past the end.
    Open,
    /// It has matched or failed without doing so.
    Settled,
    /// It has passed a limit first.
    TooDeep,
}

impl<R: Rule> Parser<R> {
    /// Whether the run that `cx` has served, and that has matched up to `end` or failed, ends so on any longer input.
    #[inline]
    pub(crate) fn is_certain<'i>(&self, cx: &Context<R::Input>, input: &'i R::Input, end: Option<usize>) -> bool
    where
        R: Yields<'i>,
    {
        end.is_some_and(|end| cx.has_kept_clear(end, input.as_ref().len()))
            || self.is_settled(cx.halt.as_deref(), input)
    }

    /// The same for a run that has ended with `halt`, whatever it has looked at.
    #[cold]
    #[inline(never)]
    fn is_settled<'i>(&self, halt: Option<&Fault>, input: &'i R::Input) -> bool
    where
        R: Yields<'i>,
    {
        let mut watch =
            Watch::once(if let Some(Fault::Refused(refusal)) = halt { Some(refusal.clone()) } else { None });
        match halt {
            Some(Fault::Limit(..)) => self.watch(input, &mut watch, self.max_depth) != Outlook::Open,
            // The first run kept within the depth; this one may step past it where that one took a shortcut.
            _ => self.watch(input, &mut watch, usize::MAX) == Outlook::Settled,
        }
    }

    /// Runs from the bookmarks of `watch`, which an earlier run on a beginning of `input` may have left.
    pub(crate) fn watch<'i>(&self, input: &'i R::Input, watch: &mut Watch, depth: usize) -> Outlook
    where
        R: Yields<'i>,
    {
        watch.rewind();
        let (grammar, mut cx) = (self.rule.grammar(), Context::new(self.max_stack));
        (cx.horizon, cx.watch) = (input.as_ref().len(), Some(watch));
        if let Some(start) = R::Start::explain_blanks(grammar, &mut cx, input, 0, depth) {
            R::Start::explain(grammar, &mut cx, input, start, depth);
        }
        let outlook = match cx.halt.as_deref() {
            _ if cx.is_abandoned() => Outlook::Open,
            Some(Fault::Limit(..)) => Outlook::TooDeep,
            _ => Outlook::Settled,
        };
        // Another grammar's state has to see every turn.
        if let Some(watch) = cx.watch.filter(|_| cx.has_met_state) {
            watch.forget();
        }
        outlook
    }
}
