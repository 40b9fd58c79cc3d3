//! Words written with powers, as in `a^2b^3` and `(ab)²`.

use crate::{Alphabet, Error, Result};

/// The most bytes that a word is written out to. A longer one is built in a cell: `"a"^n`.
const LONGEST: usize = 1_000_000;
const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// `text` with each power written out, or `None` if it has no power.
///
/// What is raised is a group in round brackets, or else the last symbol. A sign that is in
/// `alphabet` is a symbol like any other. The alphabet is empty where it is not known.
pub fn expand_powers(text: &str, alphabet: &Alphabet) -> Result<Option<String>> {
    let brackets_group = alphabet.find("(").is_none() && alphabet.find(")").is_none();
    let mut written = String::new();
    let mut has_power = false;
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        let is_symbol = alphabet.contains(&character.into());
        let has_base = written.ends_with(|last: char| !last.is_whitespace());
        let Some(exponent) = Exponent::at(rest).filter(|_| has_base && !is_symbol) else {
            written.push(character);
            rest = &rest[character.len_utf8()..];
            continue;
        };
        let base = match group_start(&written).filter(|_| brackets_group) {
            Some(open) => {
                let group = written.split_off(open);
                group[1..group.len() - 1].to_owned()
            }
            None => written.split_off(last_symbol_start(&written, alphabet)),
        };
        rest = &rest[exponent.len..];
        exponent.check_end(&base, rest, alphabet)?;
        let times: usize = exponent.digits.parse().unwrap_or(usize::MAX);
        if times
            .saturating_mul(base.len())
            .saturating_add(written.len())
            > LONGEST
        {
            return Err(Error::new("this power is too long to write out")
                .with_hint("build a long word outside the quotes, as in \"a\"^2000000"));
        }
        written.push_str(&base.repeat(times));
        has_power = true;
    }
    Ok(has_power.then_some(written))
}

struct Exponent {
    digits: String,
    /// The bytes that it takes in the text.
    len: usize,
    /// Nothing marks where it ends, as in `^12`.
    is_open: bool,
}

impl Exponent {
    /// The `^2`, `^{2}`, `^(2)` or `²` at the start of `text`.
    fn at(text: &str) -> Option<Self> {
        let Some(after) = text.strip_prefix('^') else {
            return Self::raised(text);
        };
        let closer = match after.chars().next()? {
            '{' => "}",
            '(' => ")",
            _ => "",
        };
        let inside = &after[closer.len()..];
        let digits: String = inside.chars().take_while(char::is_ascii_digit).collect();
        if digits.is_empty() || !inside[digits.len()..].starts_with(closer) {
            return None;
        }
        Some(Self {
            len: 1 + digits.len() + 2 * closer.len(),
            is_open: closer.is_empty(),
            digits,
        })
    }

    fn raised(text: &str) -> Option<Self> {
        let mut exponent = Self {
            digits: String::new(),
            len: 0,
            is_open: false,
        };
        for character in text.chars() {
            let Some(digit) = RAISED_DIGITS.iter().position(|&raised| raised == character) else {
                break;
            };
            exponent.digits += &digit.to_string();
            exponent.len += character.len_utf8();
        }
        (exponent.len > 0).then_some(exponent)
    }

    /// Fails if the last digit could as well be a symbol, as in `0^21`, which may mean 001.
    fn check_end(&self, base: &str, after: &str, alphabet: &Alphabet) -> Result<()> {
        let (first, last) = self.digits.split_at(self.digits.len() - 1);
        let could_be_symbol = if alphabet.is_empty() {
            base.contains(|symbol: char| symbol.is_ascii_digit())
        } else {
            alphabet.find(last).is_some()
        };
        // Nobody writes a first power, so `0^10` has one reading, unless another power follows.
        let could_end_early = !first.is_empty() && (first != "1" || after.starts_with('^'));
        if self.is_open && could_be_symbol && could_end_early {
            let digits = &self.digits;
            return Err(Error::new(format!(
                "the exponent could be {digits}, or {first} before the symbol {last}"
            ))
            .with_hint(format!("write ^{{{digits}}}, or ^{{{first}}}{last}")));
        }
        Ok(())
    }
}

/// Where the bracket opens that closes at the end of `text`.
fn group_start(text: &str) -> Option<usize> {
    let inside = text.strip_suffix(')')?;
    let mut depth = 0_usize;
    for (at, character) in inside.char_indices().rev() {
        match character {
            '(' if depth == 0 => return Some(at),
            '(' => depth -= 1,
            ')' => depth += 1,
            _ => {}
        }
    }
    None
}

/// Where the longest symbol starts that ends `text`; any one character is a symbol.
fn last_symbol_start(text: &str, alphabet: &Alphabet) -> usize {
    let names = alphabet.symbols().iter().map(|symbol| symbol.as_str());
    let longest = names
        .filter(|name| text.ends_with(name))
        .map(str::len)
        .max();
    let last_character = text.chars().next_back().map_or(0, char::len_utf8);
    text.len() - longest.unwrap_or(0).max(last_character)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expanded(text: &str, symbols: &[&str]) -> Result<Option<String>> {
        expand_powers(text, &symbols.iter().copied().collect())
    }

    #[test]
    fn powers_are_written_out() {
        for (text, symbols, word) in [
            ("a^2b^3", &["a", "b"][..], "aabbb"),
            ("a²b⁰c¹⁰", &[], "aacccccccccc"),
            ("(a(bc)^2)^{2}", &[], "abcbcabcbc"),
            ("0^2 1^(2)", &["0", "1"], "00 11"),
            ("0^10", &["0", "1"], "0000000000"),
            ("id^2", &["id", "d"], "idid"),
            ("(^2)^2", &["(", ")"], "(())"),
        ] {
            assert_eq!(expanded(text, symbols), Ok(Some(word.to_owned())), "{text}");
        }
    }

    #[test]
    fn a_caret_may_be_a_symbol() {
        for (text, symbols) in [
            ("a^2", &["^"][..]),
            ("a^b", &[]),
            ("^2", &[]),
            ("a ^2", &[]),
        ] {
            assert_eq!(expanded(text, symbols), Ok(None), "{text}");
        }
    }

    #[test]
    fn doubtful_and_huge_exponents_are_refused() {
        for text in [
            "0^21",
            "0^21^2",
            "0^11^2",
            "a^99999999999999999999999",
            "(a^1000)^2000",
        ] {
            assert!(expanded(text, &["0", "1", "a"]).is_err(), "{text}");
        }
    }
}
