//! Arithmetic, in exponents and in conditions.

use super::cursor::{digits, is_keyword, name, subscripted};
use super::state::Parser;
use crate::language::description::syntax::{Item, Num, Op, Pattern, Relation};
use crate::{Error, Limit, Result, Span, Symbol, Word};

const FUNCTIONS: &[&str] = &[
    "len", "length", "count", "value", "abs", "min", "max", "gcd",
];
const MOST_DIGITS: usize = 18;

pub fn is_function(name: &str) -> bool {
    FUNCTIONS
        .iter()
        .any(|function| function.eq_ignore_ascii_case(name))
}

impl Parser<'_, '_> {
    /// Notes that `number` must not be negative for what it is in to mean anything.
    pub(super) fn guard(&mut self, number: &Num) {
        if number.may_be_negative() {
            self.guards
                .push(number.clone().compared(Relation::AT_LEAST, 0));
        }
    }

    /// What follows `^` in a pattern. A name is one letter unless the condition has a longer one,
    /// so that `0^n1^n` reads as it is printed.
    pub(super) fn exponent(&mut self) -> Result<Num> {
        let start = self.skip_space();
        let word = name(self.peek());
        let is_call = is_function(word) && self.rest()[word.len()..].starts_with('(');
        let Some(first) = word.chars().next().filter(|_| !is_call) else {
            return self.operand();
        };
        let is_known = |&len: &usize| {
            word.get(..len)
                .is_some_and(|part| self.names.contains_key(part) && !is_keyword(part))
        };
        let longest_known = (1..=word.len()).rev().find(is_known);
        let shortest = subscripted(word).map_or(first.len_utf8(), |(_, len)| len);
        self.at += longest_known.unwrap_or(0).max(shortest);
        let variable = self.number_variable(start..self.at, true)?;
        self.factorials(variable)
    }

    pub(super) fn number(&mut self) -> Result<Num> {
        let depth = self.depth;
        let measuring = std::mem::take(&mut self.measuring);
        let mut sum = self.product()?;
        while !self.peek().starts_with("->") {
            let op = if self.eat(&["+"]) {
                Op::Add
            } else if self.eat(&["-"]) {
                Op::Subtract
            } else {
                break;
            };
            self.descend()?;
            sum = Num::binary(op, sum, self.product()?);
        }
        self.depth = depth;
        self.measuring = measuring;
        Ok(sum)
    }

    fn product(&mut self) -> Result<Num> {
        let mut product = self.juxtaposed()?;
        loop {
            let op = if self.eat(&["*", "·", "×"]) {
                Op::Multiply
            } else if self.eat(&["%", "mod"]) {
                Op::Remainder
            } else if self.peek().starts_with('/') {
                let error = Error::new("there is no division here").at(self.next_span());
                return Err(error.with_hint("multiply the other side: write n = 2m for m = n/2"));
            } else {
                return Ok(product);
            };
            self.descend()?;
            product = Num::binary(op, product, self.juxtaposed()?);
        }
    }

    /// `2n` and `n(n+1)`. With a space they would run into a next condition that lacks its comma.
    fn juxtaposed(&mut self) -> Result<Num> {
        let mut product = self.power()?;
        loop {
            let rest = self.rest();
            let word = name(self.rest());
            let is_modulus = rest
                .strip_prefix('(')
                .is_some_and(|r| r.starts_with("mod") || r.starts_with('%'));
            let opens_length =
                matches!(product, Num::Constant(_)) && rest.starts_with('|') && self.open_bars == 0;
            if !(opens_length
                || rest.starts_with(['(', '#']) && !is_modulus
                || !word.is_empty() && !is_keyword(word))
            {
                return Ok(product);
            }
            self.descend()?;
            product = Num::binary(Op::Multiply, product, self.power()?);
        }
    }

    fn power(&mut self) -> Result<Num> {
        let depth = self.depth;
        self.descend()?;
        let number = if self.eat(&["-"]) {
            Num::binary(Op::Subtract, Num::Constant(0), self.power()?)
        } else {
            let base = self.operand()?;
            if self.eat(&["^"]) {
                let exponent = self.power()?;
                self.guard(&exponent);
                Num::binary(Op::Power, base, exponent)
            } else {
                base
            }
        };
        self.depth = depth;
        Ok(number)
    }

