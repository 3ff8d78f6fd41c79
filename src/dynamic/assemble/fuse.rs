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

pub fn fuse(code: &mut [Instruction]) {
    skip_forwards(code);
    let dispatches = dispatches(code);
    for pair in [advance, saving_advance, advance_and_scan, scan_and_advance] {
        for address in 0..code.len() {
            if let Some(fused) = pair(&code[address], &code[code[address].next as usize], code) {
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

fn advance(first: &Instruction, second: &Instruction, _: &[Instruction]) -> Option<Instruction> {
    let (Op::Require(set), Op::Skip) = (&first.op, &second.op) else { return None };
    Some(Instruction { op: Op::Advance(Arc::clone(set)), next: second.next, otherwise: first.otherwise })
}

/// An attempt that fails at its first byte need not save and restore the position.
fn saving_advance(first: &Instruction, second: &Instruction, code: &[Instruction]) -> Option<Instruction> {
    let failed = &code[second.otherwise as usize];
    match (&first.op, &second.op, &failed.op) {
        (Op::Save(slot), Op::Advance(set), Op::Restore(restored)) if slot == restored => Some(Instruction {
            op: Op::SaveAndAdvance(*slot, Arc::clone(set)),
            next: second.next,
            otherwise: failed.next,
        }),
        _ => None,
    }
}

fn advance_and_scan(first: &Instruction, second: &Instruction, _: &[Instruction]) -> Option<Instruction> {
    let op = match (&first.op, &second.op) {
        (Op::Advance(set), Op::Scan(run)) => Op::AdvanceAndScan(Arc::clone(set), Arc::clone(run)),
        (Op::Advance(set), Op::LongScan(run)) => Op::AdvanceAndLongScan(Arc::clone(set), Arc::clone(run)),
        _ => return None,
    };
    Some(Instruction { op, next: second.next, otherwise: first.otherwise })
}

fn scan_and_advance(first: &Instruction, second: &Instruction, _: &[Instruction]) -> Option<Instruction> {
    let op = match (&first.op, &second.op) {
        (Op::Scan(run), Op::Advance(set)) => Op::ScanAndAdvance(Arc::clone(run), Arc::clone(set)),
        (Op::LongScan(run), Op::Advance(set)) => Op::LongScanAndAdvance(Arc::clone(run), Arc::clone(set)),
        _ => return None,
    };
    Some(Instruction { op, next: second.next, otherwise: second.otherwise })
}
