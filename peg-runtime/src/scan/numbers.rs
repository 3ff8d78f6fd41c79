//! The numbers of binary formats. Each function is named as `%{…}` spells it, and gives the number at an offset with its
//! end.

/// The most bytes that 64 bits take in LEB128.
pub const LONGEST_LEB128: usize = 10;

#[cfg_attr(not(debug_assertions), inline(always))]
fn take<const N: usize>(bytes: &[u8], at: usize) -> Option<([u8; N], usize)> {
    Some((*bytes.get(at..)?.first_chunk()?, at + N))
}

macro_rules! fixed {
    ($($name:ident: $number:ty = $convert:expr;)*) => {$(
        #[doc = concat!("`%{", stringify!($name), "}`")]
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn $name(bytes: &[u8], at: usize) -> Option<($number, usize)> {
            take(bytes, at).map(|(bytes, end)| ($convert(bytes), end))
        }
    )*};
}

fixed! {
    u8: u8 = u8::from_be_bytes;
    i8: i8 = i8::from_be_bytes;
    u16be: u16 = u16::from_be_bytes;
    u16le: u16 = u16::from_le_bytes;
    i16be: i16 = i16::from_be_bytes;
    i16le: i16 = i16::from_le_bytes;
    u24be: u32 = |[high, middle, low]: [u8; 3]| u32::from_be_bytes([0, high, middle, low]);
    u24le: u32 = |[low, middle, high]: [u8; 3]| u32::from_be_bytes([0, high, middle, low]);
    i24be: i32 = |[high, middle, low]: [u8; 3]| i32::from_be_bytes([high, middle, low, 0]) >> 8;
    i24le: i32 = |[low, middle, high]: [u8; 3]| i32::from_be_bytes([high, middle, low, 0]) >> 8;
    u32be: u32 = u32::from_be_bytes;
    u32le: u32 = u32::from_le_bytes;
    i32be: i32 = i32::from_be_bytes;
    i32le: i32 = i32::from_le_bytes;
    u64be: u64 = u64::from_be_bytes;
    u64le: u64 = u64::from_le_bytes;
    i64be: i64 = i64::from_be_bytes;
    i64le: i64 = i64::from_le_bytes;
    f32be: f32 = f32::from_be_bytes;
    f32le: f32 = f32::from_le_bytes;
    f64be: f64 = f64::from_be_bytes;
    f64le: f64 = f64::from_le_bytes;
}

/// `%{uleb128}`
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn uleb128(bytes: &[u8], at: usize) -> Option<(u64, usize)> {
    match *bytes.get(at)? {
        byte @ ..0x80 => Some((byte.into(), at + 1)),
        _ => leb128(bytes, at, [0, 1]),
    }
}

/// `%{sleb128}`
#[inline]
pub fn sleb128(bytes: &[u8], at: usize) -> Option<(i64, usize)> {
    let (bits, end) = leb128(bytes, at, [0, 0x7f])?;
    let unused = 64_usize.saturating_sub(7 * (end - at));
    Some(((bits << unused).cast_signed() >> unused, end))
}

/// The low seven bits of each byte, up to one without the high bit. A tenth byte has room for one bit, and so must be
/// one of the two that `fit`.
#[inline]
fn leb128(bytes: &[u8], at: usize, fit: [u8; 2]) -> Option<(u64, usize)> {
    let mut bits = 0;
    for index in 0..LONGEST_LEB128 {
        let byte = *bytes.get(at + index)?;
        bits |= u64::from(byte & 0x7f) << (7 * index);
        if byte < 0x80 {
            return (index < LONGEST_LEB128 - 1 || fit.contains(&byte)).then_some((bits, at + index + 1));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    /// The shortest LEB128 of `number`.
    fn encoded(mut number: i128, is_signed: bool) -> Vec<u8> {
        let mut bytes = Vec::new();
        loop {
            let low = (number & 0x7f) as u8;
            number >>= 7;
            if number == if is_signed && low >= 0x40 { -1 } else { 0 } {
                bytes.push(low);
                return bytes;
            }
            bytes.push(low | 0x80);
        }
    }

    #[test]
    fn leb128_reads_exactly_the_numbers_that_fit() {
        let near_powers = (0..72).flat_map(|bit| [-1, 0, 1].map(|step| (1_i128 << bit) + step));
        for number in near_powers {
            let bytes = encoded(number, false);
            assert_eq!(uleb128(&bytes, 0), u64::try_from(number).ok().map(|number| (number, bytes.len())));
            assert_eq!(uleb128(&bytes[..bytes.len() - 1], 0), None);
            for number in [number, -number] {
                let bytes = encoded(number, true);
                assert_eq!(sleb128(&bytes, 0), i64::try_from(number).ok().map(|number| (number, bytes.len())));
            }
        }
    }

    #[test]
    fn three_bytes_keep_their_sign() {
        assert_eq!((i24be(b"\xff\xff\xfe", 0), i24le(b"x\x00\x00\x80", 1)), (Some((-2, 3)), Some((-0x80_0000, 4))));
        assert_eq!(
            (u24be(b"\xff\x00\x01", 0), u24le(b"\xff\x00\x01", 0)),
            (Some((0xff_0001, 3)), Some((0x01_00ff, 3)))
        );
        assert_eq!(u24be(b"\xff\x00\x01", 1), None);
    }
}
