//! The other libraries' entries. Each `enter` function adds them to a race that pegsmith has entered first.

pub mod binary;
pub mod dynamic;
pub mod glob;
pub mod grammars;
pub mod json;
pub mod lua;
pub mod python;
pub mod sonic;
pub mod specialists;
pub mod streams;
pub mod toml;
pub mod trees;
pub mod walk;
