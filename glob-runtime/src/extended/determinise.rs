//! The subset construction, from an [`Nfa`] to a [`Dfa`].

use super::{Alphabet, Dfa, Nfa, dfa::HEADER};
use crate::program::{Program, Token};
use alloc::{collections::BTreeMap, vec, vec::Vec};

/// Builds the DFAs of one pattern, as long as that is quick: one may have exponentially many states.
pub(crate) struct DfaBuilder<'p> {
    program: &'p Program,
    /// In steps of an [`Nfa`].
    effort_left: usize,
}

/// What a table counts for, however small it is.
const LEAST_EFFORT: usize = 1 << 9;

impl<'p> DfaBuilder<'p> {
    pub(crate) fn new(program: &'p Program) -> Self {
        // A long list of names needs a row for each of its letters.
        let size: usize = program.groups.iter().map(|group| group.branches.len()).sum();
        DfaBuilder { program, effort_left: ((1 << 16) + 128 * size).min(1 << 20) }
    }

    /// The DFA for `tokens` of the program, among which is no slash.
    pub(crate) fn build(&mut self, tokens: &[Token]) -> Option<Dfa> {
        if self.effort_left == 0 {
            return None;
        }
        let known =
            if let [Token::Group(index)] = *tokens { self.program.groups[index as usize].dfa.clone() } else { None };
        known.or_else(|| {
            let mut nfa = Nfa::new(tokens, self.program);
            let dfa = determinise(&mut nfa, self.effort_left);
            self.effort_left = self.effort_left.saturating_sub(nfa.steps.max(LEAST_EFFORT));
            dfa
        })
    }
}

fn determinise(nfa: &mut Nfa, most_steps: usize) -> Option<Dfa> {
    let (alphabet, samples) = Alphabet::new(nfa)?;
    let (mut states, mut numbers) = (vec![nfa.start], BTreeMap::from([(nfa.start, 0)]));
    let mut moves: Vec<Vec<usize>> = Vec::new();
    while let Some(&state) = states.get(moves.len()) {
        let mut row = Vec::with_capacity(samples.len());
        for &sample in &samples {
            // The first sample is a stray byte. Its copies cost room, so they count too.
            if sample.is_some_and(|c| nfa.ignores(state, c)) {
                nfa.steps += 1;
                row.push(row[0]);
                continue;
            }
            let next = nfa.step(state, sample);
            if nfa.steps > most_steps {
                return None;
            }
            row.push(*numbers.entry(next).or_insert_with(|| {
                states.push(next);
                states.len() - 1
            }));
        }
        moves.push(row);
    }

    // A state whose verdict no text can change becomes one of the first two, at which a run stops.
    let verdicts = Vec::from_iter(states.iter().map(|&state| nfa.is_match(state)));
    let may_change = leads_to_other_verdict(&moves, &verdicts);
    let (width, mut rows) = (HEADER + samples.len(), 2);
    let offset = |number: usize| {
        let row = if may_change[number] { rows } else { usize::from(verdicts[number]) };
        rows += usize::from(may_change[number]);
        (row * width) as u32
    };
    let offsets = Vec::from_iter((0..states.len()).map(offset));
    let (mut table, mut loops) = (vec![0; 2 * width], Vec::new());
    table[width] = 1;
    for number in (0..states.len()).filter(|&number| may_change[number]) {
        let first_loop = loops.len() as u32;
        if moves[number].contains(&number) {
            loops.append(&mut loop_ranges(&alphabet, |column| moves[number][column - HEADER] == number));
        }
        table.extend([u32::from(verdicts[number]), first_loop, loops.len() as u32]);
        table.extend(moves[number].iter().map(|&next| offsets[next]));
    }
    Some(Dfa { alphabet, table: table.into(), loops: loops.into(), certain: width as u32, start: offsets[0] })
}

/// The ranges of ASCII in whose columns a state `stays`, or none if they are too many for a scan to pay.
fn loop_ranges(alphabet: &Alphabet, stays: impl Fn(usize) -> bool) -> Vec<(u8, u8)> {
    const MOST_RANGES: usize = 6;
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for byte in (0..0x80).filter(|&byte| stays(alphabet.ascii[usize::from(byte)].into())) {
        match ranges.last_mut() {
            Some((_, high)) if *high + 1 == byte => *high = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    if ranges.len() <= MOST_RANGES { ranges } else { Vec::new() }
}

/// For each state, whether some text leads from it to one with the other verdict.
fn leads_to_other_verdict(moves: &[Vec<usize>], verdicts: &[bool]) -> Vec<bool> {
    let (mut sources, mut waiting) = (vec![Vec::new(); moves.len()], Vec::new());
    for (state, row) in moves.iter().enumerate() {
        row.iter().for_each(|&next| sources[next].push(state));
        waiting.extend(row.iter().any(|&next| verdicts[next] != verdicts[state]).then_some(state));
    }
    let mut leads = vec![false; moves.len()];
    while let Some(state) = waiting.pop() {
        leads[state] = true;
        waiting.append(&mut sources[state]);
    }
    leads
}
