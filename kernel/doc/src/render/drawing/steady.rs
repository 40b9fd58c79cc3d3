//! Keeping states in their places from one picture to the next.

use deltahat_core::layout::UNIT;
use deltahat_core::{Budget, Result};

use super::geometry::{Bounds, Vector};
use super::graph::Graph;
use super::layout::{Layout, lay_out};
use super::spacing;
use crate::render::Canvas;
use crate::{Arrangement, Diagram, Link, Point, Refinements};

/// If a step does not fit, all are drawn this many times as large, up to [`MOST_SPREADS`] times.
const SPREAD: f64 = 1.2;
const MOST_SPREADS: usize = 2;

fn point(at: Vector) -> Point {
    (at.x, at.y)
}

/// Where each node is drawn, in the units of a `layout` line; `None` if the diagram is too large.
pub fn places(diagram: &Diagram, budget: &Budget) -> Result<Option<Vec<Point>>> {
    let Some(layout) = lay_out(diagram, Canvas::bare(budget))? else {
        return Ok(None);
    };
    let origin = match diagram.arrangement.positions.iter().flatten().next() {
        Some(_) => Vector::default(),
        None => Bounds::of(layout.centres.iter().copied()).min,
    };
    let place = |(node, &centre): (usize, &Vector)| {
        let given = diagram.arrangement.positions.get(node).copied().flatten();
        let (x, y) = given.unwrap_or(point((centre - origin) * (1.0 / layout.stretch)));
        (x / UNIT, y / UNIT)
    };
    Ok(Some(layout.centres.iter().enumerate().map(place).collect()))
}

/// The same diagram with each node fixed where it would be drawn, so that any
/// [`part`](Diagram::part) of it has the places and the frame of the whole.
pub fn pinned(diagram: &Diagram, budget: &Budget) -> Result<Diagram> {
    let mut pinned = diagram.clone();
    if let Some(layout) = lay_out(diagram, Canvas::bare(budget))? {
        pin(&mut pinned, &layout.centres, Some(layout.bounds));
    }
    Ok(pinned)
}

fn pin(diagram: &mut Diagram, centres: &[Vector], frame: Option<Bounds>) {
    let rounded = |at: Vector| ((at.x * 10.0).round() / 10.0, (at.y * 10.0).round() / 10.0);
    diagram.arrangement = Arrangement {
        downward: diagram.arrangement.downward,
        rows: Vec::new(),
        positions: centres.iter().map(|&at| Some(rounded(at))).collect(),
        refinements: Refinements {
            ring: None,
            scale: diagram.arrangement.refinements.scale,
            is_pinned: true,
            frame: frame.map(|frame| (rounded(frame.min), rounded(frame.max))),
        },
    };
}

/// Pins the steps of one construction, so that nodes with the same label have the same place in
/// all of them, within the same frame.
pub fn keep_places(steps: &mut [Diagram], budget: &Budget) -> Result<()> {
    let canvas = Canvas::bare(budget);
    let Some((whole, members)) = union(steps) else {
        return Ok(());
    };
    let Some(Layout { centres, .. }) = lay_out(&whole, canvas)? else {
        return Ok(());
    };
    let mut stretch: f64 = 1.0;
    for (step, members) in steps.iter().zip(&members) {
        let own: Vec<_> = members.iter().map(|&node| Some(centres[node])).collect();
        stretch = stretch.max(spacing::stretch(&Graph::new(step, budget)?, &own));
    }
    for spreads in 0..=MOST_SPREADS {
        let mut corners = Vec::new();
        let mut collides = false;
        for (step, members) in steps.iter_mut().zip(&members) {
            let own: Vec<_> = members
                .iter()
                .map(|&node| centres[node] * stretch)
                .collect();
            pin(step, &own, None);
            if let Some(layout) = lay_out(step, canvas)? {
                corners.extend([layout.bounds.min, layout.bounds.max]);
                collides |= layout.collides;
            }
        }
        if !collides || spreads == MOST_SPREADS {
            let Bounds { min, max } = Bounds::of(corners);
            for step in steps.iter_mut() {
                step.arrangement.refinements.frame = Some((point(min), point(max)));
            }
            break;
        }
        stretch *= SPREAD;
    }
    Ok(())
}

/// The first of the largest steps with the nodes that only others have, and for each step the
/// numbers that its nodes have there.
fn union(steps: &[Diagram]) -> Option<(Diagram, Vec<Vec<usize>>)> {
    let mut whole = steps
        .iter()
        .rev()
        .max_by_key(|step| step.nodes.len())?
        .clone();
    let mut names: Vec<String> = whole.nodes.iter().map(|node| node.label.plain()).collect();
    let mut all_members = Vec::new();
    for step in steps {
        let known = names.len();
        let mut members = Vec::new();
        for node in &step.nodes {
            let name = node.label.plain();
            let is_same = |index: &usize| names[*index] == name && !members.contains(index);
            let found = (0..names.len()).find(is_same);
            members.push(found.unwrap_or_else(|| whole.node(node.clone())));
            names.extend(found.is_none().then_some(name));
        }
        for link in &step.edges {
            if let (Some(&from), Some(&to)) = (members.get(link.from), members.get(link.to))
                && from.max(to) >= known
            {
                let link = link.clone();
                whole.edges.push(Link { from, to, ..link });
            }
        }
        all_members.push(members);
    }
    // An author's places may be on a step that is not the largest.
    for (step, members) in steps.iter().zip(&all_members) {
        let given = &step.arrangement.positions;
        if whole.arrangement.positions.is_empty() && !given.is_empty() {
            whole.arrangement.positions = vec![None; names.len()];
            for (&node, &place) in members.iter().zip(given) {
                whole.arrangement.positions[node] = place;
            }
        }
    }
    Some((whole, all_members))
}
