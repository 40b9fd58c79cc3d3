//! What can be checked only once the whole description has been read.

use std::collections::HashSet;

use super::state::{Domain, Parser};
use crate::language::description::syntax::{Cond, Letter, Mentions, Num, Variable};
use crate::{Error, Result, Warning};

impl Parser<'_, '_> {
    /// Refuses a letter with two meanings, and points out a variable that may be a slip.
    pub(super) fn check_names(&mut self) -> Result<()> {
        let in_heads: Vec<Variable> = self
            .form
            .heads
            .iter()
            .flat_map(|head| head.pattern.variables())
            .collect();
        for (index, name) in self.form.numbers.iter().enumerate() {
            let is_exponent = in_heads.contains(&Variable::Number(index));
            if let Some((_, span)) = self
                .bare_symbols
                .iter()
                .find(|(symbol, _)| symbol.to_string() == *name)
            {
                let hint = match is_exponent {
                    true => {
                        format!(
                            "put an exponent in parentheses, as in a^(2{name}); the symbol is \
                             written '{name}'"
                        )
                    }
                    false => {
                        format!("if it is a word, say what it ranges over: {name} in {{a,b}}*")
                    }
                };
                let error = Error::new(format!(
                    "`{name}` is used as a symbol here and as a number elsewhere"
                ));
                return Err(error.at(span.clone()).with_hint(hint));
            }
            let is_declared = self.declared.contains(name)
                || self.form.quantified.contains(&Variable::Number(index));
            if !is_exponent && !is_declared && !self.is_length_of_domain(name) {
                let message = format!(
                    "{name} is not in the pattern, so it is read as: for some {name} = 0, 1, 2, \
                     …. End the condition with “for some {name}” if that is meant."
                );
                self.warnings.push(Warning::new(message, None));
            }
        }
        self.warn_of_denied_words(&in_heads);
        Ok(())
    }

    /// `w != x x` is meant of every x, but is read of some.
    fn warn_of_denied_words(&mut self, in_heads: &[Variable]) {
        let mut denied = Vec::new();
        let mut given = in_heads.to_vec();
        for condition in self.form.required() {
            match condition {
                Cond::Not(inner) => inner.mention(&mut denied),
                Cond::Words(..) => condition.mention(&mut given),
                Cond::Member(word, _) if word.len() > 1 => word.mention(&mut given),
                _ => {}
            }
        }
        for (index, word) in self.form.words.iter().enumerate() {
            let variable = Variable::Word(index);
            let name = &word.name;
            if denied.contains(&variable)
                && !given.contains(&variable)
                && !self.declared.contains(name)
            {
                let message = format!(
                    "{name} is not in the pattern, so it is read as: for some {name}. For “no \
                     {name}”, describe the other words and take the complement with ~."
                );
                self.warnings.push(Warning::new(message, None));
            }
        }
    }

    fn is_length_of_domain(&self, name: &str) -> bool {
        let names_it = |(domain, end): &(Domain, usize)| match domain {
            Domain::Symbols(_, Some(power)) => self.text[*power..*end].contains(name),
            _ => false,
        };
        self.domains.values().any(names_it)
    }

    /// Refuses a numeral with a stray digit, and keeps each measure once.
    pub(super) fn keep_measures(&mut self) -> Result<()> {
        let mut seen = HashSet::new();
        for (span, text, number) in std::mem::take(&mut self.measures) {
            if let Num::Value(word, base) = &number {
                let is_digit = |letter: &Letter| {
                    self.form
                        .digit(*letter)
                        .is_some_and(|digit| i64::from(digit) < *base)
                };
                if let Some(stray) = self
                    .form
                    .letters_of(word)
                    .into_iter()
                    .find(|letter| !is_digit(letter))
                {
                    let error = Error::new(format!(
                        "{} is not a digit in base {base}",
                        self.form.word(&[stray])
                    ));
                    return Err(error
                        .at(span)
                        .with_hint("the digits are 0 to 9, then a or A for 10, and so on"));
                }
            }
            if seen.insert(text.clone()) {
                self.form.measures.push((text, number));
            }
        }
        Ok(())
    }
}
