//! The names of groups, which become the keys of objects.
//!
//! A value may outlive its grammar, so a key cannot borrow from that, and copying the keys of a record takes longer than
//! matching it. So names are interned. The table is static and never grows: a name that finds no room is copied.

use alloc::borrow::Cow;
use core::hash::BuildHasher;
use std::hash::{BuildHasherDefault, DefaultHasher};
use std::sync::OnceLock;

/// In bytes.
const LONGEST_INTERNED: usize = 48;
/// How many places of the table a name may take.
const PLACES: usize = 16;

static NAMES: Interner<1024> = Interner::new();

pub struct Name {
    pub text: Cow<'static, str>,
    /// One bit, which is the same for equal names and mostly differs for others. It spares comparing them.
    pub bit: u64,
}

impl Name {
    pub fn new(text: &str, bit: u64) -> Name {
        Name { text: NAMES.intern(text).map_or_else(|| Cow::Owned(text.into()), Cow::Borrowed), bit }
    }
}

/// A hash table of texts, each with its length, from which none is ever removed.
struct Interner<const SIZE: usize>([OnceLock<([u8; LONGEST_INTERNED], usize)>; SIZE]);

impl<const SIZE: usize> Interner<SIZE> {
    const fn new() -> Self {
        Interner([const { OnceLock::new() }; SIZE])
    }

    fn intern(&self, text: &str) -> Option<&str> {
        let mut padded = [0; LONGEST_INTERNED];
        padded.get_mut(..text.len())?.copy_from_slice(text.as_bytes());
        let first = BuildHasherDefault::<DefaultHasher>::new().hash_one(text) as usize % SIZE;
        let places = (first..first + PLACES).map(|index| self.0[index % SIZE].get_or_init(|| (padded, text.len())));
        let found = places.map(|(bytes, length)| &bytes[..*length]).find(|&bytes| bytes == text.as_bytes())?;
        str::from_utf8(found).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_table_keeps_its_names_and_takes_no_more() {
        let (table, names) = (Interner::<4>::new(), ["a", "a\0", "", "größe"]);
        let interned = names.map(|name| table.intern(name));
        assert_eq!(interned, names.map(Some));
        assert_eq!(table.intern("b"), None);
        assert!(core::ptr::eq(table.intern("größe").unwrap(), interned[3].unwrap()));
    }

    #[test]
    fn a_long_name_is_copied() {
        let long = "n".repeat(LONGEST_INTERNED + 1);
        assert!(matches!(Name::new(&long, 1).text, Cow::Owned(text) if text == long));
    }
}
