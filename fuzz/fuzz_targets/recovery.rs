//! `parse_recovering` against `parse`, on the grammars of the examples: the same value, or the same first error.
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

use pegsmith::{ErrorKind, Parser, Yields};
use std::fmt::Debug;

fn check<'i, R: Yields<'i, Output: PartialEq + Debug>>(parser: Parser<R>, input: &'i R::Input) {
    // With less depth, the limit on the stack is out of reach: near it, the two may differ.
    let parser = parser.max_depth(40);
    let (value, errors) = parser.parse_recovering(input);
    let mistakes = errors.iter().filter(|error| error.kind() != ErrorKind::TooDeep);
    assert!(mistakes.is_sorted_by_key(|error| error.offset()), "{errors:?}");
    match parser.parse(input) {
        Ok(plain) => assert_eq!((value, errors), (Some(plain), Vec::new())),
        Err(error) => assert_eq!(errors.first(), Some(&error)),
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    check(lua::syntax::Lua.chunk(), input);
    if let Ok(text) = str::from_utf8(input) {
        check(python::syntax::Python.module(), text);
    }
});
