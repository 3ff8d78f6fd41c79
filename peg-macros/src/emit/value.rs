//! Values and types. Each is written at the user's token that it comes from, so that type errors land there.

use super::emitter::Emitter;
use super::names::{numbered, variable};
use crate::rust::{group_of, ours, visible};
use pegsmith_compiler::code::{Function, FunctionForm};
use pegsmith_compiler::ir::{Collector, Log, Value, Var};
use pegsmith_compiler::sets::Input;
use pegsmith_compiler::ty::Ty;
use proc_macro2::{Delimiter, Ident, Literal, Span, TokenStream, TokenTree};

pub fn input_type(input: Input, span: Span) -> TokenStream {
    match input {
        Input::Text => code!(at span => __rt::str),
        Input::Bytes => code!(at span => [__rt::u8]),
    }
}

/// `value` as the type of `var` holds it: for a ghost, in a closure that never runs.
pub fn stored(var: Var, value: TokenStream, span: Span) -> TokenStream {
    if var.is_ghost { code!(at span => __rt::Ghost::of(|| #value)) } else { value }
}

pub fn loaded(var: Var, span: Span) -> TokenStream {
    let name = variable(var, span);
    if var.is_ghost { code!(at span => #name.get()) } else { code!(at span => #name) }
}

/// The number of a `reading`, or else `otherwise`.
pub fn or_seldom(reading: &TokenStream, otherwise: &TokenStream, span: Span) -> TokenStream {
    code!(at span => match #reading { __rt::Reading::Number(__number) => __number, _ => { __rt::cold_path(); #otherwise } })
}

pub fn names(prefix: &str, count: usize) -> Vec<Ident> {
    (0..count).map(|index| numbered(prefix, index)).collect()
}

/// Whether `path` ends in a name in capitals, as that of a constant does.
fn looks_constant(path: TokenStream) -> bool {
    matches!(visible(path).last(), Some(TokenTree::Ident(name)) if !name.to_string().contains(char::is_lowercase))
}

impl<'a> Emitter<'a> {
    pub(super) fn ty(&self, ty: &Ty, span: Span) -> TokenStream {
        let input = input_type(self.header.options.input, span);
        match ty {
            Ty::Slice => code!(at span => &'i #input),
            Ty::Cow => code!(at span => __rt::Cow<'i, #input>),
            Ty::Offset => code!(at span => __rt::usize),
            Ty::Span => code!(at span => __rt::Range<__rt::usize>),
            Ty::Primitive(name) => {
                let name = Ident::new(name, ours(span));
                code!(at span => __rt::primitive::#name)
            }
            Ty::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.ty(part, span));
                code!(at span => (#(#parts,)*))
            }
            Ty::Vec(item) => {
                let item = self.ty(item, span);
                code!(at span => __rt::Vec<#item>)
            }
            Ty::Option(inner) | Ty::Maybe(inner) => {
                let inner = self.ty(inner, span);
                code!(at span => __rt::Option<#inner>)
            }
            Ty::Written(written) => self.tables.fragment(written.tokens),
            Ty::Action | Ty::Inferred { .. } => code!(at span => _),
            Ty::Unwanted => code!(at span => ()),
        }
    }

    /// The type of `var`, which holds a `ty` or its ghost.
    pub(super) fn type_of(&self, var: Var, ty: &Ty, span: Span) -> TokenStream {
        let ty = self.ty(ty, span);
        if var.is_ghost { code!(at span => __rt::Ghost<#ty>) } else { ty }
    }

    pub(super) fn collector_type(&self, var: Var, collector: &Collector) -> TokenStream {
        let span = Span::call_site();
        let item = match collector {
            Collector::Substitution => {
                let input = input_type(self.header.options.input, span);
                return code!(__rt::Substitution<#input>);
            }
            Collector::Table(item) => self.ty(item, span),
            // Rust could not infer the items of a log that nothing goes into.
            Collector::Log if self.log(var).kinds.is_empty() => code!(at span => ()),
            Collector::Log => code!(at span => _),
        };
        if var.is_ghost { code!(__rt::Ghost<__rt::Table<'i, #item>>) } else { code!(__rt::Table<'_, #item>) }
    }

    pub(super) fn values(&mut self, values: &[Value], span: Span) -> Vec<TokenStream> {
        values.iter().map(|value| self.value(value, span)).collect()
    }

    pub(super) fn apply(&mut self, function: &Function, arguments: &[TokenStream], result: &Ty) -> TokenStream {
        let (arguments, tuple) = arguments.split_at(arguments.len() - usize::from(function.code.parameters.is_some()));
        let call = self.call_with_tables(function, arguments, result);
        self.bound(&function.code, tuple.first().cloned(), call, self.span(function.span))
    }

    fn call_with_tables(&mut self, function: &Function, arguments: &[TokenStream], result: &Ty) -> TokenStream {
        let Some(index) = function.tuples_from_end.and_then(|distance| arguments.len().checked_sub(distance + 1))
        else {
            return self.plain_call(function, arguments, result);
        };
        // Rust learns what the function takes before it sees the table, so that a difference gets our own message.
        let (span, mut arguments) = (self.span(function.span), arguments.to_vec());
        let table = std::mem::replace(&mut arguments[index], code!(at span => __table));
        let call = self.plain_call(function, &arguments, result);
        // A `let` would drop a temporary that the items borrow from.
        code!(at span => match #table { __tuples => { let __function = |__table| #call; __rt::with_tuples(__function, __tuples) } })
    }

    /// Calls a user's function. A closure goes through a helper, from which rustc infers the types of its parameters.
    fn plain_call(&mut self, function: &Function, arguments: &[TokenStream], result: &Ty) -> TokenStream {
        let (code, span) = (self.written(&function.code), self.span(function.span));
        let tokens = match &function.form {
            FunctionForm::Path if looks_constant(code.clone()) => {
                return code!(at span => __rt::Callable::function(__rt::Callee::new(&#code).sorted())(#(#arguments),*));
            }
            FunctionForm::Path | FunctionForm::Method => return quote::quote_spanned!(span=> #code(#(#arguments),*)),
            // Rust blames the callee if the arguments do not fit, so that has to be an expression of our own.
            FunctionForm::PathAtUse(_) => {
                let callee = code!(at span => (&#code));
                return quote::quote_spanned!(span=> #callee(#(#arguments),*));
            }
            FunctionForm::Closure(_) => code,
            FunctionForm::Over(groups) => {
                let names = groups.iter().map(|group| self.identifier(group));
                code!(at span => |#(#names),*| #code)
            }
            FunctionForm::Arguments(groups) => {
                let (names, tuple) =
                    (groups.iter().map(|group| self.identifier(group)), self.gathered(&code, result, span));
                code!(at span => |#(#names),*| #tuple)
            }
        };
        self.closure_arities.insert(arguments.len());
        let helper = Ident::new(&format!("__call{}", arguments.len()), ours(span));
        let result = self.ty(result, span);
        let holes = arguments.iter().map(|_| code!(_));
        code!(at span => #helper::<#result, #(#holes,)* _>(#(#arguments,)* #tokens))
    }

    /// The `Reading` of the only argument as a number of the type `numeral`. A `path` to the function is compared
    /// with `str::parse`.
    pub(super) fn reading(
        &self,
        numeral: Option<&Ty>,
        path: Option<&Ident>,
        arguments: &[Value],
        span: Span,
    ) -> Option<TokenStream> {
        let &[Value::Slice { start, end }] = arguments else { return None };
        let (ty, start, end) = (self.ty(numeral?, span), loaded(start, span), loaded(end, span));
        let name = Ident::new(numeral?.number_name()?, ours(span));
        let standard = code!(at span => __rt::primitive::#name);
        let functions = match path {
            Some(path) => code!(at span => #path, &<__rt::str>::parse::<#standard>),
            None => code!(at span => &(), &()),
        };
        Some(code!(at span => __rt::numeral::<#ty, #standard, _, _>(#functions).read(__in, #start, #end)))
    }

    pub(super) fn value(&mut self, value: &Value, span: Span) -> TokenStream {
        match value {
            &Value::Var(var) | &Value::Seed(var) => loaded(var, span),
            &Value::CloneOf(seed) => {
                let seed = loaded(seed, span);
                code!(at span => __rt::regrown(&#seed))
            }
            Value::Ghost(ty) => {
                let ty = self.ty(ty, span);
                code!(at span => __rt::Ghost::<#ty>::NEW.get())
            }
            Value::Number(number) => code!(at span => #number),
            Value::Constant(block) => {
                let braces = visible(self.written(block));
                group_of(braces.first(), Delimiter::Brace).expect("a block is in braces").stream()
            }
            &Value::Slice { start, end } => {
                let (start, end) = (loaded(start, span), loaded(end, span));
                code!(at span => __rt::Encoding::part(__in, #start, #end))
            }
            &Value::Span { start, end } => {
                let (start, end) = (loaded(start, span), loaded(end, span));
                code!(at span => (#start..#end))
            }
            &Value::CopyOf(var) => {
                let var = loaded(var, span);
                code!(at span => __rt::variable(&#var))
            }
            Value::Turns(count) => {
                let count = self.value(count, span);
                code!(at span => __rt::Count::iterations(#count))
            }
            Value::Accepted(answer) => {
                let answer = self.value(answer, span);
                code!(at span => __rt::accepted(__rt::Fallible::result(#answer)))
            }
            Value::Prepending(table, pair) => {
                let (table, first, closed) =
                    (loaded(*table, span), self.value(&pair[0], span), self.value(&pair[1], span));
                code!(at span => { #table.push_front(&mut __cx.pool, #first); #closed })
            }
            Value::Text(bytes) => self.text(bytes, span),
            Value::Borrowed(text) => {
                let text = self.value(text, span);
                code!(at span => __rt::Cow::Borrowed(#text))
            }
            Value::Template(pieces) => {
                let (input, pieces) = (input_type(self.header.options.input, span), self.values(pieces, span));
                code!(at span => __rt::template::<#input>(&[#(&#pieces),*]))
            }
            Value::Tuple(parts) => {
                let parts = self.values(parts, span);
                code!(at span => (#(#parts,)*))
            }
            Value::Some(inner) => {
                let inner = self.value(inner, span);
                code!(at span => __rt::Some(#inner))
            }
            Value::None => code!(at span => __rt::None),
            Value::Or(pair) => {
                let pair = self.values(&pair[..], span);
                code!(at span => __rt::Option::or(#(#pair),*))
            }
            Value::Certain(option) => {
                let option = self.value(option, span);
                code!(at span => __rt::certain(#option))
            }
            &Value::Into { ref value, ref ty, span } => self.conversion(value, ty, self.span(span)),
            &Value::MapInto { ref option, ref ty, span } => {
                let span = self.span(span);
                let (option, ty) = (self.value(option, span), self.ty(ty, span));
                code!(at span => #option.map(__rt::Convert::<#ty>::convert))
            }
            Value::Apply { function, arguments, result, numeral } => {
                let span = self.span(function.span);
                let values = self.values(arguments, span);
                let call = self.apply(function, &values, result);
                match self.reading(numeral.as_ref(), None, arguments, span) {
                    Some(reading) => or_seldom(&reading, &call, span),
                    None => call,
                }
            }
            Value::Query { table: code, key, is_text, arguments } => {
                let table = self.written(code);
                let (deref, key) = (is_text.then(|| code!(at span => *)), self.value(key, span));
                let bindings = arguments.map(|tuple| self.bindings(code, &loaded(tuple, span), span));
                code!(at span => { use __rt::Lookup as _; #bindings (#table).look_up_in_query_table(&#deref #key) })
            }
            Value::Struct { path, names, fields } => {
                let (path, fields) = (self.tables.fragment(*path), self.values(fields, span));
                let names = names.iter().map(|name| self.identifier(name));
                code!(at span => (#path { #(#names: #fields),* }))
            }
            Value::Logged { log, kind, operands } => {
                let operands = self.values(operands, span);
                let (log, kind) = (self.log_type(*log), numbered("Kind", *kind));
                code!(at span => #log::#kind((#(#operands,)*)))
            }
            Value::Replayed { log, first, ty } => {
                let (first, ty) = (self.value(first, span), self.ty(ty, span));
                self.replay(*log, first, ty)
            }
            &Value::Items(table) => {
                let table = loaded(table, span);
                let finish = if self.flow.is_large { code!(at span => finish_apart) } else { code!(at span => finish) };
                code!(at span => #table.#finish(&mut __cx.pool))
            }
            &Value::Drained(table) => {
                let table = loaded(table, span);
                code!(at span => #table.drain())
            }
            &Value::Substituted(substitution) => {
                let substitution = loaded(substitution, span);
                code!(at span => #substitution.finish(&mut __cx.spare_draft, __in, __p))
            }
            Value::Marked { .. } => unreachable!("generated code builds its values"),
        }
    }

    /// Each of these traits is `Into`. They differ only in the message that rustc gives if there is no conversion.
    fn conversion(&mut self, value: &Value, ty: &Ty, span: Span) -> TokenStream {
        let (name, span) = match (value, ty) {
            (_, &Ty::Inferred { recovery: Some(recovery) }) => ("ConvertToRecovered", self.span(recovery)),
            (Value::Tuple(_) | Value::Slice { .. }, Ty::Vec(_)) => ("ConvertToList", span),
            (Value::Tuple(_), _) => ("ConvertSeveral", span),
            _ => ("Convert", span),
        };
        let (name, value, ty) = (Ident::new(name, ours(span)), self.value(value, span), self.ty(ty, span));
        code!(at span => __rt::#name::<#ty>::convert(#value))
    }

    fn text(&self, bytes: &[u8], span: Span) -> TokenStream {
        match self.header.options.input {
            Input::Text => {
                let text = String::from_utf8_lossy(bytes);
                code!(at span => #text)
            }
            Input::Bytes => {
                let text = Literal::byte_string(bytes);
                code!(at span => #text.as_slice())
            }
        }
    }

    pub(super) fn log(&self, table: Var) -> &'a Log {
        self.flow.logs.iter().find(|log| log.table == table).expect("lowering lists each log that it opens")
    }

    pub(super) fn log_type(&mut self, table: Var) -> Ident {
        let size = self.log(table).kinds.len();
        self.log_sizes.insert(size);
        numbered("Held", size)
    }

    /// The helpers that closures are called through, and the items of the logs.
    pub(super) fn value_items(&self) -> TokenStream {
        let helpers = self.closure_arities.iter().map(|&arity| {
            let (name, types, values) = (numbered("call", arity), names("A", arity), names("a", arity));
            code! {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn #name<__R, #(#types,)* __F: __rt::FnOnce(#(#types),*) -> __R>(#(#values: #types,)* __f: __F) -> __R { __f(#(#values),*) }
            }
        });
        let logs = self.log_sizes.iter().map(|&size| {
            let (name, types, kinds) = (numbered("Held", size), names("A", size), names("Kind", size));
            code!(enum #name<#(#types),*> { #(#kinds(#types)),* })
        });
        helpers.chain(logs).collect()
    }
}
