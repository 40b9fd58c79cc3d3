//! Comparing counts by crossing off.

use std::collections::BTreeMap;

use deltahat_core::Result;
use deltahat_core::language::description::syntax::Relation;

use super::Exits;
use crate::turing::cell::{CROSSED, Cell, Content, Marks};
use crate::turing::draft::{Draft, State};
use crate::turing::plan::{Job, Weights};

/// A sum of the weights of the cells on the tape.
#[derive(Clone, PartialEq)]
pub struct Total {
    pub weights: Weights,
    pub constant: i64,
}

impl Total {
    /// What `cell` adds, if it lacks `mark`.
    pub fn weight(&self, cell: Cell, mark: Marks) -> i64 {
        let known = self
            .weights
            .iter()
            .find(|(content, _)| cell.is_fresh(&[*content], mark));
        known.map_or(0, |(_, weight)| *weight)
    }

    /// The cells that add to it.
    pub fn raising(&self) -> Vec<Content> {
        let raising = self.weights.iter().filter(|(_, weight)| *weight > 0);
        raising.map(|(content, _)| *content).collect()
    }
}

/// A state for each running sum that can arise. `next` says which weights can follow a sum.
fn states_for_sums(
    draft: &mut Draft,
    total: &Total,
    job: impl Fn(i64) -> Job,
    can_follow: impl Fn(i64, i64) -> bool,
) -> Result<BTreeMap<i64, State>> {
    let mut states = BTreeMap::new();
    let mut waiting = vec![total.constant];
    while let Some(sum) = waiting.pop() {
        draft.check_size()?;
        if states.contains_key(&sum) {
            continue;
        }
        states.insert(sum, draft.reserve(job(sum)));
        let weights = total.weights.iter().map(|(_, weight)| *weight);
        waiting.extend(
            weights
                .filter(|&weight| can_follow(sum, weight))
                .map(|weight| sum + weight),
        );
    }
    Ok(states)
}

/// Puts `mark` on cells, always on one that brings the running sum back towards zero, until there
/// is none. What is left then has the sign of the running sum, so the total has too. `finish` gives
/// the state to enter at the right end for that running sum.
pub fn cancel(
    draft: &mut Draft,
    total: &Total,
    mark: Marks,
    mut finish: impl FnMut(&mut Draft, i64) -> Result<State>,
) -> Result<State> {
    let is_wanted = |sum: i64, weight: i64| weight != 0 && sum.signum() != weight.signum();
    let states = states_for_sums(draft, total, Job::Balance, is_wanted)?;
    for (&sum, &this) in &states {
        let at_end = finish(draft, sum)?;
        let mut onward = BTreeMap::new();
        for &(_, weight) in total
            .weights
            .iter()
            .filter(|(_, weight)| is_wanted(sum, *weight))
        {
            onward.insert(weight, draft.rewind(states[&(sum + weight)]));
        }
        let total = total.clone();
        draft.define(this, move |cell| {
            match onward.get(&total.weight(cell, mark)) {
                Some(&next) => cell.marked(mark).left(next),
                None if cell.is_blank() => cell.stay(at_end),
                None => cell.right(this),
            }
        });
    }
    Ok(states[&total.constant])
}

/// Tests whether `total` stands in `relation` to zero.
pub fn compare(
    draft: &mut Draft,
    total: &Total,
    relation: Relation,
    exits: Exits,
) -> Result<State> {
    let exits = exits.unmarked(draft, CROSSED);
    cancel(draft, total, CROSSED, |_, sum| {
        Ok(exits.on(relation.allows(sum.cmp(&0))))
    })
}

/// Tests that `total` is not negative on any prefix, and that at the end it stands in `relation` to
/// zero. Each cell that lowers it is paid for by cells to its left. It must not start negative.
pub fn prefixes(
    draft: &mut Draft,
    total: &Total,
    relation: Relation,
    exits: Exits,
) -> Result<State> {
    let exits = exits.unmarked(draft, CROSSED);
    let is_wanted = |sum: i64, weight: i64| if sum < 0 { weight > 0 } else { weight < 0 };
    let job = |sum: i64| {
        if sum < 0 {
            Job::Owe(-sum)
        } else {
            Job::Spend(sum)
        }
    };
    let states = states_for_sums(draft, total, job, is_wanted)?;
    let if_more = exits.on(relation.greater);
    let if_zero = exits.on(relation.equal);
    let mut settle = if_more;
    if if_more != if_zero {
        let look = draft.leftover(&total.raising(), CROSSED, if_more, if_zero);
        settle = draft.unmark(0, look);
    }
    for (&sum, &this) in &states {
        let total = total.clone();
        let states = states.clone();
        draft.define(this, move |cell| {
            let weight = total.weight(cell, CROSSED);
            if is_wanted(sum, weight) {
                let next = states[&(sum + weight)];
                let crossed = cell.marked(CROSSED);
                return if sum + weight < 0 {
                    crossed.left(next)
                } else {
                    crossed.right(next)
                };
            }
            match (cell.is_blank(), sum) {
                (true, ..0) => cell.right(exits.no),
                (true, 0) => cell.stay(settle),
                (true, _) => cell.stay(if_more),
                (false, ..0) => cell.left(this),
                (false, _) => cell.right(this),
            }
        });
    }
    Ok(states[&total.constant])
}
