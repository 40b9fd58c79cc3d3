//! What follows `in`: a set of symbols with its power, a set of numbers, or another language.

use std::sync::Arc;

use super::cursor::{digits, group_end, is_keyword, name, piece_len, regex_end, string};
use super::state::{Domain, Parser};
use crate::language::WordSet;
use crate::language::description::syntax::{Cond, Letter, Named, Num, Pattern, Relation};
use crate::language::listing::{attempt, longest_word};
use crate::notation::{is_epsilon, unquote};
use crate::{Alphabet, Error, Language, Result, Span, Symbol, Word};

/// The members of a literal set, as typed.
fn members(set: &str) -> Option<Vec<&str>> {
    let inside = set.strip_prefix('{')?.strip_suffix('}')?;
    let mut members = Vec::new();
    let mut start = 0;
    let mut at = 0;
    while at < inside.len() {
        if inside[at..].starts_with(',') {
            members.push(inside[start..at].trim());
            start = at + 1;
        }
        at += piece_len(inside, at);
    }
    members.push(inside[start..].trim());
    Some(members)
}

fn lone_symbol(member: &str) -> Option<Symbol> {
    let one_character = |text: &str| (text.chars().count() == 1).then(|| Symbol::new(text));
    match (unquote(member), string(member)) {
        (Some((name, len)), _) if len == member.len() => Some(Symbol::new(&name)),
        (_, Some((text, len))) if len == member.len() => one_character(&text),
        _ => one_character(member).filter(|_| !is_epsilon(member) && member != "…"),
    }
}

impl Parser<'_, '_> {
    /// Reads the domain that comes next. Each is worked out once, however often it is read.
    pub(super) fn domain(&mut self, of_exponent: bool) -> Result<Domain> {
        let start = self.skip_space();
        if !self.domains.contains_key(&start) {
            let domain = self.read_domain(of_exponent)?;
            self.domains.insert(start, (domain, self.at));
        }
        let (domain, end) = self.domains[&start].clone();
        self.at = end;
        Ok(domain)
    }

    fn read_domain(&mut self, of_exponent: bool) -> Result<Domain> {
        let start = self.at;
        self.skip_operand()?;
        let base = start..self.at;
        let powers = self.skip_powers();
        let mut is_simple = powers <= 1;
        while !self.peek().starts_with("->")
            && !self.peek().starts_with("&&")
            && self.eat(&[".", "·", "&", "∩", "∪", "-", "∖", "△", "+"])
        {
            self.skip_operand()?;
            self.skip_powers();
            is_simple = false;
        }
        let base_text = &self.text[base.clone()];
        let power = self.text[base.end..self.at].trim();
        let means_numbers = matches!(base_text, "ℕ" | "ℕ0")
            || matches!(base_text, "N" | "N0")
                && (of_exponent || attempt((self.resolve)(base.clone()))?.is_none());
        if is_simple && means_numbers && matches!(power, "" | "+" | "^+") {
            return Ok(Domain::NumbersFrom(i64::from(!power.is_empty())));
        }
        if is_simple && !power.starts_with("^R") {
            let listed = members(base_text);
            let are_numerals =
                |all: &&Vec<&str>| all.iter().all(|m| !m.is_empty() && digits(m) == *m);
            if let Some(numerals) = listed.as_ref().filter(are_numerals).filter(|_| powers == 0) {
                return Ok(Domain::Numerals(
                    numerals.iter().map(|&numeral| numeral.to_owned()).collect(),
                ));
            }
            let mut symbols = listed.and_then(|all| all.into_iter().map(lone_symbol).collect());
            if symbols.is_none() && powers == 1 {
                symbols = self.as_symbols(base.clone())?;
            }
            if let Some(symbols) = symbols {
                return Ok(Domain::Symbols(symbols, (powers == 1).then_some(base.end)));
            }
        }
        let language = (self.resolve)(start..self.at)?;
        Ok(Domain::Language(
            self.add_language(language, self.since(start))?,
        ))
    }

    /// The language at `span` as an alphabet, if each of its words is one symbol.
    fn as_symbols(&mut self, span: Span) -> Result<Option<Alphabet>> {
        let language = (self.resolve)(span)?;
        if longest_word(language.as_ref(), self.budget)? != Some(1) {
            return Ok(None);
        }
        Ok(language
            .words(1, self.budget)?
            .iter()
            .map(|word| word.first().cloned())
            .collect())
    }

    fn add_language(&mut self, language: Arc<dyn Language>, text: String) -> Result<usize> {
        let longest = longest_word(language.as_ref(), self.budget)?;
        self.intern(language.alphabet().symbols())?;
        self.form.languages.push(Named {
            language,
            text,
            longest,
        });
        Ok(self.form.languages.len() - 1)
    }

