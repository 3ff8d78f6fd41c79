//! How the parse fails without recovery, which decides what the first error is.
//!
//! No `->?` may run twice to find that out. So the first time that it matters, the whole input is parsed in explaining
//! code, which runs none.

use super::KnownArguments;
use super::call::Call;
use crate::report::failures::Failures;
use crate::report::fault::Fault;
use crate::run::context::Context;
use crate::run::explanation::{Explanation, with_sound_horizon};
use crate::run::mode::Mode;
use crate::run::parser::Parser;
use crate::run::rule::Yields;
use crate::run::stack::Stack;
use alloc::{boxed::Box, collections::BTreeMap};

/// What is noted while the plain parse runs.
pub(in crate::run) struct PlainParseLog {
    pub(in crate::run) arguments: KnownArguments,
    /// When each call of a `#[recover]` rule first failed. How often it fails after that depends on the caches.
    failed_calls: BTreeMap<Call, Moment>,
    /// How many `->?` the parse has passed.
    fallibles: usize,
    /// Whether one of those may keep state.
    keeps_state: bool,
}

#[derive(Clone, Copy)]
struct Moment {
    /// The offset of the farthest failure until then.
    farthest: usize,
    /// How many `->?` had been passed.
    fallibles: usize,
}

impl PlainParseLog {
    pub(super) fn note_failure(&mut self, call: Call, farthest: usize) {
        self.failed_calls.entry(call).or_insert(Moment { farthest, fallibles: self.fallibles });
    }

    pub(in crate::run) fn note_fallible(&mut self, keeps_state: bool) {
        self.fallibles += 1;
        self.keeps_state |= keeps_state;
    }

    /// Where the farthest call that has failed began.
    fn last_start(&self) -> usize {
        self.failed_calls.last_key_value().map_or(0, |(call, _)| call.at)
    }
}

/// The outcome of a plain parse that fails.
pub(super) struct PlainParse {
    log: PlainParseLog,
    pub(super) end: Explanation,
}

impl PlainParse {
    /// `None` if the plain parse of `input` matches, or passes a limit.
    pub(super) fn of<'i, R: Yields<'i>>(
        parser: &Parser<R>,
        input: &'i R::Input,
        stack: Stack,
        arguments: &KnownArguments,
    ) -> Option<PlainParse> {
        let length = input.as_ref().len();
        let run = |horizon| {
            let mut cx = Context::within(stack);
            let log = PlainParseLog {
                arguments: arguments.clone(),
                failed_calls: BTreeMap::new(),
                fallibles: 0,
                keeps_state: false,
            };
            cx.effect().start_explaining(Mode::PlainParse(Failures::new(0, length), Box::new(log)), horizon);
            let has_matched = parser.explain(&mut cx, input, 0, parser.max_depth).is_some();
            let state = cx.into_state();
            let Mode::PlainParse(failures, log) = state.mode else { unreachable!("the mode was set above") };
            let end = Explanation::new(failures, state.halt);
            (!has_matched && !matches!(end.fault, Fault::Limit(..))).then_some(PlainParse { log: *log, end })
        };
        // A run with its horizon at the end is quick, and shows where to look.
        let guess = if parser.summary().keeps_state { 0 } else { run(length)?.log.last_start() };
        with_sound_horizon(guess, 0, run, |plain| plain.as_ref().map_or(length, |plain| plain.end.farthest))
    }

    /// Whether the parse gets no farther once `call` has failed.
    pub(super) fn is_fatal(&self, call: &Call) -> bool {
        self.log.failed_calls.get(call).is_some_and(|moment| moment.farthest >= self.end.farthest)
    }

    /// Whether a `->?` could still end the parse after `call` has failed, and it is harmless to run them all again.
    pub(super) fn may_be_refused_after(&self, call: &Call) -> bool {
        let PlainParseLog { failed_calls, fallibles, keeps_state, .. } = &self.log;
        !keeps_state && failed_calls.get(call).is_some_and(|moment| moment.fallibles < *fallibles)
    }
}
