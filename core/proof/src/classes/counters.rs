//! Comparisons of counts that need only finite memory, as that of 01's with 10's does.
//!
//! A machine keeps the difference of the two sides as it reads. It forgets a difference that can
//! never return to 0. If it then has finitely many configurations, it is a DFA.

use std::collections::HashMap;
use std::hash::Hash;

use deltahat_core::finite::Dfa;
use deltahat_core::language::description::syntax::{
    Cond, Form, Item, Mentions, Num, Op, Relation, Variable,
};
use deltahat_core::{Budget, Result, StateId, StateNames, Symbol, SymbolId, Word};

use super::machines::{live_states, minimal, of_form};

const MOST_NODES: usize = 400;
const MOST_CONFIGURATIONS: usize = 4_000;
const LARGEST_NUMBER: i64 = 1_000;

/// A constant, plus a weight for each occurrence of some words.
#[derive(Default)]
struct Counter {
    constant: i64,
    weights: Vec<(Word, i64)>,
}

enum Test {
    Accepts(usize),
    Compare(usize, Relation),
    All(Vec<Test>),
    Any(Vec<Test>),
    Not(Box<Test>),
}

struct Reader<'r> {
    form: &'r Form,
    budget: &'r Budget,
    dfas: Vec<Dfa>,
    counters: Vec<Counter>,
}

/// The automaton for `{ w | … }`, if its counters stay within bounds.
pub fn automaton(form: &Form, budget: &Budget) -> Result<Option<Dfa>> {
    let [head] = &form.heads[..] else {
        return Ok(None);
    };
    let [Item::Variable { index, reversed }] = head.pattern[..] else {
        return Ok(None);
    };
    let conditions = form.conditions(head);
    let mut variables = conditions.iter().flat_map(|it| it.variables());
    if reversed || variables.any(|variable| variable != Variable::Word(index)) {
        return Ok(None);
    }
    let mut reader = Reader {
        form,
        budget,
        dfas: Vec::new(),
        counters: Vec::new(),
    };
    let mut tests = Vec::new();
    // The first test is that the word is over its letters.
    for condition in [&Cond::always(true)].into_iter().chain(conditions) {
        let Some(test) = reader.test(condition)? else {
            return Ok(None);
        };
        tests.push(test);
    }
    reader.machine(&tests)
}

/// The states that can be reached, each with where each symbol takes it.
type Graph<S> = Vec<(S, Vec<Option<usize>>)>;

/// A state of each automaton, and the last symbols as far as a counter needs them.
type Node = (Vec<StateId>, Word);

