//! Union, intersection and complement of the languages of machines.

use std::collections::HashMap;

use super::assembly::{Assembly, Guest, combinations, not_blank, on};
use super::single_tape::standard;
use super::two_way::two_way;
use super::{Role, Rule, Shift, TapeKind, Tm, determinize};
use crate::{Budget, Recorder, Result, StateId};

/// Runs both machines, a step of each in turn, and accepts when either does. It halts whenever
/// both halt.
pub fn union(one: &Tm, other: &Tm, budget: &Budget, working: &mut Recorder<Rule>) -> Result<Tm> {
    in_turn(one, other, true, budget, working)
}

/// Runs both machines in turn: it accepts when `members` does and rejects when `others` does. If
/// their languages are complements, it decides the first.
pub fn decider(
    members: &Tm,
    others: &Tm,
    budget: &Budget,
    working: &mut Recorder<Rule>,
) -> Result<Tm> {
    // A rejecting branch of the pair would not stop the other branches.
    let members = determinize(members, budget, &mut Recorder::off())?;
    let others = determinize(others, budget, &mut Recorder::off())?;
    in_turn(&members, &others, false, budget, working)
}

/// Runs one machine and, if it accepts, the other. It halts whenever both halt.
pub fn intersection(
    one: &Tm,
    other: &Tm,
    budget: &Budget,
    working: &mut Recorder<Rule>,
) -> Result<Tm> {
    let one = standard(one, budget)?;
    let other = standard(other, budget)?;
    let (mut assembly, guests) = side_by_side(&one, &other, budget);
    let copy = assembly.state("copy");
    let accept = assembly.accept_state();
    let second = assembly.copy_states(&other, "B.", accept);
    let first = assembly.copy_states(&one, "A.", second[other.start.index()]);
    duplicate(
        &mut assembly,
        guests,
        copy,
        &[([true, true], first[one.start.index()])],
    )?;
    assembly.copy_moves(guests[0], &first)?;
    assembly.copy_moves(guests[1], &second)?;
    assembly.finish(working)
}

/// Accepts where `machine` halts without accepting, and rejects where it accepts.
///
/// That is the complement only if `machine` halts on every input: where it loops, so does this.
pub fn swap_answers(machine: &Tm, budget: &Budget, working: &mut Recorder<Rule>) -> Result<Tm> {
    let mut machine = determinize(machine, budget, &mut Recorder::off())?;
    if machine.kind == TapeKind::OneWayStrict {
        machine = two_way(&machine, budget)?.into_owned();
    }
    let mut builder =
        machine.builder_with_same_states(|state| machine.answer_in(state).map(|accepts| !accepts));
    let stuck = builder.fresh_state("stuck");
    builder.start(machine.start).accept(stuck);
    for transition in machine.groups().flatten() {
        builder.add(
            transition.from,
            transition.to,
            machine.named_actions(transition),
            budget,
        )?;
    }
    let scannable: Vec<_> = (0..machine.heads)
        .map(|head| machine.symbols_on(machine.tape_of(head), &machine.input))
        .collect();
    for from in machine
        .names
        .ids()
        .filter(|&state| !machine.is_halting(state))
    {
        for reads in combinations(&scannable)
            .filter(|reads| machine.choices(from, reads.iter().copied()).is_empty())
        {
            let reads = || reads.iter().map(|&id| machine.symbol(id));
            builder.add(
                from,
                stuck,
                reads().map(|read| (read.clone(), read.clone(), Shift::Stay)),
                budget,
            )?;
            let parts = || {
                reads()
                    .enumerate()
                    .map(|(head, read)| on(head, read))
                    .collect()
            };
            working.record(|| Rule {
                role: Role::GiveUp,
                from,
                to: stuck,
                parts: parts(),
            });
        }
    }
    builder.build(budget)
}

fn side_by_side<'a>(
    one: &'a Tm,
    other: &'a Tm,
    budget: &'a Budget,
) -> (Assembly<'a>, [Guest<'a>; 2]) {
    let assembly = Assembly::new(
        one.tapes + other.tapes,
        one.input.union(&other.input),
        &[one, other],
        budget,
    );
    (
        assembly,
        [
            Guest {
                machine: one,
                offset: 0,
                pad: None,
            },
            Guest {
                machine: other,
                offset: one.tapes,
                pad: None,
            },
        ],
    )
}

