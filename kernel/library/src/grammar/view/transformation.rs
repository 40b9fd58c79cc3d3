//! The working of a transformation, stage by stage.

use deltahat_core::grammar::{Grammar, Reason, RuleLine, Spelled, Stage, TransformStep};
use deltahat_core::{Recorder, Symbol};
use deltahat_doc::{
    Diagram, DiagramKind, Doc, Equation, Node, Scene, Steps, Text, Tone, math, name, plural, text,
    tuple,
};

use super::notation::{alternatives, is_short, listed, sequence, table};
use super::stages::{prose, wording};
use crate::machine::view::{MOST_ROWS, abridged_set};
use crate::working::GRAMMAR_NOW;

fn variable(symbol: &Symbol) -> Text {
    name(symbol.as_str())
}

fn has_long_names(line: &RuleLine) -> bool {
    let names = line
        .bodies
        .iter()
        .flatten()
        .map(|(Spelled::Variable(symbol) | Spelled::Terminal(symbol))| symbol);
    !names
        .chain([&line.head])
        .all(|symbol| is_short(symbol.as_str()))
}

fn body(symbols: &[Spelled], spaced: bool) -> Text {
    let spell = |spelled: &Spelled| match spelled {
        Spelled::Variable(symbol) => variable(symbol),
        Spelled::Terminal(symbol) => Text::from(symbol),
    };
    sequence(symbols.iter().map(spell).collect(), spaced)
}

fn equations(lines: &[RuleLine]) -> Vec<Equation> {
    let spaced = lines.iter().any(has_long_names);
    let of_line = |line: &RuleLine| {
        let none = line.bodies.is_empty().then(|| math("∅"));
        alternatives(
            variable(&line.head),
            line.bodies.iter().map(|one| body(one, spaced)).chain(none),
            line.left_out,
        )
    };
    lines.iter().flat_map(of_line).collect()
}

/// The rules on one line, for a cell of a table.
fn inline(line: &RuleLine) -> Text {
    if line.bodies.is_empty() {
        return Text::from("none").toned(Tone::Muted);
    }
    let spaced = has_long_names(line);
    let more = (line.left_out > 0).then(|| format!("… ({} more)", line.left_out).into());
    let bodies = line.bodies.iter().map(|one| body(one, spaced)).chain(more);
    text![
        variable(&line.head),
        math(" → "),
        Text::join(bodies, math(" | "))
    ]
}

pub fn working(title: Text, given: &Grammar, recorder: &Recorder<TransformStep>) -> Doc {
    let mut doc = Doc::new();
    // Step by step, the reader cannot look back at the cell that defined the grammar.
    let opening = Scene::new("", Doc::new()).beside(super::rules(given));
    doc.title(title).push(Steps {
        scenes: vec![opening],
        fallback: Doc::new(),
    });
    let mut steps = recorder.steps();
    // The last grammar is the result, which is shown afterwards.
    if recorder.left_out() == 0
        && let [earlier @ .., TransformStep::Result { .. }] = steps
    {
        steps = earlier;
    }
    let stages: Vec<&[TransformStep]> = steps
        .chunk_by(|_, next| !matches!(next, TransformStep::Begin(_)))
        .collect();
    for (index, steps) in stages.iter().enumerate() {
        let [TransformStep::Begin(stage), steps @ ..] = steps else {
            continue;
        };
        let words = wording(*stage);
        if stages.len() > 1 {
            doc.step(format!("{}. {}", index + 1, words.title));
        }
        let cut_short = index + 1 == stages.len() && recorder.left_out() > 0;
        let busy = steps
            .iter()
            .any(|step| !matches!(step, TransformStep::Order(_) | TransformStep::Result { .. }));
        if busy || cut_short || words.idle.is_empty() {
            doc.paragraph(prose(words.rule));
            show_stage(&mut doc, *stage, steps, cut_short);
        } else {
            doc.paragraph(words.idle);
        }
    }
    if recorder.left_out() > 0 {
        doc.callout(
            Tone::Muted,
            format!(
                "{} of the working left out.",
                plural(recorder.left_out(), "more step")
            ),
        );
    }
    doc
}

