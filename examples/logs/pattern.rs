//! Loads the user's grammar, over the library's rules and the functions.

use crate::functions;
use crate::input::{self, Input, NOT_TEXT};
use crate::output::{Output, Status};
use pegsmith::{Grammar, GrammarError};
use std::io::{self, Read, Write};

/// More than a grammar may have, so that a log that is given in its place is not read to the end.
const MOST_BYTES: u64 = 2 << 20;

pub fn build(source: &str) -> Result<Grammar, GrammarError> {
    Grammar::builder(source)
        .rules(include_str!("library.grammar"))
        .function("canonical_ipv6", functions::canonical_ipv6)
        .function("lower", functions::lower)
        .function("month", functions::month)
        .function("null", functions::null)
        .function("object", functions::object)
        .build()
}

/// Reports the warnings of the grammar in a file, or else why there is no grammar.
pub fn load(Input { name, reader }: Input, output: &mut Output<impl Write, impl Write>) -> io::Result<Option<Grammar>> {
    let mut bytes = Vec::new();
    let mistakes = match reader.and_then(|reader| reader.take(MOST_BYTES).read_to_end(&mut bytes)) {
        Err(error) => vec![format!("{name}: {error}")],
        Ok(_) => match input::text(&bytes).map(build) {
            Err((line, column)) => vec![format!("{name}:{line}:{column}: {NOT_TEXT}")],
            Ok(Err(error)) => error.mistakes().iter().map(|mistake| format!("{name}:{mistake}")).collect(),
            Ok(Ok(grammar)) => {
                for warning in grammar.warnings() {
                    let (line, column, message) = (warning.line(), warning.column(), warning.message());
                    output.report(Status::Fine, format_args!("{name}:{line}:{column}: warning: {message}"))?;
                }
                return Ok(Some(grammar));
            }
        },
    };
    for mistake in mistakes {
        output.report(Status::Failed, mistake)?;
    }
    Ok(None)
}
