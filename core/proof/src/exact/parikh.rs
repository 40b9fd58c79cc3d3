//! What the words of a grammar add up to, when an automaton counts as it reads them.
//!
//! As in the intersection of a grammar with an automaton, the triple [p, A, q] stands for the words
//! of A that lead from state p to state q. Its rules become an equation between sets of counts.
//! Since the order of a sum does not matter, X = aXb ∪ c has the solution (a + b)* + c, as in
//! Arden's rule. Where a rule has two unknowns, Newton's method repeats that step; for n unknowns
//! it is exact after n rounds (Hopkins and Kozen; Esparza, Kiefer and Luttenberger).

use std::collections::BTreeMap;

use deltahat_core::arithmetic::LinearSet;
use deltahat_core::grammar::{Grammar, components};
use deltahat_core::{Alphabet, Budget, Error, Result, Word};

use super::semilinear::Semilinear;
use crate::subject::{Binary, Node, Production, Rules};

/// A move of a [`Counter`].
#[derive(Clone, Copy)]
pub struct Step {
    pub from: usize,
    pub symbol: Node,
    pub to: usize,
    /// The count to which it adds one.
    pub place: Option<usize>,
}

/// A finite automaton, some of whose moves are counted.
pub struct Counter {
    pub states: usize,
    pub start: usize,
    pub accepting: Vec<usize>,
    pub steps: Vec<Step>,
    /// How many counts there are.
    pub dimension: usize,
}

/// The exponents e for which `units[0]`^e₀ `units[1]`^e₁ … is a word of `grammar`, which must be
/// context-free. A word that can be read in several ways gives all of them.
pub fn exponents(grammar: &Grammar, units: &[Word], budget: &Budget) -> Result<Vec<LinearSet>> {
    if !grammar.is_context_free() || units.iter().any(|unit| unit.is_empty()) {
        return Err(Error::new(
            "exponents need a context-free grammar and blocks that are not empty",
        ));
    }
    let symbols: Alphabet = units.iter().flat_map(|unit| unit.iter().cloned()).collect();
    let alphabet = symbols.union(grammar.alphabet());
    // In state i, the units from number i on may still come.
    let hubs = units.len().max(1);
    let mut states = hubs;
    let mut steps = Vec::new();
    for (index, unit) in units.iter().enumerate() {
        let mut sources: Vec<usize> = (0..=index).collect();
        for (at, id) in unit.iter().filter_map(|one| alphabet.id(one)).enumerate() {
            let is_last = at + 1 == unit.len();
            let to = if is_last { index } else { states };
            states += usize::from(!is_last);
            steps.extend(sources.iter().map(|&from| Step {
                from,
                symbol: id.index(),
                to,
                place: is_last.then_some(index),
            }));
            sources = vec![to];
        }
    }
    let counter = Counter {
        states,
        start: 0,
        accepting: (0..hubs).collect(),
        steps,
        dimension: units.len(),
    };
    let mut all = Semilinear::default();
    for (_, sets) in counts(&Rules::new(grammar, &alphabet, budget)?, &counter, budget)? {
        all.include(sets, budget)?;
    }
    Ok(all.0)
}

/// The counts of the runs of `counter` on the words of `rules`, by the final state that they reach.
pub fn counts(
    rules: &Rules,
    counter: &Counter,
    budget: &Budget,
) -> Result<Vec<(usize, Semilinear)>> {
    let grammar = Binary::new(rules);
    let spans = Spans::new(&grammar, counter, budget)?;
    let mut system = System::default();
    let mut wholes = Vec::new();
    for &end in &counter.accepting {
        if spans.has((counter.start, grammar.start, end)) {
            wholes.push((end, system.number((counter.start, grammar.start, end))));
        }
    }
    system.write_equations(&grammar, &spans, counter, budget)?;
    system.solve(counter.dimension, budget)?;
    let value = |(end, unknown): (usize, usize)| (end, system.values[unknown].clone());
    Ok(wholes.into_iter().map(value).collect())
}

/// A state, a node, and the state after a word of the node.
type Triple = (usize, Node, usize);

