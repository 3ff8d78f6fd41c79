//! The operations that are kept out of the main loop, so that its variables stay in registers.

use super::instruction::{HALT, NO_GROUP, Other};
use super::{Frame, Machine, Outcome};
use pegsmith_runtime::__private::{next_literal_to_try, span_unpadded, span_up_to};

impl Machine<'_, '_, '_> {
    #[inline(never)]
    pub(super) fn other(&mut self, op: &Other, frame: &mut Frame) -> Outcome {
        let (bytes, at) = (self.input.as_bytes(), frame.at);
        match *op {
            Other::Scan(ref scanner) => frame.at = scanner.end(bytes, at),
            Other::CountedScan { bytes: ref set, least, most } => {
                return frame.move_to(Some(span_up_to(&**set, bytes, at, most)).filter(|end| end - at >= least));
            }
            Other::Unpadded { ref digits, zero, most } => {
                return frame.move_to(Some(span_unpadded(&**digits, bytes, at, zero, most)).filter(|&end| end > at));
            }
            Other::Character(ref set) => return frame.move_to(set.end(self.input, at)),
            Other::Word { ref words, start } => return words.borrow().contains(bytes, frame.get(start), at).into(),
            Other::NextLiteral { ref trie, tried, end: Some(end) } => {
                let Some((index, literal_end)) = trie.borrow().next(bytes, at, frame.get(tried)) else {
                    return Outcome::Otherwise;
                };
                frame.set(tried, index + 1);
                frame.set(end, literal_end);
            }
            Other::NextLiteral { ref trie, tried, end: None } => {
                let Some(index) = next_literal_to_try(self.cx, &trie.borrow(), bytes, at, frame.get(tried)) else {
                    return Outcome::Otherwise;
                };
                frame.set(tried, index + 1);
            }
            Other::BackReference(group) => {
                return frame.move_to(self.cx.look_ahead.back_reference(bytes, at, self.groups[group]));
            }

            Other::NotAfter(ref ranges) => return (!self.cx.is_after(ranges, self.input, at)).into(),
            Other::OpenWindow { start, outer } => {
                frame.at = frame.get(start);
                let window = self.cx.open_window(frame.at, at);
                self.extras().windows.set(frame.index(outer), window);
                self.follow_window();
            }
            Other::ReturnToWindow(outer) => {
                let window = self.extras().windows.get(frame.index(outer));
                self.cx.return_to_window(window);
                self.follow_window();
            }
            Other::Select(slot, ref targets) => return Outcome::Jump(targets[frame.get(slot)]),
            Other::Copy { from, to } => *frame.pair(to) = *frame.pair(from),
            Other::SetGroup { group, start } => self.groups[group] = Some((frame.get(start), at)),
            Other::SaveGroup(group, slot) => *frame.pair(slot) = self.groups[group].unwrap_or((NO_GROUP, 0)).into(),
            Other::RestoreGroup(group, slot) => self.groups[group] = frame.group(slot),
            Other::BeginStalls(slot) => *frame.pair(slot) = [at, 0],
            Other::CountStalls(slot, most) => {
                let [since, stalls] = *frame.pair(slot);
                let stalls = if at == since { stalls + 1 } else { 1 };
                *frame.pair(slot) = [at, stalls];
                if stalls > most {
                    self.cx.too_deep(at);
                    return Outcome::Jump(HALT);
                }
            }

            Other::Tree(ref op) => self.tree(op, frame),
            Other::Captures(ref op) => return self.captures(op, frame),
            Other::Explain(ref op) => return self.explain(op, frame),
            Other::Recovery(ref op) => return self.recovery(op, frame),
            Other::Cache(ref op) => return self.cache(op, frame),
        }
        Outcome::Next
    }
}
