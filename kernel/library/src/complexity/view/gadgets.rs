//! The graphs of reductions, laid out so that their gadgets can be seen.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use deltahat_core::Symbol;
use deltahat_core::complexity::{Graph, GraphEdge};
use deltahat_doc::{Anchor, Figure, Paint, Point, Shape, Text, Tone, name};

use super::graphs::{node, summary};

const LARGEST_RING: usize = 30;
const LARGEST_GRID: (usize, usize) = (10, 27);
const RADIUS: f64 = 12.0;
const STEP: Point = (44.0, 112.0);

/// The colours of nodes and edges.
pub struct Tones<'a> {
    pub node: &'a dyn Fn(usize) -> Tone,
    pub edge: &'a dyn Fn(&GraphEdge) -> Tone,
}

/// The point at `distance` from `from` in the direction of `to`.
fn towards(from: Point, to: Point, distance: f64) -> Point {
    let share = distance / (to.0 - from.0).hypot(to.1 - from.1).max(1.0);
    (
        from.0 + (to.0 - from.0) * share,
        from.1 + (to.1 - from.1) * share,
    )
}

fn draw_node(shapes: &mut Vec<Shape>, centre: Point, radius: f64, text: Text, tone: Tone) {
    let paint = if tone == Tone::Normal {
        Paint::Outline(tone)
    } else {
        Paint::Tint(tone)
    };
    shapes.push(Shape::Ellipse {
        centre,
        radii: (radius, radius),
        paint,
    });
    shapes.push(Shape::Label {
        at: centre,
        text,
        anchor: Anchor::Middle,
    });
}

fn draw_arrow(shapes: &mut Vec<Shape>, points: Vec<Point>, tone: Tone) {
    let [.., before, tip] = points[..] else {
        return;
    };
    let back = (before.1 - tip.1).atan2(before.0 - tip.0);
    let barb = |turn: f64| {
        (
            tip.0 + 6.0 * (back + turn).cos(),
            tip.1 + 6.0 * (back + turn).sin(),
        )
    };
    shapes.extend([
        Shape::Line { points, tone },
        Shape::Line {
            points: vec![barb(0.45), tip, barb(-0.45)],
            tone,
        },
    ]);
}

