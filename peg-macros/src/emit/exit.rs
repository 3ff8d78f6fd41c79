//! Where generated code goes when a step fails, and what it takes back on the way.

use proc_macro2::TokenStream;
use quote::ToTokens;
use std::cell::Cell;
use std::rc::Rc;

/// Where a failure goes.
#[derive(Clone)]
pub struct Exit {
    code: TokenStream,
    /// Whether a halt takes this exit too. If not, a halt has to leave the function at once.
    pub takes_halts: bool,
    /// Whether the code notes the position of the failure in the context's look-ahead.
    notes_failure: bool,
    /// The epilogue that the code ends in.
    epilogue: Option<(Epilogues, Epilogue)>,
    /// Whether the code does something before it goes there.
    has_own_code: bool,
}

/// What a function does before it returns a failure.
#[derive(Clone, Copy)]
struct Epilogue {
    is_cold: bool,
    notes_failure: bool,
}

/// The epilogues that a function has jumps to. Each is written once, which leaves rustc much less to check.
#[derive(Clone, Default)]
pub struct Epilogues(Rc<[[Cell<bool>; 2]; 2]>);

impl Epilogue {
    fn label(self) -> TokenStream {
        match (self.is_cold, self.notes_failure) {
            (false, false) => code!('__fail),
            (false, true) => code!('__fail_noted),
            (true, false) => code!('__fail_cold),
            (true, true) => code!('__fail_cold_noted),
        }
    }
}

impl Epilogues {
    /// The exit from the function.
    pub fn exit(&self) -> Exit {
        self.jump(Epilogue { is_cold: false, notes_failure: false })
    }

    /// The function's `body`, which must not fall through, with the epilogues after it.
    pub fn around(&self, mut body: TokenStream) -> TokenStream {
        for (is_cold, notes_failure) in [(false, false), (false, true), (true, false), (true, true)] {
            let epilogue = Epilogue { is_cold, notes_failure };
            if self.is_used(epilogue).get() {
                let (label, exit) = (epilogue.label(), Exit::from_function());
                let exit = if is_cold { exit.cold() } else { exit };
                let exit = if notes_failure { exit.noting_position() } else { exit };
                body = code!(#label: { #body } #exit);
            }
        }
        body
    }

    fn jump(&self, epilogue: Epilogue) -> Exit {
        let (label, notes_failure) = (epilogue.label(), epilogue.notes_failure);
        let exit = Exit::for_halts_too(code!(break #label;));
        Exit { notes_failure, epilogue: Some((self.clone(), epilogue)), has_own_code: false, ..exit }
    }

    fn is_used(&self, Epilogue { is_cold, notes_failure }: Epilogue) -> &Cell<bool> {
        &self.0[usize::from(is_cold)][usize::from(notes_failure)]
    }
}

impl Exit {
    pub fn new(code: TokenStream) -> Exit {
        Exit { code, takes_halts: false, notes_failure: false, epilogue: None, has_own_code: true }
    }

    pub fn for_halts_too(code: TokenStream) -> Exit {
        Exit { takes_halts: true, ..Exit::new(code) }
    }

    /// An exit from a function that has no [`Epilogues`].
    pub fn from_function() -> Exit {
        Exit::for_halts_too(code!(return __rt::failure();))
    }

    /// An exit that runs `first` and then takes this one.
    pub fn after(&self, first: TokenStream) -> Exit {
        Exit { takes_halts: false, ..self.preceded_by(first) }
    }

    /// This exit, marked as seldom taken.
    pub fn cold(&self) -> Exit {
        match &self.epilogue {
            Some((all, epilogue)) if !self.has_own_code => all.jump(Epilogue { is_cold: true, ..*epilogue }),
            _ => self.preceded_by(code!(__rt::cold_path();)),
        }
    }

    /// This exit, after noting the position of the failure unless it does so already.
    pub fn noting_position(&self) -> Exit {
        match &self.epilogue {
            _ if self.notes_failure => self.clone(),
            Some((all, epilogue)) if !self.has_own_code => all.jump(Epilogue { notes_failure: true, ..*epilogue }),
            _ => Exit { notes_failure: true, ..self.preceded_by(code!(__cx.look_ahead.note_failure(__p);)) },
        }
    }

    /// An exit whose `code` leads to this one, and leaves the position alone.
    pub fn reached_by(&self, code: TokenStream) -> Exit {
        Exit { notes_failure: self.notes_failure, ..Exit::new(code) }
    }

    fn preceded_by(&self, mut code: TokenStream) -> Exit {
        self.code.to_tokens(&mut code);
        Exit { code, epilogue: self.epilogue.clone(), has_own_code: true, ..*self }
    }
}

/// Writing an exit out is what makes its epilogue needed. One that nothing jumps to would be unreachable code.
impl ToTokens for Exit {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        if let Some((all, epilogue)) = &self.epilogue {
            all.is_used(*epilogue).set(true);
        }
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
