//! Pushes while it reads one end of a word, and pops while it reads the other.

use std::collections::BTreeMap;

use deltahat_core::{Budget, Limit, Result, StateId, Symbol};

use super::machine::{Machine, MarkId, Marks};
use crate::context_free::agenda::Agenda;
use crate::context_free::meaning::{Mark, Role};
use crate::context_free::plan::{End, Pair};
use crate::context_free::regular::{Paths, arrows};
use crate::context_free::totals::Totals;

/// Builds the machine for the middle, given its floor.
pub type Middle<'a> = &'a dyn Fn(&[MarkId], &mut Marks) -> Result<Machine>;

pub fn mirror(pair: &Pair, floor: &[MarkId], marks: &mut Marks, middle: Middle) -> Result<Machine> {
    let dfa = &pair.left.dfa;
    let mut own = BTreeMap::new();
    for (symbol, _) in dfa.states().ids().flat_map(|state| arrows(dfa, state)) {
        let meaning = || Mark::Letter(symbol.clone(), pair.left.text.clone());
        own.entry(symbol)
            .or_insert_with(|| marks.add(meaning(), Some(symbol)));
    }
    let mut machine = pushing(&pair.left, |symbol| vec![own[symbol]]);
    let inner_floor: Vec<_> = own.values().chain(floor).copied().collect();
    let popping = after_middle(&mut machine, middle(&inner_floor, marks)?, &inner_floor);
    machine.states[popping].role = Role::Pop(pair.right.text.clone());
    for (symbol, mark) in own {
        machine.step(popping, Some(symbol), &[mark], popping, &[]);
    }
    let done = machine.state(Role::Done);
    machine.on_floor(popping, None, floor, done, &[]);
    machine.exits.insert(done, Vec::new());
    Ok(machine)
}

/// Follows the DFA of `end`. Its exits are where that accepts.
fn pushing(end: &End, pushed: impl Fn(&Symbol) -> Vec<MarkId>) -> Machine {
    let mut machine = Machine::default();
    for state in end.dfa.states().ids() {
        let from = machine.state(Role::Push(end.text.clone()));
        machine.states[from].progress = Paths::reaching(&end.dfa, state);
        for (symbol, to) in arrows(&end.dfa, state) {
            machine.step(from, Some(symbol), &[], to.index(), &pushed(symbol));
        }
    }
    machine
        .exits
        .extend(end.dfa.accepting().map(|state| (state.index(), Vec::new())));
    machine
}

/// Goes on from the exits of `machine` through `middle`, and gives the new state after that.
fn after_middle(machine: &mut Machine, middle: Machine, floor: &[MarkId]) -> usize {
    let before = std::mem::take(&mut machine.exits);
    let (start, exits) = machine.include(middle);
    machine.leave(before, floor, start);
    let next = machine.state(Role::Done);
    machine.leave(exits, floor, next);
    next
}

/// A state of the second half.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// At this state of the right end's DFA, with so many marks still to pop.
    Reading(StateId, i64),
    /// The same, when the marks ran out so many units ago.
    Overrun(StateId, i64),
    /// The word has ended, and so many marks have been popped since.
    Leftover(i64),
    Done,
}

pub fn compared(
    pair: &Pair,
    totals: &Totals,
    floor: &[MarkId],
    marks: &mut Marks,
    middle: Middle,
    budget: &Budget,
) -> Result<Machine> {
    let sum = |end: &End| end.weights.gains(&end.text);
    let mut counted = pair.left.weights.0.iter().filter(|(_, weight)| *weight > 0);
    let namesake = counted
        .next()
        .filter(|_| counted.next().is_none())
        .map(|(symbol, _)| symbol);
    let mark = marks.add(Mark::Surplus(sum(&pair.left), sum(&pair.right)), namesake);
    let mut machine = pushing(&pair.left, |symbol| {
        vec![mark; pair.left.weights.of(symbol) as usize]
    });
    let inner_floor = [&[mark], floor].concat();
    let entry = after_middle(&mut machine, middle(&inner_floor, marks)?, &inner_floor);

    let mut half = SecondHalf {
        end: &pair.right,
        totals,
        floor,
        mark,
        machine,
        agenda: Agenda::new(),
    };
    let first = half.state(Place::Reading(pair.right.dfa.start(), 0));
    half.machine.link(entry, first);
    while let Some((place, state)) = half.agenda.take() {
        budget.check(Limit::Rules, half.machine.steps.len())?;
        half.fill_in(place, state);
    }
    Ok(half.machine)
}

