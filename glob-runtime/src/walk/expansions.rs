//! Questions about the brace expansions of a pattern, and cuts through them, without expanding any.

use crate::path::Name;
use crate::program::{Program, Token, group_end};
use std::vec::Vec;

/// The indexes of the slashes that have just `text`, of at most seven characters, before them in some expansion.
pub(super) fn slashes_after(tokens: &[Token], text: &[u8]) -> Vec<usize> {
    let mut slashes = Vec::new();
    // A state is the number of characters spelt.
    sweep(tokens, 0, |spelt, index, token| match (token, text.get(spelt)) {
        (Token::Char(own), Some(&next)) if own.eq_ignore_ascii_case(&next.into()) => Some(spelt + 1),
        (Token::Slash, None) => {
            slashes.push(index);
            None
        }
        _ => None,
    });
    slashes
}

/// The indexes of the slashes that end some expansion.
pub(super) fn last_slashes(tokens: &[Token]) -> Vec<usize> {
    slashes_after(&mirrored(tokens), b"").into_iter().map(|index| tokens.len() - 1 - index).collect()
}

/// The pattern for what follows the token at `index`, in the expansions that hold it.
pub(super) fn after(tokens: &[Token], index: usize) -> Vec<Token> {
    let (mut rest, mut next) = (Vec::new(), index + 1);
    while let Some(&token) = tokens.get(next) {
        let last = match token {
            Token::Open | Token::Comma => group_end(tokens, next + 1),
            _ => next,
        };
        if !matches!(token, Token::Comma | Token::Close) {
            rest.extend(&tokens[next..=last]);
        }
        next = last + 1;
    }
    rest
}

/// The pattern for what precedes the token at `index`, in the expansions that hold it.
pub(super) fn before(tokens: &[Token], index: usize) -> Vec<Token> {
    mirrored(&after(&mirrored(tokens), tokens.len() - 1 - index))
}

/// Whether some expansion is a relative path of names that a directory can hold.
pub(super) fn can_match_below(program: &Program) -> bool {
    const NAMES: [Name; 4] = [Name::Empty, Name::Dot, Name::TwoDots, Name::Ordinary];
    let ends = sweep(&program.tokens, Name::Empty as usize, |name, _, token| {
        let next = match token {
            Token::Slash if NAMES[name] == Name::Ordinary => Name::Empty,
            Token::Slash | Token::Char('\0') => return None,
            Token::Char(':') if cfg!(windows) => return None,
            Token::Char(c) => NAMES[name].and(Some(c)),
            _ if program.is_satisfiable(token) => Name::Ordinary,
            _ => return None,
        };
        Some(next as usize)
    });
    ends & 1 << Name::Ordinary as usize != 0
}

/// Runs a machine of up to eight states over every expansion at once, and gives a bit for each state that one ends
/// in. `step` takes a state and a token with its index, and gives the next state, or `None` to drop the expansion.
fn sweep(tokens: &[Token], start: usize, mut step: impl FnMut(usize, usize, Token) -> Option<usize>) -> u8 {
    let mut states = 1 << start;
    // For each open group, the states at its `{` and at the ends of its finished branches.
    let mut groups: Vec<(u8, u8)> = Vec::new();
    for (index, &token) in tokens.iter().enumerate() {
        match (token, groups.last_mut()) {
            (Token::Open, _) => groups.push((states, 0)),
            (Token::Comma, Some((entry, ends))) => *ends |= std::mem::replace(&mut states, *entry),
            (Token::Close, Some((_, ends))) => {
                states |= *ends;
                groups.pop();
            }
            _ => {
                let next =
                    (0..8).filter(|state| states >> state & 1 != 0).filter_map(|state| step(state, index, token));
                states = next.fold(0, |bits, state| bits | 1 << state);
            }
        }
    }
    states
}

fn mirrored(tokens: &[Token]) -> Vec<Token> {
    let mirror = |&token| match token {
        Token::Open => Token::Close,
        Token::Close => Token::Open,
        _ => token,
    };
    tokens.iter().rev().map(mirror).collect()
}
