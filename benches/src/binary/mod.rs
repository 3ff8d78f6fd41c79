//! Grammars of binary formats, each beside the crate that is made for it.

pub mod message_pack;
pub mod protobuf;
