//! How explaining code matches terminals and notes what was expected.
//!
//! Only the farthest failures count, so it notes none before the horizon, and takes shortcuts there.

use super::context::Context;
use super::count::Iterations;
use super::mode::Mode;
use super::{Group, group_text};
use crate::input::Encoding;
use crate::report::farthest::Expected;
use crate::report::fault::Hint;
use crate::report::found::quoted;
use crate::scan::byte_at;
use crate::scan::numbers::LONGEST_LEB128;
use crate::scan::trie::Trie;
use crate::stored::Text;
use alloc::{format, string::String};
use core::ops::Range;

/// Notes a failure at `at`. An empty `what` expects nothing in particular.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn expect<I: Encoding + ?Sized>(cx: &mut Context<I>, at: usize, what: impl Text) {
    #[cold]
    #[inline(never)]
    fn note_text<I: Encoding + ?Sized>(cx: &mut Context<I>, at: usize, what: impl Text) {
        note_mismatch(cx, at, what.into());
    }

    if at >= cx.horizon() {
        note_text(cx, at, what);
    }
}

/// Notes a failure at `at`, which is not before the horizon.
fn note_mismatch<I: Encoding + ?Sized>(cx: &mut Context<I>, at: usize, what: Expected) {
    let is_enclosed = cx.window().end().is_some();
    let state = cx.effect();
    if let Some(failures) = state.mode.failures() {
        failures.looked_past_end |= at == failures.input_length && !is_enclosed;
        note_objection(cx, at, what);
    } else if matches!(state.mode, Mode::Watch(_)) {
        // The horizon of a watch is the end of the input.
        cx.look_past_end();
    }
}

/// Notes a failure at `at` that more input would not mend, even if the input ends there.
fn note_objection<I: Encoding + ?Sized>(cx: &mut Context<I>, at: usize, what: Expected) {
    let limit = cx.window().end();
    let state = cx.effect();
    if !state.nesting.is_muted()
        && let Some(failures) = state.failures()
    {
        failures.farthest().mismatch(at, limit, what);
    }
}

/// Moves `at` past a byte from `low` to `high`, or else notes that `what` was expected and returns true.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn lacks_byte<I: Encoding + ?Sized>(
    cx: &mut Context<I>,
    bytes: &[u8],
    at: &mut usize,
    low: usize,
    high: usize,
    what: &'static str,
) -> bool {
    if byte_at(bytes, *at).wrapping_sub(low) <= high - low {
        *at += 1;
        return false;
    }
    expect(cx, *at, what);
    true
}

/// Notes that a `%if` or a `!<` has failed at `at`. Nothing is expected.
#[inline(never)]
pub fn object<I: Encoding + ?Sized>(cx: &mut Context<I>, at: usize) {
    if at >= cx.horizon() {
        note_objection(cx, at, "".into());
    }
}

/// Whether a pattern may be passed over at `at`, because the byte there is not in its FIRST set, which has a bit for
/// each byte.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn may_pass_over<I: Encoding + ?Sized>(cx: &Context<I>, first: &[u8; 32], bytes: &[u8], at: usize) -> bool {
    at < cx.horizon() && bytes.get(at).is_some_and(|&byte| first[usize::from(byte / 8)] >> (byte % 8) & 1 == 0)
}

/// The index of the first literal of `trie`, from the index `first` on, that has to be tried at `at`.
#[inline(never)]
pub fn next_literal_to_try<I: Encoding + ?Sized>(
    cx: &Context<I>,
    trie: &Trie,
    bytes: &[u8],
    at: usize,
    first: usize,
) -> Option<usize> {
    // So far from the horizon, no literal can be noted, or be cut short by the end of the input.
    if at + trie.longest < cx.horizon() {
        trie.next(bytes, at, first).map(|(index, _)| index)
    } else {
        Some(first).filter(|&index| index < trie.literals.len())
    }
}

/// The end of the literal of `trie` with this `index`, if it stands at `at`. If not, the caller says what was expected.
#[inline(never)]
pub fn expect_trie_literal<I: Encoding + ?Sized>(
    cx: &mut Context<I>,
    trie: &Trie,
    index: usize,
    bytes: &[u8],
    at: usize,
) -> Option<usize> {
    let literal = &trie.literals[index];
    let expect = if literal.any_case { expect_in_any_case } else { expect_literal };
    expect(cx, bytes, at, &literal.text, "").then_some(at + literal.text.len())
}

