//! Several tapes or heads, simulated by one head on a tape with tracks.

use std::borrow::Cow;
use std::collections::HashMap;

use super::assembly::{combinations, on};
use super::builder::unused_symbol;
use super::two_way::two_way;
use super::{Action, Role, Rule, Shift, Tm, TmBuilder};
use crate::{Budget, Limit, Recorder, Result, StateId, Symbol, SymbolId};

/// A machine for the same language with one head on one two-way tape.
///
/// Each tape becomes a track, followed by a track for each of its heads, with `^` where the head
/// is. A machine with two-way tapes keeps the ids of its states and, if it has no tracks, its
/// output.
pub fn single_tape(machine: &Tm, budget: &Budget, working: &mut Recorder<Rule>) -> Result<Tm> {
    let machine = two_way(machine, budget)?;
    if machine.heads == 1 {
        return Ok(machine.into_owned());
    }
    let blank = machine.symbol(machine.blank).clone();
    let mut builder = TmBuilder::new(blank.clone());
    builder
        .tracks(machine.tapes + machine.heads)
        .alphabet(machine.input.clone());
    let mark = unused_symbol("^", |symbol| *symbol == blank);
    let mut simulation = Simulation {
        machine: &machine,
        builder,
        mark,
        ids: HashMap::new(),
        phases: Vec::new(),
        budget,
        working,
    };
    simulation.build()?;
    simulation.builder.build(budget)
}

/// What the finite control remembers.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Phase {
    /// Placing every mark on the first cell.
    Begin,
    /// Sweeping right, with the symbols found so far.
    Collect(StateId, Vec<Option<SymbolId>>),
    /// Sweeping left, with what each head has still to do.
    Update(StateId, Pending),
    /// One cell from the sweep, carrying the mark of this head in this direction.
    Place(StateId, Pending, usize, Shift),
}

type Pending = Vec<Option<Action>>;

/// A symbol for each tape, and for each head whether it is here.
#[derive(Clone)]
struct Column {
    symbols: Vec<SymbolId>,
    marks: Vec<bool>,
}

struct Simulation<'a> {
    machine: &'a Tm,
    builder: TmBuilder,
    mark: Symbol,
    ids: HashMap<Phase, StateId>,
    phases: Vec<Phase>,
    budget: &'a Budget,
    working: &'a mut Recorder<Rule>,
}