fn show_stage(doc: &mut Doc, stage: Stage, steps: &[TransformStep], cut_short: bool) {
    let mut found = Vec::new();
    let mut rows = Vec::new();
    let mut explained = Vec::new();
    let mut removed: &[Symbol] = &[];
    let mut result = None;
    for step in steps {
        match step {
            TransformStep::Dependencies { variables, edges } => {
                doc.push(dependencies(variables, edges));
            }
            TransformStep::Order(order) => {
                doc.paragraph(text![
                    "The order is ",
                    listed(order.iter().map(variable).collect(), "and"),
                    "."
                ]);
            }
            TransformStep::Found {
                round,
                variable,
                because,
            } => found.push((*round, variable, because)),
            TransformStep::UnitPair { reached, gains } => {
                rows.push([
                    tuple([variable(&gains.head), variable(reached)]),
                    inline(gains),
                ]);
            }
            TransformStep::Replace {
                before: None,
                after,
                ..
            } => {
                doc.push(equations(after));
            }
            TransformStep::Replace {
                reason: Reason::Stage,
                before: Some(before),
                after,
            } if stage != Stage::LeftCorners => {
                rows.push([inline(before), Text::join(after.iter().map(inline), ",  ")]);
            }
            TransformStep::Replace {
                reason,
                before: Some(before),
                after,
            } => explained.push((reason, before, after)),
            TransformStep::Removed(variables) => removed = variables,
            TransformStep::Result { lines, left_out } => result = Some((lines, *left_out)),
            _ => {}
        }
    }
    if !rows.is_empty() {
        let head = if stage == Stage::UnitRules {
            ["Unit pair", "Rules taken"]
        } else {
            ["Rule", "Becomes"]
        };
        doc.push(table(head, rows.into_iter(), 0));
    }
    for (reason, before, after) in explained.iter().take(MOST_ROWS / 4) {
        show_replacement(doc, reason, before, after);
    }
    doc.left_out(explained.len().saturating_sub(MOST_ROWS / 4), "replacement");
    if !found.is_empty() && stage != Stage::Reachable {
        let rows = found
            .iter()
            .map(|(round, new, because)| [Text::from(*round), variable(new), inline(because)]);
        doc.push(table(["Round", "Variable", "Because of"], rows, 0));
    }
    if !cut_short {
        conclude(
            doc,
            stage,
            abridged_set(found.iter().map(|(_, new, _)| variable(new))),
            removed,
        );
    }
    if let Some((lines, left_out)) = result.filter(|_| stage != Stage::RestoreEmpty) {
        if lines.is_empty() {
            doc.paragraph("No rule is left.");
        } else {
            doc.paragraph(GRAMMAR_NOW).push(equations(lines));
        }
        if left_out > 0 {
            doc.callout(
                Tone::Muted,
                format!(
                    "The rules of {} are left out.",
                    plural(left_out, "more variable")
                ),
            );
        }
    }
}

fn conclude(doc: &mut Doc, stage: Stage, found: Text, removed: &[Symbol]) {
    let names = listed(removed.iter().map(variable).collect(), "and");
    let goes = |singular: &str, plural: &str| {
        if removed.len() == 1 {
            text![
                &names,
                " ",
                singular,
                ", so it goes, with every rule that mentions it."
            ]
        } else {
            text![
                &names,
                " ",
                plural,
                ", so they go, with every rule that mentions them."
            ]
        }
    };
    doc.paragraph(match stage {
        Stage::Nullable => text!["The nullable variables are ", found, "."],
        Stage::Generating if removed.is_empty() => "Every variable is generating.".into(),
        Stage::Generating => {
            text![
                "The generating variables are ",
                found,
                ". ",
                goes("derives no word", "derive no word")
            ]
        }
        Stage::Reachable if removed.is_empty() => "Every variable is reachable.".into(),
        Stage::Reachable => goes("cannot be reached", "cannot be reached"),
        _ if removed.is_empty() => return,
        _ => goes("has no rule left", "have no rule left"),
    });
}

fn show_replacement(doc: &mut Doc, reason: &Reason, before: &RuleLine, after: &[RuleLine]) {
    let head = variable(&before.head);
    let what = match reason {
        Reason::Substitute(first) => text!["Substitute for ", variable(first), " in "],
        Reason::Recursion => text!["Remove the immediate left recursion from "],
        Reason::Prefix(prefix) => text!["Take ", body(prefix, has_long_names(before)), " out of "],
        _ => text!["For ", head, ", replace "],
    };
    doc.paragraph(text![what, inline(before), ":"])
        .push(equations(after));
}

fn dependencies(variables: &[(Symbol, bool)], edges: &[(usize, usize)]) -> Diagram {
    let mut diagram = Diagram::new(
        DiagramKind::Machine,
        "The dependency graph of the variables",
    );
    let tone = |index: usize| {
        if variables[index].1 {
            Tone::Normal
        } else {
            Tone::Bad
        }
    };
    for (index, (symbol, _)) in variables.iter().enumerate() {
        diagram.node(Node {
            label: variable(symbol),
            start: index == 0,
            tone: tone(index),
            ..Node::default()
        });
    }
    for &(from, to) in edges {
        diagram.link(from, to, "", tone(from));
    }
    diagram
}
