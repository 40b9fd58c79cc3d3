//! The kinds of value that this area adds.

use deltahat_core::directives;
use deltahat_core::pushdown::Pda;
use deltahat_lang::kind::{Body, Kind, Notation};

use crate::formats::{jflap, json, spreadsheet};

pub static PDA: Kind = Kind {
    is_machine: true,
    notation: Some(Notation {
        summary: "A pushdown automaton, as δ-equations, arrows or a table. The top of the stack \
                  is leftmost.",
        example: "pda P {\n  start q0; stack Z0; accept q2\n  δ(q0, a, ε) = (q0, A)\n  q0 -> q1 : \
                  ε, ε / ε\n  q1 -> q1 : b, A / ε\n  q1 -> q2 : ε, Z0 / Z0\n\
                  }",
        body: Body::Lines,
        directives: directives::pushdown_automaton,
        names_values_after: None,
        read: super::machines::read_pda,
    }),
    files: &[jflap::form::<Pda>(), spreadsheet::form::<Pda>()],
    parts: Some(json::parts::<Pda>()),
    ..Kind::new("pda", "a PDA")
};
