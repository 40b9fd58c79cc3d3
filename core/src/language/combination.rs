//! Operations on languages for which there is no construction. The result answers questions by
//! putting them to its operands.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::cutting::Pieces;
use super::interface::{afford_all_words, undecided};
use super::listing::Listing;
use crate::finite::Operation;
use crate::{Alphabet, Budget, Class, Error, Language, Limit, Result, Verdict, Word};

type Operand = Arc<dyn Language>;

/// The result of an operation on any languages. It supports membership and listing, and a
/// membership is unknown only where it depends on one that is.
///
/// Questions recurse into the operands, so whoever nests combinations must bound their depth.
pub struct Combination {
    alphabet: Alphabet,
    form: Form,
}

enum Form {
    Boolean(Operation, Operand, Operand),
    Complement(Operand),
    Concat(Operand, Operand),
    Star(Operand),
    Plus(Operand),
    Power(Operand, usize),
    Reverse(Operand),
}

impl Combination {
    /// A union, intersection, difference or symmetric difference.
    pub fn boolean(operation: Operation, left: Operand, right: Operand) -> Self {
        Self {
            alphabet: left.alphabet().union(right.alphabet()),
            form: Form::Boolean(operation, left, right),
        }
    }

    /// The words over `alphabet` that are not in `operand`.
    pub fn complement(operand: Operand, alphabet: Alphabet) -> Self {
        Self {
            alphabet,
            form: Form::Complement(operand),
        }
    }

    /// A word of `left` followed by a word of `right`.
    pub fn concat(left: Operand, right: Operand) -> Self {
        Self {
            alphabet: left.alphabet().union(right.alphabet()),
            form: Form::Concat(left, right),
        }
    }

    /// Any number of words of `operand` in a row.
    pub fn star(operand: Operand) -> Self {
        Self {
            alphabet: operand.alphabet().clone(),
            form: Form::Star(operand),
        }
    }

    /// One or more words of `operand` in a row.
    pub fn plus(operand: Operand) -> Self {
        Self {
            alphabet: operand.alphabet().clone(),
            form: Form::Plus(operand),
        }
    }

    /// Exactly `times` words of `operand` in a row.
    pub fn power(operand: Operand, times: usize) -> Self {
        Self {
            alphabet: operand.alphabet().clone(),
            form: Form::Power(operand, times),
        }
    }

    /// The words of `operand`, backwards.
    pub fn reverse(operand: Operand) -> Self {
        Self {
            alphabet: operand.alphabet().clone(),
            form: Form::Reverse(operand),
        }
    }

    /// What its membership of `word` rests on: words, each with the operand that it is put to,
    /// counted from 0. For a concatenation or repetition they are the pieces of `word`, if it
    /// belongs.
    pub fn questions(&self, word: &Word, budget: &Budget) -> Result<Option<Vec<(usize, Word)>>> {
        let later_operand = match &self.form {
            Form::Boolean(..) => return Ok(Some(vec![(0, word.clone()), (1, word.clone())])),
            Form::Complement(_) => return Ok(Some(vec![(0, word.clone())])),
            Form::Reverse(_) => return Ok(Some(vec![(0, word.reversed())])),
            Form::Concat(..) => 1,
            _ => 0,
        };
        let (_, Some(cuts)) = self.cut(word, budget)? else {
            return Ok(None);
        };
        let mut questions = Vec::new();
        for ends in cuts.windows(2) {
            let operand = if questions.is_empty() {
                0
            } else {
                later_operand
            };
            questions.push((operand, Word::from(&word[ends[0]..ends[1]])));
        }
        Ok(Some(questions))
    }

    /// Whether `word` can be cut into pieces that belong to the operands, and if so where.
    fn cut(&self, word: &Word, budget: &Budget) -> Result<(Verdict, Option<Vec<usize>>)> {
        let pieces = match &self.form {
            Form::Concat(left, right) => Pieces::exactly(2, left, right),
            Form::Star(operand) => Pieces::at_least(0, operand),
            Form::Plus(operand) => Pieces::at_least(1, operand),
            // With more pieces than symbols some are empty, and one empty piece is as good as many.
            Form::Power(operand, times) => {
                Pieces::exactly((*times).min(word.len() + 1), operand, operand)
            }
            _ => return Err(Error::new("this operation does not cut words")),
        };
        pieces.cut(word, budget)
    }

    /// Those of `candidates` that are in `other`, or with `keep` false those that are not.
    fn filter(
        candidates: Vec<Word>,
        other: &Operand,
        keep: bool,
        budget: &Budget,
    ) -> Result<Vec<Word>> {
        let mut other = Listing::new(other.as_ref());
        let mut kept = Vec::new();
        other.expect_questions(
            candidates.len(),
            candidates.last().map_or(0, |word| word.len()),
            budget,
        )?;
        for word in candidates {
            budget.tick()?;
            let verdict = other.contains(&word, budget)?;
            if verdict.proved().ok_or_else(|| undecided(&word))? == keep {
                kept.push(word);
            }
        }
        Ok(kept)
    }

    fn intersection(
        left: &Operand,
        right: &Operand,
        max_len: usize,
        budget: &Budget,
    ) -> Result<Vec<Word>> {
        // A machine that may not halt is better asked about few words than listed.
        let (one, other) = if right.class() < left.class() {
            (right, left)
        } else {
            (left, right)
        };
        for (listed, asked) in [(one, other), (other, one)] {
            if let Some(words) = Listing::new(listed.as_ref()).cheaply(max_len, budget)? {
                return Self::filter(words.to_vec(), asked, true, budget);
            }
        }
        match Listing::new(other.as_ref()).words(max_len, budget)? {
            Some(words) => Self::filter(words.to_vec(), one, true, budget),
            None => Self::filter(one.words(max_len, budget)?, other, true, budget),
        }
    }
}

