//! Taking a pattern apart as it is spelt, and putting it together again.

use super::{Mark, Pattern};

impl Pattern {
    /// The patterns that are spelt inside it.
    pub fn parts(&self) -> &[Pattern] {
        match self {
            Pattern::Spelt(..) => &[],
            Pattern::Instance(_, arguments, _) => arguments,
            _ => self.children(),
        }
    }

    pub fn with_parts(&self, parts: Vec<Pattern>) -> Pattern {
        let mut pattern = self.clone();
        match &mut pattern {
            Pattern::Sequence(own) | Pattern::Choice(own) | Pattern::Operators(own, _) => *own = parts,
            Pattern::Within(sides) => sides.clone_from_slice(&parts),
            Pattern::Instance(name, arguments, expansion) => {
                arguments.clone_from(&parts);
                **expansion = match (*name, &**expansion) {
                    ("flipped", _) => Pattern::Sequence(parts.into_iter().rev().collect()),
                    (_, Pattern::Recover(_)) => {
                        let recovery = Pattern::Marked(Mark::Token, Box::new(parts[1].clone()));
                        Pattern::Recover(Box::new([parts[0].clone(), recovery]))
                    }
                    (_, expansion) => expansion.with_parts(parts),
                };
            }
            Pattern::Repeat { body, .. }
            | Pattern::Times(body, _)
            | Pattern::Counted(body, _)
            | Pattern::Marked(_, body)
            | Pattern::Overlapping(_, body)
            | Pattern::Predicate { body, .. }
            | Pattern::Label { body, .. }
            | Pattern::Capture(_, body) => **body = parts[0].clone(),
            _ => unreachable!("it has parts"),
        }
        pattern
    }
}
