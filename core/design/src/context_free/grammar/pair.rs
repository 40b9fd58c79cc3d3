//! Rules that peel two ends off a word, from the outside in.

use std::collections::BTreeMap;
use std::sync::Arc;

use deltahat_core::finite::Dfa;
use deltahat_core::{Budget, Limit, Result, StateId, Symbol};

use super::draft::{Draft, Side, Sign, Variable};
use super::regular::smallest;
use crate::context_free::agenda::Agenda;
use crate::context_free::meaning::{Meaning, Notation};
use crate::context_free::plan::{End, Pair};
use crate::context_free::regular::{Paths, States, arrows, before, explore, is_empty, step};
use crate::context_free::totals::Totals;

/// A variable for each state of the left end's DFA: `A → aBa`.
pub fn mirror(pair: &Pair, middle: Draft) -> Draft {
    let dfa = &pair.left.dfa;
    let name = &pair.left.name;
    let mut draft = Draft {
        variables: vec![Variable::default(); dfa.states().len()],
    };
    let middle = draft.include(middle);
    for state in dfa.states().ids() {
        let mut sides = Vec::new();
        for (symbol, to) in arrows(dfa, state) {
            let letter = Sign::Terminal(symbol.clone());
            sides.push(vec![letter.clone(), Sign::Variable(to.index()), letter]);
        }
        if dfa.is_accepting(state) {
            sides.push(vec![middle.clone()]);
        }
        let mut notation = round_middle(pair, name, &format!("{name}^R"));
        notation
            .members
            .push((name.clone(), Paths::onward(dfa, state)));
        draft.variables[state.index()] = Variable {
            meaning: Meaning::Set(notation),
            sides,
        };
    }
    draft
}

fn round_middle(pair: &Pair, left: &str, right: &str) -> Notation {
    let mut notation = pair.middle_notation.clone();
    notation.pattern = match notation.pattern.as_str() {
        "ε" => format!("{left} {right}"),
        middle => format!("{left} {middle} {right}"),
    };
    notation
}

/// How far the peeling has come.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Stage {
    /// Where the rest of the left end starts, in its DFA.
    left: StateId,
    /// Where the rest of the right end may stop, in its DFA.
    right: States,
    /// The total peeled from the left, less that from the right.
    lead: i64,
}

/// Peels from whichever end is behind. Once that runs out, the rest of the other is regular.
pub fn compared(pair: &Pair, totals: &Totals, middle: Draft, budget: &Budget) -> Result<Draft> {
    let mut draft = Draft::default();
    let mut agenda = Agenda::new();
    let first = Stage {
        left: pair.left.dfa.start(),
        right: pair.right.dfa.accepting().collect(),
        lead: 0,
    };
    agenda.place(first, &mut draft.variables);
    let middle = draft.include(middle);
    while let Some((stage, index)) = agenda.take() {
        budget.check(Limit::States, index)?;
        let wanted = totals.after(stage.lead);
        let left = Paths::onward(&pair.left.dfa, stage.left);
        let right = Paths::new(&pair.right.dfa, pair.right.dfa.start(), stage.right.clone());
        let from_left = stage.lead <= 0;
        let mut sides: Vec<Side> = Vec::new();
        for (next, symbols) in peelings(pair, &stage, from_left) {
            let letter = draft.one_of(&symbols);
            let rest = Sign::Variable(agenda.place(next, &mut draft.variables));
            sides.push(if from_left {
                vec![letter, rest]
            } else {
                vec![rest, letter]
            });
        }
        let behind = if from_left { &left } else { &right };
        if behind.to.contains(&behind.from) {
            let rest = match from_left {
                true => with_total(&right, &pair.right, &wanted.negated(), budget)?,
                false => with_total(&left, &pair.left, &wanted, budget)?,
            };
            if !is_empty(&rest) {
                let rest = draft.include(smallest(&rest, budget)?);
                sides.push(if from_left {
                    vec![middle.clone(), rest]
                } else {
                    vec![rest, middle.clone()]
                });
            }
        }
        let mut notation = round_middle(pair, &pair.left.name, &pair.right.name);
        notation.members = vec![
            (pair.left.name.clone(), left),
            (pair.right.name.clone(), right),
        ];
        let sum = |end: &End| end.weights.gains(&end.name);
        notation
            .conditions
            .push(wanted.condition(&sum(&pair.left), &sum(&pair.right)));
        draft.variables[index] = Variable {
            meaning: Meaning::Set(notation),
            sides,
        };
    }
    Ok(draft)
}

/// The stages that one more letter can lead to, each with the letters that do.
fn peelings(pair: &Pair, stage: &Stage, from_left: bool) -> Vec<(Stage, Vec<Symbol>)> {
    let end = if from_left { &pair.left } else { &pair.right };
    let mut found: BTreeMap<Stage, Vec<Symbol>> = BTreeMap::new();
    for (symbol, weight) in &end.weights.0 {
        let next = if from_left {
            step(&end.dfa, stage.left, symbol).map(|left| Stage {
                left,
                lead: stage.lead + weight,
                ..stage.clone()
            })
        } else {
            let right = before(&end.dfa, symbol, &stage.right);
            (!right.is_empty()).then(|| Stage {
                right,
                lead: stage.lead - weight,
                left: stage.left,
            })
        };
        if let Some(next) = next {
            found.entry(next).or_default().push(symbol.clone());
        }
    }
    let mut found: Vec<_> = found.into_iter().collect();
    found.sort_by(|one, other| one.1.cmp(&other.1));
    found
}

/// Those of `words` whose total is one of `totals`.
fn with_total(words: &Paths, end: &End, totals: &Totals, budget: &Budget) -> Result<Arc<Dfa>> {
    let most = totals.upper_edge().max(0);
    let next = |&(state, total): &(StateId, i64), symbol: &Symbol| {
        Some((
            step(&words.dfa, state, symbol)?,
            (total + end.weights.of(symbol)).min(most),
        ))
    };
    let accepts =
        |(state, total): &(StateId, i64)| words.to.contains(state) && totals.allows(*total);
    explore(words.dfa.alphabet(), (words.from, 0), next, accepts, budget)
}
