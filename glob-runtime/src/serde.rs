//! A glob as a string and a set as a list, or either as a map with its options if any is set.
//!
//! A format that is not meant for people may not describe itself, so there each is always a tuple of its text and
//! its three options.

use crate::{Glob, GlobSet, glob::Definition, options::Options, set::SetDefinition};
use alloc::{format, string::String, vec::Vec};
use core::{fmt, marker::PhantomData};
use serde_core::de::value::{SeqAccessDeserializer, StrDeserializer};
use serde_core::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Unexpected, Visitor};
use serde_core::ser::{Serialize, SerializeMap, Serializer};

/// The text of a glob or of a set.
trait Text: Serialize + for<'de> Deserialize<'de> {
    /// Its key in the map.
    const KEY: &'static str;
    const EXPECTED: &'static str;
    const IS_LIST: bool;
}

impl Text for String {
    const KEY: &'static str = "pattern";
    const EXPECTED: &'static str = "a glob, or a map of `pattern` and options";
    const IS_LIST: bool = false;
}

impl Text for Vec<String> {
    const KEY: &'static str = "patterns";
    const EXPECTED: &'static str = "a list of globs, or a map of `patterns` and options";
    const IS_LIST: bool = true;
}

fn write<T: Text, S: Serializer>(text: &T, mut options: Options, serializer: S) -> Result<S::Ok, S::Error> {
    let flags = options.by_name();
    if !serializer.is_human_readable() {
        return (text, flags.map(|(_, on)| *on)).serialize(serializer);
    }
    let set: Vec<&str> = flags.into_iter().filter_map(|(name, on)| on.then_some(name)).collect();
    if set.is_empty() {
        return text.serialize(serializer);
    }
    let mut map = serializer.serialize_map(Some(1 + set.len()))?;
    map.serialize_entry(T::KEY, text)?;
    set.iter().try_for_each(|name| map.serialize_entry(name, &true))?;
    map.end()
}

fn read<'de, T: Text, D: Deserializer<'de>>(deserializer: D) -> Result<(T, Options), D::Error> {
    if deserializer.is_human_readable() {
        return deserializer.deserialize_any(Reader(PhantomData));
    }
    let (text, flags) = <(T, [bool; 3])>::deserialize(deserializer)?;
    let mut options = Options::default();
    options.by_name().into_iter().zip(flags).for_each(|((_, option), on)| *option = on);
    Ok((text, options))
}

struct Reader<T>(PhantomData<T>);

impl<'de, T: Text> Visitor<'de> for Reader<T> {
    type Value = (T, Options);

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(T::EXPECTED)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        if T::IS_LIST {
            return Err(Error::invalid_type(Unexpected::Str(text), &self));
        }
        Ok((T::deserialize(StrDeserializer::new(text))?, Options::default()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        if !T::IS_LIST {
            return Err(Error::invalid_type(Unexpected::Seq, &self));
        }
        Ok((T::deserialize(SeqAccessDeserializer::new(list))?, Options::default()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let (mut text, mut options, mut seen) = (None, Options::default(), Vec::new());
        while let Some(key) = map.next_key::<String>()? {
            if seen.contains(&key) {
                return Err(Error::custom(format!("duplicate field `{key}`")));
            } else if key == T::KEY {
                text = Some(map.next_value()?);
            } else if let Some((_, option)) = options.by_name().into_iter().find(|(name, _)| *name == key) {
                *option = map.next_value()?;
            } else {
                let (key, names) = (key.escape_debug(), options.by_name().map(|(name, _)| name).join("`, `"));
                return Err(Error::custom(format!("unknown field `{key}`, expected one of `{}`, `{names}`", T::KEY)));
            }
            seen.push(key);
        }
        Ok((text.ok_or_else(|| Error::missing_field(T::KEY))?, options))
    }
}

impl Serialize for Glob {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write(&String::from(self.as_str()), self.options(), serializer)
    }
}

impl<'de> Deserialize<'de> for Glob {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (pattern, options): (String, _) = read(deserializer)?;
        Definition::new(&pattern, options).map(Glob::interpreted).map_err(Error::custom)
    }
}

impl Serialize for GlobSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write(&self.patterns(), self.definition().options, serializer)
    }
}

impl<'de> Deserialize<'de> for GlobSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (patterns, options): (Vec<String>, _) = read(deserializer)?;
        SetDefinition::new(&patterns, options).map(GlobSet::interpreted).map_err(Error::custom)
    }
}
