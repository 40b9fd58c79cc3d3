//! A language given by listing its words.

use std::collections::{BTreeSet, HashMap};

use crate::finite::{Edge, Nfa};
use crate::{Alphabet, Budget, Class, Language, Limit, Result, StateId, StateNames, Verdict, Word};

/// A finite language. Its alphabet is the symbols that its words use, unless it is widened.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WordSet {
    alphabet: Alphabet,
    words: BTreeSet<Word>,
}

impl WordSet {
    /// The same words, with `symbols` added to the alphabet.
    #[must_use]
    pub fn widened(self, symbols: &Alphabet) -> Self {
        Self {
            alphabet: self.alphabet.union(symbols),
            ..self
        }
    }
}

impl FromIterator<Word> for WordSet {
    fn from_iter<I: IntoIterator<Item = Word>>(words: I) -> Self {
        let words: BTreeSet<Word> = words.into_iter().collect();
        let symbols: BTreeSet<_> = words.iter().flat_map(|word| word.iter()).collect();
        Self {
            alphabet: symbols.into_iter().cloned().collect(),
            words,
        }
    }
}

impl Language for WordSet {
    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn class(&self) -> Class {
        Class::Regular
    }

    fn contains(&self, word: &Word, _: &Budget) -> Result<Verdict> {
        Ok(Verdict::exact(self.words.contains(word)))
    }

    fn words(&self, max_len: usize, _: &Budget) -> Result<Vec<Word>> {
        Ok(self
            .words
            .iter()
            .take_while(|word| word.len() <= max_len)
            .cloned()
            .collect())
    }

    /// The tree of prefixes.
    fn to_nfa(&self, budget: &Budget) -> Result<Nfa> {
        let root = StateId::new(0);
        let mut children = HashMap::new();
        let mut accepting = Vec::new();
        for word in &self.words {
            let mut state = root;
            for symbol in word.iter() {
                budget.check(Limit::States, children.len())?;
                let fresh = StateId::new(children.len() + 1);
                state = *children
                    .entry((state, self.alphabet.id(symbol)))
                    .or_insert(fresh);
            }
            accepting.push(state);
        }
        let names = StateNames::numbered(children.len() + 1);
        let edges = children
            .into_iter()
            .map(|((from, symbol), to)| Edge { from, symbol, to })
            .collect();
        Nfa::build(self.alphabet.clone(), names, root, accepting, edges, budget)
    }
}
