//! Sets of bytes, as generated code tests them.

use pegsmith_runtime::__private::Stride;
use std::ops::{BitAnd, BitOr, Not, RangeInclusive};

/// A set of symbols. A symbol is what can come next in the input: a byte, or the end.
// Every node has several, so the padding that a `u128` asks for would add up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(Rust, packed(4))]
pub struct Symbols {
    low: u128,
    high: u128,
    end: bool,
}

impl Symbols {
    pub const NONE: Self = Symbols { low: 0, high: 0, end: false };
    pub const ALL: Self = Symbols { low: !0, high: !0, end: true };
    pub const END: Self = Symbols { low: 0, high: 0, end: true };
    /// The bytes beyond ASCII.
    pub const HIGH: Self = Symbols { low: 0, high: !0, end: false };
    /// UTF-8's continuation bytes, `0x80..=0xbf`.
    pub const CONTINUING: Self = Symbols { low: 0, high: u64::MAX as u128, end: false };

    pub fn range(bytes: RangeInclusive<u8>) -> Self {
        let below = |limit: u32| 1u128.checked_shl(limit).map_or(!0, |bit| bit - 1);
        let (from, to) = (u32::from(*bytes.start()), u32::from(*bytes.end()) + 1);
        let high = below(to.saturating_sub(128)) & !below(from.saturating_sub(128));
        Symbols { low: below(to) & !below(from), high, end: false }
    }

    pub const fn byte(byte: u8) -> Self {
        let bit = 1 << (byte % 128);
        if byte < 128 { Symbols { low: bit, ..Symbols::NONE } } else { Symbols { high: bit, ..Symbols::NONE } }
    }

    pub const fn of(bytes: &[u8]) -> Self {
        let [byte, rest @ ..] = bytes else { return Symbols::NONE };
        let (first, rest) = (Symbols::byte(*byte), Symbols::of(rest));
        Symbols { low: first.low | rest.low, high: first.high | rest.high, end: false }
    }

    /// The bytes in the set, in order.
    pub fn bytes(self) -> impl Iterator<Item = u8> {
        let half = |bits: u128, base: u8| {
            let fewer = std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)));
            fewer.take_while(|&bits| bits != 0).map(move |bits| base + bits.trailing_zeros() as u8)
        };
        half(self.low, 0).chain(half(self.high, 128))
    }

    /// `symbol` is a byte, or 256 for the end.
    pub fn contains(self, symbol: usize) -> bool {
        match symbol {
            ..128 => self.low >> symbol & 1 == 1,
            128..256 => self.high >> (symbol - 128) & 1 == 1,
            _ => self.end,
        }
    }

    pub fn is_empty(self) -> bool {
        self == Symbols::NONE
    }

    pub fn includes(self, other: Self) -> bool {
        (other & !self).is_empty()
    }

    pub fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub fn byte_count(self) -> u32 {
        self.low.count_ones() + self.high.count_ones()
    }

    /// A bit for each byte, and then one for the end of the input.
    pub fn bits(self) -> [u64; 5] {
        let Symbols { low, high, end } = self;
        [low as u64, (low >> 64) as u64, high as u64, (high >> 64) as u64, end.into()]
    }

    /// The members as inclusive ranges, with 256 for the end.
    pub fn ranges(self) -> Vec<(usize, usize)> {
        // The symbols that differ from the one before them begin a range and end one, by turns.
        let Symbols { low, high, end } = self;
        let edges = Symbols { low: low ^ (low << 1), high: high ^ ((high << 1) | (low >> 127)), end: false };
        let at_end = (end != (high >> 127 == 1)).then_some(256);
        let mut edges = edges.bytes().map(usize::from).chain(at_end);
        std::iter::from_fn(|| Some((edges.next()?, edges.next().unwrap_or(257) - 1))).collect()
    }

    /// A bit for each byte, the lowest first.
    pub fn bitmap(self) -> [u8; 32] {
        let halves = [self.low, self.high].map(u128::to_le_bytes);
        std::array::from_fn(|index| halves[index / 16][index % 16])
    }

    /// The ranges that a test for this set compares with: those of the set or of its complement, whichever are fewer.
    pub fn compared(self) -> Compared {
        let (inside, outside) = (self.ranges(), (!self & !Symbols::END).ranges());
        let are_members = inside.len() < outside.len() || outside.is_empty();
        Compared { ranges: if are_members { inside } else { outside }, are_members }
    }

    /// The best way to scan a run of these bytes, guessed from where such sets occur: digits, strings, indentation.
    pub fn stride(self) -> Stride {
        let stops = !self & !Symbols::END;
        let closers = Vec::from_iter(stops.bytes().filter(|&byte| !byte.is_ascii_control() && byte != b'\\'));
        match (&self.ranges()[..], &closers[..]) {
            (&[(low @ 1.., high @ ..128)], _) => Stride::Range(low as u8, high as u8),
            (_, &[closer]) if stops.byte_count() > 1 => Stride::BlocksUpTo(closer),
            _ if self.bytes().all(|byte| byte <= b' ') => Stride::Repeats,
            _ => Stride::Blocks,
        }
    }
}

pub struct Compared {
    pub ranges: Vec<(usize, usize)>,
    /// Whether `ranges` hold the members, rather than the other bytes.
    pub are_members: bool,
}

impl FromIterator<u8> for Symbols {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        bytes.into_iter().fold(Symbols::NONE, |all, byte| all | Symbols::byte(byte))
    }
}

impl BitOr for Symbols {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Symbols { low: self.low | other.low, high: self.high | other.high, end: self.end | other.end }
    }
}

impl BitAnd for Symbols {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Symbols { low: self.low & other.low, high: self.high & other.high, end: self.end & other.end }
    }
}

impl Not for Symbols {
    type Output = Self;
    fn not(self) -> Self {
        Symbols { low: !self.low, high: !self.high, end: !self.end }
    }
}

#[cfg(test)]
mod tests {
    use super::Symbols;

    #[test]
    fn ranges_run_across_the_halves_and_up_to_the_end() {
        assert_eq!(Symbols::NONE.ranges(), []);
        assert_eq!(Symbols::ALL.ranges(), [(0, 256)]);
        assert_eq!((Symbols::of(&[0, 127, 128, 255])).ranges(), [(0, 0), (127, 128), (255, 255)]);
        assert_eq!((Symbols::of(&[127, 254]) | Symbols::END).ranges(), [(127, 127), (254, 254), (256, 256)]);
    }
}
