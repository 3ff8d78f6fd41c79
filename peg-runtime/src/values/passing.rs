//! Small helpers with which generated code passes values on.

/// `None`, under a name that keeps lints from suggesting `?` to the user.
#[inline(always)]
pub fn failure<T>() -> Option<T> {
    None
}

/// The value of a named group in a loop that has taken a turn.
#[inline]
pub fn certain<T>(group: Option<T>) -> T {
    group.expect("the grammar compiler has shown that the group matched")
}

/// A copy of the value that a left-recursive rule has grown so far.
#[inline]
pub fn regrown<T: Regrow>(seed: &T) -> T {
    seed.copy()
}

/// `Clone`, with a message that says why it is asked for.
#[diagnostic::on_unimplemented(
    message = "this left-recursive rule needs `{Self}` to be `Clone`",
    label = "the value so far is used here, but the match can still fail afterwards",
    note = "derive `Clone`, or begin each recursive alternative with the recursive call and end it with the action"
)]
pub trait Regrow {
    fn copy(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> Regrow for T {
    #[inline]
    fn copy(&self) -> Self {
        self.clone()
    }
}
