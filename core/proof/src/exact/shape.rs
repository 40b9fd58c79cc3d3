//! The shape of a bounded language: a DFA in which no state lies on two loops.
//!
//! A word that such a DFA accepts is fixed by its route from loop to loop, and by how often it goes
//! round each.

use std::collections::BTreeMap;

use deltahat_core::finite::{Dfa, Edge, Nfa};
use deltahat_core::grammar::{Grammar, components};
use deltahat_core::{
    Alphabet, Budget, Error, Language, Limit, Result, StateId, StateNames, SymbolId, Word,
};

use super::parikh::{Counter, Step};
use crate::subject::{Node, Rules, smallest};

/// A DFA without nested loops or dead states, with a count for each loop.
pub struct Shape {
    dfa: Dfa,
    /// The states of one loop share a number; any other state has its own.
    group: Vec<usize>,
    /// Its counts are those of the loops, and then one for each way out of a group that has
    /// several.
    pub(super) counter: Counter,
    pub(super) loops: usize,
}

/// Which way a word goes through a [`Shape`].
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Route {
    pub end: usize,
    /// The counts that are not of loops, each 0 or 1.
    pub turns: Vec<i64>,
}

/// A part of a [`Route`].
pub enum Leg {
    Move(Node),
    /// Whole rounds of a loop: as many as the count at `place`, less the `owed` times that the
    /// counted move is made on the way out.
    Loop {
        word: Vec<Node>,
        place: usize,
        owed: i64,
    },
}

impl Shape {
    /// A shape that has every word of a context-free `grammar`, if its language is bounded.
    pub fn of_grammar(grammar: &Grammar, budget: &Budget) -> Result<Option<Self>> {
        if !grammar.is_context_free() {
            return Ok(None);
        }
        let rules = Rules::new(grammar, grammar.alphabet(), budget)?;
        Self::of_rules(&rules, grammar.alphabet(), budget)
    }

    /// Its automaton.
    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    /// `dfa` must have no dead states.
    pub(super) fn of_dfa(dfa: Dfa) -> Option<Self> {
        let targets = |state| dfa.edges_from(state).map(|edge| edge.to.index()).collect();
        let successors: Vec<Vec<usize>> = dfa.states().ids().map(targets).collect();
        let group = components(&successors);
        let mut steps: Vec<Step> = dfa.edges().filter_map(uncounted).collect();
        let mut goes_round = vec![false; group.len()];
        let mut is_counted = vec![false; group.len()];
        let mut ways_out = vec![0; group.len()];
        let mut loops = 0;
        for step in &mut steps {
            let own = group[step.from];
            if own != group[step.to] {
                ways_out[own] += 1;
            } else if std::mem::replace(&mut goes_round[step.from], true) {
                return None;
            } else if !std::mem::replace(&mut is_counted[own], true) {
                step.place = Some(loops);
                loops += 1;
            }
        }
        let mut dimension = loops;
        for step in &mut steps {
            let own = group[step.from];
            if own != group[step.to] && ways_out[own] > 1 {
                step.place = Some(dimension);
                dimension += 1;
            }
        }
        let counter = Counter {
            states: group.len(),
            start: dfa.start().index(),
            accepting: dfa.accepting().map(StateId::index).collect(),
            steps,
            dimension,
        };
        Some(Self {
            dfa,
            group,
            counter,
            loops,
        })
    }

