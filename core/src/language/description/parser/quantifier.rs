//! Quantifiers with finitely many values: `for all prefixes x of w: …`, `∃ i ∈ 1..|w|: …`.

use super::cursor::{digits, name};
use super::state::{Clauses, Domain, Parser, joined};
use super::wording::{is_nonempty, is_shorter};
use crate::language::description::syntax::{
    Binder, Cond, Exists, Item, Mentions, Num, Relation, Variable, WordVariable, lone_word,
};
use crate::language::listing::attempt;
use crate::{Error, Limit, Result, Span};

/// How many of its values a quantifier asks for.
#[derive(Clone, Copy, PartialEq)]
enum Force {
    Every,
    Some,
    No,
}

/// A phrase that begins another comes after it.
const OPENINGS: &[(&[&str], Force)] = &[
    (&["for", "all"], Force::Every),
    (&["for", "every"], Force::Every),
    (&["for", "each"], Force::Every),
    (&["for", "any"], Force::Every),
    (&["forall"], Force::Every),
    (&["∀"], Force::Every),
    (&["for", "no"], Force::No),
    (&["there", "is", "no"], Force::No),
    (&["there", "exists", "no"], Force::No),
    (&["∄"], Force::No),
    (&["for", "some"], Force::Some),
    (&["there", "is"], Force::Some),
    (&["there", "exists"], Force::Some),
    (&["exists"], Force::Some),
    (&["∃"], Force::Some),
];

/// These open a quantifier only before `prefix` and the like, so they are still free as names.
const DETERMINERS: &[(&[&str], Force)] = &[
    (&["every", "each", "any"], Force::Every),
    (&["some"], Force::Some),
    (&["no"], Force::No),
];

/// What stands for the part in `every prefix of w has …`. No name is spelled so.
const UNNAMED: &str = "\n";

struct Quantifier {
    force: Force,
    binder: Binder,
    /// It is about only the values that meet these.
    restrictions: Vec<Cond>,
}

impl Quantifier {
    /// "Every value does" is "no value does not".
    fn applied_to(mut self, body: Cond) -> Cond {
        self.restrictions
            .push(body.negated_if(self.force == Force::Every));
        let exists = Exists {
            binder: self.binder,
            body: Cond::all(self.restrictions),
        };
        Cond::Exists(Box::new(exists)).negated_if(self.force != Force::Some)
    }
}

impl Parser<'_, '_> {
    /// Whether a quantifier with finitely many values comes next.
    pub(super) fn opens_quantifier(&mut self) -> Result<bool> {
        let mark = self.mark();
        let found = self.quantifier()?.is_some();
        self.rewind(mark);
        Ok(found)
    }

    /// A quantifier and its body, which runs to the next comma.
    pub(super) fn quantified(&mut self) -> Result<Option<Cond>> {
        let Some(mut quantifier) = self.quantifier()? else {
            return Ok(None);
        };
        if let Binder::Word { index, .. } = quantifier.binder
            && self.form.words[index].name == UNNAMED
        {
            let body = self.predicates(&lone_word(index))?;
            return Ok(Some(quantifier.applied_to(body)));
        }
        let is_restricted = self.restrict(&mut quantifier)?;
        // `there is a prefix x of w such that …` needs nothing more.
        let is_complete = is_restricted && quantifier.force != Force::Every;
        if is_complete && !self.peek().starts_with(':') {
            return Ok(Some(quantifier.applied_to(Cond::always(true))));
        }
        self.eat(&[":", ",", "."]);
        if self.peek().is_empty() {
            let hint = "write it as in: for all prefixes x of w: #a(x) >= #b(x)";
            return Err(self.unexpected("a condition").with_hint(hint));
        }
        let body = joined(self.implication()?);
        self.body_end = self.at;
        Ok(Some(quantifier.applied_to(body)))
    }

    /// Takes a quantifier that comes after its body, which is the `clauses` that use its variable.
    pub(super) fn trailing_quantifier(&mut self, clauses: &mut Clauses) -> Result<bool> {
        let mark = self.mark();
        let start = self.next_at();
        let Some(mut quantifier) = self.quantifier()? else {
            return Ok(false);
        };
        let variable = quantifier.binder.variable();
        let uses_variable = |(_, clause): &(String, Cond)| clause.variables().contains(&variable);
        if !clauses.iter().any(uses_variable) {
            self.rewind(mark);
            return Ok(false);
        }
        self.restrict(&mut quantifier)?;
        let body: Clauses = clauses
            .extract_if(.., |clause| uses_variable(clause))
            .collect();
        let texts: Vec<&str> = body.iter().map(|(text, _)| text.as_str()).collect();
        let text = format!("{} {}", texts.join(", "), self.since(start));
        clauses.push((text, quantifier.applied_to(joined(body))));
        Ok(true)
    }

