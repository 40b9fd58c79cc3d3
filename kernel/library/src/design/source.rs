//! A value as the tree of operations and descriptions that it was made from.

use deltahat_core::finite::{self, Dfa};
use deltahat_core::grammar::Grammar;
use deltahat_core::pushdown::Pda;
use deltahat_core::regex::Regex;
use deltahat_core::{Alphabet, Budget, Class, Result};
use deltahat_design::context_free::Source;
use deltahat_lang::Value;

use crate::language::{Combined, Described, Sign};

/// `L^n` is written out as this many factors at most.
const MOST_FACTORS: usize = 12;

pub struct Sources<'a> {
    /// The alphabet of the whole language.
    pub alphabet: &'a Alphabet,
    pub budget: &'a Budget,
}

impl Sources<'_> {
    pub fn of(&self, value: &Value, called: &str) -> Result<Source> {
        self.budget.tick()?;
        Ok(if let Some(regex) = value.get::<Regex>() {
            Source::Regex(Regex::clone(&regex))
        } else if let Some(dfa) = self.dfa(value)? {
            Source::Regular(dfa)
        } else if let Some(described) = value.get::<Described>() {
            let mut named = Vec::new();
            for (span, value) in described.references() {
                let text = described.description().to_string();
                named.push((span.clone(), self.of(value, &text[span.clone()])?));
            }
            Source::Described(described.shared(), named)
        } else if let Some(combined) = value.get::<Combined>() {
            self.of_combination(&combined)?
        } else if let Some(pda) = value.get::<Pda>() {
            Source::Pda(pda, called.to_owned())
        } else if let Some(grammar) = value
            .get::<Grammar>()
            .filter(|given| given.is_context_free())
        {
            Source::Grammar(grammar, called.to_owned())
        } else {
            Source::Unsupported(format!(
                "{called} is {}, which need not be context-free",
                value.description()
            ))
        })
    }

    fn dfa(&self, value: &Value) -> Result<Option<Dfa>> {
        if value.class() != Some(Class::Regular) {
            return Ok(None);
        }
        value.language(self.alphabet)?.to_dfa(self.budget).map(Some)
    }

    fn of_combination(&self, combined: &Combined) -> Result<Source> {
        let operands = combined.labelled_operands();
        let operand = |at: usize| self.of(&operands[at].0, &operands[at].1.plain());
        let boxed = |at: usize| operand(at).map(Box::new);
        let dfa = |at: usize| self.dfa(&operands[at].0);
        let not_closed = |operation: &str| {
            Source::Unsupported(format!(
                "the context-free languages are not closed under {operation}"
            ))
        };
        Ok(match combined.sign() {
            Sign::Between { typed: "|", .. } => Source::Union(vec![operand(0)?, operand(1)?]),
            Sign::Between { typed: ".", .. } => Source::Concat(vec![operand(0)?, operand(1)?]),
            Sign::Between { typed: "&", .. } => match (dfa(0)?, dfa(1)?) {
                (_, Some(regular)) => Source::Within(boxed(0)?, regular),
                (Some(regular), _) => Source::Within(boxed(1)?, regular),
                _ => not_closed("intersection"),
            },
            Sign::Between { typed: "-", .. } => match dfa(1)? {
                Some(regular) => {
                    let wide =
                        regular.over(&self.alphabet.union(regular.alphabet()), self.budget)?;
                    Source::Within(boxed(0)?, finite::complement(&wide, self.budget)?)
                }
                None => not_closed("difference"),
            },
            Sign::Between { .. } => not_closed("symmetric difference"),
            Sign::Complement => Source::Complement(boxed(0)?, combined.alphabet().clone()),
            Sign::Raised(sign) => match (sign.as_str(), sign.parse()) {
                ("*", _) => Source::Star(boxed(0)?),
                ("+", _) => Source::Plus(boxed(0)?),
                ("R", _) => Source::Reverse(boxed(0)?),
                (_, Ok(times @ ..=MOST_FACTORS)) => Source::Concat(vec![operand(0)?; times]),
                _ => Source::Unsupported(format!("a power can be at most {MOST_FACTORS}")),
            },
        })
    }
}
