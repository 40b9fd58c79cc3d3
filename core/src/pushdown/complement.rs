//! The complement of a deterministic PDA.
//!
//! Swapping final and other states fails in three ways: the machine may stop before the end of its
//! input, it may make ε-moves for ever, and after its last symbol it may pass through states of
//! both sorts. So it is first made to read everything, and then made to remember whether it has
//! accepted since it last read.

use std::slice::from_ref;

use hashbrown::HashMap;

use super::acceptance::{above, single_pops};
use super::builder::{Builder, Reached, marker};
use super::{Acceptance, AddedMove, Move, Pda, Purpose, clashes};
use crate::{Alphabet, Budget, Error, Recorder, Result, StateId, Symbol};

/// A deterministic PDA for the words over `over` that `pda` rejects. Fails unless `pda` is
/// deterministic.
pub fn complement(
    pda: &Pda,
    over: &Alphabet,
    budget: &Budget,
    working: &mut Recorder<AddedMove>,
) -> Result<Pda> {
    if clashes(pda).next().is_some() {
        return Err(Error::new("only a deterministic PDA can be complemented"));
    }
    let machine = Prepared::new(pda, budget)?;
    let loops = machine.loops(budget)?;
    let pda = &machine.pda;
    let mut builder = Builder::new(budget, working);
    let mut reached = Reached::new();
    let name = |key: &Key| match *key {
        Key::At(state, phase) => format!("({},{})", pda.states().get(state), phase as u8),
        Key::Dead => "dead".to_owned(),
        Key::Looping => "loop".to_owned(),
    };
    let enter = |state: StateId, accepted: bool| {
        if accepted || pda.is_accepting(state) {
            Key::At(state, Phase::Accepted)
        } else if machine.never_waits(state) {
            Key::At(state, Phase::Rejected)
        } else {
            Key::At(state, Phase::Open)
        }
    };
    reached.state(&mut builder, enter(pda.start(), false), name);
    while let Some((key, from)) = reached.visit() {
        let mut add = |purpose, read: Option<&Symbol>, pop: &[Symbol], to: Key, push: &[Symbol]| {
            let to = reached.state(&mut builder, to, name);
            builder.add(purpose, Move::new(from, read, pop, to, push))
        };
        let Key::At(state, phase) = key else {
            for symbol in over.symbols() {
                add(Purpose::Escape, Some(symbol), &[], Key::Dead, &[])?;
            }
            continue;
        };
        for top in pda.stack_alphabet().symbols() {
            budget.tick()?;
            let accepted = phase == Phase::Accepted || machine.accepts(state, top);
            let same = from_ref(top);
            match (machine.step(state, None, top), loops.get(&(state, top))) {
                (Some(_), _) if phase == Phase::Rejected => {}
                // The ε-moves would never end.
                (_, Some(&accepts)) => {
                    let to = if accepted || accepts {
                        Key::Looping
                    } else {
                        Key::Dead
                    };
                    add(Purpose::Escape, None, same, to, same)?;
                }
                // An ordinary ε-move.
                (Some(step), None) => {
                    let to = enter(step.to, accepted);
                    add(Purpose::Simulate, None, same, to, &step.push)?;
                }
                // The ε-moves are over and none accepted: pass through a final state first.
                (None, None) if phase == Phase::Open && !accepted => {
                    let to = Key::At(state, Phase::Rejected);
                    add(Purpose::Finish, None, same, to, same)?;
                }
                // Read the next symbol, even if the given machine cannot.
                (None, None) => {
                    for symbol in over.symbols().iter().map(Some) {
                        match machine.step(state, symbol, top) {
                            Some(step) => {
                                let to = enter(step.to, false);
                                add(Purpose::Simulate, symbol, same, to, &step.push)?;
                            }
                            None => add(Purpose::Escape, symbol, same, Key::Dead, same)?,
                        }
                    }
                }
            }
        }
    }
    let finals = reached.those(|key| matches!(key, Key::Dead | Key::At(_, Phase::Rejected)));
    builder.finish(over, pda.bottom().cloned(), Acceptance::FinalStates(finals))
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    At(StateId, Phase),
    /// The given machine rejects what has been read, and all that may follow.
    Dead,
    /// It accepts what has been read, in a loop, and so rejects all that may follow.
    Looping,
}

/// What the given machine has done since it last read a symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Open = 0,
    Accepted = 1,
    /// It has not accepted, and has no ε-move left.
    Rejected = 2,
}

/// The machine with one pop in each move and a stack that never empties.
struct Prepared {
    pda: Pda,
    /// For acceptance by empty stack: the marker that shows it, and the states in which it counts.
    empty: Option<(Symbol, std::ops::Range<usize>)>,
    steps: HashMap<(StateId, Option<Symbol>, Symbol), usize>,
}

/// How the ε-moves from a state end, for one symbol on top.
#[derive(Clone, Copy)]
enum End {
    Pops(StateId),
    Waits,
    Loops,
}

