//! The statements that build values, and the calls of `=>` and `->?` functions.

use super::emitter::Emitter;
use super::exit::{Exit, halt_or};
use super::names::{number, numbered, variable};
use super::value::{loaded, names, or_seldom, stored};
use crate::rust::ours;
use pegsmith_compiler::ir::{Collector, MatchTimeCall, Statement, TryCall, Value, Var};
use pegsmith_compiler::ty::Ty;
use proc_macro2::{Ident, Span, TokenStream};

impl Emitter<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) -> TokenStream {
        let name = |var: Var| variable(var, Span::call_site());
        match *statement {
            Statement::Mark(mark) => {
                let mark = name(mark);
                code!(let #mark = __p;)
            }
            Statement::Let { var, ref ty, ref value, span } => {
                let span = self.span(span);
                let (name, ty) = (variable(var, span), self.type_of(var, ty, span));
                let Some(value) = value else { return code!(at span => let mut #name: #ty;) };
                let value = stored(var, self.value(value, span), span);
                code!(at span => let mut #name: #ty = #value;)
            }
            Statement::Assign { var, ref value, span } | Statement::Accumulate { var, ref value, span } => {
                let span = self.span(span);
                let (name, value) = (variable(var, span), stored(var, self.value(value, span), span));
                code!(at span => #name = #value;)
            }
            Statement::Open(var, ref collector) => self.open(var, collector),
            Statement::Push { table, ref value, layers, span } => self.push(table, value, layers, self.span(span)),
            Statement::Zip { ref columns, table } => zip(columns, table),
            Statement::Recycle(table) if table.is_ghost => TokenStream::new(),
            Statement::Recycle(table) => {
                let table = name(table);
                code!(#table.recycle(&mut __cx.pool);)
            }
            Statement::Replace { substitution, start, ref value, span } => {
                let span = self.span(span);
                let piece = self.value(if let Value::Borrowed(text) = value { text } else { value }, span);
                let (substitution, start) = (variable(substitution, span), variable(start, span));
                code!(at span => #substitution.replace(&mut __cx.spare_draft, __in, #start, __p, #piece);)
            }
            Statement::MarkDraft { substitution, mark } => {
                let (substitution, mark) = (name(substitution), name(mark));
                code!(let #mark = #substitution.mark();)
            }
            Statement::DropBlanks { substitution, mark, start } => {
                let (substitution, mark, start) = (name(substitution), name(mark), name(start));
                code!(#substitution.give_back(#mark, #start..__p);)
            }
            Statement::SaveGroup { slot, saved } => {
                let (slot, saved) = (number(slot), name(saved));
                code!(let #saved = __lx.groups[#slot];)
            }
            Statement::RestoreGroup { slot, saved } => {
                let (slot, saved) = (number(slot), name(saved));
                code!(__lx.groups[#slot] = #saved;)
            }
            Statement::Note(note) => super::tree::note(note),
            Statement::SetFlag(flag) => {
                let flag = name(flag);
                code!(#flag = 1;)
            }
            Statement::SetGroup { slot, start } => {
                let (slot, start) = (number(slot), name(start));
                code!(__lx.groups[#slot] = __rt::Some((#start, __p));)
            }
        }
    }

    fn open(&mut self, var: Var, collector: &Collector) -> TokenStream {
        let (name, ty) = (variable(var, Span::call_site()), self.collector_type(var, collector));
        if var.is_ghost {
            return code!(let mut #name: #ty = __rt::Ghost::NEW;);
        }
        match collector {
            Collector::Table(_) | Collector::Log => {
                let room = self.fresh("room");
                code!(let mut #room = __rt::Room::EMPTY; let mut #name: #ty = __rt::Table::new(&mut #room);)
            }
            Collector::Substitution => code!(let mut #name: #ty = __rt::Substitution::new(__p);),
        }
    }

    fn push(&mut self, table: Var, value: &Value, layers: usize, span: Span) -> TokenStream {
        let (name, value) = (loaded(table, span), self.value(value, span));
        let push = if layers == 0 {
            code!(at span => #name.push(&mut __cx.pool, #value))
        } else {
            let pattern = (0..layers).fold(code!(at span => __item), |inner, _| code!(at span => __rt::Some(#inner)));
            code!(at span => if let #pattern = #value { #name.push(&mut __cx.pool, __item) })
        };
        let push = stored(table, push, span);
        code!(#push;)
    }

    /// `first`, with the operands in `log` applied to it.
    pub(super) fn replay(&mut self, log: Var, first: TokenStream, ty: TokenStream) -> TokenStream {
        let kinds = &self.log(log).kinds;
        if kinds.is_empty() {
            return code!({ let __so_far: #ty = #first; __so_far });
        }
        let log_type = self.log_type(log);
        let mut arms = TokenStream::new();
        for (index, (function, arity)) in kinds.iter().enumerate() {
            let span = self.span(function.span);
            let operands: Vec<_> = (0..*arity).map(|at| Ident::new(&format!("__operand{at}"), ours(span))).collect();
            let mut arguments = vec![code!(at span => __so_far)];
            arguments.extend(operands.iter().map(|operand| code!(#operand)));
            let (kind, call) = (numbered("Kind", index), self.apply(function, &arguments, &Ty::Action));
            arms.extend(code!(at span => #log_type::#kind((#(#operands,)*)) => __so_far = #call,));
        }
        let log = loaded(log, Span::call_site());
        code!({
            let (mut __so_far, mut __log): (#ty, _) = (#first, #log);
            for __held in __log.drain() { match __held { #arms } }
            __log.recycle(&mut __cx.pool);
            __so_far
        })
    }

    pub(super) fn try_call(&mut self, try_call: &TryCall, exit: &Exit) -> TokenStream {
        let span = self.span(try_call.function.span);
        let arguments = self.values(&try_call.arguments, span);
        // A path is named once, since Rust may have to infer its generic arguments.
        let path =
            (try_call.numeral.is_some() && !try_call.function.is_closure()).then(|| Ident::new("__parse", ours(span)));
        let answer = match &path {
            Some(path) => code!(at span => #path(#(#arguments),*)),
            None => self.apply(&try_call.function, &arguments, &Ty::Action),
        };
        let (start, result, ty) =
            (variable(try_call.site.start, span), variable(try_call.result, span), self.ty(&try_call.ty, span));
        let site = number(try_call.site.pattern.0);
        let on_error = if try_call.is_final { code!(return __rt::failure();) } else { halt_or(exit) };
        let call = code! { at span =>
            let __answer = __rt::Fallible::result(#answer);
            let __rt::Some(#result): __rt::Option<#ty> = __rt::accept(__answer, __cx, #site, #start..__p) else { #on_error };
        };
        let Some(reading) = self.reading(try_call.numeral.as_ref(), path.as_ref(), &try_call.arguments, span) else {
            return call;
        };
        // Digits that are refused go to the function after all, since only it can make the error.
        let (function, value) =
            (self.written(&try_call.function.code), or_seldom(&reading, &code!(#call #result), span));
        let path = path.map(|path| code!(at span => let #path = &#function;));
        code!(at span => #path let #result = #value;)
    }

    pub(super) fn decide(&mut self, decision: &MatchTimeCall, exit: &Exit) -> TokenStream {
        let span = self.span(decision.function.span);
        let result = variable(decision.result, span);
        let mut arguments = vec![code!(at span => &mut __cursor)];
        arguments.extend(self.values(&decision.arguments, span));
        let verdict = self.apply(&decision.function, &arguments, &Ty::Action);
        let record = match decision.start.map(|start| variable(start, span)) {
            Some(start) => code!(at span => __rt::Some(#start..__p)),
            None => code!(at span => __rt::None),
        };
        let ty = self.ty(&decision.ty, span);
        let call = code! { at span =>
            let mut __cursor = __rt::cursor(__in, __p);
            let __verdict = #verdict;
            let __rt::Some((__end, #result)): __rt::Option<(_, #ty)> = __rt::decide(__verdict, &__cursor, __cx, #record) else { #exit };
            __p = __end;
        };
        let Some(reading) = self.reading(decision.numeral.as_ref(), None, &decision.arguments, span) else {
            return call;
        };
        code! { at span =>
            let #result = match #reading {
                __rt::Reading::Number(__number) => __number,
                __rt::Reading::Refused => { __rt::cold_path(); #exit }
                __rt::Reading::Unknown => { #call #result }
            };
        }
    }
}

fn zip(columns: &[Var], table: Var) -> TokenStream {
    let here = Span::call_site();
    let (names, cells) = (names("column", columns.len()), names("cell", columns.len()));
    let (columns, name) = (columns.iter().map(|&column| loaded(column, here)), loaded(table, here));
    let zipped = code!({
        #(let mut #names = #columns; let mut #names = #names.drain();)*
        while let (#(__rt::Some(#cells),)*) = (#(__rt::Iterator::next(&mut #names),)*) { #name.push(&mut __cx.pool, (#(#cells,)*)); }
    });
    let zipped = stored(table, zipped, here);
    code!(#zipped;)
}
