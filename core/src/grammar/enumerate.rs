//! The words of a context-free grammar, built from its rules one length at a time.
//!
//! Each rule is cut into a chain of pairs. A word of a pair is either two shorter words joined, or
//! a word of one half while the other half derives ε. The first kind needs only earlier lengths.
//! The second kind, like a rule, passes on words of the same length, so the nodes are put in an
//! order in which each comes after those that it inherits from. The invariant: when a node's turn
//! comes, all the words that it can be made from are known.
//!
//! Trees are counted up to two on the way, which is all that ambiguity needs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use hashbrown::HashMap;

use super::word_list::{MANY_TREES, Union, WordList};
use super::{Grammar, Letter, analysis};
use crate::{Budget, Limit, Result, SymbolId};

/// A variable, a terminal, or the first few symbols of a right side.
#[derive(Clone, Default)]
struct Node {
    halves: Option<(usize, usize)>,
    /// The nodes that have all its words, each with the other half that must then derive ε.
    heirs: Vec<(usize, Option<usize>)>,
    /// The longest word of it that fits into a wanted word of the grammar.
    room: Option<usize>,
    empty_trees: u8,
}

/// Nodes that are each other's heirs, and so have the same words. Most are alone.
#[derive(Clone, Default)]
struct Group {
    nodes: usize,
    /// Whether a word can go round the group, which gives it infinitely many trees.
    is_cyclic: bool,
    room: Option<usize>,
    terminal: Option<SymbolId>,
    /// The groups of the halves of each of its pairs.
    halves: Vec<(usize, usize)>,
    /// The earlier groups whose words it has, each with the number of ways in which it gets them.
    sources: Vec<(usize, u8)>,
    /// Its words so far, other than ε, by rising length.
    levels: Vec<Rc<WordList>>,
    count: usize,
}

pub(super) struct Enumerator {
    groups: Vec<Group>,
    start: usize,
    empty_trees: u8,
    max_len: usize,
    /// The length that comes next.
    length: usize,
    longest_stored: usize,
    /// How many words all the nodes hold.
    pub stored: usize,
}

/// The grammar cut into pairs. Its nodes are the variables, then the terminals, then the pairs.
struct Network {
    nodes: Vec<Node>,
    /// The length of each node's shortest word.
    shortest: Vec<usize>,
    /// For each node, the nodes that it is made from, each with the least that stands beside it.
    parts: Vec<Vec<(usize, usize)>>,
    /// Finds a pair by its halves, so that right sides that start alike share their nodes.
    pairs: HashMap<(usize, usize), usize>,
}

fn node_of(grammar: &Grammar, letter: Letter) -> usize {
    match letter {
        Letter::Variable(variable) => variable.index(),
        Letter::Terminal(terminal) => grammar.names.len() + terminal.index(),
    }
}

impl Network {
    fn new(grammar: &Grammar, budget: &Budget) -> Result<Self> {
        let letters = grammar.names.len() + grammar.terminals.len();
        let of_variables = analysis::shortest_lengths(grammar);
        let mut shortest: Vec<usize> = of_variables.iter().map(|len| len.unwrap_or(0)).collect();
        shortest.resize(letters, 1);
        let mut network = Self {
            nodes: vec![Node::default(); letters],
            shortest,
            parts: vec![Vec::new(); letters],
            pairs: HashMap::new(),
        };
        let useful = analysis::useful_rules(grammar);
        let mut vanishing = Vec::new();
        for (index, rule) in grammar.rules.iter().enumerate() {
            if !useful[index] {
                continue;
            }
            budget.tick()?;
            let head = grammar.head(index).index();
            let letters = rule.right.iter().map(|&letter| node_of(grammar, letter));
            match letters.reduce(|left, right| network.pair(left, right)) {
                Some(whole) => {
                    network.nodes[whole].heirs.push((head, None));
                    network.parts[head].push((whole, 0));
                }
                // An ε-rule gives its head one tree for ε.
                None => vanishing.push((head, 1)),
            }
        }
        count_empty_trees(&mut network.nodes, vanishing);
        Ok(network)
    }

    /// The node for `left` followed by `right`.
    fn pair(&mut self, left: usize, right: usize) -> usize {
        *self.pairs.entry((left, right)).or_insert_with(|| {
            let pair = self.nodes.len();
            self.nodes.push(Node {
                halves: Some((left, right)),
                ..Node::default()
            });
            self.nodes[left].heirs.push((pair, Some(right)));
            self.nodes[right].heirs.push((pair, Some(left)));
            let least_left = self.shortest[left];
            let least_right = self.shortest[right];
            self.parts
                .push(vec![(left, least_right), (right, least_left)]);
            self.shortest.push(least_left.saturating_add(least_right));
            pair
        })
    }

    /// A node's room is `max_len` less the fewest symbols that stand beside it in any word of the
    /// grammar. That is a shortest path from `start`, found by Dijkstra's algorithm.
    fn find_rooms(&mut self, start: usize, max_len: usize, budget: &Budget) -> Result<()> {
        let mut queue = BinaryHeap::from([Reverse((0, start))]);
        while let Some(Reverse((beside, node))) = queue.pop() {
            budget.tick()?;
            if self.nodes[node].room.is_none() && beside <= max_len {
                self.nodes[node].room = Some(max_len - beside);
                for &(part, more) in &self.parts[node] {
                    queue.push(Reverse((more.saturating_add(beside), part)));
                }
            }
        }
        Ok(())
    }
}

