//! The program of the repair machine, as a static.

use super::names::numbered;
use super::recovery::label_value;
use pegsmith_compiler::machine::{Machine, MachineTerminal};
use pegsmith_compiler::sets::{CharSet, Symbols};
use proc_macro2::{Literal, TokenStream};
use std::fmt::Debug;

pub fn program(machine: &Machine, group_count: usize) -> TokenStream {
    let Machine { code, routines, callees, terminals, guards, texts, labels, word, blanks, literals, tokens, .. } =
        machine;
    let (code, routines, callees) = (spelt(code), spelt(routines), spelt(callees));
    let (blanks, literals, tokens) = (spelt(blanks), spelt(literals), spelt(tokens));
    let (terminals, guards) = (terminals.iter().map(terminal), guards.iter().map(guard));
    let (labels, word, name) = (labels.iter().map(label_value), class(word), numbered("PROGRAM", 0));
    code! {
        static #name: __rt::program::Program = {
            use __rt::program::*;
            Program {
                schema: Static(&__SCHEMA),
                code: Static(&#code),
                routines: Static(&#routines),
                callees: Static(&#callees),
                terminals: Static(&[#(#terminals),*]),
                guards: Static(&[#(#guards),*]),
                texts: Static(&[#(Static(#texts)),*]),
                labels: Static(&[#(#labels),*]),
                word: #word,
                group_count: #group_count,
                lexicon: Lexicon { blanks: #blanks, literals: Static(&#literals), tokens: Static(&#tokens) },
            }
        };
    }
}

/// `value` holds only numbers and the names in the runtime's `program`, so `Debug` writes it as Rust.
fn spelt(value: &impl Debug) -> TokenStream {
    format!("{value:?}").parse().expect("it is Rust")
}

fn class(set: &CharSet) -> TokenStream {
    let ranges = spelt(&set.ranges());
    code!(Static(&#ranges))
}

fn guard(symbols: &Symbols) -> TokenStream {
    let words = symbols.bits().map(Literal::u64_unsuffixed);
    code!(Guard([#(#words),*]))
}

fn terminal((terminal, expected): &(MachineTerminal, Option<String>)) -> TokenStream {
    let pattern = match terminal {
        MachineTerminal::Literal { text, spelling, any_case, is_word } => {
            let text = Literal::byte_string(text);
            code!(Literal { text: Static(#text), spelling: Static(#spelling), any_case: #any_case, is_word: #is_word })
        }
        MachineTerminal::Class(set) => {
            let class = class(set);
            code!(Class(#class))
        }
        MachineTerminal::After(set) => {
            let class = class(set);
            code!(After(#class))
        }
        MachineTerminal::BackReference(group) => code!(BackReference(#group)),
    };
    let expected = expected.as_ref().map_or(code!(None), |text| code!(Some(Static(#text))));
    code!(Terminal { pattern: Pattern::#pattern, expected: #expected })
}
