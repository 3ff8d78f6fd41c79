//! `pegsmith check`

use crate::args::Check;
use crate::grammar::Source;
use crate::status::{Outcome, Status, Stop};

pub fn run(args: &Check) -> Outcome {
    let sources = Source::read_all(&args.grammar, args.name.as_deref())?;
    let statuses = sources.iter().map(|source| check(source, args.rule.as_deref()).unwrap_or_else(Stop::into_status));
    Ok(statuses.fold(Status::Fine, Status::max))
}

fn check(source: &Source, rule: Option<&str>) -> Outcome {
    // Rust is a mistake only in a grammar that is to be loaded at run time.
    if !source.is_in_rust() {
        source.build().map_err(|error| source.report(&error))?;
    }
    let (review, ()) = source.review(|_| ()).map_err(|error| source.report(&error))?;
    source.warn(&review.warnings);
    source.rule_named(rule, &review)?;
    Ok(Status::Fine)
}
