//! The reasons and working for emptiness, finiteness, ambiguity and normal forms.

use deltahat_core::Recorder;
use deltahat_core::grammar::{
    Ambiguity, Finiteness, Form, Grammar, Letter, ShortestStep, Unambiguous, VariableId,
};
use deltahat_doc::{Doc, Text, math, plural, text};

use super::derivation::{derivation, trees};
use super::notation::{listed, table};
use super::stages::prose;
use super::{form, letter, rule};

pub fn shortest_working(title: Text, grammar: &Grammar, steps: &Recorder<ShortestStep>) -> Doc {
    let mut doc = Doc::new();
    doc.title(title).paragraph(
        "A rule gives a word once every variable on its right has one. Take the first such word \
         each time, shortest and then in alphabetical order. The language is empty exactly if the \
         start variable never gets a word.",
    );
    let rows = steps.steps().iter().map(|step| {
        [
            form(grammar, grammar.rules()[step.rule].left()),
            Text::from(&step.word),
            rule(grammar, step.rule),
        ]
    });
    match rows.len() {
        0 => doc.paragraph("No rule gives a word to begin with."),
        _ => doc.push(table(
            ["Variable", "First word", "By"],
            rows,
            steps.left_out(),
        )),
    };
    doc
}

/// The sentence, and the evidence under it.
pub fn finiteness(grammar: &Grammar, finiteness: &Finiteness) -> (Text, Doc) {
    let reason = match finiteness {
        Finiteness::Finite(None) => "The language is empty.".into(),
        Finiteness::Finite(Some(usize::MAX)) => {
            "No useful variable derives itself with anything beside it.".into()
        }
        Finiteness::Finite(Some(longest)) => format!(
            "No useful variable derives itself with anything beside it, and the longest word has \
             {}.",
            plural(*longest, "symbol")
        )
        .into(),
        Finiteness::Infinite(cycle) => {
            let head = cycle
                .steps()
                .first()
                .map(|step| form(grammar, grammar.rules()[step.rule].left()))
                .unwrap_or_default();
            let reason = text![
                head,
                " is useful and derives itself with more beside it, so there are ever longer \
                 words."
            ];
            return (reason, derivation(grammar, cycle));
        }
    };
    (reason, Doc::new())
}

pub fn finiteness_working(called: Text) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["Whether the language of ", called, " is finite"])
        .paragraph(prose(
            "Without useless variables, the language is infinite exactly if $A ⇒* αAβ$ for some \
             variable $A$, where $αβ$ derives a word other than $ε$. So look in the dependency \
             graph for a cycle that passes through a rule with such a symbol beside the cycle.",
        ));
    doc
}

/// The sentence, and the evidence under it. `reduced` is the grammar without its useless variables.
pub fn ambiguity(grammar: &Grammar, reduced: &Grammar, ambiguity: &Ambiguity) -> (Text, Doc) {
    let the = if reduced.rules().len() < grammar.rules().len() {
        "Without the useless rules, the"
    } else {
        "The"
    };
    let by_table = |table: &str| {
        format!("{the} {table} table has no conflict, so every word has just one parse tree.")
            .into()
    };
    let reason = match ambiguity {
        Ambiguity::Ambiguous(word, two) => {
            return (
                text![word, " is the first word with two parse trees."],
                trees(grammar, two),
            );
        }
        Ambiguity::Unambiguous(Unambiguous::Ll1) => by_table("LL(1)"),
        Ambiguity::Unambiguous(Unambiguous::Slr) => by_table("SLR(1)"),
        Ambiguity::Unambiguous(Unambiguous::Lr1) => by_table("canonical LR(1)"),
        Ambiguity::Unambiguous(_) => {
            "The language is finite, and each of its words has just one parse tree.".into()
        }
        Ambiguity::Unknown(length) => {
            format!("No word up to length {length} has two parse trees, but a longer one may.")
                .into()
        }
    };
    (reason, Doc::new())
}

pub fn ambiguity_working(
    called: Text,
    grammar: &Grammar,
    ambiguity: &Ambiguity,
    cleared: &Recorder<usize>,
) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["Whether ", called, " is ambiguous"])
        .paragraph(
            "A grammar is ambiguous if some word has two parse trees, or equally two leftmost \
             derivations. No algorithm decides this for every grammar. A parsing table with no \
             conflict rules it out; otherwise the words are tried in order.",
        );
    let counts: Vec<(usize, usize)> = cleared
        .steps()
        .iter()
        .copied()
        .enumerate()
        .filter(|(_, count)| *count > 0)
        .collect();
    if !counts.is_empty() {
        let rows = counts
            .iter()
            .map(|&(length, count)| [length.into(), count.into()]);
        doc.push(table(
            ["Length", "Words, each with one tree"],
            rows,
            cleared.left_out(),
        ));
    }
    if let Ambiguity::Ambiguous(word, two) = ambiguity {
        doc.step(text!["Two leftmost derivations of ", word]);
        doc.columns(two.iter().map(|tree| derivation(grammar, &tree.leftmost())));
    }
    doc
}

/// Whether the rules have Chomsky or Greibach normal form, and the first that does not.
pub fn normal_form(grammar: &Grammar, wanted: Form) -> Text {
    let shape = prose(match wanted {
        Form::Chomsky => "$A → BC$ or $A → a$",
        _ => "$A → aγ$, with only variables in $γ$",
    });
    let Some(index) = grammar.violation(wanted) else {
        let erases = grammar.rules().iter().any(|rule| rule.right().is_empty());
        let except = if erases {
            ", but for the ε-rule of a start variable that is on no right side"
        } else {
            ""
        };
        return text!["Every rule is ", shape, except, "."];
    };
    match grammar.rules()[index].right() {
        [] => {
            text![
                rule(grammar, index),
                " is an ε-rule, which only a start variable that is on no right side may have."
            ]
        }
        _ => text![rule(grammar, index), " is not of the form ", shape, "."],
    }
}

pub fn left_recursion(grammar: &Grammar, recursive: &[VariableId]) -> Text {
    let names = recursive
        .iter()
        .map(|&variable| letter(grammar, Letter::from(variable)))
        .collect();
    match recursive {
        [] => text!["No variable ", math("A"), " has ", math("A ⇒⁺ Aα"), "."],
        [_] => text![
            listed(names, "and"),
            " derives a form that starts with itself."
        ],
        _ => text![
            listed(names, "and"),
            " are left-recursive: each derives a form that starts with itself."
        ],
    }
}
