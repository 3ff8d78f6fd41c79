//! The compiler behind `pegsmith::glob!`.
