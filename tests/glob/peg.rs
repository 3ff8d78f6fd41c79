//! An interpreter for as much of the grammars' text form as `to_peg` writes, since `grammar!` cannot take text that
//! is made at run time. The fuzz targets use it too.

use std::collections::HashMap;

enum Pattern {
    Choice(Vec<Pattern>),
    Sequence(Vec<Pattern>),
    Not(Box<Pattern>),
    Repeat(Box<Pattern>, usize),
    /// Whether it is negated, and its ranges.
    Class(bool, Vec<(char, char)>),
    Rule(String),
}

pub struct Grammar(HashMap<String, Pattern>);

struct Reader<'t>(&'t str);

impl Reader<'_> {
    fn eat(&mut self, sign: &str) -> bool {
        self.0.strip_prefix(sign).map(|rest| self.0 = rest).is_some()
    }

    fn character(&mut self) -> char {
        let (c, length) = match self.0.chars().next().expect("an unclosed literal or class") {
            '\\' => (char::from(self.0[1..4].parse::<u8>().expect("three digits")), 4),
            c => (c, c.len_utf8()),
        };
        self.0 = &self.0[length..];
        c
    }

    fn choice(&mut self) -> Pattern {
        let mut alternatives = vec![self.sequence()];
        while self.eat(" / ") {
            alternatives.push(self.sequence());
        }
        Pattern::Choice(alternatives)
    }

    fn sequence(&mut self) -> Pattern {
        let mut parts = vec![self.term()];
        while !self.0.starts_with(" / ") && self.eat(" ") {
            parts.push(self.term());
        }
        Pattern::Sequence(parts)
    }

    fn term(&mut self) -> Pattern {
        if self.eat("!") {
            return Pattern::Not(self.term().into());
        }
        let atom = self.atom();
        match [("*", usize::MAX), ("?", 1)].into_iter().find(|(sign, _)| self.eat(sign)) {
            Some((_, most)) => Pattern::Repeat(atom.into(), most),
            None => atom,
        }
    }

    fn atom(&mut self) -> Pattern {
        if self.eat("(") {
            let inner = self.choice();
            assert!(self.eat(")"), "expected `)` at {:?}", self.0);
            inner
        } else if self.eat(".") {
            Pattern::Class(true, Vec::new())
        } else if self.eat("'") {
            let characters = std::iter::from_fn(|| (!self.eat("'")).then(|| self.character()));
            Pattern::Sequence(characters.map(|c| Pattern::Class(false, vec![(c, c)])).collect())
        } else if self.eat("[") {
            let (negated, mut ranges) = (self.eat("^"), Vec::new());
            while !self.eat("]") {
                assert!(!self.0.starts_with(['%', '-']), "a sign in a class at {:?}", self.0);
                let low = self.character();
                ranges.push((low, if self.eat("-") { self.character() } else { low }));
            }
            Pattern::Class(negated, ranges)
        } else {
            let name: String = self.0.chars().take_while(char::is_ascii_alphanumeric).collect();
            assert!(!name.is_empty() && self.eat(&name), "expected a pattern at {:?}", self.0);
            Pattern::Rule(name)
        }
    }
}

/// Where each rule ends from each place, so that a grammar that backtracks does not hold the tests up.
type Memo<'g> = HashMap<(&'g str, usize), Option<usize>>;

impl Grammar {
    pub fn new(text: &str) -> Grammar {
        assert!(text.starts_with("glob "), "{text}");
        let rule = |line: &str| {
            let (name, body) = line.split_once(" <- ").expect("a rule on each line");
            let mut reader = Reader(body);
            let pattern = reader.choice();
            assert_eq!(reader.0, "", "{text}");
            (name.trim_end().to_owned(), pattern)
        };
        Grammar(text.lines().map(rule).collect())
    }

    /// Whether `glob` matches. It must then have taken all of `path`.
    pub fn is_match(&self, path: &str) -> bool {
        let end = self.run(&self.0["glob"], path, 0, &mut Memo::new());
        end.inspect(|&end| assert_eq!(end, path.len(), "the grammar is not anchored")).is_some()
    }

    fn run<'g>(&'g self, pattern: &'g Pattern, path: &str, at: usize, memo: &mut Memo<'g>) -> Option<usize> {
        match pattern {
            Pattern::Choice(alternatives) => alternatives.iter().find_map(|each| self.run(each, path, at, memo)),
            Pattern::Sequence(parts) => parts.iter().try_fold(at, |at, part| self.run(part, path, at, memo)),
            Pattern::Not(inner) => self.run(inner, path, at, memo).is_none().then_some(at),
            Pattern::Repeat(inner, most) => std::iter::successors(Some(at), |&at| self.run(inner, path, at, memo))
                .take(most.saturating_add(1))
                .last(),
            Pattern::Class(negated, ranges) => {
                let c = path[at..].chars().next()?;
                (ranges.iter().any(|&(low, high)| low <= c && c <= high) != *negated).then_some(at + c.len_utf8())
            }
            Pattern::Rule(name) => {
                if let Some(&known) = memo.get(&(name, at)) {
                    return known;
                }
                let end = self.run(&self.0[name], path, at, memo);
                memo.insert((name, at), end);
                end
            }
        }
    }
}
