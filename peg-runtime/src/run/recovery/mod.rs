//! `parse_recovering`: one run that builds the value, and goes on after errors.
//!
//! Before the first error, the failure of a `#[recover]` rule is an error only if the plain parse, which does not
//! recover, gets no farther. After the first error, each is. So the same call may end differently when it is made
//! again, and the answer is always that of a parser that remembers nothing: whatever is kept of a call, here or in a
//! cache, is kept with [`History::has_erred`].

mod arguments;
mod call;
mod history;
mod parse;
mod plain_parse;

pub use arguments::Argument;
pub(super) use arguments::KnownArguments;
pub use call::{CallSite, Question, abandon_recovery, finish_recovery, recover_at_label};
pub(super) use history::History;
pub(super) use plain_parse::PlainParseLog;
