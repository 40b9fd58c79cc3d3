//! One small change to a machine, a grammar or an expression.

use deltahat_core::grammar::Letter;
use deltahat_core::pushdown::Move;
use deltahat_core::regex::Term;
use deltahat_core::{Alphabet, Budget, Language, Result, StateId, Symbol, Word};

/// The left and right sides of a rule.
pub type Sides = (Vec<Letter>, Vec<Letter>);

/// Where there is an `old` and a `new`, a missing one means that something is added or removed.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    Start(StateId),
    Final {
        state: StateId,
        is_final: bool,
    },
    /// A move of a finite automaton, by its target. No symbol means ε.
    Arrow {
        from: StateId,
        symbol: Option<Symbol>,
        old: Option<StateId>,
        new: Option<StateId>,
    },
    /// The move goes to a new state, which starts as a copy of the old target if there was one.
    NewState {
        from: StateId,
        symbol: Symbol,
        old: Option<StateId>,
        new: StateId,
    },
    StackMove {
        old: Option<Move>,
        new: Option<Move>,
    },
    Rule {
        old: Option<Sides>,
        new: Option<Sides>,
    },
    /// A regular expression as it is after the change.
    Expression(Term),
}

pub trait Editable: Language + Sized {
    /// The longest repair that is looked for.
    const MOST_EDITS: usize;
    /// How many edited copies a search may try.
    const MOST_TRIES: usize;

    /// The number of things in it that an edit can get wrong.
    fn size(&self) -> usize;

    /// The same, over an alphabet that includes its own.
    fn widen(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Self>;

    /// Its copies with one edit, the likeliest slips first. Those that cannot matter to the word
    /// `wrong` may be left out.
    fn neighbours(&self, wrong: &Word, budget: &Budget) -> Result<Vec<(Edit, Self)>>;
}

/// Every sequence that differs from `items` by one removal, replacement, insertion or swap.
pub(super) fn variations<T: Clone + PartialEq>(items: &[T], choices: &[T]) -> Vec<Vec<T>> {
    let spliced =
        |from: usize, to: usize, middle: &[T]| [&items[..from], middle, &items[to..]].concat();
    let mut found = Vec::new();
    for at in 0..items.len() {
        found.push(spliced(at, at + 1, &[]));
        for choice in choices.chunks(1) {
            found.push(spliced(at, at + 1, choice));
        }
    }
    for at in 0..=items.len() {
        for choice in choices.chunks(1) {
            found.push(spliced(at, at, choice));
        }
    }
    for at in 1..items.len() {
        let mut swapped = items.to_vec();
        swapped.swap(at - 1, at);
        found.push(swapped);
    }
    found.retain(|changed| changed != items);
    found
}