impl Prepared {
    fn new(given: &Pda, budget: &Budget) -> Result<Self> {
        let keeps_bottom = |bottom: &Symbol| {
            given.moves().iter().all(|step| {
                !step.pop.contains(bottom)
                    || (step.pop.len() == 1 && step.push.last() == Some(bottom))
            })
        };
        let by_stack = *given.acceptance() == Acceptance::EmptyStack;
        let (pda, empty) = if !by_stack && given.bottom().is_some_and(keeps_bottom) {
            (single_pops(given, budget)?, None)
        } else {
            let mut off = Recorder::off();
            let marker = marker(&[given]);
            let mut builder = Builder::new(budget, &mut off);
            let start = builder.fresh_state("p0", &[given]);
            let inner = builder.states_of(given);
            builder.silent(
                Purpose::Start,
                start,
                from_ref(&marker),
                inner(given.start()),
                &above(given, &marker),
            )?;
            builder.simulate(given, inner)?;
            let finals =
                Acceptance::FinalStates(given.final_states().iter().copied().map(inner).collect());
            let marked = builder.finish(given.alphabet(), Some(marker.clone()), finals)?;
            (
                single_pops(&marked, budget)?,
                by_stack.then(|| (marker, 1..marked.states().len())),
            )
        };
        let keys = pda
            .moves()
            .iter()
            .map(|step| (step.from, step.read.clone(), step.pop[0].clone()));
        Ok(Self {
            steps: keys.zip(0..).collect(),
            pda,
            empty,
        })
    }

    fn step(&self, state: StateId, read: Option<&Symbol>, top: &Symbol) -> Option<&Move> {
        self.steps
            .get(&(state, read.cloned(), top.clone()))
            .map(|&index| &self.pda.moves()[index])
    }

    fn accepts(&self, state: StateId, top: &Symbol) -> bool {
        let is_empty = self
            .empty
            .as_ref()
            .is_some_and(|(marker, states)| top == marker && states.contains(&state.index()));
        is_empty || self.pda.is_accepting(state)
    }

    /// Whether the answer is plain on entering `state`, without a look at the stack.
    fn never_waits(&self, state: StateId) -> bool {
        self.empty.is_none()
            && self
                .pda
                .moves_from(state)
                .all(|(_, step)| step.read.is_some())
    }

    /// The states and tops from which ε-moves go on for ever, and whether they accept on the way.
    ///
    /// What happens until a top is popped does not depend on the stack below it. So an ε-move is
    /// followed like a call, which makes one call for each symbol that it pushed. Reaching a state
    /// and top whose call is still open means a loop.
    fn loops(&self, budget: &Budget) -> Result<HashMap<(StateId, &Symbol), bool>> {
        struct Call<'a> {
            key: (StateId, &'a Symbol),
            state: StateId,
            /// What its ε-move pushed and is not yet popped.
            left: &'a [Symbol],
            accepts: bool,
        }

        let mut ends: HashMap<(StateId, &Symbol), (End, bool)> = HashMap::new();
        let mut calls: Vec<Call> = Vec::new();
        let mut depths = HashMap::new();
        for first in self.pda.moves().iter().filter(|step| step.read.is_none()) {
            let mut wanted = Some((first.from, &first.pop[0]));
            while let Some(key) = wanted {
                budget.tick()?;
                let (state, top) = key;
                let mut found = if let Some(&known) = ends.get(&key) {
                    Some(known)
                } else if let Some(&depth) = depths.get(&key) {
                    let open: &[Call] = &calls[depth..];
                    Some((End::Loops, open.iter().any(|call| call.accepts)))
                } else if let Some(step) = self.step(state, None, top) {
                    depths.insert(key, calls.len());
                    calls.push(Call {
                        key,
                        state: step.to,
                        left: &step.push,
                        accepts: self.accepts(state, top),
                    });
                    None
                } else {
                    Some((End::Waits, self.accepts(state, top)))
                };
                // Hand the answer back through the open calls, until one has another symbol to pop.
                wanted = None;
                while let Some(current) = calls.last_mut() {
                    current.accepts |= found.is_some_and(|(_, accepts)| accepts);
                    if let Some((End::Pops(state), _)) = found {
                        current.state = state;
                        current.left = &current.left[1..];
                    }
                    let end = match (found, current.left.first()) {
                        (Some((end @ (End::Waits | End::Loops), _)), _) => end,
                        (_, None) => End::Pops(current.state),
                        (_, Some(top)) => {
                            wanted = Some((current.state, top));
                            break;
                        }
                    };
                    found = Some((end, current.accepts));
                    ends.insert(current.key, (end, current.accepts));
                    calls.pop();
                }
            }
        }
        Ok(ends
            .into_iter()
            .filter(|(_, (end, _))| matches!(end, End::Loops))
            .map(|(key, (_, accepts))| (key, accepts))
            .collect())
    }
}
