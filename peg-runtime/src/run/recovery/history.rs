//! The errors that one `parse_recovering` has met, and the calls that it has recovered from.

use super::KnownArguments;
use super::call::Call;
use super::plain_parse::PlainParse;
use crate::report::fault::Fault;
use crate::report::recovered::Recovered;
use crate::run::explanation::Explanation;
use crate::run::stack::Stack;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{boxed::Box, vec::Vec};
use core::cell::Cell;
use core::ops::Range;

/// Runs the plain parse, within the given stack.
pub(super) type RunPlainParse<'r> = &'r dyn Fn(Stack, &KnownArguments) -> Option<PlainParse>;

/// What a run that recovers has learnt. Backtracking takes none of it back.
pub(in crate::run) struct History<'r> {
    /// Whether `#[recover]` is in use. With labels alone, the errors are those that backtracking has left.
    pub(super) uses_recover: Cell<bool>,
    /// Taken when `plain_parse` is first needed.
    run_plain_parse: Option<RunPlainParse<'r>>,
    plain_parse: Option<PlainParse>,
    origin: Option<Origin>,
    has_erred: bool,
    epoch: usize,
    /// Every error by its offset, with how many were met before it. A recovery brings back the errors inside its call,
    /// which the failure of the call had dropped.
    faults: BTreeMap<usize, (usize, Fault)>,
    /// For each call that has ended in a recovery, how far it got. Such a call is not made again, or each unclosed
    /// bracket would double the time. The index is `has_erred` as the call began.
    recovered: [BTreeMap<Call, usize>; 2],
    /// The calls whose recovery pattern has failed. That is not tried again either, since it may call its own rule. It
    /// always runs after an error, so it would always fail.
    abandoned: BTreeSet<Call>,
    /// The recoveries whose patterns are being matched, outermost first.
    open: Vec<OpenRecovery>,
    pub(in crate::run) arguments: KnownArguments,
}

/// The first error, where the parse left the course of the plain one.
struct Origin {
    fault: Fault,
    /// The call that failed, unless the fault was raised by a label or a `->?`.
    call: Option<Call>,
}

