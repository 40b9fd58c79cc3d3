//! The states and edges of a machine, in either of JFLAP's formats.

use std::collections::HashMap;

use deltahat_core::{Alphabet, Error, Result, StateId, StateNames, Symbol, Word};
use roxmltree::Node;

use super::Reader;
use super::xml::{child, children, content, fault, field};
use crate::formats::text::composed;

pub struct Graph<'a> {
    pub states: Vec<State<'a>>,
    pub start: Option<StateId>,
    pub edges: Vec<Edge<'a>>,
    ids: HashMap<String, StateId>,
}

pub struct State<'a> {
    pub name: String,
    pub position: Option<(f64, f64)>,
    pub is_final: bool,
    pub node: Node<'a, 'a>,
}

pub struct Edge<'a> {
    pub from: StateId,
    pub to: StateId,
    pub node: Node<'a, 'a>,
}

/// A part of a JFLAP 8 machine.
pub fn part<'a>(machine: Node<'a, 'a>, kind: &str) -> Option<Node<'a, 'a>> {
    children(machine, "structure").find(|part| part.attribute("type") == Some(kind))
}

/// The elements in a part of a JFLAP 8 machine.
pub fn members<'a>(
    machine: Node<'a, 'a>,
    kind: &str,
) -> impl Iterator<Item = Node<'a, 'a>> + use<'a> {
    part(machine, kind)
        .into_iter()
        .flat_map(|part| part.children())
        .filter(Node::is_element)
}

/// An alphabet that a JFLAP 8 machine declares. Earlier versions declare none.
pub fn declared(machine: Node, kind: &str) -> Alphabet {
    let names: Vec<String> = members(machine, kind)
        .map(content)
        .filter(|name| !name.is_empty())
        .collect();
    names.iter().map(String::as_str).collect()
}

/// A label as `alphabet` splits it: by characters, unless it has longer symbols.
pub fn split(label: &str, alphabet: &Alphabet) -> Result<Word> {
    if alphabet.is_empty() {
        Ok(Word::of_chars(label))
    } else {
        alphabet.split(label)
    }
}

fn point(node: Node) -> Option<(f64, f64)> {
    let coordinate = |name| field(node, name).trim().parse().ok();
    coordinate("x").zip(coordinate("y"))
}

impl<'a> Graph<'a> {
    pub fn read(machine: Node<'a, 'a>, reader: &mut Reader) -> Result<Self> {
        let mut graph = Self {
            states: Vec::new(),
            start: None,
            edges: Vec::new(),
            ids: HashMap::new(),
        };
        if reader.is_eight {
            graph.read_eight(machine, reader)?;
        } else {
            graph.read_classic(child(machine, "automaton").unwrap_or(machine), reader)?;
        }
        Ok(graph)
    }

    fn read_classic(&mut self, machine: Node<'a, 'a>, reader: &mut Reader) -> Result<()> {
        let mut initial = Vec::new();
        for node in machine
            .children()
            .filter(|node| node.has_tag_name("state") || node.has_tag_name("block"))
        {
            reader.budget.tick()?;
            let id = node
                .attribute("id")
                .ok_or_else(|| fault(node, "a state has no id"))?
                .trim();
            let state = self.add(id, &composed(node.attribute("name").unwrap_or("")), node)?;
            self.states[state.index()].position = point(node);
            self.states[state.index()].is_final = child(node, "final").is_some();
            initial.extend(child(node, "initial").map(|_| (id.parse::<i64>().ok(), state)));
        }
        self.start = initial.iter().max().map(|&(_, state)| state);
        if let Some(start) = self.start.filter(|_| initial.len() > 1) {
            reader.warn(
                "starts",
                format!(
                    "Several states are marked initial. As in JFLAP, {} is the one.",
                    self.name(start)
                ),
            );
        }
        for node in children(machine, "transition") {
            reader.budget.tick()?;
            let [from, to] = ["from", "to"].map(|end| self.find(&field(node, end), node));
            self.edges.push(Edge {
                from: from?,
                to: to?,
                node,
            });
        }
        Ok(())
    }

