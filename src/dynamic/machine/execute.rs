//! The machine's main loop.

use super::instruction::{ARGUMENTS, Address, CALLER_DEPTH, FIRST_FREE_SLOT, HALT, Instruction, LINK, Op, Slot};
use super::{Frame, Machine, Outcome, Registers, Stop};
use pegsmith_runtime::__private::{ByteSet, Class, Opening, after_character, among, byte_at, cold_path, span};

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_next(set: &ByteSet, bytes: &[u8], at: usize) -> bool {
    among(set.members(), bytes, at)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn scan(set: &ByteSet, bytes: &[u8], at: usize) -> usize {
    span::<_, 2>(set, bytes, at)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn long_scan(set: &ByteSet, bytes: &[u8], at: usize) -> usize {
    span::<_, 0>(set, bytes, at)
}

impl Machine<'_, '_, '_> {
    #[inline(never)]
    pub(super) fn execute(&mut self, slots: &mut [[usize; 2]], registers: Registers) -> Stop {
        let Registers { mut address, mut at, mut base, mut depth } = registers;
        let (code, mut bytes) = (&*self.program.code, self.input.as_bytes());
        loop {
            let Instruction { op, next, otherwise } = &code[address as usize];
            let index = move |slot: &Slot| base + *slot as usize;
            let has_succeeded = match op {
                Op::Forward => true,
                Op::Require(set) => is_next(set, bytes, at),
                Op::Advance(set) => {
                    is_next(set, bytes, at) && {
                        at += 1;
                        true
                    }
                }
                Op::SkipCharacter => {
                    at = after_character(bytes, at);
                    true
                }
                Op::Literal(literal) => {
                    let (literal, length) = &**literal;
                    literal.begins(&bytes[at..]) && {
                        at += length;
                        true
                    }
                }
                Op::Scan(set) => {
                    at = scan(set, bytes, at);
                    true
                }
                Op::LongScan(set) => {
                    at = long_scan(set, bytes, at);
                    true
                }

                Op::Dispatch(targets) => {
                    address = targets[byte_at(bytes, at)];
                    continue;
                }
                Op::AdvanceAndScan(first, run) => {
                    is_next(first, bytes, at) && {
                        at = scan(run, bytes, at + 1);
                        true
                    }
                }
                Op::AdvanceAndLongScan(first, run) => {
                    is_next(first, bytes, at) && {
                        at = long_scan(run, bytes, at + 1);
                        true
                    }
                }
                Op::ScanAndAdvance(run, last) => {
                    at = scan(run, bytes, at);
                    is_next(last, bytes, at) && {
                        at += 1;
                        true
                    }
                }
                Op::LongScanAndAdvance(run, last) => {
                    at = long_scan(run, bytes, at);
                    is_next(last, bytes, at) && {
                        at += 1;
                        true
                    }
                }
                Op::SaveAndAdvance(slot, set) => {
                    slots[index(slot)][0] = at;
                    is_next(set, bytes, at) && {
                        at += 1;
                        true
                    }
                }
                Op::Sign { before, sign, after } => {
                    at = scan(before, bytes, at);
                    is_next(sign, bytes, at) && {
                        self.tape.literal(1, at + 1);
                        at = scan(after, bytes, at + 1);
                        true
                    }
                }
                Op::OpenTwice(outer, inner) => {
                    let opening = [at, self.tape.mark()];
                    (slots[index(outer)], slots[index(inner)]) = (opening, opening);
                    true
                }

                Op::Save(slot) => {
                    slots[index(slot)][0] = at;
                    true
                }
                Op::Restore(slot) => {
                    at = slots[index(slot)][0];
                    true
                }
                Op::Set(slot, number) => {
                    slots[index(slot)][0] = *number;
                    true
                }
                Op::Increment(slot) => {
                    slots[index(slot)][0] += 1;
                    true
                }
                Op::IsAt(slot) => at == slots[index(slot)][0],
                Op::IsBeyond(slot) => at > slots[index(slot)][0],
                Op::Is(slot, number) => slots[index(slot)][0] == *number,
                Op::IsAbove(slot, number) => slots[index(slot)][0] > *number,
                Op::Takes(argument, level) => slots[index(&ARGUMENTS)][*argument] <= *level,

                Op::Call(call) => {
                    let Some(left) = depth.checked_sub(call.is_recursive.into()) else {
                        self.cx.too_deep(at);
                        address = HALT;
                        continue;
                    };
                    let callee = base + call.frame as usize;
                    let end = callee + call.callee_frame as usize;
                    let Some(frame) = slots.get_mut(callee..end) else {
                        cold_path();
                        return Stop::NeedsRoom(Registers { address, at, base, depth }, end);
                    };
                    let head = &mut frame[..FIRST_FREE_SLOT as usize];
                    head[LINK as usize] = [address as usize, base];
                    head[CALLER_DEPTH as usize][0] = depth;
                    head[ARGUMENTS as usize] = call.arguments.map(|argument| argument as usize);
                    (address, base, depth) = (call.target, callee, left);
                    continue;
                }
                Op::Return => {
                    let call;
                    (call, base, depth) = leave(slots, base);
                    address = code[call].next;
                    continue;
                }
                Op::Fail => {
                    let call;
                    (call, base, depth) = leave(slots, base);
                    address = code[call].otherwise;
                    continue;
                }
                Op::Halt => {
                    let call;
                    (call, base, depth) = leave(slots, base);
                    address = on_halt(&code[call]);
                    continue;
                }
                Op::Stop { has_matched: true } => return Stop::Matched(at),
                Op::Stop { has_matched: false } => return Stop::Failed,
                Op::NoteFailure => {
                    self.cx.look_ahead.note_failure(at);
                    true
                }

                Op::Open(slot) => {
                    slots[index(slot)] = [at, self.tape.mark()];
                    true
                }
                Op::Rewind(slot) => {
                    let mark;
                    [at, mark] = slots[index(slot)];
                    self.tape.rewind(mark);
                    true
                }
                Op::Node { opening, tag } => {
                    let [start, first] = slots[index(opening)];
                    self.tape.node(*tag, Opening { start, first }, at);
                    true
                }
                Op::Leaf(length) => {
                    self.tape.literal(*length, at);
                    true
                }

                Op::OpenCapture(slot) => {
                    slots[index(slot)] = [at, self.marks.mark()];
                    true
                }
                Op::RewindCaptures(slot) => {
                    let mark;
                    [at, mark] = slots[index(slot)];
                    self.marks.rewind(mark);
                    true
                }
                Op::Capture { opening, capture } => {
                    let [start, first] = slots[index(opening)];
                    self.marks.capture(*capture, Opening { start, first }, at);
                    true
                }

                Op::Other(other) => {
                    let mut frame = Frame { at, slots, base };
                    address = match self.other(other, &mut frame) {
                        Outcome::Next => *next,
                        Outcome::Otherwise => *otherwise,
                        Outcome::Jump(target) => target,
                    };
                    (at, bytes) = (frame.at, self.input.as_bytes());
                    continue;
                }
            };
            address = if has_succeeded { *next } else { *otherwise };
        }
    }
}

/// The address of the call that made the frame at `base`, and the base and the depth of the caller.
#[cfg_attr(not(debug_assertions), inline(always))]
fn leave(slots: &[[usize; 2]], base: usize) -> (usize, usize, usize) {
    let head = &slots[base..base + FIRST_FREE_SLOT as usize];
    let [call, caller] = head[LINK as usize];
    (call, caller, head[CALLER_DEPTH as usize][0])
}

fn on_halt(call: &Instruction) -> Address {
    let Op::Call(call) = &call.op else { unreachable!("only a call makes a frame") };
    call.on_halt
}
