//! The tree of configurations of a nondeterministic machine.

use std::collections::{HashSet, VecDeque};

use deltahat_core::turing::{Configuration, Ending, Run, Tm, Transition};
use deltahat_core::{Budget, Result};
use deltahat_doc::{Diagram, DiagramKind, Doc, Node, NodeShape, Text, Tone, math, text};

use super::machine::state;
use super::trace::tape_text;

/// Besides those of the accepting branch, of which there may be as many again.
const MOST_NODES: usize = 40;

/// A configuration whose children are still to be added.
struct Leaf {
    node: usize,
    now: Configuration,
    depth: usize,
    is_on_branch: bool,
}

fn label(machine: &Tm, now: &Configuration) -> Text {
    let tapes = (0..machine.tapes()).map(|tape| tape_text(machine, now, tape));
    let tapes = Text::join(tapes, math(" | "));
    if machine.heads() == 1 {
        tapes
    } else {
        text![state(machine, now.state()), math(": "), tapes]
    }
}

fn accepting_branch<'m>(machine: &'m Tm, run: &'m Run) -> Vec<&'m Transition> {
    if run.ending() != Ending::Accepted {
        return Vec::new();
    }
    let mut replay = run.replay(machine);
    let moves = std::iter::from_fn(|| replay.step());
    moves.take(MOST_NODES).collect()
}

/// Breadth first, as deep as the search went. The accepting branch is followed furthest.
pub fn tree(machine: &Tm, run: &Run, budget: &Budget) -> Result<Doc> {
    let branch = accepting_branch(machine, run);
    let deepest = match run.ending() {
        Ending::NoBranchAccepts => usize::MAX,
        _ => run.steps(),
    };
    let node = |now: &Configuration| Node {
        label: label(machine, now).toned(Tone::Normal),
        shape: NodeShape::Bare,
        ..Node::default()
    };
    let mut tree = Diagram::new(DiagramKind::Tree, "The tree of configurations");
    let start = run.replay(machine).now().clone();
    let mut leaves = VecDeque::from([Leaf {
        node: tree.node(node(&start)),
        now: start,
        depth: 0,
        is_on_branch: run.ending() == Ending::Accepted,
    }]);
    let mut seen = HashSet::new();
    while let Some(leaf) = leaves.pop_front() {
        budget.tick()?;
        let written = tree.nodes[leaf.node].label.plain();
        // A tape that is cut short may differ where it is not shown.
        let is_repeat = !written.contains('…') && !seen.insert(written) && !leaf.is_on_branch;
        let accepts = machine.is_accepting(leaf.now.state());
        let successors = leaf.now.successors(machine);
        tree.nodes[leaf.node].tone = if accepts || leaf.is_on_branch {
            Tone::Good
        } else if successors.is_empty() {
            Tone::Bad
        } else if is_repeat {
            Tone::Muted
        } else {
            Tone::Normal
        };
        if accepts || is_repeat {
            continue;
        }
        let mut is_cut = false;
        for (transition, next) in successors {
            let is_taken = |taken: &&Transition| std::ptr::eq(*taken, transition);
            let is_on_branch = leaf.is_on_branch && branch.get(leaf.depth).is_some_and(is_taken);
            if !is_on_branch && (tree.nodes.len() >= MOST_NODES || leaf.depth >= deepest) {
                is_cut = true;
                continue;
            }
            let child = tree.node(node(&next));
            let tone = if is_on_branch {
                Tone::Good
            } else {
                Tone::Normal
            };
            tree.link(leaf.node, child, "", tone);
            leaves.push_back(Leaf {
                node: child,
                now: next,
                depth: leaf.depth + 1,
                is_on_branch,
            });
        }
        if is_cut {
            tree.nodes[leaf.node].label.push(math(" …"));
        }
    }
    let key = key(&tree);
    let mut doc = Doc::of(tree);
    doc.paragraph(key);
    Ok(doc)
}

/// What the colours and marks that are in the tree mean.
fn key(tree: &Diagram) -> String {
    let meanings = [
        (Tone::Good, " Green leads to acceptance."),
        (Tone::Bad, " Red halts without accepting."),
        (Tone::Muted, " Grey has been met before."),
    ];
    let mut key = "Each configuration stands above those that it yields.".to_owned();
    for (tone, meaning) in meanings {
        if tree.nodes.iter().any(|node| node.tone == tone) {
            key += meaning;
        }
    }
    let is_cut = |node: &Node| node.label.plain().ends_with('…');
    if tree.nodes.iter().any(is_cut) {
        key += " The tree goes on below each “…”.";
    }
    key
}
