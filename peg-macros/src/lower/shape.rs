//! What a pattern yields before anything is asked of it: how many values, of what types, under what names.

use crate::check::Checked;
use crate::collections::{Collected, Map, Set};
use crate::diagnostic::{Diagnostic, Result, counted};
use crate::syntax::{Capture, ExprId, Growth, Kind, RuleId, TemplatePiece};
use crate::ty::Ty;

/// The most values that can stand side by side outside a table.
pub const MOST_VALUES: usize = 256;
/// The most parts that their types can have in all.
const LARGEST_TYPE: usize = 2000;
/// How deep patterns may nest, counting through the untyped rules that hand on their values.
const DEEPEST: usize = 480;

/// The possible numbers of values in a table: `least`, plus some multiple of `step`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Count {
    pub least: usize,
    pub step: usize,
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Count {
    fn exactly(least: usize) -> Count {
        Count { least, step: 0 }
    }

    /// The largest number that always divides it.
    pub fn divisor(self) -> usize {
        gcd(self.least, self.step)
    }

    fn then(self, next: Count) -> Count {
        Count { least: self.least.saturating_add(next.least), step: gcd(self.step, next.step) }
    }

    fn or(self, other: Count) -> Count {
        Count {
            least: self.least.min(other.least),
            step: gcd(gcd(self.step, other.step), self.least.abs_diff(other.least)),
        }
    }

    fn repeated(self, min: u32, is_exact: bool) -> Count {
        Count {
            least: self.least.saturating_mul(min as usize),
            step: if is_exact { self.step } else { self.divisor() },
        }
    }
}

/// A named group that a pattern hands on.
#[derive(Clone)]
pub struct Field {
    pub name: String,
    pub ty: Ty,
    pub is_optional: bool,
    pub group: ExprId,
}

pub struct Shapes<'a> {
    checked: &'a Checked,
    counts: Map<ExprId, Count>,
    slots: Map<ExprId, Vec<Ty>>,
    columns: Map<(ExprId, usize), Vec<Option<Ty>>>,
    fields: Map<ExprId, Vec<Field>>,
    /// The untyped rules whose values, and whose groups, are being worked out.
    open: Vec<RuleId>,
    open_for_fields: Vec<RuleId>,
    /// The heights of the open rules, added up.
    depth: usize,
    /// The recursive calls, across which named groups do not reach.
    cuts: Set<ExprId>,
}

impl<'a> Shapes<'a> {
    pub fn new(checked: &'a Checked) -> Self {
        let (counts, slots, columns, fields) = Default::default();
        Shapes {
            checked,
            counts,
            slots,
            columns,
            fields,
            open: Vec::new(),
            open_for_fields: Vec::new(),
            depth: 0,
            cuts: Set::default(),
        }
    }

    pub fn declared(&self, rule: RuleId) -> Option<Ty> {
        self.checked.grammar[rule].declared.ty.as_ref().map(|ty| Ty::of(ty, self.checked.analysis.input))
    }

    /// The body that `id` stands for, if it is an untyped rule.
    fn untyped(&self, id: ExprId) -> Option<(RuleId, ExprId)> {
        let grammar = &self.checked.grammar;
        let (rule, body) = match grammar[id].kind {
            Kind::Call(rule) => (rule, grammar[rule].body),
            Kind::Growth(Growth::Inline, rule) => (rule, grammar[id].children[0]),
            _ => return None,
        };
        grammar[rule].declared.ty.is_none().then_some((rule, body))
    }

    fn within<T>(
        &mut self,
        id: ExprId,
        (rule, body): (RuleId, ExprId),
        work: impl FnOnce(&mut Self, ExprId) -> Result<T>,
    ) -> Result<T> {
        let grammar = &self.checked.grammar;
        if !matches!(grammar[id].kind, Kind::Call(_)) {
            return work(self, body);
        } else if self.open.contains(&rule) {
            return Err(grammar[rule].needs_type("it is recursive"));
        }
        self.open.push(rule);
        let outcome = self.descend(rule, work);
        self.open.pop();
        outcome
    }

