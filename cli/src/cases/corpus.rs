//! Reads the corpus format of tree-sitter.

use super::Edit;
use std::ops::Range;

pub struct Case<'t> {
    pub title: &'t str,
    pub expectation: Expectation,
    /// In a file with CRLF, its lines end in `\n` all the same.
    pub input: String,
    /// The numbers of the lines on which the title and the input begin.
    pub line: usize,
    pub input_line: usize,
    /// From the end of the `---` to that of the tree.
    pub tree: Range<usize>,
    line_end: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Expectation {
    Tree,
    AnError,
    Skipped,
}

/// Its place, and what is wrong.
pub type Mistake = (Range<usize>, &'static str);

#[derive(Clone, Copy)]
struct Line<'t> {
    number: usize,
    start: usize,
    /// Without its end.
    text: &'t str,
    line_end: &'static str,
}

impl<'t> Line<'t> {
    fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// What follows, if it begins with three or more of `sign`.
    fn after_rule_of(&self, sign: char) -> Option<&'t str> {
        let rest = self.text.trim_start_matches(sign);
        (self.text.len() - rest.len() >= 3).then(|| rest.trim_end())
    }
}

impl Case<'_> {
    /// What puts `tree` in place of the case's own.
    pub fn edit(&self, tree: &str) -> Edit {
        Edit(self.tree.clone(), format!("\n\n{tree}").replace('\n', self.line_end))
    }
}

pub fn cases(text: &str) -> Result<Vec<Case<'_>>, Mistake> {
    let lines = lines(text);
    // What follows the first `===` follows each one, and each `---`. So an input can hold such lines.
    let suffix = lines.iter().find_map(|line| line.after_rule_of('=')).unwrap_or_default();
    let is_fence = |line: &Line| line.after_rule_of('=') == Some(suffix);
    let fences = Vec::from_iter((0..lines.len()).filter(|&index| is_fence(&lines[index])));
    let mut headers: Vec<Range<usize>> = Vec::new();
    for pair in fences.windows(2) {
        let is_free = headers.last().is_none_or(|last| last.end <= pair[0]);
        let title = &lines[pair[0] + 1..pair[1]];
        if is_free && !title.is_empty() && title.iter().all(|line| line.after_rule_of('-') != Some(suffix)) {
            headers.push(pair[0]..pair[1] + 1);
        }
    }
    let Some(first) = headers.first() else {
        return Err((0..0, "there is no case in this file; one begins with its title between two lines of `===`"));
    };
    if let Some(stray) = lines[..first.start].iter().find(|line| is_fence(line)) {
        return Err((stray.span(), "expected a title after this, and then another line of `===`"));
    }
    let ends = headers.iter().skip(1).map(|next| next.start).chain([lines.len()]);
    let case =
        |(header, end): (&Range<usize>, usize)| case(&lines[header.clone()], &lines[header.end..end], suffix, text);
    headers.iter().zip(ends).map(case).collect()
}

fn lines(text: &str) -> Vec<Line<'_>> {
    let mut next = 0;
    let line = |(number, whole): (usize, &'_ str)| {
        let (start, line_end) = (next, if whole.ends_with("\r\n") { "\r\n" } else { "\n" });
        next += whole.len();
        let length = whole.strip_suffix(line_end).unwrap_or(whole).len();
        Line { number, start, text: &text[start..start + length], line_end }
    };
    (1..).zip(text.split_inclusive('\n')).map(line).collect()
}

/// The `header` has both its lines of `===`.
fn case<'t>(header: &[Line<'t>], body: &[Line<'t>], suffix: &str, text: &str) -> Result<Case<'t>, Mistake> {
    let (title, line_end) = (header[1], header[0].line_end);
    let mut expectation = Expectation::Tree;
    for line in header.iter().skip(2) {
        match line.text.trim() {
            ":skip" => expectation = Expectation::Skipped,
            ":error" if expectation != Expectation::Skipped => expectation = Expectation::AnError,
            _ => {}
        }
    }
    let dividers = body.iter().enumerate().filter(|(_, line)| line.after_rule_of('-') == Some(suffix));
    let Some((index, divider)) = dividers.max_by_key(|(_, line)| line.text.trim_end().len()) else {
        return Err((title.span(), "this case needs a line of `---` after its input"));
    };
    let mut from_first_divider = body.iter().skip_while(|line| line.text.trim_end() != divider.text.trim_end());
    if let Some(stray) = from_first_divider.find(|line| line.after_rule_of('=').is_some()) {
        return Err((stray.span(), "expected a title after this, and then another line of `===`"));
    }
    let input = &text[body[0].start..body[..index].last().map_or(divider.start, |last| last.span().end)];
    let last = body[index..].iter().rfind(|line| !line.text.trim().is_empty()).unwrap_or(divider);
    Ok(Case {
        title: title.text.trim(),
        expectation,
        input: input.replace(line_end, "\n"),
        line: title.number,
        input_line: body[0].number,
        tree: divider.span().end..last.span().end,
        line_end,
    })
}
