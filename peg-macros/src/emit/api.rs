//! What the user sees: the struct, a method for each public rule, and the errors and warnings.

use super::control::Exit;
use super::value::input_type;
use super::{Emitter, number, numbered, ours};
use crate::check::Checked;
use crate::collections::{Collected, Map};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::flow::{Flow, Search};
use crate::fragment::{identifier, mention, rehome, with_self_as};
use crate::ir::{Entry, Form};
use crate::syntax::{Header, Rule, Warning, WarningKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

pub fn error(error: &Diagnostic, diagnostics: &Diagnostics) -> TokenStream {
    let mut message = proc_macro2::Literal::string(&diagnostics.render(error));
    message.set_span(error.place.span);
    quote_spanned!(error.place.span=> ::core::compile_error! { #message })
}

/// The errors, and enough of the grammar that the rest of the user's crate still compiles.
pub fn stub(header: &Header, checked: &Checked, diagnostics: &Diagnostics) -> TokenStream {
    let mut in_order = Map::default();
    for (index, each) in diagnostics.errors.iter().enumerate() {
        in_order.insert((each.place.order(), index), error(each, diagnostics));
    }
    let errors = in_order.entries().iter().map(|(_, error)| error).listed();
    // The compiler says no more about a type that has an error in it.
    let (first, others) = (&errors[0], &errors[1..]);
    let entries = checked.entries.iter().enumerate().map(|(index, &(rule, _))| {
        let (rule, none) = (&checked.grammar[rule], code!(__rt::None));
        let output = rule.declared.ty.clone().unwrap_or_else(|| code!(__Unknown));
        entry_point(
            header,
            rule,
            index,
            &output,
            Bodies { build: none.clone(), check: none.clone(), explain: none, skip: None, leap: None },
        )
    });
    wrap(header, code!(type __Unknown = [(); #first]; #(#others)* #(#entries)*))
}

pub fn parser(header: &Header, checked: &Checked, flow: &Flow, diagnostics: &mut Diagnostics) -> TokenStream {
    let mut emitter = Emitter::new(header, flow);
    let methods = flow.order.iter().filter(|id| flow.routines[id].signature.form != Form::Closure);
    let methods: TokenStream = methods.map(|&id| emitter.method(id)).collect();
    let Locals { definition: locals, argument } = emitter.locals();
    let mut entries = TokenStream::new();
    for (index, (entry, search)) in flow.entries.iter().enumerate() {
        entries.extend(emitter.entry(&checked.grammar[entry.rule], index, entry, search, &argument));
    }
    let (ty, generics, bounds) = (header.ty(), header.generics(false), &header.where_clause);
    let warnings = checked.grammar.warnings.iter().map(|each| warning(each, header, diagnostics));
    let (classes, helpers) = (emitter.class_items(), emitter.value_items());
    wrap(header, code!(#entries impl<#generics> #ty #bounds { #methods } #locals #classes #helpers #(#warnings)*))
}

/// The struct, and `items` where they take none of the user's names.
fn wrap(header: &Header, items: TokenStream) -> TokenStream {
    let (definition, lints, runtime) = (&header.definition, &header.attributes.lints, &header.runtime);
    // Including the file makes cargo rebuild when it changes.
    let file = header.file.as_ref().map(|path| {
        code!(
            const _: &[__rt::u8] = ::core::include_bytes!(#path);
        )
    });
    code!(#definition #lints const _: () = { use #runtime as __rt; #file #items };)
}

/// Stable Rust lets a macro warn only through the compiler's own lints.
fn warning(
    Warning { diagnostic, kind, lints }: &Warning,
    header: &Header,
    diagnostics: &mut Diagnostics,
) -> TokenStream {
    let (span, message) = (diagnostic.place.span, diagnostics.render(diagnostic));
    let allows = |lint: &&str| {
        [lints, &header.attributes.lints]
            .iter()
            .any(|&levels| mention(levels.clone(), "allow").and(mention(levels.clone(), lint)).is_some())
    };
    match kind {
        _ if !diagnostics.is_new(diagnostic) || ["deprecated", "unused"].iter().any(allows) => TokenStream::new(),
        WarningKind::UnusedRule(name) => {
            let name = identifier(name, span);
            let item = quote_spanned!(span=> #[allow(non_snake_case)] fn #name() {});
            code!(#lints const _: () = { #item };)
        }
        WarningKind::Suspect if ["unreachable_patterns"].iter().any(allows) => TokenStream::new(),
        WarningKind::Suspect => {
            let name = Ident::new("PATTERN", span);
            code!(#lints const _: () = { #[deprecated(note = #message)] const #name: () = (); #name };)
        }
    }
}

/// The groups and caches of one run, which every routine is handed. Both parts are empty if there are none.
#[derive(Default)]
struct Locals {
    definition: TokenStream,
    argument: TokenStream,
}

impl Emitter<'_> {
    fn locals(&self) -> Locals {
        if !self.has_locals {
            return Locals::default();
        }
        let (ty, generics, bounds) = (self.header.ty(), self.header.generics(true), &self.header.where_clause);
        let memos = self.flow.order.iter().filter(|&&id| self.routine(id).signature.form == Form::Memo);
        let caches: Vec<_> = memos.clone().map(|id| numbered("memo", id.0)).collect();
        let outcomes = memos.map(|&id| with_self_as(self.outcome_type(&self.routine(id).signature), &ty));
        let groups = number(self.flow.group_count);
        Locals {
            definition: code!(struct __Locals<#generics> #bounds {
                groups: [__rt::Option<(__rt::usize, __rt::usize)>; #groups],
                #(#caches: __rt::Memo<#outcomes>,)*
                marker: __rt::PhantomData<(&'i (), #ty)>,
            }),
            argument: code! {
                &mut __Locals { groups: [__rt::None; #groups], #(#caches: __rt::Memo::new(__p),)* marker: __rt::PhantomData },
            },
        }
    }

    fn entry(
        &mut self,
        rule: &Rule,
        index: usize,
        entry: &Entry,
        search: &Search,
        locals: &TokenStream,
    ) -> TokenStream {
        let [mut build, check, explain] = [entry.build, entry.check, entry.explain].map(|id| {
            let name = self.name(id);
            code!(__grammar.#name(__cx, #locals __in, __p, __d))
        });
        if self.routine(entry.build).signature.results.is_empty() {
            build = code!(#build.map(|__end| (__end, ())));
        }
        let skip = search.to_candidate.as_ref().map(|scan| self.scan(scan));
        let leap = search.after_failure.as_ref().map(|run| self.step(run, &Exit::new(code!(return __p;))));
        let output = rule.declared.ty.clone().unwrap_or_else(|| code!(()));
        entry_point(self.header, rule, index, &output, Bodies { build, check, explain, skip, leap })
    }
}

/// The bodies of the functions of `Start`.
struct Bodies {
    build: TokenStream,
    check: TokenStream,
    explain: TokenStream,
    skip: Option<TokenStream>,
    leap: Option<TokenStream>,
}

/// A public rule's method, and the marker through which the runtime reaches its code.
fn entry_point(header: &Header, rule: &Rule, index: usize, output: &TokenStream, bodies: Bodies) -> TokenStream {
    let (Bodies { build, check, explain, skip, leap }, input) = (bodies, input_type(header.input, Span::call_site()));
    let own_output = with_self_as(output.clone(), &header.ty());
    let (marker, span) = (numbered("Start", index), rule.declared.span.unwrap_or(rule.place.span));
    let (ty, bounds, own_generics, all_generics) =
        (header.ty(), &header.where_clause, header.generics(false), header.generics(true));
    let visibility =
        rehome(rule.declared.visibility.as_ref().unwrap_or(&header.visibility).clone(), Span::mixed_site(), |tree| {
            crate::fragment::is_word(Some(tree), "pub")
        });
    let (name, names) = (identifier(&rule.name, ours(span)), header.generic_names(false));
    let (attributes, lints) = (&rule.declared.attributes.others, &rule.declared.attributes.lints);
    let summary = format!("The parser of the rule `{}`.", rule.name);
    let summary = mention(attributes.clone(), "doc").is_none().then(|| code!(#[doc = #summary]));
    let binder = (!header.has_input_lifetime()).then(|| code!(for<'i>));
    let parameters = code!((__grammar: &#ty, __cx: &mut __rt::Context<#input>, __in: &'i #input, __p: __rt::usize, __d: __rt::usize));
    let method = code! { at span =>
        #summary #attributes #lints
        #visibility fn #name<'__g>(&'__g self) -> __rt::Parser<impl #binder __rt::Yields<'i, Input = #input, Output = #output> + use<'__g, #names>> {
            __rt::parser::<Self, #input, #marker>(self)
        }
    };
    code! {
        impl<#own_generics> #ty #bounds { #method }
        struct #marker;
        #lints
        impl<#all_generics> __rt::Start<'i, #ty, #input> for #marker #bounds {
            type Output = #own_output;
            #[inline]
            fn build #parameters -> __rt::Option<(__rt::usize, Self::Output)> { #build }
            #[inline]
            fn check #parameters -> __rt::Option<__rt::usize> { #check }
            #[inline]
            fn explain #parameters -> __rt::Option<__rt::usize> { #explain }
            #[inline]
            fn next_candidate(__b: &[__rt::u8], mut __p: __rt::usize) -> __rt::usize { #skip __p }
            #[inline]
            fn after_false_start(__in: &#input, __b: &[__rt::u8], mut __p: __rt::usize) -> __rt::usize { #leap __p }
        }
    }
}

impl Header {
    pub(super) fn has_input_lifetime(&self) -> bool {
        self.generics.iter().any(|(_, name)| name.to_string().replace(' ', "") == "'i")
    }

    fn list<'a>(&self, with_input_lifetime: bool, items: impl Iterator<Item = &'a TokenStream>) -> TokenStream {
        let lifetime = (with_input_lifetime && !self.has_input_lifetime()).then(|| code!('i,));
        code!(#lifetime #(#items),*)
    }

    fn generics(&self, with_input_lifetime: bool) -> TokenStream {
        self.list(with_input_lifetime, self.generics.iter().map(|(parameter, _)| parameter))
    }

    pub(super) fn generic_names(&self, with_input_lifetime: bool) -> TokenStream {
        self.list(with_input_lifetime, self.generics.iter().map(|(_, name)| name))
    }

    fn ty(&self) -> TokenStream {
        let (mut name, names) = (self.name.clone(), self.generic_names(false));
        name.set_span(ours(name.span()));
        code!(#name<#names>)
    }
}
