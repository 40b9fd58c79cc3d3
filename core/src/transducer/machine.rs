//! The two kinds of machine. Each is a DFA without final states, and a table of outputs.

use crate::finite::Dfa;
use crate::{Alphabet, Result, StateId, StateNames, SymbolId, Word};

/// A machine that writes a word, maybe empty, in each state that it is in, the start included.
/// It may be partial: a run stops at a missing move.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Moore {
    control: Dfa,
    outputs: Vec<Word>,
}

/// A machine that writes a word, maybe empty, on each move. It may be partial: a run stops at a
/// missing move.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mealy {
    control: Dfa,
    /// By state, then symbol.
    outputs: Vec<Word>,
}

impl Moore {
    /// The machine with a state for each name, whose moves are given by `delta`.
    pub fn new(
        alphabet: Alphabet,
        names: StateNames,
        start: StateId,
        output: impl FnMut(StateId) -> Word,
        delta: impl FnMut(StateId, SymbolId) -> Option<StateId>,
    ) -> Result<Self> {
        let outputs = names.ids().map(output).collect();
        Ok(Self { control: Dfa::new(alphabet, names, start, |_| false, delta)?, outputs })
    }

    /// δ(`state`, `symbol`), if there is such a move.
    pub fn next(&self, state: StateId, symbol: SymbolId) -> Option<StateId> {
        self.control.next(state, symbol)
    }

    /// What it writes in `state`.
    pub fn output(&self, state: StateId) -> &Word {
        &self.outputs[state.index()]
    }
}

impl Mealy {
    /// The machine with a state for each name, whose moves and their outputs are given by `delta`.
    pub fn new(
        alphabet: Alphabet,
        names: StateNames,
        start: StateId,
        mut delta: impl FnMut(StateId, SymbolId) -> Option<(StateId, Word)>,
    ) -> Result<Self> {
        let width = alphabet.len();
        let mut outputs = vec![Word::empty(); names.len() * width];
        let target = |state: StateId, symbol: SymbolId| {
            let (to, output) = delta(state, symbol)?;
            outputs[state.index() * width + symbol.index()] = output;
            Some(to)
        };
        Ok(Self { control: Dfa::new(alphabet, names, start, |_| false, target)?, outputs })
    }

    /// δ(`state`, `symbol`) and what that move writes, if there is such a move.
    pub fn next(&self, state: StateId, symbol: SymbolId) -> Option<(StateId, &Word)> {
        let to = self.control.next(state, symbol)?;
        Some((to, &self.outputs[state.index() * self.alphabet().len() + symbol.index()]))
    }
}

macro_rules! accessors {
    ($($machine:ty),*) => {$(
        impl $machine {
            /// The input alphabet.
            pub fn alphabet(&self) -> &Alphabet {
                self.control.alphabet()
            }

            /// The symbols that it writes.
            pub fn output_alphabet(&self) -> Alphabet {
                self.outputs.iter().flat_map(|word| word.iter().cloned()).collect()
            }

            /// The states.
            pub fn states(&self) -> &StateNames {
                self.control.states()
            }

            /// The start state.
            pub fn start(&self) -> StateId {
                self.control.start()
            }

            /// Whether no move is missing.
            pub fn is_complete(&self) -> bool {
                self.control.is_complete()
            }
        }
    )*};
}

accessors!(Moore, Mealy);
