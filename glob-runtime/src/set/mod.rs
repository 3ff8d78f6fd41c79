//! Many patterns matched in one go.

mod cover;
mod index;
mod keys;

use crate::glob::{Definition, Glob};
use crate::list::{List, with_zeroes};
use crate::options::{Options, option_setters};
use crate::path::{AsPath, with_directory, with_slashes};
use crate::{GlobError, program::Program, syntax, warnings};
use alloc::{format, string::String, sync::Arc, vec::Vec};
use core::fmt;
pub use index::{Index, IndexedPattern, Key, Place};

/// One pattern of a set.
pub struct Member {
    /// The pattern without its `!`.
    pub glob: Glob,
    /// Whether it had one.
    pub excludes: bool,
}

/// A pattern of a set that is read, but not yet planned.
pub(crate) struct Source<'t> {
    pub text: &'t str,
    pub program: Program,
    pub excludes: bool,
}

/// All that is known about a set.
pub struct SetDefinition {
    /// In their order.
    pub members: List<Member>,
    /// Which members a path has to meet.
    pub index: Index,
    /// No member from this one on excludes.
    pub inclusions_from: usize,
    /// Whether some member matches a backslash as a character.
    pub has_literal_backslash: bool,
    /// Those of every member.
    pub options: Options,
}

impl SetDefinition {
    /// Reads, plans and indexes `patterns`.
    pub fn new(patterns: &[String], options: Options) -> Result<Self, GlobError> {
        let mut sources = Vec::with_capacity(patterns.len());
        for (index, entry) in patterns.iter().enumerate() {
            let (excludes, text) = options.excluded(entry).map_or((false, &**entry), |pattern| (true, pattern));
            let program = syntax::parse(text, options).map_err(|error| error.in_set(index, entry))?;
            sources.push(Source { text, program, excludes });
        }
        Ok(Self::planned(sources, options))
    }

    /// Plans and indexes patterns that are already read.
    pub(crate) fn planned(sources: Vec<Source<'_>>, options: Options) -> Self {
        let (mut members, mut offers) = (Vec::with_capacity(sources.len()), keys::Offers::default());
        for (index, Source { text, program, excludes }) in sources.into_iter().enumerate() {
            offers.add(index, &program);
            members.push(Member { glob: Glob::interpreted(Definition::planned(text, program)), excludes });
        }
        Self::indexed(members, offers.into_index(), options)
    }

    /// The set of just `glob`, which keeps its own matcher.
    #[cfg(feature = "walk")]
    pub(crate) fn of(glob: &Glob) -> Self {
        let member = Member { glob: glob.clone(), excludes: false };
        Self::indexed([member].into(), Index::new(&[], [0].into()), glob.options())
    }

    fn indexed(members: Vec<Member>, index: Index, options: Options) -> Self {
        SetDefinition {
            inclusions_from: members.iter().rposition(|member| member.excludes).map_or(0, |last| last + 1),
            has_literal_backslash: members.iter().any(|member| member.definition().has_literal_backslash()),
            members: members.into(),
            index,
            options,
        }
    }

    /// A set with this definition.
    pub const fn compiled(&'static self) -> GlobSet {
        GlobSet(Kind::Compiled(self))
    }

    /// Hands `search` the members that match, in any order, until it has seen enough.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn search<S: Search>(&self, path: &[u8], is_windows_path: bool) -> S {
        if is_windows_path && self.has_literal_backslash {
            // The index holds these patterns as they read for other paths.
            let mut search = S::default();
            for (index, member) in self.members.iter().enumerate() {
                if member.glob.matches_with_backslashes(path) && search.found(index, self) {
                    break;
                }
            }
            search
        } else if is_windows_path || self.options.backslash_separator {
            with_slashes(path, &|path| self.search_slashed(path))
        } else {
            self.search_slashed(path)
        }
    }

    fn search_slashed<S: Search>(&self, path: &[u8]) -> S {
        // A path may hold a key many times, but meets each member once.
        with_zeroes::<u64, S, 16, 256>(self.members.len().div_ceil(64), |met| {
            let mut search = S::default();
            self.index.visit(path, self.options.case_insensitive, &mut |index, is_certain| {
                let is_new = met[index / 64] >> (index % 64) & 1 == 0;
                met[index / 64] |= 1 << (index % 64);
                is_new
                    && search.wants(index)
                    && (is_certain || self.members[index].glob.matches_slashed(path))
                    && search.found(index, self)
            });
            search
        })
    }

    fn is_match(&self, path: &[u8], is_windows_path: bool) -> bool {
        let last = self.search::<Last>(path, is_windows_path).0;
        last.is_some_and(|last| !self.members[last].excludes)
    }

    fn matches(&self, path: &[u8], is_windows_path: bool) -> All {
        let mut all: All = self.search(path, is_windows_path);
        all.indexes().sort_unstable();
        all
    }

    fn may_match_under(&self, dir: &[u8], is_windows_path: bool) -> bool {
        with_directory(dir, is_windows_path || self.options.backslash_separator, &|dir| {
            let reaches = |member: &Member| {
                !member.excludes && member.glob.ask(is_windows_path, &|program| program.matches_some_under(dir))
            };
            self.members.iter().rposition(reaches).is_some_and(|last| {
                last >= self.inclusions_from
                    || self.first_relevant_under(dir, is_windows_path, &|index| index > last) <= last
            })
        })
    }
}

