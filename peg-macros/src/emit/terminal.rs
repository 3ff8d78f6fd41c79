//! The code that looks at the input: literals, classes and scans.

use super::emitter::Emitter;
use super::exit::Exit;
use super::names::{number, numbered, variable};
use pegsmith_compiler::flow::{Scan, SymbolTest, TrieTable, Width, WordTable};
use pegsmith_compiler::ir::Var;
use pegsmith_compiler::sets::{CharSet, Compared, Literal, Symbols};
use pegsmith_runtime::__private::Stride;
use proc_macro2::{Ident, Span, TokenStream};

fn byte_string(bytes: &[u8]) -> proc_macro2::Literal {
    proc_macro2::Literal::byte_string(bytes)
}

pub fn members(set: Symbols) -> proc_macro2::Literal {
    let table: Vec<u8> = (0..=256).map(|symbol| set.contains(symbol).into()).collect();
    byte_string(&table)
}

pub fn range_patterns(ranges: impl IntoIterator<Item = (usize, usize)>) -> TokenStream {
    let patterns = ranges.into_iter().map(|(low, high)| {
        let (first, last) = (number(low), number(high));
        if low == high { code!(#first) } else { code!(#first..=#last) }
    });
    code!(#(#patterns)|*)
}

/// The test as a condition that may follow an `if`.
pub fn condition(test: &SymbolTest) -> TokenStream {
    match test {
        SymbolTest::Always => code!(true),
        SymbolTest::Never => code!(false),
        SymbolTest::Ranges(ranges) => {
            let pattern = range_patterns(ranges.iter().copied());
            code!(let #pattern = __rt::byte_at(__b, __p))
        }
        SymbolTest::Table(set) => {
            let members = members(*set);
            code!(__rt::among(#members, __b, __p))
        }
    }
}

fn only_if(test: &SymbolTest, then: TokenStream, exit: &Exit) -> TokenStream {
    if *test == SymbolTest::Always {
        return then;
    }
    let condition = condition(test);
    code!(if #condition { #then } else { #exit })
}

pub fn require(test: &SymbolTest, exit: &Exit) -> TokenStream {
    only_if(test, TokenStream::new(), exit)
}

pub fn advance(test: &SymbolTest, width: Width, exit: &Exit) -> TokenStream {
    let advance = match width {
        Width::Byte => code!(__p += 1;),
        Width::Character => code!(__p = __rt::after_character(__b, __p);),
    };
    only_if(test, advance, exit)
}

pub fn literal(Literal { bytes, any_case, .. }: &Literal, exit: &Exit) -> TokenStream {
    let (text, length) = (byte_string(bytes), number(bytes.len()));
    let compare = if *any_case { code!(literal_in_any_case) } else { code!(literal) };
    code!(if __rt::#compare(__b, __p, #text) { __p += #length; } else { #exit })
}

pub fn decode(set: &CharSet, exit: &Exit) -> TokenStream {
    let pattern = range_patterns(set.ranges().iter().map(|&(low, high)| (low as usize, high as usize)));
    code!(if let __rt::Some((#pattern, __end)) = __rt::code_point(__in, __p) { __p = __end; } else { #exit })
}

impl Emitter<'_> {
    pub(super) fn scan(&mut self, scan: &Scan) -> TokenStream {
        match *scan {
            Scan::ToEnd => code!(__p = __b.len();),
            Scan::Bytewise(bytes) => {
                let members = members(bytes);
                code!(__p = __rt::span_bytewise(#members, __b, __p);)
            }
            Scan::BytewiseFirst(bytes) => {
                let class = self.scanned_class(bytes);
                code!(__p = __rt::span_bytewise_first(#class, __b, __p);)
            }
            Scan::Blockwise { bytes, lead } => {
                let (class, lead) = (self.scanned_class(bytes), number(lead));
                let span = if self.flow.is_large { code!(span_apart) } else { code!(span) };
                code!(__p = __rt::#span::<_, #lead>(#class, __b, __p);)
            }
            Scan::Seek(ref probes) => self.seek(probes),
        }
    }

    pub(super) fn scan_keeping_stops(&mut self, bytes: Symbols) -> TokenStream {
        let class = self.scanned_class(bytes);
        code!(__p = __cx.stops.span(#class, __b, __p);)
    }

    pub(super) fn counted_scan(&mut self, bytes: Symbols, least: usize, most: usize, exit: &Exit) -> TokenStream {
        let end = self.bounded_scan(bytes, code!(#most));
        let check = (least > 0).then(|| code!(if __end - __p < #least { #exit }));
        code!(let __end = #end; #check __p = __end;)
    }

    pub(super) fn unpadded(&mut self, zero: u8, digits: Symbols, most: Option<u32>, exit: &Exit) -> TokenStream {
        let (class, most) = (self.scanned_class(digits), most.map_or(code!(!0), |most| code!(#most as _)));
        code!(let __start = __p; __p = __rt::span_unpadded(#class, __b, __p, #zero, #most); if __p == __start { #exit })
    }

    pub(super) fn computed_scan(&mut self, bytes: Symbols, count: Var, exit: &Exit) -> TokenStream {
        let count = variable(count, Span::call_site());
        let end = self.bounded_scan(bytes, code!(#count.most));
        code! {
            if !__cx.look_ahead.has_room(__b, __p, #count.least) { #exit }
            let __end = #end;
            if __end - __p < #count.least { __cx.look_ahead.note(__end, 0); #exit }
            __p = __end;
        }
    }

    /// The end of a run of the `bytes` that is no longer than `most`.
    pub(super) fn bounded_scan(&mut self, bytes: Symbols, most: TokenStream) -> TokenStream {
        if bytes == !Symbols::END {
            return code!(__p + __rt::at_most(__b.len() - __p, #most));
        }
        let class = self.scanned_class(bytes);
        code!(__rt::span_up_to(#class, __b, __p, #most))
    }

    pub(super) fn look_up(&mut self, set: &CharSet, exit: &Exit) -> TokenStream {
        let ascii = (0..128).filter(|&code| set.contains(code)).fold(0_u128, |bits, code| bits | 1 << code);
        let ranges = numbered("RANGES", index_in(&mut self.searched_sets, set));
        code!(if let __rt::Some(__end) = __rt::member(#ascii, #ranges, __in, __p) { __p = __end; } else { #exit })
    }

    pub(super) fn not_after(&mut self, set: &CharSet, exit: &Exit) -> TokenStream {
        let ranges = numbered("RANGES", index_in(&mut self.searched_sets, set));
        code!(if __cx.is_after(#ranges, __in, __p) { #exit })
    }

    pub(super) fn word(&mut self, scan: &Scan, table: &WordTable, exit: &Exit) -> TokenStream {
        let (scan, words) = (self.scan(scan), numbered("WORDS", index_in(&mut self.word_tables, table)));
        code!(let __start = __p; #scan if !#words.contains(__b, __start, __p) { #exit })
    }

    pub(super) fn trie(&mut self, table: &TrieTable) -> Ident {
        numbered("TRIE", index_in(&mut self.tries, table))
    }

    pub(super) fn scanned_class(&mut self, set: Symbols) -> Ident {
        numbered("Class", index_in(&mut self.classes, &set))
    }

    /// The definitions of the classes and the words that the code has asked for.
    pub(super) fn class_items(&self) -> TokenStream {
        let scanned = self.classes.iter().enumerate().map(|(index, &set)| class_item(numbered("Class", index), set));
        let searched = self.searched_sets.iter().enumerate().map(|(index, set)| {
            let (name, ranges) =
                (numbered("RANGES", index), set.ranges().iter().map(|(low, high)| code!((#low, #high))));
            code!(static #name: &[(__rt::u32, __rt::u32)] = &[#(#ranges),*];)
        });
        let words =
            self.word_tables.iter().enumerate().map(|(index, table)| words_item(numbered("WORDS", index), table));
        let tries = self.tries.iter().enumerate().map(|(index, table)| trie_item(numbered("TRIE", index), table));
        scanned.chain(searched).chain(words).chain(tries).collect()
    }
}

/// The index of `item` in `list`, to which it is added if it is new.
pub fn index_in<T: Clone + PartialEq>(list: &mut Vec<T>, item: &T) -> usize {
    list.iter().position(|known| known == item).unwrap_or_else(|| {
        list.push(item.clone());
        list.len() - 1
    })
}

fn packed_literal(Literal { bytes, any_case, .. }: &Literal) -> TokenStream {
    let bytes = byte_string(bytes);
    code!(__rt::PackedLiteral::new(#bytes, #any_case))
}

fn words_item(name: Ident, WordTable { starts, words }: &WordTable) -> TokenStream {
    let (starts, words) = (starts.iter().copied().map(number), words.iter().map(packed_literal));
    code!(static #name: __rt::Words<'static> = __rt::Words { starts: &[#(#starts),*], words: &[#(#words),*] };)
}

fn trie_item(name: Ident, TrieTable { nodes, candidates, literals }: &TrieTable) -> TokenStream {
    let [nodes, candidates] = [nodes, candidates].map(|numbers| numbers.iter().copied().map(number));
    let longest = literals.iter().map(|literal| literal.bytes.len()).fold(0, usize::max);
    let literals = literals.iter().map(packed_literal);
    code! {
        static #name: __rt::Trie<'static> = __rt::Trie {
            nodes: &[#(#nodes),*],
            candidates: &[#(#candidates),*],
            literals: &[#(#literals),*],
            longest: #longest,
        };
    }
}

fn class_item(name: Ident, set: Symbols) -> TokenStream {
    let Compared { ranges, are_members } = set.compared();
    let comparisons = ranges.into_iter().map(|(low, high)| {
        let (first, last) = (number(low), number(high));
        if low == high {
            code!(__rt::Lanes::equal(__block, #first))
        } else {
            code!(__rt::Lanes::between(__block, #first, #last))
        }
    });
    let found = comparisons.reduce(|a, b| code!(__rt::Lanes::or(#a, #b)));
    let flip = are_members.then(|| code!(^ 0xffff));
    let stride = match set.stride() {
        Stride::Blocks => code!(Blocks),
        Stride::BlocksUpTo(usual) => code!(BlocksUpTo(#usual)),
        Stride::Range(low, high) => code!(Range(#low, #high)),
        Stride::Repeats => code!(Repeats),
    };
    let members = members(set);
    code! {
        #[derive(::core::clone::Clone, ::core::marker::Copy)]
        struct #name;
        impl __rt::Class for #name {
            const STRIDE: __rt::Stride = __rt::Stride::#stride;
            #[inline(always)]
            fn members(&self) -> &[__rt::u8; 257] { #members }
            #[inline(always)]
            fn outsiders(self, __block: __rt::Block) -> __rt::u32 { __rt::Lanes::mask(#found) #flip }
        }
    }
}
