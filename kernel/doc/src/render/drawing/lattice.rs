//! Places states as a lecturer does on squared paper: one at a time, beside those they are joined
//! to, where the fewest lines cross.
//!
//! It is a beam search: the best few part drawings are each extended by the next node. Then single
//! nodes are moved while that helps. Edges are taken to be straight, which is quick to judge; the
//! router has the last word. Lengths are in steps between neighbours, and costs as in
//! [`super::cost`].

use deltahat_core::{Budget, Result};

use super::geometry::{Bounds, Vector, nearest_on_segment, segments_cross, vector};
use super::graph::Graph;
use super::layers::places;

/// Where a node may stand, seen from one that it is joined to.
#[rustfmt::skip]
const OFFSETS: [(f64, f64); 18] = [
    (1.0, 0.0), (1.0, 0.5), (1.0, -0.5), (0.0, 1.0), (0.0, -1.0), (0.5, 1.0), (0.5, -1.0),
    (-0.5, 1.0), (-0.5, -1.0), (1.0, 1.0), (1.0, -1.0), (-1.0, 0.0), (-1.0, 0.5), (-1.0, -0.5),
    (-1.0, 1.0), (-1.0, -1.0), (2.0, 0.0), (1.5, 0.0),
];
/// A node with more placed neighbours is tried beside only so many.
const MOST_ANCHORS: usize = 4;
const MOST_ROUNDS: usize = 3;

/// For each step by which an edge is longer than one.
const LENGTH: f64 = 1.0;
const UPRIGHT: f64 = 0.6;
const SLANTED: f64 = 0.7;
/// A slant that is nearer to upright than to level.
const STEEP: f64 = 1.1;
/// An edge that leads on from the start, but runs neither to the right nor to the left.
const STANDSTILL: f64 = 0.3;
/// The same, running to the left.
const BACKWARD: f64 = 2.2;
const DEAD_IN_LINE: f64 = 2.0;
const CROSSING: f64 = 7.0;
/// An edge that must arch over a node in its own row.
const ARCH: f64 = 1.3;
/// An edge that must bend round any other node.
const SWERVE: f64 = 4.5;
/// Two arches on one side of a row that cross.
const CROSSED_ARCHES: f64 = 3.5;
/// Two edges that leave a node almost together.
const NARROW_ANGLE: f64 = 2.2;
/// The cosine of such an angle.
const NARROW: f64 = 0.88;
/// A node so near to a straight edge is in its way.
const IN_THE_WAY: f64 = 0.36;
/// For each step of height.
const HEIGHT: f64 = 2.6;
/// For each step of width beyond the page.
const OVERHANG: f64 = 2.4;
const BURIED_START: f64 = 12.0;
/// Too little to be anything but rounding.
const TINY: f64 = 1e-6;

/// All the edges between two nodes.
struct Tie {
    from: usize,
    to: usize,
    is_two_way: bool,
    /// Whether `to` is further from the start than `from`.
    leads_on: bool,
    /// Whether `to` is the dead state.
    is_fatal: bool,
}

#[derive(Clone)]
pub struct Sketch {
    pub points: Vec<Option<Vector>>,
    pub cost: f64,
}

pub struct Lattice {
    ties: Vec<Tie>,
    neighbours: Vec<Vec<usize>>,
    reading_order: Vec<usize>,
    start: Option<usize>,
    /// How many steps fit across a page.
    page: f64,
}

/// What is placed so far, in the form that is quickest to judge one more node against.
struct Scene<'a> {
    /// The ties of that node, each with the place of its other end.
    anchors: Vec<(&'a Tie, Vector)>,
    node: usize,
    start: Option<Vector>,
    placed: Vec<Vector>,
    lines: Vec<Line>,
    bounds: Bounds,
}

#[derive(Clone, Copy)]
struct Line {
    from: Vector,
    to: Vector,
    /// How many edges it stands for.
    weight: f64,
    /// Whatever lies outside these is not in its way.
    bounds: Bounds,
}

