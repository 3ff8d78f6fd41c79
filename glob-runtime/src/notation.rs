//! The fixed parts of the notation, which the reader applies and the errors quote.

pub(crate) const MAX_LENGTH: usize = 64 * 1024;
pub(crate) const MAX_DEPTH: usize = 256;

/// POSIX's class names, each with the ends of its ranges.
pub(crate) const NAMED_CLASSES: [(&str, &[u8]); 12] = [
    ("alnum", b"09AZaz"),
    ("alpha", b"AZaz"),
    ("blank", b"\t\t  "),
    ("cntrl", b"\0\x1f\x7f\x7f"),
    ("digit", b"09"),
    ("graph", b"!~"),
    ("lower", b"az"),
    ("print", b" ~"),
    ("punct", b"!/:@[`{~"),
    ("space", b"\t\r  "),
    ("upper", b"AZ"),
    ("xdigit", b"09AFaf"),
];
