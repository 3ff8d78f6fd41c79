//! Makes one instruction of those that often follow each other. Each costs the machine more to come to than to do.
//!
//! An instruction is only ever replaced by one that does what it and its successors did. Those stay, for any others
//! that lead to them.

use crate::dynamic::machine::instruction::{Address, Instruction, Op};
use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};
use core::array;
use pegsmith_runtime::__private::{ByteSet, Class};

/// So many tests of the next byte in a row become one look-up.
const LEAST_DISPATCHED: usize = 3;
/// A look-up takes a kilobyte, so a huge grammar does not get one everywhere.
const MOST_DISPATCHES: usize = 4096;

/// `none` and `all` are the sets of no symbol and of every one.
pub fn fuse(code: &mut [Instruction], none: Arc<ByteSet>, all: Arc<ByteSet>) {
    skip_forwards(code);
    let dispatches = dispatches(code);
    let passes: [fn(&Fuser, &Instruction) -> Option<Instruction>; 6] =
        [saving, guarded, sign, advance_and_scan, scan_and_advance, openings];
    for pass in passes {
        // Code is assembled from its end, so this is the order in which it runs, and the longest stretch is fused first.
        for address in (0..code.len()).rev() {
            if let Some(fused) = pass(&Fuser { code, none: &none, all: &all }, &code[address]) {
                code[address] = fused;
            }
        }
    }
    for (address, targets) in dispatches {
        code[address].op = Op::Dispatch(targets);
    }
}

fn skip_forwards(code: &mut [Instruction]) {
    let past_forwards = |mut address: Address| {
        // Code that nothing reaches may be a circle of them.
        for _ in 0..8 {
            if let Instruction { op: Op::Forward, next, .. } = code[address as usize] {
                address = next;
            }
        }
        address
    };
    let targets = Vec::from_iter((0..code.len() as Address).map(past_forwards));
    code.iter_mut()
        .for_each(|instruction| instruction.for_each_address(|address| *address = targets[*address as usize]));
}

fn required(instruction: &Instruction) -> Option<&ByteSet> {
    if let Op::Require(set) = &instruction.op { Some(set) } else { None }
}

/// For the first test of each long chain, where each symbol leads.
fn dispatches(code: &[Instruction]) -> Vec<(usize, Box<[Address; 257]>)> {
    let mut is_inside_chain = vec![false; code.len()];
    for test in code.iter().filter(|instruction| required(instruction).is_some()) {
        is_inside_chain[test.otherwise as usize] = true;
    }
    let dispatch = |first: usize| {
        let tests = core::iter::successors(Some(&code[first]), |test| Some(&code[test.otherwise as usize]));
        let chain = Vec::from_iter(tests.map_while(|test| Some((required(test)?, test))).take(257));
        let &(_, last) = chain.last().filter(|_| chain.len() >= LEAST_DISPATCHED)?;
        let target = |symbol: usize| {
            chain.iter().find(|(set, _)| set.members()[symbol] != 0).map_or(last.otherwise, |(_, test)| test.next)
        };
        Some((first, Box::new(array::from_fn(target))))
    };
    (0..code.len()).filter(|&first| !is_inside_chain[first]).filter_map(dispatch).take(MOST_DISPATCHES).collect()
}

struct Fuser<'a> {
    code: &'a [Instruction],
    none: &'a Arc<ByteSet>,
    all: &'a Arc<ByteSet>,
}

impl Fuser<'_> {
    fn after(&self, instruction: &Instruction) -> &Instruction {
        &self.code[instruction.next as usize]
    }
}

// Each pass gives what can stand in place of its `first` instruction.

/// An attempt that fails at its first byte need not restore the position.
fn saving(fuser: &Fuser, first: &Instruction) -> Option<Instruction> {
    let second = fuser.after(first);
    let (&Op::Save(slot), Op::Advance(set)) = (&first.op, &second.op) else { return None };
    let failed = &fuser.code[second.otherwise as usize];
    let is_undone = matches!(failed.op, Op::Restore(restored) if restored == slot);
    let op = Op::SaveAndAdvance(slot, Arc::clone(set));
    (is_undone || Arc::ptr_eq(set, fuser.all)).then_some(Instruction { op, next: second.next, otherwise: failed.next })
}

/// A test of the next byte, and then a step that takes it unseen.
fn guarded(fuser: &Fuser, first: &Instruction) -> Option<Instruction> {
    let second = fuser.after(first);
    let op = match (&first.op, &second.op) {
        (Op::Require(set), Op::Advance(any)) if Arc::ptr_eq(any, fuser.all) => Op::Advance(Arc::clone(set)),
        (Op::Require(set), Op::SaveAndAdvance(slot, any)) if Arc::ptr_eq(any, fuser.all) => {
            Op::SaveAndAdvance(*slot, Arc::clone(set))
        }
        _ => return None,
    };
    Some(Instruction { op, next: second.next, otherwise: first.otherwise })
}

fn sign(fuser: &Fuser, first: &Instruction) -> Option<Instruction> {
    let (before, advance) =
        if let Op::Scan(blanks) = &first.op { (blanks, fuser.after(first)) } else { (fuser.none, first) };
    let leaf = fuser.after(advance);
    let (Op::Advance(sign), Op::Leaf(1)) = (&advance.op, &leaf.op) else { return None };
    let (after, last) =
        if let Op::Scan(blanks) = &fuser.after(leaf).op { (blanks, fuser.after(leaf)) } else { (fuser.none, leaf) };
    let [before, sign, after] = [before, sign, after].map(Arc::clone);
    Some(Instruction { op: Op::Sign { before, sign, after }, next: last.next, otherwise: advance.otherwise })
}

fn advance_and_scan(fuser: &Fuser, first: &Instruction) -> Option<Instruction> {
    let second = fuser.after(first);
    let op = match (&first.op, &second.op) {
        (Op::Advance(set), Op::Scan(run)) => Op::AdvanceAndScan(Arc::clone(set), Arc::clone(run)),
        (Op::Advance(set), Op::LongScan(run)) => Op::AdvanceAndLongScan(Arc::clone(set), Arc::clone(run)),
        _ => return None,
    };
    Some(Instruction { op, next: second.next, otherwise: first.otherwise })
}

fn scan_and_advance(fuser: &Fuser, first: &Instruction) -> Option<Instruction> {
    let second = fuser.after(first);
    let op = match (&first.op, &second.op) {
        (Op::Scan(run), Op::Advance(set)) => Op::ScanAndAdvance(Arc::clone(run), Arc::clone(set)),
        (Op::LongScan(run), Op::Advance(set)) => Op::LongScanAndAdvance(Arc::clone(run), Arc::clone(set)),
        _ => return None,
    };
    Some(Instruction { op, next: second.next, otherwise: second.otherwise })
}

fn openings(fuser: &Fuser, first: &Instruction) -> Option<Instruction> {
    let second = fuser.after(first);
    let (&Op::Open(outer), &Op::Open(inner)) = (&first.op, &second.op) else { return None };
    Some(Instruction { op: Op::OpenTwice(outer, inner), ..*second })
}
