//! A PDA that follows a plan.

mod counter;
mod machine;
mod pair;
mod tidy;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use deltahat_core::finite::Dfa;
use deltahat_core::pushdown::{self, Acceptance, Move, Pda};
use deltahat_core::{
    Alphabet, Budget, Error, Language, Recorder, Result, StateId, StateNames, Symbol,
};
use machine::{Machine, MarkId, Marks};
use tidy::tidy;

use super::agenda::Agenda;
use super::meaning::{Mark, Meaning, Role, State};
use super::plan::{Plan, Shape};
use super::regular::{Paths, arrows, reduced, step};
use crate::blocks::{self, Accept};

const BOTTOM: MarkId = 0;
/// A product with a DFA is given up when it passes this many moves.
const MOST_MOVES: usize = 5_000;

/// A PDA, with what explains it.
#[derive(Clone, Debug)]
pub struct PdaDesign {
    /// The machine.
    pub pda: Pda,
    /// What each state is for, in order.
    pub states: Vec<State>,
    /// What each stack symbol stands for.
    pub marks: Vec<(Symbol, Mark)>,
}

/// A PDA over `alphabet` for the language of `plan`.
pub fn pda(plan: &Plan, alphabet: &Alphabet, accept: Accept, budget: &Budget) -> Result<PdaDesign> {
    let mut marks = Marks(vec![(Mark::Bottom, None)]);
    let mut machine = tidy(part(plan, &[BOTTOM], &mut marks, budget)?, budget)?;
    if accept == Accept::EmptyStack {
        machine = emptying(machine, budget)?;
    }
    let names = name_marks(&machine, &marks, alphabet);
    let spelled = |marks: &[MarkId]| {
        marks
            .iter()
            .map(|mark| names[mark].clone())
            .collect::<Vec<_>>()
    };
    let moves = machine.steps.iter().map(|step| {
        Move::new(
            StateId::new(step.from),
            step.read.as_ref(),
            &spelled(&step.pop),
            StateId::new(step.to),
            &spelled(&step.push),
        )
    });
    let acceptance = match accept {
        Accept::FinalState => {
            Acceptance::FinalStates(machine.exits.keys().copied().map(StateId::new).collect())
        }
        Accept::EmptyStack => Acceptance::EmptyStack,
    };
    let states = StateNames::numbered(machine.states.len());
    let pda = Pda::new(
        states,
        StateId::new(0),
        Some(names[&BOTTOM].clone()),
        acceptance,
        moves.collect::<Vec<_>>(),
    )?;
    Ok(PdaDesign {
        pda: pda.widened(alphabet, &Alphabet::default()),
        states: machine.states,
        marks: names
            .into_iter()
            .map(|(mark, name)| (name, marks.0[mark].0.clone()))
            .collect(),
    })
}

/// `machine`, made to pop its whole stack where it would accept.
fn emptying(mut machine: Machine, budget: &Budget) -> Result<Machine> {
    let exits = std::mem::take(&mut machine.exits);
    let last = machine.state(Role::Done);
    machine.leave(exits, &[BOTTOM], last);
    machine.exits.insert(last, Vec::new());
    let mut machine = tidy(machine, budget)?;
    // The bottom is popped on the way into the last state, unless that state has other work.
    for last in machine.exits.keys().copied().collect::<Vec<_>>() {
        let only_looks = |step: &machine::Step| {
            step.pop == step.push && step.pop.iter().all(|mark| *mark == BOTTOM)
        };
        let is_end = last != 0
            && machine
                .steps
                .iter()
                .all(|step| step.from != last && (step.to != last || only_looks(step)));
        if is_end {
            for step in machine.steps.iter_mut().filter(|step| step.to == last) {
                step.pop = vec![BOTTOM];
                step.push.clear();
            }
            machine.states[last] = State::default();
        } else if machine.steps.iter().any(|step| step.from == last) {
            let end = machine.state(Role::Done);
            machine.step(last, None, &[BOTTOM], end, &[]);
        } else {
            machine.step(last, None, &[BOTTOM], last, &[]);
        }
    }
    Ok(machine)
}