impl Simulation<'_> {
    fn build(&mut self) -> Result<()> {
        let machine = self.machine;
        for state in machine.names.ids() {
            self.state(self.resting(state));
            if machine.is_accepting(state) {
                self.builder.accept(state);
            } else if machine.is_rejecting(state) {
                self.builder.reject(state);
            }
        }
        let begin = self.state(Phase::Begin);
        self.builder.start(begin);
        let alphabets: Vec<_> = (0..machine.tapes)
            .map(|tape| machine.symbols_on(tape, &machine.input))
            .collect();
        let mut columns = Vec::new();
        for marks in combinations(&vec![vec![false, true]; machine.heads]) {
            for symbols in combinations(&alphabets) {
                self.budget.check(Limit::Rules, columns.len())?;
                columns.push(Column {
                    symbols,
                    marks: marks.clone(),
                });
            }
        }
        let mut done = 0;
        while let Some(phase) = self.phases.get(done).cloned() {
            for column in &columns {
                self.budget.tick()?;
                for (next, written, shift) in self.moves(&phase, column) {
                    self.add(&phase, column, next, &written, shift)?;
                }
            }
            done += 1;
        }
        Ok(())
    }

    /// Between moves: in `state`, at or left of the leftmost mark.
    fn resting(&self, state: StateId) -> Phase {
        Phase::Collect(state, vec![None; self.machine.heads])
    }

    fn moves(&self, phase: &Phase, column: &Column) -> Vec<(Phase, Column, Shift)> {
        let machine = self.machine;
        let mut written = column.clone();
        let (next, shift) = match phase {
            Phase::Begin => {
                let is_input = column.symbols[0] == machine.blank
                    || machine.input.contains(machine.symbol(column.symbols[0]));
                if !is_input
                    || column.marks.contains(&true)
                    || column.symbols[1..].iter().any(|&id| id != machine.blank)
                {
                    return Vec::new();
                }
                written.marks.fill(true);
                (self.resting(machine.start), Shift::Stay)
            }
            Phase::Collect(state, found) => return self.collect(*state, found, column),
            Phase::Update(to, pending) if pending.iter().all(Option::is_none) => {
                (self.resting(*to), Shift::Left)
            }
            Phase::Update(to, pending) => {
                let mut rest = pending.clone();
                match (0..machine.heads)
                    .filter(|&head| column.marks[head])
                    .find_map(|h| Some((h, rest[h].take()?)))
                {
                    None => (phase.clone(), Shift::Left),
                    Some((head, action)) => {
                        if action.write != action.read {
                            written.symbols[machine.tape_of(head)] = action.write;
                        }
                        written.marks[head] = action.shift == Shift::Stay;
                        match action.shift {
                            Shift::Stay => (Phase::Update(*to, rest), Shift::Stay),
                            shift => (Phase::Place(*to, rest, head, shift), shift),
                        }
                    }
                }
            }
            Phase::Place(_, _, head, _) if column.marks[*head] => return Vec::new(),
            Phase::Place(to, pending, head, shift) => {
                written.marks[*head] = true;
                (Phase::Update(*to, pending.clone()), shift.opposite())
            }
        };
        vec![(next, written, shift)]
    }

    fn collect(
        &self,
        state: StateId,
        found: &[Option<SymbolId>],
        column: &Column,
    ) -> Vec<(Phase, Column, Shift)> {
        let mut found = found.to_vec();
        for head in (0..self.machine.heads).filter(|&head| column.marks[head]) {
            if found[head]
                .replace(column.symbols[self.machine.tape_of(head)])
                .is_some()
            {
                return Vec::new();
            }
        }
        let fits = |actions: &[Action]| {
            actions
                .iter()
                .zip(&found)
                .all(|(action, id)| id.is_none_or(|id| id == action.read))
        };
        let mut possible = self
            .machine
            .transitions_from(state)
            .iter()
            .filter(|transition| fits(&transition.actions));
        if found.contains(&None) {
            let onward = possible.next().map(|_| {
                (
                    Phase::Collect(state, found.clone()),
                    column.clone(),
                    Shift::Right,
                )
            });
            return onward.into_iter().collect();
        }
        let update =
            |to, actions: &[Action]| Phase::Update(to, actions.iter().copied().map(Some).collect());
        possible
            .map(|transition| {
                (
                    update(transition.to, &transition.actions),
                    column.clone(),
                    Shift::Stay,
                )
            })
            .collect()
    }

    fn add(
        &mut self,
        phase: &Phase,
        read: &Column,
        next: Phase,
        written: &Column,
        shift: Shift,
    ) -> Result<()> {
        let from = self.ids[phase];
        let to = self.state(next);
        let read = self.symbol(read);
        let write = self.symbol(written);
        let role = match phase {
            Phase::Begin => Role::Prepare,
            Phase::Collect(..) => Role::Collect,
            Phase::Update(..) | Phase::Place(..) => Role::Update,
        };
        // Merely passing over a cell is not worth a line of the working.
        let is_finished =
            matches!(phase, Phase::Update(_, pending) if pending.iter().all(Option::is_none));
        if read != write || (from != to && !is_finished) {
            self.working.record(|| Rule {
                role,
                from,
                to,
                parts: vec![on(0, &read).put(&write).go(shift)],
            });
        }
        self.builder
            .add(from, to, [(read, write, shift)], self.budget)
    }

    fn symbol(&mut self, column: &Column) -> Symbol {
        let machine = self.machine;
        let mut tracks = Vec::new();
        for (head, &here) in column.marks.iter().enumerate() {
            tracks.extend(
                column
                    .symbols
                    .get(head)
                    .map(|&id| machine.symbol(id).clone()),
            );
            tracks.push(
                if here {
                    &self.mark
                } else {
                    machine.symbol(machine.blank)
                }
                .clone(),
            );
        }
        self.builder.stacked(&tracks)
    }

    fn state(&mut self, phase: Phase) -> StateId {
        if let Some(&known) = self.ids.get(&phase) {
            return known;
        }
        let state = self.builder.fresh_state(&self.name(&phase));
        self.ids.insert(phase.clone(), state);
        self.phases.push(phase);
        state
    }

    fn name(&self, phase: &Phase) -> String {
        let machine = self.machine;
        let bracketed = |state: &StateId, notes: Vec<String>| {
            format!("[{},{}]", machine.names.get(*state), notes.join(","))
        };
        let task = |action: &Option<Action>| match action {
            Some(action) => format!("{}{}", machine.symbol(action.write), action.shift.letter()),
            None => "✓".to_owned(),
        };
        match phase {
            Phase::Begin => "begin".to_owned(),
            Phase::Collect(state, found) if found.iter().all(Option::is_none) => {
                machine.names.get(*state).to_owned()
            }
            Phase::Collect(state, found) => bracketed(
                state,
                found
                    .iter()
                    .map(|id| id.map_or("?", |id| machine.symbol(id).as_str()).into())
                    .collect(),
            ),
            Phase::Update(to, pending) => bracketed(to, pending.iter().map(task).collect()),
            Phase::Place(to, pending, head, shift) => {
                let mut notes: Vec<String> = pending.iter().map(task).collect();
                notes[*head] = format!("{}{}", self.mark, shift.letter());
                bracketed(to, notes)
            }
        }
    }
}

/// A machine for the same language with two-way tapes and one head on each.
pub(super) fn standard<'m>(machine: &'m Tm, budget: &Budget) -> Result<Cow<'m, Tm>> {
    if machine.heads > machine.tapes {
        return single_tape(machine, budget, &mut Recorder::off()).map(Cow::Owned);
    }
    two_way(machine, budget)
}
