//! The backslash escapes of other notations, which the text spelling lacks, and what warnings suggest in their place.

/// What follows the backslash in other notations, and its equivalent in the text spelling.
const ESCAPES: [(&str, &str); 9] = [
    ("n", "%nl"),
    ("t", "\\9"),
    ("r", "\\13"),
    ("d", "%d"),
    ("w", "%w"),
    ("s", "%s"),
    ("D", "%D"),
    ("W", "%W"),
    ("S", "%S"),
];

/// An escape of other notations.
pub struct Escape<'a> {
    /// The escape without its backslash.
    pub theirs: &'a str,
    /// Its equivalent in the text spelling.
    pub ours: String,
}

/// The escape at the start of `after`, which is the text after a backslash.
pub fn escape(after: &str) -> Option<Escape<'_>> {
    if let Some(&(theirs, ours)) = ESCAPES.iter().find(|(theirs, _)| after.starts_with(theirs)) {
        return Some(Escape { theirs, ours: ours.into() });
    }
    let theirs = [("x", 3), ("u", 5)]
        .into_iter()
        .find_map(|(sign, length)| after.get(..length).filter(|_| after.starts_with(sign)))?;
    // The text spelling's decimal codes have three digits at most.
    let code = u32::from_str_radix(&theirs[1..], 16).ok().filter(|&code| code < 1000)?;
    Some(Escape { theirs, ours: format!("\\{code}") })
}
