//! The code that shares work: attempts that are remembered, and outcomes that are left to spare.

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
    numbered(&format!("ticket{choices}_"), var.id)
}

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
    pub(super) fn memoised(&mut self, body: &Step, key: &MemoKey, run: RunKind, exit: &Exit) -> TokenStream {
        if !body.can_fail() && !key.is_predicate {
            return self.step(body, exit);
        }
        let (done, failed, attempt, mark) = (self.label(), self.label(), self.fresh("a"), self.fresh("s"));
        let seeds = key.seeds.iter().map(|marks| marks.map(|mark| variable(mark, Span::call_site())));
        let extents = groups(key.reads).chain(seeds.map(|[start, end]| code!(__rt::Some((#start, #end)))));
        let (site, has_scope) = (number(key.site), run.notes_failures());
        let (open, close) = has_scope.then(|| (code!(__cx.open();), code!(__cx.close_plainly();))).unzip();
        self.open_scopes += usize::from(has_scope);
        let body = self.step(body, &exit.reached_by(code!(break #failed;)));
        self.open_scopes -= usize::from(has_scope);
        let set_back = |has_matched: bool| code!(__lx.retries.set_back(__cx, #attempt, #mark, #has_matched););
        let on_failure = set_back(false);
        let on_match = if key.is_predicate {
            let on_match = set_back(true);
            code!(#on_match #close if true { break #done; })
        } else {
            code!(#close break #done;)
        };
        let known_match = key.is_predicate.then(|| code!(if __known == __rt::Some(true) { break #done; }));
        code! {
            #done: {
                let (#attempt, #mark) = ((#site, __p, [#(#extents),*]), __lx.retries.mark());
                let __known = __lx.retries.recall(__cx, #attempt);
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

    fn shared_targets(&self, target: CallTarget) -> Ident {
        let index = self.flow.shared_targets.iter().position(|spare| spare.target == target);
        numbered("spares", index.expect("only the calls that have spares share"))
    }

    /// The outcome of `call`, which is made by `fresh` unless one is to spare, and the code around that.
    pub(super) fn sharing(&self, call: &Call, fresh: TokenStream) -> (TokenStream, Sharing) {
        if !call.reuses && call.offers.is_none() {
            return (fresh, Sharing::default());
        }
        let (shared_targets, groups) = (self.shared_targets(call.target()), groups(call.facts.reads));
        let mut before = code!(let __call = __rt::Ticket(__p, [#(#groups),*]););
        let outcome = if call.reuses {
            code!((if __lx.#shared_targets.knows(__cx, __call) { __lx.#shared_targets.take(__cx, __call) } else { #fresh }))
        } else {
            fresh
        };
        let Some(receipt) = call.offers.map(|var| name(Receipt { var, choices: 0 })) else {
            return (outcome, Sharing { before, ..Sharing::default() });
        };
        let traces = if self.routine(call.procedure).run.notes_failures() {
            before.extend(code!(let __before = __cx.begin_notes();));
            code!(__cx.end_notes(__before))
        } else if call.facts.throws || call.facts.tries {
            before.extend(code!(let __before = __cx.events;));
            code!((__cx.events == __before).then_some(()))
        } else {
            code!(__rt::Some(()))
        };
        let (on_failure, after) =
            (code!(__lx.#shared_targets.fail(__call, #traces);), code!(let #receipt = __call.matched(#traces, __p);));
        (outcome, Sharing { before, on_failure, after })
    }

    pub(super) fn holding(&mut self, body: &Step, unused_results: &[UnusedResult], exit: &Exit) -> TokenStream {
        let mut offers = TokenStream::new();
        // The alternatives of a choice hold their values in one variable, and at most one has its ticket.
        for rivals in unused_results.chunk_by(|a, b| a.values == b.values && !a.values.is_empty()).rev() {
            let cases = rivals.iter().map(|unused_results| self.give(unused_results));
            offers.extend(code!(#(#cases)else*));
        }
        self.step(body, &exit.after(offers))
    }

    fn give(&self, unused_results: &UnusedResult) -> TokenStream {
        let (shared_targets, receipt) = (self.shared_targets(unused_results.target), name(unused_results.receipt));
        let values: Vec<_> = unused_results.values.iter().map(|&var| variable(var, Span::call_site())).collect();
        let give = match &values[..] {
            [] => code!(__lx.#shared_targets.give(__call, __end);),
            [only] if unused_results.layers > 0 => {
                let inside = (0..unused_results.layers).fold(code!(__value), |inner, _| code!(__rt::Some(#inner)));
                code!(if let #inside = #only { __lx.#shared_targets.give(__call, (__end, __value, __rt::Niche::Some)); })
            }
            _ => code!(__lx.#shared_targets.give(__call, (__end, #(#values),*, __rt::Niche::Some));),
        };
        code!(if let __rt::Some((__call, __end)) = #receipt { #give })
    }
}
