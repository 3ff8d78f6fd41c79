//! `grammar!` as its manual describes it, a module for each topic.

mod arguments;
mod assertions;
mod binary;
mod blanks;
mod broken_trees;
mod completion;
mod composing;
mod conversions;
mod counts;
mod decoders;
mod errors;
mod fallible;
mod groups;
mod limits;
mod mending;
mod messages;
mod names;
mod notation;
mod operators;
mod overlap;
mod partial;
mod recovery;
mod recovery_caches;
mod recovery_patterns;
mod recursion;
mod reduced;
mod replacing;
mod reports;
#[cfg(feature = "std")]
mod resync;
mod running;
mod rust;
mod searching;
mod shortcuts;
mod state;
#[cfg(feature = "std")]
mod streams;
mod tree_growth;
mod tree_walking;
mod trees;
mod values;
mod windows;
mod word_lists;

use pegsmith::{HasTree, Parser, Tree, Yields};

/// Which of `inputs` the rule matches whole.
fn accepted<'i>(parser: Parser<impl Yields<'i, Input = str>>, inputs: &[&'i str]) -> Vec<&'i str> {
    let verdict = |input: &&'i str| {
        let is_valid = parser.validate(input).is_ok();
        assert_eq!(parser.parse(input).is_ok(), is_valid, "on {input:?}");
        is_valid
    };
    inputs.iter().copied().filter(verdict).collect()
}

/// The tree of `input`, in which elements make up each node's text, and the errors begin with that of `validate`.
#[track_caller]
fn checked_tree<'i>(parser: Parser<impl HasTree<'i, Input = str>>, input: &'i str) -> Tree<'i> {
    let tree = parser.tree(input);
    assert_eq!(tree.root().text(), input);
    for node in tree.root().descendants().filter(|node| node.elements().next().is_some()) {
        let follows = |end, element: pegsmith::Node| (element.range().start == end).then(|| element.range().end);
        assert_eq!(node.elements().try_fold(node.range().start, follows), Some(node.range().end), "in {node}");
    }
    assert_eq!(tree.errors().first(), parser.validate(input).err().as_ref());
    assert!(tree.errors().is_sorted_by_key(|error| error.offset()));
    tree
}
