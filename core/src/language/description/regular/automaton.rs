//! The automaton of a finite-state description.
//!
//! The pattern alone is a small NFA, whose states are called places. A state of the whole automaton
//! is a *situation*: a place, and a cell for each tracker. Only the situations that can be reached
//! are built, as in the product construction. One accepts if its place ends the pattern and the
//! condition holds of its cells. Cells take finitely many values, so the search ends.

use std::rc::Rc;

use hashbrown::HashMap;

use super::plan::{Case, Segment};
use super::reduction::minimal;
use super::tracker::{Cell, Gauge, Quantity};
use crate::finite::{Edge, Nfa};
use crate::language::description::evaluate::Scope;
use crate::language::description::range::Range;
use crate::language::description::syntax::{Form, Letter};
use crate::{Alphabet, Budget, Error, Limit, Result, StateId, StateNames};

/// What a move does to the trackers.
#[derive(Clone, Copy)]
enum Effect {
    Nothing,
    /// The letter is part of this word variable.
    Read(usize),
    /// The letter is part of this word variable, and of this piece of it.
    ReadPiece(usize, usize),
    /// This number variable goes up by one.
    Count(usize),
}

/// A point in the pattern of a case.
pub struct Place {
    pub case: usize,
    pub segment: usize,
    /// How many letters of a fixed part, or of one turn of a loop, have been read.
    pub offset: usize,
    is_end: bool,
    moves: Vec<(Option<Letter>, Effect, usize)>,
}

pub struct Machine {
    /// Its state 0 only chooses a case, and state n + 1 is `situations[n]`.
    pub nfa: Nfa,
    pub places: Vec<Place>,
    pub situations: Vec<(usize, Rc<[Cell]>)>,
    /// For each case.
    pub gauges: Vec<Vec<Gauge>>,
}

impl Machine {
    pub fn new(cases: &[Case], form: &Form, alphabet: &Alphabet, budget: &Budget) -> Result<Self> {
        let mut places = Vec::new();
        let mut gauges = Vec::new();
        let mut situations = Vec::new();
        let mut edges = Vec::new();
        for (index, case) in cases.iter().enumerate() {
            let mut searches = Vec::new();
            for search in &case.searches {
                let symbols = form.symbols.iter().cloned().collect();
                let machine = Self::new(std::slice::from_ref(search), form, &symbols, budget)?;
                searches.push(minimal(&machine.nfa, budget)?);
            }
            let own: Vec<Gauge> = case
                .trackers
                .iter()
                .map(|tracker| Gauge::new(tracker, &searches, form, budget))
                .collect::<Result<_>>()?;
            situations.push((
                places.len(),
                own.iter()
                    .map(|gauge| first_cell(gauge, case))
                    .collect::<Rc<[Cell]>>(),
            ));
            edges.push(Edge {
                from: StateId::new(0),
                symbol: None,
                to: StateId::new(situations.len()),
            });
            lay_out(index, case, form, &mut places, budget)?;
            gauges.push(own);
        }
        let ids: Vec<_> = form
            .symbols
            .iter()
            .map(|symbol| alphabet.id(symbol))
            .collect();
        let mut numbers: HashMap<_, _> = situations.iter().cloned().zip(1..).collect();
        let mut scope = Scope::new(form, budget);
        let mut accepting = Vec::new();
        // The situations from here on are the worklist.
        let mut explored = 0;
        while let Some((place, cells)) = situations.get(explored).cloned() {
            explored += 1;
            let from = StateId::new(explored);
            let place = &places[place];
            let own = || gauges[place.case].iter().zip(cells.iter().copied());
            if place.is_end {
                scope.numbers = own()
                    .map(|(gauge, cell)| Range::point(gauge.reading(cell).into()))
                    .collect();
                let too_large =
                    || Error::new("the numbers in this condition are too large to work out");
                let test = &cases[place.case].test;
                if scope.truth(test)?.ok_or_else(too_large)? {
                    accepting.push(from);
                }
            }
            for &(letter, effect, to) in &place.moves {
                budget.check(Limit::States, situations.len())?;
                let updated = own().map(|(gauge, cell)| apply(effect, letter, gauge, cell, form));
                let next = (to, updated.collect::<Rc<[Cell]>>());
                let number = *numbers.entry(next.clone()).or_insert_with(|| {
                    situations.push(next);
                    situations.len()
                });
                edges.push(Edge {
                    from,
                    symbol: letter.and_then(|letter| ids[letter as usize]),
                    to: StateId::new(number),
                });
            }
        }
        let nfa = Nfa::build(
            alphabet.clone(),
            StateNames::numbered(situations.len() + 1),
            StateId::new(0),
            accepting,
            edges,
            budget,
        )?;
        Ok(Self {
            nfa,
            places,
            situations,
            gauges,
        })
    }
}

