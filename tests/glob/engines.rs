//! Holds every way to run one pattern to the naive answers. The fuzz targets use it too.

use super::naive::{Failure, Naive, Options};
use pegsmith::__private::glob::{Definition, Group, Program};
use pegsmith::{Glob, GlobError, GlobSet};

pub fn build(pattern: &str, options: Options) -> Result<Glob, GlobError> {
    let builder = Glob::builder(pattern).case_insensitive(options.case_insensitive).lenient(options.lenient);
    builder.backslash_separator(options.backslash_separator).extended(options.extended).build()
}

pub fn build_set(patterns: &[String], options: Options) -> GlobSet {
    let builder = GlobSet::builder(patterns).case_insensitive(options.case_insensitive).lenient(options.lenient);
    builder.backslash_separator(options.backslash_separator).extended(options.extended).build().unwrap()
}

pub struct Engines {
    pub glob: Glob,
    pub naive: Naive,
    pub options: Options,
    /// Gives the general matcher even where there is a plan.
    pub definition: Definition,
    alone_in_a_set: GlobSet,
    /// Runs each extended group as one that is too intricate for a DFA.
    without_dfas: Program,
}

impl Engines {
    /// Checks that the library refuses `pattern` exactly if it is wrong. `None` if it is, or is too large to expand.
    pub fn new(pattern: &str, options: Options) -> Option<Engines> {
        let (glob, naive) = match (build(pattern, options), Naive::new(pattern, options)) {
            (Ok(glob), Ok(naive)) => (glob, naive),
            (Ok(_), Err(failure)) => {
                assert_eq!(failure, Failure::TooLarge, "{pattern:?} should be refused, {options:?}");
                return None;
            }
            (Err(error), naive) => {
                assert!(naive.is_err(), "{pattern:?} should be taken, {options:?}: {error}");
                assert!(!pattern[error.span()].is_empty() && error.to_string().contains('^'), "{pattern:?}");
                return None;
            }
        };
        let Options { case_insensitive, lenient, backslash_separator, extended } = options;
        let own = pegsmith::__private::glob::Options { case_insensitive, lenient, backslash_separator, extended };
        let entry = if pattern.starts_with('!') && !(extended && pattern.starts_with("!(")) {
            format!("\\{pattern}")
        } else {
            pattern.into()
        };
        let (definition, alone_in_a_set) = (Definition::new(pattern, own).unwrap(), build_set(&[entry], options));
        let Program { tokens, classes, groups, written, .. } = &definition.program;
        let groups = Vec::from_iter(groups.iter().map(|group| Group { dfa: None, ..group.clone() })).into();
        let (tokens, classes, written) = (tokens.clone(), classes.clone(), written.clone());
        let without_dfas = Program { tokens, classes, groups, written, ..definition.program };
        Some(Engines { glob, naive, options, definition, alone_in_a_set, without_dfas })
    }

    /// Whether `path` matches, which all must agree on.
    pub fn check(&self, path: &[u8]) -> bool {
        let (glob, expected) = (&self.glob, self.naive.is_match(path));
        let case = || format!("{glob:?} on \"{}\"", path.escape_ascii());
        let slashed = self.slashed(path);
        assert_eq!(glob.is_match(path), expected, "the interpreter: {}", case());
        assert_eq!(self.definition.program.is_match(&slashed), expected, "the general matcher: {}", case());
        if self.options.extended {
            assert_eq!(self.without_dfas.is_match(&slashed), expected, "without DFAs: {}", case());
        }
        assert_eq!(self.alone_in_a_set.is_match(path), expected, "a set: {}", case());
        let under = glob.may_match_under(path);
        let is_right =
            [true, false].into_iter().any(|is_hopeful| under == self.naive.may_match_under(path, is_hopeful));
        assert!(is_right, "may_match_under gives {under}: {}", case());
        if expected {
            assert!(slashed.starts_with(glob.base().as_bytes()), "base: {}", case());
            for slash in (0..path.len()).filter(|&index| slashed[index] == b'/') {
                assert!(glob.may_match_under(&path[..slash]), "pruned at {slash}: {}", case());
            }
        }
        expected
    }

    /// Whether `path` matches, with the captures that all must agree on. The naive matcher is slow to find them.
    pub fn check_captures(&self, path: &str) -> bool {
        let (glob, expected) = (&self.glob, self.naive.captures(path));
        assert_eq!(glob.captures(path), expected, "{glob:?} on {path:?}");
        let without_dfas = self.without_dfas.captures(path, &self.slashed(path.as_bytes()), &|| true);
        assert_eq!(without_dfas, expected, "without DFAs: {glob:?} on {path:?}");
        expected.is_some()
    }

    fn slashed(&self, path: &[u8]) -> Vec<u8> {
        path.iter().map(|&byte| if byte == b'\\' && self.options.backslash_separator { b'/' } else { byte }).collect()
    }
}
