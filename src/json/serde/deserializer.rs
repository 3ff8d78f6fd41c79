//! Any type from a value, laid out as serde_json lays it out.

use super::{DeserializeError, key::Key};
use crate::json::{Number, Value, decimal::Kind, object::Member};
use core::{iter::Enumerate, slice};
use serde_core::de::value::BorrowedStrDeserializer;
use serde_core::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, Error, Expected, IntoDeserializer, MapAccess, SeqAccess,
    Unexpected, VariantAccess, Visitor,
};

type Outcome<T> = Result<T, DeserializeError>;

/// Methods that take only some kinds of value. A visitor may accept more than it asks for: that of an enum's tag takes
/// a number for the index of a variant.
macro_rules! only_from {
    ($($kinds:pat => $($method:ident($($hint:ty),*))*;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, $(_: $hint,)* visitor: V) -> Outcome<V::Value> {
            if matches!(self, $kinds) { self.deserialize_any(visitor) } else { Err(unfit(self, &visitor)) }
        }
    )*)*};
}

/// What it makes may borrow the value's strings. Needs the feature `serde`.
///
/// ```
/// use serde::Deserialize;
///
/// #[derive(Debug, Deserialize)]
/// struct Item<'a> { name: &'a str, sizes: Vec<u8> }
///
/// let value = pegsmith::json::parse(r#"{"name": "bolt", "sizes": [4, 6]}"#)?;
/// assert_eq!(Item::deserialize(&value)?.name, "bolt");
///
/// let value = pegsmith::json::parse(r#"{"name": "bolt", "sizes": [4, -6]}"#)?;
/// let error = Item::deserialize(&value).unwrap_err();
/// assert_eq!(error.to_string(), "invalid value: integer `-6`, expected u8 at .sizes[1]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl<'de> Deserializer<'de> for &'de Value<'_> {
    type Error = DeserializeError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        match self {
            Value::Null => visitor.visit_unit(),
            &Value::Bool(value) => visitor.visit_bool(value),
            &Value::Number(Number(Kind::Unsigned(value))) => visitor.visit_u64(value),
            &Value::Number(Number(Kind::Negative(value))) => visitor.visit_i64(value),
            &Value::Number(Number(Kind::Float(value))) => visitor.visit_f64(value),
            Value::String(text) => visitor.visit_borrowed_str(text),
            Value::Array(all) => {
                let mut items = Items(all.iter().enumerate());
                let made = visitor.visit_seq(&mut items)?;
                if items.0.len() == 0 { Ok(made) } else { Err(Error::invalid_length(all.len(), &"fewer items")) }
            }
            Value::Object(all) => {
                let mut members = Members { rest: all.iter(), current: None };
                let made = visitor.visit_map(&mut members)?;
                if members.rest.len() == 0 { Ok(made) } else { Err(Error::invalid_length(all.len(), &"fewer members")) }
            }
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        if self.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Outcome<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Outcome<V::Value> {
        match self {
            Value::String(name) => visitor.visit_enum(BorrowedStrDeserializer::new(name)),
            Value::Object(object) => match object.iter().as_slice() {
                [only] => visitor.visit_enum(Variant(only)),
                _ => Err(Error::invalid_value(Unexpected::Map, &"an object with one member")),
            },
            _ => Err(unfit(self, &visitor)),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Outcome<V::Value> {
        visitor.visit_unit()
    }

    only_from! {
        Value::Null => deserialize_unit() deserialize_unit_struct(&str);
        Value::Bool(_) => deserialize_bool();
        Value::Number(_) => deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128();
        Value::Number(_) => deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128();
        Value::Number(_) => deserialize_f32() deserialize_f64();
        Value::String(_) => deserialize_char() deserialize_str() deserialize_string() deserialize_identifier();
        Value::String(_) | Value::Array(_) => deserialize_bytes() deserialize_byte_buf();
        Value::Array(_) => deserialize_seq() deserialize_tuple(usize) deserialize_tuple_struct(&str, usize);
        Value::Object(_) => deserialize_map();
        Value::Array(_) | Value::Object(_) => deserialize_struct(&str, &[&str]);
    }
}

/// The error for a `value` of another kind than the `visitor` has asked for.
fn unfit(value: &Value, visitor: &dyn Expected) -> DeserializeError {
    let found = match value {
        Value::Null => Unexpected::Unit,
        &Value::Bool(value) => Unexpected::Bool(value),
        &Value::Number(Number(Kind::Unsigned(value))) => Unexpected::Unsigned(value),
        &Value::Number(Number(Kind::Negative(value))) => Unexpected::Signed(value),
        &Value::Number(Number(Kind::Float(value))) => Unexpected::Float(value),
        Value::String(text) => Unexpected::Str(text),
        Value::Array(_) => Unexpected::Seq,
        Value::Object(_) => Unexpected::Map,
    };
    Error::invalid_type(found, visitor)
}

impl<'de> IntoDeserializer<'de, DeserializeError> for &'de Value<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

struct Items<'de>(Enumerate<slice::Iter<'de, Value<'de>>>);

impl<'de> SeqAccess<'de> for Items<'de> {
    type Error = DeserializeError;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Outcome<Option<T::Value>> {
        let Some((index, item)) = self.0.next() else { return Ok(None) };
        seed.deserialize(item).map(Some).map_err(|error| error.in_item(index))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.0.len())
    }
}

struct Members<'de> {
    rest: slice::Iter<'de, Member<'de>>,
    /// The one whose key has been read.
    current: Option<&'de Member<'de>>,
}

impl<'de> MapAccess<'de> for Members<'de> {
    type Error = DeserializeError;

    fn next_key_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Outcome<Option<T::Value>> {
        self.current = self.rest.next();
        self.current.map(|(key, _)| seed.deserialize(Key(key))).transpose()
    }

    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Outcome<T::Value> {
        let (key, value) = self.current.take().ok_or_else(|| Error::custom("a value was asked for before its key"))?;
        seed.deserialize(value).map_err(|error| error.in_member(key))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}

/// The name of a variant, and what it holds.
struct Variant<'de>(&'de Member<'de>);

impl<'de> Variant<'de> {
    fn inside<T>(self, make: impl FnOnce(&'de Value<'de>) -> Outcome<T>) -> Outcome<T> {
        let Variant((name, value)) = self;
        make(value).map_err(|error| error.in_member(name))
    }
}

impl<'de> EnumAccess<'de> for Variant<'de> {
    type Error = DeserializeError;
    type Variant = Self;

    fn variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Outcome<(T::Value, Self)> {
        let Variant((name, _)) = self;
        Ok((seed.deserialize(Key(name))?, self))
    }
}

impl<'de> VariantAccess<'de> for Variant<'de> {
    type Error = DeserializeError;

    fn unit_variant(self) -> Outcome<()> {
        self.inside(<()>::deserialize)
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Outcome<T::Value> {
        self.inside(|value| seed.deserialize(value))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Outcome<V::Value> {
        self.inside(|value| value.deserialize_seq(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Outcome<V::Value> {
        self.inside(|value| value.deserialize_struct("", &[], visitor))
    }
}
