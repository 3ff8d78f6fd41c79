//! Where generated code goes when a step fails, and what it takes back on the way.

use proc_macro2::TokenStream;
use quote::ToTokens;

/// Where a failure goes.
pub struct Exit {
    code: TokenStream,
    /// Whether a halt takes this exit too. If not, a halt has to leave the function at once.
    pub takes_halts: bool,
    /// Whether the code notes the position of the failure in the context's look-ahead.
    notes_failure: bool,
}

impl Exit {
    pub fn new(code: TokenStream) -> Exit {
        Exit { code, takes_halts: false, notes_failure: false }
    }

    pub fn for_halts_too(code: TokenStream) -> Exit {
        Exit { code, takes_halts: true, notes_failure: false }
    }

    pub fn from_function() -> Exit {
        Exit::for_halts_too(code!(return __rt::failure();))
    }

    /// An exit that runs `first` and then takes this one.
    pub fn after(&self, first: TokenStream) -> Exit {
        self.reached_by(code!(#first #self))
    }

    /// This exit, marked as seldom taken.
    pub fn cold(&self) -> Exit {
        Exit { code: code!(__rt::cold_path(); #self), ..*self }
    }

    /// This exit, after noting the position of the failure unless it does so already.
    pub fn noting_position(&self) -> Exit {
        let code = if self.notes_failure { self.code.clone() } else { code!(__cx.look_ahead.note_failure(__p); #self) };
        Exit { code, notes_failure: true, ..*self }
    }

    /// An exit whose `code` leads to this one, and leaves the position alone.
    pub fn reached_by(&self, code: TokenStream) -> Exit {
        Exit { notes_failure: self.notes_failure, ..Exit::new(code) }
    }
}

impl ToTokens for Exit {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.code.to_tokens(tokens);
    }
}

/// The code that saves the state before an attempt, and the code that restores it.
pub struct Checkpoint {
    pub save: TokenStream,
    pub restore: TokenStream,
}

/// What to do when a callee has returned `None`, and may have ended the parse.
pub fn halt_or(exit: &Exit) -> TokenStream {
    if exit.takes_halts { code!(#exit) } else { code!(if __cx.halted() { return __rt::None; } #exit) }
}
