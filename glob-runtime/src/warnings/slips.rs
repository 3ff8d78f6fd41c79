//! Patterns that are valid, but written in another notation: a shell's extended globs, a regex, a Windows path.

use super::Slip;
use crate::extended::Operator;
use alloc::{format, string::String, string::ToString, vec::Vec};
use core::ops::Range;

/// The first slip in a pattern, which in a set has lost its `!`.
pub(super) fn find(text: &str, is_extended: bool) -> Option<Slip> {
    let mut pattern = Pattern::new(text);
    if is_extended {
        pattern.hide_groups();
    }
    let groups = if is_extended { comma_in_group } else { extended_glob };
    let checks = [groups, exclusion, regex, windows_path, alternation, list, blank_in_braces, list_in_class, home];
    let slip = checks.into_iter().find_map(|check| check(&pattern))?;
    // The message quotes the pattern, and goes to a terminal.
    let harmless = |each: char| if r#"\'""#.contains(each) { each.into() } else { each.escape_debug().to_string() };
    Some(Slip { message: slip.message.chars().map(harmless).collect(), ..slip })
}

struct Pattern<'a> {
    text: &'a str,
    /// The characters that are neither escaped nor inside a class, by offset. A class leaves its `]`, an escape its `\`.
    bare: Vec<(usize, char)>,
    /// With their brackets.
    classes: Vec<Range<usize>>,
    /// The offsets of the commas that stand right inside an extended group without a bar, once groups are hidden.
    commas_for_bars: Vec<usize>,
}

/// Stands in [`Pattern::bare`] for a sign, a parenthesis or a bar of an extended group. No check looks for it.
const GROUP_SYNTAX: char = '\0';

impl<'a> Pattern<'a> {
    fn new(text: &'a str) -> Self {
        let (mut bare, mut classes) = (Vec::new(), Vec::new());
        let (mut at, mut may_have_class) = (0, true);
        while let Some(mut character) = text[at..].chars().next() {
            if character == '[' && may_have_class {
                match class_end(&text[at..]) {
                    Some(end) => {
                        classes.push(at..at + end + 1);
                        (at, character) = (at + end, ']');
                    }
                    None => may_have_class = false,
                }
            }
            bare.push((at, character));
            at += character.len_utf8();
            if character == '\\' {
                at += text[at..].chars().next().map_or(0, char::len_utf8);
            }
        }
        Pattern { text, bare, classes, commas_for_bars: Vec::new() }
    }

    /// Keeps the checks from taking the syntax of extended groups for slips.
    fn hide_groups(&mut self) {
        // For each open bracket, its index in `bare`, and those of the commas and bars right inside it.
        let mut open: Vec<(usize, Vec<usize>)> = Vec::new();
        for index in 0..self.bare.len() {
            let innermost = open.last().map(|&(start, _)| self.bare[start].1);
            match (self.bare[index].1, innermost) {
                ('(' | '{', _) => open.push((index, Vec::new())),
                (',' | '|', _) => open.last_mut().into_iter().for_each(|(_, signs)| signs.push(index)),
                ('}', Some('{')) => drop(open.pop()),
                (')', Some('(')) => {
                    open.pop().into_iter().for_each(|(start, signs)| self.hide_group(start..index, signs))
                }
                _ => {}
            }
        }
    }

    /// Hides the `parentheses`, if they have a sign, and the bars among their `separators`. All are indexes in `bare`.
    fn hide_group(&mut self, parentheses: Range<usize>, mut separators: Vec<usize>) {
        let sign = parentheses.start.checked_sub(1).filter(|&sign| Operator::of(self.bare[sign].1).is_some());
        let Some(sign) = sign else { return };
        if separators.iter().all(|&index| self.bare[index].1 == ',') {
            self.commas_for_bars.extend(separators.iter().map(|&index| self.bare[index].0));
        }
        separators.extend([sign, parentheses.start, parentheses.end]);
        separators.into_iter().for_each(|index| self.bare[index].1 = GROUP_SYNTAX);
    }

    /// Whether the character at `offset` is this one, and bare.
    fn has(&self, offset: usize, character: char) -> bool {
        self.bare.binary_search(&(offset, character)).is_ok()
    }

    fn offsets_of(&self, wanted: char) -> impl Iterator<Item = usize> {
        self.bare.iter().filter(move |&&(_, character)| character == wanted).map(|&(at, _)| at)
    }

