//! A machine in the making, and the smallest routines.
//!
//! A routine is built from the states that it goes on to, so a machine is built from its end to its
//! start. Unless it says otherwise, a routine starts and ends with the head on the first cell. That
//! costs many idle moves, which [`tidy`](super::tidy) takes out again.

use std::collections::{HashMap, HashSet};

use deltahat_core::turing::Shift;
use deltahat_core::{Alphabet, Budget, Error, Result, SymbolId};

use super::cell::{Cell, Content, Marks};
use super::plan::{Job, PartName, Stage};

pub type State = usize;

pub const ACCEPT: State = 0;
/// In the finished machine, the lack of a move.
pub const REJECT: State = 1;

/// A machine with more states is of no use as an answer.
const MOST_STATES: usize = 3_000;

#[derive(Clone, Copy)]
pub struct Move {
    pub write: Cell,
    pub shift: Shift,
    pub to: State,
}

/// A move is written as the cell that it leaves, and where it goes.
impl Cell {
    pub(super) fn left(self, to: State) -> Move {
        Move {
            write: self,
            shift: Shift::Left,
            to,
        }
    }

    pub(super) fn right(self, to: State) -> Move {
        Move {
            write: self,
            shift: Shift::Right,
            to,
        }
    }

    pub(super) fn stay(self, to: State) -> Move {
        Move {
            write: self,
            shift: Shift::Stay,
            to,
        }
    }
}

struct DraftState {
    job: Job,
    rule: Box<dyn Fn(Cell) -> Move>,
    hidden: Marks,
}

pub struct Draft<'b> {
    /// The symbols of the input and the output.
    pub letters: Alphabet,
    pub input: Vec<SymbolId>,
    /// Whether the tape and the head matter when it halts.
    pub computes: bool,
    /// The states that are added now take a cell in one of these zones for a blank.
    pub hidden: Marks,
    /// Last first, as they are built.
    pub stages: Vec<Stage>,
    pub parts: Vec<PartName>,
    pub budget: &'b Budget,
    states: Vec<DraftState>,
    /// By job, marks, next state and hidden zones.
    shared: HashMap<(Job, Marks, State, Marks), State>,
    /// The states that begin by taking every mark off, wherever the head is.
    restorers: HashSet<State>,
    /// The states that erase marked cells and others alike.
    pub erasers: HashSet<State>,
}

pub fn too_large() -> Error {
    Error::new("the machine would be too large to be of use").with_hint(
        "a constant costs about as many states as its value; try smaller ones, or fewer operations",
    )
}

impl<'b> Draft<'b> {
    pub fn new(input: &Alphabet, output: Option<&Alphabet>, budget: &'b Budget) -> Self {
        let letters = input.union(output.unwrap_or(input));
        let mut draft = Self {
            input: input
                .symbols()
                .iter()
                .filter_map(|symbol| letters.id(symbol))
                .collect(),
            letters,
            computes: output.is_some(),
            hidden: 0,
            stages: Vec::new(),
            parts: Vec::new(),
            budget,
            states: Vec::new(),
            shared: HashMap::new(),
            restorers: HashSet::new(),
            erasers: HashSet::new(),
        };
        draft.reserve(Job::Halt);
        draft.reserve(Job::Halt);
        draft
    }

    /// Whatever adds states without a small bound calls this as it goes.
    pub fn check_size(&self) -> Result<()> {
        self.budget.tick()?;
        if self.states.len() > MOST_STATES {
            Err(too_large())
        } else {
            Ok(())
        }
    }

