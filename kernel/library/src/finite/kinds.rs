//! The kinds of value that this area adds.

use deltahat_core::directives;
use deltahat_core::finite::{Dfa, Nfa};
use deltahat_lang::kind::{Body, Kind, Notation};

use crate::formats::{jflap, json, spreadsheet};

pub static DFA: Kind = Kind {
    is_machine: true,
    notation: Some(Notation {
        summary: "A deterministic finite automaton, as a table, δ-equations or arrows. A \
                      missing move rejects.",
        example: "dfa Even {\n          0   1\n  ->* q0  q1  q0\n      q1  q0  q1\n}",
        body: Body::Lines,
        directives: directives::finite_automaton,
        names_values_after: None,
        read: super::machines::read_dfa,
    }),
    files: &[jflap::form::<Dfa>(), spreadsheet::form::<Dfa>()],
    parts: Some(json::parts::<Dfa>()),
    ..Kind::new("dfa", "a DFA")
};

pub static NFA: Kind = Kind {
    is_machine: true,
    notation: Some(Notation {
        summary: "A nondeterministic finite automaton, which may have ε-moves.",
        example: "nfa N {\n  start q0; accept q2\n  δ(q0, a) = {q0, q1}\n  q0 -> q0 : b\n  q1 \
                      -> q2 : b, ε\n\
                      }",
        body: Body::Lines,
        directives: directives::finite_automaton,
        names_values_after: None,
        read: super::machines::read_nfa,
    }),
    files: &[jflap::form::<Nfa>(), spreadsheet::form::<Nfa>()],
    parts: Some(json::parts::<Nfa>()),
    ..Kind::new("nfa", "an NFA")
};

pub static CLASSES: Kind = Kind::new("classes", "a list of classes");
