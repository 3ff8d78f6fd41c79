//! Lua sources: real ones from the folder that `PEGSMITH_LUA` names, or seeded ones.

use super::{pick, text::sentence};
use crate::Result;
use fastrand::Rng;
use std::path::Path;
use std::{env, fs, io};

const NAMES: &str = "i k v t s res name path value index options self result config manifest err ok line";

/// Whether the sources are real, and their texts.
pub fn lua_sources() -> Result<(bool, Vec<String>)> {
    let Some(folder) = env::var_os("PEGSMITH_LUA").filter(|folder| !folder.is_empty()) else {
        let mut rng = Rng::with_seed(4);
        return Ok((false, (0..100).map(|_| (0..12).map(|_| function(&mut rng)).collect()).collect()));
    };
    let mut sources = Vec::new();
    collect(folder.as_ref(), &mut sources).map_err(|error| format!("{folder:?} (from PEGSMITH_LUA): {error}"))?;
    if sources.is_empty() {
        return Err(format!("{folder:?} (from PEGSMITH_LUA) holds no .lua file").into());
    }
    sources.sort();
    Ok((true, sources))
}

/// Links are passed over, as packages link each file once for every version of Lua.
fn collect(folder: &Path, sources: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let (path, kind) = entry.and_then(|entry| Ok((entry.path(), entry.file_type()?)))?;
        if kind.is_dir() {
            collect(&path, sources)?;
        } else if kind.is_file() && path.extension().is_some_and(|extension| extension == "lua") {
            sources.push(String::from_utf8_lossy(&fs::read(path)?).into());
        }
    }
    Ok(())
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
