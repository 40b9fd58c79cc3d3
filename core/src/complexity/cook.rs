//! Cook's reduction: a formula that says that a machine accepts a word within a number of steps.

use std::ops::RangeInclusive;

use super::{Assignment, Formula};
use crate::turing::{LEFT_END, RIGHT_END, TapeKind, Tm};
use crate::{Budget, Error, Limit, Result, StateId, Symbol, SymbolId, Word};

/// One row of a tableau: a configuration.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The state.
    pub state: StateId,
    /// The position of the head, where 0 is the first input symbol.
    pub head: isize,
    /// The symbol at each of [`Cook::positions`].
    pub cells: Vec<SymbolId>,
}

/// The result of [`cook`].
#[derive(Clone, Debug)]
pub struct Cook {
    machine: Tm,
    input: Word,
    steps: usize,
    positions: RangeInclusive<isize>,
    states: Vec<Vec<Formula>>,
    /// By time, then by position counted from the first.
    heads: Vec<Vec<Formula>>,
    /// By time, position and symbol.
    cells: Vec<Vec<Vec<Formula>>>,
    groups: Vec<(&'static str, Vec<Formula>)>,
}

/// Clauses that can be satisfied exactly if `machine`, which has one head, can accept `input`
/// within `steps` moves. The variables are `state[t,q]`, `head[t,i]`, `cell[t,i,a]` and
/// `move[t,k]`, where move 0 is to stay in an accept state.
pub fn cook(machine: &Tm, input: &Word, steps: usize, budget: &Budget) -> Result<Cook> {
    if machine.heads() > 1 {
        return Err(Error::new("a tableau has one tape and one head")
            .with_hint("convert the machine to a single tape first"));
    }
    let symbols = machine.tape_alphabet();
    let typed = encode_input(machine, input)?;
    check_size(machine, input, steps, budget)?;
    let positions = reachable_positions(machine, input, steps);
    let tape = first_row(machine, &typed, &positions);

    let variable = |name: String| Formula::variable(Symbol::new(&name));
    let states_at = |t| {
        let name = |q| format!("state[{t},{}]", machine.states().get(q));
        machine.states().ids().map(name).map(variable).collect()
    };
    let heads_at = |t| {
        let name = |i| format!("head[{t},{i}]");
        positions.clone().map(name).map(variable).collect()
    };
    let cell = |t, i| {
        let name = |a| format!("cell[{t},{i},{a}]");
        symbols.symbols().iter().map(name).map(variable).collect()
    };
    let cells_at = |t| positions.clone().map(|i| cell(t, i)).collect();
    let mut cook = Cook {
        states: (0..=steps).map(states_at).collect(),
        heads: (0..=steps).map(heads_at).collect(),
        cells: (0..=steps).map(cells_at).collect(),
        machine: machine.clone(),
        input: input.clone(),
        steps,
        positions,
        groups: Vec::new(),
    };
    let mut clauses = Clauses {
        groups: Vec::new(),
        count: 0,
        budget,
    };
    cook.constrain(&tape, &mut clauses)?;
    cook.groups = clauses.groups;
    Ok(cook)
}

fn encode_input(machine: &Tm, input: &Word) -> Result<Vec<SymbolId>> {
    let mut ids = Vec::new();
    for symbol in input.iter() {
        match machine.tape_alphabet().id(symbol) {
            Some(id) if id == machine.blank() || machine.admits(symbol) => ids.push(id),
            _ => {
                let message = format!("the machine does not read the symbol {symbol}");
                return Err(Error::new(message).with_hint("give a word over its alphabet"));
            }
        }
    }
    Ok(ids)
}

/// Refuses a tableau that is far too large before its variables are made.
fn check_size(machine: &Tm, input: &Word, steps: usize, budget: &Budget) -> Result<()> {
    let width = steps.saturating_mul(2).saturating_add(input.len() + 2);
    let rows = steps.saturating_add(1);
    let cell_variables = width
        .saturating_mul(rows)
        .saturating_mul(machine.tape_alphabet().len());
    let state_variables = machine.states().len().saturating_mul(rows);
    budget.check(Limit::Rules, cell_variables / 2)?;
    budget.check(Limit::Rules, state_variables / 2)
}

/// The cells that hold the input, or that the head can reach in time.
fn reachable_positions(machine: &Tm, input: &Word, steps: usize) -> RangeInclusive<isize> {
    let reach = steps as isize;
    let len = input.len() as isize;
    match machine.tape_kind() {
        TapeKind::Bounded => -1..=len,
        TapeKind::TwoWay => -reach..=reach.max(len - 1),
        TapeKind::OneWay | TapeKind::OneWayStrict => 0..=reach.max(len - 1),
    }
}

/// The input, between blanks or between the end markers of a bounded tape.
fn first_row(machine: &Tm, input: &[SymbolId], positions: &RangeInclusive<isize>) -> Vec<SymbolId> {
    let padding = |end_marker| match machine.tape_alphabet().find(end_marker) {
        Some(id) if machine.tape_kind() == TapeKind::Bounded => id,
        _ => machine.blank(),
    };
    let mut tape = vec![padding(LEFT_END); positions.start().unsigned_abs()];
    tape.extend_from_slice(input);
    tape.resize(positions.clone().count(), padding(RIGHT_END));
    tape
}

struct Clauses<'b> {
    groups: Vec<(&'static str, Vec<Formula>)>,
    count: usize,
    budget: &'b Budget,
}

impl Clauses<'_> {
    fn begin(&mut self, purpose: &'static str) {
        self.groups.push((purpose, Vec::new()));
    }

