//! A machine that never guesses a count: its stack holds the difference of the two sides of each
//! comparison, and its states hold the place in the pattern and the remainders.

use std::cmp::Ordering;

use deltahat_core::{Budget, Result, Symbol, Word};
use hashbrown::HashMap;

use super::conditions::{Conditions, mark, owner};
use super::draft::{Cell, Draft, Mark, Reading, Step};
use super::shrink::{Graph, shrunk};
use crate::blocks::case::{Case, Unit};
use crate::blocks::notation::{block_name, counted, side};

/// Beyond this the machine is of no use to a reader.
const MOST_SITUATIONS: usize = 2_000;

/// A machine for `case`, whose variables are its exponents, unless its comparisons get in each
/// other's way. With `looks_ahead`, it is in a final state whenever the word so far is a member,
/// and so need not guess where the word ends.
pub fn counting_machine(case: &Case, looks_ahead: bool, budget: &Budget) -> Result<Option<Draft>> {
    let Some(conditions) = Conditions::new(&case.atoms)? else {
        return Ok(None);
    };
    let machine = Machine {
        units: case.units(),
        conditions,
        looks_ahead,
    };
    let Some((states, graph)) = machine.explore(budget)? else {
        return Ok(None);
    };
    let written = counted(case)?;
    let readings = states
        .iter()
        .map(|state| (state.block, machine.reading(state, &written.names)));
    let mut draft = shrunk(readings.collect(), &graph, budget)?;
    for counter in &machine.conditions.counters {
        for sign in [1, -1] {
            let difference = &counter.difference;
            let more = side(difference, sign, &written.names);
            let less = side(difference, -sign, &written.names);
            let block = difference
                .parts()
                .find(|(_, weight)| weight.signum() == sign);
            let unit = &machine.units[block.map_or(0, |(block, _)| block)];
            draft
                .marks
                .push((Mark::Surplus(more, less), unit.positions()[0][0].clone()));
        }
    }
    draft.language = vec![written.set];
    Ok(Some(draft))
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    block: usize,
    /// How many symbols of the block's unit have been read.
    offset: usize,
    /// The sum of each tally; `None` once it is known to hold.
    sums: Vec<Option<i64>>,
    /// A counter, and an amount that has still to be added to it.
    pending: Option<(usize, i64)>,
    is_settled: bool,
    is_final: bool,
}

/// A move from a known state with a known top of the stack.
struct Action {
    read: Option<Symbol>,
    push: Vec<Cell>,
    to: State,
}

struct Machine {
    units: Vec<Unit>,
    conditions: Conditions,
    looks_ahead: bool,
}

impl Machine {
    /// Finds the situations that can arise: a state, and a stack with each run of marks cut short.
    fn explore(&self, budget: &Budget) -> Result<Option<(Vec<State>, Graph)>> {
        let counters = &self.conditions.counters;
        let constant = counters
            .first()
            .map_or(0, |first| first.difference.constant());
        let start = State {
            block: 0,
            offset: 0,
            sums: vec![Some(0); self.conditions.tallies.len()],
            pending: (constant != 0).then_some((0, constant)),
            is_settled: false,
            is_final: false,
        };
        let mut states = Numbering::of(self.seeing(&start, Cell::Bottom));
        let mut situations = Numbering::of((0, vec![Cell::Bottom]));
        let mut graph = Graph::default();
        // The marks of a constant are followed one by one, or moves would be kept that never
        // happen.
        let longest_run = 1 + if counters.len() == 1 {
            constant.abs().min(20) as usize
        } else {
            0
        };
        while let Some((from, stack)) = situations.items.get(graph.situations.len()).cloned() {
            budget.tick()?;
            let here = graph.situations.len();
            if here > MOST_SITUATIONS {
                return Ok(None);
            }
            let state = states.items[from].clone();
            let top = stack[0];
            let can_end = if self.looks_ahead {
                state.is_final
            } else {
                self.accepts(&state, top)
            };
            graph.situations.push((from, top, can_end));
            for Action { read, push, to } in self.actions(&state, top) {
                let to = states.number(to);
                let after = shortened([&push, &stack[1..]].concat(), longest_run);
                // A run that was cut short may look the same after a pop.
                let was_cut = stack.get(longest_run - 1) == Some(&top);
                let unchanged = (push.is_empty() && was_cut).then(|| stack.clone());
                let step = Step {
                    from,
                    read,
                    pop: Some(top),
                    to,
                    push,
                };
                for stack in unchanged.into_iter().chain([after]) {
                    graph
                        .edges
                        .push((here, step.clone(), situations.number((to, stack))));
                }
            }
        }
        Ok(Some((states.items, graph)))
    }

