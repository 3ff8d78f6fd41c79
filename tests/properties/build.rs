//! Writes each random grammar as two macro calls, with the optimiser and without.

#[allow(dead_code, unused_imports, reason = "the reference interpreter reads more of a grammar than its spelling does")]
#[path = "src/random/mod.rs"]
mod random;
#[path = "src/seeds.rs"]
mod seeds;

use std::{collections::BTreeSet, env, fmt::Write, fs, path::Path};

const USUAL_COUNT: u64 = 61;
/// The usual run also takes these seeds, for what the first ones lack: prefix operators, a refusal in a predicate,
/// blanks at the end of a `|>`, a loop of tail calls, state in alternatives that begin alike, and left recursion that grows.
const SUPPLEMENT: [u64; 6] = [126, 510, 1013, 40641, 40736, 40815];

fn seeds() -> BTreeSet<u64> {
    println!("cargo::rerun-if-env-changed=PEGSMITH_SEED\ncargo::rerun-if-env-changed=PEGSMITH_GRAMMARS");
    seeds::chosen("PEGSMITH_SEED", "PEGSMITH_GRAMMARS", USUAL_COUNT, &SUPPLEMENT)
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
        let takes_argument = grammar.rules[0].parameters != random::Parameters::None;
        let argument = if takes_argument { random::ENTRY_ARGUMENT.to_string() } else { String::new() };
        let [optimised, unoptimised] = grammar.builds(seed).map(|(name, ..)| {
            let instance = format!("{name}_{seed}::RANDOM");
            format!("compiled::compiled({instance}.r0({argument}), &{instance}.state, actions::{support}::encode)")
        });
        writeln!(cases, "({seed}, || [{optimised}, {unoptimised}]),").unwrap();
    }
    writeln!(code, "const GRAMMARS: &[(u64, MakeParsers)] = &[\n{cases}];").unwrap();
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("grammars.rs"), code).unwrap();
}
