//! Python sources, and programs in a small language with braces.

use super::{Sources, pick, text::sentence};
use crate::Result;
use fastrand::Rng;

const NAMES: &str = "i k v item name path value index options result format length order letter within";

/// Those under `PEGSMITH_PYTHON`, if it is set.
pub fn python_sources() -> Result<Sources> {
    Sources::load("PEGSMITH_PYTHON", "py", || {
        let mut rng = Rng::with_seed(5);
        let mut function = || format!("def {}(self):\n{}\n", pick(&mut rng, NAMES), block(&mut rng, 1, &PYTHON));
        (0..100).map(|_| (0..12).map(|_| function()).collect()).collect()
    })
}

/// A program of about `count` statements, with `let`, `if`, `while`, `return`, comments and eight levels of operators.
pub fn script(count: usize) -> String {
    let mut rng = Rng::with_seed(6);
    (0..count / 10).map(|_| block(&mut rng, 0, &BRACES)).collect()
}

/// How a language spells what both have.
struct Dialect {
    declaration: &'static str,
    opening: &'static str,
    closing: &'static str,
    ending: &'static str,
}

const PYTHON: Dialect = Dialect { declaration: "", opening: ":", closing: "", ending: "" };
const BRACES: Dialect = Dialect { declaration: "let ", opening: " {", closing: "}", ending: ";" };

fn block(rng: &mut Rng, level: usize, dialect: &Dialect) -> String {
    let (Dialect { declaration, opening, closing, ending }, indent) = (dialect, "    ".repeat(level));
    let statement = |rng: &mut Rng| {
        let (name, value) = (pick(rng, NAMES), expression(rng, 3));
        match rng.u8(..10) {
            0..2 if level < 4 => {
                format!(
                    "{} {value}{opening}\n{}{indent}{closing}",
                    pick(rng, "if if while"),
                    block(rng, level + 1, dialect)
                )
            }
            2 => format!("return {value}{ending}"),
            3 => format!("{name}({value}){ending}  # {}", sentence(rng)),
            4..6 => format!("{name}({value}){ending}"),
            _ => format!("{declaration}{name} = {value}{ending}"),
        }
    };
    (0..rng.u8(1..7)).map(|_| format!("{indent}{}\n", statement(rng))).collect()
}

fn expression(rng: &mut Rng, depth: u8) -> String {
    let name = pick(rng, NAMES);
    let inner = |rng: &mut Rng| expression(rng, depth - 1);
    match rng.u8(if depth == 0 { 6 } else { 0 }..12) {
        0..3 => format!("{} {} {}", inner(rng), pick(rng, "and or == != < <= | & << + + - * /"), inner(rng)),
        3 => format!("{name}({}, {})", inner(rng), inner(rng)),
        4 => format!("({})", inner(rng)),
        5 => format!("-{}", inner(rng)),
        6..8 => rng.u8(..).to_string(),
        _ => name.into(),
    }
}
