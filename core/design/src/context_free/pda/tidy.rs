//! Removes the states and moves that putting parts together leaves over.

use std::collections::{BTreeMap, BTreeSet};

use deltahat_core::{Budget, Result};

use super::machine::Machine;

pub fn tidy(mut machine: Machine, budget: &Budget) -> Result<Machine> {
    let mut start = 0;
    drop_dead_ends(&mut machine, budget)?;
    machine = reachable(machine, start);
    while let Some((gone, kept)) = needless_link(&machine, start, budget)? {
        for step in &mut machine.steps {
            for end in [&mut step.from, &mut step.to]
                .into_iter()
                .filter(|end| **end == gone)
            {
                *end = kept;
            }
        }
        machine
            .steps
            .retain(|step| !step.is_link() || step.from != step.to);
        if let Some(left) = machine.exits.remove(&gone) {
            machine.exits.entry(kept).or_default().extend(left);
        }
        if start == gone {
            start = kept;
        }
    }
    Ok(reachable(machine, start))
}

/// A state that can be merged into the one at the other end of a link, and that one.
fn needless_link(
    machine: &Machine,
    start: usize,
    budget: &Budget,
) -> Result<Option<(usize, usize)>> {
    budget.tick()?;
    let mut leaving = vec![0; machine.states.len()];
    let mut entering = vec![0; machine.states.len()];
    for step in &machine.steps {
        leaving[step.from] += 1;
        entering[step.to] += 1;
    }
    let links = || {
        machine
            .steps
            .iter()
            .filter(|step| step.is_link() && step.from != step.to)
    };
    let only_way_out =
        links().find(|link| leaving[link.from] == 1 && !machine.exits.contains_key(&link.from));
    let only_way_in = || links().find(|link| entering[link.to] == 1 && link.to != start);
    Ok(only_way_out
        .map(|link| (link.from, link.to))
        .or_else(|| only_way_in().map(|link| (link.to, link.from))))
}

/// Drops the moves after which no exit can be reached.
fn drop_dead_ends(machine: &mut Machine, budget: &Budget) -> Result<()> {
    let mut live: BTreeSet<_> = machine.exits.keys().copied().collect();
    let mut grew = true;
    while std::mem::take(&mut grew) {
        budget.tick()?;
        for step in machine.steps.iter().rev() {
            grew |= live.contains(&step.to) && live.insert(step.from);
        }
    }
    machine.steps.retain(|step| live.contains(&step.to));
    Ok(())
}

/// The states that `start` reaches, numbered from it in the order in which they were made.
fn reachable(machine: Machine, start: usize) -> Machine {
    let mut reached = BTreeSet::from([start]);
    let mut pending = vec![start];
    while let Some(state) = pending.pop() {
        let targets = machine
            .steps
            .iter()
            .filter(|step| step.from == state)
            .map(|step| step.to);
        pending.extend(targets.filter(|to| reached.insert(*to)));
    }
    let mut order: Vec<_> = reached.into_iter().collect();
    // A state that only accepts reads best at the end.
    order.sort_by_cached_key(|&state| {
        (
            state != start,
            machine.steps.iter().all(|step| step.from != state),
        )
    });
    let numbers: BTreeMap<_, _> = order
        .iter()
        .zip(0..)
        .map(|(old, new)| (*old, new))
        .collect();
    let mut tidied = Machine::default();
    tidied
        .states
        .extend(order.iter().map(|&state| machine.states[state].clone()));
    for step in &machine.steps {
        if let Some(&from) = numbers.get(&step.from) {
            tidied.step(
                from,
                step.read.as_ref(),
                &step.pop,
                numbers[&step.to],
                &step.push,
            );
        }
    }
    tidied.steps.sort_by_key(|step| step.from);
    let exits = machine.exits.into_iter();
    tidied
        .exits
        .extend(exits.filter_map(|(state, left)| Some((*numbers.get(&state)?, left))));
    tidied
}
