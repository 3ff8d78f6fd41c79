//! The struct at the head of the macro's input.

use super::attributes::{Attribute, RULE_OPTIONS};
use crate::collections::{Collected, Collection};
use crate::diagnostic::{Diagnostics, Place, Result};
use crate::fragment::{angle_step, group_of, is_sign, is_word, split, stream, visible};
use crate::sets::Input;
use crate::syntax::{Attributes, Header};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

/// The header, and the tokens after it.
pub fn read(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Result<(Header, TokenStream)> {
    let trees: Vec<TokenTree> = tokens.into_iter().collected();
    let place = |at: usize| Place::from(trees.get(at).or(trees[1..].last()).map_or(Span::call_site(), TokenTree::span));
    let Some(runtime) = group_of(trees.first(), Delimiter::Bracket) else {
        return Place::from(Span::call_site()).error("call this macro as `pegsmith::grammar!`");
    };
    let (mut at, mut input, mut optimise) = (1, Input::Text, true);
    let (mut definition, mut attributes) = (TokenStream::new(), Attributes::default());
    while let Some(attribute) = Attribute::new(trees.get(at), trees.get(at + 1)) {
        at += 2;
        match attribute.name.as_str() {
            "input" => match stream(&attribute.arguments()).to_string().replace(' ', "").as_str() {
                "str" => input = Input::Text,
                other => {
                    input = Input::Bytes;
                    if other != "[u8]" {
                        diagnostics.report(attribute.place.says("expected `#[input([u8])]` or `#[input(str)]`"));
                    }
                }
            },
            "__unoptimised" => optimise = false,
            name if RULE_OPTIONS.contains(&name) => {
                diagnostics.report(attribute.place.says(format!("`#[{name}]` belongs on a rule")))
            }
            _ => {
                attribute.pass_on(&mut attributes);
                definition.add_all((attribute.name != "expect").then(|| attribute.tokens()));
            }
        }
    }
    let start = at;
    if is_word(trees.get(at), "pub") {
        at += 1 + usize::from(group_of(trees.get(at + 1), Delimiter::Parenthesis).is_some());
    } else if group_of(trees.get(at), Delimiter::None).is_some() {
        at += 1;
    }
    let visibility = stream(&visible(stream(&trees[start..at])));
    let (true, Some(TokenTree::Ident(name))) = (is_word(trees.get(at), "struct"), trees.get(at + 1)) else {
        return place(at).error("a grammar begins with its struct, as in `pub struct Csv;`");
    };
    at += 2;
    let generics_end = at + generics_length(&trees[at..]).ok_or_else(|| place(at).says("this `<` is never closed"))?;
    let generics = trees.get(at + 1..generics_end - 1).map(parameters).unwrap_or_default();
    let is_end = |tree: &TokenTree| is_sign(Some(tree), ';') || group_of(Some(tree), Delimiter::Brace).is_some();
    let has_where = is_word(trees.get(generics_end), "where");
    let end = trees[generics_end..]
        .iter()
        .position(is_end)
        .filter(|&length| has_where || length == 0)
        .map(|length| generics_end + length);
    let Some(end) = end else {
        return place(generics_end).error(format!("expected `;` or named fields in braces after `struct {name}`"));
    };
    definition.add_all(trees[start..=end].iter().cloned());
    let header = Header {
        runtime: runtime.stream(),
        definition,
        attributes,
        visibility,
        name: name.clone(),
        generics,
        where_clause: stream(&trees[generics_end..end]),
        input,
        optimise,
        file: None,
    };
    Ok((header, stream(&trees[end + 1..])))
}

/// How many trees the `<…>` at the start of `trees` takes, which is 0 if there is none.
fn generics_length(trees: &[TokenTree]) -> Option<usize> {
    if !is_sign(trees.first(), '<') {
        return Some(0);
    }
    let mut depth = 0;
    (1..=trees.len()).find(|length| {
        depth += angle_step(trees, length - 1);
        depth == 0
    })
}

/// Each parameter without its default, and its name.
fn parameters(trees: &[TokenTree]) -> Vec<(TokenStream, TokenStream)> {
    let parameter = |trees: &[TokenTree]| {
        let name = match trees {
            [first, _, ..] if is_sign(Some(first), '\'') => &trees[..2],
            [first, _, ..] if is_word(Some(first), "const") => &trees[1..2],
            _ => &trees[..1],
        };
        (stream(split(trees, '=').first().unwrap_or(&trees)), stream(name))
    };
    split(trees, ',').into_iter().map(parameter).collected()
}
