//! Labels, and the calls of `#[recover]` rules.

use super::arguments::{for_recovery, passed};
use super::emitter::Emitter;
use super::exit::{Checkpoint, Exit, halt_or};
use super::names::numbered;
use super::overlap::groups;
use pegsmith_compiler::flow::RecoverCall;
use pegsmith_compiler::ir::{Arguments, ProcedureId, RecoverySite};
use pegsmith_compiler::notation::Message;
use proc_macro2::TokenStream;

pub fn label_value(Message { text, name, expected }: &Message) -> TokenStream {
    let name = name.as_ref().map_or(code!(__rt::None), |name| code!(__rt::Some(__rt::Static(#name))));
    let expected = code!(__rt::Static(&[#(__rt::Static(#expected)),*]));
    code!(__rt::Static(&__rt::Label { message: __rt::Static(#text), name: #name, expected: #expected }))
}

pub fn throw(message: &Message, exit: &Exit) -> TokenStream {
    let label = label_value(message);
    code!(if __cx.throw(__p, &#label) { return __rt::None; } #exit)
}

pub fn recover(message: &Message, exit: &Exit) -> TokenStream {
    let label = label_value(message);
    code!(if !(__rt::recover_at_label(__cx, __p, &#label)) { #exit })
}

impl Emitter<'_> {
    pub(super) fn recover_call(&mut self, recover_call: &RecoverCall, exit: &Exit) -> TokenStream {
        let (done, failed, start, mark) = (self.label(), self.label(), self.fresh("s"), self.fresh("s"));
        let on_failure = Exit::for_halts_too(code!(break #failed;));
        let (call, recovery) =
            (self.step(&recover_call.call, &on_failure), self.step(&recover_call.recovery, &on_failure));
        let Checkpoint { save, restore } = self.checkpoint(&recover_call.undo);
        let (site, fail) = (self.call_site(&recover_call.site), halt_or(exit));
        let unless_recovered =
            match recover_call.site.probes.map(|probes| self.questions(probes, &recover_call.site.arguments)) {
                Some(ask) => code!(if !(__cx.is_recovering() && #site.recover(__cx, __b, __p, #mark, #ask)) { #fail }),
                None => code!(#site.note_failure(__cx, __p); if true { #fail }),
            };
        // A halt leaves its windows open.
        let window = self.flow.has_windows.then(|| self.fresh("w"));
        let keep_window = window.as_ref().map(|window| code!(let #window = __cx.window();));
        let close_windows = window.map(|window| code!(__cx.return_to_window(#window);));
        // Only a run that recovers needs the mark, so no other pays for taking it.
        code! {
            #done: {
                let (#start, mut #mark) = (__p, __rt::Mark::START);
                #keep_window
                if !(__cx.is_recovering() && #site.recover_again(__cx, __p, &mut #mark)) {
                    #save
                    #failed: { #call if true { break #done; } }
                    #restore #close_windows
                    #unless_recovered
                }
                #failed: { #recovery if __p > #start { __rt::finish_recovery(__cx, #mark); break #done; } }
                #close_windows
                __rt::abandon_recovery(__cx, #mark);
                #fail
            }
        }
    }

    fn call_site(&mut self, &RecoverySite { pattern, reads, ref arguments, .. }: &RecoverySite) -> TokenStream {
        self.recovering_calls.insert(pattern);
        let (identity, groups) = (numbered("CALL", pattern.0), groups(reads));
        let arguments = arguments.iter().flat_map(for_recovery);
        code!((__rt::CallSite { identity: &#identity, groups: &[#(#groups),*], arguments: &[#(#arguments),*] }))
    }

    /// The closure that answers the runtime's questions about a call that has failed.
    fn questions(&self, procedures: [ProcedureId; 2], arguments: &[Arguments]) -> TokenStream {
        let taken = &self.routine(procedures[1]).signature.arguments;
        let arguments =
            passed(arguments.iter().filter(|own| taken.iter().any(|wanted| wanted.parameters == own.parameters)));
        let (receiver, [followers, explain]) = (self.receiver(), procedures.map(|id| self.name(id)));
        let calls = code!(match __question {
            __rt::Question::Follower => #receiver.#followers(__cx, __lx, __in, __p),
            __rt::Question::Explain => #receiver.#explain(__cx, __lx, __in, __p #arguments),
        });
        self.with_own_caches(&code!(, __question), &calls)
    }

    /// A closure of a context, a position and `more`, that makes `calls` with empty caches. The caller's would not do:
    /// a record holds only the failures from the horizon of its own run on.
    pub(super) fn with_own_caches(&self, more: &TokenStream, calls: &TokenStream) -> TokenStream {
        let fresh = self.locals().fresh;
        let body = code! {
            let __d = __rt::usize::MAX;
            let __lx = #fresh;
        };
        let (save, restore) =
            self.has_locals.then(|| (code!(let __groups = __lx.groups;), code!(__lx.groups = __groups;))).unzip();
        code!({ #save move |__cx, __p #more| { #body #restore #calls } })
    }

    /// A static for each call of a `#[recover]` rule, whose address identifies the call.
    pub(super) fn recovery_items(&self) -> TokenStream {
        let names = self.recovering_calls.iter().map(|call| numbered("CALL", call.0));
        code!(#(static #names: __rt::u8 = 0;)*)
    }
}
