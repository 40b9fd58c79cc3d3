//! The working of the constructions that give a grammar.

use std::collections::HashSet;

use deltahat_core::grammar::Grammar;
use deltahat_core::pushdown::{Acceptance, Move, Pda, TripleStep};
use deltahat_core::{Recorder, StateId, Symbol};
use deltahat_doc::{Doc, Equation, Table, Text, Tone, math, name, text};

use super::machine::{definition, move_text, state};
use crate::grammar::view::{form, rules};
use crate::machine::view::MOST_ROWS;

/// A move with more rules than this is shown by their pattern.
const MOST_RULES_OF_A_MOVE: usize = 27;
const MOST_MOVES_WORKED: usize = 40;

/// The triple construction on `given`.
pub fn from_pda(given: &Pda, recorder: &Recorder<TripleStep>) -> Doc {
    let mut doc = Doc::new();
    doc.title("From a PDA to a grammar").paragraph(
        "The variable [p,X,q] derives the words that the machine can read while it goes from p to \
         q and takes X off the stack, with all that replaces X on the way.",
    );
    let [TripleStep::Prepared(pda), TripleStep::Useful(useful), ..] = recorder.steps() else {
        return doc;
    };
    if pda != given {
        let reason = match given.acceptance() {
            Acceptance::EmptyStack => {
                "So the stack gets a bottom marker, which a new last state pops."
            }
            Acceptance::FinalStates(_) => {
                "So the stack gets a bottom marker, and the final states lead to a new state that \
                 empties it."
            }
        };
        let pops = if given.moves().iter().all(|step| step.pop.len() == 1) {
            ""
        } else {
            " A move that pops nothing now pops the top and puts it back; one that pops \
                 several takes them in turn."
        };
        doc.step("Prepare the machine");
        doc.paragraph(format!(
            "The construction needs acceptance by empty stack, and one symbol popped in each \
             move. {reason}{pops}"
        ));
        doc.append(definition(pda, None));
    }
    all_rules(pda, useful, &mut doc);
    doc.step("Remove the useless variables");
    doc.paragraph("Only the variables that derive a word, and that the start leads to, are kept.");
    tidying(recorder, &mut doc);
    doc
}

/// Whether a rule is marked as useful or useless. A pattern of rules is neither.
#[derive(Clone, Copy, PartialEq)]
enum Marking {
    ByUse,
    Plain,
}

fn all_rules(pda: &Pda, useful: &Grammar, doc: &mut Doc) {
    let known: HashSet<&str> = useful
        .variables()
        .map(|variable| useful.name(variable))
        .collect();
    let triple = |from: &str, top: &Symbol, to: &str| format!("[{from},{top},{to}]");
    let line = |head: String, read: Option<&Symbol>, body: Vec<String>, marking: Marking| {
        let is_useless = body
            .iter()
            .chain([&head])
            .any(|variable| variable != "S" && !known.contains(variable.as_str()));
        let right = Text::join(
            read.map(Text::from)
                .into_iter()
                .chain(body.into_iter().map(name)),
            math(" "),
        );
        let right = if right.is_empty() { math("ε") } else { right };
        let tone = if marking == Marking::ByUse && is_useless {
            Tone::Muted
        } else {
            Tone::Normal
        };
        let reason = if marking == Marking::ByUse && !is_useless {
            "useful"
        } else {
            ""
        };
        Equation::new(name(head).toned(tone), "→", right.toned(tone)).because(reason)
    };
    let states = pda.states();
    let rule = |step: &Move, ends: &[&str], marking: Marking| {
        let stops: Vec<&str> = [states.get(step.to)]
            .into_iter()
            .chain(ends.iter().copied())
            .collect();
        let body = step
            .push
            .iter()
            .zip(stops.windows(2))
            .map(|(symbol, pair)| triple(pair[0], symbol, pair[1]));
        line(
            triple(states.get(step.from), &step.pop[0], stops[ends.len()]),
            step.read.as_ref(),
            body.collect(),
            marking,
        )
    };

    doc.step("Rules for the start");
    doc.paragraph(text![
        "The machine starts in ",
        state(pda, pda.start()),
        " and may empty its stack in any state. The rules that will prove useful are marked."
    ]);
    let start = |end| {
        pda.bottom()
            .map(|bottom| triple(states.get(pda.start()), bottom, states.get(end)))
    };
    doc.push(
        states
            .ids()
            .take(MOST_RULES_OF_A_MOVE)
            .map(|end| {
                line(
                    "S".into(),
                    None,
                    start(end).into_iter().collect(),
                    Marking::ByUse,
                )
            })
            .collect::<Vec<_>>(),
    );
    doc.left_out(states.len().saturating_sub(MOST_RULES_OF_A_MOVE), "rule");
    doc.step("Rules for each move").paragraph(
        "δ(p, a, X) ∋ (q, ε) gives [p,X,q] → a. A move that pushes Y₁…Yₖ gives [p,X,rₖ] → a \
         [q,Y₁,r₁] [r₁,Y₂,r₂] … for every choice of the states r₁, …, rₖ.",
    );
    for (index, step) in pda.moves().iter().enumerate().take(MOST_MOVES_WORKED) {
        let pushed = step.push.len();
        let heading = text![format!("Move {}, ", index + 1), move_text(pda, index), ":"];
        let count = u32::try_from(pushed)
            .ok()
            .and_then(|pushed| states.len().checked_pow(pushed));
        doc.paragraph(heading);
        match count.filter(|&count| count <= MOST_RULES_OF_A_MOVE) {
            _ if pushed > MOST_RULES_OF_A_MOVE => {
                doc.callout(Tone::Muted, "Its rules are too long to write out.")
            }
            Some(count) => {
                let digit = |choice: usize, place: usize| {
                    choice / states.len().pow((pushed - 1 - place) as u32) % states.len()
                };
                let ends = |choice| {
                    (0..pushed)
                        .map(|place| states.get(StateId::new(digit(choice, place))))
                        .collect::<Vec<_>>()
                };
                doc.push(
                    (0..count)
                        .map(|choice| rule(step, &ends(choice), Marking::ByUse))
                        .collect::<Vec<_>>(),
                )
            }
            None => {
                let ends: Vec<String> = (1..=pushed).map(|place| format!("r{place}")).collect();
                let pattern = rule(
                    step,
                    &ends.iter().map(String::as_str).collect::<Vec<_>>(),
                    Marking::Plain,
                );
                doc.push(vec![pattern.because(format!(
                    "for all {} choices",
                    count.map_or("the".into(), |count| count.to_string())
                ))])
            }
        };
    }
    doc.left_out(pda.moves().len().saturating_sub(MOST_MOVES_WORKED), "move");
}

