//! Running a rule: the parser that users hold, and the state and links of the generated code behind it.

pub(crate) mod blanks;
pub(crate) mod borrowed;
pub(crate) mod context;
pub(crate) mod count;
pub(crate) mod cursor;
mod explain;
pub(crate) mod external;
pub(crate) mod fallible;
mod foresight;
mod history;
pub(crate) mod memo;
mod outcome;
pub(crate) mod parser;
pub(crate) mod partial;
mod positions;
mod recovering;
pub(crate) mod recovery;
pub(crate) mod retries;
pub(crate) mod rule;
pub(crate) mod sight;
pub(crate) mod spares;
mod stack;
pub(crate) mod watch;
