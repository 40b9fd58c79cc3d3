//! Setting and checking exercises.

mod answer;
pub mod directives;
mod exercise;
mod practice;
mod requirement;

pub use exercise::Exercise;

use crate::lang::table::{Builtin, Notation, Opt, Topic};
use crate::lang::types::{ANY, NAME, NUMBER, Type};

const EXERCISE: Type = Type::of::<Exercise>("an exercise");

pub const TOPICS: &[Topic] = &[Topic {
    title: "Exercises",
    notations: &[Notation {
        keyword: "exercise",
        summary: "An exercise, one line for each of `title`, `marks`, `ask`, `given`, what is \
                  wanted (`language`, `function` or `value`), `require`, `upto` and `hidden`.",
        example: "exercise Even {\n  title An even number of zeros\n  marks 3\n  language \
                  /(1*01*0)*1*/\n  require a DFA, at most 2 states\n\
                  }",
        read: exercise::read,
    }],
    builtins: &[
        Builtin {
            name: "answer",
            params: &[("E", EXERCISE), ("X", ANY)],
            options: &[],
            summary: "Hands in X as the answer to an exercise, and checks it. The last answer to \
                      each exercise is the one that is marked.",
            example: "exercise E { language /a+b/; require a DFA }\n\
                      dfa M { start p; accept q; p -> q : a };\n\
                      answer(E, M)",
            run: answer::answer,
        },
        Builtin {
            name: "practice",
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
            summary: "A fresh exercise of one kind: `determinize`, `minimize`, `to_regex` or \
                      `cnf`.",
            example: "practice(minimize, seed=7)",
            run: practice::practice,
        },
        Builtin {
            name: "solution",
            params: &[("E", EXERCISE)],
            options: &[],
            summary: "The answer to a practice problem; with `explain`, its worked solution.",
            example: "P = practice(determinize, seed=2)\nexplain solution(P)",
            run: practice::solution,
        },
    ],
}];
