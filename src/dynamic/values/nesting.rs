//! How deep values nest. Dropping, cloning and printing one recurse, and an operator table nests without recursing, so
//! the depth has a check of its own.

use crate::json::Value;
use alloc::vec::Vec;

/// A value, and a guess at how many arrays and objects lie inside each other in it.
#[derive(Clone, Default)]
pub struct Nested<'i> {
    pub(super) value: Value<'i>,
    pub(super) depth: usize,
}

pub(super) fn is_container(value: &Value) -> bool {
    matches!(value, Value::Array(_) | Value::Object(_))
}

/// How deep `value` is nested.
pub(super) fn measure(value: &Value) -> usize {
    let (mut deepest, mut pending) = (0, Vec::from([(value, 1)]));
    while let Some((value, depth)) = pending.pop() {
        let items = value.as_array().into_iter().flatten();
        let members = value.as_object().into_iter().flatten().map(|(_, member)| member);
        pending.extend(items.chain(members).filter(|inner| is_container(inner)).map(|inner| (inner, depth + 1)));
        deepest = deepest.max(if is_container(value) { depth } else { 0 });
    }
    deepest
}

/// Drops `values` without recursing.
pub(super) fn dismantle(mut values: Vec<Value>) {
    while let Some(value) = values.pop() {
        match value {
            Value::Array(items) => values.extend(items),
            Value::Object(members) => values.extend(members.into_iter().map(|(_, member)| member)),
            Value::Null | Value::Bool(_) | Value::Number(_) | Value::String(_) => {}
        }
    }
}
