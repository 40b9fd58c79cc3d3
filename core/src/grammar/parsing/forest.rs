//! The parse trees of a word, read off Earley's chart without recursion.
//!
//! Each item remembers the ways in which it was made. Choosing one way for the accepting item, then
//! one for each piece of that, and so on from left to right, gives the rules of a leftmost
//! derivation, and so a tree. Different choices give different trees. The first way uses only older
//! items, so always taking it ends, even if the word has infinitely many trees.

use std::collections::VecDeque;

use super::earley::{Cause, Chart};
use super::{ParseTree, TreeNode};
use crate::grammar::dotted::NONE;
use crate::grammar::{Grammar, VariableId};
use crate::{Budget, Limit, Result, SymbolId, Word};

/// What parsing a word found.
#[derive(Clone, Debug)]
pub enum Parse {
    /// The word is in the language, and this is one of its trees.
    Accepted(ParseTree),
    /// It is not.
    Rejected(Rejection),
}

/// Where a word leaves the language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// The length of its longest prefix that starts some word of the language.
    pub read: usize,
    /// What can follow that prefix; `None` is the end of the word. Empty if the language is.
    pub expected: Vec<Option<SymbolId>>,
}

pub(super) fn encode(grammar: &Grammar, word: &Word) -> Vec<Option<SymbolId>> {
    word.iter()
        .map(|symbol| grammar.terminals.id(symbol))
        .collect()
}

/// Where `word` leaves the language of a context-free grammar, or `None` if it belongs. No tree is
/// built.
pub fn rejection(grammar: &Grammar, word: &Word, budget: &Budget) -> Result<Option<Rejection>> {
    let chart = Chart::new(grammar, &encode(grammar, word), 1, budget)?;
    Ok(chart.accepted.is_none().then_some(Rejection {
        read: chart.read,
        expected: chart.expected,
    }))
}

/// Parses `word` by any context-free grammar as it stands: in linear time if the grammar is LR(k),
/// quadratic if it is unambiguous, and otherwise cubic.
pub fn parse(grammar: &Grammar, word: &Word, budget: &Budget) -> Result<Parse> {
    let chart = Chart::new(grammar, &encode(grammar, word), 1, budget)?;
    Ok(match chart.accepted {
        Some(root) => Parse::Accepted(chart.tree(root, &[], budget)?.0),
        None => Parse::Rejected(Rejection {
            read: chart.read,
            expected: chart.expected,
        }),
    })
}

/// Different parse trees of `word`: all of them, or `most` if there are more.
pub fn parse_trees(
    grammar: &Grammar,
    word: &Word,
    most: usize,
    budget: &Budget,
) -> Result<Vec<ParseTree>> {
    let chart = Chart::new(grammar, &encode(grammar, word), most, budget)?;
    let Some(root) = chart.accepted.filter(|_| most > 0) else {
        return Ok(Vec::new());
    };
    // A tree is named by the choices at which it departs from the first way of making each part.
    let mut trees = Vec::new();
    let mut pending = VecDeque::from([Vec::new()]);
    while let Some(choices) = pending.pop_front() {
        budget.check(Limit::Words, trees.len())?;
        let (tree, widths) = chart.tree(root, &choices, budget)?;
        trees.push(tree);
        // Departing only after the last departure of this tree names each tree just once.
        let later = widths.iter().enumerate().skip(choices.len());
        let departures =
            later.flat_map(|(place, &width)| (1..width).map(move |choice| (place, choice)));
        let still_wanted = most - trees.len() - pending.len();
        for (place, choice) in departures.take(still_wanted) {
            budget.check(Limit::Words, trees.len() + pending.len())?;
            let mut next = choices.clone();
            next.resize(place, 0);
            next.push(choice);
            pending.push_back(next);
        }
    }
    Ok(trees)
}

/// A stretch of a leftmost derivation, which may be made in several ways.
#[derive(Clone, Copy)]
pub(super) enum Part {
    /// An item's rule, and what stands before its dot.
    Item(u32),
    /// What stands to the left of a chain of completions, from a slot upwards.
    BeforeChain(u32),
    /// The ε-derivations to its right.
    AfterChain(u32),
    /// A variable that derives ε.
    Empty(VariableId),
    /// A rule whose whole right side derives ε.
    EmptyRule(u32),
}

