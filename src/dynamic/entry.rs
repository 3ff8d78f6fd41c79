//! One rule of a grammar, assembled, and the link between its machine and a [`Parser`](crate::Parser).

use super::assemble::{Assembler, Functions, repair_program};
use super::machine::instruction::Address;
use super::machine::scanner::{CharacterSet, Needle, Seeker};
use super::machine::{Machine, Program};
use super::values::Evaluator;
use crate::json::Value;
use alloc::{boxed::Box, string::String, sync::Arc};
use core::{iter, ops::Range};
use pegsmith_compiler::Options;
use pegsmith_compiler::standalone::{GrammarError, Loaded, Sources, load};
use pegsmith_runtime::__private::{self as runtime, Context, NativeCall, Start, Summary, Tag, Tape, TreeStart};
use std::sync::OnceLock;

/// All that a grammar was built from. It is compiled again for each further entry rule, and for trees.
pub struct Definition {
    pub sources: Sources,
    pub functions: Functions,
}

impl Definition {
    /// Compiles the rule `entry`, or the grammar's own choice.
    pub fn compile<T: Send>(
        &self,
        entry: Option<&str>,
        tree: bool,
        then: impl FnOnce(Loaded) -> T + Send,
    ) -> Result<T, GrammarError> {
        let options = Options {
            tree,
            trace: cfg!(feature = "trace"),
            #[cfg(feature = "unicode")]
            unicode: Some(pegsmith_compiler::unicode::property),
            ..Options::default()
        };
        load(&self.sources, entry, options, then)
    }
}

pub struct Entry {
    definition: Arc<Definition>,
    name: String,
    /// Whether the rule's type is `()`.
    is_unit: bool,
    summary: Summary,
    program: Program,
    build: Address,
    check: Address,
    explain: Address,
    /// In fast and in explaining code.
    blanks: Option<[Address; 2]>,
    prefilter: Option<Address>,
    after_failure: Option<Address>,
    to_candidate: Seeker,
    needle: Option<Needle>,
    word: Option<CharacterSet>,
    trees: OnceLock<Trees>,
}

/// What makes the trees of a rule. It takes longer to compile than all the rest, and most parsers never need it.
struct Trees {
    program: Program,
    /// The routines that the runtime calls, by their numbers.
    natives: Box<[Address]>,
    repair: runtime::program::Program,
    root: Tag,
    /// The native and the routine of the repair machine that match the whole input.
    native: u32,
    routine: u32,
}

