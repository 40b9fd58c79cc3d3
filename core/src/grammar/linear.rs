//! Right- and left-linear grammars, to and from finite automata.

use super::{Form, Grammar, GrammarBuilder, Letter, VariableId};
use crate::finite::{Edge, Nfa};
use crate::{Budget, Error, Limit, Recorder, Result, StateId, StateNames};

/// A variable for each state, with the same index: named after the state where that reads well.
fn state_variables<'b>(
    nfa: &Nfa,
    first: StateId,
    budget: &'b Budget,
) -> Result<GrammarBuilder<'b>> {
    let states = nfa.states();
    let mut builder = GrammarBuilder::new(nfa.alphabet().clone(), budget);
    budget.check(Limit::Rules, nfa.edges().len())?;
    let capitalised = |state| {
        let name = states.peek(state);
        let rest = name.strip_prefix(|c: char| c.is_ascii_lowercase());
        rest.map_or_else(|| name.clone(), |rest| name[..1].to_uppercase() + rest)
    };
    let plain = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_uppercase())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '\'')
    };
    let reads_well = states.ids().all(|state| plain(&capitalised(state)));
    let mut letters = GrammarBuilder::new(nfa.alphabet().clone(), budget);
    let lettered = if reads_well {
        Vec::new()
    } else {
        letters.lettered(states.len())
    };
    for state in states.ids() {
        budget.tick()?;
        // `first` takes the first letter, and so the states before it move up by one.
        let place = if state == first {
            0
        } else if state < first {
            state.index() + 1
        } else {
            state.index()
        };
        match lettered.get(place) {
            Some(&letter) => builder.fresh(letters.name(letter)),
            None => builder.fresh(&capitalised(state)),
        };
    }
    Ok(builder)
}

fn variable(state: StateId) -> VariableId {
    VariableId::new(state.index())
}

/// The right-linear grammar in which a state's variable, which has the state's index, derives the
/// words that lead from that state to a final one.
pub fn right_linear(nfa: &Nfa, budget: &Budget) -> Result<Grammar> {
    let mut builder = state_variables(nfa, nfa.start(), budget)?;
    for state in nfa.states().ids() {
        for edge in nfa.edges_from(state) {
            builder.rule(
                variable(state),
                edge.symbol
                    .map(Letter::from)
                    .into_iter()
                    .chain([variable(edge.to).into()]),
            )?;
        }
        if nfa.is_accepting(state) {
            builder.rule(variable(state), [])?;
        }
    }
    builder.build(variable(nfa.start()))
}

/// The left-linear grammar in which a state's variable, which has the state's index, derives the
/// words that lead from the start to that state. Unless there is exactly one final state, a last
/// variable is added to be the start.
pub fn left_linear(nfa: &Nfa, budget: &Budget) -> Result<Grammar> {
    let finals: Vec<StateId> = nfa
        .states()
        .ids()
        .filter(|&state| nfa.is_accepting(state))
        .collect();
    let only = if let [only] = finals[..] {
        Some(only)
    } else {
        None
    };
    let mut builder = state_variables(nfa, only.unwrap_or(nfa.start()), budget)?;
    let start = only.map_or_else(|| builder.fresh("S"), variable);
    if only.is_none() {
        for &state in &finals {
            builder.rule(start, [variable(state).into()])?;
        }
    }
    let mut edges = nfa.edges().to_vec();
    edges.sort_by_key(|edge| edge.to);
    for edge in edges {
        builder.rule(
            variable(edge.to),
            [variable(edge.from).into()]
                .into_iter()
                .chain(edge.symbol.map(Letter::from)),
        )?;
    }
    builder.rule(variable(nfa.start()), [])?;
    builder.build(start)
}

/// What one rule became in [`linear_to_nfa`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RulePath {
    /// The index of the rule.
    pub rule: usize,
    /// The moves that read its word; none if the rule only makes a state final.
    pub moves: Vec<Edge>,
}

/// An NFA for a right- or left-linear grammar, with a state for each variable.
pub fn linear_to_nfa(
    grammar: &Grammar,
    budget: &Budget,
    working: &mut Recorder<RulePath>,
) -> Result<Nfa> {
    if grammar.chomsky_type() != 3 {
        return Err(
            Error::new("this grammar is neither right-linear nor left-linear").with_hint(
                "its rules must all be like A -> wB and A -> w, or all like A -> Bw and A -> w",
            ),
        );
    }
    let rightward = grammar.violation(Form::RightLinear).is_none();
    let state = |variable: VariableId| StateId::new(variable.index());
    let mut edges = Vec::new();
    let mut accepting = Vec::new();
    let variables = grammar.names.len();
    // The extra state is where a right-linear derivation ends, or a left-linear one begins.
    let needs_extra = !rightward
        || grammar
            .rules
            .iter()
            .any(|r| !r.right.is_empty() && r.variables().next().is_none());
    let extra = StateId::new(variables);
    let mut count = if needs_extra {
        variables + 1
    } else {
        variables
    };
    for (index, rule) in grammar.rules.iter().enumerate() {
        let head = state(grammar.head(index));
        let other = rule.variables().next().map_or(extra, state);
        let (mut from, last) = if rightward {
            (head, other)
        } else {
            (other, head)
        };
        let mut word: Vec<_> = rule
            .right
            .iter()
            .filter_map(|letter| letter.terminal())
            .map(Some)
            .collect();
        if rightward && rule.right.is_empty() {
            accepting.push(head);
        } else if word.is_empty() {
            word.push(None);
        }
        let first = edges.len();
        for (place, &symbol) in word.iter().enumerate() {
            budget.check(Limit::States, count)?;
            let mut to = last;
            if place + 1 < word.len() {
                // A new state inside the word.
                to = StateId::new(count);
                count += 1;
            }
            edges.push(Edge { from, symbol, to });
            from = to;
        }
        working.record(|| RulePath {
            rule: index,
            moves: edges[first..].to_vec(),
        });
    }
    let start = if rightward {
        state(grammar.start)
    } else {
        extra
    };
    if !rightward {
        accepting.push(state(grammar.start));
    } else if needs_extra {
        accepting.push(extra);
    }
    let names = grammar.names.clone();
    let names = StateNames::derived(count, move |state| {
        match state.index().checked_sub(variables) {
            None => names[state.index()].clone(),
            Some(0) if rightward && needs_extra => "qf".to_owned(),
            Some(added) if needs_extra => format!("q{added}"),
            Some(added) => format!("q{}", added + 1),
        }
    });
    Nfa::build(
        grammar.terminals.clone(),
        names,
        start,
        accepting,
        edges,
        budget,
    )
}
