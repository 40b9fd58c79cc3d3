//! Grammars for PDAs, and for the intersection of a grammar with a DFA.

use hashbrown::HashMap;

use super::acceptance::{guarded, single_pops};
use super::triples::{Goal, Production, Triples};
use super::{Acceptance, Move, Pda};
use crate::finite::Dfa;
use crate::grammar::{Grammar, GrammarBuilder, Letter, VariableId};
use crate::{Budget, Language, Recorder, Result, StateId, Symbol, SymbolId};

/// A stage of the triple construction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum TripleStep {
    /// The machine that is converted: it accepts by empty stack, and pops one symbol in each move.
    Prepared(Pda),
    /// The rules that take part in the derivation of some word, over variables `[p,X,q]`.
    Useful(Grammar),
    /// A variable is replaced by its only right side: a variable, a terminal, or ε.
    Inlined(VariableId, Option<Letter>),
    /// A variable is given a short name.
    Renamed(VariableId, String),
}

/// A grammar for the language of `pda`, with no useless variables. The variables in the steps are
/// those of [`TripleStep::Useful`].
pub fn to_grammar(
    pda: &Pda,
    budget: &Budget,
    working: &mut Recorder<TripleStep>,
) -> Result<Grammar> {
    let pops_once = |pda: &Pda| pda.moves().iter().all(|step| step.pop.len() == 1);
    let mut prepared = pda.clone();
    if *pda.acceptance() != Acceptance::EmptyStack || pda.bottom().is_none() || !pops_once(pda) {
        prepared = guarded(
            pda,
            |_| Acceptance::EmptyStack,
            budget,
            &mut Recorder::off(),
        )?;
    }
    if !pops_once(&prepared) {
        prepared = single_pops(&prepared, budget)?;
    }
    working.record(|| TripleStep::Prepared(prepared.clone()));
    let states = prepared.states();
    let stack = prepared.stack_alphabet();
    let number = |symbol: &Symbol| stack.id(symbol).map_or(0, SymbolId::index);
    let mut by_goal = HashMap::<Goal, Vec<_>>::new();
    for step in prepared.moves() {
        by_goal
            .entry((step.from, number(&step.pop[0])))
            .or_default()
            .push(step);
    }
    let productions = |goal: Goal| {
        let production = |step: &&Move| Production {
            read: step
                .read
                .as_ref()
                .and_then(|symbol| pda.alphabet().id(symbol)),
            next: step.to,
            chain: step.push.iter().map(number).collect(),
        };
        by_goal
            .get(&goal)
            .into_iter()
            .flatten()
            .map(production)
            .collect()
    };
    let triples = Triples::solve(
        (prepared.start(), prepared.bottom().map_or(0, number)),
        productions,
        budget,
    )?;
    let name = |(from, top): Goal, to| {
        format!(
            "[{},{},{}]",
            states.get(from),
            stack.symbols()[top],
            states.get(to)
        )
    };
    tidy(
        triples.grammar(pda.alphabet(), |_| true, name, budget)?,
        budget,
        working,
    )
}