impl Reader<'_> {
    fn test(&mut self, condition: &Cond) -> Result<Option<Test>> {
        let mut alone = self.form.clone();
        alone.clauses = vec![(String::new(), condition.clone())];
        alone.words.iter_mut().for_each(|word| word.within = None);
        if let Some(dfa) = of_form(alone, self.budget)? {
            self.dfas.push(dfa.over(&self.form.alphabet, self.budget)?);
            return Ok(Some(Test::Accepts(self.dfas.len() - 1)));
        }
        let mut each = |parts: &[Cond]| -> Result<Option<Vec<Test>>> {
            parts.iter().map(|part| self.test(part)).collect()
        };
        Ok(match condition {
            Cond::All(parts) => each(parts)?.map(Test::All),
            Cond::Any(parts) => each(parts)?.map(Test::Any),
            Cond::Not(inner) => self.test(inner)?.map(|test| Test::Not(Box::new(test))),
            Cond::Compare(left, relation, right) => {
                let mut counter = Counter::default();
                let is_linear =
                    self.add(left, 1, &mut counter) && self.add(right, -1, &mut counter);
                self.counters.push(counter);
                is_linear.then(|| Test::Compare(self.counters.len() - 1, *relation))
            }
            _ => None,
        })
    }

    /// Adds `factor × number` to `counter`, and says whether it could.
    fn add(&self, number: &Num, factor: i64, counter: &mut Counter) -> bool {
        let whole = &self.form.heads[0].pattern;
        let is_small = |number: i64| (-LARGEST_NUMBER..=LARGEST_NUMBER).contains(&number);
        match number {
            _ if !is_small(factor) => return false,
            Num::Constant(constant) if is_small(*constant) => counter.constant += factor * constant,
            Num::Length(word) if word == whole => {
                let letters = self.form.alphabet.symbols().chunks(1);
                counter
                    .weights
                    .extend(letters.map(|it| (it.into(), factor)));
            }
            Num::Count(word, part) if word == whole => match &part[..] {
                [Item::Letters(letters)] if !letters.is_empty() => {
                    counter.weights.push((self.form.word(letters), factor));
                }
                _ => return false,
            },
            Num::Binary(op, left, right) => {
                return match (op, &**left, &**right) {
                    (Op::Add, ..) => {
                        self.add(left, factor, counter) && self.add(right, factor, counter)
                    }
                    (Op::Subtract, ..) => {
                        self.add(left, factor, counter) && self.add(right, -factor, counter)
                    }
                    (Op::Multiply, Num::Constant(scale), other)
                    | (Op::Multiply, other, Num::Constant(scale)) => {
                        self.add(other, factor.saturating_mul(*scale), counter)
                    }
                    _ => false,
                };
            }
            _ => return false,
        }
        true
    }

    fn explore<S: Clone + Eq + Hash>(
        &self,
        start: S,
        most: usize,
        next: impl Fn(&S, SymbolId) -> Option<S>,
    ) -> Result<Option<Graph<S>>> {
        let mut numbers = HashMap::from([(start.clone(), 0)]);
        let mut graph = vec![(start, Vec::new())];
        let mut done = 0;
        while done < graph.len() {
            self.budget.tick()?;
            if graph.len() > most {
                return Ok(None);
            }
            for symbol in self.form.alphabet.ids() {
                let target = next(&graph[done].0, symbol).map(|state| {
                    *numbers.entry(state.clone()).or_insert_with(|| {
                        graph.push((state, Vec::new()));
                        graph.len() - 1
                    })
                });
                graph[done].1.push(target);
            }
            done += 1;
        }
        Ok(Some(graph))
    }

    fn nodes(&self, required: &[Test]) -> Result<Option<Graph<Node>>> {
        let live: Vec<Vec<bool>> = self.dfas.iter().map(live_states).collect();
        let start = (self.dfas.iter().map(Dfa::start).collect(), Word::empty());
        let counted = || self.counters.iter().flat_map(|counter| &counter.weights);
        self.explore(start, MOST_NODES, |(states, last): &Node, symbol| {
            let moves = self.dfas.iter().zip(states);
            let states = moves.map(|(dfa, &state)| dfa.next(state, symbol));
            let states: Vec<StateId> = states.collect::<Option<_>>()?;
            let is_dead =
                |it: &Test| matches!(*it, Test::Accepts(at) if !live[at][states[at].index()]);
            let read = last.concat(&self.form.alphabet.decode(&[symbol]));
            let matters = |end: &&[Symbol]| counted().any(|(word, _)| word.starts_with(end));
            let kept = (0..read.len()).map(|at| &read[at..]).find(matters);
            let last = kept.unwrap_or_default().into();
            (!required.iter().any(is_dead)).then(|| (states.clone(), last))
        })
    }

    fn machine(&self, required: &[Test]) -> Result<Option<Dfa>> {
        let Some(nodes) = self.nodes(required)? else {
            return Ok(None);
        };
        let edges: Vec<&[Option<usize>]> = nodes.iter().map(|(_, edges)| &edges[..]).collect();
        // What each counter gains on entering each node.
        let mut gains: Vec<Vec<i64>> = Vec::new();
        let mut reaches = Vec::new();
        for counter in &self.counters {
            let gain = |last: &Word| {
                let ended = counter.weights.iter().filter(|(it, _)| last.ends_with(it));
                ended.map(|(_, weight)| weight).sum()
            };
            let own: Vec<i64> = nodes.iter().map(|((_, last), _)| gain(last)).collect();
            let fall = furthest(&edges, &own, -1, self.budget)?;
            reaches.push([fall, furthest(&edges, &own, 1, self.budget)?]);
            gains.push(own);
        }
        let start: Vec<i64> = self.counters.iter().map(|it| it.constant).collect();
        let step = |(node, values): &(usize, Vec<i64>), symbol: SymbolId| {
            let node = edges[*node][symbol.index()]?;
            let mut values = values.clone();
            for (at, value) in values.iter_mut().enumerate() {
                *value += gains[at][node];
                // Any value that is out of reach of 0 will do as well as another.
                let [fall, rise] = &reaches[at];
                *value = fall
                    .as_ref()
                    .map_or(*value, |it| (it[node] + 1).min(*value));
                *value = rise
                    .as_ref()
                    .map_or(*value, |it| (-it[node] - 1).max(*value));
            }
            Some((node, values))
        };
        let Some(graph) = self.explore((0, start), MOST_CONFIGURATIONS, step)? else {
            return Ok(None);
        };
        let accepts = |state: StateId| {
            let (node, values) = &graph[state.index()].0;
            let (states, _) = &nodes[*node].0;
            required.iter().all(|it| self.passes(it, states, values))
        };
        let dfa = Dfa::new(
            self.form.alphabet.clone(),
            StateNames::numbered(graph.len()),
            StateId::new(0),
            accepts,
            |state, symbol| graph[state.index()].1[symbol.index()].map(StateId::new),
        )?;
        minimal(&dfa, self.budget).map(Some)
    }

    fn passes(&self, test: &Test, states: &[StateId], values: &[i64]) -> bool {
        let passes = |test: &Test| self.passes(test, states, values);
        match test {
            Test::Accepts(at) => self.dfas[*at].is_accepting(states[*at]),
            Test::Compare(at, relation) => relation.allows(values[*at].cmp(&0)),
            Test::All(parts) => parts.iter().all(passes),
            Test::Any(parts) => parts.iter().any(passes),
            Test::Not(inner) => !passes(inner),
        }
    }
}

/// From each node, how far a counter can move in the direction `sign`, if there is a limit.
fn furthest(
    edges: &[&[Option<usize>]],
    gains: &[i64],
    sign: i64,
    budget: &Budget,
) -> Result<Option<Vec<i64>>> {
    let mut reach = vec![0; edges.len()];
    for _ in 0..=edges.len() {
        budget.tick()?;
        let best = |targets: &&[Option<usize>]| {
            let targets = targets.iter().flatten();
            targets.fold(0, |best, &to| best.max(sign * gains[to] + reach[to]))
        };
        let further: Vec<i64> = edges.iter().map(best).collect();
        if further == reach {
            return Ok(Some(reach));
        }
        reach = further;
    }
    Ok(None)
}
