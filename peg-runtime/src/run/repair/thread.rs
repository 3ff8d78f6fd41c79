//! The whole state of a parse in the repair machine, and the instructions that need nothing else.

use super::program::{Callee, Instruction, Program, Role, Test};
use super::stack::Stack;
use super::trail::{TailNodes, Trail};
use crate::report::fault::Fault;
use crate::run::Group;
use crate::run::context::Window;
use crate::tree::schema::Tag;
use crate::tree::tape::{Entry, Opening};
use alloc::{boxed::Box, rc::Rc};
use core::iter::repeat_n;
use core::mem;
use core::ops::Range;

/// A parse at one moment. A clone can go on by itself, and shares nearly all its memory with the original.
#[derive(Clone)]
pub(super) struct Thread {
    /// The next instruction.
    pub(super) pc: usize,
    pub(super) at: usize,
    /// The end of the last terminal, which lies before any blanks.
    pub(super) last_end: usize,
    pub(super) locals: Locals,
    pub(super) frames: Stack<Frame>,
    pub(super) choices: Stack<Choice>,
    pub(super) trail: Trail,
    pub(super) groups: Rc<[Group]>,
    /// How many repairs it has come through.
    pub(super) repairs: usize,
    pub(super) nesting: Nesting,
}

/// What belongs to the routine at hand.
#[derive(Clone)]
pub(super) struct Locals {
    pub(super) routine: usize,
    slots: Rc<[usize]>,
    pub(super) tail_nodes: TailNodes,
    /// Where its latest tail call was made, and how many have been made there.
    pub(super) stall: (usize, usize),
}

/// What is open around a position.
#[derive(Clone, Copy, Default)]
pub(super) struct Nesting {
    pub(super) predicates: u32,
    /// Plain tokens and blanks.
    pub(super) tokens: u32,
    /// The calls that count as depth.
    pub(super) depth: usize,
    pub(super) window: Window,
}

/// A call that is running, with the state of the thread as it began.
#[derive(Clone)]
pub(super) struct Frame {
    pub(super) callee: Callee,
    pub(super) return_pc: usize,
    pub(super) caller: Locals,
    pub(super) start: usize,
    pub(super) last_end: usize,
    pub(super) trail: Trail,
    pub(super) groups: Rc<[Group]>,
    pub(super) repairs: usize,
    pub(super) nesting: Nesting,
    /// How many choices there were.
    pub(super) choices: usize,
    pub(super) entry: Moment,
    /// Present if generated code has made the call already, and it is interpreted only to see where it may be
    /// repaired: how many choices there were without that of its real outcome.
    pub(super) exploring: Option<usize>,
}

/// What the machine had seen at some time.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    /// How many steps it had taken.
    pub(super) clock: u64,
    /// The farthest failure.
    pub(super) farthest: usize,
}

/// What is tried if the present path fails.
#[derive(Clone)]
pub(super) struct Choice {
    pub(super) thread: Thread,
    /// When it was left.
    pub(super) clock: u64,
    /// What ends the parse there, in place of another try.
    pub(super) halt: Option<Box<Fault>>,
}

/// The two slots of a named group that has not matched.
const NO_GROUP: (usize, usize) = (usize::MAX, 0);

impl Locals {
    fn new(program: &Program, routine: u32, precedence: [u32; 2]) -> Locals {
        let others = repeat_n(0, program.routines[routine as usize].slots as usize - precedence.len());
        let slots = precedence.into_iter().map(|level| level as usize).chain(others).collect();
        Locals { routine: routine as usize, slots, tail_nodes: Stack::EMPTY, stall: (0, 0) }
    }
}

impl Thread {
    /// One that is about to run `routine` at `at`.
    pub(super) fn new(program: &Program, routine: u32, at: usize) -> Thread {
        Thread {
            pc: program.routines[routine as usize].start as usize,
            at,
            last_end: at,
            locals: Locals::new(program, routine, [0, 0]),
            frames: Stack::EMPTY,
            choices: Stack::EMPTY,
            trail: Trail::EMPTY,
            groups: repeat_n(None, program.group_count).collect(),
            repairs: 0,
            nesting: Nesting::default(),
        }
    }

    /// Whether it is in no predicate, no plain token and no blanks.
    pub(super) fn is_outermost(&self) -> bool {
        self.nesting.predicates == 0 && self.nesting.tokens == 0
    }

    pub(super) fn get(&self, slot: u32) -> usize {
        self.locals.slots[slot as usize]
    }

