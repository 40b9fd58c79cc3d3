//! On random machines, no edge passes through a state and no label could be another edge's.

use deltahat_core::Random;
use deltahat_doc::{Diagram, NodeShape, name};

use crate::machine;
use crate::picture::Picture;

const LABELS: [&[&str]; 4] = [
    &["a", "b"],
    &["a", "b", "c"],
    &["a, Z / AZ", "b, A / ε"],
    &["0 / 1", "1 / 0"],
];

fn struck_states(picture: &Picture) -> Vec<String> {
    let mut faults = Vec::new();
    for arrow in &picture.arrows {
        for (index, state) in picture.states.iter().enumerate() {
            let margin = if arrow.ends.contains(&index) {
                -2.0
            } else {
                2.0
            };
            if arrow.points.iter().any(|&at| state.covers(at, margin)) {
                faults.push(format!("{:?} passes through {index}", arrow.ends));
            }
        }
    }
    faults
}

fn doubtful_labels(picture: &Picture) -> Vec<String> {
    let mut faults = Vec::new();
    for (index, arrow) in picture.arrows.iter().enumerate() {
        let Some(label) = arrow.label else { continue };
        let own = arrow.distance_to(label);
        for (other_index, other) in picture.arrows.iter().enumerate() {
            // The middle of a wide label is far from its own edge, but its end is not.
            if other_index != index && other.distance_to(label) < (own + 2.0).min(26.0) {
                faults.push(format!(
                    "the label of {:?} is by {:?}",
                    arrow.ends, other.ends
                ));
            }
        }
        if picture.states.iter().any(|state| state.covers(label, 4.0)) {
            faults.push(format!("the label of {:?} is on a state", arrow.ends));
        }
    }
    faults
}

/// Draws random machines of 2 to 9 states, each changed by `arrange`.
fn check(seed: u64, arrange: impl Fn(&mut Diagram, &mut Random)) {
    let mut random = Random::new(seed);
    let mut faults = Vec::new();
    for round in 0..48 {
        let states = 2 + round % 8;
        let alphabet = *random.pick(&LABELS);
        let mut diagram = machine(states, alphabet, |_, _| random.below(states));
        arrange(&mut diagram, &mut random);
        let picture = Picture::of(&diagram);
        let found = [struck_states(&picture), doubtful_labels(&picture)].concat();
        faults.extend(found.iter().map(|fault| format!("round {round}: {fault}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn with_no_layout() {
    check(1, |_, _| {});
}

#[test]
fn in_rows() {
    check(2, |diagram, random| {
        let nodes: Vec<usize> = (0..diagram.nodes.len()).collect();
        let rows = nodes.chunks(2 + random.below(4)).map(<[usize]>::to_vec);
        diagram.arrangement.rows = rows.collect();
    });
}

#[test]
fn with_one_row_or_a_direction() {
    check(3, |diagram, random| {
        if random.chance(50) {
            diagram.arrangement.rows = vec![vec![1, 0]];
        } else {
            diagram.arrangement.downward = Some(random.chance(50));
        }
    });
}

#[test]
fn in_a_ring() {
    check(4, |diagram, _| {
        diagram.arrangement.refinements.ring = Some(Vec::new())
    });
}

#[test]
fn with_some_states_placed_anywhere() {
    check(5, |diagram, random| {
        for _ in 0..diagram.nodes.len() {
            let place = (random.below(9) as f64 * 50.0, random.below(7) as f64 * 50.0);
            let place = random.chance(85).then_some(place);
            diagram.arrangement.positions.push(place);
        }
    });
}

#[test]
fn with_boxes_and_long_names() {
    check(6, |diagram, random| {
        let are_boxes = random.chance(50);
        for node in &mut diagram.nodes {
            if are_boxes {
                node.shape = NodeShape::Box;
                node.label
                    .push(name("\nS → a • Sb".repeat(1 + random.below(4))));
            } else {
                node.label.push(name(",q7".repeat(random.below(4))));
            }
        }
    });
}

#[test]
fn even_a_large_tangle_keeps_clear_of_its_states() {
    let mut random = Random::new(7);
    for states in [25, 60] {
        let diagram = machine(states, &["a", "b"], |_, _| random.below(states));
        assert_eq!(struck_states(&Picture::of(&diagram)), [""; 0]);
    }
}
