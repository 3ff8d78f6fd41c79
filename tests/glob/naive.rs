//! The meaning of a glob, with no thought for cost: expand every brace, then try every way to match. It shares no
//! code with the library. The fuzz targets use it too.

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub case_insensitive: bool,
    pub lenient: bool,
    pub backslash_separator: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Char(char),
    /// Whether it is negated, and its ranges.
    Class(bool, Vec<(char, char)>),
    Star,
    /// `**/`
    Segments,
    /// A last `**`; until an expansion is settled, any `**`.
    Rest,
}

enum Raw {
    Item(Item),
    Open,
    Comma,
    Close,
}

#[derive(Debug, PartialEq)]
pub enum Failure {
    Refused,
    /// The pattern may be right, but has too many expansions to tell.
    TooLarge,
}

pub struct Naive {
    pub expansions: Vec<Vec<Item>>,
    options: Options,
}

fn named(name: &str) -> Option<Vec<(char, char)>> {
    let test: fn(&char) -> bool = match name {
        "alnum" => char::is_ascii_alphanumeric,
        "alpha" => char::is_ascii_alphabetic,
        "blank" => |c| " \t".contains(*c),
        "cntrl" => char::is_ascii_control,
        "digit" => char::is_ascii_digit,
        "graph" => char::is_ascii_graphic,
        "lower" => char::is_ascii_lowercase,
        "print" => |c| (' '..='~').contains(c),
        "punct" => char::is_ascii_punctuation,
        "space" => |c| " \t\n\x0b\x0c\r".contains(*c),
        "upper" => char::is_ascii_uppercase,
        "xdigit" => char::is_ascii_hexdigit,
        _ => return None,
    };
    Some(('\0'..='\x7f').filter(test).map(|c| (c, c)).collect())
}

fn name_at(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.strip_prefix("[:")?.split_once(":]")?;
    (!name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "_^".contains(c))).then_some((name, rest))
}

fn character(text: &str) -> Option<(char, &str)> {
    let mut chars = text.strip_prefix('\\').unwrap_or(text).chars();
    Some((chars.next()?, chars.as_str()))
}

/// The class after a `[`, or `None` inside if it is wrong, and what follows it; `None` if it is unclosed.
fn class(text: &str) -> Option<(Option<Item>, &str)> {
    let body = text.strip_prefix(['!', '^']).unwrap_or(text);
    let (mut rest, mut ranges, mut is_right) = (body, Vec::new(), true);
    while rest.len() == body.len() || !rest.starts_with(']') {
        if let Some((name, after)) = name_at(rest) {
            is_right &= named(name).map(|members| ranges.extend(members)).is_some();
            rest = after;
            continue;
        }
        let (low, after) = character(rest)?;
        let high;
        (high, rest) = match after.strip_prefix('-') {
            Some(end) if !end.starts_with(']') && name_at(end).is_none() => character(end)?,
            _ => (low, after),
        };
        is_right &= low <= high;
        ranges.push((low, high));
    }
    Some((is_right.then_some(Item::Class(body.len() < text.len(), ranges)), &rest[1..]))
}

fn lex(mut text: &str, options: Options) -> Result<Vec<Raw>, Failure> {
    let literal = |c| Raw::Item(Item::Char(if c == '\\' && options.backslash_separator { '/' } else { c }));
    let forgiven = |raw| if options.lenient { Ok(raw) } else { Err(Failure::Refused) };
    let mut all = Vec::new();
    while let Some(first) = text.chars().next() {
        let after = &text[first.len_utf8()..];
        let after_stars = text.trim_start_matches('*');
        let raw;
        (raw, text) = match (first, text.len() - after_stars.len()) {
            (_, 1) => (Raw::Item(Item::Star), after_stars),
            (_, 2) => (Raw::Item(Item::Rest), after_stars),
            (_, 3..) => (forgiven(Raw::Item(Item::Star))?, after_stars),
            ('?', _) => (Raw::Item(Item::Class(true, Vec::new())), after),
            ('{', _) => (Raw::Open, after),
            (',', _) => (Raw::Comma, after),
            ('}', _) => (Raw::Close, after),
            ('[', _) => match class(after) {
                Some((class, after)) => (Raw::Item(class.ok_or(Failure::Refused)?), after),
                None => (forgiven(literal('['))?, after),
            },
            _ => match character(text) {
                Some((c, after)) => (literal(c), after),
                None => (forgiven(literal('\\'))?, after),
            },
        };
        all.push(raw);
    }
    Ok(all)
}

/// The branches after a `{` and what follows their `}`, if there is one.
fn branches(raws: &[Raw]) -> Option<(Vec<&[Raw]>, &[Raw])> {
    let (mut found, mut start, mut depth) = (Vec::new(), 0, 0);
    for (index, raw) in raws.iter().enumerate() {
        match raw {
            Raw::Open => depth += 1,
            Raw::Close if depth > 0 => depth -= 1,
            Raw::Comma | Raw::Close if depth == 0 => {
                found.push(&raws[start..index]);
                start = index + 1;
                if matches!(raw, Raw::Close) {
                    return Some((found, &raws[start..]));
                }
            }
            _ => {}
        }
    }
    None
}