    /// Forgets how what stands left of a recursive variable matches what stands right of it, so
    /// S → aSb | ε gives a* b*. This is the approximation of Mohri and Nederhof.
    pub(super) fn of_rules(
        rules: &Rules,
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let uses: Vec<Vec<Node>> = rules.sides.iter().map(|sides| sides.concat()).collect();
        let group = components(&uses);
        let mut members: BTreeMap<usize, Vec<Node>> = BTreeMap::new();
        let mut is_wanted = vec![false; uses.len()];
        is_wanted[rules.start] = true;
        for (node, used) in uses.iter().enumerate().skip(rules.terminals) {
            members.entry(group[node]).or_default().push(node);
            for &other in used {
                is_wanted[other] |= group[other] != group[node];
            }
        }
        let mut shapes: BTreeMap<Node, Self> = BTreeMap::new();
        for variables in members.values().rev() {
            let sketch = Sketch::of_variables(rules, variables, &shapes, budget)?;
            for (place, &variable) in variables.iter().enumerate() {
                if is_wanted[variable] {
                    let Some(shape) = sketch.shape(2 * place, 2 * place + 1, alphabet, budget)?
                    else {
                        return Ok(None);
                    };
                    shapes.insert(variable, shape);
                }
            }
        }
        Ok(shapes.remove(&rules.start))
    }

    /// A shape with the words of both.
    pub(super) fn union(&self, other: &Self, budget: &Budget) -> Result<Option<Self>> {
        let mut sketch = Sketch::with_states(2);
        for shape in [self, other] {
            let end = sketch.follow_shape(0, shape);
            sketch.join(end, None, 1);
        }
        sketch.shape(0, 1, self.dfa.alphabet(), budget)
    }

    pub(super) fn steps_from(&self, state: usize) -> &[Step] {
        let steps = &self.counter.steps;
        let first = steps.partition_point(|step| step.from < state);
        &steps[first..steps.partition_point(|step| step.from <= state)]
    }

    fn round_from(&self, state: usize) -> Option<&Step> {
        let stays = |step: &&Step| self.group[step.to] == self.group[state];
        self.steps_from(state).iter().find(stays)
    }

    /// The moves of the loop through `state`, from there round; none if it is on no loop.
    fn round(&self, state: usize) -> Vec<&Step> {
        let next = |step: &&Step| self.round_from(step.to).filter(|_| step.to != state);
        std::iter::successors(self.round_from(state), next).collect()
    }

    /// What its loops read, each once, in the order in which words meet them.
    pub(super) fn blocks(&self) -> Vec<Word> {
        let is_loop = |step: &&Step| step.place.is_some_and(|place| place < self.loops);
        let mut firsts: Vec<&Step> = self.counter.steps.iter().filter(is_loop).collect();
        firsts.sort_by_key(|step| self.group[step.from]);
        let mut blocks = Vec::new();
        for first in firsts {
            let round = self.round(first.from).into_iter();
            let block = self.word(round.map(|step| step.symbol));
            if !blocks.contains(&block) {
                blocks.push(block);
            }
        }
        blocks
    }

    fn word(&self, nodes: impl Iterator<Item = Node>) -> Word {
        let symbols = self.dfa.alphabet().symbols();
        nodes.map(|node| symbols[node].clone()).collect()
    }

    /// The pattern of the words that take `route`. Each loop is gone round where it is entered.
    pub(super) fn legs(&self, route: &Route, budget: &Budget) -> Result<Vec<Leg>> {
        let is_taken = |step: &&Step| match step.place {
            Some(place) => place >= self.loops && route.turns[place - self.loops] > 0,
            None => self.group[step.to] != self.group[step.from],
        };
        let is_last = |state: usize| self.group[state] == self.group[route.end];
        let way_out = |state: usize| self.steps_from(state).iter().find(is_taken);
        let leaves = |state: usize| match is_last(state) {
            true => state == route.end,
            false => way_out(state).is_some(),
        };
        let mut legs = Vec::new();
        let mut state = self.counter.start;
        loop {
            budget.tick()?;
            let round = self.round(state);
            let onward: Vec<_> = round.iter().take_while(|step| !leaves(step.from)).collect();
            if let Some(place) = round.iter().find_map(|step| step.place) {
                legs.push(Leg::Loop {
                    word: round.iter().map(|step| step.symbol).collect(),
                    place,
                    owed: i64::from(onward.iter().any(|step| step.place.is_some())),
                });
            }
            for step in onward {
                legs.push(Leg::Move(step.symbol));
                state = step.to;
            }
            if is_last(state) {
                return Ok(legs);
            }
            let step = way_out(state).ok_or_else(|| Error::new("no word takes this route"))?;
            legs.push(Leg::Move(step.symbol));
            state = step.to;
        }
    }

