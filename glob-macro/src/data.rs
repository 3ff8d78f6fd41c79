//! The runtime's values as constant expressions.

use pegsmith_glob::__private::{
    Alphabet, Alternatives, Characters, Class, Dfa, Gate, Group, Index, IndexedPattern, Key, List, Masked, Operator,
    Options, Place, Plan, Prefilter, Probe, Program, ShiftAnd, Stage, Step, Token, Wide, Word,
};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

/// A value that can be written as an expression in which the runtime's private names are in scope.
pub(crate) trait Constant {
    fn constant(&self) -> TokenStream;
}

macro_rules! primitives {
    ($($type:ty),*) => {$(
        impl Constant for $type {
            fn constant(&self) -> TokenStream {
                self.to_token_stream()
            }
        }
    )*};
}
primitives!(bool, char, u8, u32, u64, u128, usize);

macro_rules! structs {
    ($($type:ident { $($field:ident),* })*) => {$(
        impl Constant for $type {
            fn constant(&self) -> TokenStream {
                let $type { $($field),* } = self;
                let mut fields = TokenStream::new();
                $(
                    let value = $field.constant();
                    fields.extend(quote!($field: #value,));
                )*
                quote!($type { #fields })
            }
        }
    )*};
}
structs! {
    Alphabet { ascii, wide }
    Dfa { alphabet, table, loops, certain, start }
    Group { operator, branches, dfa }
    Class { negated, ranges }
    IndexedPattern { key, member, is_certain }
    Alternatives { count, tests, doubts }
    Characters { ascii, ranges, folds, negated }
    Gate { least_length, heads, tails }
    Index { lengths, buckets, entries, unkeyed }
    Key { place, length, bytes }
    Masked { mask, value }
    Options { case_insensitive, lenient, backslash_separator, extended }
    Plan { gate, steps, short }
    Program { tokens, classes, groups, written, depth, options }
    ShiftAnd { longest, strands }
    Prefilter { bits }
    Stage { takers, gaps, deep_gaps, segment_starts, goal }
    Wide { places, anchor, prefilter, start_doubts, end_doubts }
    Word { length, start, end, is_plain, rest, classes, lead, rare, slash, wide }
}

macro_rules! enums {
    ($($type:ident { $($variant:ident $(($($field:ident),*))?),* })*) => {$(
        impl Constant for $type {
            fn constant(&self) -> TokenStream {
                match self {$(
                    $type::$variant $(($($field),*))? => {
                        let fields: &[TokenStream] = &[$($($field.constant()),*)?];
                        variant(stringify!($type), stringify!($variant), fields)
                    }
                )*}
            }
        }
    )*};
}
enums! {
    Operator { One, Optional, ZeroOrMore, OneOrMore, Not }
    Place { End, Name, Directory, Anywhere }
    Probe { Byte(byte), Either(one, other), Between(low, high) }
    Step {
        Prefix(words), Suffix(words), Trim(start, end), Exact(words), Infix(words), WithinSegment, EndsAtBoundary, FirstSegment(inner),
        LastSegment(inner), Seek(words, then), SeekAround(clues, depth, then), Attempt(ways), AcceptedBy(dfa)
    }
    Token { Char(c), Any, Class(index), Slash, Star, Globstar, Open, Comma, Close, Group(index), Core(index) }
}

fn variant(of: &str, name: &str, fields: &[TokenStream]) -> TokenStream {
    let (of, name) = (format_ident!("{of}"), format_ident!("{name}"));
    if fields.is_empty() { quote!(#of::#name) } else { quote!(#of::#name(#(#fields),*)) }
}

impl<T: Constant> Constant for [T] {
    fn constant(&self) -> TokenStream {
        let items = self.iter().map(T::constant);
        quote!([#(#items),*])
    }
}

impl<T: Constant> Constant for List<T> {
    fn constant(&self) -> TokenStream {
        let items = <[T]>::constant(self);
        quote!(List::Static(&#items))
    }
}

impl<T: Constant> Constant for &T {
    fn constant(&self) -> TokenStream {
        T::constant(self)
    }
}

impl<T: Constant> Constant for Option<T> {
    fn constant(&self) -> TokenStream {
        match self {
            Some(value) => variant("Option", "Some", &[value.constant()]),
            None => variant("Option", "None", &[]),
        }
    }
}

impl<A: Constant, B: Constant> Constant for (A, B) {
    fn constant(&self) -> TokenStream {
        let (first, second) = (self.0.constant(), self.1.constant());
        quote!((#first, #second))
    }
}

impl<T: Constant, const N: usize> Constant for [T; N] {
    fn constant(&self) -> TokenStream {
        self[..].constant()
    }
}
