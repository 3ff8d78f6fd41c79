use super::convert::{LONGEST_LINE, convert};
use super::input::{Input, NOT_TEXT, decoded};
use super::output::{Output, Status};
use super::{pattern, run};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::{cell::RefCell, net::Ipv6Addr};

const GRAMMAR: &str = include_str!("sample.grammar");
const LOG: &str = include_str!("sample.log");

fn input<'a>(name: &str, bytes: impl Read + 'a) -> Input<'a> {
    Input { name: name.into(), reader: Ok(decoded(bytes)) }
}

/// The records, the reports and the status.
fn outcome(job: impl FnOnce(&mut Output<Vec<u8>, Vec<u8>>) -> io::Result<()>) -> (String, String, Status) {
    let mut output = Output::new(Vec::new(), Vec::new());
    job(&mut output).unwrap();
    (String::from_utf8(output.records).unwrap(), String::from_utf8(output.reports).unwrap(), output.status)
}

fn converted(grammar: impl AsRef<[u8]>, log: impl AsRef<[u8]>) -> (String, String, Status) {
    outcome(|output| match pattern::load(input("grammar", grammar.as_ref()), output)? {
        Some(grammar) => convert(&grammar, input("log", log.as_ref()), output),
        None => Ok(()),
    })
}

/// What a pattern makes of each of the `texts` as JSON, or `-` if it refuses that.
fn values<const N: usize>(source: &str, texts: [&str; N]) -> [String; N] {
    let grammar = pattern::build(source).unwrap();
    assert_eq!(grammar.warnings(), []);
    texts.map(|text| grammar.parser().parse(text).map_or("-".into(), |value| value.to_string()))
}

