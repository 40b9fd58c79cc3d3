//! The regular operations and reversal, by joining machines with ε-moves.

use super::assembly::Assembly;
use super::{AssemblyStep, Nfa};
use crate::{Budget, Limit, Recorder, Result};

/// A ∪ B: a new start state with an ε-move to each machine. For a DFA, use
/// [`product`](super::product).
pub fn union(
    left: &Nfa,
    right: &Nfa,
    budget: &Budget,
    working: &mut Recorder<AssemblyStep>,
) -> Result<Nfa> {
    let mut nfa = Assembly::new(left.alphabet().union(right.alphabet()), budget, working);
    let start = nfa.state("s")?;
    let left = nfa.copy(0, left)?;
    let right = nfa.copy(1, right)?;
    nfa.link(start, None, left.start());
    nfa.link(start, None, right.start());
    nfa.finish(start, left.accepting().chain(right.accepting()))
}

/// AB: ε-moves from the final states of the first machine to the start of the second.
pub fn concat(
    left: &Nfa,
    right: &Nfa,
    budget: &Budget,
    working: &mut Recorder<AssemblyStep>,
) -> Result<Nfa> {
    let mut nfa = Assembly::new(left.alphabet().union(right.alphabet()), budget, working);
    let left = nfa.copy(0, left)?;
    let right = nfa.copy(1, right)?;
    nfa.join(left.accepting(), right.start());
    nfa.finish(left.start(), right.accepting())
}

/// A*: as [`plus`], with a new start state that is final.
pub fn star(operand: &Nfa, budget: &Budget, working: &mut Recorder<AssemblyStep>) -> Result<Nfa> {
    let mut nfa = Assembly::new(operand.alphabet().clone(), budget, working);
    let start = nfa.state("s")?;
    let inner = nfa.copy(0, operand)?;
    nfa.link(start, None, inner.start());
    nfa.join(
        inner.accepting().filter(|&state| state != inner.start()),
        inner.start(),
    );
    nfa.finish(start, inner.accepting().chain([start]))
}

/// A⁺: ε-moves from the final states back to the start.
pub fn plus(operand: &Nfa, budget: &Budget, working: &mut Recorder<AssemblyStep>) -> Result<Nfa> {
    let mut nfa = Assembly::new(operand.alphabet().clone(), budget, working);
    let inner = nfa.copy(0, operand)?;
    nfa.join(
        inner.accepting().filter(|&state| state != inner.start()),
        inner.start(),
    );
    nfa.finish(inner.start(), inner.accepting())
}

/// Aⁿ: `times` copies in a row, each recorded as an operand of its own. A⁰ is {ε}.
pub fn power(
    operand: &Nfa,
    times: usize,
    budget: &Budget,
    working: &mut Recorder<AssemblyStep>,
) -> Result<Nfa> {
    budget.check(Limit::States, operand.states().len().saturating_mul(times))?;
    budget.reserve(size_of_val(operand.edges()).saturating_mul(times))?;
    let mut nfa = Assembly::new(operand.alphabet().clone(), budget, working);
    if times == 0 {
        let only = nfa.state("s")?;
        return nfa.finish(only, [only]);
    }
    let first = nfa.copy(0, operand)?;
    let mut last = first;
    for index in 1..times {
        let next = nfa.copy(index, operand)?;
        nfa.join(last.accepting(), next.start());
        last = next;
    }
    nfa.finish(first.start(), last.accepting())
}

/// The words backwards: every move is turned round, and the start state becomes the final one.
/// The new start is the only final state, or else a new state with an ε-move to each.
pub fn reverse(
    operand: &Nfa,
    budget: &Budget,
    working: &mut Recorder<AssemblyStep>,
) -> Result<Nfa> {
    let flipped = operand.flipped(budget)?;
    let mut nfa = Assembly::new(operand.alphabet().clone(), budget, working);
    if let [only] = operand.accepting().take(2).collect::<Vec<_>>()[..] {
        let inner = nfa.copy(0, &flipped)?;
        return nfa.finish(inner.state(only), [inner.start()]);
    }
    let start = nfa.state("s")?;
    let inner = nfa.copy(0, &flipped)?;
    for state in inner.accepting() {
        nfa.link(start, None, state);
    }
    nfa.finish(start, [inner.start()])
}
