//! Run-time support for the parsers that `pegsmith::grammar!` generates. Use it through the `pegsmith` crate.
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod block;
mod context;
mod cursor;
mod error;
mod excerpt;
mod external;
mod failure;
mod ghost;
mod input;
mod lookup;
mod memo;
mod parser;
mod place;
mod rule;
mod scan;
mod substitution;
mod table;
#[cfg(feature = "trace")]
mod trace;
mod value;

pub use cursor::Cursor;
pub use error::{Error, ErrorKind};
pub use input::Input;
pub use parser::Parser;
pub use rule::{Rule, Yields};
pub use table::Items;

/// What generated code and the other pegsmith crates call. Not a stable interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::block::{Block, Lanes};
    pub use crate::context::Context;
    pub use crate::cursor::{Verdict, cursor, decide};
    pub use crate::error::encoding_error;
    pub use crate::excerpt::Excerpt;
    pub use crate::external::{External, Pattern, predicate};
    pub use crate::ghost::Ghost;
    pub use crate::input::Encoding;
    pub use crate::lookup::Lookup;
    pub use crate::memo::{Memo, cached};
    pub use crate::parser::{Parser, parser};
    pub use crate::rule::{Start, Yields};
    pub use crate::scan::*;
    pub use crate::substitution::{Piece, Substitution, template};
    pub use crate::table::{Items, Room, Table};
    pub use crate::value::{Convert, certain, failure, regrown};
    pub use alloc::{borrow::Cow, vec::Vec};
    pub use core::hint::cold_path;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{str, u8, u32, usize};
    pub use core::{iter::Iterator, marker::PhantomData, ops::FnOnce};
}
