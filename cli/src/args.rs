//! The words of the command line, and `--help`.

use clap::{Parser, Subcommand, ValueEnum, ValueHint};
use std::path::PathBuf;

const ABOUT_GRAMMARS: &str = "\
A GRAMMAR is a file. One named *.rs holds a `grammar!` call, *.peg is in the notation of
LPeg's re, and any other holds what would stand inside `grammar! { }`.

The status is 0; 1 if input was refused, nothing was found or a test failed; 2 for a wrong
call, file or grammar.

Example:
  echo \"pub sum <- number ('+' number)*  number <- %d+\" > sums.grammar
  echo 1+2 | pegsmith parse sums.grammar --lines";

/// Checks, runs and tests parsing expression grammars.
#[derive(Parser)]
#[command(name = "pegsmith", version, after_help = ABOUT_GRAMMARS)]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Show a grammar's errors and warnings
    #[command(after_help = "Example:\n  pegsmith check src/syntax.rs")]
    Check(Check),
    /// Print the tree of each file, and show every error
    #[command(after_help = "Examples:
  pegsmith parse json.grammar settings.json
  pegsmith parse access.peg --lines --format values access.log")]
    Parse(Parse),
    /// Search files for a pattern
    #[command(
        override_usage = "pegsmith find [OPTIONS] <PATTERN> [PATH]...
       pegsmith find [OPTIONS] --grammar <GRAMMAR> [PATH]...",
        after_help = r#"Examples:
  pegsmith find '"TODO"' src
  pegsmith find "{ %d+ } ('.' %d+)^3" --replace '%1.x.x.x' access.log
  pegsmith find "call <- \"free\" args  args <- '(' ([^ '(' ')'] / args)* ')'" --glob '*.c' ."#
    )]
    Find(Find),
    /// Compare trees with those in files of cases
    #[command(after_help = "Example:
  pegsmith test sums.grammar cases.txt --update

A file of cases has the corpus format of tree-sitter:
  ===
  two terms
  ===
  1+2
  ---
  (sum (number \"1\") \"+\" (number \"2\"))")]
    Test(Test),
    /// Print the rules that a parse tries
    #[command(after_help = "Example:\n  printf 1+2 | pegsmith trace sums.grammar")]
    Trace(Trace),
    /// Print a grammar of pest as a `grammar!` call
    #[command(after_help = "Example:\n  pegsmith import json.pest > src/json.rs")]
    Import {
        /// The grammar of pest
        #[arg(value_name = "FILE.pest")]
        file: PathBuf,
    },
    /// Try a grammar in the browser
    #[command(after_help = "Example:\n  pegsmith play src/syntax.rs sample.txt")]
    Play(Play),
    /// Answer one question of the playground
    #[command(hide = true)]
    PlayWorker,
    /// Print a script that completes these commands in a shell
    #[command(
        after_help = "Example:\n  pegsmith completions bash > ~/.local/share/bash-completion/completions/pegsmith"
    )]
    Completions { shell: clap_complete::Shell },
}

/// Which grammar of a file is run, and how.
#[derive(clap::Args)]
pub struct Entry {
    /// The struct of the `grammar!` call, if a Rust file has several
    #[arg(long, value_name = "STRUCT")]
    pub name: Option<String>,
    /// The entry rule [default: the first `pub` rule, or else the first]
    #[arg(long, value_name = "NAME")]
    pub rule: Option<String>,
    /// How deep rules may recur
    #[arg(long, value_name = "N", default_value_t = 512, value_parser = clap::value_parser!(u16).range(..=10_000))]
    pub max_depth: u16,
}

#[derive(clap::Args)]
pub struct Check {
    /// The grammar's file
    pub grammar: PathBuf,
    /// The struct of one `grammar!` call in a Rust file [default: all]
    #[arg(long, value_name = "STRUCT")]
    pub name: Option<String>,
    /// A rule that the grammar must have
    #[arg(long, value_name = "NAME")]
    pub rule: Option<String>,
}

#[derive(clap::Args)]
pub struct Parse {
    /// The grammar's file
    pub grammar: PathBuf,
    /// The inputs; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub files: Vec<PathBuf>,
    /// What to print
    #[arg(long, value_enum, default_value_t = ParseFormat::Tree)]
    pub format: ParseFormat,
    /// Parse each line by itself, and print one line for it
    #[arg(long)]
    pub lines: bool,
    #[command(flatten)]
    pub entry: Entry,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ParseFormat {
    /// The tree, without its blanks
    Tree,
    /// The whole tree as JSON
    Json,
    /// The captures as JSON
    Values,
    /// Only the errors
    None,
}

#[derive(clap::Args)]
pub struct Find {
    /// A pattern or some rules, with literals in quotes
    #[arg(required_unless_present = "grammar", value_hint = ValueHint::Other)]
    pub pattern: Option<PathBuf>,
    /// Files and folders; `-` is standard input [default: that, or at a terminal this folder]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Search for the entry rule of this file, in place of a PATTERN
    #[arg(long, value_name = "GRAMMAR")]
    pub grammar: Option<PathBuf>,
    /// In folders, search only files that match, or with `!` that do not; the last to match decides
    #[arg(long, short, value_name = "GLOB")]
    pub glob: Vec<String>,
    /// What to print for each match
    #[arg(long, value_enum, default_value_t = FindFormat::Lines, group = "output")]
    pub format: FindFormat,
    /// Print the number of matches in each file
    #[arg(long, short, group = "output")]
    pub count: bool,
    /// Print the text with each match replaced: %0 is the match, %1 to %9 its captures, %% a %
    #[arg(long, short, value_name = "TEMPLATE", group = "output", allow_hyphen_values = true)]
    pub replace: Option<String>,
    /// Search hidden files and folders too
    #[arg(long)]
    pub hidden: bool,
    /// Search what .gitignore and .ignore files leave out too
    #[arg(long)]
    pub no_ignore: bool,
    /// Search one file at a time, in the order of their names
    #[arg(long)]
    pub sort: bool,
    #[command(flatten)]
    pub entry: Entry,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FindFormat {
    /// Its path, line and column, and the line on which it begins
    Lines,
    /// Its captures as JSON
    Values,
}

#[derive(clap::Args)]
pub struct Test {
    /// The grammar's file
    pub grammar: PathBuf,
    /// Files of cases, or folders of them
    #[arg(required = true)]
    pub cases: Vec<PathBuf>,
    /// Rewrite the trees that differ
    #[arg(long, short)]
    pub update: bool,
    #[command(flatten)]
    pub entry: Entry,
}

#[derive(clap::Args)]
pub struct Trace {
    /// The grammar's file
    pub grammar: PathBuf,
    /// The input; `-` is standard input
    #[arg(default_value = "-")]
    pub file: PathBuf,
    #[command(flatten)]
    pub entry: Entry,
}

#[derive(clap::Args)]
pub struct Play {
    /// The grammar to begin with
    pub grammar: Option<PathBuf>,
    /// The input to begin with
    pub file: Option<PathBuf>,
    /// The port on 127.0.0.1; 0 is any that is free
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub port: u16,
    /// The struct of the `grammar!` call, if a Rust file has several
    #[arg(long, value_name = "STRUCT")]
    pub name: Option<String>,
    /// The entry rule to begin with
    #[arg(long, value_name = "NAME")]
    pub rule: Option<String>,
}
