//! Counts the inputs on which the interpreter met each feature, so that the comparison cannot pass on nothing.

use crate::random::Overlap;
use std::collections::BTreeMap;

macro_rules! events {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Event { $($name),* }

        impl Event {
            pub const ALL: &[Event] = &[$(Event::$name),*];
        }
    };
}

events! {
    Matched MatchedInText Incomplete Complete NameExpected NameExpectedByLookahead TextExpected ExpectedAtLabel
    BlanksConsumed BlanksOfRule BlanksOnBytes WideBlanks RaisedInBlanks EmptyCaptureAfterBlanks
    TokenMatched TokenFailedInside WordGuard Keyword
    Left Right Nonassoc Prefix Postfix NamedLevel OperatorHidden OperatorMayNotFollow OperatorGivenBack
    LeftRecursionGrown
    Span FixedCount ComputedCount NumberRead BytesLacking
    ConditionHeld ConditionFailed ArgumentsGiven LookedBack WindowMatched WindowFailed NestedWindow BlanksEndWindow
    Accepted Refused RefusalNotAskedFor RefusedInPredicate StateLogged
    DirectOverlap CapturedOverlap OverlapInRule OverlapInTemplate InterruptedOverlap RecursiveOverlap OverlapAfterPredicate
    OverlapAfterLoop OverlappingLiteral OverlappingWord
    SettledEarly SettledLate SeveralRecords
    TreeWithField TreeWithEmptyNode TreeWithSeveralErrors SuggestionTypedIn
    TooDeep TooDeepBelowTheFirstLevel TailCallLooped DepthLeftToCompiler DepthLeftToOptimiser
    RecoveredFromMismatch RecoveredFromLabel RecoveredFromRefusal RecoveredAtLabel RecoveredInBlanks RecoveredOverErrors
    PublicRuleRecovered MemoRecovered TableRecovered LeftRecursionRecovered TemplateRecovered RecoveredInWindow
    HarmlessFailure FollowerFound NoFollowerFound RecoveryPatternFailed SeveralErrors FailedAfterErrors
}

impl Event {
    /// Those that need Rust, or a longer input than the dynamic grammars get.
    pub const ONLY_COMPILED: [Event; 9] = [
        Event::BlanksOnBytes,
        Event::ComputedCount,
        Event::NumberRead,
        Event::BytesLacking,
        Event::ConditionHeld,
        Event::ConditionFailed,
        Event::ArgumentsGiven,
        Event::StateLogged,
        Event::SettledLate,
    ];
}

impl From<Overlap> for Event {
    fn from(overlap: Overlap) -> Event {
        match overlap {
            Overlap::Direct => Event::DirectOverlap,
            Overlap::Captured => Event::CapturedOverlap,
            Overlap::InRule => Event::OverlapInRule,
            Overlap::InTemplate => Event::OverlapInTemplate,
            Overlap::Interrupted => Event::InterruptedOverlap,
            Overlap::Recursive => Event::RecursiveOverlap,
            Overlap::AfterPredicate => Event::OverlapAfterPredicate,
            Overlap::AfterLoop => Event::OverlapAfterLoop,
            Overlap::Literal => Event::OverlappingLiteral,
        }
    }
}

#[derive(Debug, Default)]
pub struct Coverage(BTreeMap<Event, usize>);

impl Coverage {
    /// However often an event is noted for one input, it counts once.
    pub fn note(&mut self, event: Event, has_happened: bool) {
        if has_happened {
            self.0.entry(event).or_insert(1);
        }
    }

    /// Keeps only the events of recovery, which are listed last. The plain run has counted the others.
    pub fn of_recovery(mut self) -> Coverage {
        Coverage(self.0.split_off(&Event::RecoveredFromMismatch))
    }

    /// Notes the events of another run on the same input.
    pub fn join(&mut self, other: &Coverage) {
        other.0.keys().for_each(|&event| self.note(event, true));
    }

    /// Counts in the events of another input.
    pub fn add(&mut self, other: &Coverage) {
        other.0.iter().for_each(|(&event, count)| *self.0.entry(event).or_default() += count);
    }

    pub fn count(&self, event: Event) -> usize {
        self.0.get(&event).copied().unwrap_or(0)
    }
}
