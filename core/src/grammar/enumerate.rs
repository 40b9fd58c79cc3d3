//! The words of a context-free grammar, built from its rules one length at a time.
//!
//! Each rule is cut into a chain of pairs. A word of a pair is either two shorter words joined, or a
//! word of one half while the other half derives ε. Trees are counted up to two on the way, which
//! is all that ambiguity needs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use hashbrown::HashMap;

use super::{Grammar, Letter, analysis};
use crate::{Budget, Limit, Result, SymbolId};

/// A word, and 1 if it has one tree or 2 if it has more.
pub(super) type Counted = (Rc<[SymbolId]>, u8);

/// A variable, a terminal, or the first few symbols of a right side.
#[derive(Clone, Default)]
struct Node {
    halves: Option<(usize, usize)>,
    /// The nodes that have all its words, each with the other half that must then derive ε.
    heirs: Vec<(usize, Option<usize>)>,
    /// The longest word of it that fits into a wanted word of the grammar.
    room: Option<usize>,
    empty_trees: u8,
    /// Its words so far, other than ε, in groups of rising length.
    levels: Vec<(usize, Vec<Counted>)>,
    count: usize,
}

pub(super) struct Enumerator {
    nodes: Vec<Node>,
    start: usize,
    first_terminal: usize,
    terminals: usize,
    max_len: usize,
    /// The length that comes next.
    length: usize,
    longest_stored: usize,
    /// How many words all the nodes hold.
    pub stored: usize,
}

impl Enumerator {
    pub fn new(grammar: &Grammar, max_len: usize, budget: &Budget) -> Result<Self> {
        let (first_terminal, terminals) = (grammar.names.len(), grammar.terminals.len());
        let mut nodes = vec![Node::default(); first_terminal + terminals];
        let mut shortest: Vec<usize> = analysis::shortest_lengths(grammar).iter().map(|len| len.unwrap_or(0)).collect();
        shortest.resize(nodes.len(), 1);
        let node_of = |letter: &Letter| match letter {
            Letter::Variable(variable) => variable.index(),
            Letter::Terminal(terminal) => first_terminal + terminal.index(),
        };
        let (useful, mut pairs, mut vanishing) = (analysis::useful_rules(grammar), HashMap::new(), Vec::new());
        // For each node, the nodes that it is made from, each with the least that stands beside it.
        let mut parts: Vec<Vec<(usize, usize)>> = vec![Vec::new(); nodes.len()];
        for (index, rule) in grammar.rules.iter().enumerate().filter(|(index, _)| useful[*index]) {
            budget.tick()?;
            let whole = rule.right.iter().map(node_of).reduce(|left, right| {
                *pairs.entry((left, right)).or_insert_with(|| {
                    let pair = nodes.len();
                    nodes.push(Node { halves: Some((left, right)), ..Node::default() });
                    nodes[left].heirs.push((pair, Some(right)));
                    nodes[right].heirs.push((pair, Some(left)));
                    parts.push(vec![(left, shortest[right]), (right, shortest[left])]);
                    shortest.push(shortest[left].saturating_add(shortest[right]));
                    pair
                })
            });
            let head = grammar.head(index).index();
            match whole {
                Some(whole) => {
                    nodes[whole].heirs.push((head, None));
                    parts[head].push((whole, 0));
                }
                None => vanishing.push((head, 1)),
            }
        }
        let start = grammar.start.index();
        let mut queue = BinaryHeap::from([Reverse((0, start))]);
        while let Some(Reverse((beside, node))) = queue.pop() {
            budget.tick()?;
            if nodes[node].room.is_none() && beside <= max_len {
                nodes[node].room = Some(max_len - beside);
                queue.extend(parts[node].iter().map(|&(part, more)| Reverse((more.saturating_add(beside), part))));
            }
        }
        count_empty_trees(&mut nodes, vanishing);
        Ok(Self { nodes, start, first_terminal, terminals, max_len, length: 0, longest_stored: 1, stored: 0 })
    }

