//! The minimal DFA, by refining a partition of the states.

use std::borrow::Cow;
use std::collections::HashMap;

use super::dfa::{NO_MOVE, tabulate};
use super::trim::{prepared, reachable_in_dfa};
use super::{Dfa, hopcroft, names};
use crate::{Budget, Recorder, Result, StateId, SymbolId, Word};

/// Refining round by round takes quadratic time, so a larger machine has no rounds in its working.
const MOST_STATES_IN_ROUNDS: usize = 1_000;
/// A class that would have a longer name is named by its first member, as `[q0]`.
const LONGEST_CLASS_NAME: usize = 32;

/// A step of minimisation. After `Prepared`, states are those of the prepared machine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MinimizeStep {
    /// Always the first step.
    #[non_exhaustive]
    Prepared {
        /// The states of the input that were dropped.
        unreachable: Vec<StateId>,
        /// The reachable part, completed.
        dfa: Dfa,
        /// The dead state that completing it added.
        dead: Option<StateId>,
    },
    /// The next of P0, P1, …, as the block of each state. The last is stable, and is not repeated.
    Partition(Vec<StateId>),
    /// Table filling marked a pair.
    #[non_exhaustive]
    Marked {
        /// The earlier state and the later.
        pair: (StateId, StateId),
        /// The first word that just one of them accepts. Its length is the round.
        word: Word,
        /// Its first symbol, which leads to a pair marked in the round before.
        symbol: Option<SymbolId>,
    },
    /// Always the last step, unless it is left out: the state of the result that each state
    /// becomes.
    Merged(Vec<StateId>),
}

/// The complete DFA with the fewest states, dead state included. A state that merges with no other
/// keeps its name, and the states keep their order.
///
/// ```
/// use deltahat_core::finite::{determinize, minimize, random_nfa};
/// use deltahat_core::{Alphabet, Budget, Random, Recorder};
///
/// let budget = Budget::default();
/// let nfa = random_nfa(5, &Alphabet::of_chars("ab"), true, &mut Random::new(1), &budget)?;
/// let dfa = determinize(&nfa, &budget, &mut Recorder::off())?;
/// let minimal = minimize(&dfa, &budget, &mut Recorder::off())?;
/// assert!(minimal.states().len() <= dfa.states().len());
/// # Ok::<(), deltahat_core::Error>(())
/// ```
pub fn minimize(dfa: &Dfa, budget: &Budget, working: &mut Recorder<MinimizeStep>) -> Result<Dfa> {
    let dfa = prepare(dfa, budget, working)?;
    let classes = if working.is_on() && dfa.states().len() <= MOST_STATES_IN_ROUNDS {
        refine_in_rounds(&dfa, budget, working)?
    } else {
        in_order_of_appearance(&hopcroft::classes(&dfa, budget)?)
    };
    merge(&dfa, classes, budget, working)
}

pub(super) fn prepare<'a>(
    dfa: &'a Dfa,
    budget: &Budget,
    working: &mut Recorder<MinimizeStep>,
) -> Result<Cow<'a, Dfa>> {
    let reachable = reachable_in_dfa(dfa, budget)?;
    let ready = prepared(dfa, &reachable, budget)?;
    working.record(|| {
        let unreachable: Vec<StateId> = dfa
            .states()
            .ids()
            .filter(|state| !reachable[state.index()])
            .collect();
        let dead = ready
            .states()
            .ids()
            .nth(dfa.states().len() - unreachable.len());
        MinimizeStep::Prepared {
            unreachable,
            dfa: Dfa::clone(&ready),
            dead,
        }
    });
    Ok(ready)
}

/// Moore's algorithm: round k keeps together the states that no word of length k or less tells
/// apart.
fn refine_in_rounds(
    dfa: &Dfa,
    budget: &Budget,
    working: &mut Recorder<MinimizeStep>,
) -> Result<Vec<StateId>> {
    // P0 parts the final states from the rest, with the first state in block 0.
    let first_is_final = dfa.is_accepting(StateId::new(0));
    let first_block = |state| {
        if dfa.is_accepting(state) == first_is_final {
            StateId::new(0)
        } else {
            StateId::new(1)
        }
    };
    let mut blocks: Vec<StateId> = dfa.states().ids().map(first_block).collect();
    loop {
        working.record(|| MinimizeStep::Partition(blocks.clone()));
        let mut signatures = HashMap::new();
        let mut refined = Vec::new();
        for state in dfa.states().ids() {
            budget.tick()?;
            // States stay together if they are in one block, and each symbol takes them to one.
            let mut signature = vec![blocks[state.index()]];
            signature.extend(dfa.edges_from(state).map(|edge| blocks[edge.to.index()]));
            let fresh = StateId::new(signatures.len());
            refined.push(*signatures.entry(signature).or_insert(fresh));
        }
        if refined == blocks {
            return Ok(blocks);
        }
        blocks = refined;
    }
}

