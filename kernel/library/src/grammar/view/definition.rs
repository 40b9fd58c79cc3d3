//! A grammar as its definition: the rules, the tuple and the Chomsky type.

use deltahat_core::grammar::{Form, Grammar, Helper};
use deltahat_doc::{Doc, Equation, Text, code, math, name, plural, strong, text, tuple};

use super::notation::listed;
use super::stages::prose;
use super::{letter, rule, rules};
use crate::machine::view::abridged_set;

pub fn definition(grammar: &Grammar, called: Option<&str>) -> Doc {
    let parts = [
        math("V"),
        math("T"),
        math("P"),
        letter(grammar, grammar.start()),
    ];
    let tuple = vec![
        Equation::new(name(called.unwrap_or("G")), "=", tuple(parts)),
        Equation::new(
            math("V"),
            "=",
            abridged_set(
                grammar
                    .variables()
                    .map(|variable| letter(grammar, variable)),
            ),
        ),
        Equation::new(
            math("T"),
            "=",
            abridged_set(grammar.alphabet().symbols().iter().map(Text::from)),
        ),
        Equation::new(math("P"), ":", plural(grammar.rules().len(), "rule")),
    ];
    let mut doc = Doc::new();
    doc.columns([rules(grammar), Doc::of(tuple)])
        .paragraph(type_reason(grammar));
    doc
}

/// What each variable that was added for EBNF stands for.
pub fn helper_meanings(helpers: &[Helper]) -> Text {
    let meaning = |helper: &Helper| text![name(&helper.name), " for ", code(&helper.meaning)];
    let meanings = listed(helpers.iter().map(meaning).collect(), "and");
    text!["New variables stand for the parts in EBNF: ", meanings, "."]
}

/// The Chomsky type, why the grammar has it, and which rule keeps it from the next.
pub fn type_reason(grammar: &Grammar) -> Text {
    let breach = |form| grammar.violation(form).map(|index| rule(grammar, index));
    let linear = |side: &str, shape: &'static str| {
        let shapes = prose(shape);
        text![
            strong(format!("Type 3 ({side}-linear):")),
            " every rule is ",
            shapes,
            " for a word ",
            math("w"),
            "."
        ]
    };
    let Some(not_right) = breach(Form::RightLinear) else {
        return linear("right", "$A → wB$ or $A → w$");
    };
    let Some(not_left) = breach(Form::LeftLinear) else {
        return linear("left", "$A → Bw$ or $A → w$");
    };
    let Some(not_free) = breach(Form::ContextFree) else {
        let neither = grammar.rules().iter().enumerate().find(|(_, rule)| {
            let inner = rule
                .right()
                .iter()
                .skip(1)
                .rev()
                .skip(1)
                .any(|letter| letter.variable().is_some());
            inner || rule.variables().count() > 1
        });
        let why = match neither {
            Some((index, _)) => text![rule(grammar, index), " is neither right- nor left-linear"],
            None => text![
                not_right,
                " is not right-linear and ",
                not_left,
                " is not left-linear"
            ],
        };
        return text![
            strong("Type 2 (context-free):"),
            " every left side is one variable. Not type 3: ",
            why,
            "."
        ];
    };
    let not_type_2 = text![
        " Not type 2: the left side of ",
        not_free,
        " is not one variable."
    ];
    match breach(Form::NonContracting) {
        None => {
            let erases = grammar.rules().iter().any(|rule| rule.right().is_empty());
            let except = if erases {
                ", but for the ε-rule of a start variable that is on no right side"
            } else {
                ""
            };
            text![
                strong("Type 1 (context-sensitive):"),
                " no rule shortens a form",
                except,
                ".",
                not_type_2
            ]
        }
        Some(shortens) => {
            text![
                strong("Type 0 (unrestricted)."),
                " Not type 1: ",
                shortens,
                " shortens a form.",
                not_type_2
            ]
        }
    }
}
