//! The words that start a line of each notation, taken from its reader, for editors to offer.

use crate::notation::Syntax;
use crate::{complexity, finite, grammar, pushdown, transducer, turing};

/// The usual spellings of what every machine has.
const OF_ANY_MACHINE: [&str; 4] = ["start", "alphabet", "states", "layout"];
const OF_AN_ACCEPTOR: [&str; 2] = ["accept", "final"];

pub fn finite_automaton() -> Vec<&'static str> {
    machine(&finite::notation::DFA, &OF_AN_ACCEPTOR)
}

pub fn moore() -> Vec<&'static str> {
    machine(&transducer::parse::MOORE, &[])
}

pub fn mealy() -> Vec<&'static str> {
    machine(&transducer::parse::MEALY, &[])
}

pub fn pushdown_automaton() -> Vec<&'static str> {
    machine(&pushdown::notation::STACK.syntax, &OF_AN_ACCEPTOR)
}

pub fn post_machine() -> Vec<&'static str> {
    machine(&turing::post::QUEUE.syntax, &OF_AN_ACCEPTOR)
}

pub fn turing_machine() -> Vec<&'static str> {
    machine(&turing::parse::SYNTAX, &OF_AN_ACCEPTOR)
}

pub fn grammar() -> Vec<&'static str> {
    [&grammar::notation::layout::KEYWORDS[..], &["ebnf"]].concat()
}

pub fn graph() -> Vec<&'static str> {
    complexity::graph_text::KEYWORDS.to_vec()
}

fn machine(syntax: &Syntax, more: &[&'static str]) -> Vec<&'static str> {
    let mut words = [&OF_ANY_MACHINE, more].concat();
    for directive in syntax.directives {
        let first_word = directive.split(' ').next().unwrap_or(directive);
        if first_word.is_ascii() && !words.contains(&first_word) {
            words.push(first_word);
        }
    }
    words
}
