//! PDAs for grammars and for finite automata.

use std::collections::HashSet;
use std::slice::from_ref;

use super::builder::{Builder, fresh};
use super::{Acceptance, AddedMove, Move, Pda, Purpose};
use crate::finite::Nfa;
use crate::grammar::{Grammar, Letter};
use crate::{Alphabet, Budget, Language, Limit, Recorder, Result, Symbol};

/// The one-state PDA that follows leftmost derivations: it expands the variable on top of the
/// stack, or matches the terminal there. It accepts by empty stack.
pub fn from_grammar(
    grammar: &Grammar,
    budget: &Budget,
    working: &mut Recorder<AddedMove>,
) -> Result<Pda> {
    top_down(grammar, false, budget, working)
}

/// As [`from_grammar`], but a rule that starts with a terminal reads it at once. For a grammar in
/// Greibach normal form, each move but that of `S → ε` then reads a symbol.
pub fn from_greibach(
    grammar: &Grammar,
    budget: &Budget,
    working: &mut Recorder<AddedMove>,
) -> Result<Pda> {
    top_down(grammar, true, budget, working)
}

fn top_down(
    grammar: &Grammar,
    reads_first: bool,
    budget: &Budget,
    working: &mut Recorder<AddedMove>,
) -> Result<Pda> {
    let terminals = grammar.alphabet();
    let grammar = &grammar.to_grammar(budget)?;
    let mut taken: HashSet<String> = grammar
        .variables()
        .map(|v| grammar.name(v).to_owned())
        .collect();
    let variables: Vec<Symbol> = (grammar.variables().map(|variable| grammar.name(variable)))
        .map(|name| match terminals.find(name) {
            None => Symbol::new(name),
            Some(_) => {
                let primed = fresh(name, |name| {
                    taken.contains(name) || terminals.find(name).is_some()
                });
                taken.insert(primed.clone());
                Symbol::new(&primed)
            }
        })
        .collect();
    let symbol = |letter: &Letter| match *letter {
        Letter::Variable(variable) => variables[variable.index()].clone(),
        Letter::Terminal(terminal) => terminals.symbol(terminal).clone(),
    };
    let mut builder = Builder::new(budget, working);
    let state = builder.state("q");
    let mut is_pushed = vec![!reads_first; terminals.len()];
    for rule in grammar.rules() {
        let read = rule
            .right()
            .first()
            .filter(|first| reads_first && first.terminal().is_some())
            .map(symbol);
        let pushed = match read {
            Some(_) => &rule.right()[1..],
            None => rule.right(),
        };
        for terminal in pushed.iter().filter_map(|letter| letter.terminal()) {
            is_pushed[terminal.index()] = true;
        }
        let pop = rule.left().iter().map(symbol).collect();
        let push = pushed.iter().map(symbol).collect();
        builder.add(
            Purpose::Expand,
            Move {
                from: state,
                read,
                pop,
                to: state,
                push,
            },
        )?;
    }
    for (terminal, _) in terminals
        .symbols()
        .iter()
        .zip(is_pushed)
        .filter(|(_, is_pushed)| *is_pushed)
    {
        builder.add(
            Purpose::Match,
            Move::new(state, Some(terminal), from_ref(terminal), state, &[]),
        )?;
    }
    builder.finish(
        terminals,
        Some(symbol(&grammar.start().into())),
        Acceptance::EmptyStack,
    )
}

/// The PDA that moves as `nfa` does and never changes its stack. It is deterministic if `nfa` is.
pub fn from_automaton(
    nfa: &Nfa,
    budget: &Budget,
    working: &mut Recorder<AddedMove>,
) -> Result<Pda> {
    let bottom = Symbol::new("Z0");
    let mut moves = Vec::new();
    for edge in nfa.edges() {
        budget.check(Limit::Rules, moves.len() + 1)?;
        let read = edge.symbol.map(|symbol| nfa.alphabet().symbol(symbol));
        let added = Move::new(
            edge.from,
            read,
            from_ref(&bottom),
            edge.to,
            from_ref(&bottom),
        );
        working.record(|| AddedMove {
            purpose: Purpose::Simulate,
            added: added.clone(),
        });
        moves.push(added);
    }
    let names = nfa.states().clone();
    let finals = Acceptance::FinalStates(
        names
            .ids()
            .filter(|&state| nfa.is_accepting(state))
            .collect(),
    );
    Ok(Pda::new(names, nfa.start(), Some(bottom), finals, moves)?
        .widened(nfa.alphabet(), &Alphabet::default()))
}
