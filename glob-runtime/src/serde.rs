//! A glob as a string and a set as a list, or either as a map with its options if any is set.
//!
//! A format that is not meant for people may not describe itself, so there each is always a tuple of its text and
//! three options. Under `tag`, `untagged` or `flatten`, serde reads any format through a buffer that claims to be
//! meant for people, so the tuple is taken there too.
//!
//! Other data may follow the tuple, so it cannot grow, and `extended` is a mark in the text. The mark is a wrong pattern
//! under any options: no stored glob starts with it otherwise, and a reader that does not know it stops with an error.

use crate::{Glob, GlobSet, glob::Definition, options::Options, set::SetDefinition};
use alloc::{format, string::String, vec, vec::Vec};
use core::{fmt, marker::PhantomData};
use serde_core::de::value::{BytesDeserializer, SeqAccessDeserializer};
use serde_core::de::{Deserialize, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Unexpected, Visitor};
use serde_core::ser::{Serialize, SerializeMap, Serializer};

/// Stands before the text of an extended glob in a tuple, or as the first pattern of an extended set.
const EXTENDED_MARK: &str = "[[:extended:]]";

/// The text of a glob or of a set.
trait Text: Serialize + for<'de> Deserialize<'de> {
    /// Its key in the map.
    const KEY: &'static str;
    const EXPECTED: &'static str;
    const IS_LIST: bool;

    /// The text, if it has the form of this type's.
    fn from_either(text: EitherText) -> Option<Self>;

    fn add_mark(&mut self);

    /// Says whether it had one.
    fn remove_mark(&mut self) -> bool;
}

impl Text for String {
    const KEY: &'static str = "pattern";
    const EXPECTED: &'static str = "a glob, or a map of `pattern` and options";
    const IS_LIST: bool = false;

    fn from_either(text: EitherText) -> Option<Self> {
        if let EitherText::One(pattern) = text { Some(pattern) } else { None }
    }

    fn add_mark(&mut self) {
        self.insert_str(0, EXTENDED_MARK);
    }

    fn remove_mark(&mut self) -> bool {
        self.starts_with(EXTENDED_MARK).then(|| self.drain(..EXTENDED_MARK.len())).is_some()
    }
}

impl Text for Vec<String> {
    const KEY: &'static str = "patterns";
    const EXPECTED: &'static str = "a list of globs, or a map of `patterns` and options";
    const IS_LIST: bool = true;

    fn from_either(text: EitherText) -> Option<Self> {
        if let EitherText::List(patterns) = text { Some(patterns) } else { None }
    }

    fn add_mark(&mut self) {
        self.insert(0, EXTENDED_MARK.into());
    }

    fn remove_mark(&mut self) -> bool {
        self.first().is_some_and(|first| first == EXTENDED_MARK).then(|| self.remove(0)).is_some()
    }
}

/// The first item of a sequence, which tells a tuple from a plain list of patterns.
enum EitherText {
    One(String),
    List(Vec<String>),
}

impl<'de> Deserialize<'de> for EitherText {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(EitherTextReader)
    }
}

struct EitherTextReader;

impl<'de> Visitor<'de> for EitherTextReader {
    type Value = EitherText;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a glob")
    }

    fn visit_str<E: Error>(self, pattern: &str) -> Result<EitherText, E> {
        Ok(EitherText::One(pattern.into()))
    }

    fn visit_bytes<E: Error>(self, pattern: &[u8]) -> Result<EitherText, E> {
        String::deserialize(BytesDeserializer::new(pattern)).map(EitherText::One)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<EitherText, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(list)).map(EitherText::List)
    }
}

fn write<T: Text, S: Serializer>(mut text: T, mut options: Options, serializer: S) -> Result<S::Ok, S::Error> {
    if !serializer.is_human_readable() {
        let Options { case_insensitive, lenient, backslash_separator, extended } = options;
        if extended {
            text.add_mark();
        }
        return (text, [case_insensitive, lenient, backslash_separator]).serialize(serializer);
    }
    let set: Vec<&str> = options.by_name().into_iter().filter_map(|(name, on)| on.then_some(name)).collect();
    if set.is_empty() {
        return text.serialize(serializer);
    }
    let mut map = serializer.serialize_map(Some(1 + set.len()))?;
    map.serialize_entry(T::KEY, &text)?;
    set.iter().try_for_each(|name| map.serialize_entry(name, &true))?;
    map.end()
}

fn read<'de, T: Text, D: Deserializer<'de>>(deserializer: D) -> Result<(T, Options), D::Error> {
    if deserializer.is_human_readable() {
        return deserializer.deserialize_any(Reader(PhantomData));
    }
    let (text, flags) = Deserialize::deserialize(deserializer)?;
    Ok(from_tuple(text, flags))
}

fn from_tuple<T: Text>(mut text: T, [case_insensitive, lenient, backslash_separator]: [bool; 3]) -> (T, Options) {
    let extended = text.remove_mark();
    (text, Options { case_insensitive, lenient, backslash_separator, extended })
}

struct Reader<T>(PhantomData<T>);

impl<'de, T: Text> Visitor<'de> for Reader<T> {
    type Value = (T, Options);

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(T::EXPECTED)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        let own = T::from_either(EitherText::One(text.into()));
        Ok((own.ok_or_else(|| Error::invalid_type(Unexpected::Str(text), &self))?, Options::default()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        let unfit = || Error::invalid_type(Unexpected::Seq, &self);
        let patterns = match items.next_element()? {
            None => Vec::new(),
            Some(EitherText::One(first)) if T::IS_LIST => {
                let mut patterns = vec![first];
                while let Some(pattern) = items.next_element()? {
                    patterns.push(pattern);
                }
                patterns
            }
            Some(text) => {
                let Ok(Some(flags)) = items.next_element() else { return Err(unfit()) };
                if items.next_element::<IgnoredAny>()?.is_some() {
                    return Err(unfit());
                }
                return Ok(from_tuple(T::from_either(text).ok_or_else(unfit)?, flags));
            }
        };
        Ok((T::from_either(EitherText::List(patterns)).ok_or_else(unfit)?, Options::default()))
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
        write(String::from(self.as_str()), self.options(), serializer)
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
        write(self.patterns(), self.definition().options, serializer)
    }
}

impl<'de> Deserialize<'de> for GlobSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (patterns, options): (Vec<String>, _) = read(deserializer)?;
        SetDefinition::new(&patterns, options).map(GlobSet::interpreted).map_err(Error::custom)
    }
}
