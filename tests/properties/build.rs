//! Writes each random grammar as two macro calls, with the optimiser and without.

#[allow(dead_code, reason = "the reference interpreter reads more of a grammar than its spelling does")]
#[path = "src/random/mod.rs"]
mod random;

use std::{collections::BTreeSet, env, fmt::Write, fs, path::Path};

const USUAL_COUNT: u64 = 64;
/// The usual run also takes these seeds, for what the first ones lack: a loop of tail calls, state in alternatives that
/// begin alike, and left recursion that grows.
const SUPPLEMENT: [u64; 3] = [40641, 40736, 40815];

/// The numbers in the environment variable `name`, which commas separate.
fn setting(name: &str) -> Option<Vec<u64>> {
    println!("cargo::rerun-if-env-changed={name}");
    let number = |text: &str| text.trim().parse().unwrap_or_else(|_| panic!("{name} has {text:?} for a number"));
    Some(env::var(name).ok()?.split(',').map(number).collect())
}

/// `PEGSMITH_GRAMMARS` seeds from each of `PEGSMITH_SEED` on. A list of seeds stands for just those by default.
fn seeds() -> BTreeSet<u64> {
    let firsts = setting("PEGSMITH_SEED").unwrap_or(vec![0]);
    let count = setting("PEGSMITH_GRAMMARS").map_or(if firsts.len() > 1 { 1 } else { USUAL_COUNT }, |counts| counts[0]);
    let supplement = SUPPLEMENT.into_iter().filter(|_| firsts == [0] && count >= USUAL_COUNT);
    firsts.iter().flat_map(|&first| first..first + count).chain(supplement).collect()
}

fn main() {
    let (mut code, mut cases) = (String::new(), String::new());
    for seed in seeds() {
        let grammar = random::grammar(seed);
        let support = if grammar.on_bytes { "bytes" } else { "text" };
        for (name, attribute, spelling) in grammar.builds(seed) {
            let imports = format!("#[allow(unused_imports)] use crate::actions::{{*, {support}::*}};");
            let call = format!("pegsmith::grammar! {{ #[allow(unused, deprecated)] #[tree] {attribute} {spelling}}}");
            let instance = "pub static RANDOM: Random = Random { state: State::new() };";
            writeln!(code, "mod {name}_{seed} {{\n{imports}\n{}{call}\n{instance}\n}}", spelling.functions()).unwrap();
        }
        let [optimised, unoptimised] = grammar.builds(seed).map(|(name, ..)| {
            let instance = format!("{name}_{seed}::RANDOM");
            format!("compiled::compiled({instance}.r0(), &{instance}.state, actions::{support}::encode)")
        });
        writeln!(cases, "({seed}, || [{optimised}, {unoptimised}]),").unwrap();
    }
    writeln!(code, "const GRAMMARS: &[(u64, MakeParsers)] = &[\n{cases}];").unwrap();
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("grammars.rs"), code).unwrap();
}