impl Chart<'_> {
    fn others(&self, item: u32) -> &[Cause] {
        self.other_causes.get(&item).map_or(&[], Vec::as_slice)
    }

    /// In how many ways `part` can be made from smaller parts.
    pub(super) fn ways(&self, part: Part) -> usize {
        match part {
            Part::Item(item) => 1 + self.others(item).len(),
            Part::Empty(variable) => self.dotted.vanishing[variable.index()].len(),
            _ => 1,
        }
    }

    fn cause(&self, item: u32, way: usize) -> Cause {
        match way {
            0 => self.items[item as usize].cause,
            _ => self.others(item)[way - 1],
        }
    }

    /// Pushes the pieces of one way to make `part`, the leftmost last, and gives the rule that it
    /// applies.
    pub(super) fn push_pieces(&self, part: Part, way: usize, stack: &mut Vec<Part>) -> Option<u32> {
        match part {
            Part::Item(item) => match self.cause(item, way) {
                // The dot is back at the front, which is where the rule is applied.
                Cause::Predicted => {
                    return Some(self.dot_of(item).rule).filter(|&rule| rule != NONE);
                }
                Cause::Scanned { before } => stack.push(Part::Item(before)),
                Cause::Completed { before, child } => {
                    stack.extend([Part::Item(child), Part::Item(before)]);
                }
                Cause::Vanished { before, variable } => {
                    stack.extend([Part::Empty(variable), Part::Item(before)]);
                }
                // The items that Leo's shortcut skipped are wrapped round the child.
                Cause::Chained { slot, child } => {
                    stack.extend([
                        Part::AfterChain(slot),
                        Part::Item(child),
                        Part::BeforeChain(slot),
                    ]);
                }
            },
            Part::BeforeChain(slot) => {
                let waiting = self.waiting[slot as usize];
                stack.push(Part::Item(waiting.item));
                if waiting.above != NONE {
                    stack.push(Part::BeforeChain(waiting.above));
                }
            }
            Part::AfterChain(slot) => {
                let waiting = self.waiting[slot as usize];
                if waiting.above != NONE {
                    stack.push(Part::AfterChain(waiting.above));
                }
                let dot = self.dot_of(waiting.item);
                // Nothing follows S in the added rule S′ → S.
                if dot.rule != NONE {
                    self.push_empties(dot.rule, dot.offset + 1, stack);
                }
            }
            Part::Empty(variable) => {
                let rule = self.dotted.vanishing[variable.index()][way];
                stack.push(Part::EmptyRule(rule));
            }
            Part::EmptyRule(rule) => {
                self.push_empties(rule, 0, stack);
                return Some(rule);
            }
        }
        None
    }

    /// Pushes an ε-derivation for each variable of `rule` from place `from` on, leftmost last.
    fn push_empties(&self, rule: u32, from: u32, stack: &mut Vec<Part>) {
        let letters = &self.grammar.rules[rule as usize].right[from as usize..];
        let variables = letters.iter().filter_map(|letter| letter.variable());
        stack.extend(variables.rev().map(Part::Empty));
    }

    /// The tree that makes these choices and then always the first, with how many ways each choice
    /// had.
    fn tree(
        &self,
        root: u32,
        choices: &[usize],
        budget: &Budget,
    ) -> Result<(ParseTree, Vec<usize>)> {
        let mut stack = vec![Part::Item(root)];
        let mut rules = Vec::new();
        let mut widths = Vec::new();
        while let Some(part) = stack.pop() {
            budget.check(Limit::Steps, rules.len())?;
            if rules.len() == rules.capacity() {
                // A short word can have a huge tree, of variables that derive ε.
                budget.reserve(2 * rules.len() * size_of::<TreeNode>())?;
            }
            let ways = self.ways(part);
            let mut way = 0;
            if ways > 1 {
                way = choices.get(widths.len()).copied().unwrap_or(0);
                widths.push(ways);
            }
            if let Some(rule) = self.push_pieces(part, way, &mut stack) {
                rules.push(rule as usize);
            }
        }
        let tree = ParseTree::of_leftmost(self.grammar, &rules, budget)?;
        Ok((tree, widths))
    }
}