/// The error of the plain parse.
#[derive(Clone, Copy)]
pub(super) enum FirstError<'a> {
    /// A label or a `->?` raised it.
    Raised(&'a Fault),
    /// The run of the plain parse found it.
    Found(&'a Explanation),
    /// The same, unless a `->?` refuses that the plain parse would have gone on to.
    UnlessRefused(&'a Explanation),
}

struct OpenRecovery {
    call: Call,
    /// `has_erred` as the call began.
    had_erred: bool,
    /// `None` if the recovery is a repeat.
    fault: Option<Fault>,
}

/// What the outcome of a call depends on.
impl<'r> History<'r> {
    pub(super) fn new(run_plain_parse: RunPlainParse<'r>, uses_recover: bool) -> Self {
        History {
            uses_recover: Cell::new(uses_recover),
            run_plain_parse: Some(run_plain_parse),
            plain_parse: None,
            origin: None,
            has_erred: false,
            epoch: 0,
            faults: BTreeMap::new(),
            recovered: [BTreeMap::new(), BTreeMap::new()],
            abandoned: BTreeSet::new(),
            open: Vec::new(),
            arguments: KnownArguments::default(),
        }
    }

    /// Whether the parse has come past its first error. A run that repeats a part of the parse starts with the answer
    /// that held there, so that it takes the same course.
    #[inline]
    pub(in crate::run) fn has_erred(&self) -> bool {
        self.has_erred
    }

    pub(in crate::run) fn set_erred(&mut self, has_erred: bool) {
        self.epoch += usize::from(has_erred != self.has_erred);
        self.has_erred = has_erred;
    }

    /// How often [`Self::has_erred`] has changed.
    pub(in crate::run) fn epoch(&self) -> usize {
        self.epoch
    }

    /// Where the innermost running recovery pattern began. It must not lead to another recovery from there.
    pub(in crate::run) fn recovery_start(&self) -> Option<usize> {
        self.open.last().map(|open| open.call.at)
    }

    /// Whether the plain failure of `call` is an error.
    pub(super) fn is_error(&mut self, call: &Call, stack: Stack) -> bool {
        if self.has_erred {
            return true;
        } else if let Some(run) = self.run_plain_parse.take() {
            self.plain_parse = run(stack, &self.arguments);
        }
        self.is_fatal(call)
    }

    /// Whether [`Self::is_error`] would say no without running the plain parse.
    pub(super) fn is_known_harmless(&self, call: &Call) -> bool {
        !self.has_erred && self.run_plain_parse.is_none() && !self.is_fatal(call)
    }

    fn is_fatal(&self, call: &Call) -> bool {
        self.plain_parse.as_ref().is_some_and(|plain| plain.is_fatal(call))
    }

    pub(super) fn has_recovered_any(&self) -> bool {
        !self.recovered[usize::from(self.has_erred)].is_empty()
    }

    /// Whether `call`, if it were made now, would end in a recovery as it has before.
    pub(super) fn has_recovered(&self, call: &Call) -> bool {
        self.recovered[usize::from(self.has_erred)].contains_key(call) && self.recovery_start() != Some(call.at)
    }

    pub(super) fn has_abandoned(&self, call: &Call) -> bool {
        self.abandoned.contains(call)
    }
}

/// Errors and recoveries, as they happen.
impl History<'_> {
    /// Adds the error of a label or a `->?`.
    pub(super) fn add_raised(&mut self, fault: Fault) {
        self.origin.get_or_insert_with(|| Origin { fault: fault.clone(), call: None });
        self.set_erred(true);
        self.add(fault);
    }

    /// Adds an error in the blanks. It counts as the recovery of a rule, so that it is reported even if the parse then
    /// fails.
    pub(in crate::run) fn add_in_blanks(&mut self, fault: Fault) -> Recovered {
        let extent = fault.extent();
        self.uses_recover.set(true);
        self.add_raised(fault);
        self.errors_within(extent.start, extent.end)
    }

    /// Text that is refused after an error inside it is most likely refused for that error, so it adds none.
    fn add(&mut self, fault: Fault) {
        let extent = fault.extent();
        if self.faults.range(extent.start..=extent.end).next().is_none() {
            self.faults.insert(extent.start, (self.faults.len(), fault));
        }
    }

    fn errors_within(&self, start: usize, farthest: usize) -> Recovered {
        Recovered::Rule { start, farthest, known: self.faults.len() }
    }

    /// What `error` would be if its recovery were made again now, when more errors may lie inside it.
    pub(in crate::run) fn repeated(&self, error: &Recovered) -> Recovered {
        match *error {
            Recovered::Rule { start, farthest, .. } => self.errors_within(start, farthest),
            Recovered::Label { .. } => error.clone(),
        }
    }

    /// Opens the recovery of `call` from `fault`.
    pub(super) fn open(&mut self, call: Call, had_erred: bool, fault: Fault) {
        let failed_call = || matches!(fault, Fault::Failure(_)).then(|| call.clone());
        self.origin.get_or_insert_with(|| Origin { fault: fault.clone(), call: failed_call() });
        self.open.push(OpenRecovery { call, had_erred, fault: Some(fault) });
        self.set_erred(true);
    }

    /// Opens the recovery of a `call` for which [`Self::has_recovered`] holds.
    pub(super) fn reopen(&mut self, call: Call) {
        self.open.push(OpenRecovery { call, had_erred: self.has_erred, fault: None });
        self.set_erred(true);
    }

    /// Closes the innermost recovery, whose pattern has matched, and returns its error.
    pub(super) fn finish(&mut self) -> Option<Recovered> {
        let OpenRecovery { call, had_erred, fault } = self.open.pop()?;
        let (start, recovered) = (call.at, &mut self.recovered[usize::from(had_erred)]);
        let farthest = match fault {
            Some(fault) => {
                let farthest = fault.extent().end;
                recovered.insert(call, farthest);
                self.add(fault);
                farthest
            }
            None => *recovered.get(&call)?,
        };
        Some(self.errors_within(start, farthest))
    }

    /// Closes the innermost recovery, whose pattern has failed, and returns what was raised in its call.
    pub(super) fn abandon(&mut self) -> Option<Box<Fault>> {
        let OpenRecovery { call, fault, .. } = self.open.pop()?;
        self.abandoned.insert(call);
        // The parse is back on the course of the plain one, as if a shortcut had seen that the pattern cannot match.
        if self.faults.is_empty() && self.open.is_empty() {
            self.origin = None;
            self.set_erred(false);
        }
        fault.filter(|fault| !matches!(fault, Fault::Failure(_))).map(Box::new)
    }

    /// Notes that `call` has failed and its recovery pattern is not tried. A repeated run may so come past the first
    /// error, if the pattern recovered from another error before it failed.
    pub(super) fn pass_failed_call(&mut self, call: &Call) {
        if self.origin.as_ref().is_some_and(|origin| origin.call.as_ref() == Some(call)) {
            self.set_erred(true);
        }
    }

    /// Notes that the `->?` at `site` is not run on `text`. A repeated run may so come past the first error, if that
    /// was a refusal in the blanks.
    pub(in crate::run) fn pass_fallible(&mut self, site: usize, text: &Range<usize>) {
        if matches!(&self.origin, Some(Origin { fault: Fault::Refused(refusal), .. }) if refusal.is_of(site, text)) {
            self.set_erred(true);
        }
    }

    pub(super) fn open_count(&self) -> usize {
        self.open.len()
    }

    /// Drops the recoveries that a run has left open by halting.
    pub(super) fn close_down_to(&mut self, count: usize) {
        self.open.truncate(count);
    }
}

/// The errors to report.
impl History<'_> {
    /// The offset of the farthest error, or 0.
    pub(super) fn farthest_error(&self) -> usize {
        self.faults.last_key_value().map_or(0, |(&at, _)| at)
    }

    /// `None` if the parse has gone as the plain one.
    pub(super) fn first_error(&self) -> Option<FirstError<'_>> {
        let origin = self.origin.as_ref()?;
        Some(match origin.call.as_ref().zip(self.plain_parse.as_ref()) {
            Some((call, plain)) if plain.may_be_refused_after(call) => FirstError::UnlessRefused(&plain.end),
            Some((_, plain)) => FirstError::Found(&plain.end),
            None => FirstError::Raised(&origin.fault),
        })
    }

    /// Visits the errors that `recovered` stands for, less each that lies at or before an earlier one. The first error
    /// lies at `first`. Returns the offset of the last.
    pub(super) fn for_each_after(&self, first: usize, recovered: &[Recovered], mut visit: impl FnMut(&Fault)) -> usize {
        // The plain parse may put the same mistake at another place.
        let mut settled = self.origin.as_ref().map_or(first, |origin| first.max(origin.fault.offset()));
        for error in recovered {
            match *error {
                Recovered::Label { at, ref label, limit } if at > settled => {
                    visit(&Fault::Label(at, label.clone(), limit));
                    settled = at;
                }
                Recovered::Rule { start, farthest, known } if farthest > settled => {
                    let inside = self.faults.range(start.max(settled + 1)..=farthest);
                    for (&at, (_, fault)) in inside.filter(|(_, (number, _))| *number < known) {
                        visit(fault);
                        settled = at;
                    }
                }
                Recovered::Label { .. } | Recovered::Rule { .. } => {}
            }
        }
        settled
    }
}
