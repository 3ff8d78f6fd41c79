//! The pieces of a class `[…]`, as either lexer finds them, before ranges are put together.

use crate::diagnostic::{Place, Result};
use crate::embedder::Gap;
use crate::sets::Input;
use crate::token_tree::Tree;

pub struct Atom {
    pub kind: AtomKind,
    pub place: Place,
    pub gap_before: Gap,
}

pub enum AtomKind {
    /// A character without quotes. Only a bare `-` makes a range.
    Bare(char),
    Quoted(char),
    /// A byte given by its value, as `b'\xff'` is.
    Code(u8),
    /// The name or Rust value after a `%`.
    Defined(Vec<Tree>),
    /// Stands on either side of a string's characters, so that `["ab"-'z']` is not read as a range from `b`.
    StringEdge,
}

impl Atom {
    /// The code point or byte, if the atom is a single member.
    pub fn code(&self, input: Input) -> Result<Option<u32>> {
        match self.kind {
            AtomKind::Bare(member) | AtomKind::Quoted(member) if input == Input::Bytes && !member.is_ascii() => {
                self.place.error(format!("a class on bytes takes one byte, and {member:?} is several; match it as a literal, or give byte values"))
            }
            AtomKind::Bare(member) | AtomKind::Quoted(member) => Ok(Some(member.into())),
            AtomKind::Code(byte) => Ok(Some(byte.into())),
            AtomKind::Defined(_) | AtomKind::StringEdge => Ok(None),
        }
    }

    pub fn is_after_blank(&self) -> bool {
        self.gap_before == Gap::Blank
    }

    pub fn is_bare_sign(&self) -> bool {
        matches!(self.kind, AtomKind::Bare(member) if !member.is_alphanumeric())
    }
}
