//! The errors that one `parse_recovering` has met, and the calls that it has mended.

use super::foresight::Foresight;
use super::outcome::Explanation;
use super::recovery::Attempt;
use super::stack::Stack;
use crate::report::fault::Fault;
use crate::report::recovered::Recovered;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{boxed::Box, vec::Vec};

/// Runs the plain parse ahead, within the given stack.
pub(super) type Foresee<'r> = &'r dyn Fn(Stack) -> Option<Foresight>;

pub(super) struct History<'r> {
    /// Whether `#[recover]` is in use. With labels alone, the errors are those that backtracking has left.
    pub(super) has_rules: bool,
    /// Taken when it is first needed.
    foresee: Option<Foresee<'r>>,
    foresight: Option<Foresight>,
    origin: Option<Origin>,
    /// Every error by its offset, with how many were met before it. A rule that is mended brings back those that its
    /// own failure had forgotten.
    faults: BTreeMap<usize, (usize, Fault)>,
    /// These are not tried again, or each unclosed bracket would double the time.
    mended: BTreeMap<Attempt, Recovered>,
    /// Nor are the patterns that have failed, since one may call its own rule.
    abandoned: BTreeSet<Attempt>,
    /// The recoveries whose patterns are being matched, outermost first.
    open: Vec<Open>,
}

/// Where the parse left the course of the plain one.
struct Origin {
    fault: Fault,
    /// The call that failed, unless the fault was raised.
    attempt: Option<Attempt>,
}