    fn factorials(&mut self, mut number: Num) -> Result<Num> {
        while self.rest().starts_with('!') && !self.rest().starts_with("!=") {
            self.at += 1;
            self.descend()?;
            self.guard(&number);
            number = Num::Factorial(Box::new(number));
        }
        Ok(number)
    }

    fn operand(&mut self) -> Result<Num> {
        let start = self.skip_space();
        let rest = self.peek();
        let word = name(rest);
        let numeral = digits(rest);
        let number = if let Some(close) = [("(", ")"), ("{", "}")]
            .iter()
            .find(|pair| self.eat(&[pair.0]))
            .map(|pair| pair.1)
        {
            let bars = std::mem::take(&mut self.open_bars);
            let inner = self.number()?;
            self.open_bars = bars;
            self.expect(close).map(|()| inner)?
        } else if !numeral.is_empty() {
            self.at += numeral.len();
            let too_long = || {
                Error::new(format!(
                    "a number here may have at most {MOST_DIGITS} digits"
                ))
                .at(start..self.at)
            };
            let value = numeral
                .parse()
                .ok()
                .filter(|_| numeral.len() <= MOST_DIGITS);
            Num::Constant(value.ok_or_else(|| too_long().with_hint("write it as a power: 10^20"))?)
        } else if self.eat(&["|"]) {
            self.bars()?
        } else if !self.in_head() && self.opens_measure() {
            self.measure()?
        } else if let Some(symbol) = self.counted_symbol() {
            let word = self.measured()?;
            let part = self.symbol_pattern(&symbol)?;
            self.expect(")").map(|()| Num::Count(word, part))?
        } else if is_function(word) && rest[word.len()..].trim_start().starts_with('(') {
            self.at += word.len();
            self.call(&word.to_ascii_lowercase())?
        } else if word.is_empty() || is_keyword(word) {
            return Err(self.unexpected("a number"));
        } else {
            self.at += if self.is_product(word) {
                word.chars().next().map_or(0, char::len_utf8)
            } else {
                word.len()
            };
            self.number_variable(start..self.at, self.in_head())?
        };
        if matches!(number, Num::Length(_) | Num::Count(..) | Num::Value(..)) {
            self.measures
                .push((start..self.at, self.since(start), number.clone()));
        }
        self.factorials(number)
    }

    /// Whether `word` is one-letter variables multiplied, as in `nm`.
    fn is_product(&self, word: &str) -> bool {
        let is_variable = |letter: char| self.names.contains_key(&*letter.encode_utf8(&mut [0; 4]));
        let could_be = word.chars().all(char::is_alphabetic)
            && !self.form.numbers.iter().any(|known| known == word);
        could_be
            && self.word_variable(word).is_none()
            && match word.chars().count() {
                2 => word.chars().any(is_variable),
                3 | 4 => word.chars().all(is_variable),
                _ => false,
            }
    }

    fn number_variable(&mut self, span: Span, may_be_long: bool) -> Result<Num> {
        self.declare_number(span, may_be_long).map(Num::Variable)
    }

    /// The number variable whose name stands at `span`.
    pub(super) fn number_index(&mut self, span: Span) -> Result<usize> {
        self.declare_number(span, false)
    }

    fn declare_number(&mut self, span: Span, may_be_long: bool) -> Result<usize> {
        let name = &self.text[span.clone()];
        if let Some(index) = self.form.numbers.iter().position(|known| known == name) {
            return Ok(index);
        }
        let refuse =
            |message: String, hint: &str| Err(Error::new(message).at(span.clone()).with_hint(hint));
        if self.spells_word(name) {
            return refuse(
                format!("`{name}` is a word, and a number is needed here"),
                &format!("its length is len({name})"),
            );
        }
        if let Some((_, len)) = self.word_variable(name)
            && !may_be_long
            && let (word, subscript) = name.split_at(len)
            && digits(subscript) == subscript
        {
            return refuse(
                format!("`{name}` is not a variable"),
                &format!("the symbol at that position is {word}[{subscript}]"),
            );
        }
        let is_called = self.rest().starts_with('(')
            && !self.in_head()
            && self.names.get(name).is_none_or(|&uses| uses < 2);
        let is_letter = name
            .split('_')
            .next()
            .unwrap_or(name)
            .chars()
            .skip(1)
            .all(|c| !c.is_alphabetic());
        if is_called || !is_letter && !may_be_long {
            let hint = "the functions are len, count, contains, starts, ends, value, reverse, \
                        prime, square, abs, min, max and gcd";
            return refuse(format!("`{name}` has no meaning in a condition"), hint);
        }
        self.form.numbers.push(name.to_owned());
        self.budget.check(Limit::Nesting, self.form.numbers.len())?;
        Ok(self.form.numbers.len() - 1)
    }

