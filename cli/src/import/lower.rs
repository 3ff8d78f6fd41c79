//! Turns the body of a rule into a pattern.

use super::blanks::{Edges, spaced_edges};
use super::modes::Mode;
use super::names::Names;
use super::pattern::Pattern;
use super::plan::{Plan, Shape};
use super::syntax::{Expr, Kind, RuleId};
use super::terminals::{self, Class};

#[derive(Clone, Copy, PartialEq)]
pub enum Tags {
    AsFields,
    Dropped,
}

/// What the patterns have made use of, and the output has to supply or explain.
#[derive(Default)]
pub struct Needs {
    pub newline: bool,
    pub blanks: bool,
    pub spaced: bool,
    pub unicode: bool,
    pub scopes: bool,
}

#[derive(Clone, Copy)]
struct Context {
    /// Whether pest skips no blanks here.
    is_atomic: bool,
    /// Whether literals make no leaves of their own here, so that a class is as good.
    is_lexical: bool,
    /// Whether this is in a predicate.
    is_ahead: bool,
    /// The edges of the pattern, while its blanks are being spelt out.
    spelling_out: Option<Edges>,
}

pub struct Lowerer<'a> {
    pub plan: &'a Plan<'a>,
    pub names: &'a Names,
    pub tags: Tags,
    pub needs: Needs,
}

