//! One pattern with its conditions, and how its parts depend on each other.

use std::collections::BTreeSet;
use std::ops::Range;

use deltahat_core::language::description::syntax::{Cond, Item, Mentions, Pattern, Variable};

#[derive(Clone, PartialEq)]
pub struct Clause {
    pub pattern: Pattern,
    /// They must all hold.
    pub conditions: Vec<Cond>,
}

/// Conditions that belong together, because they share variables that the pattern lacks.
pub struct Group {
    pub conditions: Vec<Cond>,
    /// The items of the pattern that they speak of.
    pub items: BTreeSet<usize>,
}

impl Clause {
    pub fn new(pattern: &[Item], conditions: Vec<Cond>) -> Self {
        Self {
            pattern: pattern.to_vec(),
            conditions,
        }
    }

    /// The items of the pattern that use any of `variables`.
    pub fn items_using(&self, variables: &[Variable]) -> BTreeSet<usize> {
        let uses = |&at: &usize| {
            let own = self.pattern[at..=at].variables();
            own.iter().any(|variable| variables.contains(variable))
        };
        (0..self.pattern.len()).filter(uses).collect()
    }

    pub fn groups(&self) -> Vec<Group> {
        let spelled = self.pattern.variables();
        let mut groups: Vec<Group> = Vec::new();
        for condition in &self.conditions {
            let mut hidden = condition.variables();
            let mut group = Group {
                conditions: Vec::new(),
                items: self.items_using(&hidden),
            };
            hidden.retain(|variable| !spelled.contains(variable));
            let shares = |other: &mut Group| {
                let mut theirs = other.conditions.iter().flat_map(Mentions::variables);
                theirs.any(|variable| hidden.contains(&variable))
            };
            for other in groups.extract_if(.., shares) {
                group.conditions.extend(other.conditions);
                group.items.extend(other.items);
            }
            group.conditions.push(condition.clone());
            groups.push(group);
        }
        groups
    }

    /// The items in `range` and the others, as two clauses, if neither depends on the other.
    pub fn separated(&self, range: Range<usize>) -> Option<(Clause, Clause)> {
        let mut inside = Clause::new(&self.pattern[range.clone()], Vec::new());
        let others = [&self.pattern[..range.start], &self.pattern[range.end..]].concat();
        let mut outside = Clause::new(&others, Vec::new());
        if !outside.items_using(&inside.pattern.variables()).is_empty() {
            return None;
        }
        for group in self.groups() {
            match group.items.iter().filter(|at| range.contains(at)).count() {
                0 => outside.conditions.extend(group.conditions),
                all if all == group.items.len() => inside.conditions.extend(group.conditions),
                _ => return None,
            }
        }
        Some((inside, outside))
    }

    /// The same, with the condition at `at` replaced by `others`.
    pub fn replacing(&self, at: usize, others: impl IntoIterator<Item = Cond>) -> Self {
        let mut clause = self.clone();
        clause.conditions.splice(at..=at, others);
        clause
    }

    /// Where the pattern first has this word variable, and whether it is reversed there.
    pub fn place_of(&self, word: usize) -> Option<(usize, bool)> {
        self.pattern
            .iter()
            .enumerate()
            .find_map(|(at, item)| match *item {
                Item::Variable { index, reversed } if index == word => Some((at, reversed)),
                _ => None,
            })
    }
}

/// The word variable that `pattern` is, and whether it is reversed.
pub fn as_variable(pattern: &[Item]) -> Option<(usize, bool)> {
    match *pattern {
        [Item::Variable { index, reversed }] => Some((index, reversed)),
        _ => None,
    }
}
