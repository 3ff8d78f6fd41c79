//! Patterns read one character at a time, for questions about what may follow a path.
//!
//! The matchers take a whole path and say yes or no. This keeps the places that the path has reached in the patterns,
//! so that one can go on from a directory to each name in it.

use crate::extended::{Nfa, StateId};
use crate::list::List;
use crate::options::Options;
use crate::program::{Class, Program, Token};
use crate::utf8::decode;
use alloc::{vec, vec::Vec};

/// What stands at a position. A pattern has a node for each token, and then its `End`.
pub(crate) enum Node {
    /// Any token but a brace, a comma or an extended group.
    Token(Token),
    /// The extended group with this index in [`Automaton::groups`].
    Group(u32),
    /// A `{`, with the starts of its branches.
    Fork(Vec<usize>),
    /// The end of a branch, with the position after its group.
    Jump(usize),
    /// No text leads from here to the end.
    Dead,
    End,
}

/// One way in which a pattern has matched the text so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Thread {
    pub position: usize,
    pub stage: Stage,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    /// The token at the position may take the next character.
    Before(Token),
    /// Inside the extended group at the position, whose automaton has this index and is in this state.
    Within(u32, StateId),
    /// Inside the `**/` whose slash is at the position.
    Segments,
    /// Inside a last `**`.
    Rest,
    /// The pattern is used up.
    Done,
}

/// What an expansion has just before a position, which decides whether a `**` is a whole segment.
#[derive(Clone, Copy, PartialEq)]
enum After {
    Slash,
    Globstar,
    Text,
}

pub(crate) struct Automaton {
    pub nodes: Vec<Node>,
    /// The position at which each pattern starts.
    pub starts: Vec<usize>,
    /// The classes of all the patterns, and their options. It has no tokens.
    pub alphabet: Program,
    /// The automata of the extended groups.
    pub groups: Vec<Nfa>,
    /// The arrivals of the current step, in order, and as a bit for each [`After`] at each position.
    arrivals: Vec<(usize, After)>,
    has_arrived: Vec<u8>,
}

