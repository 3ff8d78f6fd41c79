//! The state of one run that depends on the grammar.

use super::emitter::Emitter;
use super::names::{number, numbered};
use crate::rust::with_self_as;
use pegsmith_compiler::flow::SharedTarget;
use pegsmith_compiler::ir::Form;
use proc_macro2::TokenStream;

/// The groups and caches of one run, with its depth. Every routine is handed them, or just the depth if there are none:
/// one more argument would not fit in registers.
pub struct Locals {
    pub definition: TokenStream,
    /// What to hand to the first routine, made from the depth `__d`.
    pub fresh: TokenStream,
    /// The same for a run that fills no cache, and so has none to drop.
    pub undropped: TokenStream,
}

impl Emitter<'_> {
    /// Where a routine has the depth of recursion that is left.
    pub(super) fn depth(&self) -> TokenStream {
        if self.has_locals { code!(__lx.depth) } else { code!(__d) }
    }

    pub(super) fn locals(&self) -> Locals {
        if !self.has_locals {
            return Locals { definition: TokenStream::new(), fresh: code!(__d), undropped: code!(__d) };
        }
        let (ty, generics) = (self.header.self_type(), self.header.generics_with_input_lifetime());
        let (generics, _, bounds) = generics.split_for_impl();
        let memos = self.flow.order.iter().filter(|&&id| self.routine(id).signature.form == Form::Memo);
        let caches: Vec<_> = memos.clone().map(|id| numbered("memo", id.0)).collect();
        let outcomes = memos.map(|&id| {
            let (outcome, (key, _)) = (self.cached_type(id), self.memo_key(id));
            with_self_as(code!(#outcome, #key), &ty)
        });
        let blanks = self.flow.order.iter().filter(|&&id| self.has_latest_blanks(id));
        let blanks: Vec<_> = blanks.map(|id| numbered("blanks", id.0)).collect();
        let groups = number(self.flow.group_count);
        let shared: Vec<_> = (0..self.flow.shared_targets.len()).map(|index| numbered("shared", index)).collect();
        let shared_types = self.flow.shared_targets.iter().map(|SharedTarget { target, reads }| {
            let (outcome, groups) = (with_self_as(self.cached_type(target.procedure), &ty), self.texts(*reads).count());
            let record =
                if self.routine(target.procedure).run.notes_failures() { code!(__rt::Record) } else { code!(()) };
            code!(__rt::SharedResults<#outcome, #record, #groups>)
        });
        let failure_memo = Vec::from_iter(self.flow.has_failure_memo.then(|| code!(failure_memo)));
        let key = if self.flow.has_arguments { self.key_type() } else { code!(__rt::Group) };
        let empty = code! {
            __Locals {
                depth: __d,
                groups: [__rt::None; #groups],
                #(#caches: __rt::Memo::EMPTY,)*
                #(#shared: __rt::SharedResults::EMPTY,)*
                #(#failure_memo: __rt::FailureMemo::EMPTY,)*
                #(#blanks: __rt::LatestBlanks::NONE,)*
                marker: __rt::PhantomData,
            }
        };
        Locals {
            definition: code!(struct __Locals #generics #bounds {
                depth: __rt::usize,
                groups: [__rt::Option<(__rt::usize, __rt::usize)>; #groups],
                #(#caches: __rt::Memo<#outcomes>,)*
                #(#shared: #shared_types,)*
                #(#failure_memo: __rt::FailureMemo<#key>,)*
                #(#blanks: __rt::LatestBlanks,)*
                marker: __rt::PhantomData<(&'i (), #ty)>,
            }),
            fresh: code!(&mut #empty),
            undropped: code!(&mut *__rt::ManuallyDrop::new(#empty)),
        }
    }
}
