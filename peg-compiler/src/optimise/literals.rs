//! A long choice whose alternatives begin with literals, as one walk through a trie.
//!
//! It rests on an alternative failing, with no effect, where its literal does not stand.

use crate::flow::TrieTable;
use crate::ir::{Form, Node, Op, Procedure, ProcedureId};
use crate::limits::Budget;
use crate::sets::Literal;
use pegsmith_runtime::__private::Trie;
use std::collections::{BTreeMap, BTreeSet};
use std::slice;

/// Fewer are as quick to tell apart by their first bytes.
const LEAST: usize = 24;
/// So that few keys of a node share a slot.
const SLOTS_PER_KEY: usize = 4;

/// What is known of the literals of the procedures optimised so far.
#[derive(Default)]
pub struct LeadingLiterals {
    /// The literal that each procedure begins with.
    firsts: BTreeMap<ProcedureId, Literal>,
    /// The bodies that are only a choice of literals.
    lists: BTreeMap<ProcedureId, Node>,
}

impl LeadingLiterals {
    pub fn learn(&mut self, id: ProcedureId, procedure: &Procedure, budget: &Budget) {
        if let Some(literal) = self.of(&procedure.states[0]).filter(|_| procedure.signature.form != Form::Loop)
            && budget.spend(literal.bytes.len() / 8)
        {
            self.firsts.insert(id, literal.clone());
        }
        if let [list @ Node { op: Op::Choice(words) | Op::Switch { alternatives: words, .. }, .. }] =
            procedure.states[0].parts()
            && procedure.signature.form == Form::Method
            && words.iter().all(|word| matches!(word.op, Op::Literal(_)))
        {
            self.lists.insert(id, list.clone());
        }
    }

    /// The choice of literals that `node` calls, or else `node`.
    pub fn spelt_out<'a>(&'a self, node: &'a Node) -> &'a Node {
        if let Op::Call(call) = &node.op { self.lists.get(&call.procedure).unwrap_or(node) } else { node }
    }

    fn of<'a>(&'a self, node: &'a Node) -> Option<&'a Literal> {
        match &node.unnoted().op {
            Op::Literal(literal) => Some(literal),
            Op::Sequence(parts) => {
                self.of(parts.iter().find(|part| !matches!(part.op, Op::Do(_) | Op::HorizonGuard(_)))?)
            }
            Op::Memoised { body, .. } => self.of(body),
            Op::Call(call) => self.firsts.get(&call.procedure),
            _ => None,
        }
    }

    pub fn choice(&self, alternatives: Vec<Node>, budget: &Budget) -> Node {
        let has_literal = |each: &&Node| self.of(each).is_some() || self.synonyms(each).is_some();
        // They are tried in a loop, which must not move a value and come round.
        if alternatives.iter().filter(has_literal).count() < LEAST
            || alternatives.iter().any(|each| each.effects.may_lose_value())
        {
            return Op::Choice(alternatives).into();
        }
        let alternatives = Vec::from_iter(alternatives.into_iter().flat_map(|each| self.one_by_one(each)));
        let texts = alternatives.iter().map(|each| self.of(each).map_or(&[][..], |literal| &literal.bytes));
        if !pay_for_table(texts, budget) {
            return Op::Choice(alternatives).into();
        }
        let literals = alternatives.iter().map(|each| self.of(each).cloned().unwrap_or_default()).collect();
        Op::Switch { literals, alternatives }.into()
    }

    /// The index of the choice in `("and" / "&&") -> { Op::And }`, which is all in `alternative` that can fail.
    fn synonyms(&self, alternative: &Node) -> Option<usize> {
        let parts = alternative.parts();
        let mut steps = (0..parts.len()).filter(|&index| !matches!(parts[index].op, Op::Do(_) | Op::HorizonGuard(_)));
        steps.next().filter(|&index| {
            let is_word = |word: &Node| self.of(word).is_some() && !word.effects.has_values;
            steps.next().is_none() && matches!(&parts[index].op, Op::Choice(words) if words.iter().all(is_word))
        })
    }

    /// An alternative for each of its synonyms, or else itself.
    fn one_by_one(&self, alternative: Node) -> Vec<Node> {
        let Some(index) = self.synonyms(&alternative) else { return vec![alternative] };
        let parts = alternative.parts();
        let with = |word: &Node| Node::sequence([&parts[..index], slice::from_ref(word), &parts[index + 1..]].concat());
        parts[index].op.children().iter().map(with).collect()
    }
}

/// Each node of a trie lists again all the literals that have ended on the way to it.
fn pay_for_table<'a>(texts: impl Iterator<Item = &'a [u8]>, budget: &Budget) -> bool {
    let mut sorted =
        Vec::from_iter(texts.take_while(|text| budget.spend(text.len() / 8)).map(<[u8]>::to_ascii_lowercase));
    sorted.sort_unstable();
    let mut shorter: Vec<&[u8]> = Vec::new();
    for same in sorted.chunk_by(|a, b| a == b) {
        while shorter.pop_if(|last| !same[0].starts_with(last)).is_some() {}
        budget.spend(shorter.len() * same[0].len().div_ceil(8));
        shorter.extend(same.iter().map(Vec::as_slice));
    }
    !budget.is_spent()
}

pub fn table(literals: &[Literal]) -> TrieTable {
    let mut table = TrieTable { nodes: Vec::new(), candidates: Vec::new(), literals: literals.to_vec() };
    // Where to note the node, how many bytes lead to it, the literals that have ended by then, and those that go on.
    let mut pending = vec![(None, 0, Vec::new(), Vec::from_iter(0..literals.len()))];
    while let Some((link, depth, mut ended, reaching)) = pending.pop() {
        let (longer, shorter): (Vec<usize>, Vec<usize>) =
            reaching.iter().partition(|&&index| reaching.len() > 1 && literals[index].bytes.len() > depth);
        ended.extend(shorter);
        ended.sort_unstable();
        let width =
            longer.iter().map(|&index| literals[index].bytes.len() - depth).min().map_or(0, |least| least.min(8));
        let keys: BTreeSet<_> = longer.iter().map(|&index| &literals[index].bytes[depth..depth + width]).collect();
        let (node, slots) = (table.nodes.len(), SLOTS_PER_KEY * keys.len());
        if let Some(link) = link {
            table.nodes[link] = node;
        }
        table.nodes.extend([table.candidates.len(), width, slots]);
        table.nodes.resize(node + 3 + slots, 0);
        table.candidates.extend(ended.iter().chain(&[u32::MAX as usize]));
        let mut branches: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for index in longer {
            branches.entry(Trie::slot(&literals[index].bytes[depth..], width, slots)).or_default().push(index);
        }
        pending.extend(
            branches
                .into_iter()
                .map(|(slot, reaching)| (Some(node + 3 + slot), depth + width, ended.clone(), reaching)),
        );
    }
    table
}
