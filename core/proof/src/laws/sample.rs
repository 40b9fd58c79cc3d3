//! A language cut down to its shortest words, as the bits of one number.
//!
//! The short words of a union, a concatenation and so on depend only on the short words of the
//! operands. So a claim can be tried on samples, hundreds of times faster than on automata, to pick
//! out the cases that deserve an exact test. A sample never settles anything.

use deltahat_core::{Alphabet, Budget, Language, Result, Symbol};

use super::term::{Formula, Law, Operation, Statement, Term};

/// Bit i is set if the language has the ith word, counting the shortest first.
pub type Sample = u128;

const LONGEST: usize = 12;

pub struct Sampler {
    alphabet: Alphabet,
    /// For each length, the place of its first word and the number of its words.
    lengths: Vec<(usize, usize)>,
    /// For each word, its length, and the place of its reversal.
    words: Vec<(usize, usize)>,
}

impl Sampler {
    pub fn new(alphabet: &Alphabet) -> Self {
        let mut lengths = vec![(0, 1)];
        while let Some(&(first, count)) = lengths.last()
            && lengths.len() <= LONGEST
            && first + count + count * alphabet.len() <= Sample::BITS as usize
            && !alphabet.is_empty()
        {
            lengths.push((first + count, count * alphabet.len()));
        }
        let mut sampler = Self {
            alphabet: alphabet.clone(),
            lengths,
            words: Vec::new(),
        };
        for word in alphabet.words(sampler.length()) {
            if let Some(reversal) = sampler.place(&word.reversed()) {
                sampler.words.push((word.len(), reversal));
            }
        }
        sampler
    }

    /// The length of the longest words in a sample.
    pub fn length(&self) -> usize {
        self.lengths.len() - 1
    }

    fn place(&self, word: &[Symbol]) -> Option<usize> {
        let (first, _) = self.lengths.get(word.len())?;
        let mut rank = 0;
        for symbol in word {
            rank = rank * self.alphabet.len() + self.alphabet.id(symbol)?.index();
        }
        Some(first + rank)
    }

    pub fn word(&self, word: &[Symbol]) -> Sample {
        self.place(word).map_or(0, |place| 1 << place)
    }

    pub fn language(&self, language: &dyn Language, budget: &Budget) -> Result<Sample> {
        let mut sample = 0;
        for word in self.alphabet.words(self.length()) {
            if language.contains(&word, budget)?.proved() == Some(true) {
                sample |= self.word(&word);
            }
        }
        Ok(sample)
    }

    fn everything(&self) -> Sample {
        low_bits(self.words.len())
    }

    pub(super) fn concat(&self, left: Sample, right: Sample) -> Sample {
        let mut joined = 0;
        for place in members(left) {
            let (length, _) = self.words[place];
            let rank = place - self.lengths[length].0;
            // One word, followed by the words of one length, gives words that are side by side.
            for (&(first, count), &(target, _)) in self.lengths.iter().zip(&self.lengths[length..])
            {
                joined |= ((right >> first) & low_bits(count)) << (target + rank * count);
            }
        }
        joined
    }

    pub(super) fn star(&self, pieces: Sample) -> Sample {
        let mut all = pieces | 1;
        loop {
            let longer = self.concat(all, all);
            if longer == all {
                return all;
            }
            all = longer;
        }
    }

    /// `None` if its short words depend on longer ones.
    fn term(&self, term: &Term, variables: &[Sample], constants: &[Sample]) -> Option<Sample> {
        let (operation, operands) = match term {
            Term::Variable(place) => return Some(variables[*place]),
            Term::Constant(place) => return Some(constants[*place]),
            Term::Empty => return Some(0),
            Term::Epsilon => return Some(1),
            Term::Symbols => return self.lengths.get(1).map(|&(_, count)| low_bits(count) << 1),
            Term::Everything => return Some(self.everything()),
            Term::Apply(operation, operands) => (operation, operands),
        };
        let first = self.term(&operands[0], variables, constants)?;
        let second = || self.term(&operands[1], variables, constants);
        Some(match operation {
            Operation::Union => first | second()?,
            Operation::Intersection => first & second()?,
            Operation::Difference => first & !second()?,
            Operation::SymmetricDifference => first ^ second()?,
            Operation::Complement => self.everything() & !first,
            Operation::Concat => self.concat(first, second()?),
            Operation::Star => self.star(first),
            Operation::Plus => self.concat(first, self.star(first)),
            // With more pieces than symbols some are empty, and one of those is as good as many.
            Operation::Power(times) => {
                (0..(*times).min(self.length() + 1)).fold(1, |so_far, _| self.concat(so_far, first))
            }
            Operation::Reverse => {
                members(first).fold(0, |all, place| all | (1 << self.words[place].1))
            }
            _ => return None,
        })
    }

    /// Whether samples say anything of `law`, which has this many variables.
    pub fn can_test(&self, law: &Law, variables: usize) -> bool {
        let mut pending = vec![&law.formula];
        while let Some(formula) = pending.pop() {
            match formula {
                Formula::Not(inner) => pending.push(inner),
                Formula::And(one, other) | Formula::Or(one, other) => {
                    pending.extend([&**one, other])
                }
                _ if self
                    .holds(formula, &vec![0; variables], &vec![0; law.constants.len()])
                    .is_none() =>
                {
                    return false;
                }
                _ => {}
            }
        }
        true
    }

    /// The samples of the constants of `law`.
    pub fn constants(&self, law: &Law, budget: &Budget) -> Result<Vec<Sample>> {
        let languages = law
            .constants
            .iter()
            .map(|constant| constant.language.as_ref());
        languages
            .map(|language| self.language(language, budget))
            .collect()
    }

    /// Whether `formula` holds of the samples; `None` if samples say nothing of it.
    pub fn holds(
        &self,
        formula: &Formula,
        variables: &[Sample],
        constants: &[Sample],
    ) -> Option<bool> {
        let term = |term| self.term(term, variables, constants);
        let holds = |formula| self.holds(formula, variables, constants);
        Some(match formula {
            Formula::Holds(Statement::Within(left, right)) => term(left)? & !term(right)? == 0,
            Formula::Holds(Statement::Equal(left, right)) => term(left)? == term(right)?,
            Formula::Holds(Statement::Is(..)) | Formula::Opaque => return None,
            Formula::Known(known) => *known,
            Formula::Not(inner) => !holds(inner)?,
            Formula::And(one, other) => holds(one)? && holds(other)?,
            Formula::Or(one, other) => holds(one)? || holds(other)?,
        })
    }
}

fn low_bits(count: usize) -> Sample {
    Sample::MAX
        .checked_shr(Sample::BITS - count as u32)
        .unwrap_or(0)
}

/// The places of the words in `sample`.
fn members(mut sample: Sample) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (sample != 0).then(|| sample.trailing_zeros() as usize)?;
        sample &= sample - 1;
        Some(place)
    })
}
