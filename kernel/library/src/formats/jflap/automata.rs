//! Reads finite and pushdown automata.

use deltahat_core::finite::{Dfa, Edge, Nfa};
use deltahat_core::pushdown::{Acceptance, Move, Pda};
use deltahat_core::{Alphabet, Limit, Result, Symbol, Word};
use deltahat_lang::Value;
use roxmltree::Node;

use super::Reader;
use super::graph::{Chains, Graph, declared, part};
use super::xml::field;

/// A DFA if the moves allow it, and otherwise an NFA.
pub fn finite(machine: Node, reader: &mut Reader) -> Result<Value> {
    let graph = Graph::read(machine, reader)?;
    let input = declared(machine, "input_alph");
    let start = graph.required_start()?;
    let mut chains = Chains::new(&graph);
    let mut moves = Vec::new();
    for edge in &graph.edges {
        for label in reader.alternatives_or_range(&reader.input(edge.node), &input)? {
            reader
                .budget
                .check(Limit::States, chains.links.len() + label.len())?;
            reader.budget.tick()?;
            moves.push((
                chains.before_last(edge.from, &label),
                label.last().cloned(),
                edge.to,
            ));
        }
    }
    moves.extend(
        chains
            .links
            .iter()
            .map(|(from, symbol, to)| (*from, Some(symbol.clone()), *to)),
    );
    let alphabet = input.union(
        &moves
            .iter()
            .filter_map(|(_, symbol, _)| symbol.clone())
            .collect(),
    );
    let edges = moves.iter().map(|(from, symbol, to)| Edge {
        from: *from,
        symbol: symbol.as_ref().and_then(|s| alphabet.id(s)),
        to: *to,
    });
    let nfa = Nfa::new(
        alphabet.clone(),
        chains.names(),
        start,
        graph.final_states(),
        edges.collect(),
    )?;
    let has_choice = nfa
        .edges()
        .windows(2)
        .any(|pair| (pair[0].from, pair[0].symbol) == (pair[1].from, pair[1].symbol));
    if has_choice || nfa.edges().iter().any(|edge| edge.symbol.is_none()) {
        return Ok(Value::new(nfa));
    }
    reader
        .budget
        .reserve(nfa.states().len().saturating_mul(alphabet.len() * 4))?;
    let next = |state, symbol| nfa.next(state, Some(symbol)).next();
    Ok(Value::new(Dfa::new(
        alphabet,
        nfa.states().clone(),
        start,
        |state| nfa.is_accepting(state),
        next,
    )?))
}

pub fn pushdown(machine: Node, reader: &mut Reader) -> Result<Value> {
    let graph = Graph::read(machine, reader)?;
    let input = declared(machine, "input_alph");
    let stack = declared(machine, "stack_alph");
    let start = graph.required_start()?;
    let mut chains = Chains::new(&graph);
    let mut moves = Vec::new();
    for edge in &graph.edges {
        let pop = reader.word(&field(edge.node, "pop"), &stack)?;
        let push = reader.word(&field(edge.node, "push"), &stack)?;
        for label in reader.alternatives(&reader.input(edge.node), &input)? {
            reader
                .budget
                .check(Limit::Rules, moves.len() + chains.links.len() + label.len())?;
            let from = chains.before_last(edge.from, &label);
            let read = label.last().cloned();
            moves.push(Move {
                from,
                read,
                pop: pop.clone(),
                to: edge.to,
                push: push.clone(),
            });
        }
    }
    for (from, symbol, to) in chains.links.iter().cloned() {
        moves.push(Move {
            from,
            read: Some(symbol),
            pop: Word::empty(),
            to,
            push: Word::empty(),
        });
    }
    let named = part(machine, "BOS_symbol")
        .map(|part| field(part, "value"))
        .filter(|name| !name.is_empty());
    let bottom = Symbol::new(named.as_deref().unwrap_or("Z"));
    if !reader.options.by_empty_stack {
        if graph.final_states().is_empty() {
            let advice = "If it accepts by empty stack, which the file does not record, load it \
                          with accept=empty_stack.";
            reader.warn(
                "accept",
                format!("The machine has no final state, so it accepts nothing. {advice}"),
            );
        }
        let pda = Pda::new(
            chains.names(),
            start,
            Some(bottom),
            Acceptance::FinalStates(graph.final_states()),
            moves,
        )?;
        return Ok(Value::new(pda.widened(&input, &stack)));
    }
    hold_stack_inside_labels(&mut moves, graph.states.len(), &stack);
    Ok(Value::new(
        Pda::new(
            chains.names(),
            start,
            Some(bottom),
            Acceptance::EmptyStack,
            moves,
        )?
        .widened(&input, &stack),
    ))
}

/// Keeps a symbol on the stack in the middle of a label, so that an empty stack cannot accept
/// there.
fn hold_stack_inside_labels(moves: &mut [Move], own_states: usize, declared: &Alphabet) {
    let used: Alphabet = moves
        .iter()
        .flat_map(|step| step.pop.iter().chain(step.push.iter()).cloned())
        .collect();
    let mut name = "X0".to_owned();
    while used.find(&name).or(declared.find(&name)).is_some() {
        name.push('\'');
    }
    let marker = Word::from(vec![Symbol::new(&name)]);
    for step in moves {
        match (step.from.index() < own_states, step.to.index() < own_states) {
            (true, false) => step.push = marker.clone(),
            (false, true) => step.pop = marker.concat(&step.pop),
            _ => {}
        }
    }
}
