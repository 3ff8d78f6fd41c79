//! From tokens that take characters to a [`Word`] of bytes.

use super::word::{Masked, PROBE_REACH, Probe, Word};
use super::{Characters, Prefilter, Wide};
use crate::program::{Program, Token};
use alloc::vec::Vec;

/// The bytes allowed at one place of a word.
#[derive(Clone, Copy)]
pub(super) enum Allowed {
    Byte(u8),
    /// A bit for each ASCII byte.
    Ascii(u128),
    /// Likewise, but a character beyond ASCII may stand here instead.
    Wide(u128),
}

/// For each byte, 1 if it is rare in paths, and more the commoner it is.
static FREQUENCY: [u8; 256] = {
    let from_rare_to_common = b"yk_-xgfhvwupdbml.ainocrt/se";
    let (mut table, mut rank) = ([1; 256], 0);
    while rank < from_rare_to_common.len() {
        table[from_rare_to_common[rank] as usize] += 1 + rank as u8;
        rank += 1;
    }
    // Where a path is in another alphabet, a few of these start all its letters.
    let mut lead = 0xc0;
    while lead < table.len() {
        table[lead] = 30;
        lead += 1;
    }
    table
};

impl Allowed {
    pub(super) fn is_wide(self) -> bool {
        matches!(self, Allowed::Wide(_))
    }

    /// The bits that all allowed bytes share, what they are, and whether no other byte has them.
    fn shared_bits(self) -> (u8, u8, bool) {
        match self {
            Allowed::Byte(byte) => (0xff, byte, true),
            Allowed::Ascii(set) | Allowed::Wide(set) => {
                let first = set.trailing_zeros() as u8 & 0x7f;
                let (mut varying, mut left) = (0, set);
                while left != 0 {
                    varying |= first ^ left.trailing_zeros() as u8;
                    left &= left - 1;
                }
                (!varying, first & !varying, set.count_ones() == 1 << varying.count_ones())
            }
        }
    }

    fn probe(self) -> Probe {
        match self {
            Allowed::Byte(byte) => Probe::Byte(byte),
            Allowed::Ascii(0) | Allowed::Wide(0) => Probe::Byte(0),
            Allowed::Ascii(set) | Allowed::Wide(set) => {
                let (low, high) = (set.trailing_zeros() as u8, set.ilog2() as u8);
                if set.count_ones() <= 2 { Probe::Either(low, high) } else { Probe::Between(low, high) }
            }
        }
    }
}

/// Roughly how often `probe` passes a byte of a path.
fn frequency(probe: Probe) -> usize {
    let of = |byte: u8| usize::from(FREQUENCY[usize::from(byte)]);
    match probe {
        Probe::Byte(byte) => of(byte),
        Probe::Either(one, other) => of(one) + of(other),
        Probe::Between(low, high) => usize::from(high - low) * if high < b'a' { 1 } else { 10 },
    }
}

/// The place whose bytes are rarest, preferably two or more from `taken`: neighbours tend to come together in other
/// words too, so they tell less.
fn rarest_place(places: &[Allowed], taken: Option<usize>) -> usize {
    let (mut best, mut least) = (0, usize::MAX);
    for (place, allowed) in places[..places.len().min(PROBE_REACH)].iter().enumerate() {
        let nearness = taken.map_or(0, |taken| 2 - place.abs_diff(taken).min(2));
        let cost = 10_000 * nearness + frequency(allowed.probe());
        if cost < least {
            (best, least) = (place, cost);
        }
    }
    best
}

/// What a word is made for. Only a search needs its rare bytes, which take time to choose.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Comparing,
    Searching,
}

/// Makes the words of one pattern.
pub(super) struct Speller<'p> {
    program: &'p Program,
    classes: Vec<Characters>,
}

impl<'p> Speller<'p> {
    pub(super) fn new(program: &'p Program) -> Self {
        let of_class = |class| Characters::of_class(class, program.options.case_insensitive);
        Speller { program, classes: program.classes.iter().map(of_class).collect() }
    }

    pub(super) fn characters(&self, token: Token) -> Characters {
        Characters::of(token, self.program, &self.classes)
    }

    /// What each byte of `tokens` allows.
    pub(super) fn places(&self, tokens: &[Token]) -> Vec<Allowed> {
        let mut places = Vec::with_capacity(tokens.len());
        for &token in tokens {
            let allowed = match self.program.fixed_char(token) {
                Some(c) if c.is_ascii() => Allowed::Byte(c as u8),
                Some(c) => {
                    places.extend(c.encode_utf8(&mut [0; 4]).bytes().map(Allowed::Byte));
                    continue;
                }
                None => {
                    let set = self.characters(token);
                    if set.is_wide() { Allowed::Wide(set.ascii) } else { Allowed::Ascii(set.ascii) }
                }
            };
            places.push(allowed);
        }
        places
    }

