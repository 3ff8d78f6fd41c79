//! Whether more input could change the outcome of a run.
//!
//! The run itself can tell only that it has kept well clear of the end. Otherwise a second run watches for the end.

use super::context::Context;
use super::parser::{Found, Parser};
use super::rule::{Rule, Start, Yields};
use super::watch::Watch;
use crate::report::fault::Fault;
use alloc::boxed::Box;

/// What a run that watches for the end has found.
pub(crate) enum Outlook {
    /// It has looked past the end.
    Open,
    /// It has matched or failed without doing so.
    Settled,
    /// It has passed this limit first.
    TooDeep(Box<Fault>),
}

impl<R: Rule> Parser<R> {
    /// What was `found` by the run that `cx` has served, unless more input could change that.
    #[inline(always)]
    pub(crate) fn if_certain<'i, T>(
        &self,
        cx: &mut Context<R::Input>,
        input: &'i R::Input,
        found: Option<Found<T>>,
    ) -> Option<Option<Found<T>>>
    where
        R: Yields<'i>,
    {
        if found.as_ref().is_some_and(|(_, range)| cx.has_kept_clear(range.end, input.as_ref().len())) {
            return Some(found);
        }
        self.is_settled(cx, input).then(|| found.filter(|_| !cx.halted()))
    }

    /// Whether the run that `cx` has served ends so on any longer input. If there is not the stack to find out, that
    /// halts it: to wait instead might be to wait for ever.
    #[cold]
    #[inline(never)]
    pub(crate) fn is_settled<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input) -> bool
    where
        R: Yields<'i>,
    {
        let (refused, has_passed_limit) = match cx.halt.as_deref() {
            Some(Fault::Refused(refusal)) => (Some(refusal.clone()), false),
            halt => (None, matches!(halt, Some(Fault::Limit(..)))),
        };
        // If the first run kept within the depth, this one may step past it where that one took a shortcut.
        match self.watch(input, &mut Watch::once(refused), if has_passed_limit { self.max_depth } else { usize::MAX }) {
            Outlook::Open => return false,
            Outlook::TooDeep(limit) if !has_passed_limit => cx.halt = Some(limit),
            Outlook::TooDeep(_) | Outlook::Settled => {}
        }
        true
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
        let outlook = match cx.halt.take() {
            _ if cx.is_abandoned() => Outlook::Open,
            Some(limit) if matches!(*limit, Fault::Limit(..)) => Outlook::TooDeep(limit),
            _ => Outlook::Settled,
        };
        // Another grammar's state has to see every turn.
        if let Some(watch) = cx.watch.filter(|_| cx.has_met_state) {
            watch.forget();
        }
        outlook
    }
}
