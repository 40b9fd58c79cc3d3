//! The shapes that readers expect: a product is a grid, a cycle is a ring, and a search for a word
//! is a row. Each is recognised from the diagram alone, so it does not matter how the machine was
//! made. Points are in steps between neighbours.

use super::branches::{Branches, branches};
use super::geometry::{Bounds, Vector, vector};
use super::graph::{Edge, Graph};
use crate::{Diagram, Link};

/// Every way to share out more symbols between two coordinates is too many to try.
const MOST_SYMBOLS_SHARED: usize = 6;
/// A grid with fewer of its cells filled is not seen as one.
const LEAST_FILLED: f64 = 0.5;
/// A larger ring is mostly a hole.
const LARGEST_RING: usize = 30;
/// A longer row with its arches does not fit a page, and nor does one with labels of more pixels.
const LONGEST_CHAIN: usize = 7;
const WIDEST_CHAIN_LABEL: f64 = 50.0;
/// A ring of so many has room for a state in its middle.
const SMALLEST_WHEEL: usize = 5;

/// If the states are called `(p, q)`: a row for each p and a column for each q.
pub fn grid_by_names(diagram: &Diagram) -> Option<Vec<Vector>> {
    let mut firsts = Vec::new();
    let mut seconds = Vec::new();
    for node in &diagram.nodes {
        let (first, second) = halves(&node.label.plain())?;
        firsts.push(first);
        seconds.push(second);
    }
    let points = grid(&ranks(&firsts), &ranks(&seconds))?;
    let cells = (points.iter().map(|at| at.x).fold(0.0, f64::max) + 1.0)
        * (points.iter().map(|at| at.y).fold(0.0, f64::max) + 1.0);
    (points.len() as f64 > cells * LEAST_FILLED).then_some(points)
}

/// The two parts of a name such as `(p, {q,r})`. A Moore machine's output may follow it.
fn halves(name: &str) -> Option<(String, String)> {
    let inside = name.strip_prefix('(')?;
    let mut depth = 0_usize;
    let mut comma = None;
    for (at, character) in inside.char_indices() {
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' if depth == 0 => {
                let first = inside[..comma?].trim();
                let second = inside[comma? + 1..at].trim();
                return Some((first.to_owned(), second.to_owned()));
            }
            ')' | ']' | '}' => depth = depth.checked_sub(1)?,
            ',' if depth == 0 => comma = Some(at),
            _ => {}
        }
    }
    None
}

/// Where each name comes in its own machine: by its number or letter if all have one, and
/// otherwise as they are first met. A dead state comes last.
fn ranks(names: &[String]) -> Vec<usize> {
    let is_dead = |name: &str| matches!(name, "dead" | "∅");
    let mut distinct: Vec<&str> = Vec::new();
    for name in names {
        if !distinct.contains(&name.as_str()) {
            distinct.push(name);
        }
    }
    let key = |name: &str| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let number = name[stem.len()..].parse::<u64>().ok();
        (number.is_some() || name.chars().count() == 1).then(|| (stem.to_owned(), number))
    };
    let mut sorted = distinct.clone();
    sorted.sort_by_key(|name| (is_dead(name), key(name)));
    let have_keys = sorted
        .iter()
        .all(|name| is_dead(name) || key(name).is_some());
    if have_keys && sorted.first() == distinct.first() {
        distinct = sorted;
    }
    distinct.sort_by_key(|name| is_dead(name));
    let rank = |name: &String| distinct.iter().position(|known| known == name);
    names.iter().filter_map(rank).collect()
}

/// `None` unless there are several rows and columns, and no two nodes share a cell.
fn grid(rows: &[usize], columns: &[usize]) -> Option<Vec<Vector>> {
    let mut cells: Vec<_> = rows.iter().zip(columns).collect();
    cells.sort_unstable();
    let is_apart = cells.windows(2).all(|pair| pair[0] != pair[1]);
    let point = |(&row, &column): (&usize, &usize)| vector(column as f64, row as f64);
    (is_apart && rows.contains(&1) && columns.contains(&1))
        .then(|| rows.iter().zip(columns).map(point).collect())
}

