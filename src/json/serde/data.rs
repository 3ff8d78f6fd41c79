//! A value to and from any format that describes itself.

use crate::json::{Number, Object, Value, decimal::Kind};
use alloc::{borrow::Cow, string::String, vec::Vec};
use core::fmt;
use serde_core::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Unexpected, Visitor};
use serde_core::ser::{Serialize, Serializer};

/// An object is a map with all its members in order, equal keys included. Needs the feature `serde`.
impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Value::Null => serializer.serialize_unit(),
            &Value::Bool(value) => serializer.serialize_bool(value),
            &Value::Number(Number(Kind::Unsigned(value))) => serializer.serialize_u64(value),
            &Value::Number(Number(Kind::Negative(value))) => serializer.serialize_i64(value),
            &Value::Number(Number(Kind::Float(value))) => serializer.serialize_f64(value),
            Value::String(text) => serializer.serialize_str(text),
            Value::Array(items) => serializer.collect_seq(items),
            Value::Object(object) => serializer.collect_map(object.iter().map(|(key, value)| (&**key, value))),
        }
    }
}

/// Its strings are owned, as those of a `Cow` are, so it can come from a reader. Needs the feature `serde`.
impl<'de> Deserialize<'de> for Value<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnyValue)
    }
}

struct AnyValue;

impl<'de> Visitor<'de> for AnyValue {
    type Value = Value<'static>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Self::Value, E> {
        Ok(Value::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Self::Value, D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Self::Value, D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Self::Value, E> {
        Ok(Value::Bool(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Self::Value, E> {
        Ok(Value::Number(value.into()))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Self::Value, E> {
        Ok(Value::Number(value.into()))
    }

    /// Beyond 64 bits it is the nearest float, as in a document.
    fn visit_u128<E: Error>(self, value: u128) -> Result<Self::Value, E> {
        u64::try_from(value).map_or_else(|_| AnyValue.visit_f64(value as f64), |value| self.visit_u64(value))
    }

    fn visit_i128<E: Error>(self, value: i128) -> Result<Self::Value, E> {
        match (u128::try_from(value), i64::try_from(value)) {
            (Ok(unsigned), _) => self.visit_u128(unsigned),
            (_, Ok(negative)) => self.visit_i64(negative),
            _ => self.visit_f64(value as f64),
        }
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Self::Value, E> {
        let refuse = || E::invalid_value(Unexpected::Float(value), &"a finite number");
        Number::from_f64(value).map(Value::Number).ok_or_else(refuse)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        self.visit_string(text.into())
    }

    fn visit_string<E>(self, text: String) -> Result<Self::Value, E> {
        Ok(Value::String(Cow::Owned(text)))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut source: A) -> Result<Self::Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = source.next_element()? {
            items.push(item);
        }
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut source: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::new();
        while let Some((key, value)) = source.next_entry::<String, _>()? {
            members.push((Cow::Owned(key), value));
        }
        Ok(Value::Object(Object::from(members)))
    }
}
