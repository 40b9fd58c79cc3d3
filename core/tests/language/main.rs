//! Languages in general, tied to brute force.

mod combinations;
mod comparisons;
mod descriptions;
mod notation;
mod parts;
mod pumping;
mod wording;

use std::sync::Arc;

use deltahat_core::language::Description;
use deltahat_core::{Alphabet, Bound, Budget, Class, Language, Result, Verdict, Word};

fn described(body: &str) -> Arc<Description> {
    Arc::new(
        Description::parse(body, &Budget::default())
            .unwrap_or_else(|error| panic!("{body}: {error}"))
            .value,
    )
}

fn listed(language: &dyn Language, max_len: usize) -> Vec<String> {
    language
        .words(max_len, &Budget::default())
        .unwrap()
        .iter()
        .map(Word::text)
        .collect()
}

fn has(language: &dyn Language, word: &str) -> Option<bool> {
    language
        .contains(&Word::of_chars(word), &Budget::default())
        .unwrap()
        .proved()
}

fn all_words(alphabet: &str, max_len: usize) -> Vec<String> {
    Alphabet::of_chars(alphabet)
        .words(max_len)
        .map(|word| word.text())
        .collect()
}

/// A language over {a, b} that can only be asked, like a machine that may not halt.
struct Oracle(Alphabet, fn(&str) -> Option<bool>);

fn oracle(answer: fn(&str) -> Option<bool>) -> Arc<Oracle> {
    Arc::new(Oracle(Alphabet::of_chars("ab"), answer))
}

impl Language for Oracle {
    fn alphabet(&self) -> &Alphabet {
        &self.0
    }

    fn class(&self) -> Class {
        Class::General
    }

    fn contains(&self, word: &Word, _: &Budget) -> Result<Verdict> {
        Ok(self.1(&word.text()).map_or(Verdict::unknown(Bound::Steps(9)), Verdict::exact))
    }
}
