//! The variables that the user's code may use, judged by its tokens alone.

use super::tokens::{group_of, holds, is_sign, is_word};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};

/// Each name that may be a variable, with its first use. One in a format string counts too.
pub fn mentions(tokens: TokenStream) -> BTreeMap<String, Span> {
    let mut found = BTreeMap::new();
    add_mentions(tokens, &mut found);
    found
}

fn add_mentions(tokens: TokenStream, found: &mut BTreeMap<String, Span>) {
    let trees = Vec::from_iter(tokens);
    for (index, tree) in trees.iter().enumerate() {
        let is_field = is_sign(trees[..index].last(), '.') && !is_sign(trees[..index - 1].last(), '.');
        let names = match tree {
            TokenTree::Ident(name) if !is_field => vec![name.to_string().trim_start_matches("r#").into()],
            TokenTree::Literal(literal) => format_arguments(&literal.to_string()),
            TokenTree::Group(group) => {
                add_mentions(group.stream(), found);
                continue;
            }
            TokenTree::Ident(_) | TokenTree::Punct(_) => continue,
        };
        for name in names {
            found.entry(name).or_insert_with(|| tree.span());
        }
    }
}

/// The names of `{name}`, `{name:…}` and `{:name$}` in a string.
fn format_arguments(text: &str) -> Vec<String> {
    let is_in_name = |each: char| each.is_alphanumeric() || each == '_';
    let name_before = |(end, closer): (usize, &str)| {
        let before = text[..end].trim_end_matches(is_in_name);
        // A width may follow the flag `0`.
        let name = text[before.len()..end].trim_start_matches(char::is_numeric);
        (!name.is_empty() && (closer == "$" || before.ends_with('{'))).then(|| name.into())
    };
    text.match_indices(['}', ':', '$']).filter_map(name_before).collect()
}

/// The variables that `tokens` surely read and do not bind. A function, a macro or a label is none.
pub fn free_variables(tokens: TokenStream) -> BTreeSet<String> {
    let may_bind = |tree: &TokenTree| {
        ["let", "for", "match", "fn", "matches"].iter().any(|word| is_word(Some(tree), word))
            || is_sign(Some(tree), '|')
    };
    let mut found = BTreeSet::new();
    if !holds(&Group::new(Delimiter::None, tokens.clone()), &may_bind) {
        add_reads(tokens, &mut found);
    }
    found
}

fn add_reads(tokens: TokenStream, found: &mut BTreeSet<String>) {
    let trees = Vec::from_iter(tokens);
    for (index, tree) in trees.iter().enumerate() {
        let (before, after) = (trees[..index].last(), trees.get(index + 1));
        let is_other = is_sign(before, '.')
            || is_sign(after, ':')
            || is_sign(after, '!')
            || group_of(after, Delimiter::Parenthesis).is_some();
        match tree {
            TokenTree::Group(group) => add_reads(group.stream(), found),
            TokenTree::Ident(name) if !is_other => _ = found.insert(name.to_string()),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{free_variables, mentions};

    #[test]
    fn fields_are_no_variables_but_the_names_in_a_format_string_are() {
        let code = r#"a.field + r#b..c + format!("{d} {e:?} {:0f$} g {{ h }}")"#.parse().unwrap();
        assert_eq!(Vec::from_iter(mentions(code).into_keys()), ["a", "b", "c", "d", "e", "f", "format"]);
    }

    #[test]
    fn no_variable_is_surely_free_in_code_that_binds_some() {
        let free = |code: &str| Vec::from_iter(free_variables(code.parse().unwrap()));
        assert_eq!(free("f(a.x) + m!(b)"), ["a", "b"]);
        assert_eq!(free("let a = 1; a + b"), [""; 0]);
    }
}
