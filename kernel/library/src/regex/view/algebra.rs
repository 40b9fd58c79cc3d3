//! Working that stays within expressions: the laws, and the closure operations.

use deltahat_core::regex::{Regex, Rewrite, Term, Token};
use deltahat_core::{Recorder, Symbol};
use deltahat_doc::{Doc, Equation, Text, math, sup, text};

use super::{LONGEST_IN_WORKING, identity, term, token, written};
use crate::machine::view::MOST_ROWS;

pub fn simplification(original: &Regex, working: &Recorder<Rewrite>) -> Doc {
    let mut doc = Doc::new();
    let steps = working.steps();
    doc.title("Simplifying by the algebraic laws");
    if !working.is_on() {
        doc.paragraph("The expression is too long for its steps to be shown.");
        return doc;
    }
    if steps.is_empty() {
        doc.paragraph(text!["No law shortens ", term(original.term()), "."]);
        return doc;
    }
    doc.paragraph("Each line applies one law, working from the innermost subexpression outwards.");
    let line = |step: &Rewrite| {
        Equation::new("", "=", term(&step.result)).because(text![
            step.law.name,
            ": ",
            identity(step.law.statement)
        ])
    };
    let first = Equation::new("", "", term(original.term()));
    doc.push(
        [first]
            .into_iter()
            .chain(steps.iter().take(MOST_ROWS).map(line))
            .collect::<Vec<_>>(),
    );
    doc.left_out(
        steps.len().saturating_sub(MOST_ROWS) + working.left_out(),
        "step",
    );
    doc
}

/// An operation that the notation has a sign for: `rule` says what the sign means.
pub fn operator(title: &str, rule: &str, operands: &[&Regex]) -> Doc {
    let mut doc = Doc::new();
    doc.title(format!("{title} of regular expressions"));
    doc.paragraph(text![
        "The notation has an operator for this: ",
        identity(rule),
        "."
    ]);
    let named = ["R", "S"].into_iter().zip(operands);
    doc.push(
        named
            .map(|(letter, operand)| Equation::new(math(letter), "=", term(operand.term())))
            .collect::<Vec<_>>(),
    );
    doc
}

pub fn reversal(regex: &Regex) -> Doc {
    let reversed = |inside: Text| text![math("("), inside, math(")"), sup("R")];
    let raised = |letter: &str| text![math(letter), sup("R")];
    let mut doc = Doc::new();
    doc.title("Reversing a regular expression");
    doc.paragraph(
        "A symbol, ε and ∅ are their own reversals. Only a concatenation changes its order:",
    );
    doc.push(vec![
        Equation::new(
            reversed(math("E + F")),
            "=",
            text![raised("E"), math(" + "), raised("F")],
        ),
        Equation::new(
            reversed(identity("EF")),
            "=",
            text![raised("F"), raised("E")],
        ),
        Equation::new(
            reversed(math("E*")),
            "=",
            text![math("("), raised("E"), math(")*")],
        ),
    ]);
    doc.paragraph("From the inside out:");
    let mut parts = Vec::new();
    let mut pending = vec![regex.term()];
    while let Some(part) = pending.pop().filter(|_| parts.len() < 30) {
        if (part.size() > 1 || parts.is_empty()) && !parts.contains(&part) {
            parts.push(part);
            pending.extend(part.operands());
        }
    }
    let line = |part: &&Term| Equation::new(reversed(term(part)), "=", term(&part.reversed()));
    doc.push(parts.iter().rev().map(line).collect::<Vec<_>>());
    doc
}

/// `function` is the letter by which the map is known.
pub fn substitution(
    title: &str,
    function: &str,
    regex: &Regex,
    images: &[(Symbol, Regex)],
    result: &Regex,
) -> Doc {
    let applied = |inside: Text| text![math(format!("{function}(")), inside, math(")")];
    let mut doc = Doc::new();
    doc.title(format!("{title} on a regular expression"));
    doc.paragraph(
        "The map passes through union, concatenation and star, so each symbol is replaced by its \
         image.",
    );
    let line = |(symbol, image): &(Symbol, Regex)| {
        Equation::new(applied(symbol.into()), "=", term(image.term()))
    };
    doc.push(images.iter().take(MOST_ROWS).map(line).collect::<Vec<_>>());
    let spread = written(regex.term(), LONGEST_IN_WORKING, |piece| match piece {
        Token::Symbol(symbol) if images.iter().any(|(mapped, _)| mapped == *symbol) => {
            applied(token(piece))
        }
        _ => token(piece),
    });
    doc.push(vec![
        Equation::new(applied(term(regex.term())), "=", spread),
        Equation::new("", "=", term(result.term())),
    ]);
    doc
}
