//! Reads Mealy and Moore machines.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use deltahat_core::transducer::{Mealy, Moore};
use deltahat_core::{Alphabet, Error, Limit, Result, StateId, StateNames, Symbol, Word};
use deltahat_lang::Value;
use roxmltree::Node;

use super::Reader;
use super::graph::{Chains, Graph, declared, members};
use super::xml::{child, field};

/// For each state and symbol, the states entered and what is written on the way.
type Moves = Vec<BTreeMap<Symbol, BTreeSet<(StateId, Word)>>>;

/// A machine with one move at most for each state and symbol.
struct Control {
    alphabet: Alphabet,
    names: StateNames,
    start: StateId,
    moves: Moves,
    /// What a Moore machine writes in each state.
    outputs: Vec<Word>,
}

pub fn mealy(machine: Node, reader: &mut Reader) -> Result<Value> {
    let graph = Graph::read(machine, reader)?;
    let alphabet = declared(machine, "output_alph");
    let mut listed = HashMap::new();
    for node in members(machine, "output_set") {
        listed.insert(
            (
                graph.referred(child(node, "state").unwrap_or(node))?,
                field(node, "input"),
            ),
            field(node, "output"),
        );
    }
    let mut written = Vec::new();
    for edge in &graph.edges {
        let output = listed.get(&(edge.from, reader.input(edge.node))).cloned();
        written.push(reader.word(
            &output.unwrap_or_else(|| field(edge.node, "transout")),
            &alphabet,
        )?);
    }
    let control = Control::new(machine, &graph, &written, Vec::new(), reader)?;
    let delta = |state, symbol| control.next(state, control.alphabet.symbol(symbol));
    Ok(Value::new(Mealy::new(
        control.alphabet.clone(),
        control.names.clone(),
        control.start,
        delta,
    )?))
}

pub fn moore(machine: Node, reader: &mut Reader) -> Result<Value> {
    let graph = Graph::read(machine, reader)?;
    let alphabet = declared(machine, "output_alph");
    let mut labels: Vec<String> = graph
        .states
        .iter()
        .map(|state| field(state.node, "output"))
        .collect();
    for node in members(machine, "output_set") {
        labels[graph
            .referred(child(node, "state").unwrap_or(node))?
            .index()] = field(node, "output");
    }
    if !reader.is_eight {
        let from_edges: BTreeMap<_, _> = graph
            .edges
            .iter()
            .map(|edge| (edge.to, field(edge.node, "transout")))
            .collect();
        for (state, label) in from_edges {
            let own = &mut labels[state.index()];
            let literal = format!(
                "the output of {} from an edge into it, as `{label}`",
                graph.name(state)
            );
            if *own != label
                && !reader.doubt("outputs", literal, &format!("the state's own `{own}`"))
            {
                *own = label;
            }
        }
    }
    let outputs = labels
        .iter()
        .map(|label| reader.word(label, &alphabet))
        .collect::<Result<Vec<_>>>()?;
    let written: Vec<Word> = graph
        .edges
        .iter()
        .map(|edge| outputs[edge.to.index()].clone())
        .collect();
    let mut control = Control::new(machine, &graph, &written, outputs, reader)?;
    if reader.is_eight && !control.outputs[control.start.index()].is_empty() {
        reader.warn(
            "start",
            "JFLAP 8 does not write the output of the initial state, so the machine starts in a \
             silent copy of it.",
        );
        control.start_silently();
    }
    let output = |state: StateId| control.outputs[state.index()].clone();
    let delta = |state, symbol| {
        control
            .next(state, control.alphabet.symbol(symbol))
            .map(|(to, _)| to)
    };
    Ok(Value::new(Moore::new(
        control.alphabet.clone(),
        control.names.clone(),
        control.start,
        output,
        delta,
    )?))
}