    /// The insides of each pair of these brackets, in the order in which they close.
    fn groups(&self, opening: char, closing: char) -> Vec<Range<usize>> {
        let (mut open, mut groups) = (Vec::new(), Vec::new());
        for &(at, character) in &self.bare {
            if character == opening {
                open.push(at + 1);
            } else if character == closing {
                groups.extend(open.pop().map(|start| start..at));
            }
        }
        groups
    }

    /// The bare character that ends just before `offset`.
    fn before(&self, offset: usize) -> Option<char> {
        let index = self.bare.partition_point(|&(at, _)| at < offset).checked_sub(1)?;
        Some(self.bare[index].1)
    }

    fn replaced(&self, part: Range<usize>, replacement: &str) -> String {
        format!("{}{replacement}{}", &self.text[..part.start], &self.text[part.end..])
    }
}

/// The offset of the `]` that closes the class with which `text` begins.
fn class_end(text: &str) -> Option<usize> {
    let first_member = 1 + usize::from(text[1..].starts_with(['!', '^']));
    let mut members = text.char_indices().skip(first_member);
    let mut is_in_name = false;
    while let Some((at, member)) = members.next() {
        if member == '\\' {
            members.next();
        } else if text[at..].starts_with("[:") {
            is_in_name = true;
        } else if member == ']' && at > first_member && !core::mem::take(&mut is_in_name) {
            return Some(at);
        }
    }
    None
}

/// `a|b` as `{a,b}`.
fn as_branches(alternatives: &str) -> String {
    if alternatives.contains('|') { format!("{{{}}}", alternatives.replace('|', ",")) } else { alternatives.into() }
}

fn with_mend(cause: &str, meant: String, otherwise: &str) -> Slip {
    Slip { message: format!("{cause}: write `{meant}`{otherwise}"), meant: Some(meant) }
}

/// `@(a|b)`, `?(a)`, `*(a)`, `+(a)` and `!(a)`.
fn extended_glob(pattern: &Pattern) -> Option<Slip> {
    const OTHERWISE: &str = r"; for a parenthesis in a name, write `\(`";
    pattern.groups('(', ')').into_iter().find_map(|group| {
        let sign = pattern.before(group.start - 1).filter(|sign| Operator::of(*sign).is_some())?;
        let (whole, inside) = (group.start - 2..group.end + 1, &pattern.text[group]);
        let begins_name = pattern.before(whole.start).is_none_or(|before| "/{,".contains(before));
        // `*(1).txt` and `*(copy)*` are how copies of a file are found.
        let is_suffix = begins_name || inside.chars().all(|each| each.is_ascii_digit() || "*?".contains(each));
        if sign == '*' && is_suffix && !inside.contains(['|', '[']) {
            return None;
        }
        let cause = format!("without the option `extended`, the parentheses of `{sign}(…)` match only themselves");
        // The option would refuse a group with a slash.
        let offer = if inside.contains('/') { "" } else { "turn it on, or " };
        let (branches, any) = (as_branches(inside), pattern.replaced(whole.clone(), "*"));
        let meant = match sign {
            '@' => Some(pattern.replaced(whole.clone(), &branches)),
            '?' => Some(pattern.replaced(whole.clone(), &format!("{{,{}}}", inside.replace('|', ",")))),
            _ => None,
        };
        let mend = match (&meant, sign) {
            (Some(meant), _) => format!("write `{meant}`"),
            (_, '!') => format!(
                "exclude in a set, as in `glob_set![{any:?}, {:?}]`",
                format!("!{}", pattern.replaced(whole, &branches))
            ),
            _ => "write `*` for any text".into(),
        };
        Some(Slip { message: format!("{cause}: {offer}{mend}{OTHERWISE}"), meant })
    })
}

/// `@(a,b)`
fn comma_in_group(pattern: &Pattern) -> Option<Slip> {
    pattern.commas_for_bars.first()?;
    let mut meant = String::from(pattern.text);
    pattern.commas_for_bars.iter().for_each(|&at| meant.replace_range(at..=at, "|"));
    Some(with_mend("a `,` does not part the branches of an extended group", meant, r"; for the character, write `\,`"))
}

