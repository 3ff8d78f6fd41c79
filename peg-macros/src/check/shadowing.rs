//! Alternatives that can never match. Every finding is true; some are missed.

use super::facts::Analysis;
use crate::collections::{Collected, Collection, Map};
use crate::sets::{Input, Symbols};
use crate::syntax::{Capture, ExprId, Grammar, Kind};

/// Bounds on the work done for one alternative.
const MOST_PATHS: usize = 32;
const LONGEST_PATH: usize = 48;
const MOST_STEPS: usize = 300;

pub fn warnings(grammar: &Grammar, analysis: &Analysis, diagnostics: &mut crate::Diagnostics) {
    let mut finder = Finder { grammar, analysis, steps: 0 };
    // An alternative of a template is useless only if it is so in every use.
    let (mut uses, mut uses_left) = (Map::default(), Map::default());
    grammar.originals.iter().for_each(|&original| *uses.insert(original, 0) += 1);
    for rule in &grammar.rules {
        for id in grammar.descendants(rule.body).into_iter().filter(|&id| matches!(grammar[id].kind, Kind::Choice)) {
            for (alternative, why) in finder.shadowed(&grammar[id].children) {
                let (choice, original) = (grammar.originals[id.0], grammar.originals[alternative.0]);
                let uses_left = uses_left.insert((choice, original), *uses.insert(choice, 0));
                *uses_left -= 1;
                if *uses_left > 0 {
                    continue;
                }
                let diagnostic = grammar.start(alternative).says(format!("this alternative can never match: {why}"));
                diagnostics.suspect(diagnostic, &rule.declared.lints);
            }
        }
    }
}

/// A way for the input to begin.
#[derive(Clone)]
struct Path {
    bytes: Vec<Symbols>,
    /// Whether the pattern then consumes exactly these bytes.
    is_whole: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bound {
    /// Every match begins with one of the paths.
    Necessary,
    /// The pattern matches wherever one of the paths begins.
    Sufficient,
}

struct Finder<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    steps: usize,
}

