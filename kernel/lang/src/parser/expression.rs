//! Operators. Each is a call of a builtin, so it is overloaded and explained like any other.

use deltahat_core::{Error, Result, Span};

use super::Parser;
use crate::scan;
use crate::syntax::{Choice, Expr, ExprKind, Invocation};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Equivalence,
    Implication,
    Or,
    And,
    Comparison,
    Range,
    Sum,
    Intersection,
    Product,
    Prefix,
}

#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Plain,
    Negated,
    Swapped,
}

/// A spelling that begins another comes after it.
const INFIX: &[(&[&str], Level, &str, Reading)] = &[
    (
        &["iff", "<=>", "<->", "↔", "⇔", "⟺"],
        Level::Equivalence,
        "equivalent",
        Reading::Plain,
    ),
    (
        &["implies", "=>", "->", "→"],
        Level::Implication,
        "",
        Reading::Plain,
    ),
    (&["...", "..", "…"], Level::Range, "range", Reading::Plain),
    (&["or", "∨"], Level::Or, "either", Reading::Plain),
    (&["and", "∧"], Level::And, "both", Reading::Plain),
    (
        &["==", "≡"],
        Level::Comparison,
        "equivalent",
        Reading::Plain,
    ),
    (
        &["!=", "≠"],
        Level::Comparison,
        "equivalent",
        Reading::Negated,
    ),
    (
        &["<=", "⊆", "≤"],
        Level::Comparison,
        "subset",
        Reading::Plain,
    ),
    (
        &[">=", "⊇", "≥"],
        Level::Comparison,
        "subset",
        Reading::Swapped,
    ),
    (&["⊈"], Level::Comparison, "subset", Reading::Negated),
    (
        &["<", "⊊"],
        Level::Comparison,
        "proper_subset",
        Reading::Plain,
    ),
    (
        &[">", "⊋"],
        Level::Comparison,
        "proper_subset",
        Reading::Swapped,
    ),
    (&["in", "∈"], Level::Comparison, "member", Reading::Plain),
    (
        &["not in", "∉"],
        Level::Comparison,
        "member",
        Reading::Negated,
    ),
    (&["|", "∪", "+"], Level::Sum, "union", Reading::Plain),
    (&["-", "\\", "∖"], Level::Sum, "difference", Reading::Plain),
    (
        &["△", "⊕"],
        Level::Sum,
        "symmetric_difference",
        Reading::Plain,
    ),
    (
        &["&", "∩"],
        Level::Intersection,
        "intersection",
        Reading::Plain,
    ),
    (&[".", "·", "∘"], Level::Product, "concat", Reading::Plain),
    (&["*"], Level::Product, "times", Reading::Plain),
    (&["%"], Level::Product, "remainder", Reading::Plain),
];

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Expr> {
        self.above(None)
    }

    pub(super) fn operand_of_comparison(&mut self) -> Result<Expr> {
        self.above(Some(Level::Comparison))
    }

    /// An expression whose operators all bind more tightly than `floor`.
    fn above(&mut self, floor: Option<Level>) -> Result<Expr> {
        let depth = self.depth;
        self.descend()?;
        let mut left = self.prefixed()?;
        let mut compared = false;
        while let Some((head, level, function, reading)) =
            self.infix().filter(|found| Some(found.1) > floor)
        {
            if level == Level::Comparison && std::mem::replace(&mut compared, true) {
                return Err(Error::new("comparisons do not chain here")
                    .at(head)
                    .with_hint("join two with `and`"));
            }
            self.at = head.end;
            let is_last = |rest: &str| rest.starts_with(['\n', ';', ',', ')', '.', '=', '&', '|']);
            if &self.text[head.clone()] == "+" && is_last(self.peek()) {
                let error = Error::new("this `+` has nothing on its right").at(head);
                return Err(error.with_hint("one or more words of A is written A^+"));
            }
            self.descend()?;
            if level == Level::Implication {
                left = self.implication(left)?;
                continue;
            }
            let right = self.above(Some(level))?;
            let span = left.span.start..right.span.end;
            let operands = if reading == Reading::Swapped {
                vec![right, left]
            } else {
                vec![left, right]
            };
            left = call(function, head, operands, span.clone());
            if reading == Reading::Negated {
                left = Expr {
                    kind: ExprKind::Not(Box::new(left)),
                    span,
                };
            }
        }
        self.depth = depth;
        Ok(left)
    }

    /// What follows the sign of an implication. `p => q => r` is `p => (q => r)`.
    fn implication(&mut self, condition: Expr) -> Result<Expr> {
        let then = self.above(Some(Level::Equivalence))?;
        Ok(Expr {
            span: condition.span.start..then.span.end,
            kind: ExprKind::Choice(Box::new(Choice {
                condition,
                then,
                otherwise: None,
            })),
        })
    }

    fn infix(&mut self) -> Option<(Span, Level, &'static str, Reading)> {
        let rest = self.peek();
        let is_next = |spelling: &&&str| {
            let is_word = spelling.starts_with(scan::is_name_start);
            rest.get(..spelling.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(spelling))
                && !(is_word
                    && rest[spelling.len()..].starts_with(|c| c != '\'' && scan::is_name_part(c)))
        };
        INFIX
            .iter()
            .find_map(|&(spellings, level, function, reading)| {
                spellings
                    .iter()
                    .find(is_next)
                    .map(|sign| (self.at..self.at + sign.len(), level, function, reading))
            })
    }

    fn prefixed(&mut self) -> Result<Expr> {
        if let Some(choice) = self.choice()? {
            return Ok(choice);
        }
        if let Some(claim) = self.quantified()? {
            return Ok(claim);
        }
        let start = self.at;
        if self.eat_word("not") {
            let operand = self.above(Some(Level::And))?;
            return Ok(Expr {
                span: start..operand.span.end,
                kind: ExprKind::Not(Box::new(operand)),
            });
        }
        let negative = self.eat("-");
        if !negative && !self.eat("~") && !self.eat("¬") {
            return self.postfixed();
        }
        let head = start..self.at;
        let operand = self.above(Some(Level::Prefix))?;
        let span = start..operand.span.end;
        Ok(if negative {
            let zero = Expr {
                kind: ExprKind::Number(0.into()),
                span: head.clone(),
            };
            call("difference", head, vec![zero, operand], span)
        } else {
            call("complement", head, vec![operand], span)
        })
    }

    /// `list[n]`, from its bracket.
    fn indexed(&mut self, list: Expr) -> Result<Expr> {
        let start = self.at;
        self.descend()?;
        let mut arguments = self.separated("]", Self::expression)?;
        if arguments.len() != 1 {
            let error = Error::new("one number goes in these brackets").at(start..self.at);
            return Err(error.with_hint("the first member of a list is list[1]"));
        }
        let span = list.span.start..self.at;
        arguments.insert(0, list);
        Ok(call("item", start..self.at, arguments, span))
    }

    fn postfixed(&mut self) -> Result<Expr> {
        let mut operand = self.primary()?;
        let mut follows_exponent = false;
        loop {
            let rest = self.peek();
            let start = self.at;
            if start == operand.span.end && rest.starts_with('[') {
                operand = self.indexed(operand)?;
                continue;
            }
            let mut exponent = None;
            let function = if rest
                .strip_prefix('*')
                .is_some_and(|after| !starts_operand(after) || self.is_at_keyword(after))
            {
                self.at += 1;
                "star"
            } else if self.eat("^*") {
                "star"
            } else if self.eat("^+") || self.eat("⁺") {
                "plus"
            } else if self.eat("ᴿ") {
                "reverse"
            } else if self.eat("^") {
                if self.eat_word("R") {
                    "reverse"
                } else {
                    exponent = Some(self.primary()?);
                    "power"
                }
            } else {
                return Ok(operand);
            };
            if std::mem::replace(&mut follows_exponent, exponent.is_some()) && exponent.is_some() {
                let error =
                    Error::new("two exponents in a row can be read in two ways").at(start..self.at);
                return Err(error.with_hint("write 2^(3^2) or (2^3)^2"));
            }
            self.descend()?;
            let span = operand.span.start..self.at;
            operand = call(
                function,
                start..self.at,
                [operand].into_iter().chain(exponent).collect(),
                span,
            );
        }
    }
}

/// Tells the `*` of `2 * n` from the star of `A* . B`.
fn starts_operand(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '\t']);
    let is_operator = ["in", "not", "and", "or"]
        .iter()
        .any(|word| scan::name(text).eq_ignore_ascii_case(word));
    !is_operator
        && text.starts_with(|c: char| scan::is_name_start(c) || c.is_ascii_digit() || c == '(')
}

fn call(function: &str, head: Span, arguments: Vec<Expr>, span: Span) -> Expr {
    let invocation = Invocation {
        function: function.to_owned(),
        is_operator: true,
        head,
        arguments,
        options: Vec::new(),
    };
    Expr {
        kind: ExprKind::Call(invocation),
        span,
    }
}
