//! Lays out rules: each on one line if it fits, and otherwise with an alternative on each line.

use super::comments::{Comment, Notes, Style};
use super::pattern::{Form, Pattern};

pub const WIDTH: usize = 100;
pub const INDENT: usize = 4;
/// Room for the start of a pattern that is broken, such as `!{:name:`.
const LONGEST_OPENING: usize = 16;

/// How tightly a pattern binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Choice,
    Sequence,
    Prefixed,
    Suffixed,
    Atom,
}

fn level(pattern: &Pattern) -> Level {
    match pattern.form {
        Form::Choice(_) => Level::Choice,
        Form::Sequence(_) => Level::Sequence,
        Form::Prefixed(..) => Level::Prefixed,
        Form::Suffixed(..) => Level::Suffixed,
        Form::Atom(_) | Form::Class(_) | Form::Enclosed(..) => Level::Atom,
    }
}

/// `pattern` on one line, without the comments around it, unless one inside it ends a line.
fn flat(pattern: &Pattern, least: Level) -> Option<String> {
    let joined = |items: &[Pattern], least, sign| {
        Some(items.iter().map(|item| flat_with_notes(item, least)).collect::<Option<Vec<_>>>()?.join(sign))
    };
    let text = match &pattern.form {
        Form::Atom(text) => text.clone(),
        Form::Class(members) => members.join(" "),
        Form::Sequence(parts) => joined(parts, Level::Prefixed, " ")?,
        Form::Choice(alternatives) => joined(alternatives, Level::Sequence, " / ")?,
        Form::Prefixed(sign, body) => format!("{sign}{}", flat_with_notes(body, Level::Suffixed)?),
        Form::Suffixed(body, suffix) => flat_with_notes(body, Level::Atom)? + suffix,
        Form::Enclosed(opening, body, closing) => {
            format!("{opening}{}{closing}", flat_with_notes(body, Level::Choice)?)
        }
    };
    Some(if level(pattern) < least { format!("({text})") } else { text })
}

fn flat_with_notes(pattern: &Pattern, least: Level) -> Option<String> {
    let Notes { before, after } = &pattern.notes;
    if before.iter().chain(after).any(|comment| comment.style != Style::Block) {
        return None;
    } else if !pattern.notes.is_empty() && level(pattern) < least {
        return Some(format!("({})", flat_with_notes(pattern, Level::Choice)?));
    }
    let words = before.iter().map(Comment::spelling).chain([flat(pattern, least)?]);
    Some(words.chain(after.iter().map(Comment::spelling)).collect::<Vec<_>>().join(" "))
}

/// Text in which each line is begun, not ended, by a line break.
#[derive(Default)]
pub struct Page {
    text: String,
    column: usize,
    /// Whether the line ends in a `//` comment.
    is_closed: bool,
}

impl Page {
    pub fn length(&self) -> usize {
        self.text.len()
    }

    pub fn into_text(self) -> String {
        self.text
    }

