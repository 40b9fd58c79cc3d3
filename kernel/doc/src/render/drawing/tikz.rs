//! Diagrams and figures as TikZ. Edges name their nodes, so moving a node by hand takes its edges
//! along.

use super::geometry::{Vector, vector};
use super::graph::{Edge, Graph, Vertex};
use super::layout::Layout;
use super::route::{Form, LOOP_SPREAD, Route, Side};
use crate::render::latex::{colour_name, inline, line};
use crate::{Anchor, DiagramKind, Figure, NodeShape, Paint, Shape, Tone};

/// Centimetres to a pixel, such that the labels have the size of 11-point text.
const SCALE: f64 = 0.024;
/// In pixels. TeX cannot measure much more.
pub const LARGEST: f64 = 9_000.0;

/// In pixels. The arithmetic of `bend` overflows at 1024 points, so a longer arc is given by its
/// control points.
const LONGEST_BEND: f64 = 1_200.0;

fn centimetres(pixels: f64) -> f64 {
    (pixels.clamp(-LARGEST, LARGEST) * SCALE * 100.0).round() / 100.0 + 0.0
}

fn point(at: Vector) -> String {
    format!("({}, {})", centimetres(at.x), centimetres(-at.y))
}

fn options(all: impl IntoIterator<Item = String>) -> String {
    let all: Vec<String> = all
        .into_iter()
        .filter(|option| !option.is_empty())
        .collect();
    if all.is_empty() {
        String::new()
    } else {
        format!("[{}]", all.join(", "))
    }
}

fn when(condition: bool, option: &str) -> String {
    if condition {
        option.to_owned()
    } else {
        String::new()
    }
}

fn ink(tone: Tone) -> String {
    when(tone != Tone::Normal, &colour_name(tone))
}

pub fn diagram(layout: &Layout) -> String {
    let Layout {
        graph,
        centres,
        routes,
        bounds,
        ..
    } = layout;
    let origin = vector(bounds.min.x, bounds.max.y);
    let mut circles = graph
        .nodes
        .iter()
        .filter(|node| node.shape == NodeShape::Circle);
    let diameter = circles.next().map_or(40.0, |node| node.size.y);
    let mut tikz = format!(
        "\\begin{{tikzpicture}}[>={{Stealth}}, semithick, auto, initial text=, every \
         node/.style={{inner sep=2pt}},\n    every state/.style={{minimum size={}cm, inner \
         sep=0pt}}, accepting/.style={{double, double distance=1.5pt, outer sep=1.4pt}}{}]\n",
        centimetres(diameter),
        when(
            layout.scale() != 1.0,
            &format!(",\n    scale={}, transform shape", layout.scale())
        )
    );
    // TikZ would count the control points of the arcs, which lie far outside them.
    tikz += &format!(
        "  \\useasboundingbox (0, 0) rectangle {};\n",
        point(vector(bounds.max.x, bounds.min.y) - origin)
    );
    let mut starts = routes[graph.edges.len().min(routes.len())..].iter();
    for (index, (vertex, &centre)) in graph.nodes.iter().zip(centres).enumerate() {
        let arrow = if vertex.start { starts.next() } else { None };
        let side = arrow.map(|route| route.form);
        let style = options(
            node_options(vertex, diameter)
                .into_iter()
                .chain([when(side == Some(Form::Start(180.0)), "initial")]),
        );
        tikz += &format!(
            "  \\node{style} (n{index}) at {} {{{}}};\n",
            point(centre - origin),
            node_text(vertex)
        );
        if let Some(Form::Start(side)) = side.filter(|side| *side != Form::Start(180.0)) {
            tikz += &format!("  \\draw[<-] (n{index}.{side}) -- ++({side}:0.6);\n");
        }
    }
    tikz.extend(
        graph
            .edges
            .iter()
            .zip(routes)
            .map(|(link, route)| edge(graph, link, route, origin)),
    );
    tikz + "\\end{tikzpicture}"
}

fn node_text(vertex: &Vertex) -> String {
    let heading = line(&vertex.lines[0]);
    let body = vertex.lines[1..].iter();
    body.fold(heading, |text, each| {
        format!("{text} \\\\ {{\\small {}}}", line(each))
    })
}

fn node_options(vertex: &Vertex, diameter: f64) -> [String; 4] {
    let size = format!(
        "minimum width={}cm, minimum height={}cm",
        centimetres(vertex.size.x),
        centimetres(vertex.size.y)
    );
    let shape = match vertex.shape {
        NodeShape::Circle if vertex.size == vector(diameter, diameter) => "state".to_owned(),
        NodeShape::Circle if vertex.size.x == vertex.size.y => format!("state, {size}"),
        // An ellipse would grow round its text, so the text is given no width.
        NodeShape::Circle => format!(
            "state, ellipse, inner xsep=-{}cm, {size}",
            centimetres(vertex.size.x / 5.0)
        ),
        NodeShape::Box if vertex.lines.len() > 1 => format!(
            "draw, rounded corners=2pt, align=left, font=\\linespread{{.8}}\\selectfont, {size}"
        ),
        NodeShape::Box => format!("draw, rounded corners=2pt, {size}"),
        NodeShape::Bare => "text height=1.6ex, text depth=.4ex".to_owned(),
    };
    let is_filled =
        vertex.shape != NodeShape::Bare && !matches!(vertex.tone, Tone::Normal | Tone::Muted);
    [
        shape,
        when(vertex.accepting, "accepting"),
        ink(vertex.tone),
        when(is_filled, &format!("fill={}!14", colour_name(vertex.tone))),
    ]
}