impl Entry {
    pub fn new(definition: &Arc<Definition>, loaded: &Loaded) -> Entry {
        let (entry, shortcuts) = &loaded.flow.entries[0];
        let mut assembler = Assembler::new(&loaded.flow, &definition.functions);
        Entry {
            definition: Arc::clone(definition),
            name: loaded.entry.clone(),
            is_unit: loaded.is_unit,
            summary: Summary {
                has_fallible: entry.has_fallible,
                recovers: entry.recovers,
                keeps_state: entry.keeps_state,
                lengths: [shortcuts.shortest, shortcuts.longest.unwrap_or(usize::MAX)],
            },
            build: assembler.entry(entry.build),
            check: assembler.entry(entry.check),
            explain: assembler.entry(entry.explain),
            blanks: entry.blanks.map(|ids| ids.map(|id| assembler.entry(id))),
            prefilter: entry.prefilter.map(|id| assembler.entry(id)),
            after_failure: shortcuts.after_failure.as_ref().map(|step| assembler.apart(step)),
            to_candidate: assembler.seeker(&shortcuts.to_candidate),
            needle: shortcuts.needle.as_ref().map(|needle| assembler.needle(needle)),
            word: loaded.word.as_ref().map(CharacterSet::new),
            trees: OnceLock::new(),
            program: assembler.finish(),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    fn trees(&self) -> &Trees {
        let assemble = |Loaded { flow, .. }| {
            let (parts, machine) = flow.tree.as_ref().expect("it was asked for");
            let mut assembler = Assembler::new(&flow, &self.definition.functions);
            Trees {
                natives: parts.natives.iter().map(|&id| assembler.entry(id)).collect(),
                program: assembler.finish(),
                repair: repair_program(machine, &parts.schema, flow.group_count),
                root: parts.entries[0].root,
                native: parts.number(parts.entries[0].generated),
                routine: machine.entries[0],
            }
        };
        let compile = || self.definition.compile(Some(&self.name), true, assemble);
        self.trees.get_or_init(|| compile().expect("a rule that has compiled once does so with trees too"))
    }

    fn run(&self, routine: Address, cx: &mut Context<str>, input: &str, at: usize, depth: usize) -> Option<usize> {
        Machine::new(&self.program, cx, input, depth, &mut Tape::default()).run(routine, at)
    }
}

/// Marks a parser as one that the machine runs.
pub struct Interpreted;

impl<'i> Start<'i, Entry, str> for Interpreted {
    type Output = Value<'i>;

    #[inline]
    fn summary(entry: &Entry) -> Summary {
        entry.summary
    }

    fn build(
        entry: &Entry,
        cx: &mut Context<str>,
        input: &'i str,
        at: usize,
        depth: usize,
    ) -> Option<(usize, Value<'i>)> {
        let mut reached = at;
        let value = Self::build_if(entry, cx, input, at, depth, |_, end| {
            reached = end;
            true
        })?;
        Some((reached, value))
    }

    fn build_if<'r>(
        entry: &Entry,
        cx: &mut Context<'r, str>,
        input: &'i str,
        at: usize,
        depth: usize,
        accepts: impl FnOnce(&mut Context<'r, str>, usize) -> bool,
    ) -> Option<Value<'i>> {
        let tape = &mut Tape::default();
        let mut machine = Machine::new(&entry.program, cx, input, depth, tape);
        let end = machine.run(entry.build, at)?;
        let marks = &mut machine.into_marks();
        if !accepts(cx, end) {
            return None;
        } else if entry.is_unit {
            return Some(Value::Null);
        }
        let value = Evaluator::new(&entry.program.captures, input, depth).rule(marks, at..end);
        value.map_err(|failure| failure.raise(cx)).ok()
    }

    fn check(entry: &Entry, cx: &mut Context<str>, input: &'i str, at: usize, depth: usize) -> Option<usize> {
        entry.run(entry.check, cx, input, at, depth)
    }

    fn explain(entry: &Entry, cx: &mut Context<str>, input: &'i str, at: usize, depth: usize) -> Option<usize> {
        entry.run(entry.explain, cx, input, at, depth)
    }

    fn next_candidate(entry: &Entry, bytes: &[u8], at: usize) -> usize {
        entry.to_candidate.next(bytes, at)
    }

    fn after_false_start(entry: &Entry, cx: &mut Context<str>, input: &str, _: &[u8], at: usize) -> usize {
        entry.after_failure.and_then(|routine| entry.run(routine, cx, input, at, 0)).unwrap_or(at)
    }

    fn next_region(entry: &Entry, bytes: &[u8], at: usize) -> Range<usize> {
        entry.needle.as_ref().map_or(at..usize::MAX, |needle| needle.next_region(bytes, at))
    }

    fn prefilter(entry: &Entry, cx: &mut Context<str>, input: &'i str, at: usize, depth: usize) -> Option<usize> {
        entry.prefilter.map_or(Some(at), |routine| entry.run(routine, cx, input, at, depth))
    }

    #[inline]
    fn blanks(entry: &Entry, cx: &mut Context<str>, input: &'i str, at: usize, depth: usize) -> Option<usize> {
        entry.blanks.map_or(Some(at), |[routine, _]| entry.run(routine, cx, input, at, depth))
    }

    fn explain_blanks(entry: &Entry, cx: &mut Context<str>, input: &'i str, at: usize, depth: usize) -> Option<usize> {
        entry.blanks.map_or(Some(at), |[_, routine]| entry.run(routine, cx, input, at, depth))
    }

    fn word_end(entry: &Entry, input: &str, _: &[u8], at: usize) -> usize {
        iter::successors(Some(at), |&at| entry.word.as_ref()?.end(input, at)).last().unwrap_or(at)
    }

    fn tree(entry: &Entry) -> Option<TreeStart<'_>> {
        let &Trees { ref repair, root, native, routine, .. } = entry.trees();
        Some(TreeStart { program: repair, root, native, routine })
    }

    fn native(entry: &Entry, cx: &mut Context<str>, input: &'i str, call: NativeCall) -> Option<usize> {
        let trees = entry.trees();
        let mut machine = Machine::new(&trees.program, cx, input, call.depth, call.tape);
        machine.groups.copy_from_slice(call.groups);
        let end = machine.run(trees.natives[call.number as usize], call.at);
        call.groups.copy_from_slice(&machine.groups);
        end
    }
}
