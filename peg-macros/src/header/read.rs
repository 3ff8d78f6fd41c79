//! Reads the struct, and sorts its attributes into ours and Rust's.

use super::model::Header;
use crate::rust::{
    Tables, field_names, first_self, group_of, is_sign, is_word, keep_groups, parse_start, read_attribute,
};
use pegsmith_compiler::code::Lints;
use pegsmith_compiler::diagnostic::{Diagnostics, Result};
use pegsmith_compiler::sets::Input;
use pegsmith_compiler::{Options, RULE_OPTIONS, Source};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{Attribute, Generics, Meta, Token, Type, Visibility};

/// The struct, and the rest of the input for the compiler. Fails only if there is no struct to define.
pub fn read(tokens: TokenStream, tables: &Tables, diagnostics: &mut Diagnostics) -> Result<(Header, Source)> {
    let mut trees = Vec::from_iter(tokens);
    let Some(runtime) = group_of(trees.first(), Delimiter::Bracket).map(|path| path.stream()) else {
        return tables.place(Span::call_site()).error("call this macro as `pegsmith::grammar!`");
    };
    trees.remove(0);
    let end = (0..trees.len()).find(|&index| is_body(&trees[index..]));
    let rules = end.map(|end| trees.split_off(end + 1)).unwrap_or_default();
    let place = |at: usize| tables.place(trees.get(at).or(trees.last()).map_or(Span::call_site(), TokenTree::span));
    let no_struct = "a grammar begins with its struct, as in `pub struct Csv;`";
    if trees.is_empty() {
        return place(0).error(no_struct);
    }
    let has_attributes = is_sign(trees.first(), '#');
    let (attributes, item_start) = if has_attributes {
        parse_start(&trees, Attribute::parse_outer).map_err(|error| tables.diagnostic(&error))?
    } else {
        (Vec::new(), 0)
    };
    let item = &trees[item_start..];
    let keyword = item.iter().take(3).position(|tree| is_word(Some(tree), "struct"));
    if keyword.is_none_or(|keyword| !matches!(item.get(keyword + 1), Some(TokenTree::Ident(_)))) {
        return place(item_start + usize::from(is_word(item.first(), "pub"))).error(no_struct);
    }
    let (StructHead { visibility, name, generics }, length) =
        parse_start(item, struct_head).map_err(|error| tables.diagnostic(&error))?;
    if end != Some(item_start + length) {
        return place(item_start + length)
            .error(format!("expected `;` or named fields in braces after `struct {name}`"));
    }
    let mut header = Header {
        runtime,
        attributes: Vec::new(),
        item: keep_groups(item),
        lints: Lints::default(),
        visibility,
        receiver: first_self(&rules).unwrap_or(name.span()),
        name,
        generics,
        options: options_of_features(),
        grows_stack: cfg!(feature = "stacker"),
        syntax_enum: None,
        variants: Vec::new(),
        files: Vec::new(),
    };
    let holds_pattern = |each: &Attribute| each.path().is_ident("skip") || each.path().is_ident("word");
    let (patterns, others): (Vec<_>, _) = attributes.into_iter().partition(holds_pattern);
    for attribute in others {
        if let Err(error) = apply(attribute, &mut header, tables) {
            diagnostics.report(error);
        }
    }
    let source = Source {
        rules: tables.trees(rules),
        attributes: patterns.into_iter().map(|each| read_attribute(each, tables)).collect(),
        fields: field_names(header.item.clone()),
        name: tables.place(header.name.span()).span,
    };
    Ok((header, source))
}

fn options_of_features() -> Options {
    Options {
        trace: cfg!(feature = "trace"),
        #[cfg(feature = "unicode")]
        unicode: Some(pegsmith_compiler::unicode::property),
        ..Options::default()
    }
}

/// Whether `trees` begin with the struct's `;` or its fields. Braces before those hold a constant among generics.
fn is_body(trees: &[TokenTree]) -> bool {
    let is_constant = is_sign(trees.get(1), '>') || is_sign(trees.get(1), ',');
    is_sign(trees.first(), ';') || (group_of(trees.first(), Delimiter::Brace).is_some() && !is_constant)
}

struct StructHead {
    visibility: Visibility,
    name: Ident,
    generics: Generics,
}

fn struct_head(input: ParseStream) -> syn::Result<StructHead> {
    let visibility = input.parse()?;
    input.parse::<Token![struct]>()?;
    let name = input.parse()?;
    let mut generics: Generics = input.parse()?;
    generics.where_clause = input.parse()?;
    Ok(StructHead { visibility, name, generics })
}

fn apply(attribute: Attribute, header: &mut Header, tables: &Tables) -> Result<()> {
    let first = &attribute.path().segments[0].ident;
    let (name, place) = (first.to_string(), tables.place(first.span()));
    match name.as_str() {
        "input" => {
            let spelling = attribute.parse_args::<Type>().map(|ty| ty.to_token_stream().to_string().replace(' ', ""));
            let spelling = spelling.unwrap_or_default();
            header.options.input = if spelling == "str" { Input::Text } else { Input::Bytes };
            if spelling != "str" && spelling != "[u8]" {
                return place.error("expected `#[input([u8])]` or `#[input(str)]`");
            }
        }
        "tree" if attribute.path().get_ident().is_some() => {
            if std::mem::replace(&mut header.options.tree, true) {
                return place.error("`#[tree]` is given twice");
            } else if !matches!(attribute.meta, Meta::Path(_)) {
                let name = attribute.parse_args::<Ident>().ok().filter(|name| *name != header.name);
                let expected = "expected `#[tree]`, or `#[tree(Syntax)]` with a new name for the enum of the rules";
                header.syntax_enum = Some(name.ok_or_else(|| place.says(expected))?);
            }
        }
        "__unoptimised" => header.options.optimise = false,
        name if RULE_OPTIONS.contains(&name) && attribute.path().get_ident().is_some() => {
            return place.error(format!("`#[{name}]` belongs on a rule"));
        }
        name if name == "cfg" || Lints::is_level(name) => header.lints.0.push(read_attribute(attribute, tables)),
        _ => header.attributes.push(attribute),
    }
    Ok(())
}