    fn skip_operand(&mut self) -> Result<()> {
        while self.eat(&["~", "¬"]) {}
        let start = self.skip_space();
        let word = name(self.peek());
        let end = match self.rest().chars().next() {
            Some('{' | '(') => group_end(self.text, start),
            Some('/') => regex_end(self.text, start),
            Some('∅') => Some(start + '∅'.len_utf8()),
            _ if word.is_empty() || is_keyword(word) => {
                return Err(self
                    .unexpected("a language")
                    .with_hint("write it as {a,b}*, /a*b/ or a name"));
            }
            _ if self.rest()[word.len()..].starts_with('(') => {
                group_end(self.text, start + word.len())
            }
            _ => Some(start + word.len()),
        };
        self.at = end.ok_or_else(|| Error::new("this is never closed").at(self.next_span()))?;
        Ok(())
    }

    fn skip_powers(&mut self) -> usize {
        for count in 0.. {
            let after_plus = self.peek().strip_prefix('+').map(str::trim_start);
            let joins = |next: &str| {
                next.starts_with(['{', '/', '('])
                    || !(name(next).is_empty() || is_keyword(name(next)))
            };
            if self.eat(&["*", "^*", "^+"])
                || after_plus.is_some_and(|next| !joins(next)) && self.eat(&["+"])
            {
                continue;
            }
            if !self.eat(&["^"]) {
                return count;
            }
            let simple = self.at + name(self.rest()).len().max(digits(self.rest()).len());
            self.at = self
                .rest()
                .starts_with(['(', '{'])
                .then(|| group_end(self.text, self.at))
                .flatten()
                .unwrap_or(simple);
        }
        0
    }

    pub(super) fn alphabet_of(&self, domain: &Domain) -> Alphabet {
        match domain {
            Domain::Symbols(symbols, _) => symbols.clone(),
            Domain::Numerals(numerals) => numerals
                .iter()
                .flat_map(|numeral| numeral.chars())
                .collect(),
            Domain::NumbersFrom(_) => Alphabet::default(),
            Domain::Language(index) => self.form.languages[*index].language.alphabet().clone(),
        }
    }

    /// That `word` is in the domain that comes next.
    pub(super) fn word_in_domain(&mut self, word: Pattern) -> Result<Cond> {
        let start = self.next_at();
        match self.domain(false)? {
            Domain::Symbols(symbols, power) => {
                let letters: Vec<Letter> = self.intern(symbols.symbols())?;
                let length = self.length_allowed(Num::Length(word.clone()), power)?;
                Ok(Cond::All(vec![Cond::Over(word, letters), length]))
            }
            Domain::Numerals(numerals) => {
                let words: WordSet = numerals
                    .iter()
                    .map(|numeral| Word::of_chars(numeral))
                    .collect();
                Ok(Cond::Member(
                    word,
                    self.add_language(Arc::new(words), self.since(start))?,
                ))
            }
            Domain::Language(index) => Ok(Cond::Member(word, index)),
            Domain::NumbersFrom(_) => Err(Error::new("a word is not a number").at(start..self.at)),
        }
    }

    fn length_allowed(&mut self, length: Num, power: Option<usize>) -> Result<Cond> {
        let Some(power) = power else {
            return Ok(length.compared(Relation::EQUAL, 1));
        };
        let end = std::mem::replace(&mut self.at, power);
        let allowed = if self.eat(&["*", "^*"]) {
            Cond::always(true)
        } else if self.eat(&["+", "^+"]) {
            length.compared(Relation::AT_LEAST, 1)
        } else {
            self.expect("^")?;
            Cond::Compare(length, Relation::EQUAL, self.exponent()?)
        };
        if self.at < end {
            return Err(self
                .unexpected("the end of the exponent")
                .with_hint("put an exponent in parentheses: ^(2n)"));
        }
        Ok(allowed)
    }

    /// That `number` is in the domain that comes next.
    pub(super) fn number_in_domain(&mut self, number: Num) -> Result<Cond> {
        let start = self.next_at();
        let domain = self.domain(true)?;
        let not_numbers = || {
            Error::new("a number can be only in a set of numbers")
                .at(start..self.at)
                .with_hint("write {1, 2, 3} or ℕ")
        };
        match domain {
            Domain::NumbersFrom(least) => Ok(number.compared(Relation::AT_LEAST, least)),
            Domain::Numerals(numerals) => {
                let equals = |numeral: &String| {
                    Some(
                        number
                            .clone()
                            .compared(Relation::EQUAL, numeral.parse().ok()?),
                    )
                };
                numerals
                    .iter()
                    .map(equals)
                    .collect::<Option<_>>()
                    .map(Cond::Any)
                    .ok_or_else(not_numbers)
            }
            _ => Err(not_numbers()),
        }
    }
}
