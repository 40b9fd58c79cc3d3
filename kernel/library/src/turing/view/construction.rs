//! The working of a construction on Turing machines: its idea, then its moves by their jobs.

use deltahat_core::grammar::Grammar;
use deltahat_core::turing::{GrammarRule, Reads, Role, Rule, RulePart, Run, Tm};
use deltahat_core::{Recorder, Symbol, Word};
use deltahat_doc::{Doc, Equation, Table, Text, Tone, math, name, plural, text};

use super::machine::{state, symbol};
use super::methods::{GRAMMAR, Method};
use super::trace::strips;
use crate::grammar::view::form;

const MOST_RULES_SHOWN: usize = 30;
const MOST_READS_SHOWN: usize = 8;

/// The title, the idea, and a section for each job that has a rule.
fn outline<Step>(
    method: &Method,
    steps: &Recorder<Step>,
    role: impl Fn(&Step) -> Role,
    list: impl Fn(&[&Step]) -> Doc,
) -> Doc {
    let mut doc = Doc::new();
    doc.title(method.title).paragraph(method.idea);
    for (job, heading, about) in method.parts {
        let rules: Vec<&Step> = steps
            .steps()
            .iter()
            .filter(|step| role(step) == *job)
            .collect();
        if !rules.is_empty() || steps.left_out() > 0 {
            doc.step(*heading).paragraph(*about).append(list(&rules));
        }
    }
    if steps.left_out() > 0 {
        doc.callout(
            Tone::Muted,
            format!(
                "{} not listed or counted above.",
                plural(steps.left_out(), "more rule")
            ),
        );
    }
    doc.step("Why it works").paragraph(method.conclusion);
    doc
}

pub fn working(method: &Method, result: &Tm, rules: &Recorder<Rule>) -> Doc {
    outline(
        method,
        rules,
        |rule| rule.role,
        |rules| {
            if rules.is_empty() {
                Doc::new()
            } else {
                Doc::of(table(result, rules))
            }
        },
    )
}

fn table(machine: &Tm, rules: &[&Rule]) -> Table {
    let shown = &rules[..rules.len().min(MOST_RULES_SHOWN)];
    let touches = |tape: &usize| {
        shown
            .iter()
            .flat_map(|rule| &rule.parts)
            .any(|part| part.tape == *tape)
    };
    let tapes: Vec<usize> = (0..machine.heads()).filter(touches).collect();
    let noun = if machine.heads() > machine.tapes() {
        "Head"
    } else {
        "Tape"
    };
    let heading = |tape: &usize| {
        if machine.heads() == 1 {
            "Read / write, move".to_owned()
        } else {
            format!("{noun} {}", tape + 1)
        }
    };
    let mut table = Table::new(
        ["From".to_owned()]
            .into_iter()
            .chain(tapes.iter().map(heading))
            .chain(["To".to_owned()]),
    );
    for rule in shown {
        let on = |tape: &usize| {
            rule.parts
                .iter()
                .find(|part| part.tape == *tape)
                .map(|found| part(machine, found))
        };
        let cells = tapes.iter().map(|tape| on(tape).unwrap_or_default());
        table.row(
            [state(machine, rule.from)]
                .into_iter()
                .chain(cells)
                .chain([state(machine, rule.to)]),
        );
    }
    table.left_out = rules.len() - shown.len();
    table
}

/// `a / x, R`; a part that writes nothing new is `a, R`.
fn part(machine: &Tm, part: &RulePart) -> Text {
    let reads = match &part.reads {
        Reads::OneOf(symbols) => {
            let more = (symbols.len() > MOST_READS_SHOWN).then(|| math("…"));
            Text::join(
                symbols
                    .iter()
                    .take(MOST_READS_SHOWN)
                    .map(Text::from)
                    .chain(more),
                " or ",
            )
        }
        Reads::NotBlank => text!["not ", symbol(machine, machine.blank())],
        _ => "any".into(),
    };
    let is_new = |write: &&Symbol| part.reads != Reads::OneOf(vec![Symbol::clone(write)]);
    let write = part
        .write
        .as_ref()
        .filter(is_new)
        .map(|write| text![math(" / "), write])
        .unwrap_or_default();
    text![reads, write, math(format!(", {}", part.shift.letter()))]
}

/// The tapes of the given and the new machine when both have accepted `word`.
pub fn example(word: &Word, runs: [(&str, &Tm, &Run); 2]) -> Doc {
    let mut doc = Doc::new();
    doc.step(text!["An example: ", word]);
    for (which, machine, run) in runs {
        doc.paragraph(format!(
            "The {which} machine accepts after {}, and ends like this.",
            plural(run.steps(), "step")
        ));
        for strip in strips(machine, run.last(), run.last()) {
            doc.push(strip);
        }
    }
    doc
}

pub fn grammar_working(grammar: &Grammar, rules: &Recorder<GrammarRule>) -> Doc {
    let list = |rules: &[&GrammarRule]| {
        let line = |rule: &&GrammarRule| {
            Equation::new(form(grammar, &rule.left), "→", form(grammar, &rule.right))
        };
        let mut doc = Doc::of(
            rules
                .iter()
                .take(MOST_RULES_SHOWN)
                .map(line)
                .collect::<Vec<_>>(),
        );
        if rules.len() > MOST_RULES_SHOWN {
            doc.callout(
                Tone::Muted,
                format!(
                    "The first {MOST_RULES_SHOWN} of {} such rules.",
                    rules.len()
                ),
            );
        }
        doc
    };
    outline(&GRAMMAR, rules, |rule| rule.role, list)
}

/// How the machine for a grammar of any type works.
pub fn undoing_working(grammar: &Grammar) -> Doc {
    let start = name(grammar.name(grammar.start()));
    let mut doc = Doc::new();
    doc.title("From a grammar to a Turing machine").paragraph(
        "The machine runs a derivation backwards. Its tape always holds a form from which the \
         grammar derives the input.",
    );
    doc.bullets([
        text![
            "In ",
            name("choose"),
            ", accept if the tape holds only ",
            start,
            "."
        ],
        text![
            "In ",
            name("seek"),
            ", move right, and guess a place and a rule."
        ],
        text![
            "Read the right side of the rule there, and write its left side over it. The state ",
            name("r2.1"),
            " has read one symbol of rule 2, and so on."
        ],
        "If the two sides differ in length, shift the rest of the tape to fit.".into(),
        text![
            "In ",
            name("rewind"),
            ", go back to the left end, and repeat."
        ],
    ]);
    doc.paragraph(
        "Some choice of guesses accepts exactly when the input has a derivation. If no rule \
         shortens a form, the tape never grows: the machine needs only the cells of its input, as \
         a linear bounded automaton does.",
    );
    doc
}
