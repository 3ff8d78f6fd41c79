//! `stream`: records from a reader, its errors, its limit, and the work that a slow sender causes.

use pegsmith::{Error, ErrorKind, Parser, Stream, Yields, grammar};
use std::cell::Cell;
use std::io::{self, Read};

grammar! {
    struct Text;
    pub line: &'i str <- { [^ '\r' '\n']* } '\r'? '\n'
    #[skip(%s / '#' [^ '\n']*)]
    pub sum: (usize, u32) <- {} number (('+' number) >> u32::wrapping_add)*
    #[token] number: u32 <- %d+ ->? str::parse
    pub digits: &'i str <- { %d* }
}

grammar! {
    #[input([u8])]
    struct Binary;
    pub frame: &'i [u8] <- {:n: length :} { .^(n) }
    length: usize <- . -> |bytes: &[u8]| { usize::from(bytes[0]) }
    pub unit <- [^ '!']
}

/// Gives at most so many bytes at a time.
pub struct Pieces<R>(pub R, pub usize);

impl<R: Read> Read for Pieces<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.1.min(buffer.len());
        self.0.read(&mut buffer[..size])
    }
}

/// Gives these outcomes, and must not be asked for more.
struct Script<const N: usize>(std::array::IntoIter<Result<&'static str, io::ErrorKind>, N>);

impl<const N: usize> Read for Script<N> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.next().expect("the stream waited for input")?.as_bytes().read(buffer)
    }
}

