//! Procedures as methods and closures, and the calls to them.

use super::control::Exit;
use super::value::input_type;
use super::{Emitter, number, numbered, variable};
use crate::collections::{Collected, Collection};
use crate::diagnostic::nearest;
use crate::fragment::{is_sign, visible};
use crate::ir::{Call, ProcedureId};
use crate::read::PREDEFINED;
use crate::sets::{Input, Symbols};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};

impl Emitter<'_> {
    /// The `self` that actions see.
    fn receiver(&self) -> Ident {
        Ident::new("self", self.header.name.span())
    }

    pub(super) fn name(&self, id: ProcedureId) -> Ident {
        let rule: String = self.program.procedures[id.0].name.chars().filter(char::is_ascii_alphanumeric).collected();
        numbered(&format!("{}_", rule.to_ascii_lowercase()), id.0)
    }

    /// What a match returns, inside its `Option`.
    pub(super) fn outcome_type(&self, id: ProcedureId) -> TokenStream {
        let (procedure, here) = (&self.program.procedures[id.0], Span::call_site());
        let types = procedure
            .results
            .iter()
            .map(|(var, ty)| procedure.declared.clone().unwrap_or_else(|| self.type_of(*var, self.ty(ty, here), here)));
        if procedure.results.is_empty() { code!(__rt::usize) } else { code!((__rt::usize, #(#types),*)) }
    }

    fn parameters(&self, id: ProcedureId) -> TokenStream {
        let (procedure, input) = (&self.program.procedures[id.0], input_type(self.header.input, Span::call_site()));
        let names = self.header.generic_names(true);
        let locals = self.has_locals.then(|| code!(__lx: &mut __Locals<#names>,));
        let state = procedure.is_loop.then(|| code!(, mut __state: __rt::usize));
        let collectors = procedure.parameters.iter().map(|(var, collector)| {
            let (name, ty) = (variable(*var, Span::call_site()), self.collector_type(*var, collector));
            code!(, #name: &mut #ty)
        });
        code!(__cx: &mut __rt::Context<#input>, #locals __in: &'i #input, mut __p: __rt::usize, __d: __rt::usize #state #(#collectors)*)
    }

    fn body(&mut self, id: ProcedureId) -> TokenStream {
        let procedure = &self.program.procedures[id.0];
        self.procedure = procedure;
        let bytes = if self.header.input == Input::Text { code!(__in.as_bytes()) } else { code!(__in) };
        let guard = procedure.calls().iter().any(|call| call.is_turn).then(|| {
            code!(if __cx.out_of_stack(__p) {
                return __rt::None;
            })
        });
        let states: Vec<_> = procedure
            .states
            .iter()
            .map(|state| {
                self.known = Symbols::ALL;
                self.node(state, &Exit::from_function())
            })
            .collected();
        let results = procedure.results.iter().map(|(var, _)| variable(*var, Span::call_site()));
        let outcome = if procedure.results.is_empty() { code!(__p) } else { code!((__p, #(#results),*)) };
        if !procedure.is_loop {
            return code!(let __b = #bytes; #guard #(#states)* __rt::Some(#outcome));
        }
        // A Rust pattern or a recovery rule may match nothing, and make a left recursion of what looked like a loop.
        let (indexes, count) = ((0..states.len()).map(number), number(states.len()));
        let (watch, stall) = procedure
            .states
            .iter()
            .any(|state| state.effects.acts)
            .then(|| {
                let stall = code! {
                    (__since, __stalls) = if __p == __since { (__p, __stalls + 1) } else { (__p, 1) };
                    if __stalls > #count { __cx.too_deep(__p); return __rt::None; }
                };
                (code!(let (mut __since, mut __stalls) = (__p, 0usize);), stall)
            })
            .unzip();
        code! {
            let __b = #bytes;
            #guard #watch
            '__states: loop {
                #stall
                match __state { #(#indexes => { #states })* _ => {} }
                return __rt::Some(__p);
            }
        }
    }

    /// The method for a procedure, with the closures that it uses.
    pub(super) fn method(&mut self, id: ProcedureId) -> TokenStream {
        let (program, mut closures) = (self.program, TokenStream::new());
        let procedure = &program.procedures[id.0];
        for closure in
            program.reachable(procedure.calls().iter().map(|call| call.procedure), |callee| callee.is_closure)
        {
            let (name, parameters, outcome) =
                (self.name(closure), self.parameters(closure), self.outcome_type(closure));
            let (lints, body) = (&program.procedures[closure.0].lints, self.body(closure));
            closures.add_all(code!(#lints let #name = |#parameters| -> __rt::Option<#outcome> { #body };));
        }
        let (name, parameters, outcome, body) =
            (self.name(id), self.parameters(id), self.outcome_type(id), self.body(id));
        let (receiver, lints) = (self.receiver(), &procedure.lints);
        let lifetime = (!self.header.has_input_lifetime()).then(|| code!(<'i>));
        let signature = code!(#lifetime(&#receiver, #parameters) -> __rt::Option<#outcome>);
        if procedure.is_memo {
            let (fresh, cache) = (numbered("fresh", id.0), numbered("memo", id.0));
            let ty = procedure.declared.as_ref().and_then(|ty| ty.clone().into_iter().next());
            // `Clone` is asked for here alone, so that its lack is one error, at the rule's type.
            let span = ty.map_or(Span::call_site(), |ty| ty.span());
            let copy = code!(at span => |__known: &#outcome| __rt::cached(__known));
            return code! {
                fn #name #signature {
                    let __copy = #copy;
                    if let __rt::Some(__known) = __lx.#cache.recall(__cx, __p, __copy) { return __known; }
                    let __mark = __cx.mark();
                    let __outcome = #receiver.#fresh(__cx, __lx, __in, __p, __d);
                    __lx.#cache.keep(__cx, __p, __mark, __outcome.as_ref().map(__copy));
                    __outcome
                }
                #lints fn #fresh #signature { #closures #body }
            };
        }
        // Debug builds keep their frames small.
        let inline = procedure.is_inline.then(|| code!(#[cfg_attr(not(debug_assertions), inline(always))]));
        let hint = inline.or_else(|| procedure.explains.then(|| code!(#[cold] #[inline(never)])));
        code!(#lints #hint fn #name #signature { #closures #body })
    }

    /// What to do when a call has returned `None`.
    fn on_failure(can_fail: bool, can_halt: bool, exit: &Exit) -> TokenStream {
        if !can_fail {
            return code!(__rt::cold_path(); return __rt::failure(););
        } else if exit.leaves_function {
            return exit.take();
        }
        let (halt, fail) = (
            can_halt.then(|| {
                code!(if __cx.halted() {
                    return __rt::None;
                })
            }),
            exit.take(),
        );
        code!(#halt #fail)
    }

    pub(super) fn call(&mut self, call: &Call, exit: &Exit) -> TokenStream {
        let (name, receiver) = (self.name(call.procedure), self.receiver());
        let callee =
            if self.program.procedures[call.procedure.0].is_closure { code!(#name) } else { code!(#receiver.#name) };
        let guard = call.is_turn.then(|| {
            code!(if __d == 0 {
                __cx.too_deep(__p);
                return __rt::None;
            })
        });
        let depth = if call.is_turn { code!(__d - 1) } else { code!(__d) };
        let (locals, state) = (self.has_locals.then(|| code!(__lx,)), call.state.map(|state| code!(, #state)));
        let collectors = call.collectors.iter().map(|&var| {
            let name = variable(var, call.span);
            if self.procedure.parameters.iter().any(|(own, _)| *own == var) {
                code!(, #name)
            } else {
                code!(, &mut #name)
            }
        });
        let results = call.results.iter().map(|&var| variable(var, call.span));
        let outcome = if call.results.is_empty() { code!(__end) } else { code!((__end, #(#results),*)) };
        let fail = Self::on_failure(call.facts.reach.can_fail(), call.facts.halts, exit);
        code! {
            #guard
            let __rt::Some(#outcome) = #callee(__cx, #locals __in, __p, #depth #state #(#collectors)*) else { #fail };
            __p = __end;
        }
    }

    pub(super) fn external(
        &mut self,
        value: &TokenStream,
        shown: Option<&str>,
        span: Span,
        exit: &Exit,
    ) -> TokenStream {
        let input = input_type(self.header.input, span);
        let pattern = match &visible(value.clone())[..] {
            [open, _, close, ..] if is_sign(Some(open), '|') && is_sign(Some(close), '|') => {
                code!(at span => &__rt::predicate::<#input, _>(#value))
            }
            // If the name is undefined, the compiler suggests the class that is in scope here.
            [TokenTree::Ident(name)]
                if let Some(near) =
                    nearest(&name.to_string(), PREDEFINED.map(|(long, ..)| long)).filter(|near| name != near) =>
            {
                // It suggests nothing that is defined at the very place of the error.
                let elsewhere = self.header.name.span();
                let near = Ident::new(near, name.span().located_at(elsewhere));
                let item = code!(at elsewhere => #[allow(dead_code, non_upper_case_globals)] const #near: () = (););
                code!(at span => { #item &#value })
            }
            _ => code!(at span => &(#value)),
        };
        let outcome = match shown {
            Some(shown) => {
                code!(at span => __rt::External::<#input, _>::explain(#pattern, __cx, __in, __p, __d, #shown))
            }
            None => code!(at span => __rt::External::<#input, _>::check(#pattern, __cx, __in, __p, __d)),
        };
        let fail = Self::on_failure(true, true, exit);
        code!(let __rt::Some(__end) = #outcome else { #fail }; __p = __end;)
    }
}
