//! Calls of the host's functions, and the limit on how deep their results and all other values nest.

use super::{Evaluator, Inside};
use crate::dynamic::values::nesting::{is_container, measure};
use crate::dynamic::values::{Failure, Function};
use crate::json::Value;
use alloc::vec::Vec;
use core::ops::Range;

/// A function's result is taken to be one level deeper than its arguments, and is measured when that guess passes this.
/// To measure each would be slow where a function extends a list. Until then the value may be cloned or dropped, which
/// recurses, so a low `max_depth` gets less slack.
fn deepest_guess(max_depth: usize) -> usize {
    max_depth.saturating_add(max_depth.clamp(32, 256))
}

impl<'i> Evaluator<'_, 'i> {
    pub(super) fn fold(&mut self, function: &Function, inside: Inside, text: &Range<usize>) -> Result<usize, Failure> {
        let mut values = self.values.split_off(inside.values).into_iter();
        let mut captures = self.made.split_off(inside.made).into_iter().filter(|made| made.count > 0);
        let Some(first) = captures.next() else {
            return Err(Failure::Rejected("`~>` has no first value to fold into".into(), text.clone()));
        };
        self.values.extend(values.by_ref().take(first.count));
        self.values.truncate(inside.values + 1);
        captures.try_fold(first.depth, |depth, made| {
            let arguments = [self.pop()].into_iter().chain(values.by_ref().take(made.count)).collect();
            self.call(function, arguments, depth.max(made.depth), text)
        })
    }

    /// Puts the result of `function` on the stack, and returns its depth. The `arguments` have this `depth`.
    pub(super) fn call(
        &mut self,
        function: &Function,
        arguments: Vec<Value<'i>>,
        depth: usize,
        text: &Range<usize>,
    ) -> Result<usize, Failure> {
        let value = function(arguments).map_err(|error| Failure::Rejected(error, text.clone()))?;
        self.push_result(value, depth, text.start)
    }

    pub(super) fn push_result(&mut self, value: Value<'i>, depth: usize, start: usize) -> Result<usize, Failure> {
        let depth = if is_container(&value) { depth + 1 } else { 0 };
        self.has_guessed |= depth > 0;
        self.values.push(value);
        if depth > deepest_guess(self.max_depth) { self.measured(start) } else { Ok(depth) }
    }

    pub(super) fn push_container(&mut self, value: Value<'i>, depth: usize, start: usize) -> Result<usize, Failure> {
        self.values.push(value);
        if depth > self.max_depth { self.measured(start) } else { Ok(depth) }
    }

    /// The true depth of the last value, whose text begins at `start`, if that is within the limit.
    #[cold]
    pub(super) fn measured(&self, start: usize) -> Result<usize, Failure> {
        Some(self.values.last().map_or(0, measure))
            .filter(|&depth| depth <= self.max_depth)
            .ok_or(Failure::TooDeep(start))
    }
}
