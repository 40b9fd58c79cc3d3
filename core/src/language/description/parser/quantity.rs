//! Lengths and counts in words: `even length`, `at least two a's`, `more 0s than 1s`.

use super::cursor::{digits, name};
use super::state::Parser;
use super::vocabulary::{NOUNS, NUMBERS, SYMBOL_NOUNS};
use crate::language::description::syntax::{
    Cond, Item, Num, Op, Part, Pattern, Relation, lone_word,
};
use crate::{Error, Result, Warning};

/// A phrase that begins another comes after it.
const BOUNDS: &[(&[&str], Relation)] = &[
    (&["at", "least"], Relation::AT_LEAST),
    (&["at", "most"], Relation::AT_MOST),
    (&["exactly"], Relation::EQUAL),
    (&["equal", "to"], Relation::EQUAL),
    (&["no", "more", "than"], Relation::AT_MOST),
    (&["no", "fewer", "than"], Relation::AT_LEAST),
    (&["no", "less", "than"], Relation::AT_LEAST),
    (
        &["greater", "than", "or", "equal", "to"],
        Relation::AT_LEAST,
    ),
    (&["less", "than", "or", "equal", "to"], Relation::AT_MOST),
    (&["more", "than"], Relation::GREATER),
    (&["greater", "than"], Relation::GREATER),
    (&["fewer", "than"], Relation::LESS),
    (&["less", "than"], Relation::LESS),
];

/// The words before the first of two counts, the words between them, and how they compare.
const COMPARISONS: &[(&[&str], &[&str], Relation)] = &[
    (&["more"], &["than"], Relation::GREATER),
    (&["fewer"], &["than"], Relation::LESS),
    (&["less"], &["than"], Relation::LESS),
    (&["no", "more"], &["than"], Relation::AT_MOST),
    (&["no", "fewer"], &["than"], Relation::AT_LEAST),
    (&["equally", "many"], &["and", "as"], Relation::EQUAL),
    (&["equal", "number", "of"], &["and", "as"], Relation::EQUAL),
    (&["equal", "numbers", "of"], &["and", "as"], Relation::EQUAL),
    (&["same", "number", "of"], &["and", "as"], Relation::EQUAL),
    (&["unequal", "number", "of"], &["and"], Relation::UNEQUAL),
    (&["unequal", "numbers", "of"], &["and"], Relation::UNEQUAL),
    (
        &["different", "number", "of"],
        &["and", "than"],
        Relation::UNEQUAL,
    ),
    (&["different", "numbers", "of"], &["and"], Relation::UNEQUAL),
];

/// These end the name of what is counted.
const ENDS_COUNTED: &str = ",;:)'=<>!≠≤≥≡∧∨→&";

impl Parser<'_, '_> {
    /// What follows `w has`, if it is a length or a count.
    pub(super) fn quantity(&mut self, word: &Pattern) -> Result<Option<Cond>> {
        let start = self.at;
        if let Some(test) = self.amount(word)? {
            return Ok(Some(test));
        }
        self.at = start;
        self.eat(&["a", "an", "the"]);
        if let Some(test) = self.described_quantity(word)? {
            return Ok(Some(test));
        }
        self.at = start;
        Ok(None)
    }

    /// `length 3`, `even length`, `odd number of a's` or `more a's than b's`.
    fn described_quantity(&mut self, word: &Pattern) -> Result<Option<Cond>> {
        let length = Num::Length(word.clone());
        if self.eat(&["length"]) {
            return self.size(length).map(Some);
        }
        if let Some(property) = self.property() {
            if self.eat(&["length"]) {
                return Ok(Some(property(length)));
            }
            if !self.eat_phrase(&["number", "of"]) {
                let error = self.unexpected("`length` or `number of`");
                return Err(error.with_hint("write it as in: w has an even number of a's"));
            }
            return Ok(Some(property(self.count_in(word)?)));
        }
        let comparison = COMPARISONS
            .iter()
            .find(|(opening, ..)| self.eat_phrase(opening));
        let Some(&(_, between, relation)) = comparison else {
            return Ok(None);
        };
        let (left, right) = self.two_counts(word, between)?;
        Ok(Some(Cond::Compare(left, relation, right)))
    }

    /// What follows `length`: `3`, `at most 3`, `>= 3` or `divisible by 3`.
    pub(super) fn size(&mut self, length: Num) -> Result<Cond> {
        self.eat(&["of"]);
        if let Some(relation) = self.relation().or_else(|| self.bound()) {
            return Ok(Cond::Compare(length, relation, self.numeral()?));
        }
        if self.eat_phrase(&["divisible", "by"]) || self.eat_phrase(&["a", "multiple", "of"]) {
            return Ok(length.leaves(0, self.numeral()?));
        }
        Ok(Cond::Compare(length, Relation::EQUAL, self.numeral()?))
    }

