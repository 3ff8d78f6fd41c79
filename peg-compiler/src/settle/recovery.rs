//! Wraps each call of a `#[recover]` rule in a `Kind::Recover`, with the recovery pattern and a new rule that matches
//! the call's FOLLOW set.

use super::follow::{FollowSets, Follower};
use crate::analyse::Analysed;
use crate::core::{Builder, Grammar, Kind, Origin, Pattern, PatternId, Role, Rule, RuleId};
use crate::diagnostic::Place;
use crate::notation::{Class, Declared, Terminal};
use crate::sets::Literal;
use crate::ty::Ty;
use std::collections::BTreeMap;

pub fn surround_calls(analysed: Analysed) -> Grammar {
    let grammar = &analysed.grammar;
    let mut rewriter = Rewriter {
        grammar,
        follow_sets: FollowSets::new(&analysed),
        builder: grammar.builder.clone(),
        done: BTreeMap::new(),
        added: Vec::new(),
    };
    let bodies: Vec<_> = grammar.rules.iter().map(|rule| rewriter.pattern(&rule.body)).collect();
    let calls: Vec<_> = grammar.entries.iter().map(|entry| rewriter.pattern(&entry.call)).collect();
    let Rewriter { builder, added, .. } = rewriter;
    let mut grammar = Grammar { builder, ..analysed.grammar };
    grammar.rules.iter_mut().zip(bodies).for_each(|(rule, body)| rule.body = body);
    grammar.entries.iter_mut().zip(calls).for_each(|(entry, call)| entry.call = call);
    grammar.rules.extend(added);
    grammar
}

struct Rewriter<'a> {
    grammar: &'a Grammar,
    follow_sets: FollowSets<'a>,
    builder: Builder,
    /// The patterns rewritten so far. Unrolled left recursion shares patterns, so one may be met twice.
    done: BTreeMap<PatternId, Pattern>,
    /// The new rules, one for the FOLLOW set of each call.
    added: Vec<Rule>,
}

impl<'a> Rewriter<'a> {
    fn pattern(&mut self, pattern: &'a Pattern) -> Pattern {
        if let Some(done) = self.done.get(&pattern.id) {
            return done.clone();
        }
        let rewritten = match pattern.callee().and_then(|rule| self.grammar[rule].recovery) {
            Some(recovery) => self.surround(pattern, recovery),
            None => self.children(pattern),
        };
        self.done.insert(pattern.id, rewritten.clone());
        rewritten
    }

    fn children(&mut self, pattern: &'a Pattern) -> Pattern {
        let (mut kind, mut is_changed) = (pattern.kind.clone(), false);
        for (child, original) in kind.children_mut().into_iter().zip(pattern.kind.children()) {
            *child = self.pattern(original);
            is_changed |= child.id != original.id;
        }
        if is_changed { self.builder.replace(pattern, kind) } else { pattern.clone() }
    }

    fn surround(&mut self, call: &'a Pattern, recovery: RuleId) -> Pattern {
        let place = self.grammar[recovery].place;
        let body = self.any_of(self.follow_sets.of(call), place);
        let followers = RuleId(self.grammar.rules.len() + self.added.len());
        self.added.push(Rule {
            name: "followers".into(),
            place,
            declared: Declared { lints: self.grammar[recovery].declared.lints.clone(), ..Declared::default() },
            ty: Some(Ty::UNIT),
            role: Role::Unmarked,
            origin: Origin::Made,
            recovery: None,
            body,
        });
        let recovery = self.builder.add(Kind::Call(self.grammar.callee(recovery)), place);
        self.builder.replace(call, Kind::Recover { call: call.clone(), recovery, followers })
    }

    /// A choice of the `followers`, which matches the empty string if none of them is there.
    fn any_of(&mut self, mut followers: Vec<Follower>, place: Place) -> Pattern {
        // A back-reference may match nothing before the end of the input, and would then hide those after it.
        // With blanks before it, it has one more way to consume something.
        followers.sort_by_key(|each| match each.terminal {
            Some(Terminal::BackReference(_)) => Some(each.blanks.is_none()),
            _ => None,
        });
        let mut add = |kind| self.builder.add(kind, place);
        let mut alternatives = Vec::new();
        for Follower { blanks, terminal } in followers {
            let terminal = match terminal {
                Some(terminal) => add(Kind::Terminal(terminal)),
                None => {
                    let any = add(Kind::Terminal(Terminal::Class(Class::any(self.grammar.input))));
                    add(Kind::Predicate { body: any, negated: true })
                }
            };
            alternatives.push(match blanks.map(|blanks| add(Kind::Call(self.grammar.callee(blanks)))) {
                Some(blanks) => add(Kind::Sequence(vec![blanks, terminal])),
                None => terminal,
            });
        }
        alternatives.push(add(Kind::Terminal(Terminal::Literal(Literal::default()))));
        add(Kind::Choice(alternatives))
    }
}
