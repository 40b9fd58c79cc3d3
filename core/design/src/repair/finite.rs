//! The edits of a DFA and of an NFA.

use deltahat_core::finite::{Dfa, Edge, Nfa};
use deltahat_core::{Alphabet, Budget, Result, StateId, StateNames, SymbolId, Word};

use super::edit::{Edit, Editable};

impl Editable for Dfa {
    const MOST_EDITS: usize = 6;
    const MOST_TRIES: usize = 20_000;

    fn size(&self) -> usize {
        self.states().len() + self.edges().count()
    }

    fn widen(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Self> {
        self.over(alphabet, budget)
    }

    /// A repair must change the run on `wrong`: its start, one of its moves, or whether its last
    /// state is final.
    fn neighbours(&self, wrong: &Word, _: &Budget) -> Result<Vec<(Edit, Self)>> {
        let mut found = Vec::new();
        let run: Vec<StateId> = self.walk(wrong).collect();
        if let Some(&state) = run.get(wrong.len()) {
            let is_final = !self.is_accepting(state);
            let next = self.with_accepting(|other| self.is_accepting(other) != (other == state));
            found.push((Edit::Final { state, is_final }, next));
        }
        let symbols = wrong.iter().filter_map(|symbol| self.alphabet().id(symbol));
        let mut moves: Vec<(StateId, SymbolId)> = run.into_iter().zip(symbols).collect();
        moves.sort_unstable();
        moves.dedup();
        for &(from, symbol) in &moves {
            found.extend(redirections(self, from, symbol)?);
        }
        for state in self.states().ids().filter(|state| *state != self.start()) {
            let next = Dfa::new(
                self.alphabet().clone(),
                self.states().clone(),
                state,
                |other| self.is_accepting(other),
                |from, symbol| self.next(from, symbol),
            )?;
            found.push((Edit::Start(state), next));
        }
        for &(from, symbol) in &moves {
            found.push(with_new_state(self, from, symbol)?);
        }
        Ok(found)
    }
}

fn redirections(dfa: &Dfa, from: StateId, symbol: SymbolId) -> Result<Vec<(Edit, Dfa)>> {
    let old = dfa.next(from, symbol);
    let targets = dfa.states().ids().map(Some).chain([None]);
    let mut found = Vec::new();
    for new in targets.filter(|new| *new != old) {
        let next = Dfa::new(
            dfa.alphabet().clone(),
            dfa.states().clone(),
            dfa.start(),
            |state| dfa.is_accepting(state),
            |state, read| match (state, read) == (from, symbol) {
                true => new,
                false => dfa.next(state, read),
            },
        )?;
        let edit = Edit::Arrow {
            from,
            symbol: Some(dfa.alphabet().symbol(symbol).clone()),
            old,
            new,
        };
        found.push((edit, next));
    }
    Ok(found)
}

fn with_new_state(dfa: &Dfa, from: StateId, symbol: SymbolId) -> Result<(Edit, Dfa)> {
    let states = dfa.states();
    let old = dfa.next(from, symbol);
    let new = StateId::new(states.len());
    let mut name = format!("{}'", states.get(old.unwrap_or(from)));
    while states.find(&name).is_some() {
        name.push('\'');
    }
    let names = states.ids().map(|state| states.get(state).to_owned());
    let original = |state: StateId| if state == new { old } else { Some(state) };
    let next = Dfa::new(
        dfa.alphabet().clone(),
        StateNames::listed(names.chain([name])),
        dfa.start(),
        |state| original(state).is_some_and(|state| dfa.is_accepting(state)),
        |state, read| match (state, read) == (from, symbol) {
            true => Some(new),
            false => dfa.next(original(state)?, read),
        },
    )?;
    let edit = Edit::NewState {
        from,
        symbol: dfa.alphabet().symbol(symbol).clone(),
        old,
        new,
    };
    Ok((edit, next))
}

impl Editable for Nfa {
    const MOST_EDITS: usize = 2;
    const MOST_TRIES: usize = 5_000;

    fn size(&self) -> usize {
        self.states().len() + self.edges().len()
    }

    fn widen(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Self> {
        self.over(alphabet, budget)
    }

    fn neighbours(&self, _: &Word, budget: &Budget) -> Result<Vec<(Edit, Self)>> {
        let mut found = Vec::new();
        for state in self.states().ids() {
            let is_final = !self.is_accepting(state);
            let next = self.with_accepting(|other| self.is_accepting(other) != (other == state));
            found.push((Edit::Final { state, is_final }, next));
        }
        for from in self.states().ids() {
            for symbol in self.alphabet().ids().map(Some).chain([None]) {
                budget.tick()?;
                if found.len() < Self::MOST_TRIES {
                    found.extend(changed_arrows(self, from, symbol)?);
                }
            }
        }
        for state in self.states().ids().filter(|state| *state != self.start()) {
            let next = rebuilt(self, state, self.edges().to_vec())?;
            found.push((Edit::Start(state), next));
        }
        Ok(found)
    }
}

/// `nfa` with one move from `from` on `symbol` added, removed or redirected.
fn changed_arrows(nfa: &Nfa, from: StateId, symbol: Option<SymbolId>) -> Result<Vec<(Edit, Nfa)>> {
    let targets: Vec<StateId> = nfa.next(from, symbol).collect();
    let others = || nfa.states().ids().filter(|to| !targets.contains(to));
    let mut found = Vec::new();
    for old in targets.iter().copied().map(Some).chain([None]) {
        for new in others().map(Some).chain([None]).filter(|new| *new != old) {
            let edge = |to: StateId| Edge { from, symbol, to };
            let mut edges = nfa.edges().to_vec();
            edges.retain(|kept| Some(*kept) != old.map(edge));
            edges.extend(new.map(edge));
            let edit = Edit::Arrow {
                from,
                symbol: symbol.map(|id| nfa.alphabet().symbol(id).clone()),
                old,
                new,
            };
            found.push((edit, rebuilt(nfa, nfa.start(), edges)?));
        }
    }
    Ok(found)
}

fn rebuilt(nfa: &Nfa, start: StateId, edges: Vec<Edge>) -> Result<Nfa> {
    let names = nfa.states().clone();
    Nfa::new(nfa.alphabet().clone(), names, start, nfa.accepting(), edges)
}
