//! A set of keywords, as a hash table that `grammar!` has laid out.

/// The words, in the order of their buckets.
pub struct Words {
    /// For each bucket the index of its first word, and then the number of words. The buckets are a power of two.
    pub starts: &'static [u16],
    /// Each with whether it matches in any ASCII case.
    pub words: &'static [(&'static [u8], bool)],
}

impl Words {
    /// The bucket of `word` among so many, which is the same in any case.
    #[inline]
    pub fn bucket(word: &[u8], buckets: usize) -> usize {
        let ([first, ..], [.., last]) = (word, word) else { return 0 };
        let key = u32::from_le_bytes([*first, word[word.len() / 2], *last, word.len() as u8]) | 0x20_2020;
        (key.wrapping_mul(0x9e37_79b1) >> 16) as usize & (buckets - 1)
    }

    /// Whether `word` is one of them.
    #[inline]
    pub fn contains(&self, word: &[u8]) -> bool {
        let bucket = Words::bucket(word, self.starts.len() - 1);
        let (start, end) = (self.starts[bucket], self.starts[bucket + 1]);
        start != end && is_among(word, &self.words[start.into()..end.into()])
    }
}

#[inline(never)]
fn is_among(word: &[u8], words: &[(&[u8], bool)]) -> bool {
    words.iter().any(|&(known, any_case)| if any_case { word.eq_ignore_ascii_case(known) } else { word == known })
}
