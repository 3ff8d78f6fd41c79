//! [`Value`](super::Value) with serde: as data of any format, and as a format of its own.

mod data;
mod deserializer;
mod error;
mod key;

pub use error::DeserializeError;
