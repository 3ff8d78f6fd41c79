//! The meaning of a glob, with no thought for cost: expand every brace, then try every way to match. It shares no
//! code with the library. The fuzz targets use it too.

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub case_insensitive: bool,
    pub lenient: bool,
    pub backslash_separator: bool,
    pub extended: bool,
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
    /// An extended group's sign, and the expansions of all its branches.
    Group(char, Vec<Vec<Item>>),
    /// The start of the branch of a brace with this number. It takes nothing.
    Enter(usize),
    /// The end of that branch.
    Leave,
}

enum Raw {
    Item(Item),
    Open,
    Comma,
    Close,
    /// A `(` that is not closed yet, with its sign.
    Parenthesis(Option<char>),
    Bar,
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
        let mut after_stars = text.trim_start_matches('*');
        if options.extended && first == '*' && after_stars.starts_with('(') {
            after_stars = &text[text.len() - after_stars.len() - 1..];
        }
        let is_in_group = || all.iter().any(|raw| matches!(raw, Raw::Parenthesis(_)));
        let raw;
        (raw, text) = match (first, text.len() - after_stars.len()) {
            ('@' | '?' | '*' | '+' | '!', _) if options.extended && after.starts_with('(') => {
                (Raw::Parenthesis(Some(first)), &after[1..])
            }
            ('(', _) if is_in_group() => (Raw::Parenthesis(None), after),
            ('|', _) if is_in_group() => (Raw::Bar, after),
            (')', _) if is_in_group() => (close_parenthesis(&mut all, options.lenient)?, after),
            (_, 1) => (Raw::Item(Item::Star), after_stars),
            (_, 2) => (Raw::Item(Item::Rest), after_stars),
            (_, 3..) => (forgiven(Raw::Item(Item::Star))?, after_stars),
            ('?', _) => (Raw::Item(Item::Class(true, Vec::new())), after),
            ('{', _) => (Raw::Open, after),
            (',', _) => (Raw::Comma, after),
            ('}', _) => {
                if let Some(open) = unclosed_braces(&all).pop() {
                    give_up_parentheses(&mut all, open, options.lenient)?;
                }
                (Raw::Close, after)
            }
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
    give_up_parentheses(&mut all, 0, options.lenient)?;
    Ok(all)
}

fn unclosed_braces(raws: &[Raw]) -> Vec<usize> {
    let mut unclosed = Vec::new();
    for (index, raw) in raws.iter().enumerate() {
        match raw {
            Raw::Open => unclosed.push(index),
            Raw::Close => _ = unclosed.pop(),
            _ => {}
        }
    }
    unclosed
}

/// Makes text of the parentheses and bars from `start` on, which nothing can close any more.
fn give_up_parentheses(raws: &mut Vec<Raw>, start: usize, lenient: bool) -> Result<(), Failure> {
    for raw in raws.split_off(start) {
        let items = match raw {
            Raw::Parenthesis(Some(_)) if !lenient => return Err(Failure::Refused),
            Raw::Parenthesis(Some('*')) => vec![Item::Star, Item::Char('(')],
            Raw::Parenthesis(Some('?')) => vec![Item::Class(true, Vec::new()), Item::Char('(')],
            Raw::Parenthesis(sign) => sign.into_iter().chain(['(']).map(Item::Char).collect(),
            Raw::Bar => vec![Item::Char('|')],
            raw => {
                raws.push(raw);
                continue;
            }
        };
        raws.extend(items.into_iter().map(Raw::Item));
    }
    Ok(())
}

/// What a `)` adds to `raws`, in which a parenthesis is open.
fn close_parenthesis(raws: &mut Vec<Raw>, lenient: bool) -> Result<Raw, Failure> {
    let open = raws.iter().rposition(|raw| matches!(raw, Raw::Parenthesis(_))).unwrap();
    for brace in unclosed_braces(raws).into_iter().filter(|&brace| brace > open) {
        raws[brace] = if lenient { Raw::Item(Item::Char('{')) } else { return Err(Failure::Refused) };
    }
    let Raw::Parenthesis(Some(sign)) = raws[open] else {
        give_up_parentheses(raws, open, lenient)?;
        return Ok(Raw::Item(Item::Char(')')));
    };
    let mut expansions = Vec::new();
    for branch in raws.split_off(open)[1..].split(|raw| matches!(raw, Raw::Bar)) {
        expansions.extend(expand(branch, lenient)?);
    }
    for item in expansions.iter_mut().flatten() {
        match item {
            Item::Rest if lenient => *item = Item::Star,
            Item::Rest | Item::Char('/') => return Err(Failure::Refused),
            _ => {}
        }
    }
    Ok(Raw::Item(Item::Group(sign, expansions)))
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
                for (number, branch) in branches.into_iter().enumerate() {
                    let marked = |items: Vec<Item>| [vec![Item::Enter(number)], items, vec![Item::Leave]].concat();
                    next.extend(expand(branch, lenient)?.into_iter().map(marked));
                }
            }
            (Raw::Item(item), _) => next.push(vec![item.clone()]),
            (Raw::Comma, _) => next.push(vec![Item::Char(',')]),
            _ if !lenient => return Err(Failure::Refused),
            (Raw::Open, _) => next.push(vec![Item::Char('{')]),
            (Raw::Close, _) => next.push(vec![Item::Char('}')]),
            (Raw::Parenthesis(_) | Raw::Bar, _) => unreachable!("the lexer has paired them or given them up"),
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
        if segment.iter().filter(|item| !matches!(item, Item::Enter(_) | Item::Leave)).eq([&Item::Rest]) {
            let whole = |item: &Item| if *item == Item::Rest && !is_last { Item::Segments } else { item.clone() };
            settled.extend(segment.iter().map(whole));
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

    /// Where in `path` an `item` can end that begins at one of `starts`, in order.
    fn ends(&self, item: &Item, starts: &[usize], path: &[Option<char>]) -> Vec<usize> {
        let is_slash = |index: &usize| path[*index] == Some('/');
        let in_name = |start: usize| start..=(start..path.len()).find(is_slash).unwrap_or(path.len());
        let mut ends = Vec::new();
        if let Item::Group(sign @ ('@' | '?' | '*' | '+'), expansions) = item {
            ends.extend(starts.iter().filter(|_| "?*".contains(*sign)));
            let mut new = self.one_turn(expansions, starts, path);
            while !new.is_empty() {
                ends.extend(&new);
                new = if "*+".contains(*sign) { self.one_turn(expansions, &new, path) } else { Vec::new() };
                new.retain(|end| !ends.contains(end));
            }
        }
        for &start in starts {
            match item {
                Item::Star => ends.extend(in_name(start)),
                Item::Segments => ends.extend((start..path.len()).filter(is_slash).map(|at| at + 1).chain([start])),
                Item::Rest => ends.extend(start..=path.len()),
                Item::Enter(_) | Item::Leave => ends.push(start),
                Item::Group('!', expansions) => {
                    let refused = self.one_turn(expansions, &[start], path);
                    ends.extend(in_name(start).filter(|end| !refused.contains(end)));
                }
                _ => ends.extend(path.get(start).filter(|&&c| self.takes(item, c)).map(|_| start + 1)),
            }
        }
        ends.sort_unstable();
        ends.dedup();
        ends
    }

    fn one_turn(&self, expansions: &[Vec<Item>], starts: &[usize], path: &[Option<char>]) -> Vec<usize> {
        let through = |items: &Vec<Item>| items.iter().fold(starts.to_vec(), |at, item| self.ends(item, &at, path));
        expansions.iter().flat_map(through).collect()
    }

    /// Where in `path` each number of `items`, from none up, can end; it stops once they can end nowhere.
    fn reach(&self, items: &[Item], path: &[Option<char>]) -> Vec<Vec<usize>> {
        let mut items = items.iter();
        let next = |at: &Vec<usize>| Some(self.ends(items.next()?, at, path)).filter(|ends| !ends.is_empty());
        std::iter::successors(Some(vec![0]), next).collect()
    }

    fn matches(&self, items: &[Item], path: &[Option<char>]) -> bool {
        self.reach(items, path).get(items.len()).is_some_and(|ends| ends.contains(&path.len()))
    }

    /// Where each of `items`, which match `path`, ends if from the left each takes as much as it can.
    fn greedy_ends(&self, items: &[Item], path: &[Option<char>]) -> Vec<usize> {
        let longest = |item, start, viable: &[usize]| {
            self.ends(item, &[start], path).into_iter().rfind(|end| viable.contains(end))
        };
        // From the last item back, the places from which the rest of them can finish.
        let mut viable = vec![vec![path.len()]];
        for (item, mut starts) in items.iter().zip(self.reach(items, path)).rev() {
            starts.retain(|&start| longest(item, start, viable.last().unwrap()).is_some());
            viable.push(starts);
        }
        let mut ends = Vec::new();
        for (item, viable) in items.iter().zip(viable.iter().rev().skip(1)) {
            ends.push(longest(item, ends.last().copied().unwrap_or(0), viable).unwrap());
        }
        ends
    }

    pub fn captures<'p>(&self, text: &'p str) -> Option<Vec<&'p str>> {
        let path = self.characters(text.as_bytes());
        let offsets: Vec<usize> = text.char_indices().map(|(offset, _)| offset).chain([text.len()]).collect();
        // Each expansion's choices, as numbers of which the least is preferred, and what it then captures.
        let outcome = |items: &Vec<Item>| {
            let (mut choices, mut captures, mut braces, mut start) = (Vec::new(), Vec::new(), Vec::new(), 0);
            for (item, end) in items.iter().zip(self.greedy_ends(items, &path)) {
                match item {
                    Item::Enter(number) => {
                        choices.push(*number);
                        braces.push(start);
                    }
                    Item::Leave => start = braces.pop().unwrap(),
                    Item::Char(_) => {}
                    _ => choices.push(path.len() - end),
                }
                if braces.is_empty() && !matches!(item, Item::Char(_)) {
                    captures.push(&text[offsets[start]..offsets[end]]);
                }
                start = end;
            }
            (choices, captures)
        };
        Some(self.expansions.iter().filter(|items| self.matches(items, &path)).map(outcome).min()?.1)
    }

    pub fn is_match(&self, path: &[u8]) -> bool {
        let path = self.characters(path);
        self.expansions.iter().any(|items| self.matches(items, &path))
    }

    /// Whether some path that starts with `dir` and a slash matches. An extended group that matches none of a few
    /// samples is taken to match some other text if `is_hopeful`.
    pub fn may_match_under(&self, dir: &[u8], is_hopeful: bool) -> bool {
        let mut start = self.characters(dir);
        start.extend(start.last().is_some_and(|&last| last != Some('/')).then_some(Some('/')));
        let is_possible = |item: &Item| match item {
            Item::Class(false, ranges) => ranges
                .iter()
                .flat_map(|&(low, high)| low..=high)
                .any(|c| self.characters(c.to_string().as_bytes()) != [Some('/')]),
            Item::Group(..) if !is_hopeful => ["", "a", "b", ".", "~", "aa", "ab", "~~~"]
                .iter()
                .any(|sample| self.matches(std::slice::from_ref(item), &self.characters(sample.as_bytes()))),
            _ => true,
        };
        // What takes a part of `dir` has shown that it is possible.
        let reaches = |items: &Vec<Item>| {
            let is_past = |(count, ends): (usize, &Vec<usize>)| {
                ends.contains(&start.len()) && items[count..].iter().all(is_possible)
            };
            self.reach(items, &start).iter().enumerate().any(is_past)
        };
        self.expansions.iter().any(reaches)
    }
}
