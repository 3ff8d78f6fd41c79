//! The struct at the head of the macro's input, and the settings of the whole grammar.

mod model;
mod read;

pub use model::Header;
pub use read::read;
