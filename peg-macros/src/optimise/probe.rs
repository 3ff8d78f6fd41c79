//! The bytes that every match begins with, and the two of them that a search does best to look for.

use crate::collections::{Collected, Collection};
use crate::ir::{Node, Op, Probes};
use crate::sets::{Input, Symbols};

const LONGEST: usize = 32;
/// Each range costs a comparison in every block.
const MOST_RANGES: usize = 4;

/// Unless each of these sets holds the byte at its offset, the pattern fails before it does anything.
#[derive(Clone, Default)]
pub struct Prefix {
    sets: Vec<Symbols>,
    /// Whether a match is exactly this long, and does nothing that a search must not skip.
    is_whole: bool,
}

impl Prefix {
    fn whole(sets: Vec<Symbols>) -> Prefix {
        Prefix { sets, is_whole: true }
    }

    fn open(sets: Vec<Symbols>) -> Prefix {
        Prefix { sets, is_whole: false }
    }

    /// `procedures` has the prefix of each procedure, or an empty one.
    pub fn of(node: &Node, procedures: &[Prefix]) -> Prefix {
        let mut prefix = match &node.op {
            Op::Do(_) => Prefix::whole(Vec::new()),
            Op::Peek { .. } if !node.effects.acts => Prefix::whole(Vec::new()),
            Op::Literal(literal) => Prefix::whole(literal.symbols().collect()),
            Op::Class(_, input) => Prefix {
                sets: vec![node.reach.first],
                is_whole: *input == Input::Bytes || !node.reach.first.meets(Symbols::HIGH),
            },
            &Op::Span { bytes, at_least_one: true } => Prefix::open(vec![bytes]),
            &Op::CountedSpan { bytes, least, most } => {
                Prefix { sets: vec![bytes; (least as usize).min(LONGEST + 1)], is_whole: least == most }
            }
            Op::Call(call) => procedures[call.procedure.0].clone(),
            Op::Sequence(parts) => Prefix::chain(&mut parts.iter(), procedures),
            Op::Repeat { body, min, max, .. } => {
                let turns =
                    Prefix::chain(&mut std::iter::repeat_n(&**body, (*min as usize).min(LONGEST + 1)), procedures);
                Prefix {
                    is_whole: turns.is_whole
                        && *max == Some(*min)
                        && *min as usize <= LONGEST
                        && (*min > 0 || !node.effects.acts),
                    ..turns
                }
            }
            Op::Choice(alternatives) => {
                let mut either = Prefix::of(&alternatives[0], procedures);
                for alternative in &alternatives[1..] {
                    let other = Prefix::of(alternative, procedures);
                    either.is_whole &= other.is_whole && other.sets.len() == either.sets.len();
                    either.sets = either.sets.iter().zip(&other.sets).map(|(&a, &b)| a | b).listed();
                }
                either
            }
            _ => Prefix::default(),
        };
        prefix.is_whole &= prefix.sets.len() <= LONGEST;
        prefix.sets.truncate(LONGEST);
        prefix
    }

    fn chain(parts: &mut dyn Iterator<Item = &Node>, procedures: &[Prefix]) -> Prefix {
        let mut prefix = Prefix::whole(Vec::new());
        while prefix.is_whole
            && let Some(part) = parts.next()
        {
            let next = Prefix::of(part, procedures);
            prefix.sets.add_all(next.sets);
            prefix.is_whole = next.is_whole;
        }
        prefix
    }

    /// The two offsets whose bytes are likely the rarest, if there are two to be had.
    pub fn probes(&self, input: Input) -> Option<Probes> {
        let rarest = |taken: Option<usize>| {
            let usable = (0..self.sets.len()).filter(|&offset| {
                Some(offset) != taken && (1..=MOST_RANGES).contains(&self.sets[offset].ranges().len())
            });
            // Neighbours tend to come together, and so say less.
            let penalty = |offset: usize| if taken.is_some_and(|taken| taken.abs_diff(offset) == 1) { 2 } else { 1 };
            usable
                .min_by_key(|&offset| commonness(self.sets[offset]) * penalty(offset))
                .map(|offset| (offset, self.sets[offset]))
        };
        let best = rarest(None).filter(|&(_, set)| set.byte_count() < 128)?;
        let inside_characters = if input == Input::Text { Symbols::range(0x80..=0xbf) } else { Symbols::NONE };
        Some(Probes { first: self.sets[0] & !inside_characters, pair: [best, rarest(Some(best.0))?] })
    }
}

/// A guess at how often the members occur in prose, logs and source code.
fn commonness(set: Symbols) -> usize {
    let weight = |byte: u8| match byte {
        b' ' => 150,
        b'e' | b't' | b'a' | b'o' | b'i' | b'n' | b's' | b'r' => 60,
        b'j' | b'k' | b'q' | b'v' | b'x' | b'z' => 5,
        b'a'..=b'z' => 22,
        b'0'..=b'9' | b'\n' | b'\t' | b'.' | b',' | b'"' | 0 | 0xc2.. => 14,
        _ => 4,
    };
    (0..=255).filter(|&byte| set.contains(byte.into())).map(weight).sum()
}
