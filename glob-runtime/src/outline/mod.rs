//! A pattern with its braces expanded only as far as they reach.
//!
//! A group of plain characters is expanded up to the stars around it, one that holds a star up to the ends of its
//! segment, and only one that holds a slash or a `**` over the whole pattern. Expansions that differ in one place are
//! joined again, which hoists what all branches share: `{*a*,*b*}` becomes `*{a,b}*`.

mod cores;

use crate::extended::Group;
use crate::program::{Program, Token, branch_end, group_end};
use alloc::{collections::BTreeMap, vec, vec::Vec};
use cores::{has_core, unrolled};

/// Tokens that each take one character.
pub(crate) type Spelling = Vec<Token>;
/// Any one of these spellings.
pub(crate) type Piece = Vec<Spelling>;
/// Pieces with a star between each two.
pub(crate) type Shape = Vec<Piece>;
/// Any one of these shapes, as a whole segment.
pub(crate) type Segment = Vec<Shape>;
/// Segments that follow each other. Each ends in a slash, except the last of a route.
pub(crate) type Run = Vec<Segment>;
/// Runs with a `**/` between each two. Only the first may be empty.
pub(crate) type Route = Vec<Run>;

/// The routes of which a path must take one, or `None` if expanding does not pay.
pub(crate) fn outline(program: &Program) -> Option<Vec<Route>> {
    Expander::new(program).routes(program)
}

/// Whether `piece` is the empty text alone.
pub(crate) fn is_blank(piece: &Piece) -> bool {
    matches!(&piece[..], [spelling] if spelling.is_empty())
}

/// The fewest characters that `piece` takes.
pub(crate) fn shortest(piece: &Piece) -> usize {
    piece.iter().fold(usize::MAX, |least, spelling| least.min(spelling.len()))
}

/// The fewest characters that `piece` spells out.
fn spelt(piece: &Piece) -> usize {
    let count = |spelling: &Spelling| spelling.iter().filter(|token| matches!(token, Token::Char(_))).count();
    piece.iter().map(count).fold(usize::MAX, usize::min)
}

/// The first of the pieces of `shape` that spell out the most characters, if one spells out any.
pub(crate) fn most_spelt(shape: &Shape) -> Option<usize> {
    let (mut best, mut most) = (None, 0);
    for (index, count) in shape.iter().map(spelt).enumerate() {
        if count > most {
            (best, most) = (Some(index), count);
        }
    }
    best
}

/// Whether `segment` is a lone `*`.
pub(crate) fn is_star(segment: &Segment) -> bool {
    matches!(&segment[..], [shape] if shape.len() == 2 && shape.iter().all(is_blank))
}

/// How many earlier expansions a new one is compared with; comparing with all would be quadratic.
pub(crate) const JOIN_REACH: usize = 8;

/// Expands groups, up to a size in proportion to the pattern.
pub(crate) struct Expander {
    tokens_left: usize,
    most_expansions: usize,
    /// The tokens of each [`Token::Core`], with its index.
    cores: BTreeMap<Vec<Token>, u32>,
}

impl Expander {
    pub(crate) fn new(program: &Program) -> Self {
        let commas = program.tokens.iter().filter(|&&token| token == Token::Comma).count();
        Expander {
            // Each level of nesting copies what stands before it.
            tokens_left: 16_384 + 16 * program.tokens.len() + 8 * program.depth * program.depth,
            most_expansions: 64 + 2 * commas,
            cores: BTreeMap::new(),
        }
    }

    /// See [`outline`].
    pub(crate) fn routes(&mut self, program: &Program) -> Option<Vec<Route>> {
        let mut routes: Vec<Route> = Vec::new();
        for expansion in self.expand(&program.tokens, group_beyond_segment)? {
            let mut route = self.route(&expansion, &program.groups)?;
            if !routes.iter_mut().rev().take(JOIN_REACH).any(|known| join_routes(known, &mut route)) {
                routes.push(route);
            }
        }
        Some(routes)
    }

    /// Expands every group of `tokens`.
    pub(crate) fn spellings(&mut self, tokens: &[Token]) -> Option<Piece> {
        self.expand(tokens, |tokens| tokens.iter().position(|&token| token == Token::Open))
    }

    /// Expands the groups that `pick` finds, given as the index of their `Open`, until it finds none.
    fn expand(&mut self, tokens: &[Token], pick: fn(&[Token]) -> Option<usize>) -> Option<Vec<Vec<Token>>> {
        let mut done = vec![tokens.to_vec()];
        let mut index = 0;
        while let Some(tokens) = done.get_mut(index) {
            let Some(open) = pick(tokens) else {
                index += 1;
                continue;
            };
            let tokens = done.swap_remove(index);
            let close = group_end(&tokens, open + 1);
            let mut start = open + 1;
            while start <= close {
                let end = branch_end(&tokens, start);
                let expansion = [&tokens[..open], &tokens[start..end], &tokens[close + 1..]].concat();
                self.tokens_left = self.tokens_left.checked_sub(expansion.len())?;
                done.push(expansion);
                start = end + 1;
            }
            if done.len() > self.most_expansions {
                return None;
            }
        }
        Some(done)
    }

