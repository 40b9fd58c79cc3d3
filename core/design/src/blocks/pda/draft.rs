//! A machine for one case, before its states and stack symbols have names.

use deltahat_core::Symbol;

/// What a state is for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// Guesses the branch that the word belongs to.
    Choose,
    /// Is somewhere in the pattern.
    Read(Reading),
    /// Accepts, once the stack has shown that the condition holds.
    Accept,
    /// Empties the stack of a word that is to be accepted.
    Drain,
}

/// Where a state is in the pattern, and what it knows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    /// Its block, as in "the a's"; `None` after the last.
    pub block: Option<String>,
    /// What it has read of a group of symbols that is not yet complete, as in `ab`.
    pub partway: Option<String>,
    /// What is true of the counts so far, as in `i ≥ 1`.
    pub facts: Vec<String>,
    /// How much has still to be counted on the stack before anything more is read.
    pub pending: u64,
    /// Whether the comparison will hold whatever follows, so that the stack no longer counts.
    pub is_settled: bool,
    /// Whether the word read so far is in the language.
    pub accepts: bool,
}

/// What a stack symbol stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// There are as many as the first sum exceeds the second, in what has been read.
    Surplus(String, String),
    /// One of this block, as in "the b's", is still to come.
    Owed(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cell {
    Bottom,
    /// A position in [`Draft::marks`].
    Mark(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    pub from: usize,
    pub read: Option<Symbol>,
    pub pop: Option<Cell>,
    pub to: usize,
    /// The new top is first.
    pub push: Vec<Cell>,
}

/// It starts in state 0.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub states: Vec<Reading>,
    pub steps: Vec<Step>,
    /// The states and tops of the stack with which a word may end.
    pub exits: Vec<(usize, Cell)>,
    /// Each with the input symbol that it is best named after.
    pub marks: Vec<(Mark, Symbol)>,
    /// Its language, as sets in set-builder form.
    pub language: Vec<String>,
}

impl Draft {
    /// A state costs a reader about as much as two moves.
    pub fn size(&self) -> usize {
        2 * self.states.len() + self.steps.len() + self.exits.len()
    }
}
