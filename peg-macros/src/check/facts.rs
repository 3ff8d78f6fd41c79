//! What is known of every expression: one fixed point over the rules.

use super::graph::Graph;
use crate::collections::Collected;
use crate::diagnostic::{Diagnostics, suggest};
use crate::reach::Reach;
use crate::sets::{Input, Symbols};
use crate::syntax::{Capture, ExprId, Grammar, Growth, Kind, RuleId};
use std::ops::Index;

/// The names that some `=name` refers to. Each has a slot at run time, and a bit in the masks of [`Facts`].
pub struct Groups(pub Vec<String>);

impl Groups {
    pub fn referred_to(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Groups {
        let group =
            |kind: &'_ Kind| if let Kind::Capture(Capture::Named(name)) = kind { Some(name.clone()) } else { None };
        let defined: Vec<String> = grammar.exprs.iter().filter_map(|expr| group(&expr.kind)).collected();
        let mut names = Vec::new();
        for expr in &grammar.exprs {
            let Kind::BackReference(name) = &expr.kind else { continue };
            if !defined.contains(name) && !grammar.unread_groups.contains(name) {
                let hint =
                    suggest(name, defined.iter().map(String::as_str), &format!("make one with `{{:{name}: p :}}`"));
                diagnostics.report(expr.place.says(format!("there is no group named `{name}`{hint}")));
            } else if !names.contains(name) && names.len() == 64 {
                diagnostics.report(expr.place.says("a grammar can refer back to 64 names at most; use a name again"));
            } else if !names.contains(name) && defined.contains(name) {
                names.push(name.clone());
            }
        }
        Groups(names)
    }

    pub fn slot(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|known| known == name)
    }

    pub fn mask(&self, name: &str) -> u64 {
        self.slot(name).map_or(0, |slot| 1 << slot)
    }
}

/// Each flag may be set needlessly, but is never missing; `binds` is the reverse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Facts {
    pub reach: Reach,
    /// Whether it can match the empty string, as LPeg reckons: a Rust pattern is trusted to consume.
    pub nullable: bool,
    pub yields: bool,
    /// Whether it has a `>>` that acts on a value from before it.
    pub accumulates: bool,
    /// Whether it hands on named groups.
    pub names: bool,
    /// Whether it has a `=>` outside typed rules.
    pub decides: bool,
    /// Whether it has a `=>`, a label or a Rust pattern at any depth.
    pub acts: bool,
    /// Whether it has a label, or a Rust pattern that could.
    pub throws: bool,
    /// Whether it can end the whole parse.
    pub halts: bool,
    /// Whether it has a reported mistake, outside typed rules.
    pub is_invalid: bool,
    /// The groups that it may leave visible.
    pub sets: u64,
    /// The groups that it surely leaves visible.
    pub binds: u64,
    /// Those of `sets` that have captures inside.
    pub taints: u64,
    /// The groups that it may change before it fails.
    pub disturbs: u64,
    /// The groups from before it that it refers to.
    pub reads: u64,
}

impl Facts {
    const NEVER: Facts = Facts {
        reach: Reach::NEVER,
        nullable: false,
        yields: false,
        accumulates: false,
        names: false,
        decides: false,
        acts: false,
        throws: false,
        halts: false,
        is_invalid: false,
        sets: 0,
        binds: 0,
        taints: 0,
        disturbs: 0,
        reads: 0,
    };
    const EMPTY: Facts = Facts { reach: Reach::EMPTY, nullable: true, ..Facts::NEVER };

    fn or(self, other: Facts) -> Facts {
        Facts {
            reach: self.reach.or(other.reach),
            nullable: self.nullable | other.nullable,
            yields: self.yields | other.yields,
            accumulates: self.accumulates | other.accumulates,
            names: self.names | other.names,
            decides: self.decides | other.decides,
            acts: self.acts | other.acts,
            throws: self.throws | other.throws,
            halts: self.halts | other.halts,
            is_invalid: self.is_invalid | other.is_invalid,
            sets: self.sets | other.sets,
            binds: self.binds & other.binds,
            taints: self.taints | other.taints,
            disturbs: self.disturbs | other.disturbs,
            reads: self.reads | other.reads,
        }
    }