impl Lattice {
    pub fn new(graph: &Graph, page: f64) -> Self {
        let (reading_order, depths) = graph.breadth_first();
        let trap = graph.trap().filter(|_| graph.nodes.len() > 3);
        let mut ties: Vec<Tie> = Vec::new();
        let mut neighbours = vec![Vec::new(); graph.nodes.len()];
        for edge in graph.edges.iter().filter(|edge| edge.from != edge.to) {
            let is_reverse = |tie: &&mut Tie| (tie.to, tie.from) == (edge.from, edge.to);
            let is_fatal = trap == Some(edge.to);
            let leads_on = graph.has_arrows() && !is_fatal && depths[edge.to] > depths[edge.from];
            let tie = Tie {
                from: edge.from,
                to: edge.to,
                is_two_way: false,
                leads_on,
                is_fatal,
            };
            match ties.iter_mut().find(is_reverse) {
                Some(reverse) => {
                    if leads_on {
                        *reverse = tie;
                    }
                    reverse.is_two_way = true;
                }
                None => {
                    ties.push(tie);
                    neighbours[edge.from].push(edge.to);
                    neighbours[edge.to].push(edge.from);
                }
            }
        }
        Self {
            ties,
            neighbours,
            reading_order,
            start: graph.nodes.iter().position(|node| node.start),
            page,
        }
    }

    /// Up to `count` good ways to place the nodes that are not `given`, best first. The search
    /// keeps `breadth` part drawings.
    pub fn sketches(
        &self,
        given: Vec<Option<Vector>>,
        breadth: usize,
        count: usize,
        budget: &Budget,
    ) -> Result<Vec<Sketch>> {
        let order = self.order(&given);
        let mut beam = vec![Sketch {
            points: given,
            cost: 0.0,
        }];
        for &node in &order {
            budget.tick()?;
            beam = self.extended(&beam, node, breadth);
        }
        beam.truncate(count);
        for sketch in &mut beam {
            self.improve(sketch, &order, budget)?;
        }
        beam.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        beam.dedup_by(|a, b| (a.cost - b.cost).abs() < TINY);
        Ok(beam)
    }

    /// The nodes to place: next is always the one with most ties to those already there.
    fn order(&self, given: &[Option<Vector>]) -> Vec<usize> {
        let turns = places(&self.reading_order);
        let mut is_placed: Vec<bool> = given.iter().map(Option::is_some).collect();
        let mut order = Vec::new();
        loop {
            let ties = |node: usize| {
                let neighbours = self.neighbours[node].iter();
                neighbours.filter(|&&other| is_placed[other]).count()
            };
            let waiting = (0..given.len()).filter(|&node| !is_placed[node]);
            let urgency = |&node: &usize| (ties(node), std::cmp::Reverse(turns[node]));
            let Some(next) = waiting.max_by_key(urgency) else {
                return order;
            };
            is_placed[next] = true;
            order.push(next);
        }
    }

    /// The best `breadth` ways to add `node` to one of `beam`.
    fn extended(&self, beam: &[Sketch], node: usize, breadth: usize) -> Vec<Sketch> {
        let mut best: Vec<(f64, usize, Vector)> = Vec::with_capacity(breadth + 1);
        for (index, sketch) in beam.iter().enumerate() {
            let scene = self.scene(&sketch.points, node);
            for spot in scene.spots() {
                let worst = best.get(breadth - 1).map_or(f64::MAX, |worst| worst.0);
                let cost = sketch.cost + self.cost(&scene, spot, worst - sketch.cost);
                if cost < worst - TINY {
                    let rank = best.partition_point(|better| better.0 <= cost + TINY);
                    best.insert(rank, (cost, index, spot));
                    best.truncate(breadth);
                }
            }
        }
        let with_node = |(cost, index, spot): (f64, usize, Vector)| {
            let mut points = beam[index].points.clone();
            points[node] = Some(spot);
            Sketch { points, cost }
        };
        best.into_iter().map(with_node).collect()
    }