/// `!*.md`
fn exclusion(pattern: &Pattern) -> Option<Slip> {
    let excluded = pattern.text.strip_prefix('!').filter(|_| pattern.has(0, '!'))?;
    let message = format!(
        r#"a `!` excludes only at the start of a pattern of a set: write `glob_set!["**", {:?}]`; for a name that begins with one, write `\!`"#,
        pattern.text
    );
    Some(Slip { message, meant: Some(excluded.into()) })
}

/// `^src/.*\.rs$`, `\d` and `[0-9]+`.
fn regex(pattern: &Pattern) -> Option<Slip> {
    let text = pattern.text;
    let is_shorthand = |at: &usize| {
        let mut escaped = text[at + 1..].chars();
        escaped.next().is_some_and(|letter| "dws".contains(letter))
            && escaped.next().is_none_or(|next| !next.is_alphanumeric())
    };
    let is_repeat =
        |at: usize| matches!(pattern.before(at), Some(']' | '.')) && !text[at + 1..].starts_with(char::is_alphabetic);
    let has_escaped_dot = pattern.offsets_of('\\').any(|at| text[at + 1..].starts_with('.'));
    let repeats_dot = |sign| pattern.offsets_of(sign).any(|at| text[..at].ends_with('.'));
    let mend = if let Some(at) = pattern.offsets_of('\\').find(is_shorthand) {
        let class = match &text[at + 1..at + 2] {
            "d" => "[0-9]",
            "w" => "[[:alnum:]_]",
            _ => "[[:space:]]",
        };
        format!("`{}` is only the letter; write `{class}` for one such character", &text[at..at + 2])
    } else if has_escaped_dot && (repeats_dot('*') || repeats_dot('+')) {
        "`.` is only a dot, and needs no `\\`; write `*` for any text in a name, and `**/` for any directories".into()
    } else if text.starts_with('^') || (pattern.before(text.len()) == Some('$') && text.contains('.')) {
        r"it always matches the whole path, so remove the `^` or `$`, or put a `\` before one that is part of a name"
            .into()
    } else if pattern.offsets_of('+').any(is_repeat) {
        r"`+` does not repeat; write `*` for any text, or `\+` for the character".into()
    } else {
        return None;
    };
    Some(Slip { message: format!("a glob is not a regular expression: {mend}"), meant: None })
}

/// `src\bin\*.rs`
fn windows_path(pattern: &Pattern) -> Option<Slip> {
    let text = pattern.text;
    let has_slash = text.contains('/');
    let separates = |at: &usize| {
        let after = &text[at + 1..];
        let begins_wildcard = after.starts_with("*.") || after.starts_with("**");
        after.starts_with(char::is_alphanumeric) || (begins_wildcard && *at > 0 && !has_slash)
    };
    pattern.offsets_of('\\').find(separates)?;
    let cause = r"a `\` escapes the next character, and `/` is the separator on every system";
    Some(with_mend(cause, text.replace(r"\\", "/").replace('\\', "/"), r"; for a backslash in a name, write `\\`"))
}

/// `(a|b)`, `{a|b}` and `a|b`.
fn alternation(pattern: &Pattern) -> Option<Slip> {
    let bar = pattern.offsets_of('|').next()?;
    let groups = pattern.groups('(', ')').into_iter().chain(pattern.groups('{', '}'));
    let meant = match groups.filter(|group| group.contains(&bar)).min_by_key(Range::len) {
        Some(group) => pattern.replaced(group.start - 1..group.end + 1, &as_branches(&pattern.text[group])),
        None => as_branches(pattern.text),
    };
    Some(with_mend("a `|` matches only itself", meant, r"; for the character, write `\|`"))
}

/// `*.c,*.h` and `*.c;*.h`.
fn list(pattern: &Pattern) -> Option<Slip> {
    let text = pattern.text;
    let begins_pattern = |rest: &str| rest.trim_start().starts_with("*.") || rest.trim_start().starts_with("**/");
    let separator = [',', ';'].into_iter().find(|&separator| {
        pattern.offsets_of(separator).any(|at| text[..at].contains('.') && begins_pattern(&text[at + 1..]))
    });
    let separator = separator.filter(|_| pattern.offsets_of('{').next().is_none())?;
    let meant = format!("{{{}}}", Vec::from_iter(text.split(separator).map(str::trim)).join(","));
    Some(with_mend(
        &format!("this `{separator}` matches only itself"),
        meant,
        ", or list the patterns in a `glob_set!`",
    ))
}

