//! A condition of a description as a claim about exponents.

use deltahat_core::Result;
use deltahat_core::language::description::syntax::{
    Binder, Cond, Exists, Item, Num, Op, Part, Relation, WordTest,
};

use super::blocks::Blocks;
use super::claim::{Atom, Claim, Test};
use super::reasoner::{Ways, since};
use super::scope::{Read, Scope, known};
use super::sum::Sum;
use super::values::LONGEST_PART;

/// That `claim` holds in one of `ways`.
fn in_some<T>(
    facts: &[Atom],
    ways: Ways<T>,
    mut claim: impl FnMut(&[Atom], T) -> Read<Claim>,
) -> Read<Claim> {
    let mut claims = Vec::new();
    for (way, value) in ways {
        claims.push(since(facts, &way).and(claim(&way, value)?));
    }
    Ok(Claim::any(claims))
}

impl Scope<'_> {
    /// A claim that is true exactly when `condition` is, wherever `facts` hold.
    pub fn claim(&self, facts: &[Atom], condition: &Cond) -> Result<Claim> {
        Ok(known(self.read(facts, condition))?.unwrap_or(Claim::Unknown))
    }

    fn read(&self, facts: &[Atom], condition: &Cond) -> Read<Claim> {
        let reasoner = self.reasoner;
        let each = |parts: &[Cond]| -> Result<Vec<Claim>> {
            parts.iter().map(|part| self.claim(facts, part)).collect()
        };
        match condition {
            Cond::All(parts) => Ok(Claim::all(each(parts)?)),
            Cond::Any(parts) => Ok(Claim::any(each(parts)?)),
            Cond::Not(inner) => Ok(self.claim(facts, inner)?.negated()),
            Cond::Compare(left, relation, right) => self.compare(facts, left, *relation, right),
            Cond::Prime(number) => self.of_number(facts, number, |it| it.is(Test::Prime).into()),
            Cond::Square(number) => self.of_number(facts, number, |value| {
                let mark = reasoner.mark();
                let root = reasoner.fresh();
                reasoner.close(mark, &value.equals(&root.product(&root)).into())
            }),
            Cond::Words(test, word, part) => self.of_word(facts, word, &|facts, word| {
                self.of_word(facts, part, &|facts, part| {
                    self.compare_words(facts, *test, word, part)
                })
            }),
            Cond::Over(word, letters) => {
                if let [Item::Variable { index, .. }] = word[..] {
                    let mut own = self.form.words[index].letters.iter();
                    if own.all(|letter| letters.contains(letter)) {
                        return Ok(Claim::always(true));
                    }
                }
                let allowed = self.form.alphabet_of(letters);
                self.of_word(facts, word, &|_, word| {
                    let foreign = word.count(|symbol| !allowed.contains(symbol));
                    Ok(foreign.is(Test::Zero).into())
                })
            }
            Cond::Member(word, language) => self.of_word(facts, word, &|facts, word| {
                Ok(reasoner.belongs(facts, &self.named[*language], word)?)
            }),
            Cond::Exists(exists) => {
                let mark = reasoner.mark();
                let claim = self.for_one_value(facts, exists)?;
                Ok(reasoner.close(mark, &claim))
            }
        }
    }

    pub fn of_number(
        &self,
        facts: &[Atom],
        number: &Num,
        claim: impl Fn(&Sum) -> Claim,
    ) -> Read<Claim> {
        in_some(facts, self.number(facts, number)?, |_, it| Ok(claim(&it)))
    }

    /// Nothing is true of a word that does not exist.
    fn of_word(
        &self,
        facts: &[Atom],
        pattern: &[Item],
        claim: &dyn Fn(&[Atom], &Blocks) -> Read<Claim>,
    ) -> Read<Claim> {
        in_some(facts, self.spell(facts, pattern)?, |facts, word| {
            word.map_or(Ok(Claim::always(false)), |word| claim(facts, &word))
        })
    }

    fn compare(&self, facts: &[Atom], left: &Num, relation: Relation, right: &Num) -> Read<Claim> {
        if let (Num::Binary(Op::Remainder, dividend, divisor), Num::Constant(rest)) = (left, right)
            && let Num::Constant(modulus) = **divisor
            && (0..modulus).contains(rest)
            && [Relation::EQUAL, Relation::UNEQUAL].contains(&relation)
        {
            let test = match relation.equal {
                true => Test::Multiple(modulus),
                false => Test::NotMultiple(modulus),
            };
            return self.of_number(facts, dividend, |it| it.shifted(-rest).is(test).into());
        }
        let difference = Num::binary(Op::Subtract, left.clone(), right.clone());
        self.of_number(facts, &difference, |difference| {
            let atom = match (relation.less, relation.equal, relation.greater) {
                (true, true, true) | (false, false, false) => return Claim::always(relation.equal),
                (false, true, false) => difference.is(Test::Zero),
                (true, false, true) => difference.is(Test::NotZero),
                (false, true, true) => difference.is(Test::NotNegative),
                (false, false, true) => difference.positive(),
                (true, true, false) => difference.times(-1).is(Test::NotNegative),
                (true, false, false) => difference.times(-1).positive(),
            };
            atom.into()
        })
    }

    fn compare_words(
        &self,
        facts: &[Atom],
        test: WordTest,
        word: &Blocks,
        part: &Blocks,
    ) -> Read<Claim> {
        let reasoner = self.reasoner;
        Ok(match (test, part.as_word(LONGEST_PART)) {
            (WordTest::Equals, _) => reasoner.are_equal(facts, word, part)?,
            (WordTest::Starts, _) => reasoner.starts(facts, word, part)?,
            (WordTest::Ends, _) => reasoner.starts(facts, &word.reversed(), &part.reversed())?,
            (WordTest::Contains, Some(part)) => {
                let counts = reasoner.occurrences(facts, word, &part)?;
                in_some(facts, counts, |_, count| Ok(count.positive().into()))?
            }
            (WordTest::Contains, None) => {
                let mark = reasoner.mark();
                let claim = in_some(facts, reasoner.cuts(facts, word)?, |facts, [_, rest]| {
                    Ok(reasoner.starts(facts, &rest, part)?)
                })?;
                reasoner.close(mark, &claim)
            }
        })
    }

    /// The body of a quantifier, with new variables for the value that it speaks of.
    fn for_one_value(&self, facts: &[Atom], Exists { binder, body }: &Exists) -> Read<Claim> {
        let mut inner = self.clone();
        let (index, part, of) = match binder {
            Binder::Word { index, part, of } => (*index, *part, of),
            Binder::Number { index, from, to } => {
                let value = self.reasoner.fresh();
                inner.numbers[*index] = value.clone();
                let above = self.of_number(facts, from, |from| value.at_least(from).into())?;
                let below = self.of_number(facts, to, |to| value.at_most(to).into())?;
                return Ok(Claim::all([above, below, inner.claim(facts, body)?]));
            }
        };
        let mut values = Vec::new();
        for (facts, word) in self.word(facts, of)? {
            for (facts, [prefix, suffix]) in self.reasoner.cuts(&facts, &word)? {
                match part {
                    Part::Prefix => values.push((facts, prefix)),
                    Part::Suffix => values.push((facts, suffix)),
                    Part::Substring => {
                        let cuts = self.reasoner.cuts(&facts, &suffix)?.into_iter();
                        values.extend(cuts.map(|(facts, [middle, _])| (facts, middle)));
                    }
                }
            }
        }
        in_some(facts, values, |facts, value| {
            inner.words[index] = Some(value);
            Ok(inner.claim(facts, body)?)
        })
    }
}
