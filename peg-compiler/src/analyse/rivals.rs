//! Which later alternatives of a choice may match where an earlier one does.

use super::Analysed;
use crate::core::Pattern;
use crate::first::{ByStem, Prefixes};
use std::cell::OnceCell;
use std::collections::BTreeSet;

pub struct Rivals<'a, 'p> {
    analysed: &'a Analysed,
    alternatives: &'p [&'a Pattern],
    by_stem: OnceCell<ByStem>,
}

impl<'a, 'p> Rivals<'a, 'p> {
    pub fn among(alternatives: &'p [&'a Pattern], analysed: &'a Analysed) -> Self {
        Rivals { analysed, alternatives, by_stem: OnceCell::new() }
    }

    /// The alternatives after the one at `index` that overlap `prefixes` and that `counts` accepts, in order, and no
    /// more than `most`. `None` if the budget is spent.
    pub fn after(
        &self,
        index: usize,
        prefixes: &Prefixes,
        most: usize,
        counts: impl Fn(&Pattern) -> bool,
    ) -> Option<Vec<&'a Pattern>> {
        let Rivals { analysed, alternatives, .. } = *self;
        if index + 1 == alternatives.len() {
            return Some(Vec::new());
        }
        let by_stem =
            self.by_stem.get_or_init(|| alternatives.iter().map(|each| analysed.prefixes(each).stems()).collect());
        let (stems, mut found) = (prefixes.stems(), BTreeSet::new());
        'lists: for list in by_stem.rivals(&stems) {
            analysed.spend(alternatives[index], 1).then_some(())?;
            for &later in &list[list.partition_point(|&other| other <= index)..] {
                let own = analysed.prefixes(alternatives[later]);
                analysed.spend(alternatives[index], prefixes.comparisons(own)).then_some(())?;
                if counts(alternatives[later]) && own.overlaps(prefixes) && found.insert(later) && found.len() == most {
                    break 'lists;
                }
            }
        }
        Some(found.into_iter().map(|later| alternatives[later]).collect())
    }
}
