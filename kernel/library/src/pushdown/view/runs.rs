//! A run of a PDA as configurations, as a stepper, and among the runs that were not taken.

use std::collections::{HashSet, VecDeque};

use deltahat_core::pushdown::{Acceptance, Configuration, Pda, Run};
use deltahat_core::{Budget, Result, Symbol, Word};
use deltahat_doc::{
    Diagram, DiagramKind, Doc, Equation, Frame, Node, NodeShape, Stepper, Strip, Text, Tone, math,
    plural, text, tuple,
};

use super::machine::{diagram, move_text, stack, state, string};

const MOST_CELLS_DRAWN: usize = 24;
const MOST_TREE_NODES: usize = 60;

/// `(q, input, stack)`.
fn description(pda: &Pda, word: &Word, at: &Configuration) -> Text {
    tuple([
        state(pda, at.state()),
        string(word[at.read()..].iter(), |symbol| symbol.into()),
        stack(pda, at.stack()),
    ])
}

fn end_of(pda: &Pda, moves: &[usize]) -> Configuration {
    let mut at = pda.initial();
    for &index in moves {
        at.apply(&pda.moves()[index]);
    }
    at
}

/// Continues a rejected run by the fewest ε-moves to where it is stuck, if that is near.
pub fn continue_until_stuck(pda: &Pda, word: &Word, run: &mut Run, budget: &Budget) -> Result<()> {
    const MOST_TRIED: usize = 200;
    if run.accepted || run.moves.len() < run.steps {
        return Ok(());
    }
    let mut queue = VecDeque::from([(end_of(pda, &run.moves), Vec::new())]);
    for _ in 0..MOST_TRIED {
        budget.tick()?;
        let Some((at, extra)) = queue.pop_front() else {
            break;
        };
        let choices = pda.choices(&at, word);
        if choices.is_empty() {
            run.steps += extra.len();
            run.moves.extend(extra);
            break;
        }
        for index in choices
            .into_iter()
            .take(MOST_TRIED.saturating_sub(queue.len()))
        {
            let mut next = at.clone();
            next.apply(&pda.moves()[index]);
            queue.push_back((next, [&extra[..], &[index]].concat()));
        }
    }
    Ok(())
}

/// Where the run ended, and why that settles the matter.
pub fn reason(pda: &Pda, word: &Word, run: &Run) -> Text {
    let by_stack = *pda.acceptance() == Acceptance::EmptyStack;
    let end = (run.moves.len() == run.steps).then(|| end_of(pda, &run.moves));
    if run.accepted {
        let ending = match &end {
            _ if by_stack => "with an empty stack".into(),
            Some(end) => text!["in the final state ", state(pda, end.state())],
            None => "in a final state".into(),
        };
        let length = if run.steps == usize::MAX {
            "too many moves to count".into()
        } else {
            plural(run.steps, "move")
        };
        return text![
            "The shortest accepting run on ",
            word,
            " has ",
            length,
            " and ends ",
            ending,
            "."
        ];
    }
    let mut reason = match word.get(run.read) {
        None if by_stack => text![
            "All of ",
            word,
            " can be read, but no run that reads it empties the stack."
        ],
        None => text![
            "All of ",
            word,
            " can be read, but no run that reads it ends in a final state."
        ],
        Some(next) if run.read == 0 => text![
            "No run can read the first symbol of ",
            word,
            ", which is ",
            next,
            "."
        ],
        Some(next) => {
            let prefix = Word::from(&word[..run.read]);
            text![
                "No run on ",
                word,
                " gets past ",
                &prefix,
                ": the ",
                next,
                " at position ",
                run.read + 1,
                " cannot be read."
            ]
        }
    };
    if let Some(end) = end.filter(|end| pda.choices(end, word).is_empty()) {
        reason.push(text![
            " One that gets furthest is stuck in ",
            description(pda, word, &end),
            "."
        ]);
    }
    reason
}

/// The configurations, each with the move that led to it, and a stepper through them.
pub fn trace(pda: &Pda, word: &Word, run: &Run) -> Doc {
    let mut at = pda.initial();
    let mut picture = diagram(pda);
    let mut lines = vec![Equation::new("", "", description(pda, word, &at))];
    let mut frames = vec![frame(word, &at, "The start.".into(), None)];
    for &index in &run.moves {
        let step = &pda.moves()[index];
        let cited = text![format!("move {}: ", index + 1), move_text(pda, index)];
        at.apply(step);
        lines.push(Equation::new("", "⊢", description(pda, word, &at)).because(&cited));
        frames.push(frame(word, &at, text!["By ", cited], Some(index)));
        if let Some(picture) = &mut picture {
            picture.edges[index].tone = Tone::Accent;
        }
    }
    let mut doc = Doc::of(lines);
    if run.moves.len() < run.steps {
        doc.callout(
            Tone::Muted,
            format!(
                "The first {} of the run are shown.",
                plural(run.moves.len(), "move")
            ),
        );
    }
    Doc::of(Stepper {
        diagram: picture,
        frames,
        fallback: doc,
        ..Stepper::default()
    })
}

