//! Sets of characters, as classes spell them, and of bytes, as generated code tests them.

mod symbols;

pub use symbols::{Compared, Symbols};

use std::cmp::Ordering;

/// What a grammar reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Text,
    Bytes,
}

impl Input {
    /// The highest code of a unit: a character of text, or a byte.
    pub fn last_code(self) -> u32 {
        if self == Input::Text { char::MAX.into() } else { 0xff }
    }

    /// The bytes that can only stand inside a unit: UTF-8's continuation bytes, for text.
    pub fn inside_units(self) -> Symbols {
        if self == Input::Text { Symbols::CONTINUING } else { Symbols::NONE }
    }

    /// The bytes that a scan has to pass in order to skip the whole units that begin with one of `firsts`.
    pub fn whole_units(self, firsts: Symbols) -> Symbols {
        let leads = Symbols::range(0xc2..=0xf4);
        match self {
            Input::Bytes => firsts,
            Input::Text if firsts.includes(leads) => firsts | Symbols::HIGH,
            Input::Text if firsts.meets(leads) => firsts | Symbols::CONTINUING,
            Input::Text => firsts & !Symbols::HIGH,
        }
    }
}

/// Text to match. Literals are equal if they match the same input, however they are spelt.
#[derive(Clone, Debug, Default)]
pub struct Literal {
    /// In lower case if `any_case`.
    pub bytes: Vec<u8>,
    pub any_case: bool,
    /// The bytes as they were written.
    pub spelling: Vec<u8>,
}

impl PartialEq for Literal {
    fn eq(&self, other: &Literal) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Literal {}

impl PartialOrd for Literal {
    fn partial_cmp(&self, other: &Literal) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Literal {
    fn cmp(&self, other: &Literal) -> Ordering {
        (&self.bytes, self.any_case).cmp(&(&other.bytes, other.any_case))
    }
}

impl Literal {
    pub fn new(spelling: Vec<u8>, any_case: bool) -> Literal {
        Literal { bytes: if any_case { spelling.to_ascii_lowercase() } else { spelling.clone() }, any_case, spelling }
    }

    /// The literal in quotes, for a message.
    pub fn quoted(&self) -> String {
        match str::from_utf8(&self.spelling) {
            Ok(text) => text.parse::<char>().map_or_else(|_| format!("{text:?}"), |only| format!("{only:?}")),
            Err(_) => self.quoted_as_bytes(),
        }
    }

    /// The literal as a byte string, `b"…"`, in which `'` needs no escape.
    fn quoted_as_bytes(&self) -> String {
        let escaped = |&byte: &u8| if byte == b'\'' { "'".into() } else { byte.escape_ascii().to_string() };
        format!("b\"{}\"", String::from_iter(self.spelling.iter().map(escaped)))
    }

    /// The literal's name in an error's list of what was expected. Binary data is spelt as bytes, as in the error's
    /// "found".
    pub fn expected(&self, input: Input) -> String {
        let is_binary = |byte: &u8| input == Input::Bytes && byte.is_ascii_control() && !byte.is_ascii_whitespace();
        match self.bytes[..] {
            [only] if is_binary(&only) || !only.is_ascii() => format!("byte 0x{only:02x}"),
            _ if self.bytes.iter().any(is_binary) => self.quoted_as_bytes(),
            _ => self.quoted(),
        }
    }

    pub fn unit_count(&self, input: Input) -> usize {
        if input == Input::Text { String::from_utf8_lossy(&self.bytes).chars().count() } else { self.bytes.len() }
    }

    /// The units that match it, if it is one unit long.
    pub fn as_class(&self, input: Input) -> Option<CharSet> {
        (self.bytes.len() <= 4 && self.unit_count(input) == 1).then(|| self.units(input).remove(0))
    }

    /// For each unit of the literal, the units that match it: both cases if `any_case`.
    pub fn units(&self, input: Input) -> Vec<CharSet> {
        let codes: Vec<u32> = match input {
            Input::Text => String::from_utf8_lossy(&self.bytes).chars().map(u32::from).collect(),
            Input::Bytes => self.bytes.iter().copied().map(u32::from).collect(),
        };
        let other_case = |code: u32| match u8::try_from(code) {
            Ok(byte) if self.any_case => byte.to_ascii_uppercase().into(),
            _ => code,
        };
        codes.into_iter().map(|code| CharSet::new([code, other_case(code)].map(|code| (code, code)).into())).collect()
    }

    /// For each byte of the literal, the bytes that match it: both cases if `any_case`.
    pub fn symbols(&self) -> impl Iterator<Item = Symbols> {
        let other_case = |byte: u8| if self.any_case { byte.to_ascii_uppercase() } else { byte };
        self.bytes.iter().map(move |&byte| Symbols::byte(byte) | Symbols::byte(other_case(byte)))
    }
}

/// Code points or byte values, as sorted ranges that neither touch nor overlap.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct CharSet(Vec<(u32, u32)>);

impl CharSet {
    pub fn new(mut ranges: Vec<(u32, u32)>) -> Self {
        ranges.sort_unstable();
        let mut merged: Vec<(u32, u32)> = Vec::new();
        for (low, high) in ranges {
            match merged.last_mut() {
                Some(last) if low <= last.1 + 1 => last.1 = last.1.max(high),
                _ => merged.push((low, high)),
            }
        }
        CharSet(merged)
    }