impl Automaton {
    /// Joins `programs`, which were all read with `options`.
    pub fn new<'p>(programs: impl IntoIterator<Item = &'p Program>, options: Options, is_windows_path: bool) -> Self {
        let (mut nodes, mut starts, mut classes) = (Vec::new(), Vec::new(), Vec::<Class>::new());
        let mut groups = Vec::new();
        for program in programs {
            starts.push(nodes.len());
            push_nodes(&mut nodes, &mut groups, program, classes.len() as u32, is_windows_path);
            classes.extend_from_slice(&program.classes);
        }
        // Every edge leads forward, so one pass back finds all that is dead.
        for position in (0..nodes.len()).rev() {
            let is_dead = |next: &usize| matches!(nodes[*next], Node::Dead);
            let leads_nowhere = match &nodes[position] {
                Node::Token(_) | Node::Group(_) => is_dead(&(position + 1)),
                Node::Fork(branches) => branches.iter().all(is_dead),
                Node::Jump(next) => is_dead(next),
                Node::Dead | Node::End => false,
            };
            if leads_nowhere {
                nodes[position] = Node::Dead;
            }
        }
        let (tokens, written) = (List::Static(&[]), List::Static(&[]));
        let alphabet =
            Program { tokens, classes: classes.into(), groups: List::Static(&[]), written, depth: 0, options };
        Automaton { has_arrived: vec![0; nodes.len()], arrivals: Vec::new(), nodes, starts, alphabet, groups }
    }

    /// The threads before any text. Like all lists of threads from here, they are sorted.
    pub fn start(&mut self) -> Vec<Thread> {
        for index in 0..self.starts.len() {
            self.arrive(self.starts[index], After::Slash);
        }
        let mut threads = Vec::new();
        self.settle(&mut threads);
        threads
    }

    /// Moves `threads` over `text`, whose separators are slashes. Threads from elsewhere that are in the middle of a
    /// name are worthless afterwards.
    pub fn read(&mut self, threads: &mut Vec<Thread>, mut text: &[u8]) {
        let mut was_in_stars = false;
        while !text.is_empty() && !threads.is_empty() {
            let (character, length) = decode(text);
            let takes = |thread: &Thread| match thread.stage {
                Stage::Before(token) => self.alphabet.takes(token, character),
                stage => matches!(stage, Stage::Within(..)),
            };
            // Of a run of characters that only stars take, all but the first change nothing.
            let is_in_stars = character != Some('/') && !threads.iter().any(takes);
            if !(was_in_stars && is_in_stars) {
                self.step(threads, character);
            }
            was_in_stars = is_in_stars;
            if character == Some('/') {
                // Each group is at its start now, so what it has cached may go.
                self.groups.iter_mut().for_each(|nfa| _ = nfa.trim(StateId::DEAD));
            }
            text = &text[length..];
        }
    }

    /// Moves `threads` over one character. `None` is a byte that is not part of a scalar.
    pub fn step(&mut self, threads: &mut Vec<Thread>, character: Option<char>) {
        let is_slash = character == Some('/');
        threads.retain_mut(|thread| {
            let Thread { position, stage } = *thread;
            match stage {
                Stage::Within(group, state) if !is_slash => {
                    let state = self.groups[group as usize].step(state, character);
                    if self.groups[group as usize].is_match(state) {
                        self.arrive(position + 1, After::Text);
                    }
                    thread.stage = Stage::Within(group, state);
                    return state != StateId::DEAD;
                }
                Stage::Before(Token::Slash) | Stage::Segments if is_slash => self.arrive(position + 1, After::Slash),
                Stage::Before(Token::Star | Token::Globstar) if !is_slash => self.arrive(position, After::Text),
                Stage::Before(token) if self.alphabet.takes(token, character) => self.arrive(position + 1, After::Text),
                _ => {}
            }
            matches!(stage, Stage::Segments | Stage::Rest)
        });
        self.settle(threads);
    }

    fn arrive(&mut self, position: usize, after: After) {
        let bit = 1 << after as u8;
        if self.has_arrived[position] & bit == 0 {
            self.has_arrived[position] |= bit;
            self.arrivals.push((position, after));
        }
    }

    /// Follows the arrivals as far as they go without a character, and adds the threads that they come to.
    fn settle(&mut self, threads: &mut Vec<Thread>) {
        let nodes = core::mem::take(&mut self.nodes);
        let mut next = 0;
        while let Some(&(position, after)) = self.arrivals.get(next) {
            next += 1;
            let mut add = |stage| threads.push(Thread { position, stage });
            match (&nodes[position], after) {
                (Node::Fork(branches), _) => branches.iter().for_each(|&branch| self.arrive(branch, after)),
                (&Node::Jump(target), _) => self.arrive(target, after),
                (Node::End, After::Globstar) => add(Stage::Rest),
                (Node::End, _) => add(Stage::Done),
                (Node::Token(Token::Slash), After::Globstar) => {
                    add(Stage::Segments);
                    self.arrive(position + 1, After::Slash);
                }
                // A `**` with text after it is a star, as which it has been followed too.
                (Node::Dead, _) | (Node::Token(_) | Node::Group(_), After::Globstar) => {}
                (&Node::Group(group), _) => {
                    let nfa = &self.groups[group as usize];
                    add(Stage::Within(group, nfa.start));
                    if nfa.is_match(nfa.start) {
                        self.arrive(position + 1, After::Text);
                    }
                }
                (&Node::Token(token), _) => {
                    add(Stage::Before(token));
                    if matches!(token, Token::Star | Token::Globstar) {
                        self.arrive(position + 1, After::Text);
                    }
                    if token == Token::Globstar && after == After::Slash {
                        self.arrive(position + 1, After::Globstar);
                    }
                }
            }
        }
        self.nodes = nodes;
        for (position, _) in self.arrivals.drain(..) {
            self.has_arrived[position] = 0;
        }
        // They come as a few sorted runs, which this sort merges.
        threads.sort();
        threads.dedup();
    }
}

/// Whether the text that led to `threads` matches.
pub(crate) fn is_match(threads: &[Thread]) -> bool {
    threads.iter().any(|thread| matches!(thread.stage, Stage::Rest | Stage::Done))
}

fn push_nodes(nodes: &mut Vec<Node>, nfas: &mut Vec<Nfa>, program: &Program, first_class: u32, is_windows_path: bool) {
    // For each open group, the positions of its `{` and its commas.
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for token in program.native_tokens(is_windows_path) {
        let position = nodes.len();
        nodes.push(match token {
            Token::Open | Token::Comma | Token::Close => Node::Jump(position + 1),
            _ if !program.is_satisfiable(token) => Node::Dead,
            Token::Class(index) => Node::Token(Token::Class(first_class + index)),
            Token::Group(_) => {
                nfas.push(Nfa::new(&[token], program));
                Node::Group(nfas.len() as u32 - 1)
            }
            _ => Node::Token(token),
        });
        match (token, groups.last_mut()) {
            (Token::Open, _) => groups.push(vec![position]),
            (Token::Comma, Some(signs)) => signs.push(position),
            (Token::Close, Some(signs)) => {
                nodes[signs[0]] = Node::Fork(signs.iter().map(|sign| sign + 1).collect());
                signs[1..].iter().for_each(|&comma| nodes[comma] = Node::Jump(position + 1));
                groups.pop();
            }
            _ => {}
        }
    }
    nodes.push(Node::End);
}
