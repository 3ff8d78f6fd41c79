//! Turns patterns as people type them into plain ones, relative to the root.
//!
//! Braces may hold any part of a path, as in `{./src/,/opt/*}`, so one pattern may become several, each cut from
//! it at a slash. The pattern itself stays among them: the expansions that needed a cut match no relative path.

use super::expansions::{after, before, can_match_below, last_slashes, slashes_after};
use super::{selection::Selection, slashed};
use crate::automaton::{self, Automaton, Stage, Thread};
use crate::extended::Group;
use crate::program::{Program, Token};
use crate::set::{Member, SetDefinition, Source};
use crate::{GlobSet, options::Options};
use std::io::{self, ErrorKind};
use std::{collections::BTreeSet, format, fs, path::Path, string::String, vec, vec::Vec};

/// About the most tokens that the cuts through one pattern may keep. Its branches may multiply them by thousands.
const MOST_EFFORT: usize = 1 << 22;

/// What `patterns` select below `root`.
pub(super) fn selection(patterns: &GlobSet, root: &Path) -> io::Result<Selection> {
    let SetDefinition { members, options, .. } = patterns.definition();
    let spellings = absolute_spellings(root, *options);
    let (mut sources, mut directories_only) = (Vec::new(), BTreeSet::new());
    for member in members.iter() {
        let mut reader = Reader { member, spellings: &spellings, effort_left: MOST_EFFORT };
        for plain in reader.plain_patterns()? {
            let program = reader.program(plain.tokens);
            if can_match_below(&program) {
                directories_only.extend(plain.directories_only.then_some(sources.len()));
                // Nothing shows this set, so its patterns need no text.
                sources.push(Source { text: "", program, excludes: member.excludes });
            }
        }
    }
    if sources.iter().all(|source| source.excludes) {
        return Err(io::Error::new(ErrorKind::InvalidInput, why_nothing_matches(members)));
    }
    Ok(Selection::new(GlobSet::interpreted(SetDefinition::planned(sources, *options)), directories_only))
}

fn why_nothing_matches(members: &[Member]) -> String {
    let mut inclusions = members.iter().filter(|member| !member.excludes);
    let Some(first) = inclusions.next() else { return "no pattern can match below it, as none includes".into() };
    let others = if inclusions.next().is_some() { ", like the others," } else { "" };
    format!("no pattern can match below it: {:?}{others} names nothing inside this root", first.glob.as_str())
}

/// The absolute paths of `root`, as given and with links and `..` resolved, each without a last slash.
fn absolute_spellings(root: &Path, options: Options) -> BTreeSet<Vec<u8>> {
    let spell = |path: &Path| {
        let text: Vec<u8> = slashed(path, options).collect();
        // Nobody types the prefix that a canonical path has on Windows.
        let text = match text.strip_prefix(b"//?/").filter(|_| cfg!(windows)) {
            Some(rest) => rest.strip_prefix(b"UNC").map_or(rest.to_vec(), |share| [b"/", share].concat()),
            None => text,
        };
        text.strip_suffix(b"/").unwrap_or(&text).to_vec()
    };
    [std::path::absolute(root), fs::canonicalize(root)].iter().flatten().map(|path| spell(path)).collect()
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Plain {
    tokens: Vec<Token>,
    directories_only: bool,
}

struct Reader<'r> {
    member: &'r Member,
    spellings: &'r BTreeSet<Vec<u8>>,
    effort_left: usize,
}

