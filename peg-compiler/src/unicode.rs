//! The tables of Unicode, which few grammars need.

use crate::sets::CharSet;
use regex_syntax::hir::{Class, HirKind, Literal};

/// The characters of a property, a category or a script, named as in the regex crate.
pub fn property(name: &str) -> Option<CharSet> {
    let ranges: Vec<(char, char)> = match regex_syntax::parse(&format!("\\p{{{name}}}")).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => class.iter().map(|range| (range.start(), range.end())).collect(),
        // A class of one member.
        HirKind::Literal(Literal(bytes)) => String::from_utf8_lossy(&bytes).chars().map(|only| (only, only)).collect(),
        _ => Vec::new(),
    };
    (!ranges.is_empty())
        .then(|| CharSet::new(ranges.into_iter().map(|(low, high)| (low.into(), high.into())).collect()))
}