    /// Takes `such that …`, if it comes next.
    fn restrict(&mut self, quantifier: &mut Quantifier) -> Result<bool> {
        if !self.eat(&["where", "with"]) && !self.eat_phrase(&["such", "that"]) {
            return Ok(false);
        }
        quantifier.restrictions.push(joined(self.implication()?));
        Ok(true)
    }

    /// All of a quantifier but its body. `for some k` is none, as it has endless values.
    fn quantifier(&mut self) -> Result<Option<Quantifier>> {
        let mark = self.mark();
        let start = self.next_at();
        let opening = OPENINGS.iter().find(|(phrase, _)| self.eat_phrase(phrase));
        let opening_span = start..self.at;
        let found = match opening {
            Some(&(_, force)) => match self.over_parts(force, None)? {
                None => self.over_numbers(force)?,
                found => found,
            },
            None => self.without_opening()?,
        };
        if let Some(quantifier) = &found {
            self.quantified
                .push((quantifier.binder.variable(), start..self.at));
            return Ok(found);
        }
        self.rewind(mark);
        if opening.is_some_and(|(_, force)| *force != Force::Some) {
            let error = Error::new("this needs a finite range").at(opening_span);
            return Err(error.with_hint(
                "write `for all i in 1..|w|` or `for all prefixes x of w`; or describe the words \
                 that break the rule, and take the complement with ~",
            ));
        }
        Ok(None)
    }

    /// `every prefix of w`, or the `x is any prefix of w` that follows `where`.
    fn without_opening(&mut self) -> Result<Option<Quantifier>> {
        if let Some(&(_, force)) = DETERMINERS.iter().find(|(words, _)| self.eat(words)) {
            return self.over_parts(force, None);
        }
        let Some(index) = self.eat_word_variable() else {
            return Ok(None);
        };
        if !self.eat_phrase(&["is", "any"]) {
            return Ok(None);
        }
        self.over_parts(Force::Every, Some(index))
    }

    fn eat_word_variable(&mut self) -> Option<usize> {
        let word = name(self.peek());
        let (index, len) = self
            .word_variable(word)
            .filter(|(_, len)| *len == word.len())?;
        self.at = self.next_at() + len;
        Some(index)
    }

    /// `proper prefixes x of w`, where the variable may have been `named` already.
    fn over_parts(&mut self, force: Force, named: Option<usize>) -> Result<Option<Quantifier>> {
        let start = self.at;
        self.eat(&["a", "an"]);
        let mut is_proper = self.eat(&["proper"]);
        let excludes_empty = self.eat_nonempty();
        is_proper |= self.eat(&["proper"]);
        let Some(part) = self.eat_part() else {
            self.at = start;
            return Ok(None);
        };
        let index = match named.or_else(|| self.eat_word_variable()) {
            Some(index) => index,
            None => self.unnamed_word()?,
        };
        let word = lone_word(index);
        let mut restrictions = Vec::from_iter(self.of_length(index)?);
        self.expect("of")
            .map_err(|error| error.with_hint("write it as in: for all prefixes x of w"))?;
        let of = self.subject()?;
        restrictions.extend(self.of_length(index)?);
        if is_proper {
            restrictions.push(is_shorter(&word, &of));
        }
        if excludes_empty {
            restrictions.push(is_nonempty(&word));
        }
        self.part_sources.push((index, of.clone()));
        let binder = Binder::Word { index, part, of };
        Ok(Some(Quantifier {
            force,
            binder,
            restrictions,
        }))
    }

    fn unnamed_word(&mut self) -> Result<usize> {
        self.form.words.push(WordVariable::called(UNNAMED));
        self.budget.check(Limit::Nesting, self.form.words.len())?;
        Ok(self.form.words.len() - 1)
    }

    fn of_length(&mut self, index: usize) -> Result<Option<Cond>> {
        if !self.eat_phrase(&["of", "length"]) {
            return Ok(None);
        }
        self.size(Num::Length(lone_word(index))).map(Some)
    }

