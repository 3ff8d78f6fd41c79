//! The syntax tree of a match, written as `compiled::Outline` has it.

use super::{Interpreter, Match};
use crate::random::{Capture, Mark, Operand, Pattern};

enum Element {
    Node {
        rule: String,
        field: Option<&'static str>,
        elements: Vec<Element>,
    },
    /// With the letter of its kind, and its length.
    Leaf {
        kind: char,
        field: Option<&'static str>,
        length: usize,
    },
    /// The edge of a named group, which ends a run of text.
    Edge,
}

#[derive(Clone, Copy)]
struct Around {
    is_in_token: bool,
    field: Option<&'static str>,
}

impl Element {
    fn length(&self) -> usize {
        match self {
            Element::Node { elements, .. } => elements.iter().map(Element::length).sum(),
            Element::Leaf { length, .. } => *length,
            Element::Edge => 0,
        }
    }

    fn written(&self) -> Option<String> {
        let prefix = |field: &Option<&str>| field.map(|name| format!("{name}:")).unwrap_or_default();
        Some(match self {
            Element::Leaf { kind, field, length } => format!("{}{kind}{length}", prefix(field)),
            Element::Node { rule, field, elements } => {
                let inside = match &Vec::from_iter(elements.iter().filter_map(Element::written))[..] {
                    [] => "0".into(),
                    [only] if only.starts_with('T') => only[1..].into(),
                    all => all.join(" "),
                };
                format!("{}({rule} {inside})", prefix(field))
            }
            Element::Edge => return None,
        })
    }
}

/// Removes the blanks before the first terminal, which belong to a node further out.
fn take_first_blanks(elements: &mut Vec<Element>) -> Option<Element> {
    let first = elements.iter().position(|element| element.length() > 0)?;
    matches!(elements[first], Element::Leaf { kind: 'B', .. }).then(|| elements.remove(first))
}

fn add_node(rule: String, mut elements: Vec<Element>, around: Around, out: &mut Vec<Element>) {
    out.extend(take_first_blanks(&mut elements));
    out.push(Element::Node { rule, field: around.field, elements });
}

impl Interpreter<'_> {
    /// The tree of `found`, which is the call of the public rule and has matched all the input but for blanks.
    pub(super) fn tree(&self, found: &Match) -> String {
        let mut outside = Vec::new();
        self.add(found, Around { is_in_token: false, field: None }, &mut outside);
        let Some(Element::Node { elements, .. }) = outside.pop() else { unreachable!("a public rule makes a node") };
        // The blanks of a tree with no terminal stand before its empty nodes, as they would before a terminal.
        let (before, after) =
            if found.end == 0 { (self.input.len(), 0..0) } else { (found.begin, found.end..self.input.len()) };
        let mut all = Vec::new();
        self.add_leaf('B', None, 0..before, &mut all);
        all.extend(elements);
        self.add_leaf('B', None, after, &mut all);
        Element::Node { rule: "r0".into(), field: None, elements: all }.written().unwrap()
    }

    fn add_leaf(&self, kind: char, field: Option<&'static str>, text: std::ops::Range<usize>, out: &mut Vec<Element>) {
        let more = self.offsets(text).len();
        match out.last_mut() {
            Some(Element::Leaf { kind: 'T', length, .. }) if kind == 'T' => *length += more,
            _ if more > 0 => out.push(Element::Leaf { kind, field, length: more }),
            _ => {}
        }
    }

    fn add_terminal(&self, kind: char, found: &Match, around: Around, out: &mut Vec<Element>) {
        if found.end > found.start {
            self.add_leaf('B', None, found.start..found.begin, out);
            self.add_leaf(kind, around.field, found.begin..found.end, out);
        }
    }

    fn add_children(&self, found: &Match, around: Around, out: &mut Vec<Element>) {
        found.children.iter().for_each(|child| self.add(child, around, out));
    }

    fn add(&self, found: &Match, around: Around, out: &mut Vec<Element>) {
        match *found.pattern {
            Pattern::Literal { .. } | Pattern::Keyword if !around.is_in_token => {
                self.add_terminal('L', found, around, out)
            }
            Pattern::Literal { .. } | Pattern::Keyword | Pattern::Class { .. } | Pattern::BackReference(_) => {
                self.add_terminal('T', found, around, out);
            }
            // It is a rule like any other unmarked one, whose body is text.
            Pattern::Spelt("borrowed", _) if !around.is_in_token => {
                let mut elements = Vec::new();
                self.add_terminal('T', found, Around { field: None, ..around }, &mut elements);
                add_node("borrowed".into(), elements, around, out);
            }
            Pattern::Spelt(..) | Pattern::Number(_) => self.add_terminal('T', found, around, out),
            Pattern::Within(_) => {
                let body = &found.children[1];
                let mut blanks = Vec::new();
                self.add_leaf('B', None, found.start..found.begin.min(found.end), &mut blanks);
                // They keep a run of text in `q` from joining the one before, and stand after its first empty nodes.
                let (first, count) = (out.len(), blanks.len());
                out.extend(blanks);
                self.add(body, around, out);
                let empty = out[first + count..].iter().take_while(|element| element.length() == 0).count();
                out[first..first + count + empty].rotate_left(count);
                self.add_leaf('B', None, body.end.min(found.end)..found.end, out);
            }
            Pattern::Call(rule) | Pattern::Operand(rule, Operand::First | Operand::Last | Operand::Named(_)) => {
                self.add_call(rule, found, around, out);
            }
            Pattern::Marked(Mark::Skip(_), _) => self.add_children(found, Around { is_in_token: false, ..around }, out),
            Pattern::Capture(Capture::Named(name), _) => {
                out.push(Element::Edge);
                self.add_children(found, Around { field: Some(name), ..around }, out);
                out.push(Element::Edge);
            }
            Pattern::Capture(Capture::MatchTime(_), _) => {
                let body = &found.children[0];
                self.add(body, around, out);
                // What the function has consumed.
                if body.end == body.start {
                    self.add_terminal('T', found, around, out);
                } else {
                    self.add_leaf('T', around.field, body.end..found.end, out);
                }
            }
            _ => self.add_children(found, around, out),
        }
    }

    fn add_call(&self, rule: usize, found: &Match, around: Around, out: &mut Vec<Element>) {
        let mark = self.grammar.rules[rule].mark;
        if mark.is_none() && around.is_in_token {
            return self.add_children(found, around, out);
        }
        let mut elements = Vec::new();
        self.add_children(found, Around { is_in_token: mark == Some(Mark::Token), field: None }, &mut elements);
        add_node(format!("r{rule}"), elements, around, out);
    }
}
