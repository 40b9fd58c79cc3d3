//! The Cocke–Younger–Kasami table.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::grammar::{Form, Grammar, Letter, VariableId};
use crate::{Budget, Error, Recorder, Result, Word};

/// For each stretch of a word, the variables that derive it.
#[derive(Clone, Debug)]
pub struct CykTable {
    bits: FixedBitSet,
    len: usize,
    variables: usize,
    accepts: bool,
}

/// A reason for a variable to be in a cell.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CykStep {
    /// The positions of the word that the cell covers.
    pub span: Range<usize>,
    /// The index of the rule, whose head is the variable.
    pub rule: usize,
    /// For a rule `A → BC`, where C's part starts.
    pub split: Option<usize>,
}

impl CykTable {
    /// Fills the table, shortest stretches first. The grammar must be in Chomsky normal form.
    pub fn new(
        grammar: &Grammar,
        word: &Word,
        budget: &Budget,
        working: &mut Recorder<CykStep>,
    ) -> Result<Self> {
        if grammar.violation(Form::Chomsky).is_some() {
            return Err(Error::new("CYK needs a grammar in Chomsky normal form")
                .with_hint("convert it with cnf(G)"));
        }
        let len = word.len();
        let variables = grammar.names.len();
        let size = len.saturating_mul(len).saturating_mul(variables);
        budget.reserve(size / 8)?;
        let mut table = Self {
            bits: FixedBitSet::with_capacity(size),
            len,
            variables,
            accepts: false,
        };
        for span in
            (1..=len).flat_map(|width| (0..=len - width).map(move |from| from..from + width))
        {
            let splits = (span.start + 1..span.end)
                .map(Some)
                .chain((span.len() == 1).then_some(None));
            for split in splits {
                budget.tick()?;
                for (index, rule) in grammar.rules.iter().enumerate() {
                    let derives = match (rule.right(), split) {
                        (&[Letter::Terminal(only)], None) => {
                            *grammar.terminals.symbol(only) == word[span.start]
                        }
                        (&[Letter::Variable(left), Letter::Variable(right)], Some(split)) => {
                            table.has(span.start..split, left) && table.has(split..span.end, right)
                        }
                        _ => false,
                    };
                    if derives {
                        table
                            .bits
                            .insert(table.bit(span.clone(), grammar.head(index)));
                        working.record(|| CykStep {
                            span: span.clone(),
                            rule: index,
                            split,
                        });
                    }
                }
            }
        }
        let vanishes = grammar.rules.iter().any(|rule| rule.right.is_empty());
        table.accepts = if len == 0 {
            vanishes
        } else {
            table.has(0..len, grammar.start)
        };
        Ok(table)
    }

    fn bit(&self, span: Range<usize>, variable: VariableId) -> usize {
        (span.start * self.len + span.end - 1) * self.variables + variable.index()
    }

    fn has(&self, span: Range<usize>, variable: VariableId) -> bool {
        self.bits.contains(self.bit(span, variable))
    }

    /// The variables that derive a stretch of the word, which must not be empty.
    pub fn cell(&self, span: Range<usize>) -> impl Iterator<Item = VariableId> {
        (0..self.variables)
            .map(VariableId::new)
            .filter(move |&variable| self.has(span.clone(), variable))
    }

    /// Whether the start variable derives the whole word.
    pub fn accepts(&self) -> bool {
        self.accepts
    }
}
