//! The characters of a path that need not be UTF-8. `None` stands for a byte that is not part of a scalar.

#[inline(always)]
fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// The first character of `bytes` and its length. Where there is none, it is a stray byte.
#[inline(always)]
pub(crate) fn decode(bytes: &[u8]) -> (Option<char>, usize) {
    let joined = |high: u32, continuation: u8| high << 6 | u32::from(continuation & 0x3f);
    let (code, least, length) = match *bytes {
        [ascii @ ..0x80, ..] => return (Some(char::from(ascii)), 1),
        [lead @ 0xc0..0xe0, second @ 0x80..0xc0, ..] => (joined(u32::from(lead & 0x1f), second), 0x80, 2),
        [lead @ 0xe0..0xf0, second @ 0x80..0xc0, third @ 0x80..0xc0, ..] => {
            (joined(joined(u32::from(lead & 0xf), second), third), 0x800, 3)
        }
        [lead @ 0xf0..0xf8, second @ 0x80..0xc0, third @ 0x80..0xc0, fourth @ 0x80..0xc0, ..] => {
            (joined(joined(joined(u32::from(lead & 7), second), third), fourth), 0x10000, 4)
        }
        _ => return (None, 1),
    };
    match char::from_u32(code) {
        Some(scalar) if code >= least => (Some(scalar), length),
        _ => (None, 1),
    }
}

/// The last character of `bytes` and its length. Where there is none, it is a stray byte.
#[inline(always)]
pub(crate) fn decode_last(bytes: &[u8]) -> (Option<char>, usize) {
    let length = 1 + bytes.iter().rev().take(3).take_while(|&&byte| is_continuation(byte)).count();
    let last = decode(&bytes[bytes.len().saturating_sub(length)..]);
    if last.1 == length { last } else { (None, 1) }
}

/// Whether `offset` is not inside a scalar.
#[inline(always)]
pub(crate) fn is_boundary(bytes: &[u8], offset: usize) -> bool {
    let reaches_over = |start: usize| start + decode(&bytes[start..]).1 > offset;
    !bytes.get(offset).is_some_and(|&byte| is_continuation(byte))
        || !(offset.saturating_sub(3)..offset).rev().any(reaches_over)
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn agrees_with_the_standard_library_at_the_edges_of_every_form() {
        const EDGES: [u8; 16] = *b"\x7f\x80\x8f\x90\x9f\xa0\xbf\xc1\xc2\xdf\xe0\xed\xef\xf0\xf4\xf5";
        for choice in 0..EDGES.len().pow(4) {
            let bytes = [0, 4, 8, 12].map(|shift| EDGES[choice >> shift & 15]);
            let (mut offset, mut boundaries) = (0, Vec::from([0]));
            for chunk in bytes.utf8_chunks() {
                let strays = chunk.invalid().iter().map(|_| (None, 1));
                for character in chunk.valid().chars().map(|c| (Some(c), c.len_utf8())).chain(strays) {
                    assert_eq!(decode(&bytes[offset..]), character, "{bytes:x?}");
                    offset += character.1;
                    assert_eq!(decode_last(&bytes[..offset]), character, "{bytes:x?}");
                    boundaries.push(offset);
                }
            }
            assert!((0..=4).filter(|&offset| is_boundary(&bytes, offset)).eq(boundaries), "{bytes:x?}");
        }
    }
}