/// Whether `text` stands at `at`; if not, notes that `what` was expected.
#[inline(never)]
pub fn expect_literal<I: Encoding + ?Sized>(
    cx: &mut Context<I>,
    bytes: &[u8],
    at: usize,
    text: &[u8],
    what: impl Text,
) -> bool {
    let rest = &bytes[at..];
    let agrees = rest.iter().zip(text).all(|(found, wanted)| found == wanted);
    let is_there = agrees && rest.len() >= text.len();
    if !is_there {
        miss_text(cx, agrees, at, what);
    }
    is_there
}

/// [`expect_literal`] in any ASCII case.
#[inline(never)]
pub fn expect_in_any_case<I: Encoding + ?Sized>(
    cx: &mut Context<I>,
    bytes: &[u8],
    at: usize,
    text: &[u8],
    what: impl Text,
) -> bool {
    let length = text.len().min(bytes.len() - at);
    let agrees = bytes[at..at + length].eq_ignore_ascii_case(&text[..length]);
    let is_there = agrees && length == text.len();
    if !is_there {
        miss_text(cx, agrees, at, what);
    }
    is_there
}

/// The end of a `=name` at `at`. If the text of its `group` is not there, that text is expected; if the group has not
/// matched, `what` is.
pub fn expect_back_reference<I: Encoding + ?Sized>(
    cx: &mut Context<I>,
    bytes: &[u8],
    at: usize,
    group: Group,
    what: impl Text,
) -> Option<usize> {
    let Some(text) = group_text(bytes, group) else {
        expect(cx, at, what);
        return None;
    };
    expect_text(cx, bytes, at, text)
}

/// The end of a `text` that is known only at run time, if it stands at `at`. If not, it is expected.
pub(super) fn expect_text<I: Encoding + ?Sized>(
    cx: &mut Context<I>,
    bytes: &[u8],
    at: usize,
    text: &[u8],
) -> Option<usize> {
    let is_there = bytes[at..].starts_with(text);
    if !is_there {
        miss_text(cx, text.starts_with(&bytes[at..]), at, "");
        if at >= cx.horizon() {
            note_mismatch(cx, at, quoted(text).into());
        }
    }
    is_there.then_some(at + text.len())
}

fn miss_text<I: Encoding + ?Sized>(cx: &mut Context<I>, is_cut_short: bool, at: usize, what: impl Text) {
    if is_cut_short {
        cx.look_past_end();
    }
    expect(cx, at, what);
}

/// Whether `length` bytes are left at `at`; if not, notes at the end how many are lacking.
#[inline(never)]
pub fn expect_room<I: Encoding + ?Sized>(cx: &mut Context<I>, bytes: &[u8], at: usize, length: usize) -> bool {
    let lacking = length.saturating_sub(bytes.len() - at);
    if lacking > 0 && bytes.len() >= cx.horizon() {
        let what = if lacking == 1 { "1 more byte".into() } else { format!("{lacking} more bytes").into() };
        note_mismatch(cx, bytes.len(), what);
    }
    lacking == 0
}

/// Notes why there is no LEB128 at `at`.
#[inline(never)]
pub fn expect_leb128<I: Encoding + ?Sized>(cx: &mut Context<I>, bytes: &[u8], at: usize) {
    if bytes.len() - at < LONGEST_LEB128 {
        expect(cx, bytes.len(), "at least 1 more byte");
    } else {
        expect(cx, at, "a number that fits in 64 bits");
    }
}

/// Notes the failure of a loop at `at`, if no number of iterations can meet its count.
#[inline(never)]
pub fn expect_possible_count<I: Encoding + ?Sized>(cx: &mut Context<I>, count: Iterations, at: usize) {
    if count.least > count.most && at >= cx.horizon() {
        note_objection(cx, at, "a count that is neither negative nor an empty range".into());
    }
}

/// Notes that a `=>` function has refused `text`.
pub(super) fn note_rejection<I: Encoding + ?Sized>(cx: &mut Context<I>, text: Range<usize>, reason: Option<String>) {
    let limit = cx.window().end();
    if text.end >= cx.horizon()
        && let Some(failures) = cx.effect().failures()
    {
        failures.farthest().reject(text, limit, reason);
    }
}

/// Notes why the text from `start` to `end` is about to be refused.
#[inline(never)]
pub fn note_hint<I: Encoding + ?Sized>(cx: &mut Context<I>, hint: Hint, start: usize, end: usize) {
    if start < cx.horizon() {
        return;
    }
    let state = cx.effect();
    // A keyword is noted from inside the `!` that refuses it.
    let is_visible = state.nesting.hiding_predicates() == u32::from(hint == Hint::Keyword);
    if let Some(failures) = state.mode.failures().filter(|_| is_visible) {
        failures.note_hint(hint, start..end);
    }
}
