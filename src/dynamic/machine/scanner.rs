//! The tables that the runtime's scans and searches read, which generated code has as statics.

use alloc::{boxed::Box, sync::Arc};
use core::ops::Range;
use pegsmith_compiler::ir::WideProbes;
use pegsmith_compiler::sets::CharSet;
use pegsmith_runtime::__private::{
    ByteSet, Class, PackedLiteral, Trie, Words, among, member, seek, skip_to_bytes, skip_to_groups, span, span_back,
    span_bytewise, span_bytewise_first,
};

/// See the compiler's `Scan`.
pub enum Scanner {
    ToEnd,
    Bytewise(Arc<ByteSet>),
    BytewiseFirst(Arc<ByteSet>),
    Blockwise(Arc<ByteSet>),
    Seek { first: Arc<ByteSet>, pair: [(usize, Arc<ByteSet>); 2], wide: Option<WideProbes> },
}

impl Scanner {
    pub fn end(&self, bytes: &[u8], at: usize) -> usize {
        match self {
            Scanner::ToEnd => bytes.len(),
            Scanner::Bytewise(set) => span_bytewise((&**set).members(), bytes, at),
            Scanner::BytewiseFirst(set) => span_bytewise_first(&**set, bytes, at),
            Scanner::Blockwise(set) => span::<_, 1>(&**set, bytes, at),
            Scanner::Seek { first, pair: [(near, one), (far, other)], wide } => {
                let skip = |mut at| {
                    if let Some(probes) = wide {
                        skip_to(probes, bytes, &mut at);
                    }
                    at
                };
                seek((*near, &**one), (*far, &**other), (&**first).members(), skip, bytes, at)
            }
        }
    }
}

/// Moves on to where something may stand.
pub struct Seeker {
    /// The probes, and the bytes at which a stop of theirs is final.
    pub vector_search: Option<(WideProbes, Arc<ByteSet>)>,
    pub scanner: Option<Scanner>,
    pub prefix: Box<[Arc<ByteSet>]>,
}

impl Seeker {
    /// The first offset from `at` on that has the whole prefix, or the end. That test costs less than a run of the machine.
    pub fn next(&self, bytes: &[u8], mut at: usize) -> usize {
        loop {
            at = self.next_stop(bytes, at);
            if at == bytes.len() || self.prefix.iter().zip(at..).all(|(set, at)| among((&**set).members(), bytes, at)) {
                return at;
            }
            at += 1;
        }
    }

    fn next_stop(&self, bytes: &[u8], mut at: usize) -> usize {
        if let Some((probes, first)) = &self.vector_search
            && skip_to(probes, bytes, &mut at)
            && among((&**first).members(), bytes, at)
        {
            return at;
        }
        self.scanner.as_ref().map_or(at, |scanner| scanner.end(bytes, at))
    }
}

/// A search is compiled for its number of probes. Leaving any after the fourth out only makes it stop more often.
fn skip_to(probes: &WideProbes, bytes: &[u8], at: &mut usize) -> bool {
    match probes {
        WideProbes::Bytes(probes) => None
            .or_else(|| Some(skip_to_bytes::<4>(probes.first_chunk()?, bytes, at)))
            .or_else(|| Some(skip_to_bytes::<3>(probes.first_chunk()?, bytes, at)))
            .or_else(|| Some(skip_to_bytes::<2>(probes.first_chunk()?, bytes, at)))
            .or_else(|| Some(skip_to_bytes::<1>(probes.first_chunk()?, bytes, at))),
        WideProbes::Groups(probes) => None
            .or_else(|| Some(skip_to_groups::<4>(probes.first_chunk()?, bytes, at)))
            .or_else(|| Some(skip_to_groups::<3>(probes.first_chunk()?, bytes, at)))
            .or_else(|| Some(skip_to_groups::<2>(probes.first_chunk()?, bytes, at)))
            .or_else(|| Some(skip_to_groups::<1>(probes.first_chunk()?, bytes, at))),
    }
    .unwrap_or(false)
}

/// Something that every match holds, and the bytes that a match may have before it.
pub struct Needle {
    pub seeker: Seeker,
    pub before: Arc<ByteSet>,
}

impl Needle {
    /// From where a match may begin to the next needle.
    pub fn next_region(&self, bytes: &[u8], from: usize) -> Range<usize> {
        let at = self.seeker.next(bytes, from);
        if at == bytes.len() { at..at } else { span_back((&*self.before).members(), bytes, from, at)..at }
    }
}

pub struct CharacterSet {
    ascii: u128,
    ranges: Box<[(u32, u32)]>,
}

impl CharacterSet {
    pub fn new(set: &CharSet) -> CharacterSet {
        let ascii = (0..128).filter(|&code| set.contains(code)).fold(0, |bits, code| bits | 1 << code);
        CharacterSet { ascii, ranges: set.ranges().into() }
    }

    /// The end of the character at `at`, if it is a member.
    pub fn end(&self, text: &str, at: usize) -> Option<usize> {
        member(self.ascii, &self.ranges, text, at)
    }
}

pub struct OwnedTrie {
    pub nodes: Box<[u32]>,
    pub candidates: Box<[u32]>,
    pub literals: Box<[PackedLiteral]>,
    pub longest: usize,
}

impl OwnedTrie {
    pub fn borrow(&self) -> Trie<'_> {
        Trie { nodes: &self.nodes, candidates: &self.candidates, literals: &self.literals, longest: self.longest }
    }
}

pub struct OwnedWords {
    pub starts: Box<[u16]>,
    pub words: Box<[PackedLiteral]>,
}

impl OwnedWords {
    pub fn borrow(&self) -> Words<'_> {
        Words { starts: &self.starts, words: &self.words }
    }
}
