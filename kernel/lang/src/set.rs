//! A set as a cell shows it: by its members.

use std::collections::BTreeSet;
use std::ops::Deref;
use std::sync::Arc;

use deltahat_core::{Alphabet, Word};

use crate::Value;

#[derive(Clone)]
pub struct Set {
    members: Arc<[Value]>,
    unused: Alphabet,
}

impl Set {
    /// The result of an operation on languages. It keeps its alphabet as an automaton would, since
    /// the complement of `{a, b} - {b}` has the word b.
    pub fn over(alphabet: &Alphabet, words: Vec<Word>, member: impl Fn(Word) -> Value) -> Self {
        let used: BTreeSet<_> = words.iter().flat_map(|word| word.iter()).collect();
        let unused = alphabet
            .symbols()
            .iter()
            .filter(|symbol| !used.contains(symbol))
            .cloned()
            .collect();
        Self {
            members: words.into_iter().map(member).collect(),
            unused,
        }
    }

    /// The symbols of its alphabet that are in none of its words.
    pub fn unused(&self) -> &Alphabet {
        &self.unused
    }
}

impl Deref for Set {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.members
    }
}

impl From<Arc<[Value]>> for Set {
    fn from(members: Arc<[Value]>) -> Self {
        Self {
            members,
            unused: Alphabet::default(),
        }
    }
}

impl FromIterator<Value> for Set {
    fn from_iter<I: IntoIterator<Item = Value>>(members: I) -> Self {
        members.into_iter().collect::<Arc<[Value]>>().into()
    }
}
