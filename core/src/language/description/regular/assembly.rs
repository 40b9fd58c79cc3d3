//! Builds the minimal DFA of a description from those of its independent parts.
//!
//! If no condition speaks of both x and y, then `x y` is a concatenation of two languages. Each is
//! minimised alone, and so is each concatenation along the way, which keeps the machines small.

use super::automaton::Machine;
use super::plan::{Case, Segment};
use super::reduction::minimal;
use super::tracker::{Quantity, Tracker};
use crate::finite::{self, Dfa, Nfa};
use crate::language::description::syntax::{Cond, Form, Mentions, Variable};
use crate::{Budget, Language, Recorder, Result};

/// More cases than this are built as one machine.
const MOST_CASES_APART: usize = 8;

/// The minimal complete DFA of the union of `cases`.
pub fn minimal_dfa(cases: &[Case], form: &Form, budget: &Budget) -> Result<Dfa> {
    if cases.is_empty() || cases.len() > MOST_CASES_APART {
        return minimal(
            &Machine::new(cases, form, &form.alphabet, budget)?.nfa,
            budget,
        );
    }
    let mut dfa = dfa_of_case(&cases[0], form, budget)?;
    for case in &cases[1..] {
        let so_far = dfa.to_nfa(budget)?;
        let next = dfa_of_case(case, form, budget)?.to_nfa(budget)?;
        dfa = minimal(
            &finite::union(&so_far, &next, budget, &mut Recorder::off())?,
            budget,
        )?;
    }
    Ok(dfa)
}

fn dfa_of_case(case: &Case, form: &Form, budget: &Budget) -> Result<Dfa> {
    let nfa_of = |part: &Case| -> Result<Nfa> {
        Ok(Machine::new(std::slice::from_ref(part), form, &form.alphabet, budget)?.nfa)
    };
    let parts = independent_parts(case);
    let mut dfa = minimal(&nfa_of(&parts[0])?, budget)?;
    for part in &parts[1..] {
        let so_far = dfa.to_nfa(budget)?;
        let next = minimal(&nfa_of(part)?, budget)?.to_nfa(budget)?;
        dfa = minimal(
            &finite::concat(&so_far, &next, budget, &mut Recorder::off())?,
            budget,
        )?;
    }
    Ok(dfa)
}

/// One or more cases whose concatenation is `case`.
fn independent_parts(case: &Case) -> Vec<Case> {
    let mut tests = Vec::new();
    case.test.conjuncts(&mut tests);
    let reaches: Vec<(usize, usize)> = tests.iter().map(|test| reach(test, case)).collect();
    let starts_part = |&at: &usize| {
        let is_straddled = reaches
            .iter()
            .any(|&(first, last)| first < at && at <= last);
        !is_straddled && matches!(case.segments[at], Segment::Word(..))
    };
    let mut starts = vec![0];
    starts.extend((1..case.segments.len()).filter(starts_part));

    let mut parts = Vec::new();
    for (number, &start) in starts.iter().enumerate() {
        let next = starts.get(number + 1).copied();
        let mut own = Vec::new();
        for (&test, &(first, _)) in tests.iter().zip(&reaches) {
            if start <= first && next.is_none_or(|next| first < next) {
                own.push(test.clone());
            }
        }
        // The other parts' trackers never move here, so they add no states.
        parts.push(Case {
            segments: case.segments[start..next.unwrap_or(case.segments.len())].to_vec(),
            test: Cond::All(own),
            ..case.clone()
        });
    }
    parts
}

/// The first and the last segment that `test` depends on.
fn reach(test: &Cond, case: &Case) -> (usize, usize) {
    let mut segments = Vec::new();
    for variable in test.variables() {
        if let Variable::Number(index) = variable {
            let tracker = &case.trackers[index];
            segments.extend(
                case.segments
                    .iter()
                    .position(|segment| feeds(segment, tracker)),
            );
        }
    }
    segments.sort_unstable();
    let first = segments.first().copied().unwrap_or(0);
    (first, segments.last().copied().unwrap_or(first))
}

fn feeds(segment: &Segment, tracker: &Tracker) -> bool {
    let is_exponent = tracker.quantity == Quantity::Exponent;
    match *segment {
        Segment::Loop { variable, .. } => is_exponent && variable == tracker.variable,
        Segment::Word(variable, _) => !is_exponent && variable == tracker.variable,
        Segment::Fixed(..) | Segment::Piece { .. } => false,
    }
}
