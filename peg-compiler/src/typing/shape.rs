//! What a pattern yields before anything is asked of it: how many values, of what types, under what names.

use super::arrows::unlike_ways;
use super::recursion;
use super::stream::Stream;
use crate::analyse::Analysed;
use crate::core::{Kind, Operators, Pattern, PatternId, RuleId};
use crate::diagnostic::{Diagnostic, Place, Result, counted};
use crate::handle::Span;
use crate::notation::{Capture, Terminal};
use crate::ty::Ty;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The most values that can stand side by side outside a table.
pub const MOST_VALUES: usize = 256;
/// The limit on the total `Ty::size` of values that stand side by side.
const LARGEST_TYPE: usize = 2000;

/// What a pattern yields. An error in one of the three views is reported only if something asks for that view.
#[derive(Clone)]
struct Shape {
    /// The values side by side, as they stand outside a table.
    list: Result<Vec<Ty>>,
    /// The values one by one, as a table takes them.
    stream: Result<Stream>,
    /// The named groups that the pattern hands on.
    fields: Result<Vec<Field>>,
}

/// A named group, which may become a struct's field or a block's variable.
#[derive(Clone)]
pub struct Field {
    pub name: String,
    pub ty: Ty,
    pub is_optional: bool,
    pub place: Place,
}

impl Shape {
    /// The shape of a pattern that yields `list` both in a table and outside one, and hands on no group.
    fn listed(list: Result<Vec<Ty>>) -> Shape {
        Shape { stream: borrow(&list).map(|list| Stream::of(list)), list, fields: Ok(Vec::new()) }
    }

    fn mistakes(&self) -> usize {
        usize::from(self.list.is_err()) + usize::from(self.stream.is_err()) + usize::from(self.fields.is_err())
    }
}

fn borrow<T>(outcome: &Result<T>) -> Result<&T> {
    outcome.as_ref().map_err(Diagnostic::clone)
}

pub struct Shapes<'a> {
    analysed: &'a Analysed,
    /// By the id of the pattern.
    shapes: Vec<Rc<Shape>>,
    /// The calls that named groups do not pass through.
    cuts: BTreeSet<PatternId>,
    /// What a table gets from a call of each flat rule: see [`recursion::flat_rules`].
    recurring: BTreeMap<RuleId, Stream>,
}

impl<'a> Shapes<'a> {
    /// For a grammar whose captures are only marked. Nothing is demanded there, so nothing asks for a shape.
    pub fn none(analysed: &'a Analysed) -> Self {
        Shapes { analysed, shapes: Vec::new(), cuts: BTreeSet::new(), recurring: BTreeMap::new() }
    }

    pub fn new(analysed: &'a Analysed) -> Self {
        let grammar = &analysed.grammar;
        let nothing = Rc::new(Shape::listed(Ok(Vec::new())));
        let untyped = grammar.call_graph(|_, callee| grammar[callee].ty.is_none());
        let cycles = untyped.components();
        let mut shapes = Shapes {
            analysed,
            shapes: vec![nothing; grammar.builder.count()],
            cuts: recursion::cuts(analysed),
            recurring: recursion::flat_rules(grammar, &cycles),
        };
        let cyclic: Vec<_> = grammar.rule_ids().filter(|rule| cycles.is_cyclic[rule.0]).collect();
        // Each rule on a cycle of untyped rules starts as this error. A view that depends on itself keeps the error,
        // and the others lose it in a round or two.
        for &rule in &cyclic {
            let mistake = recursion::needs_type(&grammar[rule], shapes.recurs(rule));
            let shape = Shape { list: Err(mistake.clone()), stream: Err(mistake.clone()), fields: Err(mistake) };
            shapes.shapes[grammar[rule].body.id.0] = Rc::new(shape);
        }
        let typed_first = grammar.rule_ids().filter(|&rule| grammar[rule].ty.is_some()).chain(grammar.rule_ids());
        let callees_first = untyped.search(typed_first.map(|rule| rule.0)).postorder;
        let mistakes =
            |shapes: &Shapes| cyclic.iter().map(|&rule| shapes.of(&grammar[rule].body).mistakes()).sum::<usize>();
        loop {
            let before = mistakes(&shapes);
            let mut has_widened = false;
            for &rule in &callees_first {
                grammar.rules[rule].body.descendants().into_iter().rev().for_each(|pattern| shapes.update(pattern));
                has_widened |= shapes.widen(RuleId(rule));
            }
            if mistakes(&shapes) >= before && !has_widened {
                break;
            }
        }
        grammar.entries.iter().for_each(|entry| shapes.update(&entry.call));
        shapes
    }

