//! A [`Class`] that is made at run time.

use super::block::{Block, Bounds, Lanes};
use super::{Class, END};
use alloc::boxed::Box;

/// A set of bytes, and perhaps the end of the input.
pub struct ByteSet {
    members: [u8; END + 1],
    /// Most sets need only two ranges, which are then tested without a loop.
    first_ranges: [Bounds; 2],
    other_ranges: Box<[Bounds]>,
    /// Turns the mask of the bytes in the ranges into that of the outsiders.
    flip: u32,
}

impl ByteSet {
    /// The bytes in the inclusive `ranges`, of which there is at least one; or unless they `are_members`, all others.
    pub fn new(ranges: &[(u8, u8)], are_members: bool, has_end: bool) -> ByteSet {
        let mut members = [u8::from(!are_members); END + 1];
        members[END] = has_end.into();
        for &(low, high) in ranges {
            members[low.into()..=high.into()].fill(are_members.into());
        }
        let bounds = |&(low, high): &(u8, u8)| Bounds::new(low, high);
        ByteSet {
            members,
            first_ranges: [&ranges[0], ranges.get(1).unwrap_or(&ranges[0])].map(bounds),
            other_ranges: ranges.iter().skip(2).map(bounds).collect(),
            flip: if are_members { 0xffff } else { 0 },
        }
    }
}

impl Class for &ByteSet {
    #[inline(always)]
    fn members(&self) -> &[u8; END + 1] {
        &self.members
    }

    #[inline(always)]
    fn outsiders(self, block: Block) -> u32 {
        let [first, second] = &self.first_ranges;
        let found = block.within(first).or(block.within(second));
        self.other_ranges.iter().fold(found, |found, range| found.or(block.within(range))).mask() ^ self.flip
    }
}
