//! One interface to the parsers of all the random grammars, whatever their engines, inputs and values.
//!
//! Each method is that of `Parser`. It takes the input as text, and gives a value as `Show` writes it.

use crate::actions::{Show, State};
use pegsmith::{Error, HasTree, Input, Node, NodeKind, Parser};
use std::borrow::Cow;
use std::io::{self, Read};
use std::ops::Range;

/// The size of the stack of each thread that runs a parser or the reference interpreter.
pub const STACK: usize = 256 << 20;

/// What `Stream::read` gives, with the offset of the record.
pub type Record = io::Result<Option<(String, usize)>>;

/// A tree and its errors. A leaf is written as the first letter of its kind and its length, and so is a node with no
/// elements, but for the letter.
#[derive(Clone, Debug, PartialEq)]
pub struct Outline {
    pub written: String,
    pub errors: Vec<Error>,
}

/// A `Suggestion`.
#[derive(Clone, Debug, PartialEq)]
pub struct Suggested {
    pub start: usize,
    pub literal: Option<String>,
    pub token: Option<String>,
    pub rules: Vec<String>,
}

pub trait Compiled: Send + Sync {
    fn parse(&self, text: &str, max_depth: usize) -> Result<String, Error>;
    fn validate(&self, text: &str, max_depth: usize) -> Result<(), Error>;
    fn parse_recovering(&self, text: &str, max_depth: usize) -> (Option<String>, Vec<Error>);
    fn parse_opt(&self, text: &str) -> Option<String>;
    fn is_match(&self, text: &str) -> bool;
    fn prefix(&self, text: &str) -> Result<(String, usize), Error>;
    fn partial(&self, text: &str) -> Result<Option<(String, usize)>, Error>;
    fn find(&self, text: &str) -> Result<(String, Range<usize>), Error>;
    fn find_iter(&self, text: &str) -> Vec<Result<(String, Range<usize>), Error>>;
    /// Fails if the elements of a node do not make up its text, or do not lead to each other.
    fn tree(&self, text: &str, max_depth: usize) -> Result<Outline, String>;
    fn complete(&self, text: &str, max_depth: usize) -> Vec<Suggested>;
    /// Reads records from `reader` for as long as `goes_on` says.
    fn stream(&self, reader: &mut dyn Read, goes_on: &mut dyn FnMut(Record) -> bool);
    /// Each record with its range, and each error, from a decoder that is pushed `size` bytes at a time and goes on
    /// past `delimiter`.
    fn decode(&self, bytes: &[u8], size: usize, delimiter: u8) -> Vec<Result<(String, Range<u64>), Error>>;
    /// The state that the grammar's actions reach through `self`.
    fn state(&self) -> &State;
}

struct Typed<R: pegsmith::Rule> {
    parser: Parser<R>,
    state: &'static State,
    encode: fn(&str) -> Cow<'_, R::Input>,
}

/// `parser` behind the common interface, with no limit on depth but those that a method is given.
pub fn compiled<'g, R>(
    parser: Parser<R>,
    state: &'static State,
    encode: fn(&str) -> Cow<'_, R::Input>,
) -> Box<dyn Compiled + 'g>
where
    R: for<'i> HasTree<'i, Output: Show> + Send + Sync + 'g,
{
    Box::new(Typed { parser: parser.max_depth(usize::MAX).max_stack(STACK / 2), state, encode })
}

fn shown<Place>(found: Result<(impl Show, Place), Error>) -> Result<(String, Place), Error> {
    let (value, place) = found?;
    Ok((value.show(), place))
}

fn written<I: Input + ?Sized>(node: Node<I>) -> Result<String, String> {
    let (mut inside, mut end, mut previous) = (Vec::new(), node.range().start, None);
    for element in node.elements() {
        if element.range().start != end || element.parent() != Some(node) || element.previous() != previous {
            return Err(format!("{element:?} is out of place in {node}"));
        }
        inside.push(written(element)?);
        (end, previous) = (element.range().end, Some(element));
    }
    let (field, length) = (node.field().map(|name| format!("{name}:")).unwrap_or_default(), node.range().len());
    let name = node.rule().unwrap_or("ERROR");
    match node.kind() {
        NodeKind::Literal => Ok(format!("{field}L{length}")),
        NodeKind::Text => Ok(format!("{field}T{length}")),
        NodeKind::Blank => Ok(format!("{field}B{length}")),
        NodeKind::Rule | NodeKind::Error if inside.is_empty() => Ok(format!("{field}({name} {length})")),
        _ if end != node.range().end => Err(format!("the elements of {node} end too soon")),
        NodeKind::Rule | NodeKind::Error => Ok(format!("{field}({name} {})", inside.join(" "))),
    }
}