    fn descend<T>(&mut self, rule: RuleId, work: impl FnOnce(&mut Self, ExprId) -> Result<T>) -> Result<T> {
        let (grammar, rule) = (&self.checked.grammar, &self.checked.grammar[rule]);
        if self.depth > DEEPEST {
            return Err(rule.needs_type("it ends a very long chain of rules without one"));
        }
        let height = grammar.height(rule.body);
        self.depth += height;
        let outcome = work(self, rule.body);
        self.depth -= height;
        outcome
    }

    /// How many values `id` gives a table.
    pub fn count(&mut self, id: ExprId) -> Result<Count> {
        let expr = &self.checked.grammar[id];
        if !self.checked.analysis[id].yields {
            return Ok(Count::exactly(0));
        } else if let Some(&count) = self.counts.get(&id) {
            return Ok(count);
        }
        let count = match expr.kind {
            _ if let Some(rule) = self.untyped(id) => self.within(id, rule, Self::count)?,
            Kind::Sequence | Kind::Choice | Kind::Label { .. } => {
                let mut count = self.count(expr.children[0])?;
                for &child in &expr.children[1..] {
                    let next = self.count(child)?;
                    if matches!(expr.kind, Kind::Label { .. }) && next.step == 0 && count.step == 0 && next != count {
                        return self.unlike_recovery(id, count.least, next.least);
                    }
                    count = if matches!(expr.kind, Kind::Sequence) { count.then(next) } else { count.or(next) };
                }
                count
            }
            Kind::Optional => self.count(expr.children[0])?.repeated(0, false),
            Kind::Repeat { min, .. } => self.count(expr.children[0])?.repeated(min, false),
            Kind::Times(times) => self.count(expr.children[0])?.repeated(times, true),
            Kind::Capture(Capture::Text | Capture::Group) => Count::exactly(self.slots(id)?.len()),
            _ => Count::exactly(1),
        };
        self.counts.insert(id, count);
        Ok(count)
    }

    fn unlike_recovery<T>(&self, label: ExprId, wanted: usize, given: usize) -> Result<T> {
        self.checked.grammar[label].place.error(format!(
            "the recovery rule of this label yields {}, but stands in for a pattern that yields {}; make them yield as many",
            counted(given, "value"),
            counted(wanted, "value")
        ))
    }

    /// The types of the values of `id` outside a table.
    pub fn slots(&mut self, id: ExprId) -> Result<Vec<Ty>> {
        let (grammar, expr) = (&self.checked.grammar, &self.checked.grammar[id]);
        if !self.checked.analysis[id].yields {
            return Ok(Vec::new());
        } else if let Some(slots) = self.slots.get(&id) {
            return Ok(slots.clone());
        }
        let slots = match &expr.kind {
            _ if let Some(rule) = self.untyped(id) => self.within(id, rule, Self::slots)?,
            Kind::Call(rule) | Kind::Growth(_, rule) => {
                vec![self.declared(*rule).ok_or_else(|| grammar[*rule].needs_type("it is recursive"))?]
            }
            Kind::Sequence => self.slots_of(&expr.children)?,
            Kind::Choice | Kind::Optional | Kind::Label { .. } => {
                let common = self.common_slots(id)?;
                if self.is_optional(id) { vec![Ty::Maybe(Box::new(Ty::pack(common)))] } else { common }
            }
            Kind::Repeat { .. } => vec![Ty::Vec(Box::new(self.turn(expr.children[0])?.0))],
            Kind::Times(times) => self.slots_of(&expr.children.repeat((*times as usize).min(MOST_VALUES + 1)))?,
            Kind::Capture(capture) => self.captured(id, capture)?,
            _ => Vec::new(),
        };
        if slots.len() > MOST_VALUES {
            return expr
                .place
                .error(format!("this yields over {MOST_VALUES} values; gather them in a table, `{{| … |}}`"));
        }
        if slots.iter().map(Ty::size).sum::<usize>() > LARGEST_TYPE {
            return expr.place.error("the type of these values is too large; turn some of them into one with `-> f`");
        }
        self.slots.insert(id, slots.clone());
        Ok(slots)
    }

    pub fn slots_of(&mut self, parts: &[ExprId]) -> Result<Vec<Ty>> {
        let mut slots = Vec::new();
        for &part in parts {
            slots.append(&mut self.slots(part)?);
        }
        Ok(slots)
    }

