//! The Rust inside a grammar. syn reads its structure; a block stays opaque, so that a half-typed one still expands.

mod file;
mod grouping;
mod lifetimes;
mod numerals;
mod parse;
mod reader;
mod receiver;
mod spans;
mod tables;
mod tokens;
mod types;
mod variables;

pub use grouping::keep_groups;
pub use parse::parse_start;
pub use reader::{Reader, generated_visibility, read_attribute};
pub use receiver::{first_self, with_self_as};
pub use spans::{ours, source_order};
pub use tables::Tables;
pub use tokens::{field_names, group_of, identifier, is_sign, is_word, visible};
pub use variables::mentions;
