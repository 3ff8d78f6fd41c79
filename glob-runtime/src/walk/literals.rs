//! The names that patterns spell out for the next segment.

use crate::automaton::{Automaton, Node, Stage, Thread};
use crate::program::Token;
use std::path::{Component, Path};
use std::{collections::BTreeSet, string::String, vec::Vec};

pub(super) struct Literals {
    /// In byte order.
    pub names: BTreeSet<String>,
    /// Whether no other name can match or lead to a match.
    pub is_complete: bool,
}

impl Literals {
    /// Those of `threads`, which stand at the start of a segment. It stops once it has more than `most`.
    pub fn ahead_of(threads: &[Thread], automaton: &Automaton, most: usize) -> Literals {
        let mut literals = Literals { names: BTreeSet::new(), is_complete: true };
        // Each is a position, and how much of `name` was spelt on the way there.
        let mut waiting = Vec::new();
        for thread in threads {
            match thread.stage {
                Stage::Before(_) => waiting.push((thread.position, 0)),
                Stage::Within(..) | Stage::Segments | Stage::Rest => literals.is_complete = false,
                Stage::Done => {}
            }
        }
        // Braces can spell one name in very many ways, so counting names is not enough.
        let mut effort = 4 * automaton.nodes.len() + 64 * most;
        let mut name = String::new();
        while let Some((position, length)) = waiting.pop() {
            if effort == 0 || literals.names.len() > most {
                literals.is_complete = false;
                break;
            }
            effort -= 1;
            name.truncate(length);
            match &automaton.nodes[position] {
                Node::Fork(branches) => waiting.extend(branches.iter().map(|&branch| (branch, length))),
                Node::Jump(target) => waiting.push((*target, length)),
                Node::Dead => {}
                Node::Group(_) => literals.is_complete = false,
                Node::End | Node::Token(Token::Slash) => {
                    effort = effort.saturating_sub(length);
                    if !literals.names.contains(&name) && can_be_listed(&name) {
                        literals.names.insert(name.clone());
                    }
                }
                Node::Token(token) => match automaton.alphabet.fixed_char(*token) {
                    Some(character) => {
                        name.push(character);
                        waiting.push((position + 1, name.len()));
                    }
                    None => literals.is_complete = false,
                },
            }
        }
        literals
    }
}

/// No listing holds `..`, `.`, an empty name or a drive, and looking one up could leave the root.
fn can_be_listed(name: &str) -> bool {
    !name.contains('\0') && Path::new(name).components().eq([Component::Normal(name.as_ref())])
}
