//! The struct: its generics, its fields and its attributes.

use pegsmith::{Cursor, grammar};
use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::str::FromStr;

#[test]
fn type_and_const_parameters() {
    grammar! {
        #[derive(Default)]
        struct List<T: FromStr, const MOST: usize = 2> where T: Clone { items: PhantomData<T> }
        pub list: Vec<T> <- {| item (',' item)* |} => |_, all| { (all.len() <= MOST).then_some(all) }
        #[memo]
        item: T <- [^',']+ => |_, text| { text.parse().ok() }
    }
    assert_eq!(List::<u8>::default().list().parse("1,2").unwrap(), [1, 2]);
    assert!(List::<u8>::default().list().validate("1,2,3").is_err());
    assert!(List::<bool, 3>::default().list().validate("true,true,false").is_ok());
}

#[test]
fn functions_as_fields() {
    grammar! {
        struct Mapping<F: Fn(&str) -> T, T> { convert: F }
        pub one: T <- %a+ -> |word| { (self.convert)(word) }
    }
    assert_eq!(Mapping { convert: str::len }.one().parse("abc").unwrap(), 3);
}

#[test]
fn state_that_borrows_the_input() {
    grammar! {
        #[derive(Default)]
        struct Names<'i> { seen: RefCell<Vec<&'i str>> }
        pub unique: () <- (%a+ => self.note ' '?)*
    }
    impl<'i> Names<'i> {
        fn note(&self, _: &mut Cursor<'i>, name: &'i str) -> Result<(), String> {
            if self.seen.borrow().contains(&name) {
                return Err(format!("`{name}` again"));
            }
            self.seen.borrow_mut().push(name);
            Ok(())
        }
    }
    let (text, names) = (String::from("a b"), Names::default());
    names.unique().parse(&text).unwrap();
    assert_eq!(*names.seen.borrow(), ["a", "b"]);
}

#[test]
fn values_that_borrow_the_state() {
    grammar! {
        struct Dictionary<'d> { words: &'d [String], total: Cell<usize> }
        pub entry: (&'d str, &'i str) <- %d -> |index| { self.words[index.parse::<usize>().unwrap()].as_str() } { .* }
        pub sum: usize <- {} (. >> self.add)*
    }
    impl Dictionary<'_> {
        fn add(&self, sum: usize, text: &str) -> usize {
            self.total.set(self.total.get() + 1);
            sum + text.len()
        }
    }
    let words = ["zero".to_string()];
    let dictionary = Dictionary { words: &words, total: Cell::new(0) };
    let word = dictionary.entry().parse(&String::from("0 rest")).unwrap().0;
    assert_eq!(word, "zero");
    assert_eq!((dictionary.sum().parse("aé").unwrap(), dictionary.total.get()), (3, 2));
}

#[test]
fn visibility_and_attributes_pass_through() {
    mod inner {
        pegsmith::grammar! {
            #[derive(Clone, Copy, Debug, PartialEq)]
            pub(super) struct G;
            /// A documented rule.
            pub(super) start <- 'a'
        }
        pegsmith::grammar! {
            #[cfg(any())]
            struct Absent;
            pub start: Missing <- 'a' -> missing
        }
    }
    assert_eq!(format!("{:?}", inner::G), "G");
    assert!(inner::G.start().validate("a").is_ok());
}

#[test]
fn a_rule_can_yield_self() {
    grammar! {
        #[derive(Clone, Debug, PartialEq)]
        struct Counter<T: Clone> { count: usize, tag: T }
        #[memo]
        pub counted: Option<Self> <- .* -> |text| { Some(Self { count: self.count + text.len(), ..self.clone() }) }
    }
    assert_eq!(Counter { count: 1, tag: 'x' }.counted().parse("ab").unwrap(), Some(Counter { count: 3, tag: 'x' }));
}
