//! Parse trees and derivations, stored flat so that nothing recurses on their depth.

use std::ops::Range;

use crate::grammar::{Grammar, Letter};
use crate::{Budget, Result};

/// A parse tree. Its nodes are listed so that a parent comes before its children; the root is node
/// 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseTree {
    nodes: Vec<TreeNode>,
}

/// One node of a [`ParseTree`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeNode {
    /// Its label.
    pub letter: Letter,
    /// For a variable, the index of the rule that expands it.
    pub rule: Option<usize>,
    /// The nodes under it, from left to right: none for a terminal or under an ε-rule.
    pub children: Range<usize>,
    /// The positions of the word that it yields.
    pub span: Range<usize>,
}

/// A derivation. It starts from the left side of its first rule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Derivation {
    pub(crate) steps: Vec<DerivationStep>,
}

/// One application of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DerivationStep {
    /// The index of the rule.
    pub rule: usize,
    /// Where its left side starts in the sentential form.
    pub at: usize,
}

impl Derivation {
    /// The steps, in order.
    pub fn steps(&self) -> &[DerivationStep] {
        &self.steps
    }

    /// The sentential form after each step, built one at a time.
    pub fn forms<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = Vec<Letter>> + 'a {
        let first = self
            .steps
            .first()
            .map_or_else(Vec::new, |step| grammar.rules[step.rule].left.to_vec());
        self.steps.iter().scan(first, |form, step| {
            let rule = &grammar.rules[step.rule];
            form.splice(
                step.at..step.at + rule.left.len(),
                rule.right.iter().copied(),
            );
            Some(form.clone())
        })
    }
}

impl ParseTree {
    /// The tree of a whole leftmost derivation, given by its rules.
    pub(super) fn of_leftmost(grammar: &Grammar, rules: &[usize], budget: &Budget) -> Result<Self> {
        let leaf = |letter: Letter| TreeNode {
            letter,
            rule: None,
            children: 0..0,
            span: 0..0,
        };
        let size = 1 + rules
            .iter()
            .map(|&rule| grammar.rules[rule].right.len())
            .sum::<usize>();
        budget.reserve(size.saturating_mul(size_of::<TreeNode>()))?;
        let mut nodes = Vec::with_capacity(size);
        let mut pending = vec![0];
        let mut rules = rules.iter();
        let mut at = 0;
        nodes.push(leaf(grammar.start.into()));
        while let Some(node) = pending.pop() {
            budget.tick()?;
            let Some(&rule) = nodes[node].letter.variable().and_then(|_| rules.next()) else {
                nodes[node].span = at..at + 1;
                at += 1;
                continue;
            };
            let first = nodes.len();
            nodes.extend(grammar.rules[rule].right.iter().copied().map(leaf));
            pending.extend((first..nodes.len()).rev());
            nodes[node] = TreeNode {
                rule: Some(rule),
                children: first..nodes.len(),
                span: at..at,
                ..nodes[node]
            };
        }
        for node in (0..nodes.len()).rev() {
            if let Some(last) = nodes[node].children.clone().next_back() {
                nodes[node].span.end = nodes[last].span.end;
            }
        }
        Ok(Self { nodes })
    }

    /// Every node.
    pub fn nodes(&self) -> &[TreeNode] {
        &self.nodes
    }

    /// The derivation that always rewrites the leftmost variable.
    pub fn leftmost(&self) -> Derivation {
        let mut steps = Vec::new();
        let mut pending = vec![0];
        while let Some(node) = pending.pop().map(|index| &self.nodes[index]) {
            steps.extend(node.rule.map(|rule| DerivationStep {
                rule,
                at: node.span.start,
            }));
            pending.extend(node.children.clone().rev());
        }
        Derivation { steps }
    }

    /// The derivation that always rewrites the rightmost variable.
    pub fn rightmost(&self) -> Derivation {
        let mut steps = Vec::new();
        let mut pending = vec![0];
        while let Some(node) = pending.pop().map(|index| &self.nodes[index]) {
            steps.extend(node.rule.map(|rule| DerivationStep {
                rule,
                at: pending.len(),
            }));
            pending.extend(node.children.clone());
        }
        Derivation { steps }
    }
}
