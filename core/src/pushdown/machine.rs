//! Pushdown automata and their configurations.

use std::collections::BTreeSet;

use hashbrown::HashSet;

use crate::layout::Layout;
use crate::{Alphabet, Error, Result, StateId, StateNames, Symbol, Word};

/// One move of a [`Pda`]: δ(`from`, `read`, `pop`) ∋ (`to`, `push`). The top of the stack is
/// leftmost.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    /// The state it leaves.
    pub from: StateId,
    /// The symbol it reads, or `None` for ε.
    pub read: Option<Symbol>,
    /// What it takes off the stack: nothing, one symbol or several.
    pub pop: Word,
    /// The state it enters.
    pub to: StateId,
    /// What it puts in their place.
    pub push: Word,
}

impl Move {
    #[doc(hidden)]
    pub fn new(
        from: StateId,
        read: Option<&Symbol>,
        pop: &[Symbol],
        to: StateId,
        push: &[Symbol],
    ) -> Self {
        Self {
            from,
            read: read.cloned(),
            pop: pop.into(),
            to,
            push: push.into(),
        }
    }

    pub(super) fn between(&self, from: StateId, to: StateId) -> Self {
        Self {
            from,
            to,
            ..self.clone()
        }
    }
}

/// When a [`Pda`] that has read all its input accepts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Acceptance {
    /// In one of these states, whatever the stack holds.
    FinalStates(Vec<StateId>),
    /// With an empty stack, in any state.
    EmptyStack,
}

/// A nondeterministic pushdown automaton.
///
/// ```
/// use deltahat_core::{Budget, Language, Word, pushdown::Pda};
///
/// let budget = Budget::default();
/// let text = "start p; accept by empty stack; p -> p : a, ε / A; p -> p : b, A / ε";
/// let pda = Pda::parse(text, &budget)?.value;
/// assert_eq!(pda.contains(&Word::of_chars("aabb"), &budget)?.proved(), Some(true));
/// # Ok::<(), deltahat_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pda {
    alphabet: Alphabet,
    stack_alphabet: Alphabet,
    names: StateNames,
    start: StateId,
    bottom: Option<Symbol>,
    acceptance: Acceptance,
    moves: Vec<Move>,
    /// For each state, the positions in `moves` of those that leave it.
    leaving: Vec<Vec<usize>>,
}

impl Pda {
    /// The machine with a state for each name, whose stack starts with `bottom` or empty. Its
    /// alphabets are what the moves use. The moves keep their order; repeats count once.
    pub fn new(
        names: StateNames,
        start: StateId,
        bottom: Option<Symbol>,
        mut acceptance: Acceptance,
        mut moves: Vec<Move>,
    ) -> Result<Self> {
        let mut last = moves
            .iter()
            .flat_map(|step| [step.from, step.to])
            .fold(start, StateId::max);
        if let Acceptance::FinalStates(finals) = &mut acceptance {
            finals.sort_unstable();
            finals.dedup();
            last = finals.iter().copied().fold(last, StateId::max);
        }
        if last.index() >= names.len() {
            return Err(Error::new(
                "the automaton refers to a state that it does not have",
            ));
        }
        let mut seen = HashSet::with_capacity(moves.len());
        let mut is_first = moves
            .iter()
            .map(|step| seen.insert(step))
            .collect::<Vec<_>>()
            .into_iter();
        drop(seen);
        moves.retain(|_| is_first.next() == Some(true));
        let mut leaving = vec![Vec::new(); names.len()];
        for (index, step) in moves.iter().enumerate() {
            leaving[step.from.index()].push(index);
        }
        let read: BTreeSet<_> = moves.iter().flat_map(|step| &step.read).collect();
        let stacked: BTreeSet<_> = moves
            .iter()
            .flat_map(|m| m.pop.iter().chain(m.push.iter()))
            .chain(&bottom)
            .collect();
        let alphabet = read.into_iter().cloned().collect();
        let stack_alphabet = stacked.into_iter().cloned().collect();
        Ok(Self {
            alphabet,
            stack_alphabet,
            names,
            start,
            bottom,
            acceptance,
            moves,
            leaving,
        })
    }