    /// `at most two a's`, `no a's`, `two consecutive a's` or `twice as many a's as b's`.
    fn amount(&mut self, word: &Pattern) -> Result<Option<Cond>> {
        let start = self.next_at();
        let bound = self.bound();
        if let Some(factor) = self.eat_as_many() {
            let (left, right) = self.two_counts(word, &["as"])?;
            let right = Num::binary(Op::Multiply, Num::Constant(factor), right);
            return Ok(Some(Cond::Compare(
                left,
                bound.unwrap_or(Relation::EQUAL),
                right,
            )));
        }
        if bound.is_none() && self.eat(&["no"]) {
            return self.absence(word);
        }
        if bound.is_none() && !self.opens_amount() {
            return self.consecutive(word, Num::Constant(2));
        }
        let number = self.numeral()?;
        let bound = bound.or_else(|| self.eat_open_end());
        if matches!(bound, None | Some(Relation::AT_LEAST))
            && let Some(test) = self.consecutive(word, number.clone())?
        {
            return Ok(Some(test));
        }
        let count = self.count_in(word)?;
        if bound.is_none() {
            let message = format!(
                "“{0}” is read as “exactly {0}”. Write that, or “at least {0}”.",
                self.since(start)
            );
            self.warnings
                .push(Warning::new(message, Some(start..self.at)));
        }
        Ok(Some(Cond::Compare(
            count,
            bound.unwrap_or(Relation::EQUAL),
            number,
        )))
    }

    /// What follows `no`, unless that opens a comparison.
    fn absence(&mut self, word: &Pattern) -> Result<Option<Cond>> {
        if ["more", "fewer"].contains(&self.peek_name()) {
            return Ok(None);
        }
        let times = if self.opens_amount() {
            self.numeral()?
        } else {
            Num::Constant(2)
        };
        Ok(Some(match self.consecutive(word, times)? {
            Some(test) => test.negated_if(true),
            None => self.count_in(word)?.compared(Relation::EQUAL, 0),
        }))
    }

    /// `consecutive a's`, which is a run of `times` of them.
    fn consecutive(&mut self, word: &Pattern, times: Num) -> Result<Option<Cond>> {
        if !self.eat(&["consecutive", "adjacent"]) {
            return Ok(None);
        }
        let run = vec![Item::Repeat(self.counted()?, times)];
        Ok(Some(Part::Substring.test(run, word.clone())))
    }

    /// Tells `2 a's` from the pattern `2 a`.
    fn opens_amount(&self) -> bool {
        let mut words = self.peek().split_whitespace();
        let first = words.next().unwrap_or("");
        let second = words.next().unwrap_or("").trim_end_matches([',', ';', ')']);
        let is_number = digits(first) == first || name(first) == first && first.len() == 1;
        let is_plural = second.ends_with("'s")
            || ["consecutive", "occurrences", "symbols"].contains(&second)
            || second.len() == 2 && second.ends_with('s') && !["as", "is"].contains(&second);
        NUMBERS.contains(&first) || is_number && first != "a" && is_plural
    }

    /// `at least` and the like.
    pub(super) fn bound(&mut self) -> Option<Relation> {
        let found = BOUNDS.iter().find(|(phrase, _)| self.eat_phrase(phrase));
        found.map(|(_, relation)| *relation)
    }

    /// The end of `two or more`.
    fn eat_open_end(&mut self) -> Option<Relation> {
        if self.eat_phrase(&["or", "more"]) {
            return Some(Relation::AT_LEAST);
        }
        self.eat_phrase(&["or", "fewer"])
            .then_some(Relation::AT_MOST)
    }

    /// Takes `as many` or `three times as many`, and gives the factor.
    fn eat_as_many(&mut self) -> Option<i64> {
        let start = self.at;
        let factor = self.eat_times().unwrap_or(1);
        if self.eat_phrase(&["as", "many"]) {
            return Some(factor);
        }
        self.at = start;
        None
    }

    /// `once`, `twice` or `3 times`.
    fn eat_times(&mut self) -> Option<i64> {
        if self.eat(&["once"]) {
            return Some(1);
        }
        if self.eat(&["twice"]) {
            return Some(2);
        }
        let numeral = digits(self.peek());
        if let Ok(times) = numeral.parse::<i32>()
            && self.eat_phrase(&[numeral, "times"])
        {
            return Some(times.into());
        }
        let times = NUMBERS
            .iter()
            .position(|number| self.eat_phrase(&[number, "times"]));
        times.map(|times| times as i64)
    }

