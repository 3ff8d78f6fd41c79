//! Routines as methods and closures.

use super::arguments::{passed, tuple, type_checks};
use super::emitter::Emitter;
use super::exit::{Epilogues, Exit};
use super::names::{number, numbered, variable};
use super::resume::Bookmark;
use super::tree::tape_argument;
use super::value::input_type;
use pegsmith_compiler::flow::{Inlining, Routine};
use pegsmith_compiler::ir::{Form, ProcedureId, Signature};
use pegsmith_compiler::sets::Input;
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;

impl Emitter<'_> {
    /// The `self` that actions see.
    pub(super) fn receiver(&self) -> Ident {
        Ident::new("self", self.header.receiver)
    }

    pub(super) fn name(&self, id: ProcedureId) -> Ident {
        let rule: String = self.routine(id).signature.name.chars().filter(char::is_ascii_alphanumeric).collect();
        numbered(&format!("{}_", rule.to_ascii_lowercase()), id.0)
    }

    /// What a match returns, inside its `Option`.
    pub(super) fn outcome_type(&self, signature: &Signature) -> TokenStream {
        let here = Span::call_site();
        let types = signature.results.iter().map(|(var, ty)| match &signature.declared {
            Some(declared) => self.tables.fragment(declared.tokens),
            None => self.type_of(*var, ty, here),
        });
        if signature.results.is_empty() { code!(__rt::usize) } else { code!((__rt::usize, #(#types),*, __rt::Niche)) }
    }

    /// What a cache keeps of a match: the outcome, and in a tree its nodes.
    pub(super) fn cached_type(&self, id: ProcedureId) -> TokenStream {
        let signature = &self.routine(id).signature;
        let outcome = self.outcome_type(signature);
        if signature.has_tape { code!((#outcome, __rt::Nodes)) } else { outcome }
    }

    /// Whether it skips blanks and knows where the latest ended. Those that make nodes are read again, and so are
    /// all where a window might end in them.
    pub(super) fn has_latest_blanks(&self, id: ProcedureId) -> bool {
        let signature = &self.routine(id).signature;
        signature.form == Form::Blanks && !signature.has_tape && !self.flow.has_windows
    }

    fn parameters(&self, signature: &Signature) -> TokenStream {
        let input = input_type(self.header.options.input, Span::call_site());
        let generics = self.header.generics_with_input_lifetime();
        let (_, generics, _) = generics.split_for_impl();
        let locals = if self.has_locals { code!(__lx: &mut __Locals #generics) } else { code!(__d: __rt::usize) };
        let state = (signature.form == Form::Loop).then(|| code!(, mut __state: __rt::usize));
        let min_precedence = signature.has_min_precedence.then(|| code!(, __min_precedence: __rt::MinPrecedence));
        let tape = signature.has_tape.then(|| code!(, __tape: &mut __rt::Tape));
        let collectors = signature.parameters.iter().map(|(var, collector)| {
            let (name, ty) = (variable(*var, Span::call_site()), self.collector_type(*var, collector));
            code!(, #name: &mut #ty)
        });
        let arguments = signature.arguments.iter().map(|own| {
            let (name, ty) = (tuple(own), self.tuple_type(&own.parameters));
            code!(, #name: #ty)
        });
        code!(__cx: &mut __rt::Context<'_, #input>, #locals, __in: &'i #input, mut __p: __rt::usize #tape #state #min_precedence #(#arguments)* #(#collectors)*)
    }

    fn body(&mut self, routine: &Routine) -> TokenStream {
        self.borrowed = routine.signature.parameters.iter().map(|&(var, _)| var).collect();
        let mut head = match self.header.options.input {
            Input::Text => code!(let __b = __in.as_bytes();),
            Input::Bytes => code!(let __b = __in;),
        };
        head.extend(routine.signature.arguments.iter().map(|own| type_checks(&own.parameters, self.tables)));
        if routine.checks_stack && !self.header.grows_stack {
            head.extend(code! { if __cx.out_of_stack(__p) { return __rt::None; } });
        }
        if let Form::Prefilter(loops) = routine.signature.form {
            let prefilter = self.prefilter(&routine.states[0], loops);
            return code!(#head #prefilter);
        }
        let epilogues = Epilogues::default();
        self.leave = epilogues.exit();
        let states: Vec<_> = routine.states.iter().map(|state| self.step(state, &epilogues.exit())).collect();
        self.leave = Exit::from_function();
        if routine.signature.form == Form::Loop {
            let state = Ident::new("__state", Span::mixed_site());
            let Bookmark { resume, keep } = self.bookmark(routine.resumption, Some(&state));
            let tail = (code!(let mut __tail = __rt::TailNodes::default();), code!(__tail.close(__tape, __p);));
            let (open, close) = routine.signature.has_tape.then_some(tail).unzip();
            let states = epilogues.around(state_machine(keep, &states, close, routine.may_stall));
            return code!(#head #open #resume #states);
        }
        let results: Vec<_> =
            routine.signature.results.iter().map(|&(var, _)| variable(var, Span::call_site())).collect();
        let outcome = if results.is_empty() { code!(__p) } else { code!((__p, #(#results),*, __rt::Niche::Some)) };
        let body = epilogues.around(code!(#(#states)* return __rt::Some(#outcome);));
        code!(#head #body)
    }

    fn closure(&mut self, id: ProcedureId) -> TokenStream {
        let routine @ Routine { signature, .. } = self.routine(id);
        let (name, lints) = (self.name(id), self.tables.attributes(&signature.lints.0));
        let (parameters, outcome) = (self.parameters(signature), self.outcome_type(signature));
        let body = self.body(routine);
        code!(#lints let #name = |#parameters| -> __rt::Option<#outcome> { #body };)
    }

    /// The method for a routine, with the closures that it uses.
    pub(super) fn method(&mut self, id: ProcedureId) -> TokenStream {
        let routine @ Routine { signature, .. } = self.routine(id);
        let closures: TokenStream = routine.closures.iter().map(|&closure| self.closure(closure)).collect();
        let body = self.body(routine);
        let (name, receiver, lints) = (self.name(id), self.receiver(), self.tables.attributes(&signature.lints.0));
        let (parameters, outcome) = (self.parameters(signature), self.outcome_type(signature));
        let lifetime = (!self.header.has_input_lifetime()).then(|| code!(<'i>));
        let head = code!(#lifetime(&#receiver, #parameters) -> __rt::Option<#outcome>);
        let fresh = numbered("fresh", id.0);
        let wrapper = match signature.form {
            Form::Memo => Some(self.cached(id, &fresh)),
            Form::Blanks if self.has_latest_blanks(id) => Some(self.latest(id, &fresh)),
            Form::Blanks | Form::UncachedBlanks => Some(self.skipping(id, &fresh)),
            Form::Method | Form::Closure | Form::Loop | Form::Prefilter(_) => None,
        };
        if let Some(wrapper) = wrapper {
            return code!(fn #name #head { #wrapper } #lints fn #fresh #head { #closures #body });
        }
        let hint = match routine.inlining {
            // Debug builds keep their frames small.
            Inlining::Always => code!(#[cfg_attr(not(debug_assertions), inline(always))]),
            Inlining::UpToRust => TokenStream::new(),
            Inlining::Never => code!(#[inline(never)]),
            Inlining::Cold => code!(#[cold] #[inline(never)]),
        };
        code!(#lints #hint fn #name #head { #closures #body })
    }

    /// The type and the value of all that the outcome of a `#[memo]` rule depends on, besides the position.
    pub(super) fn memo_key(&self, id: ProcedureId) -> (TokenStream, TokenStream) {
        let signature = &self.routine(id).signature;
        let levels = signature.has_min_precedence.then(|| (code!(__rt::MinPrecedence), code!(__min_precedence)));
        let window = self.flow.has_windows.then(|| (code!(__rt::Window), code!(__cx.window())));
        let arguments =
            signature.arguments.iter().map(|own| (self.tuple_type(&own.parameters), tuple(own).into_token_stream()));
        let (types, values): (Vec<_>, Vec<_>) = levels.into_iter().chain(window).chain(arguments).unzip();
        (code!((#(#types,)*)), code!((#(#values,)*)))
    }

    /// Calls the method `fresh` unless the outcome at this position is known.
    fn cached(&self, id: ProcedureId, fresh: &Ident) -> TokenStream {
        let signature = &self.routine(id).signature;
        let (cache, receiver, outcome) = (numbered("memo", id.0), self.receiver(), self.outcome_type(signature));
        // `Clone` is asked for here alone, so that its lack is one error, at the rule's type.
        let ty = signature.declared.as_ref().and_then(|ty| self.tables.fragment(ty.tokens).into_iter().next());
        let span = ty.map_or(Span::call_site(), |ty| ty.span());
        let values: Vec<_> = signature.results.iter().map(|&(var, _)| variable(var, span)).collect();
        let copy = if values.is_empty() {
            code!(|__end: &#outcome| *__end)
        } else {
            let copies = code!(at span => #(__rt::cached(#values)),*);
            code!(|(__end, #(#values),*, __niche): &#outcome| (*__end, #copies, *__niche))
        };
        let ((_, key), arguments) = (self.memo_key(id), passed(&signature.arguments));
        let min_precedence = signature.has_min_precedence.then(|| code!(, __min_precedence));
        let argument = code!(#min_precedence #arguments);
        if signature.has_tape {
            return code! {
                let (__copy, __key, __first) = (#copy, #key, __tape.mark());
                let __start = match __lx.#cache.recall(__cx, __p, __key, |(__known, __nodes)| (__copy(__known), __nodes.clone())) {
                    __rt::Ok(__known) => return __known.map(|__known| __tape.paste(__known)),
                    __rt::Err(__start) => __start,
                };
                let __outcome = #receiver.#fresh(__cx, __lx, __in, __p, __tape #argument);
                let __kept = __outcome.as_ref().map(|__outcome| (__copy(__outcome), __tape.copy(__first, __tape.mark())));
                __lx.#cache.keep(__cx, __p, __key, __start, __kept);
                __outcome
            };
        }
        code! {
            let (__copy, __key) = (#copy, #key);
            let __start = match __lx.#cache.recall(__cx, __p, __key, __copy) {
                __rt::Ok(__known) => return __known,
                __rt::Err(__start) => __start,
            };
            let __outcome = #receiver.#fresh(__cx, __lx, __in, __p #argument);
            __lx.#cache.keep(__cx, __p, __key, __start, __outcome.as_ref().map(__copy));
            __outcome
        }
    }

    /// Calls the method `fresh` unless the latest blanks of this kind began here.
    fn latest(&self, id: ProcedureId, fresh: &Ident) -> TokenStream {
        let (latest, skipping) = (numbered("blanks", id.0), self.skipping(id, fresh));
        let keep = if self.routine(id).throws {
            code!(keep_if_sound(__cx, __mark, __p, __end))
        } else {
            code!(keep(__p, __end))
        };
        code! {
            if let __known @ __rt::Some(_) = __lx.#latest.recall(__p) { return __known; }
            let __mark = __cx.mark();
            let __end = #skipping?;
            __lx.#latest.#keep;
            __rt::Some(__end)
        }
    }

    /// Calls the method `fresh`, which skips blanks; under `parse_recovering`, again after each error in them.
    fn skipping(&self, id: ProcedureId, fresh: &Ident) -> TokenStream {
        let (receiver, tape) = (self.receiver(), tape_argument(self.routine(id).signature.has_tape));
        let call = code!(#receiver.#fresh(__cx, __lx, __in, __p #tape));
        if !self.routine(id).throws {
            return call;
        }
        let probe = match self.routine(id).signature.probe.map(|probe| self.name(probe)) {
            Some(probe) => self.with_own_caches(&code!(), &code!(#receiver.#probe(__cx, __lx, __in, __p))),
            None => code!(|_, _| __rt::None),
        };
        // An error in the blanks halts without restoring the named groups, so that is done here.
        code!(__rt::skip_past_errors(__cx, __p..__in.len(), #probe, |__cx, __p| {
            let (__groups, __end) = (__lx.groups, #call);
            __lx.groups = __groups;
            __end
        }))
    }
}

fn state_machine(
    before: TokenStream,
    states: &[TokenStream],
    after: Option<TokenStream>,
    may_stall: bool,
) -> TokenStream {
    let (indexes, count) = ((0..states.len()).map(number), number(states.len()));
    let iteration = code! {
        #before
        match __state { #(#indexes => { #states })* _ => {} }
        #after
        return __rt::Some(__p);
    };
    if !may_stall {
        return code!('__states: loop { #iteration });
    }
    code! {
        let (mut __since, mut __stalls) = (__p, 0usize);
        '__states: loop {
            (__since, __stalls) = if __p == __since { (__p, __stalls + 1) } else { (__p, 1) };
            if __stalls > #count { __cx.too_deep(__p); return __rt::None; }
            #iteration
        }
    }
}
