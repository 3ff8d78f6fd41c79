//! The inputs: real ones from the folder that `PEGSMITH_CORPUS` names, or seeded ones of the same kind.

pub mod formats;
mod json;
mod lua;
mod script;
mod sources;
pub mod text;
mod toml;

use crate::Result;
use fastrand::Rng;
use std::path::{Path, PathBuf};
use std::{env, fs};

pub use json::{exponents, posts};
pub use lua::lua_sources;
pub use script::{python_sources, script};
pub use sources::Sources;
pub use toml::toml_documents;

/// A named input.
pub struct Document {
    /// The file's name without its extension.
    pub name: String,
    /// Its content.
    pub text: String,
}

/// The folder of real data, if there is one.
pub fn corpus() -> Option<PathBuf> {
    env::var_os("PEGSMITH_CORPUS").filter(|folder| !folder.is_empty()).map(PathBuf::from)
}

fn in_corpus<T>(path: &Path, outcome: std::io::Result<T>) -> Result<T> {
    outcome.map_err(|error| format!("{} (from PEGSMITH_CORPUS): {error}", path.display()).into())
}

/// The JSON documents, in the order of their names.
pub fn json_documents() -> Result<Vec<Document>> {
    let Some(folder) = corpus().map(|corpus| corpus.join("json/documents")) else { return Ok(json::documents()) };
    let mut documents = Vec::new();
    for entry in in_corpus(&folder, fs::read_dir(&folder))? {
        let path = entry?.path();
        if let Some(name) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".json")) {
            documents.push(Document { name: name.into(), text: in_corpus(&path, fs::read_to_string(&path))? });
        }
    }
    if documents.is_empty() {
        return Err(format!("{} (from PEGSMITH_CORPUS) holds no .json file", folder.display()).into());
    }
    documents.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(documents)
}

/// The paths of a large source tree, shuffled so that the branch predictor gains nothing from their order.
pub fn paths() -> Result<Vec<String>> {
    let mut rng = Rng::with_seed(1);
    let mut paths: Vec<String> = match corpus().map(|corpus| corpus.join("glob/vscode-paths.txt")) {
        Some(file) => in_corpus(&file, fs::read_to_string(&file))?.lines().map(String::from).collect(),
        None => (0..8000).map(|_| path(&mut rng)).collect(),
    };
    rng.shuffle(&mut paths);
    Ok(paths)
}

/// One of the blank-separated `words`.
fn pick<'a>(rng: &mut Rng, words: &'a str) -> &'a str {
    let index = rng.usize(..words.split(' ').count());
    words.split(' ').nth(index).unwrap_or_default()
}

fn path(rng: &mut Rng) -> String {
    let mut path =
        String::from(pick(rng, "src/vs/ src/vs/workbench/ src/vs/editor/ src/vs/platform/ extensions/ build/ test/"));
    for _ in 0..rng.usize(1..5) {
        path +=
            pick(rng, "base/ browser/ common/ contrib/ node/ services/ test/ terminal/ media/ src/ api/ node_modules/");
    }
    path += pick(rng, "editor terminal index main config debug search extHost package README");
    path += pick(rng, "  Service Actions View Model Widget");
    path + pick(rng, ".ts .ts .ts .ts .test.ts .d.ts .json .css .js .md .svg")
}
