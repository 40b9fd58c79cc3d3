//! Derivations, parse trees, and where a rejected word goes wrong.

use deltahat_core::Word;
use deltahat_core::grammar::{Derivation, Grammar, ParseTree, Rejection};
use deltahat_doc::{
    Diagram, DiagramKind, Doc, Equation, Node, NodeShape, Text, Tone, math, plural, strong, text,
};

use super::notation::{listed, marked_form};
use super::{letter, rule};
use crate::machine::view::MOST_ROWS;

const MOST_NODES_DRAWN: usize = 250;

/// The tree, with each node in the tone given for its index, unless it is too large to draw.
pub fn tree_diagram(
    grammar: &Grammar,
    tree: &ParseTree,
    tone: impl Fn(usize) -> Tone,
) -> Option<Diagram> {
    let nodes = tree.nodes();
    if nodes.len() > MOST_NODES_DRAWN {
        return None;
    }
    let mut diagram = Diagram::new(
        DiagramKind::Tree,
        format!("A parse tree with {}", plural(nodes.len(), "node")),
    );
    let bare = |label: Text, tone| Node {
        label,
        shape: NodeShape::Bare,
        tone,
        ..Node::default()
    };
    for (index, node) in nodes.iter().enumerate() {
        diagram.node(bare(letter(grammar, node.letter), tone(index)));
    }
    for (index, node) in nodes.iter().enumerate() {
        for child in node.children.clone() {
            diagram.link(index, child, "", Tone::Normal);
        }
        if node.rule.is_some() && node.children.is_empty() {
            let empty = diagram.node(bare(math("ε"), Tone::Muted));
            diagram.link(index, empty, "", Tone::Normal);
        }
    }
    Some(diagram)
}

/// The tree with its yield picked out.
pub fn plain_tree(grammar: &Grammar, tree: &ParseTree) -> Option<Diagram> {
    tree_diagram(grammar, tree, |node| {
        if tree.nodes()[node].rule.is_none() {
            Tone::Accent
        } else {
            Tone::Normal
        }
    })
}

pub fn tree(grammar: &Grammar, tree: &ParseTree) -> Doc {
    plain_tree(grammar, tree).map(Doc::of).unwrap_or_else(|| {
        let mut doc = Doc::new();
        doc.callout(
            Tone::Muted,
            format!(
                "The parse tree has {} nodes, too many to draw.",
                tree.nodes().len()
            ),
        );
        doc
    })
}

/// Side by side, each under its number.
pub fn trees(grammar: &Grammar, trees: &[ParseTree]) -> Doc {
    let mut doc = Doc::new();
    doc.columns(trees.iter().enumerate().map(|(index, one)| {
        let mut column = Doc::of(strong(format!("Tree {}", index + 1)));
        column.append(tree(grammar, one));
        column
    }));
    doc
}

/// A line for each step with its rule. What the next step rewrites is picked out.
pub fn derivation(grammar: &Grammar, derivation: &Derivation) -> Doc {
    let steps = derivation.steps();
    let mut doc = Doc::new();
    let rewritten = |index: usize| {
        steps.get(index).map_or(0..0, |step| {
            step.at..step.at + grammar.rules()[step.rule].left().len()
        })
    };
    let lines = derivation
        .forms(grammar)
        .zip(steps)
        .take(MOST_ROWS)
        .enumerate()
        .map(|(index, (form, step))| {
            let first = if index == 0 {
                marked_form(grammar, grammar.rules()[step.rule].left(), 0..1)
            } else {
                Text::default()
            };
            Equation::new(
                first,
                "⇒",
                marked_form(grammar, &form, rewritten(index + 1)),
            )
            .because(rule(grammar, step.rule))
        });
    doc.push(lines.collect::<Vec<Equation>>());
    doc.left_out(steps.len().saturating_sub(MOST_ROWS), "step");
    doc
}

/// How far the word could be read, and what should have come there.
pub fn rejection(grammar: &Grammar, word: &Word, rejection: &Rejection) -> Text {
    const CONTEXT: usize = 30;
    let Rejection { read, expected, .. } = rejection;
    let mut wanted: Vec<Text> = expected
        .iter()
        .flatten()
        .map(|&terminal| letter(grammar, terminal))
        .collect();
    if expected.contains(&None) {
        wanted.push("the end of the word".into());
    }
    let cut = math(if *read > CONTEXT { "…" } else { "" });
    let place = match read {
        0 => text!["At the start"],
        _ => text![
            "After ",
            cut,
            &Word::from(&word[read.saturating_sub(CONTEXT)..*read])
        ],
    };
    let found = match word.get(*read) {
        Some(symbol) => text![
            "symbol ",
            read + 1,
            " is ",
            Text::from(symbol).toned(Tone::Bad)
        ],
        None => text!["the word ends"],
    };
    if wanted.is_empty() {
        return text![place, " no rule can lead to a word."];
    }
    let wanted = listed(wanted, "or");
    text![place, " there must come ", wanted, ", but ", found, "."]
}

/// How membership is decided for a grammar of this type.
pub fn working(called: Text, grammar: &Grammar, word: &Word, derived: bool) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["Whether ", called, " derives ", word])
        .paragraph(match (grammar.chomsky_type(), derived) {
            (2.., true) => {
                "Begin with the start variable. Each step replaces the variable in colour by the \
                 right side of the rule beside it."
            }
            (2.., false) => {
                "Read the word from the left, and follow every derivation that agrees with it so \
                 far. The word is rejected at the first place where none can go on."
            }
            (1, _) => {
                "No rule shortens a sentential form, so a derivation of the word uses no form \
                 longer than the word. There are finitely many of those, and a search among them \
                 settles the question."
            }
            _ => {
                "A rule can shorten a sentential form, so there is no general bound on the forms \
                 to try. The search takes the shortest first, and drops those that provably cannot \
                 lead to the word. It proves a rejection only if it runs out of forms."
            }
        });
    doc
}
