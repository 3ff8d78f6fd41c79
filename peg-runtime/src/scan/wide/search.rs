//! The searches themselves, over either kind of vector.
#![allow(unsafe_code)]

use super::vector::{Vector, is_available};
use super::{ByteProbe, GroupProbe};

const WIDTH: usize = 64;

/// Moves `at` towards the first offset that passes all `probes`, and says whether it is there.
#[inline]
pub fn skip_to_bytes<const N: usize>(probes: &[ByteProbe; N], bytes: &[u8], at: &mut usize) -> bool {
    #[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2"))]
    #[cfg_attr(target_arch = "aarch64", target_feature(enable = "neon"))]
    fn run<const N: usize>(probes: &[ByteProbe; N], bytes: &[u8], at: usize) -> Result<usize, usize> {
        let test = |index: usize, vector: Vector| vector.equal(probes[index].byte, probes[index].ignored);
        find_candidate(probes.each_ref().map(|probe| probe.offset), test, bytes, at)
    }

    // SAFETY: the processor has the instructions.
    is_available() && move_to(at, unsafe { run(probes, bytes, *at) })
}

/// Moves `at` towards the first offset at which all `probes` allow one group, and says whether it is there.
#[inline]
pub fn skip_to_groups<const N: usize>(probes: &[GroupProbe; N], bytes: &[u8], at: &mut usize) -> bool {
    #[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2"))]
    #[cfg_attr(target_arch = "aarch64", target_feature(enable = "neon"))]
    fn run<const N: usize>(probes: &[GroupProbe; N], bytes: &[u8], at: usize) -> Result<usize, usize> {
        let test = |index: usize, vector: Vector| vector.look_up(&probes[index].low, &probes[index].high);
        find_candidate(probes.each_ref().map(|probe| probe.offset), test, bytes, at)
    }

    // SAFETY: the processor has the instructions.
    is_available() && move_to(at, unsafe { run(probes, bytes, *at) })
}

/// The first offset at which the verdicts of all probes share a bit; or as the error, one too near the end to look
/// from.
#[inline]
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2"))]
#[cfg_attr(target_arch = "aarch64", target_feature(enable = "neon"))]
fn find_candidate<const N: usize>(
    offsets: [usize; N],
    test: impl Fn(usize, Vector) -> Vector,
    bytes: &[u8],
    mut at: usize,
) -> Result<usize, usize> {
    let needed = offsets.iter().fold(0, |farthest, &offset| offset.max(farthest)).saturating_add(WIDTH);
    let Some(last) = bytes.len().checked_sub(needed) else { return Err(at) };
    // After one iteration the loads of the first probe are aligned, so that none spans two lines of the cache.
    let mut step = WIDTH - bytes.as_ptr().addr().wrapping_add(at).wrapping_add(offsets[0]) % WIDTH;
    while at <= last {
        // SAFETY: `at + needed <= bytes.len()`, and `needed` is at least `WIDTH` more than any offset.
        let load = |index: usize| Vector::load(unsafe { &*bytes.as_ptr().add(at + offsets[index]).cast() });
        let mut verdicts = test(0, load(0));
        for index in 1..N {
            verdicts = verdicts.and(test(index, load(index)));
        }
        if let Some(lane) = verdicts.first() {
            return Ok(at + lane);
        }
        (at, step) = (at + step, WIDTH);
    }
    Err(at)
}

#[inline]
fn move_to(at: &mut usize, outcome: Result<usize, usize>) -> bool {
    let (Ok(reached) | Err(reached)) = outcome;
    *at = reached;
    outcome.is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec;

    /// With `mark` at every place, a skip from any start stops at the first offset that `passes`, or else near the end.
    fn agrees(mark: &[u8], skip: impl Fn(&[u8], &mut usize) -> bool, passes: impl Fn(&[u8]) -> bool) {
        for (length, place) in [0, 63, 64, 70, 71, 200].into_iter().flat_map(|n| (0..=n).map(move |place| (n, place))) {
            let mut bytes = vec![b'a'; length];
            bytes[place..].iter_mut().zip(mark).for_each(|(byte, mark)| *byte = *mark);
            for start in 0..=length {
                let first = (start..length).find(|&at| passes(&bytes[at..])).unwrap_or(length);
                let mut reached = start;
                let is_there = skip(&bytes, &mut reached);
                assert!((start..=first).contains(&reached));
                let had_to_stop = reached + WIDTH + mark.len() > length || !is_available();
                assert!(if is_there { passes(&bytes[reached..]) } else { had_to_stop });
            }
        }
    }

    #[test]
    fn a_skip_to_bytes_agrees_with_a_plain_loop() {
        let probes =
            [ByteProbe { offset: 0, ignored: 0, byte: 0xe9 }, ByteProbe { offset: 3, ignored: 32, byte: b'x' }];
        let passes = |rest: &[u8]| matches!(rest, [0xe9, _, _, b'x' | b'X', ..]);
        agrees(b"\xe9\xe9-yX\xe9--x", |bytes, at| skip_to_bytes(&probes, bytes, at), passes);
    }

    #[test]
    fn a_skip_to_groups_agrees_with_a_plain_loop() {
        let probe = |offset, [first, last]: [u8; 2]| {
            let mut probe = GroupProbe { offset, low: [0; 16], high: [0; 16] };
            for (byte, group) in [(first, 1), (last, 128)] {
                probe.low[usize::from(byte & 15)] |= group;
                probe.high[usize::from(byte >> 4)] |= group;
            }
            probe
        };
        let probes = [probe(1, [b'N', 0xc3]), probe(2, [b'o', 0xa9])];
        let passes = |rest: &[u8]| matches!(rest, [_, b'N', b'o', ..] | [_, 0xc3, 0xa9, ..]);
        agrees(b"-N\xa9\xc3oNo-\xc3\xa9", |bytes, at| skip_to_groups(&probes, bytes, at), passes);
    }
}
