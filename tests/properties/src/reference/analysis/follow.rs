//! FOLLOW sets, for `#[recover]`: the terminals that may follow a call, or be tried in its place.

use super::{Analysis, Certainty, Instance, Mode, Site, SiteKey, Terminal};
use crate::random::{Mark, Pattern};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A member of a FOLLOW set.
pub struct Follower<'a> {
    /// The blanks that may stand before it.
    pub blanks: Option<usize>,
    /// `None` for the end of the input, or of the text of a `|>`.
    pub terminal: Option<Terminal<'a>>,
}

/// Patterns whose FIRST sets make up a FOLLOW set, each with the blanks before it. `None` is the end of the input.
#[derive(Clone, Default)]
struct Continuations<'a>(BTreeMap<(Option<SiteKey>, Option<usize>), Option<Site<'a>>>);

impl<'a> Continuations<'a> {
    fn with(mut self, sites: &[Site<'a>], blanks: Option<usize>) -> Self {
        self.0.extend(sites.iter().map(|&site| ((Some(site.key()), blanks), Some(site))));
        self
    }

    fn union(mut self, other: &Self) -> Self {
        self.0.extend(&other.0);
        self
    }
}

/// What the parse may go on with from a pattern.
#[derive(Clone, Default)]
struct Context<'a> {
    /// Once the pattern has matched.
    after: Continuations<'a>,
    /// From the same place, once the pattern has failed.
    instead: Continuations<'a>,
}

impl Context<'_> {
    fn add(&mut self, other: &Self) {
        self.after.0.extend(&other.after.0);
        self.instead.0.extend(&other.instead.0);
    }

    fn size(&self) -> usize {
        self.after.0.len() + self.instead.0.len()
    }
}

struct Solver<'a, 's> {
    analysis: &'s Analysis<'a>,
    /// For each rule that has been reached, the union of the contexts of its calls.
    rules: BTreeMap<Instance, Context<'a>>,
    /// The rules whose contexts have grown since their bodies were last visited.
    pending: Vec<Instance>,
    /// The bodies of the rules and marked templates that have been visited.
    visited: BTreeSet<SiteKey>,
    /// Those that a parse may reach without recovering. What a recovery does after one is no part of its context.
    language: BTreeSet<SiteKey>,
    /// The patterns of `#[recover]` attributes and the recovery rules of labels, which are visited last.
    recoveries: Vec<(Target<'a>, Context<'a>)>,
    /// The context of each call that may recover.
    calls: BTreeMap<SiteKey, (Site<'a>, Context<'a>)>,
    /// The calls that are all the argument of a marked template. Those of one rule in one template are one call.
    arguments: HashMap<(Mark, usize), Vec<Site<'a>>>,
}

enum Target<'a> {
    Pattern(Site<'a>),
    Rule(Instance),
}

impl<'a> Analysis<'a> {
    pub(super) fn find_follow_sets(&mut self) {
        let (start, mut context) = (self.start(), Context::default());
        context.after.0.insert((None, start.mode.blanks), None);
        let mut solver = Solver {
            analysis: self,
            rules: BTreeMap::new(),
            pending: Vec::new(),
            visited: BTreeSet::new(),
            language: BTreeSet::new(),
            recoveries: Vec::new(),
            calls: BTreeMap::new(),
            arguments: HashMap::new(),
        };
        solver.solve(Target::Pattern(start), &context);
        solver.language = solver.visited.clone();
        while let Some((recovery, context)) = solver.recoveries.pop() {
            solver.solve(recovery, &context);
        }
        for same in std::mem::take(&mut solver.arguments).into_values() {
            let mut all = Context::default();
            same.iter().filter_map(|call| solver.calls.get(&call.key())).for_each(|(_, context)| all.add(context));
            same.into_iter().for_each(|call| solver.add_to_call(call, &all));
        }
        let sets = solver.calls.into_iter().map(|(key, (call, context))| (key, self.follow_set(call, context)));
        self.follow_sets = sets.collect();
    }

    fn follow_set(&self, call: Site<'a>, Context { after, instead }: Context<'a>) -> Vec<Follower<'a>> {
        let mut followers = Vec::new();
        for ((_, blanks), next) in after.union(&instead).0 {
            // The rule that has just failed does not begin here, whatever terminal stands here.
            let terminals = match next {
                Some(next) => self.first_terminals(next, call).into_iter().map(Some).collect(),
                None => vec![None],
            };
            // The call begins past its own blanks, so only others can stand before a follower.
            let blanks = blanks.filter(|_| blanks != call.mode.blanks);
            followers.extend(terminals.into_iter().map(|terminal| Follower { blanks, terminal }));
        }
        followers
    }

    /// The FOLLOW set of the call of a rule or a template that has a `#[recover]`.
    pub fn followers(&self, call: Site) -> &[Follower<'a>] {
        &self.follow_sets[&call.key()]
    }
}

