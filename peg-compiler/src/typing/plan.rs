//! The output of `typing`: the grammar with a type and a destination for every value, which `lower` carries out.

use super::{Demand, WantedField};
use crate::analyse::GroupSet;
use crate::code::{Code, Function, Identifier, RustPattern};
use crate::core::{Assertion, Expression, Level, Marker, Pattern, RuleId};
use crate::notation::{Message, TemplatePiece, Terminal, VariableId};
use crate::number::NumberFormat;
use crate::ty::{Ty, Written};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct VariantId(pub usize);

/// A rule, or a part of one, for one kind of use. It is the scope of Rust's type inference, even if it is inlined.
pub struct Variant {
    pub rule: RuleId,
    /// Whether the variant is the rule's whole body, and not a part.
    pub is_whole: bool,
    /// Whether the variant is for the repair machine, and never becomes Rust.
    pub is_interpreted: bool,
    pub body: VariantBody,
}

impl Variant {
    /// What it matches. For a loop, that is its first state.
    pub fn pattern(&self) -> &Pattern {
        match &self.body {
            VariantBody::Rule(body) => &body.packed.given.body().pattern,
            VariantBody::Part { body, .. } => &body.pattern,
            VariantBody::Loop { states, .. } => &states[0].pattern,
        }
    }
}

pub enum VariantBody {
    Rule(RuleBody),
    /// The body of an untyped rule, a branch, or an entry's call of its rule.
    Part {
        body: Use,
        demand: Demand,
        fields: Vec<WantedField>,
    },
    /// The bodies of the rules that jump to each other.
    Loop {
        states: Vec<Use>,
        demand: Demand,
    },
}

/// One use of a pattern: what is demanded of it there, and the plan that meets the demand.
pub struct Use {
    pub id: usize,
    pub pattern: Pattern,
    pub demand: Box<Demand>,
    pub plan: Box<Plan>,
}

/// How a pattern meets a demand.
///
/// The larger kinds are boxed: planning recurses deeply, and a debug build copies a plan many times in each frame.
pub enum Plan {
    Nothing,
    Terminal(Terminal),
    Borrowed(RustPattern),
    Number(NumberFormat),
    Assertion(Assertion),
    Within {
        text: Use,
        body: Use,
    },
    /// The call of a rule, which is given the arguments in the pattern.
    With(Use),
    /// What only generated code can match, in a variant of the repair machine. Any twin is kept under this pattern.
    Opaque(Pattern),
    Predicate {
        body: Use,
        negated: bool,
    },
    /// The pattern is only matched: every slot of the demand is `Ty::Unwanted`.
    Unwanted(Use),
    /// A left recursion or an operator table whose captures are marked in any case, for a function inside it.
    MarkedSeed(Use),
    /// A sequence whose values go into slots.
    Listed(Vec<Listed>),
    /// A sequence whose values are streamed into the sink, or discarded.
    Streamed(Vec<Streamed>),
    /// Collects the values of these parts, and hands them to the sink as if they were one capture's.
    Gathered(Vec<Listed>),
    /// Fills a table for each column, and then makes rows of them.
    Zipped(Use),
    Choice(Box<Choice>),
    Loop(Box<Loop>),
    /// A loop whose `first` turn starts the accumulator of a fold.
    FoldingLoop {
        first: Use,
        rest: Use,
    },
    Call(RuleId, Call),
    /// A recursive alternative that has its own variant.
    Branch(VariantId),
    Position,
    Named {
        name: String,
        value: Box<Packed>,
    },
    Capture(Box<Capture>),
    Growth(RuleId, Box<Growth>),
    Operators(RuleId, Operators),
}

/// A part of a sequence whose values go into slots.
pub struct Listed {
    /// The type of the value before this part, if that value becomes the accumulator here.
    pub starts_accumulator: Option<Ty>,
    pub part: Use,
}

/// A part of a sequence whose values are streamed or discarded.
pub struct Streamed {
    pub part: Use,
    pub after: After,
}

/// How the sink changes after a streamed part.
pub enum After {
    Nothing,
    /// The next value goes into the column that is this much farther on.
    RotateColumns(usize),
    /// The part's value, of this type, becomes the accumulator.
    StartAccumulator(Ty),
}

pub struct Choice {
    pub ways: Vec<Way>,
    /// If some alternatives yield nothing, the `Option` that the others' values go into.
    pub option: Option<Packing>,
    pub fields: Vec<WantedField>,
    /// Set if the two ways are the call of a `#[recover]` rule and its recovery pattern.
    pub probes: Option<RecoveryProbes>,
}

/// The variants that run after a call of a `#[recover]` rule has failed, to decide whether to recover.
#[derive(Clone, Copy)]
pub struct RecoveryProbes {
    /// Matches a terminal in the call's FOLLOW set.
    pub followers: VariantId,
    /// Makes the call again without values, to find its error.
    pub explain: VariantId,
}

/// One way through a choice, an option or a label.
pub enum Way {
    Pattern(Use),
    /// An alternative that can never match. It builds nothing, and stays because an error lists what it expected.
    Failing(Use),
    Empty,
    Recover {
        message: Message,
        recovery: Use,
    },
    Throw {
        message: Message,
    },
}

/// Values of the types `parts`, as one of the type `whole`.
pub struct Packing {
    pub parts: Vec<Ty>,
    pub whole: Ty,
}

