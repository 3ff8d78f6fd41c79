//! Writes each random grammar as two macro calls, with the optimiser and without.

#[allow(dead_code, reason = "the reference interpreter reads more of a grammar than its spelling does")]
#[path = "src/random/mod.rs"]
mod random;

use std::{collections::BTreeSet, env, fmt::Write, fs, path::Path};

/// The numbers in the environment variable `name`, which commas separate.
fn setting(name: &str) -> Option<Vec<u64>> {
    println!("cargo::rerun-if-env-changed={name}");
    let number = |text: &str| text.trim().parse().unwrap_or_else(|_| panic!("{name} has {text:?} for a number"));
    Some(env::var(name).ok()?.split(',').map(number).collect())
}

/// `PEGSMITH_GRAMMARS` seeds from each of `PEGSMITH_SEED` on. A list of seeds stands for just those by default.
fn seeds() -> BTreeSet<u64> {
    let firsts = setting("PEGSMITH_SEED").unwrap_or(vec![0]);
    let count = setting("PEGSMITH_GRAMMARS").map_or(if firsts.len() > 1 { 1 } else { 64 }, |counts| counts[0]);
    firsts.into_iter().flat_map(|first| first..first + count).collect()
}

fn main() {
    let (mut code, mut cases) = (String::new(), String::new());
    for seed in seeds() {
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
