//! Numbers as words, in unary and binary.

use deltahat_core::{Alphabet, Limit, Result};
use deltahat_lang::types::{AWord, Type};
use deltahat_lang::{Arg, Call, Named, Value, options, takes};
use num_bigint::BigInt;

/// Reading a numeral takes quadratic time, and cannot be interrupted.
const LONGEST_NUMERAL: usize = 100_000;

takes! {
    pub SomeNumbers: Vec<BigInt> =
        Type::new("a number or a list of numbers", |value| numbers_in(value).is_some()),
    |given| numbers_in(&given.value).ok_or_else(|| given.unexpected())
}

/// The numbers in a list, or the one number; `None` if there is anything else.
fn numbers_in(value: &Value) -> Option<Vec<BigInt>> {
    let members = value.members().unwrap_or(std::slice::from_ref(value));
    let number = |member: &Value| match member {
        Value::Number(number) => Some(number.clone()),
        _ => None,
    };
    members.iter().map(number).collect()
}

fn text_or(option: &Named<AWord>, default: &str) -> String {
    option
        .given()
        .and_then(|given| given.value.text())
        .unwrap_or_else(|| default.to_owned())
}

fn numerals(
    call: &Call,
    numbers: &Arg<SomeNumbers>,
    separator: &str,
    write: impl Fn(&BigInt) -> Result<String>,
) -> Result<Value> {
    let mut text = String::new();
    for (index, number) in numbers.iter().enumerate() {
        if *number < BigInt::ZERO {
            return Err(numbers.error("a negative number has no such numeral"));
        }
        if index > 0 {
            text += separator;
        }
        text += &write(number)?;
        call.budget().check(Limit::WordLength, text.len())?;
    }
    Ok(text.as_str().into())
}

options! {
    pub struct InUnary {
        /// the symbol that is repeated; by default "1"
        symbol: AWord,
        /// what stands between numbers; by default "0"
        separator: AWord,
    }
}

pub fn unary(call: &Call, numbers: Arg<SomeNumbers>, options: InUnary) -> Result<Value> {
    let symbol = text_or(&options.symbol, "1");
    let separator = text_or(&options.separator, if symbol == "0" { "1" } else { "0" });
    numerals(call, &numbers, &separator, |number| {
        let count = usize::try_from(number).unwrap_or(usize::MAX);
        call.budget()
            .check(Limit::WordLength, count.saturating_mul(symbol.len().max(1)))?;
        Ok(symbol.repeat(count))
    })
}

options! {
    pub struct InBinary {
        /// what stands between numbers; by default "#"
        separator: AWord,
    }
}

pub fn binary(call: &Call, numbers: Arg<SomeNumbers>, options: InBinary) -> Result<Value> {
    let separator = text_or(&options.separator, "#");
    numerals(call, &numbers, &separator, |number| {
        Ok(number.to_str_radix(2))
    })
}

pub fn from_unary(_: &Call, numeral: Arg<AWord>) -> Result<Value> {
    let word = numeral.value.word(&Alphabet::default())?;
    match word.iter().find(|symbol| **symbol != word[0]) {
        Some(other) => Err(numeral.error(format!(
            "this is not a unary number: it has both {} and {other}",
            word[0]
        ))),
        None => Ok(word.len().into()),
    }
}

pub fn from_binary(_: &Call, numeral: Arg<AWord>) -> Result<Value> {
    let digits = numeral.value.text().unwrap_or_default();
    if let Some(other) = digits.chars().find(|digit| !matches!(digit, '0' | '1')) {
        return Err(numeral.error(format!("this is not a binary number: it has {other}")));
    }
    if digits.len() > LONGEST_NUMERAL {
        return Err(numeral.error(format!(
            "this numeral has more than {LONGEST_NUMERAL} digits"
        )));
    }
    Ok(Value::Number(
        BigInt::parse_bytes(digits.as_bytes(), 2).unwrap_or_default(),
    ))
}
