//! Reads the Rust in a grammar for the compiler, and works out all that its stages will ask about it.

use super::grouping::keep_groups;
use super::parse::{closure_head, is_constant, parse_start};
use super::receiver::{first_self, with_receiver};
use super::tables::Tables;
use super::tokens::{group_of, is_sign, visible};
use super::variables::{free_variables, mentions};
use super::{file, numerals, spans, types};
use pegsmith_compiler::arithmetic;
use pegsmith_compiler::code::{
    Arguments, Attribute, Code, CodeFacts, Function, FunctionForm, Parameter, RustPattern, RustPatternForm,
};
use pegsmith_compiler::diagnostic::{Place, Result};
use pegsmith_compiler::embedder::{Embedder, Gap, Syntax};
use pegsmith_compiler::handle::{self, Fragment};
use pegsmith_compiler::sets::Input;
use pegsmith_compiler::token_tree::Tree;
use pegsmith_compiler::ty::DeclaredType;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use std::cell::RefCell;
use std::collections::BTreeSet;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{AngleBracketedGenericArguments, Expr, ExprPath, Meta, Pat, Token, VisRestricted, Visibility};

pub struct Reader<'a> {
    tables: &'a Tables,
    /// The hygiene of `self` in the generated methods.
    receiver: Span,
    input: Input,
    files: RefCell<BTreeSet<String>>,
}

impl<'a> Reader<'a> {
    pub fn new(tables: &'a Tables, receiver: Span, input: Input) -> Self {
        Reader { tables, receiver, input, files: RefCell::default() }
    }

    /// The absolute paths of the files that it has loaded.
    pub fn into_files(self) -> Vec<String> {
        self.files.into_inner().into_iter().collect()
    }

    /// What `parse` makes of the start of `trees`, and how many of them it takes.
    fn parse<T>(&self, trees: &[Tree], parse: impl FnOnce(ParseStream) -> syn::Result<T>) -> Result<(T, usize)> {
        parse_start(&self.tables.tokens(trees), parse).map_err(|error| self.tables.diagnostic(&error))
    }

    /// The facts of any code. Those of an action are added by its reader.
    fn facts(&self, tokens: TokenStream) -> CodeFacts {
        let tokens = with_receiver(tokens, self.receiver);
        let text = Vec::from_iter(tokens.to_string().split_whitespace()).join(" ").replace(" :: ", "::");
        let mentions = mentions(tokens.clone()).into_iter().map(|(name, span)| (name, self.tables.add_span(span)));
        CodeFacts {
            text,
            mentions: mentions.collect(),
            tokens: self.tables.add_fragment(tokens),
            free_variables: BTreeSet::new(),
            is_constant: false,
            operands: None,
            number_parse: None,
        }
    }
}