/// The product of a grammar and a DFA.
pub fn intersection(recorder: &Recorder<TripleStep>) -> Doc {
    let mut doc = Doc::new();
    doc.title("The product of a grammar and a DFA");
    doc.paragraph(
        "The variable [p,X,q] derives the words of X that take the DFA from p to q. There are \
         three sorts of rule:",
    );
    doc.bullets([
        "S → [s,V,f], for the start state s, the old start variable V and each final state f."
            .into(),
        "[p,A,q] → [p,X₁,r₁] [r₁,X₂,r₂] … [rₖ₋₁,Xₖ,q], for each rule A → X₁…Xₖ and each choice of \
         states; A → ε gives [p,A,p] → ε."
            .into(),
        "[p,a,q] → a, for each move of the DFA from p to q on a.".into(),
    ]);
    doc.step("The useful rules")
        .paragraph("These are the rules that take part in the derivation of some word.");
    tidying(recorder, &mut doc);
    doc
}

/// The useful rules, and what becomes of each of their variables.
fn tidying(recorder: &Recorder<TripleStep>, doc: &mut Doc) {
    let useful = recorder.steps().iter().find_map(|step| {
        if let TripleStep::Useful(useful) = step {
            Some(useful)
        } else {
            None
        }
    });
    let Some(useful) = useful else { return };
    doc.append(rules(useful));
    if useful
        .variables()
        .any(|variable| useful.name(variable).starts_with('P'))
    {
        doc.callout(
            Tone::Muted,
            "To keep their number down, long rules are cut into pairs: each P stands for the \
             first part of one.",
        );
    }
    if useful.rules().is_empty() {
        return;
    }
    let mut table = Table::new(["Variable", "Becomes", ""]).with_row_heads();
    let renamed = |old| {
        recorder.steps().iter().find_map(|step| match step {
            TripleStep::Renamed(variable, new) if Some(*variable) == old => Some(name(new)),
            _ => None,
        })
    };
    for step in recorder.steps().iter().take(MOST_ROWS) {
        match step {
            TripleStep::Renamed(old, new) => {
                table.row([name(useful.name(*old)), name(new), "a new name".into()])
            }
            TripleStep::Inlined(old, meaning) if *old != useful.start() => {
                let meaning = renamed(meaning.and_then(|letter| letter.variable()))
                    .unwrap_or_else(|| form(useful, meaning.as_slice()));
                table.row([name(useful.name(*old)), meaning, "by its only rule".into()]);
            }
            _ => {}
        }
    }
    table.left_out = (useful.variables().len() + 2).saturating_sub(MOST_ROWS);
    doc.step("Rename and simplify");
    doc.paragraph(
        "A variable whose only right side is one symbol, or ε, is replaced by it. The others get \
         short names.",
    )
    .push(table);
}

/// An operation on grammars: the operands with their names, then what is done and why that is
/// right.
pub fn operation(
    title: &str,
    operands: &[(Text, &Grammar)],
    rule: impl Into<Text>,
    conclusion: &str,
) -> Doc {
    let mut doc = Doc::new();
    let operand = |(label, grammar): &(Text, &Grammar)| {
        let mut column = Doc::of(text!["The rules of ", label, ":"]);
        column.append(rules(grammar));
        column
    };
    doc.title(title)
        .columns(operands.iter().take(12).map(operand));
    doc.step("The construction")
        .paragraph(rule)
        .step("Why it is right")
        .paragraph(conclusion);
    doc
}

/// The rules of the new start variable of `result`, as running text.
pub fn start_rules(result: &Grammar) -> Text {
    let rights = result
        .rules_of(result.start())
        .iter()
        .map(|rule| form(result, rule.right()));
    text![
        name(result.name(result.start())),
        math(" → "),
        Text::join(rights, math(" | "))
    ]
}
