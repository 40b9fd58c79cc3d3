//! A context-free grammar as plain numbers, without its useless rules.

use deltahat_core::grammar::{Grammar, Letter};
use deltahat_core::{Alphabet, Budget, Error, Result};

/// A terminal, by its place in the alphabet; the variables come after those.
pub type Node = usize;

pub struct Rules {
    /// How many of the nodes are terminals.
    pub terminals: usize,
    pub start: Node,
    /// The right sides of each node. Each takes part in the derivation of some word.
    pub sides: Vec<Vec<Vec<Node>>>,
}

impl Rules {
    /// `alphabet` must have every terminal of `grammar`, which must be context-free.
    pub fn new(grammar: &Grammar, alphabet: &Alphabet, budget: &Budget) -> Result<Self> {
        let terminals = alphabet.len();
        let ids = alphabet
            .encode(grammar.alphabet().symbols())
            .map_err(|missing| Error::new(format!("{missing} is not in the alphabet")))?;
        let node = |letter: &Letter| match letter {
            Letter::Terminal(terminal) => ids[terminal.index()].index(),
            Letter::Variable(variable) => terminals + variable.index(),
        };
        let mut sides = vec![Vec::new(); terminals];
        for variable in grammar.variables() {
            let rules = grammar.rules_of(variable).iter();
            sides.push(
                rules
                    .map(|rule| rule.right().iter().map(node).collect())
                    .collect(),
            );
        }
        let mut rules = Self {
            terminals,
            start: node(&grammar.start().into()),
            sides,
        };
        rules.drop_barren(budget)?;
        rules.drop_unreachable();
        Ok(rules)
    }

    pub fn is_terminal(&self, node: Node) -> bool {
        node < self.terminals
    }

    /// Every rule, as its variable and its right side.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = (Node, &[Node])> {
        let by_head = self.sides.iter().enumerate();
        by_head.flat_map(|(head, sides)| sides.iter().map(move |side| (head, &side[..])))
    }

    fn drop_barren(&mut self, budget: &Budget) -> Result<()> {
        let mut has_word = vec![false; self.sides.len()];
        has_word[..self.terminals].fill(true);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            // Later variables are mostly used by earlier ones, so this order needs few rounds.
            for (head, side) in self.all().rev() {
                budget.tick()?;
                if !has_word[head] && side.iter().all(|&node| has_word[node]) {
                    has_word[head] = true;
                    changed = true;
                }
            }
        }
        for sides in &mut self.sides {
            sides.retain(|side| side.iter().all(|&node| has_word[node]));
        }
        Ok(())
    }

    fn drop_unreachable(&mut self) {
        let mut is_reached = vec![false; self.sides.len()];
        let mut waiting = vec![self.start];
        while let Some(node) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[node], true) {
                waiting.extend(self.sides[node].iter().flatten());
            }
        }
        for (sides, is_reached) in self.sides.iter_mut().zip(is_reached) {
            if !is_reached {
                sides.clear();
            }
        }
    }
}