fn frame(word: &Word, at: &Configuration, caption: Text, taken: Option<usize>) -> Frame {
    let cells = |symbols: &mut dyn ExactSizeIterator<Item = &Symbol>| -> Vec<String> {
        let more = (symbols.len() > MOST_CELLS_DRAWN).then(|| "…".to_owned());
        symbols
            .take(MOST_CELLS_DRAWN)
            .map(Symbol::to_string)
            .chain(more)
            .collect()
    };
    let skipped = at
        .read()
        .saturating_sub(MOST_CELLS_DRAWN / 2)
        .min(word.len().saturating_sub(MOST_CELLS_DRAWN));
    let mut input = cells(&mut word[skipped..].iter());
    if skipped > 0 {
        input[0] = "…".into();
    }
    let head = at.read() - skipped;
    let input = Strip {
        label: "input".into(),
        cells: input,
        heads: vec![head],
        consumed: head,
        ..Strip::default()
    };
    let heads = if at.stack().len() > 0 {
        vec![0]
    } else {
        Vec::new()
    };
    let stack = Strip {
        label: "stack".into(),
        cells: cells(&mut at.stack()),
        heads,
        upright: true,
        ..Strip::default()
    };
    Frame {
        caption,
        nodes: vec![at.state().index()],
        links: taken.into_iter().collect(),
        strips: vec![input, stack],
        ..Frame::default()
    }
}

/// The tree of choices, breadth first. The accepting run is followed further than the others.
pub fn tree(pda: &Pda, word: &Word, run: &Run, budget: &Budget) -> Result<Doc> {
    let mut tree = Diagram::new(
        DiagramKind::Tree,
        format!("The tree of choices on {}", Text::from(word).plain()),
    );
    let node = |at: &Configuration| Node {
        label: description(pda, word, at),
        shape: NodeShape::Bare,
        ..Node::default()
    };
    let path = if run.accepted {
        &run.moves[..run.moves.len().min(MOST_TREE_NODES)]
    } else {
        &[]
    };
    let mut queue = VecDeque::from([(
        pda.initial(),
        tree.node(node(&pda.initial())),
        run.accepted.then_some(0),
    )]);
    let mut seen = HashSet::new();
    let mut is_cut = false;
    while let Some((at, parent, on_path)) = queue.pop_front() {
        budget.tick()?;
        let choices = pda.choices(&at, word);
        let accepts = pda.accepts_in(&at, word);
        let is_repeat = !seen.insert(at.clone()) && on_path.is_none();
        tree.nodes[parent].tone = if accepts || on_path.is_some() {
            Tone::Good
        } else if is_repeat {
            Tone::Muted
        } else if choices.is_empty() {
            Tone::Bad
        } else {
            Tone::Normal
        };
        if accepts || is_repeat {
            continue;
        }
        let next_on_path = on_path.and_then(|depth| path.get(depth));
        let mut left_out = false;
        for index in choices {
            let depth = on_path
                .filter(|_| next_on_path == Some(&index))
                .map(|depth| depth + 1);
            if depth.is_none() && tree.nodes.len() >= MOST_TREE_NODES {
                left_out = true;
                continue;
            }
            let mut next = at.clone();
            next.apply(&pda.moves()[index]);
            let child = tree.node(node(&next));
            tree.link(
                parent,
                child,
                index + 1,
                if depth.is_some() {
                    Tone::Good
                } else {
                    Tone::Normal
                },
            );
            queue.push_back((next, child, depth));
        }
        if left_out {
            tree.nodes[parent].label.push(math(" …"));
            is_cut = true;
        }
    }
    let mut doc = Doc::of(tree);
    let cut = if is_cut {
        " The tree goes on below each “…”."
    } else {
        ""
    };
    doc.callout(
        Tone::Muted,
        format!(
            "Edges carry the numbers of the moves. Green accepts, red is stuck, and grey has been \
             met before.{cut}"
        ),
    );
    Ok(doc)
}
