//! The files of the page, built into the program.

macro_rules! files {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = files![
    "index.html",
    "icon.svg",
    "page.css",
    "editor.css",
    "views.css",
    "colours.js",
    "completions.js",
    "dom.js",
    "editor.js",
    "link.js",
    "main.js",
    "playground.js",
    "problems.js",
    "protocol.js",
    "starters.js",
    "tabs.js",
    "tree-view.js",
    "tree.js",
    "views.js",
    "starters/arithmetic.grammar",
    "starters/csv.peg",
    "starters/json.grammar",
    "starters/log.grammar",
    "starters/script.grammar",
];

/// The media type and the text of the file at the `path` of a URL.
pub fn find(path: &str) -> Option<(&'static str, &'static str)> {
    let name = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let text = match name {
        "diagram.css" => pegsmith_compiler::diagram::STYLE,
        _ => FILES.iter().find(|file| file.0 == name)?.1,
    };
    let kind = match name.rsplit_once('.')?.1 {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    };
    Some((kind, text))
}
