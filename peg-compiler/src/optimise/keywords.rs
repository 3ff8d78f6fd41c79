//! A choice of keywords as one scan and one look into a hash table.
//!
//! It rests on their guard: a keyword matches only if it is the whole run of word characters.

use crate::flow::WordTable;
use crate::ir::{Node, Op};
use crate::limits::Budget;
use crate::sets::{CharSet, Input, Literal, Symbols};
use pegsmith_runtime::__private::Words;
use std::collections::BTreeMap;

/// Fewer are as quick to compare one by one, and more would not fit the table's indexes.
const COUNTS: std::ops::RangeInclusive<usize> = 4..=4096;
/// So that most other words fall into an empty one.
const BUCKETS_PER_WORD: usize = 16;

/// The literal and the word characters of `"if" ![%w]`.
fn keyword(node: &Node) -> Option<(&Literal, &CharSet)> {
    let [Node { op: Op::Literal(literal), .. }, Node { op: Op::Predicate { body, negated: true }, .. }] = node.parts()
    else {
        return None;
    };
    if let Op::Class(word, _) = &body.op { Some((literal, word)) } else { None }
}

/// What to do in place of these `alternatives`, if they are all keywords.
pub fn as_one(alternatives: &[Node], input: Input) -> Option<Node> {
    let keywords: Vec<_> = alternatives.iter().map(keyword).collect::<Option<_>>()?;
    let &(_, class) = keywords.first().filter(|_| COUNTS.contains(&keywords.len()))?;
    let bytes = class.certain_bytes(input) & !Symbols::HIGH;
    let is_plain =
        |(literal, own): &(&Literal, &CharSet)| *own == class && literal.symbols().all(|each| bytes.includes(each));
    if !keywords.iter().all(is_plain) {
        return None;
    }
    let mut parts =
        vec![Op::WordAmong { bytes, words: keywords.iter().map(|&(literal, _)| literal.clone()).collect() }.into()];
    // The scan stops at any character beyond ASCII.
    if class.first_bytes(input) != bytes {
        parts.push(alternatives[0].parts()[1].clone());
    }
    Some(Node::sequence(parts))
}

/// The same for `("if" / "in") ![%w]`, where the `guard` follows the whole `choice`.
pub fn guarded_together(choice: &Node, guard: &Node, input: Input, budget: &Budget) -> Option<Node> {
    let (Op::Choice(alternatives) | Op::Switch { alternatives, .. }, Op::Predicate { body, .. }) =
        (&choice.op, &guard.op)
    else {
        return None;
    };
    let Op::Class(class, _) = &body.op else { return None };
    let is_paid = |word: &Node| {
        let length = if let Op::Literal(word) = &word.op { word.bytes.len() } else { 0 };
        budget.spend(8 + length.saturating_mul(length.div_ceil(16)) + class.ranges().len() / 8)
    };
    if !COUNTS.contains(&alternatives.len()) || !alternatives.iter().all(is_paid) {
        return None;
    }
    let place = |(index, node): (usize, &Node)| {
        if let Op::Literal(word) = &node.op { Some((word.bytes.to_ascii_lowercase(), index)) } else { None }
    };
    let places: BTreeMap<Vec<u8>, usize> = alternatives.iter().enumerate().map(place).collect::<Option<_>>()?;
    // A choice is not tried again once its guard has failed, so a word may hide a later one that begins with it.
    let is_hidden = |(word, index): (&Vec<u8>, &usize)| {
        (1..word.len()).any(|end| places.get(&word[..end]).is_some_and(|other| other < index))
    };
    if places.len() < alternatives.len() || places.iter().any(is_hidden) {
        return None;
    }
    as_one(&Vec::from_iter(alternatives.iter().map(|word| Node::sequence(vec![word.clone(), guard.clone()]))), input)
}

pub fn table(words: &[Literal]) -> WordTable {
    let buckets = (words.len() * BUCKETS_PER_WORD).next_power_of_two();
    let bucket = |word: &Literal| Words::bucket(&word.bytes, buckets);
    let mut words = words.to_vec();
    words.sort_by_key(bucket);
    WordTable { starts: (0..=buckets).map(|index| words.partition_point(|word| bucket(word) < index)).collect(), words }
}
