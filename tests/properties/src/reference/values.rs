//! The values of a match, worked out once it is complete.
//!
//! A grammar that is read at run time has no tuples, `Vec`s or `Option`s: values are always taken as they come, and
//! several that must be one are an array.

use super::depth::{NestedValue, Use};
use super::{Interpreter, Match};
use crate::actions::{Show, list, object, record, text::TABLE, update};
use crate::random::{Capture, Pattern, Ty};
use std::ops::Range;

#[derive(Clone)]
pub enum Value {
    Text(String),
    Number(usize),
    /// The number of a `%{…}`, as it is shown.
    Primitive(String),
    Span(Range<usize>),
    Tuple(Vec<Value>),
    List(Vec<Value>),
    Option(Option<Box<Value>>),
    /// The `Option` that a choice makes, for whose `None` a loop keeps no item.
    Maybe(Option<Box<Value>>),
    Object(Vec<(&'static str, Value)>),
}

impl Show for Value {
    fn show(&self) -> String {
        match self {
            Value::Text(text) => text.show(),
            Value::Number(number) => number.show(),
            Value::Primitive(shown) => shown.clone(),
            Value::Span(range) => range.show(),
            Value::Tuple(parts) => list('(', parts, ')'),
            Value::List(items) => items.show(),
            Value::Option(inside) | Value::Maybe(inside) => inside.as_deref().show(),
            Value::Object(members) => object(members.iter().map(|(name, value)| (*name, value))),
        }
    }
}

impl Value {
    const NULL: Value = Value::Option(None);

    /// How many arrays and objects lie inside each other in it.
    fn nesting(&self) -> usize {
        match self {
            Value::List(items) => 1 + items.iter().map(Value::nesting).max().unwrap_or(0),
            Value::Object(members) => 1 + members.iter().map(|(_, value)| value.nesting()).max().unwrap_or(0),
            _ => 0,
        }
    }

    fn item(self) -> Option<Value> {
        if let Value::Maybe(inside) = self { inside?.item() } else { Some(self) }
    }

    /// The text that this value puts in a substitution or a template.
    fn piece(&self) -> Option<String> {
        match self {
            Value::Text(text) => Some(text.clone()),
            Value::Option(inside) | Value::Maybe(inside) => inside.as_ref()?.piece(),
            _ => Some(self.show()),
        }
    }
}

pub fn arguments(values: &[Value]) -> Vec<&dyn Show> {
    values.iter().map(|value| value as &dyn Show).collect()
}

/// A finished capture.
struct Captured {
    /// Where the blanks before it begin.
    before_blanks: usize,
    start: usize,
    end: usize,
    name: Option<&'static str>,
    values: Vec<Value>,
}

#[derive(Clone, Copy, PartialEq)]
enum Taken {
    /// A loop yields a `Vec`, and a choice may yield an `Option`.
    Whole,
    AsTheyCome,
}

fn unnamed(captures: Vec<Captured>) -> impl Iterator<Item = Captured> {
    captures.into_iter().filter(|capture| capture.name.is_none())
}

fn values(captures: Vec<Captured>) -> Vec<Value> {
    unnamed(captures).flat_map(|capture| capture.values).collect()
}

fn updated(so_far: &Value, id: u8, operands: &[Value]) -> Value {
    Value::Text(update(so_far.piece().unwrap(), id, &arguments(operands)))
}

impl Interpreter<'_> {
    /// The value of a match of the public rule.
    pub(super) fn value(&self, found: &Match) -> Value {
        match self.grammar.rules[0].ty {
            _ if !self.grammar.is_dynamic => self.pack(values(self.captures(found, Taken::Whole))),
            Some(Ty::Tuple(ref parts)) if parts.is_empty() => Value::NULL,
            _ => self.built(found, Use::Result, self.pack(self.given(found))),
        }
    }

    /// Notes how deep the `value` of `found` is, since at run time `max_depth` bounds that.
    fn built(&self, found: &Match, purpose: Use, value: Value) -> Value {
        if self.grammar.is_dynamic && value.nesting() > 0 {
            let nested = NestedValue { offset: found.begin, nesting: value.nesting(), purpose };
            self.depth.values.borrow_mut().push(nested);
        }
        value
    }

    fn pack(&self, mut values: Vec<Value>) -> Value {
        match values.len() {
            1 => values.remove(0),
            _ if self.grammar.is_dynamic => Value::List(values),
            _ => Value::Tuple(values),
        }
    }

    fn span(&self, found: &Match) -> Value {
        let span = self.offsets(found.span());
        if self.grammar.is_dynamic {
            Value::List([span.start, span.end].map(Value::Number).into())
        } else {
            Value::Span(span)
        }
    }

    pub(super) fn given(&self, found: &Match) -> Vec<Value> {
        let values = values(self.captures(found, Taken::Whole));
        if values.is_empty() { vec![self.text(found)] } else { values }
    }

    fn text(&self, found: &Match) -> Value {
        Value::Text(self.input[found.span()].into())
    }

    fn captures(&self, found: &Match, taken: Taken) -> Vec<Captured> {
        let mut captures = Vec::new();
        self.gather(found, taken, &mut captures);
        captures
    }

    fn gather(&self, found: &Match, taken: Taken, out: &mut Vec<Captured>) {
        let captured = |name, values| Captured {
            before_blanks: found.start,
            start: found.begin,
            end: found.span().end,
            name,
            values,
        };
        let is_whole = taken == Taken::Whole && !self.grammar.is_dynamic && self.grammar.yields(found.pattern);
        let packed = |inner: &Match| {
            let values = values(self.captures(inner, Taken::Whole));
            (!values.is_empty()).then(|| self.pack(values))
        };
        let value = match found.pattern {
            Pattern::Capture(Capture::Accumulate(action), _) => {
                let last = out.iter_mut().rfind(|capture| capture.name.is_none()).unwrap().values.last_mut().unwrap();
                return *last = updated(last, found.id_of(*action), &self.given(&found.children[0]));
            }
            Pattern::Capture(Capture::Nth(0), _) => return,
            Pattern::Capture(Capture::Nth(number), _) => match self.given(&found.children[0]).get(number - 1) {
                Some(value) => value.clone(),
                None => return,
            },
            &Pattern::Capture(Capture::Named(name), _) => {
                let value = self.built(found, self.depth.purpose, self.pack(self.given(&found.children[0])));
                return out.push(captured(Some(name), vec![value]));
            }
            Pattern::Capture(Capture::Group, _) => return out.push(captured(None, self.given(&found.children[0]))),
            Pattern::Capture(capture @ (Capture::Text | Capture::Span), _) => {
                let own = if matches!(capture, Capture::Span) { self.span(found) } else { self.text(found) };
                let inside = values(self.captures(&found.children[0], Taken::Whole));
                return out.push(captured(None, [vec![own], inside].concat()));
            }
            Pattern::Capture(capture, _) => self.single(capture, found),
            Pattern::Number(_) => found.decided.clone().unwrap(),
            Pattern::Within(_) => {
                let earlier = out.len();
                self.gather(&found.children[1], taken, out);
                // The blanks before the text stand before the captures at its start too.
                let first = out[earlier..].iter_mut().filter(|capture| capture.before_blanks == found.begin);
                return first.for_each(|capture| capture.before_blanks = found.start);
            }
            &Pattern::Call(rule) | &Pattern::Operand(rule, _) if self.grammar.rules[rule].ty.is_some() => {
                if self.grammar.rules[rule].ty == Some(Ty::Tuple(Vec::new())) {
                    return;
                }
                self.pack(self.given(&found.children[0]))
            }
            Pattern::Repeat { .. } | Pattern::Counted(..) if is_whole => {
                Value::List(found.children.iter().filter_map(|turn| packed(turn)).filter_map(Value::item).collect())
            }
            Pattern::Choice(alternatives) if is_whole && !alternatives.iter().all(|each| self.grammar.yields(each)) => {
                Value::Maybe(packed(&found.children[0]).map(Box::new))
            }
            _ => return found.children.iter().for_each(|child| self.gather(child, taken, out)),
        };
        out.push(captured(None, vec![self.built(found, self.depth.purpose, value)]));
    }

    /// The text in `span`, with each of the `captures` replaced by its first value.
    fn substituted(&self, span: Range<usize>, captures: Vec<Captured>) -> String {
        let (mut text, mut copied, mut insertions) = (String::new(), span.start, Vec::new());
        for Captured { before_blanks, start, end, values, .. } in unnamed(captures) {
            let Some(piece) = values[0].piece() else { continue };
            if start == end {
                let place = before_blanks.max(copied);
                text += &self.input[copied..place];
                insertions.push((text.len(), &self.input[place..start.max(place)], piece));
                copied = place;
            } else {
                text = text + &self.input[copied..start] + &piece;
                copied = end;
            }
        }
        text += &self.input[copied..span.end];
        // An empty capture goes in past the blanks at its place, if those are part of the text and no later capture
        // stands before them.
        let mut limit = text.len();
        for (place, blanks, _) in insertions.iter_mut().rev() {
            if blanks.is_empty() {
                limit = *place;
            } else if text[*place..limit].starts_with(*blanks) {
                *place += blanks.len();
            }
        }
        let (mut whole, mut copied) = (String::new(), 0);
        for (place, _, piece) in insertions {
            let place = copied.max(place);
            whole = whole + &text[copied..place] + &piece;
            copied = place;
        }
        whole + &text[copied..]
    }

    /// The value at run time of a table around `pattern`, which has made these `captures`.
    fn array_or_object(&self, pattern: &Pattern, captures: Vec<Captured>) -> Value {
        if !self.grammar.yields_group(pattern) {
            return Value::List(values(captures));
        }
        let (mut members, mut items) = (Vec::new(), Vec::new());
        for Captured { name, mut values, .. } in captures {
            match (name, members.iter().position(|&(own, _)| Some(own) == name)) {
                (None, _) => items.extend(values),
                (Some(name), None) => members.push((name, values.remove(0))),
                (Some(_), Some(earlier)) => members[earlier].1 = values.remove(0),
            }
        }
        members.extend(self.grammar.yields(pattern).then_some(("items", Value::List(items))));
        Value::Object(members)
    }

    /// The value of a capture that has just one.
    fn single(&self, capture: &Capture, found: &Match) -> Value {
        let inside = &found.children[0];
        let stream = || self.captures(inside, Taken::AsTheyCome);
        let table = |width| match self.grammar.is_dynamic {
            true => self.built(found, self.depth.purpose, self.array_or_object(inside.pattern, stream())),
            false => Value::List(values(stream()).chunks(width).map(|row| self.pack(row.to_vec())).collect()),
        };
        match *capture {
            Capture::Position => Value::Number(self.offset(found.begin)),
            Capture::Table(width) => table(width),
            Capture::Lend(width) => Value::Text(record(0, &[&table(width)])),
            Capture::Substitution => Value::Text(self.substituted(found.span(), stream())),
            Capture::Template(template) => {
                let values = [vec![self.text(found)], self.given(inside)].concat();
                let (mut text, mut characters) = (String::new(), template.chars());
                while let Some(character) = characters.next() {
                    let number = (character == '%').then(|| characters.next()?.to_digit(10)).flatten();
                    text += &number.map_or(character.into(), |number| values[number as usize].piece().unwrap());
                }
                Value::Text(text)
            }
            Capture::Query => {
                let entry = TABLE.iter().find(|(key, _)| *key == &self.input[found.span()]);
                match entry.map(|&(_, number)| Value::Number(number)) {
                    Some(number) if self.grammar.is_dynamic => number,
                    number => Value::Option(number.map(Box::new)),
                }
            }
            Capture::Block if self.grammar.is_dynamic => Value::Text(record(0, &[&table(1)])),
            Capture::Block => {
                let captures = stream();
                let variable = |name| {
                    let group = captures.iter().rfind(|capture| capture.name == Some(name));
                    Value::Option(group.map(|group| Box::new(group.values[0].clone())))
                };
                let variables = Vec::from_iter(self.grammar.variables(inside.pattern).into_iter().map(variable));
                Value::Text(record(0, &arguments(&variables)))
            }
            Capture::Apply(action) => Value::Text(record(found.id_of(action), &arguments(&self.given(inside)))),
            Capture::Fold(action) => {
                let mut captures = unnamed(stream());
                let first = captures.next().unwrap().values.remove(0);
                captures.fold(first, |so_far, next| updated(&so_far, found.id_of(action), &next.values))
            }
            _ => found.decided.clone().unwrap(),
        }
    }
}