/// The answer of `operation`, if it is the same whatever the unknown operands say.
fn settled(operation: Operation, left: Option<bool>, right: Option<bool>) -> Option<bool> {
    let possible = |known: Option<bool>| [known.unwrap_or(false), known.unwrap_or(true)];
    let mut answers = Vec::new();
    for left in possible(left) {
        answers.extend(possible(right).map(|right| operation.apply(left, right)));
    }
    answers
        .iter()
        .all(|&answer| answer == answers[0])
        .then_some(answers[0])
}

/// An operand's verdict or its opposite, without the operand's witness.
fn plain(verdict: Verdict, negate: bool) -> Verdict {
    match verdict.bound() {
        Some(bound) => Verdict::unknown(bound),
        None => Verdict::exact((verdict.proved() == Some(true)) != negate),
    }
}

/// Each word of `left` followed by each of `right`, which is in order of length.
fn joined(
    left: &BTreeSet<Word>,
    right: &[Word],
    max_len: usize,
    budget: &Budget,
) -> Result<BTreeSet<Word>> {
    let mut words = BTreeSet::new();
    for start in left {
        for end in right
            .iter()
            .take_while(|end| end.len() <= max_len - start.len())
        {
            words.insert(start.concat(end));
            budget.check(Limit::Words, words.len())?;
        }
    }
    Ok(words)
}

/// The words of `start` followed by any number of `pieces`.
fn closure(
    start: BTreeSet<Word>,
    pieces: &[Word],
    max_len: usize,
    budget: &Budget,
) -> Result<BTreeSet<Word>> {
    let mut all = start.clone();
    let mut newest = start;
    while !newest.is_empty() {
        newest = joined(&newest, pieces, max_len, budget)?;
        newest.retain(|word| all.insert(word.clone()));
        budget.check(Limit::Words, all.len())?;
    }
    Ok(all)
}

impl Language for Combination {
    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn class(&self) -> Class {
        Class::General
    }

    fn contains(&self, word: &Word, budget: &Budget) -> Result<Verdict> {
        budget.tick()?;
        if !word.iter().all(|symbol| self.alphabet.contains(symbol)) {
            return Ok(Verdict::exact(false));
        }
        Ok(match &self.form {
            Form::Boolean(operation, left, right) => {
                let in_left = left.contains(word, budget)?;
                if let Some(holds) = settled(*operation, in_left.proved(), None) {
                    return Ok(Verdict::exact(holds));
                }
                let in_right = right.contains(word, budget)?;
                match settled(*operation, in_left.proved(), in_right.proved()) {
                    Some(holds) => Verdict::exact(holds),
                    None if in_left.bound().is_some() => plain(in_left, false),
                    None => plain(in_right, false),
                }
            }
            Form::Complement(operand) => plain(operand.contains(word, budget)?, true),
            Form::Reverse(operand) => plain(operand.contains(&word.reversed(), budget)?, false),
            _ => self.cut(word, budget)?.0,
        })
    }

    fn words(&self, max_len: usize, budget: &Budget) -> Result<Vec<Word>> {
        let set = |operand: &Operand| {
            Ok::<BTreeSet<Word>, Error>(operand.words(max_len, budget)?.into_iter().collect())
        };
        let just_empty = BTreeSet::from([Word::empty()]);
        let words = match &self.form {
            Form::Boolean(Operation::Intersection, left, right) => {
                return Self::intersection(left, right, max_len, budget);
            }
            Form::Boolean(Operation::Difference, left, right) => {
                return Self::filter(left.words(max_len, budget)?, right, false, budget);
            }
            Form::Boolean(Operation::Union, left, right) => &set(left)? | &set(right)?,
            Form::Boolean(Operation::SymmetricDifference, left, right) => {
                &set(left)? ^ &set(right)?
            }
            Form::Complement(operand) => {
                afford_all_words(&self.alphabet, max_len, budget)?;
                let members = set(operand)?;
                let mut others = Vec::new();
                for word in self.alphabet.words(max_len) {
                    budget.check(Limit::Words, others.len())?;
                    if !members.contains(&word) {
                        others.push(word);
                    }
                }
                return Ok(others);
            }
            Form::Concat(left, right) => {
                let starts = set(left)?;
                let Some(room) = starts.first().map(|shortest| max_len - shortest.len()) else {
                    return Ok(Vec::new());
                };
                joined(&starts, &right.words(room, budget)?, max_len, budget)?
            }
            Form::Star(operand) => closure(
                just_empty,
                &operand.words(max_len, budget)?,
                max_len,
                budget,
            )?,
            Form::Plus(operand) => {
                let pieces = operand.words(max_len, budget)?;
                closure(pieces.iter().cloned().collect(), &pieces, max_len, budget)?
            }
            Form::Power(_, 0) => just_empty,
            Form::Power(operand, times) => {
                let pieces = operand.words(max_len, budget)?;
                let mut words = just_empty;
                for _ in 0..*times {
                    let longer = joined(&words, &pieces, max_len, budget)?;
                    if longer == words {
                        break;
                    }
                    words = longer;
                }
                words
            }
            Form::Reverse(operand) => operand
                .words(max_len, budget)?
                .iter()
                .map(Word::reversed)
                .collect(),
        };
        budget.check(Limit::Words, words.len())?;
        Ok(words.into_iter().collect())
    }
}
