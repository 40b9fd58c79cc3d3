//! A graph as DOT, and the positions that Graphviz gives back.

use std::collections::BTreeMap;

use graphviz_rust::dot_structures::{
    self as dot, Attribute, EdgeTy, GraphAttributes, Id, NodeId, Stmt,
};
use graphviz_rust::printer::{DotPrinter, PrinterContext};

use super::geometry::{Vector, vector};
use super::graph::{Edge, Graph, Vertex};
use super::layers::{Layers, places};
use crate::render::palette::colour;
use crate::render::typography::{Piece, flattened};
use crate::{DiagramKind, NodeShape, Tone};

const POINTS_PER_INCH: f64 = 72.0;
/// Its lines are a little higher than those of a label, and a full stop is a quarter of it wide.
const FILLER_FONT: f64 = 15.0;

fn plain(key: &str, value: impl ToString) -> Attribute {
    Attribute(Id::Plain(key.to_owned()), Id::Plain(value.to_string()))
}

/// The only way by which a user's text enters DOT: `graphviz-rust` escapes nothing.
fn quoted(key: &str, text: &str) -> Attribute {
    let escaped = text
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
        .replace('\n', "\\n");
    Attribute(
        Id::Plain(key.to_owned()),
        Id::Escaped(format!("\"{escaped}\"")),
    )
}

fn inches(key: &str, pixels: f64) -> Attribute {
    plain(key, format!("{:.3}", pixels / POINTS_PER_INCH))
}

fn id(name: &str) -> NodeId {
    NodeId(Id::Plain(name.to_owned()), None)
}

fn node(name: &str, attributes: Vec<Attribute>) -> Stmt {
    Stmt::Node(dot::Node::new(id(name), attributes))
}

fn edge(from: &str, to: &str, attributes: Vec<Attribute>) -> Stmt {
    Stmt::Edge(dot::Edge {
        ty: EdgeTy::Pair(dot::Vertex::N(id(from)), dot::Vertex::N(id(to))),
        attributes,
    })
}

fn name(node: usize) -> String {
    format!("n{node}")
}

fn printed(stmts: Vec<Stmt>) -> String {
    dot::Graph::DiGraph {
        id: Id::Plain("G".to_owned()),
        strict: false,
        stmts,
    }
    .print(&mut PrinterContext::default())
        + "\n"
}

fn direction(graph: &Graph) -> Attribute {
    plain("rankdir", if graph.runs_down() { "TB" } else { "LR" })
}

fn row_group(graph: &Graph, node: usize) -> Option<Attribute> {
    graph
        .arrangement
        .rows
        .iter()
        .position(|row| row.contains(&node))
        .map(|row| plain("group", format!("row{row}")))
}

/// Heavy invisible edges, which hold the nodes of each row in line.
fn row_ties(graph: &Graph) -> impl Iterator<Item = Stmt> {
    let pairs = graph.arrangement.rows.iter().flat_map(|row| row.windows(2));
    pairs.map(|pair| {
        edge(
            &name(pair[0]),
            &name(pair[1]),
            vec![plain("style", "invis"), plain("weight", 200)],
        )
    })
}

fn joined(lines: &[Vec<Piece>]) -> String {
    let lines: Vec<String> = lines.iter().map(|line| flattened(line)).collect();
    lines.join("\n")
}

/// DOT for a person to edit and run through Graphviz. With `places`, in pixels, the nodes are
/// fixed there.
pub fn editable(graph: &Graph, places: Option<&[Vector]>) -> String {
    let paint = |tone: Tone| {
        colour(tone)
            .into_iter()
            .flat_map(|hex| ["color", "fontcolor"].map(|key| quoted(key, &format!("#{hex}"))))
    };
    let mut settings = vec![direction(graph)];
    if places.is_some() {
        settings.extend([
            plain("layout", "neato"),
            plain("splines", true),
            plain("inputscale", POINTS_PER_INCH),
        ]);
    }
    if graph.kind == DiagramKind::Tree {
        settings.push(plain("ordering", "out"));
    }
    let mut stmts = vec![Stmt::GAttribute(GraphAttributes::Graph(settings))];
    if !graph.has_arrows() {
        stmts.push(Stmt::GAttribute(GraphAttributes::Edge(vec![plain(
            "dir", "none",
        )])));
    }
    for (index, vertex) in graph.nodes.iter().enumerate() {
        let shape = match vertex.shape {
            NodeShape::Circle if vertex.size.x > vertex.size.y => "ellipse",
            NodeShape::Circle if vertex.accepting => "doublecircle",
            NodeShape::Circle => "circle",
            NodeShape::Box => "box",
            NodeShape::Bare => "plaintext",
        };
        let mut attributes = vec![
            quoted("label", &joined(&vertex.lines)),
            plain("shape", shape),
        ];
        if vertex.accepting && shape != "doublecircle" {
            attributes.push(plain("peripheries", 2));
        }
        attributes.extend(paint(vertex.tone).chain(row_group(graph, index)));
        let pin = |shift: f64| {
            let at = places?[index];
            Some(quoted(
                "pos",
                &format!("{},{}!", (at.x - shift).round(), 0.0 - at.y.round()),
            ))
        };
        attributes.extend(pin(0.0));
        stmts.push(node(&name(index), attributes));
        if vertex.start {
            let origin = format!("start{index}");
            let mut attributes = vec![plain("shape", "point"), plain("style", "invis")];
            attributes.extend(pin(vertex.size.x + 10.0));
            stmts.push(node(&origin, attributes));
            stmts.push(edge(&origin, &name(index), Vec::new()));
        }
    }
    stmts.extend(row_ties(graph));
    for link in &graph.edges {
        let label = (!link.lines.is_empty()).then(|| quoted("label", &joined(&link.lines)));
        stmts.push(edge(
            &name(link.from),
            &name(link.to),
            label.into_iter().chain(paint(link.tone)).collect(),
        ));
    }
    printed(stmts)
}

