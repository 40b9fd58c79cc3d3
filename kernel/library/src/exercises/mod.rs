//! Setting and checking exercises.

mod advice;
mod answer;
mod credit;
pub mod directives;
mod exercise;
mod feedback;
mod goal;
pub mod kinds;
mod likeness;
mod marks;
mod parts;
mod practice;
mod requirement;
pub mod view;

use deltahat_lang::{Builtin, Topic, typed};
pub use exercise::Exercise;
pub use feedback::Feedback;
pub use likeness::likeness;
pub use marks::Marks;
pub use parts::Part;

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
            run: &typed(["E", "X"], answer::answer),
        },
        Builtin {
            name: "practice",
            summary: "A fresh exercise of one kind: `determinize`, `minimize`, `to_regex` or \
                      `cnf`.",
            example: "practice(minimize, seed=7)",
            run: &typed(["kind"], practice::practice),
        },
        Builtin {
            name: "solution",
            summary: "The answer to a practice problem; with `explain`, its worked solution.",
            example: "P = practice(determinize, seed=2)\nexplain solution(P)",
            run: &typed(["E"], practice::solution),
        },
    ],
}];
