//! What may follow a word, in a context-free language.

use super::{Grammar, GrammarBuilder, Letter, VariableId};
use crate::{Budget, Error, Result, Symbol};

/// A grammar for the words y such that `grammar` derives `word` followed by y.
///
/// For each variable A and each 0 ≤ i < n, where n is the length of `word`, the new variable Aᵢ
/// derives what is left of the words of A that start with `word[i..]`.
pub fn derivative(grammar: &Grammar, word: &[Symbol], budget: &Budget) -> Result<Grammar> {
    if !grammar.is_context_free() {
        return Err(Error::new("this grammar is not context-free"));
    }
    let spans = Spans::new(grammar, word, budget)?;
    let mut builder = GrammarBuilder::new(grammar.alphabet().clone(), budget);
    let copies = builder.include(grammar)?;
    let copy = |letter: &Letter| match letter {
        Letter::Variable(old) => Letter::from(copies[old.index()]),
        terminal => *terminal,
    };
    let mut rests: Vec<Vec<VariableId>> = Vec::new();
    for place in 0..word.len() {
        budget.tick()?;
        let rest = |old| builder.fresh(&format!("{}_{place}", grammar.name(old)));
        rests.push(grammar.variables().map(rest).collect());
    }
    for (from, rests_here) in rests.iter().enumerate() {
        for head in grammar.variables() {
            for rule in grammar.rules_of(head) {
                // Where in `word` the letters so far can end. One letter reads its last symbol.
                let mut places = vec![from];
                for (index, letter) in rule.right().iter().enumerate() {
                    for &place in places.iter().filter(|&&place| place < word.len()) {
                        let first = match letter {
                            Letter::Variable(old) => Some(rests[place][old.index()].into()),
                            _ if spans.derives(*letter, place, word.len()) => None,
                            _ => continue,
                        };
                        let after = rule.right()[index + 1..].iter().map(copy);
                        builder.rule(rests_here[head.index()], first.into_iter().chain(after))?;
                    }
                    places = spans.after(&places, *letter, budget)?;
                }
            }
        }
    }
    let starts = rests.first().unwrap_or(&copies);
    builder.build(starts[grammar.start().index()])
}

/// Which letters derive which parts of a word.
struct Spans<'a> {
    grammar: &'a Grammar,
    word: &'a [Symbol],
    derived: std::collections::HashSet<(VariableId, usize, usize)>,
}

impl<'a> Spans<'a> {
    fn new(grammar: &'a Grammar, word: &'a [Symbol], budget: &Budget) -> Result<Self> {
        let mut spans = Self {
            grammar,
            word,
            derived: Default::default(),
        };
        // A part that starts here is made of parts that start here or later.
        for from in (0..=word.len()).rev() {
            while spans.add_parts_from(from, budget)? {}
        }
        Ok(spans)
    }

    /// Tries each rule once more, and tells whether that found anything new.
    fn add_parts_from(&mut self, from: usize, budget: &Budget) -> Result<bool> {
        let known = self.derived.len();
        for head in self.grammar.variables() {
            for rule in self.grammar.rules_of(head) {
                let mut places = vec![from];
                for letter in rule.right() {
                    places = self.after(&places, *letter, budget)?;
                }
                self.derived
                    .extend(places.into_iter().map(|to| (head, from, to)));
            }
        }
        Ok(self.derived.len() > known)
    }

    fn derives(&self, letter: Letter, from: usize, to: usize) -> bool {
        match letter {
            Letter::Variable(variable) => self.derived.contains(&(variable, from, to)),
            Letter::Terminal(id) => {
                to == from + 1 && self.word[from] == *self.grammar.alphabet().symbol(id)
            }
        }
    }

    /// Where `letter` can end if it starts at one of `places`.
    fn after(&self, places: &[usize], letter: Letter, budget: &Budget) -> Result<Vec<usize>> {
        let mut ends = Vec::new();
        for to in 0..=self.word.len() {
            budget.tick()?;
            if places.iter().any(|&from| self.derives(letter, from, to)) {
                ends.push(to);
            }
        }
        Ok(ends)
    }
}
