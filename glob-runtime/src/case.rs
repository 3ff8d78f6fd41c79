//! Simple case folding that never crosses between ASCII and the rest.

/// The characters that are neither the folded form of their letter nor that form's capital, such as the final sigma.
/// Each stands after the folded form, in order.
#[rustfmt::skip]
static THIRD_FORMS: [(char, char); 59] = [
    ('\u{df}', '\u{1e9e}'), ('\u{e5}', '\u{212b}'), ('\u{1c6}', '\u{1c5}'), ('\u{1c9}', '\u{1c8}'),
    ('\u{1cc}', '\u{1cb}'), ('\u{1f3}', '\u{1f2}'), ('\u{390}', '\u{1fd3}'), ('\u{3b0}', '\u{1fe3}'),
    ('\u{3b2}', '\u{3d0}'), ('\u{3b5}', '\u{3f5}'), ('\u{3b8}', '\u{3d1}'), ('\u{3b8}', '\u{3f4}'),
    ('\u{3b9}', '\u{345}'), ('\u{3b9}', '\u{1fbe}'), ('\u{3ba}', '\u{3f0}'), ('\u{3bc}', '\u{b5}'),
    ('\u{3c0}', '\u{3d6}'), ('\u{3c1}', '\u{3f1}'), ('\u{3c3}', '\u{3c2}'), ('\u{3c6}', '\u{3d5}'),
    ('\u{3c9}', '\u{2126}'), ('\u{432}', '\u{1c80}'), ('\u{434}', '\u{1c81}'), ('\u{43e}', '\u{1c82}'),
    ('\u{441}', '\u{1c83}'), ('\u{442}', '\u{1c84}'), ('\u{442}', '\u{1c85}'), ('\u{44a}', '\u{1c86}'),
    ('\u{463}', '\u{1c87}'), ('\u{1e61}', '\u{1e9b}'), ('\u{1f80}', '\u{1f88}'), ('\u{1f81}', '\u{1f89}'),
    ('\u{1f82}', '\u{1f8a}'), ('\u{1f83}', '\u{1f8b}'), ('\u{1f84}', '\u{1f8c}'), ('\u{1f85}', '\u{1f8d}'),
    ('\u{1f86}', '\u{1f8e}'), ('\u{1f87}', '\u{1f8f}'), ('\u{1f90}', '\u{1f98}'), ('\u{1f91}', '\u{1f99}'),
    ('\u{1f92}', '\u{1f9a}'), ('\u{1f93}', '\u{1f9b}'), ('\u{1f94}', '\u{1f9c}'), ('\u{1f95}', '\u{1f9d}'),
    ('\u{1f96}', '\u{1f9e}'), ('\u{1f97}', '\u{1f9f}'), ('\u{1fa0}', '\u{1fa8}'), ('\u{1fa1}', '\u{1fa9}'),
    ('\u{1fa2}', '\u{1faa}'), ('\u{1fa3}', '\u{1fab}'), ('\u{1fa4}', '\u{1fac}'), ('\u{1fa5}', '\u{1fad}'),
    ('\u{1fa6}', '\u{1fae}'), ('\u{1fa7}', '\u{1faf}'), ('\u{1fb3}', '\u{1fbc}'), ('\u{1fc3}', '\u{1fcc}'),
    ('\u{1ff3}', '\u{1ffc}'), ('\u{a64b}', '\u{1c88}'), ('\u{fb06}', '\u{fb05}'),
];

/// No character past this one has a case.
pub(crate) const LAST_CASED: char = '\u{1ffff}';

/// Leaves out the scripts of East Asia, and emoji.
const CASED_BLOCKS: [(char, char); 3] = [('A', '\u{2dff}'), ('\u{a640}', '\u{abff}'), ('\u{fb00}', '\u{1efff}')];

/// The characters from `low` to `high`, but for large blocks in which none has a case.
pub(crate) fn perhaps_cased(low: char, high: char) -> impl Iterator<Item = char> {
    CASED_BLOCKS.into_iter().flat_map(move |(first, last)| low.max(first)..=high.min(last))
}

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
    cases(c).any(test)
}

/// The cases of `c`, some perhaps twice.
#[inline]
pub(crate) fn cases(c: char) -> impl Iterator<Item = char> {
    let folded = fold(c);
    let third_forms = THIRD_FORMS[THIRD_FORMS.partition_point(|form| form.0 < folded)..].iter();
    [folded, capital(folded)].into_iter().chain(third_forms.map_while(move |form| (form.0 == folded).then_some(form.1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_agree_with_unicode() {
        for c in '\0'..=char::MAX {
            let folded = fold(c);
            assert!(cases(c).any(|case| case == c) && cases(c).all(|case| fold(case) == folded), "{c:?}");
            assert!(cases(c).all(|case| case == c) || perhaps_cased(c, c).eq([c]), "{c:?}");
            assert!(c == folded || (is_cased(c) && c.max(folded) <= LAST_CASED && fold(folded) == folded), "{c:?}");
        }
    }

    #[test]
    fn folding_stays_on_its_side_of_ascii() {
        assert_eq!(['ſ', '\u{212a}', 'ı', 'İ'].map(fold), ['ſ', '\u{212a}', 'ı', 'İ']);
        assert_eq!(['Σ', 'ς', 'ẞ', 'É', 'K', 'ﬅ'].map(fold), ['σ', 'σ', 'ß', 'é', 'k', 'ﬆ']);
    }
}
