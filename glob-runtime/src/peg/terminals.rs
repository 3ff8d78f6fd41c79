//! Characters and classes in the text form of a grammar.

use super::sequence;
use crate::case;
use crate::program::{Program, Token, merge_ranges};
use alloc::{format, string::String, vec::Vec};

type Ranges = Vec<(char, char)>;

pub(super) struct Terminals<'p> {
    program: &'p Program,
    /// The characters that a class may gain by folding, each after its folded form, in order.
    cased: Vec<(char, char)>,
}

impl<'p> Terminals<'p> {
    #[inline]
    pub(super) fn new(program: &'p Program) -> Self {
        let is_ascii = program.classes.iter().all(|class| class.ranges.iter().all(|(_, high)| high.is_ascii()));
        let last = if is_ascii { 'z' } else { case::LAST_CASED };
        let cased = ('A'..=last).take_while(|_| program.options.case_insensitive).filter(|&c| case::is_cased(c));
        let mut cased: Vec<_> = cased.map(|c| (case::fold(c), c)).collect();
        cased.sort_unstable();
        Terminals { program, cased }
    }

    #[inline]
    fn separators(&self) -> &'static [char] {
        if self.program.options.backslash_separator { &['/', '\\'] } else { &['/'] }
    }

    #[inline]
    pub(super) fn slash(&self) -> &'static str {
        if self.program.options.backslash_separator { r"[/\092]" } else { "'/'" }
    }

    #[inline]
    pub(super) fn any(&self) -> &'static str {
        if self.program.options.backslash_separator { r"[^/\092]" } else { "[^/]" }
    }

    /// A pattern for `tokens`, each of which takes one character.
    #[inline]
    pub(super) fn spell(&self, tokens: &[Token]) -> String {
        let fixed =
            |&token: &Token| self.program.fixed_char(token).filter(|&c| c != '/' || self.separators().len() == 1);
        let part = |run: &[Token]| match run[0] {
            token if fixed(&token).is_some() => {
                format!("'{}'", run.iter().filter_map(fixed).map(|c| written(c, r"'\")).collect::<String>())
            }
            Token::Slash => self.slash().into(),
            token => {
                let (negated, ranges) = self.members(token);
                self.class(negated, ranges)
            }
        };
        sequence(&tokens.chunk_by(|one, other| fixed(one).and(fixed(other)).is_some()).map(part).collect::<Vec<_>>())
    }

    /// A loop over the characters of a segment that none of `firsts` takes, or nothing if one takes nearly all.
    #[inline]
    pub(super) fn skip_to(&self, firsts: &[Token]) -> String {
        let mut all = Ranges::new();
        for &token in firsts {
            let (false, mut ranges) = self.members(token) else { return String::new() };
            all.append(&mut ranges);
        }
        self.class(true, all) + "*"
    }

    /// Whether `token` is negated, and the characters that it lists, in all their cases if case is ignored.
    #[inline]
    fn members(&self, token: Token) -> (bool, Ranges) {
        match token {
            Token::Char(c) if self.program.fixed_char(token).is_some() => (false, [(c, c)].into()),
            Token::Char(c) => (false, case::cases(c).map(|c| (c, c)).collect()),
            Token::Class(index) => {
                let class = &self.program.classes[index as usize];
                let letters = self.cased.chunk_by(|one, other| one.0 == other.0);
                let listed = letters.filter(|cases| cases.iter().any(|&(_, c)| class.lists(c)));
                let gained = listed.flatten().filter(|&&(_, c)| !class.lists(c)).map(|&(_, c)| (c, c));
                (class.negated, class.ranges.iter().copied().chain(gained).collect())
            }
            _ => (true, Ranges::new()),
        }
    }

    /// A class that takes no separator.
    #[inline]
    fn class(&self, negated: bool, mut ranges: Ranges) -> String {
        if negated {
            ranges.extend(self.separators().iter().map(|&c| (c, c)));
        }
        merge_ranges(&mut ranges);
        let member = |c| written(c, r#"\[]^-%'""#);
        let range = |&(low, high): &(char, char)| match high as u32 - low as u32 {
            0 => member(low),
            1 => member(low) + &member(high),
            _ => member(low) + "-" + &member(high),
        };
        let members: String = ranges.iter().map(range).collect();
        let lists = |c: &char| ranges.iter().any(|(low, high)| low <= c && c <= high);
        match negated {
            true => format!("[^{members}]"),
            false if self.separators().iter().any(lists) => format!("!{} [{members}]", self.slash()),
            false => format!("[{members}]"),
        }
    }
}

/// `c`, or its decimal code if it is a control character or one of `special`.
#[inline]
fn written(c: char, special: &str) -> String {
    if c.is_control() || special.chars().any(|sign| sign == c) { format!("\\{:03}", c as u32) } else { c.into() }
}
