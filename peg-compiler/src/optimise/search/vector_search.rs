//! The probes with which vector instructions find where one of some prefixes may begin.
//!
//! Each probe allows at least the bytes that the prefixes have at its offset, and any byte past the end of a prefix.

use super::rarity::{redundancy, share};
use crate::first::Prefix;
use crate::flow::VectorSearch;
use crate::ir::WideProbes;
use crate::sets::{Input, Symbols};
use pegsmith_runtime::__private::{ByteProbe, GroupProbe};

/// How far into a prefix to look.
pub const FARTHEST: usize = 32;
const MOST_PROBES: usize = 4;
const GROUPS: usize = u8::BITS as usize;
/// In cycles: what each kind of probe takes for a byte of input, and what a stop takes.
const BYTE_PROBE_COST: f64 = 0.02;
const GROUP_PROBE_COST: f64 = 0.04;
const STOP_COST: f64 = 100.0;
/// A vector search that costs more for a byte is slower than a plain scan.
const DEAREST: f64 = 5.0;

/// The cheapest vector search, if any is worth taking.
pub fn to(prefixes: &[Prefix], input: Input) -> Option<VectorSearch> {
    let widest = [Prefix::widest(prefixes)?];
    let beginnings = |offsets: Vec<usize>| (1..=offsets.len()).map(move |count| offsets[..count].to_vec());
    let by_bytes = beginnings(rarest_offsets(&widest)).map(|offsets| by_bytes(&widest[0], &offsets));
    let by_groups = beginnings(rarest_offsets(prefixes)).map(|offsets| by_groups(prefixes, &offsets));
    let (probes, cost) = by_bytes.chain(by_groups).min_by(|(_, a), (_, b)| a.total_cmp(b))?;
    (cost <= DEAREST).then_some(VectorSearch { probes, first: widest[0].at(0) & !input.inside_units() })
}

/// The offsets to probe, the most telling first.
fn rarest_offsets(prefixes: &[Prefix]) -> Vec<usize> {
    let length = prefixes.iter().map(|prefix| prefix.bytes.len()).fold(0, usize::max).min(FARTHEST);
    let shares = Vec::from_iter(
        (0..length).map(|offset| Vec::from_iter(prefixes.iter().map(|prefix| share(prefix.at(offset))))),
    );
    let (mut chosen, mut passing) = (Vec::new(), vec![1.0; prefixes.len()]);
    while chosen.len() < MOST_PROBES {
        let left = |offset: usize| {
            passing.iter().zip(&shares[offset]).map(|(a, b)| a * b).sum::<f64>() * redundancy(offset, &chosen)
        };
        let unused = (0..length).filter(|offset| !chosen.contains(offset));
        let Some((best, _)) = unused.map(|offset| (offset, left(offset))).min_by(|a, b| a.1.total_cmp(&b.1)) else {
            break;
        };
        passing.iter_mut().zip(&shares[best]).for_each(|(passing, share)| *passing *= share);
        chosen.push(best);
    }
    chosen
}

/// How often a search stops, if it probes these `offsets` for what is `allowed` at each.
fn stops(offsets: &[usize], allowed: impl Iterator<Item = Symbols>) -> f64 {
    let passing = |(index, set)| (share(set) * redundancy(offsets[index], &offsets[..index])).min(1.0);
    allowed.enumerate().map(passing).product()
}

fn by_bytes(prefix: &Prefix, offsets: &[usize]) -> (WideProbes, f64) {
    let probe = |&offset: &usize| {
        let (any, all) = prefix.at(offset).bytes().fold((0, !0), |(any, all), byte| (any | byte, all & byte));
        ByteProbe { offset, ignored: any & !all, byte: any }
    };
    let probes = Vec::from_iter(offsets.iter().map(probe));
    let allowed = |&ByteProbe { byte, ignored, .. }: &ByteProbe| {
        Symbols::from_iter((byte & !ignored..=byte).filter(|other| other | ignored == byte))
    };
    let cost = BYTE_PROBE_COST * offsets.len() as f64 + STOP_COST * stops(offsets, probes.iter().map(allowed));
    (WideProbes::Bytes(probes), cost)
}

fn by_groups(prefixes: &[Prefix], offsets: &[usize]) -> (WideProbes, f64) {
    // Sorting puts alike prefixes into one group, which then allows little that none of them has.
    let mut rows =
        Vec::from_iter(prefixes.iter().map(|prefix| Vec::from_iter(offsets.iter().map(|&offset| prefix.at(offset)))));
    rows.sort_by_cached_key(|row| Vec::from_iter(row.iter().map(|set| set.bytes().next())));
    rows.dedup();
    let mut probes = Vec::from_iter(offsets.iter().map(|&offset| GroupProbe { offset, low: [0; 16], high: [0; 16] }));
    let mut cost = GROUP_PROBE_COST * offsets.len() as f64;
    for group in 0..GROUPS {
        let members = &rows[group * rows.len() / GROUPS..(group + 1) * rows.len() / GROUPS];
        if members.is_empty() {
            continue;
        }
        let allow =
            |(index, probe)| allow(probe, group, members.iter().fold(Symbols::NONE, |all, row| all | row[index]));
        cost += STOP_COST * stops(offsets, probes.iter_mut().enumerate().map(allow));
    }
    (WideProbes::Groups(probes), cost)
}

/// Lets `bytes` pass for `group`. Returns all that then do: any low half of one with the high half of another.
fn allow(probe: &mut GroupProbe, group: usize, bytes: Symbols) -> Symbols {
    for byte in bytes.bytes().map(usize::from) {
        probe.low[byte & 15] |= 1 << group;
        probe.high[byte >> 4] |= 1 << group;
    }
    let halves = |entries: [u8; 16]| (0..16).filter(move |&half| entries[usize::from(half)] >> group & 1 == 1);
    halves(probe.high).flat_map(|high| halves(probe.low).map(move |low| high << 4 | low)).collect()
}
