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
        for (at, symbol) in word.iter().enumerate() {
            budget.tick()?;
            // A derives one symbol a by a rule A → a.
            for (index, rule) in grammar.rules.iter().enumerate() {
                if let [Letter::Terminal(only)] = *rule.right
                    && grammar.terminals.symbol(only) == symbol
                {
                    table.enter(
                        grammar,
                        CykStep {
                            span: at..at + 1,
                            rule: index,
                            split: None,
                        },
                        working,
                    );
                }
            }
        }
        for width in 2..=len {
            for from in 0..=len - width {
                let to = from + width;
                for split in from + 1..to {
                    budget.tick()?;
                    // A derives a longer stretch by a rule A → BC, if B derives its front and C
                    // the rest. Both parts are shorter, so their cells are finished.
                    for (index, rule) in grammar.rules.iter().enumerate() {
                        if let [Letter::Variable(left), Letter::Variable(right)] = *rule.right
                            && table.has(from..split, left)
                            && table.has(split..to, right)
                        {
                            let step = CykStep {
                                span: from..to,
                                rule: index,
                                split: Some(split),
                            };
                            table.enter(grammar, step, working);
                        }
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

    #[inline]
    fn enter(&mut self, grammar: &Grammar, step: CykStep, working: &mut Recorder<CykStep>) {
        let bit = self.bit(step.span.clone(), grammar.head(step.rule));
        self.bits.insert(bit);
        working.record(|| step);
    }

    /// The table has a row for each start, a cell in it for each end, and a bit for each variable.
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
