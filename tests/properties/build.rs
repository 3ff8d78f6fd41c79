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
    let (first, count) = (setting("PEGSMITH_SEED", 0), setting("PEGSMITH_GRAMMARS", 64));
    let (mut code, mut cases) = (String::new(), String::new());
    for seed in first..first + count {
        let grammar = random::grammar(seed);
        let support = if grammar.on_bytes { "bytes" } else { "text" };
        for (name, attribute, spelling) in grammar.builds(seed) {
            let imports = format!("#[allow(unused_imports)] use crate::actions::{{*, {support}::*}};");
            let call = format!("pegsmith::grammar! {{ #[allow(unused, deprecated)] {attribute} {spelling}}}");
            writeln!(code, "mod {name}_{seed} {{\n{imports}\n{}{call}\n}}", spelling.functions()).unwrap();
        }
        let run = |name| {
            let (parser, encode) = (format!("{name}_{seed}::Random.r0()"), format!("actions::{support}::encode"));
            format!("|input| (answers({parser}, &*{encode}(input)), Pieces::of({parser}, input, {encode}))")
        };
        writeln!(cases, "({seed}, [{}, {}]),", run("optimised"), run("plain")).unwrap();
    }
    writeln!(code, "const COMPILED: &[(u64, [Compiled; 2])] = &[\n{cases}];").unwrap();
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("grammars.rs"), code).unwrap();
}
