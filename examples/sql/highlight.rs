//! Colours a script for a terminal, broken or not.

use super::syntax::{Sql, Syntax};
use pegsmith::{Event, Node, NodeKind};

/// `text` with ANSI colours. What the parser had to pass over keeps its colours, and is underlined.
pub fn highlight(text: &str) -> String {
    let tree = Sql.script().tree(text);
    let (mut shown, mut open_errors) = (String::new(), 0);
    for event in tree.root().events() {
        let (Event::Enter(node) | Event::Leave(node)) = event;
        let is_error = usize::from(node.kind() == NodeKind::Error);
        if matches!(event, Event::Leave(_)) {
            open_errors -= is_error;
            continue;
        }
        open_errors += is_error;
        if node.elements().next().is_none() && !node.text().is_empty() {
            let codes = Vec::from_iter(colour(node).into_iter().chain((open_errors > 0).then_some("4"))).join(";");
            let text = printable(node.text());
            shown += &if codes.is_empty() { text } else { format!("\x1b[{codes}m{text}\x1b[0m") };
        }
    }
    shown
}

fn colour(leaf: Node) -> Option<&'static str> {
    match (Syntax::of(leaf), leaf.parent().and_then(Syntax::of)) {
        (Some(Syntax::Comment), _) => Some("90"),
        // A string that is not closed has elements: its text, and the missing quote.
        (Some(Syntax::String), _) | (_, Some(Syntax::String)) => Some("32"),
        (Some(Syntax::Number), _) => Some("35"),
        (Some(Syntax::Name), Some(Syntax::Table | Syntax::CreateTable)) => Some("36"),
        (Some(Syntax::Name), Some(Syntax::Call | Syntax::Type)) => Some("33"),
        _ => (leaf.kind() == NodeKind::Literal && leaf.text().starts_with(char::is_alphabetic)).then_some("34"),
    }
}

/// A terminal would obey control characters, so only line breaks and tabs stay.
fn printable(text: &str) -> String {
    text.replace("\r\n", "\n").replace(|each: char| each.is_control() && !matches!(each, '\n' | '\t'), "\u{fffd}")
}
