//! Formulas, truth tables and the working of normal forms.

use deltahat_core::complexity::{Assignment, Formula, NormalStep};
use deltahat_core::{Budget, Recorder, Result, Symbol};
use deltahat_doc::{Doc, Equation, Table, Text, Tone, math, name, plural, text};

use crate::machine::view::MOST_ROWS;

const LONGEST_SHOWN: usize = 1_500;
const MOST_TABULATED: usize = 8;
const MOST_VARIABLE_COLUMNS: usize = 24;
const MOST_PART_COLUMNS: usize = 8;

pub fn formula(formula: &Formula) -> Text {
    let mut line = Text::default();
    let mut length = 0;
    formula.write(&mut |piece, is_name| {
        if length < LONGEST_SHOWN {
            line.push(if is_name { name(piece) } else { math(piece) });
        }
        length += piece.chars().count();
    });
    if length > LONGEST_SHOWN {
        line.push(math(" …"));
    }
    line
}

/// The formula, with its measurements if it is long.
pub fn show(shown: &Formula, called: Option<&str>) -> Doc {
    let mut doc = Doc::of(text![
        called
            .map(|called| text![name(called), math(" = ")])
            .unwrap_or_default(),
        formula(shown)
    ]);
    if shown.size() > 100 {
        let clauses = shown
            .clauses()
            .map(|clauses| format!(" in {}", plural(clauses.len(), "clause")))
            .unwrap_or_default();
        doc.callout(
            Tone::Muted,
            format!("{}{clauses}.", plural(shown.variables().len(), "variable")),
        );
    }
    doc
}

fn truth(value: bool) -> Text {
    math(if value { "1" } else { "0" })
}

/// `x = 1, y = 0`.
pub fn assignment(variables: &[Symbol], values: &Assignment) -> Text {
    let binding = |variable: &Symbol| {
        text![
            name(variable.as_str()),
            math(" = "),
            truth(values.get(variable) == Some(&true))
        ]
    };
    let more = (variables.len() > 2 * MOST_VARIABLE_COLUMNS).then(|| math("…"));
    let bindings = variables
        .iter()
        .take(2 * MOST_VARIABLE_COLUMNS)
        .map(binding)
        .chain(more);
    if variables.is_empty() {
        "the empty assignment".into()
    } else {
        Text::join(bindings, ", ")
    }
}

/// The compound parts, innermost first; or, if they are many, the formula alone.
fn parts(whole: &Formula) -> Vec<&Formula> {
    fn collect<'f>(part: &'f Formula, found: &mut Vec<&'f Formula>) {
        for operand in part.operands() {
            collect(operand, found);
        }
        if part.literal().is_none() && part.connective().is_some() && !found.contains(&part) {
            found.push(part);
        }
    }
    let mut found = Vec::new();
    if whole.size() < 100 {
        collect(whole, &mut found);
    }
    if (1..=MOST_PART_COLUMNS).contains(&found.len()) {
        found
    } else {
        vec![whole]
    }
}

pub fn truth_table(whole: &Formula, budget: &Budget) -> Result<Doc> {
    let variables = whole.variables();
    let parts = parts(whole);
    if variables.len() > MOST_VARIABLE_COLUMNS {
        let error =
            deltahat_core::Error::new(format!("this truth table has 2^{} rows", variables.len()));
        return Err(error.with_hint("solve(F) finds a row that is true"));
    }
    let heading = |part: &&Formula| {
        if part.size() < 40 {
            formula(part)
        } else {
            "value".into()
        }
    };
    let mut table = Table::new(
        variables
            .iter()
            .map(|variable| name(variable.as_str()))
            .chain(parts.iter().map(heading)),
    );
    let rows = 1_usize << variables.len().min(MOST_TABULATED);
    table.left_out = (1 << variables.len()) - rows;
    for row in 0..rows {
        budget.tick()?;
        let bits = (0..variables.len())
            .rev()
            .map(|place| row >> place & 1 == 1);
        let values: Assignment = variables.iter().cloned().zip(bits.clone()).collect();
        let cell = |part: &&Formula| {
            let value = part.evaluate(&values);
            truth(value).toned(if value && *part == whole {
                Tone::Good
            } else {
                Tone::Normal
            })
        };
        table.row(bits.map(truth).chain(parts.iter().map(cell)));
    }
    Ok(Doc::of(table))
}

/// The value of each part under one assignment.
pub fn evaluation(whole: &Formula, values: &Assignment) -> Doc {
    let line = |part: &Formula| Equation::new(formula(part), "=", truth(part.evaluate(values)));
    Doc::of(parts(whole).into_iter().map(line).collect::<Vec<_>>())
}

pub fn normal_form(title: &str, original: &Formula, working: &Recorder<NormalStep>) -> Doc {
    let mut doc = Doc::new();
    let steps = working.steps();
    doc.title(title);
    if steps.is_empty() {
        doc.paragraph("The formula is in this form already.");
        return doc;
    }
    let line = |step: &NormalStep| Equation::new("", "≡", formula(&step.result)).because(step.rule);
    let first = Equation::new("", "", formula(original));
    doc.push(
        [first]
            .into_iter()
            .chain(steps.iter().take(MOST_ROWS).map(line))
            .collect::<Vec<_>>(),
    );
    if steps.len() > MOST_ROWS {
        doc.left_out(steps.len() - MOST_ROWS + working.left_out(), "step");
    }
    doc
}

pub fn encoding(encoded: &Formula) -> Doc {
    let mut doc = Doc::new();
    let variables = encoded.variables();
    doc.title("A formula as a word").paragraph(
        "A language needs a fixed alphabet, so the ith variable is written as x followed by i in \
         binary, and only ∧, ∨, ¬ and brackets join them.",
    );
    let line = |(variable, number): (&Symbol, usize)| {
        Equation::new(
            name(variable.as_str()),
            "↦",
            deltahat_doc::symbols(format!("x{number:b}")),
        )
    };
    doc.push(
        variables
            .iter()
            .zip(1..)
            .take(MOST_ROWS)
            .map(line)
            .collect::<Vec<_>>(),
    );
    doc
}
