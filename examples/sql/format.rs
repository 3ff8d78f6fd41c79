//! Lays a script out afresh: a line for each clause, keywords in capitals, and every comment kept.

use super::syntax::{Sql, Syntax};
use pegsmith::{Error, Node, NodeKind};

/// What stands before a token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    Nothing,
    Space,
    Line,
    EmptyLine,
}

/// The formatted script, which formats to itself; or else its mistakes.
pub fn format(text: &str) -> Result<String, Vec<Error>> {
    let tree = Sql.script().tree(text);
    if !tree.errors().is_empty() {
        return Err(tree.errors().to_vec());
    }
    let mut page = Page { text: String::new(), newline: if text.contains("\r\n") { "\r\n" } else { "\n" }, depth: 0 };
    // Comments wait for the next token, which decides where they can go.
    let (mut previous, mut comments, mut begins_line) = (None, Vec::new(), false);
    for node in tree.root().descendants().skip(1) {
        if Syntax::of(node) == Some(Syntax::Comment) {
            comments.push(node);
        } else if node.elements().next().is_some() {
            begins_line |= has_own_line(node);
        } else if node.kind() != NodeKind::Blank {
            let least = if begins_line || is_block(node, ")") { Gap::Line } else { Gap::Nothing };
            let gap = page.write_comments(previous.map_or(Gap::Nothing, |left| gap(left, node)).max(least), &comments);
            page.depth -= usize::from(is_block(node, ")"));
            match node.kind() {
                NodeKind::Literal => page.write(gap, &node.text().to_ascii_uppercase()),
                _ => page.write(gap, node.text()),
            }
            page.depth += usize::from(is_block(node, "("));
            (previous, begins_line) = (Some(node), false);
            comments.clear();
        }
    }
    page.write_comments(Gap::Line, &comments);
    page.write(Gap::Line, "");
    Ok(page.text)
}

fn has_own_line(node: Node) -> bool {
    use Syntax::*;
    let is_clause = |rule| matches!(rule, Select | From | Join | Where | GroupBy | Having | OrderBy | Limit | Values);
    Syntax::of(node).is_some_and(|rule| is_clause(rule) || matches!(rule, ColumnDefinition | TableConstraint))
}

fn owner(token: Node) -> Option<Syntax> {
    token.parent().and_then(Syntax::of)
}

/// Whether `token` is that `bracket`, of a pair whose inside is indented.
fn is_block(token: Node, bracket: &str) -> bool {
    token.text() == bracket && matches!(owner(token), Some(Syntax::Subquery | Syntax::Definitions))
}

fn gap(left: Node, right: Node) -> Gap {
    let is_sign = || owner(left) == Some(Syntax::E) && left.previous().is_none();
    match (left.text(), right.text()) {
        (_, ";" | "," | ")" | ".") | ("(" | ".", _) => Gap::Nothing,
        (";", _) => Gap::EmptyLine,
        (_, "(") if matches!(owner(right), Some(Syntax::Call | Syntax::Type)) => Gap::Nothing,
        // Two of these would open a comment.
        ("-", "-") => Gap::Space,
        ("-" | "+", _) if is_sign() => Gap::Nothing,
        _ => Gap::Space,
    }
}

struct Page {
    text: String,
    newline: &'static str,
    depth: usize,
}

impl Page {
    fn write(&mut self, gap: Gap, text: &str) {
        match gap {
            _ if self.text.is_empty() => {}
            Gap::Nothing => {}
            Gap::Space => self.text.push(' '),
            Gap::Line => self.text += &(self.newline.to_owned() + &"    ".repeat(self.depth)),
            Gap::EmptyLine => self.text += &self.newline.repeat(2),
        }
        self.text += text;
    }

    /// Writes the comments that stand in a `gap`, and gives what is left of that. One that began a line still does.
    fn write_comments(&mut self, mut gap: Gap, comments: &[Node]) -> Gap {
        for comment in comments {
            let follows_break = |blank: Node| blank.kind() == NodeKind::Blank && blank.text().contains(['\r', '\n']);
            if self.text.is_empty() || comment.previous().is_some_and(follows_break) {
                self.write(gap.max(Gap::Line), comment.text());
                gap = gap.min(Gap::Line);
            } else {
                self.write(Gap::Space, comment.text());
            }
            gap = gap.max(if comment.text().starts_with("--") { Gap::Line } else { Gap::Space });
        }
        gap
    }
}
