//! How large a grammar may be, and how much work may go into it.
//!
//! A program's own grammar has few limits, since its author waits for it. One that is loaded at run time may come from
//! anyone, and has to take time and memory in line with its source.

use crate::diagnostic::{Diagnostic, Place};
use std::cell::Cell;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub struct Limits {
    /// How deep brackets, predicates and a template's arguments may nest. Later stages recurse over them.
    pub depth: usize,
    /// The most patterns that may stand one inside another, the innermost included.
    pub height: usize,
    /// The most bytes in a name. Each use and each message has a copy of it.
    pub name: usize,
    /// The most parameters of a template.
    pub parameters: usize,
    /// The most bytes in the lint levels of one rule, of which each warning has a copy.
    pub lints: usize,
    /// After this many errors, no more rules are read.
    pub errors: usize,
    /// The most patterns, once templates, blanks, left recursion and recovery are written out: see `size.rs`.
    pub size: usize,
    /// The [`Budget`] for the work that a grammar's meaning depends on.
    pub steps: usize,
    /// That for each piece of work that can be left undone: a family of warnings, or an optimisation.
    pub optional_steps: usize,
    /// That for finding the calls that can share a result, which is the largest such piece in a real language.
    pub sharing_steps: usize,
    /// With how many later alternatives one may share its work.
    pub rivals: usize,
    /// How many results one sequence may hand on when it fails. Each of its parts lists them.
    pub offers: usize,
    /// How many first steps of alternatives may be factored out, one after another. Each nests the rest deeper.
    pub factored: usize,
}

impl Limits {
    /// For a grammar in a program's own source. The Rust compiler has to recurse over it too.
    pub const MACRO: Limits = Limits {
        depth: 200,
        height: 200,
        name: usize::MAX,
        parameters: usize::MAX,
        lints: usize::MAX,
        errors: usize::MAX,
        size: usize::MAX,
        steps: usize::MAX,
        optional_steps: usize::MAX,
        sharing_steps: usize::MAX,
        rivals: usize::MAX,
        offers: usize::MAX,
        factored: usize::MAX,
    };

    /// For a grammar from anyone, whose source has `length` bytes.
    pub fn standalone(length: usize) -> Limits {
        Limits {
            depth: 256,
            height: 257,
            name: 256,
            parameters: 64,
            lints: 1024,
            errors: 100,
            size: (50_000 + length).min(400_000),
            steps: 4_000_000 + 64 * length,
            optional_steps: 500_000 + 8 * length,
            sharing_steps: 4_000_000 + 8 * length,
            rivals: 16,
            offers: 8,
            factored: 8,
        }
    }

    /// The budget for one piece of work that can be left undone.
    pub fn allowance(self) -> Budget {
        Budget::new(self.optional_steps)
    }

    pub fn too_deep(self, place: Place) -> Diagnostic {
        place.says(format!("this pattern is nested over {} deep; move a part of it into a rule", self.depth))
    }

    pub fn too_large(self, place: Place) -> Diagnostic {
        place.says(format!(
            "this grammar is too large: with its templates, left recursion and recovery written out, it has over {} patterns by here",
            self.size
        ))
    }

    /// Refuses a `name` that is too long.
    pub fn check_name(self, name: &str, place: Place) -> Result<(), Diagnostic> {
        if name.len() > self.name { place.error(format!("this name is over {} bytes long", self.name)) } else { Ok(()) }
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::MACRO
    }
}

/// Counts down the steps of the work that may grow faster than the grammar does, such as a search from each call. A
/// step is about one look at one pattern. Its clones count together.
///
/// Once it is spent, such work ends early with any harmless answer. Either that answer is safe and only slower, or the
/// grammar is refused.
#[derive(Clone)]
pub struct Budget(Rc<Meter>);

struct Meter {
    /// `None` once it is spent. `usize::MAX` is never counted down.
    left: Cell<Option<usize>>,
    /// The latest place that has been paid for.
    place: Cell<Option<Place>>,
}

impl Budget {
    pub fn new(steps: usize) -> Budget {
        Budget(Rc::new(Meter { left: Cell::new(Some(steps)), place: Cell::new(None) }))
    }

    /// Returns whether there were that many `steps` left.
    pub fn spend(&self, steps: usize) -> bool {
        let left =
            self.0.left.get().and_then(|left| if left == usize::MAX { Some(left) } else { left.checked_sub(steps) });
        self.0.left.set(left);
        left.is_some()
    }

    /// The same for work on the pattern at `place`, which is to blame if the budget ends here.
    pub fn spend_at(&self, place: Place, steps: usize) -> bool {
        if !self.is_spent() {
            self.0.place.set(Some(place));
        }
        self.spend(steps)
    }

    pub fn is_spent(&self) -> bool {
        self.0.left.get().is_none()
    }

    pub fn place(&self) -> Option<Place> {
        self.0.place.get()
    }

    /// Sets aside what is left until the result is dropped. Meanwhile it has these `steps`, unless it was spent
    /// already.
    pub fn set_aside(&self, steps: usize) -> SetAside {
        let left = self.0.left.replace(self.0.left.get().map(|_| steps));
        SetAside { budget: self.clone(), left, place: self.place() }
    }
}

/// Without a limit.
impl Default for Budget {
    fn default() -> Budget {
        Budget::new(usize::MAX)
    }
}

#[must_use]
pub struct SetAside {
    budget: Budget,
    left: Option<usize>,
    place: Option<Place>,
}

impl Drop for SetAside {
    fn drop(&mut self) {
        self.budget.0.left.set(self.left);
        self.budget.0.place.set(self.place);
    }
}