/// What Graphviz is asked for.
#[derive(Clone, Copy)]
pub enum Plan<'a> {
    /// The nodes alone, in layers, which is much quicker than [`Plan::Splines`].
    Nodes(&'a Layers),
    /// The same nodes, and the edges between them.
    Splines(&'a Layers),
    /// The nodes alone, placed by springs.
    Springs,
}

/// DOT in which labels only take up room, since they are set here and not by Graphviz.
pub fn for_layout(graph: &Graph, plan: Plan) -> String {
    let mut settings = match plan {
        Plan::Springs => Vec::new(),
        _ => vec![
            direction(graph),
            inches("nodesep", 30.0),
            inches("ranksep", 44.0),
        ],
    };
    if !matches!(plan, Plan::Splines(_)) {
        settings.push(plain("splines", "none"));
    }
    // Reading DOT is a good part of Graphviz's time, so the first node's size stands for all that
    // share it.
    let usual = graph
        .nodes
        .first()
        .map_or(Vector::default(), |node| node.size);
    let dimensions = |size: Vector| vec![inches("width", size.x), inches("height", size.y)];
    let shared = [
        vec![plain("fixedsize", true), quoted("label", "")],
        dimensions(usual),
    ]
    .concat();
    let mut stmts = vec![
        Stmt::GAttribute(GraphAttributes::Graph(settings)),
        Stmt::GAttribute(GraphAttributes::Node(shared)),
        Stmt::GAttribute(GraphAttributes::Edge(vec![
            plain("dir", "none"),
            plain("fontsize", FILLER_FONT),
        ])),
    ];
    let sized = |index: usize| {
        let Vertex { size, shape, .. } = graph.nodes[index];
        let mut attributes = if size == usual {
            Vec::new()
        } else {
            dimensions(size)
        };
        if shape == NodeShape::Box {
            attributes.push(plain("shape", "box"));
        }
        attributes.extend(row_group(graph, index));
        node(&name(index), attributes)
    };
    let (Plan::Nodes(Layers { order, depths }) | Plan::Splines(Layers { order, depths })) = plan
    else {
        stmts.extend((0..graph.nodes.len()).map(sized));
        let links = graph.edges.iter().filter(|link| link.from != link.to);
        stmts.extend(links.map(|link| edge(&name(link.from), &name(link.to), Vec::new())));
        return printed(stmts);
    };
    stmts.extend(order.iter().copied().map(sized).chain(row_ties(graph)));
    let places = places(order);
    for (index, link) in graph.edges.iter().enumerate() {
        let (from, to) = if places[link.from] <= places[link.to] {
            (link.from, link.to)
        } else {
            (link.to, link.from)
        };
        let mut attributes = Vec::from_iter(filler(link));
        // The `plain` format has no edge ids, but it does repeat the style.
        if matches!(plan, Plan::Splines(_)) {
            attributes.push(plain("style", format!("e{index}")));
        }
        if from == link.from && from != to {
            attributes.push(plain("weight", 2));
        }
        if from != to
            && depths
                .as_ref()
                .is_some_and(|depths| depths[from] == depths[to])
        {
            attributes.push(plain("constraint", false));
        }
        stmts.push(edge(&name(from), &name(to), attributes));
    }
    printed(stmts)
}

/// Full stops that fill the room of a label. An HTML box would be exact, but Graphviz is slow to
/// read one.
fn filler(link: &Edge) -> Option<Attribute> {
    let line = ".".repeat(((link.size.x + 8.0) / (FILLER_FONT / 4.0)).round() as usize);
    (!link.lines.is_empty()).then(|| quoted("label", &vec![line; link.lines.len()].join("\n")))
}

pub struct Positions {
    pub centres: Vec<Vector>,
    /// By edge: a chain of cubic segments from its source, and the centre of its label.
    pub splines: BTreeMap<usize, (Vec<Vector>, Vector)>,
}

/// Reads the `plain` format; `None` if a node is missing from it.
pub fn read_positions(graph: &Graph, plain: &str) -> Option<Positions> {
    let point = |words: &[&str]| {
        let number = |at: usize| {
            words
                .get(at)?
                .parse::<f64>()
                .ok()
                .filter(|number| number.is_finite())
        };
        Some(vector(number(0)?, -number(1)?) * POINTS_PER_INCH)
    };
    let index = |word: &str, prefix: char| word.strip_prefix(prefix)?.parse::<usize>().ok();
    let mut centres = vec![None; graph.nodes.len()];
    let mut splines = BTreeMap::new();
    for line in plain.replace("\\\n", "").lines() {
        match line.split_whitespace().collect::<Vec<_>>().as_slice() {
            ["node", name, rest @ ..] => *centres.get_mut(index(name, 'n')?)? = point(rest),
            ["edge", tail, _, count, rest @ .., style, _] => {
                let Some(edge) = index(style, 'e') else {
                    continue;
                };
                let mut curve = rest
                    .chunks(2)
                    .take(count.parse().ok()?)
                    .map(point)
                    .collect::<Option<Vec<_>>>()?;
                if index(tail, 'n')? != graph.edges.get(edge)?.from {
                    curve.reverse();
                }
                if curve.len() >= 4 && curve.len() % 3 == 1 {
                    splines.insert(edge, (curve, point(&rest[rest.len() - 2..])?));
                }
            }
            _ => {}
        }
    }
    Some(Positions {
        centres: centres.into_iter().collect::<Option<_>>()?,
        splines,
    })
}