/// Z0 for the bottom, A for a mark that stands for a's if that is free, and otherwise X, Y, ….
fn name_marks(machine: &Machine, marks: &Marks, alphabet: &Alphabet) -> BTreeMap<MarkId, Symbol> {
    let used = machine
        .steps
        .iter()
        .flat_map(|step| step.pop.iter().chain(&step.push));
    let used: BTreeSet<_> = used.copied().chain([BOTTOM]).collect();
    let mut names: BTreeMap<MarkId, Symbol> = BTreeMap::new();
    for mark in used {
        let is_letter = |wish: &String| wish.len() == 1 && wish.chars().all(char::is_alphabetic);
        let wish = match &marks.0[mark] {
            (Mark::Bottom, _) => Some("Z0".to_owned()),
            (_, namesake) => namesake
                .as_ref()
                .map(|symbol| symbol.as_str().to_ascii_uppercase())
                .filter(is_letter),
        };
        let spare = "XYWVUTRPNMKJHGFE".chars().map(String::from);
        let numbered = (1..).map(|number| format!("X{number}"));
        let mut candidates = wish
            .into_iter()
            .chain(spare)
            .chain(numbered)
            .map(|name| Symbol::new(&name));
        let name = candidates
            .find(|name| !alphabet.contains(name) && !names.values().any(|taken| taken == name));
        names.extend(name.map(|name| (mark, name)));
    }
    names
}

fn part(plan: &Plan, floor: &[MarkId], marks: &mut Marks, budget: &Budget) -> Result<Machine> {
    budget.tick()?;
    let meaning = &plan.meaning;
    let mut machine = Machine::default();
    match &plan.shape {
        Shape::Regular(dfa) => return Ok(finite(dfa, meaning)),
        Shape::Regex(regex) => {
            return Ok(finite(&reduced(&regex.to_dfa(budget)?, budget)?, meaning));
        }
        Shape::Count(count) => return counter::counter(count, floor, marks, budget),
        Shape::Pair(pair) => {
            let middle =
                |floor: &[MarkId], marks: &mut Marks| part(&pair.middle, floor, marks, budget);
            return match &pair.totals {
                None => pair::mirror(pair, floor, marks, &middle),
                Some(totals) => pair::compared(pair, totals, floor, marks, &middle, budget),
            };
        }
        Shape::Blocks(description) => {
            let design = blocks::pda(description, Accept::FinalState, budget)?;
            let design = design.ok_or_else(|| Error::new("these are not blocks"))?;
            return given(&design.pda, meaning, floor, marks, budget);
        }
        Shape::Grammar(grammar, _) => {
            let pda = pushdown::from_grammar(grammar, budget, &mut Recorder::off())?;
            return given(&pda, meaning, floor, marks, budget);
        }
        Shape::Pda(pda, _) => return given(pda, meaning, floor, marks, budget),
        Shape::Within(inner, dfa) => {
            return within(
                &tidy(part(inner, floor, marks, budget)?, budget)?,
                dfa,
                budget,
            );
        }
        Shape::Union(parts) => {
            let choice = machine.state(Role::Choose);
            for plan in parts {
                let (start, exits) = machine.include(part(plan, floor, marks, budget)?);
                machine.link(choice, start);
                machine.exits.extend(exits);
            }
        }
        Shape::Concat(parts) => {
            let mut exits = BTreeMap::from([(machine.state(Role::Done), Vec::new())]);
            for plan in parts {
                let (start, next) = machine.include(part(plan, floor, marks, budget)?);
                machine.leave(std::mem::replace(&mut exits, next), floor, start);
            }
            machine.exits = exits;
        }
        Shape::Repeat {
            body,
            may_be_absent,
        } => {
            let first = machine.state(Role::Repeat);
            let (start, exits) = machine.include(part(body, floor, marks, budget)?);
            let again = machine.state(Role::Repeat);
            machine.link(first, if *may_be_absent { again } else { start });
            machine.leave(exits, floor, again);
            machine.link(again, start);
            machine.exits.insert(again, Vec::new());
        }
    }
    Ok(machine)
}

