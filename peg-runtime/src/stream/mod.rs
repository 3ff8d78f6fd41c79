//! One match after another, from input that arrives in pieces.

mod buffer;
mod decoder;
mod progress;
#[cfg(feature = "std")]
mod reader;
mod records;
mod wait;

pub use decoder::Decoder;
#[cfg(feature = "std")]
pub use reader::Stream;
