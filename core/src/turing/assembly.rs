//! Builds machines with several tapes from rules that mention only the tapes they care about.

use std::collections::BTreeSet;

use super::builder::unused_symbol;
use super::{Action, NamedAction, Shift, Tm, TmBuilder};
use crate::{Alphabet, Budget, Recorder, Result, StateId, Symbol};

/// The job that a group of moves does in a constructed machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Sets the tapes up.
    Prepare,
    /// Copies input to a work tape.
    Load,
    /// Guesses the word for a work tape.
    Guess,
    /// Makes the moves of the machine that is simulated.
    Simulate,
    /// Finds the symbols under the simulated heads.
    Collect,
    /// Writes under the simulated heads and moves them.
    Update,
    /// Deals with a simulated machine that has no move.
    GiveUp,
    /// Clears the work tapes.
    Erase,
    /// Turns to the next branch.
    Advance,
    /// Accepts.
    Finish,
}

/// A family of moves in a constructed machine: the working of a construction.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// What it is for.
    pub role: Role,
    /// The state it leaves.
    pub from: StateId,
    /// The state it enters.
    pub to: StateId,
    /// What it does on some of the tapes. On the others it reads anything and does nothing.
    pub parts: Vec<RulePart>,
}

/// What a [`Rule`] does on one tape.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RulePart {
    /// The tape, counted from 0.
    pub tape: usize,
    /// The symbols on which it applies.
    pub reads: Reads,
    /// What it writes, unless it leaves the cell as it is.
    pub write: Option<Symbol>,
    /// Where the head goes.
    pub shift: Shift,
}

/// The symbols on which a [`RulePart`] applies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reads {
    /// Every symbol.
    Any,
    /// Every symbol but the blank.
    NotBlank,
    /// These.
    OneOf(Vec<Symbol>),
}

/// Reads `symbol` on `tape`, and leaves it and the head as they are.
pub(super) fn on(tape: usize, symbol: &Symbol) -> RulePart {
    among(tape, std::slice::from_ref(symbol))
}

pub(super) fn among(tape: usize, symbols: &[Symbol]) -> RulePart {
    RulePart {
        reads: Reads::OneOf(symbols.to_vec()),
        ..any(tape)
    }
}

pub(super) fn any(tape: usize) -> RulePart {
    RulePart {
        tape,
        reads: Reads::Any,
        write: None,
        shift: Shift::Stay,
    }
}

pub(super) fn not_blank(tape: usize) -> RulePart {
    RulePart {
        reads: Reads::NotBlank,
        ..any(tape)
    }
}

impl RulePart {
    pub(super) fn put(self, symbol: &Symbol) -> Self {
        Self {
            write: Some(symbol.clone()),
            ..self
        }
    }

    pub(super) fn go(self, shift: Shift) -> Self {
        Self { shift, ..self }
    }

    pub(super) fn left(self) -> Self {
        self.go(Shift::Left)
    }

    pub(super) fn right(self) -> Self {
        self.go(Shift::Right)
    }
}

/// Every way to take one item from each list, in order, built one at a time.
pub(super) fn combinations<T: Clone>(lists: &[Vec<T>]) -> impl Iterator<Item = Vec<T>> {
    let first = lists
        .iter()
        .all(|list| !list.is_empty())
        .then(|| vec![0; lists.len()]);
    let successor = move |digits: &Vec<usize>| {
        let place = (0..lists.len()).rfind(|&place| digits[place] + 1 < lists[place].len())?;
        Some(
            [
                &digits[..place],
                &[digits[place] + 1],
                &vec![0; lists.len() - place - 1],
            ]
            .concat(),
        )
    };
    let pick = move |digits: Vec<usize>| {
        digits
            .iter()
            .zip(lists)
            .map(|(&digit, list)| list[digit].clone())
            .collect()
    };
    std::iter::successors(first, successor).map(pick)
}

/// A machine with two-way tapes and one head on each, placed on the tapes from `offset` on.
#[derive(Clone, Copy)]
pub(super) struct Guest<'m> {
    pub machine: &'m Tm,
    pub offset: usize,
    /// Written in place of the blank, so that the cells it has used can be found and erased.
    pub pad: Option<&'m Symbol>,
}

pub(super) struct Assembly<'a> {
    builder: TmBuilder,
    input: Alphabet,
    pub blank: Symbol,
    /// The role of the rules that are added next.
    pub role: Role,
    /// Whether the head of each tape is known to rest on a blank; knowing it spares many moves.
    parked: Vec<bool>,
    rules: Vec<(Rule, Vec<bool>)>,
    budget: &'a Budget,
}

