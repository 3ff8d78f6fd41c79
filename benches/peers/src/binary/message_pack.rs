//! rmpv, through its borrowing tree.

use harness::{Race, Result};
use rmpv::decode::read_value_ref;
use serde_json::Value as Json;

pub use rmpv::Value;

fn converted(json: Json) -> Value {
    match json {
        Json::Null => Value::Nil,
        Json::Bool(truth) => truth.into(),
        Json::Number(number) => number.as_i64().map_or_else(|| number.as_f64().unwrap_or(0.0).into(), Value::from),
        Json::String(text) => text.into(),
        Json::Array(items) => items.into_iter().map(converted).collect(),
        Json::Object(members) => {
            Value::Map(members.into_iter().map(|(name, value)| (name.into(), converted(value))).collect())
        }
    }
}

/// A JSON document as MessagePack.
pub fn encoded(json: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    rmpv::encode::write_value(&mut bytes, &converted(serde_json::from_str(json)?))?;
    Ok(bytes)
}

/// Enters `ValueRef`.
pub fn enter<'a>(race: &mut Race<'a, Value>, bytes: &'a [u8]) {
    race.enter("rmpv", move || read_value_ref(&mut &*bytes).expect("valid MessagePack"), |value| value.to_owned());
}
