//! The triple construction. The variable `[p,X,q]` derives the words that take a machine from p to
//! q while it uses up X. Only triples that derive a word and can be reached are ever built.
//!
//! The textbook writes a rule for every choice of inner states, and most of those are useless. Here
//! a worklist first finds, for each *goal* (p, X) that comes up, the states q in which it can end.
//! It follows each move through the symbols that the move pushes, as Earley's parser moves a dot.
//! The invariant: a state is in `reached[dot]` only if some word takes the move there with its
//! first `dot` symbols used up. The rules are then written from those states alone.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use crate::grammar::{Grammar, GrammarBuilder, Letter, VariableId};
use crate::{Alphabet, Budget, Limit, Result, StateId, SymbolId};

/// A move with more ways than this to choose its inner states is cut into pairs.
const MOST_VARIANTS: usize = 64;

/// A state, and the number of a symbol that is to be used up.
pub(super) type Goal = (StateId, usize);

/// One way to meet a goal: read a symbol or none, go to `next`, and use up `chain` in order.
pub(super) struct Production {
    pub read: Option<SymbolId>,
    pub next: StateId,
    pub chain: Vec<usize>,
}

/// How far one production of a goal has been followed.
struct Progress {
    goal: Goal,
    production: Production,
    /// For each length of a prefix of the chain, the states in which that prefix can end.
    reached: Vec<BTreeSet<StateId>>,
}

/// What is known of one goal.
#[derive(Default)]
struct Solution {
    /// Its places in `Triples::progress`.
    productions: std::ops::Range<usize>,
    ends: BTreeSet<StateId>,
    /// The productions, and places in their chains, that wait for this goal.
    waiting: Vec<(usize, usize)>,
}

/// The states in which each goal can end.
pub(super) struct Triples {
    start: Goal,
    progress: Vec<Progress>,
    solutions: HashMap<Goal, Solution>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variable {
    Triple(Goal, StateId),
    /// A production as far as a place in its chain, ending in a state.
    Prefix(usize, usize, StateId),
}

impl Triples {
    pub fn solve(
        start: Goal,
        productions: impl Fn(Goal) -> Vec<Production>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut triples = Self {
            start,
            progress: Vec::new(),
            solutions: HashMap::new(),
        };
        // Each entry says: this production can be in this state with `dot` symbols used up.
        let mut agenda = Vec::new();
        triples.open(start, &productions, &mut agenda);
        while let Some((index, dot, state)) = agenda.pop() {
            budget.tick()?;
            let progress = &mut triples.progress[index];
            if !progress.reached[dot].insert(state) {
                continue;
            }
            let goal = progress.goal;
            let wanted = progress.production.chain.get(dot).copied();
            if let Some(symbol) = wanted {
                // The next symbol is a goal too. Go on from its known ends, and wait for others.
                let solution = triples.open((state, symbol), &productions, &mut agenda);
                solution.waiting.push((index, dot));
                agenda.extend(solution.ends.iter().map(|&end| (index, dot + 1, end)));
                budget.check(Limit::Search, triples.progress.len())?;
            } else if let Some(solution) = triples.solutions.get_mut(&goal)
                && solution.ends.insert(state)
            {
                // The chain is used up, and the goal has a new end for all that wait for it.
                for &(waiter, dot) in &solution.waiting {
                    agenda.push((waiter, dot + 1, state));
                }
            }
        }
        Ok(triples)
    }

    /// What is known of `goal`. If it is new, its productions go on the agenda.
    fn open(
        &mut self,
        goal: Goal,
        productions: &impl Fn(Goal) -> Vec<Production>,
        agenda: &mut Vec<(usize, usize, StateId)>,
    ) -> &mut Solution {
        self.solutions.entry(goal).or_insert_with(|| {
            let first = self.progress.len();
            for production in productions(goal) {
                agenda.push((self.progress.len(), 0, production.next));
                self.progress.push(Progress {
                    goal,
                    reached: vec![BTreeSet::new(); production.chain.len() + 1],
                    production,
                });
            }
            Solution {
                productions: first..self.progress.len(),
                ..Solution::default()
            }
        })
    }

