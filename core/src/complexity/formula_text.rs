//! Reads and writes formulas.

use std::fmt;

use super::{Connective, Formula, FormulaKind};
use crate::notation::{quote, unquote};
use crate::{Budget, Error, Limit, Parsed, Result, Span, Symbol, Warning};

/// Where one spelling begins with another, the longer comes first.
const SPELLINGS: [(Connective, &[&str]); 6] = [
    (Connective::Iff, &["↔", "⇔", "≡", "<->", "<=>", "iff"]),
    (Connective::Implies, &["→", "⇒", "->", "=>", "implies"]),
    (Connective::Xor, &["⊕", "xor"]),
    (Connective::Or, &["∨", "||", "|", "\\/", "+", "or"]),
    (Connective::And, &["∧", "&&", "&", "/\\", "·", "*", "and"]),
    (Connective::Not, &["¬", "~", "!", "-", "not"]),
];

impl Formula {
    /// Reads a formula such as `(x ∨ ¬y) ∧ z` or `(x | !y) & z`.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Self>> {
        let mut parser = Parser {
            text: body,
            at: 0,
            budget,
            warnings: Vec::new(),
        };
        let value = parser.formula(0, 0)?;
        match parser.rest().chars().next() {
            None => Ok(Parsed {
                value,
                warnings: parser.warnings,
            }),
            Some(')' | ']') => Err(parser.error("this bracket closes nothing", "remove it")),
            Some(_) => Err(parser.missing_connective()),
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    budget: &'a Budget,
    warnings: Vec<Warning>,
}

/// The length of the name at the start of `text`, with an index such as `[0,q1]`.
fn name_len(text: &str) -> usize {
    let len = text
        .find(|c: char| !c.is_alphanumeric() && c != '_')
        .unwrap_or(text.len());
    let is_name = || {
        len > 0
            && !SPELLINGS
                .iter()
                .flat_map(|(_, all)| *all)
                .any(|word| text[..len].eq_ignore_ascii_case(word))
    };
    let index = text[len..]
        .strip_prefix('[')
        .filter(|_| is_name())
        .and_then(|inside| {
            let end = inside.find(|c: char| !c.is_alphanumeric() && !"_,-".contains(c))?;
            inside[end..].starts_with(']').then_some(end + 2)
        });
    len + index.unwrap_or(0)
}

/// The combining macron and overline.
const BARS: [char; 2] = ['\u{304}', '\u{305}'];

/// The letter under the bar, for the few letters that Unicode joins with theirs.
fn unbarred(letter: char) -> Option<char> {
    let place = "āēīōūȳḡĀĒĪŌŪȲḠ"
        .chars()
        .position(|barred| barred == letter)?;
    "aeiouygAEIOUYG".chars().nth(place)
}

/// The variable that `x̄`, `ȳ` or `x̄1` negates at the start of `text`, and the length of that.
fn barred(text: &str) -> Option<(String, usize)> {
    let mut characters = text.chars();
    let first = characters.next().filter(|letter| letter.is_alphabetic())?;
    let letter = match unbarred(first) {
        Some(letter) => letter,
        None if BARS.contains(&characters.next()?) => first,
        None => return None,
    };
    let after_bar = characters.as_str();
    let subscript = &after_bar[..name_len(after_bar)];
    let mut name = String::from(letter);
    for character in subscript.trim_start_matches('_').chars() {
        let lowered = ('₀'..='₉').position(|digit| digit == character);
        let digit = lowered.or(character.to_digit(10).map(|digit| digit as usize))?;
        name += &digit.to_string();
    }
    Some((name, text.len() - after_bar.len() + subscript.len()))
}

fn connective_at(text: &str) -> Option<(Connective, usize)> {
    let word = &text[..name_len(text)];
    let fits = |spelling: &&&str| {
        if word.is_empty() {
            text.starts_with(**spelling)
        } else {
            word.eq_ignore_ascii_case(spelling)
        }
    };
    SPELLINGS
        .iter()
        .find_map(|(connective, spellings)| Some((*connective, spellings.iter().find(fits)?.len())))
}

fn constant(token: &str) -> Option<bool> {
    match token.to_ascii_lowercase().as_str() {
        "true" | "1" | "⊤" => Some(true),
        "false" | "0" | "⊥" => Some(false),
        _ => None,
    }
}

impl<'a> Parser<'a> {
    fn rest(&mut self) -> &'a str {
        loop {
            let rest = self.text[self.at..].trim_start();
            self.at = self.text.len() - rest.len();
            if !rest.starts_with("//") {
                return rest;
            }
            self.at += rest.find('\n').unwrap_or(rest.len());
        }
    }

    fn here(&mut self) -> Span {
        let rest = self.rest();
        self.at..self.at + name_len(rest).max(rest.chars().next().map_or(0, char::len_utf8))
    }

    fn error(&mut self, message: &str, hint: &str) -> Error {
        Error::new(message).at(self.here()).with_hint(hint)
    }

    fn missing_connective(&mut self) -> Error {
        self.error(
            "expected a connective here",
            "they are ¬ ∧ ∨ ⊕ → ↔, or in ASCII ! & | xor -> <->",
        )
    }