    fn actions(&self, state: &State, top: Cell) -> Vec<Action> {
        if state.pending.is_some() {
            return vec![self.count(state.clone(), None, top)];
        }
        let informed = self.seeing(state, top);
        if informed.is_final != state.is_final {
            return vec![Action {
                read: None,
                push: vec![top],
                to: informed,
            }];
        }
        let mut actions = Vec::new();
        for block in state.block..self.units.len() {
            let positions = self.units[block].positions();
            if let Some(next) = self.advance(state, block, top) {
                for symbol in positions[state.offset] {
                    actions.push(self.count(next.clone(), Some(symbol.clone()), top));
                }
            }
            // A later block can come next only if this one may stop here.
            if state.offset > 0 || self.units[block].is_fixed() {
                break;
            }
        }
        actions
    }

    /// The state after one symbol of `block`, unless a condition on earlier blocks has failed.
    fn advance(&self, state: &State, block: usize, top: Cell) -> Option<State> {
        let Conditions { counters, tallies } = &self.conditions;
        if let Some((counter, sign)) = owner(top)
            && counters[counter].last_block() < block
            && !counters[counter].allows(sign)
            && !(state.is_settled && self.conditions.inequality() == Some(counter))
        {
            return None;
        }
        let unit = &self.units[block];
        let offset = (state.offset + 1) % unit.positions().len();
        let is_complete = offset == 0;
        let mut next = State {
            block,
            offset,
            is_final: false,
            ..state.clone()
        };
        for (tally, sum) in tallies.iter().zip(&mut next.sums) {
            *sum = match *sum {
                Some(sum) if tally.last_block() < block && !tally.holds(sum) => return None,
                _ if tally.last_block() < block => None,
                Some(sum) if is_complete => Some(tally.after(sum, block)),
                unchanged => unchanged,
            };
        }
        if is_complete {
            let weights = counters
                .iter()
                .map(|counter| counter.difference.coefficient(block));
            next.pending = weights.enumerate().find(|&(_, weight)| weight != 0);
            next.block += usize::from(unit.is_fixed());
        }
        Some(next)
    }

    /// The move into `state` that does as much of its pending counting as one move can.
    fn count(&self, mut state: State, read: Option<Symbol>, top: Cell) -> Action {
        let inequality = self.conditions.inequality();
        let pending = state.pending.take();
        let pending =
            pending.filter(|&(counter, _)| !state.is_settled || inequality != Some(counter));
        let mut push = vec![top];
        if let Some((counter, amount)) = pending {
            let sign = amount.cmp(&0);
            if top == mark(counter, sign.reverse()) {
                let rest = amount - amount.signum();
                state.pending = (rest != 0).then_some((counter, rest));
                return Action {
                    read,
                    push: Vec::new(),
                    to: self.after_pop(state, counter, top),
                };
            }
            if self.conditions.counters[counter].is_settled(sign, state.block) {
                state.is_settled = true;
            } else {
                push = vec![mark(counter, sign); amount.unsigned_abs() as usize];
                push.push(top);
            }
        }
        Action {
            read,
            to: self.seeing(&state, push[0]),
            push,
        }
    }