    /// A word that a number is about, which may stand in an exponent before the bar.
    fn measured(&mut self) -> Result<Pattern> {
        let measuring = std::mem::replace(&mut self.measuring, true);
        let word = self.subject()?;
        self.measuring = measuring;
        Ok(word)
    }

    /// `|w|`, `|w|_a` or `|i - j|`, after the first bar.
    fn bars(&mut self) -> Result<Num> {
        let is_lone_symbol = self
            .peek()
            .chars()
            .next()
            .is_some_and(|c| self.bare_symbols.contains_key(&c));
        if !self.starts_word() && !is_lone_symbol {
            self.open_bars += 1;
            let inner = self.number()?;
            self.open_bars -= 1;
            return self.expect("|").map(|()| Num::Abs(Box::new(inner)));
        }
        let word = self.measured()?;
        self.expect("|")?;
        let Some((symbol, len)) = self.subscript(self.rest()) else {
            return Ok(Num::Length(word));
        };
        self.at += len;
        Ok(Num::Count(word, self.symbol_pattern(&symbol)?))
    }

    /// The symbol at the start of `text`, and its length.
    fn one_symbol(&self, text: &str) -> Option<(Word, usize)> {
        let first = text.chars().next()?;
        let alone = (Word::from(vec![first.into()]), first.len_utf8());
        Some(self.subscripted_symbol(text).unwrap_or(alone))
    }

    /// The `_a` or `ₐ` at the start of `text`, and its length.
    fn subscript(&self, text: &str) -> Option<(Word, usize)> {
        if text.starts_with('ₐ') {
            return Some((Word::of_chars("a"), 'ₐ'.len_utf8()));
        }
        let (symbol, len) = self.one_symbol(text.strip_prefix('_')?)?;
        Some((symbol, len + 1))
    }

    /// Takes `n_a(`, `n0(`, `#a(` or `#_a(` if a word follows, and gives the symbol.
    fn counted_symbol(&mut self) -> Option<Word> {
        let start = self.at;
        let rest = self.rest();
        let after = rest.strip_prefix(['#', 'n', 'N'])?;
        let (symbol, len) = self.subscript(after).or_else(|| self.one_symbol(after))?;
        if after[..len].ends_with('(') {
            return None;
        }
        self.at = self.text.len() - after[len..].strip_prefix('(')?.len();
        if rest.starts_with('#') || after.starts_with('_') || self.starts_word() {
            return Some(symbol);
        }
        self.at = start;
        None
    }

    fn symbol_pattern(&mut self, symbol: &[Symbol]) -> Result<Pattern> {
        self.warn_if_foreign(symbol, self.at..self.at);
        Ok(vec![Item::Letters(self.intern(symbol)?)])
    }

    fn call(&mut self, function: &str) -> Result<Num> {
        self.expect("(")?;
        let comma = |parser: &mut Self, example: &str| {
            parser
                .expect(",")
                .map_err(|error| error.with_hint(format!("write {example}")))
        };
        let number = match function {
            "len" | "length" => Num::Length(self.measured()?),
            "count" => {
                let word = self.measured()?;
                comma(self, "count(w, \"a\")")?;
                Num::Count(word, self.pattern()?)
            }
            "value" => {
                let word = self.measured()?;
                comma(self, "value(w, 2), with the base")?;
                let start = self.next_at();
                let Num::Constant(base @ 2..) = self.number()? else {
                    return Err(
                        Error::new("a base is a plain number, 2 or more").at(start..self.at)
                    );
                };
                Num::Value(word, base)
            }
            "abs" => Num::Abs(Box::new(self.number()?)),
            _ => {
                let left = self.number()?;
                comma(self, &format!("{function}(i, j)"))?;
                let op = match function {
                    "min" => Op::Min,
                    "max" => Op::Max,
                    _ => Op::Gcd,
                };
                Num::binary(op, left, self.number()?)
            }
        };
        self.expect(")").map(|()| number)
    }
}