impl Lowerer<'_> {
    pub fn body(&mut self, id: RuleId) -> Pattern {
        let plan = self.plan;
        let modes = plan.uses.inside(plan.grammar, id);
        let context = Context {
            is_atomic: !modes.contains(&Mode::Spaced),
            is_lexical: plan.shapes[id] == Shape::Token || modes.is_disjoint(&[Mode::Spaced, Mode::Compound].into()),
            is_ahead: false,
            spelling_out: plan.blanks.spelt_out.contains(&id).then(|| plan.blanks.edges(id)),
        };
        let mut body = plan.grammar.rules[id].body.clone();
        // An entry has to match all the input anyway.
        if plan.entry(id).is_some_and(|entry| !entry.is_called)
            && let Kind::Sequence(parts) = &mut body.kind
            && let Some(last) = parts.last_mut().filter(|last| last.kind == Kind::End)
        {
            last.kind = Kind::EMPTY;
        }
        self.pattern(&body, context)
    }

    /// The body of the version of a rule for atomic callers.
    pub fn atomic_body(&mut self, id: RuleId) -> Pattern {
        let context = Context { is_atomic: true, is_lexical: false, is_ahead: false, spelling_out: None };
        self.pattern(&self.plan.grammar.rules[id].body, context).again()
    }

    fn pattern(&mut self, expr: &Expr, context: Context) -> Pattern {
        if context.spelling_out.is_some_and(|edges| !self.plan.blanks.differs(expr, edges)) {
            let pattern = self.pattern(expr, Context { spelling_out: None, ..context });
            if !self.plan.has_gaps(expr) {
                return pattern;
            }
            self.needs.spaced = true;
            return pattern.enclosed(format!("{}<", self.names.spaced), ">");
        }
        let pattern = match &expr.kind {
            Kind::Literal { text, any_case } => Pattern::atom(terminals::literal(text, *any_case)),
            Kind::Range(..) | Kind::Builtin(_) => self.class(expr),
            Kind::Start | Kind::Drop => Pattern::empty(),
            Kind::End => Pattern::atom(".").prefixed("!"),
            Kind::Never => Pattern::never(),
            Kind::Call(id) if context.is_atomic && self.plan.twins.contains(id) => {
                Pattern::atom(&self.names.seconds[id])
            }
            Kind::Call(id) => Pattern::atom(&self.names.rules[*id]),
            Kind::Sequence(_) if context.spelling_out.is_some() => self.spelt_out_sequence(expr, context),
            Kind::Sequence(parts) => self.sequence(parts, context),
            Kind::Choice(alternatives) => self.choice(alternatives, context),
            Kind::Repeat { min, max, .. } => self.repeat(expr, *min, *max, context),
            Kind::Predicate { body, negated } if body.kind == Kind::End => {
                Pattern::atom(".").noted(&body.notes).prefixed(if *negated { "&" } else { "!" })
            }
            Kind::Predicate { negated, .. } => {
                let context = Context { is_lexical: true, is_ahead: true, ..context };
                self.child(expr, 0, context).prefixed(if *negated { "!" } else { "&" })
            }
            // A group would hide what is pushed inside it.
            Kind::Tag(_, body) if self.tags == Tags::Dropped || context.is_ahead || self.plan.facts.may_push(body) => {
                self.child(expr, 0, context)
            }
            Kind::Tag(tag, _) => self.child(expr, 0, context).enclosed(format!("{{:{tag}: "), " :}"),
            Kind::Push(body) => {
                // With other groups in it, the group's value would not be its text.
                let mut text = self.child(expr, 0, context);
                if self.plan.facts.may_have_groups(body) {
                    text = text.enclosed("{ ".into(), " }");
                }
                text.enclosed(format!("{{:{}: ", self.names.top), " :}")
            }
            Kind::Peek | Kind::Pop => self.top(context),
            Kind::Scope(_) => {
                self.needs.scopes = true;
                self.child(expr, 0, context).suffixed(" -> 0")
            }
        };
        pattern.noted(&expr.notes)
    }

    fn child(&mut self, expr: &Expr, index: usize, context: Context) -> Pattern {
        let spelling_out = context.spelling_out.map(|edges| spaced_edges(expr, index, edges));
        self.pattern(&expr.children()[index], Context { spelling_out, ..context })
    }

    fn top(&self, context: Context) -> Pattern {
        let top = Pattern::atom(format!("={}", self.names.top));
        // pegsmith cannot tell that `=name` consumes something, but sees that `.` does.
        let has_to_consume = self.plan.facts.loops_on_pushed_char && !context.is_ahead;
        if has_to_consume { Pattern::sequence([top.prefixed("&"), Pattern::atom(".")]) } else { top }
    }

    fn class(&mut self, expr: &Expr) -> Pattern {
        match (Class::of(expr), &expr.kind) {
            (Some(class), _) => class.pattern(false),
            (None, _) if expr.is_any() => Pattern::atom("."),
            (None, Kind::Builtin(name)) if name == "NEWLINE" => {
                self.needs.newline = true;
                Pattern::atom(&self.names.newline)
            }
            (None, Kind::Builtin(name)) if name != "SURROGATE" => {
                self.needs.unicode = true;
                Pattern::atom(terminals::unicode_class(name))
            }
            // No `char` is a surrogate, or in a range that runs backwards.
            (None, _) => Pattern::never(),
        }
    }

    /// Makes a negated class of each `!class ~ ANY`.
    fn sequence(&mut self, mut parts: &[Expr], context: Context) -> Pattern {
        let excluded = |part: &Expr| match &part.kind {
            Kind::Predicate { body, negated: true } if !part.has_notes() => Class::ahead_of(body),
            _ => None,
        };
        let mut patterns = Vec::new();
        while let Some(first) = parts.first() {
            let classes: Vec<Class> = parts.iter().map_while(excluded).collect();
            match &parts[classes.len()..] {
                [any, rest @ ..] if any.is_any() => {
                    patterns.push(Class::from_iter(classes).pattern(true).noted(&any.notes));
                    parts = rest;
                }
                _ => {
                    patterns.push(self.pattern(first, context));
                    parts = &parts[1..];
                }
            }
        }
        Pattern::sequence(patterns)
    }

    /// Makes one class of neighbouring alternatives that are single characters.
    fn choice(&mut self, alternatives: &[Expr], context: Context) -> Pattern {
        let is_member = |each: &Expr| each.notes.is_empty() && Class::of(each).is_some();
        let mut patterns = Vec::new();
        for run in alternatives.chunk_by(|one, next| is_member(one) && is_member(next)) {
            let are_literals = run.iter().all(|each| matches!(each.kind, Kind::Literal { .. }));
            if run.len() > 1 && (context.is_lexical || !are_literals) {
                patterns.push(run.iter().filter_map(Class::of).collect::<Class>().pattern(false));
            } else {
                patterns.extend(run.iter().map(|each| self.pattern(each, context)));
            }
        }
        Pattern::choice(patterns)
    }

    fn repeat(&mut self, expr: &Expr, min: u32, max: Option<u32>, context: Context) -> Pattern {
        let turn = self.child(expr, 0, context);
        match max {
            _ if context.spelling_out.is_some() && max != Some(1) => self.spelt_out_repeat(turn, min, max),
            // A range of counts needs a body that consumes something.
            Some(max) if 0 < min && min < max && self.plan.facts.is_nullable(&expr.children()[0]) => {
                let optional = turn.again().repeated(0, Some(max - min));
                Pattern::sequence([turn.repeated(min, Some(min)), optional])
            }
            _ => turn.repeated(min, max),
        }
    }

    fn gap(&mut self) -> Pattern {
        self.needs.blanks = true;
        Pattern::atom(&self.names.blanks)
    }

    fn spelt_out_sequence(&mut self, expr: &Expr, context: Context) -> Pattern {
        let mut patterns = vec![self.child(expr, 0, context)];
        for index in 1..expr.children().len() {
            patterns.extend([self.gap(), self.child(expr, index, context)]);
        }
        Pattern::sequence(patterns)
    }

    /// A loop as pest unrolls it. It gives back the blanks before a turn that fails only in a `*`.
    fn spelt_out_repeat(&mut self, turn: Pattern, min: u32, max: Option<u32>) -> Pattern {
        let (gap, again) = (self.gap(), turn.again());
        let later = Pattern::sequence([gap.clone(), again.clone()]);
        let optional = Pattern::sequence([gap.clone(), again.repeated(0, Some(1))]);
        let times = |pattern: &Pattern, count| pattern.clone().repeated(count, Some(count));
        match (min, max) {
            (0, None) => Pattern::sequence([turn, later.repeated(0, None)]).repeated(0, Some(1)),
            (0, Some(max)) => Pattern::sequence([turn.repeated(0, Some(1)), times(&optional, max - 1)]),
            (_, None) => Pattern::sequence([turn, times(&later, min - 1), gap, later.repeated(0, None)]),
            (_, Some(max)) => Pattern::sequence([turn, times(&later, min - 1), times(&optional, max - min)]),
        }
    }
}