fn script<const N: usize>(outcomes: [Result<&'static str, io::ErrorKind>; N]) -> Script<N> {
    Script(outcomes.into_iter())
}

fn ours(error: io::Error) -> Error {
    assert_eq!(error.kind(), io::ErrorKind::InvalidData);
    error.downcast().unwrap()
}

/// Each record as `Debug` shows it, and the error that ends them.
fn drain<R, S: Read>(mut stream: Stream<R, S>) -> (Vec<String>, Option<Error>)
where
    R: for<'i> Yields<'i, Output: std::fmt::Debug>,
{
    let mut records = Vec::new();
    let error = loop {
        match stream.read() {
            Ok(Some(record)) => records.push(format!("{record:?}")),
            outcome => break outcome.err().map(ours),
        }
    };
    assert!(stream.read().unwrap().is_none());
    (records, error)
}

/// The same, which no way to cut the input may change.
fn outcome<R>(parser: Parser<R>, max_record: usize, input: impl AsRef<[u8]>) -> (Vec<String>, Option<Error>)
where
    R: for<'i> Yields<'i, Output: std::fmt::Debug>,
{
    let cut = |size| drain(parser.stream(Pieces(input.as_ref(), size)).max_record(max_record));
    let whole = cut(usize::MAX);
    (1..20).for_each(|size| assert_eq!(cut(size), whole, "in pieces of {size}"));
    whole
}

fn message((_, error): (Vec<String>, Option<Error>)) -> String {
    error.unwrap().to_string()
}

#[test]
fn a_cut_in_a_character_a_mark_or_a_line_end_changes_nothing() {
    let (records, error) = outcome(Text.line(), 99, "\u{feff}é日\r\n😎\n\u{feff}\n");
    assert_eq!((records, error), (["\"é日\"", "\"😎\"", "\"\\u{feff}\""].map(String::from).to_vec(), None));
    assert_eq!(outcome(Text.line(), 99, "\u{feff}"), (vec![], None));
    assert_eq!(outcome(Binary.frame(), 99, b"\x02\xff\xfe\x00\x01a").0, ["[255, 254]", "[]", "[97]"]);
}

#[test]
fn positions_count_from_the_offset_and_blanks_may_end_the_stream() {
    let mut sums = Text.sum().stream(Pieces("\u{feff}1 + 2 # three\n 4\n# end".as_bytes(), 3));
    assert_eq!((sums.read().unwrap(), sums.offset()), (Some((0, 3)), 3));
    assert_eq!((sums.read().unwrap(), sums.offset()), (Some((10, 4)), 8));
    assert_eq!(sums.read().unwrap(), None);
}

#[test]
fn a_certain_record_is_answered_and_an_error_of_the_reader_passes_through() {
    use io::ErrorKind::{Interrupted, TimedOut};
    let mut lines = Text.line().stream(script([Ok("a\nb"), Err(Interrupted), Err(TimedOut), Ok("c\n"), Ok("")]));
    assert_eq!(lines.read().unwrap(), Some("a"));
    assert_eq!(lines.read().unwrap_err().kind(), TimedOut);
    assert_eq!(lines.read().unwrap(), Some("bc"));
    assert_eq!((lines.read().unwrap().is_none(), lines.read().unwrap().is_none()), (true, true));

    let error = ours(Text.sum().stream(script([Ok("1 + 99999999999 + 2")])).read().unwrap_err());
    assert_eq!((error.kind(), error.span()), (ErrorKind::Rejected, 4..15));
}

#[test]
fn errors_count_from_the_start_of_the_stream() {
    let many = "é\n".repeat(5000);
    let error = outcome(Text.line(), 99, many.clone() + "ab\rc").1.unwrap();
    assert_eq!((error.to_string(), error.span()), ("5001:4: expected '\\n', found 'c'".into(), 15_003..15_004));
    assert_eq!(message(outcome(Text.sum(), 99, "\u{feff}1 2 3 x")), "1:7: expected number, found 'x'");
    assert_eq!(message(outcome(Binary.unit(), 99, "\u{feff}a\né日😎!")), "2:4: expected anything but '!', found '!'");
    assert!(outcome(Text.line(), 99, "a\nb").1.unwrap().is_incomplete());
}

#[test]
fn bytes_that_are_no_text_end_the_stream_after_the_records_before_them() {
    for input in
        [&b"a\n\xc3\xa9\xff\n"[..], b"a\n\xc3\xa9\xe6\x97", b"a\n\xc3\xa9\xe6a\n", b"a\n\xc3\xa9\x80\x80\x80\x80\n"]
    {
        let (records, error) = outcome(Text.line(), 99, input);
        let error = error.unwrap();
        assert_eq!((records.len(), error.kind(), error.offset()), (1, ErrorKind::Encoding, 4));
        assert_eq!(error.to_string(), "2:2: the bytes here are not UTF-8");
    }
}

#[test]
fn a_match_of_nothing_is_an_error() {
    assert_eq!(message(outcome(Text.digits(), 99, "12x")), "1:3: expected a digit or end of input, found 'x'");
}

#[test]
fn max_record_is_exact() {
    let (records, error) = outcome(Text.line(), 5, "abcd\nabcd\nabcde\nab\n");
    let error = error.unwrap();
    assert_eq!((records.len(), error.kind()), (2, ErrorKind::TooLong));
    assert_eq!(error.to_string(), "3:1: this record is longer than the stream's max_record of 5 bytes");
    // Each of these has to look past the limit to see that it has ended.
    assert_eq!(
        outcome(Text.sum(), 30, format!("{:>30}{:>30}", 1, 2)),
        (vec!["(29, 1)".into(), "(29, 2)".into()], None)
    );
    assert_eq!(outcome(Text.line(), usize::MAX, "a\n").0.len(), 1);
    assert_eq!(outcome(Text.line(), 0, "\n").1.unwrap().kind(), ErrorKind::TooLong);
}

#[test]
fn an_endless_record_is_refused_without_reading_much_more() {
    let mut endless = io::repeat(b'1').take(u64::MAX);
    let error = ours(Text.digits().stream(&mut endless).max_record(200_000).read().unwrap_err());
    assert_eq!(error.kind(), ErrorKind::TooLong);
    assert!(u64::MAX - endless.limit() < 300_000);
    let error = ours(Text.sum().stream(io::repeat(b'\n')).max_record(1000).read().unwrap_err());
    assert_eq!(error.kind(), ErrorKind::TooLong);
}

thread_local!(static LOOKS: Cell<usize> = const { Cell::new(0) });

fn letter(found: char) -> bool {
    LOOKS.set(LOOKS.get() + 1);
    found == 'a'
}

#[test]
fn a_slow_sender_causes_linear_work() {
    grammar! { struct Inner; pub run <- %letter+ }
    grammar! {
        struct Long;
        pub run <- %letter* ';'
        pub counted <- %letter^2000 %letter^(2 * 1000) ';'
        pub nest <- '[' (nest / %letter+ / ',')* ']'
        pub tail <- 'a' %letter tail / ';'
        pub twice <- %letter* '!' / %letter* ';'
        pub tags <- ({:tag: %letter :} '-' =tag)* ';'
        pub borrowed <- (%(Inner.run()) ','?)* ';'
        #[skip(' ')]
        pub sum <- #[left] sum '+' sum / #[nonassoc] sum '<' sum / #[postfix] sum ';' / %letter
    }
    #[track_caller]
    fn assert_linear(parser: Parser<impl for<'i> Yields<'i, Input = str>>, input: String) {
        let (start, rest) = input.as_bytes().split_at(input.len() / 2);
        for (first, then, looks_a_byte) in [(3, 3, 25), (usize::MAX, 3, 25), (500, 500, 5)] {
            LOOKS.set(0);
            let mut stream = parser.stream(Pieces(start, first).chain(Pieces(rest, then)));
            assert!(stream.read().unwrap().is_some() && stream.read().unwrap().is_none());
            // To start afresh after each small piece would take some 700 looks a byte.
            assert!(LOOKS.get() < looks_a_byte * input.len(), "{} looks in pieces of {first}", LOOKS.get());
        }
    }
    let ended = |unit: &str| unit.repeat(4000) + ";";
    assert_linear(Long.run(), ended("a"));
    assert_linear(Long.counted(), ended("a"));
    assert_linear(Long.nest(), format!("[{0},[{0}],{1}]", "[aa,[a]],".repeat(500), "a".repeat(2000)));
    assert_linear(Long.tail(), ended("a"));
    assert_linear(Long.twice(), ended("a"));
    assert_linear(Long.tags(), ended("a-a"));
    assert_linear(Long.borrowed(), ended("aa,"));
    assert_linear(Long.sum(), "a < a + ".repeat(1000) + "a;");
}

#[test]
fn a_function_never_sees_text_that_an_earlier_alternative_takes() {
    grammar! {
        struct Order;
        pub item: () <- "abc!" / word / (. -> |other: &str| { assert_ne!(other, "a") }) => |_, ()| { true }
        word: () <- [a-z]+ ';'?
    }
    assert_eq!(outcome(Order.item(), 99, "ab;?abc!").0.len(), 3);
}

#[test]
fn the_reader_and_the_bytes_after_the_last_record_are_given_back() {
    let input = [&b"1 + 2;\xff"[..], &[0xfe; 9000]].concat();
    for size in [1, 4, usize::MAX] {
        let mut sums = Text.sum().stream(Pieces(&input[..], size));
        assert_eq!(sums.read_with_range().unwrap(), Some(((0, 3), 0..5)));
        let (mut reader, mut rest) = sums.into_parts();
        reader.read_to_end(&mut rest).unwrap();
        assert_eq!(rest, input[5..]);
    }
}

#[test]
fn an_error_of_the_reader_does_not_disturb_the_skipping_of_a_bad_record() {
    let outcomes = [Ok("a\rb"), Err(io::ErrorKind::WouldBlock), Ok("c\nd\n"), Ok("")];
    let mut lines = Text.line().stream(script(outcomes)).resync(b'\n');
    assert_eq!(ours(lines.read().unwrap_err()).offset(), 2);
    assert_eq!(lines.read().unwrap_err().kind(), io::ErrorKind::WouldBlock);
    assert_eq!(lines.read_with_range().unwrap(), Some(("d", 5..7)));
    assert_eq!(lines.read().unwrap(), None);
}

#[test]
fn a_stream_can_move_to_another_thread() {
    let mut lines = Text.line().stream("a\nb\n".as_bytes());
    assert_eq!(lines.read().unwrap(), Some("a"));
    assert_eq!(std::thread::spawn(move || lines.read().unwrap().map(String::from)).join().unwrap().unwrap(), "b");
}

#[test]
fn it_does_not_wait_where_partial_has_answered() {
    grammar! {
        #[skip(' ')]
        #[allow(deprecated, reason = "one predicate never holds on purpose")]
        struct G;
        pub never <- 'a' (!(.*) .)*
        pub refuted <- 'a' (&letters '1')?
        pub decided <- 'a' &letters
        pub in_choice <- 'a' (!(letters / '1'?) . / "")
        #[token] letters <- %a+
    }
    struct Silent;
    impl Read for Silent {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::WouldBlock.into())
        }
    }
    fn check(parser: Parser<impl for<'i> Yields<'i, Input = str, Output = ()>>) {
        for length in [100, 1000] {
            let input = "a".to_owned() + &"x".repeat(length);
            assert_eq!(parser.partial(&input), Ok(Some(((), 1))));
            assert_eq!(parser.stream(input.as_bytes().chain(Silent)).read().ok(), Some(Some(())), "{length}");
        }
    }
    check(G.never());
    check(G.refuted());
    check(G.decided());
    check(G.in_choice());
}

#[test]
fn a_last_position_waits_for_the_end_of_the_blanks_before_it() {
    grammar! {
        #[skip(' ' / '(' [^ ')']* ')'^"never closed")]
        struct G;
        pub next: usize <- %a {}
    }
    let (spaces, comment) = (" ".repeat(100), format!("({}", "x".repeat(99)));
    for (blanks, rest) in [(spaces, " b"), (comment, ")b")] {
        let start = format!("a{blanks}");
        assert_eq!(G.next().partial(&start), Ok(None));
        assert_eq!(G.next().stream(start.as_bytes().chain(rest.as_bytes())).read().unwrap(), Some(102));
    }
}