    pub(super) fn set(&mut self, slot: u32, value: usize) {
        if self.get(slot) != value {
            Rc::make_mut(&mut self.locals.slots)[slot as usize] = value;
        }
    }

    fn get_pair(&self, slots: u32) -> (usize, usize) {
        (self.get(slots), self.get(slots + 1))
    }

    fn set_pair(&mut self, slots: u32, (first, second): (usize, usize)) {
        self.set(slots, first);
        self.set(slots + 1, second);
    }

    /// Moves past a terminal that ends at `end`.
    pub(super) fn consume(&mut self, end: usize) {
        if end > self.at {
            (self.at, self.last_end) = (end, end);
        }
    }

    /// Leaves the choice of going on at `pc`.
    pub(super) fn fork(&mut self, pc: u32, clock: u64) {
        self.choices.push(Choice { thread: Thread { pc: pc as usize, ..self.clone() }, clock, halt: None });
    }

    pub(super) fn holds(&self, test: Test) -> bool {
        match test {
            Test::Never => false,
            Test::At(mark) => self.at == self.get(mark),
            Test::Beyond(mark) => self.at > self.get(mark),
            Test::Above(slot, number) => self.get(slot) > number as usize,
            Test::AtMost(slot, number) => self.get(slot) <= number as usize,
            Test::Is(slot, number) => self.get(slot) == number as usize,
        }
    }

    /// Begins a call, which returns to the instruction that is next.
    pub(super) fn enter(&mut self, program: &Program, callee: &Callee, entry: Moment, exploring: Option<usize>) {
        let start = program.routines[callee.routine as usize].start + callee.state;
        self.frames.push(Frame {
            callee: *callee,
            return_pc: mem::replace(&mut self.pc, start as usize),
            caller: mem::replace(&mut self.locals, Locals::new(program, callee.routine, callee.precedence)),
            start: self.at,
            last_end: self.last_end,
            trail: self.trail.clone(),
            groups: Rc::clone(&self.groups),
            repairs: self.repairs,
            nesting: self.nesting,
            choices: self.choices.height(),
            entry,
            exploring,
        });
        self.nesting.tokens += u32::from(callee.role != Role::Rule);
        self.nesting.depth += usize::from(callee.is_recursive);
    }

    /// Ends the call at hand, and returns its frame. There is none in the first routine.
    pub(super) fn leave(&mut self) -> Option<Frame> {
        if let Some(&(_, innermost)) = self.locals.tail_nodes.top() {
            self.trim(innermost);
            self.trail.close_all(&self.locals.tail_nodes, self.at);
        }
        let frame = self.frames.pop()?;
        self.return_to(&frame);
        if frame.callee.role == Role::Blanks {
            self.last_end = frame.last_end;
        }
        Some(frame)
    }

