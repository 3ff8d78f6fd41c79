//! One pattern, whether a macro compiled it or a builder did.

use crate::options::{Options, option_setters};
use crate::path::{AsPath, with_directory, with_slashes};
use crate::plan::{Plan, lower};
use crate::program::{Program, Token};
use crate::{GlobError, peg, syntax, warnings::Slip};
use alloc::{borrow::Cow, string::String, sync::Arc, vec::Vec};
use core::{fmt, hash, str::FromStr};
use pegsmith_runtime::__private::Pattern;

/// All that is known about a pattern.
pub struct Definition {
    /// As written.
    pub text: Cow<'static, str>,
    /// See [`Glob::base`].
    pub base: Cow<'static, str>,
    /// As read.
    pub program: Program,
    /// `None` where only the general matcher will do, or where generated code stands in for it.
    pub plan: Option<Plan>,
}

impl Definition {
    /// Reads and plans `pattern`.
    pub fn new(pattern: &str, options: Options) -> Result<Self, GlobError> {
        Ok(Self::planned(pattern, syntax::parse(pattern, options)?))
    }

    /// Plans `program`, which was read from `pattern`.
    pub(crate) fn planned(pattern: &str, program: Program) -> Self {
        Definition { text: String::from(pattern).into(), base: program.base().into(), plan: lower(&program), program }
    }

    /// Interprets the plan on a path whose separators are slashes.
    pub fn is_match(&self, path: &[u8]) -> bool {
        match &self.plan {
            Some(plan) => plan.is_match(path),
            None => self.program.is_match(path),
        }
    }

    pub(crate) fn has_literal_backslash(&self) -> bool {
        self.program.tokens.contains(&Token::Char('\\'))
    }

    /// A glob with this definition, which `matcher` implements.
    pub const fn compiled(&'static self, matcher: fn(&[u8]) -> bool) -> Glob {
        Glob(Kind::Compiled(self, matcher))
    }

    /// A glob that interprets this definition.
    pub const fn interpreted(&'static self) -> Glob {
        Glob(Kind::Static(self))
    }
}

/// A pattern that matches paths, such as `src/**/*.{rs,toml}`.
///
/// `glob!` makes one at build time, [`Glob::new`] at run time. The two always agree. Clones are cheap, and two globs
/// are equal when their text and options are.
#[derive(Clone)]
pub struct Glob(Kind);

