//! Small operations on automata, each of which gives a minimal DFA.

use deltahat_core::finite::{self, Dfa, Edge, Nfa, Operation};
use deltahat_core::language::Description;
use deltahat_core::language::description::syntax::Form;
use deltahat_core::{
    Alphabet, Budget, Class, Language, Limit, Recorder, Result, StateId, StateNames, Symbol,
};

pub fn minimal(language: &dyn Language, budget: &Budget) -> Result<Dfa> {
    let dfa = finite::minimize(&language.to_dfa(budget)?, budget, &mut Recorder::off())?;
    let names = StateNames::numbered(dfa.states().len());
    dfa.with_names(names)
}

/// Every word over `alphabet`, or none.
pub fn trivial(alphabet: &Alphabet, accepts: bool) -> Result<Dfa> {
    let names = StateNames::numbered(1);
    let only = StateId::new(0);
    Dfa::new(
        alphabet.clone(),
        names,
        only,
        |_| accepts,
        |_, _| Some(only),
    )
}

pub fn combined(operation: Operation, left: &Dfa, right: &Dfa, budget: &Budget) -> Result<Dfa> {
    let product = finite::product(left, right, operation, budget, &mut Recorder::off())?;
    minimal(&product, budget)
}

pub fn complement(dfa: &Dfa, alphabet: &Alphabet, budget: &Budget) -> Result<Dfa> {
    finite::complement(&dfa.over(alphabet, budget)?, budget)
}

pub fn is_within(part: &Dfa, whole: &Dfa, budget: &Budget) -> Result<bool> {
    let verdict = finite::subset(&part.to_nfa(budget)?, &whole.to_nfa(budget)?, budget)?;
    Ok(verdict.proved() == Some(true))
}

/// The automaton of a description, if it is finite-state.
pub fn of_form(form: Form, budget: &Budget) -> Result<Option<Dfa>> {
    let description = Description::unwritten(form, budget)?;
    let is_regular = description.class() == Class::Regular;
    is_regular.then(|| description.to_dfa(budget)).transpose()
}

/// For each state, whether some word leads from it to acceptance.
pub fn live_states(dfa: &Dfa) -> Vec<bool> {
    let mut sources = vec![Vec::new(); dfa.states().len()];
    for edge in dfa.edges() {
        sources[edge.to.index()].push(edge.from);
    }
    let mut is_live = vec![false; sources.len()];
    let mut waiting: Vec<StateId> = dfa.accepting().collect();
    while let Some(state) = waiting.pop() {
        if !std::mem::replace(&mut is_live[state.index()], true) {
            waiting.extend(&sources[state.index()]);
        }
    }
    is_live
}

/// An NFA that is being drawn.
pub struct Sketch<'s> {
    alphabet: &'s Alphabet,
    budget: &'s Budget,
    states: usize,
    edges: Vec<Edge>,
}

impl<'s> Sketch<'s> {
    pub fn new(alphabet: &'s Alphabet, budget: &'s Budget) -> Self {
        Self {
            alphabet,
            budget,
            states: 0,
            edges: Vec::new(),
        }
    }

    pub fn state(&mut self) -> Result<StateId> {
        self.states += 1;
        self.budget.check(Limit::States, self.states)?;
        Ok(StateId::new(self.states - 1))
    }

    /// A path that reads `word`, unless that has a symbol outside the alphabet.
    pub fn path(&mut self, mut from: StateId, word: &[Symbol], to: StateId) -> Result<()> {
        let Ok(symbols) = self.alphabet.encode(word) else {
            return Ok(());
        };
        for &symbol in symbols.iter().take(symbols.len().saturating_sub(1)) {
            let next = self.state()?;
            self.edges.push(Edge {
                from,
                symbol: Some(symbol),
                to: next,
            });
            from = next;
        }
        let symbol = symbols.last().copied();
        self.edges.push(Edge { from, symbol, to });
        Ok(())
    }

    /// Paths that read the words of `dfa`.
    pub fn paths(&mut self, from: StateId, dfa: &Dfa, to: StateId) -> Result<()> {
        let copies = dfa.states().ids().map(|_| self.state());
        let copies = copies.collect::<Result<Vec<_>>>()?;
        let is_live = live_states(dfa);
        self.path(from, &[], copies[dfa.start().index()])?;
        for edge in dfa.edges().filter(|edge| is_live[edge.to.index()]) {
            let word = dfa.alphabet().decode(edge.symbol.as_slice());
            self.path(copies[edge.from.index()], &word, copies[edge.to.index()])?;
        }
        for state in dfa.accepting() {
            self.path(copies[state.index()], &[], to)?;
        }
        Ok(())
    }

    /// The words that lead from one state to another.
    pub fn between(&self, from: StateId, to: StateId) -> Result<Dfa> {
        let names = StateNames::numbered(self.states);
        let nfa = Nfa::new(self.alphabet.clone(), names, from, [to], self.edges.clone())?;
        minimal(&nfa, self.budget)
    }
}