    /// The word that takes `route`, and makes the counted move of each loop so many `times`.
    pub(super) fn spell(&self, route: &Route, times: &[i64], budget: &Budget) -> Result<Word> {
        let mut nodes = Vec::new();
        for leg in self.legs(route, budget)? {
            match leg {
                Leg::Move(symbol) => nodes.push(symbol),
                Leg::Loop { word, place, owed } => {
                    for _ in owed..times[place] {
                        budget.check(Limit::WordLength, nodes.len())?;
                        nodes.extend(&word);
                    }
                }
            }
        }
        Ok(self.word(nodes.into_iter()))
    }
}

fn uncounted(edge: Edge) -> Option<Step> {
    Some(Step {
        from: edge.from.index(),
        symbol: edge.symbol?.index(),
        to: edge.to.index(),
        place: None,
    })
}

/// An NFA in the making.
pub struct Sketch {
    states: usize,
    edges: Vec<Edge>,
}

impl Sketch {
    pub fn with_states(states: usize) -> Self {
        let edges = Vec::new();
        Self { states, edges }
    }

    /// The words of variable number i lead from state 2i to state 2i + 1. `shapes` has those of the
    /// other variables that they use.
    fn of_variables(
        rules: &Rules,
        variables: &[Node],
        shapes: &BTreeMap<Node, Shape>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut sketch = Self::with_states(2 * variables.len());
        for (place, &variable) in variables.iter().enumerate() {
            for side in &rules.sides[variable] {
                let mut state = 2 * place;
                for &node in side {
                    budget.check(Limit::States, sketch.states)?;
                    if let Ok(inner) = variables.binary_search(&node) {
                        sketch.join(state, None, 2 * inner);
                        state = 2 * inner + 1;
                    } else if rules.is_terminal(node) {
                        state = sketch.follow(state, Some(node));
                    } else {
                        state = sketch.follow_shape(state, &shapes[&node]);
                    }
                }
                sketch.join(state, None, 2 * place + 1);
            }
        }
        Ok(sketch)
    }

    pub fn join(&mut self, from: usize, symbol: Option<Node>, to: usize) {
        self.edges.push(Edge {
            from: StateId::new(from),
            symbol: symbol.map(SymbolId::new),
            to: StateId::new(to),
        });
    }

    /// A new state, which `symbol` leads to from `state`.
    pub fn follow(&mut self, state: usize, symbol: Option<Node>) -> usize {
        self.join(state, symbol, self.states);
        self.states += 1;
        self.states - 1
    }

    /// A new state, which the words of `shape` lead to from `state`.
    fn follow_shape(&mut self, state: usize, shape: &Shape) -> usize {
        let counter = &shape.counter;
        let first = self.states;
        let end = first + counter.states;
        self.states = end + 1;
        self.join(state, None, first + counter.start);
        for step in &counter.steps {
            self.join(first + step.from, Some(step.symbol), first + step.to);
        }
        for accepting in &counter.accepting {
            self.join(first + accepting, None, end);
        }
        end
    }

    /// The shape of the words that lead from `start` to `end`, if they are bounded.
    pub fn shape(
        &self,
        start: usize,
        end: usize,
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Option<Shape>> {
        self.edges.iter().try_for_each(|_| budget.tick())?;
        let nfa = Nfa::new(
            alphabet.clone(),
            StateNames::numbered(self.states),
            StateId::new(start),
            [StateId::new(end)],
            self.edges.clone(),
        )?;
        Ok(Shape::of_dfa(smallest(&nfa.to_dfa(budget)?, budget)?))
    }
}
