//! The crates that are made for binary formats, and the inputs that they encode.

pub mod message_pack;
pub mod protobuf;