    fn route(&mut self, tokens: &[Token], groups: &[Group]) -> Option<Route> {
        let mut route = Route::new();
        let mut run = Run::new();
        let mut segments = tokens.split(|&token| token == Token::Slash).peekable();
        while let Some(tokens) = segments.next() {
            let is_last = segments.peek().is_none();
            if tokens == [Token::Globstar] {
                if route.is_empty() || !run.is_empty() {
                    route.push(core::mem::take(&mut run));
                }
                // A last `**` is `**/*`, which is also what reading it as a plain segment adds.
                if !is_last {
                    continue;
                }
            }
            let segment = self.segment(tokens, groups, !route.is_empty() && !is_last)?;
            match route.last_mut() {
                // `**/*/` is `*/**/`, and a search is quicker when it starts with something to look for.
                Some(earlier) if run.is_empty() && !is_last && is_star(&segment) => earlier.push(segment),
                _ => run.push(segment),
            }
        }
        route.push(run);
        Some(route)
    }

    /// It `may_be_sought` if it is a directory after a `**`.
    fn segment(&mut self, tokens: &[Token], groups: &[Group], may_be_sought: bool) -> Option<Segment> {
        if tokens.iter().any(|token| matches!(token, Token::Group(_))) {
            return Some(vec![self.shape_with_core(&unrolled(tokens, groups, may_be_sought))]);
        }
        if group_with(tokens, is_wild).is_none() {
            return Some(vec![self.shape(tokens)?]);
        }
        let mut segment = Segment::new();
        for expansion in self.expand(tokens, |tokens| group_with(tokens, is_wild))? {
            add_shape(&mut segment, self.shape(&expansion)?);
        }
        Some(segment)
    }

    fn shape(&mut self, tokens: &[Token]) -> Option<Shape> {
        let mut shape = Shape::new();
        let mut pieces = tokens.split(|&token| is_wild(token)).peekable();
        while let Some(tokens) = pieces.next() {
            let piece = self.spellings(tokens)?;
            // Between two stars, a piece that may be empty asks for nothing.
            if shape.is_empty() || pieces.peek().is_none() || shortest(&piece) > 0 {
                shape.push(piece);
            }
        }
        Some(shape)
    }
}

fn is_wild(token: Token) -> bool {
    matches!(token, Token::Star | Token::Globstar)
}

/// The first outermost group that holds a token for which `test` is true.
pub(crate) fn group_with(tokens: &[Token], test: fn(Token) -> bool) -> Option<usize> {
    let (mut depth, mut outermost) = (0, 0);
    for (index, &token) in tokens.iter().enumerate() {
        match token {
            Token::Open if depth == 0 => (depth, outermost) = (1, index),
            Token::Open => depth += 1,
            Token::Close => depth -= 1,
            _ if depth > 0 && test(token) => return Some(outermost),
            _ => {}
        }
    }
    None
}

/// A group that decides where segments end, or whether a `**` beside it is a whole one.
fn group_beyond_segment(tokens: &[Token]) -> Option<usize> {
    if !tokens.contains(&Token::Open) {
        return None;
    }
    group_with(tokens, |token| matches!(token, Token::Slash | Token::Globstar)).or_else(|| {
        let mut start = 0;
        for segment in tokens.split(|&token| token == Token::Slash) {
            if segment.contains(&Token::Globstar)
                && let Some(open) = segment.iter().position(|&token| token == Token::Open)
            {
                return Some(start + open);
            }
            start += segment.len() + 1;
        }
        None
    })
}

/// The index at which two lists of one length differ, if they differ nowhere else. Equal lists give 0.
fn only_difference<T: PartialEq>(one: &[T], other: &[T]) -> Option<usize> {
    if one.len() != other.len() {
        return None;
    }
    let Some(index) = (0..one.len()).find(|&index| one[index] != other[index]) else { return Some(0) };
    (one[index + 1..] == other[index + 1..]).then_some(index)
}

/// Whether `shape` only adds pieces between the stars of `known`, and so matches nothing more.
fn narrows(shape: &Shape, known: &Shape) -> bool {
    let ([first, middle @ .., last], [known_first, known_middle @ .., known_last]) = (&shape[..], &known[..]) else {
        return false;
    };
    let mut middle = middle.iter();
    (first, last) == (known_first, known_last) && known_middle.iter().all(|known| middle.any(|piece| piece == known))
}

fn add_shape(segment: &mut Segment, mut shape: Shape) {
    if segment.iter().rev().take(JOIN_REACH).any(|known| narrows(&shape, known)) {
        return;
    }
    for known in segment.iter_mut().rev().take(JOIN_REACH) {
        if let Some(index) = only_difference(known, &shape).filter(|_| !has_core(known) && !has_core(&shape)) {
            known[index].append(&mut shape[index]);
            return;
        }
    }
    segment.push(shape);
}

/// Makes `known` cover `route` too, if they differ in one segment at most.
fn join_routes(known: &mut Route, route: &mut Route) -> bool {
    let Some(run) = only_difference(known, route) else { return false };
    let Some(segment) = only_difference(&known[run], &route[run]) else { return false };
    for shape in route[run].get_mut(segment).map(core::mem::take).unwrap_or_default() {
        add_shape(&mut known[run][segment], shape);
    }
    true
}
