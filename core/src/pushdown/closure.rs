//! The operations under which the languages of PDAs are closed, on the machines themselves.

use std::collections::BTreeMap;
use std::slice::from_ref;

use super::acceptance::above;
use super::builder::{Builder, Reached, marker};
use super::{Acceptance, AddedMove, Move, Pda, Purpose};
use crate::finite::Dfa;
use crate::{Alphabet, Budget, Recorder, Result, StateId, Symbol, Word};

/// Adds a copy of `pda` that runs from `entry` to `exit` above `marker`, and leaves the stack as it
/// was.
fn add_part(
    builder: &mut Builder,
    pda: &Pda,
    entry: StateId,
    exit: StateId,
    marker: &Symbol,
) -> Result<()> {
    let inner = builder.states_of(pda);
    builder.silent(
        Purpose::Start,
        entry,
        &[],
        inner(pda.start()),
        &above(pda, marker),
    )?;
    builder.simulate(pda, inner)?;
    if *pda.acceptance() == Acceptance::EmptyStack {
        return pda.states().ids().try_for_each(|state| {
            builder.silent(Purpose::Finish, inner(state), from_ref(marker), exit, &[])
        });
    }
    let drain = builder.fresh_state("pe", &[pda]);
    for &state in pda.final_states() {
        builder.silent(Purpose::Finish, inner(state), &[], drain, &[])?;
    }
    for symbol in pda.stack_alphabet().symbols() {
        builder.silent(Purpose::Drain, drain, from_ref(symbol), drain, &[])?;
    }
    builder.silent(Purpose::Drain, drain, from_ref(marker), exit, &[])
}

/// A PDA for the words of either.
pub fn union(
    one: &Pda,
    other: &Pda,
    budget: &Budget,
    working: &mut Recorder<AddedMove>,
) -> Result<Pda> {
    let mut builder = Builder::new(budget, working);
    let both = [one, other];
    let start = builder.fresh_state("s", &both);
    let mut finals = Vec::new();
    for pda in both {
        if *pda.acceptance() == Acceptance::EmptyStack {
            let end = builder.fresh_state("f", &both);
            finals.push(end);
            add_part(&mut builder, pda, start, end, &marker(&both))?;
        } else {
            let inner = builder.states_of(pda);
            builder.silent(
                Purpose::Start,
                start,
                &[],
                inner(pda.start()),
                pda.bottom().map_or(&[], from_ref),
            )?;
            builder.simulate(pda, inner)?;
            finals.extend(pda.final_states().iter().copied().map(inner));
        }
    }
    builder.finish(
        &one.alphabet().union(other.alphabet()),
        None,
        Acceptance::FinalStates(finals),
    )
}

/// A PDA for a word of `one` followed by a word of `other`.
pub fn concat(
    one: &Pda,
    other: &Pda,
    budget: &Budget,
    working: &mut Recorder<AddedMove>,
) -> Result<Pda> {
    let mut builder = Builder::new(budget, working);
    let both = [one, other];
    let start = builder.fresh_state("s", &both);
    let middle = builder.fresh_state("m", &both);
    let end = builder.fresh_state("f", &both);
    add_part(&mut builder, one, start, middle, &marker(&both))?;
    add_part(&mut builder, other, middle, end, &marker(&both))?;
    builder.finish(
        &one.alphabet().union(other.alphabet()),
        None,
        Acceptance::FinalStates(vec![end]),
    )
}

/// A PDA for any number of words of `pda`, one after another.
pub fn star(pda: &Pda, budget: &Budget, working: &mut Recorder<AddedMove>) -> Result<Pda> {
    let mut builder = Builder::new(budget, working);
    let start = builder.fresh_state("s", &[pda]);
    add_part(&mut builder, pda, start, start, &marker(&[pda]))?;
    builder.finish(pda.alphabet(), None, Acceptance::FinalStates(vec![start]))
}

/// A PDA for one or more words of `pda`, one after another.
pub fn plus(pda: &Pda, budget: &Budget, working: &mut Recorder<AddedMove>) -> Result<Pda> {
    let mut builder = Builder::new(budget, working);
    let start = builder.fresh_state("s", &[pda]);
    let end = builder.fresh_state("f", &[pda]);
    add_part(&mut builder, pda, start, end, &marker(&[pda]))?;
    builder.silent(Purpose::Link, end, &[], start, &[])?;
    builder.finish(pda.alphabet(), None, Acceptance::FinalStates(vec![end]))
}