    /// Widens the entry of `rule` in `recurring` to cover what its body now yields. Returns whether the entry changed.
    fn widen(&mut self, rule: RuleId) -> bool {
        let Some(known) = self.recurring.remove(&rule) else { return false };
        let Ok(stream) = self.stream(&self.analysed.grammar[rule].body) else { return true };
        let wider = known.clone().or(stream).as_rows();
        let has_changed = wider != known;
        self.recurring.insert(rule, wider);
        has_changed
    }

    /// Whether `rule` is flat: recursive and untyped, but such that a table can take its values.
    pub fn recurs(&self, rule: RuleId) -> bool {
        self.recurring.contains_key(&rule)
    }

    /// Whether `pattern` stands in a sequence, after something else.
    pub fn follows_another(&self, pattern: &Pattern) -> bool {
        let holds_it = |parts: &[Pattern]| parts[1..].iter().any(|part| part.id == pattern.id);
        self.analysed.grammar.patterns().any(|each| matches!(&each.kind, Kind::Sequence(parts) if holds_it(parts)))
    }

    fn of(&self, pattern: &Pattern) -> &Shape {
        &self.shapes[pattern.id.0]
    }

    pub fn list(&self, pattern: &Pattern) -> Result<&[Ty]> {
        borrow(&self.of(pattern).list).map(Vec::as_slice)
    }

    pub fn stream(&self, pattern: &Pattern) -> Result<&Stream> {
        borrow(&self.of(pattern).stream)
    }

    pub fn fields(&self, pattern: &Pattern) -> Result<&[Field]> {
        borrow(&self.of(pattern).fields).map(Vec::as_slice)
    }

    /// The values of `pattern`, or else its text.
    pub fn given(&self, pattern: &Pattern) -> Result<Vec<Ty>> {
        if self.analysed.facts(pattern).yields { self.list(pattern).map(<[Ty]>::to_vec) } else { Ok(vec![Ty::Slice]) }
    }

