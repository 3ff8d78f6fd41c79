//! A pattern of the output, before it is laid out.

use super::comments::Notes;
use std::mem;

#[derive(Clone)]
pub struct Pattern {
    pub form: Form,
    pub notes: Notes,
}

#[derive(Clone)]
pub enum Form {
    /// A terminal or a name.
    Atom(String),
    /// The members of a class, with its brackets on the first and the last. A line may end between them.
    Class(Vec<String>),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Prefixed(&'static str, Box<Pattern>),
    Suffixed(Box<Pattern>, String),
    /// A named group, or the use of a template, with what opens and what closes it.
    Enclosed(String, Box<Pattern>, &'static str),
}

const EMPTY: &str = "\"\"";

impl From<Form> for Pattern {
    fn from(form: Form) -> Pattern {
        Pattern { form, notes: Notes::default() }
    }
}

impl Pattern {
    pub fn atom(text: impl Into<String>) -> Pattern {
        Form::Atom(text.into()).into()
    }

    pub fn empty() -> Pattern {
        Pattern::atom(EMPTY)
    }

    pub fn never() -> Pattern {
        Pattern::empty().prefixed("!")
    }

    pub fn sequence(parts: impl IntoIterator<Item = Pattern>) -> Pattern {
        let (mut flat, mut orphans) = (Vec::<Pattern>::new(), Vec::new());
        for mut part in parts {
            part.notes.before.splice(..0, mem::take(&mut orphans));
            match part.form {
                Form::Atom(text) if text == EMPTY => orphans = [part.notes.before, part.notes.after].concat(),
                Form::Sequence(mut inner) => {
                    let last = inner.len() - 1;
                    inner[0].notes.before = part.notes.before;
                    inner[last].notes.after = part.notes.after;
                    flat.extend(inner);
                }
                _ => flat.push(part),
            }
        }
        let mut whole = Pattern::joined(flat, Form::Sequence);
        whole.notes.after.extend(orphans);
        whole
    }

    pub fn choice(alternatives: Vec<Pattern>) -> Pattern {
        Pattern::joined(alternatives, Form::Choice)
    }

    /// The comments at the two ends become those of the whole, where they break no line inside it.
    fn joined(mut items: Vec<Pattern>, make: fn(Vec<Pattern>) -> Form) -> Pattern {
        match &mut items[..] {
            [] => Pattern::empty(),
            [_] => items.remove(0),
            [first, .., last] => {
                let notes =
                    Notes { before: mem::take(&mut first.notes.before), after: mem::take(&mut last.notes.after) };
                Pattern { form: make(items), notes }
            }
        }
    }

    pub fn prefixed(self, sign: &'static str) -> Pattern {
        self.wrapped(|body| Form::Prefixed(sign, body))
    }

    pub fn suffixed(self, suffix: impl Into<String>) -> Pattern {
        self.wrapped(|body| Form::Suffixed(body, suffix.into()))
    }

    pub fn enclosed(self, opening: String, closing: &'static str) -> Pattern {
        self.wrapped(|body| Form::Enclosed(opening, body, closing))
    }

    /// A choice keeps the comments of its first and last alternatives inside its brackets.
    fn wrapped(mut self, make: impl FnOnce(Box<Pattern>) -> Form) -> Pattern {
        let notes = if matches!(self.form, Form::Choice(_)) { Notes::default() } else { mem::take(&mut self.notes) };
        Pattern { form: make(Box::new(self)), notes }
    }

    pub fn repeated(self, min: u32, max: Option<u32>) -> Pattern {
        match (min, max) {
            (_, Some(0)) => Pattern::empty(),
            (1, Some(1)) => self,
            (0, Some(1)) => self.suffixed("?"),
            (0, None) => self.suffixed("*"),
            (1, None) => self.suffixed("+"),
            (_, None) => self.suffixed(format!("^+{min}")),
            (0, Some(max)) => self.suffixed(format!("^-{max}")),
            (_, Some(max)) if min == max => self.suffixed(format!("^{max}")),
            (_, Some(max)) => self.suffixed(format!("^({min}..={max})")),
        }
    }

    pub fn noted(mut self, notes: &Notes) -> Pattern {
        self.notes.before.splice(..0, notes.before.iter().cloned());
        self.notes.after.extend(notes.after.iter().cloned());
        self
    }

    /// A copy for a second place, without the comments.
    pub fn again(&self) -> Pattern {
        let all = |items: &[Pattern]| items.iter().map(Pattern::again).collect();
        Pattern::from(match &self.form {
            Form::Atom(_) | Form::Class(_) => self.form.clone(),
            Form::Sequence(parts) => Form::Sequence(all(parts)),
            Form::Choice(alternatives) => Form::Choice(all(alternatives)),
            Form::Prefixed(sign, body) => Form::Prefixed(sign, Box::new(body.again())),
            Form::Suffixed(body, suffix) => Form::Suffixed(Box::new(body.again()), suffix.clone()),
            Form::Enclosed(opening, body, closing) => Form::Enclosed(opening.clone(), Box::new(body.again()), closing),
        })
    }
}
