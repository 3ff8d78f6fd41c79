//! Mistakes in numbers, bytes, conditions, arguments, look-behind and `|>`.
#![deny(warnings)]

use pegsmith::grammar;

grammar! { #[input([u8])] struct NoOrder; pub n: u16 <- %{u16} }
grammar! { #[input([u8])] struct Misspelt; pub n: u64 <- %{uleb} / %{u32ble} }
grammar! { struct NumberOnText; pub n: u8 <- %{u8} }
grammar! { #[input([u8])] struct TwoBytes; pub magic <- 0xCAFE }
grammar! { struct ByteOnText; pub a <- 0x41 }

grammar! { struct BareCondition; pub a <- %if 'a' }
grammar! { struct NoBool; pub a <- {:n: digit :} %if(n) digit: u8 <- %d ->? str::parse }
grammar! { struct LaterGroup; pub a <- %if(n > 0) {:n: digit :} digit: u8 <- %d ->? str::parse }

grammar! { struct NoArguments; pub a <- run  run(n: usize) <- 'a'^(n) }
grammar! { struct TooMany; pub a <- run(1, 2)  run(n: usize) <- 'a'^(n) }
grammar! { struct WrongType; pub a <- run("1")  run(n: usize) <- 'a'^(n) }
grammar! { struct NoType; pub a <- run(1)  run(n) <- 'a'^(n) }
grammar! { struct Twice; pub run(n: usize, n: u8) <- 'a'^(n) }
grammar! { struct NotCopy; pub run(name: String) <- %if(name.is_empty()) }
grammar! { struct Growing; pub sum(n: usize) <- sum(n + 1) '+' / 'a' }
grammar! { struct Borrowing; pub all <- item("a")*  #[recover(';')] item(name: &[u8]) <- %if(name.is_empty()) 'a' }

grammar! { struct LongBehind; pub a <- !< "ab" 'c' }
grammar! { struct NothingInside; pub a <- .* |> }
grammar! { struct ReadTwice; pub list <- '(' (list* |> (list*)) ')' }

fn main() {}
