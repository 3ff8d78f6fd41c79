//! The toml crate, through both of its trees.

use harness::Race;
use serde::Deserialize;
use toml::de::{DeTable, Deserializer};

pub use toml::{Table, Value};

/// Enters `toml::Table`, which owns its strings, and `DeTable`, which borrows them.
pub fn enter<'a>(race: &mut Race<'a, Table>, text: &'a str) {
    race.enter("toml Table", || text.parse::<Table>().expect("valid TOML"), |table| table);
    let to_owned = |table| Table::deserialize(Deserializer::from(table)).expect("numbers in range");
    race.enter("toml DeTable", || DeTable::parse(text).expect("valid TOML"), to_owned);
}