impl Embedder for Reader<'_> {
    fn gap(&self, left: handle::Span, right: handle::Span) -> Gap {
        spans::gap(self.tables.span(left), self.tables.span(right))
    }

    fn gap_after_sign(&self, sign: handle::Span, next: handle::Span) -> Gap {
        spans::gap_after_sign(self.tables.span(sign), self.tables.span(next))
    }

    fn character_after(&self, sign: handle::Span, brackets: &Tree) -> Option<char> {
        spans::character_after(
            self.tables.span(sign),
            group_of(Some(&self.tables.token(brackets)), Delimiter::Bracket)?,
        )
    }

    fn is_written_out(&self, token: handle::Span) -> bool {
        spans::is_written_out(self.tables.span(token))
    }

    fn span_inside(&self, string: handle::Span) -> handle::Span {
        self.tables.add_span(self.tables.span(string).resolved_at(self.receiver))
    }

    fn measure(&self, syntax: Syntax, trees: &[Tree]) -> Result<usize> {
        let parse = |input: ParseStream| match syntax {
            Syntax::Path => ExprPath::parse(input).map(drop),
            Syntax::Turbofish => AngleBracketedGenericArguments::parse_turbofish(input).map(drop),
            Syntax::ClosureHead => closure_head(input).map(drop),
        };
        self.parse(trees, parse).map(|((), length)| length)
    }

    fn ty(&self, trees: &[Tree]) -> Result<(DeclaredType, usize)> {
        let (ty, length) = self.parse(trees, syn::Type::parse)?;
        Ok((types::declared(ty, self.input, self.tables), length))
    }

    fn visibility(&self, trees: &[Tree]) -> Result<(Fragment, usize)> {
        let (visibility, length) = self.parse(trees, Visibility::parse)?;
        Ok((self.tables.add_fragment(generated_visibility(visibility)), length))
    }

    fn attribute(&self, trees: &[Tree]) -> Result<Attribute> {
        let (mut attributes, _) = self.parse(trees, syn::Attribute::parse_outer)?;
        Ok(read_attribute(attributes.remove(0), self.tables))
    }

    fn function(&self, trees: &[Tree], place: Place) -> Result<Function> {
        let trees = self.tables.tokens(trees);
        let mut tokens = keep_groups(&trees);
        let inside = visible(tokens.clone());
        let form = if let Ok((parameters, _)) = parse_start(&inside, closure_head) {
            FunctionForm::Closure(
                parameters.iter().map(|each| Parameter { has_whole_type: each.has_whole_type }).collect(),
            )
        } else if first_self(&inside).is_some() {
            FunctionForm::Method
        } else {
            FunctionForm::Path
        };
        let is_fragment = trees.len() == 1 && group_of(trees.first(), Delimiter::None).is_some();
        if is_fragment && !matches!(form, FunctionForm::Closure(_)) && !takes_arguments_bare(tokens.clone()) {
            tokens = quote_spanned!(Span::mixed_site()=> (#tokens));
        }
        let number_parse = numerals::of_function(tokens.clone(), self.tables);
        Ok(Function::new(Code::new(CodeFacts { number_parse, ..self.facts(tokens) }), form, place.span))
    }

    fn pattern(&self, trees: &[Tree], place: Place) -> Result<RustPattern> {
        let trees = self.tables.tokens(trees);
        let mut value = if let [only] = &trees[..] { only.clone().into() } else { keep_groups(&trees) };
        if let [only] = &visible(value.clone())[..]
            && let Some(parentheses) = group_of(Some(only), Delimiter::Parenthesis)
        {
            value = parentheses.stream();
        }
        let is_in_constant =
            |tree: &TokenTree| matches!(tree, TokenTree::Ident(_) | TokenTree::Literal(_)) || is_sign(Some(tree), ':');
        let form = match &visible(value.clone())[..] {
            [] => return place.error("expected a Rust expression in these parentheses"),
            trees if trees.iter().all(is_in_constant) => RustPatternForm::Constant,
            trees if is_bare_predicate(trees) => RustPatternForm::Predicate,
            _ => RustPatternForm::Other,
        };
        Ok(RustPattern { code: Code::new(self.facts(value)), form })
    }

    fn parser(&self, trees: &[Tree]) -> Result<Code> {
        Ok(Code::new(self.facts(keep_groups(&self.tables.tokens(trees)))))
    }

    fn block(&self, braces: &Tree) -> Result<Code> {
        let block = self.tables.token(braces);
        Ok(Code::new(CodeFacts {
            free_variables: free_variables(block.clone().into()),
            is_constant: is_constant(inside(&block)),
            number_parse: numerals::of_block(block.clone().into(), self.tables),
            ..self.facts(block.into())
        }))
    }

    fn expression_in(&self, brackets: &Tree) -> Result<Code> {
        let facts = self.facts(inside(&self.tables.token(brackets)));
        Ok(Code::new(CodeFacts { operands: arithmetic::operands(brackets), ..facts }))
    }

    fn load(&self, name: &str, place: Place) -> Result<String> {
        let (text, path) = file::load(name, place)?;
        self.files.borrow_mut().insert(path);
        Ok(text)
    }
}

fn inside(brackets: &TokenTree) -> TokenStream {
    if let TokenTree::Group(group) = brackets { group.stream() } else { TokenStream::new() }
}

/// Whether arguments can follow a declarative macro's argument with no parentheses around it. So `self.name` is a
/// method, as it is when written out.
fn takes_arguments_bare(fragment: TokenStream) -> bool {
    let mut expr = syn::parse2::<Expr>(fragment);
    while let Ok(Expr::Group(group)) = expr {
        expr = Ok(*group.expr);
    }
    matches!(expr, Ok(Expr::Path(_) | Expr::Field(_)))
}

/// Whether `trees` are a closure with one plain parameter, whose type is not written.
fn is_bare_predicate(trees: &[TokenTree]) -> bool {
    let Ok((parameters, _)) = parse_start(trees, closure_head) else { return false };
    matches!(&parameters[..], [only] if !only.has_type && matches!(only.pattern, Pat::Ident(_) | Pat::Wild(_)))
}

/// `visibility` with our hygiene, so that lints do not take a generated method for one that the user wrote.
pub fn generated_visibility(mut visibility: Visibility) -> TokenStream {
    if let Visibility::Public(keyword) | Visibility::Restricted(VisRestricted { pub_token: keyword, .. }) =
        &mut visibility
    {
        *keyword = Token![pub](spans::ours(keyword.span));
    }
    visibility.into_token_stream()
}

pub fn read_attribute(mut attribute: syn::Attribute, tables: &Tables) -> Attribute {
    let first = &attribute.path().segments[0].ident;
    let (name, span) = (first.to_string(), tables.add_span(first.span()));
    let arguments = match &mut attribute.meta {
        Meta::Path(_) => Arguments::None,
        Meta::NameValue(_) => Arguments::Value,
        Meta::List(list) => {
            // A lint level is copied to many items, and an expectation could not hold on each.
            if list.path.is_ident("expect") {
                list.path = Ident::new("allow", list.path.span()).into();
            }
            Arguments::List { trees: tables.trees(list.tokens.clone()), spelling: list.tokens.to_string() }
        }
    };
    Attribute { name, span, arguments, tokens: tables.add_fragment(attribute.into_token_stream()) }
}
