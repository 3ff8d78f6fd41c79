//! Why a value does not fit a type, and where in it.

use alloc::{format, string::String, string::ToString};
use core::fmt::{self, Display, Formatter};
use serde_core::de::{Error, Expected, Unexpected};

/// A [`Value`](crate::json::Value) that does not fit the type asked of it. Needs the feature `serde`.
///
/// It displays the cause and then the path to it, as in `invalid type: null, expected u32 at .sizes[2]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DeserializeError {
    message: String,
    path: String,
}

impl DeserializeError {
    pub(super) fn in_item(mut self, index: usize) -> Self {
        self.path.insert_str(0, &format!("[{index}]"));
        self
    }

    pub(super) fn in_member(mut self, key: &str) -> Self {
        let is_name = !key.is_empty() && key.chars().all(|each| each.is_alphanumeric() || each == '_');
        self.path.insert_str(0, &if is_name { format!(".{key}") } else { format!("[{key:?}]") });
        self
    }
}

impl Error for DeserializeError {
    /// Serde quotes an unknown key or variant as it is, so a terminal could act on it.
    fn custom<T: Display>(message: T) -> Self {
        DeserializeError { message: crate::__private::runtime::harmless(message.to_string()), path: String::new() }
    }

    fn invalid_type(found: Unexpected, expected: &dyn Expected) -> Self {
        let found = if found == Unexpected::Unit { Unexpected::Other("null") } else { found };
        Self::custom(format_args!("invalid type: {found}, expected {expected}"))
    }
}

impl Display for DeserializeError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let DeserializeError { message, path } = self;
        if path.is_empty() { f.write_str(message) } else { write!(f, "{message} at {path}") }
    }
}

impl core::error::Error for DeserializeError {}
