//! Diagrams, judged by the geometry of their SVG alone.

mod legibility;
mod picture;
mod places;
mod shapes;

use deltahat_doc::{Diagram, DiagramKind, Node, Tone, name, symbols};

/// States `q0`, `q1`, … with the moves that `next` gives on each symbol.
fn machine(
    states: usize,
    alphabet: &[&str],
    mut next: impl FnMut(usize, usize) -> usize,
) -> Diagram {
    let mut diagram = Diagram::new(DiagramKind::Machine, "");
    for state in 0..states {
        diagram.node(Node {
            label: name(format!("q{state}")),
            start: state == 0,
            accepting: state % 3 == 2,
            ..Node::default()
        });
        for (index, &symbol) in alphabet.iter().enumerate() {
            diagram.link(state, next(state, index), symbols(symbol), Tone::Normal);
        }
    }
    diagram
}
