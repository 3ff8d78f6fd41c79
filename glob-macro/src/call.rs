//! What a macro was given, and what is wrong with it.

use pegsmith_glob::__private::Options;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::Lit;

pub(crate) struct Call {
    /// The path to the `pegsmith` crate.
    pub(crate) facade: TokenStream,
    /// One expression for each.
    pub(crate) patterns: Vec<TokenStream>,
    pub(crate) options: Options,
    /// The code that makes the compiler show the errors and warnings.
    messages: TokenStream,
}

impl Call {
    /// The wrappers in `pegsmith` have checked the shape: bracketed parts, then names.
    pub(crate) fn read(input: TokenStream) -> Call {
        let (facade, messages) = Default::default();
        let mut call = Call { facade, patterns: Vec::new(), options: Options::default(), messages };
        for tree in input {
            match bare(tree) {
                TokenTree::Group(group) if call.facade.is_empty() => call.facade = group.stream(),
                TokenTree::Group(group) => call.patterns.push(group.stream()),
                TokenTree::Ident(name) => call.set_option(&name),
                other => call.fail(other.span(), "expected the name of an option"),
            }
        }
        call
    }

    /// A wrong name sets the nearest option, so that a misspelt `lenient` does not make the pattern wrong too.
    fn set_option(&mut self, name: &Ident) {
        let (written, all) = (name.to_string(), self.options.by_name().map(|(name, _)| name).join("`, `"));
        let options = self.options.by_name().into_iter();
        let Some((nearest, on)) = options.max_by_key(|(name, _)| likeness(name, &written)) else { return };
        *on = true;
        if nearest != written {
            let message = format!("unknown option `{name}`: did you mean `{nearest}`? The options are `{all}`");
            self.fail(name.span(), &message);
        }
    }

    pub(crate) fn fail(&mut self, span: Span, message: &str) {
        self.messages.extend(quote_spanned!(span=> ::core::compile_error! { #message }));
    }

    /// Stable Rust lets a macro warn only through the compiler's own lints.
    pub(crate) fn warn(&mut self, span: Span, message: &str) {
        let name = Ident::new("PATTERN", span);
        self.messages.extend(quote!(const _: () = { #[deprecated(note = #message)] const #name: () = (); #name };));
    }

    /// The string that `pattern` is and its place, if it is a literal. Any other literal is reported, and read as empty.
    pub(crate) fn literal(&mut self, pattern: &TokenStream) -> Option<(String, Span)> {
        let TokenTree::Literal(literal) = bare(only(pattern.clone())?) else { return None };
        let text = match Lit::new(literal.clone()) {
            Lit::Str(text) if text.suffix().is_empty() => text.value(),
            _ => {
                self.fail(literal.span(), "a glob is a string, such as \"src/**/*.rs\"");
                String::new()
            }
        };
        Some((text, literal.span()))
    }

    pub(crate) fn with_messages(self, value: TokenStream) -> TokenStream {
        let messages = self.messages;
        if messages.is_empty() { value } else { quote!({ #messages #value }) }
    }
}

fn only(stream: TokenStream) -> Option<TokenTree> {
    let mut trees = stream.into_iter();
    trees.next().filter(|_| trees.next().is_none())
}

/// `tree` without the invisible groups that declarative macros put around a single token.
pub(crate) fn bare(tree: TokenTree) -> TokenTree {
    match &tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => only(group.stream()).map_or(tree, bare),
        _ => tree,
    }
}

/// How many pairs of neighbouring letters of `written` occur in `name`.
fn likeness(name: &str, written: &str) -> usize {
    let occurs = |pair: &&[u8]| name.as_bytes().windows(2).any(|own| own.eq_ignore_ascii_case(pair));
    written.as_bytes().windows(2).filter(occurs).count()
}
