//! Removes the moves that lead to no acceptance, and joins the states that need not be told apart.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use deltahat_core::{Budget, Result, Symbol};

use super::draft::{Cell, Draft, Reading, Step};

/// All that can happen in a machine, and perhaps more. It starts in situation 0.
#[derive(Default)]
pub struct Graph {
    /// A state, the top of the stack, and whether a word may end there.
    pub situations: Vec<(usize, Cell, bool)>,
    pub edges: Vec<(usize, Step, usize)>,
}

/// What a state does with one symbol on top of the stack.
#[derive(Clone, Default, PartialEq)]
struct Behaviour {
    can_end: bool,
    moves: BTreeSet<(Option<Symbol>, Vec<Cell>, usize)>,
}

impl Behaviour {
    fn redirected(&self, old: usize, new: usize) -> Self {
        let moves = self.moves.iter().cloned();
        let moves = moves.map(|(read, push, to)| (read, push, if to == old { new } else { to }));
        Self {
            can_end: self.can_end,
            moves: moves.collect(),
        }
    }
}

/// For each state, its behaviour with each top that it can meet.
type Table = BTreeMap<usize, BTreeMap<Cell, Behaviour>>;

/// The machine of `graph`, given the block and the meaning of each state.
pub fn shrunk(mut states: Vec<(usize, Reading)>, graph: &Graph, budget: &Budget) -> Result<Draft> {
    let mut table = useful_part(graph, budget)?;
    while let Some([kept, gone]) = joinable(&table, &states, budget)? {
        let its_facts = states[gone].1.facts.clone();
        states[kept].1.facts.retain(|fact| its_facts.contains(fact));
        let its_row = table.remove(&gone).unwrap_or_default();
        table.entry(kept).or_default().extend(its_row);
        for behaviour in table.values_mut().flat_map(BTreeMap::values_mut) {
            *behaviour = behaviour.redirected(gone, kept);
        }
    }

    let mut order: Vec<usize> = table.keys().copied().collect();
    order[1..].sort_by_key(|&state| (states[state].0, Reverse(states[state].1.pending)));
    let numbers: BTreeMap<usize, usize> = order.iter().copied().zip(0..).collect();
    let mut draft = Draft::default();
    for (from, state) in order.iter().enumerate() {
        let row = &table[state];
        let accepts = row.values().all(|behaviour| behaviour.can_end);
        draft.states.push(Reading {
            accepts,
            ..states[*state].1.clone()
        });
        for (&top, behaviour) in row {
            if behaviour.can_end {
                draft.exits.push((from, top));
            }
            for (read, push, to) in behaviour.moves.iter().cloned() {
                draft.steps.push(Step {
                    from,
                    read,
                    pop: Some(top),
                    to: numbers[&to],
                    push,
                });
            }
        }
    }
    Ok(draft)
}

fn useful_part(graph: &Graph, budget: &Budget) -> Result<Table> {
    let mut is_live: Vec<bool> = graph
        .situations
        .iter()
        .map(|&(.., can_end)| can_end)
        .collect();
    let mut has_grown = true;
    while has_grown {
        has_grown = false;
        for (from, _, to) in graph.edges.iter().rev() {
            budget.tick()?;
            if is_live[*to] && !is_live[*from] {
                is_live[*from] = true;
                has_grown = true;
            }
        }
    }
    let live_edges = graph.edges.iter().filter(|(_, _, to)| is_live[*to]);
    let useful: BTreeSet<&Step> = live_edges.map(|(_, step, _)| step).collect();

    // A useful move can also lead to a dead end, which must stay one when states are joined.
    let taken = graph
        .edges
        .iter()
        .filter(|(_, step, _)| useful.contains(step));
    let mut table = Table::new();
    for situation in taken.map(|(_, _, to)| *to).chain([0]) {
        let (state, top, can_end) = graph.situations[situation];
        table
            .entry(state)
            .or_default()
            .entry(top)
            .or_default()
            .can_end = can_end;
    }
    for Step {
        from,
        read,
        pop,
        to,
        push,
    } in useful.into_iter().cloned()
    {
        let row = table.entry(from).or_default();
        row.entry(pop.unwrap_or(Cell::Bottom))
            .or_default()
            .moves
            .insert((read, push, to));
    }
    Ok(table)
}

/// Two states at the same place in the pattern that agree on every top that both can meet.
fn joinable(
    table: &Table,
    states: &[(usize, Reading)],
    budget: &Budget,
) -> Result<Option<[usize; 2]>> {
    let place = |state: usize| {
        let (block, reading) = &states[state];
        (
            block,
            &reading.partway,
            reading.pending,
            reading.is_settled,
            reading.accepts,
        )
    };
    for (&second, second_row) in table {
        for (&first, first_row) in table.range(..second) {
            budget.tick()?;
            let agrees = |(top, ours): (&Cell, &Behaviour)| {
                second_row.get(top).is_none_or(|theirs| {
                    ours.redirected(second, first) == theirs.redirected(second, first)
                })
            };
            if place(first) == place(second) && first_row.iter().all(agrees) {
                return Ok(Some([first, second]));
            }
        }
    }
    Ok(None)
}