    /// If all of `given` hold, so does one of `then`.
    fn add<'f>(
        &mut self,
        given: &[&Formula],
        then: impl IntoIterator<Item = &'f Formula>,
    ) -> Result<()> {
        let literals = given
            .iter()
            .map(|variable| variable.not())
            .chain(then.into_iter().cloned());
        let clause = Formula::of_clauses([literals.collect()]);
        if let Some((_, group)) = self.groups.last_mut() {
            group.push(clause);
        }
        self.count += 1;
        self.budget.check(Limit::Rules, self.count)
    }

    fn exactly_one(&mut self, variables: &[Formula]) -> Result<()> {
        self.add(&[], variables)?;
        for (index, one) in variables.iter().enumerate() {
            for other in &variables[index + 1..] {
                self.add(&[one, other], [])?;
            }
        }
        Ok(())
    }
}

impl Cook {
    fn constrain(&self, tape: &[SymbolId], clauses: &mut Clauses) -> Result<()> {
        let machine = &self.machine;
        let states = &self.states;
        let heads = &self.heads;
        let cells = &self.cells;
        let accepting = |t: usize| {
            machine
                .states()
                .ids()
                .filter(|&q| machine.is_accepting(q))
                .map(move |q| &states[t][q.index()])
        };

        clauses.begin("The first row is the start configuration");
        clauses.add(&[], [&states[0][machine.start().index()]])?;
        clauses.add(&[], [&heads[0][self.positions.start().unsigned_abs()]])?;
        for (cell, symbol) in cells[0].iter().zip(tape) {
            clauses.add(&[], [&cell[symbol.index()]])?;
        }

        clauses.begin("Each row has one state, one head position and one symbol in each cell");
        for choices in states.iter().chain(heads).chain(cells.iter().flatten()) {
            clauses.exactly_one(choices)?;
        }

        clauses.begin("A cell that is not under the head keeps its symbol");
        for t in 0..self.steps {
            for (i, head) in heads[t].iter().enumerate() {
                for (now, next) in cells[t][i].iter().zip(&cells[t + 1][i]) {
                    clauses.add(&[now], [head, next])?;
                }
            }
        }

        clauses.begin("Each row follows by a move of the machine, or repeats an accepting row");
        for t in 0..self.steps {
            self.constrain_step(t, clauses)?;
            let rest = move_variable(t, 0);
            clauses.add(&[&rest], accepting(t))?;
            let same_state = states[t].iter().zip(&states[t + 1]);
            let same_head = heads[t].iter().zip(&heads[t + 1]);
            let same_cells = cells[t].iter().flatten().zip(cells[t + 1].iter().flatten());
            for (now, next) in same_state.chain(same_head).chain(same_cells) {
                clauses.add(&[&rest, now], [next])?;
            }
        }

        clauses.begin("The last row accepts");
        if accepting(self.steps).next().is_some() {
            return clauses.add(&[], accepting(self.steps));
        }
        // With no accept state, forbid every state: a clause with no literals could not be written.
        for state in &states[self.steps] {
            clauses.add(&[state], [])?;
        }
        Ok(())
    }