fn expand(mut raws: &[Raw], lenient: bool) -> Result<Vec<Vec<Item>>, Failure> {
    let mut all = vec![Vec::new()];
    while let [first, rest @ ..] = raws {
        raws = rest;
        let mut next = Vec::new();
        match (first, matches!(first, Raw::Open).then(|| branches(rest)).flatten()) {
            (_, Some((branches, after))) if lenient || branches.len() > 1 => {
                raws = after;
                for branch in branches {
                    next.extend(expand(branch, lenient)?);
                }
            }
            (Raw::Item(item), _) => next.push(vec![item.clone()]),
            (Raw::Comma, _) => next.push(vec![Item::Char(',')]),
            _ if !lenient => return Err(Failure::Refused),
            (Raw::Open, _) => next.push(vec![Item::Char('{')]),
            (Raw::Close, _) => next.push(vec![Item::Char('}')]),
        }
        if all.len() * next.len() > 800 {
            return Err(Failure::TooLarge);
        }
        all = match &next[..] {
            [only] => all.into_iter().map(|start| start.into_iter().chain(only.clone()).collect()).collect(),
            _ => all.iter().flat_map(|start| next.iter().map(move |end| [&start[..], end].concat())).collect(),
        };
    }
    Ok(all)
}

/// Gives each `**` of an expansion its meaning.
fn settle(items: &[Item], lenient: bool) -> Result<Vec<Item>, Failure> {
    let segments: Vec<_> = items.split(|item| *item == Item::Char('/')).collect();
    let mut settled = Vec::new();
    for (index, &segment) in segments.iter().enumerate() {
        let is_last = index + 1 == segments.len();
        if segment == [Item::Rest] {
            settled.push(if is_last { Item::Rest } else { Item::Segments });
        } else if segment.contains(&Item::Rest) && !lenient {
            return Err(Failure::Refused);
        } else {
            settled.extend(segment.iter().map(|item| if *item == Item::Rest { Item::Star } else { item.clone() }));
            settled.extend((!is_last).then_some(Item::Char('/')));
        }
    }
    Ok(settled)
}

/// The letters with more cases than `to_uppercase` and `to_lowercase` find, as far as the tests use them.
const LETTERS: [&str; 3] = ["σςΣ", "ßẞ", "µμΜ"];

fn cases(c: char) -> Vec<char> {
    match LETTERS.iter().find(|letter| letter.contains(c)) {
        Some(letter) => letter.chars().collect(),
        None => {
            c.to_lowercase().chain(c.to_uppercase()).filter(|case| case.is_ascii() == c.is_ascii()).chain([c]).collect()
        }
    }
}

impl Naive {
    pub fn new(pattern: &str, options: Options) -> Result<Naive, Failure> {
        let expansions = expand(&lex(pattern, options)?, options.lenient)?;
        let expansions = expansions.iter().map(|items| settle(items, options.lenient)).collect::<Result<_, _>>()?;
        Ok(Naive { expansions, options })
    }

    /// `None` is a byte that is not part of a scalar.
    fn characters(&self, path: &[u8]) -> Vec<Option<char>> {
        let slashed = |c| Some(if c == '\\' && self.options.backslash_separator { '/' } else { c });
        let chunks = path.utf8_chunks();
        chunks
            .flat_map(|chunk| chunk.valid().chars().map(slashed).chain(chunk.invalid().iter().map(|_| None)))
            .collect()
    }

    fn takes(&self, item: &Item, character: Option<char>) -> bool {
        let any_case = |test: &dyn Fn(char) -> bool| {
            character.is_some_and(|c| test(c) || (self.options.case_insensitive && cases(c).into_iter().any(test)))
        };
        match item {
            Item::Char(own) => any_case(&|c| c == *own),
            Item::Class(negated, ranges) => {
                character != Some('/')
                    && *negated != any_case(&|c| ranges.iter().any(|&(low, high)| low <= c && c <= high))
            }
            _ => false,
        }
    }

    /// For each number of `items` from none up, whether so many can match all of `path`; it stops once none can.
    fn prefixes(&self, items: &[Item], path: &[Option<char>]) -> Vec<bool> {
        let mut ends = vec![0];
        let mut verdicts = vec![path.is_empty()];
        for item in items {
            let mut next = Vec::new();
            for &start in &ends {
                let is_slash = |index: &usize| path[*index] == Some('/');
                match item {
                    Item::Star => next.extend(start..=(start..path.len()).find(is_slash).unwrap_or(path.len())),
                    Item::Segments => next.extend((start..path.len()).filter(is_slash).map(|at| at + 1).chain([start])),
                    Item::Rest => next.extend(start..=path.len()),
                    _ => next.extend(path.get(start).filter(|&&c| self.takes(item, c)).map(|_| start + 1)),
                }
            }
            next.sort_unstable();
            next.dedup();
            ends = next;
            let Some(&last) = ends.last() else { break };
            verdicts.push(last == path.len());
        }
        verdicts
    }

    pub fn is_match(&self, path: &[u8]) -> bool {
        let path = self.characters(path);
        self.expansions.iter().any(|items| self.prefixes(items, &path).get(items.len()) == Some(&true))
    }

    /// Whether some path that starts with `dir` and a slash matches.
    pub fn may_match_under(&self, dir: &[u8]) -> bool {
        let mut start = self.characters(dir);
        start.extend(start.last().is_some_and(|&last| last != Some('/')).then_some(Some('/')));
        let is_possible = |item: &Item| match item {
            Item::Class(false, ranges) => ranges
                .iter()
                .flat_map(|&(low, high)| low..=high)
                .any(|c| self.characters(c.to_string().as_bytes()) != [Some('/')]),
            _ => true,
        };
        self.expansions
            .iter()
            .any(|items| items.iter().all(is_possible) && self.prefixes(items, &start).contains(&true))
    }
}
