//! Plans tables, `{| p |}`: as a `Vec`, as an iterator lent to a function, or as a struct.

use super::Typer;
use super::demand::{Demand, Sink};
use super::plan::{Build, WantedGroup};
use super::shape::Field;
use crate::code::{Function, Identifier};
use crate::core::{Kind, Pattern};
use crate::diagnostic::{Place, Result};
use crate::notation::Capture;
use crate::ty::{Ty, Written};
use std::collections::BTreeSet;
use std::rc::Rc;

/// The mistake of a `group` that is named `items`.
pub(super) fn items_are_taken<T>(group: Place) -> Result<T> {
    group.error("the field `items` takes this table's unnamed values; rename the group, or name those values too")
}

impl Typer<'_> {
    pub(super) fn table(&mut self, table: &Pattern, body: &Pattern, want: &Ty, is_ghost: bool) -> Result<Build> {
        let is_struct = self.shapes.is_struct(body)?;
        let hosts_type = self.host.and_then(|rule| self.grammar[rule].ty.as_ref());
        let ty = match hosts_type {
            Some(ty) if is_struct && matches!(want, Ty::Action | Ty::Inferred { .. }) => ty,
            _ => want,
        };
        let row = match ty {
            Ty::Written(ty) if !self.shapes.fields(body)?.is_empty() => {
                return self.structure(table, body, ty, is_ghost);
            }
            _ if is_struct => {
                return table.place.error(
                    "a table with named groups builds the struct that its rule declares; give the rule that type, or use the groups in a block, `-> { … }`",
                );
            }
            Ty::Vec(item) => {
                if self.is_compiled {
                    self.check_items(table, body, item)?;
                }
                self.cut(body, item)?
            }
            _ => self.shapes.row(body)?,
        };
        Ok(Build::Table { item: Ty::pack(row.clone()), body: self.ask(body, &Demand::new(Sink::Rows(row), is_ghost))? })
    }

    /// The row that makes one `item`: the parts of a tuple, unless the values of `body` are whole items already.
    fn cut(&self, body: &Pattern, item: &Ty) -> Result<Vec<Ty>> {
        if let Ty::Tuple(parts) = item
            && parts.len() > 1
        {
            let stream = self.shapes.stream(body)?;
            let is_whole = matches!(&stream.columns(1)[0], value @ Ty::Tuple(_) if value.fits(item));
            if stream.count.divisor().is_multiple_of(parts.len()) && !is_whole {
                return Ok(parts.clone());
            }
        }
        Ok(vec![item.clone()])
    }

    /// A copy of `capture` whose function notes which argument, if any, is an undeclared table whose items were guessed
    /// to be tuples: see `Function::tuples_from_end`.
    pub(super) fn with_guess(&self, capture: &Capture, body: &Pattern) -> Capture {
        let guess = match capture {
            Capture::Lend(_) => self.has_tuples(body).then_some(0),
            Capture::Apply(_) | Capture::Try(_) | Capture::MatchTime(_) | Capture::Accumulate(_) => {
                self.last_tuples(body)
            }
            _ => None,
        };
        let mut capture = capture.clone();
        if let Some(function) = capture.function_mut() {
            function.tuples_from_end = guess.filter(|&distance| function.types_argument(distance));
        }
        capture
    }

    fn has_tuples(&self, body: &Pattern) -> bool {
        self.shapes.is_struct(body).is_ok_and(|is_struct| !is_struct)
            && self.shapes.row(body).is_ok_and(|row| row.len() > 1)
    }

    /// How many values of `pattern` come after its last undeclared table of tuples, if it has one.
    fn last_tuples(&self, pattern: &Pattern) -> Option<usize> {
        let (mut pending, mut later, mut seen) = (vec![pattern], 0, BTreeSet::new());
        while let Some(pattern) = pending.pop() {
            match &pattern.unlabelled().kind {
                Kind::Capture { body, capture: Capture::Table } if self.has_tuples(body) => return Some(later),
                Kind::Sequence(parts) => pending.extend(parts),
                Kind::Call(rule) if self.grammar[rule.id].ty.is_none() && seen.insert(rule.id) => {
                    pending.push(&self.grammar[rule.id].body);
                }
                _ => later += self.shapes.list(pattern).ok()?.len(),
            }
        }
        None
    }

    pub(super) fn lend(
        &mut self,
        table: &Pattern,
        body: &Pattern,
        function: &Function,
        is_ghost: bool,
    ) -> Result<Build> {
        if self.shapes.is_struct(body)? {
            return table
                .place
                .error("`->>` hands on a table's items, and has no place for its named groups; use `->`");
        }
        let row = self.shapes.row(body)?;
        let item = Ty::pack(row.clone());
        Ok(Build::Lend {
            body: self.ask(body, &Demand::new(Sink::Rows(row), is_ghost))?,
            item,
            function: function.clone(),
        })
    }

    fn structure(&mut self, table: &Pattern, body: &Pattern, ty: &Rc<Written>, is_ghost: bool) -> Result<Build> {
        let fields = self.shapes.fields(body)?;
        let mut demand = Demand::new(Sink::Discard, is_ghost);
        demand.fields = fields.iter().map(|field| (field.name.clone(), field.ty.for_field())).collect();
        if self.facts(body).yields {
            if let Some(field) = fields.iter().find(|field| field.name == "items") {
                return items_are_taken(field.place);
            }
            demand.sink = Sink::Rows(self.shapes.row(body)?.iter().map(Ty::for_field).collect());
        }
        let group = |field: &Field| WantedGroup {
            identifier: Identifier::new(&field.name, field.place.span),
            is_optional: field.is_optional,
        };
        let groups = fields.iter().map(group).collect();
        let items = self.facts(body).yields.then(|| "items".into());
        let (own, names) =
            (Ty::Written(Rc::clone(ty)), fields.iter().map(|field| field.name.clone()).chain(items).collect());
        if self.is_compiled && self.open_structs.iter().any(|(outer, others)| *outer == own && *others != names) {
            return table.place.error(
                "only the type of a rule can name the struct of a table with named groups, and the table around this one has that; move this one into a rule of its own, and declare its struct as the type",
            );
        }
        self.open_structs.push((own, names));
        let body = self.ask(body, &demand);
        self.open_structs.pop();
        Ok(Build::Struct { body: body?, ty: Rc::clone(ty), groups, item: demand.sink.tables().pop() })
    }
}