impl Enumerator {
    pub fn new(grammar: &Grammar, max_len: usize, budget: &Budget) -> Result<Self> {
        let start = grammar.start.index();
        let mut network = Network::new(grammar, budget)?;
        network.find_rooms(start, max_len, budget)?;
        let (mut groups, group_of) = grouped(&network.nodes, budget)?;
        for terminal in grammar.terminals.ids() {
            groups[group_of[node_of(grammar, terminal.into())]].terminal = Some(terminal);
        }
        Ok(Self {
            groups,
            start: group_of[start],
            empty_trees: network.nodes[start].empty_trees,
            max_len,
            length: 0,
            longest_stored: 1,
            stored: 0,
        })
    }

    /// The words of the next length; `None` once there can be no more.
    pub fn next_length(&mut self, budget: &Budget) -> Result<Option<Rc<WordList>>> {
        let length = self.length;
        // A new length is the sum of two stored ones, so after a gap this long no word can follow.
        if length > self.max_len || length > 2 * self.longest_stored {
            return Ok(None);
        }
        self.length += 1;
        if length == 0 {
            return Ok(Some(WordList::of(&[], self.empty_trees).into()));
        }
        for index in 0..self.groups.len() {
            budget.tick()?;
            let Some(words) = self.gather(&self.groups[index], length, budget)? else {
                continue;
            };
            let group = &mut self.groups[index];
            group.count += words.count();
            // Each word of a node stands in a word of the grammar, so none has more than the
            // grammar.
            budget.check(Limit::Words, group.count)?;
            self.longest_stored = length;
            self.stored += group.nodes * words.count();
            group.levels.push(words);
        }
        let words = self.groups[self.start].level(length);
        Ok(Some(words.cloned().unwrap_or_default()))
    }

    /// The words of `group` of this length, once the earlier groups have theirs.
    fn gather(
        &self,
        group: &Group,
        length: usize,
        budget: &Budget,
    ) -> Result<Option<Rc<WordList>>> {
        if group.room < Some(length) {
            return Ok(None);
        }
        if let Some(terminal) = group.terminal {
            return Ok((length == 1).then(|| WordList::of(&[terminal], 1).into()));
        }
        let mut union = Union::default();
        for &(left, right) in &group.halves {
            let left = &self.groups[left];
            let right = &self.groups[right];
            // Go through the half with fewer lengths, and look up the length that goes with each.
            let swapped = right.levels.len() < left.levels.len();
            let (few, many) = if swapped {
                (right, left)
            } else {
                (left, right)
            };
            for one in &few.levels {
                budget.tick()?;
                let Some(other) = many.level(length - one.length()) else {
                    continue;
                };
                let (front, back) = if swapped { (other, one) } else { (one, other) };
                union.add(front.product(back, budget)?.into(), budget)?;
            }
        }
        for &(source, ways) in &group.sources {
            budget.tick()?;
            let Some(words) = self.groups[source].level(length) else {
                continue;
            };
            if ways > 1 {
                union.add(words.ambiguous(budget)?.into(), budget)?;
            } else {
                union.add(words.clone(), budget)?;
            }
        }
        match union.finish(budget)? {
            Some(words) if group.is_cyclic => Ok(Some(words.ambiguous(budget)?.into())),
            words => Ok(words),
        }
    }
}

impl Group {
    fn level(&self, length: usize) -> Option<&Rc<WordList>> {
        self.levels
            .binary_search_by_key(&length, |words| words.length())
            .ok()
            .map(|at| &self.levels[at])
    }
}

/// The groups, none before one that it inherits from, and the group of each node.
fn grouped(nodes: &[Node], budget: &Budget) -> Result<(Vec<Group>, Vec<usize>)> {
    let heirs = |node: usize| {
        let ways = |&(heir, other): &(usize, Option<usize>)| {
            (heir, other.map_or(1, |other| nodes[other].empty_trees))
        };
        nodes[node]
            .heirs
            .iter()
            .map(ways)
            .filter(|&(_, ways)| ways > 0)
    };
    let successors: Vec<Vec<usize>> = (0..nodes.len())
        .map(|node| heirs(node).map(|(heir, _)| heir).collect())
        .collect();
    let group_of = analysis::components(&successors);
    let mut groups = vec![Group::default(); group_of.iter().max().map_or(0, |last| last + 1)];
    for (index, (node, &own)) in nodes.iter().zip(&group_of).enumerate() {
        budget.tick()?;
        groups[own].nodes += 1;
        groups[own].room = node.room;
        if let Some((left, right)) = node.halves {
            groups[own].halves.push((group_of[left], group_of[right]));
        }
        for (heir, ways) in heirs(index) {
            if group_of[heir] == own {
                groups[own].is_cyclic = true;
            } else {
                groups[group_of[heir]].sources.push((own, ways));
            }
        }
    }
    Ok((groups, group_of))
}

/// `pending` holds nodes with the number of trees for ε that they gain. A count rises at most
/// `MANY_TREES` times, and only a rise is passed on, so this ends.
fn count_empty_trees(nodes: &mut [Node], mut pending: Vec<(usize, u8)>) {
    while let Some((node, more)) = pending.pop() {
        let before = nodes[node].empty_trees;
        let trees = match nodes[node].halves {
            Some((left, right)) => nodes[left].empty_trees * nodes[right].empty_trees,
            None => before + more,
        };
        let now = trees.min(MANY_TREES);
        nodes[node].empty_trees = now;
        if now > before {
            for &(heir, _) in &nodes[node].heirs {
                pending.push((heir, now - before));
            }
        }
    }
}
