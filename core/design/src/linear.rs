//! Right-linear grammars as a person writes them, with rules such as `S → abS`.

use deltahat_core::finite::Nfa;
use deltahat_core::grammar::{Grammar, GrammarBuilder, Letter};
use deltahat_core::language::Topic;
use deltahat_core::{Budget, Result, StateId, SymbolId};

use super::finite::meanings::{Meaning, meanings};

/// In a larger automaton, every state keeps its variable.
const MOST_STATES_FOLDED: usize = 300;
const MOST_MEANINGS: usize = 64;

/// A grammar, with the state of the automaton that each variable stands for.
pub struct Linear {
    pub grammar: Grammar,
    pub states: Vec<StateId>,
}

/// `head → word next`.
#[derive(Clone)]
struct Step {
    head: StateId,
    word: Vec<SymbolId>,
    next: Option<StateId>,
}

/// The grammar of `nfa`, which has no useless states. It is unambiguous if `nfa` is deterministic.
pub fn grammar(nfa: &Nfa, budget: &Budget) -> Result<Linear> {
    let mut steps = Vec::new();
    for edge in nfa.edges() {
        steps.push(Step {
            head: edge.from,
            word: Vec::from_iter(edge.symbol),
            next: Some(edge.to),
        });
    }
    steps.extend(nfa.accepting().map(|head| Step {
        head,
        word: Vec::new(),
        next: None,
    }));
    let mut states = vec![nfa.start()];
    for state in nfa.states().ids().filter(|&state| state != nfa.start()) {
        budget.tick()?;
        if nfa.states().len() > MOST_STATES_FOLDED || !fold(&mut steps, state) {
            states.push(state);
        }
    }
    let mut builder = GrammarBuilder::new(nfa.alphabet().clone(), budget);
    let variables = builder.lettered(states.len());
    let mut variable_of = vec![variables[0]; nfa.states().len()];
    for (state, variable) in states.iter().zip(&variables) {
        variable_of[state.index()] = *variable;
    }
    // Recursive rules come first, and those that end the word last.
    steps.sort_by_key(|step| (step.head, step.next != Some(step.head), step.next.is_none()));
    for step in steps {
        let word = step.word.into_iter().map(Letter::from);
        let next = step
            .next
            .map(|state| Letter::from(variable_of[state.index()]));
        builder.rule(variable_of[step.head.index()], word.chain(next))?;
    }
    Ok(Linear {
        grammar: builder.build(variables[0])?,
        states,
    })
}

/// Writes the rules of `state` in where it is used, if that makes fewer rules.
fn fold(steps: &mut Vec<Step>, state: StateId) -> bool {
    let own: Vec<Step> = steps
        .iter()
        .filter(|step| step.head == state)
        .cloned()
        .collect();
    let uses = steps.iter().filter(|step| step.next == Some(state)).count();
    let is_recursive = own.iter().any(|step| step.next == Some(state));
    // `A → aB | bB` says "any symbol", which is clearer left as it is.
    let is_any_symbol = own.len() > 1
        && own
            .iter()
            .all(|step| step.next.is_some() && step.next == own[0].next);
    if is_recursive || is_any_symbol || (uses > 1 && own.len() > 1) {
        return false;
    }
    for step in std::mem::take(steps) {
        if step.next == Some(state) {
            steps.extend(own.iter().map(|rest| Step {
                head: step.head,
                word: [&step.word[..], &rest.word[..]].concat(),
                next: rest.next,
            }));
        } else if step.head != state {
            steps.push(step);
        }
    }
    true
}

impl Linear {
    /// What each of the first variables derives. `nfa` is the automaton that it was made from.
    pub fn meanings(&self, nfa: &Nfa, topics: &[Topic], budget: &Budget) -> Result<Vec<Meaning>> {
        let mut sets = Vec::new();
        for &state in self.states.iter().take(MOST_MEANINGS) {
            let alphabet = nfa.alphabet().clone();
            let edges = nfa.edges().to_vec();
            sets.push(Nfa::new(
                alphabet,
                nfa.states().clone(),
                state,
                nfa.accepting(),
                edges,
            )?);
        }
        meanings(nfa, &sets, topics, budget)
    }
}
