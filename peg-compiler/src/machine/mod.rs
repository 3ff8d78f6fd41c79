//! The program of the repair machine, which finds the trees of broken input.
//!
//! It is the explaining code of the grammar with no values and with nodes, laid out as instructions. Lowering and
//! `optimise/spacing.rs` have made that, so blanks, operators and left recursion mean the same in it as in generated
//! code. No other pass runs on it: a repair needs every terminal as it is written.

mod code;

use crate::ir::{Annotation, CallRole, Native, Node, Op, ProcedureId, Program, TreeParts};
use crate::notation::{Message, Terminal};
use crate::numbered::Numbered;
use crate::sets::{CharSet, Input, Symbols};
use crate::settle::CallKind;
use pegsmith_runtime::__private::program::{self as target, Callee, Instruction, Role, Routine};
use std::collections::{BTreeMap, BTreeSet};

/// The parts of the runtime's `Program`.
#[derive(Default)]
pub struct Machine {
    pub code: Vec<Instruction>,
    pub routines: Vec<Routine>,
    pub callees: Vec<Callee>,
    /// Each with what it is expected as.
    pub terminals: Vec<(MachineTerminal, Option<String>)>,
    pub guards: Vec<Symbols>,
    pub texts: Vec<String>,
    pub labels: Vec<Message>,
    pub word: CharSet,
    /// The routine of each entry point.
    pub entries: Vec<u32>,
    /// The lexicon.
    pub blanks: Option<u32>,
    pub literals: Vec<u32>,
    pub tokens: Vec<(u32, u32)>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum MachineTerminal {
    /// As in the runtime's `Pattern::Literal`.
    Literal {
        text: Vec<u8>,
        spelling: String,
        any_case: bool,
        is_word: bool,
    },
    Class(CharSet),
    BackReference(usize),
    After(CharSet),
}

/// `None` unless the grammar has `#[tree]`.
pub fn assemble(program: &Program, input: Input) -> Option<Machine> {
    let tree = program.tree.as_ref()?;
    let mut assembler = Assembler {
        program,
        tree,
        input,
        machine: Machine::default(),
        lists: Lists::default(),
        sources: Vec::new(),
        routines: BTreeMap::new(),
        callees: BTreeMap::new(),
        lexemes: BTreeSet::new(),
    };
    assembler.machine.entries =
        tree.entries.iter().map(|entry| assembler.add(Source::Root(entry.interpreted))).collect();
    assembler.machine.blanks = tree.blanks.as_ref().map(|blanks| assembler.add(Source::Part(blanks)));
    // Each routine follows the one before it in the code, so that is where it ends.
    while let Some(&source) = assembler.sources.get(assembler.machine.routines.len()) {
        let routine = assembler.routine(source);
        assembler.machine.routines.push(routine);
    }
    let word = program.word.iter().flat_map(Node::descendants).find_map(|node| match &node.op {
        Op::Class(word, _) => Some(word.clone()),
        _ => None,
    });
    let Lists { terminals, guards, texts, labels, literals } = assembler.lists;
    Some(Machine {
        terminals: terminals.into_vec(),
        guards: guards.into_vec(),
        texts: texts.into_vec(),
        labels: labels.into_vec(),
        literals: literals.into_vec(),
        word: word.unwrap_or_default(),
        ..assembler.machine
    })
}

/// What a routine is made from.
#[derive(Clone, Copy)]
enum Source<'a> {
    Procedure(ProcedureId),
    /// A procedure that has to match all the input.
    Root(ProcedureId),
    /// A node that uses no variable from outside itself.
    Part(&'a Node),
    /// What stands for a pattern that only generated code can match.
    Failure,
}

struct Assembler<'a> {
    program: &'a Program,
    tree: &'a TreeParts,
    input: Input,
    machine: Machine,
    lists: Lists,
    /// One for each routine, whether it has been assembled or not.
    sources: Vec<Source<'a>>,
    /// By procedure, or for Rust patterns by none.
    routines: BTreeMap<Option<ProcedureId>, u32>,
    callees: BTreeMap<Callee, u32>,
    /// The tokens in the lexicon.
    lexemes: BTreeSet<&'a str>,
}

/// The lists of a [`Machine`] that hold each item once, while they are made.
#[derive(Default)]
struct Lists {
    terminals: Numbered<(MachineTerminal, Option<String>)>,
    guards: Numbered<Symbols>,
    texts: Numbered<String>,
    labels: Numbered<Message>,
    literals: Numbered<u32>,
}