/// Nothing here is mutable, so the optimiser sees through a `static` to the function in it.
#[derive(Clone)]
enum Kind {
    Compiled(&'static Definition, fn(&[u8]) -> bool),
    Static(&'static Definition),
    Shared(Arc<Definition>),
}

impl Glob {
    /// Reads `pattern`, with no option set.
    pub fn new(pattern: &str) -> Result<Glob, GlobError> {
        Definition::new(pattern, Options::default()).map(Glob::interpreted)
    }

    /// Starts a glob with options: `Glob::builder("*.{md}").lenient(true).build()`.
    pub fn builder(pattern: &str) -> GlobBuilder {
        GlobBuilder { pattern: pattern.into(), options: Options::default() }
    }

    /// The pattern that matches just `text`, also inside braces or an extended group, or first in a set.
    pub fn escape(text: &str) -> String {
        let mut pattern = String::with_capacity(text.len());
        for (offset, c) in text.char_indices() {
            if r"*?[]{},()|\".contains(c) || (c == '!' && offset == 0) {
                pattern.push('\\');
            }
            pattern.push(c);
        }
        pattern
    }

    pub(crate) fn interpreted(definition: Definition) -> Glob {
        Glob(Kind::Shared(Arc::new(definition)))
    }

    #[inline]
    pub(crate) fn definition(&self) -> &Definition {
        match &self.0 {
            Kind::Compiled(definition, _) | Kind::Static(definition) => definition,
            Kind::Shared(definition) => definition,
        }
    }

    #[inline]
    pub(crate) fn options(&self) -> Options {
        self.definition().program.options
    }

    /// Whether the pattern matches all of `path`.
    #[inline]
    pub fn is_match<P: AsPath>(&self, path: P) -> bool {
        let path = path.path_bytes();
        if P::BACKSLASH_SEPARATES || self.options().backslash_separator {
            return self.matches_with_backslashes(path);
        }
        self.matches_slashed(path)
    }

    /// Matches a path whose separators are slashes.
    #[inline(always)]
    pub(crate) fn matches_slashed(&self, path: &[u8]) -> bool {
        match &self.0 {
            Kind::Compiled(_, matcher) => matcher(path),
            _ => self.definition().is_match(path),
        }
    }

    pub(crate) fn matches_with_backslashes(&self, path: &[u8]) -> bool {
        let definition = self.definition();
        with_slashes(path, &|path| {
            if !self.options().backslash_separator && definition.has_literal_backslash() {
                return self.ask(true, &|program| program.is_match(path));
            }
            self.matches_slashed(path)
        })
    }

    /// What each `*`, `**`, `?`, class, brace and extended group took of `path`, from left to right, or `None` if the
    /// pattern does not match. A brace or a group counts once, with all that it holds, and `**/` takes its last `/` too.
    ///
    /// From the left, each takes as much as it can, and a brace its first branch that leads to a match.
    #[inline]
    pub fn captures<'p>(&self, path: &'p str) -> Option<Vec<&'p str>> {
        if self.options().backslash_separator {
            return with_slashes(path.as_bytes(), &|slashed| self.captures_slashed(path, slashed));
        }
        self.captures_slashed(path, path.as_bytes())
    }

    #[inline(always)]
    fn captures_slashed<'p>(&self, path: &'p str, slashed: &[u8]) -> Option<Vec<&'p str>> {
        let Definition { program, plan, .. } = self.definition();
        // A path that gets through a gate mostly matches, and finding its captures shows that.
        match plan {
            Some(plan) if plan.gate.admits(slashed) => program.captures(path, slashed, &|| plan.is_match(slashed)),
            None if self.matches_slashed(slashed) => program.captures(path, slashed, &|| true),
            _ => None,
        }
    }

    /// What `glob!` would warn of: that the pattern seems written in another notation, as `src\*.rs` is, and how to
    /// mend it. Each item is one line, without control characters.
    pub fn warnings(&self) -> impl Iterator<Item = impl fmt::Display + fmt::Debug + use<>> + use<> {
        Slip::in_pattern(self.as_str(), self.options()).map(|slip| slip.message).into_iter()
    }

    /// The pattern as it was written.
    pub fn as_str(&self) -> &str {
        &self.definition().text
    }

    /// The unescaped text up to the last `/` before anything that can vary: `src/vs/` for `src/vs/*/test/**`. It may
    /// be empty. Under `case_insensitive`, a letter is something that can vary.
    ///
    /// It may also be absolute or start with `..`, so joining it to a directory can leave that directory.
    pub fn base(&self) -> &str {
        &self.definition().base
    }

    /// Whether some path that starts with `dir` and a separator matches. `""` is the root. The answer is exact, so a
    /// walk can skip each directory for which it is `false`, and no other. Only a very intricate extended group that
    /// matches no text at all is taken to match some.
    pub fn may_match_under<P: AsPath>(&self, dir: P) -> bool {
        let backslash_separates = P::BACKSLASH_SEPARATES || self.options().backslash_separator;
        with_directory(dir.path_bytes(), backslash_separates, &|dir| {
            self.ask(P::BACKSLASH_SEPARATES, &|program| program.matches_some_under(dir))
        })
    }

    /// Puts a question to the program, as it reads for a native Windows path or for any other.
    pub(crate) fn ask(&self, is_windows_path: bool, question: &dyn Fn(&Program) -> bool) -> bool {
        let definition = self.definition();
        if !is_windows_path || !definition.has_literal_backslash() {
            return question(&definition.program);
        }
        let program = &definition.program;
        question(&Program {
            options: Options { backslash_separator: true, ..program.options },
            ..program.with_tokens(program.native_tokens(true).collect())
        })
    }

    /// An equivalent grammar in the text form of `grammar!`. Its first rule is `glob`, and it is anchored at the end.
    ///
    /// For a pattern with `*(…)`, `+(…)` or `!(…)` there is none, and the text is a sentence that says so, which no
    /// reader of grammars takes.
    #[inline]
    pub fn to_peg(&self) -> String {
        peg::convert(&self.definition().program)
    }
}

impl Pattern for Glob {
    fn match_rest(&self, rest: &[u8]) -> bool {
        self.is_match(rest)
    }
}

impl fmt::Debug for Glob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.options().debug(f, "Glob", &self.as_str())
    }
}

/// The text alone, without the options.
impl fmt::Display for Glob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl FromStr for Glob {
    type Err = GlobError;

    fn from_str(pattern: &str) -> Result<Self, GlobError> {
        Glob::new(pattern)
    }
}

impl PartialEq for Glob {
    fn eq(&self, other: &Self) -> bool {
        (self.as_str(), self.options()) == (other.as_str(), other.options())
    }
}

impl Eq for Glob {}

impl hash::Hash for Glob {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        (self.as_str(), self.options()).hash(state);
    }
}

/// A pattern and the options to read it with, from [`Glob::builder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct GlobBuilder {
    pattern: String,
    options: Options,
}

impl GlobBuilder {
    option_setters!();

    /// Reads the pattern.
    pub fn build(&self) -> Result<Glob, GlobError> {
        Definition::new(&self.pattern, self.options).map(Glob::interpreted)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{GlobSet, path::Sealed};

    /// What `Path` is on Windows.
    struct Native(&'static str);

    impl Sealed for Native {
        const BACKSLASH_SEPARATES: bool = true;

        fn path_bytes(&self) -> &[u8] {
            self.0.as_bytes()
        }
    }

    #[test]
    fn a_windows_path_turns_the_backslash_on() {
        for pattern in ["src/*/*.rs", r"src\\*\\*.rs", r"src\\[a\\]\\*.rs"] {
            let (glob, set) = (Glob::new(pattern).unwrap(), GlobSet::new([pattern]).unwrap());
            for (path, expected) in [(r"src\a\b.rs", true), ("src/a/b.rs", true), (r"src\a\b\c.rs", false)] {
                assert_eq!((glob.is_match(Native(path)), set.is_match(Native(path))), (expected, expected), "{path}");
                assert_eq!(set.matches(Native(path)).count(), usize::from(expected));
            }
            for (dir, expected) in [(r"src\a", true), (r"src\a\", true), (r"src\a\b", false)] {
                assert_eq!((glob.may_match_under(Native(dir)), set.may_match_under(Native(dir))), (expected, expected));
            }
        }
    }
}