/// Copies the input for the second guest. Each of `starts` says where to go if the input is one
/// that just these guests admit; the first is for both.
fn duplicate(
    assembly: &mut Assembly,
    guests: [Guest; 2],
    copy: StateId,
    starts: &[([bool; 2], StateId)],
) -> Result<()> {
    let second = guests[1].offset;
    let input = guests[0].machine.input.union(&guests[1].machine.input);
    assembly.role = Role::Load;
    assembly.park(0..second + guests[1].machine.tapes);
    let mut pending = vec![(0, copy)];
    let mut done = 0;
    while let Some(&(case, copy)) = pending.get(done) {
        let (alive, then) = starts[case];
        for symbol in input.symbols() {
            let still = [0, 1].map(|side| alive[side] && guests[side].machine.admits(symbol));
            let Some(next) = starts.iter().position(|(alive, _)| *alive == still) else {
                continue;
            };
            let known = pending
                .iter()
                .find(|(case, _)| *case == next)
                .map(|(_, state)| *state);
            let to =
                known.unwrap_or_else(|| assembly.state(if still[0] { "copyA" } else { "copyB" }));
            if known.is_none() {
                pending.push((next, to));
            }
            assembly.rule(
                copy,
                to,
                [
                    on(0, symbol).right(),
                    assembly.on_blank(second).put(symbol).right(),
                ],
            )?;
        }
        let back = assembly.state("back");
        assembly.rule(
            copy,
            back,
            [
                assembly.on_blank(0).left(),
                assembly.on_blank(second).left(),
            ],
        )?;
        assembly.rule(back, back, [not_blank(0).left(), not_blank(second).left()])?;
        assembly.rule(
            back,
            then,
            [
                assembly.on_blank(0).right(),
                assembly.on_blank(second).right(),
            ],
        )?;
        done += 1;
    }
    assembly.park([]);
    Ok(())
}

/// The state of each machine that is still running, and whose turn it is.
type Pair = ([Option<StateId>; 2], usize);

struct Turns<'a> {
    assembly: Assembly<'a>,
    guests: [Guest<'a>; 2],
    /// Where to go when each machine accepts.
    on_accepting: [StateId; 2],
    reject: StateId,
    ids: HashMap<Pair, StateId>,
    pairs: Vec<Pair>,
}

fn in_turn(
    one: &Tm,
    other: &Tm,
    either: bool,
    budget: &Budget,
    working: &mut Recorder<Rule>,
) -> Result<Tm> {
    let one = standard(one, budget)?;
    let other = standard(other, budget)?;
    let (mut assembly, guests) = side_by_side(&one, &other, budget);
    let copy = assembly.state("copy");
    let accept = assembly.accept_state();
    let reject = assembly.reject_state();
    let on_accepting = [accept, if either { accept } else { reject }];
    let mut turns = Turns {
        assembly,
        guests,
        on_accepting,
        reject,
        ids: HashMap::new(),
        pairs: Vec::new(),
    };
    let starts = [[true, true], [true, false], [false, true]].map(|alive| {
        (
            alive,
            turns.state((
                [
                    alive[0].then_some(one.start),
                    alive[1].then_some(other.start),
                ],
                0,
            )),
        )
    });
    duplicate(&mut turns.assembly, guests, copy, &starts)?;
    let mut done = 0;
    while let Some(&pair) = turns.pairs.get(done) {
        turns.add_moves(pair)?;
        done += 1;
    }
    turns.assembly.finish(working)
}

impl Turns<'_> {
    fn state(&mut self, (states, turn): Pair) -> StateId {
        let machine = |side: usize| self.guests[side].machine;
        if let Some(side) =
            (0..2).find(|&side| states[side].is_some_and(|state| machine(side).is_accepting(state)))
        {
            return self.on_accepting[side];
        }
        let states =
            [0, 1].map(|side| states[side].filter(|&state| !machine(side).is_rejecting(state)));
        let Some(turn) = [turn, 1 - turn]
            .into_iter()
            .find(|&side| states[side].is_some())
        else {
            return self.reject;
        };
        *self.ids.entry((states, turn)).or_insert_with(|| {
            let [one, other] = [0, 1]
                .map(|side| states[side].map_or("✗", |state| machine(side).names.get(state)));
            self.pairs.push((states, turn));
            self.assembly
                .state(&format!("[{one},{other},{}]", ["A", "B"][turn]))
        })
    }

    fn add_moves(&mut self, pair @ (states, turn): Pair) -> Result<()> {
        let from = self.ids[&pair];
        let guest = self.guests[turn];
        let Some(state) = states[turn] else {
            return Ok(());
        };
        let after = |next| {
            (
                if turn == 0 {
                    [next, states[1]]
                } else {
                    [states[0], next]
                },
                1 - turn,
            )
        };
        self.assembly.role = Role::Simulate;
        for transition in guest.machine.transitions_from(state) {
            let to = self.state(after(Some(transition.to)));
            self.assembly
                .rule(from, to, self.assembly.parts(guest, &transition.actions))?;
        }
        self.assembly.role = Role::GiveUp;
        for scanned in self.assembly.short_of_moves(guest, state, 0)? {
            let to = self.state(after(None));
            self.assembly.rule(from, to, scanned)?;
        }
        Ok(())
    }
}
