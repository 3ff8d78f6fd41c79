//! From a grammar's flow to the instructions of the machine. It is to the machine what the macro's emitter is to Rust,
//! and like that decides nothing about the grammar.
//!
//! Code is assembled from its end to its start: each step is told where to go when it matches and when it fails, and
//! returns its own address.

mod call;
mod control;
mod explain;
mod fuse;
mod recovery;
mod repair;
mod routine;
mod statement;
mod switch;
mod terminal;

pub use repair::repair_program;

use super::machine::Program;
use super::machine::instruction::{
    Address, Call, FAIL, FAILED, FIRST_FREE_SLOT, Instruction, MATCHED, Op, RETURN, Slot,
};
use super::values::{Capture, Function, Name};
use alloc::collections::BTreeMap;
use alloc::{string::String, sync::Arc, vec::Vec};
use pegsmith_compiler::flow::{Flow, Step};
use pegsmith_compiler::ir::{Marked, ProcedureId, Var};
use pegsmith_compiler::sets::Symbols;
use pegsmith_runtime::__private::{ByteSet, Stored};
use routine::Layer;

pub type Functions = BTreeMap<String, Function>;

pub struct Assembler<'a> {
    flow: &'a Flow,
    functions: &'a Functions,
    code: Vec<Instruction>,
    /// How many slots each routine has, by its address.
    frames: BTreeMap<Address, u32>,
    /// The address of each routine that has been asked for, and those of them that are not yet assembled.
    routines: BTreeMap<(ProcedureId, Layer), Address>,
    pending: Vec<(ProcedureId, Layer)>,
    /// How many slots the routine at hand has so far, and the temporary ones among them that are free again.
    frame: Slot,
    free_slots: Vec<Slot>,
    scope: Scope,
    /// By the bits of their members.
    sets: BTreeMap<[u64; 5], Arc<ByteSet>>,
    texts: BTreeMap<&'a str, Stored<str>>,
    /// For each call of a `#[recover]` rule, by its pattern.
    identities: BTreeMap<usize, Arc<u8>>,
    memo_count: usize,
    blanks_count: usize,
    loop_count: usize,
}

/// The routine at hand, or one that is being written into it.
#[derive(Default)]
struct Scope {
    variables: BTreeMap<Var, Slot>,
    /// Where it goes when it fails as a whole.
    failure: Address,
    /// For a loop of tail calls, where a jump to each state goes.
    states: Vec<Address>,
    /// How many scopes of memoised attempts are open. A tail call has to close them.
    open_scopes: usize,
    /// The slot of its tail nodes.
    tails: Slot,
    /// In a prefilter, where it goes with a candidate.
    candidate: Address,
}

/// Where a failure goes.
#[derive(Clone, Copy)]
struct Exit {
    to: Address,
    /// Whether the halt of a callee goes there too.
    catches_halts: bool,
    /// Whether the code there notes the position of the failure.
    notes_failure: bool,
}

impl Exit {
    fn to(to: Address) -> Exit {
        Exit { to, catches_halts: false, notes_failure: false }
    }

    fn catching_halts(to: Address) -> Exit {
        Exit { catches_halts: true, ..Exit::to(to) }
    }

    /// An exit `to` code that leads to this one, and leaves the position alone.
    fn through(self, to: Address) -> Exit {
        Exit { notes_failure: self.notes_failure, ..Exit::to(to) }
    }
}

impl<'a> Assembler<'a> {
    pub fn new(flow: &'a Flow, functions: &'a Functions) -> Self {
        let stop = |has_matched| Op::Stop { has_matched };
        let fixed = [Op::Return, Op::Fail, Op::Halt, stop(true), stop(false)];
        Assembler {
            flow,
            functions,
            code: fixed.map(|op| Instruction { op, next: FAIL, otherwise: FAIL }).into(),
            frames: BTreeMap::new(),
            routines: BTreeMap::new(),
            pending: Vec::new(),
            frame: FIRST_FREE_SLOT,
            free_slots: Vec::new(),
            scope: Scope::default(),
            sets: BTreeMap::new(),
            texts: BTreeMap::new(),
            identities: BTreeMap::new(),
            memo_count: 0,
            blanks_count: 0,
            loop_count: 0,
        }
    }

    /// The address at which a run of a routine begins. [`Self::finish`] assembles the routine.
    pub fn entry(&mut self, id: ProcedureId) -> Address {
        let target = self.layer(id, Layer::Whole);
        self.first_call(target)
    }

    /// The same for a routine that ends where `step` does, whether or not that matches.
    pub fn apart(&mut self, step: &'a Step) -> Address {
        let target = self.forward();
        self.in_own_frame(target, |this| this.step(step, RETURN, Exit::to(RETURN)));
        self.first_call(target)
    }

