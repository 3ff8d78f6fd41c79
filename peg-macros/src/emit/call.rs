//! The calls of routines, of Rust patterns and of other grammars.

use super::arguments::passed;
use super::emitter::Emitter;
use super::exit::{Exit, halt_or};
use super::names::{number, variable};
use super::overlap::Sharing;
use super::terminal::condition;
use super::tree::tape_argument;
use super::value::{input_type, loaded};
use pegsmith_compiler::CallKind;
use pegsmith_compiler::code::RustPatternForm;
use pegsmith_compiler::flow::SymbolTest;
use pegsmith_compiler::ir::{Call, External, Form};
use proc_macro2::{Ident, TokenStream};

impl Emitter<'_> {
    pub(super) fn call(&self, call: &Call, is_forwarded: &SymbolTest, exit: &Exit) -> TokenStream {
        let (name, receiver) = (self.name(call.procedure), self.receiver());
        let is_closure = self.routine(call.procedure).signature.form == Form::Closure;
        let callee = if is_closure { code!(#name) } else { code!(#receiver.#name) };
        let (is_recursive, depth) = (call.kind == CallKind::Recursive, self.depth());
        let guard = is_recursive.then(|| code! { if #depth == 0 { __cx.too_deep(__p); return __rt::None; } });
        let locals = match (self.has_locals, is_recursive) {
            (true, _) => code!(__lx),
            (false, true) => code!(__d - 1),
            (false, false) => code!(__d),
        };
        let state = call.state.map(|state| code!(, #state));
        let min_precedence = call.min_precedence.map(|min_precedence| {
            let levels = [min_precedence.loosest(), min_precedence.loosest_prefix()].map(number);
            code!(, [#(#levels),*])
        });
        let collectors = call.collectors.iter().map(|var| {
            let name = variable(*var, self.span(call.span));
            if self.borrowed.contains(var) { code!(, #name) } else { code!(, &mut #name) }
        });
        let results = call.results.iter().map(|&var| variable(var, self.span(call.span)));
        let outcome = if call.results.is_empty() { code!(__end) } else { code!((__end, #(#results),*, _)) };
        let on_none = if !call.facts.first_sets.can_fail() {
            let exit = if exit.takes_halts { exit } else { &self.leave }.cold();
            code!(#exit)
        } else if call.facts.halts {
            halt_or(exit)
        } else {
            code!(#exit)
        };
        let (tape, arguments) = (tape_argument(call.has_tape), passed(&call.arguments));
        let mut fresh =
            code!(#callee(__cx, #locals, __in, __p #tape #state #min_precedence #arguments #(#collectors)*));
        if self.header.grows_stack && matches!(call.kind, CallKind::Recursive | CallKind::Climb) {
            // The copy keeps the closure from taking the address of the position.
            let grown = code!(let __p = __p; __cx.with_more_stack(__p, |__cx| #fresh));
            fresh = code!((if __cx.is_low_on_stack() { #grown } else { #fresh }));
        }
        if is_recursive && self.has_locals {
            fresh = code!(({ #depth -= 1; let __outcome = #fresh; #depth += 1; __outcome }));
        }
        let (mut outcome_code, Sharing { mut before, on_failure, after }) = self.sharing(call, fresh);
        if *is_forwarded != SymbolTest::Never {
            let is_forwarded = condition(is_forwarded);
            before.extend(code! {
                let __outcome = #outcome_code;
                if let __rt::Some((__p, _, _)) = __outcome { if #is_forwarded { return __outcome; } }
            });
            outcome_code = code!(__outcome);
        }
        code! {
            #guard #before
            let __rt::Some(#outcome) = #outcome_code else { #on_failure #on_none };
            __p = __end;
            #after
        }
    }

    /// The type of the input, and a reference to the value.
    pub(super) fn external_parts(&self, External { pattern, span, .. }: &External) -> (TokenStream, TokenStream) {
        let span = self.span(*span);
        let input = input_type(self.header.options.input, span);
        let value = self.written(&pattern.code);
        let pattern = match pattern.form {
            RustPatternForm::Predicate => code!(at span => &__rt::predicate::<#input, _>(#value)),
            // If the name is undefined, the compiler suggests the class that is in scope here.
            RustPatternForm::NearClass(class) => {
                // rustc does not suggest an item that is defined at the very place of the error.
                let elsewhere = self.header.name.span();
                let class = Ident::new(class, span.located_at(elsewhere));
                let item = code!(at elsewhere => #[allow(dead_code, non_upper_case_globals)] const #class: () = (););
                code!(at span => { #item &#value })
            }
            RustPatternForm::Constant | RustPatternForm::Parser | RustPatternForm::Other => code!(at span => &(#value)),
        };
        (input, pattern)
    }

    pub(super) fn external(&self, external: &External, exit: &Exit) -> TokenStream {
        if external.pattern.form == RustPatternForm::Parser {
            return self.borrowed(external, exit);
        }
        let (External { shown, span, .. }, (input, pattern)) = (external, self.external_parts(external));
        let (span, depth) = (self.span(*span), self.depth());
        let outcome = match shown {
            Some(shown) => {
                code!(at span => __rt::External::<#input, _>::explain(#pattern, __cx, __in, __p, #depth, #shown))
            }
            None => code!(at span => __rt::External::<#input, _>::check(#pattern, __cx, __in, __p, #depth)),
        };
        let (outcome, on_none) = (self.with_own_arguments(external, outcome), halt_or(exit));
        code!(let __rt::Some(__end) = #outcome else { #on_none }; __p = __end;)
    }

    /// The `outcome` of `external`, with the arguments that it mentions in scope.
    fn with_own_arguments(&self, external: &External, outcome: TokenStream) -> TokenStream {
        let Some(var) = external.arguments else { return outcome };
        let span = self.span(external.span);
        let outcome = self.bound(
            &external.pattern.code,
            Some(loaded(var, span)),
            code!(let __outcome = #outcome; __outcome),
            span,
        );
        code!((#outcome))
    }

    fn borrowed(
        &self,
        external @ External { pattern, shown, result, span, .. }: &External,
        exit: &Exit,
    ) -> TokenStream {
        let span = self.span(*span);
        let (input, parser, on_none) =
            (input_type(self.header.options.input, span), self.written(&pattern.code), halt_or(exit));
        let way_in = match (shown, result) {
            (None, None) => code!(at span => check),
            (None, Some(_)) => code!(at span => build),
            (Some(_), None) => code!(at span => explain),
            (Some(_), Some(_)) => code!(at span => explain_and_build),
        };
        let depth = self.depth();
        let outcome = code!(at span => __rt::Borrowed::<#input>::#way_in(&(#parser), __cx, __in, __p, #depth));
        let outcome = self.with_own_arguments(external, outcome);
        let Some((result, ty)) = result else {
            return code!(let __rt::Some(__end) = #outcome else { #on_none }; __p = __end;);
        };
        let (result, ty) = (variable(*result, span), self.ty(ty, span));
        code! { at span =>
            let __rt::Some((__end, #result)) = #outcome else { #on_none };
            let #result = __rt::Convert::<#ty>::convert(#result);
            __p = __end;
        }
    }
}