    /// Whether a choice has an alternative that yields nothing.
    pub fn is_optional(&self, id: ExprId) -> bool {
        let expr = &self.checked.grammar[id];
        matches!(expr.kind, Kind::Optional) || expr.children.iter().any(|&child| !self.checked.analysis[child].yields)
    }

    /// The values of those alternatives of a choice that have any.
    pub fn common_slots(&mut self, id: ExprId) -> Result<Vec<Ty>> {
        let (grammar, mut common) = (&self.checked.grammar, Vec::new());
        for (index, &child) in grammar[id].children.iter().enumerate() {
            let slots = self.slots(child)?;
            if matches!(grammar[id].kind, Kind::Label { .. }) && index > 0 && slots.len() != common.len() {
                return self.unlike_recovery(id, common.len(), slots.len());
            } else if common.is_empty() {
                common = slots;
            } else if slots.len() == common.len() {
                common = common.into_iter().zip(slots).map(|(a, b)| a.meet(b)).collected();
            } else if !slots.is_empty() {
                return grammar.start(child).error(format!(
                    "this alternative yields {}, but an earlier one yields {}; make them yield as many, or turn each into one with `-> f`",
                    counted(slots.len(), "value"),
                    common.len()
                ));
            }
        }
        Ok(common)
    }

    /// The item that a turn of a loop over `body` adds, and in how many `Maybe`s it comes.
    pub fn turn(&mut self, body: ExprId) -> Result<(Ty, usize)> {
        let (mut item, mut layers) = (Ty::pack(self.slots(body)?), 0);
        while let Ty::Maybe(inner) = item {
            (item, layers) = (*inner, layers + 1);
        }
        Ok((item, layers))
    }

    /// The values of `id`, or else its text.
    pub fn given(&mut self, id: ExprId) -> Result<Vec<Ty>> {
        Ok(if self.checked.analysis[id].yields { self.slots(id)? } else { vec![Ty::Slice] })
    }

    fn captured(&mut self, id: ExprId, capture: &Capture) -> Result<Vec<Ty>> {
        let expr = &self.checked.grammar[id];
        Ok(match capture {
            Capture::Position => vec![Ty::Offset],
            Capture::Text => [vec![Ty::Slice], self.slots(expr.children[0])?].concat(),
            Capture::Group => self.given(expr.children[0])?,
            Capture::Table if self.is_struct(expr.children[0])? => vec![Ty::Action],
            Capture::Table => vec![Ty::Vec(Box::new(Ty::pack(self.row(expr.children[0])?)))],
            Capture::Substitution | Capture::Template(_) => vec![Ty::Cow],
            Capture::Query(_) => vec![Ty::Option(Box::new(Ty::Action))],
            &Capture::Nth(number) => {
                self.missing_value(id).map_or(Ok(()), Err)?;
                vec![self.given(expr.children[0])?.remove(number - 1)]
            }
            _ => vec![Ty::Action],
        })
    }

    /// The error, if `id` is a `-> 3` or has a `%3` that names a value that is not there.
    pub fn missing_value(&mut self, id: ExprId) -> Option<Diagnostic> {
        let (grammar, expr) = (&self.checked.grammar, &self.checked.grammar[id]);
        let (number, spelling) = match &expr.kind {
            // With no values, `-> 1` is the text.
            &Kind::Capture(Capture::Nth(number @ 2..)) => (number, format!("-> {number}")),
            Kind::Capture(Capture::Template(pieces)) => {
                let highest = pieces.iter().filter_map(TemplatePiece::number).max().filter(|&number| number > 0)?;
                (highest, format!("%{highest}"))
            }
            _ => return None,
        };
        let count = self.slots(expr.children[0]).ok()?.len();
        let hint = match grammar[expr.children[0]].kind {
            Kind::Sequence | Kind::Choice => "capture more with `{ p }`, or lower the number",
            _ => "`->` binds to one pattern, so a sequence needs parentheses",
        };
        (count < number).then(|| {
            let count = counted(count, "value");
            expr.place.says(format!(
                "`{spelling}` names a value that is not there: the pattern before it yields {count}; {hint}"
            ))
        })
    }

    /// Whether a table over `body` has named groups that serve more than a back-reference.
    pub fn is_struct(&mut self, body: ExprId) -> Result<bool> {
        Ok(self.fields(body)?.iter().any(|field| self.checked.analysis.groups.slot(&field.name).is_none()))
    }

