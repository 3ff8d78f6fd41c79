//! Running a rule: the parser that users hold, and the state and links of the generated code behind it.
//!
//! Start with `mode.rs`, which lists the kinds of run, and `context/`, which is the state of one.

pub(crate) mod blanks;
pub(crate) mod borrowed;
pub(crate) mod buffers;
pub(crate) mod context;
pub(crate) mod count;
pub(crate) mod cursor;
pub(crate) mod expect;
mod explanation;
pub(crate) mod external;
pub(crate) mod failure_memo;
pub(crate) mod fallible;
pub(crate) mod look_ahead;
pub(crate) mod memo;
mod mode;
pub(crate) mod parser;
pub(crate) mod partial;
mod positions;
pub(crate) mod recovery;
pub(crate) mod repair;
pub(crate) mod rule;
mod search;
pub(crate) mod shared_results;
mod stack;
#[cfg(feature = "trace")]
pub(crate) mod tracing;
pub(crate) mod watch;

/// The start and end of the text that a named group has matched, if it has.
pub type Group = Option<(usize, usize)>;

/// The text of `group`, unless it ends past the `bytes`, as it may inside a `|>`.
#[inline]
fn group_text(bytes: &[u8], group: Group) -> Option<&[u8]> {
    let (start, end) = group?;
    bytes.get(start..end)
}
