//! What explaining code tells a trace, if the run keeps one.

use super::context::Context;
use crate::input::Encoding;
use crate::stored::Text;

/// Notes that `rule` is tried at `start`.
pub fn trace_enter<I: Encoding + ?Sized>(cx: &mut Context<I>, rule: impl Text, start: usize) {
    if let Some(trace) = cx.trace() {
        trace.enter(rule.into(), start);
    }
}

/// Notes that the rule entered last has matched up to `end`, or has failed.
pub fn trace_leave<I: Encoding + ?Sized>(cx: &mut Context<I>, end: Option<usize>) {
    if let Some(trace) = cx.trace() {
        trace.leave(end);
    }
}

/// Notes that the blanks entered last reach to `end`.
pub fn trace_leave_blanks<I: Encoding + ?Sized>(cx: &mut Context<I>, end: usize) {
    if let Some(trace) = cx.trace() {
        trace.leave_blanks(end);
    }
}

/// Notes a tail call of `rule` at `start`.
pub fn trace_tail_call<I: Encoding + ?Sized>(cx: &mut Context<I>, rule: impl Text, start: usize) {
    if let Some(trace) = cx.trace() {
        trace.tail_call(rule.into(), start);
    }
}
