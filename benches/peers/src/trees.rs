//! The syntax trees of pest and of tree-sitter.

use harness::Race;
use json::{Pest, Rule};
use pest::Parser as _;
use std::ops::Range;
use tree_sitter::{InputEdit, Point, Tree};

mod json {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammars/json_tree.pest"]
    pub struct Pest;
}

/// The languages that tree-sitter is raced in.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Language {
    Json,
    Lua,
    Python,
}

/// A parser of tree-sitter's, which is made once and used again.
pub struct TreeSitter(tree_sitter::Parser);

/// A node that a rule has made: the name of that, and its bytes.
pub type Place<'a> = (&'a str, Range<usize>);

impl TreeSitter {
    /// One for `language`.
    pub fn new(language: Language) -> TreeSitter {
        let grammar = match language {
            Language::Json => tree_sitter_json::LANGUAGE,
            Language::Lua => tree_sitter_lua::LANGUAGE,
            Language::Python => tree_sitter_python::LANGUAGE,
        };
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&grammar.into()).expect("the versions fit");
        TreeSitter(parser)
    }

    fn tree(&mut self, text: &str, old: Option<&Tree>) -> Tree {
        self.0.parse(text, old).expect("it has a language and no time limit")
    }

    /// Whether the tree of `text` has no error.
    pub fn accepts(&mut self, text: &str) -> bool {
        !self.tree(text, None).root_node().has_error()
    }

    /// The named nodes of the tree of `text`, but for errors and comments.
    pub fn places(&mut self, text: &str) -> Vec<Place<'static>> {
        let (tree, mut places) = (self.tree(text, None), Vec::new());
        let mut cursor = tree.walk();
        loop {
            let node = cursor.node();
            if node.is_named() && !node.is_error() && !node.is_missing() && !node.is_extra() {
                places.push((node.kind(), node.byte_range()));
            }
            if !cursor.goto_first_child() {
                while !cursor.goto_next_sibling() {
                    if !cursor.goto_parent() {
                        return places;
                    }
                }
            }
        }
    }
}

fn count_strings(places: &[Place]) -> usize {
    places.iter().filter(|(name, _)| *name == "string").count()
}

/// The answer is the number of strings in the tree.
pub fn enter_json<'a>(race: &mut Race<'a, usize>, text: &'a str) {
    let strings =
        |pairs: pest::iterators::Pairs<Rule>| pairs.flatten().filter(|pair| pair.as_rule() == Rule::string).count();
    race.enter("pest", || Pest::parse(Rule::document, text).expect("valid JSON"), strings);
    let mut parser = TreeSitter::new(Language::Json);
    race.enter(
        "tree-sitter",
        move || parser.tree(text, None),
        |_| count_strings(&TreeSitter::new(Language::Json).places(text)),
    );
}

/// The answer is how many of the `sources` have no error.
pub fn enter_sources<'a>(race: &mut Race<'a, usize>, language: Language, sources: &'a [String]) {
    let mut parser = TreeSitter::new(language);
    race.enter("tree-sitter", move || sources.iter().filter(|source| parser.accepts(source)).count(), |count| count);
}

/// The tree of `after`, from that of the same text without the byte at `at`. The answer is whether it has no error.
pub fn enter_keystroke<'a>(race: &mut Race<'a, bool>, language: Language, after: &'a str, at: usize) {
    let mut parser = TreeSitter::new(language);
    let old = parser.tree(&[&after[..at], &after[at + 1..]].concat(), None);
    let line_start = after[..at].rfind('\n').map_or(0, |end| end + 1);
    let start = Point::new(after[..at].matches('\n').count(), at - line_start);
    let edit = InputEdit {
        start_byte: at,
        old_end_byte: at,
        new_end_byte: at + 1,
        start_position: start,
        old_end_position: start,
        new_end_position: Point::new(start.row, start.column + 1),
    };
    let reparse = move || {
        // A copy shares all its nodes.
        let mut edited = old.clone();
        edited.edit(&edit);
        parser.tree(after, Some(&edited))
    };
    race.enter("tree-sitter, incremental", reparse, |tree| !tree.root_node().has_error());
}