/// A grammar for the words of a context-free `grammar` that `dfa` accepts. Before it is tidied, the
/// variable `[p,A,q]` derives the words of A that take `dfa` from p to q.
pub fn grammar_intersection(
    grammar: &Grammar,
    dfa: &Dfa,
    budget: &Budget,
    working: &mut Recorder<TripleStep>,
) -> Result<Grammar> {
    let alphabet = grammar.alphabet().union(dfa.alphabet());
    let grammar = &grammar.to_grammar(budget)?;
    let variables = grammar.variables().len();
    let letters: Vec<Letter> = grammar
        .variables()
        .map(Letter::from)
        .chain(grammar.alphabet().ids().map(Letter::from))
        .collect();
    let number = |letter: &Letter| match letter {
        Letter::Variable(variable) => variable.index(),
        Letter::Terminal(terminal) => variables + terminal.index(),
    };
    // The grammar runs as a PDA in the DFA's states: a variable is replaced by a right side, and a
    // terminal is read.
    let productions = |(state, letter): Goal| match letters[letter] {
        Letter::Variable(variable) => {
            let chains = grammar
                .rules_of(variable)
                .iter()
                .map(|rule| rule.right().iter().map(number).collect());
            chains
                .map(|chain| Production {
                    read: None,
                    next: state,
                    chain,
                })
                .collect()
        }
        Letter::Terminal(terminal) => {
            let symbol = grammar.alphabet().symbol(terminal);
            let next = dfa
                .alphabet()
                .id(symbol)
                .and_then(|symbol| dfa.next(state, symbol));
            match next {
                Some(next) => vec![Production {
                    read: alphabet.id(symbol),
                    next,
                    chain: Vec::new(),
                }],
                None => Vec::new(),
            }
        }
    };
    let triples = Triples::solve((dfa.start(), grammar.start().index()), productions, budget)?;
    let state = |state: StateId| dfa.states().peek(state);
    let name = |(from, letter): Goal, to| {
        format!(
            "[{},{},{}]",
            state(from),
            grammar.name(letters[letter]),
            state(to)
        )
    };
    tidy(
        triples.grammar(&alphabet, |state| dfa.is_accepting(state), name, budget)?,
        budget,
        working,
    )
}

/// Replaces each variable whose only right side is one symbol or none, and gives the others short
/// names. Every variable derives a word, so the replacements cannot go round in a circle.
fn tidy(useful: Grammar, budget: &Budget, working: &mut Recorder<TripleStep>) -> Result<Grammar> {
    working.record(|| TripleStep::Useful(useful.clone()));
    // What stands in for each variable: itself, another letter, or `None` for ε.
    let mut meanings: Vec<Option<Letter>> = (useful.variables())
        .map(|variable| match useful.rules_of(variable) {
            [only] if only.right().len() <= 1 => only.right().first().copied(),
            _ => Some(variable.into()),
        })
        .collect();
    for index in (0..meanings.len()).rev() {
        while let Some(Letter::Variable(next)) = meanings[index]
            && meanings[next.index()] != meanings[index]
        {
            budget.tick()?;
            meanings[index] = meanings[next.index()];
        }
    }
    let start = meanings[useful.start().index()]
        .and_then(Letter::variable)
        .unwrap_or(useful.start());
    let is_kept = |variable: &VariableId| {
        *variable != start && meanings[variable.index()] == Some((*variable).into())
    };
    let kept: Vec<VariableId> = [start]
        .into_iter()
        .chain(useful.variables().filter(is_kept))
        .collect();
    let mut builder = GrammarBuilder::new(useful.alphabet().clone(), budget);
    let mut renamed = vec![None; meanings.len()];
    for (&old, new) in kept.iter().zip(builder.lettered(kept.len())) {
        working.record(|| TripleStep::Renamed(old, builder.name(new).to_owned()));
        renamed[old.index()] = Some(new);
    }
    for variable in useful
        .variables()
        .filter(|variable| renamed[variable.index()].is_none())
    {
        working.record(|| TripleStep::Inlined(variable, meanings[variable.index()]));
    }
    let translate = |letter: &Letter| {
        let meaning = match letter {
            Letter::Variable(old) => meanings[old.index()]?,
            Letter::Terminal(_) => *letter,
        };
        match meaning {
            Letter::Variable(old) => renamed[old.index()].map(Letter::from),
            Letter::Terminal(_) => Some(meaning),
        }
    };
    for (index, &old) in kept.iter().enumerate() {
        let head = VariableId::new(index);
        for rule in useful.rules_of(old) {
            let right: Vec<Letter> = rule.right().iter().filter_map(translate).collect();
            if right != [head.into()] {
                builder.rule(head, right)?;
            }
        }
    }
    builder.build(VariableId::new(0))
}
