//! A tree as flat arrays, which are quick to send and to search however large or deep it is.

use super::offsets::Offsets;
use crate::json::kind_name;
use pegsmith::{Event, Node, NodeKind};
use serde::Serialize;
use std::collections::HashMap;

/// All nodes but the blanks, each before those in it. A node is an index into the arrays of numbers.
#[derive(Default, Serialize)]
pub struct FlatTree {
    labels: Vec<Label>,
    /// An index into `labels`.
    label: Vec<usize>,
    start: Vec<usize>,
    end: Vec<usize>,
    /// How many nodes it is made of, with itself.
    size: Vec<usize>,
}

#[derive(Serialize)]
struct Label {
    kind: &'static str,
    rule: Option<String>,
    field: Option<String>,
}

impl FlatTree {
    pub fn new(root: Node<str>, offsets: &Offsets) -> FlatTree {
        let (mut tree, mut known, mut open) = (FlatTree::default(), HashMap::new(), Vec::new());
        for event in root.events() {
            match event {
                Event::Enter(node) | Event::Leave(node) if node.kind() == NodeKind::Blank => {}
                Event::Enter(node) => {
                    let (kind, rule, field) = (kind_name(node.kind()), node.rule(), node.field());
                    let label = *known.entry((kind, rule, field)).or_insert_with(|| {
                        tree.labels.push(Label { kind, rule: rule.map(String::from), field: field.map(String::from) });
                        tree.labels.len() - 1
                    });
                    let [start, end] = offsets.span(node.range());
                    open.push(tree.label.len());
                    tree.label.push(label);
                    tree.start.push(start);
                    tree.end.push(end);
                    tree.size.push(1);
                }
                Event::Leave(_) => {
                    if let Some(index) = open.pop() {
                        tree.size[index] = tree.size.len() - index;
                    }
                }
            }
        }
        tree
    }
}
