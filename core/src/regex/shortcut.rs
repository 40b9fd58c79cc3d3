//! Short expressions that no order of elimination finds, such as Σ*abbΣ*.

use super::simplify::Simplifier;
use super::{Regex, Term, eliminate_states};
use crate::finite::{Dfa, Nfa, Operation, minimize, product, subset};
use crate::{Budget, ErrorKind, Language, Limit, Recorder, Result, StateId, StateNames};

const LARGEST_DFA: usize = 100;
/// Its subset construction cannot be large.
const LARGEST_NFA: usize = 10;

/// A shorter expression for the language of `nfa` than `known`, if one comes from its minimal
/// DFA, or from noticing that its words may begin or end with anything.
pub fn shorter_regex(nfa: &Nfa, known: &Regex, budget: &Budget) -> Result<Option<Regex>> {
    let is_deterministic = !nfa.has_epsilon() && nfa.choices().next().is_none();
    let largest = if is_deterministic {
        LARGEST_DFA
    } else {
        LARGEST_NFA
    };
    if nfa.states().len() > largest {
        return Ok(None);
    }
    let minimal = minimize(&nfa.to_dfa(budget)?, budget, &mut Recorder::off())?;
    if minimal.states().len() > LARGEST_DFA {
        return Ok(None);
    }
    let anything = Term::union(nfa.alphabet().symbols().iter().cloned().map(Term::symbol)).star();
    // L = Σ*L exactly if ΣL ⊆ L.
    let late = after_one_symbol(&minimal)?;
    let begins_freely =
        subset(&late.to_nfa(budget)?, &minimal.to_nfa(budget)?, budget)?.proved() == Some(true);
    // L = LΣ* exactly if the minimal DFA never leaves a final state.
    let stays = |state| {
        minimal
            .alphabet()
            .ids()
            .all(|symbol| minimal.next(state, symbol) == Some(state))
    };
    let ends_freely = minimal.accepting().all(stays);

    // Try R, Σ*R and Σ*RΣ*, where R has only the words that the Σ* cannot make from shorter ones.
    let mut best: Option<Term> = None;
    for (free_start, free_end) in [(false, false), (true, false), (true, true)] {
        if (free_start && !begins_freely) || (free_end && !ends_freely) {
            continue;
        }
        let mut core = if free_end {
            stopped_at_acceptance(&minimal)?
        } else {
            minimal.clone()
        };
        if free_start {
            let earliest = product(
                &core,
                &late,
                Operation::Difference,
                budget,
                &mut Recorder::off(),
            )?;
            core = minimize(&earliest, budget, &mut Recorder::off())?;
        }
        let Some(middle) = term_within_limits(&core, budget)? else {
            continue;
        };
        let parts = [
            free_start.then(|| anything.clone()),
            Some(middle),
            free_end.then(|| anything.clone()),
        ];
        let whole = Term::concat(parts.into_iter().flatten());
        if whole.size() <= known.term().size() * 2 {
            let whole = Simplifier::new(budget).shorten(whole)?;
            if whole.weight() < best.as_ref().unwrap_or(known.term()).weight() {
                best = Some(whole);
            }
        }
    }
    Ok(best.map(|term| Regex::new(term, nfa.alphabet().clone())))
}

/// An expression for `dfa`, unless it would be too large or too deep.
fn term_within_limits(dfa: &Dfa, budget: &Budget) -> Result<Option<Term>> {
    match eliminate_states(&dfa.to_nfa(budget)?, &[], budget, &mut Recorder::off()) {
        Ok(regex) => Ok(Some(regex.term().clone())),
        Err(error) => match error.kind {
            ErrorKind::Limit(Limit::RegexSize | Limit::Nesting) => Ok(None),
            _ => Err(error),
        },
    }
}

/// The DFA for ΣL.
fn after_one_symbol(dfa: &Dfa) -> Result<Dfa> {
    let start = StateId::new(dfa.states().len());
    let delta = |state, symbol| {
        if state == start {
            Some(dfa.start())
        } else {
            dfa.next(state, symbol)
        }
    };
    let names = StateNames::numbered(start.index() + 1);
    Dfa::new(
        dfa.alphabet().clone(),
        names,
        start,
        |state| state != start && dfa.is_accepting(state),
        delta,
    )
}

/// The DFA for the words of L that have no shorter prefix in L.
fn stopped_at_acceptance(dfa: &Dfa) -> Result<Dfa> {
    let delta = |state, symbol| dfa.next(state, symbol).filter(|_| !dfa.is_accepting(state));
    Dfa::new(
        dfa.alphabet().clone(),
        dfa.states().clone(),
        dfa.start(),
        |state| dfa.is_accepting(state),
        delta,
    )
}
