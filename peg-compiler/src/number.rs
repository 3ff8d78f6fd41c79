//! The numbers of binary formats: `%{u16be}` and its kin.

/// How a number is laid out in bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NumberFormat {
    /// As it is spelt in `%{…}`. The runtime's function that reads it has the same name.
    pub name: &'static str,
    /// The type of its value.
    pub primitive: &'static str,
    /// How many bytes it takes. `None` for LEB128.
    pub width: Option<usize>,
}

const fn fixed(name: &'static str, primitive: &'static str, width: usize) -> NumberFormat {
    NumberFormat { name, primitive, width: Some(width) }
}

impl NumberFormat {
    pub const ALL: [NumberFormat; 24] = [
        fixed("u8", "u8", 1),
        fixed("i8", "i8", 1),
        fixed("u16be", "u16", 2),
        fixed("u16le", "u16", 2),
        fixed("i16be", "i16", 2),
        fixed("i16le", "i16", 2),
        fixed("u24be", "u32", 3),
        fixed("u24le", "u32", 3),
        fixed("i24be", "i32", 3),
        fixed("i24le", "i32", 3),
        fixed("u32be", "u32", 4),
        fixed("u32le", "u32", 4),
        fixed("i32be", "i32", 4),
        fixed("i32le", "i32", 4),
        fixed("u64be", "u64", 8),
        fixed("u64le", "u64", 8),
        fixed("i64be", "i64", 8),
        fixed("i64le", "i64", 8),
        fixed("f32be", "f32", 4),
        fixed("f32le", "f32", 4),
        fixed("f64be", "f64", 8),
        fixed("f64le", "f64", 8),
        NumberFormat { name: "uleb128", primitive: "u64", width: None },
        NumberFormat { name: "sleb128", primitive: "i64", width: None },
    ];

    pub fn named(name: &str) -> Option<NumberFormat> {
        NumberFormat::ALL.into_iter().find(|format| format.name == name)
    }
}
