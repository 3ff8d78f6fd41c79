//! The code that looks at the input: literals, classes and scans.

use super::control::Exit;
use super::{Emitter, number, numbered};
use crate::collections::Collected;
use crate::ir::Skip;
use crate::reach::Reach;
use crate::sets::{CharSet, Input, Symbols};
use proc_macro2::{Ident, Literal, TokenStream};

/// A set of more ranges than this is tested by table,
const MOST_COMPARED: usize = 2;
/// and one of more than this is scanned a byte at a time.
const MOST_VECTORED: usize = 5;

fn members(set: Symbols) -> Literal {
    Literal::byte_string(&(0..=256).map(|symbol| u8::from(set.contains(symbol))).listed())
}

fn range_patterns(ranges: impl IntoIterator<Item = (usize, usize)>) -> TokenStream {
    let patterns = ranges.into_iter().map(|(low, high)| match (number(low), number(high)) {
        (only, _) if low == high => code!(#only),
        (low, high) => code!(#low..=#high),
    });
    code!(#(#patterns)|*)
}

/// The ranges to compare a block with, and whether they are the members rather than the rest.
fn vector_ranges(set: Symbols) -> (Vec<(usize, usize)>, bool) {
    let (inside, outside) = (set.ranges(), (!set & !Symbols::END).ranges());
    if inside.len() < outside.len() || outside.is_empty() { (inside, true) } else { (outside, false) }
}

impl Emitter<'_> {
    /// The condition of an `if` that holds when the next symbol is in `set`; `None` if that is known.
    pub(super) fn test(&self, set: Symbols) -> Option<TokenStream> {
        if set.includes(self.known) {
            return None;
        } else if !set.meets(self.known) {
            return Some(code!(false));
        }
        let fewest = [set, set & self.known, set | !self.known]
            .map(Symbols::ranges)
            .into_iter()
            .min_by_key(Vec::len)
            .unwrap_or_default();
        let is_few_bytes = fewest.len() <= 4 && fewest.iter().all(|(low, high)| low == high);
        Some(if fewest.len() <= MOST_COMPARED || is_few_bytes {
            let pattern = range_patterns(fewest);
            code!(let #pattern = __rt::peek(__b, __p))
        } else {
            let members = members(set);
            code!(__rt::among(#members, __b, __p))
        })
    }

    fn advance_if(&mut self, condition: Option<TokenStream>, advance: TokenStream, exit: &Exit) -> TokenStream {
        self.known = Symbols::ALL;
        let Some(condition) = condition else { return advance };
        let fail = exit.take();
        code!(if #condition { #advance } else { #fail })
    }

    pub(super) fn literal(&mut self, bytes: &[u8], any_case: bool, exit: &Exit) -> TokenStream {
        let (text, length) = (Literal::byte_string(bytes), number(bytes.len()));
        let condition = match bytes {
            [_] => self.test(Reach::literal(bytes, any_case).first),
            _ if any_case => Some(code!(__rt::literal_in_any_case(__b, __p, #text))),
            _ => Some(code!(__rt::literal(__b, __p, #text))),
        };
        self.advance_if(condition, code!(__p += #length;), exit)
    }

    pub(super) fn class(&mut self, set: &CharSet, input: Input, exit: &Exit) -> TokenStream {
        let Reach { first, certain, .. } = Reach::class(set, input);
        let possible = first & self.known;
        if !certain.includes(possible) {
            let pattern = range_patterns(set.ranges().iter().map(|&(low, high)| (low as usize, high as usize)));
            let condition = code!(let __rt::Some((#pattern, __end)) = __rt::code_point(__in, __p));
            return self.advance_if(Some(condition), code!(__p = __end;), exit);
        }
        let is_wide = input == Input::Text && possible.meets(Symbols::HIGH);
        let advance = if is_wide { code!(__p = __rt::after_character(__b, __p);) } else { code!(__p += 1;) };
        self.advance_if(self.test(first), advance, exit)
    }

    pub(super) fn span(&mut self, set: Symbols, at_least_one: bool, exit: &Exit) -> TokenStream {
        let is_broad = set.byte_count() >= 128;
        if at_least_one && is_broad && !set.includes(self.known) {
            let (scan, fail) = (self.scan(set, 0), exit.take());
            return code!(let __start = __p; #scan if __p == __start { #fail });
        }
        // Most runs of a narrow class are short, and those of blanks are mostly empty.
        let first = at_least_one.then(|| self.advance_if(self.test(set), code!(__p += 1;), exit));
        let scan = self.scan(set, if is_broad { 0 } else { 2 - usize::from(at_least_one) });
        code!(#first #scan)
    }

    /// Moves past the members of `set`, testing the first `lead` of them singly.
    fn scan(&mut self, set: Symbols, lead: usize) -> TokenStream {
        if !set.meets(self.known) {
            return TokenStream::new();
        }
        self.learn(!set);
        if set == !Symbols::END {
            return code!(__p = __b.len(););
        } else if vector_ranges(set).0.len() > MOST_VECTORED {
            let members = members(set);
            return code!(__p = __rt::span_bytewise(#members, __b, __p););
        }
        let (class, lead) = (self.scanned_class(set), number(lead));
        let span = if self.program.is_large { code!(span_apart) } else { code!(span) };
        code!(__p = __rt::#span::<#class, #lead>(__b, __p);)
    }

    fn scanned_class(&mut self, set: Symbols) -> Ident {
        if !self.classes.contains(&set) {
            self.classes.push(set);
        }
        numbered("Class", self.classes.iter().take_while(|&&known| known != set).count())
    }

    pub(super) fn counted_span(&mut self, set: Symbols, least: usize, most: usize, exit: &Exit) -> TokenStream {
        let end = if set == !Symbols::END {
            code!(__p + __rt::at_most(__b.len() - __p, #most))
        } else {
            let class = self.scanned_class(set);
            code!(__rt::span_up_to::<#class>(__b, __p, #most))
        };
        let check = (least > 0).then(|| exit.take()).map(|fail| code!(if __end - __p < #least { #fail }));
        code!(let __end = #end; #check __p = __end;)
    }

    pub(super) fn skip(&mut self, skip: &Skip) -> TokenStream {
        match skip {
            &Skip::Over(set) => self.scan(set, if set.byte_count() >= 128 { 0 } else { 2 }),
            Skip::Until(probes) => {
                self.known = Symbols::ALL;
                let ([(near, one), (far, other)], first) = (probes.pair, members(probes.first));
                let (one, other) = (self.scanned_class(one), self.scanned_class(other));
                code!(__p = __rt::seek::<#one, #near, #other, #far>(#first, __b, __p);)
            }
        }
    }

    /// The definitions of the classes that were scanned.
    pub(super) fn class_items(&self) -> TokenStream {
        let item = |(index, &set): (usize, &Symbols)| {
            let (name, members, (ranges, are_members)) = (numbered("Class", index), members(set), vector_ranges(set));
            let compare = |(low, high)| match (number(low), number(high)) {
                (only, _) if low == high => code!(__rt::Lanes::equal(__block, #only)),
                (low, high) => code!(__rt::Lanes::between(__block, #low, #high)),
            };
            let found = ranges.into_iter().map(compare).reduce(|a, b| code!(__rt::Lanes::or(#a, #b)));
            let flip = are_members.then(|| code!(^ 0xffff));
            code! {
                struct #name;
                impl __rt::Class for #name {
                    const MEMBERS: &'static [__rt::u8; 257] = #members;
                    #[inline(always)]
                    fn outsiders(__block: __rt::Block) -> __rt::u32 { __rt::Lanes::mask(#found) #flip }
                }
            }
        };
        self.classes.iter().enumerate().map(item).collected()
    }
}