#[test]
fn the_sample_becomes_json_lines() {
    let (records, reports, status) = converted(GRAMMAR, LOG);
    assert_eq!((&*reports, status), ("", Status::Fine));
    let records = Vec::from_iter(records.lines());
    assert_eq!(records.len(), 4);
    assert_eq!(
        records[1],
        concat!(
            r#"{"client":"2001:db8::2a","user":"zoë","time":"2024-03-09T17:05:02+01:00","method":"post","#,
            r#""path":"/api/orders","version":"2.0","status":201,"bytes":87,"referrer":"https://example.org/cart","#,
            r#""agent":"Mozilla/5.0 (X11; Linux x86_64)"}"#
        )
    );
    assert!(records[2].ends_with(r#""status":304,"bytes":null}"#));
    assert!(records[3].ends_with(r#""referrer":null,"agent":"A \"polite\" crawler"}"#));
}

#[test]
fn addresses_are_those_of_the_standard_library() {
    let texts = ["0.0.0.0", "255.249.199.99", "256.1.1.1", "1.1.1.256", "1.1.1", "01.1.1.1", "::1"];
    assert_eq!(values("ipv4", texts), [r#""0.0.0.0""#, r#""255.249.199.99""#, "-", "-", "-", "-", "-"]);

    let texts = ["::", "::1", "A::", "1:2:3:4:5:6:7:8", "1:2:3:4:5:6:1.2.3.4", "1:2:3", "1::2::3", "12345::", "::1.2"];
    let expected = texts.map(|text| text.parse::<Ipv6Addr>().map_or("-".into(), |address| format!("\"{address}\"")));
    assert_eq!(values("address", texts), expected);
    assert_eq!(values("address \": \" rest", ["::1: closed"]), [r#"["::1","closed"]"#]);
}

#[test]
fn numbers_strings_and_pairs() {
    assert_eq!(values("integer", ["007", "-3", "1.5"]), ["7", "-3", "-"]);
    assert_eq!(values("number", ["+1.5", "2E3", "1."]), ["1.5", "2000.0", "-"]);
    assert_eq!(values("or_dash<integer>", ["-", "-1"]), ["null", "-1"]);
    assert_eq!(values("quoted", [r#""""#, r#""\\\"\x41""#, r#""open\""#]), [r#""""#, r#""\\\"\\x41""#, "-"]);
    assert_eq!(values("pairs", [r#"a=1 b="x y"  c="#, r#"a="open"#]), [r#"{"a":"1","b":"x y","c":""}"#, "-"]);
}

#[test]
fn times_come_out_in_rfc_3339() {
    let texts = ["01/dec/1999:23:59:60 -0330", "01/Okt/1999:00:00:00 +0000", "32/Jan/1999:00:00:00 +0000"];
    assert_eq!(values("common_time", texts), [r#""1999-12-01T23:59:60-03:30""#, "-", "-"]);
    let texts = ["2024-03-09T17:05:00.25Z", "2024-03-09 17:05:00+01:00", "2024-13-09T17:05:00Z", "2024-03-09T17:05:00"];
    assert_eq!(
        values("rfc3339_time", texts),
        [r#""2024-03-09T17:05:00.25Z""#, r#""2024-03-09 17:05:00+01:00""#, "-", "-"]
    );
}

#[test]
fn a_grammar_may_have_blanks_and_names_of_its_own() {
    let source = "#[skip(' ')] struct Spaced; line <- ipv4 word _octet  word <- { \"UP\" }  _octet <- '!'";
    assert_eq!(values(source, [" 1.2.3.4  UP !", "1. 2.3.4 UP !"]), [r#"["1.2.3.4","UP"]"#, "-"]);
}

#[test]
fn functions_refuse_values_that_do_not_suit_them() {
    for source in ["integer -> lower", "({.} {.}) -> month", "{} -> canonical_ipv6 .*", "word -> object"] {
        let (records, reports, _) = converted(source, "12");
        assert!(records.is_empty() && reports.contains("` takes "), "{source}: {reports}");
    }
}

#[test]
fn a_bad_line_is_reported_and_the_run_goes_on() {
    let (records, reports, status) = converted("word ' ' integer", "a 1\n\né x\nb 2");
    assert_eq!(records, "[\"a\",1]\n[\"b\",2]\n");
    assert_eq!((&*reports, status), ("log:3:3: expected an integer, found 'x'\n", Status::LineRefused));
}

#[test]
fn blanks_at_the_end_of_a_line_are_the_patterns_if_it_wants_them() {
    assert_eq!(converted("word", "a \t\n  \n"), ("\"a\"\n".into(), String::new(), Status::Fine));
    assert_eq!(converted("\"note: \" rest", "note: \nnote: a \n").0, "\"\"\n\"a \"\n");
}

#[test]
fn mistakes_and_warnings_have_their_place() {
    let (records, reports, status) = converted("line <-\n  adress\n  word -> lowr", "a");
    assert_eq!((&*records, status), ("", Status::Failed));
    let expected = "\
grammar:2:3: there is no rule named `adress`; did you mean `address`?
grammar:3:11: there is no function named `lowr`; did you mean `lower`?
";
    assert_eq!(reports, expected);

    let (records, reports, status) = converted("'a' / \"ab\"", "a");
    assert_eq!((&*records, status), ("\"a\"\n", Status::Fine));
    assert!(reports.starts_with("grammar:1:7: warning: "), "{reports}");
}

#[test]
fn files_from_windows_give_the_same_records() {
    let windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = |text: &str| Vec::from_iter(windows(text).encode_utf16().flat_map(u16::to_le_bytes));
    let expected = converted(GRAMMAR, LOG);
    assert_eq!(converted(windows(GRAMMAR), windows(LOG)), expected);
    assert_eq!(converted(utf16(GRAMMAR), utf16(LOG)), expected);
    assert_eq!(converted("rest", windows("a\n") + &windows("b\n")).0, "\"a\"\n\"b\"\n");
}

#[test]
fn other_encodings_are_not_guessed() {
    let (records, reports, _) = converted("rest", b"caf\xe9\nb\0a\0\ntea\n");
    assert_eq!((&*records, reports), ("\"tea\"\n", format!("log:1:4: {NOT_TEXT}\nlog:2:2: {NOT_TEXT}\n")));
    assert_eq!(converted(b"rest\n// caf\xe9", "a").1, format!("grammar:2:7: {NOT_TEXT}\n"));
}

#[test]
fn a_line_that_is_too_long_is_passed_over() {
    let (records, reports, _) = converted("rest", "x".repeat(LONGEST_LINE + 9) + "\nshort\n");
    assert_eq!((&*records, &*reports), ("\"short\"\n", "log:1:1: this line is longer than 16 MiB\n"));
}

#[test]
fn control_codes_do_not_reach_the_terminal() {
    let outcomes = [
        converted("'a' rest", "a\x1b[2J\u{9b}\n\x1b[2J\n\u{9b}"),
        converted("'a'^\"\\x1b[2J\"", "b"),
        converted("\x1b[2J", ""),
        outcome(|output| run(&["\x1b[2J".into()], output)),
    ];
    for (records, reports, _) in outcomes {
        assert!(!reports.is_empty());
        assert!(!(records + &reports).contains(|c: char| c.is_control() && c != '\n'));
    }
}

#[test]
fn a_missing_log_does_not_stop_the_others() {
    let sample = |name| format!("{}/examples/logs/{name}", env!("CARGO_MANIFEST_DIR")).into();
    let arguments = ["sample.grammar", "missing.log", "sample.log"].map(sample);
    let (records, reports, status) = outcome(|output| run(&arguments, output));
    assert_eq!((records.lines().count(), reports.lines().count(), status), (4, 1, Status::Failed));
    assert_eq!(outcome(|output| run(&[], output)).2, Status::Failed);
}

#[test]
fn records_are_written_before_the_next_read_and_a_closed_pipe_ends_the_run() {
    /// Gives a line and a half for each read, for ever, and takes two writes.
    struct Pipes<'a>(&'a RefCell<Vec<&'static str>>);

    impl Read for Pipes<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.borrow_mut().push("read");
            b"one\ntw".as_slice().read(buffer)
        }
    }

    impl Write for Pipes<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let mut calls = self.0.borrow_mut();
            calls.push("write");
            let is_open = calls.iter().filter(|&&call| call == "write").count() <= 2;
            if is_open { Ok(bytes.len()) } else { Err(ErrorKind::BrokenPipe.into()) }
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let calls = RefCell::default();
    let mut output = Output::new(BufWriter::new(Pipes(&calls)), Vec::new());
    let error = convert(&pattern::build("rest").unwrap(), input("log", Pipes(&calls)), &mut output).unwrap_err();
    assert_eq!((error.kind(), output.status), (ErrorKind::BrokenPipe, Status::Fine));
    assert!(calls.borrow().ends_with(&["write", "read", "write", "read", "write"]), "{calls:?}");
}
