//! The instructions of one routine.

use super::{Assembler, MachineTerminal, Source, intern};
use crate::ir::{Annotation, Form, Node, Note, Op, Statement, Test, Value, Var};
use crate::notation::{Class, Terminal};
use crate::sets::Symbols;
use pegsmith_runtime::__private::program::{self as target, Instruction, Routine, Wording};
use std::collections::BTreeMap;

/// The slots of the minimum precedence come first.
const FIRST_SLOT: u32 = 2;

struct Writer<'s, 'a> {
    assembler: &'s mut Assembler<'a>,
    /// The first slot of each variable.
    slots: BTreeMap<Var, u32>,
    slot_count: u32,
    /// The instruction that begins each opening.
    opened: BTreeMap<Var, u32>,
    /// The routine's first instruction.
    start: u32,
}

impl<'a> Assembler<'a> {
    pub(super) fn routine(&mut self, source: Source<'a>) -> Routine {
        let (start, program) = (self.machine.code.len() as u32, self.program);
        let (states, is_loop) = match source {
            Source::Procedure(id) | Source::Root(id) => {
                (&program[id].states[..], program[id].signature.form == Form::Loop)
            }
            Source::Part(node) => (std::slice::from_ref(node), false),
            Source::Failure => (&[][..], false),
        };
        let mut writer =
            Writer { assembler: self, slots: BTreeMap::new(), slot_count: FIRST_SLOT, opened: BTreeMap::new(), start };
        // A call and a jump find their state through these.
        let jumps = Vec::from_iter(states.iter().filter(|_| is_loop).map(|_| writer.reserve()));
        for (index, state) in states.iter().enumerate() {
            if is_loop {
                writer.put(jumps[index], Instruction::Goto(writer.here()));
            }
            writer.node(state);
            if let Source::Root(_) = source {
                writer.push(Instruction::End);
            }
            writer.push(Instruction::Return);
        }
        if states.is_empty() {
            writer.push(Instruction::Fail(None));
            writer.push(Instruction::Return);
        }
        let slots = writer.slot_count;
        let blanks = states.iter().flat_map(Node::descendants).find_map(|node| match (&node.op, source) {
            (Op::SkipBlanks { body, .. }, Source::Procedure(_) | Source::Root(_)) => Some(&**body),
            _ => None,
        });
        Routine { slots, start, blanks: blanks.map(|blanks| self.skipper(blanks)) }
    }
}

