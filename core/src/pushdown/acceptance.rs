//! Between acceptance by final state and by empty stack, and the form in which every move pops
//! once.

use std::slice::from_ref;

use super::builder::{Builder, Reached, marker};
use super::{Acceptance, AddedMove, Move, Pda, Purpose};
use crate::{Budget, Recorder, Result, StateId, Symbol, Word};

/// A PDA for the same language that accepts by final state.
pub fn by_final_state(
    pda: &Pda,
    budget: &Budget,
    working: &mut Recorder<AddedMove>,
) -> Result<Pda> {
    if *pda.acceptance() != Acceptance::EmptyStack {
        return Ok(pda.clone());
    }
    guarded(
        pda,
        |end| Acceptance::FinalStates(vec![end]),
        budget,
        working,
    )
}

/// A PDA for the same language that accepts by empty stack.
pub fn by_empty_stack(
    pda: &Pda,
    budget: &Budget,
    working: &mut Recorder<AddedMove>,
) -> Result<Pda> {
    if *pda.acceptance() == Acceptance::EmptyStack {
        return Ok(pda.clone());
    }
    guarded(pda, |_| Acceptance::EmptyStack, budget, working)
}

/// `pda` above a new bottom marker, with a last state that pops the marker when `pda` accepts.
pub(super) fn guarded(
    pda: &Pda,
    acceptance: impl FnOnce(StateId) -> Acceptance,
    budget: &Budget,
    working: &mut Recorder<AddedMove>,
) -> Result<Pda> {
    let mut builder = Builder::new(budget, working);
    let marker = marker(&[pda]);
    let start = builder.fresh_state("p0", &[pda]);
    let inner = builder.states_of(pda);
    let by_stack = *pda.acceptance() == Acceptance::EmptyStack;
    let end = builder.fresh_state(if by_stack { "pf" } else { "pe" }, &[pda]);
    builder.silent(
        Purpose::Start,
        start,
        from_ref(&marker),
        inner(pda.start()),
        &above(pda, &marker),
    )?;
    builder.simulate(pda, inner)?;
    if by_stack {
        for state in pda.states().ids() {
            builder.silent(Purpose::Finish, inner(state), from_ref(&marker), end, &[])?;
        }
    } else {
        let finals = pda
            .final_states()
            .iter()
            .map(|&state| (Purpose::Finish, inner(state)));
        for (purpose, from) in finals.chain([(Purpose::Drain, end)]) {
            for symbol in pda.stack_alphabet().symbols().iter().chain([&marker]) {
                builder.silent(purpose, from, from_ref(symbol), end, &[])?;
            }
        }
    }
    builder.finish(pda.alphabet(), Some(marker), acceptance(end))
}

/// The starting stack of `pda` on top of `marker`.
pub(super) fn above(pda: &Pda, marker: &Symbol) -> Vec<Symbol> {
    pda.bottom().into_iter().chain([marker]).cloned().collect()
}

/// The same machine with one symbol popped in each move. A state that needs to see deeper first
/// loads symbols into its name, which keeps a deterministic machine deterministic. The states of
/// `pda` keep their ids if it starts in the first; it must not need to move on an empty stack, nor
/// pop its bottom symbol together with something below it.
pub(super) fn single_pops(pda: &Pda, budget: &Budget) -> Result<Pda> {
    let mut off = Recorder::off();
    let mut builder = Builder::new(budget, &mut off);
    let mut reached = Reached::new();
    let name = |(state, loaded): &(StateId, Word)| match pda.states().get(*state) {
        name if loaded.is_empty() => name.to_owned(),
        name => format!(
            "[{name},{}]",
            loaded.iter().map(Symbol::as_str).collect::<String>()
        ),
    };
    for state in [pda.start()].into_iter().chain(pda.states().ids()) {
        reached.state(&mut builder, (state, Word::empty()), name);
    }
    while let Some(((state, loaded), from)) = reached.visit() {
        for top in pda.stack_alphabet().symbols() {
            budget.tick()?;
            let seen = loaded.concat(from_ref(top));
            let moves = pda.moves_from(state).map(|(_, step)| step);
            if moves
                .clone()
                .any(|step| step.pop.len() > seen.len() && step.pop.starts_with(&seen))
            {
                let to = reached.state(&mut builder, (state, seen), name);
                builder.silent(Purpose::Load, from, from_ref(top), to, &[])?;
                continue;
            }
            for step in moves.filter(|step| seen.starts_with(&step.pop)) {
                let to = reached.state(&mut builder, (step.to, Word::empty()), name);
                let push = step.push.concat(&seen[step.pop.len()..]);
                builder.add(
                    Purpose::Simulate,
                    Move::new(from, step.read.as_ref(), from_ref(top), to, &push),
                )?;
            }
        }
    }
    let acceptance = match pda.acceptance() {
        Acceptance::EmptyStack => Acceptance::EmptyStack,
        Acceptance::FinalStates(_) => Acceptance::FinalStates(
            reached.those(|(state, loaded)| loaded.is_empty() && pda.is_accepting(*state)),
        ),
    };
    builder.finish(pda.alphabet(), pda.bottom().cloned(), acceptance)
}