    /// The grammar whose start `S` leads to each triple of the first goal that ends where `may_end`
    /// allows.
    pub fn grammar(
        &self,
        terminals: &Alphabet,
        may_end: impl Fn(StateId) -> bool,
        name: impl Fn(Goal, StateId) -> String,
        budget: &Budget,
    ) -> Result<Grammar> {
        let mut builder = GrammarBuilder::new(terminals.clone(), budget);
        let start = builder.fresh("S");
        let mut ids = HashMap::new();
        let mut found = Vec::<(Variable, VariableId)>::new();
        let mut rules: Vec<(Option<SymbolId>, Vec<Variable>)> = Vec::new();
        let ends = self.solutions[&self.start]
            .ends
            .iter()
            .filter(|&&end| may_end(end));
        rules.extend(ends.map(|&end| (None, vec![Variable::Triple(self.start, end)])));
        let mut head = start;
        // Write the rules of `head`, which may name new variables; then take the next one found.
        for done in 0.. {
            for (read, body) in rules.drain(..) {
                let mut id = |variable: Variable| {
                    *ids.entry(variable).or_insert_with(|| {
                        let id = match variable {
                            Variable::Triple(goal, end) => builder.fresh(&name(goal, end)),
                            Variable::Prefix(..) => builder.numbered("P"),
                        };
                        found.push((variable, id));
                        id
                    })
                };
                let mut right = Vec::from_iter(read.map(Letter::from));
                for variable in body {
                    right.push(id(variable).into());
                }
                builder.rule(head, right)?;
            }
            let Some(&(variable, id)) = found.get(done) else {
                break;
            };
            head = id;
            match variable {
                Variable::Prefix(index, dot, end) => {
                    self.right_sides(index, dot, end, &mut rules, budget)?
                }
                Variable::Triple(goal, end) => {
                    for index in self.solutions[&goal].productions.clone() {
                        let whole = self.progress[index].production.chain.len();
                        self.right_sides(index, whole, end, &mut rules, budget)?;
                    }
                }
            }
        }
        builder.build(start)
    }

    /// Adds the right sides by which a production, as far as `dot`, ends in `end`. They are built
    /// from the right, so that no choice of an inner state is a dead end.
    fn right_sides(
        &self,
        index: usize,
        dot: usize,
        end: StateId,
        rules: &mut Vec<(Option<SymbolId>, Vec<Variable>)>,
        budget: &Budget,
    ) -> Result<()> {
        let Progress {
            production,
            reached,
            ..
        } = &self.progress[index];
        budget.tick()?;
        if !reached[dot].contains(&end) {
            return Ok(());
        }
        let choices = reached[..dot].iter().map(BTreeSet::len);
        let is_cut = dot > 2 && choices.fold(1, usize::saturating_mul) > MOST_VARIANTS;
        // A search in depth. Each entry is a place in the chain, the state there, and the triple
        // that starts there. `backwards` holds the triples chosen so far, the last one first.
        let mut pending = vec![(dot, end, None)];
        let mut backwards = Vec::new();
        while let Some((at, state, triple)) = pending.pop() {
            budget.check(Limit::Rules, rules.len())?;
            backwards.truncate((dot - at).saturating_sub(1));
            backwards.extend(triple);
            if at == 0 {
                rules.push((production.read, backwards.iter().rev().copied().collect()));
            } else if let Some(last) = triple.filter(|_| is_cut) {
                rules.push((None, vec![Variable::Prefix(index, at, state), last]));
            } else {
                for &before in reached[at - 1].iter().rev() {
                    let goal = (before, production.chain[at - 1]);
                    if self.solutions[&goal].ends.contains(&state) {
                        pending.push((at - 1, before, Some(Variable::Triple(goal, state))));
                    }
                }
            }
        }
        Ok(())
    }
}
