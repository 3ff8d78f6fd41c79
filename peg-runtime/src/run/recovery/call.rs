//! What generated code calls at a label that has a recovery rule, and around a call of a `#[recover]` rule.
//!
//! The code for such a call asks [`CallSite::recover_again`], makes the call, and if that fails asks
//! [`CallSite::recover`]. If either says yes it matches the recovery pattern, the `p` of `#[recover(p)]`, and ends with
//! [`finish_recovery`] or [`abandon_recovery`].

use super::Argument;
use crate::input::Encoding;
use crate::report::failures::Failures;
use crate::report::fault::{Fault, Label};
use crate::report::recovered::Recovered;
use crate::run::Group;
use crate::run::context::{Context, Mark, Window};
use crate::run::explanation::{Explanation, with_sound_horizon};
use crate::run::mode::Mode;
use crate::stored::Stored;
use alloc::vec::Vec;

/// A call of a `#[recover]` rule, as it is written.
#[derive(Clone, Copy)]
pub struct CallSite<'a> {
    /// A part of its grammar, whose address tells this call from all others, in any grammar.
    pub identity: &'a u8,
    /// The named groups from outside that the rule refers to.
    pub groups: &'a [Group],
    /// The arguments that it depends on.
    pub arguments: &'a [&'a dyn Argument],
}

/// A [`CallSite`] at one offset.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Call {
    pub(super) at: usize,
    site: usize,
    groups: Vec<Group>,
    window: Window,
    /// By their numbers.
    arguments: Vec<usize>,
}

/// What the runtime asks generated code about a call that has failed.
#[derive(Clone, Copy)]
pub enum Question {
    /// Match a terminal of the call's FOLLOW set.
    Follower,
    /// Make the call again, in explaining code.
    Explain,
}

/// The generated code that answers a [`Question`] at an offset, with the end of its match.
type Ask<'a, 'r, I> = &'a mut dyn FnMut(&mut Context<'r, I>, usize, Question) -> Option<usize>;

impl CallSite<'_> {
    fn at<I: Encoding + ?Sized>(&self, cx: &Context<I>, at: usize) -> Call {
        let number = |argument: &&dyn Argument| cx.known_arguments().map_or(0, |known| known.number(at, *argument));
        let (site, arguments) =
            (core::ptr::from_ref(self.identity).addr(), self.arguments.iter().map(number).collect());
        Call { at, site, groups: self.groups.into(), window: cx.window(), arguments }
    }

    /// Whether this call is known to end in a recovery. If so, the recovery is opened, and the call need not be made.
    /// It sets the `mark` that the later steps are given.
    #[cold]
    #[inline(never)]
    pub fn recover_again<I: Encoding + ?Sized>(&self, cx: &mut Context<I>, at: usize, mark: &mut Mark) -> bool {
        *mark = cx.mark();
        let Some(history) = cx.history() else { return false };
        history.uses_recover.set(true);
        history.has_recovered_any() && self.reopen(cx, at)
    }

    /// Out of line, so that a parse which has met no error does not pay for this function's frame.
    #[inline(never)]
    fn reopen<I: Encoding + ?Sized>(&self, cx: &mut Context<I>, at: usize) -> bool {
        let call = self.at(cx, at);
        cx.history().is_some_and(|history| history.has_recovered(&call))
            && cx.effect().history().map(|history| history.reopen(call)).is_some()
    }

    /// Whether to recover from this call, which has failed or halted. If so, the recovery is opened and the halt
    /// lifted. `mark` is from before the call.
    #[cold]
    #[inline(never)]
    pub fn recover<'r, I: Encoding + ?Sized>(
        &self,
        cx: &mut Context<'r, I>,
        bytes: &[u8],
        at: usize,
        mark: Mark,
        mut ask: impl FnMut(&mut Context<'r, I>, usize, Question) -> Option<usize>,
    ) -> bool {
        let (call, Some(history)) = (self.at(cx, at), cx.effect().history()) else { return false };
        if at == bytes.len() || history.recovery_start() == Some(at) || history.has_abandoned(&call) {
            history.pass_failed_call(&call);
            return false;
        }
        let Some(fault) = diagnose(cx, &call, mark, bytes.len(), &mut ask) else { return false };
        // The error of this call will stand for those inside it too. One of those, left ahead of it, would hide earlier
        // errors.
        cx.rewind(mark);
        cx.effect().history().map(|history| history.open(call, mark.has_erred, fault)).is_some()
    }

    /// Notes that this call has failed in explaining code, which begins no recovery of its own.
    #[inline(never)]
    pub fn note_failure<I: Encoding + ?Sized>(&self, cx: &mut Context<I>, at: usize) {
        let is_plain_failure = !cx.is_in_predicate() && !cx.halted();
        if cx.is_recovering() {
            let call = self.at(cx, at);
            match &mut cx.effect().mode {
                Mode::PlainParse(failures, log) if is_plain_failure => {
                    log.note_failure(call, failures.farthest_offset().max(at));
                }
                Mode::ExplainRecovery(_, history) if is_plain_failure => history.pass_failed_call(&call),
                _ => {}
            }
        }
        #[cfg(feature = "trace")]
        if let Some(trace) = cx.trace().filter(|_| is_plain_failure) {
            trace.pass_recovery(at);
        }
    }
}

