//! Rules for the regular parts of a language.

use std::sync::Arc;

use deltahat_core::finite::Dfa;
use deltahat_core::regex::{Term, TermKind};
use deltahat_core::{Budget, Limit, Result};

use super::draft::{Draft, Side, Sign, Variable};
use super::tidy::tidy;
use crate::context_free::meaning::Meaning;
use crate::context_free::regular::{Paths, arrows};

/// The smaller of a grammar that follows `dfa` and one that follows an expression for it.
pub fn smallest(dfa: &Arc<Dfa>, budget: &Budget) -> Result<Draft> {
    let words = Paths::onward(dfa, dfa.start());
    let mut best = tidy(right_linear(dfa), budget)?;
    if best.variables.len() > 1
        && let Some(regex) = words.short_regex(budget)?
    {
        let other = tidy(by_structure(regex.term(), budget)?, budget)?;
        if other.size() < best.size() {
            best = other;
        }
    }
    best.variables[0].meaning = Meaning::Regular(words);
    Ok(best)
}

/// A variable for each state. The start must be the first state.
pub fn right_linear(dfa: &Arc<Dfa>) -> Draft {
    let mut draft = Draft::default();
    for state in dfa.states().ids() {
        let moves = arrows(dfa, state)
            .map(|(symbol, to)| vec![Sign::Terminal(symbol.clone()), Sign::Variable(to.index())]);
        let stop = dfa.is_accepting(state).then(Vec::new);
        let meaning = Meaning::Regular(Paths::onward(dfa, state));
        draft.variables.push(Variable {
            meaning,
            sides: moves.chain(stop).collect(),
        });
    }
    draft
}

/// Alternatives for a union, a row for a concatenation, and recursion for a star.
pub fn by_structure(term: &Term, budget: &Budget) -> Result<Draft> {
    let mut draft = Draft::new();
    let sides = alternatives(term, &mut draft, budget)?;
    draft.variables[0] = Variable {
        meaning: Meaning::Term(term.clone()),
        sides,
    };
    Ok(draft)
}

fn alternatives(term: &Term, draft: &mut Draft, budget: &Budget) -> Result<Vec<Side>> {
    budget.check(Limit::Rules, draft.variables.len())?;
    Ok(match term.kind() {
        TermKind::Empty => Vec::new(),
        TermKind::Epsilon => vec![Vec::new()],
        TermKind::Symbol(symbol) => vec![vec![Sign::Terminal(symbol.clone())]],
        TermKind::Union(parts) => {
            let each = parts.iter().map(|part| alternatives(part, draft, budget));
            each.collect::<Result<Vec<_>>>()?.concat()
        }
        TermKind::Concat(parts) => {
            let each = parts.iter().map(|part| side(part, draft, budget));
            vec![each.collect::<Result<Vec<_>>>()?.concat()]
        }
        TermKind::Optional(body) => [alternatives(body, draft, budget)?, vec![Vec::new()]].concat(),
        TermKind::Power(body, times) => {
            let once = side(body, draft, budget)?;
            budget.check(Limit::Rules, once.len().max(1).saturating_mul(*times))?;
            vec![vec![once; *times].concat()]
        }
        TermKind::Star(body) | TermKind::Plus(body) => {
            let once = alternatives(body, draft, budget)?;
            let own = Sign::Variable(draft.variables.len());
            let again = once
                .iter()
                .map(|side| [side.clone(), vec![own.clone()]].concat());
            let mut sides: Vec<_> = again.collect();
            sides.extend(if matches!(term.kind(), TermKind::Star(_)) {
                vec![Vec::new()]
            } else {
                once
            });
            vec![vec![draft.add(Meaning::Term(term.clone()), sides)]]
        }
    })
}

fn side(term: &Term, draft: &mut Draft, budget: &Budget) -> Result<Side> {
    let mut sides = alternatives(term, draft, budget)?;
    Ok(if sides.len() == 1 {
        sides.remove(0)
    } else {
        vec![draft.add(Meaning::Term(term.clone()), sides)]
    })
}
