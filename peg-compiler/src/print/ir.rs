//! The IR as text.

use super::printer::{Printer, bounds, remark};
use super::terminals::{class, literal, literals, probes, symbols};
use crate::ir::{Node, Op, ProcedureId, Program, Skip};
use crate::sets::Input;
use std::fmt::{self, Display, Formatter};

/// The procedures that are used, callers first, with an empty line after each.
impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let ids = (0..self.procedures.len()).map(ProcedureId);
        let mut printer = Printer::new(ids.map(|id| (id, &self[id].signature)));
        for id in self.used().into_iter().rev() {
            printer.procedure((id, &self[id].signature, self[id].run), "", &self[id].states, Printer::node);
            printer.line("");
        }
        f.write_str(&printer.text)
    }
}

impl Printer<'_> {
    fn node(&mut self, node: &Node) {
        if let Op::Sequence(parts) = &node.op {
            return parts.iter().for_each(|part| self.node(part));
        }
        let (head, children) = (self.head(&node.op), node.op.children());
        self.block(head, |this| {
            for child in children {
                // The lines of a sequence would otherwise run into those of the next child.
                if children.len() > 1 && matches!(child.op, Op::Sequence(_)) {
                    this.block(if child.parts().is_empty() { "nothing" } else { "sequence" }, |this| this.node(child));
                } else {
                    this.node(child);
                }
            }
        });
    }

    /// All of `op` but its children.
    fn head(&mut self, op: &Op) -> String {
        match op {
            Op::Literal(text) => literal(text),
            Op::Class(set, input) => class(set, *input),
            Op::External(external) => self.external(external),
            Op::BackReference { slot } => format!("text of group {slot}"),
            &Op::Number(format, result) => self.number(format, result),
            Op::NotAfter(set) => format!("not after {}", class(set, Input::Text)),
            Op::Within { start, .. } => format!("within the text from {}", self.var(*start)),
            &Op::Room(least) => self.room(least),
            Op::Opaque(_) => "opaque".into(),
            Op::Sequence(_) => "sequence".into(),
            Op::Choice(_) => "choice".into(),
            Op::Repeat { min, max, skip, .. } => match skip {
                None => format!("repeat {}", bounds(*min, *max)),
                Some(Skip::Over(bytes)) => format!("repeat {}, passing {}", bounds(*min, *max), symbols(*bytes)),
                Some(Skip::Until(pair)) => format!("repeat {}, {}", bounds(*min, *max), probes(pair)),
            },
            Op::Counted { turns, .. } => format!("repeat {}", self.var(*turns)),
            Op::Predicate { negated, .. } => if *negated { "not" } else { "and" }.into(),
            Op::Call(call) => self.call(call),
            Op::Jump { state, .. } => format!("jump to state {state}"),
            Op::Test(test) => format!("require {}", self.test(*test)),
            Op::Goto(mark) => format!("go to {}", self.var(*mark)),
            Op::Guard(next) => format!("guard {}", symbols(*next)),
            Op::Certain(_) => "certain".into(),
            Op::Spaced { blanks, .. } => format!("between the parts {}", self.name(blanks.procedure)),
            Op::SpacedLoop { blanks, .. } => format!("between the turns {}", self.name(blanks.procedure)),
            Op::SkipBlanks { if_beyond: None, .. } => "blanks".into(),
            Op::SkipBlanks { if_beyond: Some(mark), .. } => format!("blanks if beyond {}", self.var(*mark)),
            Op::GiveBack { before, after, .. } => format!("give back {}..{}", self.var(*before), self.var(*after)),
            Op::Do(statement) => self.statement(statement),
            Op::Decide(call) => self.match_time_call(call),
            Op::Try(call) => self.try_call(call),
            Op::Throw(message) => format!("throw {:?}", message.text),
            Op::RecoverLabel(message) => format!("recover from {:?}", message.text),
            Op::RecoverCall { .. } => "call or recover".into(),
            Op::Memoised { .. } => "memoised".into(),
            Op::Unused(results) => format!("unused {}", self.unused(results)),
            &Op::Receipt { receipt, is_handed_on } => self.receipt(receipt, is_handed_on),
            &Op::Scan { bytes, at_least_one } => {
                format!("scan {} {}", symbols(bytes), bounds(at_least_one.into(), None))
            }
            &Op::CountedScan { bytes, least, most } => format!("scan {} {}", symbols(bytes), bounds(least, Some(most))),
            &Op::ComputedScan { bytes, turns } => format!("scan {} {}", symbols(bytes), self.var(turns)),
            Op::WordAmong { bytes, words } => format!("scan {}, one of {}", symbols(*bytes), literals(words)),
            Op::Ahead(next) => format!("require {}", symbols(*next)),
            Op::Switch { .. } => "switch".into(),
            Op::CachedLoop { .. } => "cached loop".into(),
            Op::Candidate(external) => format!("candidate{}", remark(external.is_some(), "unless plain")),
            Op::HorizonGuard(next) => format!("before the horizon require {}", symbols(*next)),
            Op::Expect { what, .. } => format!("expect{}", remark(!what.is_empty(), what)),
            Op::Named { label, .. } => format!("named {label}"),
            Op::Muted(_) => "muted".into(),
            Op::Annotated { .. } => "annotated".into(),
            Op::Scoped { name, .. } => format!("scoped{}", remark(name.is_some(), name.as_deref().unwrap_or_default())),
            Op::Hint(_, start) => format!("hint from {}", self.var(*start)),
            Op::HaltIfRefused(site) => format!("halt if refused from {}", self.var(site.start)),
            Op::Traced { rule, .. } => format!("traced {rule}"),
        }
    }
}
