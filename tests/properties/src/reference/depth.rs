//! How deep a run goes, as `max_depth` counts it.
//!
//! The interpreter has no limit of its own. It lists the calls that count, from which follows the outcome under any.

use super::analysis::{Certainty, Site, SiteKey};
use super::context::Circumstances;
use super::{Interpreter, Outcome};
use std::cell::RefCell;
use std::collections::BTreeSet;

/// A call that counts as a level of depth, or may.
#[derive(Clone, Copy, Debug)]
pub struct Descent {
    /// Where the call begins, as the compiled parser counts it.
    pub offset: usize,
    /// The least and the most that the depth may be inside the call.
    pub least: usize,
    pub most: usize,
    /// Whether a parser may do without it: by the outcome of an earlier call, which counts as deep as where that one was
    /// made, or after a tail call that has failed.
    pub is_repeated: bool,
    /// Whether it consumed something, outside predicates. The optimiser may see that any other need not be made.
    pub has_consumed: bool,
}

/// An array or an object that a grammar makes at run time.
#[derive(Clone, Copy)]
pub struct NestedValue {
    /// Where its capture begins.
    pub offset: usize,
    pub nesting: usize,
    pub purpose: Use,
}

/// What a value is made for.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Use {
    /// A `=>` or a `->?`, so `validate` makes it too.
    #[default]
    Decision,
    /// A step on the way to the result.
    Step,
    Result,
}

#[derive(Default)]
pub struct Depth<'a> {
    least: usize,
    most: usize,
    /// Whether a parser may do without one of the running calls.
    is_repeating: bool,
    made: BTreeSet<(SiteKey, usize, Circumstances<'a>)>,
    descents: Vec<Descent>,
    pub values: RefCell<Vec<NestedValue>>,
    /// That of the values which are made now.
    pub purpose: Use,
}

impl<'a> Interpreter<'a> {
    /// The calls of the run that may count as depth, in the order in which they began.
    pub fn descents(&self) -> &[Descent] {
        &self.depth.descents
    }

    pub fn nested_values(&self) -> Vec<NestedValue> {
        self.depth.values.borrow().clone()
    }

    /// Does `work` as the call at `site` of the rule or the template with this `body`.
    pub(super) fn descend(
        &mut self,
        site: Site<'a>,
        body: Site<'a>,
        start: usize,
        work: impl FnOnce(&mut Self) -> Outcome<'a>,
    ) -> Outcome<'a> {
        let (begin, was_repeating) = (self.past_blanks(start)?, self.depth.is_repeating);
        self.depth.is_repeating |= !self.depth.made.insert((body.key(), begin, self.circumstances()));
        let facts = self.analysis.call_facts(site);
        let outcome = self.at_depth(facts.counts_as_depth, start, work);
        // If it was a tail call, its caller tries nothing more.
        self.depth.is_repeating = was_repeating || (facts.is_jump == Certainty::Perhaps && outcome.is_err());
        outcome
    }

    /// Entering another grammar counts as one level.
    pub(super) fn in_other_grammar(
        &mut self,
        start: usize,
        work: impl FnOnce(&mut Self) -> Outcome<'a>,
    ) -> Outcome<'a> {
        self.at_depth(Certainty::Yes, start, work)
    }

    fn at_depth(
        &mut self,
        counts: Certainty,
        start: usize,
        work: impl FnOnce(&mut Self) -> Outcome<'a>,
    ) -> Outcome<'a> {
        if counts == Certainty::No {
            return work(self);
        }
        let (begin, outer) = (self.skip_blanks(start)?, (self.depth.least, self.depth.most));
        let (least, most) = (outer.0 + usize::from(counts == Certainty::Yes), outer.1 + 1);
        let (index, offset, is_repeated) = (self.depth.descents.len(), self.offset(begin), self.depth.is_repeating);
        self.depth.descents.push(Descent { offset, least, most, is_repeated, has_consumed: false });
        (self.depth.least, self.depth.most) = (least, most);
        let outcome = work(self);
        (self.depth.least, self.depth.most) = outer;
        let has_consumed = outcome.as_ref().is_ok_and(|found| found.end > start) && self.predicates.is_empty();
        self.depth.descents[index].has_consumed = has_consumed;
        outcome
    }
}
