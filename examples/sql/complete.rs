//! Says what may be written at a cursor: keywords, and the tables and columns that the script defines.

use super::syntax::{Sql, Syntax};
use pegsmith::Node;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Column,
    Table,
    Keyword,
}

/// The words that may stand at the offset `cursor`. Each is whole, and would replace what has been typed of it.
pub fn complete(text: &str, cursor: usize) -> BTreeSet<(Kind, String)> {
    let tree = Sql.script().tree(text);
    let mut words = BTreeSet::new();
    for suggestion in Sql.script().complete(&text[..cursor]) {
        if let Some(keyword) = suggestion.literal().filter(|literal| literal.starts_with(char::is_alphabetic)) {
            words.insert((Kind::Keyword, keyword.to_ascii_uppercase()));
        }
        let (kind, definition) = match (suggestion.token(), suggestion.rules().next_back()) {
            (Some("name"), Some("table")) => (Kind::Table, Syntax::CreateTable),
            (Some("name"), Some("column")) => (Kind::Column, Syntax::ColumnDefinition),
            _ => continue,
        };
        let typed = text[suggestion.start()..cursor].to_lowercase();
        let definitions = tree.root().descendants().filter(|&node| Syntax::of(node) == Some(definition));
        let names = definitions.filter_map(|node| node.child("name")).map(Node::text);
        let fitting = names.filter(|name| !name.is_empty() && name.to_lowercase().starts_with(&typed));
        words.extend(fitting.map(|name| (kind, name.to_owned())));
    }
    words
}
