//! Simple case folding that never crosses between ASCII and the rest.

/// The characters that are neither the folded form of their letter nor that form's capital, such as the final sigma.
const THIRD_FORMS: &str = "\u{b5}\u{1c5}\u{1c8}\u{1cb}\u{1f2}\u{345}\u{3c2}\u{3d0}\u{3d1}\u{3d5}\u{3d6}\u{3f0}\u{3f1}\
    \u{3f4}\u{3f5}\u{1c80}\u{1c81}\u{1c82}\u{1c83}\u{1c84}\u{1c85}\u{1c86}\u{1c87}\u{1c88}\u{1e9b}\u{1e9e}\
    \u{1f88}\u{1f89}\u{1f8a}\u{1f8b}\u{1f8c}\u{1f8d}\u{1f8e}\u{1f8f}\u{1f98}\u{1f99}\u{1f9a}\u{1f9b}\u{1f9c}\u{1f9d}\
    \u{1f9e}\u{1f9f}\u{1fa8}\u{1fa9}\u{1faa}\u{1fab}\u{1fac}\u{1fad}\u{1fae}\u{1faf}\u{1fbc}\u{1fbe}\u{1fcc}\u{1ffc}\
    \u{1fd3}\u{1fe3}\u{2126}\u{212b}\u{fb05}";

/// No character past this one has a case.
pub(crate) const LAST_CASED: char = '\u{1ffff}';

/// What `mapping` makes of `c`, if that is one character on the same side of ASCII; else `c`.
fn one_to_one(c: char, mapping: &mut dyn Iterator<Item = char>) -> char {
    match (mapping.next(), mapping.next()) {
        (Some(mapped), None) if mapped.is_ascii() == c.is_ascii() => mapped,
        _ => c,
    }
}

fn capital(c: char) -> char {
    one_to_one(c, &mut c.to_uppercase())
}

/// The form that all cases of `c` share.
pub(crate) fn fold(c: char) -> char {
    if c.is_ascii() {
        return c.to_ascii_lowercase();
    }
    let capital = match c {
        // Unicode folds these to a twin, although neither has a capital of one character.
        '\u{1fd3}' => '\u{390}',
        '\u{1fe3}' => '\u{3b0}',
        '\u{fb05}' => '\u{fb06}',
        _ => capital(c),
    };
    one_to_one(capital, &mut capital.to_lowercase())
}

/// False only if no other character folds to the same as `c`.
pub(crate) fn is_cased(c: char) -> bool {
    fold(c).is_lowercase()
}

/// Whether `test` holds for some case of `c`.
pub(crate) fn any_case(c: char, test: &dyn Fn(char) -> bool) -> bool {
    if c.is_ascii() {
        return test(c.to_ascii_lowercase()) || test(c.to_ascii_uppercase());
    }
    let folded = fold(c);
    test(folded) || test(capital(folded)) || THIRD_FORMS.chars().any(|form| test(form) && fold(form) == folded)
}

/// The cases of `c`, some perhaps twice.
#[inline]
pub(crate) fn cases(c: char) -> impl Iterator<Item = char> {
    let folded = fold(c);
    [folded, capital(folded)].into_iter().chain(THIRD_FORMS.chars().filter(move |&form| fold(form) == folded))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_agree_with_unicode() {
        for c in '\0'..=char::MAX {
            let folded = fold(c);
            assert_eq!(c != folded && c != capital(folded), c > '\x7f' && c <= '\u{fb05}' && THIRD_FORMS.contains(c));
            assert!(c == folded || (is_cased(c) && c.max(folded) <= LAST_CASED && fold(folded) == folded), "{c:?}");
        }
    }

    #[test]
    fn folding_stays_on_its_side_of_ascii() {
        assert_eq!(['ſ', '\u{212a}', 'ı', 'İ'].map(fold), ['ſ', '\u{212a}', 'ı', 'İ']);
        assert_eq!(['Σ', 'ς', 'ẞ', 'É', 'K', 'ﬅ'].map(fold), ['σ', 'σ', 'ß', 'é', 'k', 'ﬆ']);
    }
}
