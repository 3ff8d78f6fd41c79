//! The machine that runs a grammar's flow. It does what generated code does, step for step, with the same runtime.
//!
//! Its routines keep their variables in frames of its own, so they take no native stack.

mod caches;
mod captures;
mod execute;
mod explain;
pub mod instruction;
mod other;
mod recovery;
pub mod scanner;
mod tree;

use super::values::{Capture, Marks};
use alloc::{boxed::Box, vec, vec::Vec};
use caches::Caches;
use instruction::{Address, Instruction, NO_GROUP, Slot};
use pegsmith_runtime::__private::{AttemptStart, Context, Group, Mark, OpenRules, Opening, Tape, Visit, Window};

/// A run has this many slots on the native stack, which is all that a short pattern needs.
const FIRST_SLOTS: usize = 16;

pub struct Program {
    pub code: Box<[Instruction]>,
    pub captures: Box<[Capture]>,
    pub group_count: usize,
}

/// One run of a routine.
pub struct Machine<'a, 'r, 'i> {
    program: &'a Program,
    cx: &'a mut Context<'r, str>,
    /// All the input, and as much of it as the window lets be seen.
    whole: &'i str,
    input: &'i str,
    /// How deep rules may recur, and values nest.
    max_depth: usize,
    tape: &'a mut Tape,
    marks: Marks<'i>,
    /// The named groups that a `=name` refers to.
    pub groups: Vec<Group>,
    extras: Option<Box<Extras<'i>>>,
}

/// The state that most runs never need.
#[derive(Default)]
struct Extras<'i> {
    caches: Caches<'i>,
    /// The nodes of rules that have ended in tail calls.
    tails: Vec<(u16, Opening)>,
    recovery_marks: BySlot<(Mark, Window)>,
    open_rules: BySlot<OpenRules>,
    attempts: BySlot<AttemptStart>,
    visits: BySlot<Visit>,
    windows: BySlot<Window>,
}

/// Where the machine stands.
#[derive(Clone, Copy)]
struct Registers {
    address: Address,
    at: usize,
    /// The index of the first slot of the routine at hand.
    base: usize,
    /// The depth of recursion that is left.
    depth: usize,
}

/// Why the machine has stopped.
enum Stop {
    Matched(usize),
    Failed,
    /// It is to go on from here with at least so many slots.
    NeedsRoom(Registers, usize),
}

/// The position and the slots of the routine at hand, as an operation outside the main loop sees them.
struct Frame<'s> {
    at: usize,
    slots: &'s mut [[usize; 2]],
    base: usize,
}

/// Which successor of an instruction is taken.
enum Outcome {
    Next,
    Otherwise,
    Jump(Address),
}

impl<'a, 'r, 'i> Machine<'a, 'r, 'i> {
    #[inline]
    pub fn new(
        program: &'a Program,
        cx: &'a mut Context<'r, str>,
        input: &'i str,
        max_depth: usize,
        tape: &'a mut Tape,
    ) -> Self {
        let groups = if program.group_count > 0 { vec![None; program.group_count] } else { Vec::new() };
        Machine { program, cx, whole: input, input, max_depth, tape, marks: Marks::default(), groups, extras: None }
    }

    /// The end of the match at `at` of the routine that `call` calls.
    #[inline]
    pub fn run(&mut self, call: Address, at: usize) -> Option<usize> {
        let slots = &mut [[0; 2]; FIRST_SLOTS];
        match self.execute(slots, Registers { address: call, at, base: 0, depth: self.max_depth }) {
            Stop::Matched(end) => Some(end),
            Stop::Failed => None,
            Stop::NeedsRoom(registers, least) => self.resume(slots, registers, least),
        }
    }

    /// Goes on with at least so many slots, on the heap.
    fn resume(&mut self, first_slots: &[[usize; 2]], mut registers: Registers, mut least: usize) -> Option<usize> {
        let mut slots = Vec::with_capacity(2 * least);
        slots.extend_from_slice(first_slots);
        loop {
            slots.resize(2 * least, [0; 2]);
            match self.execute(&mut slots, registers) {
                Stop::Matched(end) => return Some(end),
                Stop::Failed => return None,
                Stop::NeedsRoom(stopped, more) => (registers, least) = (stopped, more),
            }
        }
    }

    /// The captures that the run has marked.
    pub fn into_marks(self) -> Marks<'i> {
        self.marks
    }

    /// Cuts the input where the window of the context ends.
    fn follow_window(&mut self) {
        self.input = self.cx.window().end().map_or(self.whole, |end| &self.whole[..end]);
    }

    fn extras(&mut self) -> &mut Extras<'i> {
        self.extras.get_or_insert_default()
    }
}

impl Frame<'_> {
    /// The index of `slot` among those of all frames.
    fn index(&self, slot: Slot) -> usize {
        self.base + slot as usize
    }

    fn pair(&mut self, slot: Slot) -> &mut [usize; 2] {
        &mut self.slots[self.index(slot)]
    }

    fn get(&self, slot: Slot) -> usize {
        self.slots[self.index(slot)][0]
    }

    fn set(&mut self, slot: Slot, number: usize) {
        self.pair(slot)[0] = number;
    }

    fn opening(&self, slot: Slot) -> Opening {
        let [start, first] = self.slots[self.index(slot)];
        Opening { start, first }
    }

    fn group(&self, slot: Slot) -> Group {
        let [start, end] = self.slots[self.index(slot)];
        (start != NO_GROUP).then_some((start, end))
    }

    /// Succeeds at the `end` of a match, if there is one.
    fn move_to(&mut self, end: Option<usize>) -> Outcome {
        self.at = end.unwrap_or(self.at);
        end.is_some().into()
    }
}

impl From<bool> for Outcome {
    fn from(has_succeeded: bool) -> Outcome {
        if has_succeeded { Outcome::Next } else { Outcome::Otherwise }
    }
}

/// The variables of one type that is no pair of numbers, by the index of their slots.
struct BySlot<T>(Vec<T>);

impl<T> Default for BySlot<T> {
    fn default() -> Self {
        BySlot(Vec::new())
    }
}

impl<T: Copy> BySlot<T> {
    fn get(&self, index: usize) -> T {
        self.0[index]
    }

    fn set(&mut self, index: usize, value: T) {
        if index >= self.0.len() {
            self.0.resize(index + 1, value);
        }
        self.0[index] = value;
    }
}
