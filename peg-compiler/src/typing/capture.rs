//! Plans captures: what each asks of its body, and what is left of one whose value is not needed.

use super::Typer;
use super::demand::{Demand, Sink};
use super::plan::{self, Build, Given, Plan, Use, WantedGroup};
use crate::code::{Code, Identifier};
use crate::core::Pattern;
use crate::diagnostic::Result;
use crate::notation::{Capture, TemplatePiece, VariableId, highest_value};
use crate::ty::Ty;

pub fn no_first_value<T>(fold: &Pattern) -> Result<T> {
    fold.place.error("`~>` folds into the first value of its pattern, which may be missing here; begin with a capture that is always there, as in `(number (',' number)*) ~> f`")
}

impl Typer<'_> {
    /// Plans the given values of `body`, which are its values or else its text, as the types `wants`.
    pub(super) fn given(&mut self, body: &Pattern, wants: &[Ty], is_ghost: bool) -> Result<Given> {
        if self.facts(body).yields {
            self.slots(body, wants.to_vec(), is_ghost).map(Given::Values)
        } else {
            Ok(Given::Text { body: self.discard(body)?, want: wants[0].clone() })
        }
    }

    /// Plans the given values of `body` with their own types, as a function takes them.
    fn arguments(&mut self, body: &Pattern, is_ghost: bool) -> Result<Given> {
        self.given(body, &self.shapes.given(body)?, is_ghost)
    }

    fn slots(&mut self, body: &Pattern, wants: Vec<Ty>, is_ghost: bool) -> Result<Use> {
        self.ask(body, &Demand::new(Sink::Slots(wants), is_ghost))
    }

    pub(super) fn capture(
        &mut self,
        pattern: &Pattern,
        body: &Pattern,
        capture: &Capture,
        demand: &Demand,
    ) -> Result<Plan> {
        if let Capture::Named(name) = capture {
            return Ok(Plan::Named {
                name: name.clone(),
                value: Box::new(self.packed(body, demand.field(name), demand.is_ghost)?),
            });
        }
        let facts = self.facts(body);
        // In a substitution, a capture of its own text replaces nothing, so the result can stay borrowed.
        let is_its_own_text = *capture == Capture::Text || (*capture == Capture::Group && !facts.yields);
        let (build, want, is_ghost) = match &demand.sink {
            _ if self.marks_captures && !self.is_interpreted => (self.marked(body, capture)?, Ty::Action, false),
            Sink::Slots(wants) => {
                (self.build(pattern, body, capture, wants, demand.is_ghost)?, wants[0].clone(), demand.is_ghost)
            }
            Sink::Replace if is_its_own_text => (Build::Nothing(self.discard(body)?), Ty::Unwanted, false),
            Sink::Discard => self.unwanted(pattern, body, capture, demand)?,
            Sink::Rows(_) | Sink::Columns(_) | Sink::Replace | Sink::Fold(_) | Sink::FoldStart(..) => {
                return self.gather(std::slice::from_ref(pattern), demand);
            }
        };
        Ok(Plan::Capture(Box::new(plan::Capture { build, want, is_ghost, hides: facts.sets })))
    }

    /// Plans a capture of a grammar whose captures are marked on a tape.
    fn marked(&mut self, body: &Pattern, capture: &Capture) -> Result<Build> {
        let body = self.discard(body)?;
        Ok(match capture.clone() {
            Capture::MatchTime(function) => Build::Decide { arguments: Given::Marked(body), function },
            Capture::Try(function) if self.is_quiet => {
                Build::Untried { arguments: Given::Marked(body), function, gives_types: false }
            }
            Capture::Try(function) => Build::Try { arguments: Given::Marked(body), function },
            _ => Build::Marked(body),
        })
    }

    /// Plans a capture whose values nothing needs. Returns what is still built, its type, and whether it is a ghost.
    fn unwanted(
        &mut self,
        pattern: &Pattern,
        body: &Pattern,
        capture: &Capture,
        demand: &Demand,
    ) -> Result<(Build, Ty, bool)> {
        let unwanted = if self.is_interpreted { Unwanted::Vanishes } else { Unwanted::of(capture, self.is_quiet) };
        let is_ghost = match unwanted {
            Unwanted::Runs => false,
            Unwanted::Updates if demand.accumulator.is_some() => false,
            Unwanted::GivesTypes if self.facts(body).decides => true,
            Unwanted::Updates | Unwanted::GivesTypes | Unwanted::Vanishes => {
                let body = self.discard(body)?;
                let build = match capture {
                    Capture::Try(function) => Build::Untried {
                        arguments: Given::Values(body),
                        function: function.clone(),
                        gives_types: false,
                    },
                    _ => Build::Nothing(body),
                };
                return Ok((build, Ty::Unwanted, false));
            }
        };
        Ok((self.build(pattern, body, capture, &[Ty::Action], is_ghost || demand.is_ghost)?, Ty::Action, is_ghost))
    }

    fn build(
        &mut self,
        pattern: &Pattern,
        body: &Pattern,
        capture: &Capture,
        wants: &[Ty],
        is_ghost: bool,
    ) -> Result<Build> {
        let want = &wants[0];
        if self.is_compiled {
            self.shapes.check_arity(pattern)?;
        }
        let capture = &self.with_guess(capture, body);
        match capture {
            Capture::Text => self.slots(body, wants[1..].to_vec(), is_ghost).map(Build::Text),
            Capture::Span => self.slots(body, wants[1..].to_vec(), is_ghost).map(Build::Span),
            &Capture::Variable { id, is_counted } => self.variable(pattern, body, id, is_counted),
            Capture::Group | Capture::Named(_) => self.given(body, wants, is_ghost).map(Build::Group),
            Capture::Nth(number) => self.nth(pattern, body, number - 1, want, is_ghost),
            Capture::Table => self.table(pattern, body, want, is_ghost),
            Capture::Lend(function) => self.lend(pattern, body, function, is_ghost),
            Capture::Substitution | Capture::Template(_) if is_ghost => self.discard(body).map(Build::Ghost),
            Capture::Substitution => self.ask(body, &Demand::new(Sink::Replace, false)).map(Build::Substitution),
            Capture::Template(pieces) => self.template(pattern, body, pieces),
            Capture::Apply(function) => {
                self.arguments(body, is_ghost).map(|arguments| Build::Apply { arguments, function: function.clone() })
            }
            Capture::Block(block) => self.block(body, block, is_ghost),
            Capture::Query(table) => self.query(body, table, is_ghost),
            Capture::MatchTime(function) => {
                self.arguments(body, false).map(|arguments| Build::Decide { arguments, function: function.clone() })
            }
            Capture::Try(function) if is_ghost && self.is_quiet => self
                .arguments(body, true)
                .map(|arguments| Build::Untried { arguments, function: function.clone(), gives_types: true }),
            Capture::Try(function) => {
                self.arguments(body, false).map(|arguments| Build::Try { arguments, function: function.clone() })
            }
            Capture::Accumulate(function) => self
                .arguments(body, is_ghost)
                .map(|operands| Build::Accumulate { operands, function: function.clone() }),
            Capture::Fold(_) if !self.facts(body).yields => no_first_value(pattern),
            Capture::Fold(_) => {
                self.ask(body, &Demand::new(Sink::FoldStart(pattern.clone(), want.clone()), is_ghost)).map(Build::Fold)
            }
        }
    }

    fn variable(&mut self, group: &Pattern, body: &Pattern, id: VariableId, is_counted: bool) -> Result<Build> {
        let ty = match self.shapes.list(body.unlabelled())? {
            [ty] if ty.is_known() => ty.clone(),
            [] if !is_counted => Ty::Slice,
            _ => {
                let user = if is_counted { "a count uses" } else { "a `%if` or a call uses" };
                return group.place.error(format!("{user} this group, so it must hold one value of a declared type, as in `{{:n: length :}}` with `length: usize <- …`"));
            }
        };
        Ok(Build::Variable { given: self.given(body, std::slice::from_ref(&ty), false)?, id, ty })
    }

    fn nth(&mut self, pattern: &Pattern, body: &Pattern, index: usize, want: &Ty, is_ghost: bool) -> Result<Build> {
        self.shapes.list(pattern)?;
        let mut all = vec![Ty::Unwanted; self.shapes.given(body)?.len()];
        all[index] = want.clone();
        Ok(Build::Nth { given: self.given(body, &all, is_ghost)?, index })
    }

    fn query(&mut self, body: &Pattern, table: &Code, is_ghost: bool) -> Result<Build> {
        let mut all = self.shapes.given(body)?;
        all[1..].fill(Ty::Unwanted);
        let is_text = matches!(all[0], Ty::Slice | Ty::Cow);
        Ok(Build::Query { key: self.given(body, &all, is_ghost)?, table: table.clone(), is_text })
    }

    fn template(&mut self, pattern: &Pattern, body: &Pattern, pieces: &[TemplatePiece]) -> Result<Build> {
        let mut wants = if highest_value(pieces) > 0 { self.shapes.list(body)?.to_vec() } else { Vec::new() };
        self.shapes.check_numbers(pattern)?;
        for (index, want) in wants.iter_mut().enumerate() {
            if !pieces.contains(&TemplatePiece::Value(index + 1)) {
                *want = Ty::Unwanted;
            }
        }
        Ok(Build::Template { body: self.slots(body, wants, false)?, pieces: pieces.to_vec() })
    }

    /// A block is given the groups that it mentions.
    fn block(&mut self, body: &Pattern, block: &Code, is_ghost: bool) -> Result<Build> {
        let mut demand = Demand::new(Sink::Discard, is_ghost);
        let mut groups = Vec::new();
        for field in self.shapes.fields(body)? {
            if let Some(&usage) = block.mentions.get(&field.name) {
                demand.fields.push((field.name.clone(), field.ty.clone()));
                groups.push(WantedGroup {
                    identifier: Identifier { usage, ..Identifier::new(&field.name, field.place.span) },
                    is_optional: field.is_optional,
                });
            }
        }
        Ok(Build::Block { body: self.ask(body, &demand)?, block: block.clone(), groups })
    }
}

/// What is left of a capture whose own values nothing needs.
enum Unwanted {
    /// The capture runs anyway, because matching depends on it.
    Runs,
    /// A `>>`, which runs if the value that it updates is wanted.
    Updates,
    /// The capture stays as a ghost if it holds a `=>` or a `->?`, whose type may follow from nothing else.
    GivesTypes,
    Vanishes,
}

impl Unwanted {
    fn of(capture: &Capture, is_quiet: bool) -> Unwanted {
        match capture {
            Capture::Try(_) if is_quiet => Unwanted::GivesTypes,
            Capture::MatchTime(_) | Capture::Try(_) | Capture::Variable { .. } => Unwanted::Runs,
            Capture::Accumulate(_) => Unwanted::Updates,
            Capture::Apply(_) | Capture::Block(_) | Capture::Lend(_) | Capture::Fold(_) => Unwanted::GivesTypes,
            Capture::Text | Capture::Group | Capture::Named(_) | Capture::Table | Capture::Substitution => {
                Unwanted::Vanishes
            }
            Capture::Span | Capture::Template(_) | Capture::Nth(_) | Capture::Query(_) => Unwanted::Vanishes,
        }
    }
}
