//! Reads the text between the braces of `{ pattern | condition }`.

mod condition;
mod cursor;
mod domain;
mod number;
mod pattern;
mod state;
mod survey;

use std::collections::{BTreeMap, HashMap};

pub use state::Resolver;
use state::{Domain, Parser};

use super::syntax::{Cond, Form, Head, Item, Letter, Mentions, Num, Variable};
use crate::{Alphabet, Budget, Error, Parsed, Result, Warning};

/// Also gives the description on one line, without its comments.
pub fn parse(text: &str, resolve: Resolver, budget: &Budget) -> Result<Parsed<(Form, String)>> {
    let mut parser = Parser {
        text,
        at: 0,
        bar: text.len(),
        budget,
        resolve,
        form: Form::default(),
        letters: HashMap::new(),
        alphabet: Alphabet::default(),
        names: HashMap::new(),
        domains: HashMap::new(),
        bare_symbols: BTreeMap::new(),
        declared: Vec::new(),
        measures: Vec::new(),
        guards: Vec::new(),
        depth: 0,
        open_bars: 0,
        measuring: false,
        warnings: Vec::new(),
    };
    parser.survey()?;
    parser.at = 0;
    parser.heads()?;
    if parser.eat(&["|", ":"]) {
        let clauses = parser.clauses()?;
        parser.form.clauses.extend(clauses);
    }
    parser.check_names()?;
    parser.range_words()?;
    parser.keep_measures()?;
    let line = parser.since(0);
    Ok(Parsed {
        value: (parser.form, line),
        warnings: parser.warnings,
    })
}

impl Parser<'_, '_> {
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
        let spelled = self
            .form
            .heads
            .iter()
            .flat_map(|head| self.form.letters_of(&head.pattern));
        self.alphabet = self.alphabet.union(
            &self
                .form
                .word(&spelled.collect::<Vec<_>>())
                .iter()
                .cloned()
                .collect(),
        );
        Ok(())
    }

    /// Refuses a letter with two meanings, and points out a variable that may be a slip.
    fn check_names(&mut self) -> Result<()> {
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
            if !is_exponent && !self.declared.contains(name) && !self.is_length_of_domain(name) {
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
        let mut required = Vec::new();
        let mut denied = Vec::new();
        let mut given = in_heads.to_vec();
        for (_, clause) in &self.form.clauses {
            clause.conjuncts(&mut required);
        }
        for condition in required {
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

    /// A word ranges over the alphabet of the first `in` that it must satisfy; if it need satisfy
    /// none, as under `or` and `not`, over the alphabets of them all.
    fn range_words(&mut self) -> Result<()> {
        let mut required = Vec::new();
        let mut all = Vec::new();
        for (_, clause) in &self.form.clauses {
            clause.conjuncts(&mut required);
            clause.atoms(&mut all);
        }
        let mut ranges = Vec::new();
        for index in 0..self.form.words.len() {
            self.budget.tick()?;
            let alone = [Item::Variable {
                index,
                reversed: false,
            }];
            let symbols = |condition: &&Cond| match condition {
                Cond::Over(word, letters) if *word == alone => {
                    Some(self.form.word(letters).to_vec())
                }
                Cond::Member(word, at) if *word == alone => Some(
                    self.form.languages[*at]
                        .language
                        .alphabet()
                        .symbols()
                        .to_vec(),
                ),
                _ => None,
            };
            let within = required.iter().find_map(|condition| match condition {
                Cond::Member(word, at) if *word == alone => Some(*at),
                _ => None,
            });
            let symbols = required
                .iter()
                .find_map(symbols)
                .unwrap_or_else(|| all.iter().filter_map(symbols).flatten().collect());
            ranges.push((symbols.into_iter().collect::<Alphabet>(), within));
        }
        for (index, (alphabet, within)) in ranges.into_iter().enumerate() {
            self.form.words[index].letters = self.intern(alphabet.symbols())?;
            self.form.words[index].within = within;
        }
        Ok(())
    }

    fn keep_measures(&mut self) -> Result<()> {
        let mut seen = std::collections::HashSet::new();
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
