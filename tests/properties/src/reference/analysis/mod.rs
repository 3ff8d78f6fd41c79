//! What the manual derives from a grammar as written, before there is any input.

mod beginnings;
mod calls;
mod first;
mod follow;

pub use calls::{BaseCase, CallFacts, Certainty};
pub use first::{First, Terminal};
pub use follow::Follower;

use crate::random::{Arguments, Grammar, Mark, Pattern, Spelling};
use beginnings::Beginning;
use std::collections::{BTreeMap, BTreeSet};

/// What the innermost marked rule says of the terminals in it. An unmarked rule is compiled once for each mode.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mode {
    /// The index of its blanks. Of several that are spelt alike, it is the first.
    pub blanks: Option<usize>,
    pub guards_words: bool,
}

impl Mode {
    pub const TOKEN: Mode = Mode { blanks: None, guards_words: false };
}

/// A rule in the mode that its body runs in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instance {
    pub rule: usize,
    pub mode: Mode,
}

/// A pattern at the place where it is written, in one mode. Sites are told apart by the pattern's address.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub pattern: &'a Pattern,
    pub mode: Mode,
}

pub type SiteKey = (*const Pattern, Mode);

impl Site<'_> {
    pub fn key(self) -> SiteKey {
        (self.pattern, self.mode)
    }
}

/// The call of the public rule.
pub static START: Pattern = Pattern::Call(0);

pub struct Analysis<'a> {
    pub grammar: &'a Grammar,
    /// Whether the grammar has a `#[recover]`.
    pub recovers: bool,
    pub keywords: Vec<&'a Pattern>,
    /// For each of the grammar's blanks, the first that are spelt alike.
    blanks_kinds: Vec<usize>,
    /// For each rule, whether it can match without consuming anything.
    nullable_rules: Vec<bool>,
    /// For each rule.
    beginnings: Vec<Beginning>,
    calls: BTreeMap<SiteKey, CallFacts>,
    /// The pairs of bodies of which the first can call the second, at any depth, before it has consumed anything.
    left_calls: BTreeSet<(calls::Node, calls::Node)>,
    follow_sets: BTreeMap<SiteKey, Vec<Follower<'a>>>,
}

impl<'a> Analysis<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let spelling = Spelling { grammar, in_text: false };
        let spelt = Vec::from_iter(grammar.blanks.iter().map(|blank| spelling.spell(blank)));
        let mut analysis = Analysis {
            grammar,
            recovers: grammar.recovers(),
            keywords: grammar.keywords(),
            blanks_kinds: spelt.iter().filter_map(|own| spelt.iter().position(|other| other == own)).collect(),
            nullable_rules: vec![false; grammar.rules.len()],
            beginnings: vec![Beginning::default(); grammar.rules.len()],
            calls: BTreeMap::new(),
            left_calls: BTreeSet::new(),
            follow_sets: BTreeMap::new(),
        };
        analysis.find_nullable_rules();
        analysis.find_beginnings();
        analysis.classify_calls();
        if analysis.recovers {
            analysis.find_follow_sets();
        }
        analysis
    }

    pub fn mode(&self, mark: Mark) -> Mode {
        Mode {
            blanks: self.grammar.blanks_of(mark).map(|blanks| self.blanks_kinds[blanks]),
            guards_words: mark.guards_words() && self.grammar.word.is_some(),
        }
    }

    /// What a call of `rule` in the mode of its `caller` runs.
    pub fn instance(&self, rule: usize, caller: Mode) -> Instance {
        Instance { rule, mode: self.grammar.rules[rule].mark.map_or(caller, |mark| self.mode(mark)) }
    }

    /// The blanks that may end the text of a `|>` whose `q` is `site`: those of what it calls, captures and labels aside.
    pub fn last_blanks(&self, site: Site) -> Option<usize> {
        let own = match (site.pattern, site.pattern.children()) {
            (&Pattern::Call(rule) | &Pattern::Operand(rule, _), _) => self.instance(rule, site.mode).mode.blanks,
            (Pattern::Instance(..), [Pattern::Marked(mark, _)]) => self.mode(*mark).blanks,
            (
                Pattern::Capture(..) | Pattern::Label { .. } | Pattern::Overlapping(..) | Pattern::Sequence(_),
                [pattern],
            )
            | (Pattern::With(Arguments::Rule(..), _), [pattern]) => self.last_blanks(Site { pattern, ..site }),
            _ => None,
        };
        own.or(site.mode.blanks)
    }

    fn start(&self) -> Site<'a> {
        Site { pattern: &START, mode: self.mode(self.grammar.outermost()) }
    }

    fn body(&self, Instance { rule, mode }: Instance) -> Site<'a> {
        Site { pattern: &self.grammar.rules[rule].body, mode }
    }

    /// The patterns directly inside `site`, each in its own mode.
    fn parts(&self, site: Site<'a>) -> Vec<Site<'a>> {
        let mode = if let Pattern::Marked(mark, _) = site.pattern { self.mode(*mark) } else { site.mode };
        site.pattern.children().iter().map(|pattern| Site { pattern, mode }).collect()
    }
}
