//! From tokens that take characters to a [`Word`] of bytes.

use super::word::{Masked, PROBE_REACH, Probe, Word};
use crate::program::{Program, Token};
use alloc::vec::Vec;

/// The bytes allowed at one place of a word.
#[derive(Clone, Copy)]
enum Allowed {
    Byte(u8),
    /// A bit for each ASCII byte.
    Ascii(u128),
}

/// For each byte, 1 if it is rare in paths, and more the commoner it is.
static FREQUENCY: [u8; 256] = {
    let from_rare_to_common = b"yk_-xgfhvwupdbml.ainocrt/se";
    let (mut table, mut rank) = ([1; 256], 0);
    while rank < from_rare_to_common.len() {
        table[from_rare_to_common[rank] as usize] += 1 + rank as u8;
        rank += 1;
    }
    table
};

const CAPITALS: u128 = ((1 << 26) - 1) << b'A';

impl Allowed {
    /// The bits that all allowed bytes share, what they are, and whether no other byte has them.
    fn shared_bits(self) -> (u8, u8, bool) {
        match self {
            Allowed::Byte(byte) => (0xff, byte, true),
            Allowed::Ascii(set) => {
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
            Allowed::Ascii(0) => Probe::Byte(0),
            Allowed::Ascii(set) => {
                let (low, high) = (set.trailing_zeros() as u8, set.ilog2() as u8);
                if set.count_ones() <= 2 { Probe::Either(low, high) } else { Probe::Between(low, high) }
            }
        }
    }

    /// Roughly how often the probe passes a byte of a path.
    fn frequency(self) -> usize {
        let of = |byte: u8| usize::from(FREQUENCY[usize::from(byte)]);
        match self.probe() {
            Probe::Byte(byte) => of(byte),
            Probe::Either(one, other) => of(one) + of(other),
            Probe::Between(low, high) => usize::from(high - low) * if high < b'a' { 1 } else { 10 },
        }
    }
}

/// Whether `token` can take a character beyond ASCII other than by its fixed bytes.
pub(super) fn is_wide(program: &Program, token: Token) -> bool {
    match token {
        Token::Any => true,
        Token::Char(c) => !c.is_ascii() && program.fixed_char(token).is_none(),
        Token::Class(index) => {
            let class = &program.classes[index as usize];
            class.negated || class.ranges.iter().any(|(_, high)| !high.is_ascii())
        }
        _ => false,
    }
}

/// The ASCII bytes that a token of one character takes.
fn ascii_members(program: &Program, token: Token) -> u128 {
    let range = |low: char, high: char| {
        if low.is_ascii() { !0 << low as u32 & !0 >> (127 - (high as u32).min(127)) } else { 0 }
    };
    let (negated, mut set): (bool, u128) = match token {
        Token::Char(c) => (false, range(c, c)),
        Token::Class(index) => {
            let class = &program.classes[index as usize];
            (class.negated, class.ranges.iter().fold(0, |set, &(low, high)| set | range(low, high)))
        }
        _ => (true, 0),
    };
    if program.options.case_insensitive {
        set |= (set & CAPITALS) << 32 | (set >> 32 & CAPITALS);
    }
    (if negated { !set } else { set }) & !(1 << b'/')
}

/// The place whose bytes are rarest, preferably two or more from `taken`: neighbours tend to come together in other
/// words too, so they tell less.
fn rarest_place(places: &[Allowed], taken: Option<usize>) -> usize {
    let (mut best, mut least) = (0, usize::MAX);
    for (place, allowed) in places[..places.len().min(PROBE_REACH)].iter().enumerate() {
        let nearness = taken.map_or(0, |taken| 2 - place.abs_diff(taken).min(2));
        let cost = 10_000 * nearness + allowed.frequency();
        if cost < least {
            (best, least) = (place, cost);
        }
    }
    best
}

pub(super) fn spell(program: &Program, tokens: &[Token]) -> Word {
    let mut places = Vec::with_capacity(tokens.len());
    for &token in tokens {
        match program.fixed_char(token) {
            Some(c) => {
                for &byte in c.encode_utf8(&mut [0; 4]).as_bytes() {
                    places.push(Allowed::Byte(byte));
                }
            }
            None => places.push(Allowed::Ascii(ascii_members(program, token))),
        }
    }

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

    let probe = |place: usize| places.get(place).map_or(Probe::Between(0, 255), |allowed| allowed.probe());
    let rarest = rarest_place(&places, None);
    let second = rarest_place(&places, Some(rarest));
    Word {
        length: places.len(),
        start,
        end,
        is_plain: rest.is_empty() && classes.is_empty(),
        rest: rest.into(),
        classes: classes.into(),
        lead: probe(0),
        rare: [(rarest as u8, probe(rarest)), (second as u8, probe(second))],
        slash: places[..places.len().min(64)]
            .iter()
            .position(|allowed| matches!(allowed, Allowed::Byte(b'/')))
            .map(|at| at as u8),
    }
}