fn suggested(suggestions: &[pegsmith::Suggestion]) -> Vec<Suggested> {
    let own = |each: &pegsmith::Suggestion| Suggested {
        start: each.start(),
        literal: each.literal().map(String::from),
        token: each.token().map(String::from),
        rules: each.rules().map(String::from).collect(),
    };
    suggestions.iter().map(own).collect()
}

impl<R: for<'i> HasTree<'i, Output: Show> + Send + Sync> Compiled for Typed<R> {
    fn parse(&self, text: &str, max_depth: usize) -> Result<String, Error> {
        Ok(self.parser.max_depth(max_depth).parse(&(self.encode)(text))?.show())
    }

    fn validate(&self, text: &str, max_depth: usize) -> Result<(), Error> {
        self.parser.max_depth(max_depth).validate(&(self.encode)(text))
    }

    fn parse_recovering(&self, text: &str, max_depth: usize) -> (Option<String>, Vec<Error>) {
        let input = (self.encode)(text);
        let (value, errors) = self.parser.max_depth(max_depth).parse_recovering(&input);
        (value.as_ref().map(Show::show), errors)
    }

    fn parse_opt(&self, text: &str) -> Option<String> {
        Some(self.parser.parse_opt(&(self.encode)(text))?.show())
    }

    fn is_match(&self, text: &str) -> bool {
        self.parser.is_match(&(self.encode)(text))
    }

    fn prefix(&self, text: &str) -> Result<(String, usize), Error> {
        shown(self.parser.prefix(&(self.encode)(text)))
    }

    fn partial(&self, text: &str) -> Result<Option<(String, usize)>, Error> {
        let input = (self.encode)(text);
        let Some((value, end)) = self.parser.partial(&input)? else { return Ok(None) };
        Ok(Some((value.show(), end)))
    }

    fn find(&self, text: &str) -> Result<(String, Range<usize>), Error> {
        shown(self.parser.find(&(self.encode)(text)))
    }

    fn find_iter(&self, text: &str) -> Vec<Result<(String, Range<usize>), Error>> {
        let (input, mut all) = ((self.encode)(text), Vec::new());
        // Unlike `collect`, a plain loop adds next to no code for each grammar.
        for found in self.parser.find_iter(&input) {
            all.push(shown(found));
        }
        all
    }

    fn tree(&self, text: &str, max_depth: usize) -> Result<Outline, String> {
        let input = (self.encode)(text);
        let tree = self.parser.max_depth(max_depth).tree(&input);
        if tree.root().range() != (0..(*input).as_ref().len()) {
            return Err(format!("the root of {tree} is {:?}", tree.root()));
        }
        Ok(Outline { written: written(tree.root())?, errors: tree.errors().into() })
    }

    fn complete(&self, text: &str, max_depth: usize) -> Vec<Suggested> {
        suggested(&self.parser.max_depth(max_depth).complete(&(self.encode)(text)))
    }

    fn stream(&self, reader: &mut dyn Read, goes_on: &mut dyn FnMut(Record) -> bool) {
        let mut stream = self.parser.stream(reader);
        loop {
            let value = stream.read().map(|record| record.as_ref().map(Show::show));
            let offset = stream.offset();
            if !goes_on(value.map(|value| value.zip(Some(offset)))) {
                return;
            }
        }
    }

    fn decode(&self, bytes: &[u8], size: usize, delimiter: u8) -> Vec<Result<(String, Range<u64>), Error>> {
        let (mut decoder, mut records) = (self.parser.decoder().resync(delimiter), Vec::new());
        for piece in bytes.chunks(size).map(Some).chain([None]) {
            match piece {
                Some(bytes) => decoder.push(bytes),
                None => decoder.finish(),
            }
            while let Some(record) = decoder.read_with_range().transpose() {
                records.push(shown(record));
            }
        }
        records
    }

    fn state(&self) -> &State {
        self.state
    }
}
