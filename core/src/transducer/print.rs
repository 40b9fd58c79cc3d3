//! Writes a machine as arrows that read back as it.

use std::fmt;

use super::parse::{MEALY, MOORE};
use super::{Mealy, Moore, Transducer};
use crate::notation::{Syntax, symbol_list, symbol_text, word_text};

impl fmt::Display for Moore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(self, &MOORE, f)
    }
}

impl fmt::Display for Mealy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(self, &MEALY, f)
    }
}

fn write(machine: &impl Transducer, syntax: &Syntax, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let control = machine.control();
    let alphabet = machine.alphabet();
    let name = |state| syntax.state_text(machine.states().get(state));
    syntax.write_states(
        f,
        machine.states(),
        machine.start(),
        [],
        control.edges().map(|edge| edge.from),
    )?;
    let is_read = |symbol| {
        let mut states = machine.states().ids();
        states.any(|state| control.next(state, symbol).is_some())
    };
    if !alphabet.ids().all(is_read) {
        writeln!(f, "alphabet {}", symbol_list(alphabet.symbols()))?;
    }
    for state in machine.states().ids() {
        if let Some(output) = machine.state_output(state) {
            writeln!(f, "output {} = {}", name(state), word_text(output))?;
        }
    }
    for state in machine.states().ids() {
        for symbol in alphabet.ids() {
            let Some((to, output)) = machine.step(state, symbol) else {
                continue;
            };
            write!(
                f,
                "{} -> {} : {}",
                name(state),
                name(to),
                symbol_text(alphabet.symbol(symbol))
            )?;
            match machine.state_output(to) {
                Some(_) => writeln!(f)?,
                None => writeln!(f, " / {}", word_text(output))?,
            }
        }
    }
    Ok(())
}
