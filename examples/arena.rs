//! A JSON tree built in a reused arena: `->>` hands a table's items over with no `Vec` in between.
//!
//! ```sh
//! cargo run --release --example arena -- [FILE...]
//! ```

use bumpalo::Bump;
use pegsmith::{Error, Items, grammar};
use std::{borrow::Cow, env, fs, path::Path, process::ExitCode};

/// A JSON value that owns nothing, so dropping a tree costs nothing.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "JSON's own names")]
pub enum Node<'i> {
    Null,
    Bool(bool),
    Integer(i64),
    Float(f64),
    String(&'i str),
    Array(&'i [Node<'i>]),
    Object(&'i [(&'i str, Node<'i>)]),
}

grammar! {
    struct Json<'i> { arena: &'i Bump }

    pub document: Node<'i> <- __ value __
    value: Node<'i>
        <- string -> Node::String
         / number
         / object -> Node::Object
         / array -> Node::Array
         / "true" -> { Node::Bool(true) }
         / "false" -> { Node::Bool(false) }
         / "null" -> { Node::Null }

    object: &'i [(&'i str, Node<'i>)] <- '{' __ {| (member (',' __ member)*)? |} ->> self.keep_items '}'
    member <- string __ ':' __ value __
    array: &'i [Node<'i>] <- '[' __ {| (value __ (',' __ value __)*)? |} ->> self.keep_items ']'

    number <- { '-'? { '0' / %d+ } ('.' { %d+ })? { ([eE] [+-]? %d+)? } } -> number
    string: &'i str <- '"' {~ ([^ '"' '\\' '\0'-'\x1f']+ / escape)* ~} -> self.keep_text '"'
    escape
        <- ('\\' { ['"' '\\' '/' bfnrt] }) -> letter
         / ("\\u" { [dD] [89abAB] %x %x } "\\u" { [dD] [c-fC-F] %x %x }) -> surrogates
         / ("\\u" { %x^4 }) -> |digits| { character(hex(digits)) }
    __ <- [' ' '\t' '\n' '\r']*
}

impl<'i> Json<'i> {
    fn keep_items<T>(&self, items: Items<'_, T>) -> &'i [T] {
        self.arena.alloc_slice_fill_iter(items)
    }

    #[inline]
    fn keep_text(&self, text: Cow<'i, str>) -> &'i str {
        match text {
            Cow::Borrowed(text) => text,
            Cow::Owned(text) => self.arena.alloc_str(&text),
        }
    }
}

/// Short numbers are worked out from their digits, which is exact; the standard library takes the rest.
#[inline]
fn number<'i>(text: &str, whole: &str, fraction: Option<&str>, exponent: &str) -> Node<'i> {
    const SCALES: [f64; 15] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
    let append = |value, digits: &str| digits.bytes().fold(value, |value, digit| value * 10 + i64::from(digit & 0xf));
    let sign = if text.starts_with('-') { -1 } else { 1 };
    match (fraction, exponent) {
        (None, "") if whole.len() < 19 => Node::Integer(sign * append(0, whole)),
        (Some(fraction), "") if whole.len() + fraction.len() < 16 => {
            Node::Float(sign as f64 * append(append(0, whole), fraction) as f64 / SCALES[fraction.len()])
        }
        _ => Node::Float(text.parse().expect("the grammar admits only numbers")),
    }
}

fn letter(letter: &str) -> char {
    char::from("bfnrt".find(letter).map_or(letter.as_bytes()[0], |index| b"\x08\x0c\n\r\t"[index]))
}

fn hex(digits: &str) -> u32 {
    u32::from_str_radix(digits, 16).expect("the grammar admits only hexadecimal digits")
}

/// Half a surrogate pair becomes U+FFFD.
fn character(code: u32) -> char {
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn surrogates(high: &str, low: &str) -> char {
    character(0x10000 + ((hex(high) & 0x3ff) << 10 | hex(low) & 0x3ff))
}

/// Parses `text` into `arena`.
pub fn parse<'i>(arena: &'i Bump, text: &'i str) -> Result<Node<'i>, Error> {
    Json { arena }.document().parse(text)
}

fn measure(arena: &mut Bump, file: &Path) -> Result<usize, String> {
    let bytes = fs::read(file).map_err(|error| error.to_string())?;
    let text = pegsmith::json::decode(&bytes).map_err(|error| error.to_string())?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(&text);
    // One file's tree is gone, and its room is kept for the next.
    arena.reset();
    parse(arena, text).map_err(|error| error.report(text).to_string())?;
    Ok(arena.iter_allocated_chunks().map(<[_]>::len).sum())
}

fn main() -> ExitCode {
    let mut arena = Bump::new();
    if env::args_os().len() == 1 {
        println!("{:?}", parse(&arena, r#"{"city": "K\u00f6ln", "at": [50.94, 6.96], "rank": 4}"#));
    }
    let mut code = ExitCode::SUCCESS;
    for file in env::args_os().skip(1) {
        match measure(&mut arena, Path::new(&file)) {
            Ok(bytes) => println!("{file:?}: a tree of {bytes} bytes"),
            Err(message) => {
                eprintln!("{file:?}: {message}");
                code = ExitCode::FAILURE;
            }
        }
    }
    code
}
