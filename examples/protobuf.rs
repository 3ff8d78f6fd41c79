//! Prints a protocol buffer without its schema, as `protoc --decode_raw` does. With no file it reads standard input.
//!
//! ```text
//! cargo run --example protobuf -- [FILE]
//! ```
//!
//! The wire does not say whether a field of some length is a message or a string. It is shown as a message if it reads as
//! one. A key of more than 32 bits or a varint of more than 64 is refused, where `protoc` drops the high bits.

use std::fmt::{self, Display, Formatter};
use std::io::{self, Read, Write};
use std::{env, error::Error, fs, process::ExitCode};

struct Field<'i> {
    number: u64,
    value: Value<'i>,
}

enum Value<'i> {
    Varint(u64),
    Fixed32(u32),
    Fixed64(u64),
    Bytes(&'i [u8]),
    Message(Vec<Field<'i>>),
}

/// As in `protoc`, bytes that lie so deep are not tried as a message.
const DEEPEST_GUESS: usize = 10;
const NUMBERS: std::ops::Range<u64> = 1..1 << 29;

pegsmith::grammar! {
    #[input([u8])]
    struct Wire;

    pub message: Vec<Field<'i>> <- fields(0, false)

    fields(depth: usize, is_guess: bool): Vec<Field<'i>> <- {| field(depth, is_guess)* |}
    field(depth: usize, is_guess: bool): Field<'i>
        <- ({:key: %{uleb128} :} %if(NUMBERS.contains(&(key >> 3))) {:value: value(key, depth, is_guess) :})
           -> { Field { number: key >> 3, value } }

    // The low three bits of the key are the wire type. A group, of type 3, ends with the same key of type 4.
    value(key: u64, depth: usize, is_guess: bool): Value<'i>
        <- %if(key & 7 == 0) %{uleb128} -> Value::Varint
         / %if(key & 7 == 1) %{u64le} -> Value::Fixed64
         / %if(key & 7 == 2) {:length: %{uleb128} :} (
               %if(length > 0 && depth < DEEPEST_GUESS) .^(length) |> fields(depth + 1, true) -> Value::Message
             / { .^(length) } -> Value::Bytes
           )
         / %if(key & 7 == 3 && !(is_guess && depth > DEEPEST_GUESS))
           fields(depth + 1, is_guess) -> Value::Message {:end: %{uleb128} :} %if(end == key + 1)
         / %if(key & 7 == 5) %{u32le} -> Value::Fixed32
}

/// Fields as text, at some depth.
struct Listing<'a>(&'a [Field<'a>], usize);

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Listing(fields, depth) = *self;
        let indent = "  ".repeat(depth);
        fields.iter().try_for_each(|Field { number, value }| match value {
            Value::Varint(value) => writeln!(f, "{indent}{number}: {value}"),
            Value::Fixed32(bits) => writeln!(f, "{indent}{number}: {bits:#010x}"),
            Value::Fixed64(bits) => writeln!(f, "{indent}{number}: {bits:#018x}"),
            Value::Bytes(bytes) => {
                writeln!(f, "{indent}{number}: \"{}\"", String::from_iter(bytes.iter().map(escaped)))
            }
            Value::Message(inner) => writeln!(f, "{indent}{number} {{\n{}{indent}}}", Listing(inner, depth + 1)),
        })
    }
}

/// A byte as C writes it in a string.
fn escaped(&byte: &u8) -> String {
    match byte {
        b'\t' | b'\n' | b'\r' | b' '..=b'~' => byte.escape_ascii().to_string(),
        _ => format!("\\{byte:03o}"),
    }
}

fn input() -> Result<Vec<u8>, Box<dyn Error>> {
    match &Vec::from_iter(env::args_os().skip(1))[..] {
        [] => {
            let mut bytes = Vec::new();
            io::stdin().read_to_end(&mut bytes)?;
            Ok(bytes)
        }
        [path] => Ok(fs::read(path).map_err(|error| format!("{path:?}: {error}"))?),
        _ => Err("give one file, or none".into()),
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let bytes = input()?;
    let fields = Wire.message().parse(&bytes).map_err(|error| error.report(&bytes).to_string())?;
    let mut output = io::BufWriter::new(io::stdout().lock());
    match write!(output, "{}", Listing(&fields, 0)).and_then(|()| output.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written?),
    }
}

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    _ = writeln!(io::stderr(), "protobuf: {error}");
    ExitCode::FAILURE
}

#[test]
fn every_wire_type_is_listed() {
    let bytes = b"\x08\x96\x01\x12\x05a\n\"\xff\x1b\x1a\x05\x0d\x01\0\0\0\x23\x09\xff\0\0\0\0\0\0\0\x24\x2a\0";
    let lines = [
        "1: 150",
        r#"2: "a\n\"\377\033""#,
        "3 {",
        "  1: 0x00000001",
        "}",
        "4 {",
        "  1: 0x00000000000000ff",
        "}",
        r#"5: """#,
    ];
    assert_eq!(Listing(&Wire.message().parse(bytes).unwrap(), 0).to_string(), lines.join("\n") + "\n");
}

#[test]
fn hostile_messages_are_refused_at_their_place() {
    let error = Wire.message().validate(b"\x08\x01\x12\xff\xff\xff\xff\x0fab").unwrap_err();
    assert_eq!((error.offset(), error.message()), (10, "expected 4294967293 more bytes, found end of input"));
    assert_eq!(Wire.message().validate(&[0x0b; 100_000]).unwrap_err().kind(), pegsmith::ErrorKind::TooDeep);
}