/// The nodes round a circle, with a gap after each gadget.
pub fn ring(graph: &Graph, gadgets: &[Range<usize>], tones: &Tones) -> Option<Figure> {
    let widest = (0..graph.len())
        .map(|index| graph.name(index).chars().count())
        .max()?;
    if graph.len() > LARGEST_RING || widest > 10 {
        return None;
    }
    let radius = 6.0 + 3.4 * widest as f64;
    let slots = (graph.len() + gadgets.len()) as f64;
    let orbit = (slots * (2.0 * radius + 26.0) / TAU).max(90.0);
    let middle = orbit + radius + 4.0;
    let slots_of = gadgets
        .iter()
        .enumerate()
        .flat_map(|(gaps, gadget)| gadget.clone().map(move |index| index + gaps));
    let first_centre = (gadgets.first()?.len() as f64 - 1.0) / 2.0;
    let angles = slots_of.map(|slot| (slot as f64 - first_centre) / slots * TAU - PI / 2.0);
    let places: Vec<Point> = angles
        .map(|angle| (middle + orbit * angle.cos(), middle + orbit * angle.sin()))
        .collect();
    let mut shapes = Vec::new();
    let mut edges = graph.edges().to_vec();
    edges.sort_by_key(|edge| (tones.edge)(edge) == Tone::Accent);
    for edge in &edges {
        // Bending towards the middle keeps an edge clear of the nodes between its ends.
        let from = places[edge.from];
        let to = places[edge.to];
        let halfway = ((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0);
        let is_neighbour = (to.0 - from.0).hypot(to.1 - from.1) < 1.2 * orbit * TAU / slots;
        let pull = if is_neighbour { 0.0 } else { 0.4 };
        let bend = (
            halfway.0 + (middle - halfway.0) * pull,
            halfway.1 + (middle - halfway.1) * pull,
        );
        shapes.push(Shape::Line {
            points: curve(from, bend, to, radius),
            tone: (tones.edge)(edge),
        });
    }
    for (index, &place) in places.iter().enumerate() {
        draw_node(
            &mut shapes,
            place,
            radius,
            node(graph, index),
            (tones.node)(index),
        );
    }
    Some(Figure {
        description: summary(graph),
        size: (2.0 * middle, 2.0 * middle),
        shapes,
    })
}

/// From the rim of one node to the rim of another, drawn towards `bend`.
fn curve(from: Point, bend: Point, to: Point, radius: f64) -> Vec<Point> {
    const SEGMENTS: u8 = 14;
    let from = towards(from, bend, radius);
    let to = towards(to, bend, radius);
    let blend = |t: f64, a: f64, b: f64, c: f64| {
        (1.0 - t) * (1.0 - t) * a + 2.0 * t * (1.0 - t) * b + t * t * c
    };
    let times = (0..=SEGMENTS).map(|step| f64::from(step) / f64::from(SEGMENTS));
    times
        .map(|t| {
            (
                blend(t, from.0, bend.0, to.0),
                blend(t, from.1, bend.1, to.1),
            )
        })
        .collect()
}

/// A row for each variable from top to bottom, with the clause nodes on the right.
pub fn rows(
    graph: &Graph,
    gadgets: &[Range<usize>],
    variables: &[Symbol],
    tones: &Tones,
) -> Option<Figure> {
    let (clauses, rows) = gadgets.split_last()?;
    let longest = rows.iter().map(Range::len).max()?;
    if rows.len() > LARGEST_GRID.0 || longest > LARGEST_GRID.1 || clauses.len() > 2 * LARGEST_GRID.0
    {
        return None;
    }
    let left = 70.0;
    let width = (longest - 1) as f64 * STEP.0;
    let height = (rows.len() - 1) as f64 * STEP.1;
    let mut places = Vec::new();
    let mut labels = Vec::new();
    let mut shapes = Vec::new();
    for (level, row) in rows.iter().enumerate() {
        let y = 20.0 + level as f64 * STEP.1;
        let gaps = (row.len() - 1) as f64;
        let across = |place: usize| {
            if row.len() == 1 {
                width / 2.0
            } else {
                width * place as f64 / gaps
            }
        };
        places.extend((0..row.len()).map(|place| (left + across(place), y)));
        labels.extend((1..=row.len()).map(|place| {
            if row.len() == 1 {
                node(graph, row.start)
            } else {
                place.into()
            }
        }));
        if let Some(variable) = level.checked_sub(1).and_then(|index| variables.get(index)) {
            shapes.push(Shape::Label {
                at: (left - 22.0, y),
                text: name(variable.as_str()),
                anchor: Anchor::End,
            });
        }
    }
    let down = |place: usize| 20.0 + height * (place as f64 + 0.5) / (clauses.len() as f64 + 0.5);
    places.extend((0..clauses.len()).map(|place| (left + width + 130.0, down(place))));
    labels.extend(clauses.clone().map(|index| node(graph, index)));
    // Among so many arrows a circuit can be followed only if it is drawn alone.
    for edge in graph
        .edges()
        .iter()
        .filter(|edge| (tones.edge)(edge) != Tone::Muted)
    {
        let from = places[edge.from];
        let to = places[edge.to];
        let halfway = ((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0);
        let points = if edge.to == 0 {
            vec![
                (from.0 - RADIUS, from.1),
                (6.0, from.1),
                (6.0, to.1),
                (to.0 - RADIUS, to.1),
            ]
        } else if edge.from.max(edge.to) >= clauses.start {
            // A detour runs in a lane between the rows until it is clear of them.
            let is_outward = edge.from < edge.to;
            let (near, clause) = if is_outward { (from, to) } else { (to, from) };
            let inward_lane = 2 * ((edge.from.max(edge.to) - clauses.start) % 4);
            let lane = if is_outward {
                inward_lane + 1
            } else {
                inward_lane
            };
            let y = near.1
                + (RADIUS + 8.0 + 3.5 * lane as f64) * if clause.1 <= near.1 { -1.0 } else { 1.0 };
            let turn = (near.0 + 8.0, y);
            let clear = (left + width + 30.0, y);
            let mut points = vec![
                towards(near, turn, RADIUS),
                turn,
                clear,
                towards(clause, clear, RADIUS),
            ];
            if !is_outward {
                points.reverse();
            }
            points
        } else if edge.from.abs_diff(edge.to) == 1 && graph.weight(edge.to, edge.from).is_some() {
            curve(
                from,
                (
                    halfway.0,
                    halfway.1 + if edge.from < edge.to { -8.0 } else { 8.0 },
                ),
                to,
                RADIUS,
            )
        } else {
            vec![(from.0, from.1 + RADIUS), (to.0, to.1 - RADIUS)]
        };
        draw_arrow(&mut shapes, points, (tones.edge)(edge));
    }
    for (index, (place, label)) in places.into_iter().zip(labels).enumerate() {
        draw_node(&mut shapes, place, RADIUS, label, (tones.node)(index));
    }
    Some(Figure {
        description: summary(graph),
        size: (left + width + 150.0, height + 40.0),
        shapes,
    })
}