    /// Ends the call at hand as if it had done nothing.
    pub(super) fn abandon_call(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.return_to(&frame);
            (self.trail, self.groups) = (frame.trail, frame.groups);
        }
    }

    fn return_to(&mut self, frame: &Frame) {
        (self.pc, self.locals, self.nesting) = (frame.return_pc, frame.caller.clone(), frame.nesting);
        self.choices.truncate(frame.exploring.unwrap_or(frame.choices));
    }

    /// Adds an `Error` node over `text`, which begins here, and moves past that. It stays in its window.
    pub(super) fn pass_over(&mut self, Range { start, end }: Range<usize>) {
        let text = start..end.min(self.nesting.window.bounds().1).max(start);
        if !(text.is_empty() && self.trail.ends_with_missing()) {
            self.trail.push(Entry::new(Tag::ERROR, text.clone(), 0));
        }
        self.consume(text.end);
        self.repairs += 1;
    }

    /// Gives back the blanks at the end of a node, which it has only if what should follow them is missing.
    fn trim(&mut self, opening: Opening) {
        if self.repairs > 0 && (opening.start..self.at).contains(&self.last_end) {
            self.at = self.last_end;
            self.trail.push(Entry::new(Tag::GIVE_BACK, self.at..self.at, 0));
        }
    }

    fn opening(&self, slots: u32) -> Opening {
        let (start, first) = self.get_pair(slots);
        Opening { start, first }
    }

    /// The entry of what began at `opening` and ends here.
    fn wrap(&self, tag: Tag, Opening { start, first }: Opening) -> Entry {
        Entry::new(tag, start.min(self.at)..self.at, self.trail.len().saturating_sub(first))
    }

    fn close(&mut self, tag: Tag, opening: u32) -> Entry {
        self.trim(self.opening(opening));
        self.wrap(tag, self.opening(opening))
    }

    /// Carries out an `instruction` that neither looks at the input nor fails; any other does nothing. The thread is
    /// past it already.
    pub(super) fn keep_books(&mut self, instruction: Instruction, program: &Program) {
        let here = (self.at, self.trail.len());
        match instruction {
            Instruction::Goto(to) => self.pc = to as usize,
            Instruction::UnlessBeyond { mark, to } if self.at <= self.get(mark) => self.pc = to as usize,
            Instruction::Commit(to) => {
                self.choices.truncate(self.choices.height() - 1);
                self.pc = to as usize;
            }
            Instruction::Turn(head) => self.end_turn(head, program),
            Instruction::Back(to) => {
                let before = self.choices.pop().expect("a predicate has left a choice").thread;
                *self = Thread { pc: to as usize, ..before };
            }
            Instruction::OpenWindow { start, outer } => self.open_window(self.get(start).min(self.at), outer),
            Instruction::CloseWindow(outer) => self.close_window(outer),
            Instruction::Mark(mark) => self.set(mark, self.at),
            Instruction::MoveTo(mark) => self.at = self.get(mark),
            Instruction::GiveBack { before, after } if self.at == self.get(after) => self.at = self.get(before),
            Instruction::Set { slot, value } => self.set(slot, value as usize),
            Instruction::SetGroup { group, start } => self.set_group(group, (self.get(start).min(self.at), self.at)),
            Instruction::SaveGroup { group, slots } => {
                self.set_pair(slots, self.groups[group as usize].unwrap_or(NO_GROUP))
            }
            Instruction::RestoreGroup { group, slots } => self.set_group(group, self.get_pair(slots)),
            Instruction::Open { opening, like } => {
                self.set_pair(opening, like.map_or(here, |like| self.get_pair(like)))
            }
            Instruction::OpenBlanks(opening) => self.set_pair(opening, here),
            Instruction::OpenTail(tag) => self.locals.tail_nodes.push((tag, Opening { start: here.0, first: here.1 })),
            _ => self.write(instruction),
        }
    }

    fn open_window(&mut self, start: usize, outer: u32) {
        self.set_pair(outer, self.nesting.window.bounds());
        self.nesting.window = Window::new(start, self.at);
        (self.at, self.last_end) = (start, self.last_end.min(start));
    }

    fn close_window(&mut self, outer: u32) {
        // The blanks at its end are part of the text, so no node may give them back.
        if self.at > self.nesting.window.bounds().0 {
            self.last_end = self.at;
        }
        let (start, end) = self.get_pair(outer);
        self.nesting.window = Window::new(start, end);
    }

    fn set_group(&mut self, group: u32, text: (usize, usize)) {
        Rc::make_mut(&mut self.groups)[group as usize] = Some(text).filter(|&text| text != NO_GROUP);
    }

    fn end_turn(&mut self, head: u32, program: &Program) {
        let Instruction::Loop { exit, slots, min, .. } = program.code[head as usize] else {
            unreachable!("a turn belongs to a loop")
        };
        let (count, start) = self.get_pair(slots);
        if count >= min as usize {
            self.choices.truncate(self.choices.height() - 1);
        }
        self.set(slots, count + 1);
        self.pc = if self.at == start && count + 1 >= min as usize { exit } else { head } as usize;
    }

    /// Carries out an `instruction` that adds an entry to the trail.
    fn write(&mut self, instruction: Instruction) {
        let entry = match instruction {
            Instruction::CloseNode { opening, tag, .. } => self.close(tag, opening),
            Instruction::CloseGroup { opening, field } => Entry { field, ..self.close(Tag::GROUP, opening) },
            Instruction::CloseBlanks(opening) if self.at > self.get(opening) => {
                self.wrap(Tag::of_blanks(self.trail.len() - self.opening(opening).first), self.opening(opening))
            }
            Instruction::DropBlanks => Entry::new(Tag::GIVE_BACK, self.at..self.at, 0),
            Instruction::Shelve { opening, shelf } => {
                let entry = self.close(Tag::SHELF, opening);
                self.set(shelf, self.trail.len());
                entry
            }
            Instruction::Recall(shelf) => Entry::recall(self.trail.len() - self.get(shelf), self.at),
            _ => return,
        };
        self.trail.push(entry);
    }
}
