//! Values, statements and the calls of the user's functions, which the IR and the control flow have in common.

use super::printer::{Printer, remark};
use crate::code::Function;
use crate::ir::{
    CaptureNote, Collector, External, MatchTimeCall, Note, Receipt, Statement, TryCall, UnusedResult, Value,
};
use crate::ty::Ty;

impl Printer<'_> {
    fn values(&mut self, values: &[Value]) -> String {
        Vec::from_iter(values.iter().map(|value| self.value(value))).join(", ")
    }

    fn application(&mut self, function: &Function, arguments: &[Value], numeral: Option<&Ty>) -> String {
        let shortcut = numeral.and_then(Ty::number_name).map(|name| format!(" or digits as {name}"));
        format!("{}({}){}", function.code, self.values(arguments), shortcut.unwrap_or_default())
    }

    fn value(&mut self, value: &Value) -> String {
        match value {
            &Value::Var(var) => self.var(var),
            &Value::Seed(var) => format!("move {}", self.var(var)),
            &Value::CloneOf(var) => format!("clone {}", self.var(var)),
            &Value::CopyOf(var) => format!("copy {}", self.var(var)),
            Value::Ghost(_) => "ghost".into(),
            Value::Number(number) => number.to_string(),
            Value::Constant(block) => block.to_string(),
            &Value::Slice { start, end } => format!("input[{}..{}]", self.var(start), self.var(end)),
            &Value::Span { start, end } => format!("{}..{}", self.var(start), self.var(end)),
            Value::Turns(count) => format!("turns({})", self.value(count)),
            Value::Accepted(answer) => format!("accepted({})", self.value(answer)),
            Value::Prepending(table, pair) => format!("prepend({}, {})", self.var(*table), self.values(&pair[..])),
            Value::Text(text) => format!("\"{}\"", text.escape_ascii()),
            Value::Borrowed(text) => format!("borrowed({})", self.value(text)),
            Value::Template(pieces) => format!("concat({})", self.values(pieces)),
            Value::Tuple(parts) => format!("({})", self.values(parts)),
            Value::Some(inside) => format!("Some({})", self.value(inside)),
            Value::None => "None".into(),
            Value::Or(pair) => format!("or({})", self.values(&pair[..])),
            Value::Certain(option) => format!("unwrap({})", self.value(option)),
            Value::Into { value, .. } => format!("into({})", self.value(value)),
            Value::MapInto { option, .. } => format!("map_into({})", self.value(option)),
            Value::Apply { function, arguments, numeral, .. } => {
                self.application(function, arguments, numeral.as_ref())
            }
            Value::Query { table, key, .. } => format!("{table}[{}]", self.value(key)),
            Value::Struct { names, fields, .. } => {
                let fields =
                    names.iter().zip(fields).map(|(name, value)| format!("{}: {}", name.name, self.value(value)));
                format!("{{ {} }}", Vec::from_iter(fields).join(", "))
            }
            Value::Logged { kind, operands, .. } => format!("operands{kind}({})", self.values(operands)),
            Value::Replayed { log, first, .. } => format!("replay({}, {})", self.var(*log), self.value(first)),
            &Value::Items(table) | &Value::Substituted(table) => format!("finish({})", self.var(table)),
            &Value::Marked { opening, .. } => format!("captures from {}", self.var(opening)),
            &Value::Drained(table) => format!("drain({})", self.var(table)),
        }
    }

    pub fn statement(&mut self, statement: &Statement) -> String {
        match *statement {
            Statement::Mark(mark) => format!("{} = position", self.var(mark)),
            Statement::Let { var, value: None, .. } => format!("declare {}", self.var(var)),
            Statement::Let { var, value: Some(ref value), .. }
            | Statement::Assign { var, ref value, .. }
            | Statement::Accumulate { var, ref value, .. } => format!("{} = {}", self.var(var), self.value(value)),
            Statement::Open(var, Collector::Table(_)) => format!("{} = new table", self.var(var)),
            Statement::Open(var, Collector::Log) => format!("{} = new log", self.var(var)),
            Statement::Open(var, Collector::Substitution) => format!("{} = new substitution", self.var(var)),
            Statement::Push { table, ref value, layers, .. } => {
                format!("push {} onto {}{}", self.value(value), self.var(table), remark(layers > 0, "if any"))
            }
            Statement::Zip { ref columns, table } => {
                format!("zip {} onto {}", self.vars(columns.iter().copied()), self.var(table))
            }
            Statement::Recycle(table) => format!("recycle {}", self.var(table)),
            Statement::Replace { substitution, start, ref value, .. } => {
                format!("replace {}.. by {} in {}", self.var(start), self.value(value), self.var(substitution))
            }
            Statement::MarkDraft { substitution, mark } => {
                format!("{} = state of {}", self.var(mark), self.var(substitution))
            }
            Statement::DropBlanks { substitution, start, .. } => {
                format!("drop {}.. from {}", self.var(start), self.var(substitution))
            }
            Statement::SaveGroup { slot, saved } => format!("{} = group {slot}", self.var(saved)),
            Statement::RestoreGroup { slot, saved } => format!("group {slot} = {}", self.var(saved)),
            Statement::Note(note) => self.note(note),
            Statement::SetFlag(flag) => format!("set {}", self.var(flag)),
            Statement::SetGroup { slot, start } => format!("group {slot} = {}..", self.var(start)),
        }
    }

    fn note(&mut self, note: Note) -> String {
        match note {
            Note::Open { opening, like: None }
            | Note::OpenBlanks(opening)
            | Note::Capture(CaptureNote::Open(opening)) => {
                format!("{} = opening", self.var(opening))
            }
            Note::Open { opening, like: Some(like) } => format!("{} = {}", self.var(opening), self.var(like)),
            Note::Node { opening, tag, .. } => format!("note node {} from {}", tag.0, self.var(opening)),
            Note::Group { opening, field } => format!("note field {} from {}", field.0, self.var(opening)),
            Note::Blanks(opening) => format!("note blanks from {}", self.var(opening)),
            Note::Literal(length) => format!("note literal of {length}"),
            Note::GiveBack => "note blanks given back".into(),
            Note::OpenTail(tag) => format!("note node {} to the end", tag.0),
            Note::Shelve { opening, shelf } | Note::Capture(CaptureNote::Shelve { opening, shelf }) => {
                format!("{} = shelf from {}", self.var(shelf), self.var(opening))
            }
            Note::Recall(shelf) | Note::Capture(CaptureNote::Recall { shelf, .. }) => {
                format!("note shelf {}", self.var(shelf))
            }
            Note::Capture(CaptureNote::Close { opening, capture }) => {
                format!("note capture {capture} from {}", self.var(opening))
            }
            Note::Capture(CaptureNote::GiveBack(start)) => format!("note blanks given back from {}", self.var(start)),
            Note::Capture(CaptureNote::Drop(opening)) => format!("drop captures from {}", self.var(opening)),
        }
    }

    pub fn match_time_call(&mut self, call: &MatchTimeCall) -> String {
        format!(
            "{} = decide {}",
            self.var(call.result),
            self.application(&call.function, &call.arguments, call.numeral.as_ref())
        )
    }

    pub fn try_call(&mut self, call: &TryCall) -> String {
        format!(
            "{} = try {}",
            self.var(call.result),
            self.application(&call.function, &call.arguments, call.numeral.as_ref())
        )
    }

    pub fn external(&mut self, external: &External) -> String {
        let assignment = external.result.as_ref().map(|&(var, _)| format!("{} = ", self.var(var)));
        format!("{}%({})", assignment.unwrap_or_default(), external.pattern.code)
    }

    pub fn unused(&mut self, results: &[UnusedResult]) -> String {
        let each = |result: &UnusedResult| {
            format!("{}({})", self.name(result.target.procedure), self.vars(result.values.iter().copied()))
        };
        Vec::from_iter(results.iter().map(each)).join(", ")
    }

    pub fn receipt(&mut self, receipt: Receipt, is_handed_on: bool) -> String {
        format!("{} receipt {}", if is_handed_on { "hand on" } else { "declare" }, self.var(receipt.var))
    }
}
