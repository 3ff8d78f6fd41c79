//! The parameters of a rule with arguments, as in `block(n: usize)`. They are Rust values, where those of a template are
//! patterns.
//!
//! All the arguments of one call are one tuple. Whatever uses it is handed it: the rule, the parts of that which are
//! compiled apart, and the templates that are given a pattern which mentions one of them.

use crate::code::Identifier;
use crate::ty::{DeclaredType, Ty};
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::rc::Rc;

pub struct RustParameters {
    /// The index of their rule as it is written, which tells them from all others.
    pub rule: usize,
    pub list: Vec<RustParameter>,
}

pub struct RustParameter {
    pub name: Identifier,
    pub ty: DeclaredType,
}

pub type ParameterSet = BTreeSet<Rc<RustParameters>>;

/// The parameters that a piece of Rust mentions.
pub struct ParameterUse {
    pub of: Rc<RustParameters>,
    /// Each as the code spells it, with its index.
    pub names: Vec<(Identifier, usize)>,
}

impl RustParameters {
    /// The type of the tuple.
    pub fn ty(&self) -> Ty {
        Ty::Tuple(self.list.iter().map(|parameter| parameter.ty.ty.clone()).collect())
    }

    /// The names, as a call that passes them on spells them.
    pub fn names(&self) -> String {
        Vec::from_iter(self.list.iter().map(|parameter| &*parameter.name.name)).join(", ")
    }
}

impl Ord for RustParameters {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rule.cmp(&other.rule)
    }
}

impl PartialOrd for RustParameters {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for RustParameters {
    fn eq(&self, other: &Self) -> bool {
        self.rule == other.rule
    }
}

impl Eq for RustParameters {}
