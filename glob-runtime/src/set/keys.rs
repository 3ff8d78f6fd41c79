//! Chooses the keys under which each member of a set is indexed.
//!
//! Each route of a pattern offers several requirements, such as its extension or one of its directories. It is filed
//! under the one that looks rarest: long, and offered by few other patterns, since what many patterns name, many
//! paths hold.

use super::index::{GRAM, Index, IndexedPattern, Key, Place, case_bits};
use crate::outline::{Route, Segment, is_blank, is_star, most_spelt, outline};
use crate::program::{Program, Token};
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// Looking for keys anywhere in a path costs about as much as meeting this many members.
const WORTH_A_SCAN: usize = 12;

/// Keys of which a matching path holds at least one.
struct Offer {
    keys: Range<usize>,
    /// How common such text is, apart from what the other patterns tell.
    weight: u64,
    /// Whether every path that holds one of the keys matches.
    is_certain: bool,
}

#[derive(Default)]
pub(super) struct Offers {
    keys: Vec<Key>,
    offers: Vec<Offer>,
    /// For each route of each member, its offers.
    routes: Vec<(u32, Range<usize>)>,
}

impl Offers {
    pub(super) fn add(&mut self, member: usize, program: &Program) {
        let Some(routes) = outline(program) else { return self.routes.push((member as u32, 0..0)) };
        for route in &routes {
            let first = self.offers.len();
            for (run_index, run) in route.iter().enumerate() {
                for (index, segment) in run.iter().enumerate() {
                    if run_index + 1 == route.len() && index + 1 == run.len() {
                        self.offer(program, route, segment, Place::End, 1);
                        self.offer(program, route, segment, Place::Name, 1);
                    } else {
                        // Many paths start alike.
                        let weight = if run_index == 0 && index < 2 { 3 } else { 1 };
                        self.offer(program, route, segment, Place::Directory, weight);
                    }
                    if segment.len() > 1 || segment[0].len() > 1 {
                        self.offer(program, route, segment, Place::Anywhere, 2);
                    }
                }
            }
            self.routes.push((member as u32, first..self.offers.len()));
        }
    }

    /// Offers the keys that `segment` has for `place`, if each way to spell it has one.
    fn offer(&mut self, program: &Program, route: &Route, segment: &Segment, place: Place, weight: u64) {
        let first = self.keys.len();
        if self.push_keys(program, segment, place).is_none() {
            return self.keys.truncate(first);
        }
        let is_certain = !program.options.case_insensitive && keys_say_all(place, route);
        self.offers.push(Offer { keys: first..self.keys.len(), weight, is_certain });
    }

    fn push_keys(&mut self, program: &Program, segment: &Segment, place: Place) -> Option<()> {
        for shape in segment {
            let index = match place {
                Place::End => shape.len() - 1,
                Place::Directory if shape.len() > 1 => return None,
                Place::Name | Place::Directory => 0,
                Place::Anywhere => most_spelt(shape)?,
            };
            for spelling in &shape[index] {
                self.keys.push(key(program, spelling, place)?);
            }
        }
        Some(())
    }

    /// The cheapest of `offers` and its cost, where `counts` says how often each key is offered.
    fn best(&self, offers: &Range<usize>, counts: &[u32], may_scan: bool) -> (Option<&Offer>, u64) {
        let mut best = (None, u64::MAX);
        for offer in &self.offers[offers.clone()] {
            let keys = &self.keys[offer.keys.clone()];
            let mut cost = 0;
            for key in keys {
                let by_length = [32, 32, 16, 8, 4, 3, 2, 2][usize::from(key.length).min(7)];
                cost += offer.weight * by_length * u64::from(counts[key.bucket(counts.len())]);
            }
            // Of equals the later wins, since paths differ more towards their ends.
            if cost <= best.1 && (may_scan || keys[0].place != Place::Anywhere) {
                best = (Some(offer), cost);
            }
        }
        best
    }

    pub(super) fn into_index(self) -> Index {
        let size = (4 * self.keys.len()).next_power_of_two();
        let mut counts = vec![0; size];
        for key in &self.keys {
            counts[key.bucket(size)] += 1;
        }
        let mut helped_by_scan = 0;
        for (_, offers) in &self.routes {
            helped_by_scan +=
                usize::from(self.best(offers, &counts, true).1 < self.best(offers, &counts, false).1 / 16);
        }

        let (mut entries, mut unkeyed) = (Vec::new(), Vec::new());
        for (member, offers) in &self.routes {
            let Some(offer) = self.best(offers, &counts, helped_by_scan >= WORTH_A_SCAN).0 else {
                unkeyed.push(*member);
                continue;
            };
            for &key in &self.keys[offer.keys.clone()] {
                entries.push(IndexedPattern { key, member: *member, is_certain: offer.is_certain });
            }
        }
        Index::new(&entries, unkeyed)
    }
}

/// Whether the keys that `route` has for `place` are all that it asks for, as in `**/*.rs` and `**/target/**`.
fn keys_say_all(place: Place, route: &Route) -> bool {
    let [head, run, rest @ ..] = &route[..] else { return false };
    let ([], [segment]) = (&head[..], &run[..]) else { return false };
    let [shape] = &segment[..] else { return false };
    let piece = match (place, &shape[..], rest) {
        (Place::End, [start, end], []) if is_blank(start) => end,
        (Place::Directory, [whole], [last]) if last.len() == 1 && is_star(&last[0]) => whole,
        _ => return false,
    };
    // A zero could be taken for the padding of a short path.
    let is_plain = |token: &Token| matches!(token, Token::Char('\x01'..='\x7f'));
    piece.iter().all(|spelling| spelling.len() <= 8 && spelling.iter().all(is_plain))
}

/// The key for `place` that every path holds in which `spelling` stands there.
fn key(program: &Program, spelling: &[Token], place: Place) -> Option<Key> {
    let is_known =
        |token: &Token| matches!(*token, Token::Char(c) if c.is_ascii() || program.fixed_char(*token).is_some());
    let mut runs = spelling.split(|token| !is_known(token));
    let run = match place {
        Place::End => runs.next_back(),
        Place::Name => runs.next(),
        Place::Directory => runs.next().filter(|run| run.len() == spelling.len()),
        Place::Anywhere => runs.max_by_key(|run| run.len()),
    }?;

    // The first and the last eight bytes of the run.
    let (mut head, mut tail, mut length) = (0, 0, 0);
    for token in run {
        let Token::Char(c) = token else { return None };
        for byte in c.encode_utf8(&mut [0; 4]).bytes().map(u64::from) {
            head |= byte.unbounded_shl(8 * length as u32);
            tail = tail >> 8 | byte << 56;
            length += 1;
        }
    }
    let (length, bytes) = match place {
        _ if length == 0 => return None,
        Place::End => (length.min(8), tail >> (64 - 8 * length.min(8))),
        Place::Name => (length.min(8), head),
        Place::Directory => (length, head),
        Place::Anywhere if length >= GRAM => (GRAM, head),
        Place::Anywhere => return None,
    };
    Some(Key::new(place, length, bytes | case_bits(program.options.case_insensitive)))
}