    pub(super) fn word(&self, tokens: &[Token], purpose: Purpose) -> Word {
        let places = self.places(tokens);
        let mut word = bytewise(&places);
        if places.iter().any(|allowed| allowed.is_wide()) {
            self.widen(&mut word, tokens, &places, purpose);
        } else if purpose == Purpose::Searching {
            word.rare = rare_probes(&places);
        }
        word
    }

    /// Makes `word`, which takes only ASCII at its wide `places`, right for any path.
    #[inline(never)]
    fn widen(&self, word: &mut Word, tokens: &[Token], places: &[Allowed], purpose: Purpose) {
        let doubts = |doubts: u64, allowed: &Allowed| doubts << 8 | if allowed.is_wide() { 0x80 } else { 0 };
        let eight = places.len().min(8);
        let start_doubts = places[..eight].iter().rev().fold(0, doubts);
        let end_doubts = places[places.len() - eight..].iter().rev().fold(0, doubts) << (64 - 8 * eight);

        let sets: Vec<Characters> = tokens.iter().map(|&token| self.characters(token)).collect();
        let (mut anchor, mut prefilter) = (0, Prefilter::OPEN);
        word.is_plain = false;
        word.lead = sets[0].probes().0;
        word.rare = [(0, word.lead); 2];
        word.slash = word.slash.filter(|&slash| !places[..slash.into()].iter().any(|allowed| allowed.is_wide()));
        if purpose == Purpose::Searching {
            anchor = rarest_anchor(&sets);
            word.rare = probes_from(&sets[anchor..]);
            let has_one_probe = word.rare[1].0 == 0;
            if sets[anchor].is_wide() && has_one_probe {
                prefilter = Prefilter::new(&sets[anchor]);
            }
        }
        word.wide = Some(Wide { places: sets.into(), anchor, prefilter, start_doubts, end_doubts });
    }
}

const ANY: Probe = Probe::Between(0, 255);

/// Tests for the two rarest of `places`.
#[inline(never)]
fn rare_probes(places: &[Allowed]) -> [(u8, Probe); 2] {
    let rarest = rarest_place(places, None);
    [rarest, rarest_place(places, Some(rarest))]
        .map(|place| (place as u8, places.get(place).map_or(ANY, |allowed| allowed.probe())))
}

/// The place from which [`probes_from`] rules out the most.
fn rarest_anchor(sets: &[Characters]) -> usize {
    let commonness = |&anchor: &usize| {
        let [(_, first), (place, second)] = probes_from(&sets[anchor..]);
        frequency(first) * frequency(if place == 0 { ANY } else { second })
    };
    (0..sets.len()).min_by_key(commonness).unwrap_or(0)
}

/// Tests for the first two bytes of text that starts with `sets`, or twice for the first.
fn probes_from(sets: &[Characters]) -> [(u8, Probe); 2] {
    let (first, second) = sets[0].probes();
    let second = if sets[0].is_wide() { second } else { sets.get(1).map(|next| next.probes().0) };
    [(0, first), second.map_or((0, first), |second| (1, second))]
}

/// The word with one byte at each of `places`.
fn bytewise(places: &[Allowed]) -> Word {
    let [mut start, mut end] = [[Masked::default(); 2]; 2];
    let mut rest = alloc::vec![Masked::default(); places.len().div_ceil(8).saturating_sub(2)];
    let mut classes = Vec::new();
    for (place, &allowed) in places.iter().enumerate() {
        let (mask, value, is_exact) = allowed.shared_bits();
        let set = |chunks: &mut [Masked], place: usize| {
            chunks[place / 8].mask |= u64::from(mask) << (8 * (place % 8));
            chunks[place / 8].value |= u64::from(value) << (8 * (place % 8));
        };
        match place.checked_sub(16) {
            None => set(&mut start, place),
            Some(place) => set(&mut rest, place),
        }
        if let Some(place) = (place + 16).checked_sub(places.len()) {
            set(&mut end, place);
        }
        if let (Allowed::Ascii(set), false) = (allowed, is_exact) {
            classes.push((place, [set as u64, (set >> 64) as u64]));
        }
    }

    let lead = places.first().map_or(ANY, |allowed| allowed.probe());
    Word {
        length: places.len(),
        start,
        end,
        is_plain: rest.is_empty() && classes.is_empty(),
        rest: rest.into(),
        classes: classes.into(),
        lead,
        rare: [(0, lead); 2],
        slash: places[..places.len().min(64)]
            .iter()
            .position(|allowed| matches!(allowed, Allowed::Byte(b'/')))
            .map(|at| at as u8),
        wide: None,
    }
}
