//! An argument that is a formula in an unknown, as the word is in `pumping_cases(L, n, a^n b^n)`.
//! The builtin gets it as text, and reads it itself.

use deltahat_core::{ErrorKind, Result};

use super::Parser;
use crate::scan;
use crate::syntax::{Expr, ExprKind};

/// Whether the argument at `place`, from 0, may be a formula in the name before it.
pub(crate) fn may_be_symbolic(function: &str, place: usize) -> bool {
    place == 2 && function.eq_ignore_ascii_case("pumping_cases")
}

impl Parser<'_> {
    /// An expression if the argument is one, and otherwise its text.
    pub(super) fn expression_or_formula(&mut self) -> Result<Expr> {
        let rest = self.peek();
        let start = self.at;
        let mut attempt = self.clone();
        let parsed = attempt.expression();
        let ends_argument = |parsed: &Expr| {
            let after = self.text[parsed.span.end..].trim_start();
            after.starts_with([',', ')']) || after.starts_with("//")
        };
        let is_final = match &parsed {
            Ok(parsed) => ends_argument(parsed),
            Err(error) => error.kind != ErrorKind::Invalid,
        };
        let Some(len) = argument_len(rest).filter(|_| !is_final) else {
            *self = attempt;
            return parsed;
        };
        let formula = rest[..len].trim_end();
        self.at = start + formula.len();
        Ok(Expr {
            kind: ExprKind::Text(formula.to_owned()),
            span: start..self.at,
        })
    }
}

/// The length of `text` up to the comma or bracket that ends an argument.
fn argument_len(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, character) in scan::unquoted(text) {
        match character {
            ',' | ')' if depth == 0 => return (at > 0).then_some(at),
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}
