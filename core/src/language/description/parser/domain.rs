//! What follows `in`: a set of symbols with its power, a set of numbers, or another language.

use std::sync::Arc;

use super::cursor::{digits, group_end, is_keyword, name, regex_end};
use super::literal::{self, bare_regex_len, lone_symbol, members};
use super::state::{Domain, Parser};
use crate::language::WordSet;
use crate::language::description::syntax::{Cond, Letter, Named, Num, Pattern, Relation};
use crate::language::listing::{attempt, longest_word};
use crate::regex::Regex;
use crate::{Alphabet, Error, ErrorKind, Language, Result, Span, Word};

impl Parser<'_, '_> {
    /// Reads the domain that comes next. Each is worked out once, however often it is read.
    pub(super) fn domain(&mut self, of_exponent: bool) -> Result<Domain> {
        let start = self.skip_space();
        if !self.domains.contains_key(&start) {
            let domain = self.named_or_regex(of_exponent)?;
            self.domains.insert(start, (domain, self.at));
        }
        let (domain, end) = self.domains[&start].clone();
        self.at = end;
        Ok(domain)
    }

    pub(super) fn opens_interval(&self) -> bool {
        literal::opens_interval(self.peek())
    }

    /// `(a+b)*` is a regex without its slashes, unless a and b name languages.
    fn named_or_regex(&mut self, of_exponent: bool) -> Result<Domain> {
        let start = self.at;
        let error = match self.read_domain(of_exponent) {
            Err(error) if error.kind == ErrorKind::Invalid => error,
            settled => return settled,
        };
        // The parentheses of `L((a+b)*)` do the regex no harm.
        let regex_start = start + usize::from(self.text[start..].starts_with("L("));
        let Some(len) = bare_regex_len(&self.text[regex_start..]) else {
            return Err(error);
        };
        self.at = regex_start + len;
        let span = regex_start..self.at;
        let regex = Regex::parse(&self.text[span.clone()], self.budget).map_err(|error| Error {
            span: Some(span.clone()),
            ..error
        })?;
        for warning in regex.warnings {
            self.warn(warning.message, Some(span.clone()));
        }
        self.add_language(Arc::new(regex.value), start)
            .map(Domain::Language)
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
            let is_numeral = |member: &String| !member.is_empty() && digits(member) == member;
            if let Some(numerals) = &listed
                && powers == 0
                && numerals.iter().all(is_numeral)
            {
                return Ok(Domain::Numerals(numerals.clone()));
            }
            let mut symbols =
                listed.and_then(|all| all.iter().map(|one| lone_symbol(one)).collect());
            if symbols.is_none() && powers == 1 {
                symbols = self.as_symbols(base.clone())?;
            }
            if let Some(symbols) = symbols {
                return Ok(Domain::Symbols(symbols, (powers == 1).then_some(base.end)));
            }
        }
        let language = (self.resolve)(start..self.at)?;
        Ok(Domain::Language(self.add_language(language, start)?))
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

    /// Adds the language that stands from `start` to here, and gives its position.
    fn add_language(&mut self, language: Arc<dyn Language>, start: usize) -> Result<usize> {
        let longest = longest_word(language.as_ref(), self.budget)?;
        self.intern(language.alphabet().symbols())?;
        self.form.languages.push(Named {
            language,
            text: self.since(start),
            longest,
            span: start..self.at,
            lends_alphabet: false,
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

    /// Passes over `*`, `+` and exponents, and says how many there were.
    fn skip_powers(&mut self) -> usize {
        let mut count = 0;
        while self.eat(&["*", "^*", "^+"]) || self.eat_plus() || self.skip_exponent() {
            count += 1;
        }
        count
    }

    /// Takes a `+` that means one or more, and not a union.
    fn eat_plus(&mut self) -> bool {
        let after = self.peek().strip_prefix('+').unwrap_or("").trim_start();
        let is_name = !name(after).is_empty() && !is_keyword(name(after));
        let is_union = is_name || after.starts_with(['{', '/', '(']);
        !is_union && self.eat(&["+"])
    }

    fn skip_exponent(&mut self) -> bool {
        if !self.eat(&["^"]) {
            return false;
        }
        if self.rest().starts_with(['(', '{']) {
            self.at = group_end(self.text, self.at).unwrap_or(self.at);
        } else {
            self.at += name(self.rest()).len().max(digits(self.rest()).len());
        }
        true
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
                    self.add_language(Arc::new(words), start)?,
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
        if self.opens_interval() {
            let (from, to) = self.interval()?;
            return Ok(number.between(&from, &to));
        }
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
