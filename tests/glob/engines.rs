//! Holds every way to run one pattern to the naive answers. The fuzz targets use it too.

use super::naive::{Failure, Naive, Options};
use pegsmith::__private::glob::Definition;
use pegsmith::{Glob, GlobError, GlobSet};

pub fn build(pattern: &str, options: Options) -> Result<Glob, GlobError> {
    let builder = Glob::builder(pattern).case_insensitive(options.case_insensitive).lenient(options.lenient);
    builder.backslash_separator(options.backslash_separator).build()
}

pub fn build_set(patterns: &[String], options: Options) -> GlobSet {
    let builder = GlobSet::builder(patterns).case_insensitive(options.case_insensitive).lenient(options.lenient);
    builder.backslash_separator(options.backslash_separator).build().unwrap()
}

pub struct Engines {
    pub glob: Glob,
    pub naive: Naive,
    pub options: Options,
    /// Gives the general matcher even where there is a plan.
    pub definition: Definition,
    alone_in_a_set: GlobSet,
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
        let Options { case_insensitive, lenient, backslash_separator } = options;
        let own = pegsmith::__private::glob::Options { case_insensitive, lenient, backslash_separator };
        let entry = if pattern.starts_with('!') { format!("\\{pattern}") } else { pattern.into() };
        let (definition, alone_in_a_set) = (Definition::new(pattern, own).unwrap(), build_set(&[entry], options));
        Some(Engines { glob, naive, options, definition, alone_in_a_set })
    }

    /// Whether `path` matches, which all must agree on.
    pub fn check(&self, path: &[u8]) -> bool {
        let (glob, expected) = (&self.glob, self.naive.is_match(path));
        let case = || format!("{glob:?} on \"{}\"", path.escape_ascii());
        let slash = |&byte: &u8| if byte == b'\\' && self.options.backslash_separator { b'/' } else { byte };
        let slashed: Vec<u8> = path.iter().map(slash).collect();
        assert_eq!(glob.is_match(path), expected, "the interpreter: {}", case());
        assert_eq!(self.definition.program.is_match(&slashed), expected, "the general matcher: {}", case());
        assert_eq!(self.alone_in_a_set.is_match(path), expected, "a set: {}", case());
        assert_eq!(glob.may_match_under(path), self.naive.may_match_under(path), "may_match_under: {}", case());
        if expected {
            assert!(slashed.starts_with(glob.base().as_bytes()), "base: {}", case());
            for slash in (0..path.len()).filter(|&index| slashed[index] == b'/') {
                assert!(glob.may_match_under(&path[..slash]), "pruned at {slash}: {}", case());
            }
        }
        expected
    }
}
