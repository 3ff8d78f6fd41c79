//! The libraries that read a grammar or a pattern at run time.

pub mod lpeg;
pub mod pest;
pub mod regex;
