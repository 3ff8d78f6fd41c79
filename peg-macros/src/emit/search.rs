//! The code with which `find` passes over input.

use super::emitter::Emitter;
use super::exit::Exit;
use super::names::number;
use super::terminal::members;
use pegsmith_compiler::flow::{Needle, Seeker, Step, VectorSearch};
use pegsmith_compiler::ir::{External, ProbePair, WideProbes};
use pegsmith_runtime::__private::{ByteProbe, GroupProbe};
use proc_macro2::{Literal, TokenStream};

fn vector_search(probes: &WideProbes) -> TokenStream {
    match probes {
        WideProbes::Bytes(probes) => {
            let probes = probes.iter().map(|ByteProbe { offset, ignored, byte }| {
                code!(__rt::ByteProbe { offset: #offset, ignored: #ignored, byte: #byte })
            });
            code!(__rt::skip_to_bytes(&[#(#probes),*], __b, &mut __p))
        }
        WideProbes::Groups(probes) => {
            let probes = probes.iter().map(|GroupProbe { offset, low, high }| {
                let (low, high) = (Literal::byte_string(low), Literal::byte_string(high));
                code!(__rt::GroupProbe { offset: #offset, low: *#low, high: *#high })
            });
            code!(__rt::skip_to_groups(&[#(#probes),*], __b, &mut __p))
        }
    }
}

impl Emitter<'_> {
    pub(super) fn seeker(&mut self, seeker: &Seeker) -> TokenStream {
        let scan = seeker.scan.as_ref().map(|scan| self.scan(scan));
        let Some(VectorSearch { probes, first }) = &seeker.vector_search else { return code!(#scan) };
        let (vector_search, first) = (vector_search(probes), members(*first));
        code!(if !(#vector_search && __rt::among(#first, __b, __p)) { #scan })
    }

    pub(super) fn seek(
        &mut self,
        ProbePair { first, pair: [(near, one), (far, other)], wide }: &ProbePair,
    ) -> TokenStream {
        let (one, other, first) = (self.scanned_class(*one), self.scanned_class(*other), members(*first));
        let skip =
            wide.as_ref().map(vector_search).map_or(code!(|__p| __p), |search| code!(|mut __p| { #search; __p }));
        code!(__p = __rt::seek((#near, #one), (#far, #other), #first, #skip, __b, __p);)
    }

    /// The function `next_region`, which is handed a `ty`.
    pub(super) fn next_region(&mut self, needle: &Needle, ty: &TokenStream) -> TokenStream {
        let (scan, before) = (self.seeker(&needle.seeker), members(needle.before));
        code! { #[inline] fn next_region(_: &#ty, __b: &[__rt::u8], mut __p: __rt::usize) -> __rt::Range<__rt::usize> {
                let __from = __p;
                #scan
                if __p == __b.len() { __p..__p } else { __rt::span_back(#before, __b, __from, __p)..__p }
            }
        }
    }

    /// Tries `body` at one offset after another, for as long as it fails short of the end of one of its cached
    /// loops, of which there are `loops`.
    pub(super) fn prefilter(&mut self, body: &Step, loops: usize) -> TokenStream {
        let (failed, loops) = (self.label(), number(loops));
        let body = self.step(body, &Exit::new(code!(break #failed;)));
        code! {
            let mut __loops = [__rt::LoopMemo::NONE; #loops];
            loop {
                let __origin = __p;
                #failed: { #body if true { return __rt::Some(__origin); } }
                __p = __rt::Encoding::unit(__in, __origin)?.1;
                if !__rt::LoopMemo::any_is_ahead(&__loops, __p) { return __rt::Some(__p); }
            }
        }
    }

    /// A loop of a prefilter, which goes straight to its end from where an iteration has begun before.
    pub(super) fn cached_loop(&mut self, iteration: &Step, index: usize) -> TokenStream {
        let (label, failed, before, index) = (self.label(), self.label(), self.fresh("s"), number(index));
        let iteration = self.step(iteration, &Exit::new(code!(break #failed;)));
        code! {
            __loops[#index].begin(__p);
            #label: loop {
                let #before = __p;
                if let __rt::Some(__end) = __loops[#index].iterate(__p) { __p = __end; break; }
                #failed: { #iteration if __p > #before { continue #label; } }
                __p = #before;
                break;
            }
            __loops[#index].finish(__p);
        }
    }

    /// Ends a prefilter with a candidate: at once, or if the `external` pattern does more than look at the input.
    pub(super) fn candidate(&self, external: Option<&External>) -> TokenStream {
        let condition = external.map_or(code!(true), |external| {
            let (input, pattern) = self.external_parts(external);
            code!(at self.span(external.span) => !__rt::External::<#input, _>::is_plain(#pattern))
        });
        code!(if (#condition) { return __rt::Some(__origin); })
    }
}
