//! The struct at the head of a source, which may be left out. Only its attributes matter.

use super::extent;
use crate::code::{Attribute, Lints};
use crate::diagnostic::{Diagnostics, Place, Result};
use crate::embedder::Embedder;
use crate::handle::Span;
use crate::limits::Limits;
use crate::read::RULE_OPTIONS;
use crate::sets::Input;
use crate::token_tree::{Delimiter, Tree, group_of, is_sign, is_word, spell};

#[derive(Default)]
pub struct Header {
    /// The struct's name, if there is a struct.
    pub name: Option<Span>,
    /// Its `#[skip]` and `#[word]`.
    pub patterns: Vec<Attribute>,
    pub lints: Lints,
    /// Its `#[input([u8])]`.
    pub bytes: Option<Place>,
    pub is_unoptimised: bool,
}

/// Takes the struct from the start of `trees`, if there is one. Fails if it is unclear where that ends.
pub fn take(trees: &mut Vec<Tree>, embedder: &dyn Embedder, diagnostics: &mut Diagnostics) -> Result<Header> {
    let is_attribute =
        |pair: &&[Tree]| is_sign(pair.first(), '#') && group_of(pair.get(1), Delimiter::Bracket).is_some();
    let attributes = 2 * trees.chunks(2).take_while(is_attribute).count();
    let keyword = attributes + extent::visibility(&trees[attributes..]);
    let name = trees.get(keyword + 1).filter(|name| name.word().is_some() && is_word(trees.get(keyword), "struct"));
    let Some(name) = name else { return Ok(Header::default()) };
    let mut header = Header { name: Some(name.span), ..Header::default() };
    let after = &trees[keyword + 2..];
    let may_go_on = is_sign(after.first(), '<') || is_word(after.first(), "where");
    let Some(body) = (0..after.len()).find(|&at| is_body(&after[at..])).filter(|&at| at == 0 || may_go_on) else {
        return Place::from(after.first().unwrap_or(name).span)
            .error(format!("expected `;` or named fields in braces after `struct {name}`"));
    };
    for attribute in trees[..attributes].chunks(2) {
        if let Err(error) =
            embedder.attribute(attribute).and_then(|attribute| header.apply(attribute, diagnostics.limits))
        {
            diagnostics.report(error);
        }
    }
    trees.drain(..keyword + 2 + body + 1);
    Ok(header)
}

/// Whether `trees` begin with the struct's `;` or its fields. Braces before those hold a constant among generics.
fn is_body(trees: &[Tree]) -> bool {
    let is_constant = is_sign(trees.get(1), '>') || is_sign(trees.get(1), ',');
    is_sign(trees.first(), ';') || (group_of(trees.first(), Delimiter::Brace).is_some() && !is_constant)
}

impl Header {
    pub fn input(&self) -> Input {
        if self.bytes.is_some() { Input::Bytes } else { Input::Text }
    }

    fn apply(&mut self, attribute: Attribute, limits: Limits) -> Result<()> {
        let place = Place::from(attribute.span);
        match attribute.name.as_str() {
            "skip" | "word" => self.patterns.push(attribute),
            "input" => match spell(attribute.list(), "").as_str() {
                "str" => {}
                "[u8]" => self.bytes = Some(place),
                _ => return place.error("expected `#[input(str)]`"),
            },
            "__unoptimised" => self.is_unoptimised = true,
            name if RULE_OPTIONS.contains(&name) => return place.error(format!("`#[{name}]` belongs on a rule")),
            name if Lints::is_level(name) => self.lints.add(attribute, limits)?,
            _ => {}
        }
        Ok(())
    }
}
