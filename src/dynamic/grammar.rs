//! [`Grammar`] and its builder.

use super::entry::{Definition, Entry, Interpreted};
use super::values::{Function, to_number};
use super::{Diagnostic, GrammarError};
use crate::json::Value;
use crate::{HasTree, Parser};
use alloc::collections::BTreeMap;
use alloc::{boxed::Box, string::String, sync::Arc, vec::Vec};
use core::{error::Error, fmt};
use pegsmith_compiler::standalone::{Loaded, Sources};
use pegsmith_runtime::__private::parser;
use std::sync::OnceLock;

/// A grammar that is read at run time. It needs the feature `dynamic`.
///
/// Its verdicts, errors and trees are those that [`grammar!`](crate::grammar!) would give, and its values are
/// [`json::Value`](Value)s. The source may come from anyone: see [the guide](crate::guide::dynamic). Clones share all
/// that is compiled.
///
/// ```
/// let grammar = pegsmith::Grammar::new("{| {:level: %u+ :} ' ' {:code: %d+ -> tonumber :} |}")?;
///
/// assert_eq!(grammar.parser().parse("WARN 503")?.to_string(), r#"{"level":"WARN","code":503}"#);
/// assert_eq!(grammar.parser().parse("WARN x").unwrap_err().to_string(), "1:6: expected a digit, found 'x'");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Grammar(Arc<Compiled>);

struct Compiled {
    definition: Arc<Definition>,
    first: Entry,
    /// Every rule that can be an entry. Each is compiled when it is first asked for.
    others: BTreeMap<String, OnceLock<Option<Box<Entry>>>>,
    warnings: Vec<Diagnostic>,
}

impl Grammar {
    /// Reads what would stand inside `grammar! { }`. The struct may be left out, and a source with neither that nor a
    /// rule is one pattern, whose rule is called `pattern`.
    ///
    /// # Errors
    /// If the source has mistakes, needs Rust, or is past a limit.
    pub fn new(source: &str) -> Result<Grammar, GrammarError> {
        Grammar::builder(source).build()
    }

    /// Reads the notation of LPeg's `re`: the text spelling, as `file` does.
    ///
    /// # Errors
    /// As for [`Grammar::new`].
    pub fn from_re(source: &str) -> Result<Grammar, GrammarError> {
        Grammar::builder(source).re(true).build()
    }

    /// Begins a grammar that may call rules and functions of the host.
    pub fn builder(source: &str) -> GrammarBuilder {
        builder_of(Sources { main: source.into(), ..Sources::default() })
    }

    /// The parser of the first `pub` rule, or else of the first rule.
    pub fn parser(&self) -> Parser<impl for<'i> HasTree<'i, Input = str, Output = Value<'i>> + use<'_>> {
        parser::<Entry, str, Interpreted>(&self.0.first)
    }

    /// The parser of the rule `name`, whether or not that is `pub`. It is `None` for a template, or if there is no such
    /// rule.
    ///
    /// The first call for each rule compiles it, which takes as long as reading the grammar did.
    #[must_use]
    pub fn rule<'g>(
        &'g self,
        name: &str,
    ) -> Option<Parser<impl for<'i> HasTree<'i, Input = str, Output = Value<'i>> + use<'g>>> {
        let Compiled { definition, first, others, .. } = &*self.0;
        let compile = || definition.compile(Some(name), false, |loaded| Box::new(Entry::new(definition, &loaded))).ok();
        let entry = if name == first.name() { first } else { others.get(name)?.get_or_init(compile).as_deref()? };
        Some(parser::<Entry, str, Interpreted>(entry))
    }

    /// What the macro would warn of, in order of place. There are 100 at most.
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("source", &self.0.definition.sources.main).finish_non_exhaustive()
    }
}

/// A [`Grammar`] with rules and functions of the host. [`Grammar::builder`] makes one.
///
/// ```
/// use pegsmith::{Grammar, json::Value};
///
/// let grammar = Grammar::builder("{| address ' ' %a+ -> upper |}")
///     .rules("address <- { %d+ ('.' %d+)^3 }")
///     .function("upper", |values| Ok(Value::String(values[0].as_str().ok_or("no text")?.to_uppercase().into())))
///     .build()?;
///
/// assert_eq!(grammar.parser().parse("10.0.0.1 get")?.to_string(), r#"["10.0.0.1","GET"]"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use = "a builder does nothing until `build` is called"]
pub struct GrammarBuilder {
    sources: Sources,
    functions: BTreeMap<String, Function>,
}

/// A builder for `sources` that the public methods cannot give: those with files, or with actions to leave out.
pub fn builder_of(sources: Sources) -> GrammarBuilder {
    GrammarBuilder { sources, functions: BTreeMap::new() }.function("tonumber", to_number)
}

impl GrammarBuilder {
    /// Whether the source, and any further rules, are in the notation of LPeg's `re`. By default they are in tokens.
    pub fn re(mut self, is_re: bool) -> Self {
        self.sources.is_re = is_re;
        self
    }

    /// Adds a library: rules that the source may call. None of them is warned of as unused.
    pub fn rules(mut self, source: &str) -> Self {
        self.sources.libraries.push(source.into());
        self
    }

    /// Adds a function for `->`, `->?`, `=>`, `>>` and `~>`, in place of any other of this name, which may be a path.
    ///
    /// It is given at least one value, and should be pure. How many it is given is up to the grammar, so a function for
    /// sources from anyone returns an error, and does not panic, where they do not suit it.
    pub fn function(
        mut self,
        name: &str,
        function: impl for<'i> Fn(Vec<Value<'i>>) -> Result<Value<'i>, Box<dyn Error + Send + Sync>> + Send + Sync + 'static,
    ) -> Self {
        self.functions.insert(name.into(), Arc::new(function));
        self
    }

    /// Reads and compiles the grammar.
    ///
    /// # Errors
    /// If the source or the further rules have mistakes, need Rust, or are past a limit.
    pub fn build(self) -> Result<Grammar, GrammarError> {
        let GrammarBuilder { sources, functions } = self;
        let sources = Sources { functions: functions.keys().cloned().collect(), ..sources };
        let definition = Arc::new(Definition { sources, functions });
        definition.compile(None, false, |loaded| {
            let first = Entry::new(&definition, &loaded);
            let Loaded { rules, warnings, .. } = loaded;
            let others = rules.into_iter().map(|name| (name, OnceLock::new())).collect();
            Grammar(Arc::new(Compiled { definition: Arc::clone(&definition), first, others, warnings }))
        })
    }
}

impl fmt::Debug for GrammarBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GrammarBuilder").field("source", &self.sources.main).finish_non_exhaustive()
    }
}
