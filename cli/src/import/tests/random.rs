//! Random grammars, each compared with pest_vm.

use super::oracle::Oracle;
use crate::import::convert;
use fastrand::Rng;

const RULES: usize = 5;

pub struct Writer {
    pub rng: Rng,
    has_stack: bool,
    has_blanks: bool,
}

impl Writer {
    pub fn new(seed: u64) -> Writer {
        Writer { rng: Rng::with_seed(seed), has_stack: seed.is_multiple_of(4), has_blanks: !seed.is_multiple_of(7) }
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    pub fn grammar(&mut self) -> String {
        let (modifier, start) =
            (self.pick(&["", "", "", "_", "$", "@", "!"]), self.pick(&["SOI ~", "SOI ~", "SOI ~", ""]));
        let mut text = format!("top = {modifier}{{ {start} ({}) ~ EOI }}\n", self.expr(0, 1));
        for index in 1..=RULES {
            let modifier = self.pick(&["", "", "", "_", "_", "@", "@", "$", "$", "!", "!"]);
            text += &format!("r{index} = {modifier}{{ {} }}\n", self.expr(index, 2));
        }
        if self.has_blanks {
            let modifier = self.pick(&["_", "_", "_", "", "@", "$"]);
            text += &format!("WHITESPACE = {modifier}{{ \" \" }}\n");
        }
        if self.rng.u8(..3) == 0 {
            let body = self.pick(&["\"#\"", "\"#\" ~ \"1\"* ~ \"#\"", "\"#\" ~ PUSH(\"1\"?) ~ \"#\" ~ POP"]);
            text += &format!("COMMENT = {}{{ {body} }}\n", self.pick(&["_", "_", "", "@", "$"]));
        }
        text
    }

    fn terminal(&mut self, rule: usize) -> String {
        match self.rng.u8(..20) {
            0..=8 if rule < RULES => format!("r{}", self.rng.usize(rule + 1..=RULES.min(rule + 2))),
            9 => format!("(\",\" ~ r{})", self.rng.usize(1..=RULES)),
            10 if self.has_blanks => self.pick(&["WHITESPACE", "WHITESPACE*", "WHITESPACE+"]).into(),
            11 if self.rng.bool() => self.pick(&["\"\"", "EOI", "SOI", "\" \"", "NEWLINE", "LETTER"]).into(),
            12 if self.has_stack && self.rng.u8(..3) == 0 => self.pick(&["PEEK", "PEEK", "POP", "PUSH(\"a\")"]).into(),
            13 => self.pick(&["ANY", "(!\"a\" ~ ANY)", "(!(\",\" | NEWLINE) ~ ANY)", "'a'..'b'", "ASCII_DIGIT"]).into(),
            _ => self.pick(&["\"a\"", "\"a\"", "\"b\"", "\"b\"", "\",\"", "\"ab\"", "^\"a\""]).into(),
        }
    }

    fn expr(&mut self, rule: usize, depth: usize) -> String {
        if depth == 0 {
            return self.terminal(rule);
        }
        let [one, two, three] = [depth - 1, depth - 1, 0].map(|depth| self.expr(rule, depth));
        let note = self.pick(&["", "", "", "", "", "", "", "/* x */", "// y\n", "\n// z\n"]);
        let repeat = self.pick(&["?", "?", "*", "*", "+", "+", "{2}", "{2,}", "{,2}", "{1,2}", "{1,3}"]);
        match self.rng.u8(..if self.has_stack { 17 } else { 13 }) {
            0..=2 => format!("({one} {note} ~ {two})"),
            3 => format!("({note} {one} ~ {two} ~ {three})"),
            4 | 5 => format!("({one} | {note} {two})"),
            6 => format!("({one} {note}){repeat}"),
            7 => format!("({three} ~ ({one}){repeat})"),
            8 => format!("(({one}){repeat} ~ {two})"),
            9 => format!("({}({one}) ~ {two})", self.pick(&["!", "&"])),
            10 if self.rng.bool() => format!("(({three} ~ {one})* ~ {three})"),
            10 => format!("({one} ~ {two} | {one}{})", self.pick(&["", " ~ \"b\""])),
            11 => format!("(#tag = {one})"),
            12 => one,
            _ => format!("(PUSH({one}) ~ {two} ~ {})", self.pick(&["POP", "POP", "PEEK ~ DROP", "DROP", "PEEK"])),
        }
    }
}

/// Compares the grammar of this `seed` unless it is refused, and gives how many of the inputs it accepts.
pub fn compare(seed: u64, inputs: usize) -> Option<usize> {
    let mut writer = Writer::new(seed);
    let source = writer.grammar();
    let output = convert(&source, "random").ok()?;
    Some(Oracle::new(&source, &output, "top").compare_samples(inputs, &mut writer.rng))
}

#[test]
fn random_grammars_agree_with_pest() {
    let accepted: Vec<usize> = (0..120).filter_map(|seed| compare(seed, 30)).collect();
    assert!(accepted.len() > 40 && accepted.iter().sum::<usize>() > 300, "{accepted:?}");
}
