//! Puts the diagrams of the rules on the struct's page in rustdoc.

use crate::header::Header;
use pegsmith_compiler::Resolved;
use pegsmith_compiler::diagram::section;
use quote::ToTokens;
use syn::{Attribute, LitStr};

/// Adds the diagrams after the user's own documentation. Only rustdoc sees them, not an editor's tooltips.
pub fn document(header: &mut Header, resolved: &Resolved) {
    // rustdoc strips the indentation that all lines share. Were ours less, the user's text could turn into code.
    let indent = header.attributes.iter().filter_map(indentation).min().unwrap_or(0);
    let section = section(resolved).replace('\n', &format!("\n{:indent$}", ""));
    header.attributes.push(syn::parse_quote!(#[cfg_attr(doc, doc = #section)]));
}

/// The least indentation in a `#[doc = …]`, unless it is blank or another attribute.
fn indentation(attribute: &Attribute) -> Option<usize> {
    let doc = attribute.meta.require_name_value().ok().filter(|meta| meta.path.is_ident("doc"))?;
    let Ok(text) = syn::parse2::<LitStr>(doc.value.to_token_stream()) else { return Some(0) };
    text.value().lines().filter_map(|line| line.find(|each| each != ' ' && each != '\t')).min()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_diagrams_follow_the_users_documentation() {
        let expansion = crate::tests::expand("/**\n    Mine.\n*/ #[derive(Clone)] pub struct G; a <- .").unwrap();
        let places = ["Mine.", "Clone", r"\n    # Rules"].map(|part| expansion.find(part).unwrap());
        assert!(places.is_sorted());
    }
}
