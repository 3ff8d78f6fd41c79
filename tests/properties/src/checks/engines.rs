//! The machine against the compiled grammar: all but the values must be equal, also where the manual leaves a choice.

use super::pieces::Trickle;
use crate::compiled::Compiled;
use pegsmith::Error;
use std::fmt::Debug;

/// The last stands for no limit. There has to be one, since a recovery can make a grammar left-recursive.
const DEPTHS: [usize; 5] = [0, 1, 2, 5, 1024];

struct Engines<'a> {
    machine: &'a dyn Compiled,
    compiled: &'a dyn Compiled,
}

impl Engines<'_> {
    fn agree<T: PartialEq + Debug>(&self, what: &str, ask: impl Fn(&dyn Compiled) -> T) -> Result<(), String> {
        match (ask(self.compiled), ask(self.machine)) {
            (wanted, found) if wanted == found => Ok(()),
            (wanted, found) => Err(format!("{what} is\n    {wanted:?} when compiled, but at run time\n    {found:?}")),
        }
    }
}

pub fn check_engines_agree(machine: &dyn Compiled, compiled: &dyn Compiled, input: &str) -> Result<(), String> {
    let engines = Engines { machine, compiled };
    for depth in DEPTHS {
        let limited = |method| format!("{method} with max_depth({depth})");
        engines.agree(&limited("validate"), |parser| parser.validate(input, depth))?;
        engines.agree(&limited("tree"), |parser| parser.tree(input, depth))?;
        engines.agree(&limited("complete"), |parser| parser.complete(input, depth))?;
    }
    let [.., depth] = DEPTHS;
    engines.agree("parse", |parser| parser.parse(input, depth).err())?;
    engines.agree("parse_recovering", |parser| {
        let (value, errors) = parser.parse_recovering(input, depth);
        (value.is_some(), errors)
    })?;
    engines.agree("prefix", |parser| parser.prefix(input).map(place))?;
    engines.agree("find", |parser| parser.find(input).map(place))?;
    engines.agree("find_iter", |parser| Vec::from_iter(parser.find_iter(input).into_iter().map(|it| it.map(place))))?;
    for end in input.char_indices().map(|(at, _)| at).chain([input.len()]) {
        let partial = |parser: &dyn Compiled| parser.partial(&input[..end]).map(|found| found.map(place));
        engines.agree(&format!("partial on {end} bytes"), partial)?;
    }
    [1, 7, 4096].into_iter().try_for_each(|size| engines.agree("a stream", |parser| reads(parser, input, size)))
}

fn place<Place>((_, place): (String, Place)) -> Place {
    place
}

/// What each `read` of a stream gives that gets `size` bytes at a time: a record's offset, an error, or `Err(None)`
/// for a wait.
fn reads(parser: &dyn Compiled, input: &str, size: usize) -> Vec<Result<usize, Option<Error>>> {
    let mut all = Vec::new();
    parser.stream(&mut Trickle::new(input.as_bytes(), size), &mut |record| {
        let Some(record) = record.transpose() else { return false };
        all.push(record.map(place).map_err(|error| error.downcast().ok()));
        true
    });
    all
}
