//! From each kind of machine to the other.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Mealy, Moore};
use crate::{Budget, Limit, Result, StateId, StateNames, Symbol, Word};

/// The Mealy machine with the same states, whose moves write the output of the state they enter.
/// It never writes the first output of `moore`.
pub fn to_mealy(moore: &Moore, budget: &Budget) -> Result<Mealy> {
    let mut symbols = 0_usize;
    for state in moore.states().ids() {
        budget.tick()?;
        let targets = moore
            .alphabet()
            .ids()
            .filter_map(|symbol| moore.next(state, symbol));
        symbols += targets.map(|to| moore.output(to).len() + 2).sum::<usize>();
    }
    budget.reserve(symbols.saturating_mul(size_of::<Symbol>()))?;
    let delta = |state, symbol| {
        moore
            .next(state, symbol)
            .map(|to| (to, moore.output(to).clone()))
    };
    Mealy::new(
        moore.alphabet().clone(),
        moore.states().clone(),
        moore.start(),
        delta,
    )
}

/// The states of [`to_moore`], in order: each state of `mealy` with each output that it is entered
/// with. The start state, and a state that nothing enters, have a copy with the output ε.
pub fn copies(mealy: &Mealy, budget: &Budget) -> Result<Vec<(StateId, Word)>> {
    let empty = Word::empty();
    let mut entered = vec![BTreeSet::new(); mealy.states().len()];
    entered[mealy.start().index()].insert(&empty);
    for state in mealy.states().ids() {
        budget.tick()?;
        for (to, output) in mealy
            .alphabet()
            .ids()
            .filter_map(|symbol| mealy.next(state, symbol))
        {
            entered[to.index()].insert(output);
        }
    }
    let mut copies = Vec::new();
    for (state, outputs) in mealy.states().ids().zip(entered) {
        budget.check(Limit::States, copies.len() + outputs.len())?;
        if outputs.is_empty() {
            copies.push((state, Word::empty()));
        }
        copies.extend(outputs.into_iter().map(|output| (state, output.clone())));
    }
    Ok(copies)
}

/// The Moore machine with the same output on every input. It starts in a state whose output is ε,
/// and splits only the states that are entered with several outputs.
pub fn to_moore(mealy: &Mealy, budget: &Budget) -> Result<Moore> {
    let copies: Arc<[(StateId, Word)]> = copies(mealy, budget)?.into();
    budget.reserve(
        copies
            .len()
            .saturating_mul(mealy.alphabet().len())
            .saturating_mul(size_of::<StateId>()),
    )?;
    let find = |state: StateId, output: &Word| {
        StateId::new(copies.partition_point(|(known, written)| (*known, written) < (state, output)))
    };
    let old_names = mealy.states().clone();
    let named = copies.clone();
    let names = StateNames::derived(copies.len(), move |copy| {
        let (state, output) = &named[copy.index()];
        // The copies of a state are side by side.
        let before = named[..copy.index()].last();
        let after = named.get(copy.index() + 1);
        let is_split = before
            .into_iter()
            .chain(after)
            .any(|(other, _)| other == state);
        let name = old_names.get(*state);
        if is_split {
            format!("[{name},{}]", output.to_string().replace(' ', ","))
        } else {
            name.to_owned()
        }
    });
    Moore::new(
        mealy.alphabet().clone(),
        names,
        find(mealy.start(), &Word::empty()),
        |copy| copies[copy.index()].1.clone(),
        |copy, symbol| {
            mealy
                .next(copies[copy.index()].0, symbol)
                .map(|(to, output)| find(to, output))
        },
    )
}
