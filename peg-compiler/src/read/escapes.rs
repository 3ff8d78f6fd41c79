//! The escapes of other notations, which the text spelling does not have.

/// What follows a backslash elsewhere, and the same in the text spelling, in a class or outside one.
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
    /// Without its backslash.
    pub theirs: &'a str,
    /// The same in the text spelling.
    pub ours: String,
}

/// The escape that `after` completes, which follows a backslash.
pub fn escape(after: &str) -> Option<Escape<'_>> {
    if let Some(&(theirs, ours)) = ESCAPES.iter().find(|(theirs, _)| after.starts_with(theirs)) {
        return Some(Escape { theirs, ours: ours.into() });
    }
    let theirs = [("x", 3), ("u", 5)]
        .into_iter()
        .find_map(|(sign, length)| after.get(..length).filter(|_| after.starts_with(sign)))?;
    // A code has three digits at most.
    let code = u32::from_str_radix(&theirs[1..], 16).ok().filter(|&code| code < 1000)?;
    Some(Escape { theirs, ours: format!("\\{code}") })
}
