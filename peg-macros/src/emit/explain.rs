//! The steps that only explaining code has: those that note failures, and those of a trace.

use super::emitter::Emitter;
use super::exit::Exit;
use super::names::number;
use pegsmith_compiler::flow::{Step, SymbolTest, Width};
use pegsmith_compiler::sets::{Literal, Symbols};
use pegsmith_runtime::__private::{Hint, Scope};
use proc_macro2::{Ident, TokenStream};

pub fn expect_literal(Literal { bytes, any_case, .. }: &Literal, what: &str, exit: &Exit) -> TokenStream {
    let (text, length) = (proc_macro2::Literal::byte_string(bytes), number(bytes.len()));
    let expect = if *any_case { code!(expect_in_any_case) } else { code!(expect_literal) };
    code!(if __rt::#expect(__cx, __b, __p, #text, #what) { __p += #length; } else { #exit })
}

pub fn expect_back_reference(slot: usize, what: &str, exit: &Exit) -> TokenStream {
    let slot = number(slot);
    code!(if let __rt::Some(__end) = __rt::expect_back_reference(__cx, __b, __p, __lx.groups[#slot], #what) { __p = __end; } else { #exit })
}

pub fn hint(hint: Hint, start: &Ident) -> TokenStream {
    let hint = match hint {
        Hint::Keyword => code!(__rt::Hint::Keyword),
        Hint::Unchained => code!(__rt::Hint::Unchained),
    };
    code!(__rt::note_hint(__cx, #hint, #start, __p);)
}

pub fn horizon_guard(firsts: Symbols, exit: &Exit) -> TokenStream {
    // Unlike a reference to an array, a literal is no constant for rustc to check and evaluate.
    let bits = proc_macro2::Literal::byte_string(&firsts.bitmap());
    code!(if __rt::may_pass_over(__cx, #bits, __b, __p) { #exit })
}

impl Emitter<'_> {
    pub(super) fn expect(&mut self, body: &Step, what: &str, exit: &Exit) -> TokenStream {
        if let Step::Advance(SymbolTest::Ranges(ranges), Width::Byte) = body
            && let [(low, high @ ..=255)] = ranges[..]
        {
            let (low, high) = (number(low), number(high));
            return code!(if __rt::lacks_byte(__cx, __b, &mut __p, #low, #high, #what) { #exit });
        }
        self.step(body, &exit.after(code!(__rt::expect(__cx, __p, #what);)))
    }

    pub(super) fn named(&mut self, body: &Step, label: &str, exit: &Exit) -> TokenStream {
        let start = self.fresh("s");
        let body = self.muted(body, &exit.after(code!(__rt::expect(__cx, #start, #label);)));
        code!(let #start = __p; #body)
    }

    pub(super) fn muted(&mut self, body: &Step, exit: &Exit) -> TokenStream {
        let body = self.step(body, &exit.after(code!(__cx.unmute();)));
        code!(__cx.mute(); #body __cx.unmute();)
    }

    pub(super) fn scoped(&mut self, body: &Step, scope: Scope, name: Option<&str>, exit: &Exit) -> TokenStream {
        let scope = match scope {
            Scope::Token => code!(__rt::Scope::Token),
            Scope::Spaced => code!(__rt::Scope::Spaced),
            Scope::Operators => code!(__rt::Scope::Operators),
            Scope::Enclosed => code!(__rt::Scope::Enclosed),
        };
        let name = name.map_or(code!(__rt::None::<&__rt::str>), |name| code!(__rt::Some(#name)));
        let start = self.fresh("s");
        let body = self.step(body, &exit.after(code!(__cx.close_failed_scope(#scope, #start, #name);)));
        code!(let #start = __p; __cx.open_scope(); #body __cx.close_scope(#scope, #start);)
    }

    pub(super) fn traced(&mut self, body: &Step, rule: &str, is_blanks: bool, exit: &Exit) -> TokenStream {
        if matches!(body, Step::Jump { .. }) {
            let jump = self.step(body, exit);
            return code!(__rt::trace_tail_call(__cx, #rule, __p); #jump);
        }
        let body = self.step(body, &exit.after(code!(__rt::trace_leave(__cx, __rt::None);)));
        let leave =
            if is_blanks { code!(trace_leave_blanks(__cx, __p)) } else { code!(trace_leave(__cx, __rt::Some(__p))) };
        code!(__rt::trace_enter(__cx, #rule, __p); #body __rt::#leave;)
    }
}
