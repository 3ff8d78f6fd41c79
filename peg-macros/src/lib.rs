//! The compiler behind `pegsmith::grammar!`.
