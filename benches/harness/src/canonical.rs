//! The form in which JSON trees are compared.

use serde::Serialize;
use serde_json::Value;

/// A JSON tree, whichever library built it.
#[derive(Debug)]
pub struct Canonical(Value);

impl Canonical {
    /// From any library's tree.
    pub fn of(tree: impl Serialize) -> Self {
        Self(serde_json::to_value(tree).expect("a JSON tree is JSON"))
    }

    /// From a tree that was printed as JSON.
    pub fn of_printed(text: impl AsRef<[u8]>) -> Self {
        Self(serde_json::from_slice(text.as_ref()).expect("a printed tree is JSON"))
    }
}

impl PartialEq for Canonical {
    fn eq(&self, other: &Self) -> bool {
        same(&self.0, &other.0)
    }
}

/// Floats may differ in their last bits, as serde_json by default does not round them correctly.
fn same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) if a.is_f64() || b.is_f64() => {
            a.as_f64().zip(b.as_f64()).is_some_and(|(a, b)| (a - b).abs() <= a.abs() * 4.0 * f64::EPSILON)
        }
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b)),
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.0 == b.0 && same(a.1, b.1))
        }
        _ => a == b,
    }
}
