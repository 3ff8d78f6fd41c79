//! A JSON tree built in a reused arena: `->>` hands a table's items over with no `Vec` in between.
//!
//! ```sh
//! cargo run --release --example arena -- [FILE...]
//! ```

// Numbers and escapes are converted as `pegsmith::json` does it. `decimal.rs` calls pegsmith's private code, so in a
// copy of this example read numbers with `->? str::parse`.
#[path = "../src/json/decimal.rs"]
pub mod decimal;
#[path = "../src/json/escape.rs"]
mod escape;

use bumpalo::Bump;
use pegsmith::{Error, Items, grammar};
use std::{borrow::Cow, env, fs, path::Path, process::ExitCode};

/// A JSON value that owns nothing, so dropping a tree costs nothing.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "JSON's own names")]
#[repr(usize)] // A whole word for the tag lets a node be copied as aligned words.
pub enum Node<'i> {
    Null,
    Bool(bool),
    Number(decimal::Kind),
    String(&'i str),
    Array(&'i [Node<'i>]),
    Object(&'i [(&'i str, Node<'i>)]),
}

grammar! {
    struct Json<'i> { arena: &'i Bump }

    pub document: Node<'i> <- __ value __
    value: Node<'i>
        <- string -> Node::String
         / number -> Node::Number
         / object -> Node::Object
         / array -> Node::Array
         / "true" -> { Node::Bool(true) }
         / "false" -> { Node::Bool(false) }
         / "null" -> { Node::Null }

    object: &'i [(&'i str, Node<'i>)] <- '{' __ {| (member (',' __ member)*)? |} ->> self.keep_items '}'
    member <- string __ ':' __ value __
    array: &'i [Node<'i>] <- '[' __ {| (value __ (',' __ value __)*)? |} ->> self.keep_items ']'

    number: decimal::Kind
        <- ({ '-'? { '0' / [1-9] %d^-18 } ('.' { %d+ })? ([eE] { '-' %d+ / '+'? %d %d? })? } ![0-9 'e' 'E'])
            -> decimal::plain
         / ('-'? ('0' / %d+) ('.' %d+)? ([eE] [+-]? %d+)?) => |_, text| { decimal::checked(text) }
    string: &'i str <- '"' {~ ([^ '"' '\\' '\0'-'\x1f']+ / escape)* ~} -> self.keep_text '"'
    escape
        <- ('\\' { ['"' '\\' '/' bfnrt] }) -> escape::simple
         / ("\\u" !([dD] [89a-fA-F]) { %x^4 }) -> escape::basic
         / ("\\u" { %x^4 } ("\\u" { %x^4 })?) => |_, first, second| { escape::pair(first, second) }
    __ <- [' ' '\t' '\n' '\r']*
}

impl<'i> Json<'i> {
    fn keep_items<T>(&self, items: Items<'_, T>) -> &'i [T] {
        self.arena.alloc_slice_fill_iter(items)
    }

    #[inline(always)]
    fn keep_text(&self, text: Cow<'i, str>) -> &'i str {
        match text {
            Cow::Borrowed(text) => text,
            Cow::Owned(text) => self.arena.alloc_str(&text),
        }
    }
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
