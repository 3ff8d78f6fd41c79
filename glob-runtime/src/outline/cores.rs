//! The shape of a segment that holds extended groups.
//!
//! Text that can be taken off its start or its end in only one way is outlined as in any other segment. The rest is the
//! *core*, which a DFA matches. So `v*([0-9])-*.{js,ts}` has the shape `v * - * CORE * .{js,ts}`, where the `-` is a
//! clue: text that the core must hold, by which a search or a set's index finds the segments that are worth a look.

use super::{Expander, Piece, Shape, shortest};
use crate::extended::{Group, Operator};
use crate::program::{Token, branch_end, group_end};
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// Each two spellings of an end are compared, so more than this many are left to the core.
const MOST_SPELLINGS: usize = 32;

impl Expander {
    /// The tokens of the cores of the routes so far, by index.
    pub(crate) fn cores(&self) -> impl Iterator<Item = &[Token]> {
        let mut cores = vec![&[][..]; self.cores.len()];
        self.cores.iter().for_each(|(tokens, &index)| cores[index as usize] = tokens);
        cores.into_iter()
    }

    #[inline(never)]
    pub(super) fn shape_with_core(&mut self, segment: &[Token]) -> Shape {
        let texts = texts(segment);
        let (head, tail) = (&segment[texts[0].clone()], &segment[texts[texts.len() - 1].clone()]);
        let (head_length, head) = self.end_piece(head, End::Start);
        let (tail_length, tail) = self.end_piece(tail, End::Finish);
        let core = &segment[head_length..segment.len() - tail_length];

        let mut shape = vec![head];
        let clues = self::texts(core).into_iter().filter_map(|text| self.spellings(&core[text]));
        shape.extend(clues.filter(|clue| shortest(clue) > 0));
        let unused = self.cores.len() as u32;
        shape.extend([vec![vec![Token::Core(*self.cores.entry(core.to_vec()).or_insert(unused))]], tail]);
        shape
    }

    /// How many tokens at this `end` of `text` can be taken off in only one way, and their spellings.
    fn end_piece(&mut self, text: &[Token], end: End) -> (usize, Piece) {
        if let Some(piece) = self.spellings(text).filter(|piece| is_unambiguous(piece, end)) {
            return (text.len(), piece);
        }
        let mut between_braces = text.split(|token| matches!(token, Token::Open | Token::Close));
        let fixed =
            if end == End::Start { between_braces.next() } else { between_braces.next_back() }.unwrap_or_default();
        (fixed.len(), vec![fixed.to_vec()])
    }
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    Start,
    Finish,
}

/// Whether all the spellings that fit at this `end` of any one name are of one length.
fn is_unambiguous(piece: &Piece, end: End) -> bool {
    let conflict = |pair: (&Token, &Token)| matches!(pair, (Token::Char(one), Token::Char(other)) if one != other);
    let agree = |one: &[Token], other: &[Token]| match end {
        _ if one.len() == other.len() => true,
        End::Start => one.iter().zip(other).any(conflict),
        End::Finish => one.iter().rev().zip(other.iter().rev()).any(conflict),
    };
    piece.len() <= MOST_SPELLINGS && piece.iter().all(|one| piece.iter().all(|other| agree(one, other)))
}

fn varies(token: &Token) -> bool {
    matches!(token, Token::Star | Token::Globstar | Token::Group(_))
}

/// `segment` with one turn of each `+(…)` of plain text written out, as text for an end or a clue: `+(a)` is
/// `a{,+(a)}`, or nearer to the end `{,+(a)}a`.
pub(super) fn unrolled(segment: &[Token], groups: &[Group], may_be_sought: bool) -> Vec<Token> {
    let (first, last) = (segment.iter().position(varies), segment.iter().rposition(varies));
    let mut tokens = Vec::with_capacity(2 * segment.len());
    for (index, &token) in segment.iter().enumerate() {
        let group = if let Token::Group(group) = token { groups.get(group as usize) } else { None };
        let is_at_end = Some(index) == last && first != last;
        let pays = |group: &&Group| {
            // A DFA takes a first class more quickly than a step would, but a search can look for it.
            let helps = may_be_sought || is_at_end || matches!(group.branches.first(), Some(Token::Char(_)));
            helps && group.operator == Operator::OneOrMore && !group.branches.iter().any(varies)
        };
        let Some(Group { branches, .. }) = group.filter(pays) else {
            tokens.push(token);
            continue;
        };
        let has_choice = branch_end(branches, 0) < branches.len();
        let turn =
            if has_choice { [&[Token::Open], &branches[..], &[Token::Close]].concat() } else { branches.to_vec() };
        let others = vec![Token::Open, Token::Comma, token, Token::Close];
        tokens.extend(if is_at_end { [others, turn] } else { [turn, others] }.concat());
    }
    tokens
}

/// What lies before, between and after the stars, the extended groups and the braces that hold either.
fn texts(tokens: &[Token]) -> Vec<Range<usize>> {
    let (mut texts, mut start, mut index) = (Vec::new(), 0, 0);
    while index < tokens.len() {
        let last = if tokens[index] == Token::Open { group_end(tokens, index + 1) } else { index };
        if tokens[index..=last].iter().any(varies) {
            texts.push(start..index);
            start = last + 1;
        }
        index = last + 1;
    }
    texts.push(start..tokens.len());
    texts
}

/// Such a shape is joined with no other, as its ends must stay unambiguous and its core alone.
pub(super) fn has_core(shape: &Shape) -> bool {
    matches!(&shape[..], [.., core, _] if matches!(core[0][..], [Token::Core(_)]))
}
