//! What each state of a description's minimal DFA remembers, in words.
//!
//! Minimising loses the meaning of the states. To get it back, the DFA runs beside the machine
//! that it came from: a state stands for the situations that the machine can be in at the same
//! time. Each situation is put into words as a row of facts, and like rows are joined.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::automaton::Machine;
use super::phrases::{read_so_far, say};
use super::plan::Case;
use crate::finite::{self, Dfa};
use crate::language::description::syntax::Form;
use crate::{Budget, Limit, Recorder, Result, StateId, Word};

const MOST_STATES: usize = 200;
/// With more situations than this, the states are given by their first words alone.
const MOST_SITUATIONS: usize = 5_000;
const PLACE: &str = "read so far";

/// The meaning of the states of a minimal DFA.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Memory {
    /// The things that must be remembered, such as `count(w, "0") mod 2`.
    pub facts: Vec<String>,
    /// How many combinations of their values occur, before equivalent ones are merged.
    pub combinations: usize,
    /// The first states.
    pub states: Vec<Remembered>,
}

/// What one state stands for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Remembered {
    /// The state.
    pub state: StateId,
    /// The first word that leads to it.
    pub word: Word,
    /// Whether no continuation is accepted from it.
    pub is_dead: bool,
    /// Alternatives, each with the possible values of every fact; none if the fact does not
    /// matter. The first is true of `word`.
    pub situations: Vec<Vec<Vec<String>>>,
}

/// For each fact, the indices of its possible values.
type Row = Vec<BTreeSet<usize>>;

/// `dfa` is the minimal DFA of `machine`.
pub fn memory(
    machine: &Machine,
    dfa: &Dfa,
    cases: &[Case],
    form: &Form,
    budget: &Budget,
) -> Result<Memory> {
    let met = if machine.situations.len() <= MOST_SITUATIONS {
        meetings(machine, dfa, budget)?
    } else {
        Vec::new()
    };
    let mut table = Facts::default();
    let mut described = BTreeMap::new();
    for &(_, situation) in &met {
        budget.tick()?;
        described.entry(situation).or_insert_with(|| {
            let (place, cells) = &machine.situations[situation];
            let place = &machine.places[*place];
            let mut facts = vec![(
                PLACE.to_owned(),
                read_so_far(place, &cases[place.case], form),
            )];
            facts.extend(
                machine.gauges[place.case]
                    .iter()
                    .zip(cells.iter())
                    .flat_map(|(gauge, cell)| say(gauge, *cell, form)),
            );
            table.index(facts)
        });
    }
    let shown: Vec<usize> = (0..table.names.len())
        .filter(|&fact| table.values[fact].len() > 1)
        .collect();
    let row = |situation: &usize| -> Row {
        let mut row = Row::new();
        for fact in &shown {
            let value = described[situation].get(fact).copied();
            row.push(BTreeSet::from_iter(value));
        }
        row
    };

    let mut states = Vec::new();
    for (state, word) in finite::access_words(dfa, MOST_STATES, budget)? {
        let is_dead =
            !dfa.is_accepting(state) && dfa.edges_from(state).all(|edge| edge.to == state);
        let rows = met
            .iter()
            .filter(|(own, _)| *own == state)
            .map(|(_, situation)| row(situation))
            .collect();
        let spell = |row: Row| {
            row.iter()
                .zip(&shown)
                .map(|(values, &fact)| table.spell(fact, values))
                .collect()
        };
        // The first word is shown beside the first alternative, so that must be true of it.
        let reached = finite::run(&machine.nfa, &word, budget, &mut Recorder::off())?.states;
        let is_reached = |situation: usize| reached.contains(&StateId::new(situation + 1));
        let own = met
            .iter()
            .find(|(own, situation)| *own == state && is_reached(*situation));
        let own = own.map(|(_, situation)| row(situation)).unwrap_or_default();
        let mut situations = Vec::from_iter(merged(rows, shown.len(), budget)?);
        situations.sort_by_key(|row| !own.iter().zip(row).all(|(one, all)| one.is_subset(all)));
        states.push(Remembered {
            state,
            word,
            is_dead,
            situations: situations.into_iter().map(spell).collect(),
        });
    }
    let combinations = described.keys().map(row).collect::<BTreeSet<_>>().len();
    Ok(Memory {
        facts: shown
            .iter()
            .map(|&fact| table.names[fact].clone())
            .collect(),
        combinations,
        states,
    })
}

