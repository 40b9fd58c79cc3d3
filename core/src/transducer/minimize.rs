//! Minimisation by refining a partition of the states.

use std::hash::Hash;

use hashbrown::HashMap;

use super::Transducer;
use crate::finite::{Dfa, classes_within, complete, reachable_in_dfa};
use crate::{Budget, Recorder, Result, StateId, StateNames};

/// The reachable states, in blocks. Blocks are in the order of their first states.
pub type Partition = Vec<Vec<StateId>>;

/// The machine of the same kind with the fewest states and the same output on every input. A
/// missing move stays missing. Each partition is recorded: the first is by output, and the last
/// is the one that no symbol refines.
pub fn minimize<M: Transducer>(
    machine: &M,
    budget: &Budget,
    working: &mut Recorder<Partition>,
) -> Result<M> {
    let control = machine.control();
    let alphabet = machine.alphabet();
    let reachable = reachable_in_dfa(control, budget)?;
    let states: Vec<StateId> = control
        .states()
        .ids()
        .filter(|state| reachable[state.index()])
        .collect();
    let width = machine.outputs().len() / machine.states().len();
    let outputs = |state: StateId| &machine.outputs()[state.index() * width..][..width];
    let mut blocks = group(&states, budget, |state| {
        // A Mealy machine's missing move is an output of its own.
        let is_mealy = machine.state_output(state).is_none();
        let has_move = |symbol| is_mealy && control.next(state, symbol).is_some();
        let moves: Vec<bool> = alphabet.ids().map(has_move).collect();
        (outputs(state), moves)
    })?;
    if !working.is_on() {
        // Rounds take quadratic time on a long chain. After this, the first of them finds nothing
        // to split.
        let classes = classes_within(&complete(control, budget)?, blocks, budget)?;
        blocks = group(&states, budget, |state| classes[state.index()])?;
    }
    let mut block_of = vec![StateId::new(0); machine.states().len()];
    loop {
        working.record(|| blocks.clone());
        for (index, block) in blocks.iter().enumerate() {
            for state in block {
                block_of[state.index()] = StateId::new(index);
            }
        }
        // States stay together if they are in one block, and each symbol takes them to one.
        let finer = group(&states, budget, |state| {
            let targets = alphabet
                .ids()
                .map(|symbol| control.next(state, symbol).map(|to| block_of[to.index()]));
            (block_of[state.index()], targets.collect::<Vec<_>>())
        })?;
        if finer.len() == blocks.len() {
            break;
        }
        blocks = finer;
    }
    let firsts: Vec<StateId> = blocks.iter().map(|block| block[0]).collect();
    let names = block_names(machine.states().clone(), blocks)
        .laid_out_as(machine.states(), |state| Some(block_of[state.index()]));
    let delta = |block: StateId, symbol| {
        control
            .next(firsts[block.index()], symbol)
            .map(|to| block_of[to.index()])
    };
    let merged = Dfa::new(
        alphabet.clone(),
        names,
        block_of[machine.start().index()],
        |_| false,
        delta,
    )?;
    let kept_outputs = firsts.iter().flat_map(|&state| outputs(state));
    Ok(M::assemble(merged, kept_outputs.cloned().collect()))
}

/// A state that is alone keeps its name, and a larger block is named as a set.
fn block_names(old: StateNames, blocks: Partition) -> StateNames {
    StateNames::derived(blocks.len(), move |block| {
        let members = &blocks[block.index()];
        let names: Vec<&str> = members.iter().map(|&state| old.get(state)).collect();
        match names.as_slice() {
            [only] => (*only).to_owned(),
            _ => format!("{{{}}}", names.join(",")),
        }
    })
}

/// Puts the states that have the same `key` in one block.
fn group<K: Hash + Eq>(
    states: &[StateId],
    budget: &Budget,
    key: impl Fn(StateId) -> K,
) -> Result<Partition> {
    let mut blocks = Partition::new();
    let mut index_of = HashMap::new();
    for &state in states {
        budget.tick()?;
        let index = *index_of.entry(key(state)).or_insert(blocks.len());
        if index == blocks.len() {
            blocks.push(Vec::new());
        }
        blocks[index].push(state);
    }
    Ok(blocks)
}
