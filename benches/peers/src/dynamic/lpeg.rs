//! LPeg under LuaJIT, in a process of its own. That holds the grammar and the text, and each timed call costs one short
//! line each way through a pipe. Where LuaJIT or LPeg is not installed, it enters no race.

use harness::{Race, Result};
use std::fmt::Debug;
use std::io::{BufRead, BufReader, Write};
use std::ops::Range;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::LazyLock;

/// The name that it races under.
pub const NAME: &str = "LPeg";

static IS_INSTALLED: LazyLock<bool> = LazyLock::new(|| {
    let is_installed = Command::new("luajit").args(["-e", "require 're'"]).output().is_ok_and(|it| it.status.success());
    if !is_installed {
        eprintln!("LPeg is left out: it needs `luajit` on the path, with the modules `lpeg` and `re`");
    }
    is_installed
});

struct Lua {
    process: Child,
    commands: ChildStdin,
    replies: BufReader<ChildStdout>,
}

impl Lua {
    /// The `arguments` are a job of `lpeg.lua`, and the three texts that it takes.
    fn start(arguments: [&str; 4]) -> Result<Lua> {
        let mut command = Command::new("luajit");
        command.arg("-e").arg(include_str!("lpeg.lua")).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn()?;
        let (commands, replies) = process.stdin.take().zip(process.stdout.take()).expect("both are piped");
        let mut lua = Lua { process, commands, replies: BufReader::new(replies) };
        lua.ask(&arguments.map(|text| format!("{}\n{text}", text.len())).concat())?;
        Ok(lua)
    }

    fn ask(&mut self, command: &str) -> Result<String> {
        self.commands.write_all(command.as_bytes())?;
        let mut reply = String::new();
        self.replies.read_line(&mut reply)?;
        reply.pop().ok_or("LuaJIT has stopped")?;
        Ok(reply)
    }
}

impl Drop for Lua {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

fn enter<'a, A: PartialEq + Debug>(
    race: &mut Race<'a, A>,
    arguments: [&str; 4],
    answer: impl Fn(&[&str]) -> A + 'a,
) -> Result {
    if *IS_INSTALLED {
        let mut lua = Lua::start(arguments)?;
        race.enter_lending(NAME, move |judge| {
            let mut ask = |command| lua.ask(command).expect("LuaJIT replies");
            judge.show(ask("run\n"), |_| answer(&Vec::from_iter(ask("answer\n").split('\t'))));
        });
    }
    Ok(())
}

/// The answer is whether `source` matches `text`.
pub fn enter_recognising(race: &mut Race<bool>, source: &str, text: &str) -> Result {
    enter(race, ["recognising", source, text, ""], |words| words == ["true"])
}

/// The answer is the captures of each line: those of these `names` in its table, or with no names all in their order.
pub fn enter_fields(race: &mut Race<Vec<Vec<String>>>, source: &str, names: &[&str], lines: &[String]) -> Result {
    let count = lines.len();
    enter(race, ["fields", source, &lines.join("\n"), &names.join(" ")], move |fields| {
        fields.chunks(fields.len().div_ceil(count)).map(|line| line.iter().map(|&it| it.into()).collect()).collect()
    })
}

/// The answer is where each match of the one rule in `source` lies. Where none begins, `skip` is matched.
pub fn enter_search(race: &mut Race<Vec<Range<usize>>>, source: &str, skip: &str, text: &str) -> Result {
    let offset = |position: &str| position.parse::<usize>().expect("a position") - 1;
    enter(race, ["search", source, text, skip], move |positions| {
        positions.chunks_exact(2).map(|ends| offset(ends[0])..offset(ends[1])).collect()
    })
}

/// Compiles `source` and matches `text`, `loads` times. The answer is whether it always matched.
pub fn enter_loading(race: &mut Race<bool>, source: &str, text: &str, loads: usize) -> Result {
    enter(race, ["loading", source, text, &loads.to_string()], |words| words == ["true"])
}
