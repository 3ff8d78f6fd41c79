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

/// `Into`, with a message in the grammar's terms.
#[diagnostic::on_unimplemented(
    message = "this pattern yields `{Self}`, where `{T}` is wanted",
    label = "there is no `Into` from `{Self}` to `{T}`",
    note = "convert it with an action: `p -> f`, or `p => f` if that can fail",
    note = "several values make a tuple, a loop a `Vec`, `p?` an `Option`, and a pattern without captures its text",
    note = "a table, `{{| p |}}`, takes values one by one: an item that holds an `Option` or a `Vec` needs a typed rule"
)]
pub trait Convert<T> {
    /// `self.into()`.
    fn convert(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T, V: Into<T>> Convert<T> for V {
    #[inline(always)]
    fn convert(self) -> T {
        self.into()
    }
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