    fn constrain_step(&self, t: usize, clauses: &mut Clauses) -> Result<()> {
        let machine = &self.machine;
        let moves: Vec<_> = machine
            .states()
            .ids()
            .flat_map(|state| machine.transitions_from(state))
            .collect();
        let chosen: Vec<Formula> = (0..=moves.len())
            .map(|number| move_variable(t, number))
            .collect();
        clauses.add(&[], &chosen)?;
        for (transition, made) in moves.into_iter().zip(&chosen[1..]) {
            let action = transition.actions[0];
            clauses.add(&[made], [&self.states[t][transition.from.index()]])?;
            clauses.add(&[made], [&self.states[t + 1][transition.to.index()]])?;
            for (i, head) in self.heads[t].iter().enumerate() {
                // An LBA may step past an end marker as it halts, and the tableau has no cell
                // there.
                let stays_at_the_end =
                    matches!(machine.tape_kind(), TapeKind::OneWay | TapeKind::Bounded)
                        .then_some(i);
                let is_cell = |next: &usize| *next < self.heads[t].len();
                let next = i
                    .checked_add_signed(action.shift.offset())
                    .filter(is_cell)
                    .or(stays_at_the_end);
                clauses.add(&[made, head], [&self.cells[t][i][action.read.index()]])?;
                clauses.add(&[made, head], [&self.cells[t + 1][i][action.write.index()]])?;
                clauses.add(&[made, head], next.map(|next| &self.heads[t + 1][next]))?;
            }
        }
        Ok(())
    }

    /// All the clauses.
    pub fn formula(&self) -> Formula {
        Formula::of_clauses(
            self.groups
                .iter()
                .flat_map(|(_, clauses)| clauses)
                .map(|clause| vec![clause.clone()]),
        )
    }

    /// The clauses, grouped under a sentence that says what they ensure.
    pub fn groups(&self) -> &[(&'static str, Vec<Formula>)] {
        &self.groups
    }

    /// The machine.
    pub fn machine(&self) -> &Tm {
        &self.machine
    }

    /// The word.
    pub fn input(&self) -> &Word {
        &self.input
    }

    /// The bound on the number of moves.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The cells that the tableau has.
    pub fn positions(&self) -> RangeInclusive<isize> {
        self.positions.clone()
    }

    /// The accepting run that a satisfying assignment describes, with a row for each time.
    pub fn tableau(&self, assignment: &Assignment) -> Vec<Row> {
        let chosen = |variables: &Vec<Formula>| {
            variables
                .iter()
                .position(|one| one.evaluate(assignment))
                .unwrap_or(0)
        };
        let row = |t: usize| Row {
            state: StateId::new(chosen(&self.states[t])),
            head: self.positions.start() + chosen(&self.heads[t]) as isize,
            cells: self.cells[t]
                .iter()
                .map(|symbols| SymbolId::new(chosen(symbols)))
                .collect(),
        };
        (0..=self.steps).map(row).collect()
    }
}

fn move_variable(time: usize, number: usize) -> Formula {
    Formula::variable(Symbol::new(&format!("move[{time},{number}]")))
}