fn edge(graph: &Graph, link: &Edge, route: &Route, origin: Vector) -> String {
    let is_marked = !matches!(link.tone, Tone::Normal | Tone::Muted);
    let style = options([
        when(graph.has_arrows(), "->"),
        // Each label of a mixed edge has its own colour.
        when(link.is_mixed && link.tone != Tone::Normal, "draw=") + &ink(link.tone),
        when(is_marked, "thick"),
    ]);
    let text = link
        .lines
        .iter()
        .map(|each| line(each))
        .collect::<Vec<_>>()
        .join(" \\\\ ");
    let stacked = when(
        link.lines.len() > 1,
        "align=center, font=\\linespread{.85}\\selectfont",
    );
    let is_across = route.label.is_some_and(|label| label.side == Side::Across);
    let gap = when(is_across, "auto=false, fill=white, inner sep=1pt");
    let label = route.label.map_or_else(String::new, |label| {
        let along = when(label.along != 0.5, &format!("pos={}", label.along));
        format!(
            " node{} {{{text}}}",
            options([
                when(label.side == Side::Right, "swap"),
                gap.clone(),
                along,
                stacked.clone()
            ])
        )
    });
    let from = link.from;
    let to = link.to;
    let is_long_arc =
        route.points.len() > 2 && (route.curve[3] - route.curve[0]).length() > LONGEST_BEND;
    let form = if is_long_arc {
        Form::Spline
    } else {
        route.form
    };
    let path = match form {
        Form::Bend(_)
            if graph.kind == DiagramKind::Tree && graph.nodes[from].shape != NodeShape::Circle =>
        {
            let (out, into) = if graph.runs_down() {
                ("south", "north")
            } else {
                ("east", "west")
            };
            format!("(n{from}.{out}) --{label} (n{to}.{into})")
        }
        Form::Bend(0.0) => format!("(n{from}) to{label} (n{to})"),
        Form::Bend(bend) => {
            format!(
                "(n{from}) to[bend {}={}]{label} (n{to})",
                if bend > 0.0 { "left" } else { "right" },
                bend.abs()
            )
        }
        Form::Loop(side) => {
            format!(
                "(n{from}) to[out={}, in={}, distance=1cm]{label} (n{to})",
                side + LOOP_SPREAD,
                side - LOOP_SPREAD
            )
        }
        Form::Spline | Form::Start(_) => {
            let at = |at: Vector| point(at - origin);
            let segments = route.curve[1..]
                .chunks_exact(3)
                .map(|c| format!(" .. controls {} and {} .. {}", at(c[0]), at(c[1]), at(c[2])));
            let label = route.label.map(|label| {
                format!(
                    " node{} at {} {{{text}}}",
                    options([gap, stacked]),
                    at(label.centre)
                )
            });
            format!(
                "{}{}{}",
                at(route.curve[0]),
                segments.collect::<String>(),
                label.unwrap_or_default()
            )
        }
    };
    format!("  \\draw{style} {path};\n")
}

pub fn figure(figure: &Figure) -> String {
    let at = |(x, y): (f64, f64)| point(vector(x, y));
    let command = |paint: Paint| match paint {
        Paint::Outline(tone) => format!("\\draw{}", options([ink(tone)])),
        Paint::Tint(tone) => format!(
            "\\filldraw{}",
            options([ink(tone), "fill opacity=.14".to_owned()])
        ),
        Paint::Solid(tone) => format!("\\fill{}", options([ink(tone)])),
    };
    let shape = |shape: &Shape| match shape {
        Shape::Rectangle {
            corner,
            size,
            paint,
        } => {
            format!(
                "  {} {} rectangle {};\n",
                command(*paint),
                at(*corner),
                at((corner.0 + size.0, corner.1 + size.1))
            )
        }
        Shape::Ellipse {
            centre,
            radii,
            paint,
        } => {
            format!(
                "  {} {} ellipse ({} and {});\n",
                command(*paint),
                at(*centre),
                centimetres(radii.0),
                centimetres(radii.1)
            )
        }
        Shape::Line { points, tone } => {
            let points: Vec<String> = points.iter().map(|&corner| at(corner)).collect();
            format!(
                "  {} {};\n",
                command(Paint::Outline(*tone)),
                points.join(" --\n    ")
            )
        }
        Shape::Label {
            at: place,
            text,
            anchor,
        } => {
            let anchor = match anchor {
                Anchor::Start => "[anchor=west]",
                Anchor::Middle => "",
                Anchor::End => "[anchor=east]",
            };
            format!("  \\node{anchor} at {} {{{}}};\n", at(*place), inline(text))
        }
    };
    let shapes: String = figure.shapes.iter().map(shape).collect();
    format!(
        "\\begin{{tikzpicture}}[font=\\footnotesize, inner sep=0pt]\n{shapes}\\end{{tikzpicture}}"
    )
}