    /// What `at most twice` or `an even number of times` says of `count`, if that comes next.
    pub(super) fn frequency(&mut self, count: Num) -> Result<Option<Cond>> {
        for (parity, remainder) in [("even", 0), ("odd", 1)] {
            if self.eat_phrase(&["an", parity, "number", "of", "times"]) {
                return Ok(Some(count.leaves(remainder, Num::Constant(2))));
            }
        }
        let start = self.next_at();
        match (self.bound(), self.eat_times()) {
            (None, None) => Ok(None),
            (Some(relation), Some(times)) => Ok(Some(count.compared(relation, times))),
            (Some(relation), None) => {
                let times = self.number()?;
                self.expect("times")?;
                Ok(Some(Cond::Compare(count, relation, times)))
            }
            (None, Some(_)) => {
                let error = Error::new("this can be read in two ways").at(start..self.at);
                Err(error.with_hint("put `exactly` or `at least` before it"))
            }
        }
    }

    /// A number, which may be written as a word.
    pub(super) fn numeral(&mut self) -> Result<Num> {
        match NUMBERS.iter().position(|number| self.eat(&[number])) {
            Some(value) => Ok(Num::Constant(value as i64)),
            None => self.number(),
        }
    }

    /// Whether `the length of w` or `the number of a's in w` comes next.
    pub(super) fn opens_measure(&self) -> bool {
        let mut words = self
            .peek()
            .split_whitespace()
            .skip_while(|word| *word == "the");
        matches!(words.next(), Some("length" | "number")) && words.next() == Some("of")
    }

    pub(super) fn measure(&mut self) -> Result<Num> {
        self.eat(&["the"]);
        if self.eat_phrase(&["length", "of"]) {
            return Ok(Num::Length(self.subject()?));
        }
        self.eat_phrase(&["number", "of"]);
        let part = self.counted()?;
        if self.eat(&["in"]) {
            return Ok(Num::Count(self.subject()?, part));
        }
        if self.form.words.len() == 1 {
            return Ok(Num::Count(lone_word(0), part));
        }
        Err(self
            .unexpected("`in`")
            .with_hint("say which word: the number of a's in w"))
    }

    fn two_counts(&mut self, word: &Pattern, between: &[&str]) -> Result<(Num, Num)> {
        let left = self.count_in(word)?;
        if !self.eat(between) {
            let error = self.unexpected(&format!("`{}`", between[0]));
            return Err(error.with_hint("name both symbols, as in: w has more a's than b's"));
        }
        Ok((left, self.count_in(word)?))
    }

    /// How many of what is named next `word` has.
    fn count_in(&mut self, word: &Pattern) -> Result<Num> {
        let start = self.at;
        if self.eat(SYMBOL_NOUNS) && self.ends_test() {
            return Ok(Num::Length(word.clone()));
        }
        self.at = start;
        Ok(Num::Count(word.clone(), self.counted()?))
    }

    /// `a`, `a's`, `0s` or `occurrences of the substring ab`.
    fn counted(&mut self) -> Result<Pattern> {
        for noun in ["occurrences", "occurrence", "copies"] {
            self.eat_phrase(&[noun, "of"]);
        }
        self.eat(&["the"]);
        if self.eat_part().is_none() && !self.eat(NOUNS) {
            self.eat(SYMBOL_NOUNS);
        }
        let start = self.skip_space();
        let is_end = |c: char| c.is_whitespace() || ENDS_COUNTED.contains(c);
        let run = self.rest().split(is_end).next().unwrap_or("");
        let end = if self.rest().starts_with(['"', '\'']) {
            self.next_span().end
        } else if self.has_plural_s(run) {
            start + run.len() - 1
        } else {
            start + run.len()
        };
        if end == start {
            return Err(self
                .unexpected("a symbol")
                .with_hint("write it as in: at least two a's"));
        }
        let mut pattern = Pattern::new();
        while self.at < end {
            self.budget.tick()?;
            pattern.extend(self.primary(false)?);
        }
        if let Some(ending) = ["'s", "s"]
            .iter()
            .find(|ending| self.rest().starts_with(**ending))
        {
            self.at += ending.len();
        }
        Ok(pattern)
    }

    /// Whether the `s` that ends `run` is a plural, as in `0s`, and not a symbol.
    fn has_plural_s(&self, run: &str) -> bool {
        let Some(stem) = run.strip_suffix('s').filter(|stem| !stem.is_empty()) else {
            return false;
        };
        let has_apostrophe = self.rest()[run.len()..].starts_with('\'');
        !has_apostrophe && (stem.chars().count() == 1 || !self.alphabet.contains(&'s'.into()))
    }
}
