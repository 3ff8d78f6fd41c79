//! The other libraries' entries. Each `enter` function adds them to a race that pegsmith has entered first.

pub mod glob;
pub mod grammars;
pub mod json;
pub mod lua;
pub mod python;
pub mod streams;
pub mod walk;
