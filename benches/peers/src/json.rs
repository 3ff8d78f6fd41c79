//! The JSON libraries, each through its quickest way to a whole tree.

use crate::sonic;
use harness::{Canonical, Race};
use serde::de::IgnoredAny;
use serde_json::Value;
use std::{convert::identity, hint::black_box};

/// `serde_json::Value`, which owns its strings.
pub fn serde_json(text: &str) -> Value {
    serde_json::from_str(text).expect("valid JSON")
}

/// Enters each library's own tree.
pub fn enter_trees<'a>(race: &mut Race<'a, Canonical>, text: &'a str) {
    race.enter("serde_json", || serde_json(text), Canonical::of);
    let borrow = || serde_json::from_str::<serde_json_borrow::Value>(text).expect("valid JSON");
    race.enter("serde_json_borrow", borrow, Canonical::of);
    let jiter = || jiter::JsonValue::parse(text.as_bytes(), false).expect("valid JSON");
    race.enter("jiter", jiter, |tree| Canonical::of_printed(tree.to_json()));

    // simd-json rewrites its input, so each call needs a copy. The copy's room and the parser's buffers are reused.
    let (mut copy, mut buffers) = (Vec::new(), simd_json::Buffers::new(text.len()));
    race.enter_lending("simd-json", move |judge| {
        text.as_bytes().clone_into(&mut copy);
        let tree = simd_json::to_borrowed_value_with_buffers(&mut copy, &mut buffers).expect("valid JSON");
        judge.show(&tree, Canonical::of);
    });
    sonic::enter_tree(race, text);
}

/// Whether serde_json takes `text`, building nothing.
pub fn serde_json_validates(text: &str) -> bool {
    serde_json::from_str::<IgnoredAny>(text).is_ok()
}

/// Whether serde_json takes `text`, building its tree.
pub fn serde_json_parses(text: &str) -> bool {
    black_box(serde_json::from_str::<Value>(text)).is_ok()
}

/// Enters the libraries that can pass over a document, building nothing.
pub fn enter_validators<'a>(race: &mut Race<'a, bool>, text: &'a str) {
    race.enter("serde_json IgnoredAny", || serde_json_validates(text), identity);
    let skip = || {
        let mut jiter = jiter::Jiter::new(text.as_bytes());
        jiter.next_skip().and_then(|()| jiter.finish()).is_ok()
    };
    race.enter("jiter next_skip", skip, identity);
    sonic::enter_validator(race, text);
}