/// The triples that have a word.
#[derive(Default)]
struct Spans {
    ends: BTreeMap<(usize, Node), Vec<usize>>,
    starts: BTreeMap<(usize, Node), Vec<usize>>,
}

impl Spans {
    fn new(grammar: &Binary, counter: &Counter, budget: &Budget) -> Result<Self> {
        let mut spans = Self::default();
        let steps = counter.steps.iter();
        let mut waiting: Vec<Triple> = steps.map(|one| (one.from, one.symbol, one.to)).collect();
        for &node in &grammar.vanishing {
            waiting.extend((0..counter.states).map(|state| (state, node, state)));
        }
        while let Some((from, node, to)) = waiting.pop() {
            budget.tick()?;
            if spans.has((from, node, to)) {
                continue;
            }
            spans.ends.entry((from, node)).or_default().push(to);
            spans.starts.entry((to, node)).or_default().push(from);
            waiting.extend(grammar.alone[node].iter().map(|&head| (from, head, to)));
            for &(head, second) in &grammar.first[node] {
                budget.tick()?;
                waiting.extend(spans.after(to, second).iter().map(|&end| (from, head, end)));
            }
            for &(head, first) in &grammar.second[node] {
                budget.tick()?;
                let starts = spans.starts.get(&(from, first)).into_iter().flatten();
                waiting.extend(starts.map(|&start| (start, head, to)));
            }
        }
        Ok(spans)
    }

    fn after(&self, from: usize, node: Node) -> &[usize] {
        self.ends.get(&(from, node)).map_or(&[], Vec::as_slice)
    }

    fn has(&self, (from, node, to): Triple) -> bool {
        self.after(from, node).contains(&to)
    }
}

/// An equation for each useful triple: it is the union of some sums of triples.
#[derive(Default)]
struct System {
    numbers: BTreeMap<Triple, usize>,
    triples: Vec<Triple>,
    /// The sums of each triple. Each has one or two parts.
    sums: Vec<Vec<Vec<usize>>>,
    /// The members of each that are known so far.
    values: Vec<Semilinear>,
}

/// The equation X = (A₁ + X₁) ∪ (A₂ + X₂) ∪ … ∪ B.
struct Row {
    /// Each A, by the place of its X among the rows.
    factors: BTreeMap<usize, Semilinear>,
    constant: Semilinear,
}

impl System {
    fn number(&mut self, triple: Triple) -> usize {
        *self.numbers.entry(triple).or_insert_with(|| {
            self.triples.push(triple);
            self.triples.len() - 1
        })
    }

    fn write_equations(
        &mut self,
        grammar: &Binary,
        spans: &Spans,
        counter: &Counter,
        budget: &Budget,
    ) -> Result<()> {
        let point = |place: Option<usize>| {
            let counts = (0..counter.dimension).map(|at| i64::from(Some(at) == place));
            Semilinear::point(counts.collect())
        };
        while let Some(&(from, node, to)) = self.triples.get(self.sums.len()) {
            let mut value = Semilinear::default();
            for step in &counter.steps {
                if (step.from, step.symbol, step.to) == (from, node, to) {
                    value.include(point(step.place), budget)?;
                }
            }
            let mut sums = Vec::new();
            for production in &grammar.productions[node] {
                budget.tick()?;
                match *production {
                    Production::Empty if from == to => value.include(point(None), budget)?,
                    Production::Unit(only) if spans.has((from, only, to)) => {
                        sums.push(vec![self.number((from, only, to))]);
                    }
                    Production::Pair(first, second) => {
                        for &middle in spans.after(from, first) {
                            budget.tick()?;
                            if spans.has((middle, second, to)) {
                                let parts = [(from, first, middle), (middle, second, to)];
                                sums.push(parts.map(|part| self.number(part)).to_vec());
                            }
                        }
                    }
                    _ => {}
                }
            }
            self.sums.push(sums);
            self.values.push(value);
        }
        Ok(())
    }

