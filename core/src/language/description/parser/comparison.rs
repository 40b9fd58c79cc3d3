//! Single tests on numbers and words, as formulas: `1 <= n <= 5`, `w != w^R`, `n ≡ 1 (mod 3)`.

use super::cursor::name;
use super::state::Parser;
use crate::language::description::syntax::{
    Cond, Item, Mentions, Num, Op, Pattern, Relation, WordTest,
};
use crate::{Error, Result, Span};

type Property = fn(Num) -> Cond;

enum Operand {
    Number(Num),
    Word(Pattern),
}

/// A spelling that begins another comes after it.
const RELATIONS: &[(&[&str], Relation)] = &[
    (&["!=", "≠", "<>", "≢"], Relation::UNEQUAL),
    (&["<=", "≤"], Relation::AT_MOST),
    (&[">=", "≥"], Relation::AT_LEAST),
    (&["==", "=", "≡", "equals"], Relation::EQUAL),
    (&["<"], Relation::LESS),
    (&[">"], Relation::GREATER),
];

const WORD_TESTS: &[(&[&str], WordTest)] = &[
    (&["contains"], WordTest::Contains),
    (&["starts", "starts_with", "startswith"], WordTest::Starts),
    (&["ends", "ends_with", "endswith"], WordTest::Ends),
];

impl Parser<'_, '_> {
    pub(super) fn test(&mut self) -> Result<Cond> {
        if self.eat(&["true"]) {
            return Ok(Cond::always(true));
        }
        if self.eat(&["false"]) {
            return Ok(Cond::always(false));
        }
        if let Some(&(_, test)) = WORD_TESTS.iter().find(|(spellings, _)| self.eat(spellings)) {
            self.expect("(")?;
            let word = self.subject()?;
            self.expect(",")
                .map_err(|error| error.with_hint("write contains(w, \"ab\")"))?;
            let part = self.pattern()?;
            return self.expect(")").map(|()| Cond::Words(test, word, part));
        }
        if let Some(property) = self.property() {
            self.expect("(")?;
            let number = self.number()?;
            return self.expect(")").map(|()| property(number));
        }
        // `i, j >= 1` says the same of each.
        let start = self.next_at();
        let mut operands = Vec::new();
        while operands.is_empty() || self.eat(&[","]) {
            let operand = if self.starts_word() || self.opens_sentence_on_word() {
                Operand::Word(self.pattern()?)
            } else {
                Operand::Number(self.number()?)
            };
            operands.push(operand);
        }
        let rest = self.at;
        let mut tests = Vec::new();
        for operand in operands {
            self.at = rest;
            tests.push(match operand {
                Operand::Number(number) => self.about_number(number)?,
                Operand::Word(word) => self.about_word(word, start)?,
            });
        }
        Ok(Cond::All(tests))
    }

    pub(super) fn property(&mut self) -> Option<Property> {
        let properties: [(&str, Property); 4] = [
            ("prime", Cond::Prime),
            ("square", Cond::Square),
            ("even", |number| number.leaves(0, Num::Constant(2))),
            ("odd", |number| number.leaves(1, Num::Constant(2))),
        ];
        properties
            .into_iter()
            .find(|(word, _)| self.eat(&[word]))
            .map(|(_, property)| property)
    }

    pub(super) fn relation(&mut self) -> Option<Relation> {
        RELATIONS
            .iter()
            .find(|(spellings, _)| self.eat(spellings))
            .map(|(_, relation)| *relation)
    }

    /// Takes `in` or `not in`, and says whether it is the second.
    fn membership(&mut self) -> Option<bool> {
        let negated = self.eat(&["∉"]) || self.eat_phrase(&["not", "in"]);
        (negated || self.eat(&["in", "∈"])).then_some(negated)
    }

    fn about_word(&mut self, mut word: Pattern, word_start: usize) -> Result<Cond> {
        if self.opens_predicate() {
            return self.predicates(&word);
        }
        let word_span = word_start..self.at;
        if let Some(negated) = self.membership() {
            return Ok(self.word_in_domain(word)?.negated_if(negated));
        }
        let mut tests = Vec::new();
        loop {
            let start = self.next_at();
            match self.relation() {
                Some(relation @ (Relation::EQUAL | Relation::UNEQUAL)) => {
                    let other = self.pattern()?;
                    self.warn_of_lost_subscript(&word, &other, word_span.clone());
                    let left = std::mem::replace(&mut word, other.clone());
                    tests.push(
                        Cond::Words(WordTest::Equals, left, other).negated_if(!relation.equal),
                    );
                }
                Some(_) => {
                    let error =
                        Error::new("words are compared only by `=` and `!=`").at(start..self.at);
                    return Err(error.with_hint("compare their lengths: len(x) < len(y)"));
                }
                None if tests.is_empty() => {
                    return Err(self
                        .unexpected("`=`, `!=`, `in` or a verb such as `contains`")
                        .with_hint("see help(language) for the conditions"));
                }
                None => return Ok(Cond::All(tests)),
            }
        }
    }

    fn about_number(&mut self, mut number: Num) -> Result<Cond> {
        if let Some(negated) = self.membership() {
            return Ok(self.number_in_domain(number)?.negated_if(negated));
        }
        if let Some(negated) = self.eat_is() {
            if self.eat(&["in"]) {
                return Ok(self.number_in_domain(number)?.negated_if(negated));
            }
            return self.kinds_of_number(&number, negated);
        }
        if let Some(property) = self.property() {
            return Ok(property(number));
        }
        let denies = self.eat_phrase(&["does", "not", "divide"]);
        if denies || self.eat(&["divides"]) {
            return Ok(self.number()?.leaves(0, number).negated_if(denies));
        }
        let mut tests = Vec::new();
        loop {
            let is_congruence = self.peek().starts_with(['≡', '≢']);
            let Some(relation) = self.relation() else {
                break;
            };
            let start = self.next_at();
            let other = self.number()?;
            let left = std::mem::replace(&mut number, other.clone());
            tests.push(self.comparison(left, relation, other, is_congruence, start)?);
        }
        if tests.is_empty() {
            return Err(self
                .unexpected("a comparison")
                .with_hint("write one as n >= 1, n % 2 == 0 or n in {1, 2}"));
        }
        self.warn_of_other_reading(&tests);
        Ok(Cond::All(tests))
    }