/// A PDA for the words of `pda` backwards: it undoes an accepting run, from its end to its start.
pub fn reverse(pda: &Pda, budget: &Budget, working: &mut Recorder<AddedMove>) -> Result<Pda> {
    let mut off = Recorder::off();
    let mut forwards = Builder::new(budget, &mut off);
    // The end comes first, because it is the start of the result.
    let end = forwards.fresh_state("s", &[pda]);
    let start = forwards.fresh_state("f", &[pda]);
    add_part(&mut forwards, pda, start, end, &marker(&[pda]))?;
    let forwards = forwards.finish(pda.alphabet(), None, Acceptance::EmptyStack)?;
    let mut builder = Builder::new(budget, working);
    let same = builder.states_of(&forwards);
    let is_own = |state: StateId| (2..2 + pda.states().len()).contains(&state.index());
    for step in forwards.moves().iter().rev() {
        let purpose = match step.from {
            from if from == start => Purpose::Finish,
            from if is_own(from) && is_own(step.to) => Purpose::Simulate,
            _ => Purpose::Start,
        };
        builder.add(
            purpose,
            Move::new(
                same(step.to),
                step.read.as_ref(),
                &step.push,
                same(step.from),
                &step.pop,
            ),
        )?;
    }
    builder.finish(pda.alphabet(), None, Acceptance::FinalStates(vec![start]))
}

/// The product of a PDA and a DFA: a PDA for the words of both, deterministic if `pda` is and
/// accepts by final state.
pub fn intersection(
    pda: &Pda,
    dfa: &Dfa,
    budget: &Budget,
    working: &mut Recorder<AddedMove>,
) -> Result<Pda> {
    let pda = &super::by_final_state(pda, budget, &mut Recorder::off())?;
    let mut builder = Builder::new(budget, working);
    let mut reached = Reached::new();
    let name =
        |&(p, q): &(StateId, StateId)| format!("({},{})", pda.states().get(p), dfa.states().get(q));
    reached.state(&mut builder, (pda.start(), dfa.start()), name);
    while let Some(((p, q), from)) = reached.visit() {
        for (_, step) in pda.moves_from(p) {
            budget.tick()?;
            let next = step
                .read
                .as_ref()
                .map_or(Some(q), |symbol| dfa.next(q, dfa.alphabet().id(symbol)?));
            if let Some(next) = next {
                let to = reached.state(&mut builder, (step.to, next), name);
                builder.add(Purpose::Simulate, step.between(from, to))?;
            }
        }
    }
    let finals = reached.those(|&(p, q)| pda.is_accepting(p) && dfa.is_accepting(q));
    builder.finish(
        &pda.alphabet().union(dfa.alphabet()),
        pda.bottom().cloned(),
        Acceptance::FinalStates(finals),
    )
}

/// A PDA for the words w, over the keys of `images`, whose image `pda` accepts. It reads a symbol,
/// keeps that symbol's image in its state, and feeds it to `pda`.
pub fn inverse_homomorphism(
    pda: &Pda,
    images: &BTreeMap<Symbol, Word>,
    budget: &Budget,
    working: &mut Recorder<AddedMove>,
) -> Result<Pda> {
    let pda = &super::by_final_state(pda, budget, &mut Recorder::off())?;
    let mut builder = Builder::new(budget, working);
    let mut reached = Reached::new();
    let name = |(state, buffer): &(StateId, &[Symbol])| {
        format!(
            "[{},{}]",
            pda.states().get(*state),
            Word::from(*buffer).to_string().replace(' ', "")
        )
    };
    reached.state(&mut builder, (pda.start(), &[][..]), name);
    while let Some(((state, buffer), from)) = reached.visit() {
        for (symbol, image) in images.iter().filter(|_| buffer.is_empty()) {
            let to = reached.state(&mut builder, (state, image), name);
            builder.add(Purpose::Load, Move::new(from, Some(symbol), &[], to, &[]))?;
        }
        for (_, step) in pda.moves_from(state) {
            budget.tick()?;
            if let Some(rest) = buffer.strip_prefix(step.read.as_slice()) {
                let to = reached.state(&mut builder, (step.to, rest), name);
                builder.silent(Purpose::Simulate, from, &step.pop, to, &step.push)?;
            }
        }
    }
    let finals = reached.those(|(state, buffer)| buffer.is_empty() && pda.is_accepting(*state));
    let alphabet: Alphabet = images.keys().cloned().collect();
    builder.finish(
        &alphabet,
        pda.bottom().cloned(),
        Acceptance::FinalStates(finals),
    )
}
