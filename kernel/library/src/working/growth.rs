//! A diagram that is built one state at a time, as a worklist builds it.

use deltahat_doc::{Diagram, Focus, Tone};

/// A larger diagram could not be read on a slide, so its working is not made to grow.
pub const MOST_STATES_GROWN: usize = 24;

/// The diagram once its first `done` nodes have their edges. The last of them is lit.
pub fn after(diagram: &Diagram, done: usize) -> Focus {
    let mut focus = Focus::default();
    let mut is_met: Vec<bool> = diagram.nodes.iter().map(|node| node.start).collect();
    for (index, link) in diagram.edges.iter().enumerate() {
        if link.from >= done {
            focus.hidden_links.push(index);
            continue;
        }
        is_met[link.to] = true;
        if link.from + 1 == done {
            focus.lit_links.push(index);
        }
    }
    focus.hidden_nodes = (done..is_met.len()).filter(|&node| !is_met[node]).collect();
    focus.lit_nodes.extend(done.checked_sub(1));
    focus
}

/// Some nodes lit, with the edges that leave them.
pub fn leaving(diagram: &Diagram, nodes: Vec<usize>) -> Focus {
    let leaves = |&index: &usize| nodes.contains(&diagram.edges[index].from);
    Focus {
        lit_links: (0..diagram.edges.len()).filter(leaves).collect(),
        lit_nodes: nodes,
        ..Focus::default()
    }
}

pub fn uncoloured(mut diagram: Diagram) -> Diagram {
    let nodes = diagram.nodes.iter_mut().map(|node| &mut node.tone);
    let links = diagram.edges.iter_mut().map(|link| &mut link.tone);
    for tone in nodes.chain(links) {
        *tone = Tone::Normal;
    }
    diagram
}
