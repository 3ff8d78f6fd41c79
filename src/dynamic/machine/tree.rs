//! The rarer ways of writing on the tape of a tree.

use super::instruction::TreeOp;
use super::{Frame, Machine};

impl Machine<'_, '_, '_> {
    pub(super) fn tree(&mut self, op: &TreeOp, frame: &mut Frame) {
        let at = frame.at;
        match *op {
            TreeOp::NullableNode { opening, tag } => self.tape.nullable_node(tag, frame.opening(opening), at),
            TreeOp::Group { opening, field } => self.tape.group(field, frame.opening(opening), at),
            TreeOp::Blanks(opening) => self.tape.blanks(frame.opening(opening), at),
            TreeOp::GiveBack => self.tape.give_back(at),
            TreeOp::BeginTails(slot) => *frame.pair(slot) = [self.extras().tails.len(); 2],
            TreeOp::OpenTail(slot, tag) => {
                let ([_, end], opening) = (frame.pair(slot), self.tape.open(at));
                let tails = &mut self.extras().tails;
                // A callee that has failed leaves its own behind.
                tails.truncate(*end);
                tails.push((tag, opening));
                *end += 1;
            }
            TreeOp::CloseTails(slot) => {
                let ([start, end], tails) = (*frame.pair(slot), &mut self.extras.get_or_insert_default().tails);
                tails.truncate(end);
                tails.drain(start..).rev().for_each(|(tag, opening)| self.tape.nullable_node(tag, opening, at));
            }
            TreeOp::Shelve { opening, shelf } => frame.set(shelf, self.tape.shelve(frame.opening(opening), at)),
            TreeOp::Recall(shelf) => self.tape.recall(frame.get(shelf), at),
        }
    }
}
