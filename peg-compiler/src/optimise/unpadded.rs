//! `'0' / [1-9] %d*` as one step, so that no branch depends on whether a number is zero, or on how long a short one is.

use crate::flow::Step;
use crate::ir::{Node, Op};
use crate::sets::Symbols;

/// The step, if the `alternatives` have that form or that of `'0' / %d+`, with any ASCII bytes.
pub fn number(alternatives: &[Node]) -> Option<Step> {
    let [zero, other] = alternatives else { return None };
    let zeros = one_byte(zero).filter(|zeros| zeros.byte_count() == 1)?;
    let (leading, digits, most) = match *other.parts() {
        [Node { op: Op::Scan { bytes, at_least_one: true }, .. }] => (bytes, bytes, None),
        [Node { op: Op::CountedScan { bytes, least: 1, most }, .. }] => (bytes, bytes, Some(most)),
        [ref first, Node { op: Op::Scan { bytes, at_least_one: false }, .. }] => (one_byte(first)?, bytes, None),
        [ref first, Node { op: Op::CountedScan { bytes, least: 0, most }, .. }] => {
            (one_byte(first)?, bytes, Some(most.checked_add(1)?))
        }
        _ => return None,
    };
    (zeros | leading == digits).then_some(Step::Unpadded { zero: zeros.bytes().find(|&byte| byte > 0)?, digits, most })
}

fn one_byte(node: &Node) -> Option<Symbols> {
    let is_unit = matches!(&node.op, Op::Class(..)) || matches!(&node.op, Op::Literal(text) if text.bytes.len() == 1);
    Some(node.first_sets.consuming).filter(|first| is_unit && !first.meets(Symbols::HIGH))
}
