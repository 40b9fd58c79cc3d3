//! Concatenation, star, reversal and homomorphisms of the languages of machines.
//!
//! Given machines that always halt, every branch of these halts, except for an erasing [`image`].

use std::collections::BTreeMap;

use super::assembly::{Assembly, Guest, not_blank, on};
use super::builder::unused_symbol;
use super::single_tape::standard;
use super::{Action, Role, Rule, RulePart, Tm};
use crate::{Alphabet, Budget, Recorder, Result, StateId, Symbol, Word};

const INPUT: usize = 0;
const WORK: usize = 1;

/// Guesses where the input splits, and runs a machine on each part.
pub fn concat(one: &Tm, other: &Tm, budget: &Budget, working: &mut Recorder<Rule>) -> Result<Tm> {
    let one = standard(one, budget)?;
    let other = standard(other, budget)?;
    let input = one.input.union(&other.input);
    let second = WORK + one.tapes;
    let mut assembly = Assembly::new(second + other.tapes, input.clone(), &[&one, &other], budget);
    let [prefix, suffix, copied, between] =
        assembly.states(["prefix", "suffix", "copied", "between"]);
    let accept = assembly.accept_state();
    let first_states = assembly.copy_states(&one, "A.", between);
    let second_states = assembly.copy_states(&other, "B.", accept);
    assembly.role = Role::Guess;
    assembly.park(WORK..second + other.tapes);
    copy_symbols(&mut assembly, &one, &input, WORK, prefix, prefix)?;
    assembly.rule(prefix, suffix, [])?;
    copy_symbols(&mut assembly, &other, &input, second, suffix, suffix)?;
    assembly.rule(suffix, copied, [assembly.on_blank(INPUT)])?;
    assembly.park(INPUT..second + other.tapes);
    assembly.rewind(copied, WORK, first_states[one.start.index()])?;
    assembly.copy_moves(
        Guest {
            machine: &one,
            offset: WORK,
            pad: None,
        },
        &first_states,
    )?;
    assembly.park([INPUT].into_iter().chain(second..second + other.tapes));
    assembly.rewind(between, second, second_states[other.start.index()])?;
    assembly.copy_moves(
        Guest {
            machine: &other,
            offset: second,
            pad: None,
        },
        &second_states,
    )?;
    assembly.finish(working)
}

/// Guesses the next piece of the input, runs `machine` on it, and starts again.
pub fn star(machine: &Tm, budget: &Budget, working: &mut Recorder<Rule>) -> Result<Tm> {
    let machine = standard(machine, budget)?;
    let work = WORK..WORK + machine.tapes;
    let mut assembly = Assembly::new(work.end, machine.input.clone(), &[&machine], budget);
    let [piece, more, erase] = assembly.states(["piece", "more", "erase"]);
    let accept = assembly.accept_state();
    let pad = assembly.pad_for(&machine);
    let states = assembly.copy_states(&machine, "A.", erase);
    assembly.role = Role::Guess;
    assembly.park(work.clone());
    assembly.rule(piece, accept, [assembly.on_blank(INPUT)])?;
    copy_symbols(&mut assembly, &machine, &machine.input, WORK, piece, more)?;
    copy_symbols(&mut assembly, &machine, &machine.input, WORK, more, more)?;
    assembly.rewind(more, WORK, states[machine.start.index()])?;
    assembly.park([]);
    assembly.copy_moves(
        Guest {
            machine: &machine,
            offset: WORK,
            pad: Some(&pad),
        },
        &states,
    )?;
    assembly.erase(erase, work, &pad, piece)?;
    assembly.finish(working)
}

/// Goes to the end of the input, and runs `machine` with left and right exchanged.
pub fn reverse(machine: &Tm, budget: &Budget, working: &mut Recorder<Rule>) -> Result<Tm> {
    let machine = standard(machine, budget)?;
    let mut assembly = Assembly::new(machine.tapes, machine.input.clone(), &[&machine], budget);
    let cross = assembly.state("cross");
    let accept = assembly.accept_state();
    let states = assembly.copy_states(&machine, "", accept);
    assembly.park(INPUT..machine.tapes);
    assembly.rule(cross, cross, [not_blank(INPUT).right()])?;
    assembly.rule(
        cross,
        states[machine.start.index()],
        [assembly.on_blank(INPUT).left()],
    )?;
    assembly.role = Role::Simulate;
    for transition in machine.groups().flatten() {
        let mirrored: Vec<Action> = transition
            .actions
            .iter()
            .map(|a| Action {
                shift: a.shift.opposite(),
                ..*a
            })
            .collect();
        let parts = assembly.parts(
            Guest {
                machine: &machine,
                offset: INPUT,
                pad: None,
            },
            &mirrored,
        );
        assembly.rule(
            states[transition.from.index()],
            states[transition.to.index()],
            parts,
        )?;
    }
    assembly.finish(working)
}