    /// The parts of each item of an undeclared table over `body`.
    pub fn row(&mut self, body: ExprId) -> Result<Vec<Ty>> {
        let count = self.count(body)?;
        let width = if count.step > 0 && count.divisor() <= MOST_VALUES { count.divisor() } else { 1 };
        Ok(self.columns(body, width)?.into_iter().map(|column| column.unwrap_or(Ty::Action)).collected())
    }

    /// The types that meet in each column when the values of `id` are cut into rows of `width`.
    pub fn columns(&mut self, id: ExprId, width: usize) -> Result<Vec<Option<Ty>>> {
        let (expr, mut columns) = (&self.checked.grammar[id], vec![None; width]);
        if !self.checked.analysis[id].yields {
            return Ok(columns);
        } else if let Some(known) = self.columns.get(&(id, width)) {
            return Ok(known.clone());
        }
        let mut add = |offset: usize, types: Vec<Option<Ty>>| {
            for (index, ty) in types.into_iter().enumerate().filter_map(|(index, ty)| Some((index, ty?))) {
                let column: &mut Option<Ty> = &mut columns[(offset + index) % width];
                *column = Some(column.take().map_or(ty.clone(), |known| known.meet(ty)));
            }
        };
        match expr.kind {
            _ if let Some(rule) = self.untyped(id) => {
                add(0, self.within(id, rule, |shapes, body| shapes.columns(body, width))?)
            }
            Kind::Call(_) | Kind::Growth(..) | Kind::Capture(_) => {
                add(0, self.slots(id)?.into_iter().map(Some).collected())
            }
            _ => {
                let times = if let Kind::Times(times) = expr.kind { width.min(times as usize) } else { 1 };
                let mut offset = 0;
                for child in expr.children.repeat(times) {
                    add(offset, self.columns(child, width)?);
                    if matches!(expr.kind, Kind::Sequence | Kind::Times(_)) {
                        offset += self.count(child)?.least % width;
                    }
                }
            }
        }
        self.columns.insert((id, width), columns.clone());
        Ok(columns)
    }

    /// The named groups that `id` hands on.
    pub fn fields(&mut self, id: ExprId) -> Result<Vec<Field>> {
        let (grammar, expr) = (&self.checked.grammar, &self.checked.grammar[id]);
        if !self.checked.analysis[id].names || self.cuts.contains(&id) {
            return Ok(Vec::new());
        } else if let Some(fields) = self.fields.get(&id) {
            return Ok(fields.clone());
        }
        let mut fields: Vec<Field> = Vec::new();
        match &expr.kind {
            Kind::Capture(Capture::Named(name)) => {
                fields.push(Field {
                    name: name.clone(),
                    ty: Ty::pack(self.given(expr.children[0])?),
                    is_optional: false,
                    group: id,
                });
            }
            Kind::Call(rule) if self.open_for_fields.contains(rule) || grammar[*rule].declared.memo.is_some() => {
                self.cuts.insert(id);
            }
            Kind::Call(rule) => {
                self.open_for_fields.push(*rule);
                let outcome = self.descend(*rule, Self::fields);
                self.open_for_fields.pop();
                fields = outcome?;
            }
            kind => {
                let is_choice = matches!(kind, Kind::Choice | Kind::Label { .. });
                let may_be_skipped = matches!(kind, Kind::Optional | Kind::Repeat { min: 0, .. });
                for (index, &child) in expr.children.iter().enumerate() {
                    let later = self.fields(child)?;
                    for known in fields.iter_mut().filter(|_| is_choice) {
                        known.is_optional |= later.iter().all(|field| field.name != known.name);
                    }
                    for field in later {
                        match fields.iter_mut().find(|known| known.name == field.name) {
                            Some(known) => {
                                known.ty = known.ty.clone().meet(field.ty);
                                known.is_optional = if is_choice {
                                    known.is_optional || field.is_optional
                                } else {
                                    known.is_optional && field.is_optional
                                };
                            }
                            None => fields.push(Field {
                                is_optional: field.is_optional || may_be_skipped || (is_choice && index > 0),
                                ..field
                            }),
                        }
                    }
                }
            }
        }
        self.fields.insert(id, fields.clone());
        Ok(fields)
    }
}
