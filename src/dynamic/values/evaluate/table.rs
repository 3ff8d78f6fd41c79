//! `{| |}`: an array, or an object of the named groups in it.

use super::{Evaluator, Inside, Role};
use crate::dynamic::values::marks::{Entry, Kind};
use crate::dynamic::values::{Capture, Name};
use crate::json::Value;
use alloc::{borrow::Cow, vec::Vec};

/// A loop may set the same few names many times.
const MOST_MEMBERS_RESERVED: usize = 64;

impl<'i> Evaluator<'_, 'i> {
    pub(super) fn table(&mut self, inside: Inside, has_names: bool, has_items: bool) -> Value<'i> {
        let (made, mut values) = (&self.made[inside.made..], self.values.drain(inside.values..));
        let names = made.iter().filter(|made| matches!(made.role, Role::Named(_))).count();
        if !has_names && names == 0 {
            return Value::Array(values.collect());
        }
        let mut members = Vec::with_capacity(names.min(MOST_MEMBERS_RESERVED) + usize::from(has_items));
        let (mut items, mut seen) = (Vec::new(), 0);
        for made in made {
            let own = values.by_ref().take(made.count);
            match made.role {
                Role::Named(name) => own.for_each(|value| set(&mut members, &mut seen, name, value)),
                Role::Plain | Role::PastBlanks(_) | Role::Update(_) => items.extend(own),
            }
        }
        if has_items || !items.is_empty() {
            members.push((Cow::Borrowed("items"), Value::Array(items)));
        }
        Value::Object(members.into())
    }

    /// The value of `entries` that are one table of texts, each with a name of its own. For such a record, setting up the
    /// stacks would take longer than all the rest.
    pub(super) fn record(&self, entries: &[Entry]) -> Option<Value<'i>> {
        let capture = |entry: &Entry| {
            if let Kind::Capture(index) = entry.kind { Some(&self.captures[index as usize]) } else { None }
        };
        let (table, fields) = entries.split_last().filter(|(table, fields)| table.size == fields.len())?;
        let Capture::Table { has_names: true, has_items: false } = capture(table).filter(|_| self.max_depth > 0)?
        else {
            return None;
        };
        let mut seen = 0_u64;
        for field in fields {
            let Capture::Named(name) = capture(field).filter(|_| field.size == 0)? else { return None };
            seen |= name.bit;
        }
        let member = |field: &Entry| match capture(field) {
            Some(Capture::Named(name)) => (name.text.clone(), self.slice(field.text.clone())),
            _ => unreachable!("each has a name"),
        };
        (seen.count_ones() as usize == fields.len())
            .then(|| Value::Object(Vec::from_iter(fields.iter().map(member)).into()))
    }
}

/// Of two groups with one name, the later counts. `seen` has the bits of the names so far.
#[inline]
fn set<'i>(members: &mut Vec<(Cow<'i, str>, Value<'i>)>, seen: &mut u64, name: &Name, value: Value<'i>) {
    if *seen & name.bit != 0
        && let Some((_, known)) = members.iter_mut().find(|(known, _)| *known == name.text)
    {
        *known = value;
    } else {
        *seen |= name.bit;
        members.push((name.text.clone(), value));
    }
}