    fn read_eight(&mut self, machine: Node<'a, 'a>, reader: &mut Reader) -> Result<()> {
        for node in members(machine, "state_set").chain(members(machine, "block_set")) {
            reader.budget.tick()?;
            self.add(field(node, "id").trim(), &field(node, "name"), node)?;
        }
        let start = members(machine, "start_state").find(|node| child(*node, "id").is_some());
        self.start = start.map(|node| self.referred(node)).transpose()?;
        for node in members(machine, "final_states") {
            let state = self.referred(node)?;
            self.states[state.index()].is_final = true;
        }
        for node in members(machine, "transition_set") {
            reader.budget.tick()?;
            let [from, to] =
                ["from", "to"].map(|end| self.referred(child(node, end).unwrap_or(node)));
            self.edges.push(Edge {
                from: from?,
                to: to?,
                node,
            });
        }
        let layout = machine
            .parent()
            .and_then(|wrapper| child(wrapper, "state_point_map"));
        for node in layout
            .into_iter()
            .flat_map(|layout| children(layout, "state_point"))
        {
            if let Some(state) = self.ids.get(field(node, "state").trim()) {
                self.states[state.index()].position = child(node, "point").and_then(point);
            }
        }
        Ok(())
    }

    fn add(&mut self, id: &str, name: &str, node: Node<'a, 'a>) -> Result<StateId> {
        let state = StateId::new(self.states.len());
        if self.ids.insert(id.to_owned(), state).is_some() {
            return Err(fault(node, format!("two states have the id {id}")));
        }
        let name = if name.is_empty() {
            format!("q{id}")
        } else {
            name.to_owned()
        };
        self.states.push(State {
            name,
            position: None,
            is_final: false,
            node,
        });
        Ok(state)
    }

    fn find(&self, id: &str, node: Node) -> Result<StateId> {
        self.ids
            .get(id.trim())
            .copied()
            .ok_or_else(|| match id.trim() {
                "" => fault(node, "a transition lacks one of its ends"),
                id => fault(node, format!("no state has the id {id}, which is used")),
            })
    }

    /// The state that a JFLAP 8 element stands for.
    pub fn referred(&self, node: Node<'a, 'a>) -> Result<StateId> {
        self.find(&field(node, "id"), node)
    }

    pub fn name(&self, state: StateId) -> &str {
        &self.states[state.index()].name
    }

    /// As in "the edge from q0 to q1".
    pub fn describe(&self, edge: &Edge) -> String {
        format!(
            "the edge from {} to {}",
            self.name(edge.from),
            self.name(edge.to)
        )
    }

    pub fn required_start(&self) -> Result<StateId> {
        self.start.ok_or_else(|| {
            Error::new("the machine has no initial state, so there is nowhere to start")
                .with_hint("in JFLAP, right-click a state, choose Initial, and save")
        })
    }

    pub fn final_states(&self) -> Vec<StateId> {
        (0..self.states.len())
            .filter(|&index| self.states[index].is_final)
            .map(StateId::new)
            .collect()
    }
}

/// The states of a graph, and those that are added so that each move reads one symbol.
pub struct Chains {
    names: Vec<String>,
    positions: Option<Vec<(f64, f64)>>,
    own: usize,
    /// A state for each prefix of a label, shared so that a deterministic machine stays so.
    prefixes: HashMap<(StateId, Symbol), StateId>,
    /// The moves into the added states.
    pub links: Vec<(StateId, Symbol, StateId)>,
}

impl Chains {
    pub fn new(graph: &Graph) -> Self {
        let names = graph
            .states
            .iter()
            .map(|state| state.name.clone())
            .collect();
        let positions = graph.states.iter().map(|state| state.position).collect();
        Self {
            names,
            positions,
            own: graph.states.len(),
            prefixes: HashMap::new(),
            links: Vec::new(),
        }
    }

    /// The state reached from `from` by all of `label` but its last symbol.
    pub fn before_last(&mut self, from: StateId, label: &Word) -> StateId {
        let mut state = from;
        for symbol in label.iter().take(label.len().saturating_sub(1)) {
            state = *self
                .prefixes
                .entry((state, symbol.clone()))
                .or_insert_with(|| {
                    let next = StateId::new(self.names.len());
                    self.names.push(format!(
                        "{}p{}",
                        self.names[from.index()],
                        self.names.len() - self.own + 1
                    ));
                    self.links.push((state, symbol.clone(), next));
                    next
                });
        }
        state
    }

    /// The names, with the author's layout unless states have been added.
    pub fn names(&self) -> StateNames {
        StateNames::listed(&self.names).with_positions(self.positions.clone().unwrap_or_default())
    }
}
