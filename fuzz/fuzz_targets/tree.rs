//! `tree` and `complete` on the grammars of the examples: any input has a tree that holds all of it.
#![no_main]
#![allow(dead_code, reason = "only the examples' parsers are used")]

#[path = "../../examples/lua"]
mod lua {
    mod literal;
    pub mod syntax;
    mod tree;
}

#[path = "../../examples/python"]
mod python {
    mod build;
    pub mod syntax;
    mod tree;
}

#[path = "../../examples/sql/syntax.rs"]
mod sql;

use pegsmith::{HasTree, Parser};

fn check<'i, R: HasTree<'i>>(parser: Parser<R>, input: &'i R::Input, is_boundary: impl Fn(usize) -> bool) {
    // With less depth, the limit on the stack is out of reach: near it, `tree` and `validate` may differ.
    let parser = parser.max_depth(40);
    let tree = parser.tree(input);
    let leaves = tree.root().descendants().filter(|node| node.elements().next().is_none());
    assert_eq!(Vec::from_iter(leaves.map(|leaf| leaf.text().as_ref())).concat(), input.as_ref());
    assert_eq!(tree.errors().first(), parser.validate(input).err().as_ref());
    for suggestion in parser.complete(input) {
        assert!(is_boundary(suggestion.start()), "{suggestion:?}");
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    check(lua::syntax::Lua.chunk(), input, |at| at <= input.len());
    if let Ok(text) = str::from_utf8(input) {
        check(python::syntax::Python.module(), text, |at| text.is_char_boundary(at));
        check(sql::Sql.script(), text, |at| text.is_char_boundary(at));
    }
});
