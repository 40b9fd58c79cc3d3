//! Machines that fork and join, as Thompson's do: each sequence runs from left to right, and its
//! alternatives stand one above another. Edges that skip ahead or go back arch over the rest.
//! Points are in steps between neighbours.

use super::geometry::{Vector, vector};
use super::graph::Graph;
use super::layers::places;

/// It bounds the recursion too.
const MOST_NODES: usize = 120;
/// The height that an arch takes, in steps.
const ARCH: f64 = 0.5;

pub struct Branches {
    pub points: Vec<Vector>,
    /// How many edges skip ahead or go back.
    pub arches: usize,
}

/// `None` unless the graph is made of sequences and alternatives, but for its arches.
pub fn branches(graph: &Graph) -> Option<Branches> {
    let count = graph.nodes.len();
    if count > MOST_NODES {
        return None;
    }
    let order = graph.depth_first();
    let turns = places(&order);
    let mut onward = vec![Vec::new(); count];
    let mut arches = Vec::new();
    for edge in graph.edges.iter().filter(|edge| edge.from != edge.to) {
        if turns[edge.from] < turns[edge.to] {
            onward[edge.from].push(edge.to);
        } else {
            arches.push((edge.from, edge.to));
        }
    }
    let mut reaches = vec![vec![false; count]; count];
    for &node in order.iter().rev() {
        let next = std::mem::take(&mut onward[node]);
        for &to in &next {
            let is_skip = next.iter().any(|&other| reaches[other][to]);
            if is_skip {
                arches.push((node, to));
            } else {
                onward[node].push(to);
            }
            let further = |far: usize| reaches[node][far] || far == to || reaches[to][far];
            reaches[node] = (0..count).map(further).collect();
        }
    }
    let mut builder = Builder {
        joins: joins(&order, &turns, &onward),
        onward,
        arches: &arches,
        is_placed: vec![false; count],
    };
    let whole = builder.sequence(*order.first()?, None)?;
    let mut points = vec![None; count];
    for (node, at) in whole.nodes {
        points[node] = Some(at);
    }
    Some(Branches {
        points: points.into_iter().collect::<Option<_>>()?,
        arches: arches.len(),
    })
}

/// For each node, the first that all ways onward from it pass through, if there is one.
fn joins(order: &[usize], turns: &[usize], onward: &[Vec<usize>]) -> Vec<Option<usize>> {
    let mut joins: Vec<Option<usize>> = vec![None; order.len()];
    for &node in order.iter().rev() {
        let meet = |a: Option<usize>, b: Option<usize>| {
            let mut a = a?;
            let mut b = b?;
            while a != b {
                let earlier = if turns[a] < turns[b] { &mut a } else { &mut b };
                *earlier = joins[*earlier]?;
            }
            Some(a)
        };
        joins[node] = onward[node]
            .iter()
            .copied()
            .map(Some)
            .reduce(meet)
            .flatten();
    }
    joins
}

/// Some placed nodes. The first is at the origin.
#[derive(Default)]
struct Block {
    nodes: Vec<(usize, Vector)>,
    columns: f64,
    /// How far it reaches above and below its first node.
    above: f64,
    below: f64,
}

impl Block {
    fn add(&mut self, other: Self, at: Vector) {
        let moved = other.nodes.into_iter().map(|(node, own)| (node, own + at));
        self.nodes.extend(moved);
        self.above = self.above.max(other.above - at.y);
        self.below = self.below.max(other.below + at.y);
    }
}

struct Builder<'a> {
    onward: Vec<Vec<usize>>,
    joins: Vec<Option<usize>>,
    arches: &'a [(usize, usize)],
    is_placed: Vec<bool>,
}

impl Builder<'_> {
    /// The nodes from `first` up to `end`, which is left out.
    fn sequence(&mut self, first: usize, end: Option<usize>) -> Option<Block> {
        let mut block = Block::default();
        let mut own = Vec::new();
        let mut next = Some(first);
        while next != end {
            let node = next?;
            if std::mem::replace(&mut self.is_placed[node], true) {
                return None;
            }
            own.push(node);
            block.nodes.push((node, vector(block.columns, 0.0)));
            block.columns += 1.0;
            next = self.joins[node];
            if self.onward[node].len() > 1 {
                let fork = self.alternatives(node)?;
                let at = vector(block.columns, 0.0);
                block.columns += fork.columns;
                block.add(fork, at);
            }
        }
        let is_own = |(from, to): &&(usize, usize)| own.contains(from) && own.contains(to);
        if self.arches.iter().any(|arch| is_own(&arch)) {
            block.above += ARCH;
            block.below += ARCH;
        }
        Some(block)
    }

    /// The branches after `fork`, evenly above and below it.
    fn alternatives(&mut self, fork: usize) -> Option<Block> {
        let join = self.joins[fork];
        let firsts = self.onward[fork].clone();
        let branches: Option<Vec<Block>> = (firsts.into_iter())
            .map(|first| self.sequence(first, join))
            .collect();
        let branches = branches?;
        let mut levels = vec![0.0];
        for pair in branches.windows(2) {
            levels.push(levels[levels.len() - 1] + pair[0].below + 1.0 + pair[1].above);
        }
        let middle = levels[levels.len() - 1].floor() / 2.0;
        let widths = branches.iter().map(|branch| branch.columns);
        let mut block = Block {
            columns: widths.fold(0.0, f64::max),
            ..Block::default()
        };
        for (branch, level) in branches.into_iter().zip(levels) {
            let indent = join.map_or(0.0, |_| (block.columns - branch.columns) / 2.0);
            block.add(branch, vector(indent, level - middle));
        }
        Some(block)
    }
}
