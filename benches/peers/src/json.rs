//! The JSON libraries, each through its quickest way to a whole tree.

use crate::grammars::model::Json;
use harness::Race;
use serde::Serialize;
use serde_json::Value;

/// A tree in the form in which answers are compared.
#[derive(Debug)]
pub struct Canonical(Value);

impl Canonical {
    /// From any library's tree.
    pub fn of(tree: impl Serialize) -> Self {
        Self(serde_json::to_value(tree).expect("a JSON tree is JSON"))
    }

    /// From the grammars' tree.
    pub fn of_model(tree: Json<'_>) -> Self {
        Self(match tree {
            Json::Null => Value::Null,
            Json::Bool(value) => value.into(),
            Json::Number(value) => value.into(),
            Json::String(text) => text.into(),
            Json::Array(items) => items.into_iter().map(|item| Self::of_model(item).0).collect(),
            Json::Object(members) => members.into_iter().map(|(key, value)| (key, Self::of_model(value).0)).collect(),
        })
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

/// `serde_json::Value`, which owns its strings.
pub fn serde_json(text: &str) -> Value {
    serde_json::from_str(text).expect("valid JSON")
}

/// Enters the libraries that allocate each array and object by itself.
pub fn enter_trees<'a>(race: &mut Race<'a, Canonical>, text: &'a str) {
    race.enter("serde_json", || serde_json(text), Canonical);
    let borrow = || serde_json::from_str::<serde_json_borrow::Value>(text).expect("valid JSON");
    race.enter("serde_json_borrow", borrow, Canonical::of);
    let jiter = || jiter::JsonValue::parse(text.as_bytes(), false).expect("valid JSON");
    race.enter("jiter", jiter, |tree| Canonical::of_printed(tree.to_json()));

    // simd-json rewrites its input, so each call needs a copy. The copy's room and the parser's buffers are reused.
    let (mut copy, mut buffers) = (Vec::new(), simd_json::Buffers::new(text.len()));
    race.enter_lending("simd-json", move |judge| {
        text.as_bytes().clone_into(&mut copy);
        let tree = simd_json::to_borrowed_value_with_buffers(&mut copy, &mut buffers).expect("valid JSON");
        judge.show(&tree, Canonical::of);
    });
}

/// Enters sonic-rs, whose tree lies in an arena.
pub fn enter_arenas<'a>(race: &mut Race<'a, Canonical>, text: &'a str) {
    race.enter("sonic-rs", || sonic_rs::from_str::<sonic_rs::Value>(text).expect("valid JSON"), Canonical::of);
}

/// Enters serde_json, building nothing.
pub fn enter_validators<'a>(race: &mut Race<'a, bool>, text: &'a str) {
    race.enter(
        "serde_json IgnoredAny",
        || serde_json::from_str::<serde::de::IgnoredAny>(text),
        |verdict| verdict.is_ok(),
    );
}
