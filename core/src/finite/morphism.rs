//! Replacing symbols by words or by languages, and undoing that.

use std::collections::{BTreeMap, BTreeSet};

use super::assembly::Assembly;
use super::dfa::tabulate;
use super::{AssemblyStep, Dfa, Nfa};
use crate::{Alphabet, Budget, Recorder, Result, Symbol, Word};

/// h(L): each move becomes a path that reads the image of its symbol. A symbol with no image stays.
pub fn homomorphism(
    operand: &Nfa,
    images: &BTreeMap<Symbol, Word>,
    budget: &Budget,
    working: &mut Recorder<AssemblyStep>,
) -> Result<Nfa> {
    let image = |symbol| {
        images
            .get(symbol)
            .map_or(std::slice::from_ref(symbol), |word| word)
    };
    let used: BTreeSet<&Symbol> = operand
        .alphabet()
        .symbols()
        .iter()
        .flat_map(image)
        .collect();
    let alphabet: Alphabet = used.into_iter().cloned().collect();
    let mut nfa = Assembly::new(alphabet.clone(), budget, working);
    let old = nfa.states_of(0, operand)?;
    for edge in operand.edges() {
        budget.tick()?;
        let word = edge
            .symbol
            .map_or(&[][..], |symbol| image(operand.alphabet().symbol(symbol)));
        let mut from = old.state(edge.from);
        for symbol in &word[..word.len().saturating_sub(1)] {
            let between = nfa.state("t")?;
            nfa.link(from, alphabet.id(symbol), between);
            from = between;
        }
        nfa.link(
            from,
            word.last().and_then(|symbol| alphabet.id(symbol)),
            old.state(edge.to),
        );
    }
    nfa.finish(old.start(), old.accepting())
}

/// h⁻¹(L), over the symbols that have images: the same states, with δ′(q, a) = δ̂(q, h(a)).
pub fn inverse_homomorphism(
    dfa: &Dfa,
    images: &BTreeMap<Symbol, Word>,
    budget: &Budget,
) -> Result<Dfa> {
    let alphabet: Alphabet = images.keys().cloned().collect();
    let words: Vec<_> = images
        .values()
        .map(|word| dfa.alphabet().encode(word).ok())
        .collect();
    let table = tabulate(dfa.states().len(), &alphabet, budget, |state, symbol| {
        words[symbol.index()]
            .as_ref()?
            .iter()
            .try_fold(state, |state, &symbol| dfa.next(state, symbol))
    })?;
    Ok(Dfa::from_table(
        alphabet,
        dfa.states().clone(),
        dfa.start(),
        |state| dfa.is_accepting(state),
        table,
    ))
}

/// s(L): each move becomes a copy of the machine for its symbol. A symbol with no machine stays.
/// In the working, the machine for the first symbol of the alphabet is operand 1, and so on.
pub fn substitute(
    operand: &Nfa,
    images: &BTreeMap<Symbol, Nfa>,
    budget: &Budget,
    working: &mut Recorder<AssemblyStep>,
) -> Result<Nfa> {
    let old_alphabet = operand.alphabet();
    let symbols_of = |symbol| {
        images
            .get(symbol)
            .map_or(std::slice::from_ref(symbol), |nfa| nfa.alphabet().symbols())
    };
    let alphabet: Alphabet = old_alphabet
        .symbols()
        .iter()
        .flat_map(symbols_of)
        .cloned()
        .collect();
    let mut nfa = Assembly::new(alphabet.clone(), budget, working);
    let old = nfa.states_of(0, operand)?;
    for edge in operand.edges() {
        let from = old.state(edge.from);
        let to = old.state(edge.to);
        match edge
            .symbol
            .and_then(|id| Some((id, images.get(old_alphabet.symbol(id))?)))
        {
            Some((id, image)) => {
                let inner = nfa.copy(id.index() + 1, image)?;
                nfa.link(from, None, inner.start());
                nfa.join(inner.accepting(), to);
            }
            None => nfa.link(
                from,
                edge.symbol
                    .and_then(|id| alphabet.id(old_alphabet.symbol(id))),
                to,
            ),
        }
    }
    nfa.finish(old.start(), old.accepting())
}
