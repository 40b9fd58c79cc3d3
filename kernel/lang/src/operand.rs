//! Arguments that cannot be read alone: where the symbols of a typed word end depends on an
//! alphabet.

use std::ops::Deref;
use std::sync::Arc;

use deltahat_core::{Alphabet, Language, Result, Word};
use deltahat_doc::{code, text};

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
        let is_foreign = word.iter().any(|symbol| !alphabet.contains(symbol));
        if is_foreign && self.value.text().is_some_and(|text| text.ends_with(".txt")) {
            context
                .warn("This is read as one word. For a file of words, write run(M, file=\"…\").");
        }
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
        self.warn_if_meant_as_regex(&alphabet, call);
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

    /// `"(a+b)*"` is the language of one word, unless its signs are symbols of `alphabet`.
    fn warn_if_meant_as_regex(&self, alphabet: &Alphabet, call: &Call) {
        let Value::Text(text) = &self.value else {
            return;
        };
        if self.was_typed() && has_regex_operator(text, alphabet) {
            call.warn(text![
                code(format!("\"{text}\"")),
                " is read as one word. A regular expression goes between slashes, ",
                code(format!("/{text}/")),
                "; for the word, write ",
                code(format!("{{\"{text}\"}}")),
                "."
            ]);
        }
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

/// Whether `text` has a star or a sign of union after an operand, and that sign is no symbol.
fn has_regex_operator(text: &str, alphabet: &Alphabet) -> bool {
    let mut follows_operand = false;
    for character in text.chars().filter(|character| !character.is_whitespace()) {
        let is_operator = matches!(character, '*' | '+' | '|' | '∪');
        if is_operator && follows_operand && !alphabet.contains(&character.into()) {
            return true;
        }
        follows_operand = character.is_alphanumeric() || character == ')';
    }
    false
}
