//! The machine in one of Tock's tables. The sizes of a heading and an entry tell its kind.

use std::collections::HashMap;

use deltahat_core::finite::{Dfa, Edge, Nfa};
use deltahat_core::pushdown::{Acceptance, Move, Pda};
use deltahat_core::turing::{Shift, TapeKind, TmBuilder};
use deltahat_core::{Alphabet, Budget, Error, Limit, Result, StateId, StateNames, Symbol, Word};
use deltahat_lang::Value;

use super::cells::BLANK;
use super::{Table, Transition};
use crate::formats::Request;

/// A finite or pushdown automaton, with a move for each symbol that a heading reads.
#[derive(Default)]
struct Automaton {
    names: Vec<String>,
    ids: HashMap<String, StateId>,
    moves: Vec<Move>,
}

impl Automaton {
    fn state(&mut self, name: &str) -> StateId {
        if let Some(&known) = self.ids.get(name) {
            return known;
        }
        let state = self.fresh_state(name);
        self.ids.insert(name.to_owned(), state);
        state
    }

    fn fresh_state(&mut self, name: &str) -> StateId {
        self.names.push(name.to_owned());
        StateId::new(self.names.len() - 1)
    }

    fn add(&mut self, transition: &Transition, budget: &Budget) -> Result<()> {
        let mut read = transition.heading.iter().flat_map(|string| string.iter());
        if read.any(|symbol| symbol.as_str() == BLANK) {
            let error = Error::new("Tock reads _ as the end of the input or of the stack")
                .with_hint("only a Turing machine can test for that here; use a marker such as $");
            return Err(transition.place.blame(error));
        }
        let input = &transition.heading[0];
        let mut from = self.state(&transition.from);
        for symbol in &input[..input.len().saturating_sub(1)] {
            budget.check(Limit::Rules, self.moves.len())?;
            let to = self.fresh_state(&format!("{}_{}", transition.from, self.moves.len()));
            self.moves.push(Move {
                from,
                read: Some(symbol.clone()),
                pop: Word::empty(),
                to,
                push: Word::empty(),
            });
            from = to;
        }
        let to = self.state(&transition.to);
        self.moves.push(Move {
            from,
            read: input.last().cloned(),
            pop: transition.heading.get(1).cloned().unwrap_or_default(),
            to,
            push: transition.effects.first().cloned().unwrap_or_default(),
        });
        Ok(())
    }
}

fn shape(transition: &Transition) -> (usize, usize) {
    (transition.heading.len(), transition.effects.len())
}

impl Table {
    pub(super) fn machine(&self, request: Request) -> Result<Value> {
        let Some(first) = self.transitions.first() else {
            let has_stack = self.headings.iter().any(|heading| heading.len() > 1);
            return self.automaton(has_stack, request);
        };
        if let Some(odd) = (self.transitions.iter()).find(|other| shape(other) != shape(first)) {
            let error = Error::new("this entry or its heading is not as long as the first one");
            return Err(odd.place.blame(error));
        }
        match shape(first) {
            (1, 0) => self.automaton(false, request),
            (2, 1) => self.automaton(true, request),
            (tapes, effects) if effects == 2 * tapes => self.turing(tapes, request.budget),
            _ => Err(first.place.blame(
                Error::new("this is no move of a finite automaton, a PDA or a Turing machine")
                    .with_hint("those are like {p,q} under a, (q,y) under a,x and (q,b,R) under a"),
            )),
        }
    }

    fn start(&self) -> Result<&str> {
        let start = self.start.as_deref();
        start.ok_or_else(|| Error::new("no state is marked with > as the start"))
    }

    fn automaton(&self, has_stack: bool, request: Request) -> Result<Value> {
        let mut automaton = Automaton::default();
        for name in &self.states {
            automaton.state(name);
        }
        for transition in &self.transitions {
            automaton.add(transition, request.budget)?;
        }
        let start = automaton.state(self.start()?);
        let accepting = self.accepting.iter().map(|name| automaton.state(name));
        let accepting: Vec<StateId> = accepting.collect();
        let names = StateNames::listed(automaton.names);
        let inputs = self.headings.iter().flat_map(|heading| heading[0].iter());
        let alphabet: Alphabet = inputs.cloned().collect();
        if has_stack {
            let acceptance = Acceptance::FinalStates(accepting);
            let pda = Pda::new(names, start, None, acceptance, automaton.moves)?;
            return Ok(Value::new(pda.widened(&alphabet, &Alphabet::default())));
        }
        let edge = |step: &Move| Edge {
            from: step.from,
            symbol: step.read.as_ref().and_then(|symbol| alphabet.id(symbol)),
            to: step.to,
        };
        let edges = automaton.moves.iter().map(edge).collect();
        let nfa = Nfa::new(alphabet, names, start, accepting, edges)?;
        narrowest(nfa, request)
    }

    /// Tock's tapes end on the left, where a head that is told to go on stays.
    fn turing(&self, tapes: usize, budget: &Budget) -> Result<Value> {
        let mut builder = TmBuilder::new(BLANK.into());
        builder.tapes(tapes).tape_kind(TapeKind::OneWay);
        for name in &self.states {
            builder.state(name);
        }
        let start = builder.state(self.start()?);
        builder.start(start);
        for name in &self.accepting {
            let state = builder.state(name);
            builder.accept(state);
        }
        for transition in &self.transitions {
            let effects = transition.effects.as_chunks().0;
            let actions = transition.heading.iter().zip(effects);
            let actions = actions.map(|(read, [write, direction])| {
                Ok((tape_symbol(read)?, tape_symbol(write)?, shift(direction)?))
            });
            let actions: Result<Vec<_>> = actions.collect();
            let actions = actions.map_err(|error| transition.place.blame(error))?;
            let from = builder.state(&transition.from);
            let to = builder.state(&transition.to);
            builder.add(from, to, actions, budget)?;
        }
        Ok(Value::new(builder.build(budget)?))
    }
}

/// A DFA if the moves allow it and no NFA was asked for.
fn narrowest(nfa: Nfa, request: Request) -> Result<Value> {
    let is_choice =
        |pair: &[Edge]| pair[0].from == pair[1].from && pair[0].symbol == pair[1].symbol;
    if request.options.kind == Some("nfa")
        || nfa.edges().windows(2).any(is_choice)
        || nfa.edges().iter().any(|edge| edge.symbol.is_none())
    {
        return Ok(Value::new(nfa));
    }
    let cells = nfa.states().len().saturating_mul(nfa.alphabet().len());
    request
        .budget
        .reserve(cells.saturating_mul(size_of::<StateId>()))?;
    Ok(Value::new(Dfa::new(
        nfa.alphabet().clone(),
        nfa.states().clone(),
        nfa.start(),
        |state| nfa.is_accepting(state),
        |state, symbol| nfa.next(state, Some(symbol)).next(),
    )?))
}

fn tape_symbol(string: &Word) -> Result<Symbol> {
    match &string[..] {
        [symbol] => Ok(symbol.clone()),
        _ => Err(Error::new(format!(
            "a Turing machine reads and writes one symbol at a time, not `{string}`"
        ))),
    }
}

fn shift(direction: &Word) -> Result<Shift> {
    match direction.text().as_str() {
        "L" => Ok(Shift::Left),
        "R" => Ok(Shift::Right),
        "S" => Ok(Shift::Stay),
        _ => Err(Error::new(format!("`{direction}` is not a direction")).with_hint("write L or R")),
    }
}
