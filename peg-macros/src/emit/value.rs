//! Values, types and statements. Each is written at the user's token that it comes from, so that type errors land there.

use super::control::Exit;
use super::{Emitter, number, numbered, ours, variable};
use crate::collections::{Collected, Collection};
use crate::ir::{Collector, Statement, Value, Var};
use crate::sets::Input;
use crate::syntax::Function;
use crate::ty::Ty;
use proc_macro2::{Ident, Literal, Span, TokenStream};

pub fn input_type(input: Input, span: Span) -> TokenStream {
    if input == Input::Text { code!(at span => __rt::str) } else { code!(at span => [__rt::u8]) }
}

/// `value` as the type of `var` holds it: for a ghost, in a closure that never runs.
fn stored(var: Var, value: TokenStream, span: Span) -> TokenStream {
    if var.is_ghost { code!(at span => __rt::Ghost::of(|| #value)) } else { value }
}

fn loaded(var: Var, span: Span) -> TokenStream {
    let name = variable(var, span);
    if var.is_ghost { code!(at span => #name.get()) } else { code!(at span => #name) }
}

impl Emitter<'_> {
    pub(super) fn ty(&self, ty: &Ty, span: Span) -> TokenStream {
        let input = input_type(self.header.input, span);
        match ty {
            Ty::Slice => code!(at span => &'i #input),
            Ty::Cow => code!(at span => __rt::Cow<'i, #input>),
            Ty::Offset => code!(at span => __rt::usize),
            Ty::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.ty(part, span));
                code!(at span => (#(#parts,)*))
            }
            Ty::Vec(inner) | Ty::Option(inner) | Ty::Maybe(inner) => {
                let inner = self.ty(inner, span);
                if matches!(ty, Ty::Vec(_)) {
                    code!(at span => __rt::Vec<#inner>)
                } else {
                    code!(at span => __rt::Option<#inner>)
                }
            }
            Ty::Written(tokens, _) => tokens.clone(),
            Ty::Action | Ty::Inferred => code!(at span => _),
            Ty::Unwanted => code!(at span => ()),
        }
    }

    pub(super) fn type_of(&self, var: Var, ty: TokenStream, span: Span) -> TokenStream {
        if var.is_ghost { code!(at span => __rt::Ghost<#ty>) } else { ty }
    }

    pub(super) fn collector_type(&self, var: Var, collector: &Collector) -> TokenStream {
        let span = Span::call_site();
        let Collector::Table(item) = collector else {
            let input = input_type(self.header.input, span);
            return code!(__rt::Substitution<#input>);
        };
        let is_empty_log = self.program.logs.iter().any(|(log, kinds)| *log == var && kinds.is_empty());
        let item = self.ty(if is_empty_log { &Ty::Unwanted } else { item }, span);
        if var.is_ghost { code!(__rt::Ghost<__rt::Table<'i, #item>>) } else { code!(__rt::Table<'_, #item>) }
    }

    fn values(&mut self, values: &[Value], span: Span) -> Vec<TokenStream> {
        values.iter().map(|value| self.value(value, span)).collected()
    }

    /// A closure goes through a helper, which tells it the types of its parameters.
    fn apply(&mut self, function: &Function, arguments: &[TokenStream], result: &Ty) -> TokenStream {
        let (tokens, span) = (&function.tokens, function.span);
        if !function.is_closure {
            return quote::quote_spanned!(span=> #tokens(#(#arguments),*));
        }
        self.closure_arities.insert(arguments.len());
        let (helper, result) = (Ident::new(&format!("__call{}", arguments.len()), ours(span)), self.ty(result, span));
        let holes = arguments.iter().map(|_| code!(_));
        code!(at span => #helper::<#result, #(#holes,)* _>(#(#arguments,)* #tokens))
    }

    fn value(&mut self, value: &Value, span: Span) -> TokenStream {
        let name = |var: &Var| loaded(*var, span);
        match value {
            Value::Var(var) | Value::Seed(var) => name(var),
            &Value::Number(value) => code!(at span => #value),
            Value::None => code!(at span => __rt::None),
            Value::Text(bytes) if self.header.input == Input::Text => {
                let text = String::from_utf8_lossy(bytes);
                code!(at span => #text)
            }
            Value::Text(bytes) => {
                let text = Literal::byte_string(bytes);
                code!(at span => #text.as_slice())
            }
            Value::Slice(start, end) => {
                let (start, end) = (name(start), name(end));
                code!(at span => __rt::Encoding::part(__in, #start, #end))
            }
            Value::Conjured(ty) => {
                let ty = self.ty(ty, span);
                code!(at span => __rt::Ghost::<#ty>::NEW.get())
            }
            Value::CloneOf(var) | Value::Items(var) | Value::Drained(var) | Value::Substituted(var) => {
                let var = name(var);
                match value {
                    Value::CloneOf(_) => code!(at span => __rt::regrown(&#var)),
                    Value::Items(_) if self.program.is_large => code!(at span => #var.finish_apart(&mut __cx.pool)),
                    Value::Items(_) => code!(at span => #var.finish(&mut __cx.pool)),
                    Value::Drained(_) => code!(at span => #var.drain()),
                    _ => code!(at span => #var.finish(&mut __cx.spare_draft, __in, __p)),
                }
            }
            Value::Into(inner, ty, span) | Value::MapInto(inner, ty, span) => {
                let (inner, ty) = (self.value(inner, *span), self.ty(ty, *span));
                let into = code!(at *span => __rt::Convert::<#ty>::convert);
                if matches!(value, Value::Into(..)) {
                    code!(at *span => #into(#inner))
                } else {
                    code!(at *span => #inner.map(#into))
                }
            }
            Value::Apply { function, arguments, result } => {
                let arguments = self.values(arguments, function.span);
                self.apply(function, &arguments, result)
            }
            _ => self.compound(value, span),
        }
    }

    /// The values that only put others together.
    fn compound(&mut self, value: &Value, span: Span) -> TokenStream {
        let parts = self.values(value.operands(), span);
        let first = parts.first();
        match value {
            Value::Borrowed(_) => code!(at span => __rt::Cow::Borrowed(#first)),
            Value::Template(_) => {
                let input = input_type(self.header.input, span);
                code!(at span => __rt::template::<#input>(&[#(&#parts),*]))
            }
            Value::Some(_) => code!(at span => __rt::Some(#first)),
            Value::Or(_) => code!(at span => __rt::Option::or(#(#parts),*)),
            Value::Certain(_) => code!(at span => __rt::certain(#first)),
            Value::Query { table, is_text, .. } => {
                let deref = is_text.then(|| code!(at span => *));
                code!(at span => { use __rt::Lookup as _; (#table).look_up_in_query_table(&#deref #first) })
            }
            Value::Struct { path, names, .. } => code!(at span => (#path { #(#names: #parts),* })),
            Value::Held { log, kind, .. } => {
                let (log, kind) = (self.log_type(*log), numbered("Kind", *kind));
                code!(at span => #log::#kind((#(#parts,)*)))
            }
            _ => code!(at span => (#(#parts,)*)),
        }
    }

    fn log_kinds(&self, log: Var) -> Vec<(Function, usize)> {
        self.program.logs.iter().find(|(known, _)| *known == log).map(|(_, kinds)| kinds.clone()).unwrap_or_default()
    }

    fn log_type(&mut self, log: Var) -> Ident {
        let size = self.log_kinds(log).len();
        self.log_sizes.insert(size);
        numbered("Held", size)
    }

    pub(super) fn statement(&mut self, statement: &Statement) -> TokenStream {
        let here = Span::call_site();
        let name = |var: &Var| variable(*var, here);
        match statement {
            Statement::Mark(var) => {
                let var = name(var);
                code!(let #var = __p;)
            }
            &Statement::Let { var, ref ty, ref value, span } => {
                let (name, ty) = (variable(var, span), self.type_of(var, self.ty(ty, span), span));
                let value = value
                    .as_ref()
                    .map(|value| stored(var, self.value(value, span), span))
                    .map(|value| code!(at span => = #value));
                code!(at span => let mut #name: #ty #value;)
            }
            &Statement::Assign { var, ref value, span } | &Statement::Accumulate { var, ref value, span } => {
                let (name, value) = (variable(var, span), stored(var, self.value(value, span), span));
                code!(at span => #name = #value;)
            }
            Statement::Open(var, collector) => {
                let (name, ty, room) = (name(var), self.collector_type(*var, collector), self.fresh("room"));
                match collector {
                    _ if var.is_ghost => code!(let mut #name: #ty = __rt::Ghost::NEW;),
                    Collector::Table(_) => {
                        code!(let mut #room = __rt::Room::EMPTY; let mut #name: #ty = __rt::Table::new(&mut #room);)
                    }
                    Collector::Substitution => code!(let mut #name: #ty = __rt::Substitution::new(__p);),
                }
            }
            &Statement::Push { table, ref value, layers, span } => {
                let (name, value) = (loaded(table, span), self.value(value, span));
                let pattern =
                    (0..layers).fold(code!(at span => __item), |inner, _| code!(at span => __rt::Some(#inner)));
                let push = if layers == 0 {
                    code!(at span => #name.push(&mut __cx.pool, #value))
                } else {
                    code!(at span => if let #pattern = #value { #name.push(&mut __cx.pool, __item) })
                };
                let push = stored(table, push, span);
                code!(#push;)
            }
            Statement::Zip { columns, table } => self.zip(columns, *table),
            &Statement::Replay { log, accumulator } => self.replay(log, accumulator),
            Statement::Recycle(table) => (!table.is_ghost)
                .then(|| name(table))
                .map(|table| code!(#table.recycle(&mut __cx.pool);))
                .unwrap_or_default(),
            &Statement::Replace { substitution, start, ref value, span } => {
                let piece = self.value(if let Value::Borrowed(text) = value { text } else { value }, span);
                let (substitution, start) = (variable(substitution, span), variable(start, span));
                code!(at span => #substitution.replace(&mut __cx.spare_draft, __in, #start, __p, #piece);)
            }
            Statement::SaveGroup { slot, saved: var }
            | Statement::RestoreGroup { slot, saved: var }
            | Statement::SetGroup { slot, start: var } => {
                let (var, slot) = (name(var), number(*slot));
                match statement {
                    Statement::SaveGroup { .. } => code!(let #var = __lx.groups[#slot];),
                    Statement::RestoreGroup { .. } => code!(__lx.groups[#slot] = #var;),
                    _ => code!(__lx.groups[#slot] = __rt::Some((#var, __p));),
                }
            }
        }
    }

    fn zip(&self, columns: &[Var], table: Var) -> TokenStream {
        let here = Span::call_site();
        let [names, cells] =
            ["column", "cell"].map(|prefix| (0..columns.len()).map(|index| numbered(prefix, index)).listed());
        let (columns, name) = (columns.iter().map(|&column| loaded(column, here)), loaded(table, here));
        let zipped = code!({
            #(let mut #names = #columns; let mut #names = #names.drain();)*
            while let (#(__rt::Some(#cells),)*) = (#(__rt::Iterator::next(&mut #names),)*) { #name.push(&mut __cx.pool, (#(#cells,)*)); }
        });
        let zipped = stored(table, zipped, here);
        code!(#zipped;)
    }

    fn replay(&mut self, log: Var, accumulator: Var) -> TokenStream {
        let (here, kinds) = (Span::call_site(), self.log_kinds(log));
        if kinds.is_empty() {
            return TokenStream::new();
        }
        let (ty, mut arms) = (self.log_type(log), TokenStream::new());
        for (index, (function, arity)) in kinds.iter().enumerate() {
            let operands: Vec<_> =
                (0..*arity).map(|index| Ident::new(&format!("__operand{index}"), ours(function.span))).collected();
            let arguments: Vec<_> = [code!(at function.span => __so_far)]
                .into_iter()
                .chain(operands.iter().map(|operand| code!(#operand)))
                .collected();
            let (kind, call) = (numbered("Kind", index), self.apply(function, &arguments, &Ty::Action));
            arms.add_all(code!(at function.span => #ty::#kind((#(#operands,)*)) => __so_far = #call,));
        }
        let (name, start, log) = (variable(accumulator, here), loaded(accumulator, here), loaded(log, here));
        let folded = code!({
            let (mut __so_far, mut __log) = (#start, #log);
            for __held in __log.drain() { match __held { #arms } }
            __log.recycle(&mut __cx.pool);
            __so_far
        });
        let folded = stored(accumulator, folded, here);
        code!(#name = #folded;)
    }

    pub(super) fn decide(
        &mut self,
        function: &Function,
        arguments: &[Value],
        (result, ty): (Var, &Ty),
        start: Option<Var>,
        exit: &Exit,
    ) -> TokenStream {
        let span = function.span;
        let arguments = [vec![code!(at span => &mut __cursor)], self.values(arguments, span)].concat();
        let verdict = self.apply(function, &arguments, &Ty::Action);
        let outcome = match start.map(|start| variable(start, span)) {
            Some(start) => code!(at span => __rt::decide(__verdict, &__cursor, __rt::Some((&mut *__cx, #start, __p)))),
            None => code!(at span => __rt::decide(__verdict, &__cursor, __rt::None)),
        };
        let (result, ty, fail) = (variable(result, span), self.ty(ty, span), exit.take());
        code! { at span =>
            let mut __cursor = __rt::cursor(__in, __p);
            let __verdict = #verdict;
            let __rt::Some((__end, #result)): __rt::Option<(_, #ty)> = #outcome else { #fail };
            __p = __end;
        }
    }

    /// The helpers that closures are called through, and the items of the logs.
    pub(super) fn value_items(&self) -> TokenStream {
        let names = |prefix, count| (0..count).map(|index| numbered(prefix, index)).listed();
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
        helpers.chain(logs).collected()
    }
}