impl Reader<'_> {
    fn plain_patterns(&mut self) -> io::Result<BTreeSet<Plain>> {
        let tokens: Vec<Token> = self.member.definition().program.native_tokens(cfg!(windows)).collect();
        let mut typed = Vec::new();
        for slash in last_slashes(&tokens) {
            typed.push(Plain { tokens: self.paid_for(before(&tokens, slash))?, directories_only: true });
        }
        typed.push(Plain { tokens, directories_only: false });

        let mut all = BTreeSet::new();
        for Plain { tokens, directories_only } in typed {
            let (mut relative, mut matches_root) = (BTreeSet::new(), false);
            for root in self.spellings {
                matches_root |= self.cut_root(&tokens, root, &mut relative)?;
            }
            // What is left of `/`, and of `./`, without its last slash.
            matches_root |= tokens.is_empty();
            self.cut_dots(tokens, &mut relative)?;
            matches_root |= relative.contains(&[Token::Char('.')][..]);
            if matches_root && directories_only && self.member.excludes {
                all.insert(Plain { tokens: vec![Token::Globstar], directories_only: false });
            }
            all.extend(relative.into_iter().map(|tokens| Plain { tokens, directories_only }));
        }
        Ok(all)
    }

    /// Adds `tokens` to `relative`, and what follows each leading `./` in them.
    fn cut_dots(&mut self, tokens: Vec<Token>, relative: &mut BTreeSet<Vec<Token>>) -> io::Result<()> {
        let mut waiting = vec![tokens];
        while let Some(tokens) = waiting.pop() {
            if relative.contains(&tokens) {
                continue;
            }
            for slash in slashes_after(&tokens, b".") {
                waiting.push(self.paid_for(after(&tokens, slash))?);
            }
            relative.insert(tokens);
        }
        Ok(())
    }

    /// Adds to `relative` what the absolute expansions of `tokens` ask for below `root`. Says whether one of them
    /// matches the root itself, or a directory above it.
    fn cut_root(&mut self, tokens: &[Token], root: &[u8], relative: &mut BTreeSet<Vec<Token>>) -> io::Result<bool> {
        let mut segments = root.split(|&byte| byte == b'/');
        // Nothing, or a drive. A pattern that does not spell it out, such as `**/tmp/*`, is not absolute.
        let Some(drive) = segments.next().filter(|drive| drive.len() <= 2) else { return Ok(false) };
        let at_slash = |position| Thread { position, stage: Stage::Before(Token::Slash) };
        let mut threads: Vec<Thread> = slashes_after(tokens, drive).into_iter().map(at_slash).collect();
        if threads.is_empty() {
            return Ok(false);
        }
        let program = self.program(tokens.to_vec());
        let mut automaton = Automaton::new([&program], program.options, false);
        let mut matches_root = false;
        for segment in segments {
            automaton.step(&mut threads, Some('/'));
            automaton.read(&mut threads, segment);
            matches_root |= automaton::is_match(&threads);
        }
        for Thread { position, stage } in threads {
            let rest = match stage {
                Stage::Before(Token::Slash) => after(tokens, position),
                Stage::Segments => [vec![Token::Globstar, Token::Slash], after(tokens, position)].concat(),
                Stage::Rest => vec![Token::Globstar],
                Stage::Before(_) | Stage::Within(..) | Stage::Done => continue,
            };
            relative.insert(self.paid_for(rest)?);
        }
        Ok(matches_root)
    }

    /// Gives `cut` back, unless the pattern has had too many.
    fn paid_for(&mut self, cut: Vec<Token>) -> io::Result<Vec<Token>> {
        // A cut also scans the whole pattern, and gets a copy of its classes and groups.
        let whole = &self.member.definition().program;
        let ranges: usize = whole.classes.iter().map(|class| class.ranges.len()).sum();
        let effort = cut.len() + whole.tokens.len() / 64 + ranges + whole.groups.iter().map(Group::size).sum::<usize>();
        self.effort_left = self.effort_left.checked_sub(effort).ok_or_else(|| {
            let start: String = self.member.glob.as_str().chars().take(40).collect();
            let advice = "has too many branches that start with `./` or `/` or end with `/`: make it several patterns";
            io::Error::new(ErrorKind::InvalidInput, format!("the pattern that starts with {start:?} {advice}"))
        })?;
        Ok(cut)
    }

    /// The member's program with other tokens, which are cut from its own.
    fn program(&self, tokens: Vec<Token>) -> Program {
        self.member.definition().program.with_tokens(tokens)
    }
}
