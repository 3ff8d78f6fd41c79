//! Actions that reach beyond their arguments: to `self`, and to the `Cursor`.

use super::{Action, Grammar};

impl Grammar {
    /// Gives state to a quarter of the grammars. They come in runs of nine seeds, so that each of the nine kinds of
    /// grammar has its share.
    pub(super) fn consider_state(&mut self, seed: u64) {
        self.has_state = seed / 9 % 4 == 2 && !self.is_dynamic;
        // The manual does not say which calls a `#[memo]` spares, so the calls of its functions could not be predicted.
        for rule in &mut self.rules {
            rule.is_memo &= !self.has_state;
        }
    }

    /// Whether the function of `action` mentions `self`. In a grammar with state, three in four do.
    pub fn uses_self(&self, action: Action) -> bool {
        self.has_state && !action.id.is_multiple_of(4)
    }

    /// Whether the `=>` function of `action` takes an `a` that comes next. Only the others say why they refuse.
    pub fn uses_cursor(&self, action: Action) -> bool {
        !self.is_dynamic && action.id.is_multiple_of(3)
    }
}