/// `*.{c, h}`. Beside an empty branch, as in `a{, copy}`, the blank is likely to be meant.
fn blank_in_braces(pattern: &Pattern) -> Option<Slip> {
    let is_spaced = |group: &Range<usize>| {
        let mut branches = pattern.text[group.clone()].split(',');
        branches.next().is_some_and(|first| first.ends_with(|last: char| last != ' '))
            && branches.clone().next().is_some()
            && branches.all(|branch| branch.starts_with(' ') && !branch.trim().is_empty())
    };
    let group = pattern.groups('{', '}').into_iter().find(is_spaced)?;
    let branches = Vec::from_iter(pattern.text[group.clone()].split(',').map(str::trim)).join(",");
    let cause = "a blank in braces is part of its branch";
    Some(with_mend(cause, pattern.replaced(group, &branches), r"; for a blank in a name, write `\ `"))
}

/// `*.[jpg,png]` and `*.[c|h]`.
fn list_in_class(pattern: &Pattern) -> Option<Slip> {
    let is_word = |item: &str| !item.is_empty() && item.chars().all(char::is_alphanumeric);
    pattern.classes.iter().find_map(|class| {
        let items = Vec::from_iter(pattern.text[class.start + 1..class.end - 1].split([',', '|']));
        (items.len() > 1 && items.iter().copied().all(is_word)).then(|| {
            let meant = pattern.replaced(class.clone(), &format!("{{{}}}", items.join(",")));
            with_mend("a class matches one character, and has no separators", meant, ", or put the sign last")
        })
    })
}

/// `~/notes/*.md`
fn home(pattern: &Pattern) -> Option<Slip> {
    let name = ["~/", "$HOME/"].into_iter().find(|start| pattern.text.starts_with(start))?.trim_end_matches('/');
    let message = format!(
        r"only a shell expands `{name}`: match the path below that directory; for a directory of this name, write `\{name}`"
    );
    Some(Slip { message, meant: None })
}

#[cfg(test)]
mod tests {
    use super::Slip;
    use alloc::{string::String, vec::Vec};

    fn find(text: &str) -> Option<Slip> {
        super::find(text, false)
    }

    #[test]
    fn each_mend_is_free_of_slips() {
        let mends = [
            ("é@(png|gif)", "é{png,gif}"),
            ("@(one)/x", "one/x"),
            ("*.htm?(l)", "*.htm{,l}"),
            ("(in|out)/*", "{in,out}/*"),
            ("*.{c|h}", "*.{c,h}"),
            ("*.c|*.h", "{*.c,*.h}"),
            ("*.c; *.h", "{*.c,*.h}"),
            ("*.{c, h}", "*.{c,h}"),
            ("*.[jpg|png]", "*.{jpg,png}"),
            (r"docs\**\*.md", "docs/**/*.md"),
            (r"C:\data\x", "C:/data/x"),
        ];
        for (written, meant) in mends {
            assert_eq!(find(written).and_then(|slip| slip.meant).as_deref(), Some(meant));
            assert!(find(meant).is_none(), "{meant}");
        }
    }

    #[test]
    fn names_that_only_look_like_slips() {
        let names = r"app/(shop)/** *(1).txt *(copy)* a*(*) @\(x) \@(x) [@](x) [|] a\|b \!a .* a.* *$ a\*b x/\*.c
            [[:alpha:]|] *,v c++/* routes/+page.* *.+page []|] [a,] [,;] ~* é [ \";
        for name in names.split_whitespace().chain(["a{, copy}", "{a b,c}", "", r"{a,\ b}"]) {
            assert!(find(name).is_none(), "{name}");
        }
    }

    #[test]
    fn no_message_has_a_control_character() {
        let signs = Vec::from_iter("@!*()[]{}|\\,é d\x1b".chars());
        for number in 0..signs.len().pow(4) {
            let text = String::from_iter((0..4).map(|place| signs[number / signs.len().pow(place) % signs.len()]));
            for slip in [false, true].into_iter().filter_map(|is_extended| super::find(&text, is_extended)) {
                assert!(!slip.message.contains(char::is_control), "{text:?}");
            }
        }
    }
}
