//! Whether more input could change the outcome of a run.
//!
//! The run itself can tell only that it has kept well clear of the end. Otherwise a second run watches for the end.

use super::context::Context;
use super::mode::Mode;
use super::parser::{Found, Parser};
use super::rule::{Rule, Start, Yields};
use super::watch::Watch;
use crate::report::fault::Fault;
use alloc::boxed::Box;

/// What a run that watches for the end of the input has found.
pub(crate) enum Outlook {
    /// The run has looked past the end, so more input could change its outcome.
    Open,
    /// The run has matched or failed without looking past the end.
    Settled,
    /// The run has passed this limit before it could tell.
    TooDeep(Box<Fault>),
}

impl<R: Rule> Parser<R> {
    /// What was `found` by the run in `cx`, unless more input could change that.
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
        if found.as_ref().is_some_and(|(_, range)| cx.look_ahead.has_kept_clear(range.end, input.as_ref().len())) {
            return Some(found);
        }
        self.is_settled(cx, input).then(|| found.filter(|_| !cx.halted()))
    }

    /// Whether the run in `cx` ends the same way on any longer input. If there is not the stack to find out, the run is
    /// halted with that limit: to wait for more input instead might be to wait for ever.
    #[cold]
    #[inline(never)]
    pub(crate) fn is_settled<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input) -> bool
    where
        R: Yields<'i>,
    {
        let (refused, has_passed_limit) = match cx.halt() {
            Some(Fault::Refused(refusal)) => (Some(refusal.clone()), false),
            halt => (None, matches!(halt, Some(Fault::Limit(..)))),
        };
        // If the first run kept within the depth, this one may step past it where that one took a shortcut.
        match self.watch(input, &mut Watch::once(refused), if has_passed_limit { self.max_depth } else { usize::MAX }) {
            Outlook::Open => return false,
            Outlook::TooDeep(limit) if !has_passed_limit => cx.effect().halt = Some(limit),
            Outlook::TooDeep(_) | Outlook::Settled => {}
        }
        true
    }

    /// Runs from the bookmarks of `watch`, which an earlier run on a beginning of `input` may have left.
    pub(crate) fn watch<'i>(&self, input: &'i R::Input, watch: &mut Watch, depth: usize) -> Outlook
    where
        R: Yields<'i>,
    {
        watch.restart(input.as_ref().len());
        let (grammar, mut cx) = (self.rule.grammar(), Context::new(self.max_stack));
        cx.effect().start_explaining(Mode::Watch(watch), input.as_ref().len());
        if let Some(start) = R::Start::explain_blanks(grammar, &mut cx, input, 0, depth) {
            R::Start::explain(grammar, &mut cx, input, start, depth);
            // A `!<` can end the blanks without a look, but a stream must still see whether a record follows them.
            if start > 0 && start == input.as_ref().len() {
                cx.look_past_end();
            }
        }
        let outlook = match cx.effect().halt.take() {
            _ if cx.is_abandoned() => Outlook::Open,
            Some(limit) if matches!(*limit, Fault::Limit(..)) => Outlook::TooDeep(limit),
            _ => Outlook::Settled,
        };
        // A function of another grammar that keeps state has to see every iteration, so no bookmark may be used.
        if cx.has_met_user_state()
            && let Some(watch) = cx.watch()
        {
            watch.forget();
        }
        outlook
    }
}