/// A state of the DFA and one of the machine that the same word leads to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Meeting {
    state: StateId,
    situation: StateId,
    /// Whether no ε-move has followed the word.
    is_after_letter: bool,
}

/// The situations that the machine can be in just after a letter, with the DFA's state at the time.
fn meetings(machine: &Machine, dfa: &Dfa, budget: &Budget) -> Result<Vec<(StateId, usize)>> {
    let nfa = &machine.nfa;
    // A guess about where one part of the pattern ends is not worth showing once it has failed.
    let live = if machine.places.len() > 1 {
        finite::live_states(nfa, budget)?
    } else {
        vec![true; nfa.states().len()]
    };
    let mut queue = Vec::new();
    for situation in nfa.next(nfa.start(), None) {
        queue.push(Meeting {
            state: dfa.start(),
            situation,
            is_after_letter: true,
        });
    }
    let mut seen: HashSet<Meeting> = queue.iter().copied().collect();
    let mut explored = 0;
    while let Some(&meeting) = queue.get(explored) {
        explored += 1;
        budget.check(Limit::States, explored)?;
        for edge in nfa.edges_from(meeting.situation) {
            let state = match edge.symbol {
                Some(symbol) => dfa.next(meeting.state, symbol),
                None => Some(meeting.state),
            };
            let Some(state) = state else { continue };
            let next = Meeting {
                state,
                situation: edge.to,
                is_after_letter: edge.symbol.is_some(),
            };
            if seen.insert(next) {
                queue.push(next);
            }
        }
    }
    queue.retain(|meeting| meeting.is_after_letter && live[meeting.situation.index()]);
    // The machine's state 0 is no situation.
    let numbered = |meeting: &Meeting| (meeting.state, meeting.situation.index() - 1);
    Ok(queue.iter().map(numbered).collect())
}

/// Joins rows that differ in one fact, which keeps them exact.
fn merged(mut rows: BTreeSet<Row>, facts: usize, budget: &Budget) -> Result<BTreeSet<Row>> {
    for fact in (0..facts).rev() {
        let mut groups: BTreeMap<Row, BTreeSet<usize>> = BTreeMap::new();
        for mut row in rows {
            budget.tick()?;
            let values = std::mem::take(&mut row[fact]);
            groups.entry(row).or_default().extend(values);
        }
        let rejoin = |(mut row, values): (Row, BTreeSet<usize>)| {
            row[fact] = values;
            row
        };
        rows = groups.into_iter().map(rejoin).collect();
    }
    Ok(rows)
}

/// The facts and their values, in the order in which they were met.
#[derive(Default)]
struct Facts {
    names: Vec<String>,
    values: Vec<Vec<String>>,
}

impl Facts {
    /// Adds `facts`, and gives the number of each with that of its value.
    fn index(&mut self, facts: Vec<(String, String)>) -> BTreeMap<usize, usize> {
        let mut numbers = BTreeMap::new();
        for (name, value) in facts {
            let fact = position_or_push(&mut self.names, name);
            self.values.resize(self.names.len(), Vec::new());
            numbers.insert(fact, position_or_push(&mut self.values[fact], value));
        }
        numbers
    }

    /// Nothing if every value is possible, since then the fact does not matter.
    fn spell(&self, fact: usize, values: &BTreeSet<usize>) -> Vec<String> {
        let all = &self.values[fact];
        if values.len() == all.len() {
            return Vec::new();
        }
        values.iter().map(|&value| all[value].clone()).collect()
    }
}

fn position_or_push(known: &mut Vec<String>, text: String) -> usize {
    if let Some(at) = known.iter().position(|other| *other == text) {
        return at;
    }
    known.push(text);
    known.len() - 1
}