impl<'a> Assembly<'a> {
    /// Its blank is no input symbol, and no other symbol of the machines that it is to simulate.
    pub fn new(tapes: usize, input: Alphabet, guests: &[&Tm], budget: &'a Budget) -> Self {
        let is_used = |symbol: &Symbol| {
            guests
                .iter()
                .any(|tm| tm.symbols.id(symbol).is_some_and(|id| id != tm.blank))
        };
        let liked = guests
            .first()
            .map_or("_", |first| first.symbol(first.blank).as_str());
        let blank = unused_symbol(liked, |symbol| input.contains(symbol) || is_used(symbol));
        Self::with_blank(tapes, input, blank, budget)
    }

    pub fn with_blank(tapes: usize, input: Alphabet, blank: Symbol, budget: &'a Budget) -> Self {
        let mut builder = TmBuilder::new(blank.clone());
        builder.tapes(tapes).alphabet(input.clone());
        Self {
            builder,
            input,
            blank,
            role: Role::Prepare,
            parked: vec![false; tapes],
            rules: Vec::new(),
            budget,
        }
    }

    /// A new state. The first is the start state.
    pub fn state(&mut self, name: &str) -> StateId {
        let state = self.builder.fresh_state(name);
        if state.index() == 0 {
            self.builder.start(state);
        }
        state
    }

    pub fn states<const N: usize>(&mut self, names: [&str; N]) -> [StateId; N] {
        names.map(|name| self.state(name))
    }

    pub fn start(&mut self, state: StateId) {
        self.builder.start(state);
    }

    pub fn accept_state(&mut self) -> StateId {
        let state = self.state("accept");
        self.builder.accept(state);
        state
    }

    pub fn reject_state(&mut self) -> StateId {
        let state = self.state("reject");
        self.builder.reject(state);
        state
    }

    /// Promises that in the rules that follow, these heads rest on a blank unless a rule mentions
    /// them.
    pub fn park(&mut self, tapes: impl IntoIterator<Item = usize>) {
        self.parked.fill(false);
        for tape in tapes {
            self.parked[tape] = true;
        }
    }

    pub fn on_blank(&self, tape: usize) -> RulePart {
        on(tape, &self.blank)
    }

    pub fn rule(
        &mut self,
        from: StateId,
        to: StateId,
        parts: impl IntoIterator<Item = RulePart>,
    ) -> Result<()> {
        self.budget.check(crate::Limit::Rules, self.rules.len())?;
        let mut parts: Vec<RulePart> = parts.into_iter().collect();
        parts.sort_by_key(|part| part.tape);
        self.rules.push((
            Rule {
                role: self.role,
                from,
                to,
                parts,
            },
            self.parked.clone(),
        ));
        Ok(())
    }

    /// What a guest does in one move.
    pub fn parts(&self, guest: Guest, actions: &[Action]) -> Vec<RulePart> {
        let part = |(head, action): (usize, &Action)| {
            let write = self.spellings(guest, action.write).pop();
            RulePart {
                write,
                ..among(guest.offset + head, &self.spellings(guest, action.read)).go(action.shift)
            }
        };
        actions.iter().enumerate().map(part).collect()
    }

    /// How a guest's symbol may appear here; the last is how it is written.
    fn spellings(&self, guest: Guest, id: crate::SymbolId) -> Vec<Symbol> {
        if id != guest.machine.blank {
            return vec![guest.machine.symbol(id).clone()];
        }
        [&self.blank]
            .into_iter()
            .chain(guest.pad)
            .cloned()
            .collect()
    }

    /// What a guest may be scanning in `state` when it has at most `most` moves to choose from.
    pub fn short_of_moves(
        &self,
        guest: Guest,
        state: StateId,
        most: usize,
    ) -> Result<Vec<Vec<RulePart>>> {
        let machine = guest.machine;
        let alphabets: Vec<_> = (0..machine.tapes)
            .map(|tape| machine.symbols_on(tape, &self.input))
            .collect();
        let last = machine.tapes - 1;
        let others = &alphabets[..machine.tapes - 1];
        let mut cases = Vec::new();
        for prefix in combinations(others) {
            self.budget.check(crate::Limit::Rules, cases.len())?;
            let is_short = |id: &&_| {
                machine
                    .choices(state, prefix.iter().copied().chain([**id]))
                    .len()
                    <= most
            };
            let lasts: Vec<_> = alphabets[last]
                .iter()
                .filter(is_short)
                .flat_map(|&id| self.spellings(guest, id))
                .collect();
            if !lasts.is_empty() {
                let parts = prefix
                    .iter()
                    .enumerate()
                    .map(|(tape, &id)| among(guest.offset + tape, &self.spellings(guest, id)));
                cases.push(parts.chain([among(guest.offset + last, &lasts)]).collect());
            }
        }
        Ok(cases)
    }

