//! From marks to values, in one pass with a stack. Each capture takes the values of those inside it off the stack, and
//! puts its own on.

mod calls;
mod table;

use super::marks::{Kind, Marks};
use super::nesting::{Nested, dismantle};
use super::text::{self, Growth, Replacement};
use super::{Capture, Failure, Function, Name};
use crate::json::Value;
use alloc::{borrow::Cow, vec, vec::Vec};
use core::{iter, mem, ops::Range};
use pegsmith_runtime::__private::SpareDraft;

pub struct Evaluator<'g, 'i> {
    captures: &'g [Capture],
    input: &'i str,
    max_depth: usize,
    values: Vec<Value<'i>>,
    /// The captures that those values belong to.
    made: Vec<Made<'g>>,
    /// Whether a function has returned something whose depth is only guessed.
    has_guessed: bool,
    spare_draft: SpareDraft<str>,
    growth: Growth,
}

/// A capture whose values are on the stack.
struct Made<'g> {
    /// The index of the first entry that it holds, or else its own.
    first_entry: usize,
    count: usize,
    /// As in [`Nested`], for the deepest of its values.
    depth: usize,
    text: Range<usize>,
    role: Role<'g>,
}

#[derive(Clone, Copy)]
enum Role<'g> {
    Plain,
    /// It is empty, and the blanks before it, which begin at this offset, have been given back.
    PastBlanks(usize),
    /// Its one value is a field of the table around it, if there is one.
    Named(&'g Name),
    /// Its values are the operands of a `>>`. That waits for the capture around it, to find the value before it there.
    Update(&'g Function),
}

impl Role<'_> {
    #[inline]
    fn of(capture: &Capture) -> Role<'_> {
        match capture {
            Capture::Named(name) => Role::Named(name),
            Capture::Accumulate(function) => Role::Update(function),
            _ => Role::Plain,
        }
    }
}

/// Where the captures directly inside another lie on the stacks.
#[derive(Clone, Copy)]
struct Inside {
    made: usize,
    values: usize,
    depth: usize,
}

impl<'g, 'i> Evaluator<'g, 'i> {
    pub fn new(captures: &'g [Capture], input: &'i str, max_depth: usize) -> Self {
        Evaluator {
            captures,
            input,
            max_depth,
            values: Vec::new(),
            made: Vec::new(),
            has_guessed: false,
            spare_draft: SpareDraft::NONE,
            growth: Growth::allowed(input),
        }
    }

