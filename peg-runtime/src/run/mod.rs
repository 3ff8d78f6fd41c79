//! Running a rule: the parser that users hold, and the state and links of the generated code behind it.

pub(crate) mod context;
pub(crate) mod cursor;
pub(crate) mod external;
pub(crate) mod memo;
pub(crate) mod parser;
pub(crate) mod rule;
