//! A machine for any stratified sets: it guesses which period each symbol belongs to, and pushes
//! a mark for each unit that a later block then owes.

use std::collections::BTreeMap;

use deltahat_core::arithmetic::{LinearSet, Vector};
use deltahat_core::{Budget, Limit, Result};

use super::draft::{Cell, Draft, Mark, Reading, Step};
use crate::blocks::case::Unit;
use crate::blocks::notation::{block_name, union};
use crate::blocks::strata::ends;

/// A machine for each group of `sets` that have the same periods.
pub fn owing_machines(units: &[Unit], sets: &[LinearSet], budget: &Budget) -> Result<Vec<Draft>> {
    let mut groups: Vec<Vec<LinearSet>> = Vec::new();
    for set in sets {
        match groups
            .iter_mut()
            .find(|group| group[0].periods == set.periods)
        {
            Some(group) => group.push(set.clone()),
            None => groups.push(vec![set.clone()]),
        }
    }
    let mut drafts = Vec::new();
    for group in groups {
        let mut builder = Builder {
            units,
            periods: &group[0].periods,
            budget,
            draft: Draft::default(),
            states: BTreeMap::new(),
            partway: BTreeMap::new(),
        };
        for (place, unit) in units.iter().enumerate() {
            let first_symbol = unit.positions()[0][0].clone();
            builder
                .draft
                .marks
                .push((Mark::Owed(block_name(units, place)), first_symbol));
        }
        builder.state(0, group.iter().map(|set| set.base.clone()).collect())?;
        builder.draft.language = union(units, &group, budget)?;
        drafts.push(builder.draft);
    }
    Ok(drafts)
}

struct Builder<'a> {
    units: &'a [Unit],
    periods: &'a [Vector],
    budget: &'a Budget,
    draft: Draft,
    /// By block, and by what may remain of a base.
    states: BTreeMap<(usize, Vec<Vector>), usize>,
    /// The states inside a group of symbols, by the state before and the last position read.
    partway: BTreeMap<(usize, usize, usize), usize>,
}

impl Builder<'_> {
    /// The state that loops in `block` and then has the rest of one of `bases` to read.
    fn state(&mut self, block: usize, bases: Vec<Vector>) -> Result<usize> {
        if let Some(&known) = self.states.get(&(block, bases.clone())) {
            return Ok(known);
        }
        let state = self.draft.states.len();
        let name = (block < self.units.len()).then(|| block_name(self.units, block));
        self.draft.states.push(Reading {
            block: name,
            ..Reading::default()
        });
        self.states.insert((block, bases.clone()), state);
        self.add_loops(state, block)?;

        // Blocks without loops are read on the way to the next state.
        let is_looping = |place: &usize| self.periods.iter().any(|period| period[*place] > 0);
        let next = (block + 1..self.units.len())
            .find(is_looping)
            .unwrap_or(self.units.len());
        let paid = next + usize::from(self.is_owed(next));
        let mut ways: BTreeMap<Vector, Vec<Vector>> = BTreeMap::new();
        for mut rest in bases {
            let start = rest[..paid].to_vec();
            rest[..paid].fill(0);
            ways.entry(start).or_default().push(rest);
        }
        for (counts, rests) in ways {
            if next == self.units.len() && counts.iter().all(|&count| count == 0) {
                self.draft.exits.push((state, Cell::Bottom));
                continue;
            }
            let to = self.state(next, rests)?;
            let owed = counts.get(next).map_or(0, |&count| count as usize);
            let push = vec![Cell::Mark(next); owed];
            self.path(
                &counts[..next],
                Step {
                    from: state,
                    read: None,
                    pop: None,
                    to,
                    push,
                },
            )?;
        }
        Ok(state)
    }

    /// Whether an earlier block pushes marks for `block`.
    fn is_owed(&self, block: usize) -> bool {
        let mut spans = self.periods.iter().map(|period| ends(period));
        spans.any(|(start, end)| start < block && end == block)
    }

    fn add_loops(&mut self, state: usize, block: usize) -> Result<()> {
        let looping = |pop, push| Step {
            from: state,
            read: None,
            pop,
            to: state,
            push,
        };
        if self.is_owed(block) {
            let mut one = vec![0; block];
            one.push(1);
            self.path(&one, looping(Some(Cell::Mark(block)), Vec::new()))?;
        }
        for period in self.periods.iter().filter(|period| ends(period).0 == block) {
            let end = ends(period).1;
            let owed = if end == block {
                0
            } else {
                period[end] as usize
            };
            self.path(
                &period[..=block],
                looping(None, vec![Cell::Mark(end); owed]),
            )?;
        }
        Ok(())
    }

    /// Adds moves that read `counts` of each unit, the last of which does what `whole` does.
    fn path(&mut self, counts: &[i64], whole: Step) -> Result<()> {
        let units = self.units;
        let mut positions = Vec::new();
        for (block, &count) in counts.iter().enumerate() {
            for _ in 0..count {
                positions.extend((0..units[block].positions().len()).map(|at| (block, at)));
            }
        }
        let Some((&(last_block, last_offset), before)) = positions.split_last() else {
            self.draft.steps.push(whole);
            return Ok(());
        };
        let mut from = whole.from;
        let mut read_so_far = String::new();
        for &(block, offset) in before {
            self.budget.check(Limit::States, self.draft.states.len())?;
            let choices = units[block].positions()[offset];
            read_so_far += &match choices {
                [symbol] => symbol.to_string(),
                _ => units[block].text(),
            };
            let fresh = self.draft.states.len();
            let to = *self.partway.entry((from, block, offset)).or_insert(fresh);
            if to == fresh {
                self.draft.states.push(Reading {
                    block: Some(block_name(units, block)),
                    partway: Some(read_so_far.clone()),
                    ..Reading::default()
                });
                for symbol in choices {
                    let read = Some(symbol.clone());
                    self.draft.steps.push(Step {
                        from,
                        read,
                        pop: None,
                        to,
                        push: Vec::new(),
                    });
                }
            }
            from = to;
        }
        for symbol in units[last_block].positions()[last_offset] {
            self.draft.steps.push(Step {
                from,
                read: Some(symbol.clone()),
                ..whole.clone()
            });
        }
        Ok(())
    }
}
