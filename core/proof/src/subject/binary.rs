//! A grammar whose right sides have at most two nodes, filed by what they use.

use std::collections::BTreeMap;

use super::rules::{Node, Rules};

/// A right side.
#[derive(Clone, Copy)]
pub enum Production {
    Empty,
    Unit(Node),
    Pair(Node, Node),
}

/// The nodes of the [`Rules`] keep their numbers. Each new node is the start of a long right side.
pub struct Binary {
    pub start: Node,
    /// The right sides of each node.
    pub productions: Vec<Vec<Production>>,
    /// For each B, every A with A → B.
    pub alone: Vec<Vec<Node>>,
    /// For each B, every (A, C) with A → BC.
    pub first: Vec<Vec<(Node, Node)>>,
    /// For each C, every (A, B) with A → BC.
    pub second: Vec<Vec<(Node, Node)>>,
    /// Every A with A → ε.
    pub vanishing: Vec<Node>,
}

impl Binary {
    pub fn new(rules: &Rules) -> Self {
        let productions = halved(rules);
        let mut alone = vec![Vec::new(); productions.len()];
        let mut first = vec![Vec::new(); productions.len()];
        let mut second = vec![Vec::new(); productions.len()];
        let mut vanishing = Vec::new();
        for (head, own) in productions.iter().enumerate() {
            for production in own {
                match *production {
                    Production::Empty => vanishing.push(head),
                    Production::Unit(only) => alone[only].push(head),
                    Production::Pair(left, right) => {
                        first[left].push((head, right));
                        second[right].push((head, left));
                    }
                }
            }
        }
        Self {
            start: rules.start,
            productions,
            alone,
            first,
            second,
            vanishing,
        }
    }

    pub fn nodes(&self) -> usize {
        self.productions.len()
    }

    /// Whether each node derives ε.
    pub fn nullable(&self) -> Vec<bool> {
        let mut is_nullable = vec![false; self.nodes()];
        let mut waiting = self.vanishing.clone();
        while let Some(node) = waiting.pop() {
            if std::mem::replace(&mut is_nullable[node], true) {
                continue;
            }
            waiting.extend(&self.alone[node]);
            for &(head, other) in self.first[node].iter().chain(&self.second[node]) {
                if is_nullable[other] {
                    waiting.push(head);
                }
            }
        }
        is_nullable
    }
}

fn halved(rules: &Rules) -> Vec<Vec<Production>> {
    let mut productions = vec![Vec::new(); rules.sides.len()];
    let mut pairs = BTreeMap::new();
    for (head, side) in rules.all() {
        let production = match side {
            [] => Production::Empty,
            [only] => Production::Unit(*only),
            [first, middle @ .., last] => {
                let mut front = *first;
                for &next in middle {
                    front = *pairs.entry((front, next)).or_insert_with(|| {
                        productions.push(vec![Production::Pair(front, next)]);
                        productions.len() - 1
                    });
                }
                Production::Pair(front, *last)
            }
        };
        productions[head].push(production);
    }
    productions
}
