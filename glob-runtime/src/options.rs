//! The options that globs and sets share.

use core::fmt;

/// How a pattern is read and matched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    /// Letters match in either case.
    pub case_insensitive: bool,
    /// Malformed patterns are read as language servers mean them.
    pub lenient: bool,
    /// A backslash separates segments.
    pub backslash_separator: bool,
    /// `@(a|b)` and its kin are groups.
    pub extended: bool,
}

impl Options {
    /// Each option under the name that the macros and serde give it.
    pub fn by_name(&mut self) -> [(&'static str, &mut bool); 4] {
        [
            ("case_insensitive", &mut self.case_insensitive),
            ("lenient", &mut self.lenient),
            ("backslash_separator", &mut self.backslash_separator),
            ("extended", &mut self.extended),
        ]
    }

    /// What an `entry` of a set excludes, if it is an exclusion.
    pub(crate) fn excluded(self, entry: &str) -> Option<&str> {
        entry.strip_prefix('!').filter(|rest| !(self.extended && rest.starts_with('(')))
    }

    /// Writes `name(patterns, option, …)`, as a macro call would have it.
    pub(crate) fn debug(mut self, f: &mut fmt::Formatter<'_>, name: &str, patterns: &dyn fmt::Debug) -> fmt::Result {
        let mut tuple = f.debug_tuple(name);
        tuple.field(patterns);
        for (option, on) in self.by_name() {
            if *on {
                tuple.field(&format_args!("{option}"));
            }
        }
        tuple.finish()
    }
}

/// The setters of a builder with an `options` field.
macro_rules! option_setters {
    () => {
        /// Matches letters in either case, by simple one-to-one folding: `É` matches `é`, but nothing outside
        /// ASCII matches anything inside it. Classes fold before they are negated.
        pub fn case_insensitive(mut self, on: bool) -> Self {
            self.options.case_insensitive = on;
            self
        }

        /// Takes what language servers really send. A `**` that is not a whole segment is `*`, `{a}` is `a`, and an
        /// unclosed `{` or `[`, a stray `}` and a last `\` are themselves.
        pub fn lenient(mut self, on: bool) -> Self {
            self.options.lenient = on;
            self
        }

        /// Reads a `\` in the path, and an escaped one in the pattern, as `/`. On Windows this is always on for a
        /// `Path` or an `OsStr`.
        pub fn backslash_separator(mut self, on: bool) -> Self {
            self.options.backslash_separator = on;
            self
        }

        /// Reads bash's groups: `@(a|b)` is one of the branches, `?(…)` one or none, `*(…)` any number, `+(…)` one
        /// or more, and `!(…)` any other text. They nest, and hold no `/`. In a set, a leading `!(` opens a group.
        pub fn extended(mut self, on: bool) -> Self {
            self.options.extended = on;
            self
        }
    };
}
pub(crate) use option_setters;
