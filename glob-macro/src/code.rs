//! A plan as Rust: the calls that the interpreter would make, each with its words as constants.

use crate::data::Constant;
use pegsmith_glob::__private::{Dfa, Plan, Step, Word};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// The body of a function from `path` to whether it matches.
pub(crate) fn matcher(plan: &Plan) -> TokenStream {
    let mut constants = Constants::default();
    let (gate, steps) = (plan.gate.constant(), constants.closure(&plan.steps));
    let items = constants.items;
    let shortcut = plan.short.as_ref().map(|short| {
        let short = short.constant();
        quote! {
            static SHORT: ShiftAnd = #short;
            if let Option::Some(verdict) = SHORT.decide(path) { return verdict; }
        }
    });
    let verdict = if plan.steps.is_empty() {
        quote!(GATE.admits(path))
    } else {
        // The gate is small enough to go into the caller's loop, and should not pay for the steps' registers.
        quote! {
            #[inline(never)]
            fn take_steps(path: &[u8]) -> bool { #shortcut Span::whole(path, #steps) }
            GATE.admits(path) && take_steps(path)
        }
    };
    quote!(const GATE: &Gate = &#gate; #(#items)* #verdict)
}

/// How much code `steps` make, in words compared.
pub(crate) fn size(steps: &[Step]) -> usize {
    let of = |step: &Step| match step {
        Step::Prefix(words) | Step::Suffix(words) | Step::Exact(words) => words.len(),
        Step::Infix(words) => 2 * words.len(),
        // Its table is data either way.
        Step::AcceptedBy(_) => 2,
        Step::Trim(..) | Step::WithinSegment | Step::EndsAtBoundary => 1,
        Step::FirstSegment(inner) | Step::LastSegment(inner) => 1 + size(inner),
        Step::Seek(words, then) | Step::SeekAround(words, _, then) => 2 + 2 * words.len() + size(then),
        Step::Attempt(ways) => ways.iter().map(|steps| 1 + size(steps)).sum(),
    };
    steps.iter().map(of).sum()
}

#[derive(Default)]
struct Constants {
    items: Vec<TokenStream>,
}

impl Constants {
    /// The words as nested pairs.
    fn choice(&mut self, words: &[Word]) -> TokenStream {
        let (name, value) = (format_ident!("WORD_{}", self.items.len()), words[0].constant());
        self.items.push(quote!(const #name: &Word = &#value;));
        if words.len() == 1 {
            return quote!(#name);
        }
        let rest = self.choice(&words[1..]);
        quote!((#name, #rest))
    }

    fn dfa(&mut self, dfa: &Dfa) -> TokenStream {
        let (name, value) = (format_ident!("DFA_{}", self.items.len()), dfa.constant());
        self.items.push(quote!(static #name: Dfa = #value;));
        quote!(&#name)
    }

    fn closure(&mut self, steps: &[Step]) -> TokenStream {
        let calls: Vec<_> = steps.iter().map(|step| self.call(step)).collect();
        if calls.is_empty() { quote!(|_| true) } else { quote!(|span| #(#calls)&&*) }
    }

    fn call(&mut self, step: &Step) -> TokenStream {
        let (method, arguments) = match step {
            Step::Prefix(words) => ("prefix", vec![self.choice(words)]),
            Step::Suffix(words) => ("suffix", vec![self.choice(words)]),
            Step::Trim(start, end) => ("trim", vec![start.constant(), end.constant()]),
            Step::Exact(words) => ("exact", vec![self.choice(words)]),
            Step::Infix(words) => ("infix", vec![self.choice(words)]),
            Step::AcceptedBy(dfa) => ("accepted_by", vec![self.dfa(&dfa[0])]),
            Step::WithinSegment => ("within_segment", vec![]),
            Step::EndsAtBoundary => ("ends_at_boundary", vec![]),
            Step::FirstSegment(inner) => ("first_segment", vec![self.closure(inner)]),
            Step::LastSegment(inner) => ("last_segment", vec![self.closure(inner)]),
            Step::Seek(words, then) => ("seek", vec![self.choice(words), self.closure(then)]),
            Step::SeekAround(clues, depth, then) => {
                ("seek_around", vec![self.choice(clues), depth.constant(), self.closure(then)])
            }
            Step::Attempt(ways) => {
                let ways = ways.iter().map(|steps| self.closure(steps));
                return quote!((#(span.attempt(#ways))||*));
            }
        };
        let method = format_ident!("{method}");
        quote!(span.#method(#(#arguments),*))
    }
}
