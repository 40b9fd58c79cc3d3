//! A part of a PDA under construction.
//!
//! A part starts in its state 0, with one of the marks of its *floor* on top of the stack. It never
//! removes that mark, and pushes only marks of its own, so parts can be nested.

use std::collections::BTreeMap;

use deltahat_core::Symbol;

use crate::context_free::meaning::{Mark, Role, State};

/// A position in [`Marks`].
pub type MarkId = usize;

/// The stack symbols of the whole PDA, each with the input symbol that it is best named after.
pub struct Marks(pub Vec<(Mark, Option<Symbol>)>);

impl Marks {
    pub fn add(&mut self, mark: Mark, namesake: Option<&Symbol>) -> MarkId {
        self.0.push((mark, namesake.cloned()));
        self.0.len() - 1
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    pub from: usize,
    pub read: Option<Symbol>,
    pub pop: Vec<MarkId>,
    pub to: usize,
    /// The new top is first.
    pub push: Vec<MarkId>,
}

impl Step {
    /// Whether it does nothing but change the state.
    pub fn is_link(&self) -> bool {
        self.read.is_none() && self.pop.is_empty() && self.push.is_empty()
    }
}

#[derive(Clone, Default)]
pub struct Machine {
    pub states: Vec<State>,
    pub steps: Vec<Step>,
    /// The states in which its words may end, each with the marks that may then lie on the floor.
    pub exits: BTreeMap<usize, Vec<MarkId>>,
}

impl Machine {
    pub fn state(&mut self, role: Role) -> usize {
        self.states.push(State {
            role,
            ..State::default()
        });
        self.states.len() - 1
    }

    pub fn step(
        &mut self,
        from: usize,
        read: Option<&Symbol>,
        pop: &[MarkId],
        to: usize,
        push: &[MarkId],
    ) {
        self.steps.push(Step {
            from,
            read: read.cloned(),
            pop: pop.to_vec(),
            to,
            push: push.to_vec(),
        });
    }

    pub fn link(&mut self, from: usize, to: usize) {
        self.step(from, None, &[], to, &[]);
    }

    /// A move that needs the floor on top, and pushes `push` onto it.
    pub fn on_floor(
        &mut self,
        from: usize,
        read: Option<&Symbol>,
        floor: &[MarkId],
        to: usize,
        push: &[MarkId],
    ) {
        for &mark in floor {
            self.step(from, read, &[mark], to, &[push, &[mark]].concat());
        }
    }

    /// Takes in the states and moves of `other`. Gives its start, and its exits.
    pub fn include(&mut self, other: Machine) -> (usize, BTreeMap<usize, Vec<MarkId>>) {
        let offset = self.states.len();
        self.states.extend(other.states);
        let moved = |step: Step| Step {
            from: step.from + offset,
            to: step.to + offset,
            ..step
        };
        self.steps.extend(other.steps.into_iter().map(moved));
        (
            offset,
            other
                .exits
                .into_iter()
                .map(|(state, left)| (state + offset, left))
                .collect(),
        )
    }

    /// Goes on from `exits` to `next`, with the stack cleared down to the floor.
    pub fn leave(&mut self, exits: BTreeMap<usize, Vec<MarkId>>, floor: &[MarkId], next: usize) {
        let mut leftovers: Vec<_> = exits.values().flatten().copied().collect();
        leftovers.sort_unstable();
        leftovers.dedup();
        let mut drain = None;
        for (exit, left) in exits {
            let to = if left.is_empty() {
                next
            } else {
                *drain.get_or_insert_with(|| self.state(Role::Drain))
            };
            self.link(exit, to);
        }
        if let Some(drain) = drain {
            for mark in leftovers {
                self.step(drain, None, &[mark], drain, &[]);
            }
            self.on_floor(drain, None, floor, next, &[]);
        }
    }
}