    /// Moves each of `free` to its best spot, given the others.
    fn improve(&self, sketch: &mut Sketch, free: &[usize], budget: &Budget) -> Result<()> {
        let mut unmoved = 0;
        for &node in free.iter().cycle().take(free.len() * MOST_ROUNDS) {
            budget.tick()?;
            let Some(mut best) = sketch.points[node].take() else {
                continue;
            };
            let scene = self.scene(&sketch.points, node);
            let before = self.cost(&scene, best, f64::MAX);
            let mut least = before;
            for spot in scene.spots() {
                let cost = self.cost(&scene, spot, least);
                if cost < least - TINY {
                    least = cost;
                    best = spot;
                }
            }
            sketch.points[node] = Some(best);
            sketch.cost += least - before;
            unmoved = if least < before { 1 } else { unmoved + 1 };
            if unmoved == free.len() {
                break;
            }
        }
        Ok(())
    }

    fn scene(&self, points: &[Option<Vector>], node: usize) -> Scene<'_> {
        let placed: Vec<Vector> = points.iter().flatten().copied().collect();
        let mut anchors = Vec::new();
        let mut lines = Vec::with_capacity(self.ties.len());
        for tie in &self.ties {
            match (points[tie.from], points[tie.to]) {
                (Some(from), Some(to)) => lines.push(tie.line(from, to)),
                (Some(other), None) if tie.to == node => anchors.push((tie, other)),
                (None, Some(other)) if tie.from == node => anchors.push((tie, other)),
                _ => {}
            }
        }
        Scene {
            anchors,
            node,
            start: self.start.and_then(|start| points[start]),
            bounds: Bounds::of(placed.iter().copied()),
            placed,
            lines,
        }
    }

    /// What it adds to put the next node at `spot`. The quickest parts are counted first, and
    /// counting stops once it is past `enough`.
    fn cost(&self, scene: &Scene, spot: Vector, enough: f64) -> f64 {
        let mut cost = self.growth(scene, spot);
        let own_line = |&(tie, other): &(&Tie, Vector)| {
            if tie.from == scene.node {
                tie.line(spot, other)
            } else {
                tie.line(other, spot)
            }
        };
        for anchor in &scene.anchors {
            if cost >= enough {
                return cost;
            }
            cost += own_line(anchor).own_cost(anchor.0);
        }
        for (index, anchor) in scene.anchors.iter().enumerate() {
            let line = own_line(anchor);
            for other in &scene.lines {
                if cost >= enough {
                    return cost;
                }
                cost += line.meeting(other);
            }
            for &other in &scene.placed {
                cost += line.passing(other);
            }
            for earlier in &scene.anchors[..index] {
                cost += line.meeting(&own_line(earlier));
            }
        }
        let passing = scene.lines.iter().map(|line| line.passing(spot));
        cost + passing.sum::<f64>()
    }

    /// The cost of a larger drawing, and of a start that is no longer in front.
    fn growth(&self, scene: &Scene, spot: Vector) -> f64 {
        if scene.placed.is_empty() {
            return 0.0;
        }
        let of_extent = |Bounds { min, max }: Bounds, start: Option<Vector>| {
            let is_buried = start.is_some_and(|start| start.x > min.x + TINY);
            (max.y - min.y) * HEIGHT
                + (max.x - min.x - self.page).max(0.0) * OVERHANG
                + if is_buried { BURIED_START } else { 0.0 }
        };
        let start = if self.start == Some(scene.node) {
            Some(spot)
        } else {
            scene.start
        };
        of_extent(scene.bounds.with(spot), start) - of_extent(scene.bounds, scene.start)
    }
}

