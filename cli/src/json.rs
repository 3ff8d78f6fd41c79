//! Trees and values as JSON, on one line.

use crate::escape;
use pegsmith::json::Value;
use pegsmith::{Event, Node, NodeKind};
use std::io::{self, Write};

pub fn write_value(out: &mut impl Write, value: &Value) -> io::Result<()> {
    out.write_all(escape::json(&value.to_string()).as_bytes())
}

/// Writes `root` and all in it, blanks too. It does not recurse, since a tree may be of any depth.
pub fn write_tree(out: &mut impl Write, root: Node<str>) -> io::Result<()> {
    let mut is_first = true;
    for event in root.events() {
        let (Event::Enter(node) | Event::Leave(node)) = event;
        let is_leaf = node.elements().next().is_none();
        match event {
            Event::Enter(_) => {
                write!(out, r#"{}{{"kind":"{}","rule":"#, if is_first { "" } else { "," }, kind_name(node.kind()))?;
                write_string(out, node.rule())?;
                out.write_all(br#","field":"#)?;
                write_string(out, node.field())?;
                write!(out, r#","start":{},"end":{},"#, node.range().start, node.range().end)?;
                out.write_all(if is_leaf { br#""text":"# } else { br#""elements":["# })?;
            }
            Event::Leave(_) if is_leaf => {
                write_string(out, Some(node.text()))?;
                out.write_all(b"}")?;
            }
            Event::Leave(_) => out.write_all(b"]}")?,
        }
        is_first = matches!(event, Event::Enter(_));
    }
    Ok(())
}

pub fn kind_name(kind: NodeKind) -> &'static str {
    match kind {
        NodeKind::Rule => "rule",
        NodeKind::Literal => "literal",
        NodeKind::Blank => "blank",
        NodeKind::Error => "error",
        _ => "text",
    }
}

fn write_string(out: &mut impl Write, text: Option<&str>) -> io::Result<()> {
    write_value(out, &text.map_or(Value::Null, |text| Value::String(text.into())))
}
