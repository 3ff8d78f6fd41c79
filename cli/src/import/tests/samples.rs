//! Makes inputs that a pest grammar is likely to accept, and changes them.

use fastrand::Rng;
use pest_meta::ast::RuleType;
use pest_meta::optimizer::{OptimizedExpr as Expr, OptimizedRule};

const CHARACTERS: [char; 12] = ['a', 'b', 'a', 'b', 'A', ' ', ' ', ',', '#', '1', '\n', 'é'];

pub fn sample(rules: &[OptimizedRule], entry: &str, rng: &mut Rng) -> String {
    // pest takes exponential time on many grammars, so the small random ones get short inputs.
    let fuel = 10 + rules.len().pow(2) / 4;
    let mut sampler = Sampler { rules, rng, text: String::new(), stack: Vec::new(), fuel };
    sampler.call(entry, false);
    sampler.text
}

pub fn changed(input: &str, rng: &mut Rng) -> String {
    let mut chars: Vec<char> = input.chars().collect();
    for _ in 0..rng.usize(1..3) {
        let at = rng.usize(..=chars.len());
        match rng.u8(..4) {
            0 if at < chars.len() => drop(chars.remove(at)),
            1 if at < chars.len() => chars.insert(rng.usize(..chars.len()), chars[at]),
            2 => chars.insert(at, ' '),
            _ => chars.insert(at, CHARACTERS[rng.usize(..CHARACTERS.len())]),
        }
    }
    chars.into_iter().collect()
}

struct Sampler<'a> {
    rules: &'a [OptimizedRule],
    rng: &'a mut Rng,
    text: String,
    stack: Vec<String>,
    /// How many more rules may be called.
    fuel: usize,
}

impl Sampler<'_> {
    fn call(&mut self, name: &str, is_atomic: bool) {
        let Some(rule) = self.rules.iter().find(|rule| rule.name == name) else { return self.builtin(name) };
        let is_atomic = match rule.ty {
            RuleType::Atomic | RuleType::CompoundAtomic => true,
            RuleType::NonAtomic => false,
            RuleType::Normal | RuleType::Silent => is_atomic,
        };
        if self.fuel > 0 {
            self.fuel -= 1;
            self.expr(&rule.expr, is_atomic);
        }
    }

    fn builtin(&mut self, name: &str) {
        match name {
            "SOI" | "EOI" | "WHITESPACE" | "COMMENT" => {}
            "PEEK" => self.text.extend(self.stack.last().cloned()),
            "POP" => self.text.extend(self.stack.pop()),
            "DROP" => drop(self.stack.pop()),
            "NEWLINE" => self.text += ["\n", "\r\n", "\r"][self.rng.usize(..3)],
            _ if name.ends_with("DIGIT") => self.text.push('1'),
            _ if name.contains("ALPHA") => self.text.push(self.rng.char('a'..='c')),
            _ => self.text.push(CHARACTERS[self.rng.usize(..CHARACTERS.len())]),
        }
    }

    fn gap(&mut self, is_atomic: bool) {
        while !is_atomic && self.rng.u8(..3) == 0 {
            let name = if self.rng.u8(..4) == 0 { "COMMENT" } else { "WHITESPACE" };
            self.call(name, true);
        }
    }

    fn expr(&mut self, expr: &Expr, is_atomic: bool) {
        match expr {
            Expr::Str(text) => self.text += text,
            Expr::Insens(text) => self.text += &if self.rng.bool() { text.to_uppercase() } else { text.clone() },
            Expr::Range(low, high) => self.text += if self.rng.bool() { low } else { high },
            Expr::Ident(name) => self.call(name, is_atomic),
            Expr::Seq(first, second) => {
                self.expr(first, is_atomic);
                self.gap(is_atomic);
                self.expr(second, is_atomic);
            }
            Expr::Choice(first, second) => {
                let chosen = if self.rng.u8(..5) < 2 { first } else { second };
                self.expr(chosen, is_atomic);
            }
            Expr::Opt(body) if self.rng.bool() => self.expr(body, is_atomic),
            Expr::Rep(body) => {
                for turn in 0..self.rng.usize(..3) {
                    self.gap(is_atomic || turn == 0);
                    self.expr(body, is_atomic);
                }
            }
            Expr::Push(body) => {
                let start = self.text.len();
                self.expr(body, is_atomic);
                self.stack.push(self.text[start..].chars().take(20).collect());
            }
            Expr::RestoreOnErr(body) => self.expr(body, is_atomic),
            Expr::Skip(_) => self.builtin("ANY"),
            _ => {}
        }
    }
}
