//! The Boolean operations: two DFAs run side by side, and the complement of one.

use hashbrown::HashMap;

use super::dfa::NO_MOVE;
use super::reach::WordTree;
use super::{Dfa, complete, names};
use crate::{Alphabet, Budget, Limit, Recorder, Result, StateId, StateNames, SymbolId, Word};

/// How the answers of two machines combine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// Either accepts.
    Union,
    /// Both accept.
    Intersection,
    /// The first accepts and the second does not.
    Difference,
    /// Exactly one accepts.
    SymmetricDifference,
}

impl Operation {
    /// The answer, given those of the two machines.
    pub fn apply(self, left: bool, right: bool) -> bool {
        match self {
            Self::Union => left || right,
            Self::Intersection => left && right,
            Self::Difference => left && !right,
            Self::SymmetricDifference => left != right,
        }
    }
}

/// A state of each of two machines, with `None` for one that has met a missing move.
pub type Pair = (Option<StateId>, Option<StateId>);

/// One pair of states. The steps come in breadth-first order, which is that of the product's
/// states.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PairStep {
    /// The pair.
    pub pair: Pair,
    /// The first word that leads to it.
    pub word: Word,
    /// Where it moves on each symbol of the joint alphabet.
    pub next: Vec<Pair>,
}

/// The reachable pairs, found one row at a time.
struct Pairs<'a> {
    machines: [&'a Dfa; 2],
    operation: Operation,
    alphabet: Alphabet,
    /// What each machine calls each symbol.
    symbols: Vec<[Option<SymbolId>; 2]>,
    pairs: Vec<Pair>,
    ids: HashMap<Pair, StateId>,
    words: WordTree,
    table: Vec<StateId>,
}

impl<'a> Pairs<'a> {
    fn new(left: &'a Dfa, right: &'a Dfa, operation: Operation) -> Self {
        let machines = [left, right];
        let alphabet = left.alphabet().union(right.alphabet());
        let symbols = alphabet
            .symbols()
            .iter()
            .map(|symbol| machines.map(|dfa| dfa.alphabet().id(symbol)))
            .collect();
        let start = (Some(left.start()), Some(right.start()));
        let ids = HashMap::from([(start, StateId::new(0))]);
        Self {
            machines,
            operation,
            alphabet,
            symbols,
            pairs: vec![start],
            ids,
            words: WordTree::new(),
            table: Vec::new(),
        }
    }

    fn is_accepting(&self, index: usize) -> bool {
        let (p, q) = self.pairs[index];
        let [left, right] = self.machines;
        self.operation.apply(
            p.is_some_and(|p| left.is_accepting(p)),
            q.is_some_and(|q| right.is_accepting(q)),
        )
    }

    fn next(&self, (p, q): Pair, symbol: SymbolId) -> Pair {
        let [left, right] = self.machines;
        let [in_left, in_right] = self.symbols[symbol.index()];
        let step = |dfa: &Dfa, state: Option<_>, symbol: Option<_>| dfa.next(state?, symbol?);
        (step(left, p, in_left), step(right, q, in_right))
    }

    /// Adds the row of the next pair. A pair that a stuck machine keeps from ever accepting is left
    /// out.
    fn explore(
        &mut self,
        index: usize,
        budget: &Budget,
        working: &mut Recorder<PairStep>,
    ) -> Result<()> {
        budget.check(Limit::States, self.pairs.len())?;
        let pair = self.pairs[index];
        working.record(|| {
            let next = self
                .alphabet
                .ids()
                .map(|symbol| self.next(pair, symbol))
                .collect();
            PairStep {
                pair,
                word: self.words.word(index, &self.alphabet),
                next,
            }
        });
        for symbol in self.alphabet.ids() {
            let next = self.next(pair, symbol);
            // A stuck machine rejects; the best that one still running can do is to accept.
            let left_runs = next.0.is_some();
            let right_runs = next.1.is_some();
            let may_accept =
                (left_runs && right_runs) || self.operation.apply(left_runs, right_runs);
            if !may_accept {
                self.table.push(NO_MOVE);
                continue;
            }
            let id = *self.ids.entry(next).or_insert_with(|| {
                self.pairs.push(next);
                StateId::new(self.words.extend(index, symbol))
            });
            self.table.push(id);
        }
        Ok(())
    }
}

/// The DFA for `operation` on two languages, whose states are the reachable pairs. It is complete
/// if both operands are and have the same alphabet.
pub fn product(
    left: &Dfa,
    right: &Dfa,
    operation: Operation,
    budget: &Budget,
    working: &mut Recorder<PairStep>,
) -> Result<Dfa> {
    let mut search = Pairs::new(left, right, operation);
    let mut accepting = Vec::new();
    while accepting.len() < search.pairs.len() {
        let index = accepting.len();
        search.explore(index, budget, working)?;
        accepting.push(search.is_accepting(index));
    }
    let Pairs {
        alphabet,
        pairs,
        table,
        ..
    } = search;
    let left_names = left.states().clone();
    let right_names = right.states().clone();
    let names = names::derived(pairs.len(), move |state| {
        let name = |side: &StateNames, state: Option<_>| {
            state.map_or(names::DEAD.into(), |state| side.peek(state))
        };
        let (p, q) = pairs[state.index()];
        Some(format!(
            "({},{})",
            name(&left_names, p),
            name(&right_names, q)
        ))
    });
    Ok(Dfa::from_table(
        alphabet,
        names,
        StateId::new(0),
        |state| accepting[state.index()],
        table,
    ))
}

/// The first word that the [`product`] accepts, building no more of it than that takes. This is the
/// pair table by which equivalence and inclusion are decided by hand.
pub fn search_pairs(
    left: &Dfa,
    right: &Dfa,
    operation: Operation,
    budget: &Budget,
    working: &mut Recorder<PairStep>,
) -> Result<Option<Word>> {
    let mut search = Pairs::new(left, right, operation);
    let mut explored = 0;
    while explored < search.pairs.len() {
        search.explore(explored, budget, working)?;
        if search.is_accepting(explored) {
            return Ok(Some(search.words.word(explored, &search.alphabet)));
        }
        explored += 1;
    }
    Ok(None)
}

/// The complete DFA for the words over the alphabet of `dfa` that it rejects. For another
/// alphabet, use [`Dfa::over`] first.
pub fn complement(dfa: &Dfa, budget: &Budget) -> Result<Dfa> {
    let total = complete(dfa, budget)?;
    Ok(total.with_accepting(|state| !total.is_accepting(state)))
}