    pub fn empty_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
    }

    pub fn line(&mut self, text: &str) {
        self.break_line(INDENT);
        self.put(text, INDENT);
    }

    /// Writes comments that stand outside rules.
    pub fn paragraph(&mut self, comments: &[Comment]) {
        for comment in comments {
            if comment.follows_empty_line {
                self.empty_line();
            }
            self.line(&comment.spelling());
        }
    }

    pub fn attribute(&mut self, name: &str, pattern: &Pattern) {
        self.line(&format!("#[{name}("));
        self.pattern(pattern, Level::Choice, INDENT, ")]".len());
        self.put(")]", INDENT);
    }

    pub fn rule(&mut self, head: &str, pattern: &Pattern) {
        let (inner, Notes { before, after }) = (2 * INDENT, &pattern.notes);
        self.line(head);
        let fits = flat(pattern, Level::Choice).is_some_and(|text| self.fits(&text, " <- ".len()));
        if before.is_empty() && fits {
            self.put(" <- ", inner);
            self.pattern(pattern, Level::Choice, inner, 0);
            self.comments(after, inner);
        } else {
            self.alternatives(pattern, "<- ", inner + "<- ".len());
        }
    }

    fn fits(&self, text: &str, more: usize) -> bool {
        self.column + text.chars().count() + more <= WIDTH
    }

    fn break_line(&mut self, indent: usize) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', indent));
        (self.column, self.is_closed) = (indent, false);
    }

    /// Writes `text`, on a new line with this `indent` if a comment has ended the last.
    fn put(&mut self, mut text: &str, indent: usize) {
        if self.is_closed {
            self.break_line(indent);
            text = text.trim_start();
        }
        self.text.push_str(text);
        self.column += text.chars().count();
    }

    fn comments(&mut self, comments: &[Comment], indent: usize) {
        for comment in comments {
            if comment.begins_line {
                self.break_line(indent);
            } else if !self.text.ends_with(' ') {
                self.put(" ", indent);
            }
            self.put(&comment.spelling(), indent);
            self.is_closed = comment.style != Style::Block;
        }
    }

    /// Writes `pattern` without the comments around it, and leaves room for `more` columns after it.
    fn pattern(&mut self, pattern: &Pattern, least: Level, indent: usize, more: usize) {
        if let Some(text) = flat(pattern, least).filter(|text| self.fits(text, more)) {
            return self.put(&text, indent);
        } else if level(pattern) < least {
            return self.block("(", pattern, ")", indent);
        }
        match &pattern.form {
            Form::Atom(text) => self.put(text, indent),
            Form::Class(members) => {
                for (index, member) in members.iter().enumerate() {
                    self.separate(index, member.chars().count() + more, indent + 1);
                    self.put(member, indent);
                }
            }
            Form::Sequence(parts) => self.sequence(parts, indent),
            Form::Choice(_) => self.block("(", pattern, ")", indent),
            Form::Prefixed(sign, body) => {
                self.put(sign, indent);
                self.operand(body, Level::Suffixed, indent, more);
            }
            Form::Suffixed(body, suffix) => {
                self.operand(body, Level::Atom, indent, more + suffix.len());
                self.put(suffix, indent);
            }
            Form::Enclosed(opening, body, closing) => self.block(opening, body, closing.trim_start(), indent),
        }
    }

    fn operand(&mut self, body: &Pattern, least: Level, indent: usize, more: usize) {
        if body.notes.is_empty() { self.pattern(body, least, indent, more) } else { self.block("(", body, ")", indent) }
    }

    /// Makes room for the item with this `index` in a list that fills lines.
    fn separate(&mut self, index: usize, width: usize, indent: usize) {
        if self.is_closed || index > 0 && self.column + 1 + width > WIDTH {
            self.break_line(indent);
        } else if index > 0 {
            self.put(" ", indent);
        }
    }

    /// Fills lines with the `parts`.
    fn sequence(&mut self, parts: &[Pattern], indent: usize) {
        for (index, part) in parts.iter().enumerate() {
            // A bracket keeps its comments inside, since they belong to its alternatives.
            let is_bracket = matches!(part.form, Form::Choice(_)) && !part.notes.is_empty();
            if !is_bracket {
                self.comments(&part.notes.before, indent);
            }
            let width = flat(part, Level::Prefixed).map(|text| text.chars().count());
            // What is too long for any line begins on this one, if it can be broken.
            let needed = width.filter(|width| indent + width <= WIDTH || matches!(part.form, Form::Atom(_)));
            self.separate(index, needed.unwrap_or(LONGEST_OPENING), indent);
            if is_bracket {
                self.block("(", part, ")", indent);
            } else {
                self.pattern(part, Level::Prefixed, indent, 0);
                self.comments(&part.notes.after, indent);
            }
        }
    }

    /// Writes `body` on lines of its own, between `opening` and `closing`.
    fn block(&mut self, opening: &str, body: &Pattern, closing: &str, indent: usize) {
        self.put(opening, indent);
        self.alternatives(body, "", indent + INDENT);
        self.break_line(indent);
        self.put(closing, indent);
    }

    /// Writes each alternative of `pattern` on a new line, at the column `indent`, with its sign to the left of that.
    fn alternatives(&mut self, pattern: &Pattern, first_sign: &str, indent: usize) {
        let bare = [Pattern::from(pattern.form.clone())];
        let alternatives = if let Form::Choice(alternatives) = &pattern.form { &alternatives[..] } else { &bare };
        self.comments(&pattern.notes.before, indent - first_sign.len());
        for (index, alternative) in alternatives.iter().enumerate() {
            let sign = if index == 0 { first_sign } else { "/ " };
            self.comments(&alternative.notes.before, indent - sign.len());
            self.break_line(indent - sign.len());
            self.put(sign, indent);
            self.pattern(alternative, Level::Sequence, indent, 0);
            self.comments(&alternative.notes.after, indent);
        }
        self.comments(&pattern.notes.after, indent);
    }
}
