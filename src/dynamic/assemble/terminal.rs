//! The code that looks at the input: literals, classes and scans.

use super::Assembler;
use crate::dynamic::machine::instruction::{Address, Op, Other};
use crate::dynamic::machine::scanner::{CharacterSet, Needle, OwnedWords, Scanner, Seeker};
use alloc::{boxed::Box, sync::Arc, vec::Vec};
use pegsmith_compiler::flow::{self, Scan, SymbolTest, Width, WordTable};
use pegsmith_compiler::sets::{CharSet, Compared, Literal, Symbols};
use pegsmith_runtime::__private::{ByteSet, END, PackedLiteral};

pub(super) fn packed(literal: &Literal) -> PackedLiteral {
    PackedLiteral::shared(&literal.bytes, literal.any_case)
}

/// The symbols that pass `test`.
fn passing(test: &SymbolTest) -> Symbols {
    match test {
        SymbolTest::Always => Symbols::ALL,
        SymbolTest::Never => Symbols::NONE,
        SymbolTest::Table(set) => *set,
        SymbolTest::Ranges(ranges) => {
            let bytes =
                ranges.iter().flat_map(|&(low, high)| low..=high).filter_map(|symbol| u8::try_from(symbol).ok());
            let has_end = ranges.iter().any(|&(_, high)| high == END);
            Symbols::from_iter(bytes) | if has_end { Symbols::END } else { Symbols::NONE }
        }
    }
}

impl Assembler<'_> {
    pub(super) fn set(&mut self, symbols: Symbols) -> Arc<ByteSet> {
        let new = || {
            let bytes = symbols & !Symbols::END;
            let Compared { ranges, are_members } = if bytes.is_empty() {
                Compared { ranges: [(0, 255)].into(), are_members: false }
            } else {
                bytes.compared()
            };
            let ranges = Vec::from_iter(ranges.into_iter().map(|(low, high)| (low as u8, high as u8)));
            Arc::new(ByteSet::new(&ranges, are_members, symbols.contains(END)))
        };
        Arc::clone(self.sets.entry(symbols.bits()).or_insert_with(new))
    }

    pub(super) fn require(&mut self, test: &SymbolTest, next: Address, otherwise: Address) -> Address {
        match test {
            SymbolTest::Always => next,
            SymbolTest::Never => otherwise,
            SymbolTest::Ranges(_) | SymbolTest::Table(_) => {
                let set = self.set(passing(test));
                self.test(Op::Require(set), next, otherwise)
            }
        }
    }

    pub(super) fn advance(&mut self, test: &SymbolTest, width: Width, next: Address, otherwise: Address) -> Address {
        if width == Width::Character {
            let skip = self.add(Op::SkipCharacter, next);
            return self.require(test, skip, otherwise);
        }
        let set = self.set(passing(test));
        self.test(Op::Advance(set), next, otherwise)
    }

    pub(super) fn literal(&mut self, literal: &Literal, next: Address, otherwise: Address) -> Address {
        self.test(Op::Literal(Box::new((packed(literal), literal.bytes.len()))), next, otherwise)
    }

    pub(super) fn character(&mut self, set: &CharSet, next: Address, otherwise: Address) -> Address {
        self.test(Other::Character(CharacterSet::new(set)), next, otherwise)
    }

    pub(super) fn scan(&mut self, scan: &Scan, next: Address) -> Address {
        let op = match *scan {
            Scan::Blockwise { bytes, lead: 0 } => Op::LongScan(self.set(bytes)),
            Scan::Blockwise { bytes, .. } => Op::Scan(self.set(bytes)),
            Scan::ToEnd | Scan::Bytewise(_) | Scan::BytewiseFirst(_) | Scan::Seek(_) => {
                Other::Scan(self.scanner(scan)).into()
            }
        };
        self.add(op, next)
    }

    pub(super) fn non_empty_scan(&mut self, scan: &Scan, next: Address, otherwise: Address) -> Address {
        let bytes = match *scan {
            Scan::ToEnd => !Symbols::END,
            Scan::Bytewise(bytes) | Scan::BytewiseFirst(bytes) | Scan::Blockwise { bytes, .. } => bytes,
            Scan::Seek(_) => unreachable!("only a loop seeks"),
        };
        let rest = self.scan(scan, next);
        self.advance(&SymbolTest::Table(bytes), Width::Byte, rest, otherwise)
    }

    pub(super) fn word(&mut self, scan: &Scan, table: &WordTable, next: Address, otherwise: Address) -> Address {
        let starts =
            table.starts.iter().map(|&start| u16::try_from(start).expect("the compiler keeps a table that small"));
        let words = OwnedWords { starts: starts.collect(), words: table.words.iter().map(packed).collect() };
        self.with_slot(|this, start| {
            let looked_up = this.test(Other::Word { words, start }, next, otherwise);
            let scanned = this.scan(scan, looked_up);
            this.add(Op::Save(start), scanned)
        })
    }

    fn scanner(&mut self, scan: &Scan) -> Scanner {
        match scan {
            Scan::ToEnd => Scanner::ToEnd,
            &Scan::Bytewise(bytes) => Scanner::Bytewise(self.set(bytes)),
            &Scan::BytewiseFirst(bytes) => Scanner::BytewiseFirst(self.set(bytes)),
            &Scan::Blockwise { bytes, .. } => Scanner::Blockwise(self.set(bytes)),
            Scan::Seek(probes) => Scanner::Seek {
                first: self.set(probes.first),
                pair: probes.pair.map(|(offset, bytes)| (offset, self.set(bytes))),
                wide: probes.wide.clone(),
            },
        }
    }

    pub fn seeker(&mut self, seeker: &flow::Seeker) -> Seeker {
        Seeker {
            vector_search: seeker.vector_search.as_ref().map(|search| (search.probes.clone(), self.set(search.first))),
            scanner: seeker.scan.as_ref().map(|scan| self.scanner(scan)),
            prefix: seeker.prefix.iter().map(|&symbols| self.set(symbols)).collect(),
        }
    }

    pub fn needle(&mut self, needle: &flow::Needle) -> Needle {
        Needle { seeker: self.seeker(&needle.seeker), before: self.set(needle.before) }
    }
}
