//! The `dfa` and `nfa` blocks, and random machines.

use deltahat_core::finite::{Dfa, Nfa, random_dfa, random_nfa};
use deltahat_core::{Alphabet, Random, Result};
use deltahat_lang::{Builtin, Call, Definition, Topic, Value};

use super::{AUTOMATON, kinds};
use crate::finite::view as finite;
use crate::finite::view::Automaton;
use crate::legacy::{NAMES, NUMBER, Opt, Positional, Untyped};
use crate::machine::machine_object;

pub const TOPIC: Topic = Topic {
    title: "Finite automata",
    blocks: &[&kinds::DFA, &kinds::NFA],
    builtins: &[
        Builtin {
            name: "size",
            summary: "The number of states.",
            example: "size(minimize(/(a+b)*abb/))",
            run: &Untyped {
                params: &[("M", AUTOMATON)],
                options: &[],
                run: |call| {
                    Ok(call
                        .get::<Dfa>(0)
                        .map(|dfa| dfa.size())
                        .or_else(|_| call.nfa(0).map(|nfa| nfa.size()))?
                        .into())
                },
            },
        },
        Builtin {
            name: "random_dfa",
            summary: "A complete DFA with n reachable states, for practice. A seed always gives \
                      the same machine.",
            example: "random_dfa(4, seed=7)",
            run: &Untyped {
                params: &[("n", NUMBER)],
                options: &[SEED, RANDOM_OVER],
                run: |call| {
                    let alphabet = random_alphabet(call)?;
                    let mut random = seeded(call)?;
                    Ok(Value::new(random_dfa(
                        call.count(0)?,
                        &alphabet,
                        &mut random,
                        call.budget(),
                    )?))
                },
            },
        },
        Builtin {
            name: "random_nfa",
            summary: "An NFA with n reachable states, for practice. A seed always gives the same \
                      machine.",
            example: "random_nfa(4, seed=7, epsilon=true)",
            run: &Untyped {
                params: &[("n", NUMBER)],
                options: &[
                    SEED,
                    RANDOM_OVER,
                    Opt::flag(
                        "epsilon",
                        "whether it may have ε-moves; by default it has none",
                    ),
                ],
                run: |call| {
                    let alphabet = random_alphabet(call)?;
                    let mut random = seeded(call)?;
                    let epsilon = call.flag("epsilon", false);
                    Ok(Value::new(random_nfa(
                        call.count(0)?,
                        &alphabet,
                        epsilon,
                        &mut random,
                        call.budget(),
                    )?))
                },
            },
        },
    ],
};

pub(super) fn read_dfa(block: &Definition) -> Result<Value> {
    Ok(Value::new(
        block.accept(Dfa::parse(block.body, block.budget())?),
    ))
}

pub(super) fn read_nfa(block: &Definition) -> Result<Value> {
    Ok(Value::new(
        block.accept(Nfa::parse(block.body, block.budget())?),
    ))
}

pub const SEED: Opt = Opt::of("seed", NUMBER, "fixes the random choices; by default 0");
pub const RANDOM_OVER: Opt = Opt::of("over", NAMES, "the alphabet; by default {a, b}");

pub fn seeded(call: &Call) -> Result<Random> {
    Ok(Random::new(call.count_option("seed")?.unwrap_or(0) as u64))
}

/// The alphabet that [`RANDOM_OVER`] gives.
pub fn random_alphabet(call: &Call) -> Result<Alphabet> {
    super::boolean::alphabet_over(call, &Alphabet::of_chars("ab"))
}

machine_object!(Dfa, &kinds::DFA, finite, language);
machine_object!(Nfa, &kinds::NFA, finite, language);