    pub fn list_of<'p>(&self, parts: impl IntoIterator<Item = &'p Pattern>) -> Result<Vec<Ty>> {
        let mut list = Vec::new();
        for part in parts {
            list.extend_from_slice(self.list(part)?);
        }
        Ok(list)
    }

    /// Whether a choice, an option or a label has a way that yields nothing.
    pub fn is_optional(&self, choice: &Pattern) -> bool {
        matches!(choice.kind, Kind::Optional(_))
            || choice.kind.children().iter().any(|way| !self.analysed.facts(way).yields)
    }

    /// The types of the values on which the ways of `choice` agree. Ways that yield nothing are ignored.
    pub fn common(&self, choice: &Pattern) -> Result<Vec<Ty>> {
        let ways = choice.kind.children();
        let (mut common, mut first) = (Vec::new(), ways[0]);
        for (index, &way) in ways.iter().enumerate() {
            let list = self.list(way)?;
            let is_recovery = stands_in(choice) && index > 0;
            if is_recovery && list.len() != common.len() {
                return unlike_recovery(choice, common.len(), list.len());
            } else if common.is_empty() {
                (common, first) = (list.to_vec(), way);
            } else if list.len() == common.len() {
                let meet = |(a, b): (Ty, &Ty)| match (a.meet(b.clone()), b) {
                    (Ty::Inferred { .. }, Ty::Action) if is_recovery => Ty::Inferred { recovery: self.action_of(way) },
                    (met, _) => met,
                };
                common = common.into_iter().zip(list).map(meet).collect();
            } else if !list.is_empty() {
                return Err(unlike_ways((first, common.len()), (way, list.len())));
            }
        }
        Ok(common)
    }

    /// The place of the first capture in the rule that `call` calls, or else of that rule's body.
    fn action_of(&self, call: &Pattern) -> Option<Span> {
        let body = &self.analysed.grammar[call.callee()?].body;
        Some(
            body.descendants()
                .into_iter()
                .find(|part| matches!(part.kind, Kind::Capture { .. }))
                .unwrap_or(body)
                .place
                .span,
        )
    }

    /// The type of the item that each turn of a loop over `body` adds, and how many `Maybe`s are wrapped around it.
    pub fn turn(&self, body: &Pattern) -> Result<(Ty, usize)> {
        let (mut item, mut layers) = (Ty::pack(self.list(body)?.to_vec()), 0);
        while let Ty::Maybe(inner) = item {
            item = *inner;
            layers += 1;
        }
        Ok((item, layers))
    }

    /// Whether a table over `body` is a struct: it has a named group that is no variable, and that no back-reference uses.
    pub fn is_struct(&self, body: &Pattern) -> Result<bool> {
        Ok(self.fields(body)?.iter().any(|field| !self.analysed.groups.serves_matching(&field.name)))
    }

    /// The parts of each item of an undeclared table over `body`.
    pub fn row(&self, body: &Pattern) -> Result<Vec<Ty>> {
        let stream = self.stream(body)?;
        let has_rows = !stream.count.is_fixed() && stream.count.divisor() <= MOST_VALUES;
        Ok(stream.columns(if has_rows { stream.count.divisor() } else { 1 }))
    }

    fn update(&mut self, pattern: &Pattern) {
        let facts = self.analysed.facts(pattern);
        let mut shape = Shape::listed(Ok(Vec::new()));
        if facts.yields || facts.names {
            let Shape { list, stream, fields } = self.derive(pattern);
            if facts.yields {
                shape.list = list.and_then(|list| within_limits(list, pattern));
                shape.stream = stream;
            }
            if facts.names && !self.cuts.contains(&pattern.id) {
                shape.fields = fields;
            }
        }
        self.shapes[pattern.id.0] = Rc::new(shape);
    }

    /// The shape of a pattern from those of its parts.
    fn derive(&self, pattern: &Pattern) -> Shape {
        let grammar = &self.analysed.grammar;
        let as_rule = |rule: RuleId, body: Option<&Pattern>| match (&grammar[rule].ty, body) {
            (Some(ty), _) => Shape::listed(Ok(vec![ty.clone()])),
            (None, Some(body)) => self.of(body).clone(),
            (None, None) => Shape::listed(Err(grammar[rule].needs_type("it is recursive"))),
        };
        match &pattern.kind {
            Kind::Terminal(Terminal::Number(format)) => Shape::listed(Ok(vec![Ty::Primitive(format.primitive)])),
            Kind::Within { body, .. } | Kind::With { call: body, .. } => self.of(body).clone(),
            Kind::Invalid | Kind::Terminal(_) | Kind::Assertion(_) | Kind::Predicate { .. } | Kind::Marker { .. } => {
                Shape::listed(Ok(Vec::new()))
            }
            Kind::Position => Shape::listed(Ok(vec![Ty::Offset])),
            Kind::Borrowed { ty, .. } => Shape::listed(Ok(vec![ty.clone()])),
            Kind::Call(rule) if self.recurring.contains_key(&rule.id) => {
                Shape { stream: Ok(self.recurring[&rule.id].clone()), ..self.of(&grammar[rule.id].body).clone() }
            }
            Kind::Call(rule) => as_rule(rule.id, Some(&grammar[rule.id].body)),
            Kind::Inline { rule, body } => as_rule(rule.id, Some(body)),
            Kind::Operators(Operators { rule, .. }) | Kind::Left(rule) => as_rule(rule.id, None),
            Kind::Grow { rule, .. } | Kind::Seed { rule, .. } => as_rule(rule.id, None),
            Kind::Sequence(parts) => Shape {
                list: self.list_of(parts),
                stream: parts.iter().try_fold(Stream::of(&[]), |all, part| Ok(all.then(self.stream(part)?))),
                fields: parts.iter().try_fold(Vec::new(), |all, part| Ok(fields_then(all, self.fields(part)?))),
            },
            Kind::Choice(_) | Kind::Label { .. } | Kind::Recover { .. } => Shape {
                list: self.choice_list(pattern),
                stream: self.choice_stream(pattern),
                fields: self.choice_fields(pattern),
            },
            Kind::Optional(body) => Shape {
                list: self.choice_list(pattern),
                stream: self.stream(body).map(|turn| turn.at_least(0)),
                fields: self.fields(body).map(|fields| fields_or(Vec::new(), fields)),
            },
            Kind::Repeat { body, min, .. } => self.repeated(body, *min),
            Kind::Counted { body, .. } => self.repeated(body, 0),
            Kind::Times { body, count } => Shape {
                list: self.list_of(std::iter::repeat_n(body, (*count as usize).min(MOST_VALUES + 1))),
                stream: self.stream(body).map(|turn| turn.times(*count)),
                fields: self.of(body).fields.clone(),
            },
            Kind::Capture { body, capture: Capture::Named(name) } => {
                let field =
                    |ty| Field { name: name.clone(), ty: Ty::pack(ty), is_optional: false, place: pattern.place };
                Shape { fields: self.given(body).map(|given| vec![field(given)]), ..Shape::listed(Ok(Vec::new())) }
            }
            Kind::Capture { body, capture } => {
                Shape::listed(self.captured(pattern, body, capture).and_then(|list| within_limits(list, pattern)))
            }
        }
    }

    fn repeated(&self, body: &Pattern, min: u32) -> Shape {
        Shape {
            list: self.turn(body).map(|(item, _)| vec![Ty::Vec(Box::new(item))]),
            stream: self.stream(body).map(|turn| turn.at_least(min)),
            fields: self
                .fields(body)
                .map(|fields| if min == 0 { fields_or(Vec::new(), fields) } else { fields.to_vec() }),
        }
    }

    fn choice_list(&self, choice: &Pattern) -> Result<Vec<Ty>> {
        let common = self.common(choice)?;
        Ok(if self.is_optional(choice) { vec![Ty::Maybe(Box::new(Ty::pack(common)))] } else { common })
    }

    fn choice_stream(&self, choice: &Pattern) -> Result<Stream> {
        let ways = choice.kind.children();
        ways[1..].iter().try_fold(self.stream(ways[0])?.clone(), |all, way| {
            let (own, other) = (all.count, self.stream(way)?.count);
            if stands_in(choice) && own.is_fixed() && other.is_fixed() && own != other {
                return unlike_recovery(choice, own.least, other.least);
            }
            Ok(all.or(self.stream(way)?))
        })
    }

    fn choice_fields(&self, choice: &Pattern) -> Result<Vec<Field>> {
        let ways = choice.kind.children();
        ways[1..].iter().try_fold(self.fields(ways[0])?.to_vec(), |all, way| Ok(fields_or(all, self.fields(way)?)))
    }

    fn captured(&self, pattern: &Pattern, body: &Pattern, capture: &Capture) -> Result<Vec<Ty>> {
        Ok(match capture {
            Capture::Named(_) | Capture::Accumulate(_) | Capture::Nth(0) => Vec::new(),
            Capture::Text => [&[Ty::Slice], self.list(body)?].concat(),
            Capture::Span => [&[Ty::Span], self.list(body)?].concat(),
            Capture::Group | Capture::Variable { .. } => self.given(body)?,
            Capture::Try(_) => vec![Ty::Action],
            Capture::Table if self.is_struct(body)? => vec![Ty::Action],
            Capture::Table => vec![Ty::Vec(Box::new(Ty::pack(self.row(body)?)))],
            Capture::Substitution | Capture::Template(_) => vec![Ty::Cow],
            Capture::Query(_) => vec![Ty::Option(Box::new(Ty::Action))],
            Capture::Nth(number) => {
                self.check_numbers(pattern)?;
                vec![self.given(body)?.remove(number - 1)]
            }
            Capture::Lend(_) | Capture::Apply(_) | Capture::Block(_) | Capture::MatchTime(_) | Capture::Fold(_) => {
                vec![Ty::Action]
            }
        })
    }
}

