//! The globs of [pegsmith](https://docs.rs/pegsmith). Depend on that crate, which exports and documents all of this.
// A pattern goes from `syntax` (text to a `Program`) through `outline` (braces expanded as far as pays) to `plan`
// (steps over bytes). What has no outline, `general` matches from the program.
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod automaton;
mod captures;
mod case;
mod error;
mod extended;
mod general;
mod glob;
mod list;
mod notation;
mod options;
mod outline;
mod path;
mod peg;
mod plan;
mod program;
#[cfg(feature = "serde")]
mod serde;
mod set;
mod syntax;
mod utf8;
#[cfg(feature = "walk")]
mod walk;
mod warnings;

pub use error::{GlobError, GlobErrorKind};
pub use glob::{Glob, GlobBuilder};
pub use path::AsPath;
pub use set::{GlobSet, GlobSetBuilder};
#[cfg(feature = "walk")]
pub use walk::{Entry, Walk, WalkError};

/// What the macros and their expansions use. Not a stable interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::extended::{Alphabet, Dfa, Group, Operator};
    pub use crate::glob::Definition;
    pub use crate::list::List;
    pub use crate::options::Options;
    pub use crate::plan::{
        Alternatives, Characters, Gate, Masked, Plan, Prefilter, Probe, ShiftAnd, Span, Stage, Step, Wide, Word,
    };
    pub use crate::program::{Class, Program, Token};
    pub use crate::set::{Index, IndexedPattern, Key, Member, Place, SetDefinition};
    pub use crate::warnings::{EXCLUSIONS_ALONE, Slip, excludes_alone};
    pub use {alloc::borrow::Cow, core::option::Option};
}
