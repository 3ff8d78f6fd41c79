//! The `grammar!` macro.
//!
//! It is a declarative macro, so that it can pass `$crate` on. But rust-analyzer drops a literal with a suffix, such as
//! `"select"i`, from what a declarative macro passes on. Where that happens, the procedural macro takes its place.

/// Expands to the first items if a literal with a suffix survives this macro, and otherwise to the second.
macro_rules! if_suffixes_survive {
    ($first:tt else $second:tt) => {
        unless_empty! { ["probe"i] $first else $second }
    };
}

macro_rules! unless_empty {
    ([] $first:tt else { $($second:tt)* }) => { $($second)* };
    ([$probe:tt] { $($first:tt)* } else $second:tt) => { $($first)* };
}

if_suffixes_survive! {
    {
        /// Compiles a parsing expression grammar, in LPeg's notation, into a typed parser.
        ///
        /// It defines the struct, and a `&self` method that returns a [`Parser`](crate::Parser) for each `pub` rule, or for the
        /// first rule if none is `pub`. `'i` is the lifetime of the input.
        ///
        /// ```
        /// pegsmith::grammar! {
        ///     /// Settings such as `width=80, height=24`.
        ///     #[skip(' ')]
        ///     pub struct Settings;
        ///
        ///     pub list: Vec<(&'i str, u32)> <- {| setting (',' setting)* |}
        ///     setting <- name '=' number
        ///     #[token] name <- { %a+ }
        ///     #[token] number: u32 <- %d+ ->? str::parse
        /// }
        ///
        /// assert_eq!(Settings.list().parse("width=80, height=24")?, [("width", 80), ("height", 24)]);
        ///
        /// let error = Settings.list().parse("width=wide").unwrap_err();
        /// assert_eq!(error.to_string(), "1:7: expected number, found 'w'");
        /// # Ok::<(), pegsmith::Error>(())
        /// ```
        ///
        /// See the [tutorial](crate::guide::tutorial), [the notation](crate::guide::notation),
        /// [blanks, words and operators](crate::guide::languages), [values and types](crate::guide::values),
        /// [errors and recovery](crate::guide::errors), [trees](crate::guide::trees) and
        /// [binary formats](crate::guide::binary).
        #[macro_export]
        macro_rules! grammar {
            ($($grammar:tt)*) => {
                $crate::__private::grammar! { [$crate::__private::runtime] $($grammar)* }
            };
        }
    } else {
        pub use pegsmith_macros::unwrapped_grammar as grammar;
    }
}
