//! The kinds of value that this area adds.

use deltahat_core::directives;
use deltahat_core::transducer::{Mealy, Moore};
use deltahat_lang::kind::{Body, Kind, Notation};

use crate::formats::{jflap, json, spreadsheet};

pub static MOORE: Kind = Kind {
    is_machine: true,
    notation: Some(Notation {
        summary: "A machine that writes a word in each state, the start state included. A \
                      table's last column is `out`.",
        example: "moore P { start e; output e = 0; output o = 1; e -> o : 1; o -> e : 1; e -> \
                      e : 0; o -> o : 0 }",
        body: Body::Lines,
        directives: directives::moore,
        names_values_after: None,
        read: super::machines::read_moore,
    }),
    files: &[jflap::form::<Moore>(), spreadsheet::form::<Moore>()],
    parts: Some(json::parts::<Moore>()),
    ..Kind::new("moore", "a Moore machine")
};

pub static MEALY: Kind = Kind {
    is_machine: true,
    notation: Some(Notation {
        summary: "A machine that writes a word on each move. A table's cells are written \
                      `q1/1`.",
        example: "mealy C { start c; c -> c : 0 / 0; c -> f : 1 / 1; f -> f : 0 / 1, 1 / 0 }",
        body: Body::Lines,
        directives: directives::mealy,
        names_values_after: None,
        read: super::machines::read_mealy,
    }),
    files: &[jflap::form::<Mealy>(), spreadsheet::form::<Mealy>()],
    parts: Some(json::parts::<Mealy>()),
    ..Kind::new("mealy", "a Mealy machine")
};
