//! A term as a line of text, with no more brackets than it needs.

use std::fmt;

use super::{Term, TermKind};
use crate::Symbol;
use crate::notation::{is_empty_set, is_epsilon, quote};

/// An inner union has no spaces if no alternative is larger than this.
const LARGEST_UNSPACED: usize = 3;

/// One piece of a written term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// A symbol of the alphabet.
    Symbol(&'a Symbol),
    /// A bracket, `+`, `*`, `?`, `ε` or `∅`.
    Sign(&'static str),
    /// The raised plus of "one or more".
    Plus,
    /// An exponent.
    Power(usize),
}

impl Term {
    /// The term as it is written, from left to right.
    #[doc(hidden)]
    pub fn tokens(&self) -> Vec<Token<'_>> {
        let mut tokens = Vec::new();
        self.write(&mut tokens, true);
        tokens
    }

    fn write<'a>(&'a self, tokens: &mut Vec<Token<'a>>, outermost: bool) {
        // Spaces keep long alternatives apart; `(a+b)` is clearer without them.
        let is_union = matches!(self.kind(), TermKind::Union(_));
        let is_long = |part: &Term| part.size() > LARGEST_UNSPACED;
        let is_roomy = outermost || self.operands().iter().any(is_long);
        for (index, operand) in self.operands().iter().enumerate() {
            if is_union && index > 0 {
                tokens.push(Token::Sign(if is_roomy { " + " } else { "+" }));
            }
            if self.kind().brackets(operand) {
                tokens.push(Token::Sign("("));
                operand.write(tokens, false);
                tokens.push(Token::Sign(")"));
            } else {
                operand.write(tokens, false);
            }
        }
        tokens.push(match self.kind() {
            TermKind::Union(_) | TermKind::Concat(_) => return,
            TermKind::Empty => Token::Sign("∅"),
            TermKind::Epsilon => Token::Sign("ε"),
            TermKind::Symbol(symbol) => Token::Symbol(symbol),
            TermKind::Star(_) => Token::Sign("*"),
            TermKind::Optional(_) => Token::Sign("?"),
            TermKind::Plus(_) => Token::Plus,
            TermKind::Power(_, times) => Token::Power(*times),
        });
    }
}

impl Token<'_> {
    fn needs_quotes(&self) -> bool {
        matches!(self, Token::Symbol(symbol) if !is_bare(symbol))
    }
}

fn is_bare(symbol: &Symbol) -> bool {
    let name = symbol.as_str();
    let is_letter = |c: char| {
        (c.is_lowercase() || c.is_uppercase()) && matches!(c, 'À'..='ɏ' | 'Α'..='ӿ') && c != 'Σ'
    };
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-=<>!@%:#".contains(c) || is_letter(c);
    !symbol.is_long() && name.starts_with(is_plain) && !is_epsilon(name) && !is_empty_set(name)
}

pub(super) fn spelled(symbol: &Symbol) -> String {
    if is_bare(symbol) {
        symbol.to_string()
    } else {
        quote(symbol.as_str())
    }
}

/// Whether the symbols at the start of `tokens` would read as `eps`.
fn spells_epsilon(tokens: &[Token]) -> bool {
    let letters = tokens.iter().take(3).map(|token| {
        if let Token::Symbol(s) = token {
            s.as_str()
        } else {
            " "
        }
    });
    letters.collect::<String>().eq_ignore_ascii_case("eps")
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tokens = self.tokens();
        for (index, token) in tokens.iter().enumerate() {
            let before = index.checked_sub(1).map(|before| tokens[before]);
            match token {
                Token::Sign(sign) => f.write_str(sign)?,
                Token::Plus => f.write_str("^+")?,
                Token::Power(times) => write!(f, "^{times}")?,
                Token::Symbol(symbol) => {
                    let name = symbol.as_str();
                    let apart = match before {
                        None | Some(Token::Sign("(" | "+" | " + ")) => false,
                        Some(Token::Power(_)) => true,
                        Some(before) => token.needs_quotes() || before.needs_quotes(),
                    };
                    if apart {
                        f.write_str(" ")?;
                    }
                    f.write_str(&spelled(symbol))?;
                    if name.eq_ignore_ascii_case("e") && spells_epsilon(&tokens[index..]) {
                        f.write_str(" ")?;
                    }
                }
            }
        }
        Ok(())
    }
}
