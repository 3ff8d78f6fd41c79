//! Part of a segment as a Thompson automaton with complement, made deterministic as it runs.
//!
//! A state is a set of threads. A thread inside a `!(…)` holds the state of that group's branches, and may leave the
//! group wherever that state is no match. Equal states are stored once and each move is worked out once, so after `n`
//! characters a `!(…)` has at most `n + 1` states however deep it lies: one for each place where it may have begun.
//! For a pattern of size `m`, a character therefore costs O(m) without a `!(…)`, O(m n) with some, and O(m n²) if they
//! nest, besides the logarithm of sorting.

use super::Operator;
use crate::plan::Characters;
use crate::program::{Program, Token, branch_end, group_end};
use alloc::{collections::BTreeMap, vec, vec::Vec};

enum Node {
    /// Goes on to the next node with one of these characters.
    Take(Characters),
    /// Goes on to any of these nodes, without a character.
    Fork(Vec<usize>),
    /// A `!(…)`, with the first state of its branches and the node after their `End`.
    Not {
        first: StateId,
        next: usize,
    },
    End,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct StateId(u32);

impl StateId {
    /// The state without threads.
    pub(crate) const DEAD: StateId = StateId(0);
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Thread {
    node: u32,
    /// At a [`Node::Not`], the state of its branches.
    inner: StateId,
}

impl Thread {
    fn at(node: usize) -> Thread {
        Thread { node: node as u32, inner: StateId::DEAD }
    }
}

#[derive(Default)]
struct State {
    /// Sorted, so an `End` is the last.
    threads: Vec<Thread>,
    /// A bit for each character in ASCII that some thread tells from a stray byte.
    listed_ascii: u128,
}

/// So many steps fill the cache before the states that are not in use are dropped.
const CACHE_SIZE: usize = 1 << 18;

pub(crate) struct Nfa {
    nodes: Vec<Node>,
    states: Vec<State>,
    ids: BTreeMap<Vec<Thread>, StateId>,
    moves: BTreeMap<(StateId, Option<char>), StateId>,
    /// The state before any text. It and the earlier ones are never dropped.
    pub start: StateId,
    /// How many threads have been moved so far.
    pub steps: usize,
    /// The value of `steps` from which on the cache is too large.
    next_trim: usize,
    /// For each node, the value of `steps` at the start of the last closure that reached it.
    reached: Vec<usize>,
}

impl Nfa {
    /// The automaton for `tokens` of `program`, among which is no slash.
    pub fn new(tokens: &[Token], program: &Program) -> Nfa {
        let mut nfa = Nfa {
            nodes: Vec::new(),
            states: vec![State::default()],
            ids: BTreeMap::from([(Vec::new(), StateId::DEAD)]),
            moves: BTreeMap::new(),
            start: StateId::DEAD,
            steps: 1,
            next_trim: CACHE_SIZE,
            reached: Vec::new(),
        };
        nfa.push_choice(tokens, program);
        nfa.start = nfa.finish(0);
        nfa
    }

    /// Appends the nodes of `branches`, which commas part.
    fn push_choice(&mut self, branches: &[Token], program: &Program) {
        let (mut forks, mut start) = (Vec::new(), 0);
        while start <= branches.len() {
            let end = branch_end(branches, start);
            forks.push(self.reserve());
            self.push_sequence(&branches[start..end], program);
            start = end + 1;
        }
        let past = self.nodes.len();
        forks[1..].iter().for_each(|&comma| self.nodes[comma] = Node::Fork(vec![past]));
        self.nodes[forks[0]] = Node::Fork(forks.iter().map(|fork| fork + 1).collect());
    }

    fn push_sequence(&mut self, mut tokens: &[Token], program: &Program) {
        while let [token, rest @ ..] = tokens {
            tokens = rest;
            match *token {
                Token::Open => {
                    let close = group_end(rest, 0);
                    self.push_choice(&rest[..close], program);
                    tokens = &rest[close + 1..];
                }
                Token::Star | Token::Globstar => self.push_group(Operator::ZeroOrMore, &[Token::Any], program),
                Token::Group(index) => {
                    let group = &program.groups[index as usize];
                    self.push_group(group.operator, &group.branches, program);
                }
                token => self.push_take(token, program),
            }
        }
    }

    fn push_take(&mut self, token: Token, program: &Program) {
        let mut set = match token {
            Token::Class(index) => {
                Characters::of_class(&program.classes[index as usize], program.options.case_insensitive)
            }
            _ => Characters::of(token, program, &[]),
        };
        // No name holds a backslash then, so it must not make a group look as if it could match.
        if program.options.backslash_separator {
            set.ascii ^= set.listed_ascii() & 1 << b'\\';
        }
        self.nodes.push(Node::Take(set));
    }

