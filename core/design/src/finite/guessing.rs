//! Small NFAs: the automaton of a short expression, with states merged while the language stays.

use deltahat_core::finite::{self, Dfa, Edge, Nfa};
use deltahat_core::language::Topic;
use deltahat_core::regex::Regex;
use deltahat_core::{Budget, Language, Limit, Result, StateId, StateNames};

use super::expression::regex;
use crate::sentences::automata::unless_too_large;
use crate::sentences::search::Search;
use crate::sentences::{Formula, Property};

const MOST_STATES_MERGED: usize = 40;
const LARGEST_EXPRESSION: usize = 200;

/// What an NFA guesses.
pub enum Guess {
    /// It is the minimal DFA without a dead state.
    Nothing,
    /// How the word matches this expression.
    Match(Regex),
    /// Which of these the word has. Each comes with the state at which its machine starts.
    Case(Vec<(Property, StateId)>),
}

/// An NFA for the language of the minimal `dfa`, with no more states than that has live ones.
pub fn nfa(dfa: &Dfa, topics: &[Topic], budget: &Budget) -> Result<(Nfa, Guess)> {
    let whole = without_cases(dfa, topics, budget)?;
    let mut search = Search::around(dfa, topics, budget)?;
    let Some(Formula::Any(parts)) = search.exactly(dfa)? else {
        return Ok(whole);
    };
    let start = StateId::new(0);
    let mut states = 1;
    let mut edges = Vec::new();
    let mut accepting = Vec::new();
    let mut cases = Vec::new();
    for part in parts {
        let Some(own) = search.automaton(&part)? else {
            return Ok(whole);
        };
        let (own, _) = without_cases(&own, topics, budget)?;
        let moved = |state: StateId| StateId::new(state.index() + states);
        edges.push(Edge {
            from: start,
            symbol: None,
            to: moved(own.start()),
        });
        edges.extend(own.edges().iter().map(|edge| relabelled(edge, moved)));
        accepting.extend(own.accepting().map(moved));
        cases.push((part, moved(own.start())));
        states += own.states().len();
    }
    if cases.is_empty() || states > whole.0.states().len() {
        return Ok(whole);
    }
    let names = StateNames::numbered(states);
    let union = Nfa::new(dfa.alphabet().clone(), names, start, accepting, edges)?;
    Ok((union, Guess::Case(cases)))
}

fn without_cases(dfa: &Dfa, topics: &[Topic], budget: &Budget) -> Result<(Nfa, Guess)> {
    let plain = renumbered(&dfa.to_nfa(budget)?, budget)?;
    let narrow = budget.narrowed(Limit::RegexSize, LARGEST_EXPRESSION);
    let Some(expression) = unless_too_large(regex(dfa, topics, &narrow))? else {
        return Ok((plain, Guess::Nothing));
    };
    let positions = finite::remove_epsilon(&expression.to_nfa(budget)?, budget)?;
    let mut guessing = renumbered(&positions, budget)?;
    if guessing.states().len() <= MOST_STATES_MERGED {
        guessing = with_fewer_moves(merged(guessing, budget)?, budget)?;
    }
    let size = |nfa: &Nfa| (nfa.states().len(), nfa.edges().len());
    let guesses = guessing.choices().next().is_some();
    Ok(if guesses && size(&guessing) <= size(&plain) {
        (guessing, Guess::Match(expression))
    } else {
        (plain, Guess::Nothing)
    })
}

fn relabelled(edge: &Edge, new: impl Fn(StateId) -> StateId) -> Edge {
    Edge {
        from: new(edge.from),
        symbol: edge.symbol,
        to: new(edge.to),
    }
}

/// Without useless states, and numbered from the start outwards.
fn renumbered(nfa: &Nfa, budget: &Budget) -> Result<Nfa> {
    let live = finite::live_states(nfa, budget)?;
    let mut order = vec![nfa.start()];
    let mut numbers = vec![None; nfa.states().len()];
    numbers[nfa.start().index()] = Some(StateId::new(0));
    let mut edges = Vec::new();
    let mut explored = 0;
    while let Some(&state) = order.get(explored) {
        budget.tick()?;
        for edge in nfa
            .edges_from(state)
            .iter()
            .filter(|edge| live[edge.to.index()])
        {
            let to = *numbers[edge.to.index()].get_or_insert_with(|| {
                order.push(edge.to);
                StateId::new(order.len() - 1)
            });
            edges.push(Edge {
                from: StateId::new(explored),
                symbol: edge.symbol,
                to,
            });
        }
        explored += 1;
    }
    let accepting = nfa.accepting().filter_map(|state| numbers[state.index()]);
    let names = StateNames::numbered(order.len());
    Nfa::new(
        nfa.alphabet().clone(),
        names,
        StateId::new(0),
        accepting,
        edges,
    )
}

fn is_within(small: &Nfa, large: &Nfa, budget: &Budget) -> Result<bool> {
    Ok(finite::subset(small, large, budget)?.proved() == Some(true))
}

/// Merging two states can only add words, so it is kept if it adds none.
fn merged(mut nfa: Nfa, budget: &Budget) -> Result<Nfa> {
    let original = nfa.clone();
    for later in original.states().ids() {
        for earlier in original.states().ids().take(later.index()) {
            let is_gone =
                earlier != nfa.start() && nfa.edges().iter().all(|edge| edge.to != earlier);
            if is_gone {
                continue;
            }
            let new = |state| if state == later { earlier } else { state };
            let edges = nfa
                .edges()
                .iter()
                .map(|edge| relabelled(edge, new))
                .collect();
            let alphabet = nfa.alphabet().clone();
            let accepting = nfa.accepting().map(new);
            let trial = Nfa::new(
                alphabet,
                nfa.states().clone(),
                nfa.start(),
                accepting,
                edges,
            )?;
            if is_within(&trial, &original, budget)? {
                nfa = trial;
                break;
            }
        }
    }
    Ok(nfa)
}

/// Dropping a move can only lose words, so it is dropped if it loses none.
fn with_fewer_moves(mut nfa: Nfa, budget: &Budget) -> Result<Nfa> {
    let original = nfa.clone();
    for dropped in original.edges().iter().rev() {
        let edges = nfa
            .edges()
            .iter()
            .filter(|edge| *edge != dropped)
            .copied()
            .collect();
        let alphabet = nfa.alphabet().clone();
        let trial = Nfa::new(
            alphabet,
            nfa.states().clone(),
            nfa.start(),
            nfa.accepting(),
            edges,
        )?;
        if is_within(&original, &trial, budget)? {
            nfa = trial;
        }
    }
    renumbered(&nfa, budget)
}
