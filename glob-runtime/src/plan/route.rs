//! A route of the outline, written as tokens again.
//!
//! Most patterns have this form already, so they are planned from slices of their own tokens and need no outline. In
//! it, each `**` is a whole segment, and is followed by no other and by no `*/`. No group holds a slash. One that holds
//! a star is a whole segment, and its branches are the segment's shapes, in which no group holds one.
//! Extended groups have given way to a [`Token::Core`].

use crate::outline::{Route, group_with};
use crate::program::{Token, branch_end};
use alloc::vec::Vec;
use core::{iter, ops::Range};

/// True only if the `tokens` of a pattern are a route.
pub(super) fn is_route(tokens: &[Token]) -> bool {
    let (mut depth, mut previous) = (0, Token::Slash);
    for (index, &token) in tokens.iter().enumerate() {
        match token {
            Token::Open => depth += 1,
            Token::Close => depth -= 1,
            Token::Group(_) => return false,
            Token::Star | Token::Slash if depth > 0 => return false,
            Token::Globstar => match tokens[index + 1..] {
                [_, Token::Globstar, ..] | [_, Token::Star, Token::Slash, ..] => return false,
                [] | [Token::Slash, ..] if previous == Token::Slash => {}
                _ => return false,
            },
            _ => {}
        }
        previous = token;
    }
    true
}

/// The tokens of `route`.
pub(super) fn written(route: &Route) -> Vec<Token> {
    let mut tokens = Vec::new();
    for (index, run) in route.iter().enumerate() {
        if index > 0 {
            tokens.extend([Token::Globstar, Token::Slash]);
        }
        for segment in run {
            write_choice(&mut tokens, segment, |tokens, shape| {
                for piece in shape {
                    write_choice(tokens, piece, |tokens, spelling| tokens.extend(spelling));
                    tokens.push(Token::Star);
                }
                tokens.pop();
            });
            tokens.push(Token::Slash);
        }
    }
    tokens.pop();
    tokens
}

fn write_choice<T>(tokens: &mut Vec<Token>, choices: &[T], write: impl Fn(&mut Vec<Token>, &T)) {
    for (index, choice) in choices.iter().enumerate() {
        if choices.len() > 1 {
            tokens.push(if index == 0 { Token::Open } else { Token::Comma });
        }
        write(tokens, choice);
    }
    if choices.len() > 1 {
        tokens.push(Token::Close);
    }
}

// These two have many callers, and a glob that is built once pays for each line of code that has to be fetched.
#[inline(never)]
pub(super) fn first(tokens: &[Token], sought: Token) -> Option<usize> {
    tokens.iter().position(|&token| token == sought)
}

#[inline(never)]
pub(super) fn last(tokens: &[Token], sought: Token) -> Option<usize> {
    tokens.iter().rposition(|&token| token == sought)
}

/// The segment that holds the token at `index`, without its slash.
pub(super) fn segment_at(tokens: &[Token], index: usize) -> Range<usize> {
    let start = last(&tokens[..index], Token::Slash).map_or(0, |slash| slash + 1);
    start..first(&tokens[index..], Token::Slash).map_or(tokens.len(), |slash| index + slash)
}

/// Whether `segment` has several shapes.
pub(super) fn has_shapes(segment: &[Token]) -> bool {
    segment.first() == Some(&Token::Open) && group_with(segment, |token| token == Token::Star).is_some()
}

/// The shapes of a segment that has several.
pub(super) fn shapes(segment: &[Token]) -> impl Iterator<Item = &[Token]> {
    let mut rest = &segment[1..];
    iter::from_fn(move || {
        let shape = &rest[..branch_end(rest, 0)];
        rest = rest.get(shape.len() + 1..)?;
        Some(shape)
    })
}

/// The fewest tokens for which `counts` holds in any expansion of `tokens`.
#[inline(never)]
pub(super) fn fewest(tokens: &[Token], counts: fn(Token) -> bool) -> usize {
    // For each open group, the count before it and the least after any of its finished branches.
    let (mut count, mut groups) = (0, Vec::new());
    for &token in tokens {
        match (token, groups.last_mut()) {
            (Token::Open, _) => groups.push((count, usize::MAX)),
            (Token::Comma, Some((before, least))) => (count, *least) = (*before, count.min(*least)),
            (Token::Close, _) => count = groups.pop().map_or(count, |(_, least)| count.min(least)),
            _ => count += usize::from(counts(token)),
        }
    }
    count
}

/// The fewest characters that `tokens` take, if the slash after each `**` takes one too.
pub(super) fn shortest(tokens: &[Token]) -> usize {
    fewest(tokens, |token| !matches!(token, Token::Star | Token::Globstar | Token::Core(_)))
}