    /// A state for each of a guest's, with `accepted` for its accept states.
    pub fn copy_states(&mut self, machine: &Tm, prefix: &str, accepted: StateId) -> Vec<StateId> {
        let mut copy = |state| self.state(&format!("{prefix}{}", machine.names.get(state)));
        machine
            .names
            .ids()
            .map(|state| {
                if machine.is_accepting(state) {
                    accepted
                } else {
                    copy(state)
                }
            })
            .collect()
    }

    /// Copies a guest's moves between these copies of its states.
    pub fn copy_moves(&mut self, guest: Guest, states: &[StateId]) -> Result<()> {
        self.role = Role::Simulate;
        for transition in guest.machine.groups().flatten() {
            let parts = self.parts(guest, &transition.actions);
            self.rule(
                states[transition.from.index()],
                states[transition.to.index()],
                parts,
            )?;
        }
        Ok(())
    }

    /// From `state`, with a head just after a word, goes to the word's first symbol and enters
    /// `then`.
    pub fn rewind(&mut self, state: StateId, tape: usize, then: StateId) -> Result<()> {
        let back = self.state(&format!("back{}", tape + 1));
        self.rule(state, back, [self.on_blank(tape).left()])?;
        self.rule(back, back, [not_blank(tape).left()])?;
        self.rule(back, then, [self.on_blank(tape).right()])
    }

    /// From `state`, blanks every tape of a guest that writes `pad` for blanks, and enters `then`.
    pub fn erase(
        &mut self,
        mut state: StateId,
        tapes: std::ops::Range<usize>,
        pad: &Symbol,
        then: StateId,
    ) -> Result<()> {
        self.role = Role::Erase;
        for tape in tapes.clone() {
            let seek = self.state(&format!("seek{}", tape + 1));
            let wipe = self.state(&format!("wipe{}", tape + 1));
            let next = if tape + 1 == tapes.end {
                then
            } else {
                self.state(&format!("erase{}", tape + 2))
            };
            self.rule(state, seek, [any(tape).put(pad).right()])?;
            self.rule(seek, seek, [not_blank(tape).right()])?;
            self.rule(seek, wipe, [self.on_blank(tape).left()])?;
            self.rule(wipe, wipe, [not_blank(tape).put(&self.blank).left()])?;
            self.rule(wipe, next, [self.on_blank(tape)])?;
            self.parked[tape] = true;
            state = next;
        }
        Ok(())
    }

    /// A symbol for a guest to write in place of the blank.
    pub fn pad_for(&self, machine: &Tm) -> Symbol {
        unused_symbol("□", |symbol| {
            *symbol == self.blank || machine.symbols.contains(symbol) || self.input.contains(symbol)
        })
    }

    /// Expands every rule over the symbols that can be on each tape.
    pub fn finish(mut self, working: &mut Recorder<Rule>) -> Result<Tm> {
        let mut alphabets = vec![BTreeSet::from([self.blank.clone()]); self.parked.len()];
        alphabets[0].extend(self.input.symbols().iter().cloned());
        for part in self.rules.iter().flat_map(|(rule, _)| &rule.parts) {
            alphabets[part.tape].extend(part.write.clone());
        }
        for (rule, parked) in self.rules {
            self.budget.tick()?;
            let actions_on = |tape: usize| -> Vec<NamedAction> {
                let idle = if parked[tape] {
                    on(tape, &self.blank)
                } else {
                    any(tape)
                };
                let part = rule
                    .parts
                    .iter()
                    .find(|part| part.tape == tape)
                    .unwrap_or(&idle);
                let applies = |symbol: &&Symbol| match &part.reads {
                    Reads::Any => true,
                    Reads::NotBlank => **symbol != self.blank,
                    Reads::OneOf(symbols) => symbols.contains(symbol),
                };
                let action = |read: &Symbol| {
                    (
                        read.clone(),
                        part.write.as_ref().unwrap_or(read).clone(),
                        part.shift,
                    )
                };
                alphabets[tape].iter().filter(applies).map(action).collect()
            };
            for actions in combinations(&(0..alphabets.len()).map(actions_on).collect::<Vec<_>>()) {
                self.builder.add(rule.from, rule.to, actions, self.budget)?;
            }
            working.record(|| rule);
        }
        self.builder.build(self.budget)
    }
}
