//! Directed graphs over rules. Nothing here recurses, since a chain of rules may be long.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// The successors of each node.
pub struct Graph(Vec<Vec<usize>>);

/// The outcome of a depth-first search.
pub struct Search {
    /// The nodes reached, each after its successors, cycles aside.
    pub postorder: Vec<usize>,
    /// The edges that close a cycle. Every cycle reached has one.
    pub back_edges: BTreeSet<(usize, usize)>,
}

/// The strongly connected components.
pub struct Components {
    /// For each node, the representative of its component. Two nodes share a cycle if they have the same
    /// representative.
    pub representative: Vec<usize>,
    /// For each node, whether it is on a cycle.
    pub is_cyclic: Vec<bool>,
}

impl Components {
    pub fn are_together(&self, node: usize, other: usize) -> bool {
        self.representative[node] == self.representative[other]
    }
}

impl FromIterator<Vec<usize>> for Graph {
    fn from_iter<I: IntoIterator<Item = Vec<usize>>>(successors: I) -> Graph {
        Graph(successors.into_iter().collect())
    }
}

impl Graph {
    pub fn unconnected(count: usize) -> Graph {
        Graph(vec![Vec::new(); count])
    }

    pub fn connect(&mut self, from: usize, to: usize) {
        self.0[from].push(to);
    }

    pub fn successors(&self, node: usize) -> &[usize] {
        &self.0[node]
    }

    pub fn search(&self, roots: impl IntoIterator<Item = usize>) -> Search {
        self.search_unseen(roots, &mut vec![Visit::New; self.0.len()])
    }

    fn search_unseen(&self, roots: impl IntoIterator<Item = usize>, visits: &mut [Visit]) -> Search {
        let mut search = Search { postorder: Vec::new(), back_edges: BTreeSet::new() };
        for root in roots {
            let mut path = if visits[root] == Visit::New { vec![(root, 0)] } else { Vec::new() };
            while let Some((node, edge)) = path.pop() {
                visits[node] = Visit::Open;
                let Some(&next) = self.0[node].get(edge) else {
                    visits[node] = Visit::Done;
                    search.postorder.push(node);
                    continue;
                };
                path.push((node, edge + 1));
                match visits[next] {
                    Visit::New => path.push((next, 0)),
                    Visit::Open => _ = search.back_edges.insert((node, next)),
                    Visit::Done => {}
                }
            }
        }
        search
    }

    pub fn reversed(&self) -> Graph {
        let mut reversed = Graph::unconnected(self.0.len());
        for (from, edges) in self.0.iter().enumerate() {
            edges.iter().for_each(|&to| reversed.connect(to, from));
        }
        reversed
    }

    pub fn components(&self) -> Components {
        let (count, reversed) = (self.0.len(), self.reversed());
        let (mut representative, mut visits) = (vec![0; count], vec![Visit::New; count]);
        for root in self.search(0..count).postorder.into_iter().rev() {
            reversed
                .search_unseen([root], &mut visits)
                .postorder
                .into_iter()
                .for_each(|node| representative[node] = root);
        }
        let is_cyclic =
            (0..count).map(|node| self.0[node].iter().any(|&to| representative[to] == representative[node])).collect();
        Components { representative, is_cyclic }
    }

    /// A shortest cycle through `start`, beginning and ending with it; empty if there is none.
    pub fn cycle(&self, start: usize) -> Vec<usize> {
        let (mut parents, mut queue) = (BTreeMap::new(), VecDeque::from([start]));
        while let Some(node) = queue.pop_front() {
            for &next in &self.0[node] {
                if next == start {
                    let mut cycle: Vec<usize> =
                        std::iter::successors(Some(node), |node| parents.get(node).copied()).collect();
                    cycle.reverse();
                    cycle.push(start);
                    return cycle;
                }
                parents.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    node
                });
            }
        }
        Vec::new()
    }
}

/// The way to a fixed point: rounds over the nodes in one order, which after the first skip those that have no news.
pub struct Rounds<'a> {
    order: &'a [usize],
    /// For each node, its index in `order`.
    ranks: Vec<usize>,
    /// The ranks of the nodes that are due.
    due: BTreeSet<usize>,
    /// The rank after that of the node at hand.
    next: usize,
}

impl<'a> Rounds<'a> {
    /// `order` has each node once.
    pub fn new(order: &'a [usize]) -> Self {
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &node)| ranks[node] = rank);
        Rounds { order, ranks, due: (0..order.len()).collect(), next: 0 }
    }

    pub fn is_done(&self) -> bool {
        self.due.is_empty()
    }

    /// Has `node` visited again: in this round if it is yet to come, and otherwise in the next.
    pub fn repeat(&mut self, node: usize) {
        self.due.insert(self.ranks[node]);
    }
}

impl Iterator for Rounds<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let rank = *self.due.range(self.next..).next().or(self.due.first())?;
        self.due.remove(&rank);
        self.next = rank + 1;
        Some(self.order[rank])
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    New,
    Open,
    Done,
}