impl<'a> Solver<'a, '_> {
    fn solve(&mut self, target: Target<'a>, context: &Context<'a>) {
        match target {
            Target::Pattern(site) => self.visit(site, context),
            Target::Rule(rule) => self.add_to_rule(rule, context),
        }
        while let Some(rule) = self.pending.pop() {
            self.visit(self.analysis.body(rule), &self.rules[&rule].clone());
        }
    }

    /// Notes a call of the rule or the template with this `body`, and says whether its context counts.
    fn enters(&mut self, body: Site) -> bool {
        self.visited.insert(body.key());
        !self.language.contains(&body.key())
    }

    fn add_to_rule(&mut self, callee: Instance, context: &Context<'a>) {
        if !self.enters(self.analysis.body(callee)) {
            return;
        }
        let size = self.rules.get(&callee).map(Context::size);
        if let (None, Some(pattern)) = (size, &self.analysis.grammar.rules[callee.rule].recovery) {
            self.recoveries.push((Target::Pattern(Site { pattern, mode: Mode::TOKEN }), Context::default()));
        }
        let known = self.rules.entry(callee).or_default();
        known.add(context);
        if size != Some(known.size()) {
            let mates =
                self.rules.keys().filter(|&&other| other != callee && self.analysis.share_left_cycle(other, callee));
            self.pending.extend(mates.chain([&callee]));
        }
    }

    /// A call in a marked template is reached from each mode that uses the template, so it may have several contexts.
    fn add_to_call(&mut self, call: Site<'a>, context: &Context<'a>) {
        self.calls.entry(call.key()).or_insert((call, Context::default())).1.add(context);
    }

    /// If `site` may stand for the match so far of a left-recursive rule, what may come after that match. Any of it may be
    /// tried in place of what is written after `site`.
    fn after_match_so_far(&self, site: Site<'a>) -> Continuations<'a> {
        match (site.pattern, self.analysis.callee(site)) {
            (_, Some(rule)) if self.analysis.call_facts(site).is_match_so_far != Certainty::No => {
                self.rules.get(&rule).map(|context| context.after.clone()).unwrap_or_default()
            }
            (Pattern::Capture(..) | Pattern::Overlapping(..), _) => {
                self.after_match_so_far(self.analysis.parts(site)[0])
            }
            _ => Continuations::default(),
        }
    }

    /// Hands the `context` of `site` on to its parts, and to the rule that it calls.
    fn visit(&mut self, site: Site<'a>, context: &Context<'a>) {
        let (analysis, parts, blanks) = (self.analysis, self.analysis.parts(site), site.mode.blanks);
        let (Context { after, instead }, nothing) = (context, Continuations::default);
        let is_nullable = |part: &Site| analysis.is_nullable(part.pattern);
        if let Some(callee) = analysis.callee(site) {
            self.add_to_call(site, context);
            // Nothing is tried in place of a match so far: the alternatives after it are the rule's own.
            let instead =
                if analysis.call_facts(site).is_match_so_far == Certainty::Yes { nothing() } else { instead.clone() };
            return self.add_to_rule(callee, &Context { after: after.clone(), instead });
        }
        match site.pattern {
            Pattern::Sequence(_) => {
                for (index, &part) in parts.iter().enumerate() {
                    let later = &parts[index + 1..];
                    let after = match later.iter().position(|next| !is_nullable(next)) {
                        Some(last) => nothing().with(&later[..=last], blanks),
                        None => after.clone().with(later, blanks),
                    };
                    let instead = match Vec::from_iter(parts[..index].iter().filter(|part| !is_nullable(part)))[..] {
                        [] => instead.clone(),
                        [&only] => self.after_match_so_far(only),
                        _ => nothing(),
                    };
                    self.visit(part, &Context { after, instead });
                }
            }
            Pattern::Choice(_) => {
                for (index, &part) in parts.iter().enumerate() {
                    let later = &parts[index + 1..];
                    let instead = instead.clone().with(later, None);
                    let instead = if later.iter().any(is_nullable) { instead.union(after) } else { instead };
                    self.visit(part, &Context { after: after.clone(), instead });
                }
            }
            // Whatever its bounds, a loop counts as able to take another turn, and to end.
            Pattern::Repeat { .. } | Pattern::Counted(..) => {
                let instead = instead.clone().union(after);
                self.visit(parts[0], &Context { after: after.clone().with(&parts, blanks), instead });
            }
            Pattern::Times(..) => {
                self.visit(parts[0], &Context { after: after.clone().with(&parts, blanks), instead: instead.clone() });
            }
            Pattern::Operators(..) => {
                let opening = analysis.leading_parts(site);
                let opens = |part: &Site| opening.iter().any(|own| own.key() == part.key());
                let continuing = Vec::from_iter(parts.iter().copied().filter(|part| !opens(part)));
                let after = after.clone().with(&continuing, blanks);
                for (index, &part) in opening.iter().enumerate() {
                    let instead = instead.clone().with(&opening[index + 1..], None);
                    self.visit(part, &Context { after: after.clone(), instead });
                }
                for part in continuing {
                    self.visit(part, &Context { after: after.clone(), instead: after.clone() });
                }
            }
            Pattern::Within(_) => {
                self.visit(parts[0], context);
                let mut inside = Context { after: nothing(), instead: instead.clone() };
                inside.after.0.insert((None, analysis.last_blanks(parts[1])), None);
                self.visit(parts[1], &inside);
            }
            Pattern::Predicate { .. } => self.visit(parts[0], &Context::default()),
            Pattern::Label { recovery, .. } => {
                let committed = Context { after: after.clone(), instead: nothing() };
                self.visit(parts[0], &committed);
                if let &Some(rule) = recovery {
                    self.add_to_call(site, &committed);
                    self.recoveries.push((Target::Rule(analysis.instance(rule, site.mode)), committed));
                }
            }
            Pattern::Recover(_) => {
                if !self.calls.contains_key(&site.key()) {
                    self.recoveries.push((Target::Pattern(parts[1]), Context::default()));
                }
                self.add_to_call(site, context);
                self.visit(parts[0], context);
            }
            Pattern::Marked(..) if !self.enters(parts[0]) => {}
            &Pattern::Marked(mark, _) => {
                if let &Pattern::Call(rule) = parts[0].pattern {
                    self.arguments.entry((mark, rule)).or_default().push(parts[0]);
                }
                self.visit(parts[0], context);
            }
            _ => parts.into_iter().for_each(|part| self.visit(part, context)),
        }
    }
}
