//! The outcomes of the attempts that were costly, so that no input takes exponential time.
//!
//! An *attempt* is an alternative, a turn or a predicate after which the same recursive rule may be read again. Once it
//! is known to fail it is passed over, and so a second reading goes straight down the path that matches. That needs no
//! values. Only an attempt that held many others is kept, so most grammars never keep any.

use super::context::Context;
use super::explain::Surroundings;
use super::positions::ByPosition;
use crate::input::Encoding;
use crate::report::failures::Level;
use alloc::boxed::Box;

/// The text of a named group, or the match so far of a left-recursive rule.
pub type Extent = Option<(usize, usize)>;

/// Which attempt of the grammar it is, its offset, and all else that its outcome depends on.
type Attempt<const N: usize> = (usize, usize, [Extent; N]);

/// An attempt that held more setbacks than this is kept.
const CHEAP: usize = 64;

/// The costly attempts of one run.
pub struct Retries {
    /// How many attempts have failed, or been predicates. One that is kept counts as one, whatever it held.
    setbacks: usize,
    /// None that is kept lies at or past this offset.
    frontier: usize,
    known: ByPosition<Known>,
}

struct Known {
    site: usize,
    surroundings: Surroundings,
    /// Where the pattern of a `#[recover]` begins, no call recovers, so an attempt may end otherwise there.
    is_mending: bool,
    extents: Box<[Extent]>,
    has_matched: bool,
    failures: Option<Box<Level>>,
}

impl Retries {
    /// It knows nothing.
    pub const NONE: Retries = Retries { setbacks: 0, frontier: 0, known: ByPosition::EMPTY };

    /// The mark for [`Self::set_back`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mark(&self) -> usize {
        self.setbacks
    }

    /// Whether an attempt matches, if that is known.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn recall<I: Encoding + ?Sized, const N: usize>(
        &mut self,
        cx: &mut Context<I>,
        (site, at, extents): Attempt<N>,
    ) -> Option<bool> {
        if at < self.frontier { self.look_up(cx, site, at, &{ extents }) } else { None }
    }

    #[cold]
    #[inline(never)]
    fn look_up<I: Encoding + ?Sized>(
        &mut self,
        cx: &mut Context<I>,
        site: usize,
        at: usize,
        extents: &[Extent],
    ) -> Option<bool> {
        let wanted = (site, cx.surroundings(), cx.is_mending(at), extents);
        let is_same = |known: &&Known| (known.site, known.surroundings, known.is_mending, &*known.extents) == wanted;
        let known = self.known.at(at).find(is_same)?;
        self.setbacks += 1;
        // It may have had some.
        cx.events += 1;
        cx.replay(known.failures.as_deref());
        Some(known.has_matched)
    }

    /// Counts an attempt that has failed, or a predicate, and keeps its outcome if much has happened since the `mark`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_back<I: Encoding + ?Sized, const N: usize>(
        &mut self,
        cx: &mut Context<I>,
        (site, at, extents): Attempt<N>,
        mark: usize,
        has_matched: bool,
    ) {
        self.setbacks += 1;
        if self.setbacks - mark > CHEAP {
            self.keep(cx, site, at, &{ extents }, has_matched);
            self.setbacks = mark + 1;
        }
    }

    #[cold]
    #[inline(never)]
    fn keep<I: Encoding + ?Sized>(
        &mut self,
        cx: &mut Context<I>,
        site: usize,
        at: usize,
        extents: &[Extent],
        has_matched: bool,
    ) {
        if !cx.has_met_state {
            let (surroundings, is_mending, failures) = (cx.surroundings(), cx.is_mending(at), cx.scope_so_far());
            self.known
                .add(at, Known { site, surroundings, is_mending, extents: extents.into(), has_matched, failures });
            self.frontier = self.frontier.max(at + 1);
        }
    }
}
