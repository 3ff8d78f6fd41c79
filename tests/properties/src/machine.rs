//! Loads a random grammar at run time, with functions that do to JSON values what `actions` do to typed ones.

use crate::actions::text::{TABLE, encode};
use crate::actions::{Show, State, check, list, object, record, update, verdict};
use crate::compiled::{Compiled, compiled};
use crate::random::{Capture, Pattern, Spelling};
use pegsmith::json::Value;
use std::error::Error;

type Returned<'i> = Result<Value<'i>, Box<dyn Error + Send + Sync>>;

impl Show for Value<'_> {
    fn show(&self) -> String {
        match self {
            Value::Null => None::<()>.show(),
            Value::Bool(_) | Value::Number(_) => self.to_string(),
            Value::String(text) => text.show(),
            Value::Array(items) => list('[', items, ']'),
            Value::Object(members) => object(members.iter().map(|(name, value)| (&**name, value))),
        }
    }
}

pub fn load(attribute: &str, spelling: Spelling) -> Result<pegsmith::Grammar, pegsmith::GrammarError> {
    let source = format!("{attribute} {spelling}");
    let mut builder = pegsmith::Grammar::builder(&source).function("gather", gather).function("look_up", look_up);
    for pattern in spelling.grammar.patterns() {
        if let Pattern::Capture(capture, _) = pattern
            && let Some((name, _)) = spelling.named_function(capture)
        {
            let capture = capture.clone();
            builder = builder.function(&name, move |values| act(&capture, values));
        }
    }
    builder.build()
}

pub fn parser(grammar: &pegsmith::Grammar) -> Box<dyn Compiled + '_> {
    static UNUSED: State = State::new();
    compiled(grammar.parser(), &UNUSED, encode)
}

fn act<'i>(capture: &Capture, values: Vec<Value<'i>>) -> Returned<'i> {
    let arguments = Vec::from_iter(values.iter().map(|value| value as &dyn Show));
    let result = match capture {
        Capture::Apply(action) => record(action.id, &arguments),
        Capture::Try(action) => check(action.id, &arguments)?,
        Capture::MatchTime(action) => verdict(action.id, &arguments)?,
        Capture::Accumulate(action) | Capture::Fold(action) => {
            update(values[0].as_str().ok_or("the value so far is no string")?.into(), action.id, &arguments[1..])
        }
        _ => unreachable!("it has a function"),
    };
    Ok(Value::String(result.into()))
}

fn gather(values: Vec<Value<'_>>) -> Returned<'_> {
    Ok(Value::String(record(0, &Vec::from_iter(values.iter().map(|value| value as &dyn Show))).into()))
}

fn look_up(values: Vec<Value<'_>>) -> Returned<'_> {
    let entry = TABLE.iter().find(|(key, _)| Some(*key) == values[0].as_str());
    Ok(entry.map_or(Value::Null, |&(_, number)| Value::Number((number as u64).into())))
}