fn first_cell(gauge: &Gauge, case: &Case) -> Cell {
    let first = case.segments.iter().find_map(|segment| match *segment {
        Segment::Loop {
            variable, first, ..
        } if variable == gauge.tracker.variable => Some(first),
        _ => None,
    });
    match (&gauge.tracker.quantity, first) {
        (Quantity::Exponent, Some(first)) => [gauge.reduce(first.into()), 0],
        _ => gauge.start(),
    }
}

fn apply(effect: Effect, letter: Option<Letter>, gauge: &Gauge, cell: Cell, form: &Form) -> Cell {
    let own = gauge.tracker.variable;
    let is_exponent = gauge.tracker.quantity == Quantity::Exponent;
    match (effect, letter) {
        (Effect::Count(variable), _) if is_exponent && variable == own => {
            [gauge.increased(cell[0]), 0]
        }
        (Effect::Read(variable), Some(letter)) if variable == own => gauge.read(cell, letter, form),
        (Effect::ReadPiece(word, piece), Some(letter)) if own == word || own == piece => {
            gauge.read(cell, letter, form)
        }
        _ => cell,
    }
}

/// Adds the places of a case, of which the first is its start.
fn lay_out(
    index: usize,
    case: &Case,
    form: &Form,
    places: &mut Vec<Place>,
    budget: &Budget,
) -> Result<()> {
    let place = |segment, offset| Place {
        case: index,
        segment,
        offset,
        is_end: false,
        moves: Vec::new(),
    };
    let mut last = places.len();
    places.push(place(0, 0));
    for (at, segment) in case.segments.iter().enumerate() {
        // Each segment has its own first place, or two loops in a row could interleave.
        let first = if at == 0 { last } else { places.len() };
        if at > 0 {
            places.push(place(at, 0));
            places[last].moves.push((None, Effect::Nothing, first));
        }
        last = first;
        let (unit, times, counted) = match segment {
            Segment::Word(variable, _) => {
                let letters = form.words[*variable].letters.iter();
                places[first]
                    .moves
                    .extend(letters.map(|&letter| (Some(letter), Effect::Read(*variable), first)));
                continue;
            }
            Segment::Piece { word, piece } => {
                for &letter in &form.words[*word].letters {
                    let effect = Effect::ReadPiece(*word, *piece);
                    places[first].moves.push((Some(letter), effect, first));
                }
                continue;
            }
            Segment::Fixed(unit, times) => (unit, *times, None),
            Segment::Loop {
                unit,
                times,
                variable,
                ..
            } => (unit, *times, Some(*variable)),
        };
        let len = unit
            .len()
            .saturating_mul(usize::try_from(times).unwrap_or(usize::MAX));
        budget.check(Limit::States, places.len().saturating_add(len))?;
        let mut letters = unit.iter().copied().cycle();
        // The last letter of a loop needs no new place, since it leads back to the first.
        let new_places = match counted {
            Some(_) => len.saturating_sub(1),
            None => len,
        };
        for offset in 1..=new_places {
            budget.tick()?;
            let next = places.len();
            places.push(place(at, offset));
            places[last]
                .moves
                .push((letters.next(), Effect::Nothing, next));
            last = next;
        }
        if let Some(variable) = counted {
            let back = (letters.next(), Effect::Count(variable), first);
            places[last].moves.push(back);
            last = first;
        }
    }
    places[last].is_end = true;
    Ok(())
}
