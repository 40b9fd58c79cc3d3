//! The result of an operation on a language that need not be regular. It answers a question about
//! one word by putting finitely many to its operand.

use std::sync::Arc;

use deltahat_core::{Alphabet, Budget, Class, Language, Limit, Result, Verdict, Word};
use deltahat_doc::{Doc, Text, math, text};
use deltahat_lang::{Call, Kind, Object, Operand, Value};

use crate::language::view::description;
use crate::language::{is_quick, kinds, nesting};

pub enum Derivation {
    Half,
    Rotations,
    MinWords,
    Derivative(Word),
}

pub struct Derived {
    derivation: Derivation,
    operand: Value,
    language: Arc<dyn Language>,
    formula: Text,
    pub nesting: usize,
    pub is_quick: bool,
}

impl Derivation {
    fn function(&self) -> &'static str {
        match self {
            Self::Half => "half",
            Self::Rotations => "rotations",
            Self::MinWords => "min_words",
            Self::Derivative(_) => "derivative",
        }
    }

    /// It completes "a word belongs when".
    fn rule(&self) -> Text {
        match self {
            Self::Half => "it and some word of the same length make a word of the operand".into(),
            Self::Rotations => "one of its rotations is in the operand".into(),
            Self::MinWords => "it is in the operand and no proper prefix of it is".into(),
            Self::Derivative(word) => text![word, " followed by it is in the operand"],
        }
    }
}

pub fn derive(call: &Call, operand: &Operand, derivation: Derivation) -> Result<Value> {
    let word = match &derivation {
        Derivation::Derivative(word) => text![math(", "), word],
        _ => Text::default(),
    };
    let formula = text![
        derivation.function(),
        math("("),
        operand.label(),
        word,
        math(")")
    ];
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text!["The language ", &formula]).paragraph(text![
            "No machine or grammar is built for it. A word belongs when ",
            derivation.rule(),
            ", and each question is answered that way."
        ]);
        Ok(doc)
    })?;
    let operands = || [&operand.value].into_iter();
    Ok(Value::new(Derived {
        // A word of a half takes a question for every word as long.
        is_quick: is_quick(operands()) && !matches!(derivation, Derivation::Half),
        nesting: nesting(operands(), call.budget())?,
        derivation,
        operand: operand.value.clone(),
        language: operand.language(call)?,
        formula,
    }))
}

impl Derived {
    /// Whether any of `words` is in the operand. It is unknown only if no yes is found.
    fn has_any(&self, words: impl Iterator<Item = Word>, budget: &Budget) -> Result<Verdict> {
        let mut verdict = Verdict::exact(false);
        for (asked, word) in words.enumerate() {
            budget.check(Limit::Search, asked)?;
            let found = self.language.contains(&word, budget)?;
            match found.bound() {
                Some(bound) => verdict = Verdict::unknown(bound),
                None if found.proved() == Some(true) => return Ok(Verdict::exact(true)),
                None => {}
            }
        }
        Ok(verdict)
    }
}

/// The words of exactly `len` symbols, in order.
fn all_of_length(alphabet: &Alphabet, len: usize) -> impl Iterator<Item = Word> {
    let exponent = u32::try_from(len).unwrap_or(u32::MAX);
    (0..alphabet.len().saturating_pow(exponent)).map(move |mut number| {
        // Its symbols are the digits of its number.
        let mut symbols = Vec::new();
        for _ in 0..len {
            symbols.push(alphabet.symbols()[number % alphabet.len()].clone());
            number /= alphabet.len();
        }
        Word::from(symbols).reversed()
    })
}

impl Language for Derived {
    fn alphabet(&self) -> &Alphabet {
        self.language.alphabet()
    }

    fn class(&self) -> Class {
        Class::General
    }

    fn contains(&self, word: &Word, budget: &Budget) -> Result<Verdict> {
        let len = word.len();
        match &self.derivation {
            Derivation::Half => self.has_any(
                all_of_length(self.alphabet(), len).map(|end| word.concat(&end)),
                budget,
            ),
            Derivation::Rotations => {
                let turned = |cut| Word::from(&word[cut..]).concat(&word[..cut]);
                self.has_any((0..len.max(1)).map(turned), budget)
            }
            Derivation::MinWords => {
                let whole = self.has_any([word.clone()].into_iter(), budget)?;
                if whole.proved() == Some(false) {
                    return Ok(whole);
                }
                let prefix = self.has_any((0..len).map(|end| word[..end].into()), budget)?;
                Ok(match prefix.proved() {
                    Some(false) => whole,
                    _ => prefix.negated(),
                })
            }
            Derivation::Derivative(start) => self.has_any([start.concat(word)].into_iter(), budget),
        }
    }
}

impl Object for Derived {
    fn kind(&self) -> &'static Kind {
        &kinds::LANGUAGE
    }

    fn noun(&self) -> &'static str {
        kinds::noun_for(Class::General)
    }

    fn show(&self, name: Option<&str>, budget: &Budget) -> Result<Doc> {
        description::show(self.formula.clone(), name, self, self.is_quick, budget)
    }

    fn source(&self, _: &str, budget: &Budget) -> Result<Option<String>> {
        let mut arguments = vec![self.operand.source(self.operand.default_name(), budget)?];
        if let Derivation::Derivative(word) = &self.derivation {
            arguments.push(Value::from(word.clone()).source("w", budget)?);
        }
        let arguments: Option<Vec<String>> = arguments.into_iter().collect();
        Ok(arguments.map(|all| format!("{}({})", self.derivation.function(), all.join(", "))))
    }

    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        Some(self)
    }
}
