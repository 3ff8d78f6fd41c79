//! Lua sources.

use super::{Sources, pick, text::sentence};
use crate::Result;
use fastrand::Rng;

const NAMES: &str = "i k v t s res name path value index options self result config manifest err ok line";

/// Those under `PEGSMITH_LUA`, if it is set.
pub fn lua_sources() -> Result<Sources> {
    Sources::load("PEGSMITH_LUA", "lua", || {
        let mut rng = Rng::with_seed(4);
        (0..100).map(|_| (0..12).map(|_| function(&mut rng)).collect()).collect()
    })
}

fn function(rng: &mut Rng) -> String {
    let (comment, name, parameter) = (sentence(rng), pick(rng, NAMES), pick(rng, NAMES));
    format!("--- {comment}\nfunction module.{name}({parameter}, ...)\n{}end\n\n", block(rng, 1))
}

fn block(rng: &mut Rng, level: usize) -> String {
    let indent = "   ".repeat(level);
    let statement = |rng: &mut Rng| {
        let (name, value) = (pick(rng, NAMES), expression(rng, 2));
        match rng.u8(..10) {
            0..2 if level < 4 => format!("if {value} then\n{}{indent}end", block(rng, level + 1)),
            2 if level < 4 => format!("for _, {name} in ipairs({value}) do\n{}{indent}end", block(rng, level + 1)),
            3 => format!("-- {}", sentence(rng)),
            4..6 => format!("table.insert({name}, {value})"),
            6 => format!("self.{name} = {value}"),
            _ => format!("local {name} = {value}"),
        }
    };
    (0..rng.u8(1..7)).map(|_| format!("{indent}{}\n", statement(rng))).collect()
}

fn expression(rng: &mut Rng, depth: u8) -> String {
    let (name, operator) = (pick(rng, NAMES), pick(rng, "and or == ~= .. + - <"));
    let inner = |rng: &mut Rng| expression(rng, depth - 1);
    match rng.u8(if depth == 0 { 5 } else { 0 }..11) {
        0..2 => format!("{} {operator} {}", inner(rng), inner(rng)),
        2 => format!("{name}:find({}, {})", inner(rng), inner(rng)),
        3 => format!("{{ {}, {name} = {} }}", inner(rng), inner(rng)),
        4 => format!("{name}[{}]", inner(rng)),
        5 => format!("\"{}\"", sentence(rng)),
        6 => rng.u8(..).to_string(),
        _ => name.into(),
    }
}
