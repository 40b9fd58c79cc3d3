//! The canonical collections of LR(0) and LR(1) items.

use hashbrown::{HashMap, HashSet};

use super::Lookaheads;
use crate::grammar::{Grammar, Letter};
use crate::{Budget, Limit, Result, SymbolId};

/// A rule with a dot in its right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct LrItem {
    /// The index of the rule, or `None` for the added rule `S' → S`.
    pub rule: Option<usize>,
    /// How many symbols stand before the dot.
    pub dot: usize,
    /// In an LR(1) item, the terminal that must follow.
    follower: Option<SymbolId>,
}

impl LrItem {
    /// In an LR(1) item, the terminal that must follow, or `None` for the end of the input. An
    /// LR(0) item has `None`.
    pub fn lookahead(&self) -> Option<SymbolId> {
        self.follower
    }

    /// The symbol after the dot.
    pub fn next(&self, grammar: &Grammar) -> Option<Letter> {
        match self.rule {
            Some(rule) => grammar.rules[rule].right.get(self.dot).copied(),
            None => (self.dot == 0).then_some(grammar.start.into()),
        }
    }
}

/// A set of items.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LrState {
    /// The kernel, and then what its closure adds.
    pub items: Vec<LrItem>,
    /// How many items the kernel has.
    pub kernel: usize,
    /// GOTO: the state after each symbol that stands after a dot.
    pub moves: Vec<(Letter, usize)>,
}

/// The sets of LR(0) items, numbered as they are found; the first holds `S' → •S`.
pub fn lr0_states(grammar: &Grammar, budget: &Budget) -> Result<Vec<LrState>> {
    collection(grammar, |_| vec![None], |_| true, budget).map(Option::unwrap_or_default)
}

/// The sets of LR(1) items, numbered in the same way.
pub(super) fn lr1_states(
    grammar: &Grammar,
    sets: &Lookaheads,
    budget: &Budget,
) -> Result<Vec<LrState>> {
    let followers = |item: &LrItem| followers(grammar, sets, item);
    collection(grammar, followers, |_| true, budget).map(Option::unwrap_or_default)
}

/// FIRST(βa), for the item `[A → α•Bβ, a]`.
fn followers(grammar: &Grammar, sets: &Lookaheads, item: &LrItem) -> Vec<Option<SymbolId>> {
    let rest = match item.rule {
        Some(rule) => &grammar.rules[rule].right[item.dot + 1..],
        None => &[],
    };
    let first = sets.first(rest).into_iter();
    first.map(|first| first.or(item.follower)).collect()
}

/// Whether the canonical LR(1) table has no conflict.
pub(crate) fn is_lr1(grammar: &Grammar, sets: &Lookaheads, budget: &Budget) -> Result<bool> {
    let followers = |item: &LrItem| followers(grammar, sets, item);
    let has_no_conflict = |items: &[LrItem]| {
        // Each next symbol may call for shifting, or for one reduction, but not for more.
        let mut taken: HashSet<_> = items
            .iter()
            .filter_map(|item| item.next(grammar)?.terminal())
            .map(Some)
            .collect();
        items
            .iter()
            .filter(|item| item.next(grammar).is_none())
            .all(|item| taken.insert(item.follower))
    };
    Ok(collection(grammar, followers, has_no_conflict, budget)?.is_some())
}

/// `followers` gives the lookaheads of the items that an item predicts. Gives up at a set that is
/// not `wanted`.
fn collection(
    grammar: &Grammar,
    followers: impl Fn(&LrItem) -> Vec<Option<SymbolId>>,
    wanted: impl Fn(&[LrItem]) -> bool,
    budget: &Budget,
) -> Result<Option<Vec<LrState>>> {
    grammar.require_context_free()?;
    let state = |items: Vec<LrItem>| LrState {
        kernel: items.len(),
        items,
        moves: Vec::new(),
    };
    let mut states = vec![state(vec![LrItem {
        rule: None,
        dot: 0,
        follower: None,
    }])];
    let mut numbers = HashMap::<Vec<LrItem>, usize>::new();
    let mut current = 0;
    while current < states.len() {
        let mut items = std::mem::take(&mut states[current].items);
        close(grammar, &mut items, &followers, budget)?;
        if !wanted(&items) {
            return Ok(None);
        }
        let kernels = successors(grammar, &items);
        states[current].items = items;
        for (letter, kernel) in kernels {
            budget.check(Limit::States, states.len())?;
            // A set is known by its kernel, in whatever order that was found.
            let mut sorted = kernel.clone();
            sorted.sort_unstable();
            let target = *numbers.entry(sorted).or_insert_with(|| {
                states.push(state(kernel));
                states.len() - 1
            });
            states[current].moves.push((letter, target));
        }
        current += 1;
    }
    Ok(Some(states))
}

/// CLOSURE: an item with its dot before B brings in each rule of B, with the dot in front.
fn close(
    grammar: &Grammar,
    items: &mut Vec<LrItem>,
    followers: impl Fn(&LrItem) -> Vec<Option<SymbolId>>,
    budget: &Budget,
) -> Result<()> {
    let mut predicted = HashSet::new();
    let mut index = 0;
    while let Some(&item) = items.get(index) {
        budget.tick()?;
        index += 1;
        let Some(Letter::Variable(variable)) = item.next(grammar) else {
            continue;
        };
        for follower in followers(&item) {
            if predicted.insert((variable, follower)) {
                items.extend(grammar.rule_indices(variable).map(|rule| LrItem {
                    rule: Some(rule),
                    dot: 0,
                    follower,
                }));
            }
        }
    }
    Ok(())
}

/// GOTO: for each letter that stands after a dot, its items with the dot moved over it.
fn successors(grammar: &Grammar, items: &[LrItem]) -> Vec<(Letter, Vec<LrItem>)> {
    let mut kernels = Vec::new();
    let mut places = HashMap::new();
    for &item in items {
        let Some(next) = item.next(grammar) else {
            continue;
        };
        let place = *places.entry(next).or_insert_with(|| {
            kernels.push((next, Vec::new()));
            kernels.len() - 1
        });
        kernels[place].1.push(LrItem {
            dot: item.dot + 1,
            ..item
        });
    }
    kernels
}
