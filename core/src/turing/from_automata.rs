//! Finite and pushdown automata as Turing machines.

use super::assembly::{Assembly, any, on};
use super::builder::unused_symbol;
use super::{Role, Rule, RulePart, Shift, Tm};
use crate::finite::Dfa;
use crate::pushdown::{Acceptance, Move, Pda};
use crate::{Budget, Recorder, Result, StateId, StateNames};

const INPUT: usize = 0;
const STACK: usize = 1;

/// Moves right as the automaton reads, and accepts at the first blank if it is in a final state.
pub fn from_dfa(dfa: &Dfa, budget: &Budget, working: &mut Recorder<Rule>) -> Result<Tm> {
    budget.check(crate::Limit::Rules, dfa.states().len())?;
    let mut assembly = Assembly::new(1, dfa.alphabet().clone(), &[], budget);
    let accept = same_states(&mut assembly, dfa.states());
    assembly.start(dfa.start());
    assembly.role = Role::Simulate;
    for state in dfa.states().ids() {
        for (id, to) in dfa
            .alphabet()
            .ids()
            .filter_map(|id| Some((id, dfa.next(state, id)?)))
        {
            assembly.rule(state, to, [on(INPUT, dfa.alphabet().symbol(id)).right()])?;
        }
    }
    assembly.role = Role::Finish;
    for state in dfa.states().ids().filter(|&state| dfa.is_accepting(state)) {
        assembly.rule(state, accept, [assembly.on_blank(INPUT)])?;
    }
    assembly.finish(working)
}

/// Keeps the stack on a second tape, with its top at the right and under the head.
pub fn from_pda(pda: &Pda, budget: &Budget, working: &mut Recorder<Rule>) -> Result<Tm> {
    let blank = unused_symbol("_", |symbol| {
        pda.alphabet().contains(symbol) || pda.stack_alphabet().contains(symbol)
    });
    let mut assembly = Assembly::with_blank(2, pda.alphabet().clone(), blank, budget);
    let accept = same_states(&mut assembly, pda.states());
    assembly.start(pda.start());
    if let Some(bottom) = pda.bottom() {
        let begin = assembly.state("begin");
        assembly.start(begin);
        assembly.rule(begin, pda.start(), [assembly.on_blank(STACK).put(bottom)])?;
    }
    assembly.role = Role::Simulate;
    for (index, step) in pda.moves().iter().enumerate() {
        let parts = stack_parts(&assembly, step);
        let mut from = step.from;
        let mut reading = step.read.as_ref().map(|symbol| on(INPUT, symbol).right());
        for (done, part) in parts.iter().enumerate() {
            let to = if done + 1 == parts.len() {
                step.to
            } else {
                assembly.state(&format!("m{}.{}", index + 1, done + 1))
            };
            assembly.rule(from, to, reading.take().into_iter().chain([part.clone()]))?;
            from = to;
        }
    }
    assembly.role = Role::Finish;
    let by_empty_stack = *pda.acceptance() == Acceptance::EmptyStack;
    for state in pda
        .states()
        .ids()
        .filter(|&state| by_empty_stack || pda.is_accepting(state))
    {
        let parts = [assembly.on_blank(INPUT)]
            .into_iter()
            .chain(by_empty_stack.then(|| assembly.on_blank(STACK)));
        assembly.rule(state, accept, parts)?;
    }
    assembly.finish(working)
}

/// Copies the states with their ids, and gives a new accept state.
fn same_states(assembly: &mut Assembly, names: &StateNames) -> StateId {
    for state in names.ids() {
        assembly.state(names.get(state));
    }
    assembly.accept_state()
}

/// What the stack's head does for one move, a cell at a time.
fn stack_parts(assembly: &Assembly, step: &Move) -> Vec<RulePart> {
    let mut parts: Vec<RulePart> = step
        .pop
        .iter()
        .map(|symbol| on(STACK, symbol).put(&assembly.blank).left())
        .collect();
    let mut pushed = step.push.iter().rev().peekable();
    match (parts.last_mut(), pushed.peek().copied()) {
        (Some(_), None) => return parts,
        (Some(last), Some(first)) => {
            *last = last.clone().put(first).right();
            pushed.next();
        }
        (None, _) => parts.push(any(STACK).right()),
    }
    parts.extend(pushed.map(|symbol| assembly.on_blank(STACK).put(symbol).right()));
    if let Some(last) = parts.last_mut() {
        last.shift = Shift::Stay;
    }
    parts
}
