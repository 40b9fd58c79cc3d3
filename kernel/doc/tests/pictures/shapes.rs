//! The shapes that readers expect, and what an SVG may rely on.

use deltahat_doc::{Diagram, Point, Tone, name, symbols};

use crate::machine;
use crate::picture::{Picture, distance};

/// The row and the column of each state.
fn cells(diagram: &Diagram) -> Vec<(usize, usize)> {
    let centres = Picture::of(diagram).centres();
    let rank = |own: &Point, of: fn(&Point) -> f64| {
        let mut before: Vec<i64> = centres.iter().map(|at| of(at) as i64).collect();
        before.retain(|&other| other < of(own) as i64);
        before.sort_unstable();
        before.dedup();
        before.len()
    };
    let cell = |own| (rank(own, |at| at.1), rank(own, |at| at.0));
    centres.iter().map(cell).collect()
}

#[test]
fn a_product_is_a_grid_in_its_operands_order() {
    // The states are not numbered in the order of the grid, and both halves move at once.
    let pairs = [
        (0, 0),
        (1, 2),
        (2, 1),
        (0, 2),
        (1, 0),
        (2, 2),
        (0, 1),
        (2, 0),
        (1, 1),
    ];
    let mut diagram = machine(9, &["a", "b"], |state, symbol| {
        let (p, q) = pairs[state];
        let next = ((p + 1) % 3, (q + 2 * symbol) % 3);
        pairs.iter().position(|&pair| pair == next).unwrap()
    });
    for (node, (p, q)) in diagram.nodes.iter_mut().zip(pairs) {
        node.label = name(format!("(p{p},r{q})"));
    }
    assert_eq!(cells(&diagram), pairs);
}

#[test]
fn two_counts_make_a_grid_whatever_the_states_are_called() {
    let parities = machine(4, &["a", "b"], |state, symbol| state ^ (1 << symbol));
    assert_eq!(cells(&parities), [(0, 0), (0, 1), (1, 0), (1, 1)]);
    let centres = Picture::of(&parities).centres();
    assert_eq!(
        distance(centres[0], centres[1]),
        distance(centres[0], centres[2])
    );

    // State i has seen i mod 2 of one symbol and i mod 3 of the other.
    let counts = machine(6, &["a", "b"], |state, symbol| (state + 3 + symbol) % 6);
    let expected: Vec<_> = (0..6).map(|state| (state % 2, state % 3)).collect();
    assert_eq!(cells(&counts), expected);
}

#[test]
fn a_cycle_is_a_ring() {
    for states in 3..=12 {
        let others = [|state| state, |_| 0, |state| state + 1];
        for other in others {
            let next = |state, symbol| if symbol == 0 { state + 1 } else { other(state) };
            let diagram = machine(states, &["a", "b"], |state, symbol| {
                next(state, symbol) % states
            });
            let centres = Picture::of(&diagram).centres();
            let share = |sum: Point, at: &Point| {
                (sum.0 + at.0 / states as f64, sum.1 + at.1 / states as f64)
            };
            let middle = centres.iter().fold((0.0, 0.0), share);
            for (state, &centre) in centres.iter().enumerate() {
                let side = distance(centre, centres[(state + 1) % states]);
                assert!((side - distance(centres[0], centres[1])).abs() < 1.0);
                assert!((distance(centre, middle) - distance(centres[0], middle)).abs() < 1.0);
            }
        }
    }
}

#[test]
fn thompsons_automaton_reads_from_left_to_right() {
    let mut diagram = machine(8, &[], |_, _| 0);
    let silent = [
        (0, 1),
        (1, 2),
        (1, 4),
        (3, 6),
        (5, 6),
        (6, 1),
        (6, 7),
        (0, 7),
    ];
    for (from, to) in silent {
        diagram.link(from, to, symbols("ε"), Tone::Normal);
    }
    diagram.link(2, 3, symbols("a"), Tone::Normal);
    diagram.link(4, 5, symbols("b"), Tone::Normal);
    let expected = [
        (1, 0),
        (1, 1),
        (0, 2),
        (0, 3),
        (2, 2),
        (2, 3),
        (1, 4),
        (1, 5),
    ];
    assert_eq!(cells(&diagram), expected);
}

#[test]
fn an_svg_needs_no_styles_and_guesses_no_theme() {
    let mut diagram = machine(2, &["a", "b"], |_, _| 1);
    diagram.edges[1].tone = Tone::Accent;
    let markup = Picture::of(&diagram).markup;
    assert!(markup.contains("<style></style>") && !markup.contains("class="));
    // Only the label of the marked move is coloured.
    let label = |id: &str| markup.split(id).nth(1).unwrap().split("</").next().unwrap();
    assert!(!label("id='l0'").contains("color") && label("id='l1'").contains("color"));
}
