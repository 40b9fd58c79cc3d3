//! Post machines: automata with a queue in place of a stack.

use std::collections::HashSet;
use std::fmt;
use std::rc::Rc;

use crate::layout::Layout;
use crate::notation::{Family, Syntax};
use crate::pushdown::notation::Store;
use crate::pushdown::{Acceptance, Move, Pda};
use crate::{
    Alphabet, Bound, Budget, Class, Language, Limit, Parsed, Result, StateId, Symbol, Verdict, Word,
};

pub(crate) const QUEUE: Store = Store {
    name: "queue",
    syntax: Syntax {
        family: Family::Pushdown,
        directives: &["accept by", "queue alphabet", "queue"],
        state_columns: &[],
        braces_name_states: true,
        example: "q0 -> q1 : a, X / YZ",
    },
};

/// Queue symbols that may be remembered for each configuration allowed.
const SYMBOLS_PER_CONFIGURATION: usize = 8;

/// A machine whose moves are written as those of a [`Pda`], but take from the front of a queue
/// and add at its back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PostMachine(Pda);

/// A moment of a run of a [`PostMachine`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct QueueConfiguration {
    /// The state.
    pub state: StateId,
    /// How many symbols of the input have been read.
    pub read: usize,
    /// The queue, front first.
    pub queue: Word,
}

/// The result of [`PostMachine::run`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct QueueRun {
    /// Whether the word is accepted.
    pub verdict: Verdict,
    /// A shortest branch that accepts, or else one that read the most.
    pub branch: Vec<QueueConfiguration>,
    /// How many configurations the search saw.
    pub explored: usize,
}

impl PostMachine {
    /// The same machine, to be drawn as `layout` says.
    #[doc(hidden)]
    #[must_use]
    pub fn with_layout(mut self, layout: Layout) -> Self {
        self.0 = self.0.with_layout(layout);
        self
    }

    /// Reads the body of a `post` block.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Self>> {
        Pda::parse_as(body, &QUEUE, budget).map(|Parsed { value, warnings }| Parsed {
            value: Self(value),
            warnings,
        })
    }

    /// Its states and moves. Where those speak of the stack, read the queue.
    pub fn program(&self) -> &Pda {
        &self.0
    }

    /// Searches breadth first, for at most `most_steps` steps on any branch.
    pub fn run(&self, input: &Word, most_steps: usize, budget: &Budget) -> Result<QueueRun> {
        self.search(
            input,
            most_steps.min(budget.limit(Limit::Steps)),
            budget.limit(Limit::Search),
            budget,
        )
    }

    fn search(
        &self,
        input: &Word,
        most_steps: usize,
        most_seen: usize,
        budget: &Budget,
    ) -> Result<QueueRun> {
        let queue = self.0.bottom().into_iter().cloned().collect();
        let first = Rc::new(QueueConfiguration {
            state: self.0.start(),
            read: 0,
            queue,
        });
        // Each configuration with its parent and depth; the list is also the queue of the search.
        let mut tree = vec![(first.clone(), 0, 0)];
        let mut seen = HashSet::from([first]);
        let mut symbols_left = most_seen.saturating_mul(SYMBOLS_PER_CONFIGURATION);
        let mut verdict = Verdict::exact(false);
        let mut best = 0;
        let mut node = 0;
        while let Some((now, _, depth)) = tree.get(node).cloned() {
            if self.accepts(&now, input) {
                verdict = Verdict::exact(true);
                best = node;
                break;
            }
            best = if now.read >= tree[best].0.read {
                node
            } else {
                best
            };
            if tree.len() > most_seen || symbols_left == 0 {
                verdict = Verdict::unknown(Bound::Count(tree.len(), "configurations"));
                break;
            }
            for next in self
                .0
                .moves_from(now.state)
                .filter_map(|(_, step)| after(&now, step, input))
                .map(Rc::new)
            {
                budget.progress(tree.len(), "configurations")?;
                if depth >= most_steps && !seen.contains(&next) {
                    verdict = Verdict::unknown(Bound::Steps(most_steps));
                } else if seen.insert(next.clone()) {
                    symbols_left = symbols_left.saturating_sub(next.queue.len());
                    tree.push((next, node, depth + 1));
                }
            }
            node += 1;
        }
        let ancestors = std::iter::successors(Some(best), |&node| (node > 0).then(|| tree[node].1));
        let mut branch: Vec<_> = ancestors
            .map(|node| QueueConfiguration::clone(&tree[node].0))
            .collect();
        branch.reverse();
        Ok(QueueRun {
            verdict,
            branch,
            explored: tree.len(),
        })
    }

    fn accepts(&self, now: &QueueConfiguration, input: &[Symbol]) -> bool {
        now.read == input.len()
            && match self.0.acceptance() {
                Acceptance::EmptyStack => now.queue.is_empty(),
                Acceptance::FinalStates(_) => self.0.is_accepting(now.state),
            }
    }
}

fn after(now: &QueueConfiguration, step: &Move, input: &[Symbol]) -> Option<QueueConfiguration> {
    let rest = now.queue.strip_prefix(&step.pop[..])?;
    step.read
        .as_ref()
        .is_none_or(|symbol| input.get(now.read) == Some(symbol))
        .then(|| QueueConfiguration {
            state: step.to,
            read: match step.read {
                Some(_) => now.read + 1,
                None => now.read,
            },
            queue: rest.iter().chain(step.push.iter()).cloned().collect(),
        })
}

impl Language for PostMachine {
    fn alphabet(&self) -> &Alphabet {
        self.0.alphabet()
    }

    fn class(&self) -> Class {
        Class::General
    }

    fn contains(&self, word: &Word, budget: &Budget) -> Result<Verdict> {
        if self.alphabet().encode(word).is_err() {
            return Ok(Verdict::exact(false));
        }
        let modest = word
            .len()
            .saturating_pow(3)
            .saturating_mul(20)
            .saturating_add(20_000);
        Ok(self
            .search(
                word,
                budget.limit(Limit::Steps),
                modest.min(budget.limit(Limit::Search)),
                budget,
            )?
            .verdict)
    }
}

impl fmt::Display for PostMachine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write_as(f, &QUEUE)
    }
}