impl Finder<'_> {
    fn shadowed(&mut self, alternatives: &[ExprId]) -> Vec<(ExprId, &'static str)> {
        let (mut found, mut certain, mut taken) = (Vec::new(), Symbols::NONE, Vec::<Path>::new());
        let mut earlier: Vec<Vec<ExprId>> = Vec::new();
        for &id in alternatives {
            let facts = self.analysis[id];
            if certain == Symbols::ALL {
                found.push((id, "one before it cannot fail; put that one last"));
                break;
            }
            let covers = |wide: &Path, narrow: &Path| {
                wide.bytes.len() <= narrow.bytes.len()
                    && wide.bytes.iter().zip(&narrow.bytes).all(|(wide, narrow)| wide.includes(*narrow))
            };
            let is_taken = |path: &Path| {
                path.bytes.first().is_some_and(|&first| certain.includes(first))
                    || taken.iter().any(|wide| covers(wide, path))
            };
            let parts = self.parts(id);
            let repeats = |before: &Vec<ExprId>| {
                before.len() <= parts.len() && before.iter().zip(&parts).all(|(&a, &b)| self.same(a, b))
            };
            let is_repeat = earlier.iter().any(repeats);
            let needed = self.bounded_paths(id, Bound::Necessary);
            if is_repeat || (!needed.is_empty() && needed.iter().all(is_taken)) {
                found.push((
                    id,
                    "wherever it would, an earlier one matches first; put the longer or narrower one first",
                ));
            }
            certain = certain | facts.reach.certain;
            taken.add_all(self.bounded_paths(id, Bound::Sufficient));
            earlier.push(parts);
        }
        found
    }

    /// The steps that `id` must take, less the captures that cannot refuse.
    fn parts(&self, id: ExprId) -> Vec<ExprId> {
        match &self.grammar[id] {
            expr if is_transparent(&expr.kind) && !expr.children.is_empty() => {
                expr.children.iter().flat_map(|&child| self.parts(child)).collected()
            }
            _ => vec![id],
        }
    }

    /// Whether two patterns surely match alike. A `=>` written twice may differ, but a rule is the same as itself.
    fn same(&self, a: ExprId, b: ExprId) -> bool {
        let (facts, a, b) = (self.analysis[a], &self.grammar[a], &self.grammar[b]);
        let same_kind = match (&a.kind, &b.kind) {
            (Kind::Call(a), Kind::Call(b)) => a == b && facts.reads == 0,
            (Kind::Literal { bytes: a, any_case: x }, Kind::Literal { bytes: b, any_case: y }) => a == b && x == y,
            (Kind::Class { set: a, .. }, Kind::Class { set: b, .. }) => a == b,
            (Kind::Repeat { min: a, max: x }, Kind::Repeat { min: b, max: y }) => a == b && x == y,
            (Kind::Times(a), Kind::Times(b)) => a == b,
            (Kind::Peek { negated: a }, Kind::Peek { negated: b }) => a == b,
            (Kind::Sequence, Kind::Sequence) | (Kind::Choice, Kind::Choice) | (Kind::Optional, Kind::Optional) => true,
            _ => false,
        };
        same_kind
            && a.children.len() == b.children.len()
            && a.children.iter().zip(&b.children).all(|(&a, &b)| self.same(a, b))
    }

    fn bounded_paths(&mut self, id: ExprId, bound: Bound) -> Vec<Path> {
        self.steps = 0;
        self.paths(id, bound)
    }

    /// What the first symbol alone says.
    fn rough(&self, id: ExprId, bound: Bound) -> Vec<Path> {
        let reach = self.analysis[id].reach;
        let first = if bound == Bound::Necessary { reach.guard() } else { reach.certain };
        let bytes = if first.meets(Symbols::END) { Vec::new() } else { vec![first] };
        if first.is_empty() { Vec::new() } else { vec![Path { bytes, is_whole: false }] }
    }

    fn paths(&mut self, id: ExprId, bound: Bound) -> Vec<Path> {
        self.steps += 1;
        let (expr, reach) = (&self.grammar[id], self.analysis[id].reach);
        let paths = match &expr.kind {
            _ if self.steps > MOST_STEPS => return self.rough(id, bound),
            Kind::Literal { bytes, any_case } => {
                let bytes = crate::sets::Literal { bytes: bytes.clone(), any_case: *any_case }.symbols().collect();
                vec![Path { bytes, is_whole: true }]
            }
            Kind::Class { .. } => {
                let first = if bound == Bound::Necessary { reach.first } else { reach.certain };
                let wide = if self.analysis.input == Input::Text { first & Symbols::HIGH } else { Symbols::NONE };
                let halves = [(first & !wide, true), (wide, false)].into_iter().filter(|(set, _)| !set.is_empty());
                halves.map(|(set, is_whole)| Path { bytes: vec![set], is_whole }).collected()
            }
            Kind::Call(rule) => self.paths(self.grammar[*rule].body, bound),
            Kind::Choice => {
                let (mut paths, mut tried) = (Vec::new(), Symbols::NONE);
                for &child in &expr.children {
                    let is_alone = |path: &Path| {
                        bound == Bound::Necessary
                            || tried.is_empty()
                            || path.bytes.first().is_some_and(|first| !first.meets(tried))
                    };
                    paths.add_all(
                        self.paths(child, bound)
                            .into_iter()
                            .map(|path| Path { is_whole: path.is_whole && is_alone(&path), ..path }),
                    );
                    tried = tried | self.analysis[child].reach.guard();
                }
                paths
            }
            Kind::Repeat { min: 1, .. } => {
                self.paths(expr.children[0], bound).into_iter().map(|path| Path { is_whole: false, ..path }).collected()
            }
            &Kind::Times(count @ ..16) => self.chain(&vec![expr.children[0]; count as usize], bound),
            kind if is_transparent(kind) => self.chain(&expr.children, bound),
            _ => self.rough(id, bound),
        };
        let fits = paths.len() <= MOST_PATHS && paths.iter().all(|path| path.bytes.len() <= LONGEST_PATH);
        if fits { paths } else { self.rough(id, bound) }
    }

    fn chain(&mut self, parts: &[ExprId], bound: Bound) -> Vec<Path> {
        let mut paths = vec![Path { bytes: Vec::new(), is_whole: true }];
        for &part in parts {
            let can_go_on = paths.len() <= MOST_PATHS && paths.iter().any(|path| path.is_whole);
            let endings = if can_go_on { self.paths(part, bound) } else { Vec::new() };
            let stays = bound == Bound::Necessary || !self.analysis[part].reach.can_fail();
            let extend = |path: Path| match path.is_whole && can_go_on {
                true => endings
                    .iter()
                    .map(|ending| Path { bytes: [&path.bytes[..], &ending.bytes].concat(), ..*ending })
                    .collected(),
                false => Collected::listed(stays.then_some(Path { is_whole: false, ..path })),
            };
            paths = paths.into_iter().flat_map(extend).collected();
        }
        paths
    }
}

/// Whether an expression matches just what its children do, one after another.
fn is_transparent(kind: &Kind) -> bool {
    matches!(kind, Kind::Sequence | Kind::Capture(_)) && !matches!(kind, Kind::Capture(Capture::MatchTime(_)))
}
