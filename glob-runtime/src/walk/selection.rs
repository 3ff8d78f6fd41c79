//! What the patterns want: whether a path matches, and whether anything below it can. Nothing here reads the disk.

use super::literals::Literals;
use crate::GlobSet;
use crate::automaton::{Automaton, Stage, Thread};
use std::{collections::BTreeSet, ffi::OsStr, path::Path, string::String, vec::Vec};

/// Listing a directory is usually quicker than looking up more names than this.
const FEW_NAMES: usize = 16;
/// Where a directory cannot be listed, up to this many are looked up.
const MANY_NAMES: usize = 1 << 16;

pub(super) struct Selection {
    set: GlobSet,
    /// The members that match only directories. Such an exclusion leaves out what is below them too.
    directories_only: BTreeSet<usize>,
    /// The members that are not exclusions, and the automaton of their patterns.
    inclusions: Vec<usize>,
    automaton: Automaton,
}

/// The inclusions that may match below one directory.
pub(super) struct Scope {
    /// The members before this one are excluded all through the directory.
    first_relevant: usize,
    /// The last inclusion that has reached a `**`, and so may match at any depth. Those before it need no threads:
    /// they open no directory that it does not, and an exclusion that ends its reach ends theirs.
    everywhere: Option<usize>,
    /// Where the later inclusions stand.
    threads: Vec<Thread>,
}

pub(super) struct Verdict {
    pub is_match: bool,
    /// For a directory, unless nothing in it can match.
    pub below: Option<Scope>,
}

impl Verdict {
    pub fn is_wanted(&self) -> bool {
        self.is_match || self.below.is_some()
    }
}

impl Selection {
    pub fn new(set: GlobSet, directories_only: BTreeSet<usize>) -> Selection {
        let members = &set.definition().members;
        let inclusions: Vec<usize> = (0..members.len()).filter(|&index| !members[index].excludes).collect();
        let programs = inclusions.iter().map(|&index| &members[index].definition().program);
        let automaton = Automaton::new(programs, set.definition().options, cfg!(windows));
        Selection { set, directories_only, inclusions, automaton }
    }

    /// The scope of the root, unless nothing in it can match.
    pub fn root(&mut self) -> Option<Scope> {
        let threads = self.automaton.start();
        self.narrow(Scope { first_relevant: 0, everywhere: None, threads }, Path::new(""))
    }

    /// Judges the path `relative`, which is `name` in a directory with this `scope`.
    pub fn judge(&mut self, scope: &Scope, relative: &Path, name: &OsStr, is_dir: bool) -> Verdict {
        let (is_match, first_relevant) = self.decide(relative, is_dir, scope.first_relevant);
        let below = is_dir.then(|| {
            let mut threads = scope.threads.clone();
            self.enter(&mut threads, name.as_ref());
            self.narrow(Scope { first_relevant, everywhere: scope.everywhere, threads }, relative)
        });
        Verdict { is_match, below: below.flatten() }
    }

    /// All the names that are wanted in a directory with this `scope`, if they are few and spelt out.
    pub fn only_names(&self, scope: &Scope) -> Option<BTreeSet<String>> {
        if scope.everywhere.is_some() || self.names_may_hold_separators() {
            return None;
        }
        let literals = Literals::ahead_of(&scope.threads, &self.automaton, FEW_NAMES);
        literals.is_complete.then_some(literals.names)
    }

    /// The names that are spelt out for the directory `relative`, whatever else is wanted there.
    pub fn literals(&mut self, scope: &Scope, relative: &Path) -> Literals {
        // From the root again, for the threads that the scope has dropped.
        let mut threads = self.automaton.start();
        self.enter(&mut threads, relative);
        threads.retain(|thread| self.member_of(thread) >= scope.first_relevant);
        let mut literals = Literals::ahead_of(&threads, &self.automaton, MANY_NAMES);
        literals.is_complete &= !self.names_may_hold_separators();
        literals
    }

    /// Whether one name on disk may stand for several segments, and so is found only by listing.
    fn names_may_hold_separators(&self) -> bool {
        self.set.definition().options.backslash_separator && !cfg!(windows)
    }

    /// Whether `relative` matches, and the first member that is relevant to what is below it.
    fn decide(&self, relative: &Path, is_dir: bool, first_relevant: usize) -> (bool, usize) {
        if self.directories_only.is_empty() {
            return (self.set.is_match(relative), first_relevant);
        }
        let (mut is_match, mut first_relevant_below) = (false, first_relevant);
        for index in self.set.matches(relative).filter(|&index| index >= first_relevant) {
            let excludes = self.set.definition().members[index].excludes;
            match (self.directories_only.contains(&index), is_dir) {
                (true, false) => continue,
                (true, true) if excludes => first_relevant_below = index,
                _ => {}
            }
            is_match = !excludes;
        }
        (is_match, first_relevant_below)
    }

    /// Moves `threads` over `dir` and the slash after it.
    fn enter(&mut self, threads: &mut Vec<Thread>, dir: &Path) {
        if !threads.is_empty() {
            let text = self.text_below(dir);
            self.automaton.read(threads, &text);
        }
    }

    /// Drops from the scope of `relative` all that cannot matter there. `None` if that leaves nothing.
    fn narrow(&self, mut scope: Scope, relative: &Path) -> Option<Scope> {
        // No name is empty.
        scope.threads.retain(|thread| thread.stage != Stage::Done || self.names_may_hold_separators());
        if let Some(deep) = scope.threads.iter().rfind(|thread| matches!(thread.stage, Stage::Segments | Stage::Rest)) {
            scope.everywhere = Some(self.member_of(deep));
        }
        let first = scope.everywhere.or_else(|| Some(self.member_of(scope.threads.first()?)))?;
        let set = self.set.definition();
        if first < set.inclusions_from {
            let counts = |index| index > first && !self.directories_only.contains(&index);
            scope.first_relevant =
                scope.first_relevant.max(set.first_relevant_under(&self.text_below(relative), cfg!(windows), &counts));
        }
        scope.everywhere = scope.everywhere.filter(|&member| member >= scope.first_relevant);
        let first_needed = scope.everywhere.map_or(scope.first_relevant, |member| member + 1);
        let needless = scope.threads.partition_point(|thread| self.member_of(thread) < first_needed);
        scope.threads.drain(..needless);
        // Many directories may be waiting, each with what was room for all the threads of its parent.
        scope.threads.shrink_to_fit();
        (scope.everywhere.is_some() || !scope.threads.is_empty()).then_some(scope)
    }

    fn member_of(&self, thread: &Thread) -> usize {
        self.inclusions[self.automaton.starts.partition_point(|&start| start <= thread.position) - 1]
    }

    /// The text that every path below `dir` starts with, as the patterns read it.
    fn text_below(&self, dir: &Path) -> Vec<u8> {
        let slash = (!dir.as_os_str().is_empty()).then_some(b'/');
        super::slashed(dir, self.set.definition().options).chain(slash).collect()
    }
}
