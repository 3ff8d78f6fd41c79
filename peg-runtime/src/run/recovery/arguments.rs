//! Numbers for the arguments of rules, so that calls which differ only in those can be told apart and sorted.

use alloc::collections::BTreeMap;
use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::any::Any;
use core::cell::RefCell;

/// An argument of any type that borrows nothing.
pub trait Argument {
    /// Whether `other` is of the same type, and equal.
    fn is(&self, other: &dyn Any) -> bool;
    /// A copy to keep.
    fn boxed(&self) -> Box<dyn Any>;
}

impl<T: Any + Clone + PartialEq> Argument for T {
    fn is(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn boxed(&self) -> Box<dyn Any> {
        Box::new(self.clone())
    }
}

/// The arguments that have been seen at each offset. The runs of one `parse_recovering` share them.
#[derive(Clone, Default)]
pub(in crate::run) struct KnownArguments(Rc<RefCell<ByOffset>>);

type ByOffset = BTreeMap<usize, Vec<Box<dyn Any>>>;

impl KnownArguments {
    /// The number of `argument` among those of the calls at `at`.
    pub(super) fn number(&self, at: usize, argument: &dyn Argument) -> usize {
        let mut all = self.0.borrow_mut();
        let known = all.entry(at).or_default();
        known.iter().position(|other| argument.is(&**other)).unwrap_or_else(|| {
            known.push(argument.boxed());
            known.len() - 1
        })
    }
}
