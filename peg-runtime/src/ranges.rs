//! A class of characters or bytes, as the compiler hands it over: sorted ranges that include both ends.

#[inline]
pub(crate) fn contains(ranges: &[(u32, u32)], code: u32) -> bool {
    ranges.get(ranges.partition_point(|&(_, last)| last < code)).is_some_and(|&(first, _)| first <= code)
}