/// If some symbols count one thing and the rest another, as with two parities: the grid in which
/// the first move along the rows and the others down the columns. A dead state has no place in it.
pub fn grid_by_moves(diagram: &Diagram, graph: &Graph) -> Option<Vec<Option<Vector>>> {
    let without_trap = || grid_without(diagram, graph, Some(graph.trap()?));
    grid_without(diagram, graph, None).or_else(without_trap)
}

fn grid_without(
    diagram: &Diagram,
    graph: &Graph,
    left_out: Option<usize>,
) -> Option<Vec<Option<Vector>>> {
    let mut order = graph.depth_first();
    order.retain(|&node| Some(node) != left_out);
    let turn = |node: usize| order.iter().position(|&known| known == node);
    let mut symbols: Vec<&str> = Vec::new();
    let mut moves = Vec::new();
    let is_inside = |link: &&Link| link.from != link.to && Some(link.to) != left_out;
    for link in diagram.edges.iter().filter(is_inside) {
        let symbol = symbol_of(link)?;
        if !symbols.contains(&symbol) {
            symbols.push(symbol);
        }
        if symbols.len() > MOST_SYMBOLS_SHARED {
            return None;
        }
        let index = symbols.iter().position(|known| *known == symbol)?;
        moves.push((turn(link.from)?, index, turn(link.to)?));
    }
    let lines = |chosen: usize| {
        let along = moves
            .iter()
            .filter(|(_, symbol, _)| chosen >> symbol & 1 == 1);
        components(along.map(|&(from, _, to)| (from, to)), order.len())
    };
    let all = (1 << symbols.len()) - 1;
    let mut best: Option<(usize, Vec<Vector>)> = None;
    for chosen in 1..all {
        let (rows, height) = lines(chosen);
        let (columns, width) = lines(all ^ chosen);
        let is_better = best.as_ref().is_none_or(|(tallest, _)| height > *tallest);
        if height * width == order.len()
            && height <= width
            && is_better
            && moves_in_step(&moves, chosen, &rows, &columns)
            && let Some(points) = grid(&rows, &columns)
        {
            best = Some((height, points));
        }
    }
    let (_, points) = best?;
    Some(
        (0..graph.nodes.len())
            .map(|node| Some(points[turn(node)?]))
            .collect(),
    )
}

/// What a move reads.
fn symbol_of(link: &Link) -> Option<&str> {
    Some(&link.label.runs.first()?.text)
}

/// Whether a symbol does the same in every row, or in every column.
fn moves_in_step(
    moves: &[(usize, usize, usize)],
    chosen: usize,
    rows: &[usize],
    columns: &[usize],
) -> bool {
    let step = |&(from, symbol, to): &(usize, usize, usize)| {
        let lines = if chosen >> symbol & 1 == 1 {
            columns
        } else {
            rows
        };
        (symbol, lines[from], lines[to])
    };
    let mut steps: Vec<_> = moves.iter().map(step).collect();
    steps.sort_unstable();
    steps.chunk_by(|a, b| a == b).all(|alike| alike.len() > 1)
}

/// The piece that each of `count` nodes is in when only `pairs` are joined, and the number of
/// pieces. They are numbered as they are met.
fn components(pairs: impl Iterator<Item = (usize, usize)>, count: usize) -> (Vec<usize>, usize) {
    let mut parents: Vec<usize> = (0..count).collect();
    let root = |parents: &[usize], mut node: usize| {
        while parents[node] != node {
            node = parents[node];
        }
        node
    };
    for (a, b) in pairs {
        let first = root(&parents, a);
        let second = root(&parents, b);
        parents[first.max(second)] = first.min(second);
    }
    let mut roots = Vec::new();
    let mut pieces = Vec::new();
    for node in 0..count {
        let own = root(&parents, node);
        if own == node {
            roots.push(own);
        }
        pieces.push(roots.partition_point(|&earlier| earlier < own));
    }
    (pieces, roots.len())
}