struct SecondHalf<'a> {
    end: &'a End,
    totals: &'a Totals,
    floor: &'a [MarkId],
    mark: MarkId,
    machine: Machine,
    agenda: Agenda<Place>,
}

impl SecondHalf<'_> {
    fn state(&mut self, place: Place) -> usize {
        self.agenda.place(place, &mut self.machine.states)
    }

    /// An overrun is counted only as far as it matters.
    fn overrun(&mut self, at: StateId, units: i64) -> usize {
        self.state(match units.min(-self.totals.lower_edge()) {
            ..=0 => Place::Reading(at, 0),
            units => Place::Overrun(at, units),
        })
    }

    fn fill_in(&mut self, place: Place, state: usize) {
        let End {
            text, dfa, weights, ..
        } = self.end;
        self.machine.states[state].role = match place {
            Place::Reading(at, 0) => {
                for (symbol, to) in arrows(dfa, at) {
                    self.pop(state, Some(symbol), to, weights.of(symbol));
                }
                if dfa.is_accepting(at) {
                    self.finish(state, 0);
                }
                Role::Pop(text.clone())
            }
            Place::Reading(at, more) => {
                self.pop(state, None, at, more);
                Role::Pending(more.unsigned_abs())
            }
            Place::Overrun(at, units) => {
                for (symbol, to) in arrows(dfa, at) {
                    let to = self.overrun(to, units + weights.of(symbol));
                    self.machine.step(state, Some(symbol), &[], to, &[]);
                }
                if dfa.is_accepting(at) && self.totals.allows(-units) {
                    self.machine.exits.insert(state, Vec::new());
                }
                Role::Overrun(text.clone(), units, units == -self.totals.lower_edge())
            }
            Place::Leftover(popped) => {
                self.finish(state, popped);
                Role::Leftover(popped)
            }
            Place::Done => {
                self.machine.exits.insert(state, Vec::new());
                Role::Done
            }
        };
        if let Place::Reading(at, _) | Place::Overrun(at, _) = place {
            self.machine.states[state].progress = Paths::reaching(dfa, at);
        }
    }

    /// The moves that begin to take `units` off the count.
    fn pop(&mut self, state: usize, read: Option<&Symbol>, at: StateId, units: i64) {
        let to = self.state(Place::Reading(at, (units - 1).max(0)));
        if units == 0 {
            return self.machine.step(state, read, &[], to, &[]);
        }
        self.machine.step(state, read, &[self.mark], to, &[]);
        if self.totals.lower_edge() < 0 || self.totals.allows(0) {
            let to = self.overrun(at, units);
            self.machine.on_floor(state, read, self.floor, to, &[]);
        }
    }

    /// Accepts if the marks that are left, with the `popped` ones, are an allowed number.
    fn finish(&mut self, state: usize, popped: i64) {
        let is_allowed = self.totals.allows(popped);
        if popped >= self.totals.upper_edge() {
            if is_allowed {
                self.machine.exits.insert(state, vec![self.mark]);
            }
            return;
        }
        if is_allowed {
            let done = self.state(Place::Done);
            self.machine.on_floor(state, None, self.floor, done, &[]);
        }
        let next = self.state(Place::Leftover(popped + 1));
        self.machine.step(state, None, &[self.mark], next, &[]);
    }
}
