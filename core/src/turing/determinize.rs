//! A nondeterministic machine, simulated by a deterministic one.

use super::assembly::{Assembly, Guest, among, any, not_blank, on};
use super::builder::unused_symbol;
use super::single_tape::standard;
use super::{Role, Rule, Tm};
use crate::{Budget, Recorder, Result, StateId, Symbol};

const INPUT: usize = 0;
const WORK: usize = 1;

/// A deterministic machine for the same language, which halts whenever all branches halt.
///
/// Its first tape keeps the input, its last holds the address of a branch, and those between are
/// the tapes of `machine`. It tries every address of length 1, then of length 2, and so on.
pub fn determinize(machine: &Tm, budget: &Budget, working: &mut Recorder<Rule>) -> Result<Tm> {
    if machine.deterministic {
        return Ok(machine.clone());
    }
    let machine = standard(machine, budget)?;
    let mut assembly = Assembly::new(
        machine.tapes + 2,
        machine.input.clone(),
        &[&machine],
        budget,
    );
    let widest = machine.groups().map(<[_]>::len).max().unwrap_or(1);
    let fresh = |name: &str| unused_symbol(name, |symbol| *symbol == assembly.blank);
    let address = Address {
        tape: machine.tapes + 1,
        digits: (1..=widest)
            .map(|digit| fresh(&digit.to_string()))
            .collect(),
        all_halted: fresh("$"),
        some_alive: fresh("+"),
    };
    let pad = assembly.pad_for(&machine);
    let guest = Guest {
        machine: &machine,
        offset: WORK,
        pad: Some(&pad),
    };
    let [begin, restart] = assembly.states(["begin", "restart"]);
    let accept = assembly.accept_state();
    let states = assembly.copy_states(&machine, "", accept);
    let [alive, erase, next] = assembly.states(["alive", "erase", "next"]);

    let first = assembly.state("first");
    assembly.park(INPUT..=address.tape);
    assembly.rule(
        begin,
        first,
        [
            any(INPUT).left(),
            assembly
                .on_blank(address.tape)
                .put(&address.all_halted)
                .right(),
        ],
    )?;
    assembly.rule(
        first,
        restart,
        [assembly.on_blank(address.tape).put(&address.digits[0])],
    )?;
    load(
        &mut assembly,
        &machine,
        restart,
        states[machine.start.index()],
    )?;

    assembly.park([INPUT]);
    assembly.role = Role::Simulate;
    for group in machine.groups() {
        for (transition, digit) in group.iter().zip(&address.digits) {
            let parts = assembly
                .parts(guest, &transition.actions)
                .into_iter()
                .chain([on(address.tape, digit).right()]);
            assembly.rule(
                states[transition.from.index()],
                states[transition.to.index()],
                parts,
            )?;
        }
    }
    assembly.role = Role::GiveUp;
    for state in machine
        .names
        .ids()
        .filter(|&state| !machine.is_accepting(state))
    {
        for (earlier, digit) in address.digits.iter().enumerate() {
            for scanned in assembly.short_of_moves(guest, state, earlier)? {
                assembly.rule(
                    states[state.index()],
                    erase,
                    scanned.into_iter().chain([on(address.tape, digit)]),
                )?;
            }
        }
        assembly.rule(
            states[state.index()],
            alive,
            [assembly.on_blank(address.tape).left()],
        )?;
    }
    address.note_survivor(&mut assembly, alive, erase)?;
    assembly.erase(erase, WORK..address.tape, &pad, next)?;
    address.advance(&mut assembly, next, restart)?;
    assembly.finish(working)
}

/// Copies the input to the first work tape, and leaves the input head on the blank before it.
fn load(assembly: &mut Assembly, machine: &Tm, restart: StateId, then: StateId) -> Result<()> {
    assembly.role = Role::Load;
    assembly.park(INPUT..=machine.tapes);
    let [copy, back] = assembly.states(["copy", "back"]);
    assembly.rule(restart, copy, [assembly.on_blank(INPUT).right()])?;
    for symbol in machine.input.symbols() {
        assembly.rule(
            copy,
            copy,
            [
                on(INPUT, symbol).right(),
                assembly.on_blank(WORK).put(symbol).right(),
            ],
        )?;
    }
    assembly.rule(
        copy,
        back,
        [
            assembly.on_blank(INPUT).left(),
            assembly.on_blank(WORK).left(),
        ],
    )?;
    assembly.rule(
        back,
        back,
        [not_blank(INPUT).left(), not_blank(WORK).left()],
    )?;
    assembly.rule(back, then, [assembly.on_blank(WORK).right()])
}

/// The last tape: a flag, then a digit for each step, which says which choice to take.
struct Address {
    tape: usize,
    digits: Vec<Symbol>,
    /// The flag while every branch of this length so far has stopped short.
    all_halted: Symbol,
    some_alive: Symbol,
}

impl Address {
    /// Raises the flag, and comes back to the last digit.
    fn note_survivor(&self, assembly: &mut Assembly, alive: StateId, then: StateId) -> Result<()> {
        let digit = among(self.tape, &self.digits);
        let noted = assembly.state("noted");
        assembly.rule(alive, alive, [digit.clone().left()])?;
        assembly.rule(alive, noted, [self.flag().put(&self.some_alive).right()])?;
        assembly.rule(noted, noted, [digit.right()])?;
        assembly.rule(noted, then, [assembly.on_blank(self.tape).left()])
    }

    /// Counts up from the digit at which the branch stopped. The digits after it are all 1, so this
    /// skips every address that shares the dead end.
    fn advance(&self, assembly: &mut Assembly, next: StateId, restart: StateId) -> Result<()> {
        assembly.role = Role::Advance;
        let [grow, rewind] = assembly.states(["grow", "rewind"]);
        let reject = assembly.reject_state();
        let digit = among(self.tape, &self.digits);
        let one = &self.digits[0];
        for (index, current) in self.digits.iter().enumerate() {
            let (to, written) = self
                .digits
                .get(index + 1)
                .map_or((next, one), |higher| (rewind, higher));
            assembly.rule(next, to, [on(self.tape, current).put(written).left()])?;
        }
        assembly.rule(next, reject, [on(self.tape, &self.all_halted)])?;
        assembly.rule(
            next,
            grow,
            [on(self.tape, &self.some_alive)
                .put(&self.all_halted)
                .right()],
        )?;
        assembly.rule(grow, grow, [digit.clone().right()])?;
        assembly.rule(grow, rewind, [assembly.on_blank(self.tape).put(one).left()])?;
        assembly.rule(rewind, rewind, [digit.left()])?;
        assembly.rule(rewind, restart, [self.flag().right()])
    }

    fn flag(&self) -> super::RulePart {
        among(
            self.tape,
            &[self.all_halted.clone(), self.some_alive.clone()],
        )
    }
}
