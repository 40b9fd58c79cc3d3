//! The two kinds of machine. Each is a DFA without final states, and a table of outputs.

use crate::finite::Dfa;
use crate::layout::Layout;
use crate::{Alphabet, Result, StateId, StateNames, SymbolId, Word};

/// What Moore and Mealy machines have in common. No other type can implement it.
pub trait Transducer: sealed::Parts {
    /// The input alphabet.
    fn alphabet(&self) -> &Alphabet {
        self.control().alphabet()
    }

    /// The symbols that it writes.
    fn output_alphabet(&self) -> Alphabet {
        self.outputs()
            .iter()
            .flat_map(|word| word.iter().cloned())
            .collect()
    }

    /// The states.
    fn states(&self) -> &StateNames {
        self.control().states()
    }

    /// The start state.
    fn start(&self) -> StateId {
        self.control().start()
    }

    /// Whether no move is missing.
    fn is_complete(&self) -> bool {
        self.control().is_complete()
    }

    /// What a Moore machine writes in `state`; `None` for a Mealy machine.
    fn state_output(&self, state: StateId) -> Option<&Word>;

    /// The state that a move enters and what is then written, if there is such a move.
    fn step(&self, state: StateId, symbol: SymbolId) -> Option<(StateId, &Word)>;
}

pub(super) mod sealed {
    use crate::Word;
    use crate::finite::Dfa;

    pub trait Parts {
        fn control(&self) -> &Dfa;

        /// The same number for each state, in the order of the states.
        fn outputs(&self) -> &[Word];

        fn assemble(control: Dfa, outputs: Vec<Word>) -> Self
        where
            Self: Sized;
    }
}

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
        Ok(Self {
            control: Dfa::new(alphabet, names, start, |_| false, delta)?,
            outputs,
        })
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
        Ok(Self {
            control: Dfa::new(alphabet, names, start, |_| false, target)?,
            outputs,
        })
    }

    /// δ(`state`, `symbol`) and what that move writes, if there is such a move.
    pub fn next(&self, state: StateId, symbol: SymbolId) -> Option<(StateId, &Word)> {
        let to = self.control.next(state, symbol)?;
        Some((
            to,
            &self.outputs[state.index() * self.alphabet().len() + symbol.index()],
        ))
    }
}

impl Transducer for Moore {
    fn state_output(&self, state: StateId) -> Option<&Word> {
        Some(self.output(state))
    }

    fn step(&self, state: StateId, symbol: SymbolId) -> Option<(StateId, &Word)> {
        self.next(state, symbol).map(|to| (to, self.output(to)))
    }
}

impl Transducer for Mealy {
    fn state_output(&self, _: StateId) -> Option<&Word> {
        None
    }

    fn step(&self, state: StateId, symbol: SymbolId) -> Option<(StateId, &Word)> {
        self.next(state, symbol)
    }
}

macro_rules! parts {
    ($($machine:ty),*) => {$(
        impl sealed::Parts for $machine {
            fn control(&self) -> &Dfa {
                &self.control
            }

            fn outputs(&self) -> &[Word] {
                &self.outputs
            }

            fn assemble(control: Dfa, outputs: Vec<Word>) -> Self {
                Self { control, outputs }
            }
        }

        // So that these need no import of the trait.
        impl $machine {
            /// The input alphabet.
            pub fn alphabet(&self) -> &Alphabet {
                self.control.alphabet()
            }

            /// The states.
            pub fn states(&self) -> &StateNames {
                self.control.states()
            }

            /// The same machine, to be drawn as `layout` says.
            #[doc(hidden)]
            #[must_use]
            pub fn with_layout(mut self, layout: Layout) -> Self {
                self.control = self.control.with_layout(layout);
                self
            }

            /// The start state.
            pub fn start(&self) -> StateId {
                self.control.start()
            }
        }
    )*};
}

parts!(Moore, Mealy);