/// The error of a `call` that began at `mark` and has failed, unless the parse is not to recover from it.
fn diagnose<'r, I: Encoding + ?Sized>(
    cx: &mut Context<'r, I>,
    call: &Call,
    mark: Mark,
    input_length: usize,
    ask: Ask<'_, 'r, I>,
) -> Option<Fault> {
    let (at, raised) = (call.at, cx.effect().halt.take());
    let fault = match raised.as_deref() {
        Some(fault) => fault.clone(),
        None if cx.history()?.is_known_harmless(call) => return None,
        None => explain_call(cx, at, mark, input_length, ask)?,
    };
    if let Fault::Limit(..) = fault {
        cx.effect().stop(fault);
        return None;
    }
    // A call that fails at its first terminal is no error if what may follow it stands there.
    if fault.extent() == (at..at) {
        cx.begin_predicate();
        let is_followed = ask(cx, at, Question::Follower).is_some_and(|end| end > at);
        cx.end_predicate();
        if is_followed || cx.halted() {
            let state = cx.effect();
            state.halt = state.halt.take().or(raised);
            return None;
        }
    }
    let stack = cx.stack;
    (raised.is_some() || cx.effect().history()?.is_error(call, stack)).then_some(fault)
}

/// The farthest failure of the call that began at `at` and `start`, with the recoveries inside it repeated.
fn explain_call<'r, I: Encoding + ?Sized>(
    cx: &mut Context<'r, I>,
    at: usize,
    start: Mark,
    input_length: usize,
    ask: Ask<'_, 'r, I>,
) -> Option<Fault> {
    let (now, open) = (cx.mark(), cx.history()?.open_count());
    // A call that begins before an earlier error mostly runs into that error again. The failure memo then answers for
    // the attempts on the way, so the run's own guess falls short.
    let guess = cx.history()?.farthest_error().max(cx.look_ahead.take_error_guess());
    let run = |horizon| {
        cx.effect().repeat_from(Mark { has_erred: start.has_erred, ..now });
        let failures = Failures::new(at, input_length);
        let explanation = Explanation::of(cx, failures, horizon, |cx| _ = ask(cx, at, Question::Explain));
        let state = cx.effect();
        state.history().into_iter().for_each(|history| history.close_down_to(open));
        state.repeat_from(now);
        explanation
    };
    Some(with_sound_horizon(guess, at, run, |explanation| explanation.farthest).fault)
}

/// Closes a recovery whose pattern has matched. `mark` is from before the call.
#[cold]
#[inline(never)]
pub fn finish_recovery<I: Encoding + ?Sized>(cx: &mut Context<I>, mark: Mark) {
    let state = cx.effect();
    if let Some(error) = state.history().and_then(|history| history.finish()) {
        state.recovered.insert(mark.recovered, error);
    }
}

/// Closes a recovery whose pattern has failed, and halts again if the call had halted. `mark` is from before the call.
#[cold]
#[inline(never)]
pub fn abandon_recovery<I: Encoding + ?Sized>(cx: &mut Context<I>, mark: Mark) {
    if !matches!(cx.halt(), Some(Fault::Limit(..))) {
        let state = cx.effect();
        state.halt = state.history().and_then(|history| history.abandon());
        cx.rewind(mark);
    }
}

/// Whether the recovery rule of a `label` that has failed is to be tried. If so, the error is recorded.
#[cold]
pub fn recover_at_label<I: Encoding + ?Sized>(cx: &mut Context<I>, at: usize, label: &Stored<Label>) -> bool {
    let (limit, state) = (cx.window().end(), cx.effect());
    let Some(history) = state.history() else { return false };
    history.add_raised(Fault::Label(at, label.clone(), limit));
    state.recovered.push(Recovered::Label { at, label: label.clone(), limit });
    true
}
