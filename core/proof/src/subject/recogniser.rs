//! Membership for many words of moderate length, far sooner than a parser that builds trees.
//!
//! It is the CYK table with a row of bits in place of a row of cells: bit j of `ends[i][A]` says
//! that A derives the symbols from i up to j. The rows are filled from the last to the first.

use super::binary::Binary;
use super::rules::{Node, Rules};

type Ends = u128;

pub struct Recogniser {
    grammar: Binary,
    nullable: Vec<Node>,
    /// For each B, every A that derives whatever B does: A → B, or A → CB where C derives ε.
    heirs: Vec<Vec<Node>>,
    ends: Vec<Ends>,
    length: usize,
    /// The work done on the last word.
    pub steps: usize,
}

impl Recogniser {
    /// The longest word that it takes.
    pub const LONGEST: usize = Ends::BITS as usize - 1;

    pub fn new(rules: &Rules) -> Self {
        let grammar = Binary::new(rules);
        let is_nullable = grammar.nullable();
        let mut heirs = grammar.alone.clone();
        for (own, uses) in heirs.iter_mut().zip(&grammar.second) {
            let after_nothing = uses.iter().filter(|(_, first)| is_nullable[*first]);
            own.extend(after_nothing.map(|(head, _)| head));
        }
        Self {
            nullable: (0..grammar.nodes())
                .filter(|&node| is_nullable[node])
                .collect(),
            grammar,
            heirs,
            ends: Vec::new(),
            length: 0,
            steps: 0,
        }
    }

    pub fn nodes(&self) -> usize {
        self.grammar.nodes()
    }

    pub fn accepts(&mut self, word: &[Node]) -> bool {
        self.read(word.len(), |at| std::slice::from_ref(&word[at]));
        self.derives(self.grammar.start)
    }

    /// Whether `node` derives the whole of what was last read.
    pub fn derives(&self, node: Node) -> bool {
        self.ends[node] >> self.length & 1 == 1
    }

    /// Reads a form of `length` places, each of which may be taken as any of its `choices`.
    pub fn read<'c>(&mut self, length: usize, choices: impl Fn(usize) -> &'c [Node]) {
        let nodes = self.nodes();
        self.length = length;
        self.ends.clear();
        self.ends.resize((length + 1) * nodes, 0);
        // Clearing the table is quick beside a step.
        self.steps = self.ends.len() / 16;
        let mut waiting: Vec<(Node, Ends)> = Vec::new();
        for at in (0..=length).rev() {
            let row = at * nodes;
            for &node in &self.nullable {
                self.ends[row + node] = 1 << at;
            }
            if at < length {
                waiting.extend(choices(at).iter().map(|&node| (node, 2 << at)));
            }
            while let Some((node, ends)) = waiting.pop() {
                self.steps += 1;
                let new = ends & !self.ends[row + node];
                if new == 0 {
                    continue;
                }
                self.ends[row + node] |= new;
                for &heir in &self.heirs[node] {
                    waiting.push((heir, new));
                }
                for &(head, second) in &self.grammar.first[node] {
                    let mut further = 0;
                    let mut middles = new;
                    while middles != 0 {
                        self.steps += 1;
                        further |= self.ends[middles.trailing_zeros() as usize * nodes + second];
                        middles &= middles - 1;
                    }
                    if further != 0 {
                        waiting.push((head, further));
                    }
                }
            }
        }
    }
}
