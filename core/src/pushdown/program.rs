//! A PDA as single actions on numbered nodes and symbols, which is what the search runs.

use super::{Acceptance, Pda};
use crate::{Budget, Result, Symbol};

/// No symbol, or no move.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Read(u32),
    Push(u32),
    Pop,
    Stay,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    /// The symbol that must be on top, or `NONE` for any stack.
    pub top: u32,
    pub action: Action,
    pub to: u32,
    /// The move that this instruction begins, or `NONE`.
    pub begins: u32,
}

/// The nodes are the states, then `entry`, then `drain`, then the points inside moves.
pub(super) struct Program {
    pub nodes: Vec<Vec<Instruction>>,
    pub entry: u32,
    /// Entered on acceptance. It empties the stack, so that every accepting run ends alike.
    pub drain: u32,
}

impl Program {
    pub fn new(pda: &Pda, budget: &Budget) -> Result<Self> {
        let states = pda.states().len();
        let mut program = Self {
            nodes: vec![Vec::new(); states + 2],
            entry: states as u32,
            drain: states as u32 + 1,
        };
        let id = |symbol: &Symbol| {
            pda.stack_alphabet()
                .id(symbol)
                .map_or(NONE, |id| id.index() as u32)
        };
        let start = pda
            .bottom()
            .map_or(Action::Stay, |bottom| Action::Push(id(bottom)));
        program.chain(
            program.entry,
            &[(NONE, start)],
            pda.start().index() as u32,
            NONE,
        );
        if let Acceptance::FinalStates(_) = pda.acceptance() {
            program.chain(program.drain, &[(NONE, Action::Pop)], program.drain, NONE);
        }
        let mut actions = Vec::new();
        for (index, step) in pda.moves().iter().enumerate() {
            budget.tick()?;
            // A symbol that is popped and pushed back need only be looked at.
            let keeps = step.pop.len() == 1 && step.push.last() == step.pop.last();
            let (pop, push) = if keeps {
                (&[][..], &step.push[..step.push.len() - 1])
            } else {
                (&*step.pop, &*step.push)
            };
            let read = step
                .read
                .as_ref()
                .and_then(|symbol| pda.alphabet().id(symbol));
            actions.clear();
            actions.extend(read.map(|symbol| (NONE, Action::Read(symbol.index() as u32))));
            actions.extend(pop.iter().map(|symbol| (id(symbol), Action::Pop)));
            actions.extend(
                push.iter()
                    .rev()
                    .map(|symbol| (NONE, Action::Push(id(symbol)))),
            );
            if actions.is_empty() {
                actions.push((NONE, Action::Stay));
            }
            actions[0].0 = step.pop.first().map_or(NONE, id);
            program.chain(
                step.from.index() as u32,
                &actions,
                step.to.index() as u32,
                index as u32,
            );
        }
        Ok(program)
    }

    fn chain(&mut self, mut from: u32, actions: &[(u32, Action)], end: u32, mut begins: u32) {
        for (index, &(top, action)) in actions.iter().enumerate() {
            let to = if index + 1 == actions.len() {
                end
            } else {
                self.nodes.len() as u32
            };
            if to != end {
                self.nodes.push(Vec::new());
            }
            self.nodes[from as usize].push(Instruction {
                top,
                action,
                to,
                begins,
            });
            from = to;
            begins = NONE;
        }
    }
}
