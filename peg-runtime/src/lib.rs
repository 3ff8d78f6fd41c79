//! Run-time support for the parsers that `pegsmith::grammar!` generates. Use it through the `pegsmith` crate.
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// Each module uses only those before it in this order: `compat`, `input`, `ranges`, `stored`, `scan`, `values`,
// `report`, `tree`, `run`, `stream`.
mod compat;
mod input;
mod ranges;
mod report;
mod run;
mod scan;
mod stored;
mod stream;
mod tree;
mod values;

pub use input::Input;
pub use report::error::{Error, ErrorKind};
pub use run::cursor::Cursor;
pub use run::parser::Parser;
pub use run::repair::complete::Suggestion;
pub use run::rule::{HasTree, Rule, Yields};
pub use stream::Decoder;
#[cfg(feature = "std")]
pub use stream::Stream;
pub use tree::Tree;
pub use tree::node::{Event, Node, NodeKind};
pub use values::table::Items;

/// What generated code and the other pegsmith crates call. Not a stable interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::compat::{LONGEST_CHARACTER, cold_path, displayed};
    pub use crate::input::Encoding;
    pub use crate::report::error::{encoding_error, harmless, reworded};
    pub use crate::report::excerpt::{Excerpt, is_harmful};
    pub use crate::report::failures::Scope;
    pub use crate::report::fault::{Hint, Label};
    pub use crate::report::found::END_OF_WINDOW;
    pub use crate::run::Group;
    pub use crate::run::blanks::{LatestBlanks, after_halt_in_blanks, skip_past_errors};
    pub use crate::run::borrowed::Borrowed;
    pub use crate::run::context::{AttemptStart, Context, Mark, OpenRules, Record, Window};
    pub use crate::run::count::{Count, parameter, variable};
    pub use crate::run::cursor::{Verdict, cursor, decide};
    pub use crate::run::expect::{
        expect, expect_back_reference, expect_in_any_case, expect_leb128, expect_literal, expect_possible_count,
        expect_room, expect_trie_literal, lacks_byte, may_pass_over, next_literal_to_try, note_hint, object,
    };
    pub use crate::run::external::{External, Pattern, predicate};
    pub use crate::run::failure_memo::FailureMemo;
    pub use crate::run::fallible::{Fallible, accept, accepted, was_refused};
    pub use crate::run::look_ahead::UNNOTED_LOOK_AHEAD;
    pub use crate::run::memo::{Memo, MinPrecedence, cached};
    pub use crate::run::parser::{Parser, parser, parser_with_arguments, with_wording};
    pub use crate::run::recovery::{CallSite, Question, abandon_recovery, finish_recovery, recover_at_label};
    pub use crate::run::repair::{calls::NativeCall, program, program::TreeStart};
    pub use crate::run::rule::{HasTree, Start, Summary, Wording, Yields};
    pub use crate::run::shared_results::{CallKey, SharedResults, end_shared_call};
    #[cfg(feature = "trace")]
    pub use crate::run::tracing::{trace_enter, trace_leave, trace_leave_blanks, trace_tail_call};
    pub use crate::run::watch::Visit;
    pub use crate::scan::block::{Block, Lanes};
    #[cfg(feature = "dynamic")]
    pub use crate::scan::byte_set::ByteSet;
    pub use crate::scan::loop_memo::LoopMemo;
    pub use crate::scan::span::*;
    pub use crate::scan::trie::{PackedLiteral, Trie};
    pub use crate::scan::wide::{ByteProbe, GroupProbe, skip_to_bytes, skip_to_groups};
    pub use crate::scan::words::Words;
    pub use crate::scan::*;
    pub use crate::stored::Stored::{self, Static};
    pub use crate::tree::node::{Node, type_index};
    pub use crate::tree::schema::{Field, NodeType, Schema, Tag};
    pub use crate::tree::tape::{Nodes, Opening, TailNodes, Tape};
    pub use crate::values::callee::{Callable, Callee};
    pub use crate::values::ghost::Ghost;
    pub use crate::values::lookup::Lookup;
    pub use crate::values::niche::Niche;
    pub use crate::values::numeral::{Reading, numeral};
    pub use crate::values::passing::{
        Convert, ConvertSeveral, ConvertToList, ConvertToRecovered, apart, certain, failure, regrown, with_tuples,
    };
    pub use crate::values::piece::{Piece, template};
    pub use crate::values::substitution::{SpareDraft, Substitution};
    pub use crate::values::table::{Items, Room, Table};
    pub use alloc::{borrow::Cow, borrow::ToOwned, vec::Vec};
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{self, bool, str, u8, u32, usize};
    pub use core::result::Result::{Err, Ok};
    pub use core::{convert::AsRef, iter::Iterator, marker::PhantomData, mem::ManuallyDrop, ops::FnOnce, ops::Range};
}