    /// The same machine with more symbols in its input and stack alphabets.
    #[must_use]
    pub fn widened(mut self, input: &Alphabet, stack: &Alphabet) -> Self {
        self.alphabet = self.alphabet.union(input);
        self.stack_alphabet = self.stack_alphabet.union(stack);
        self
    }

    /// The input alphabet, Σ.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The stack alphabet, Γ.
    pub fn stack_alphabet(&self) -> &Alphabet {
        &self.stack_alphabet
    }

    /// The states.
    pub fn states(&self) -> &StateNames {
        &self.names
    }

    /// The same machine, to be drawn as `layout` says.
    #[doc(hidden)]
    #[must_use]
    pub fn with_layout(mut self, layout: Layout) -> Self {
        self.names = self.names.with_layout(layout);
        self
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// The symbol on the stack at the start, unless it starts empty.
    pub fn bottom(&self) -> Option<&Symbol> {
        self.bottom.as_ref()
    }

    /// How it accepts. Final states are in order.
    pub fn acceptance(&self) -> &Acceptance {
        &self.acceptance
    }

    /// The final states: none if it accepts by empty stack.
    pub fn final_states(&self) -> &[StateId] {
        match &self.acceptance {
            Acceptance::FinalStates(finals) => finals,
            Acceptance::EmptyStack => &[],
        }
    }

    /// Whether `state` is final.
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.final_states().binary_search(&state).is_ok()
    }

    /// Every move. Elsewhere a move is known by its position here.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// The moves that leave `state`, with their positions.
    pub fn moves_from(&self, state: StateId) -> impl Iterator<Item = (usize, &Move)> + Clone {
        self.leaving[state.index()]
            .iter()
            .map(|&index| (index, &self.moves[index]))
    }

    /// Where every run begins.
    pub fn initial(&self) -> Configuration {
        Configuration {
            state: self.start,
            read: 0,
            stack: self.bottom.iter().cloned().collect(),
        }
    }

    /// Whether `configuration` accepts `input`.
    pub fn accepts_in(&self, configuration: &Configuration, input: &[Symbol]) -> bool {
        configuration.read == input.len()
            && match self.acceptance {
                Acceptance::FinalStates(_) => self.is_accepting(configuration.state),
                Acceptance::EmptyStack => configuration.stack.is_empty(),
            }
    }

    /// The positions of the moves that `configuration` allows.
    pub fn choices(&self, configuration: &Configuration, input: &[Symbol]) -> Vec<usize> {
        let allowed = |step: &Move| {
            step.read
                .as_ref()
                .is_none_or(|symbol| input.get(configuration.read) == Some(symbol))
                && configuration
                    .stack()
                    .take(step.pop.len())
                    .eq(step.pop.iter())
        };
        self.moves_from(configuration.state)
            .filter(|(_, step)| allowed(step))
            .map(|(index, _)| index)
            .collect()
    }
}

/// A moment of a run: the state, how much input is read, and the stack.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    state: StateId,
    read: usize,
    /// The top is last.
    stack: Vec<Symbol>,
}

impl Configuration {
    /// The state.
    pub fn state(&self) -> StateId {
        self.state
    }

    /// How many symbols of the input have been read.
    pub fn read(&self) -> usize {
        self.read
    }

    /// The stack, from the top down.
    pub fn stack(&self) -> impl ExactSizeIterator<Item = &Symbol> {
        self.stack.iter().rev()
    }

    /// Makes a move, which should be one of [`Pda::choices`].
    pub fn apply(&mut self, step: &Move) {
        self.state = step.to;
        if step.read.is_some() {
            self.read += 1;
        }
        self.stack
            .truncate(self.stack.len().saturating_sub(step.pop.len()));
        self.stack.extend(step.push.iter().rev().cloned());
    }
}