    /// A pop does not show what lies under it, so the state learns only what all tops would say.
    fn after_pop(&self, state: State, counter: usize, popped: Cell) -> State {
        let counters = &self.conditions.counters;
        let outer = (0..counter).filter(|&outer| counters[outer].encloses(&counters[counter]));
        let marks =
            outer.flat_map(|at| [Ordering::Less, Ordering::Greater].map(|sign| mark(at, sign)));
        let informed = self.seeing(&state, popped);
        let mut others = marks
            .chain([Cell::Bottom])
            .map(|top| self.seeing(&state, top));
        if others.clone().all(|other| other == informed) {
            return informed;
        }
        State {
            is_final: informed.is_final && others.all(|other| other.is_final),
            ..state
        }
    }

    /// The sign of the inequality's difference, unless another counter's mark is on top.
    fn visible_sign(&self, top: Cell) -> Option<Ordering> {
        match owner(top) {
            None => Some(Ordering::Equal),
            Some((counter, sign)) => {
                (self.conditions.inequality() == Some(counter)).then_some(sign)
            }
        }
    }

    /// `state` with all that `top` tells it.
    fn seeing(&self, state: &State, top: Cell) -> State {
        let mut informed = state.clone();
        if let Some(counter) = self.conditions.inequality()
            && let Some(sign) = self.visible_sign(top)
            && state.pending.is_none()
        {
            informed.is_settled |= self.conditions.counters[counter].is_settled(sign, state.block);
        }
        informed.is_final = self.looks_ahead && self.accepts(state, top);
        informed
    }

    /// Whether the word is a member if it ends here.
    fn accepts(&self, state: &State, top: Cell) -> bool {
        let Conditions { counters, tallies } = &self.conditions;
        let is_whole = state.offset == 0
            && state.pending.is_none()
            && !self.units[state.block..].iter().any(Unit::is_fixed);
        let mut sums = tallies.iter().zip(&state.sums);
        let tallies_hold = sums.all(|(tally, sum)| sum.is_none_or(|sum| tally.holds(sum)));
        let counters_hold = self.visible_sign(top).is_some_and(|sign| {
            let inequality = self.conditions.inequality();
            state.is_settled || inequality.is_none_or(|counter| counters[counter].allows(sign))
        });
        is_whole && tallies_hold && counters_hold
    }

    fn reading(&self, state: &State, names: &[String]) -> Reading {
        let unit = self.units.get(state.block);
        let partway = match unit {
            Some(Unit::Fixed(word) | Unit::Repeated(word)) if state.offset > 0 => {
                Some(Word::from(&word[..state.offset]).to_string())
            }
            _ => None,
        };
        let sums = self.conditions.tallies.iter().zip(&state.sums);
        Reading {
            block: unit.map(|_| block_name(&self.units, state.block)),
            partway,
            facts: sums
                .filter_map(|(tally, sum)| tally.fact((*sum)?, state.block, names))
                .collect(),
            pending: state.pending.map_or(0, |(_, amount)| amount.unsigned_abs()),
            is_settled: state.is_settled,
            accepts: state.is_final,
        }
    }
}

/// `stack` with no more than `longest_run` equal marks in a row.
fn shortened(stack: Vec<Cell>, longest_run: usize) -> Vec<Cell> {
    let runs = stack.chunk_by(|upper, lower| upper == lower);
    runs.flat_map(|run| run.iter().take(longest_run).copied())
        .collect()
}

/// Numbers things in the order in which they are met.
struct Numbering<T> {
    items: Vec<T>,
    numbers: HashMap<T, usize>,
}

impl<T: Clone + Eq + std::hash::Hash> Numbering<T> {
    fn of(first: T) -> Self {
        Self {
            items: vec![first.clone()],
            numbers: HashMap::from([(first, 0)]),
        }
    }

    fn number(&mut self, item: T) -> usize {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}