/// Nodes round a circle, and perhaps one in the middle.
pub struct Ring {
    pub rim: Vec<usize>,
    pub hub: Option<usize>,
}

impl Ring {
    /// Clockwise from the left. A node that is not in the ring has no point.
    pub fn points(&self, nodes: usize) -> Vec<Option<Vector>> {
        let count = self.rim.len().max(2) as f64;
        let side = Vector::towards(0.0) - Vector::towards(360.0 / count);
        let least = if self.hub.is_some() { 1.3 } else { 0.0 };
        let radius = (1.0 / side.length()).max(least);
        // Four nodes look better as a square than as a diamond.
        let is_square = self.rim.len() == 4 && nodes == 4;
        let first = if is_square { 135.0 } else { 180.0 };
        let mut points = vec![None; nodes];
        for (place, &node) in self.rim.iter().enumerate() {
            points[node] = Some(Vector::towards(first - 360.0 * place as f64 / count) * radius);
        }
        if let Some(hub) = self.hub {
            points[hub] = Some(Vector::default());
        }
        points
    }
}

/// If the states follow one another, as in a search for a word, and the other edges can arch over
/// and under them without crossing: the row.
pub fn chain(graph: &Graph) -> Option<Vec<Vector>> {
    let count = graph.nodes.len();
    if count > LONGEST_CHAIN || !graph.nodes.first()?.start {
        return None;
    }
    let joins = |from: usize, to: usize| {
        graph
            .edges
            .iter()
            .any(|edge| (edge.from, edge.to) == (from, to))
    };
    let is_arch = |edge: &&Edge| edge.from.abs_diff(edge.to) > 1;
    let arches: Vec<&Edge> = graph.edges.iter().filter(is_arch).collect();
    let span = |edge: &Edge| edge.from.min(edge.to)..edge.from.max(edge.to);
    let cross = |a: usize, b: usize| {
        let [a, b] = [span(arches[a]), span(arches[b])];
        a.start < b.start && b.start < a.end && a.end < b.end
    };
    // Each bit of `above` puts one arch over the row, and not under it.
    let is_untangled = |above: usize| {
        let clash = |a: usize, b: usize| above >> a & 1 == above >> b & 1 && cross(a, b);
        (0..arches.len()).all(|a| (0..arches.len()).all(|b| !clash(a, b)))
    };
    let is_narrow = graph
        .edges
        .iter()
        .all(|edge| edge.size.x < WIDEST_CHAIN_LABEL);
    let is_chain = (1..count).all(|node| joins(node - 1, node))
        && (graph.trap().is_none() || arches.len() < 2)
        && arches.len() + 1 < count
        && arches.iter().map(|arch| span(arch).len()).sum::<usize>() <= 2 * count
        && arches.iter().all(|arch| !joins(arch.to, arch.from))
        && (0..1 << arches.len()).any(is_untangled);
    (is_chain && is_narrow).then(|| (0..count).map(|node| vector(node as f64, 0.0)).collect())
}

/// If the machine only forks and joins, or is built of ε-moves as Thompson's are: its branches.
pub fn forks(diagram: &Diagram, graph: &Graph) -> Option<Vec<Vector>> {
    let Branches { points, arches } = branches(graph)?;
    let is_silent = |link: &&Link| link.label.runs.len() == 1 && symbol_of(link) == Some("ε");
    let silent = diagram.edges.iter().filter(is_silent).count();
    let size = Bounds::of(points.iter().copied()).size();
    let is_bushy = size.y > size.x.max(2.0);
    (if arches == 0 {
        !is_bushy || silent > 0
    } else {
        silent >= 2 * arches && silent >= 3
    })
    .then_some(points)
}

