//! The attributes of a rule: ours are taken out, and the rest sorted for passing on.

use crate::diagnostic::{Place, Result, nearest};
use crate::notation::Declared;
use crate::rust::Lints;
use syn::{Attribute, LitStr, Meta};

pub const RULE_OPTIONS: [&str; 3] = ["memo", "left_recursive", "label"];
/// Those of Rust's own that go to a rule's method, besides the lint levels.
const PASSED_ON: [&str; 5] = ["doc", "deprecated", "must_use", "inline", "cfg_attr"];

/// The first segment of its path, and where that is.
pub fn name_of(attribute: &Attribute) -> (String, Place) {
    let name = &attribute.path().segments[0].ident;
    (name.to_string(), name.span().into())
}

pub fn apply_to_rule(attribute: Attribute, declared: &mut Declared) -> Result<()> {
    let (name, place) = name_of(&attribute);
    match name.as_str() {
        "memo" | "left_recursive" if !matches!(attribute.meta, Meta::Path(_)) => {
            return place.error(format!("`#[{name}]` takes no arguments"));
        }
        "memo" => declared.memo = Some(place.span),
        "left_recursive" => declared.left_recursive = true,
        "label" => match attribute.parse_args::<LitStr>() {
            Ok(text) => declared.label = Some(text.value()),
            Err(_) => return place.error("expected a string in parentheses, as in `#[label(\"a number\")]`"),
        },
        "input" => return place.error("`#[input]` belongs on the struct, since all its rules read the same input"),
        name if Lints::is_level(name) => declared.lints.push(attribute),
        name if PASSED_ON.contains(&name) => declared.attributes.push(attribute),
        name => return place.error(unknown_option(name)),
    }
    Ok(())
}

fn unknown_option(name: &str) -> String {
    let begins_alike = || RULE_OPTIONS.into_iter().find(|option| name.starts_with(&option[..4]));
    let hint = match nearest(name, RULE_OPTIONS).or_else(begins_alike) {
        Some(near) => format!("did you mean `{near}`? A"),
        None => "a".into(),
    };
    format!(
        "unknown option `{name}`; {hint} rule takes `#[memo]`, `#[left_recursive]`, `#[label(\"…\")]`, doc comments and lint levels"
    )
}