fn intern<T: Clone + Ord>(list: &mut Numbered<T>, item: T) -> u32 {
    list.add(item) as u32
}

impl<'a> Assembler<'a> {
    fn add(&mut self, source: Source<'a>) -> u32 {
        self.sources.push(source);
        self.sources.len() as u32 - 1
    }

    fn routine_of(&mut self, procedure: Option<ProcedureId>) -> u32 {
        if !self.routines.contains_key(&procedure) {
            let routine = self.add(procedure.map_or(Source::Failure, Source::Procedure));
            self.routines.insert(procedure, routine);
        }
        self.routines[&procedure]
    }

    fn guard(&mut self, symbols: Symbols) -> u32 {
        intern(&mut self.lists.guards, symbols)
    }

    fn text(&mut self, text: &str) -> u32 {
        intern(&mut self.lists.texts, text.into())
    }

    fn terminal(&mut self, terminal: &Terminal, slot: Option<usize>, is_noted: bool) -> u32 {
        let own = match terminal {
            Terminal::Literal(literal) | Terminal::Word(literal, _) => MachineTerminal::Literal {
                text: literal.bytes.clone(),
                spelling: String::from_utf8(literal.spelling.clone())
                    .unwrap_or_else(|_| literal.spelling.escape_ascii().to_string()),
                any_case: literal.any_case,
                is_word: matches!(terminal, Terminal::Word(..)),
            },
            Terminal::Class(class) => MachineTerminal::Class(class.set.clone()),
            Terminal::BackReference(_) => MachineTerminal::BackReference(slot.expect("it refers to a group")),
            Terminal::Rust(_) | Terminal::Number(_) => unreachable!("that is a call"),
        };
        intern(&mut self.lists.terminals, (own, is_noted.then(|| terminal.expected(self.input))))
    }

    /// The callee of `node`, which is a call or a Rust pattern and may be annotated.
    fn callee(&mut self, node: &'a Node) -> u32 {
        let (inner, role, native) = match &node.op {
            Op::Annotated { body, annotation: Annotation::Call { role, native } } => (&**body, role, *native),
            _ => (node, &CallRole::Rule, None),
        };
        let call = if let Op::Call(call) = &inner.op { Some(call) } else { None };
        let first_sets = node.first_sets;
        let guard = self.guard(if *role == CallRole::Blanks { first_sets.consuming } else { first_sets.guard() });
        let role = match role {
            CallRole::Rule => Role::Rule,
            CallRole::Blanks => Role::Blanks,
            CallRole::Token { name, is_lexeme } => {
                if *is_lexeme && self.lexemes.insert(name) {
                    let routine = self.add(Source::Part(node));
                    self.machine.tokens.push((routine, guard));
                }
                Role::PlainToken(self.text(name))
            }
        };
        let precedence = call.and_then(|call| call.min_precedence);
        let callee = Callee {
            routine: self.routine_of(call.map(|call| call.procedure)),
            state: call.and_then(|call| call.state).unwrap_or(0) as u32,
            precedence: precedence.map_or([0, 0], |min| [min.loosest() as u32, min.loosest_prefix() as u32]),
            role,
            guard,
            is_nullable: match &inner.op {
                Op::Call(call) => call.facts.nullable,
                Op::Opaque(first_sets) => first_sets.may_be_empty(),
                // A Rust pattern is trusted to consume.
                _ => false,
            },
            is_recursive: call.is_some_and(|call| call.kind == CallKind::Recursive),
            native: native.map(|native| self.native(native)),
        };
        self.add_callee(callee)
    }

    /// The callee of a routine that only skips these `blanks`.
    fn skipper(&mut self, blanks: &'a Node) -> u32 {
        let (routine, guard) = (self.add(Source::Part(blanks)), self.guard(Symbols::ALL));
        let (state, precedence, role) = (0, [0, 0], Role::Rule);
        self.add_callee(Callee {
            routine,
            state,
            precedence,
            role,
            guard,
            is_nullable: true,
            is_recursive: false,
            native: None,
        })
    }

    fn add_callee(&mut self, callee: Callee) -> u32 {
        *self.callees.entry(callee).or_insert_with(|| {
            self.machine.callees.push(callee);
            self.machine.callees.len() as u32 - 1
        })
    }

    fn native(&self, Native { procedure, explain, keeps_state }: Native) -> target::Native {
        target::Native {
            number: self.tree.number(procedure),
            explain: explain.map(|id| self.tree.number(id)),
            keeps_state,
        }
    }
}
