//! A guess at how often bytes occur in prose, logs and source code. It only ever decides what is looked for first.

use crate::sets::Symbols;

/// How many bytes in a thousand are each of these.
const COMMON: [(Symbols, u32); 5] = [
    (Symbols::of(b" "), 150),
    (Symbols::of(b"etaoinsr"), 60),
    (Symbols::of(b"bcdfghlmpuwy"), 22),
    (Symbols::of(b"0123456789\n\t.,\"\0"), 14),
    (Symbols::of(b"jkqvxz"), 5),
];
/// The same for each byte that begins a character beyond ASCII.
const LEADING: u32 = 14;
/// The same for each of the others.
const RARE: u32 = 4;

/// The share of the input's bytes that are members.
pub fn share(set: Symbols) -> f64 {
    let more = |(bytes, weight): (Symbols, u32)| (set & bytes).byte_count() * (weight - RARE);
    let extra: u32 = COMMON.into_iter().chain([(Symbols::range(0xc2..=0xff), LEADING)]).map(more).sum();
    (f64::from(set.byte_count() * RARE + extra) / 1000.0).min(1.0)
}

/// How much less a probe at `offset` says once those at `others` have passed. Neighbours tend to come together.
pub fn redundancy(offset: usize, others: &[usize]) -> f64 {
    if others.iter().any(|other| other.abs_diff(offset) == 1) { 2.0 } else { 1.0 }
}
