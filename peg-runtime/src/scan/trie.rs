//! The literals that the alternatives of a long choice begin with, as a trie that `grammar!` has laid out.

use crate::compat::cold_path;
use crate::stored::Stored;

/// Each node hashes up to eight bytes to choose the next, until one literal is left, which is then compared whole.
pub struct Trie<'a> {
    /// A node is the offset of its list in `candidates`, how many bytes it takes, the number of its slots, and for each
    /// of those the offset of a node, or 0. The root comes first.
    pub nodes: &'a [u32],
    /// Lists of the literals that may match if the walk ends at a node. Each is in rising order, and ends with
    /// `u32::MAX`.
    pub candidates: &'a [u32],
    /// The literals, in the order of the alternatives.
    pub literals: &'a [PackedLiteral],
    /// The length of the longest literal.
    pub longest: usize,
}

/// A literal of a trie or of a set of words, with its start packed so that one comparison tests it.
pub struct PackedLiteral {
    /// The first sixteen bytes.
    head: u128,
    /// The bits of `head` that have to agree.
    mask: u128,
    pub(crate) text: Stored<[u8]>,
    pub(crate) any_case: bool,
}

impl PackedLiteral {
    /// With `any_case`, the literal matches in any ASCII case.
    pub const fn new(text: &'static [u8], any_case: bool) -> PackedLiteral {
        PackedLiteral::packing(text, Stored::Static(text), any_case)
    }

    /// The same with a copy of `text`.
    #[cfg(feature = "dynamic")]
    pub fn shared(text: &[u8], any_case: bool) -> PackedLiteral {
        PackedLiteral::packing(text, Stored::shared(text), any_case)
    }

    const fn packing(text: &[u8], stored: Stored<[u8]>, any_case: bool) -> PackedLiteral {
        let (mut head, mut mask, mut index) = ([0; 16], [0; 16], 0);
        while index < 16 && index < text.len() {
            head[index] = text[index];
            mask[index] = if any_case && text[index].is_ascii_alphabetic() { !0x20 } else { !0 };
            index += 1;
        }
        PackedLiteral { head: u128::from_le_bytes(head), mask: u128::from_le_bytes(mask), text: stored, any_case }
    }

    /// Whether `rest` begins with it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begins(&self, rest: &[u8]) -> bool {
        let has_tail =
            |found: &[u8]| if self.any_case { found.eq_ignore_ascii_case(&self.text) } else { *found == *self.text };
        (u128::from_le_bytes(padded(rest)) ^ self.head) & self.mask == 0
            && rest.get(..self.text.len()).is_some_and(|found| found.len() <= 16 || has_tail(found))
    }
}

/// The first bytes of `bytes`, with zeros if they are too few.
#[inline]
fn padded<const N: usize>(bytes: &[u8]) -> [u8; N] {
    bytes.first_chunk().copied().unwrap_or_else(|| {
        cold_path();
        let mut padded = [0; N];
        padded[..bytes.len()].copy_from_slice(bytes);
        padded
    })
}

impl Trie<'_> {
    /// Which of `slots` slots the first `width` of the `bytes` hash to. ASCII case makes no difference.
    #[inline]
    pub fn slot(bytes: &[u8], width: usize, slots: usize) -> usize {
        let key = (u64::from_le_bytes(padded(bytes)) | 0x2020_2020_2020_2020) << (64 - 8 * width);
        let mixed = (key ^ key >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (((mixed >> 32) * slots as u64) >> 32) as usize
    }

    /// The index of the first literal from `first` on that stands at `at`, and its end.
    #[inline]
    pub fn next(&self, bytes: &[u8], at: usize, first: usize) -> Option<(usize, usize)> {
        let (mut rest, mut node) = (&bytes[at..], self.nodes);
        while let [_, width @ 1..=8, slots, ref children @ ..] = *node
            && let child @ 1.. = children[Trie::slot(rest, width as usize, slots as usize)]
        {
            (rest, node) = (rest.get(width as usize..).unwrap_or_default(), &self.nodes[child as usize..]);
        }
        for &index in &self.candidates[node[0] as usize..] {
            let literal = self.literals.get(index as usize)?;
            if index as usize >= first && literal.begins(&bytes[at..]) {
                return Some((index as usize, at + literal.text.len()));
            }
        }
        None
    }
}