    /// Points out a chain of comparisons that some books would read as saying more.
    fn warn_of_other_reading(&mut self, chain: &[Cond]) {
        let is_unequal = |test: &Cond| matches!(test, Cond::Compare(_, Relation::UNEQUAL, _));
        let bounds_next_name = |rest: &str| {
            let rest =
                rest.trim_start_matches(|c: char| c == ',' || c == ' ' || c.is_alphanumeric());
            rest.starts_with(['<', '≤']) && !rest.starts_with("<>")
        };
        let message = match chain {
            [
                Cond::Compare(
                    Num::Constant(_),
                    Relation::LESS | Relation::AT_MOST,
                    Num::Variable(_),
                ),
            ] if self.peek().strip_prefix(',').is_some_and(|rest| {
                !name(rest.trim_start()).is_empty() && bounds_next_name(rest)
            }) =>
            {
                "A comma separates conditions, so 1 <= i, j <= 5 bounds i from below and j from \
                 above. To bound both on both sides, write 1 <= i <= 5, 1 <= j <= 5; to silence \
                 this, write i >= 1."
            }
            _ if chain.windows(2).any(|pair| pair.iter().all(is_unequal)) => {
                "i != j != k is read as i != j and j != k, so the first and the last may be equal. \
                 Write each comparison on its own to say which is meant."
            }
            _ => return,
        };
        self.warn(message, None);
    }

    /// `w₁ = 0` reaches the parser as `w1 = 0`, where the left side is w and then the symbol 1.
    fn warn_of_lost_subscript(&mut self, word: &[Item], other: &[Item], span: Span) {
        let ([Item::Variable { index, .. }, Item::Letters(_)], [Item::Letters(symbol)]) =
            (word, other)
        else {
            return;
        };
        let name = &self.form.words[*index].name;
        let typed = self.text[span.clone()].trim_end();
        let subscript = typed
            .strip_prefix(name)
            .and_then(|rest| rest.parse::<u32>().ok());
        if let (Some(subscript), [_]) = (subscript, &symbol[..]) {
            let message = format!(
                "{typed} is read as {name} followed by {subscript}. For the symbol at that \
                 position, write {name}[{subscript}]."
            );
            self.warn(message, Some(span));
        }
    }

    /// `n ≡ m mod 3`, `n = m (mod 3)` and `n = 1 mod 3` are congruences. The right side starts at
    /// `start`.
    fn comparison(
        &mut self,
        left: Num,
        relation: Relation,
        right: Num,
        is_congruence: bool,
        start: usize,
    ) -> Result<Cond> {
        if relation.less != relation.greater {
            return Ok(Cond::Compare(left, relation, right));
        }
        let congruent = |right: Num, modulus: Num| {
            let difference = Num::binary(Op::Subtract, left.clone(), right);
            Ok(difference.leaves(0, modulus).negated_if(!relation.equal))
        };
        if self.eat_phrase(&["(", "mod"]) || self.eat_phrase(&["(", "%"]) {
            let modulus = self.number()?;
            self.expect(")")?;
            return congruent(right, modulus);
        }
        let Some(ending) = Modulo::ending(&right) else {
            if is_congruence {
                return Err(self
                    .unexpected("a modulus")
                    .with_hint("write n ≡ 1 (mod 3)"));
            }
            return Ok(Cond::Compare(left, relation, right));
        };
        let typed = self.since(start);
        let says_mod = typed.contains("mod") && !typed.ends_with(')');
        let is_sum = !matches!(right, Num::Binary(Op::Remainder, ..));
        if is_congruence || ending.is_between_numerals && (says_mod || !is_sum) {
            return congruent(ending.number, ending.modulus);
        }
        // `n mod 2 = m mod 2` and `1 = n mod 2` can only be about remainders.
        if says_mod && Modulo::ending(&left).is_none() && !left.variables().is_empty() {
            let sign = if relation.equal { '≡' } else { '≢' };
            let message = format!(
                "Here “mod” takes the remainder of the right side alone. For a congruence, write \
                 {sign} {typed}, or put the modulus in parentheses, as in (mod 2); for the \
                 remainder, write %."
            );
            self.warn(message, Some(start..self.at));
        }
        Ok(Cond::Compare(left, relation, right))
    }
}

/// A number that ends in `mod m`, read as if the modulus applied to all of it.
struct Modulo {
    number: Num,
    modulus: Num,
    /// Nobody writes `1 mod 3` for a remainder.
    is_between_numerals: bool,
}

impl Modulo {
    fn ending(number: &Num) -> Option<Self> {
        match number {
            Num::Binary(Op::Remainder, last, modulus) => Some(Self {
                number: Num::clone(last),
                modulus: Num::clone(modulus),
                is_between_numerals: matches!(
                    (&**last, &**modulus),
                    (Num::Constant(_), Num::Constant(_))
                ),
            }),
            Num::Binary(op @ (Op::Add | Op::Subtract), first, last) => {
                let ending = Self::ending(last)?;
                Some(Self {
                    number: Num::binary(*op, Num::clone(first), ending.number),
                    ..ending
                })
            }
            _ => None,
        }
    }
}