fn within_limits(list: Vec<Ty>, pattern: &Pattern) -> Result<Vec<Ty>> {
    if list.len() > MOST_VALUES {
        pattern.place.error(format!("this yields over {MOST_VALUES} values; gather them in a table, `{{| … |}}`"))
    } else if list.iter().map(Ty::size).sum::<usize>() > LARGEST_TYPE {
        pattern.place.error("the type of these values is too large; turn some of them into one with `-> f`")
    } else {
        Ok(list)
    }
}

/// Whether `choice` is a label or a `#[recover]` call, whose second way stands in for its first.
fn stands_in(choice: &Pattern) -> bool {
    matches!(choice.kind, Kind::Label { .. } | Kind::Recover { .. })
}

fn unlike_recovery<T>(choice: &Pattern, wanted: usize, given: usize) -> Result<T> {
    let (place, what, original) = match &choice.kind {
        Kind::Recover { recovery, .. } => (recovery.place, "the pattern of this `#[recover]`", "a rule"),
        _ => (choice.place, "the recovery rule of this label", "a pattern"),
    };
    place.error(format!(
        "{what} yields {}, but stands in for {original} that yields {}; make them yield as many",
        counted(given, "value"),
        counted(wanted, "value")
    ))
}

/// The groups of one pattern and then of the next.
fn fields_then(mut fields: Vec<Field>, next: &[Field]) -> Vec<Field> {
    for field in next {
        match fields.iter_mut().find(|known| known.name == field.name) {
            Some(known) => {
                known.ty = known.ty.clone().meet(field.ty.clone());
                known.is_optional &= field.is_optional;
            }
            None => fields.push(field.clone()),
        }
    }
    fields
}

/// The groups of one alternative or of another. A group is sure only if it is so in both.
fn fields_or(fields: Vec<Field>, other: &[Field]) -> Vec<Field> {
    let is_sure = |among: &[Field], name: &str| among.iter().any(|field| field.name == name && !field.is_optional);
    let mut either = fields_then(fields.clone(), other);
    for field in &mut either {
        field.is_optional = !(is_sure(&fields, &field.name) && is_sure(other, &field.name));
    }
    either
}
