//! Why a language is regular, or context-free, though its form does not show it.

use deltahat_doc::{Text, math, symbols, text};
use deltahat_proof::classes::Insight;
use deltahat_proof::symbolic::{Blocks, Build, Subject};

use super::letters::shape;

const MOST_SHAPES: usize = 4;

fn shapes<'s>(shapes: impl ExactSizeIterator<Item = &'s Blocks>) -> Text {
    match shapes.len() {
        ..=MOST_SHAPES => text!["the form ", Text::join(shapes.map(shape), " or ")],
        many => format!("one of {many} forms made of repeated blocks").into(),
    }
}

/// How a number matters, given its threshold and period.
fn mattering([threshold, period]: [i64; 2]) -> String {
    match (threshold, period) {
        (0, 1) => "does not matter".to_owned(),
        (0, _) => format!("matters only modulo {period}"),
        (_, 1) => format!("matters only up to {threshold}"),
        _ => format!("matters, from {threshold} on, only modulo {period}"),
    }
}

pub fn insight(subject: &Subject, name: &Text, insight: &Insight) -> Text {
    match insight {
        Insight::Given => "It is given in a finite-state form.".into(),
        Insight::Periodic(found) => periodic(subject, name, found),
        Insight::Lengths(cycle) => format!(
            "Whether a word belongs depends on nothing but its length, and that {}.",
            mattering(*cycle)
        )
        .into(),
        Insight::Counters => "A machine can keep the difference between the counts that are \
                              compared. As it reads, that difference either stays within fixed \
                              bounds or can no longer return to 0, so finite memory is enough."
            .into(),
        Insight::Small(variables, bound) => {
            let limit = |it: &String| {
                math(format!(
                    "{it} {} {bound}",
                    if *bound == 0 { "=" } else { "≤" }
                ))
            };
            text![
                "Every word of ",
                name,
                " also fits the description with ",
                Text::join(variables.iter().map(limit), " and "),
                ", because what a larger value adds can be counted to the other parts. That \
                 leaves finitely many cases, and each is finite-state."
            ]
        }
        Insight::Equations => "Read as equations between languages, the rules of its grammar have \
                               a least solution that is regular."
            .into(),
        Insight::Closure(0) => "The regular languages are closed under these operations, and what \
                                is not regular in the operands makes no difference to the result."
            .into(),
        Insight::Closure(tested) => format!(
            "It lies between two regular languages that differ in finitely many words ({tested}), \
             and each of those was tested."
        )
        .into(),
    }
}

fn periodic(subject: &Subject, name: &Text, found: &[(Blocks, Vec<[i64; 2]>)]) -> Text {
    let forms = shapes(found.iter().map(|(shape, _)| shape));
    let mut why = match *subject.build {
        _ if found.is_empty() => return "Its operands leave nothing that is not regular.".into(),
        Build::Boolean(..) | Build::Complement(_) => {
            text![
                "Only on words of ",
                forms,
                " could ",
                name,
                " differ from a regular language."
            ]
        }
        _ => text!["Every word of ", name, " has ", forms, "."],
    };
    let [(shape, cycles)] = found else {
        return text![
            why,
            " In each, an exponent matters only up to a bound, and then by its remainder."
        ];
    };
    let block = |at: usize| {
        text![
            "the number of ",
            symbols(shape[at].unit.text()),
            "’s ",
            mattering(cycles[at])
        ]
    };
    let blocks: Vec<Text> = shape.growing().into_iter().map(block).collect();
    if !blocks.is_empty() {
        why.push(text![
            " In such a word ",
            Text::join(blocks, ", and "),
            ", so finite memory is enough."
        ]);
    }
    why
}

pub fn by_shapes(found: &[Blocks]) -> Text {
    text![
        "Its words of ",
        shapes(found.iter()),
        " fall into cases in which the exponents are tied together only in pairs that do not \
         cross, and each case has a grammar. Its other words, if any, are a regular language. \
         This grammar generates the union."
    ]
}
