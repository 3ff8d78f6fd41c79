//! The code that shares work: the attempts in the failure memo, and the calls whose results are shared.

use super::arguments::tuple;
use super::emitter::Emitter;
use super::exit::Exit;
use super::names::{number, numbered, variable};
use pegsmith_compiler::GroupSet;
use pegsmith_compiler::flow::Step;
use pegsmith_compiler::ir::{Call, CallTarget, MemoKey, Receipt, RunKind, UnusedResult};
use proc_macro2::{Ident, Span, TokenStream};

/// The code for each of these groups.
pub fn groups(reads: GroupSet) -> impl Iterator<Item = TokenStream> {
    reads.slots().map(number).map(|slot| code!(__lx.groups[#slot]))
}

fn name(Receipt { var, choices }: Receipt) -> Ident {
    numbered(&format!("receipt{choices}_"), var.id)
}

/// Declares the receipt of a call ahead of the choice that holds the call, or sets it from the receipt inside that
/// choice.
pub fn receipt(receipt: Receipt, is_handed_on: bool) -> TokenStream {
    let (outer, inner) = (name(receipt), name(Receipt { choices: receipt.choices - 1, ..receipt }));
    if is_handed_on { code!(#outer = #inner;) } else { code!(let mut #outer = __rt::None;) }
}

/// The code around a call that shares outcomes.
#[derive(Default)]
pub struct Sharing {
    pub before: TokenStream,
    pub on_failure: TokenStream,
    pub after: TokenStream,
}

impl Emitter<'_> {
    /// The code for the texts that tell attempts at one offset apart: these groups, and the window.
    pub(super) fn texts(&self, reads: GroupSet) -> impl Iterator<Item = TokenStream> + use<> {
        groups(reads).chain(self.flow.has_windows.then(|| code!(__cx.window().as_group())))
    }

    /// An attempt that is passed over if the failure memo knows its outcome.
    pub(super) fn memoised(&mut self, body: &Step, key: &MemoKey, run: RunKind, exit: &Exit) -> TokenStream {
        let (done, failed, attempt, mark) = (self.label(), self.label(), self.fresh("a"), self.fresh("s"));
        let seeds = key.seeds.iter().map(|marks| marks.map(|mark| variable(mark, Span::call_site())));
        let texts = self.texts(key.reads).chain(seeds.map(|[start, end]| code!(__rt::Some((#start, #end)))));
        let mut spans =
            Vec::from_iter(texts.map(|text| if self.flow.has_arguments { code!(__Key::Text(#text)) } else { text }));
        for arguments in &key.arguments {
            let (kind, tuple) = (self.key_variant(&arguments.parameters), tuple(arguments));
            spans.push(code!(#kind(#tuple)));
        }
        let (site, has_scope) = (number(key.site), run.notes_failures());
        let (open, close) = has_scope.then(|| (code!(__cx.open_scope();), code!(__cx.merge_scope();))).unzip();
        self.open_scopes += usize::from(has_scope);
        let body = self.step(body, &exit.reached_by(code!(break #failed;)));
        self.open_scopes -= usize::from(has_scope);
        let backtrack = |has_matched: bool| code!(__lx.failure_memo.backtrack(__cx, #attempt, #mark, #has_matched););
        let on_failure = backtrack(false);
        let on_match = if key.is_predicate {
            let on_match = backtrack(true);
            code!(#on_match #close if true { break #done; })
        } else {
            code!(#close break #done;)
        };
        let known_match = key.is_predicate.then(|| code!(if __known == __rt::Some(true) { break #done; }));
        code! {
            #done: {
                let (#attempt, #mark) = ((#site, __p, [#(#spans),*]), __lx.failure_memo.mark());
                let __known = __lx.failure_memo.recall(__cx, #attempt);
                #known_match
                if __known.is_none() {
                    #open
                    #failed: { #body #on_match }
                    #on_failure #close
                }
                #exit
            }
        }
    }

    /// The field of the locals that holds the shared results of `target`.
    fn shared_results(&self, target: CallTarget) -> Ident {
        let index = self.flow.shared_targets.iter().position(|shared| shared.target == target);
        numbered("shared", index.expect("a call that shares its result has a shared target"))
    }

    /// The outcome of `call`, which is made by `fresh` unless a shared result stands in, and the code around the call.
    pub(super) fn sharing(&self, call: &Call, fresh: TokenStream) -> (TokenStream, Sharing) {
        if !call.reuses && call.offers.is_none() {
            return (fresh, Sharing::default());
        }
        let (results, groups) = (self.shared_results(call.target()), self.texts(call.facts.reads));
        let mut before = code!(let __call = __rt::CallKey(__p, [#(#groups),*]););
        let outcome = if call.reuses {
            let paste = call.has_tape.then(|| code!(.map(|__known| __tape.paste(__known))));
            code!((if __lx.#results.knows(__cx, __call) { __lx.#results.take(__cx, __call) #paste } else { #fresh }))
        } else {
            fresh
        };
        let Some(receipt) = call.offers.map(|var| name(Receipt { var, choices: 0 })) else {
            return (outcome, Sharing { before, ..Sharing::default() });
        };
        let record = if self.routine(call.procedure).run.notes_failures() {
            before.extend(code!(let __before = __cx.begin_attempt();));
            code!(__rt::end_shared_call(__cx, __before))
        } else if call.facts.throws || call.facts.tries {
            before.extend(code!(let __before = __cx.effect_count();));
            code!((__cx.effect_count() == __before).then_some(()))
        } else {
            code!(__rt::Some(()))
        };
        // In a tree the receipt says where the nodes of the call lie, too.
        before.extend(call.has_tape.then(|| code!(let __first = __tape.mark();)));
        let end = if call.has_tape { code!((__p, __first, __tape.mark())) } else { code!(__p) };
        let (on_failure, after) =
            (code!(__lx.#results.fail(__call, #record);), code!(let #receipt = __call.matched(#record, #end);));
        (outcome, Sharing { before, on_failure, after })
    }

    /// `body`, which on failure offers the results that it has not used to the alternatives after it.
    pub(super) fn sharing_on_failure(
        &mut self,
        body: &Step,
        unused_results: &[UnusedResult],
        exit: &Exit,
    ) -> TokenStream {
        let mut offers = TokenStream::new();
        // The alternatives of a choice hold their values in one variable, and at most one has a receipt.
        for rivals in unused_results.chunk_by(|a, b| a.values == b.values && !a.values.is_empty()).rev() {
            let cases = rivals.iter().map(|unused| self.give(unused));
            offers.extend(code!(#(#cases)else*));
        }
        self.step(body, &exit.after(offers))
    }

    fn give(&self, unused: &UnusedResult) -> TokenStream {
        let (results, receipt) = (self.shared_results(unused.target), name(unused.receipt));
        let values: Vec<_> = unused.values.iter().map(|&var| variable(var, Span::call_site())).collect();
        let has_tape = self.routine(unused.target.procedure).signature.has_tape;
        let give = |outcome: TokenStream| {
            let kept = if has_tape { code!((#outcome, __tape.copy(__first, __last))) } else { outcome };
            code!(__lx.#results.give(__call, #kept);)
        };
        let give = match &values[..] {
            [] => give(code!(__end)),
            [only] if unused.layers > 0 => {
                let inside = (0..unused.layers).fold(code!(__value), |inner, _| code!(__rt::Some(#inner)));
                let give = give(code!((__end, __value, __rt::Niche::Some)));
                code!(if let #inside = #only { #give })
            }
            _ => give(code!((__end, #(#values),*, __rt::Niche::Some))),
        };
        let end = if has_tape { code!((__end, __first, __last)) } else { code!(__end) };
        code!(if let __rt::Some((__call, #end)) = #receipt { #give })
    }
}