/// For h⁻¹(L): writes h of the input on a work tape, and runs `machine` there.
pub fn preimage(
    machine: &Tm,
    h: &BTreeMap<Symbol, Word>,
    budget: &Budget,
    working: &mut Recorder<Rule>,
) -> Result<Tm> {
    let spelling = h
        .iter()
        .map(|(symbol, word)| (std::slice::from_ref(symbol), &word[..]));
    translating(
        machine,
        &spelling.collect::<Vec<_>>(),
        Role::Load,
        budget,
        working,
    )
}

/// For h(L): guesses a word that h maps to the input, and runs `machine` on it.
pub fn image(
    machine: &Tm,
    h: &BTreeMap<Symbol, Word>,
    budget: &Budget,
    working: &mut Recorder<Rule>,
) -> Result<Tm> {
    let spelling = h
        .iter()
        .map(|(symbol, word)| (&word[..], std::slice::from_ref(symbol)));
    translating(
        machine,
        &spelling.collect::<Vec<_>>(),
        Role::Guess,
        budget,
        working,
    )
}

/// Reads the input as a row of first members of `pairs`, and runs `machine` on the second members.
fn translating(
    machine: &Tm,
    pairs: &[(&[Symbol], &[Symbol])],
    role: Role,
    budget: &Budget,
    working: &mut Recorder<Rule>,
) -> Result<Tm> {
    let machine = standard(machine, budget)?;
    let input: Alphabet = pairs
        .iter()
        .flat_map(|(read, _)| read.iter().cloned())
        .collect();
    let blank = machine.symbol(machine.blank);
    let blank = unused_symbol(blank.as_str(), |s| {
        input.contains(s) || (s != blank && machine.symbols.contains(s))
    });
    let mut assembly = Assembly::with_blank(WORK + machine.tapes, input, blank, budget);
    let [translate, done] = assembly.states(["translate", "done"]);
    let accept = assembly.accept_state();
    let states = assembly.copy_states(&machine, "A.", accept);
    assembly.role = role;
    assembly.park(WORK..WORK + machine.tapes);
    let usable = pairs
        .iter()
        .filter(|(_, written)| written.iter().all(|symbol| machine.admits(symbol)));
    for (number, (read, written)) in usable.enumerate() {
        let steps = read.len().max(written.len());
        let mut from = translate;
        for step in 0..steps {
            let to = if step + 1 == steps {
                translate
            } else {
                assembly.state(&format!("h{}.{}", number + 1, step + 1))
            };
            let reading = read.get(step).map(|symbol| on(INPUT, symbol).right());
            let writing = written
                .get(step)
                .map(|symbol| assembly.on_blank(WORK).put(symbol).right());
            assembly.rule(from, to, reading.into_iter().chain(writing))?;
            from = to;
        }
    }
    assembly.rule(translate, done, [assembly.on_blank(INPUT)])?;
    assembly.park(INPUT..WORK + machine.tapes);
    assembly.rewind(done, WORK, states[machine.start.index()])?;
    assembly.copy_moves(
        Guest {
            machine: &machine,
            offset: WORK,
            pad: None,
        },
        &states,
    )?;
    assembly.finish(working)
}

/// Moves one input symbol, of those that `reader` admits, to `tape`.
fn copy_symbols(
    assembly: &mut Assembly,
    reader: &Tm,
    input: &Alphabet,
    tape: usize,
    from: StateId,
    to: StateId,
) -> Result<()> {
    for symbol in input
        .symbols()
        .iter()
        .filter(|symbol| reader.admits(symbol))
    {
        let parts: [RulePart; 2] = [
            on(INPUT, symbol).right(),
            assembly.on_blank(tape).put(symbol).right(),
        ];
        assembly.rule(from, to, parts)?;
    }
    Ok(())
}
