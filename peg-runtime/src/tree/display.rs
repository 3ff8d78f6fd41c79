//! Trees as S-expressions.

use super::Tree;
use super::node::{Event, Node, NodeKind};
use crate::input::Input;
use core::fmt::{self, Debug, Display, Formatter};

/// Deeper levels are indented no further, so that the length of the output follows that of the input.
const DEEPEST_INDENT: usize = 100;

impl<I: Input + ?Sized> Display for Node<'_, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for event in self.events() {
            match event {
                Event::Enter(node) if depth == 0 => open(node, f)?,
                Event::Enter(node) if node.kind() != NodeKind::Blank => {
                    if f.alternate() {
                        write!(f, "\n{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
                    } else {
                        f.write_str(" ")?;
                    }
                    if let Some(field) = node.field() {
                        write!(f, "{field}: ")?;
                    }
                    open(node, f)?;
                }
                Event::Leave(node) if matches!(node.kind(), NodeKind::Rule | NodeKind::Error) => f.write_str(")")?,
                Event::Enter(_) | Event::Leave(_) => {}
            }
            depth = if let Event::Enter(_) = event { depth + 1 } else { depth - 1 };
        }
        Ok(())
    }
}

/// Writes what stands before the elements of `node`.
fn open<I: Input + ?Sized>(node: Node<'_, I>, f: &mut Formatter<'_>) -> fmt::Result {
    if !matches!(node.kind(), NodeKind::Rule | NodeKind::Error) {
        return write!(f, "{:?}", node.text());
    }
    write!(f, "({}", node.rule().unwrap_or("ERROR"))?;
    if node.first_element().is_none() && !node.range().is_empty() { write!(f, " {:?}", node.text()) } else { Ok(()) }
}

impl<I: Input + ?Sized> Debug for Node<'_, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.rule() {
            Some(rule) => write!(f, "{rule}@{:?}", self.range()),
            None => write!(f, "{:?}@{:?}", self.kind(), self.range()),
        }
    }
}

impl<I: Input + ?Sized> Display for Tree<'_, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

impl<I: Input + ?Sized> Debug for Tree<'_, I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tree").field("root", &format_args!("{self}")).field("errors", &self.errors).finish()
    }
}
