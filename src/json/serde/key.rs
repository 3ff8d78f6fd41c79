//! A key as whatever a map wants it to be. JSON can write a number or a boolean there only as a string.

use super::DeserializeError;
use crate::json;
use serde_core::de::value::BorrowedStrDeserializer;
use serde_core::de::{Deserializer, Visitor};
use serde_core::forward_to_deserialize_any;

pub(super) struct Key<'de>(pub(super) &'de str);

/// Methods that visit the key as the type that they name, or as a string if it is none.
macro_rules! parsing {
    ($($method:ident: $visit:ident $(except $except:literal)?,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeserializeError> {
            // Rust reads more than JSON does: `+1`, `01` and `inf`.
            match self.0.parse() {
                Ok(value) if json::validate(self.0).is_ok() $(&& self.0 != $except)? => visitor.$visit(value),
                _ => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for Key<'de> {
    type Error = DeserializeError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeserializeError> {
        visitor.visit_borrowed_str(self.0)
    }

    parsing! {
        deserialize_bool: visit_bool,
        // As a value too, `-0` is a float.
        deserialize_i8: visit_i64 except "-0",
        deserialize_i16: visit_i64 except "-0",
        deserialize_i32: visit_i64 except "-0",
        deserialize_i64: visit_i64 except "-0",
        deserialize_i128: visit_i128,
        deserialize_u8: visit_u64,
        deserialize_u16: visit_u64,
        deserialize_u32: visit_u64,
        deserialize_u64: visit_u64,
        deserialize_u128: visit_u128,
        deserialize_f32: visit_f64,
        deserialize_f64: visit_f64,
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeserializeError> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, DeserializeError> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, DeserializeError> {
        visitor.visit_enum(BorrowedStrDeserializer::new(self.0))
    }

    forward_to_deserialize_any! {
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