    fn push_group(&mut self, operator: Operator, branches: &[Token], program: &Program) {
        let entry = self.reserve();
        self.push_choice(branches, program);
        let (first, past) = (entry + 1, self.nodes.len() + 1);
        if operator == Operator::Not {
            self.nodes[entry] = Node::Not { first: self.finish(first), next: past };
            return;
        }
        let fork = |one, other, has_both| Node::Fork(if has_both { vec![one, other] } else { vec![one] });
        self.nodes[entry] = fork(first, past, matches!(operator, Operator::Optional | Operator::ZeroOrMore));
        self.nodes.push(fork(past, first, matches!(operator, Operator::ZeroOrMore | Operator::OneOrMore)));
    }

    /// Appends a node that is filled in later, and gives its index.
    fn reserve(&mut self) -> usize {
        self.nodes.push(Node::End);
        self.nodes.len() - 1
    }

    /// Ends the nodes that begin at `first`, and gives their state before any text.
    fn finish(&mut self, first: usize) -> StateId {
        self.nodes.push(Node::End);
        self.reached.resize(self.nodes.len(), 0);
        self.closure(Vec::new(), vec![first])
    }

    /// The sets of characters that the automaton tells apart.
    pub fn character_sets(&self) -> impl Iterator<Item = &Characters> {
        self.nodes.iter().filter_map(|node| if let Node::Take(set) = node { Some(set) } else { None })
    }

    /// Whether `c` surely leads from `state` where a stray byte does.
    pub fn ignores(&self, state: StateId, c: char) -> bool {
        c.is_ascii() && self.states[state.0 as usize].listed_ascii >> u32::from(c) & 1 == 0
    }

    fn threads(&self, state: StateId) -> &[Thread] {
        &self.states[state.0 as usize].threads
    }

    /// Whether the text that led to `state` matches.
    pub fn is_match(&self, state: StateId) -> bool {
        self.threads(state).last().is_some_and(|last| matches!(self.nodes[last.node as usize], Node::End))
    }

    /// The state after a `character` other than a slash. `None` is a byte that is not part of a scalar.
    pub fn step(&mut self, state: StateId, character: Option<char>) -> StateId {
        self.steps += 1;
        if state == StateId::DEAD {
            return state;
        }
        let character = character.filter(|&c| !self.ignores(state, c));
        if let Some(&known) = self.moves.get(&(state, character)) {
            return known;
        }
        let (mut threads, mut arrivals) = (Vec::new(), Vec::new());
        for index in 0..self.threads(state).len() {
            let Thread { node, inner } = self.threads(state)[index];
            self.steps += 1;
            match self.nodes[node as usize] {
                Node::Take(ref set) if set.contains(character) => arrivals.push(node as usize + 1),
                Node::Not { next, .. } => {
                    let inner = self.step(inner, character);
                    threads.push(Thread { node, inner });
                    arrivals.extend((!self.is_match(inner)).then_some(next));
                }
                _ => {}
            }
        }
        let next = self.closure(threads, arrivals);
        self.moves.insert((state, character), next);
        next
    }

    /// `state`, and a match that begins here too.
    pub fn or_start(&mut self, state: StateId) -> StateId {
        let threads = [state, self.start].map(|each| self.threads(each)).concat();
        self.steps += threads.len();
        self.intern(threads)
    }

    /// The state of `threads`, and of all that `arrivals` come to without a character.
    fn closure(&mut self, mut threads: Vec<Thread>, mut arrivals: Vec<usize>) -> StateId {
        let stamp = self.steps;
        while let Some(node) = arrivals.pop() {
            self.steps += 1;
            if core::mem::replace(&mut self.reached[node], stamp) == stamp {
                continue;
            }
            match self.nodes[node] {
                Node::Fork(ref targets) => arrivals.extend(targets),
                Node::Not { first, next } => {
                    threads.push(Thread { inner: first, ..Thread::at(node) });
                    arrivals.extend((!self.is_match(first)).then_some(next));
                }
                Node::Take(_) | Node::End => threads.push(Thread::at(node)),
            }
        }
        self.intern(threads)
    }

    fn intern(&mut self, mut threads: Vec<Thread>) -> StateId {
        threads.sort_unstable();
        threads.dedup();
        *self.ids.entry(threads).or_insert_with_key(|threads| {
            let listed = |thread: &Thread| match &self.nodes[thread.node as usize] {
                Node::Take(set) => set.listed_ascii(),
                _ => self.states[thread.inner.0 as usize].listed_ascii,
            };
            let listed_ascii = threads.iter().map(listed).fold(0, |all, bits| all | bits);
            self.states.push(State { threads: threads.clone(), listed_ascii });
            StateId(self.states.len() as u32 - 1)
        })
    }

