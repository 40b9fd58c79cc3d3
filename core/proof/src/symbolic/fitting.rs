//! Fits the pattern of a description to a word with unknown exponents, in every possible way. That
//! is what makes a proof safe where a word can be read in two ways, as aⁱ bʲ aᵏ can when j = 0.

use deltahat_core::Result;
use deltahat_core::language::description::syntax::{Cond, Form, Item, Num, WordTest};

use super::blocks::Blocks;
use super::claim::{Atom, Claim, Facts, Test};
use super::reasoner::{Reasoner, since};
use super::scope::{Read, Scope, Stop, known};
use super::subject::Subject;
use super::sum::Sum;

/// A part of several blocks is followed through this many copies.
const MOST_COPIES: i64 = 4;

/// One way of fitting, as far as it has gone.
#[derive(Clone)]
struct Fit<'s> {
    scope: Scope<'s>,
    facts: Facts,
    /// What is still to be matched.
    rest: Blocks,
    /// Exponents of the pattern, with the values that they must turn out to have.
    owed: Vec<(&'s Num, Sum)>,
    /// It could not be followed to its end, so it may or may not be a way.
    is_doubtful: bool,
}

impl Reasoner<'_> {
    /// That some values of the variables of `form` spell `word` and meet its conditions.
    pub(super) fn fits(
        &self,
        facts: &[Atom],
        form: &Form,
        named: &[Subject],
        word: &Blocks,
    ) -> Result<Claim> {
        let mark = self.mark();
        let start = Fit {
            scope: Scope::new(self, form, named),
            facts: facts.to_vec(),
            rest: word.clone(),
            owed: Vec::new(),
            is_doubtful: false,
        };
        let mut claims = Vec::new();
        for head in &form.heads {
            let conditions = form.conditions(head);
            let fitted = || -> Read<Vec<Claim>> {
                let fits = start.clone().items(&head.pattern, true)?.into_iter();
                fits.map(|fit| fit.finish(facts, &conditions)).collect()
            };
            claims.extend(known(fitted())?.unwrap_or_else(|| vec![Claim::Unknown]));
        }
        Ok(Claim::any(claims.iter().map(|it| self.close(mark, it))))
    }
}

impl<'s> Fit<'s> {
    fn moved(&self, facts: Facts, rest: Blocks) -> Self {
        Self {
            scope: self.scope.clone(),
            facts,
            rest,
            owed: self.owed.clone(),
            is_doubtful: self.is_doubtful,
        }
    }

    fn assuming(mut self, atom: Atom) -> Read<Option<Self>> {
        let Some(facts) = self.scope.reasoner.assume(&self.facts, &[atom])? else {
            return Ok(None);
        };
        self.facts = facts;
        Ok(Some(self))
    }

    fn taking(&self, part: &Blocks) -> Read<Vec<Self>> {
        let ways = self.scope.reasoner.strip(&self.facts, &self.rest, part)?;
        let moved = |(facts, rest)| self.moved(facts, rest);
        Ok(ways.into_iter().map(moved).collect())
    }

    /// `fills` says that `items` must use up the word.
    fn items(self, items: &'s [Item], fills: bool) -> Read<Vec<Self>> {
        let mut fits = vec![self];
        for (at, item) in items.iter().enumerate() {
            let is_last = fills && at + 1 == items.len();
            let mut further = Vec::new();
            for fit in fits {
                fit.scope.reasoner.spend(1)?;
                further.extend(fit.item(item, is_last)?);
            }
            fits = further;
        }
        let mut complete = Vec::new();
        for fit in fits {
            if fills && !fit.is_doubtful {
                let is_used_up = fit.rest.length().is(Test::Zero);
                complete.extend(fit.assuming(is_used_up)?);
            } else {
                complete.push(fit);
            }
        }
        Ok(complete)
    }

    fn item(self, item: &'s Item, is_last: bool) -> Read<Vec<Self>> {
        match item {
            _ if self.is_doubtful => Ok(vec![self]),
            Item::Variable { index, reversed } if self.scope.words[*index].is_none() => {
                self.choose(*index, *reversed, is_last)
            }
            Item::Repeat(body, count) => self.repeat(body, count),
            _ => {
                let mut fits = Vec::new();
                for (facts, part) in self.scope.word(&self.facts, std::slice::from_ref(item))? {
                    fits.extend(self.moved(facts, self.rest.clone()).taking(&part)?);
                }
                Ok(fits)
            }
        }
    }

