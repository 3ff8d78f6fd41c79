//! Writes each random grammar as two macro calls, with the optimiser and without.

#[allow(dead_code, reason = "the reference interpreter reads more of a grammar than its spelling does")]
#[path = "src/random/mod.rs"]
mod random;

use std::{env, fmt::Write, fs, path::Path};

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

fn main() {
    let (first, count) = (setting("PEGSMITH_SEED", 0), setting("PEGSMITH_GRAMMARS", 40));
    let (mut code, mut cases) = (String::new(), String::new());
    for seed in first..first + count {
        let grammar = random::grammar(seed);
        let (input, support) = if grammar.on_bytes { ("[u8]", "bytes") } else { ("str", "text") };
        writeln!(code, "mod seed_{seed} {{\n#[allow(unused_imports)] use crate::actions::{{*, {support}::*}};")
            .unwrap();
        for (attribute, name) in [("", "Optimised"), ("#[__unoptimised]", "Plain")] {
            let head = format!("#[allow(unused, deprecated)] #[input({input})] {attribute} pub struct {name};");
            writeln!(code, "pegsmith::grammar! {{ {head}\n{grammar}}}").unwrap();
        }
        code += "}\n";
        let run = |name| format!("|input| answers(seed_{seed}::{name}.r0(), &*actions::{support}::encode(input))");
        writeln!(cases, "({seed}, [{}, {}]),", run("Optimised"), run("Plain")).unwrap();
    }
    writeln!(code, "const COMPILED: &[(u64, [Compiled; 2])] = &[\n{cases}];").unwrap();
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("grammars.rs"), code).unwrap();
}
