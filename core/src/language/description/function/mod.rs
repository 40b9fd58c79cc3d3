//! Functions as an exercise states them: `{ w -> w^R | w in {a,b}* }`.

mod case;
mod disguise;

use std::collections::BTreeSet;
use std::sync::Arc;

pub use case::{Case, Numeral, Piece, replaced};
pub use disguise::Replacements;

use crate::{Alphabet, Budget, Error, Language, Parsed, Result, Span, Word};

/// A function from words to words, which may be partial.
///
/// Each side of the arrow is a pattern, as in a [`Description`](super::Description). `bin(n)` is n
/// in binary, and `replace(w, a -> b)` is w with each a changed.
///
/// ```
/// use deltahat_core::language::Function;
/// use deltahat_core::{Budget, Word};
///
/// let budget = Budget::default();
/// let next = Function::parse("bin(n) -> bin(n+1)", &budget)?.value;
/// assert_eq!(next.apply(&Word::of_chars("11"), &budget)?, Some(Word::of_chars("100")));
/// # Ok::<(), deltahat_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Function {
    cases: Vec<Arc<Case>>,
    alphabet: Alphabet,
}

impl Function {
    /// Reads the text between the braces. Only sets of symbols may follow `in`.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Self>> {
        let refuse = |span| {
            Err(Error::new("only a set of symbols, such as {a,b}*, can follow `in` here").at(span))
        };
        Self::parse_with(body, refuse, budget)
    }

    /// As [`parse`](Self::parse), where `resolve` gives the language that stands at a span of
    /// `body`.
    pub fn parse_with(
        body: &str,
        mut resolve: impl FnMut(Span) -> Result<Arc<dyn Language>>,
        budget: &Budget,
    ) -> Result<Parsed<Self>> {
        let Parsed {
            value: case,
            warnings,
        } = Case::parse(body, &mut resolve, budget)?;
        let function = Self {
            alphabet: case.domain.alphabet().clone(),
            cases: vec![Arc::new(case)],
        };
        Ok(Parsed {
            value: function,
            warnings,
        })
    }

    /// The function with the cases of both.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self {
            cases: [&self.cases[..], &other.cases[..]].concat(),
            alphabet: self.alphabet.union(&other.alphabet),
        }
    }

    /// Its rules. Their domains together are its domain.
    pub fn cases(&self) -> &[Arc<Case>] {
        &self.cases
    }

    /// The symbols of its inputs.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The symbols that its outputs may hold.
    pub fn output_alphabet(&self) -> Alphabet {
        self.cases
            .iter()
            .flat_map(|case| case.output_symbols())
            .collect()
    }

    /// The words of its domain with at most `max_len` symbols, in order.
    pub fn inputs(&self, max_len: usize, budget: &Budget) -> Result<Vec<Word>> {
        let mut inputs = BTreeSet::new();
        for case in &self.cases {
            inputs.extend(case.domain.words(max_len, budget)?);
        }
        Ok(inputs.into_iter().collect())
    }

    /// The output, or `None` outside the domain. An input with two outputs is an error.
    pub fn apply(&self, input: &Word, budget: &Budget) -> Result<Option<Word>> {
        let mut outputs = BTreeSet::new();
        for case in &self.cases {
            outputs.extend(case.outputs(input, budget)?);
        }
        let mut outputs = outputs.into_iter();
        match (outputs.next(), outputs.next()) {
            (Some(one), Some(other)) => {
                let message =
                    format!("this is not a function: {input} gives both {one} and {other}");
                Err(Error::new(message).with_hint(
                    "an input must fix its output; separate its parts by a symbol such as #, or \
                     add a condition",
                ))
            }
            (output, _) => Ok(output),
        }
    }

    /// Every input up to some length, each with its output, and that length. It is the greatest,
    /// up to `max_len`, that gives at most `most` inputs, unless the very first inputs are more.
    pub fn sample(
        &self,
        max_len: usize,
        most: usize,
        budget: &Budget,
    ) -> Result<(Vec<(Word, Word)>, usize)> {
        let mut inputs = Vec::new();
        let mut length = 0;
        for longest in 0..=max_len {
            let more = self.inputs(longest, budget)?;
            if more.len() > most && !inputs.is_empty() {
                break;
            }
            inputs = more;
            length = longest;
        }
        Ok((self.pairs(inputs, budget)?, length))
    }

    /// Those of `inputs` that are in its domain, each with its output.
    pub fn pairs(&self, inputs: Vec<Word>, budget: &Budget) -> Result<Vec<(Word, Word)>> {
        let mut pairs = Vec::new();
        for input in inputs {
            if let Some(output) = self.apply(&input, budget)? {
                pairs.push((input, output));
            }
        }
        Ok(pairs)
    }
}
