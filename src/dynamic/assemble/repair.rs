//! The program of the repair machine, which generated code has as a static.

use super::recovery::{label, texts};
use alloc::{string::String, vec::Vec};
use pegsmith_compiler::machine::{Machine, MachineTerminal};
use pegsmith_compiler::outline;
use pegsmith_runtime::__private::program::{Guard, Lexicon, Pattern, Program, Terminal};
use pegsmith_runtime::__private::{NodeType, Schema, Stored};

fn all<T>(items: impl Iterator<Item = T>) -> Stored<[T]> {
    Stored::shared(Vec::from_iter(items))
}

pub fn repair_program(machine: &Machine, schema: &outline::Schema, group_count: usize) -> Program {
    let types = schema.types.iter().map(|node| NodeType {
        rule: Stored::shared(&*node.rule),
        is_trivia: node.is_trivia,
        is_in_blanks: node.is_in_blanks,
        has_blank_gaps: node.has_blank_gaps,
    });
    Program {
        schema: Stored::shared(Schema { types: all(types), fields: texts(&schema.fields) }),
        code: Stored::shared(&*machine.code),
        routines: Stored::shared(&*machine.routines),
        callees: Stored::shared(&*machine.callees),
        terminals: all(machine.terminals.iter().map(terminal)),
        guards: all(machine.guards.iter().map(|symbols| Guard(symbols.bits()))),
        texts: texts(&machine.texts),
        labels: all(machine.labels.iter().map(label)),
        word: Stored::shared(machine.word.ranges()),
        group_count,
        lexicon: Lexicon {
            blanks: machine.blanks,
            literals: Stored::shared(&*machine.literals),
            tokens: Stored::shared(&*machine.tokens),
        },
    }
}

fn terminal((terminal, expected): &(MachineTerminal, Option<String>)) -> Terminal {
    let pattern = match *terminal {
        MachineTerminal::Literal { ref text, ref spelling, any_case, is_word } => {
            Pattern::Literal { text: Stored::shared(&**text), spelling: Stored::shared(&**spelling), any_case, is_word }
        }
        MachineTerminal::Class(ref set) => Pattern::Class(Stored::shared(set.ranges())),
        MachineTerminal::After(ref set) => Pattern::After(Stored::shared(set.ranges())),
        MachineTerminal::BackReference(group) => Pattern::BackReference(group),
    };
    Terminal { pattern, expected: expected.as_deref().map(Stored::shared) }
}
