//! The glob macros. They pass `$crate` on, so that generated code finds this crate under any name.

/// A [`Glob`](crate::Glob), checked and compiled to Rust at build time.
///
/// ```
/// use pegsmith::{Glob, glob};
///
/// static SOURCES: Glob = glob!("src/**/*.{rs,toml}");
/// assert!(SOURCES.is_match("src/bin/main.rs"));
/// assert!(glob!("*.{jpg,png}", case_insensitive).is_match("IMG_1.JPG"));
/// ```
///
/// The options `case_insensitive`, `lenient`, `backslash_separator` and `extended` follow the pattern as flags. A
/// wrong pattern is a compile error. Anything but a string literal is read at run time, and gives a `Result` as
/// [`Glob::new`](crate::Glob::new) does:
///
/// ```
/// let pattern = String::from("*.{md}");
/// assert!(pegsmith::glob!(&pattern).is_err());
/// assert!(pegsmith::glob!(&pattern, lenient)?.is_match("README.md"));
/// # Ok::<(), pegsmith::GlobError>(())
/// ```
#[macro_export]
macro_rules! glob {
    ($pattern:expr $(, $option:ident)* $(,)?) => {
        $crate::__private::glob_macro::glob!([$crate] [$pattern] $($option)*)
    };
    ($($wrong:tt)*) => {{
        ::core::compile_error!(
            "expected one pattern and then options as bare names, as in `glob!(\"*.rs\", case_insensitive)`; \
             `glob_set!` takes several patterns"
        );
        $crate::glob!("")
    }};
}

/// A [`GlobSet`](crate::GlobSet), checked, indexed and compiled at build time.
///
/// ```
/// use pegsmith::{GlobSet, glob_set};
///
/// static SHIPPED: GlobSet = glob_set!["src/**", "*.md", "!**/*.tmp"];
/// assert!(SHIPPED.is_match("src/lib.rs") && !SHIPPED.is_match("src/lib.tmp"));
/// assert!(glob_set!["*.{MD}"; lenient, case_insensitive].is_match("notes.md"));
/// ```
///
/// The patterns are string literals. Options follow a `;`, and hold for all of them.
#[macro_export]
macro_rules! glob_set {
    ($($pattern:expr),* $(,)? $(; $($option:ident),* $(,)?)?) => {
        $crate::__private::glob_macro::glob_set!([$crate] $([$pattern])* $($($option)*)?)
    };
    ($($wrong:tt)*) => {{
        ::core::compile_error!(
            "expected patterns and then, after a `;`, options as bare names, as in \
             `glob_set![\"*.rs\", \"!build.rs\"; case_insensitive]`"
        );
        $crate::glob_set![]
    }};
}
