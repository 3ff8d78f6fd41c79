//! Small helpers with which generated code passes values on.

/// `None`, under a name that keeps lints from suggesting `?` to the user.
#[inline(always)]
pub fn failure<T>() -> Option<T> {
    None
}

/// A value that is sure to have been made, such as that of a named group in a loop that has matched at least once.
#[inline]
pub fn certain<T>(value: Option<T>) -> T {
    value.expect("the grammar compiler has shown that there is a value")
}

/// Runs `code`, which is a closure only so that Rust checks it by itself.
#[inline(always)]
pub fn apart(code: impl FnOnce()) {
    code();
}

/// `Into` under several names, each with a message in the grammar's terms.
macro_rules! conversions {
    ($($(#[$($attribute:tt)*])* $name:ident)*) => {$(
        $(#[$($attribute)*])*
        pub trait $name<T> {
            /// `self.into()`.
            fn convert(self) -> T;
        }

        #[diagnostic::do_not_recommend]
        impl<T, V: Into<T>> $name<T> for V {
            #[inline(always)]
            fn convert(self) -> T {
                self.into()
            }
        }
    )*};
}

conversions! {
    /// The general case, where the message can name no likely cause.
    #[diagnostic::on_unimplemented(
        message = "this pattern yields `{Self}`, where `{T}` is wanted",
        label = "there is no `Into` from `{Self}` to `{T}`",
        note = "convert it with an action: `p -> f`, or `p => f` if that can fail",
        note = "several values make a tuple, a loop a `Vec`, `p?` an `Option`, and a pattern without captures its text",
        note = "a table, `{{| p |}}`, takes values one by one: an item that holds an `Option` or a `Vec` needs a typed rule"
    )]
    Convert

    /// From several values to one.
    #[diagnostic::on_unimplemented(
        message = "this sequence yields several values, `{Self}`, where `{T}` is wanted; to give them all to one function, put it in parentheses: `(p q) -> f`",
        label = "there is no `Into` from `{Self}` to `{T}`",
        note = "`->` binds to the one pattern before it"
    )]
    ConvertSeveral

    /// From a text, or several values, to a `Vec`.
    #[diagnostic::on_unimplemented(
        message = "this pattern yields `{Self}`, where `{T}` is wanted; for a list, capture each item and gather them in a table: `{{| {{ p }}* |}}`",
        label = "there is no `Into` from `{Self}` to `{T}`"
    )]
    ConvertToList

    /// From the value of a labelled pattern to what the action of its recovery rule returns.
    #[diagnostic::on_unimplemented(
        message = "this recovery rule yields `{T}`, but stands in for a pattern that yields `{Self}`; make it yield that too",
        label = "there is no `Into` from `{Self}` to `{T}`"
    )]
    ConvertToRecovered
}

/// Gives `function` a table whose items have been guessed to be tuples.
#[inline(always)]
pub fn with_tuples<T, R>(function: impl FnOnce(T) -> R, table: impl Tuples<T>) -> R {
    function(table.same())
}

/// Implemented only by `T` itself, for the sake of a message that says where the tuples come from.
#[diagnostic::on_unimplemented(
    message = "this table's values always come in groups of one size, so it is taken for `{Self}`, but the function takes `{T}`; to choose its items, give the table a rule of its own, as in `words: Vec<&'i str> <- {{| … |}}`",
    label = "this is given tuples"
)]
pub trait Tuples<T> {
    fn same(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T> Tuples<T> for T {
    #[inline(always)]
    fn same(self) -> T {
        self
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
