//! What the user sees: the struct, and a method for each public rule.

use super::emitter::Emitter;
use super::exit::Exit;
use super::locals::Locals;
use super::names::numbered;
use super::value::input_type;
use super::{arguments, machine, report, tree};
use crate::header::Header;
use crate::rust::{Tables, generated_visibility, identifier, mentions, ours, with_self_as};
use pegsmith_compiler::core::{Grammar, Rule};
use pegsmith_compiler::diagnostic::Diagnostics;
use pegsmith_compiler::flow::{Flow, Shortcuts};
use pegsmith_compiler::ir::{EntryPoint, Form};
use pegsmith_compiler::parameters::RustParameter;
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::{GenericParam, Lifetime, LifetimeParam};

/// The errors, and enough of the grammar that the rest of the user's crate still compiles.
pub fn stub(header: &Header, tables: &Tables, grammar: &Grammar, diagnostics: &Diagnostics) -> TokenStream {
    let mut errors = report::errors(tables, diagnostics).into_iter();
    // The first error goes into the type of every rule, since rustc says no more about a type that has an error in it.
    let first = errors.next();
    let entries = grammar.entries.iter().enumerate().map(|(index, entry)| {
        let (rule, none) = (&grammar[entry.rule], code!(__rt::None));
        let bodies = Bodies {
            summary: code!(::core::unreachable!()),
            build: none.clone(),
            check: none.clone(),
            explain: none,
            skip: None,
            pass: None,
            others: TokenStream::new(),
        };
        entry_point(header, tables, rule, index, &output(rule, tables, code!(__Unknown)), bodies)
    });
    let functions = tree::enum_functions(header, &header.variants, None);
    wrap(header, tables, code!(type __Unknown = [(); #first]; #(#errors)* #(#entries)* #functions))
}

pub fn parser(
    header: &Header,
    tables: &Tables,
    grammar: &Grammar,
    flow: &Flow,
    diagnostics: &Diagnostics,
) -> TokenStream {
    let mut emitter = Emitter::new(header, tables, flow);
    let methods = flow.order.iter().filter(|id| flow.routines[id].signature.form != Form::Closure);
    let mut methods: TokenStream = methods.map(|&id| emitter.method(id)).collect();
    let mut trees = TokenStream::new();
    if let Some((parts, program)) = &flow.tree {
        methods.extend(emitter.dispatcher(parts));
        trees.extend([tree::schema(&parts.schema), machine::program(program, flow.group_count)]);
        trees.extend(tree::enum_functions(header, &header.variants, Some(&parts.schema)));
    }
    let locals = emitter.locals();
    let mut entries = TokenStream::new();
    for (index, (entry, shortcuts)) in flow.entries.iter().enumerate() {
        entries.extend(emitter.entry(&grammar[entry.rule], index, entry, shortcuts, &locals));
    }
    let (ty, (generics, _, bounds)) = (header.self_type(), header.generics.split_for_impl());
    let (classes, helpers, calls) = (emitter.class_items(), emitter.value_items(), emitter.recovery_items());
    let (key, warnings) = (emitter.key_item(), report::warnings(header, tables, diagnostics));
    // Clippy reports this lint even in what a macro has written.
    let methods = code!(#[allow(clippy::too_many_arguments)] impl #generics #ty #bounds { #methods });
    let locals = locals.definition;
    wrap(header, tables, code!(#entries #methods #locals #key #classes #helpers #calls #trees #warnings))
}

/// The struct, and `items` where they take none of the user's names.
fn wrap(header: &Header, tables: &Tables, items: TokenStream) -> TokenStream {
    let (Header { attributes, item, runtime, .. }, lints) = (header, tables.attributes(&header.lints.0));
    // Including the file makes cargo rebuild when it changes.
    let (file, syntax) = (&header.files, tree::enum_item(header, tables, &header.variants));
    code! {
        #lints #(#attributes)* #item
        #syntax
        #lints const _: () = {
            use #runtime as __rt;
            #(const _: &[__rt::u8] = ::core::include_bytes!(#file);)*
            #items
        };
    }
}

/// The type of `rule`, or else `otherwise`.
fn output(rule: &Rule, tables: &Tables, otherwise: TokenStream) -> TokenStream {
    rule.declared.ty.as_ref().map_or(otherwise, |declared| tables.fragment(declared.written.tokens))
}

impl Emitter<'_> {
    fn entry(
        &mut self,
        rule: &Rule,
        index: usize,
        entry: &EntryPoint,
        shortcuts: &Shortcuts,
        locals: &Locals,
    ) -> TokenStream {
        let subject = Subject::of(rule, self.header, self.tables);
        let unpack = &subject.unpack;
        let call = |id| {
            let (name, given) = (self.name(id), self.routine(id).signature.arguments.first().map(|_| code!(, __given)));
            let locals = if self.flow.filling_caches.contains(&id) { &locals.fresh } else { &locals.undropped };
            code!(#unpack __grammar.#name(__cx, #locals, __in, __p #given))
        };
        let [mut build, check, explain] = [entry.build, entry.check, entry.explain].map(call);
        let mut others = TokenStream::new();
        if let Some([skip, explain]) = entry.blanks.map(|ids| ids.map(call)) {
            let parameters = parameters(self.header, &subject);
            others.extend(code! {
                #[inline]
                fn blanks #parameters -> __rt::Option<__rt::usize> { #skip }
                #[inline]
                fn explain_blanks #parameters -> __rt::Option<__rt::usize> { #explain }
            });
        }
        if let Some(prefilter) = entry.prefilter.map(call) {
            let parameters = parameters(self.header, &subject);
            others.extend(code!(fn prefilter #parameters -> __rt::Option<__rt::usize> { #prefilter }));
        }
        others.extend(self.tree_items(index, &subject));
        others.extend(shortcuts.needle.as_ref().map(|needle| self.next_region(needle, &subject.ty)));
        let (shortest, longest) = (shortcuts.shortest, shortcuts.longest.map_or(code!(!0), |longest| code!(#longest)));
        let EntryPoint { has_fallible, recovers, keeps_state, .. } = entry;
        let summary = code! {
            __rt::Summary { has_fallible: #has_fallible, recovers: #recovers, keeps_state: #keeps_state, lengths: [#shortest, #longest] }
        };
        let ty = &subject.ty;
        if let Some(word) = &self.flow.word {
            let (input, word) = (
                input_type(self.header.options.input, Span::call_site()),
                self.step(word, &Exit::new(code!(return __p;))),
            );
            others.extend(
                code!(fn word_end(_: &#ty, __in: &#input, __b: &[__rt::u8], mut __p: __rt::usize) -> __rt::usize { #word __p }),
            );
        }
        if self.routine(entry.build).signature.results.is_empty() {
            build = code!(#build.map(|__end| (__end, ())));
        } else {
            build = code!(#build.map(|(__end, __value, _)| (__end, __value)));
        }
        let skip = Some(self.seeker(&shortcuts.to_candidate));
        let pass = shortcuts.after_failure.as_ref().map(|run| self.step(run, &Exit::new(code!(return __p;))));
        entry_point(
            self.header,
            self.tables,
            rule,
            index,
            &output(rule, self.tables, code!(())),
            Bodies { summary, build, check, explain, skip, pass, others },
        )
    }
}

/// The bodies of the functions of `Start`.
struct Bodies {
    summary: TokenStream,
    build: TokenStream,
    check: TokenStream,
    explain: TokenStream,
    skip: Option<TokenStream>,
    pass: Option<TokenStream>,
    /// The whole definitions of the items that `Start` has defaults for.
    others: TokenStream,
}

/// What the functions of `Start` are handed: the grammar, with the arguments of the rule if that has any.
pub struct Subject {
    pub ty: TokenStream,
    /// The statement that makes `__grammar` the grammar alone, and `__given` the arguments.
    pub unpack: Option<TokenStream>,
}

impl Subject {
    fn of(rule: &Rule, header: &Header, tables: &Tables) -> Subject {
        let ty = header.self_type();
        let Some(parameters) = &rule.declared.rust_parameters else { return Subject { ty, unpack: None } };
        let types = arguments::types(parameters, tables);
        Subject {
            ty: with_self_as(code!((&'__r #ty, (#(#types,)*))), &ty),
            unpack: Some(code!(let (__grammar, __given) = *__grammar;)),
        }
    }
}

/// The parameters of the functions of `Start` that run a rule.
fn parameters(header: &Header, subject: &Subject) -> TokenStream {
    let (ty, input) = (&subject.ty, input_type(header.options.input, Span::call_site()));
    code!((__grammar: &#ty, __cx: &mut __rt::Context<'_, #input>, __in: &'i #input, __p: __rt::usize, __d: __rt::usize))
}

/// A public rule's method, and the marker through which the runtime reaches its code.
fn entry_point(
    header: &Header,
    tables: &Tables,
    rule: &Rule,
    index: usize,
    output: &TokenStream,
    bodies: Bodies,
) -> TokenStream {
    let Bodies { summary, build, check, explain, skip, pass, others } = bodies;
    let (ty, marker) = (header.self_type(), numbered("Start", index));
    let input = input_type(header.options.input, Span::call_site());
    let (own_generics, _, bounds) = header.generics.split_for_impl();
    let (subject, mut all_generics) = (Subject::of(rule, header, tables), header.generics_with_input_lifetime());
    if subject.unpack.is_some() {
        all_generics
            .params
            .insert(0, GenericParam::Lifetime(LifetimeParam::new(Lifetime::new("'__r", Span::mixed_site()))));
    }
    let (all_generics, ..) = all_generics.split_for_impl();
    let method = method(header, tables, rule, output, code!(#marker));
    let (lints, output) = (tables.attributes(&rule.declared.lints.0), with_self_as(output.clone(), &ty));
    let (parameters, subject) = (parameters(header, &subject), subject.ty);
    code! {
        impl #own_generics #ty #bounds { #method }
        struct #marker;
        #lints
        impl #all_generics __rt::Start<'i, #subject, #input> for #marker #bounds {
            type Output = #output;
            #[inline(always)]
            fn summary(_: &#subject) -> __rt::Summary { #summary }
            #[inline]
            fn build #parameters -> __rt::Option<(__rt::usize, Self::Output)> { #build }
            #[inline]
            fn check #parameters -> __rt::Option<__rt::usize> { #check }
            #[inline]
            fn explain #parameters -> __rt::Option<__rt::usize> { #explain }
            #[inline]
            fn next_candidate(_: &#subject, __b: &[__rt::u8], mut __p: __rt::usize) -> __rt::usize { #skip __p }
            #[inline]
            fn after_false_start(
                _: &#subject, _: &mut __rt::Context<'_, #input>, __in: &#input, __b: &[__rt::u8], mut __p: __rt::usize,
            ) -> __rt::usize { #pass __p }
            #others
        }
    }
}

fn method(header: &Header, tables: &Tables, rule: &Rule, output: &TokenStream, marker: TokenStream) -> TokenStream {
    let span = tables.span(rule.declared.span.unwrap_or(rule.place.span));
    let (name, input) = (identifier(&rule.name, ours(span)), input_type(header.options.input, Span::call_site()));
    let own_visibility = rule.declared.visibility.map(|visibility| tables.fragment(visibility));
    let visibility = own_visibility.unwrap_or_else(|| generated_visibility(header.visibility.clone()));
    let (attributes, lints) = (tables.attributes(&rule.declared.attributes), tables.attributes(&rule.declared.lints.0));
    let summary = format!("The parser of the rule `{}`.", rule.name);
    let summary = (!mentions(attributes.clone()).contains_key("doc")).then(|| code!(#[doc = #summary]));
    let bound = if header.options.tree { code!(at span => HasTree) } else { code!(at span => Yields) };
    let parameters = rule.declared.rust_parameters.as_deref();
    let list = parameters.map_or(&[][..], |parameters| &parameters.list);
    // An argument that borrows ties the parser to one lifetime of the input.
    let borrows = list.iter().any(|parameter| parameter.ty.written.lifetimes.iter().any(|name| name == "i"));
    let binder = (!header.has_input_lifetime() && !borrows).then(|| code!(for<'i>));
    let lifetime = (!header.has_input_lifetime() && borrows).then(|| code!(, 'i));
    let names = Vec::from_iter(
        list.iter().map(|RustParameter { name, .. }| identifier(&name.name, ours(tables.span(name.span)))),
    );
    let types = parameters.map_or(Vec::new(), |parameters| arguments::types(parameters, tables));
    let body = match parameters.map(|parameters| arguments::type_checks(parameters, tables)) {
        Some(checks) => {
            code!(at span => #checks __rt::parser_with_arguments::<_, #input, #marker>((self, (#(#names,)*))))
        }
        None => code!(at span => __rt::parser::<Self, #input, #marker>(self)),
    };
    let captured = header.generics.params.iter().map(|parameter| match parameter {
        GenericParam::Lifetime(parameter) => parameter.lifetime.to_token_stream(),
        GenericParam::Type(parameter) => parameter.ident.to_token_stream(),
        GenericParam::Const(parameter) => parameter.ident.to_token_stream(),
    });
    code! { at span =>
        #summary #attributes #lints
        #visibility fn #name<'__g #lifetime>(&'__g self #(, #names: #types)*) -> __rt::Parser<
            impl #binder __rt::#bound<'i, Input = #input, Output = #output> + use<'__g #lifetime, #(#captured),*>
        > { #body }
    }
}
