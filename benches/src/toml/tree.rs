//! A TOML tree that borrows from its text, and the rules on where a key may be defined.

use std::borrow::Cow;
use std::collections::{BTreeMap, btree_map::Entry};

type Checked<T> = Result<T, &'static str>;

const DEFINED_TWICE: &str = "this key is defined already";

pub enum Value<'i> {
    String(Cow<'i, str>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    /// A date, a time or both, as they are spelt.
    Moment(&'i str),
    Array(Vec<Value<'i>>),
    Table(Table<'i>),
    /// The array that `[[headers]]` add to.
    Tables(Vec<Table<'i>>),
}

pub struct Table<'i> {
    pub entries: BTreeMap<Cow<'i, str>, Value<'i>>,
    origin: Origin,
}

/// What made a table, which decides what may add to it.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    /// The header of a table within it.
    Implied,
    Header,
    DottedKey,
    Braces,
}

pub struct Key<'i> {
    pub parents: Vec<Cow<'i, str>>,
    pub name: Cow<'i, str>,
}

pub type Pairs<'i> = Vec<(Key<'i>, Value<'i>)>;

pub enum Header<'i> {
    Table(Key<'i>),
    Element(Key<'i>),
}

impl<'i> Table<'i> {
    fn new(origin: Origin) -> Self {
        Self { entries: BTreeMap::new(), origin }
    }

    pub fn inline(pairs: Pairs<'i>) -> Checked<Self> {
        let mut table = Self::new(Origin::Braces);
        table.define(pairs)?;
        Ok(table)
    }

    pub fn document(top: Pairs<'i>, sections: Vec<(Header<'i>, Pairs<'i>)>) -> Checked<Self> {
        let mut root = Self::inline(top)?;
        for (header, pairs) in sections {
            match header {
                Header::Table(key) => root.open_table(key)?.define(pairs)?,
                Header::Element(key) => root.open_element(key)?.define(pairs)?,
            }
        }
        Ok(root)
    }

    fn define(&mut self, pairs: Pairs<'i>) -> Checked<()> {
        for (Key { parents, name }, value) in pairs {
            match self.descend(parents, Origin::DottedKey)?.entries.entry(name) {
                Entry::Vacant(entry) => entry.insert(value),
                Entry::Occupied(_) => return Err(DEFINED_TWICE),
            };
        }
        Ok(())
    }

    fn open_table(&mut self, Key { parents, name }: Key<'i>) -> Checked<&mut Self> {
        match self.descend(parents, Origin::Implied)?.child(name, Origin::Implied) {
            Value::Table(table) if table.origin == Origin::Implied => {
                table.origin = Origin::Header;
                Ok(table)
            }
            _ => Err(DEFINED_TWICE),
        }
    }

    fn open_element(&mut self, Key { parents, name }: Key<'i>) -> Checked<&mut Self> {
        match self.descend(parents, Origin::Implied)?.entries.entry(name).or_insert(Value::Tables(Vec::new())) {
            Value::Tables(tables) => Ok(tables.push_mut(Self::new(Origin::Header))),
            _ => Err(DEFINED_TWICE),
        }
    }

    /// The table at `path`. A header may pass through any but an inline table, and a dotted key only through its like.
    fn descend(&mut self, path: Vec<Cow<'i, str>>, origin: Origin) -> Checked<&mut Self> {
        let is_header = origin == Origin::Implied;
        path.into_iter().try_fold(self, |table, name| match table.child(name, origin) {
            Value::Table(table) => {
                let is_open = if is_header { table.origin != Origin::Braces } else { table.origin == origin };
                is_open.then_some(table).ok_or(DEFINED_TWICE)
            }
            Value::Tables(tables) if is_header => tables.last_mut().ok_or(DEFINED_TWICE),
            _ => Err(DEFINED_TWICE),
        })
    }

    fn child(&mut self, name: Cow<'i, str>, origin: Origin) -> &mut Value<'i> {
        self.entries.entry(name).or_insert_with(|| Value::Table(Self::new(origin)))
    }
}