impl<'a> Writer<'_, 'a> {
    fn here(&self) -> u32 {
        self.assembler.machine.code.len() as u32
    }

    fn push(&mut self, instruction: Instruction) {
        self.assembler.machine.code.push(instruction);
    }

    /// The place of an instruction whose targets are not yet known.
    fn reserve(&mut self) -> u32 {
        self.push(Instruction::Return);
        self.here() - 1
    }

    fn put(&mut self, place: u32, instruction: Instruction) {
        self.assembler.machine.code[place as usize] = instruction;
    }

    fn new_slots(&mut self, count: u32) -> u32 {
        self.slot_count += count;
        self.slot_count - count
    }

    fn slots(&mut self, var: Var, count: u32) -> u32 {
        if !self.slots.contains_key(&var) {
            let first = self.new_slots(count);
            self.slots.insert(var, first);
        }
        self.slots[&var]
    }

    fn slot(&mut self, var: Var) -> u32 {
        self.slots(var, 1)
    }

    fn node(&mut self, node: &'a Node) {
        match &node.op {
            Op::Sequence(parts) => self.sequence(parts),
            Op::Choice(alternatives) => self.choice(alternatives, node.first_sets.may_be_empty()),
            &Op::Repeat { ref body, min, max, .. } => self.repeat(body, min, max),
            &Op::Predicate { ref body, negated } => self.predicate(negated, None, |this| this.node(body)),
            Op::NotAfter(set) => {
                let terminal = intern(&mut self.assembler.lists.terminals, (MachineTerminal::After(set.clone()), None));
                self.predicate(true, Some(""), |this| this.push(Instruction::Match { terminal, is_leaf: false }));
            }
            Op::Expect { body, what } => match &body.op {
                Op::Predicate { body, negated } => self.predicate(*negated, Some(what), |this| this.node(body)),
                Op::Ahead(Symbols::END) => self.push(Instruction::End),
                _ => unreachable!("a terminal is annotated"),
            },
            &Op::Within { start, ref body } => {
                let (start, outer) = (self.slot(start), self.new_slots(2));
                self.push(Instruction::OpenWindow { start, outer });
                self.node(body);
                self.push(Instruction::CloseWindow(outer));
            }
            Op::SkipBlanks { body, if_beyond: None, .. } => self.node(body),
            &Op::SkipBlanks { ref body, if_beyond: Some(mark), .. } => {
                let (test, mark) = (self.reserve(), self.slot(mark));
                self.node(body);
                self.put(test, Instruction::UnlessBeyond { mark, to: self.here() });
            }
            &Op::Annotated { ref body, annotation: Annotation::Turn(native) } => {
                self.node(body);
                self.push(Instruction::MoreTurns(self.assembler.native(native)));
            }
            Op::Muted(body) => self.worded(Wording::Muted(None), body),
            Op::Named { body, label } => {
                let label = self.assembler.text(label);
                self.worded(Wording::Muted(Some(label)), body);
            }
            Op::Scoped { body, scope, name } => {
                let name = name.as_ref().map(|name| self.assembler.text(name));
                self.worded(Wording::Scoped(*scope, name), body);
            }
            Op::RecoverCall { ways, site } => {
                let followers = self.assembler.routine_of(site.probes.map(|[followers, _]| followers));
                self.recover_call(ways, followers);
            }
            _ => {
                let instruction = self.instruction(node);
                self.assembler.machine.code.extend(instruction);
            }
        }
    }

    /// The one instruction of a node that has no parts, if it needs any.
    fn instruction(&mut self, node: &'a Node) -> Option<Instruction> {
        Some(match &node.op {
            Op::Annotated { body, annotation: Annotation::Terminal { terminal, is_leaf } } => {
                let slot = body
                    .descendants()
                    .find_map(|each| if let Op::BackReference { slot } = each.op { Some(slot) } else { None });
                let terminal = self.assembler.terminal(terminal, slot, true);
                if *is_leaf {
                    intern(&mut self.assembler.lists.literals, terminal);
                }
                Instruction::Match { terminal, is_leaf: *is_leaf }
            }
            // These only look for a second `#[nonassoc]` operator.
            Op::Literal(literal) => self.unnoted(&Terminal::Literal(literal.clone())),
            Op::Class(set, _) => self.unnoted(&Terminal::Class(Class { set: set.clone(), shown: String::new() })),
            Op::Annotated { .. } | Op::Call(_) => Instruction::Call(self.assembler.callee(node)),
            &Op::Jump { state, .. } => Instruction::Jump(self.start + state as u32),
            // Only Rust can work out a count.
            Op::Counted { .. } => Instruction::Fail(None),
            &Op::Test(test) => Instruction::Check(self.test(test)),
            &Op::Goto(mark) => Instruction::MoveTo(self.slot(mark)),
            &Op::Guard(symbols) => Instruction::Ahead(self.assembler.guard(symbols)),
            &Op::GiveBack { before, after, .. } => {
                Instruction::GiveBack { before: self.slot(before), after: self.slot(after) }
            }
            Op::Do(statement) => self.statement(statement)?,
            Op::Throw(message) => Instruction::Throw(intern(&mut self.assembler.lists.labels, message.clone())),
            Op::RecoverLabel(message) => {
                Instruction::RecoverLabel(intern(&mut self.assembler.lists.labels, message.clone()))
            }
            &Op::Hint(hint, start) => Instruction::Note { hint, start: self.slot(start) },
            Op::HaltIfRefused(site) => {
                Instruction::Fallible { site: site.pattern.0 as u32, start: self.slot(site.start) }
            }
            _ => unreachable!("what the machine interprets builds no value, shares no work, and is not optimised"),
        })
    }

    fn unnoted(&mut self, terminal: &Terminal) -> Instruction {
        Instruction::Match { terminal: self.assembler.terminal(terminal, None, false), is_leaf: false }
    }

    fn test(&mut self, test: Test) -> target::Test {
        match test {
            Test::Never | Test::IsPlain => target::Test::Never,
            Test::At(mark) => target::Test::At(self.slot(mark)),
            Test::Beyond(mark) => target::Test::Beyond(self.slot(mark)),
            Test::Above(var, number) => target::Test::Above(self.slot(var), number as u32),
            Test::Is(var, number) => target::Test::Is(self.slot(var), number as u32),
            Test::Holds(_) => unreachable!("a condition is left to generated code"),
            Test::Takes(level) => target::Test::AtMost(0, level as u32),
            Test::TakesPrefix(level) => target::Test::AtMost(1, level as u32),
        }
    }

    fn statement(&mut self, statement: &Statement) -> Option<Instruction> {
        Some(match *statement {
            Statement::Mark(mark) => Instruction::Mark(self.slot(mark)),
            Statement::Let { value: None, .. } => return None,
            Statement::Let { var, value: Some(Value::Number(value)), .. }
            | Statement::Assign { var, value: Value::Number(value), .. } => {
                Instruction::Set { slot: self.slot(var), value: value as u32 }
            }
            Statement::SetFlag(flag) => Instruction::Set { slot: self.slot(flag), value: 1 },
            Statement::SetGroup { slot, start } => {
                Instruction::SetGroup { group: slot as u32, start: self.slot(start) }
            }
            Statement::SaveGroup { slot, saved } => {
                Instruction::SaveGroup { group: slot as u32, slots: self.slots(saved, 2) }
            }
            Statement::RestoreGroup { slot, saved } => {
                Instruction::RestoreGroup { group: slot as u32, slots: self.slots(saved, 2) }
            }
            Statement::Note(note) => self.note(note),
            _ => unreachable!("what the machine interprets builds no value"),
        })
    }

    fn note(&mut self, note: Note) -> Instruction {
        match note {
            Note::Open { opening, like } => {
                self.opened.insert(opening, self.here());
                Instruction::Open { opening: self.slots(opening, 2), like: like.map(|like| self.slots(like, 2)) }
            }
            Note::Node { opening, tag, .. } => {
                Instruction::CloseNode { opening: self.slots(opening, 2), tag, opened: self.opened[&opening] }
            }
            Note::Group { opening, field } => Instruction::CloseGroup { opening: self.slots(opening, 2), field },
            Note::OpenBlanks(opening) => Instruction::OpenBlanks(self.slots(opening, 2)),
            Note::Blanks(opening) => Instruction::CloseBlanks(self.slots(opening, 2)),
            Note::GiveBack => Instruction::DropBlanks,
            Note::OpenTail(tag) => Instruction::OpenTail(tag),
            Note::Shelve { opening, shelf } => {
                Instruction::Shelve { opening: self.slots(opening, 2), shelf: self.slot(shelf) }
            }
            Note::Recall(shelf) => Instruction::Recall(self.slot(shelf)),
            Note::Literal(_) => unreachable!("a terminal is annotated"),
            Note::Capture(_) => unreachable!("the repair machine builds no value"),
        }
    }

    fn sequence(&mut self, parts: &'a [Node]) {
        parts.iter().for_each(|part| self.node(part));
        if matches!(parts.first(), Some(Node { op: Op::RecoverLabel(_), .. })) {
            self.push(Instruction::Recovered);
        }
    }

    /// The symbols at which `node` is worth a try. An operator says so itself, since it begins at its left operand.
    fn guard_of(&mut self, node: &Node) -> u32 {
        let own = node.parts().first().and_then(|first| if let Op::Guard(own) = first.op { Some(own) } else { None });
        self.assembler.guard(own.unwrap_or(node.first_sets.guard()))
    }

    fn choice(&mut self, alternatives: &'a [Node], is_nullable: bool) {
        let Some((last, others)) = alternatives.split_last() else {
            return self.push(Instruction::Check(target::Test::Never));
        };
        let mut places = Vec::new();
        for alternative in others {
            let choice = self.reserve();
            self.node(alternative);
            places.push((choice, self.reserve(), self.guard_of(alternative)));
        }
        self.node(last);
        let end = self.here();
        for (choice, commit, guard) in places {
            self.put(choice, Instruction::Choice { otherwise: commit + 1, end, guard, is_nullable });
            self.put(commit, Instruction::Commit(end));
        }
    }

    fn repeat(&mut self, body: &'a Node, min: u32, max: Option<u32>) {
        let slots = self.new_slots(2);
        self.push(Instruction::Set { slot: slots, value: 0 });
        let (head, guard) = (self.reserve(), self.guard_of(body));
        self.node(body);
        self.push(Instruction::Turn(head));
        self.put(head, Instruction::Loop { exit: self.here(), slots, min, max: max.unwrap_or(u32::MAX), guard });
    }

    fn predicate(&mut self, is_negated: bool, expected: Option<&str>, body: impl FnOnce(&mut Self)) {
        let head = self.reserve();
        body(self);
        let (failure, end) = (self.here() + 1, self.here() + 2);
        let (otherwise, on_match) = if is_negated { (end, failure) } else { (failure, end) };
        let expected = expected.map(|text| self.assembler.text(text));
        self.assembler.machine.code.extend([Instruction::Back(on_match), Instruction::Fail(expected)]);
        self.put(head, Instruction::Predicate { otherwise, end, is_negated });
    }

    fn worded(&mut self, wording: Wording, body: &'a Node) {
        self.push(Instruction::Enter(wording));
        self.node(body);
        self.push(Instruction::Leave);
    }

    fn recover_call(&mut self, [call, recovery]: &'a [Node; 2], followers: u32) {
        let (start, guard) = (self.new_slots(1), self.assembler.guard(Symbols::ALL));
        self.push(Instruction::Mark(start));
        let choice = self.reserve();
        self.node(call);
        let commit = self.reserve();
        self.push(Instruction::Recover(followers));
        self.node(recovery);
        self.assembler.machine.code.extend([Instruction::Check(target::Test::Beyond(start)), Instruction::Recovered]);
        let (end, is_nullable) = (self.here(), call.first_sets.may_be_empty());
        self.put(choice, Instruction::Choice { otherwise: commit + 1, end, guard, is_nullable });
        self.put(commit, Instruction::Commit(end));
    }
}
