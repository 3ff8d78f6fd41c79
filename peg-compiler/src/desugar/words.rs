//! `#[word]`: its class, the literals that it guards, and the keywords among them.

use crate::core::{Builder, Kind, Pattern};
use crate::diagnostic::{Place, Result};
use crate::notation::{Class, Terminal};
use crate::resolve::{Meaning, Resolved};
use crate::sets::{CharSet, Input, Literal};
use crate::syntax::{self, Expr};
use std::collections::BTreeSet;
use std::rc::Rc;

const NO_CLASS: &str =
    "`#[word]` takes a class that the macro can see into, or a choice of them, as in `#[word([%w '_'])]`";

pub struct Words {
    pub class: Rc<CharSet>,
    input: Input,
    pub keywords: BTreeSet<Literal>,
}

impl Words {
    /// `class` is the argument of `#[word]`: a choice of classes and single characters, which may be in rules.
    pub fn new(class: &Expr, resolved: &Resolved, input: Input) -> Result<Words> {
        let (mut ranges, mut pending, mut seen) = (Vec::new(), vec![class], BTreeSet::new());
        while let Some(expr) = pending.pop() {
            match (&expr.kind, resolved.meaning(expr)) {
                (syntax::Kind::Terminal(Terminal::Class(class)), _) => ranges.extend(class.set.ranges()),
                (syntax::Kind::Terminal(Terminal::Literal(text)), _) => match &text.units(input)[..] {
                    [unit] => ranges.extend(unit.ranges()),
                    _ => return expr.place.error(NO_CLASS),
                },
                (syntax::Kind::Choice(alternatives), _) => pending.extend(alternatives),
                (syntax::Kind::Name { arguments, rust_arguments: None, .. }, Some(Meaning::Rule(rule)))
                    if arguments.is_empty() =>
                {
                    pending.extend(seen.insert(rule).then_some(&resolved.grammar.rules[rule].body));
                }
                // An unknown name or an invalid pattern has been reported already.
                (syntax::Kind::Name { .. } | syntax::Kind::Invalid, None) => {}
                _ => return expr.place.error(NO_CLASS),
            }
        }
        Ok(Words { class: Rc::new(CharSet::new(ranges)), input, keywords: BTreeSet::new() })
    }

    /// The terminal for `literal`: a `Word` if it ends in a word character. One made only of those is noted as a
    /// keyword.
    pub fn guard(&mut self, literal: &Literal) -> Terminal {
        let is_in_word: Vec<bool> = literal.units(self.input).iter().map(|unit| unit.meets(&self.class)).collect();
        if is_in_word.last() != Some(&true) {
            return Terminal::Literal(literal.clone());
        } else if !is_in_word.contains(&false) {
            self.keywords.insert(literal.clone());
        }
        Terminal::Word(literal.clone(), Rc::clone(&self.class))
    }

    /// The body of `%keyword`: a choice of the `keywords`.
    pub fn choice(&self, keywords: BTreeSet<Literal>, builder: &mut Builder, place: Place) -> Pattern {
        let mut add = |kind| builder.add(kind, place);
        let word = |keyword| Kind::Terminal(Terminal::Word(keyword, Rc::clone(&self.class)));
        let mut words: Vec<Pattern> = keywords.into_iter().map(word).map(&mut add).collect();
        match words.len() {
            0 => add(Kind::Terminal(Terminal::Class(Class { set: CharSet::default(), shown: String::new() }))),
            1 => words.remove(0),
            _ => add(Kind::Choice(words)),
        }
    }
}
