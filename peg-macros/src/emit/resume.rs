//! The code with which a loop goes on from where it had got to when the input last ran out.

use super::emitter::Emitter;
use super::names::{number, variable};
use pegsmith_compiler::flow::Resumption;
use proc_macro2::{Ident, Span, TokenStream};

/// The code that keeps a loop's bookmark. Both parts are empty for a loop that is not resumed.
#[derive(Default)]
pub struct Bookmark {
    /// Stands before the loop.
    pub resume: TokenStream,
    /// Stands before each iteration.
    pub keep: TokenStream,
}

impl Emitter<'_> {
    /// `counter` is the loop's own count or state, if it has one.
    pub(super) fn bookmark(&mut self, resumption: Option<Resumption>, counter: Option<&Ident>) -> Bookmark {
        let Some(Resumption { number: carried, has_groups }) = resumption else { return Bookmark::default() };
        let carried = carried.map(|var| variable(var, Span::call_site()));
        let (visit, site) = (self.fresh("k"), number(self.last_number));
        let (given, restored) = match counter.or(carried.as_ref()) {
            None if !has_groups => {
                return Bookmark {
                    resume: code!(let mut #visit = __rt::Visit::enter_plain(__cx, #site, &mut __p);),
                    keep: code!(if #visit.iterate_plain(__cx, #site, __p) { return __rt::None; }),
                };
            }
            None => (code!(0), code!(_)),
            Some(only) => (code!(#only), code!(#only)),
        };
        let groups = if has_groups { code!(&mut __lx.groups) } else { code!(&mut []) };
        Bookmark {
            resume: code!(let mut #visit; (#visit, __p, #restored) = __rt::Visit::enter(__cx, #site, __p, #given, #groups);),
            keep: code!(if #visit.iterate(__cx, #site, __p, #given, #groups) { return __rt::None; }),
        }
    }
}