    pub fn finish(mut self) -> Program {
        while let Some((id, layer)) = self.pending.pop() {
            self.in_own_frame(self.routines[&(id, layer)], |this| this.assemble(id, layer));
        }
        for instruction in &mut self.code {
            if let Op::Call(call) = &mut instruction.op {
                call.callee_frame = self.frames[&call.target];
            }
        }
        let (none, all) = (self.set(Symbols::NONE), self.set(Symbols::ALL));
        fuse::fuse(&mut self.code, none, all);
        let names = &mut BTreeMap::new();
        Program {
            captures: self.flow.captures.iter().map(|marked| self.capture(marked, names)).collect(),
            code: self.code.into(),
            group_count: self.flow.group_count,
        }
    }

    fn layer(&mut self, id: ProcedureId, layer: Layer) -> Address {
        if let Some(&known) = self.routines.get(&(id, layer)) {
            return known;
        }
        let address = self.forward();
        self.routines.insert((id, layer), address);
        self.pending.push((id, layer));
        address
    }

    fn first_call(&mut self, target: Address) -> Address {
        self.test(Op::Call(Call::new(target, FAILED)), MATCHED, FAILED)
    }

    /// Assembles the routine at the address `forward`, and then tells its calls how many slots it has. A call that
    /// begins a run has no frame to leave room for, and is none the worse if it does.
    fn in_own_frame(&mut self, forward: Address, assemble: impl FnOnce(&mut Self) -> Address) {
        let first = self.code.len();
        (self.frame, self.free_slots) = (FIRST_FREE_SLOT, Vec::new());
        self.scope = Scope { failure: FAIL, ..Scope::default() };
        let start = assemble(self);
        self.resolve(forward, start);
        for instruction in &mut self.code[first..] {
            if let Op::Call(call) = &mut instruction.op {
                call.frame = self.frame;
            }
        }
        self.frames.insert(forward, self.frame);
    }

    /// `names` has the bit of each group's name so far.
    fn capture(&self, marked: &'a Marked, names: &mut BTreeMap<&'a str, u64>) -> Capture {
        match marked {
            Marked::Position => Capture::Position,
            Marked::Text => Capture::Text,
            Marked::Span => Capture::Span,
            Marked::Group => Capture::Group,
            Marked::Rule => Capture::Rule,
            Marked::Named(name) => {
                let next = 1 << (names.len() % 64);
                Capture::Named(Name::new(name, *names.entry(name).or_insert(next)))
            }
            &Marked::Table { has_names, has_items } => Capture::Table { has_names, has_items },
            Marked::Substitution => Capture::Substitution,
            Marked::Template(pieces) => Capture::Template(pieces.clone()),
            &Marked::Nth(number) => Capture::Nth(number),
            Marked::Apply(name) => Capture::Apply(self.function(name)),
            Marked::Accumulate(name) => Capture::Accumulate(self.function(name)),
            Marked::Fold(name) => Capture::Fold(self.function(name)),
        }
    }

    /// The compiler has refused any other `name`.
    fn function(&self, name: &str) -> Function {
        Arc::clone(&self.functions[name])
    }

    fn text(&mut self, text: &'a str) -> Stored<str> {
        self.texts.entry(text).or_insert_with(|| Stored::shared(text)).clone()
    }

    /// Adds an operation that may fail.
    fn test(&mut self, op: impl Into<Op>, next: Address, otherwise: Address) -> Address {
        self.code.push(Instruction { op: op.into(), next, otherwise });
        (self.code.len() - 1) as Address
    }

    /// Adds one that cannot.
    fn add(&mut self, op: impl Into<Op>, next: Address) -> Address {
        self.test(op, next, next)
    }

    /// An address for code that is not yet assembled.
    fn forward(&mut self) -> Address {
        self.add(Op::Forward, FAIL)
    }

    fn resolve(&mut self, forward: Address, to: Address) {
        self.code[forward as usize].next = to;
    }

    fn new_slot(&mut self) -> Slot {
        self.frame += 1;
        self.frame - 1
    }

    fn slot(&mut self, var: Var) -> Slot {
        if let Some(&known) = self.scope.variables.get(&var) {
            return known;
        }
        let slot = self.new_slot();
        self.scope.variables.insert(var, slot);
        slot
    }

    /// Assembles code with `count` slots that nothing outside it needs.
    fn with_slots<T>(&mut self, count: usize, assemble: impl FnOnce(&mut Self, &[Slot]) -> T) -> T {
        let slots = Vec::from_iter((0..count).map(|_| self.free_slots.pop().unwrap_or_else(|| self.new_slot())));
        let outcome = assemble(self, &slots);
        self.free_slots.extend(slots);
        outcome
    }

    fn with_slot<T>(&mut self, assemble: impl FnOnce(&mut Self, Slot) -> T) -> T {
        self.with_slots(1, |this, slots| assemble(this, slots[0]))
    }
}