/// Follows `dfa`, and leaves the stack alone.
fn finite(dfa: &Arc<Dfa>, meaning: &Meaning) -> Machine {
    let mut machine = Machine::default();
    for state in dfa.states().ids() {
        let from = machine.state(Role::Read(meaning.clone()));
        machine.states[from].progress = Paths::reaching(dfa, state);
        for (symbol, to) in arrows(dfa, state) {
            machine.step(from, Some(symbol), &[], to.index(), &[]);
        }
    }
    machine
        .exits
        .extend(dfa.accepting().map(|state| (state.index(), Vec::new())));
    machine
}

/// Runs `dfa` beside `inner`.
fn within(inner: &Machine, dfa: &Arc<Dfa>, budget: &Budget) -> Result<Machine> {
    let mut machine = Machine::default();
    let mut agenda = Agenda::new();
    agenda.place((0, dfa.start()), &mut machine.states);
    while let Some(((own, side), from)) = agenda.take() {
        budget.tick()?;
        if machine.steps.len() > MOST_MOVES {
            return Err(Error::new(format!(
                "with its side conditions, the PDA would have over {MOST_MOVES} moves"
            ))
            .with_hint("try fewer side conditions, or smaller numbers in them"));
        }
        machine.states[from] = inner.states[own].clone();
        machine.states[from]
            .sides
            .extend(Paths::reaching(dfa, side));
        for old in inner.steps.iter().filter(|old| old.from == own) {
            if let Some(next) = old
                .read
                .as_ref()
                .map_or(Some(side), |symbol| step(dfa, side, symbol))
            {
                let to = agenda.place((old.to, next), &mut machine.states);
                machine.step(from, old.read.as_ref(), &old.pop, to, &old.push);
            }
        }
        if let Some(left) = inner.exits.get(&own).filter(|_| dfa.is_accepting(side)) {
            machine.exits.insert(from, left.clone());
        }
    }
    Ok(machine)
}

/// Any PDA as a part. The floor serves as its bottom if it never moves that.
fn given(
    pda: &Pda,
    meaning: &Meaning,
    floor: &[MarkId],
    marks: &mut Marks,
    budget: &Budget,
) -> Result<Machine> {
    let pda = match pda.acceptance() {
        Acceptance::EmptyStack => &pushdown::by_final_state(pda, budget, &mut Recorder::off())?,
        Acceptance::FinalStates(_) => pda,
    };
    let stays = |bottom: &&Symbol| {
        let depth = |symbols: &[Symbol]| {
            symbols
                .iter()
                .position(|symbol| symbol == *bottom)
                .map(|at| symbols.len() - at)
        };
        pda.moves().iter().all(|step| {
            matches!(
                (depth(&step.pop), depth(&step.push)),
                (None, None) | (Some(1), Some(1))
            )
        })
    };
    let bottom = pda.bottom().filter(stays);
    let others = pda
        .stack_alphabet()
        .symbols()
        .iter()
        .filter(|symbol| Some(*symbol) != bottom);
    let own: BTreeMap<_, _> = others
        .map(|symbol| (symbol, marks.add(Mark::Of(meaning.clone()), Some(symbol))))
        .collect();
    let above_bottom = |symbols: &[Symbol]| {
        symbols
            .iter()
            .filter_map(|symbol| own.get(symbol).copied())
            .collect::<Vec<_>>()
    };

    let mut machine = Machine::default();
    for _ in 0..=pda.states().len() {
        machine.state(Role::Of(meaning.clone()));
    }
    let state = |old: StateId| old.index() + 1;
    machine.step(
        0,
        None,
        &[],
        state(pda.start()),
        &above_bottom(pda.bottom().map_or(&[], std::slice::from_ref)),
    );
    for step in pda.moves() {
        let pop = above_bottom(&step.pop);
        let push = above_bottom(&step.push);
        let bases: Vec<&[MarkId]> = if pop.len() < step.pop.len() {
            floor.chunks(1).collect()
        } else {
            vec![&[]]
        };
        for base in bases {
            machine.step(
                state(step.from),
                step.read.as_ref(),
                &[&pop[..], base].concat(),
                state(step.to),
                &[&push[..], base].concat(),
            );
        }
    }
    machine.exits.extend(
        pda.final_states()
            .iter()
            .map(|old| (state(*old), own.values().copied().collect())),
    );
    Ok(machine)
}
