//! The causes for which a part of an answer goes unchecked. The test counts them, so that none can grow unseen.

/// Why the reference interpreter predicts no answer, or leaves a part of one open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// Plain backtracking takes too many steps.
    TooManySteps,
    /// A compiled parser took too long where the manual allows exponential time: without the optimiser, or with state.
    ExponentialTime,
    /// Blanks with an unclosed comment stand before a pattern that consumes nothing, and no terminal follows it.
    LabelBeforeEmptyMatch,
    /// A `=>` needs some of the values around a `->?`, and the manual does not say how closely the compiler looks.
    PartlyNeededValue,
    /// The only look past the end of the input was one that a parser can do without.
    NeedlessLook,
    /// The only look past the end was in a predicate, which the optimiser has settled without it.
    LookOptimisedAway,
    /// What was found may count as a reserved keyword, which would change the end of the span.
    ReservedKeyword,
    /// A token hides the farthest failure, in a call that may or may not be a tail call.
    TokenInTailCall,
    /// A label's recovery leads to a rule that is running from the same place, which goes on until `TooDeep`.
    EndlessRecovery,
    /// The same for a `p^(0)`, which is trusted to consume something.
    RecursionAfterNoTurns,
}

/// A part of a predicted answer. One that is left open equals any other.
#[derive(Clone, Debug)]
pub enum Predicted<T> {
    Known(T),
    /// Known for the parser without the optimiser. If the other differs, that counts as this gap.
    UnlessOptimised(T, Gap),
    Open(Gap),
}

impl<T> From<Result<T, Gap>> for Predicted<T> {
    fn from(result: Result<T, Gap>) -> Self {
        result.map_or_else(Predicted::Open, Predicted::Known)
    }
}

impl<T> Predicted<T> {
    pub fn known(&self) -> Option<&T> {
        if let Predicted::Known(known) | Predicted::UnlessOptimised(known, _) = self { Some(known) } else { None }
    }

    pub fn known_mut(&mut self) -> Option<&mut T> {
        if let Predicted::Known(known) | Predicted::UnlessOptimised(known, _) = self { Some(known) } else { None }
    }

    pub fn gap(&self) -> Option<Gap> {
        if let Predicted::Open(gap) = self { Some(*gap) } else { None }
    }
}

impl<T: PartialEq> PartialEq for Predicted<T> {
    fn eq(&self, other: &Self) -> bool {
        self.known().zip(other.known()).is_none_or(|(own, other)| own == other)
    }
}
