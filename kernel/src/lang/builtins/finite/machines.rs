//! The `dfa` and `nfa` blocks, and random machines.

use deltahat_core::finite::{Dfa, Nfa, random_dfa, random_nfa};
use deltahat_core::{Alphabet, Random, Result};

use super::{AUTOMATON, machine_object};
use crate::lang::Call;
use crate::lang::table::{Builtin, Notation, Opt, Topic};
use crate::lang::types::{NAMES, NUMBER};
use crate::view::finite::{self, Automaton};

pub const TOPIC: Topic = Topic {
    title: "Finite automata",
    notations: &[
        Notation {
            keyword: "dfa",
            summary: "A deterministic finite automaton, as a table, δ-equations or arrows. A \
                      missing move rejects.",
            example: "dfa Even {\n          0   1\n  ->* q0  q1  q0\n      q1  q0  q1\n}",
            read: |block| Ok(block.accept(Dfa::parse(block.body, block.budget())?).into()),
        },
        Notation {
            keyword: "nfa",
            summary: "A nondeterministic finite automaton, which may have ε-moves.",
            example: "nfa N {\n  start q0; accept q2\n  δ(q0, a) = {q0, q1}\n  q0 -> q0 : b\n  q1 \
                      -> q2 : b, ε\n\
                      }",
            read: |block| Ok(block.accept(Nfa::parse(block.body, block.budget())?).into()),
        },
    ],
    builtins: &[
        Builtin {
            name: "size",
            params: &[("M", AUTOMATON)],
            options: &[],
            summary: "The number of states.",
            example: "size(minimize(/(a+b)*abb/))",
            run: |call| {
                Ok(call
                    .get::<Dfa>(0)
                    .map(|dfa| dfa.size())
                    .or_else(|_| call.nfa(0).map(|nfa| nfa.size()))?
                    .into())
            },
        },
        Builtin {
            name: "random_dfa",
            params: &[("n", NUMBER)],
            options: &[SEED, RANDOM_OVER],
            summary: "A complete DFA with n reachable states, for practice. A seed always gives \
                      the same machine.",
            example: "random_dfa(4, seed=7)",
            run: |call| {
                let alphabet = random_alphabet(call)?;
                let mut random = seeded(call)?;
                Ok(random_dfa(call.count(0)?, &alphabet, &mut random, call.budget())?.into())
            },
        },
        Builtin {
            name: "random_nfa",
            params: &[("n", NUMBER)],
            options: &[
                SEED,
                RANDOM_OVER,
                Opt::flag(
                    "epsilon",
                    "whether it may have ε-moves; by default it has none",
                ),
            ],
            summary: "An NFA with n reachable states, for practice. A seed always gives the same \
                      machine.",
            example: "random_nfa(4, seed=7, epsilon=true)",
            run: |call| {
                let alphabet = random_alphabet(call)?;
                let mut random = seeded(call)?;
                let epsilon = call.flag("epsilon", false);
                Ok(random_nfa(
                    call.count(0)?,
                    &alphabet,
                    epsilon,
                    &mut random,
                    call.budget(),
                )?
                .into())
            },
        },
    ],
};

pub const SEED: Opt = Opt::of("seed", NUMBER, "fixes the random choices; by default 0");
pub const RANDOM_OVER: Opt = Opt::of("over", NAMES, "the alphabet; by default {a, b}");

pub fn seeded(call: &Call) -> Result<Random> {
    Ok(Random::new(call.count_option("seed")?.unwrap_or(0) as u64))
}

/// The alphabet that [`RANDOM_OVER`] gives.
pub fn random_alphabet(call: &Call) -> Result<Alphabet> {
    super::boolean::alphabet_over(call, &Alphabet::of_chars("ab"))
}

machine_object!(Dfa, "dfa", finite, language);
machine_object!(Nfa, "nfa", finite, language);