    /// Solves together the triples that depend on each other, after all that they use.
    fn solve(&mut self, dimension: usize, budget: &Budget) -> Result<()> {
        let uses: Vec<Vec<usize>> = self.sums.iter().map(|sums| sums.concat()).collect();
        let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (unknown, group) in components(&uses).into_iter().enumerate() {
            groups.entry(group).or_default().push(unknown);
        }
        for group in groups.values().rev() {
            self.solve_group(group, dimension, budget)?;
        }
        Ok(())
    }

    /// `group` is in rising order.
    fn solve_group(&mut self, group: &[usize], dimension: usize, budget: &Budget) -> Result<()> {
        let mut most_unknowns = 0;
        for &unknown in group {
            for sum in &self.sums[unknown] {
                let is_open = |part: &&usize| group.binary_search(part).is_ok();
                let unknowns = sum.iter().filter(is_open).count();
                most_unknowns = most_unknowns.max(unknowns);
                if unknowns == 0 {
                    let known = self.total(sum, dimension, budget)?;
                    self.values[unknown].include(known, budget)?;
                }
            }
        }
        let rounds = match most_unknowns {
            0 => 0,
            1 => 1,
            _ => group.len() + 1,
        };
        for _ in 0..rounds {
            let rows = self.linearised(group, dimension, budget)?;
            let mut is_settled = true;
            for (&unknown, value) in group.iter().zip(eliminate(rows, dimension, budget)?) {
                is_settled = is_settled && self.values[unknown].plainly_includes(&value, budget)?;
                self.values[unknown] = value;
            }
            if is_settled {
                break;
            }
        }
        Ok(())
    }

    fn total(&self, parts: &[usize], dimension: usize, budget: &Budget) -> Result<Semilinear> {
        match *parts {
            [only] => Ok(self.values[only].clone()),
            [first, second] => self.values[first].plus(&self.values[second], budget),
            _ => Ok(Semilinear::point(vec![0; dimension])),
        }
    }

    /// The equations of `group`, where all but one part of each sum is what is known of it.
    fn linearised(&self, group: &[usize], dimension: usize, budget: &Budget) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        for &unknown in group {
            let mut factors: BTreeMap<usize, Semilinear> = BTreeMap::new();
            for sum in &self.sums[unknown] {
                for (at, part) in sum.iter().enumerate() {
                    if let Ok(column) = group.binary_search(part) {
                        let mut others = sum.clone();
                        others.remove(at);
                        let factor = self.total(&others, dimension, budget)?;
                        factors.entry(column).or_default().include(factor, budget)?;
                    }
                }
            }
            factors.retain(|_, factor| !factor.is_empty());
            let constant = self.values[unknown].clone();
            rows.push(Row { factors, constant });
        }
        Ok(rows)
    }
}

impl Row {
    /// Adds `factor` + `other` to its right side.
    fn include(&mut self, factor: &Semilinear, other: &Row, budget: &Budget) -> Result<()> {
        for (&column, theirs) in &other.factors {
            let own = self.factors.entry(column).or_default();
            own.include(factor.plus(theirs, budget)?, budget)?;
        }
        let constant = factor.plus(&other.constant, budget)?;
        self.constant.include(constant, budget)
    }
}

/// The least solution, by removing one unknown after another from the last to the first.
fn eliminate(mut rows: Vec<Row>, dimension: usize, budget: &Budget) -> Result<Vec<Semilinear>> {
    let mut solved = Vec::new();
    while let Some(mut row) = rows.pop() {
        let own = rows.len();
        if let Some(repeated) = row.factors.remove(&own) {
            let mut closed = Row {
                factors: BTreeMap::new(),
                constant: Semilinear::default(),
            };
            closed.include(&repeated.star(dimension, budget)?, &row, budget)?;
            row = closed;
        }
        for earlier in &mut rows {
            budget.tick()?;
            if let Some(factor) = earlier.factors.remove(&own) {
                earlier.include(&factor, &row, budget)?;
            }
        }
        solved.push(row);
    }
    // Each row now speaks only of those before it.
    let mut values: Vec<Semilinear> = Vec::new();
    for mut row in solved.into_iter().rev() {
        for (&column, factor) in &row.factors {
            let more = factor.plus(&values[column], budget)?;
            row.constant.include(more, budget)?;
        }
        values.push(row.constant);
    }
    Ok(values)
}
