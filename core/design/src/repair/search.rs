//! The search for the fewest edits: all repairs of one edit, then of two, and so on.
//!
//! Comparing two languages is slow, so each word that has shown up a candidate is kept, and later
//! candidates meet those words first.

use deltahat_core::{Answer, Bound, Budget, Language, Result, Verdict, Word};

use super::edit::{Edit, Editable};

/// Nobody is helped by the search on a larger answer, and it would be slow.
const LARGEST: usize = 200;
const MOST_COMPARISONS: usize = 40;

pub struct Repair<T> {
    pub edits: Vec<Edit>,
    pub mended: T,
    /// How far `mended` was compared with what is wanted; `None` if they are proved equal.
    pub bound: Option<Bound>,
}

/// Says whether a draft has the language wanted, with a word on which it has not.
pub type Judge<'a, T> = &'a dyn Fn(&T) -> Result<Verdict>;

/// A few edits that give `answer` the language `wanted`, if they are found. For a DFA, no fewer
/// will do.
pub fn repair<T: Editable + Clone>(
    answer: &T,
    wanted: &dyn Language,
    judge: Judge<T>,
    budget: &Budget,
) -> Result<Option<Repair<T>>> {
    if answer.size() > LARGEST {
        return Ok(None);
    }
    let answer = answer.widen(&answer.alphabet().union(wanted.alphabet()), budget)?;
    let mut search = Search {
        wanted,
        judge,
        budget,
        examples: Vec::new(),
        tries_left: T::MOST_TRIES,
        comparisons_left: MOST_COMPARISONS,
    };
    for edits in 1..=T::MOST_EDITS {
        if let Some(found) = search.within(&answer, edits)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

enum Finding {
    Right(Option<Bound>),
    WrongOn(Word),
    Unknown,
}

struct Search<'a, T> {
    wanted: &'a dyn Language,
    judge: Judge<'a, T>,
    budget: &'a Budget,
    /// Words, each with whether it is wanted.
    examples: Vec<(Word, bool)>,
    tries_left: usize,
    comparisons_left: usize,
}

impl<T: Editable + Clone> Search<'_, T> {
    fn within(&mut self, draft: &T, edits: usize) -> Result<Option<Repair<T>>> {
        let wrong = match self.examine(draft)? {
            Finding::Right(bound) => {
                return Ok(Some(Repair {
                    edits: Vec::new(),
                    mended: draft.clone(),
                    bound,
                }));
            }
            Finding::WrongOn(word) if edits > 0 => word,
            _ => return Ok(None),
        };
        for (edit, next) in draft.neighbours(&wrong, self.budget)? {
            if self.tries_left == 0 {
                break;
            }
            self.tries_left -= 1;
            if let Some(mut found) = self.within(&next, edits - 1)? {
                found.edits.insert(0, edit);
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn examine(&mut self, draft: &T) -> Result<Finding> {
        self.budget.tick()?;
        for (word, is_wanted) in &self.examples {
            match draft.contains(word, self.budget)?.proved() {
                Some(is_in) if is_in == *is_wanted => {}
                Some(_) => return Ok(Finding::WrongOn(word.clone())),
                None => return Ok(Finding::Unknown),
            }
        }
        if self.comparisons_left == 0 {
            self.tries_left = 0;
            return Ok(Finding::Unknown);
        }
        self.comparisons_left -= 1;
        let verdict = (self.judge)(draft)?;
        match (verdict.answer(), verdict.witness()) {
            (Answer::Yes, _) => Ok(Finding::Right(verdict.bound())),
            (Answer::No, Some(word)) => {
                let is_wanted = self.wanted.contains(word, self.budget)?.answer() == Answer::Yes;
                self.examples.push((word.clone(), is_wanted));
                Ok(Finding::WrongOn(word.clone()))
            }
            _ => Ok(Finding::Unknown),
        }
    }
}
