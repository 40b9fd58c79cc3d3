//! What each state of a description's minimal DFA remembers, in words.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::automaton::{Machine, Place};
use super::plan::{Case, Segment};
use super::tracker::{Cell, FAILED, Gauge, Quantity};
use crate::finite::{self, Dfa};
use crate::language::description::syntax::{Form, Letter};
use crate::{Budget, Limit, Result, StateId, Word};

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
    /// matter.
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
        shown
            .iter()
            .map(|fact| {
                described[situation]
                    .get(fact)
                    .copied()
                    .into_iter()
                    .collect()
            })
            .collect()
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
        states.push(Remembered {
            state,
            word,
            is_dead,
            situations: merged(rows, shown.len(), budget)?
                .into_iter()
                .map(spell)
                .collect(),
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

/// The situations that the machine can be in just after a letter, with the DFA's state at the time.
fn meetings(machine: &Machine, dfa: &Dfa, budget: &Budget) -> Result<Vec<(StateId, usize)>> {
    let nfa = &machine.nfa;
    // A guess about where one part of the pattern ends is not worth showing once it has failed.
    let live = if machine.places.len() > 1 {
        finite::live_states(nfa, budget)?
    } else {
        vec![true; nfa.states().len()]
    };
    let mut queue: Vec<_> = nfa
        .next(nfa.start(), None)
        .map(|start| (dfa.start(), start, true))
        .collect();
    let mut seen = queue.iter().copied().collect::<HashSet<_>>();
    let mut at = 0;
    while let Some(&(state, situation, _)) = queue.get(at) {
        at += 1;
        budget.check(Limit::States, at)?;
        for edge in nfa.edges_from(situation) {
            let next = edge
                .symbol
                .map_or(Some(state), |symbol| dfa.next(state, symbol));
            queue.extend(
                next.map(|next| (next, edge.to, edge.symbol.is_some()))
                    .filter(|&found| seen.insert(found)),
            );
        }
    }
    let is_shown =
        |(_, situation, is_fresh): &(StateId, StateId, bool)| *is_fresh && live[situation.index()];
    Ok(queue
        .into_iter()
        .filter(is_shown)
        .map(|(state, situation, _)| (state, situation.index() - 1))
        .collect())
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
    fn index(&mut self, facts: Vec<(String, String)>) -> BTreeMap<usize, usize> {
        fn place_of(known: &mut Vec<String>, text: String) -> usize {
            known
                .iter()
                .position(|other| *other == text)
                .unwrap_or_else(|| {
                    known.push(text);
                    known.len() - 1
                })
        }
        let index = |(name, value)| {
            let fact = place_of(&mut self.names, name);
            self.values.resize(self.names.len(), Vec::new());
            (fact, place_of(&mut self.values[fact], value))
        };
        facts.into_iter().map(index).collect()
    }

    fn spell(&self, fact: usize, values: &BTreeSet<usize>) -> Vec<String> {
        let matters = values.len() < self.values[fact].len();
        values
            .iter()
            .filter(|_| matters)
            .map(|&value| self.values[fact][value].clone())
            .collect()
    }
}

fn read_so_far(place: &Place, case: &Case, form: &Form) -> String {
    const LONGEST_SPELLED: u64 = 6;
    let spell = |unit: &[Letter], len: u64| {
        let whole = len / unit.len().max(1) as u64;
        let part = (len % unit.len().max(1) as u64) as usize;
        match (whole, unit.len()) {
            _ if len <= LONGEST_SPELLED || whole <= 1 => form
                .word(
                    &unit
                        .iter()
                        .copied()
                        .cycle()
                        .take(len as usize)
                        .collect::<Vec<_>>(),
                )
                .text(),
            (_, 1) => format!("{}^{whole}", form.word(unit)),
            _ => format!(
                "({})^{whole} {}",
                form.word(unit),
                form.word(&unit[..part]).text()
            ),
        }
    };
    let mut parts = Vec::new();
    for (at, segment) in case.segments.iter().enumerate().take(place.segment + 1) {
        let offset = (at == place.segment).then_some(place.offset as u64);
        match segment {
            Segment::Word(_, name) => parts.push(name.clone()),
            Segment::Fixed(unit, times) => {
                parts.push(spell(unit, offset.unwrap_or(times * unit.len() as u64)))
            }
            Segment::Loop { unit, .. } if unit.is_empty() => {}
            Segment::Loop {
                unit,
                times,
                variable,
                first,
            } => {
                let turn = spell(unit, times * unit.len() as u64);
                let base = if turn.chars().count() == 1 {
                    turn
                } else {
                    format!("({turn})")
                };
                parts.push(match (form.numbers[*variable].as_str(), first) {
                    ("", _) => format!("{base}*"),
                    (name, 0) if name.len() == 1 => format!("{base}^{name}"),
                    (name, 0) => format!("{base}^({name})"),
                    (name, first) => format!("{base}^({name}-{first})"),
                });
                parts.push(spell(unit, offset.unwrap_or(0)));
            }
        }
    }
    parts.retain(|part| !part.is_empty());
    if parts.is_empty() {
        "ε".to_owned()
    } else {
        parts.join(" ")
    }
}

/// The facts that a cell holds, each as its name and its value.
fn say(gauge: &Gauge, [value, extra]: Cell, form: &Form) -> Vec<(String, String)> {
    let name = &gauge.tracker.name;
    let word = |letters: &[Letter]| form.word(letters).to_string();
    let threshold = gauge.tracker.threshold;
    let period = gauge.tracker.period;
    let number = |what: String, value: u64| match value {
        _ if threshold == 0 => (format!("{what} mod {period}"), value.to_string()),
        _ if value < threshold => (what, value.to_string()),
        _ if period == 1 => (what, format!("{threshold} or more")),
        _ => (what, format!("{value}, {}, …", value + period)),
    };
    let answer = |what: String, holds: bool| (what, if holds { "yes" } else { "no" }.to_owned());
    match &gauge.tracker.quantity {
        Quantity::Exponent => vec![number(name.clone(), value)],
        Quantity::Length => vec![number(format!("|{name}|"), value)],
        Quantity::Count(part) => {
            let count = match (threshold, period) {
                (1, 1) => answer(format!("{name} contains {}", word(part)), value == 1),
                _ => number(format!("count({name}, {})", word(part)), value),
            };
            let begun = (
                format!("start of {} just read", word(part)),
                word(&part[..extra as usize]),
            );
            if gauge.is_settled(value) {
                vec![count]
            } else {
                vec![count, begun]
            }
        }
        Quantity::Value {
            base,
            backwards: false,
        } => vec![number(format!("value({name}, {base})"), value)],
        Quantity::Value {
            base,
            backwards: true,
        } => {
            vec![
                number(format!("value({name} backwards, {base})"), value),
                number(format!("{base}^|{name}|"), extra),
            ]
        }
        Quantity::Starts(part) if value == FAILED || value == part.len() as u64 => {
            vec![answer(
                format!("{name} starts with {}", word(part)),
                value != FAILED,
            )]
        }
        Quantity::Starts(part) => {
            vec![(
                format!("{name} starts with {}", word(part)),
                format!("{} so far", word(&part[..value as usize])),
            )]
        }
        Quantity::Ends(part) => {
            vec![(
                format!("start of {} that ends {name}", word(part)),
                word(&part[..value as usize]),
            )]
        }
        Quantity::Over(letters) => {
            let symbols: crate::Alphabet = form.word(letters).iter().cloned().collect();
            vec![answer(format!("{name} is over {symbols}"), value == 1)]
        }
        Quantity::Member {
            language,
            backwards,
        } => {
            let state = gauge
                .dfa
                .as_ref()
                .filter(|_| value != FAILED)
                .map(|dfa| dfa.states().peek(StateId::new(value as usize)));
            let what = format!(
                "state of {}{}",
                form.languages[*language].text,
                if *backwards { " reversed" } else { "" }
            );
            vec![(
                format!("{what} after {name}"),
                state.unwrap_or_else(|| "stuck".to_owned()),
            )]
        }
        Quantity::Position { at, only } => {
            vec![say_position(gauge, *at, *only, [value, extra], form)]
        }
    }
}

fn say_position(
    gauge: &Gauge,
    at: i64,
    only: Option<Letter>,
    [value, read]: Cell,
    form: &Form,
) -> (String, String) {
    let name = &gauge.tracker.name;
    let letter =
        |code: u64| (code > 0).then(|| form.word(&[only.unwrap_or(code as Letter - 1)]).text());
    let others = only.map(|only| form.word(&[only]));
    if at > 0 {
        let what = format!("{name}[{at}]");
        return match letter(value) {
            _ if read < at as u64 => (what, format!("not reached, {read} read")),
            Some(letter) => (what, letter),
            None => (what, format!("not {}", others.unwrap_or_default())),
        };
    }
    let base = gauge.window.0;
    let codes = (0..at.unsigned_abs() as u32)
        .rev()
        .map(|back| value / base.pow(back) % base);
    let last: Vec<String> = codes
        .map(|code| letter(code).unwrap_or_else(|| "·".to_owned()))
        .collect();
    let count = if at == -1 {
        "symbol".to_owned()
    } else {
        format!("{} symbols", -at)
    };
    let dot = others.map_or("none yet".to_owned(), |only| format!("not {only}"));
    (
        format!("last {count} of {name} (· is {dot})"),
        last.join(" "),
    )
}
