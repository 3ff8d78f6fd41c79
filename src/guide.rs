//! The manual. Begin with the [`tutorial`], or with [`migrating`] if you know another tool.
//!
//! | To do this | Read |
//! |---|---|
//! | Look up a pattern, a method or a warning | [`notation`] |
//! | Build your own types | [`values`] |
//! | Parse a language with comments, keywords and operators | [`languages`] |
//! | Give good errors, or several at once | [`errors`] |
//! | Write a formatter, a highlighter or completion | [`trees`] |
//! | Read a binary format | [`binary`] |
//! | Read records from a large file or a socket | [`streams`] |
//! | Take a grammar from a user or a configuration file | [`dynamic`] |
//! | Try or test a grammar, or search files by one | [`cli`] |
//! | See why a grammar fails, or draw it | [`inspecting`] |
//! | Match paths, or walk a directory tree | [`globs`] |
//! | Compare speeds | [`performance`] |
//! | Change pegsmith itself | [`architecture`] |

/// A page of `docs/`. The first definition of a link counts, so these replace the page's own links to files.
/// Rustdoc copies no images, so the charts are hidden; their tables say the same.
macro_rules! page {
    ($($(#[$condition:meta])* $name:ident in $file:literal: $summary:literal,)*) => {$(
        #[doc = concat!($summary, "\n")]
        ///
        /// <style>img[src^="charts/"] { display: none }</style>
        ///
        /// [binary]: crate::guide::binary
        /// [cli]: crate::guide::cli
        /// [cli-import]: crate::guide::cli#import
        /// [cli-play]: crate::guide::cli#play
        /// [dynamic]: crate::guide::dynamic
        /// [dynamic-strangers]: crate::guide::dynamic#source-from-anyone
        /// [errors]: crate::guide::errors
        /// [errors-depth]: crate::guide::errors#depth
        /// [errors-expected]: crate::guide::errors#what-is-expected
        /// [errors-follow]: crate::guide::errors#what-may-follow-a-call
        /// [errors-incomplete]: crate::guide::errors#what-counts-as-incomplete
        /// [errors-labels]: crate::guide::errors#labels
        /// [errors-recovery]: crate::guide::errors#recovery
        /// [errors-tail-calls]: crate::guide::errors#tail-calls
        /// [errors-time]: crate::guide::errors#time
        /// [globs]: crate::guide::globs
        /// [inspecting]: crate::guide::inspecting
        /// [languages]: crate::guide::languages
        /// [languages-operators]: crate::guide::languages#operators
        /// [languages-words]: crate::guide::languages#words
        /// [migrating]: crate::guide::migrating
        /// [migrating-globset]: crate::guide::migrating#globset
        /// [migrating-lpeg]: crate::guide::migrating#lpeg
        /// [notation]: crate::guide::notation
        /// [notation-context]: crate::guide::notation#context
        /// [notation-counts]: crate::guide::notation#counts-that-rust-works-out
        /// [notation-left-recursion]: crate::guide::notation#left-recursion
        /// [notation-text]: crate::guide::notation#the-text-spelling
        /// [performance]: crate::guide::performance
        /// [performance-globs]: crate::guide::performance_globs
        /// [performance-grammars]: crate::guide::performance_grammars
        /// [speed-binary]: crate::guide::performance_grammars#binary-formats
        /// [speed-builds]: crate::guide::performance_grammars#build-times
        /// [speed-cli]: crate::guide::performance_grammars#the-command-line
        /// [speed-dynamic]: crate::guide::performance_grammars#grammars-at-run-time
        /// [speed-errors]: crate::guide::performance_grammars#errors
        /// [speed-json]: crate::guide::performance_grammars#json
        /// [speed-languages]: crate::guide::performance_grammars#whole-languages
        /// [speed-streams]: crate::guide::performance_grammars#streams
        /// [speed-trees]: crate::guide::performance_grammars#syntax-trees
        /// [streams]: crate::guide::streams
        /// [trees]: crate::guide::trees
        /// [tutorial]: crate::guide::tutorial
        /// [values]: crate::guide::values
        /// [values-deciding]: crate::guide::values#deciding-in-rust
        ///
        #[cfg_attr(all($($condition),*), doc = include_str!(concat!("../docs/", $file)))]
        pub mod $name {}
    )*};
}

page! {
    tutorial in "tutorial.md": "One grammar, from a validator to a typed parser, a tree and the command line.",
    notation in "notation.md": "Rules, patterns, counts, context, templates, left recursion, and the two spellings.",
    languages in "languages.md": "Blanks, tokens, keywords and operator tables.",
    values in "values.md": "Captures, tables, conversions, and when actions run.",
    errors in "errors.md": "Kinds of error, labels, several errors in one parse, and depth limits.",
    binary in "binary.md": "Bytes, numbers, lengths and nested messages.",
    trees in "trees.md": "Syntax trees, broken input and completion.",
    #[any(not(doctest), feature = "std")]
    streams in "streams.md": "Records from a reader or from bytes that you push, going on after errors, and JSON Lines.",
    #[any(not(doctest), feature = "dynamic")]
    dynamic in "dynamic.md": "Grammars that are read at run time, their values and their limits.",
    #[any(not(doctest), feature = "trace")]
    inspecting in "inspecting.md": "Traces and diagrams.",
    cli in "cli.md": "The program `pegsmith`: checking, parsing, searching, testing, and the playground.",
    #[any(not(doctest), feature = "glob")]
    globs in "globs.md": "The syntax of globs, their captures and options, sets, walking and storing.",
    migrating in "migrating.md": "Coming from regex, another parser library, tree-sitter, LPeg, ABNF or globset.",
    performance in "performance.md": "The headline ratios, the losses, and the method.",
    performance_grammars in "performance-grammars.md": "Every figure for grammars.",
    performance_globs in "performance-globs.md": "Every figure for globs.",
    architecture in "architecture.md": "A map of the code, for contributors.",
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