impl Scene<'_> {
    /// The free spots beside the neighbours of the next node, or else at the edge of the drawing.
    fn spots(&self) -> Vec<Vector> {
        if self.placed.is_empty() {
            return vec![Vector::default()];
        }
        let Bounds { min, max } = self.bounds;
        // While the drawing is one row, above and below are mirror images.
        let is_flat = min.y == max.y;
        let mut spots = Vec::with_capacity(OFFSETS.len() * MOST_ANCHORS);
        for &(_, anchor) in self.anchors.iter().take(MOST_ANCHORS) {
            let earlier = spots.len();
            for (x, y) in OFFSETS {
                let spot = vector(anchor.x + x, anchor.y + y);
                let is_clear = |&other: &Vector| (other - spot).square() > 1.0 - TINY;
                if !(is_flat && y < 0.0)
                    && self.placed.iter().all(is_clear)
                    && !spots[..earlier].contains(&spot)
                {
                    spots.push(spot);
                }
            }
        }
        if spots.is_empty() {
            spots.push(vector(max.x + 1.0, min.y));
            spots.push(vector(max.x + 1.0, max.y));
            spots.push(vector(min.x, max.y + 1.0));
        }
        spots
    }
}

impl Tie {
    fn line(&self, from: Vector, to: Vector) -> Line {
        let weight = if self.is_two_way { 2.0 } else { 1.0 };
        let bounds = Bounds {
            min: from,
            max: from,
        }
        .with(to)
        .grown(IN_THE_WAY);
        Line {
            from,
            to,
            weight,
            bounds,
        }
    }
}

impl Line {
    fn is_level(&self) -> bool {
        (self.from.y - self.to.y).abs() < TINY
    }

    fn own_cost(&self, tie: &Tie) -> f64 {
        let span = self.to - self.from;
        let is_upright = span.x.abs() < TINY;
        let mut cost = (span.length() - 1.0).max(0.0) * LENGTH * self.weight;
        if !self.is_level() {
            let slant = if span.x.abs() + TINY < span.y.abs() {
                STEEP
            } else {
                SLANTED
            };
            cost += if is_upright {
                UPRIGHT
            } else {
                slant * self.weight
            };
        }
        // The dead state is best out of the way, in a row of its own.
        if tie.is_fatal && self.is_level() {
            cost += DEAD_IN_LINE;
        }
        if tie.leads_on && span.x < TINY {
            cost += if is_upright { STANDSTILL } else { BACKWARD };
        }
        cost
    }

    /// The cost of a node at `point`.
    fn passing(&self, point: Vector) -> f64 {
        if !self.bounds.holds(point) || point == self.from || point == self.to {
            return 0.0;
        }
        let gap = nearest_on_segment(point, self.from, self.to) - point;
        if gap.square() > IN_THE_WAY * IN_THE_WAY {
            return 0.0;
        }
        let is_in_row = self.is_level() && gap.square() < TINY;
        self.weight * self.weight * if is_in_row { ARCH } else { SWERVE }
    }

    fn meeting(&self, other: &Self) -> f64 {
        if !self.bounds.meets(&other.bounds) {
            return 0.0;
        }
        if self.is_level() && other.is_level() {
            return self.arches_cross(other);
        }
        let ours = self.to - self.from;
        let theirs = other.to - other.from;
        let share_alike = self.from == other.from || self.to == other.to;
        if share_alike || self.from == other.to || self.to == other.from {
            let along = ours.dot(theirs) * if share_alike { 1.0 } else { -1.0 };
            let is_narrow =
                along > 0.0 && along * along > NARROW * NARROW * ours.square() * theirs.square();
            return if is_narrow {
                NARROW_ANGLE * self.weight.max(other.weight)
            } else {
                0.0
            };
        }
        if segments_cross(self.from, self.to, other.from, other.to) {
            CROSSING * self.weight * other.weight
        } else {
            0.0
        }
    }

    /// Arches that run the same way are on the same side of their row.
    fn arches_cross(&self, other: &Self) -> f64 {
        let ends = |line: &Self| (line.from.x.min(line.to.x), line.from.x.max(line.to.x));
        let (left, right) = ends(self);
        let (other_left, other_right) = ends(other);
        let interleave = (left < other_left && other_left < right && right < other_right)
            || (other_left < left && left < other_right && other_right < right);
        if !interleave || (self.from.y - other.from.y).abs() > TINY {
            return 0.0;
        }
        let run_alike = (self.from.x < self.to.x) == (other.from.x < other.to.x);
        let share = if run_alike { 1.0 } else { 0.3 };
        CROSSED_ARCHES * share * self.weight * other.weight
    }
}
