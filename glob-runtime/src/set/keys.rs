//! Chooses the keys under which each member of a set is indexed.
//!
//! Each route of a pattern offers several requirements, such as its extension or one of its directories. It is filed
//! under the one that looks rarest: long, and offered by few other patterns, since what many patterns name, many
//! paths hold.

use super::index::{Entry, GRAM, Index, Key, Place, case_bits};
use crate::outline::{Piece, Route, Segment, is_blank, is_star};
use crate::program::{Program, Token};
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// Looking for keys anywhere in a path costs about as much as meeting this many members.
const WORTH_A_SCAN: usize = 12;

/// Keys of which a matching path holds at least one.
struct Offer {
    keys: Range<usize>,
    /// How common such text is, apart from what the other patterns tell.
    weight: usize,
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
    pub(super) fn add(&mut self, member: usize, program: &Program, routes: Option<&[Route]>) {
        let Some(routes) = routes else { return self.routes.push((member as u32, 0..0)) };
        for route in routes {
            let first = self.offers.len();
            let mut segments = route.iter().flatten().enumerate().peekable();
            while let Some((depth, segment)) = segments.next() {
                if segments.peek().is_none() {
                    self.offer(program, segment, Place::End, 1);
                    self.offer(program, segment, Place::Name, 1);
                } else {
                    // Many paths start alike.
                    self.offer(program, segment, Place::Directory, if depth < route[0].len().min(2) { 3 } else { 1 });
                }
                if segment.iter().flatten().nth(1).is_some() {
                    self.offer(program, segment, Place::Anywhere, 2);
                }
            }
            for offer in &mut self.offers[first..] {
                offer.is_certain = !program.options.case_insensitive && say_all(&self.keys[offer.keys.clone()], route);
            }
            self.routes.push((member as u32, first..self.offers.len()));
        }
    }

    /// Offers the keys that `segment` has for `place`, if each way to spell it has one.
    fn offer(&mut self, program: &Program, segment: &Segment, place: Place, weight: usize) {
        let first = self.keys.len();
        for shape in segment {
            let shortest = |piece: &&Piece| piece.iter().map(Vec::len).min();
            let piece = match place {
                Place::End => shape.last(),
                Place::Name => shape.first(),
                Place::Directory => shape.first().filter(|_| shape.len() == 1),
                Place::Anywhere => shape.iter().rev().max_by_key(shortest),
            };
            let mut keys = piece.into_iter().flatten().map(|spelling| key(program, spelling, place));
            if piece.is_none() || !keys.all(|key| key.map(|key| self.keys.push(key)).is_some()) {
                return self.keys.truncate(first);
            }
        }
        self.offers.push(Offer { keys: first..self.keys.len(), weight, is_certain: false });
    }

    pub(super) fn into_index(self) -> Index {
        let mut counts = vec![0; (4 * self.keys.len()).next_power_of_two()];
        let size = counts.len();
        self.keys.iter().for_each(|key| counts[key.bucket(size)] += 1);
        let cost = |offer: &&Offer| {
            let of_key =
                |key: &Key| counts[key.bucket(size)] * [32, 32, 16, 8, 4, 3, 2, 2][usize::from(key.length).min(7)];
            offer.weight * self.keys[offer.keys.clone()].iter().map(of_key).sum::<usize>()
        };
        let scans = |offer: &Offer| self.keys[offer.keys.start].place == Place::Anywhere;
        let best = |offers: &Range<usize>, may_scan: bool| {
            self.offers[offers.clone()].iter().rev().filter(|offer| may_scan || !scans(offer)).min_by_key(cost)
        };
        let needs_scan = |offers: &Range<usize>| match (best(offers, true), best(offers, false)) {
            (Some(any), Some(placed)) => 16 * cost(&any) < cost(&placed),
            (any, _) => any.is_some(),
        };
        let may_scan = self.routes.iter().filter(|(_, offers)| needs_scan(offers)).count() >= WORTH_A_SCAN;

        let (mut entries, mut unkeyed) = (Vec::new(), Vec::new());
        for (member, offers) in self.routes.iter().cloned() {
            match best(&offers, may_scan) {
                Some(offer) => entries.extend(self.keys[offer.keys.clone()].iter().map(|&key| Entry {
                    key,
                    member,
                    is_certain: offer.is_certain,
                })),
                None => unkeyed.push(member),
            }
        }
        Index::new(&entries, unkeyed)
    }
}

/// Whether `keys`, which `route` offers, are all that it asks for, as in `**/*.rs` and `**/target/**`.
fn say_all(keys: &[Key], route: &Route) -> bool {
    let runs: Vec<&[Segment]> = route.iter().take(4).map(Vec::as_slice).collect();
    let piece = match (keys[0].place, &runs[..]) {
        (Place::End, [[], [name]]) if name.len() == 1 && name[0].len() == 2 && is_blank(&name[0][0]) => &name[0][1],
        (Place::Directory, [[], [directory], [name]]) if directory.len() == 1 && is_star(name) => &directory[0][0],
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