    /// The words of the next length, in order; `None` once there can be no more.
    pub fn next_length(&mut self, budget: &Budget) -> Result<Option<Vec<Counted>>> {
        let length = self.length;
        if length > self.max_len || length > 2 * self.longest_stored {
            return Ok(None);
        }
        self.length += 1;
        if length == 0 {
            let trees = self.nodes[self.start].empty_trees;
            return Ok(Some((trees > 0).then(|| (Rc::from([]), trees)).into_iter().collect()));
        }
        let mut level = Level { length, found: HashMap::new(), pending: Vec::new() };
        for terminal in (0..self.terminals).filter(|_| length == 1) {
            level.add(&self.nodes, self.first_terminal + terminal, &[SymbolId::new(terminal)], 1, budget)?;
        }
        let mut joined = Vec::new();
        for (index, node) in self.nodes.iter().enumerate().filter(|(_, node)| node.room >= Some(length)) {
            let Some((left, right)) = node.halves else { continue };
            let (left, right) = (&self.nodes[left].levels, &self.nodes[right].levels);
            let (few, many, swapped) =
                if left.len() <= right.len() { (left, right, false) } else { (right, left, true) };
            for (part, ones) in few {
                budget.tick()?;
                let Ok(at) = many.binary_search_by_key(&(length - part), |(len, _)| *len) else { continue };
                let (firsts, seconds) = if swapped { (&many[at].1, ones) } else { (ones, &many[at].1) };
                for (first, first_trees) in firsts {
                    for (second, second_trees) in seconds {
                        joined.clear();
                        joined.extend_from_slice(first);
                        joined.extend_from_slice(second);
                        level.add(&self.nodes, index, &joined, first_trees * second_trees, budget)?;
                    }
                }
            }
        }
        let mut words = Vec::new();
        for (index, found) in level.found {
            let (node, found) = (&mut self.nodes[index], found.into_iter().collect::<Vec<Counted>>());
            (self.longest_stored, self.stored) = (length, self.stored + found.len());
            node.count += found.len();
            if index == self.start {
                words.clone_from(&found);
            }
            node.levels.push((length, found));
        }
        words.sort_unstable();
        Ok(Some(words))
    }
}

/// `pending` holds nodes with the number of trees for ε that they gain.
fn count_empty_trees(nodes: &mut [Node], mut pending: Vec<(usize, u8)>) {
    while let Some((node, more)) = pending.pop() {
        let before = nodes[node].empty_trees;
        let now = match nodes[node].halves {
            Some((left, right)) => nodes[left].empty_trees * nodes[right].empty_trees,
            None => before + more,
        };
        nodes[node].empty_trees = now.min(2);
        if now.min(2) > before {
            pending.extend(nodes[node].heirs.iter().map(|&(heir, _)| (heir, now.min(2) - before)));
        }
    }
}

/// The words of one length, while they are being found.
struct Level {
    length: usize,
    found: HashMap<usize, HashMap<Rc<[SymbolId]>, u8>>,
    pending: Vec<(usize, u8)>,
}

impl Level {
    /// Gives `node` more trees for `word`, and passes them on to its heirs.
    fn add(&mut self, nodes: &[Node], node: usize, word: &[SymbolId], trees: u8, budget: &Budget) -> Result<()> {
        let mut shared: Option<Rc<[SymbolId]>> = None;
        self.pending.push((node, trees));
        while let Some((index, more)) = self.pending.pop() {
            let node = &nodes[index];
            if node.room < Some(self.length) {
                continue;
            }
            let words = self.found.entry(index).or_default();
            // Each word of a node stands in a word of the grammar, so none has more than the grammar.
            budget.check(Limit::Words, node.count + words.len())?;
            let count = match words.get_mut(word) {
                Some(count) => count,
                None => words.entry(shared.get_or_insert_with(|| word.into()).clone()).or_insert(0),
            };
            let gained = more.min(2 - *count);
            *count += gained;
            let passed =
                |&(heir, other): &(usize, Option<usize>)| (heir, gained * other.map_or(1, |o| nodes[o].empty_trees));
            self.pending.extend(node.heirs.iter().map(passed).filter(|(_, trees)| *trees > 0));
        }
        Ok(())
    }
}