    /// The value of an entry rule that has matched `text`, and made all these `marks`.
    pub fn rule(&mut self, marks: &mut Marks<'i>, text: Range<usize>) -> Result<Value<'i>, Failure> {
        if marks.mark() == 0 {
            return Ok(self.slice(text));
        } else if let Some(record) = self.record(marks.entries()) {
            return Ok(record);
        }
        let inside = self.all(marks, 0)?;
        let depth = self.pack(inside, &text)?;
        if self.has_guessed || depth > self.max_depth {
            self.measured(text.start)?;
        }
        Ok(self.pop())
    }

    /// Takes the marks from `first` on. Returns the given values of the `text` that they lie in, and their depth.
    pub fn arguments(
        &mut self,
        marks: &mut Marks<'i>,
        first: usize,
        text: Range<usize>,
    ) -> Result<(Vec<Value<'i>>, usize), Failure> {
        let inside = self.all(marks, first)?;
        Ok((self.given(inside, &text), inside.depth))
    }

    /// What a function has returned for arguments of this `depth`, whose text begins at `start`.
    pub fn result(&mut self, value: Value<'i>, depth: usize, start: usize) -> Result<Nested<'i>, Failure> {
        let depth = self.push_result(value, depth, start)?;
        Ok(Nested { value: self.pop(), depth })
    }

    fn all(&mut self, marks: &mut Marks<'i>, first: usize) -> Result<Inside, Failure> {
        let entries = marks.take(first);
        let room = entries.len().min(32);
        (self.values, self.made) = (Vec::with_capacity(room), Vec::with_capacity(room));
        for (index, entry) in entries.enumerate() {
            let first_entry = index - entry.size;
            match entry.kind {
                Kind::Capture(capture) => match &self.captures[capture as usize] {
                    // Most captures have no others inside, and yield their text.
                    capture @ (Capture::Text | Capture::Group | Capture::Rule | Capture::Named(_))
                        if entry.size == 0 =>
                    {
                        self.push_slice(entry.text.clone());
                        self.made.push(Made {
                            first_entry,
                            count: 1,
                            depth: 0,
                            text: entry.text,
                            role: Role::of(capture),
                        });
                    }
                    capture => self.capture(capture, first_entry, entry.text)?,
                },
                Kind::Result(result) => {
                    let Nested { value, depth } = *result;
                    self.has_guessed |= depth > 0;
                    self.values.push(value);
                    self.made.push(Made { first_entry, count: 1, depth, text: entry.text, role: Role::Plain });
                }
                Kind::GivenBack => self.give_back(entry.text),
                Kind::Shelf | Kind::Recall { .. } => unreachable!("`take` resolves these"),
            }
        }
        self.inside(0, false)
    }

    fn give_back(&mut self, blanks: Range<usize>) {
        for made in self.made.iter_mut().rev().take_while(|made| made.text.start == blanks.end) {
            match made.role {
                Role::Plain => made.role = Role::PastBlanks(blanks.start),
                // It must not stretch the capture that it updates over those blanks.
                Role::Update(_) => made.text = blanks.start..blanks.start,
                Role::PastBlanks(_) | Role::Named(_) => {}
            }
        }
    }

    #[inline]
    fn capture(&mut self, capture: &'g Capture, first_entry: usize, text: Range<usize>) -> Result<(), Failure> {
        let inside = self.inside(first_entry, matches!(capture, Capture::Table { .. }))?;
        let (depth, role) = (self.make(capture, inside, &text)?, Role::of(capture));
        self.made.truncate(inside.made);
        self.made.push(Made { first_entry, count: self.values.len() - inside.values, depth, text, role });
        Ok(())
    }

    /// Finds the captures from `first_entry` on, applies each `>>` among them, and drops the named ones unless it
    /// `keeps_names`.
    #[inline]
    fn inside(&mut self, first_entry: usize, keeps_names: bool) -> Result<Inside, Failure> {
        let mut inside = Inside { made: self.made.len(), values: self.values.len(), depth: 0 };
        let mut is_settled = true;
        for made in self.made.iter().rev().take_while(|made| made.first_entry >= first_entry) {
            inside = Inside {
                made: inside.made - 1,
                values: inside.values - made.count,
                depth: inside.depth.max(made.depth),
            };
            is_settled &= matches!(made.role, Role::Plain) || (keeps_names && matches!(made.role, Role::Named(_)));
        }
        if is_settled { Ok(inside) } else { self.settle(inside, keeps_names) }
    }

    fn settle(&mut self, inside: Inside, keeps_names: bool) -> Result<Inside, Failure> {
        let mut values = self.values.split_off(inside.values).into_iter();
        let mut named = Vec::new();
        for made in self.made.split_off(inside.made) {
            let own = values.by_ref().take(made.count);
            match made.role {
                Role::Plain | Role::PastBlanks(_) if made.count == 0 => {}
                Role::Plain | Role::PastBlanks(_) => {
                    self.values.extend(own);
                    self.made.push(made);
                }
                Role::Named(_) => named.push((Vec::from_iter(own), made)),
                Role::Update(_) if self.made.len() == inside.made => {
                    return Err(Failure::Rejected("`>>` has no value before it to update".into(), made.text));
                }
                Role::Update(function) => {
                    let (arguments, last) = (Vec::from_iter([self.pop()].into_iter().chain(own)), self.made.len() - 1);
                    let before = self.made[last].depth;
                    let depth = self.call(function, arguments, before.max(made.depth), &made.text)?;
                    let updated = &mut self.made[last];
                    updated.depth = if updated.count == 1 { depth } else { depth.max(before) };
                    updated.text.end = updated.text.end.max(made.text.end);
                }
            }
        }
        for (value, made) in named.into_iter().filter(|_| keeps_names) {
            self.values.extend(value);
            self.made.push(made);
        }
        Ok(Inside { depth: self.made[inside.made..].iter().fold(0, |depth, made| made.depth.max(depth)), ..inside })
    }

    /// Puts the values of `capture` in place of those `inside` it, and returns their depth.
    #[inline]
    fn make(&mut self, capture: &'g Capture, inside: Inside, text: &Range<usize>) -> Result<usize, Failure> {
        let offset = |offset: usize| Value::Number((offset as u64).into());
        match *capture {
            Capture::Position => self.values.push(offset(text.start)),
            Capture::Text => self.values.insert(inside.values, self.slice(text.clone())),
            Capture::Span => {
                self.values.insert(inside.values, Value::Array(vec![offset(text.start), offset(text.end)]));
                return Ok(inside.depth.max(1));
            }
            Capture::Group | Capture::Accumulate(_) => self.give(inside, text),
            Capture::Rule | Capture::Named(_) => return self.pack(inside, text),
            Capture::Table { has_names, has_items } => {
                let table = self.table(inside, has_names, has_items);
                let is_around_items = table.as_object().is_some() && has_items;
                return self.push_container(table, inside.depth + 1 + usize::from(is_around_items), text.start);
            }
            Capture::Substitution => {
                let mut spare = mem::replace(&mut self.spare_draft, SpareDraft::NONE);
                let substituted = text::substitute(self.input, text.clone(), self.replacements(inside), &mut spare)?;
                self.spare_draft = spare;
                return Ok(self.replace(inside, substituted));
            }
            Capture::Template(ref pieces) => {
                let filled =
                    text::fill(pieces, self.input, text.clone(), &self.values[inside.values..], &mut self.growth)?;
                return Ok(self.replace(inside, filled));
            }
            Capture::Nth(number) => {
                self.give(inside, text);
                let chosen = self.values.drain(inside.values..).nth(number - 1);
                self.values.extend(chosen);
            }
            Capture::Apply(ref function) => {
                let arguments = self.given(inside, text);
                return self.call(function, arguments, inside.depth, text);
            }
            Capture::Fold(ref function) => return self.fold(function, inside, text),
        }
        Ok(inside.depth)
    }

    fn slice(&self, text: Range<usize>) -> Value<'i> {
        Value::String(Cow::Borrowed(&self.input[text]))
    }

    /// Room is made first, so that the value is written in its place and not copied there.
    #[inline(always)]
    fn push_slice(&mut self, text: Range<usize>) {
        self.values.extend(iter::once(&self.input[text]).map(|text| Value::String(Cow::Borrowed(text))));
    }

    fn pop(&mut self) -> Value<'i> {
        self.values.pop().expect("a capture has just put it there")
    }

