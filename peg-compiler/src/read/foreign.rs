//! Hints for syntax errors: what users of other parser tools may mean by signs that have no place here.

use super::parser::Parser;
use crate::diagnostic::Result;
use crate::notation::Spelling;
use crate::sets::Input;
use crate::token_tree::Tree;

const ARROWS: [&str; 3] = ["::=", ":=", "←"];
const ON_ARROW: &str = "a rule is defined with `<-`";

/// Signs and their hints. The first entry that matches is used.
const HINTS: [(&str, &str); 15] = [
    ("|", "a choice is written `/`"),
    (";", "a rule needs nothing to end it"),
    ("~", "a sequence needs no sign, and any character but `p` is `!p .`"),
    (",", "a sequence needs no sign"),
    ("<-", "a rule's name goes before it"),
    ("$", "the text of a pattern is captured by `{ p }`, and the end of the input is `!.`"),
    ("^", "a literal in any case is `\"text\"i`, and a match needs no anchor"),
    ("\\", "a class is written `%d`, `%w` or `%s`, and a sign is put in quotes"),
    ("--", "a comment outside the text form begins with `//`"),
    ("->", "a pattern goes before it, if only `\"\"`"),
    (">", "in a template's arguments `>>` closes them, so an accumulator there needs parentheses"),
    ("-", "a range goes in brackets, as in `['a'-'z']`, and `p` except `q` is `!q p`"),
    (":", "a value is named by `{:name: p :}`, and the types of a text's rules are declared ahead of it"),
    ("*", "a `*` follows its pattern"),
    ("@", "a rule without blanks inside is marked `#[token]`"),
];

impl Parser<'_> {
    /// Skips and refuses the `rule` of `rule name() = …`, which is how other tools begin a rule.
    pub fn foreign_keyword(&mut self) -> Result<()> {
        let (place, keyword) = (self.tokens.place(), self.tokens.name_at(0));
        if !matches!(keyword, Some("rule" | "fn")) || self.tokens.name_at(1).is_none() {
            return Ok(());
        }
        self.tokens.at += 1;
        place.error("a rule begins with its name, and has no parentheses; write `name: Type <- pattern`")
    }

    /// Refuses what other tools write for `<-`.
    pub fn foreign_arrow(&self) -> Result<()> {
        if self.at_foreign_arrow() { self.tokens.place().error(ON_ARROW) } else { Ok(()) }
    }

    fn at_foreign_arrow(&self) -> bool {
        ARROWS.iter().any(|arrow| self.tokens.sees(arrow))
    }

    /// What may have been meant by a token that has no place in a pattern.
    pub fn hint(&self) -> Option<&'static str> {
        let (tokens, in_text) = (&self.tokens, self.tokens.spelling == Spelling::Text);
        if tokens.signs_at(1, "}") {
            None
        } else if self.at_foreign_arrow() {
            Some(ON_ARROW)
        } else if tokens
            .ahead(0)
            .rust
            .as_ref()
            .and_then(Tree::literal)
            .is_some_and(|number| number.spelling.starts_with("0x"))
        {
            Some(match self.options.input {
                Input::Bytes => "a byte is `0x` and two digits, so write several bytes one by one",
                Input::Text => r"hexadecimal is for a grammar on bytes; a character by its code is `'\u{41}'`",
            })
        } else if tokens.number_at(0).is_some() {
            Some("a count follows its pattern, as in `p^3`, and digits to match go in quotes")
        } else if in_text && tokens.sees("*") && (tokens.follows('/') || tokens.follows('(')) {
            Some("a comment in the text form begins with `--`")
        } else if in_text && tokens.sees("#") {
            Some("a comment in the text form begins with `--`, and attributes go on a declaration ahead of it")
        } else if tokens.sees("#") {
            Some("a comment begins with `//`, and an attribute is `#[name]`")
        } else {
            HINTS.iter().find(|(signs, _)| tokens.sees(signs)).map(|&(_, hint)| hint)
        }
    }
}
