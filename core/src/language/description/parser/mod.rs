//! Reads the text between the braces of `{ pattern | condition }`.
//!
//! A first pass, the survey, finds the bar and the word variables. The second descends through the
//! patterns and conditions, with a file for each kind of phrase. What needs the whole text, such as
//! the alphabet of each variable, is settled last.

mod alphabets;
mod checks;
mod comparison;
mod condition;
mod cursor;
mod domain;
mod literal;
mod number;
mod pattern;
mod quantifier;
mod quantity;
mod state;
mod survey;
mod vocabulary;
mod wording;

use state::Parser;
pub use state::Resolver;

use super::outside;
use super::syntax::{Form, Head};
use crate::{Budget, Error, ErrorKind, Parsed, Result};

/// Also gives the description on one line, without its comments.
pub fn parse(text: &str, resolve: Resolver, budget: &Budget) -> Result<Parsed<(Form, String)>> {
    // A `;` is the bar if a condition follows it, as in `a^n ; n > 0`, and otherwise a symbol.
    let mut parser = Parser::new(text, resolve, budget);
    parser.semicolon_is_bar = true;
    let first_error = match parser.description() {
        Err(error) if error.kind == ErrorKind::Invalid && text[parser.bar..].starts_with(';') => {
            error
        }
        settled => return settled,
    };
    let mut parser = Parser::new(text, resolve, budget);
    parser.description().map_err(|error| {
        let has_other_bar = parser.bar < text.len() && !parser.head_has_domain;
        if has_other_bar { error } else { first_error }
    })
}

impl Parser<'_, '_> {
    fn description(&mut self) -> Result<Parsed<(Form, String)>> {
        self.survey()?;
        self.at = 0;
        self.heads()?;
        if self.eat(&["|", ":", ";"]) {
            let clauses = self.clauses()?;
            self.form.clauses.extend(clauses);
        }
        self.check_quantified()?;
        self.check_names()?;
        self.settle_alphabets()?;
        self.keep_measures()?;
        let mut warnings = std::mem::take(&mut self.warnings);
        warnings.extend(outside::warnings(
            &self.form,
            &self.position_tests,
            self.budget,
        )?);
        let line = self.since(0);
        Ok(Parsed {
            value: (std::mem::take(&mut self.form), line),
            warnings,
        })
    }

    fn heads(&mut self) -> Result<()> {
        while self.form.heads.is_empty() || self.eat(&[","]) {
            let start = self.next_at();
            let pattern = self.pattern()?;
            let text = self.since(start);
            if self.eat(&["in", "∈"]) {
                let member = self.word_in_domain(pattern.clone())?;
                if !self.form.heads.is_empty() || self.peek().starts_with(',') {
                    let error = Error::new("only a single pattern can be followed by `in`")
                        .at(start..self.at);
                    return Err(error.with_hint("put it after the bar: { x y | x, y in {a,b}* }"));
                }
                self.head_has_domain = true;
                self.form.clauses.push((self.since(start), member));
            }
            let guards = std::mem::take(&mut self.guards);
            self.form.heads.push(Head {
                pattern,
                text,
                guards,
            });
        }
        if self.next_at() != self.bar {
            return Err(self
                .unexpected("`|`")
                .with_hint("a sign that is a symbol goes in quotes: ')'"));
        }
        self.alphabet = self.alphabet.union(&self.form.alphabet_of_heads());
        Ok(())
    }
}
