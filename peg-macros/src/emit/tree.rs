//! What `#[tree]` adds: the statements that write on the tape, the way from the runtime into generated code, and the
//! enum of the rules.

use super::api::Subject;
use super::emitter::Emitter;
use super::names::{number, numbered, variable};
use super::value::input_type;
use crate::header::{Header, Variant};
use crate::rust::{Tables, identifier, ours};
use pegsmith_compiler::ir::{Note, TreeParts};
use pegsmith_compiler::outline::{NodeType, Schema};
use proc_macro2::{Literal, Span, TokenStream};

pub fn note(note: Note) -> TokenStream {
    let name = |var| variable(var, Span::call_site());
    match note {
        Note::Open { opening, like } => {
            let (opening, value) = (name(opening), like.map(name).map_or(code!(__tape.open(__p)), |like| code!(#like)));
            code!(let #opening = #value;)
        }
        Note::OpenBlanks(opening) => self::note(Note::Open { opening, like: None }),
        Note::Node { opening, tag, is_nullable } => {
            let (opening, tag, node) =
                (name(opening), tag.0, if is_nullable { code!(nullable_node) } else { code!(node) });
            code!(__tape.#node(#tag, #opening, __p);)
        }
        Note::Group { opening, field } => {
            let (opening, field) = (name(opening), field.0);
            code!(__tape.group(#field, #opening, __p);)
        }
        Note::Blanks(opening) => {
            let opening = name(opening);
            code!(__tape.blanks(#opening, __p);)
        }
        Note::Literal(length) => code!(__tape.literal(#length, __p);),
        Note::GiveBack => code!(__tape.give_back(__p);),
        Note::OpenTail(tag) => {
            let tag = tag.0;
            code!(__tail.open(#tag, __tape.open(__p));)
        }
        Note::Shelve { opening, shelf } => {
            let (opening, shelf) = (name(opening), name(shelf));
            code!(#shelf = __tape.shelve(#opening, __p);)
        }
        Note::Recall(shelf) => {
            let shelf = name(shelf);
            code!(__tape.recall(#shelf, __p);)
        }
        Note::Capture(_) => unreachable!("generated code builds its values"),
    }
}

/// `, __tape` if a routine is handed that.
pub fn tape_argument(has_tape: bool) -> Option<TokenStream> {
    has_tape.then(|| code!(, __tape))
}

pub fn schema(Schema { types, fields }: &Schema) -> TokenStream {
    let types = types.iter().map(|NodeType { rule, is_trivia, is_in_blanks, has_blank_gaps }| {
        code! {
            __rt::NodeType {
                rule: __rt::Static(#rule),
                is_trivia: #is_trivia,
                is_in_blanks: #is_in_blanks,
                has_blank_gaps: #has_blank_gaps,
            }
        }
    });
    code! {
        static __SCHEMA: __rt::Schema =
            __rt::Schema { types: __rt::Static(&[#(#types),*]), fields: __rt::Static(&[#(__rt::Static(#fields)),*]) };
    }
}

/// The definition of the enum that `#[tree(Name)]` asks for.
pub fn enum_item(header: &Header, tables: &Tables, variants: &[Variant]) -> Option<TokenStream> {
    let (name, visibility, lints) =
        (header.syntax_enum.as_ref()?, &header.visibility, tables.attributes(&header.lints.0));
    let summary = format!("The rules that make nodes in the trees of `{}`.", header.name);
    let variants = variants.iter().map(|Variant { name, rule, place }| {
        let (summary, name) = (format!("The rule `{rule}`."), identifier(name, ours(tables.span(place.span))));
        code!(#[doc = #summary] #name)
    });
    Some(code! {
        #lints
        #[doc = #summary]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord)]
        #[allow(dead_code, non_camel_case_types, clippy::enum_variant_names, clippy::upper_case_acronyms)]
        #visibility enum #name { #(#variants),* }
    })
}

/// The enum's `of`. Without a `schema` the grammar has errors, and the function is there only for its type.
pub fn enum_functions(header: &Header, variants: &[Variant], schema: Option<&Schema>) -> Option<TokenStream> {
    let (name, input) = (header.syntax_enum.as_ref()?, input_type(header.options.input, Span::call_site()));
    let body = schema.map_or(code!(__rt::None), |schema| {
        let variant = |node: &NodeType| variants.iter().find(|variant| variant.rule == node.rule);
        let all = schema.types.iter().filter_map(variant).map(|variant| identifier(&variant.name, Span::call_site()));
        code!(const ALL: &[#name] = &[#(#name::#all),*]; __rt::type_index(__node, &__SCHEMA).map(|__index| ALL[__index]))
    });
    Some(code! {
        impl #name {
            /// The rule that made the node, if that is a rule's node in a tree of this grammar.
            #[must_use]
            #[allow(dead_code, unreachable_pub)]
            pub fn of(__node: __rt::Node<'_, #input>) -> __rt::Option<Self> { #body }
        }
    })
}

impl Emitter<'_> {
    /// The method through which the runtime calls the natives. Only those that match an entry take arguments.
    pub(super) fn dispatcher(&mut self, tree: &TreeParts) -> TokenStream {
        let (receiver, input) = (self.receiver(), input_type(self.header.options.input, Span::call_site()));
        let arms = tree.natives.iter().enumerate().map(|(index, &id)| {
            let signature = &self.routine(id).signature;
            let (index, name, tape) = (number(index), self.name(id), tape_argument(signature.has_tape));
            let call = |own| code!(#receiver.#name(__cx, __lx, __in, __p #tape #own));
            let outcome = match signature.arguments.first().map(|own| self.key_variant(&own.parameters)) {
                Some(kind) => {
                    let call = call(code!(, __own));
                    code!(if let #kind(__own) = __given { #call } else { __rt::None })
                }
                None => call(code!()),
            };
            code!(#index => #outcome)
        });
        let (arms, key) = (Vec::from_iter(arms), self.key_type());
        let given = self.flow.has_arguments.then(|| code!(__given: #key));
        let (fresh, lifetime) = (self.locals().fresh, (!self.header.has_input_lifetime()).then(|| code!(<'i>)));
        let has_groups = self.flow.group_count > 0;
        let before = has_groups.then(|| code!(__lx.groups.copy_from_slice(__groups);));
        let after = has_groups.then(|| code!(__groups.copy_from_slice(&__lx.groups);));
        code! {
            fn __native #lifetime(
                &#receiver, __cx: &mut __rt::Context<'_, #input>, __in: &'i #input, __call: __rt::NativeCall<'_>, #given
            ) -> __rt::Option<__rt::usize> {
                let __rt::NativeCall { number: __number, at: __p, depth: __d, groups: __groups, tape: __tape } = __call;
                let __lx = #fresh;
                #before
                let __end = match __number { #(#arms,)* _ => __rt::None };
                #after
                __end
            }
        }
    }

    /// The items of `Start` for the entry point with this `index`.
    pub(super) fn tree_items(&mut self, index: usize, subject: &Subject) -> Option<TokenStream> {
        let (tree, machine) = self.flow.tree.as_ref()?;
        let (Subject { ty, unpack }, input) = (subject, input_type(self.header.options.input, Span::call_site()));
        let given = match self.routine(tree.entries[index].generated).signature.arguments.first() {
            Some(own) => {
                let kind = self.key_variant(&own.parameters);
                Some(code!(#kind(__given)))
            }
            None => self.flow.has_arguments.then(|| code!(__Key::Text(__rt::None))),
        };
        let (root, native) =
            (Literal::u16_unsuffixed(tree.entries[index].root.0), tree.number(tree.entries[index].generated));
        let (routine, program) = (machine.entries[index], numbered("PROGRAM", 0));
        Some(code! {
            fn tree<'__g>(_: &'__g #ty) -> __rt::Option<__rt::TreeStart<'__g>> {
                __rt::Some(__rt::TreeStart { program: &#program, root: __rt::Tag(#root), native: #native, routine: #routine })
            }
            #[inline]
            fn native(
                __grammar: &#ty, __cx: &mut __rt::Context<'_, #input>, __in: &'i #input, __call: __rt::NativeCall<'_>,
            ) -> __rt::Option<__rt::usize> {
                #unpack __grammar.__native(__cx, __in, __call, #given)
            }
        })
    }
}