    /// Gives a word variable each value that it can have here.
    fn choose(self, index: usize, reversed: bool, is_last: bool) -> Read<Vec<Self>> {
        let form = self.scope.form;
        let allowed = form.alphabet_of(&form.words[index].letters);
        let cuts = match is_last {
            true => vec![(self.facts.clone(), [self.rest.clone(), Blocks::default()])],
            false => self.scope.reasoner.cuts(&self.facts, &self.rest)?,
        };
        let mut fits = Vec::new();
        for (facts, [value, rest]) in cuts {
            let foreign = value.count(|symbol| !allowed.contains(symbol));
            let mut fit = self.moved(facts, rest);
            fit.scope.words[index] = Some(if reversed { value.reversed() } else { value });
            fits.extend(fit.assuming(foreign.is(Test::Zero))?);
        }
        Ok(fits)
    }

    fn repeat(mut self, body: &'s [Item], count: &'s Num) -> Read<Vec<Self>> {
        if let [Item::Letters(letters)] = body {
            let copies = match count {
                Num::Constant(copies @ 0..) => Sum::from(*copies),
                _ => self.scope.reasoner.fresh(),
            };
            self.owed.push((count, copies.clone()));
            return self.taking(&Blocks::power(&self.scope.form.word(letters), &copies));
        }
        let mut never = self.clone();
        never.owed.push((count, 0.into()));
        let mut fits = vec![never];
        for once in self.items(body, false)? {
            if once.is_doubtful {
                fits.push(once);
                continue;
            }
            for (facts, copy) in once.scope.word(&once.facts, body)? {
                fits.extend(once.moved(facts, once.rest.clone()).again(&copy, count)?);
            }
        }
        Ok(fits)
    }

    /// The copies after the first.
    fn again(&self, copy: &Blocks, count: &'s Num) -> Read<Vec<Self>> {
        let any = self.scope.reasoner.fresh();
        let is_followed = copy.repeated(&any).is_some();
        let choices = match is_followed {
            true => vec![any],
            false => (0..=MOST_COPIES).map(Sum::from).collect(),
        };
        let mut fits = Vec::new();
        for more in choices {
            for mut fit in self.taking(&copy.repeated(&more).ok_or(Stop::Unknown)?)? {
                fit.owed.push((count, more.shifted(1)));
                fit.is_doubtful = more.as_constant() == Some(MOST_COPIES);
                fits.push(fit);
            }
        }
        Ok(fits)
    }

    /// That this way is taken, and `conditions` hold in it. `given` were the facts at the start.
    fn finish(self, given: &[Atom], conditions: &[&'s Cond]) -> Read<Claim> {
        let mut claims = vec![since(given, &self.facts)];
        if self.is_doubtful {
            return Ok(Claim::all(claims).and(Claim::Unknown));
        }
        for (at, condition) in conditions.iter().enumerate() {
            if let Some(fits) = self.solving(condition)? {
                let others = [&conditions[..at], &conditions[at + 1..]].concat();
                let claims = fits.into_iter().map(|fit| fit.finish(given, &others));
                return Ok(Claim::any(claims.collect::<Read<Vec<_>>>()?));
            }
        }
        for (count, copies) in &self.owed {
            let is_paid = |value: &Sum| value.equals(copies).into();
            let claim = self.scope.of_number(&self.facts, count, is_paid);
            claims.push(known(claim)?.unwrap_or(Claim::Unknown));
        }
        for condition in conditions {
            claims.push(self.scope.claim(&self.facts, condition)?);
        }
        Ok(Claim::all(claims))
    }

    /// A condition such as `w = x x`, with words that are not yet known, is fitted like a pattern.
    fn solving(&self, condition: &'s Cond) -> Read<Option<Vec<Self>>> {
        let Cond::Words(test, left, right) = condition else {
            return Ok(None);
        };
        let (word, pattern) = match (self.scope.knows(left), self.scope.knows(right)) {
            (true, false) => (left, right),
            (false, true) if *test == WordTest::Equals => (right, left),
            _ => return Ok(None),
        };
        let fills = matches!(test, WordTest::Equals | WordTest::Ends);
        let mut fits = Vec::new();
        for (facts, word) in self.scope.word(&self.facts, word)? {
            let starts = match test {
                WordTest::Equals | WordTest::Starts => vec![(facts, [Blocks::default(), word])],
                WordTest::Contains | WordTest::Ends => self.scope.reasoner.cuts(&facts, &word)?,
            };
            for (facts, [_, rest]) in starts {
                fits.extend(self.moved(facts, rest).items(pattern, fills)?);
            }
        }
        Ok(Some(fits))
    }
}
