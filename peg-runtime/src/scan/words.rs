//! A set of keywords, as a hash table that `grammar!` has laid out.

use super::trie::PackedLiteral;

/// The words, in the order of their buckets.
pub struct Words<'a> {
    /// For each bucket the index of its first word, and then the number of words. The number of buckets is a
    /// power of two.
    pub starts: &'a [u16],
    /// The words.
    pub words: &'a [PackedLiteral],
}

impl Words<'_> {
    /// Which of `buckets` buckets `word` hashes to. ASCII case makes no difference.
    #[inline]
    pub fn bucket(word: &[u8], buckets: usize) -> usize {
        let ([first, ..], [.., last]) = (word, word) else { return 0 };
        let key = u32::from_le_bytes([*first, word[word.len() / 2], *last, word.len() as u8]) | 0x20_2020;
        (key.wrapping_mul(0x9e37_79b1) >> 16) as usize & (buckets - 1)
    }

    /// Whether `bytes[start..end]` is one of the words.
    #[inline]
    pub fn contains(&self, bytes: &[u8], start: usize, end: usize) -> bool {
        let bucket = Words::bucket(&bytes[start..end], self.starts.len() - 1);
        let (first, last) = (self.starts[bucket], self.starts[bucket + 1]);
        first != last && is_among(&bytes[start..], end - start, &self.words[first.into()..last.into()])
    }
}

#[inline(never)]
fn is_among(rest: &[u8], length: usize, words: &[PackedLiteral]) -> bool {
    words.iter().any(|word| word.text.len() == length && word.begins(rest))
}
