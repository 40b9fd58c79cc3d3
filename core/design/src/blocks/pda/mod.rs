//! A PDA for a block language, which pushes while it reads one block and pops in a later one.

mod conditions;
mod counting;
mod draft;
mod owing;
mod shrink;

use std::collections::BTreeMap;

use counting::counting_machine;
use deltahat_core::language::Description;
use deltahat_core::language::listing::attempt;
use deltahat_core::pushdown::{Acceptance, Move, Pda, clashes};
use deltahat_core::{Alphabet, Budget, Language, Limit, Result, StateId, StateNames, Symbol};
use draft::{Cell, Draft};
pub use draft::{Mark, Reading, Role};
use owing::owing_machines;

use super::case::Case;
use super::notation::{Names, counted};
use super::read::read;
use super::strata::{DIVISIONS, stratified, untangled};

/// How a designed PDA is to accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accept {
    /// In a final state.
    FinalState,
    /// With an empty stack.
    EmptyStack,
}

/// A part of the machine that accepts some of the words.
#[derive(Clone, Debug)]
pub struct Branch {
    /// Those words, as a union of sets in set-builder form. They name the counts.
    pub language: Vec<String>,
    /// The stack symbols that it uses, apart from the bottom.
    pub marks: Vec<(Symbol, Mark)>,
}

/// A PDA for a block language, with what explains it.
#[derive(Clone, Debug)]
pub struct PdaDesign {
    /// The machine.
    pub pda: Pda,
    /// Its parts. If there are several, it begins by guessing one.
    pub branches: Vec<Branch>,
    /// For each state, the branch that it belongs to and what it is for.
    pub states: Vec<(Option<usize>, Role)>,
}

/// A PDA for `description`, or `None` if that is not a block language.
pub fn pda(
    description: &Description,
    accept: Accept,
    budget: &Budget,
) -> Result<Option<PdaDesign>> {
    let Some(cases) = read(description, budget)? else {
        return Ok(None);
    };
    let cases = untangled(cases, budget)?;
    let alphabet = description.alphabet();
    if let [case] = &cases[..]
        && let Some([by_counts]) = attempt(case.by_counts(budget))?.as_deref()
        && let Some(draft) = counting_machine(by_counts, accept == Accept::FinalState, budget)?
    {
        let design = assemble(&[draft], accept, alphabet, budget)?;
        if clashes(&design.pda).next().is_none() {
            return Ok(Some(design));
        }
    }
    // It has to guess anyway, so it may as well be small.
    let mut drafts = Vec::new();
    for case in &cases {
        drafts.extend(smallest(case, budget)?);
    }
    assemble(&drafts, accept, alphabet, budget).map(Some)
}

/// Machines that together accept the words of `case`.
fn smallest(case: &Case, budget: &Budget) -> Result<Vec<Draft>> {
    let mut candidates = Vec::new();
    let by_counts = attempt(case.by_counts(budget))?;
    if let Some(cases) = &by_counts {
        let machines = cases
            .iter()
            .map(|case| counting_machine(case, false, budget));
        candidates.extend(machines.collect::<Result<Option<Vec<_>>>>()?);
    }
    for division in DIVISIONS {
        // Without a candidate, the reason why there is none is the answer.
        let sets = match stratified(case, division, budget) {
            Err(error) if candidates.is_empty() => return Err(error),
            sets => attempt(sets)?,
        };
        if let Some(sets) = sets {
            candidates.push(owing_machines(&case.units(), &sets, budget)?);
        }
    }
    let size = |drafts: &Vec<Draft>| drafts.iter().map(Draft::size).sum::<usize>();
    let mut drafts = candidates.into_iter().min_by_key(size).unwrap_or_default();
    if let [draft] = &mut drafts[..]
        && let Some([whole]) = by_counts.as_deref()
        && draft.language.len() > 1
    {
        draft.language = vec![counted(whole)?.set];
    }
    Ok(drafts)
}