impl Member {
    /// That of its glob.
    pub fn definition(&self) -> &Definition {
        self.glob.definition()
    }
}

/// What a caller wants to know about the members that match.
trait Search: Default {
    /// Whether it would matter if this member matched.
    fn wants(&self, index: usize) -> bool;
    /// Notes a match, and says whether the search is over.
    fn found(&mut self, index: usize, set: &SetDefinition) -> bool;
}

/// The last member that matches, or one that gives the same verdict.
#[derive(Default)]
struct Last(Option<usize>);

impl Search for Last {
    fn wants(&self, index: usize) -> bool {
        Some(index) > self.0
    }

    fn found(&mut self, index: usize, set: &SetDefinition) -> bool {
        self.0 = Some(index);
        index >= set.inclusions_from
    }
}

/// Every member that matches; on the heap only if there are many.
#[derive(Default)]
struct All {
    count: usize,
    few: [u32; 24],
    many: Vec<u32>,
}

impl All {
    #[inline]
    fn indexes(&mut self) -> &mut [u32] {
        self.few.get_mut(..self.count).unwrap_or(&mut self.many)
    }

    #[inline]
    fn into_indexes(mut self) -> impl Iterator<Item = usize> {
        (0..self.count).map(move |position| self.indexes()[position] as usize)
    }
}

impl Search for All {
    fn wants(&self, _: usize) -> bool {
        true
    }

    fn found(&mut self, index: usize, _: &SetDefinition) -> bool {
        if self.count == self.few.len() {
            self.many.extend(self.few);
        }
        match self.few.get_mut(self.count) {
            Some(slot) => *slot = index as u32,
            None => self.many.push(index as u32),
        }
        self.count += 1;
        false
    }
}

/// Many globs, matched in one go. A pattern with a leading `!` excludes, and the last one that matches decides.
///
/// `glob_set!` makes one at build time, [`GlobSet::new`] at run time. The patterns are indexed by the text that they
/// require, so a path meets only a few of them. Clones are cheap.
#[derive(Clone)]
pub struct GlobSet(Kind);

#[derive(Clone)]
enum Kind {
    Compiled(&'static SetDefinition),
    Interpreted(Arc<SetDefinition>),
}

impl GlobSet {
    /// Reads `patterns`, with no option set. The error is that of the first wrong one.
    pub fn new(patterns: impl IntoIterator<Item: AsRef<str>>) -> Result<GlobSet, GlobError> {
        GlobSet::builder(patterns).build()
    }

    /// Starts a set with options, which hold for all its patterns.
    pub fn builder(patterns: impl IntoIterator<Item: AsRef<str>>) -> GlobSetBuilder {
        let patterns = patterns.into_iter().map(|pattern| pattern.as_ref().into()).collect();
        GlobSetBuilder { patterns, options: Options::default() }
    }

    pub(crate) fn interpreted(definition: SetDefinition) -> GlobSet {
        GlobSet(Kind::Interpreted(Arc::new(definition)))
    }

    #[inline]
    pub(crate) fn definition(&self) -> &SetDefinition {
        match &self.0 {
            Kind::Compiled(definition) => definition,
            Kind::Interpreted(definition) => definition,
        }
    }

    /// The patterns as they were written.
    #[inline]
    pub(crate) fn patterns(&self) -> Vec<String> {
        let written = |member: &Member| format!("{}{}", if member.excludes { "!" } else { "" }, member.glob);
        self.definition().members.iter().map(written).collect()
    }

    /// Whether some pattern matches `path` and the last that does is no exclusion. Unlike in gitignore, `!dir` says
    /// nothing of what is in `dir`: that is `!dir/**`.
    #[inline]
    pub fn is_match<P: AsPath>(&self, path: P) -> bool {
        self.definition().is_match(path.path_bytes(), P::BACKSLASH_SEPARATES)
    }

    /// The indexes of all patterns that match `path`, exclusions too, in ascending order.
    #[inline]
    pub fn matches<P: AsPath>(&self, path: P) -> impl Iterator<Item = usize> + use<P> {
        self.definition().matches(path.path_bytes(), P::BACKSLASH_SEPARATES).into_indexes()
    }

    /// `false` only if no path below `dir` can match: no pattern reaches there, or a later exclusion covers all that
    /// a listing could find there, as `!dir/**` and `!dir/**/*` do. `""` is the root.
    pub fn may_match_under<P: AsPath>(&self, dir: P) -> bool {
        self.definition().may_match_under(dir.path_bytes(), P::BACKSLASH_SEPARATES)
    }

    /// What `glob_set!` would warn of: see [`Glob::warnings`]. A warning about one pattern quotes it.
    pub fn warnings(&self) -> impl Iterator<Item = impl fmt::Display + fmt::Debug + use<>> + use<> {
        warnings::of_set(&self.patterns(), self.definition().options).into_iter()
    }
}

impl fmt::Debug for GlobSet {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.definition().options.debug(f, "GlobSet", &self.patterns())
    }
}

/// Patterns and the options to read them with, from [`GlobSet::builder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct GlobSetBuilder {
    patterns: Vec<String>,
    options: Options,
}

impl GlobSetBuilder {
    option_setters!();

    /// Reads the patterns. The error is that of the first wrong one.
    pub fn build(&self) -> Result<GlobSet, GlobError> {
        SetDefinition::new(&self.patterns, self.options).map(GlobSet::interpreted)
    }
}