/// The error of the plain parse.
#[derive(Clone, Copy)]
pub(super) enum First<'a> {
    Raised(&'a Fault),
    Foreseen(&'a Explanation),
    /// The same, unless one of the `->?` that the plain parse would have gone on to refuses.
    UnlessRefused(&'a Explanation),
}

struct Open {
    attempt: Attempt,
    /// `None` if the call has been mended before.
    fault: Option<Fault>,
}

impl<'r> History<'r> {
    pub(super) fn new(foresee: Foresee<'r>, has_rules: bool) -> Self {
        History {
            has_rules,
            foresee: Some(foresee),
            foresight: None,
            origin: None,
            faults: BTreeMap::new(),
            mended: BTreeMap::new(),
            abandoned: BTreeSet::new(),
            open: Vec::new(),
        }
    }

    /// Whether the plain failure of `attempt` is an error. Once there has been one, each is.
    pub(super) fn is_error(&mut self, attempt: &Attempt, stack: Stack) -> bool {
        if self.origin.is_some() {
            return true;
        } else if let Some(foresee) = self.foresee.take() {
            self.foresight = foresee(stack);
        }
        self.is_fatal(attempt)
    }

    /// Whether `is_error` is known to say no.
    pub(super) fn is_harmless(&self, attempt: &Attempt) -> bool {
        self.origin.is_none() && self.foresee.is_none() && !self.is_fatal(attempt)
    }

    fn is_fatal(&self, attempt: &Attempt) -> bool {
        self.foresight.as_ref().is_some_and(|foresight| foresight.is_fatal(attempt))
    }

    /// Whether the pattern of a `#[recover]` is being matched from `at`. It must not lead to another from there.
    pub(super) fn is_mending(&self, at: usize) -> bool {
        self.open.last().is_some_and(|open| open.attempt.at == at)
    }

    /// Whether the pattern has failed in place of this call before.
    pub(super) fn has_abandoned(&self, attempt: &Attempt) -> bool {
        self.abandoned.contains(attempt)
    }

    /// Its offset, or 0.
    pub(super) fn farthest_error(&self) -> usize {
        self.faults.last_key_value().map_or(0, |(&at, _)| at)
    }

    pub(super) fn has_mended(&self) -> bool {
        !self.mended.is_empty()
    }

    pub(super) fn add_raised(&mut self, fault: Fault) {
        self.origin.get_or_insert_with(|| Origin { fault: fault.clone(), attempt: None });
        self.add(fault);
    }

    /// Adds an error in the blanks, and returns its record. It counts as a rule that has been mended, so that it is
    /// not forgotten if the parse then fails.
    pub(super) fn add_passed(&mut self, fault: Fault) -> Recovered {
        let extent = fault.extent();
        self.has_rules = true;
        self.add_raised(fault);
        Recovered::Rule { start: extent.start, reach: extent.end, known: self.faults.len() }
    }

    /// Text that is refused after an error inside it is most likely refused for that.
    fn add(&mut self, fault: Fault) {
        let extent = fault.extent();
        if self.faults.range(extent.start..=extent.end).next().is_none() {
            self.faults.insert(extent.start, (self.faults.len(), fault));
        }
    }

    pub(super) fn open(&mut self, attempt: Attempt, fault: Fault) {
        let failed = || matches!(fault, Fault::Failure { .. }).then(|| attempt.clone());
        self.origin.get_or_insert_with(|| Origin { fault: fault.clone(), attempt: failed() });
        self.open.push(Open { attempt, fault: Some(fault) });
    }

    /// Opens the recovery of `attempt` if it has been mended before, and says so.
    pub(super) fn reopen(&mut self, attempt: Attempt) -> bool {
        let is_known = self.mended.contains_key(&attempt) && !self.is_mending(attempt.at);
        self.open.extend(is_known.then_some(Open { attempt, fault: None }));
        is_known
    }

    /// Closes the innermost recovery, whose pattern has matched, and returns its record.
    pub(super) fn close(&mut self) -> Option<Recovered> {
        let Open { attempt, fault } = self.open.pop()?;
        let Some(fault) = fault else { return self.mended.get(&attempt).copied() };
        let reach = fault.extent().end;
        self.add(fault);
        let record = Recovered::Rule { start: attempt.at, reach, known: self.faults.len() };
        self.mended.insert(attempt, record);
        Some(record)
    }

    /// Closes the innermost recovery, whose pattern has failed, and returns what was raised in its rule.
    pub(super) fn abandon(&mut self) -> Option<Box<Fault>> {
        let Open { attempt, fault } = self.open.pop()?;
        self.abandoned.insert(attempt);
        // The parse is back on the course of the plain one, as if a shortcut had seen that the pattern cannot match.
        if self.faults.is_empty() && self.open.is_empty() {
            self.origin = None;
        }
        fault.filter(|fault| !matches!(fault, Fault::Failure { .. })).map(Box::new)
    }

    pub(super) fn open_count(&self) -> usize {
        self.open.len()
    }

    /// Drops the recoveries that a run has left open by halting.
    pub(super) fn close_down_to(&mut self, count: usize) {
        self.open.truncate(count);
    }

    /// `None` if the parse has gone as the plain one.
    pub(super) fn first(&self) -> Option<First<'_>> {
        let origin = self.origin.as_ref()?;
        Some(match origin.attempt.as_ref().zip(self.foresight.as_ref()) {
            Some((attempt, foresight)) if foresight.is_worth_checking(attempt) => First::UnlessRefused(&foresight.end),
            Some((_, foresight)) => First::Foreseen(&foresight.end),
            None => First::Raised(&origin.fault),
        })
    }

    /// Visits the errors that `recovered` stands for, less each that lies at or before an earlier one or the first, which
    /// is at `first`. Returns the offset of the last.
    pub(super) fn for_each_after(&self, first: usize, recovered: &[Recovered], mut visit: impl FnMut(&Fault)) -> usize {
        // The plain parse may put the same mistake at another place.
        let mut settled = self.origin.as_ref().map_or(first, |origin| first.max(origin.fault.offset()));
        for &record in recovered {
            match record {
                Recovered::Label { at, label } if at > settled => {
                    visit(&Fault::Label(at, label));
                    settled = at;
                }
                Recovered::Rule { start, reach, known } if reach > settled => {
                    let inside = self.faults.range(start.max(settled + 1)..=reach);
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