    fn then(self, next: Facts) -> Facts {
        Facts {
            reach: self.reach.then(next.reach),
            nullable: self.nullable && next.nullable,
            accumulates: self.accumulates || (next.accumulates && !self.yields),
            binds: self.binds | next.binds,
            reads: self.reads | (next.reads & !self.binds),
            ..self.or(next)
        }
    }

    fn repeated(self, min: u32, max: Option<u32>) -> Facts {
        match (min, max) {
            (_, Some(0)) => Facts::EMPTY,
            (0, _) => self.or(Facts::EMPTY),
            _ => Facts { reach: self.reach.repeated(min), ..self },
        }
    }

    /// As seen from outside a finished capture.
    fn closed(self, yields: bool) -> Facts {
        Facts { yields, accumulates: false, names: false, sets: 0, binds: 0, taints: 0, ..self }
    }

    pub fn has_captures(self) -> bool {
        self.yields || self.names || self.accumulates
    }
}

pub struct Analysis {
    pub groups: Groups,
    pub input: Input,
    exprs: Vec<Facts>,
    /// Of each rule's body.
    bodies: Vec<Facts>,
}

impl Index<ExprId> for Analysis {
    type Output = Facts;
    fn index(&self, id: ExprId) -> &Facts {
        &self.exprs[id.0]
    }
}

pub fn call_graph(grammar: &Grammar) -> Graph {
    Graph(
        grammar
            .rules
            .iter()
            .map(|rule| grammar.calls(rule.body).into_iter().map(|(_, callee)| callee.0).collected())
            .collected(),
    )
}

impl Analysis {
    pub fn new(grammar: &Grammar, groups: Groups, input: Input) -> Self {
        let graph = call_graph(grammar);
        let order = graph.search(0..grammar.rules.len()).postorder;
        let trees: Vec<_> = order.iter().map(|&rule| (rule, grammar.descendants(grammar.rules[rule].body))).collected();
        let bodies = graph.components().is_cyclic.into_iter().map(|halts| Facts { halts, ..Facts::NEVER }).collected();
        let mut analysis = Analysis { groups, input, exprs: vec![Facts::NEVER; grammar.exprs.len()], bodies };
        analysis.settle(grammar, &trees);
        // Some facts shrink as `certain`, `yields` and `binds` grow, so they start afresh once those are known.
        for facts in &mut analysis.bodies {
            (facts.reach.first, facts.reach.through, facts.accumulates, facts.reads) =
                (Symbols::NONE, Symbols::NONE, false, 0);
        }
        analysis.settle(grammar, &trees);
        for id in (0..grammar.exprs.len()).map(ExprId) {
            analysis.exprs[id.0] = analysis.derive(grammar, id);
        }
        analysis
    }

