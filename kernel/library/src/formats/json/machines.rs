//! Automata and machines with output in JSON, part by part.

use std::collections::{HashMap, HashSet};

use deltahat_core::finite::{Dfa, Edge, Nfa};
use deltahat_core::pushdown::{Acceptance, Move, Pda};
use deltahat_core::transducer::{Mealy, Moore};
use deltahat_core::{Alphabet, Budget, Error, Language, Result, StateId, Symbol, SymbolId, Word};
use deltahat_lang::Value;
use serde_json::Value as Json;

use super::fields::{Fields, names, symbols};
use super::frame::{Frame, Skeleton, arrow, those};
use super::parts::HasParts;

impl HasParts for Dfa {
    fn write(&self, keyword: &str, budget: &Budget) -> Result<Option<Json>> {
        self.to_nfa(budget)?.write(keyword, budget)
    }

    fn read(fields: Fields, budget: &Budget) -> Result<Value> {
        let skeleton = Skeleton::read(fields, budget)?;
        needs_accept(fields)?;
        let table = Table::read(&skeleton, budget)?;
        let finals: HashSet<StateId> = skeleton.finals()?.into_iter().collect();
        let dfa = Dfa::new(
            table.alphabet.clone(),
            skeleton.states.names,
            skeleton.start,
            |state| finals.contains(&state),
            |state, symbol| table.next(state, symbol),
        )?;
        Ok(Value::new(dfa))
    }
}

impl HasParts for Nfa {
    fn write(&self, keyword: &str, budget: &Budget) -> Result<Option<Json>> {
        let states = self.states();
        let transitions = self.edges().iter().map(|edge| {
            let read = edge.symbol.map(|id| self.alphabet().symbol(id));
            arrow(states, edge.from, read, edge.to)
        });
        let frame = Frame {
            keyword,
            states,
            start: self.start(),
            alphabet: self.alphabet(),
        };
        let mut keys = frame.around(transitions, budget)?;
        keys["accept"] = those(states, |state| self.is_accepting(state));
        Ok(Some(keys))
    }

    fn read(fields: Fields, budget: &Budget) -> Result<Value> {
        let skeleton = Skeleton::read(fields, budget)?;
        needs_accept(fields)?;
        let (alphabet, edges) = edges(&skeleton)?;
        let finals = skeleton.finals()?;
        let nfa = Nfa::new(
            alphabet,
            skeleton.states.names,
            skeleton.start,
            finals,
            edges,
        )?;
        Ok(Value::new(nfa))
    }
}

impl HasParts for Moore {
    fn write(&self, keyword: &str, budget: &Budget) -> Result<Option<Json>> {
        let states = self.states();
        let alphabet = self.alphabet();
        let frame = Frame {
            keyword,
            states,
            start: self.start(),
            alphabet,
        };
        let transitions = frame.cells().filter_map(|(from, id)| {
            let to = self.next(from, id)?;
            Some(arrow(states, from, Some(alphabet.symbol(id)), to))
        });
        let mut keys = frame.around(transitions, budget)?;
        keys["outputs"] = states
            .ids()
            .map(|state| names(self.output(state)))
            .collect();
        Ok(Some(keys))
    }

    fn read(fields: Fields, budget: &Budget) -> Result<Value> {
        let skeleton = Skeleton::read(fields, budget)?;
        let table = Table::read(&skeleton, budget)?;
        let outputs: Option<Vec<Word>> = fields.list("outputs")?.iter().map(symbols).collect();
        let outputs = outputs
            .filter(|outputs| outputs.len() == skeleton.states.names.len())
            .ok_or_else(|| Error::new("\"outputs\" must have a list of symbols for each state"))?;
        let moore = Moore::new(
            table.alphabet.clone(),
            skeleton.states.names,
            skeleton.start,
            |state| outputs[state.index()].clone(),
            |state, symbol| table.next(state, symbol),
        )?;
        Ok(Value::new(moore))
    }
}

impl HasParts for Mealy {
    fn write(&self, keyword: &str, budget: &Budget) -> Result<Option<Json>> {
        let states = self.states();
        let alphabet = self.alphabet();
        let frame = Frame {
            keyword,
            states,
            start: self.start(),
            alphabet,
        };
        let transitions = frame.cells().filter_map(|(from, id)| {
            let (to, output) = self.next(from, id)?;
            let mut transition = arrow(states, from, Some(alphabet.symbol(id)), to);
            transition["output"] = names(output);
            Some(transition)
        });
        frame.around(transitions, budget).map(Some)
    }

    fn read(fields: Fields, budget: &Budget) -> Result<Value> {
        let skeleton = Skeleton::read(fields, budget)?;
        let table = Table::read(&skeleton, budget)?;
        let mealy = Mealy::new(
            table.alphabet.clone(),
            skeleton.states.names,
            skeleton.start,
            |state, symbol| table.entries.get(&(state, symbol)).cloned(),
        )?;
        Ok(Value::new(mealy))
    }
}

