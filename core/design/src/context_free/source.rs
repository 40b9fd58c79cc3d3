//! A language in the form in which it was given.

use std::sync::Arc;

use deltahat_core::finite::Dfa;
use deltahat_core::grammar::Grammar;
use deltahat_core::language::Description;
use deltahat_core::pushdown::Pda;
use deltahat_core::regex::Regex;
use deltahat_core::{Alphabet, Span};

/// What a design is asked for.
#[derive(Clone)]
pub enum Source {
    /// A description, with the languages that it names and where it names them.
    Described(Arc<Description>, Vec<(Span, Source)>),
    /// A regular language.
    Regular(Dfa),
    /// A regular expression.
    Regex(Regex),
    /// A context-free grammar, and what it is called.
    Grammar(Arc<Grammar>, String),
    /// A PDA, and what it is called.
    Pda(Arc<Pda>, String),
    /// The words of any of these.
    Union(Vec<Source>),
    /// A word of each in turn.
    Concat(Vec<Source>),
    /// Any number of its words.
    Star(Box<Source>),
    /// One or more of its words.
    Plus(Box<Source>),
    /// Its words backwards.
    Reverse(Box<Source>),
    /// The other words over an alphabet.
    Complement(Box<Source>, Alphabet),
    /// Those of its words that the DFA accepts.
    Within(Box<Source>, Dfa),
    /// A language with no design, and why it has none.
    Unsupported(String),
}