    pub fn everything(input: Input) -> Self {
        CharSet(vec![(0, input.last_code())])
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn contains(&self, code: u32) -> bool {
        self.meets_range(code, code)
    }

    fn meets_range(&self, from: u32, to: u32) -> bool {
        self.0.get(self.0.partition_point(|&(_, high)| high < from)).is_some_and(|&(low, _)| low <= to)
    }

    pub fn meets(&self, other: &CharSet) -> bool {
        let (few, many) = if self.0.len() < other.0.len() { (self, other) } else { (other, self) };
        few.0.iter().any(|&(from, to)| many.meets_range(from, to))
    }

    pub fn includes(&self, other: &CharSet) -> bool {
        other.0.iter().all(|&(from, to)| {
            let range = self.0.get(self.0.partition_point(|&(_, high)| high < from));
            range.is_some_and(|&(low, high)| low <= from && to <= high)
        })
    }

    /// The set written as a class, such as `[a-z_]`.
    pub fn listed(&self, input: Input) -> String {
        let range = |&(low, high): &(u32, u32)| match high - low {
            0 => show_member(low, input),
            1 => show_member(low, input) + &show_member(high, input),
            _ => format!("{}-{}", show_member(low, input), show_member(high, input)),
        };
        format!("[{}]", String::from_iter(self.ranges().iter().map(range)))
    }

    pub fn union(&self, other: &Self) -> Self {
        CharSet::new([self.ranges(), other.ranges()].concat())
    }

    pub fn complement(&self, input: Input) -> Self {
        let (mut gaps, mut next) = (Vec::new(), 0);
        for &(low, high) in self.ranges().iter().chain(&[(input.last_code() + 1, input.last_code() + 1)]) {
            if next < low {
                gaps.push((next, low - 1));
            }
            next = high + 1;
        }
        CharSet(gaps)
    }

    pub fn without(&self, other: &Self, input: Input) -> Self {
        self.complement(input).union(other).complement(input)
    }

    /// The bytes that some member starts with.
    pub fn first_bytes(&self, input: Input) -> Symbols {
        let mut bytes = Symbols::NONE;
        for &(low, high) in self.ranges() {
            if input == Input::Bytes || low < 0x80 {
                bytes =
                    bytes | Symbols::range(low as u8..=if input == Input::Text { high.min(0x7f) } else { high } as u8);
            }
            if input == Input::Text && high >= 0x80 {
                bytes = bytes | Symbols::range(lead_byte(low.max(0x80))..=lead_byte(high));
            }
        }
        // If all lead bytes are in, add the bytes that start no character: they do no harm, and make it one range.
        if input == Input::Text && bytes.includes(Symbols::range(0xc2..=0xf4)) { bytes | Symbols::HIGH } else { bytes }
    }

    /// The bytes at which the class is sure to match: every unit that starts with one is a member.
    pub fn certain_bytes(&self, input: Input) -> Symbols {
        self.first_bytes(input) & !self.complement(input).first_bytes(input)
    }
}

/// A member of a class, as a message shows it.
pub fn show_member(code: u32, input: Input) -> String {
    let is_text = |member: &char| input == Input::Text || matches!(member, ' '..='~' | '\t' | '\n' | '\r');
    match char::from_u32(code).filter(is_text) {
        Some(member @ ('"' | '\'')) => member.into(),
        Some(member) => member.escape_debug().to_string(),
        None => format!("\\x{code:02x}"),
    }
}

/// A member of a class in quotes, escaped as a literal of one character is.
pub fn quote_member(code: u32, input: Input) -> String {
    if code == u32::from('\'') { r"'\''".into() } else { format!("'{}'", show_member(code, input)) }
}

fn lead_byte(code: u32) -> u8 {
    match code {
        ..0x800 => 0xc0 | (code >> 6) as u8,
        0x800..0x10000 => 0xe0 | (code >> 12) as u8,
        _ => 0xf0 | (code >> 18) as u8,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn first_and_certain_bytes_agree_with_encoding_every_character() {
        let sets =
            [vec![(0x41, 0xe9)], vec![(0, 0x21), (0x23, 0x10_ffff)], vec![(0x7ff, 0x1_0000)], vec![(0x80, 0xbf)]];
        for set in sets.map(CharSet::new) {
            let (first, certain) = (set.first_bytes(Input::Text), set.certain_bytes(Input::Text));
            for character in ('\0'..'\u{1100}').chain(('\u{1100}'..=char::MAX).step_by(61)) {
                let lead = usize::from(character.encode_utf8(&mut [0; 4]).as_bytes()[0]);
                let member = set.ranges().iter().any(|&(low, high)| (low..=high).contains(&character.into()));
                assert!(if member { first.contains(lead) } else { !certain.contains(lead) }, "{character:?}");
            }
        }
    }
}