    fn settle(&mut self, grammar: &Grammar, trees: &[(usize, Vec<ExprId>)]) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (rule, tree) in trees {
                for &id in tree.iter().rev() {
                    self.exprs[id.0] = self.derive(grammar, id);
                }
                let (before, now) = (self.bodies[*rule], self[tree[0]]);
                self.bodies[*rule] = Facts { binds: before.binds | now.binds, ..before.or(now) };
                changed |= self.bodies[*rule] != before;
            }
        }
    }

    /// `body` as the callers of `rule` see it.
    fn as_rule(grammar: &Grammar, rule: RuleId, body: Facts) -> Facts {
        match &grammar[rule].declared.ty {
            Some(_) => Facts { decides: false, is_invalid: false, ..body.closed(!grammar[rule].is_unit()) },
            None => body,
        }
    }

    fn derive(&self, grammar: &Grammar, id: ExprId) -> Facts {
        let expr = &grammar[id];
        let mut children = expr.children.iter().map(|&child| self[child]);
        let first = children.next().unwrap_or(Facts::EMPTY);
        let consuming = |reach| Facts { reach, ..Facts::NEVER };
        match &expr.kind {
            Kind::Invalid | Kind::Name { .. } => Facts { is_invalid: true, acts: true, ..consuming(Reach::UNKNOWN) },
            Kind::Literal { bytes, any_case } => Facts {
                nullable: bytes.is_empty(),
                ..consuming(Reach::literal(&crate::sets::Literal { bytes: bytes.clone(), any_case: *any_case }))
            },
            Kind::Class { set, .. } => consuming(Reach::class(set, self.input)),
            Kind::External(_) => Facts { acts: true, throws: true, halts: true, ..consuming(Reach::UNKNOWN) },
            Kind::BackReference(name) => {
                let reads = self.groups.mask(name);
                Facts { reach: Reach::UNKNOWN, reads, is_invalid: reads == 0, nullable: reads != 0, ..Facts::NEVER }
            }
            Kind::Call(rule) => Self::as_rule(grammar, *rule, self.bodies[rule.0]),
            Kind::Sequence => children.fold(first, Facts::then),
            Kind::Choice => children.fold(first, Facts::or),
            Kind::Optional => first.repeated(0, Some(1)),
            Kind::Repeat { min, max } => first.repeated(*min, *max),
            Kind::Times(count) => first.repeated(*count, Some(*count)),
            Kind::Peek { negated } => Facts {
                reach: first.reach.peeked(*negated, first.acts),
                nullable: true,
                decides: false,
                ..first.closed(false)
            },
            Kind::Label { .. } => {
                let either = children.fold(first, Facts::or);
                let reach = Reach { first: Symbols::ALL, certain: first.reach.certain, ..either.reach };
                Facts { reach, nullable: first.nullable, acts: true, throws: true, halts: true, ..either }
            }
            Kind::Capture(capture) => self.captured(capture, first),
            Kind::Growth(growth, rule) => match growth {
                Growth::Grow => {
                    let both = children.fold(first, Facts::or);
                    // A step can only lengthen a match, so it matters only where the seed has succeeded.
                    let reach = Reach { first: first.reach.guard(), ..first.reach };
                    let grown = Facts { reach, nullable: first.nullable, names: false, accumulates: false, ..both };
                    Self::as_rule(grammar, *rule, grown)
                }
                Growth::Inline => Self::as_rule(grammar, *rule, first),
                Growth::Seed { present } => {
                    let yields = Self::as_rule(grammar, *rule, self.bodies[rule.0]).yields;
                    Facts {
                        yields,
                        ..if *present { Facts { reach: Reach::MOVE, ..Facts::EMPTY } } else { Facts::NEVER }
                    }
                }
                Growth::SeedFrom(_) => Facts::EMPTY,
                Growth::AtStart | Growth::Visible(_) => Facts { reach: Reach::TEST, ..Facts::EMPTY },
                Growth::Never => Facts::NEVER,
            },
        }
    }

    fn captured(&self, capture: &Capture, inside: Facts) -> Facts {
        match capture {
            Capture::Nth(0) => inside.closed(false),
            Capture::Accumulate(_) => Facts { accumulates: true, ..inside.closed(false) },
            Capture::Named(name) => {
                let mask = self.groups.mask(name);
                let taints = if inside.has_captures() { mask } else { 0 };
                Facts {
                    names: true,
                    sets: mask,
                    binds: mask,
                    taints,
                    disturbs: inside.disturbs | mask,
                    ..inside.closed(false)
                }
            }
            Capture::MatchTime(_) => {
                let reach =
                    Reach { first: inside.reach.guard(), through: inside.reach.through, certain: Symbols::NONE };
                Facts { reach, decides: true, acts: true, ..inside.closed(true) }
            }
            _ => inside.closed(true),
        }
    }
}