/// The cycle that the machine is, but for a lead-in, a way out or a dead state.
pub fn cycle(graph: &Graph) -> Option<Ring> {
    let count = graph.nodes.len();
    let mut successors = graph.successors();
    let mut neighbours = vec![Vec::new(); count];
    for (node, next) in successors.iter_mut().enumerate() {
        next.retain(|&other| other != node);
        for &other in next.iter() {
            if !neighbours[node].contains(&other) {
                neighbours[node].push(other);
                neighbours[other].push(node);
            }
        }
    }
    let is_trap = |&node: &usize| {
        successors[node].is_empty() && neighbours[node].len() > 2 && count > SMALLEST_WHEEL
    };
    let hub = (0..count).find(is_trap);
    let mut remains: Vec<bool> = (0..count).map(|node| Some(node) != hub).collect();
    let degree = |node: usize, remains: &[bool]| {
        let left = neighbours[node].iter().filter(|&&other| remains[other]);
        left.count()
    };
    while let Some(end) = (0..count).find(|&node| remains[node] && degree(node, &remains) < 2) {
        remains[end] = false;
    }
    let order = graph.breadth_first().0;
    let core: Vec<usize> = order.into_iter().filter(|&node| remains[node]).collect();
    if core.iter().any(|&node| degree(node, &remains) != 2) || core.len() * 2 <= count {
        return None;
    }
    let walk = |second: usize| {
        let mut rim = vec![core[0], second];
        let is_new = |next: &&usize, rim: &[usize]| remains[**next] && !rim.contains(next);
        while let Some(&next) = (successors[rim[rim.len() - 1]].iter()).find(|n| is_new(n, &rim)) {
            rim.push(next);
        }
        let closes = successors[rim[rim.len() - 1]].contains(&core[0]);
        (closes && rim.len() == core.len()).then_some(rim)
    };
    let seconds = successors[core[0]].iter().filter(|&&next| remains[next]);
    let rim = seconds.copied().find_map(walk)?;
    let goes_back = |at: usize| successors[rim[(at + 1) % rim.len()]].contains(&rim[at]);
    let is_even = (1..rim.len()).all(|at| goes_back(at) == goes_back(0));
    // A small cycle with more attached is better drawn along with the rest.
    let is_plain = rim.len() >= SMALLEST_WHEEL || (is_even && rim.len() == count);
    let fits = rim.len() <= LARGEST_RING && is_plain;
    fits.then_some(Ring { rim, hub })
}

/// If one symbol goes round all the states, and each of the others turns them alike or leads to
/// one state, as when a counter adds, subtracts or starts again: the states in that order.
pub fn counter(diagram: &Diagram, graph: &Graph) -> Option<Ring> {
    let count = graph.nodes.len();
    if !(3..=LARGEST_RING).contains(&count) {
        return None;
    }
    let mut tables: Vec<(&str, Vec<Option<usize>>)> = Vec::new();
    for link in &diagram.edges {
        let symbol = symbol_of(link)?;
        if !tables.iter().any(|(known, _)| *known == symbol) {
            tables.push((symbol, vec![None; count]));
        }
        let (_, table) = tables.iter_mut().find(|(known, _)| *known == symbol)?;
        if link.to >= count || table.get_mut(link.from)?.replace(link.to).is_some() {
            return None;
        }
    }
    let first = graph.breadth_first().0[0];
    let round = |(_, table): &(&str, Vec<Option<usize>>)| {
        let mut rim = vec![first];
        while let Some(next) = table[rim[rim.len() - 1]].filter(|next| !rim.contains(next)) {
            rim.push(next);
        }
        (rim.len() == count && table[rim[count - 1]] == Some(first)).then_some(rim)
    };
    let rim = tables.iter().find_map(round)?;
    let is_regular = |(_, table): &(&str, Vec<Option<usize>>)| {
        let turn = |at: usize| {
            let to = rim.iter().position(|&node| Some(node) == table[rim[at]])?;
            Some((to + count - at) % count)
        };
        (1..count).all(|at| turn(at) == turn(0)) || table.iter().all(|&to| to == table[0])
    };
    let ring = Ring {
        rim: rim.clone(),
        hub: None,
    };
    tables.iter().all(is_regular).then_some(ring)
}
