//! "This word is in L" as a claim about the word's exponents.

use std::rc::Rc;

use deltahat_core::arithmetic::LinearSet;
use deltahat_core::finite::Operation;
use deltahat_core::grammar::Grammar;
use deltahat_core::{Budget, Result, Word};

use super::blocks::Blocks;
use super::claim::{Atom, Claim, Test};
use super::reasoner::{Reasoner, since};
use super::subject::{Build, Subject};
use super::sum::Sum;
use crate::exact::exponents;

/// A word of L* is followed through this many words of L.
const MOST_PIECES: usize = 3;
const MOST_BLOCKS_FOR_A_GRAMMAR: usize = 8;
const TICKS_FOR_A_GRAMMAR: usize = 100_000;

impl Reasoner<'_> {
    /// A claim that holds exactly when `word` is in `subject`, wherever `facts` hold. The facts
    /// must imply that no exponent is negative.
    pub fn belongs(&self, facts: &[Atom], subject: &Subject, word: &Blocks) -> Result<Claim> {
        self.spend(1)?;
        let foreign = word.count(|symbol| !subject.alphabet().contains(symbol));
        let is_over_alphabet = Claim::from(foreign.is(Test::Zero));
        if is_over_alphabet.is_always(false) {
            return Ok(is_over_alphabet);
        }
        let claim = match &*subject.build {
            Build::Regular(dfa) => self.accepts(facts, dfa, word)?,
            Build::Described(description, named) => {
                self.fits(facts, description.form(), named, word)?
            }
            Build::Generated(grammar) => self.generates(grammar, word)?,
            Build::Boolean(operation, left, right) => {
                let right = self.belongs(facts, right, word)?;
                if *operation == Operation::Intersection && right.is_always(false) {
                    return Ok(right);
                }
                let left = self.belongs(facts, left, word)?;
                match operation {
                    Operation::Union => Claim::any([left, right]),
                    Operation::Intersection => left.and(right),
                    Operation::Difference => left.and(right.negated()),
                    Operation::SymmetricDifference => left.differs_from(&right),
                    _ => Claim::Unknown,
                }
            }
            Build::Complement(inner) => self.belongs(facts, inner, word)?.negated(),
            Build::Reverse(inner) => self.belongs(facts, inner, &word.reversed())?,
            Build::Concat(first, second) => {
                let rest = |facts: &[Atom], rest: &Blocks| self.belongs(facts, second, rest);
                self.begins(facts, first, word, 0, &rest)?
            }
            Build::Star(inner) => self.repeats(facts, inner, word, MOST_PIECES)?,
            Build::Opaque => Claim::Unknown,
        };
        Ok(is_over_alphabet.and(claim))
    }

    /// That a prefix of at least `shortest` symbols is in `first`, and `then` holds of the rest.
    fn begins(
        &self,
        facts: &[Atom],
        first: &Subject,
        word: &Blocks,
        shortest: i64,
        then: &dyn Fn(&[Atom], &Blocks) -> Result<Claim>,
    ) -> Result<Claim> {
        let mark = self.mark();
        let mut claims = Vec::new();
        for (way, [prefix, rest]) in self.cuts(facts, word)? {
            let is_long = prefix.length().at_least(&shortest.into());
            let Some(way) = self.assume(&way, &[is_long])? else {
                continue;
            };
            let begins = self.belongs(&way, first, &prefix)?;
            if !self.refutes(&way, &begins)? {
                claims.push(Claim::all([since(facts, &way), begins, then(&way, &rest)?]));
            }
        }
        Ok(self.close(mark, &Claim::any(claims)))
    }

    fn repeats(
        &self,
        facts: &[Atom],
        inner: &Subject,
        word: &Blocks,
        most: usize,
    ) -> Result<Claim> {
        let is_empty = Claim::from(word.length().is(Test::Zero));
        let rest = |facts: &[Atom], rest: &Blocks| match most {
            0 => Ok(Claim::Unknown),
            _ => self.repeats(facts, inner, rest, most - 1),
        };
        let goes_on = self.begins(facts, inner, word, 1, &rest)?;
        Ok(Claim::any([is_empty, goes_on]))
    }

    fn generates(&self, grammar: &Grammar, word: &Blocks) -> Result<Claim> {
        let Some(sets) = self.exponents_of(grammar, word)? else {
            return Ok(Claim::Unknown);
        };
        let mut claims = Vec::new();
        for set in sets.iter() {
            self.spend(1)?;
            let mark = self.mark();
            let times: Vec<Sum> = set.periods.iter().map(|_| self.fresh()).collect();
            let mut equations = Vec::new();
            for (at, block) in word.iter().enumerate() {
                let mut exponent = Sum::from(set.base[at]);
                for (period, times) in set.periods.iter().zip(&times) {
                    exponent = exponent.plus_multiple(period[at], times);
                }
                equations.push(block.count.equals(&exponent));
            }
            claims.push(self.close(mark, &Claim::of_facts(&equations)));
        }
        Ok(Claim::any(claims))
    }

    /// The exponents with which the units of `word` make a word of `grammar`.
    fn exponents_of(&self, grammar: &Grammar, word: &Blocks) -> Result<Option<Rc<[LinearSet]>>> {
        if word.len() > MOST_BLOCKS_FOR_A_GRAMMAR {
            return Ok(None);
        }
        let units: Vec<Word> = word.iter().map(|block| block.unit.clone()).collect();
        let key = (std::ptr::from_ref(grammar).addr(), units);
        if let Some(known) = self.exponents.borrow().get(&key) {
            return Ok(known.clone());
        }
        let work = |budget: &Budget| exponents(grammar, &key.1, budget);
        let sets = self.rationed(TICKS_FOR_A_GRAMMAR, work)?.map(Rc::from);
        self.exponents.borrow_mut().insert(key, sets.clone());
        Ok(sets)
    }
}
