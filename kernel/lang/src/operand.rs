//! Arguments that cannot be read alone: where the symbols of a typed word end depends on an
//! alphabet.

use std::ops::Deref;
use std::sync::Arc;

use deltahat_core::{Alphabet, Language, Result, Word};
use deltahat_doc::text;

use crate::{Argument, Call, Context, Value};

/// An argument that is a word, not yet split into symbols.
#[derive(Clone)]
pub struct TypedWord(Argument);

impl TypedWord {
    pub fn new(argument: &Argument) -> Self {
        Self(argument.clone())
    }

    /// The word as `alphabet` splits it, with a note if it has a foreign symbol.
    pub fn over(&self, alphabet: &Alphabet, context: &Context) -> Result<Word> {
        let word = self
            .value
            .word(alphabet)
            .map_err(|error| self.blame(error))?;
        if let Some(foreign) = word.iter().find(|symbol| !alphabet.contains(symbol)) {
            context.note(text![
                "The symbol ",
                foreign,
                " is not in the alphabet ",
                alphabet,
                "."
            ]);
        }
        Ok(word)
    }
}

impl Deref for TypedWord {
    type Target = Argument;

    fn deref(&self) -> &Argument {
        &self.0
    }
}

/// An argument that denotes a language, in whatever form it was given.
#[derive(Clone)]
pub struct Operand(Argument);

impl Operand {
    pub fn new(argument: &Argument) -> Self {
        Self(argument.clone())
    }

    /// For [`takes!`](crate::takes).
    pub fn read(argument: &Argument) -> Result<Self> {
        Ok(Self::new(argument))
    }

    /// Typed words in it are split by the alphabets of the other arguments of `call`.
    pub fn language(&self, call: &Call) -> Result<Arc<dyn Language>> {
        let alphabet = alphabet_of_objects(call.arguments());
        let is_words = !matches!(self.value, Value::Object(_)) && self.value.class().is_some();
        if !is_words || !alphabet.is_empty() {
            return self
                .value
                .language(&alphabet)
                .map_err(|error| self.blame(error));
        }
        // With no machine to go by, a typed word is made of the symbols of the others if it can be.
        let known = alphabet_of_split_words(call.arguments());
        let is_known = |word: &Word| word.iter().all(|symbol| known.contains(symbol));
        self.value.word_set(|typed| match typed.word(&known) {
            Ok(word) if known.is_empty() || is_known(&word) => Ok(word),
            _ => typed.word(&alphabet),
        })
    }
}

impl Deref for Operand {
    type Target = Argument;

    fn deref(&self) -> &Argument {
        &self.0
    }
}

fn alphabet_of_objects(arguments: &[Argument]) -> Alphabet {
    let mut alphabet = Alphabet::default();
    for argument in arguments {
        if let Value::Object(object) = &argument.value
            && let Some(language) = object.language()
        {
            alphabet = alphabet.union(language.alphabet());
        }
    }
    alphabet
}

fn alphabet_of_split_words(arguments: &[Argument]) -> Alphabet {
    let mut symbols = std::collections::BTreeSet::new();
    for member in arguments
        .iter()
        .flat_map(|argument| argument.value.listed())
    {
        if let Value::Word(word) = member {
            symbols.extend(word.iter());
        }
    }
    symbols.into_iter().cloned().collect()
}