impl Control {
    /// `written` has the output of each edge.
    fn new(
        machine: Node,
        graph: &Graph,
        written: &[Word],
        mut outputs: Vec<Word>,
        reader: &mut Reader,
    ) -> Result<Self> {
        let start = graph.required_start()?;
        let input = declared(machine, "input_alph");
        let mut chains = Chains::new(graph);
        let mut steps = Vec::new();
        for (edge, output) in graph.edges.iter().zip(written) {
            for label in reader.alternatives(&reader.input(edge.node), &input)? {
                reader
                    .budget
                    .check(Limit::Rules, steps.len() + chains.links.len() + label.len())?;
                let last = label.last().ok_or_else(|| {
                    Error::new(format!("{} reads nothing", graph.describe(edge)))
                        .with_hint("a machine with output has no λ-moves")
                })?;
                steps.push((
                    chains.before_last(edge.from, &label),
                    last.clone(),
                    edge.to,
                    output.clone(),
                ));
            }
        }
        if !chains.links.is_empty() {
            let message = "Labels of several symbols are read one symbol at a time, so a run may \
                           now end inside one, where JFLAP fails.";
            reader.warn("strings", message);
        }
        steps.extend(
            chains
                .links
                .iter()
                .map(|(from, symbol, to)| (*from, symbol.clone(), *to, Word::empty())),
        );
        let names = chains.names();
        let alphabet = input.union(&steps.iter().map(|step| step.1.clone()).collect());
        let mut moves: Moves = vec![BTreeMap::new(); names.len()];
        for (from, symbol, to, output) in steps {
            moves[from.index()]
                .entry(symbol)
                .or_default()
                .insert((to, output));
        }
        outputs.resize(names.len(), Word::empty());
        let mut control = Self {
            alphabet,
            names,
            start,
            moves,
            outputs,
        };
        if control
            .moves
            .iter()
            .flat_map(BTreeMap::values)
            .any(|choices| choices.len() > 1)
        {
            control = control.determinized(reader)?;
            reader.warn(
                "choices",
                "The machine has a choice of moves, all with the same output, so its states are \
                 now sets of the file's.",
            );
        }
        reader.budget.reserve(
            control
                .names
                .len()
                .saturating_mul(control.alphabet.len() * size_of::<Word>()),
        )?;
        Ok(control)
    }

    fn next(&self, state: StateId, symbol: &Symbol) -> Option<(StateId, Word)> {
        self.moves[state.index()].get(symbol)?.first().cloned()
    }

    /// The subset construction, which fails if two runs on one input write different things.
    fn determinized(&self, reader: &Reader) -> Result<Self> {
        let mut subsets = vec![vec![self.start]];
        let mut ids = HashMap::from([(subsets[0].clone(), StateId::new(0))]);
        let mut moves = Moves::new();
        while let Some(subset) = subsets.get(moves.len()).cloned() {
            let mut row = BTreeMap::new();
            for symbol in self.alphabet.symbols() {
                reader.budget.check(Limit::States, subsets.len())?;
                let choices: BTreeSet<_> = subset
                    .iter()
                    .filter_map(|state| self.moves[state.index()].get(symbol))
                    .flatten()
                    .collect();
                let Some((_, output)) = choices.first() else {
                    continue;
                };
                if let Some((_, other)) = choices.iter().find(|(_, other)| other != output) {
                    let state = self.name(&subset);
                    return Err(Error::new(format!(
                        "in {state} on {symbol} the machine may write {output} or {other}"
                    ))
                    .with_hint(
                        "a machine with output must be deterministic, and no label may begin \
                         another",
                    ));
                }
                let to = *ids
                    .entry(choices.iter().map(|(to, _)| *to).collect())
                    .or_insert_with_key(|targets| {
                        subsets.push(targets.clone());
                        StateId::new(subsets.len() - 1)
                    });
                row.insert(symbol.clone(), BTreeSet::from([(to, output.clone())]));
            }
            moves.push(row);
        }
        let names = StateNames::listed(subsets.iter().map(|subset| self.name(subset)));
        let outputs = subsets
            .iter()
            .map(|subset| self.outputs[subset[0].index()].clone())
            .collect();
        Ok(Self {
            alphabet: self.alphabet.clone(),
            names,
            start: StateId::new(0),
            moves,
            outputs,
        })
    }

    fn name(&self, subset: &[StateId]) -> String {
        match subset {
            [only] => self.names.get(*only).to_owned(),
            _ => format!(
                "{{{}}}",
                subset
                    .iter()
                    .map(|&state| self.names.get(state))
                    .collect::<Vec<_>>()
                    .join(",")
            ),
        }
    }

    fn start_silently(&mut self) {
        let copy = StateId::new(self.names.len());
        self.names = StateNames::listed(
            self.names
                .ids()
                .chain([self.start])
                .map(|state| self.names.get(state)),
        );
        self.moves.push(self.moves[self.start.index()].clone());
        self.outputs.push(Word::empty());
        self.start = copy;
    }
}
