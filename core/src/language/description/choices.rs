//! The values that a word variable can take.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use super::syntax::{Form, Letter};
use crate::language::listing::attempt;
use crate::{Budget, Result};

type Listed = Option<Rc<[Vec<Letter>]>>;

/// Remembers the lists that named languages have given.
#[derive(Default)]
pub struct Choices(HashMap<(usize, usize), Listed>);

impl Choices {
    /// The words of `length` that the variable `index` could be.
    pub fn of(
        &mut self,
        form: &Form,
        index: usize,
        length: usize,
        budget: &Budget,
    ) -> Result<Box<dyn Iterator<Item = Vec<Letter>>>> {
        let variable = &form.words[index];
        if let Some(within) = variable.within {
            if let Entry::Vacant(entry) = self.0.entry((index, length)) {
                let allowed = |word: &Vec<Letter>| {
                    word.iter().all(|letter| variable.letters.contains(letter))
                };
                let listed =
                    attempt(form.languages[within].language.words(length, budget))?.map(|words| {
                        let of_length = words.iter().filter(|word| word.len() == length);
                        of_length
                            .filter_map(|word| form.letters(word))
                            .filter(allowed)
                            .collect()
                    });
                entry.insert(listed);
            }
            if let Some(listed) = self.0[&(index, length)].clone() {
                return Ok(Box::new(
                    (0..listed.len()).map(move |at| listed[at].clone()),
                ));
            }
        }
        let letters = variable.letters.clone();
        let first = if length == 0 {
            Some(Vec::new())
        } else {
            letters.first().map(|&least| vec![least; length])
        };
        Ok(Box::new(std::iter::successors(first, move |word| {
            let at = word
                .iter()
                .rposition(|letter| Some(letter) != letters.last())?;
            let mut next = word.clone();
            next[at] = letters[letters.iter().position(|letter| *letter == word[at])? + 1];
            next[at + 1..].fill(letters[0]);
            Some(next)
        })))
    }
}
