//! The struct at the head of the macro's input, and the settings of the whole grammar.

mod model;
mod read;
mod variants;

pub use model::Header;
pub use read::read;
pub use variants::{Variant, variants};