    fn eat(&mut self, wanted: Connective) -> bool {
        let found = connective_at(self.rest()).filter(|(connective, _)| *connective == wanted);
        self.at += found.map_or(0, |(_, len)| len);
        found.is_some()
    }

    /// Reads the connectives of `SPELLINGS[level..]`.
    fn formula(&mut self, level: usize, depth: usize) -> Result<Formula> {
        let connective = SPELLINGS[level].0;
        let start = self.here();
        let placed = |error: Error| error.at(start.clone());
        self.budget.check(Limit::Nesting, depth).map_err(placed)?;
        if connective == Connective::Not {
            let negated = if self.eat(connective) {
                self.formula(level, depth + 1)?.not()
            } else {
                self.atom(depth)?
            };
            return negated.checked(self.budget).map_err(placed);
        }
        let mut operands = vec![self.formula(level + 1, depth)?];
        // Clauses may stand side by side, as in (x + y)(¬x + z).
        while self.eat(connective)
            || (connective == Connective::And && self.rest().starts_with('('))
        {
            operands.push(self.formula(level + 1, depth)?);
        }
        if matches!(connective, Connective::And | Connective::Or) {
            return Formula::compound(connective, operands)
                .checked(self.budget)
                .map_err(placed);
        }
        // → groups to the right; ⊕ and ↔ are associative.
        let last = operands.remove(operands.len() - 1);
        let join = |right, left| {
            Formula::compound(connective, [left, right])
                .checked(self.budget)
                .map_err(placed)
        };
        operands.into_iter().rev().try_fold(last, join)
    }

    fn atom(&mut self, depth: usize) -> Result<Formula> {
        let span = self.here();
        let rest = self.rest();
        let token = &self.text[span.clone()];
        if let Some((name, len)) = unquote(rest) {
            self.at += len;
            return Ok(Formula::variable(Symbol::new(&name)));
        }
        if token == "(" || token == "[" {
            let close = if token == "(" { ')' } else { ']' };
            self.at = span.end;
            let inside = self.formula(0, depth + 1)?;
            return match self.rest().chars().next() {
                Some(found) if found == close => {
                    self.at += 1;
                    Ok(inside)
                }
                None | Some(')' | ']') => Err(Error::new("this bracket is never closed")
                    .at(span)
                    .with_hint(format!("add the `{close}`"))),
                Some(_) => Err(self.missing_connective()),
            };
        }
        if let Some((name, len)) = barred(rest) {
            self.at += len;
            return Ok(Formula::variable(Symbol::new(&name)).not());
        }
        if token.contains(|letter| unbarred(letter).is_some()) {
            let message = format!(
                "`{token}` is read as one variable, bar and all. For a negation write ¬, with ∧ \
                 between the variables; for this name, quote it."
            );
            self.warnings
                .push(Warning::new(message, Some(span.clone())));
        }
        let is_name = token.starts_with(char::is_alphabetic) && connective_at(rest).is_none();
        let atom = match constant(token) {
            Some(value) => Formula::constant(value),
            None if is_name => Formula::variable(Symbol::new(token)),
            None => {
                return Err(self.error(
                    "expected a variable or a bracket here",
                    "a formula looks like (x ∨ ¬y) ∧ z",
                ));
            }
        };
        self.at = span.end;
        if self.text[self.at..].starts_with(|mark| mark == '\'' || BARS.contains(&mark)) {
            let hint = format!("write a negation as ¬{token}; a name with a prime is quoted");
            return Err(self.error(
                "a prime or a bar could be a negation or part of the name",
                &hint,
            ));
        }
        Ok(atom)
    }
}

impl Formula {
    /// Passes the formula as it is written to `piece`, from left to right, saying of each piece
    /// whether it is a variable's name.
    pub fn write(&self, piece: &mut impl FnMut(&str, bool)) {
        let (connective, operands) = match self.kind() {
            FormulaKind::Constant(value) => {
                return piece(if *value { "true" } else { "false" }, false);
            }
            FormulaKind::Variable(name) => return piece(name.as_str(), true),
            FormulaKind::Compound(connective, operands) => (*connective, operands),
        };
        for (index, operand) in operands.iter().enumerate() {
            if index > 0 {
                piece(" ", false);
                piece(connective.sign(), false);
                piece(" ", false);
            }
            if connective == Connective::Not {
                piece("¬", false);
            }
            // Brackets that precedence would let go are kept, as in a book.
            if operand.operands().len() > 1 {
                piece("(", false);
                operand.write(piece);
                piece(")", false);
            } else {
                operand.write(piece);
            }
        }
    }
}

/// Whether pasted text keeps `name` as it is: `q_0` and `q₀` would become `q0`.
pub(super) fn is_stable(name: &str) -> bool {
    name.is_ascii()
        && !name
            .split('_')
            .skip(1)
            .any(|after| after.starts_with(|c: char| c.is_ascii_digit()))
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut |piece, is_name| {
            let is_bare = || {
                let is_keyword = connective_at(piece).is_some() || constant(piece).is_some();
                piece.starts_with(char::is_alphabetic)
                    && name_len(piece) == piece.len()
                    && is_stable(piece)
                    && !is_keyword
            };
            if is_name && !is_bare() {
                text.push_str(&quote(piece))
            } else {
                text.push_str(piece)
            }
        });
        f.write_str(&text)
    }
}
