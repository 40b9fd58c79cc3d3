//! A machine from another tool, built by writing its block. Its labels then mean what they mean in
//! any block, and get the same errors and warnings.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use deltahat_core::layout::Layout;
use deltahat_core::notation::quote;
use deltahat_core::{Budget, ErrorKind, Limit, Parsed, Result, Span};
use deltahat_lang::Value;

use super::cell;
use super::table::Request;
use crate::machine::layout::{states_of, with_layout};

#[derive(Default)]
pub struct Blueprint {
    pub states: Vec<State>,
    pub directives: Vec<String>,
    pub arrows: Vec<Arrow>,
}

#[derive(Default)]
pub struct State {
    pub name: String,
    pub is_start: bool,
    pub is_final: bool,
    /// In pixels, with y downwards.
    pub position: Option<(f64, f64)>,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    /// As a block has it after the colon.
    pub label: String,
    pub span: Option<Span>,
}

impl Blueprint {
    /// Adds a state, with primes after its name if another has that name.
    pub fn add_states(&mut self, states: Vec<State>, budget: &Budget) -> Result<()> {
        budget.check(Limit::States, self.states.len() + states.len())?;
        let mut taken: HashSet<String> = self.states.iter().map(|old| old.name.clone()).collect();
        for mut state in states {
            while !taken.insert(state.name.clone()) {
                budget.tick()?;
                state.name.push('\'');
            }
            self.states.push(state);
        }
        Ok(())
    }

    pub fn quoted(&self, state: usize) -> String {
        quote(&self.states[state].name)
    }

    /// A DFA if the moves allow it, and otherwise an NFA.
    pub fn build_finite(&self, request: Request) -> Result<Parsed<Value>> {
        match self.build("dfa", request) {
            Err(error) if error.kind == ErrorKind::Invalid => self.build("nfa", request),
            built => built,
        }
    }

    pub fn build(&self, kind: &str, request: Request) -> Result<Parsed<Value>> {
        let mut lines = vec![format!("{kind} M {{")];
        lines.extend(self.list("states", |_| true));
        lines.extend(self.list("start", |state| state.is_start));
        lines.extend(self.list("accept", |state| state.is_final));
        lines.extend(self.directives.iter().cloned());
        let first_arrow_line = lines.len() + 1;
        for arrow in &self.arrows {
            request.budget.tick()?;
            let from = self.quoted(arrow.from);
            let to = self.quoted(arrow.to);
            lines.push(format!("{from} -> {to} : {}", arrow.label));
        }
        lines.push("}".into());
        let at_fault = Cell::new(None);
        let place = |line: usize| {
            let index = line.checked_sub(first_arrow_line);
            let Some(arrow) = index.and_then(|index| self.arrows.get(index)) else {
                return format!("for `{kind}`: ");
            };
            at_fault.set(arrow.span.clone());
            let from = &self.states[arrow.from].name;
            let to = &self.states[arrow.to].name;
            format!("`{}` from {from} to {to}, for `{kind}`: ", arrow.label)
        };
        let built = cell::evaluate(&lines.join("\n"), request.session, place);
        let mut built = built.map_err(|mut error| {
            error.span = at_fault.take();
            error
        })?;
        if let Some(placed) = self.with_positions(&built.value) {
            built.value = placed;
        }
        Ok(built)
    }

    /// The line that names the chosen states, if there are any.
    fn list(&self, directive: &str, chosen: fn(&State) -> bool) -> Option<String> {
        let states = self.states.iter().filter(|state| chosen(state));
        let names: Vec<String> = states.map(|state| quote(&state.name)).collect();
        (!names.is_empty()).then(|| format!("{directive} {}", names.join(", ")))
    }

    /// The machine with its author's positions, if each state has one to itself.
    fn with_positions(&self, machine: &Value) -> Option<Value> {
        let mut positions = HashMap::new();
        let mut occupied = HashSet::new();
        for state in &self.states {
            match state.position {
                Some((x, y)) if (x + y).is_finite() && occupied.insert((x as i64, y as i64)) => {
                    positions.insert(state.name.as_str(), (x, y));
                }
                _ => return None,
            }
        }
        let states = states_of(machine)?;
        let place = |state| positions.get(states.get(state)).copied();
        let layout = Layout {
            places: states.ids().map(place).collect(),
            ..Layout::default()
        };
        with_layout(machine, &layout)
    }
}
