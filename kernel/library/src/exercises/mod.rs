//! Setting and checking exercises.

mod answer;
pub mod directives;
mod exercise;
pub mod kinds;
mod practice;
mod requirement;

use deltahat_lang::types::Type;
use deltahat_lang::{Builtin, Topic, Value};
pub use exercise::Exercise;

use crate::legacy::{ANY, NAME, NUMBER, Opt, Untyped};

const EXERCISE: Type = Type::new("an exercise", Value::is::<Exercise>);

pub const TOPICS: &[Topic] = &[Topic {
    title: "Exercises",
    blocks: &[&kinds::EXERCISE],
    builtins: &[
        Builtin {
            name: "answer",
            summary: "Hands in X as the answer to an exercise, and checks it. The last answer to \
                      each exercise is the one that is marked.",
            example: "exercise E { language /a+b/; require a DFA }\n\
                      dfa M { start p; accept q; p -> q : a };\n\
                      answer(E, M)",
            run: &Untyped {
                params: &[("E", EXERCISE), ("X", ANY)],
                options: &[],
                run: answer::answer,
            },
        },
        Builtin {
            name: "practice",
            summary: "A fresh exercise of one kind: `determinize`, `minimize`, `to_regex` or \
                      `cnf`.",
            example: "practice(minimize, seed=7)",
            run: &Untyped {
                params: &[("kind", NAME)],
                options: &[
                    Opt::of(
                        "seed",
                        NUMBER,
                        "which problem; the same seed always gives the same one (default 1)",
                    ),
                    Opt::of(
                        "size",
                        NUMBER,
                        "the states or variables of what is given, from 2 to 8",
                    ),
                ],
                run: practice::practice,
            },
        },
        Builtin {
            name: "solution",
            summary: "The answer to a practice problem; with `explain`, its worked solution.",
            example: "P = practice(determinize, seed=2)\nexplain solution(P)",
            run: &Untyped {
                params: &[("E", EXERCISE)],
                options: &[],
                run: practice::solution,
            },
        },
    ],
}];
