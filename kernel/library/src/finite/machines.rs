//! The `dfa` and `nfa` blocks, and random machines.

use deltahat_core::finite::{self, Dfa, Nfa};
use deltahat_core::notation::{layout_in, without_layout};
use deltahat_core::regex::{is_system_of_equations, parse_equations};
use deltahat_core::{Error, Language, Result};
use deltahat_lang::types::{ACount, AFlag};
use deltahat_lang::{Arg, Builtin, Call, Definition, Topic, Value, options, typed};

use super::parameters::{AnAutomaton, DfaOrNfa, Seed};
use super::{kinds, view};
use crate::finite::view::Automaton;
use crate::machine::machine_object;
use crate::parameters::RandomAlphabet;

pub const TOPIC: Topic = Topic {
    title: "Finite automata",
    blocks: &[&kinds::DFA, &kinds::NFA],
    builtins: &[
        Builtin {
            name: "size",
            summary: "The number of states.",
            example: "size(minimize(/(a+b)*abb/))",
            run: &typed(["M"], size),
        },
        Builtin {
            name: "random_dfa",
            summary: "A complete DFA with n reachable states, for practice. A seed always gives \
                      the same machine.",
            example: "random_dfa(4, seed=7)",
            run: &typed(["n"], random_dfa),
        },
        Builtin {
            name: "random_nfa",
            summary: "An NFA with n reachable states, for practice. A seed always gives the same \
                      machine.",
            example: "random_nfa(4, seed=7, epsilon=true)",
            run: &typed(["n"], random_nfa),
        },
    ],
};

pub(super) fn read_dfa(block: &Definition) -> Result<Value> {
    if let Some(nfa) = equations(block)? {
        return deterministic(block, &nfa);
    }
    let parsed = Dfa::parse(block.body, block.budget())?;
    Ok(Value::new(block.accept(parsed)))
}

fn deterministic(block: &Definition, nfa: &Nfa) -> Result<Value> {
    if let Some(choice) = nfa.choices().next() {
        let state = nfa.states().get(choice.from);
        return Err(Error::new(format!(
            "these equations give `{state}` a choice of moves, or an ε-move"
        ))
        .with_hint("write `nfa` in place of `dfa`"));
    }
    Ok(Value::new(nfa.to_dfa(block.budget())?))
}

pub(super) fn read_nfa(block: &Definition) -> Result<Value> {
    let nfa = match equations(block)? {
        Some(nfa) => nfa,
        None => block.accept(Nfa::parse(block.body, block.budget())?),
    };
    Ok(Value::new(nfa))
}

/// The machine of a block that is a system of equations, such as `X = aX + b`.
fn equations(block: &Definition) -> Result<Option<Nfa>> {
    if !block.body.contains('=') {
        return Ok(None);
    }
    let body = without_layout(block.body, block.budget())?;
    if !is_system_of_equations(&body) {
        return Ok(None);
    }
    // A machine with no moves, such as `start p; F = ∅`, has the same shape.
    let is_machine =
        || Nfa::parse(block.body, block.budget()).is_ok_and(|read| read.value.edges().is_empty());
    match parse_equations(&body, block.budget()) {
        Ok(parsed) => {
            let nfa = block.accept(parsed);
            let layout = layout_in(block.body, nfa.states(), block.budget())?;
            Ok(Some(nfa.with_layout(layout)))
        }
        Err(_) if is_machine() => Ok(None),
        Err(error) => Err(error),
    }
}

fn size(_: &Call, machine: Arg<AnAutomaton>) -> Result<Value> {
    let states = match &*machine {
        DfaOrNfa::Dfa(dfa) => dfa.size(),
        DfaOrNfa::Nfa(nfa) => nfa.size(),
    };
    Ok(states.into())
}

fn random_dfa(
    call: &Call,
    states: Arg<ACount>,
    seed: Seed,
    alphabet: RandomAlphabet,
) -> Result<Value> {
    let dfa = finite::random_dfa(
        *states,
        &alphabet.alphabet(),
        &mut seed.random(),
        call.budget(),
    )?;
    Ok(Value::new(dfa))
}

options! {
    struct EpsilonMoves {
        /// whether it may have ε-moves; by default it has none
        epsilon: AFlag,
    }
}

fn random_nfa(
    call: &Call,
    states: Arg<ACount>,
    seed: Seed,
    alphabet: RandomAlphabet,
    moves: EpsilonMoves,
) -> Result<Value> {
    let nfa = finite::random_nfa(
        *states,
        &alphabet.alphabet(),
        moves.epsilon.or(false),
        &mut seed.random(),
        call.budget(),
    )?;
    Ok(Value::new(nfa))
}

machine_object!(Dfa, &kinds::DFA, view, language);
machine_object!(Nfa, &kinds::NFA, view, language);