pub struct Loop {
    pub turn: Use,
    pub min: u32,
    pub max: Option<u32>,
    /// The count of `p^(n)`, which narrows `min` and `max` at run time.
    pub count: Option<Expression>,
    /// The `Vec` that the loop itself yields, with an item for each turn that yields something. `None` if its values
    /// are streamed or discarded.
    pub table: Option<LoopTable>,
    pub fields: Vec<WantedField>,
}

pub struct LoopTable {
    pub item: Ty,
    /// How a turn's values make one item, wrapped in `layers` of `Option`. `None` if the turn adds its own items.
    pub packing: Option<Packing>,
    pub layers: usize,
}

pub enum Call {
    /// A call of a typed rule. `has_result` is whether the variant builds the value.
    Typed {
        variant: VariantId,
        has_result: bool,
    },
    /// The body of an untyped rule, inlined so that it has types of its own.
    Inlined(Use),
    Untyped(VariantId),
    Loop {
        variant: VariantId,
        state: usize,
    },
}

/// The given values of a pattern: its values, or if it has none its text.
pub enum Given {
    Values(Use),
    Text {
        body: Use,
        want: Ty,
    },
    /// Whichever its marks turn out to give.
    Marked(Use),
}

/// The body of a rule or a named group, as one value or as none.
pub struct Packed {
    pub given: Given,
    /// `None` if no value is wanted.
    pub packing: Option<Packing>,
    /// The groups set inside, which later back-references must not see.
    pub hides: GroupSet,
}

pub struct RuleBody {
    pub packed: Packed,
    /// Whether the value is wanted only for its type, on which that of a `=>` function may depend.
    pub is_ghost: bool,
    /// Whether the rule has a type other than `()`, and so is one capture.
    pub is_capture: bool,
}

pub struct Capture {
    pub build: Build,
    /// The type of its first value.
    pub want: Ty,
    pub is_ghost: bool,
    /// The groups set inside, which later back-references must not see.
    pub hides: GroupSet,
}

/// How a capture makes its values.
pub enum Build {
    /// The capture makes no value, and only matches its body.
    Nothing(Use),
    /// The same, but the capture is marked on a tape wherever its values are needed.
    Marked(Use),
    Text(Use),
    Span(Use),
    /// A value that is a variable too, of this type.
    Variable {
        given: Given,
        id: VariableId,
        ty: Ty,
    },
    Group(Given),
    Nth {
        given: Given,
        index: usize,
    },
    Table {
        body: Use,
        item: Ty,
    },
    Lend {
        body: Use,
        item: Ty,
        function: Function,
    },
    /// A table with named groups. `item` is the item type of the field `items`, if the table has unnamed values too.
    Struct {
        body: Use,
        ty: Rc<Written>,
        groups: Vec<WantedGroup>,
        item: Option<Ty>,
    },
    /// A substitution or a string template that is wanted only for its type.
    Ghost(Use),
    Substitution(Use),
    Template {
        body: Use,
        pieces: Vec<TemplatePiece>,
    },
    Apply {
        arguments: Given,
        function: Function,
    },
    Block {
        body: Use,
        block: Code,
        groups: Vec<WantedGroup>,
    },
    Query {
        key: Given,
        table: Code,
        is_text: bool,
    },
    Decide {
        arguments: Given,
        function: Function,
    },
    Try {
        arguments: Given,
        function: Function,
    },
    /// A `->?` that does not run.
    Untried {
        arguments: Given,
        function: Function,
        /// Whether the function is still emitted, as a ghost, for Rust to infer types from.
        gives_types: bool,
    },
    Accumulate {
        operands: Given,
        function: Function,
    },
    Fold(Use),
}

/// A named group, as a field of a struct or a variable of a block.
pub struct WantedGroup {
    pub identifier: Identifier,
    pub is_optional: bool,
}

/// A part of an unrolled left recursion.
pub enum Growth {
    Grow {
        seed: RuleBody,
        step: RuleBody,
        /// Whether every match of the step passes through the seed, and consumes more.
        is_sure_to_grow: bool,
        /// The step without its values, if trying that first tells whether the step will match. The seed's value can
        /// then be moved into the step instead of cloned.
        dry_run: Option<Box<RuleBody>>,
    },
    Seed {
        is_present: bool,
    },
    /// Another rule of the cycle, inlined. `Untyped` is the same for a rule without a type.
    Typed(RuleBody),
    Untyped(Use),
    Marker(Marker),
}

pub struct Operators {
    pub leading: Vec<Alternative<VariantId>>,
    pub trailing: Vec<Alternative<RuleBody>>,
    /// The type of the table's value, if the value is built.
    pub built: Option<Ty>,
}

pub struct Alternative<Body> {
    pub body: Body,
    pub pattern: Pattern,
    pub level: Option<Level>,
    pub longest_match: Option<Use>,
}

impl Given {
    pub fn body(&self) -> &Use {
        let (Given::Values(body) | Given::Text { body, .. } | Given::Marked(body)) = self;
        body
    }
}

impl RuleBody {
    /// The type of the body's value, if the value is built and is no ghost.
    pub fn built(&self) -> Option<&Ty> {
        self.packed.packing.as_ref().filter(|_| !self.is_ghost).map(|packing| &packing.whole)
    }
}