    pub fn job(&self, state: State) -> &Job {
        &self.states[state].job
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub fn step(&self, state: State, cell: Cell) -> Move {
        let DraftState { rule, hidden, .. } = &self.states[state];
        if cell.zones & hidden == 0 {
            return rule(cell);
        }
        Move {
            write: cell,
            ..rule(Cell::BLANK)
        }
    }

    /// A state whose moves are given later, so that a loop can lead back to it.
    pub fn reserve(&mut self, job: Job) -> State {
        let rule = Box::new(|cell: Cell| cell.stay(REJECT));
        self.states.push(DraftState {
            job,
            rule,
            hidden: self.hidden,
        });
        self.states.len() - 1
    }

    pub fn define(&mut self, state: State, rule: impl Fn(Cell) -> Move + 'static) {
        self.states[state].rule = Box::new(rule);
    }

    /// Makes a reserved state go straight on to another.
    pub fn forward(&mut self, state: State, to: State) {
        self.states[state].job = self.job(to).clone();
        self.define(state, move |cell| cell.stay(to));
    }

    /// `rule` is given the new state itself, and the cell under the head.
    pub fn state(&mut self, job: Job, rule: impl Fn(State, Cell) -> Move + 'static) -> State {
        let state = self.reserve(job);
        self.define(state, move |cell| rule(state, cell));
        state
    }

    fn shared(
        &mut self,
        job: Job,
        marks: Marks,
        then: State,
        build: impl FnOnce(&mut Self, Job) -> State,
    ) -> State {
        let key = (job.clone(), marks, then, self.hidden);
        if let Some(&known) = self.shared.get(&key) {
            return known;
        }
        let state = build(self, job);
        self.shared.insert(key, state);
        state
    }

    /// Whether the tape and the head no longer matter once `state` is entered.
    pub fn is_final(&self, state: State) -> bool {
        state == REJECT || state == ACCEPT && !self.computes
    }

    /// Goes to the first cell. It is entered by a move to the left.
    pub fn rewind(&mut self, then: State) -> State {
        if self.is_final(then) {
            return then;
        }
        self.shared(Job::Rewind, 0, then, |draft, job| {
            draft.leftwards(job, |cell| cell, then)
        })
    }

    fn leftwards(
        &mut self,
        job: Job,
        change: impl Fn(Cell) -> Cell + 'static,
        then: State,
    ) -> State {
        self.state(job, move |this, cell| match cell.is_blank() {
            true => cell.right(then),
            false => change(cell).left(this),
        })
    }

    /// Goes from anywhere but the blank on the left, and enters `then` on the last cell.
    pub fn on_last(&mut self, then: State) -> State {
        self.shared(Job::ToEnd, 0, then, |draft, job| {
            draft.state(job, move |this, cell| match cell.is_blank() {
                true => cell.left(then),
                false => cell.right(this),
            })
        })
    }

    /// Changes every cell. Like the next two, it starts anywhere but on the blank on the left.
    pub fn sweep(
        &mut self,
        job: Job,
        change: impl Fn(Cell) -> Cell + 'static,
        then: State,
    ) -> State {
        if self.is_final(then) {
            return then;
        }
        let back = self.leftwards(job, change, then);
        self.on_last(back)
    }

    pub fn unmark(&mut self, marks: Marks, then: State) -> State {
        if self.is_final(then) || self.restorers.contains(&then) {
            return then;
        }
        if marks == 0 || self.erasers.contains(&then) {
            let back = self.rewind(then);
            return self.on_last(back);
        }
        self.shared(Job::Unmark, marks, then, |draft, job| {
            draft.sweep(job, move |cell| cell.unmarked(marks), then)
        })
    }

    /// Takes every mark and label off.
    pub fn restore(&mut self, then: State) -> State {
        if self.restorers.contains(&then) {
            return then;
        }
        let state = self.shared(Job::Restore, 0, then, |draft, job| {
            draft.sweep(job, Cell::restored, then)
        });
        if state != then {
            self.restorers.insert(state);
        }
        state
    }

    /// Puts `mark` on the first of `cells` that lacks it. If there is none, it enters `missing` on
    /// the blank at the right end.
    pub fn take(&mut self, cells: &[Content], mark: Marks, found: State, missing: State) -> State {
        let cells = cells.to_vec();
        let found = self.rewind(found);
        self.state(Job::Take, move |this, cell| {
            if cell.is_blank() {
                cell.stay(missing)
            } else if cell.is_fresh(&cells, mark) {
                cell.marked(mark).left(found)
            } else {
                cell.right(this)
            }
        })
    }

    /// Enters `some` on the first of `cells` that lacks `mark`, or else `none` at the right end.
    pub fn leftover(&mut self, cells: &[Content], mark: Marks, some: State, none: State) -> State {
        let cells = cells.to_vec();
        self.state(Job::Leftover, move |this, cell| {
            if cell.is_blank() {
                cell.stay(none)
            } else if cell.is_fresh(&cells, mark) {
                cell.stay(some)
            } else {
                cell.right(this)
            }
        })
    }

    /// Writes `word` after the last cell.
    pub fn append(&mut self, word: &[Content], then: State) -> Result<State> {
        let Some((&last, others)) = word.split_last() else {
            return Ok(then);
        };
        let back = self.rewind(then);
        let mut next = self.writing(Cell::of(last).left(back));
        for &content in others.iter().rev() {
            self.check_size()?;
            next = self.writing(Cell::of(content).right(next));
        }
        Ok(next)
    }

    fn writing(&mut self, at_end: Move) -> State {
        self.state(Job::Append, move |this, cell| {
            if cell.is_blank() {
                at_end
            } else {
                cell.right(this)
            }
        })
    }
}
