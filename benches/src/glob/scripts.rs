//! Globs with `?`, classes or case folding, on paths beyond ASCII.

use super::enter;
use fastrand::Rng;
use harness::{Comparison, Heat, Race, Report, Result, Unit};
use peers::glob::{GLOBSET, count};
use pegsmith::{Glob, glob};

/// Each script's name, and the words of its paths.
const SCRIPTS: [(&str, &str); 4] = [
    ("Latin", "été Été résumé RÉSUMÉ présentation Übersicht größe año niños città łódź příloha café dossier École"),
    ("Cyrillic", "отчёт Отчёт ОТЧЁТ документы Фото проект заметки счёт архив Январь договор черновик я копия дом"),
    ("CJK", "文档 写真 報告書 プロジェクト 会议记录 사진 문서 設計 新しいフォルダ 数据 图 请求书 资料 メモ 下書き"),
    ("Emoji", "🎉 📁work 🚀launch notes📝 ❤️ 🐈🐈 trip🌍 ✅done 🔥 👩‍💻 music🎵 📷 ideas💡 ⭐ 🍕night"),
];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn path(rng: &mut Rng, words: &[&str]) -> String {
    let mut path = String::from(pick(rng, &["home/", "docs/", "Docs/", "src/", ""]));
    for _ in 0..rng.usize(1..5) {
        path += pick(rng, words);
        path += pick(rng, &["/", "/", "/", " 2024/", "/test/", "/Photos/", "/.cache/"]);
    }
    path += pick(rng, words);
    if rng.u8(..3) > 0 {
        path += pick(rng, &["", "_", "-", " "]);
        path += pick(rng, words);
    }
    path += pick(rng, &["", "", "", "1", "_07", " (2)"]);
    path + pick(rng, &[".txt", ".md", ".jpg", ".JPG", ".pdf", ".docx", ".rs", ".png", ""])
}

fn paths(words: &str) -> Vec<String> {
    let (mut rng, words) = (Rng::with_seed(2), Vec::from_iter(words.split(' ')));
    (0..4000).map(|_| path(&mut rng, &words)).collect()
}

/// How globset, which reads bytes and folds only ASCII, comes to our answer.
#[derive(Clone, Copy)]
enum Theirs {
    /// With the same pattern.
    Same,
    /// With this one.
    Spelt(&'static str),
    /// It cannot, so it runs the same pattern and its answer is not checked.
    Differs,
}

struct Case {
    glob: Glob,
    ignores_case: bool,
    theirs: Theirs,
}

macro_rules! case {
    ($pattern:literal, $theirs:expr) => {
        Case { glob: glob!($pattern), ignores_case: false, theirs: $theirs }
    };
    ($pattern:literal in any case, $theirs:expr) => {
        Case { glob: glob!($pattern, case_insensitive), ignores_case: true, theirs: $theirs }
    };
}

static CASES: [Case; 18] = [
    case!("**/?*.md", Theirs::Same),
    case!("**/*.???", Theirs::Same),
    case!("**/*_??.*", Theirs::Differs),
    case!("**/??.txt", Theirs::Differs),
    case!("**/????/**", Theirs::Differs),
    case!("docs/*/?*-?*", Theirs::Same),
    case!("**/[!.]*/*.rs", Theirs::Same),
    case!("**/*[!0-9].jpg", Theirs::Same),
    case!("**/*.[!jJ]*", Theirs::Same),
    case!("**/*[!a-z]/test/**", Theirs::Same),
    case!("**/*[!a-z0-9][0-9]*", Theirs::Same),
    case!("**/*[а-яà-ÿ一-龥]*.pdf", Theirs::Differs),
    case!("**/*.{jpg,png}" in any case, Theirs::Same),
    case!("docs/**/photos/?*" in any case, Theirs::Same),
    case!("**/résumé*" in any case, Theirs::Spelt("**/r{é,É}sum{é,É}*")),
    case!("**/*été*.{txt,md}" in any case, Theirs::Spelt("**/*{é,É}t{é,É}*.{txt,md}")),
    case!("**/отчёт/**" in any case, Theirs::Spelt("**/{о,О}{т,Т}{ч,Ч}{ё,Ё}{т,Т}/**")),
    case!("**/*{счёт,дом}*" in any case, Theirs::Spelt("**/*{{с,С}{ч,Ч}{ё,Ё}{т,Т},{д,Д}{о,О}{м,М}}*")),
];

impl Case {
    fn name(&self) -> String {
        let mark = if matches!(self.theirs, Theirs::Differs) { " †" } else { "" };
        format!("`{}`{}{mark}", self.glob, if self.ignores_case { ", any case" } else { "" })
    }

    fn race(&self, script: &str, paths: &[String], report: &Report) -> Result<Heat> {
        let built = Glob::builder(self.glob.as_str()).case_insensitive(self.ignores_case).build()?;
        let mut race = Race::new(format!("{}, {script}", self.name()), paths.len());
        enter(&mut race, "glob!", self.glob.clone(), paths);
        enter(&mut race, "Glob::new", built, paths);
        let pattern = if let Theirs::Spelt(pattern) = self.theirs { pattern } else { self.glob.as_str() };
        let excused = matches!(self.theirs, Theirs::Differs).then(|| count(paths, |path| self.glob.is_match(path)));
        peers::glob::enter_globset(&mut race, pattern, self.ignores_case, paths, move |count| {
            excused.unwrap_or(count)
        })?;
        report.race(race)
    }
}

pub fn compare(report: &mut Report) -> Result {
    let scripts = SCRIPTS.map(|(name, words)| (name, paths(words)));
    let lead = |heat: &Heat| {
        let theirs = GLOBSET.iter().filter_map(|name| heat.seconds(name)).reduce(f64::min);
        theirs.zip(heat.seconds("Glob::new")).map_or(f64::MAX, |(theirs, ours)| theirs / ours)
    };
    let mut worst = Vec::new();
    for case in &CASES {
        let heats = scripts.iter().map(|(script, paths)| case.race(script, paths, report));
        let heats = heats.collect::<Result<Vec<_>>>()?;
        worst.extend(heats.into_iter().min_by(|one, other| lead(one).total_cmp(&lead(other))));
    }
    let comparison = Comparison::new("Time for a path", Unit::TimePerItem, worst)
        .ratio("glob! to the best", "glob!", &GLOBSET)
        .ratio("Glob::new to the best", "Glob::new", &GLOBSET);
    report.add_comparison(&comparison);
    Ok(())
}
