//! The manual. Begin with the [`tutorial`].

/// A page of `docs/`. The first definition of a link counts, so these replace the page's own links to files.
/// Rustdoc copies no images, so the charts are hidden; their tables say the same.
macro_rules! page {
    ($($(#[$condition:meta])* $name:ident: $summary:literal,)*) => {$(
        #[doc = concat!($summary, "\n")]
        ///
        /// <style>img[src^="charts/"] { display: none }</style>
        ///
        /// [binary]: crate::guide::binary
        /// [cli]: crate::guide::cli
        /// [dynamic]: crate::guide::dynamic
        /// [errors]: crate::guide::errors
        /// [globs]: crate::guide::globs
        /// [inspecting]: crate::guide::inspecting
        /// [languages]: crate::guide::languages
        /// [migrating]: crate::guide::migrating
        /// [notation]: crate::guide::notation
        /// [performance]: crate::guide::performance
        /// [streams]: crate::guide::streams
        /// [trees]: crate::guide::trees
        /// [tutorial]: crate::guide::tutorial
        /// [values]: crate::guide::values
        ///
        #[cfg_attr(all($($condition),*), doc = include_str!(concat!("../docs/", stringify!($name), ".md")))]
        pub mod $name {}
    )*};
}

page! {
    tutorial: "One grammar, from a validator to a typed parser with good errors.",
    notation: "Rules, patterns, counts, context, templates, left recursion, and the two spellings.",
    languages: "Blanks, tokens, keywords and operator tables.",
    values: "Captures, tables, conversions, and when actions run.",
    errors: "Kinds of error, labels, several errors in one parse, and depth limits.",
    binary: "Bytes, numbers, lengths and nested messages.",
    trees: "Syntax trees, broken input and completion.",
    #[any(not(doctest), feature = "std")]
    streams: "Records from a reader or from bytes that you push, going on after errors, and JSON Lines.",
    #[any(not(doctest), feature = "dynamic")]
    dynamic: "Grammars that are read at run time, their values and their limits.",
    #[any(not(doctest), feature = "trace")]
    inspecting: "Traces and diagrams.",
    cli: "The program `pegsmith`: checking, parsing, searching, testing, and the playground.",
    #[any(not(doctest), feature = "glob")]
    globs: "The syntax of globs, their options, sets, walking and storing.",
    migrating: "Coming from LPeg, another parser library, an RFC's ABNF or globset.",
    performance: "Every figure, its method, and the cases that we lose.",
    architecture: "A map of the code, for contributors.",
}

#[cfg(all(doctest, feature = "glob"))]
#[doc = include_str!("../README.md")]
struct Readme;