    /// `i in 1..n`, `positions i of w`, `i in {1, 3}` or `1 <= i <= n`.
    fn over_numbers(&mut self, force: Force) -> Result<Option<Quantifier>> {
        let start = self.at;
        self.eat(&["a", "an"]);
        let says_position = self.eat(&["position", "positions"]);
        if name(self.peek()).is_empty() || self.peek_name() == "in" {
            self.at = start;
        }
        let before_name = self.at;
        let variable = self.skip_space()..self.at + name(self.rest()).len();
        self.at = variable.end;
        let mut restrictions = Vec::new();
        let range = if variable.is_empty() {
            None
        } else if says_position && self.eat(&["of", "in"]) {
            Some((Num::Constant(1), Num::Length(self.subject()?)))
        } else if !self.eat(&["in", "∈"]) {
            None
        } else if self.opens_interval() {
            Some(self.interval()?)
        } else if force == Force::Some {
            return Ok(None);
        } else {
            self.listed_numbers(variable.clone(), &mut restrictions)?
        };
        let binder = match range {
            Some((from, to)) => Some(Binder::Number {
                index: self.number_index(variable)?,
                from,
                to,
            }),
            // `for some 1 <= k <= 3` is a condition like any other.
            None if force == Force::Some => None,
            None => {
                // `for all i, 1 <= i <= n` names the variable twice.
                let repeats =
                    self.eat(&[",", "with", "where"]) || self.eat_phrase(&["such", "that"]);
                if !repeats {
                    self.at = before_name;
                }
                attempt(self.chain())?.flatten()
            }
        };
        Ok(binder.map(|binder| Quantifier {
            force,
            binder,
            restrictions,
        }))
    }

    /// The least and the greatest of a set of numbers, with a restriction to its members.
    fn listed_numbers(
        &mut self,
        variable: Span,
        restrictions: &mut Vec<Cond>,
    ) -> Result<Option<(Num, Num)>> {
        let start = self.at;
        let Domain::Numerals(numerals) = self.domain(true)? else {
            return Ok(None);
        };
        self.at = start;
        let number = Num::Variable(self.number_index(variable)?);
        restrictions.push(self.number_in_domain(number)?);
        let values = || numerals.iter().filter_map(|numeral| numeral.parse().ok());
        let least = values().min().map(Num::Constant);
        Ok(least.zip(values().max().map(Num::Constant)))
    }

    /// `1 <= i < n`.
    fn chain(&mut self) -> Result<Option<Binder>> {
        let low = self.number()?;
        let Some(gap_below) = self.eat_less() else {
            return Ok(None);
        };
        let Num::Variable(index) = self.number()? else {
            return Ok(None);
        };
        let Some(gap_above) = self.eat_less() else {
            return Ok(None);
        };
        let from = low.plus(gap_below);
        let to = self.number()?.plus(-gap_above);
        Ok(Some(Binder::Number { index, from, to }))
    }

    /// Takes `<` or `<=`, and gives the least difference that it allows.
    fn eat_less(&mut self) -> Option<i64> {
        match self.relation()? {
            Relation::LESS => Some(1),
            Relation::AT_MOST => Some(0),
            _ => None,
        }
    }

    /// `1..n`, `1, ..., n` or `{1, 2, ..., n}`.
    pub(super) fn interval(&mut self) -> Result<(Num, Num)> {
        let is_braced = self.eat(&["{"]);
        let from = self.number()?;
        let mut last = from.clone();
        while self.eat(&[","]) && !digits(self.peek()).is_empty() {
            let span = self.next_span();
            let next = self.number()?;
            if next != last.plus(1) {
                let error = Error::new("a range goes up in steps of one").at(span);
                return Err(error.with_hint("add a condition, such as i % 2 = 0"));
            }
            last = next;
        }
        if !self.eat(&["...", "..", "…"]) {
            return Err(self.unexpected("`..`").with_hint("write a range as 1..n"));
        }
        self.eat(&[","]);
        let to = self.number()?;
        if is_braced {
            self.expect("}")?;
        }
        Ok((from, to))
    }

    /// Refuses a quantifier's variable that is also used outside it.
    pub(super) fn check_quantified(&mut self) -> Result<()> {
        let mut free = Vec::new();
        for head in &self.form.heads {
            <[Item]>::mention(&head.pattern, &mut free);
        }
        for (_, clause) in &self.form.clauses {
            clause.mention(&mut free);
        }
        for (variable, span) in &self.quantified {
            if free.contains(variable) {
                let name = match *variable {
                    Variable::Number(index) => &self.form.numbers[index],
                    Variable::Word(index) => &self.form.words[index].name,
                };
                let message = format!("{name} belongs to this quantifier, but is used outside it");
                return Err(Error::new(message).at(span.clone()).with_hint(
                    "a quantifier ends at a comma, so join its conditions with `and`; or give its \
                     variable another name",
                ));
            }
            self.form.quantified.push(*variable);
        }
        Ok(())
    }
}