/// Puts `drafts` side by side, names everything, and adds the moves that accept.
fn assemble(
    drafts: &[Draft],
    accept: Accept,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<PdaDesign> {
    let bottom = Symbol::new("Z0");
    let on_bottom = std::slice::from_ref(&bottom);
    let mut names = Names::beside(&[]);
    for symbol in alphabet.symbols().iter().chain(on_bottom) {
        names.claim(symbol.as_str());
    }
    let mut states = Vec::new();
    let mut branches = Vec::new();
    let mut moves = Vec::new();
    let mut exits = Vec::new();
    let mut finals = Vec::new();
    if drafts.len() != 1 {
        states.push((None, Role::Choose));
    }
    for (branch, draft) in drafts.iter().enumerate() {
        let offset = states.len();
        let id = |state: usize| StateId::new(offset + state);
        if offset > 0 {
            moves.push(Move::new(
                StateId::new(0),
                None,
                on_bottom,
                id(0),
                on_bottom,
            ));
        }
        let symbols = name_marks(draft, &mut names);
        let symbol = |cell: &Cell| match cell {
            Cell::Bottom => bottom.clone(),
            Cell::Mark(index) => symbols[index].clone(),
        };
        for step in &draft.steps {
            budget.check(Limit::Rules, moves.len())?;
            let pop: Vec<_> = step.pop.iter().map(symbol).collect();
            let push: Vec<_> = step.push.iter().map(symbol).collect();
            moves.push(Move::new(
                id(step.from),
                step.read.as_ref(),
                &pop,
                id(step.to),
                &push,
            ));
        }
        for (state, top) in &draft.exits {
            match accept == Accept::FinalState && draft.states[*state].accepts {
                true => finals.push(id(*state)),
                false => exits.push((id(*state), [symbol(top)])),
            }
        }
        states.extend(
            draft
                .states
                .iter()
                .map(|state| (Some(branch), Role::Read(state.clone()))),
        );
        let marks = symbols
            .into_iter()
            .map(|(index, name)| (name, draft.marks[index].0.clone()));
        branches.push(Branch {
            language: draft.language.clone(),
            marks: marks.collect(),
        });
    }

    let last = StateId::new(states.len());
    let acceptance = if accept == Accept::FinalState {
        if !exits.is_empty() {
            states.push((None, Role::Accept));
            finals.push(last);
        }
        moves.extend(
            exits
                .iter()
                .map(|(from, top)| Move::new(*from, None, top, last, top)),
        );
        Acceptance::FinalStates(finals)
    } else {
        let mut leftovers = Vec::new();
        for (from, top) in &exits {
            // A move that pops nothing could go on reading after the stack is empty.
            let can_go_on = moves
                .iter()
                .any(|step| step.from == *from && step.pop.is_empty());
            let to = if top == on_bottom && !can_go_on {
                *from
            } else {
                last
            };
            moves.push(Move::new(*from, None, top, to, &[]));
            if top != on_bottom {
                leftovers.push(&top[..]);
            }
        }
        if !leftovers.is_empty() {
            states.push((None, Role::Drain));
            leftovers.push(on_bottom);
        } else if moves.iter().any(|step| step.to == last) {
            states.push((None, Role::Accept));
        }
        moves.extend(
            leftovers
                .iter()
                .map(|top| Move::new(last, None, top, last, &[])),
        );
        Acceptance::EmptyStack
    };
    moves.sort_by_key(|step| step.from);
    let state_names = StateNames::numbered(states.len());
    let pda = Pda::new(
        state_names,
        StateId::new(0),
        Some(bottom),
        acceptance,
        moves,
    )?;
    Ok(PdaDesign {
        pda: pda.widened(alphabet, &Alphabet::default()),
        branches,
        states,
    })
}

/// Names the marks that `draft` uses: A for one that counts a's, if that is free.
fn name_marks(draft: &Draft, names: &mut Names) -> BTreeMap<usize, Symbol> {
    let mut symbols = BTreeMap::new();
    for cell in draft
        .steps
        .iter()
        .flat_map(|step| step.push.iter().chain(&step.pop))
    {
        if let Cell::Mark(index) = *cell {
            symbols.entry(index).or_insert_with(|| {
                let wish = draft.marks[index].1.as_str().to_ascii_uppercase();
                let is_letter = wish.len() == 1 && wish.chars().all(char::is_alphabetic);
                let is_granted = is_letter && names.claim(&wish);
                Symbol::new(&if is_granted {
                    wish
                } else {
                    names.fresh("XYWVUTRPNMKJHGFE")
                })
            });
        }
    }
    symbols
}