    /// Leaves the given values on the stack: those `inside`, or else the `text`.
    #[inline]
    fn give(&mut self, inside: Inside, text: &Range<usize>) {
        if self.values.len() == inside.values {
            self.push_slice(text.clone());
        }
    }

    fn given(&mut self, inside: Inside, text: &Range<usize>) -> Vec<Value<'i>> {
        self.give(inside, text);
        self.values.drain(inside.values..).collect()
    }

    /// Makes one value of the given ones.
    #[inline]
    fn pack(&mut self, inside: Inside, text: &Range<usize>) -> Result<usize, Failure> {
        self.give(inside, text);
        if self.values.len() == inside.values + 1 {
            return Ok(inside.depth);
        }
        let items = self.values.drain(inside.values..).collect();
        self.push_container(Value::Array(items), inside.depth + 1, text.start)
    }

    fn replace(&mut self, inside: Inside, string: Cow<'i, str>) -> usize {
        self.values.truncate(inside.values);
        self.values.push(Value::String(string));
        0
    }

    /// The captures `inside` that have a value, each with its first.
    fn replacements(&self, inside: Inside) -> Vec<Replacement<'_>> {
        let mut next = inside.values;
        let first = |made: &Made| {
            next += made.count;
            let given_back = if let Role::PastBlanks(start) = made.role { Some(start) } else { None };
            Replacement { text: made.text.clone(), given_back, value: &self.values[next - made.count] }
        };
        self.made[inside.made..].iter().filter(|made| made.count > 0).map(first).collect()
    }
}

impl Drop for Evaluator<'_, '_> {
    /// Values are left only after a failure, which may be that they are nested too deeply.
    fn drop(&mut self) {
        if !self.values.is_empty() {
            dismantle(mem::take(&mut self.values));
        }
    }
}
