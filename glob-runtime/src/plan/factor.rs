//! Alternatives that start alike, with their first steps taken once.

use super::Step;
use crate::outline::JOIN_REACH;
use alloc::{vec, vec::Vec};

/// Bounds the recursion of the planner and of the interpreter.
const DEEPEST_FORK: usize = 4;

/// Steps that succeed if one of `ways` does.
pub(super) fn any_of(ways: Vec<Vec<Step>>) -> Vec<Step> {
    factored(ways, DEEPEST_FORK)
}

/// Ways that start alike take their first steps together, up to `depth` forks deep.
fn factored(mut ways: Vec<Vec<Step>>, depth: usize) -> Vec<Step> {
    if ways.len() == 1 {
        return ways.remove(0);
    }
    let mut shared = ways[0].len();
    for way in &ways[1..] {
        shared = (0..shared).find(|&index| way.get(index) != ways[0].get(index)).unwrap_or(shared);
    }
    let mut steps = Vec::new();
    for way in &mut ways {
        let rest = way.split_off(shared);
        steps = core::mem::replace(way, rest);
    }
    if ways.iter().any(Vec::is_empty) {
        return steps;
    }
    let mut groups: Vec<Vec<Vec<Step>>> = Vec::new();
    for way in ways {
        match groups.iter_mut().rev().take(JOIN_REACH).find(|group| depth > 0 && group[0][0] == way[0]) {
            Some(group) => group.push(way),
            None => groups.push(vec![way]),
        }
    }
    let mut forks = Vec::new();
    for group in groups {
        forks.push(factored(group, depth.saturating_sub(1)).into());
    }
    steps.push(Step::Attempt(forks.into()));
    steps
}