const BY_EMPTY_STACK: &str = "empty stack";

impl HasParts for Pda {
    fn write(&self, keyword: &str, budget: &Budget) -> Result<Option<Json>> {
        let states = self.states();
        let transitions = self.moves().iter().map(|step| {
            let mut transition = arrow(states, step.from, step.read.as_ref(), step.to);
            transition["pop"] = names(&step.pop);
            transition["push"] = names(&step.push);
            transition
        });
        let frame = Frame {
            keyword,
            states,
            start: self.start(),
            alphabet: self.alphabet(),
        };
        let mut keys = frame.around(transitions, budget)?;
        keys["stack_alphabet"] = names(self.stack_alphabet().symbols());
        keys["stack"] = self.bottom().map(Symbol::as_str).into();
        keys["accept"] = if *self.acceptance() == Acceptance::EmptyStack {
            BY_EMPTY_STACK.into()
        } else {
            those(states, |state| self.is_accepting(state))
        };
        Ok(Some(keys))
    }

    fn read(fields: Fields, budget: &Budget) -> Result<Value> {
        let skeleton = Skeleton::read(fields, budget)?;
        needs_accept(fields)?;
        let (alphabet, _) = edges(&skeleton)?;
        let mut moves = Vec::new();
        for arrow in &skeleton.arrows {
            moves.push(Move {
                from: arrow.from,
                read: arrow.keys.symbol("read")?,
                pop: arrow.keys.symbols("pop")?,
                to: arrow.to,
                push: arrow.keys.symbols("push")?,
            });
        }
        let acceptance = if fields.0["accept"] == BY_EMPTY_STACK {
            Acceptance::EmptyStack
        } else {
            Acceptance::FinalStates(skeleton.finals()?)
        };
        let bottom = fields.symbol("stack")?;
        let pda = Pda::new(
            skeleton.states.names,
            skeleton.start,
            bottom,
            acceptance,
            moves,
        )?;
        let stack_alphabet = fields.alphabet("stack_alphabet")?;
        Ok(Value::new(pda.widened(&alphabet, &stack_alphabet)))
    }
}

fn needs_accept(fields: Fields) -> Result<()> {
    if fields.0.get("accept").is_none() {
        let kind = fields.text("kind")?;
        return Err(Error::new(format!(
            "a {kind} needs \"accept\", the list of its final states"
        )));
    }
    Ok(())
}

/// The alphabet, widened by every symbol that is read, and an edge for each arrow.
fn edges(skeleton: &Skeleton) -> Result<(Alphabet, Vec<Edge>)> {
    let reads = skeleton
        .arrows
        .iter()
        .map(|arrow| arrow.keys.symbol("read"));
    let reads: Vec<Option<Symbol>> = reads.collect::<Result<_>>()?;
    let used: Alphabet = reads.iter().flatten().cloned().collect();
    let alphabet = skeleton.fields.alphabet("alphabet")?.union(&used);
    let edges = skeleton
        .arrows
        .iter()
        .zip(&reads)
        .map(|(arrow, read)| Edge {
            from: arrow.from,
            symbol: read.as_ref().and_then(|symbol| alphabet.id(symbol)),
            to: arrow.to,
        });
    let edges = edges.collect();
    Ok((alphabet, edges))
}

/// The moves of a deterministic machine, each with its output.
struct Table {
    alphabet: Alphabet,
    entries: HashMap<(StateId, SymbolId), (StateId, Word)>,
}

impl Table {
    fn read(skeleton: &Skeleton, budget: &Budget) -> Result<Self> {
        let (alphabet, edges) = edges(skeleton)?;
        let names = &skeleton.states.names;
        budget.reserve(
            names
                .len()
                .saturating_mul(alphabet.len() * size_of::<Word>()),
        )?;
        let mut entries = HashMap::new();
        for (edge, arrow) in edges.iter().zip(&skeleton.arrows) {
            let free_cell = edge
                .symbol
                .map(|symbol| (edge.from, symbol))
                .filter(|cell| !entries.contains_key(cell));
            let Some(cell) = free_cell else {
                let kind = skeleton.fields.text("kind")?;
                let state = names.get(edge.from);
                return Err(Error::new(format!(
                    "a {kind} has no ε-moves and no choices, but the state {state} has"
                )));
            };
            entries.insert(cell, (edge.to, arrow.keys.symbols("output")?));
        }
        Ok(Self { alphabet, entries })
    }

    fn next(&self, state: StateId, symbol: SymbolId) -> Option<StateId> {
        self.entries.get(&(state, symbol)).map(|(to, _)| *to)
    }
}
