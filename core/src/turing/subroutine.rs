//! Machines used as parts of others: `p -> q : call M`.

use std::collections::HashSet;
use std::sync::Arc;

use super::assembly::combinations;
use super::{Shift, TapeKind, Tm, TmBuilder};
use crate::notation::{MoveText, StateTable, Target};
use crate::{Budget, Error, Result, Span, StateId, Symbol, SymbolId};

/// Gives the machine that the text at a span of the block names.
pub type Subroutines<'a> = &'a dyn Fn(Span) -> Result<Arc<Tm>>;

/// In `from`, run `machine` from where the heads are; then go on in `accepted` or `rejected`.
pub(super) struct Call {
    pub machine: Arc<Tm>,
    name: String,
    from: StateId,
    accepted: StateId,
    rejected: Option<StateId>,
    span: Span,
}

impl Call {
    /// The call that an arrow stands for, if it is one.
    pub fn read(
        text: &MoveText,
        states: &mut StateTable,
        subroutines: Subroutines,
    ) -> Result<Option<Self>> {
        let (Target::Arrow(accepted), mut label) = (text.target, text.label) else {
            return Ok(None);
        };
        if !label.eat_keyword("call") || !label.rest().starts_with(char::is_alphabetic) {
            return Ok(None);
        }
        let name = label.state()?;
        let rejected = if label.eat_keyword("else") {
            Some(states.read(&mut label)?)
        } else {
            None
        };
        label
            .finish()
            .map_err(|error| error.with_hint("write p -> q : call M, or p -> q : call M else r"))?;
        let machine = subroutines(name.span.clone()).map_err(|error| error.at(name.span))?;
        Ok(Some(Self {
            machine,
            name: name.text,
            from: text.from,
            accepted,
            rejected,
            span: text.span.clone(),
        }))
    }

    fn check(&self, builder: &TmBuilder) -> Result<()> {
        let machine = &self.machine;
        let name = &self.name;
        if (machine.tapes, machine.heads, machine.tracks)
            != (builder.tapes, builder.heads, builder.tracks)
        {
            return Err(Error::new(format!(
                "{name} does not have the same tapes, heads and tracks as this machine"
            )));
        }
        if machine.kind != TapeKind::TwoWay && machine.kind != builder.kind {
            return Err(Error::new(format!(
                "{name} counts on an end of the tape that this machine does not have"
            ))
            .with_hint("give both the same kind of tape"));
        }
        if machine.is_halting(machine.start) {
            return Err(Error::new(format!(
                "{name} halts in its start state, so calling it does nothing"
            )));
        }
        if machine.accepting.is_clear() && self.rejected.is_none() {
            return Err(Error::new(format!(
                "{name} has no accept state, so it would never return"
            ))
            .with_hint(format!(
                "give it one, or say where to go when it stops: call {name} else q"
            )));
        }
        if machine
            .symbols
            .id(&builder.blank)
            .is_some_and(|id| id != machine.blank)
        {
            return Err(Error::new(format!(
                "{name} uses this machine's blank, {}, as a symbol",
                builder.blank
            ))
            .with_hint("choose another blank with a `blank` line"));
        }
        if builder.moves.iter().any(|(from, _, _)| *from == self.from) {
            return Err(Error::new(format!(
                "the state that calls {name} cannot have other moves"
            ))
            .with_hint("make the call from a state of its own"));
        }
        Ok(())
    }

    /// The caller's symbol for each of the subroutine's.
    fn symbols(&self, builder: &mut TmBuilder) -> Vec<Symbol> {
        let machine = &self.machine;
        let blank = builder.blank.clone();
        let own = |symbol: &Symbol| {
            if symbol == machine.symbol(machine.blank) {
                &blank
            } else {
                symbol
            }
            .clone()
        };
        let cell = |id: SymbolId| {
            (0..machine.tracks)
                .map(|track| own(machine.on_track(id, track)))
                .collect::<Vec<_>>()
        };
        machine
            .symbols
            .ids()
            .map(|id| builder.stacked(&cell(id)))
            .collect()
    }

    /// Copies the moves, and gives the states in which the copy can be stuck.
    fn copy(&self, builder: &mut TmBuilder, budget: &Budget) -> Result<Vec<StateId>> {
        self.check(builder)?;
        let machine = &self.machine;
        let symbols = self.symbols(builder);
        let mut copies = Vec::new();
        for state in machine.names.ids() {
            copies.push(match self.rejected {
                _ if state == machine.start => self.from,
                _ if machine.is_accepting(state) => self.accepted,
                Some(rejected) if machine.is_rejecting(state) => rejected,
                _ => builder.fresh_state(&format!("{}.{}", self.name, machine.names.get(state))),
            });
        }
        for transition in machine.groups().flatten() {
            let named = |id: SymbolId| symbols[id.index()].clone();
            let actions = transition
                .actions
                .iter()
                .map(|action| (named(action.read), named(action.write), action.shift));
            builder.add(
                copies[transition.from.index()],
                copies[transition.to.index()],
                actions,
                budget,
            )?;
        }
        Ok(machine
            .names
            .ids()
            .filter(|&state| !machine.is_halting(state))
            .map(|state| copies[state.index()])
            .collect())
    }
}

/// Gives each call its own copy of the machine that it calls.
pub(super) fn copy_in(calls: &[Call], builder: &mut TmBuilder, budget: &Budget) -> Result<()> {
    let mut failures = Vec::new();
    for call in calls {
        let working = call
            .copy(builder, budget)
            .map_err(|error| error.at(call.span.clone()))?;
        failures.extend(call.rejected.map(|rejected| (working, rejected)));
    }
    if failures.is_empty() {
        return Ok(());
    }
    // Only now are all the symbols known on which a subroutine can be stuck.
    let symbols = vec![builder.tape_symbols(); builder.heads];
    let defined: HashSet<(StateId, Vec<Symbol>)> = (builder.moves.iter())
        .map(|(from, _, actions)| {
            (
                *from,
                actions.iter().map(|(read, _, _)| read.clone()).collect(),
            )
        })
        .collect();
    for (state, rejected) in failures
        .iter()
        .flat_map(|(working, to)| working.iter().map(move |state| (*state, *to)))
    {
        for reads in
            combinations(&symbols).filter(|reads| !defined.contains(&(state, reads.clone())))
        {
            builder.add(
                state,
                rejected,
                reads
                    .into_iter()
                    .map(|read| (read.clone(), read, Shift::Stay)),
                budget,
            )?;
        }
    }
    Ok(())
}