    /// If the cache has grown large, drops all that `state` and the start do not need. Gives the id that `state` has
    /// then.
    pub fn trim(&mut self, state: StateId) -> StateId {
        if self.steps < self.next_trim {
            return state;
        }
        let dropped = self.states.split_off(self.start.0 as usize + 1);
        self.ids.retain(|_, id| *id <= self.start);
        self.moves.clear();
        let kept = self.restore(state, &dropped, &mut BTreeMap::new());
        self.next_trim = self.steps + CACHE_SIZE + self.states.iter().map(|state| state.threads.len()).sum::<usize>();
        kept
    }

    fn restore(&mut self, state: StateId, dropped: &[State], new_ids: &mut BTreeMap<StateId, StateId>) -> StateId {
        let Some(index) = state.0.checked_sub(self.start.0 + 1) else { return state };
        if let Some(&known) = new_ids.get(&state) {
            return known;
        }
        let mut threads = dropped[index as usize].threads.clone();
        for thread in &mut threads {
            thread.inner = self.restore(thread.inner, dropped, new_ids);
        }
        let id = self.intern(threads);
        new_ids.insert(state, id);
        id
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{options::Options, syntax};
    use alloc::{format, string::String};

    /// The steps that `pattern` takes on a name of `a` and `b` that does not repeat itself.
    fn steps(pattern: &str, length: usize) -> f64 {
        let program = syntax::parse(pattern, Options { extended: true, ..Options::default() }).unwrap();
        let mut nfa = Nfa::new(&program.tokens, &program);
        let mut state = nfa.start;
        for index in 0..length {
            let letter = if (index * index / 7).count_ones() % 3 == 0 { 'b' } else { 'a' };
            state = nfa.step(state, Some(letter));
            state = nfa.trim(state);
            assert!(state != StateId::DEAD, "{pattern} gives up early");
        }
        nfa.steps as f64
    }

    /// Tells apart the places where it may have begun, up to 2,310 of them.
    fn counter() -> String {
        [2, 3, 5, 7, 11].map(|period| format!("+({})", "?".repeat(period))).join("|")
    }

    #[test]
    fn steps_grow_with_the_name_as_the_bound_says() {
        let far_back = format!("*a{}", "?".repeat(20));
        for (pattern, power) in [
            ("*(*(a|aa|b))".repeat(10), 1),
            (format!("+({far_back}|{})", counter()), 1),
            (format!("*(!({})a)", counter()), 2),
            (format!("*!({far_back}|{})", counter()), 2),
            (format!("*(!(*!({0})a|{0}))", counter()), 3),
            (format!("*!(*(a!(*!({0})b|{0}))|{0})", counter()), 3),
        ] {
            let growth = steps(&pattern, 80) / steps(&pattern, 40);
            assert!(growth < 1.25 * f64::from(1 << power), "{pattern}: {growth}");
        }
    }

    #[test]
    fn steps_grow_in_proportion_to_the_nesting() {
        for opening in ["*(a|b|", "*(!(a", "!(*", "+(?!(b)|"] {
            let nested = |depth| {
                let unclosed = opening.matches('(').count() - opening.matches(')').count();
                format!("*{}{}", opening.repeat(depth), ")".repeat(depth * unclosed))
            };
            let growth = steps(&nested(64), 20) / steps(&nested(32), 20);
            assert!(growth < 2.5, "{opening}: {growth}");
        }
    }

    #[test]
    fn trimming_keeps_the_answers_and_bounds_the_states() {
        let pattern = format!("*(b)!(*a{})", "?".repeat(17));
        let program = syntax::parse(&pattern, Options { extended: true, ..Options::default() }).unwrap();
        let mut nfa = Nfa::new(&program.tokens, &program);
        let name = Vec::from_iter(
            (0..30_000_u64).map(|index| if (index.pow(3) / 11).count_ones() % 2 == 0 { 'a' } else { 'b' }),
        );
        let (mut state, mut most_states) = (nfa.start, 0);
        for (index, &letter) in name.iter().enumerate() {
            state = nfa.step(state, Some(letter));
            state = nfa.trim(state);
            assert_eq!(nfa.is_match(state), index < 17 || name[index - 17] == 'b', "{index}");
            most_states = most_states.max(nfa.states.len());
        }
        assert!(nfa.steps > 2 * CACHE_SIZE && most_states < name.len(), "{} {most_states}", nfa.steps);
    }
}