/// Renumbers classes, each below the number of states, so that every method gives the same machine.
pub(super) fn in_order_of_appearance(classes: &[u32]) -> Vec<StateId> {
    let mut numbers = vec![NO_MOVE; classes.len()];
    let mut count = 0;
    let number = |&class: &u32| {
        if numbers[class as usize] == NO_MOVE {
            numbers[class as usize] = StateId::new(count);
            count += 1;
        }
        numbers[class as usize]
    };
    classes.iter().map(number).collect()
}

/// The machine with a state for each class.
pub(super) fn merge(
    dfa: &Dfa,
    classes: Vec<StateId>,
    budget: &Budget,
    working: &mut Recorder<MinimizeStep>,
) -> Result<Dfa> {
    working.record(|| MinimizeStep::Merged(classes.clone()));
    let count = classes.iter().max().map_or(0, |last| last.index() + 1);
    if count == classes.len() {
        return Ok(dfa.clone());
    }
    // The members of a class form a linked list.
    let mut first = vec![NO_MOVE; count];
    let mut following = vec![NO_MOVE; classes.len()];
    for state in dfa.states().ids().rev() {
        let class = classes[state.index()];
        following[state.index()] = first[class.index()];
        first[class.index()] = state;
    }
    let table = tabulate(count, dfa.alphabet(), budget, |class, symbol| {
        dfa.next(first[class.index()], symbol)
            .map(|to| classes[to.index()])
    })?;
    let accepting: Vec<bool> = first.iter().map(|&state| dfa.is_accepting(state)).collect();
    let old = dfa.states().clone();
    let names = names::derived(count, move |class| {
        let head = first[class.index()];
        let next = |state: &StateId| Some(following[state.index()]).filter(|&next| next != NO_MOVE);
        if next(&head).is_none() {
            return Some(old.peek(head));
        }
        let listed = names::of_set(
            &old,
            std::iter::successors(Some(head), next),
            LONGEST_CLASS_NAME,
        );
        listed.or_else(|| Some(format!("[{}]", old.peek(head))))
    });
    let start = classes[dfa.start().index()];
    Ok(Dfa::from_table(
        dfa.alphabet().clone(),
        names.laid_out_as(dfa.states(), |state| Some(classes[state.index()])),
        start,
        |class| accepting[class.index()],
        table,
    ))
}

/// Why a DFA has more states than it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Redundancy {
    /// No word leads to this state.
    Unreachable(StateId),
    /// No word tells these two apart.
    Equivalent(StateId, StateId),
    /// This state accepts nothing, and so is the same as the dead state that missing moves stand
    /// for.
    Dead(StateId),
}

/// The first reason why `dfa` is not minimal. A partial DFA is minimal if it is the minimal
/// complete one without its dead state.
pub fn redundancy(dfa: &Dfa, budget: &Budget) -> Result<Option<Redundancy>> {
    let reachable = reachable_in_dfa(dfa, budget)?;
    if let Some(state) = dfa.states().ids().find(|state| !reachable[state.index()]) {
        return Ok(Some(Redundancy::Unreachable(state)));
    }
    let total = prepared(dfa, &reachable, budget)?;
    let classes = in_order_of_appearance(&hopcroft::classes(&total, budget)?);
    // Until the first repeat, each state is the first of its class and has that class's number.
    let repeat = total
        .states()
        .ids()
        .zip(classes)
        .find(|(state, class)| state != class);
    // A lone state is needed as the start, even if it is dead.
    if dfa.states().len() == 1 {
        return Ok(None);
    }
    Ok(repeat.map(|(later, earlier)| {
        if later.index() < dfa.states().len() {
            Redundancy::Equivalent(earlier, later)
        } else {
            Redundancy::Dead(earlier)
        }
    }))
}
