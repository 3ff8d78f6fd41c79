//! Compares the default entry of a conversion with a rule that pest_vm runs.

use super::{loaded, samples};
use pegsmith::{Node, NodeKind};
use pest::iterators::Pairs;
use pest_meta::optimizer::OptimizedRule;
use std::ops::Range;

/// A rule that is added to each grammar, to ask pest what blanks are.
const ONLY_BLANKS: &str = "only_blanks";

#[derive(Debug, Default)]
struct Nodes {
    /// The depth, name and bytes of each, in order.
    rules: Vec<(usize, String, Range<usize>)>,
    /// Those of blanks and in blanks. They have no depth, as one at the end of a node may belong to its parent.
    blanks: Vec<(String, Range<usize>)>,
}

impl Nodes {
    /// Adds a node, and gives the depth of its children, which is `None` in blanks.
    fn add(&mut self, depth: Option<usize>, name: &str, range: Range<usize>) -> Option<usize> {
        let (name, depth) = (name.trim_start_matches('_'), depth.filter(|_| !matches!(name, "WHITESPACE" | "COMMENT")));
        match depth {
            Some(depth) => self.rules.push((depth, name.into(), range)),
            None => self.blanks.push((name.into(), range)),
        }
        depth.map(|depth| depth + 1)
    }

    fn add_pairs(&mut self, pairs: Pairs<&str>, depth: Option<usize>) {
        for pair in pairs.filter(|pair| pair.as_rule() != "EOI") {
            let depth = self.add(depth, pair.as_rule(), pair.as_span().start()..pair.as_span().end());
            self.add_pairs(pair.into_inner(), depth);
        }
    }

    fn add_node(&mut self, node: Node<str>, mut depth: Option<usize>) {
        if let Some(name) = node.rule().filter(|name| node.kind() == NodeKind::Rule && !name.starts_with('_')) {
            depth = self.add(depth, name, node.range());
        }
        node.elements().for_each(|element| self.add_node(element, depth));
    }
}

pub struct Oracle {
    pub rules: Vec<OptimizedRule>,
    vm: pest_vm::Vm,
    entry: String,
    grammar: pegsmith::Grammar,
    shown: String,
}

impl Oracle {
    pub fn new(source: &str, output: &str, entry: &str) -> Oracle {
        let rules = pest_meta::parse_and_optimize(&format!("{source}\n{ONLY_BLANKS} = {{ SOI ~ EOI }}")).unwrap().1;
        let (vm, shown) = (pest_vm::Vm::new(rules.clone()), format!("{source}\n{output}"));
        Oracle { rules, vm, entry: entry.into(), grammar: loaded(output), shown }
    }

    /// Whether both accept `input`. Panics if they disagree.
    pub fn compare(&self, input: &str) -> bool {
        let (theirs, parser) = (self.vm.parse(&self.entry, input), self.grammar.parser());
        assert_eq!(parser.is_match(input), theirs.is_ok(), "{}\non {input:?}", self.shown);
        let Ok(pairs) = theirs else { return false };
        let (tree, mut expected, mut found) = (parser.tree(input), Nodes::default(), Nodes::default());
        expected.add_pairs(pairs, Some(0));
        found.add_node(tree.root(), Some(0));
        let is_blank = |range: Range<usize>| self.vm.parse(ONLY_BLANKS, &input[range]).is_ok();
        let is_near = |one: usize, other: usize| one == other || is_blank(one.min(other)..one.max(other));
        let agree = tree.errors().is_empty()
            && expected.blanks == found.blanks
            && expected.rules.len() == found.rules.len()
            && expected.rules.iter().zip(&found.rules).all(|((depth, name, range), ours)| {
                (depth, name) == (&ours.0, &ours.1)
                    && is_near(range.start, ours.2.start)
                    && is_near(range.end, ours.2.end)
            });
        assert!(agree, "{}\non {input:?}\npest: {expected:?}\nhere: {found:?}", self.shown);
        true
    }

    /// Compares on `count` inputs that are made from the grammar, half of them changed. Gives how many are accepted.
    pub fn compare_samples(&self, count: usize, rng: &mut fastrand::Rng) -> usize {
        let accepts = |index: &usize| {
            let input = samples::sample(&self.rules, &self.entry, rng);
            self.compare(&if index.is_multiple_of(2) { input } else { samples::changed(&input, rng) })
        };
        (0..count).filter(accepts).count()
    }
}
