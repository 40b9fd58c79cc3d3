//! Operations that keep the states of a machine, and adjust its moves, start or final states.

use super::assembly::Assembly;
use super::{AssemblyStep, Dfa, Nfa, live_states};
use crate::{Budget, Language, Recorder, Result, StateId, StateNames, Symbol};

/// The accepted words with no proper prefix that is accepted: no move leaves a final state.
pub fn min_words(dfa: &Dfa) -> Result<Dfa> {
    Dfa::new(
        dfa.alphabet().clone(),
        dfa.states().clone(),
        dfa.start(),
        |state| dfa.is_accepting(state),
        |state, symbol| dfa.next(state, symbol).filter(|_| !dfa.is_accepting(state)),
    )
}

/// The accepted words that are a proper prefix of no accepted word: a state stays final only if
/// no further symbols lead from it to a final state.
pub fn max_words(dfa: &Dfa, budget: &Budget) -> Result<Dfa> {
    let live = live_states(&dfa.to_nfa(budget)?, budget)?;
    let can_go_on = |state| dfa.edges_from(state).any(|edge| live[edge.to.index()]);
    Ok(dfa.with_accepting(|state| dfa.is_accepting(state) && !can_go_on(state)))
}

/// The accepted words with any of their symbols left out: each move gets an ε-move beside it.
pub fn subsequences(
    operand: &Nfa,
    budget: &Budget,
    working: &mut Recorder<AssemblyStep>,
) -> Result<Nfa> {
    let mut nfa = Assembly::new(operand.alphabet().clone(), budget, working);
    let inner = nfa.copy(0, operand)?;
    for from in operand.states().ids() {
        budget.tick()?;
        let mut targets: Vec<StateId> = operand.edges_from(from).iter().map(|e| e.to).collect();
        targets.sort_unstable();
        targets.dedup();
        for to in targets {
            let is_needed = to != from && operand.next(from, None).all(|other| other != to);
            if is_needed {
                nfa.link(inner.state(from), None, inner.state(to));
            }
        }
    }
    nfa.finish(inner.start(), inner.accepting())
}

/// The words that may follow `word`: the start moves to the state that `word` leads to.
pub fn derivative(dfa: &Dfa, word: &[Symbol]) -> Result<Dfa> {
    let alphabet = dfa.alphabet().clone();
    let Some(start) = dfa.walk(word).nth(word.len()) else {
        let dead = StateNames::listed([super::names::DEAD]);
        return Dfa::new(alphabet, dead, StateId::new(0), |_| false, |_, _| None);
    };
    Dfa::new(
        alphabet,
        dfa.states().clone(),
        start,
        |state| dfa.is_accepting(state),
        |state, symbol| dfa.next(state, symbol),
    )
}
