//! Diagrams and figures as SVG.

use super::geometry::{Bounds, Vector, bezier, vector};
use super::graph::{EDGE_FONT, Edge, LINE_HEIGHT, NODE_FONT, RING, Vertex};
use super::layout::Layout;
use super::route::{Form, Route};
use crate::render::html::escape;
use crate::render::palette::colour;
use crate::render::typography::{Face, Level, MONO_SCALE, Piece, SCRIPT_SCALE, pieces};
use crate::{Anchor, Figure, NodeShape, Paint, Shape, Tone};

const SERIF: &str = "'Times New Roman',Times,'Liberation Serif','DejaVu Serif',serif";
const MONO: &str = "Menlo,Consolas,'Liberation Mono','DejaVu Sans Mono',monospace";
pub const FIGURE_FONT: f64 = 14.0;
const ARROW_LENGTH: f64 = 9.0;
const ARROW_HALF_WIDTH: f64 = 3.4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Theme {
    /// Dark ink and no background, for a file of its own.
    Paper,
    /// Follows the page. It brings its own background, so it is legible even where a browser
    /// guesses wrongly.
    Screen,
}

pub struct Svg {
    pub markup: String,
    pub width: f64,
    pub height: f64,
}

/// To one decimal place, without trailing zeros.
fn number(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}

fn point(at: Vector) -> String {
    format!("{} {}", number(at.x), number(at.y))
}

fn ink(tone: Tone) -> String {
    colour(tone).map_or_else(String::new, |hex| format!(" color='#{hex}'"))
}

fn document(bounds: Bounds, description: &str, body: &str, theme: Theme) -> Svg {
    let x = number(bounds.min.x.floor());
    let y = number(bounds.min.y.floor());
    let width = (bounds.max.x - x).ceil().max(1.0);
    let height = (bounds.max.y - y).ceil().max(1.0);
    let rules = [
        (
            "<text",
            format!("text{{fill:currentColor;stroke:none;font-family:{SERIF}}}"),
        ),
        ("class='i'", ".i{font-style:italic}".to_owned()),
        ("class='b'", ".b{font-weight:bold}".to_owned()),
        ("class='w'", format!(".w{{font-family:{MONO}}}")),
        ("class='f'", ".f{fill:currentColor;stroke:none}".to_owned()),
        (
            "class='t'",
            ".t{fill:currentColor;fill-opacity:.14}".to_owned(),
        ),
    ];
    let mut style: String = rules
        .into_iter()
        .filter(|(sign, _)| body.contains(sign))
        .map(|(_, rule)| rule)
        .collect();
    if theme == Theme::Screen {
        style += "svg{background:#fff}@media(prefers-color-scheme:dark){svg{background:#111;color:\
                  #e4e4e4}}";
    }
    let markup = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='{x} \
         {y} {width} {height}' role='img' color='#1b1b1b' fill='none' stroke-width='1.2' \
         text-anchor='middle'><title>{}</title><style>{style}g,.s{{stroke:currentColor}}</\
         style>{body}</svg>",
        escape(description)
    );
    Svg {
        markup,
        width,
        height,
    }
}

/// One line, centred vertically on `at`.
fn text(line: &[Piece], at: Vector, size: f64, attributes: &str) -> String {
    let mut spans = String::new();
    let mut baseline = 0.0;
    for piece in line {
        let (class, face_scale) = match piece.face {
            Face::Italic => (" class='i'", 1.0),
            Face::Bold => (" class='b'", 1.0),
            Face::Word | Face::Code => (" class='w'", MONO_SCALE),
            Face::Prose | Face::Math => ("", 1.0),
        };
        let (shift, scale) = match piece.level {
            Level::Base => (0.0, face_scale),
            Level::Sub => (number(size * 0.22), SCRIPT_SCALE),
            Level::Super => (number(size * -0.36), SCRIPT_SCALE),
        };
        let mut settings = format!("{class}{}", ink(piece.tone));
        if scale != 1.0 {
            settings += &format!(" font-size='{}'", (size * scale).round());
        }
        if shift != baseline {
            settings += &format!(" dy='{}'", number(shift - baseline));
            baseline = shift;
        }
        // Each span names its fill again, since `currentColor` may be resolved before it is
        // inherited.
        if piece.tone != Tone::Normal {
            settings += " fill='currentColor'";
        }
        let content = escape(&piece.text);
        spans += &if settings.is_empty() {
            content
        } else {
            format!("<tspan{settings}>{content}</tspan>")
        };
    }
    let x = number(at.x);
    let y = number(at.y + size * 0.28);
    if line.is_empty() {
        spans
    } else {
        format!("<text x='{x}' y='{y}' font-size='{size}'{attributes}>{spans}</text>")
    }
}

fn ellipse(centre: Vector, radii: Vector, attributes: &str) -> String {
    let x = number(centre.x);
    let y = number(centre.y);
    let rx = number(radii.x);
    let ry = number(radii.y);
    if rx == ry {
        format!("<circle cx='{x}' cy='{y}' r='{rx}'{attributes}/>")
    } else {
        format!("<ellipse cx='{x}' cy='{y}' rx='{rx}' ry='{ry}'{attributes}/>")
    }
}

fn rectangle(corner: Vector, size: Vector, attributes: &str) -> String {
    let x = number(corner.x);
    let y = number(corner.y);
    let width = number(size.x);
    let height = number(size.y);
    format!("<rect x='{x}' y='{y}' width='{width}' height='{height}'{attributes}/>")
}

/// Nodes have the ids `n0`, `n1`, … and edges `e0-1`, by which a stepper lights them.
pub fn diagram(layout: &Layout, description: &str, theme: Theme) -> Svg {
    let Layout {
        graph,
        centres,
        routes,
        bounds,
    } = layout;
    let mut body = String::new();
    for (index, route) in routes.iter().enumerate() {
        body += &match graph.edges.get(index) {
            Some(link) => edge(link, route, graph.has_arrows()),
            None => format!("<g>{}</g>", stroke(route, true)),
        };
    }
    for (index, (vertex, centre)) in graph.nodes.iter().zip(centres).enumerate() {
        body += &format!(
            "<g id='n{index}'{}>{}</g>",
            ink(vertex.tone),
            node(vertex, *centre)
        );
    }
    document(*bounds, description, &body, theme)
}

fn is_marked(tone: Tone) -> bool {
    !matches!(tone, Tone::Normal | Tone::Muted)
}

fn node(vertex: &Vertex, centre: Vector) -> String {
    let outline = |inset: f64, class: &str| {
        let half = vertex.size * 0.5 - vector(inset, inset);
        match vertex.shape {
            NodeShape::Circle => ellipse(centre, half, class),
            NodeShape::Box => rectangle(centre - half, half * 2.0, &format!(" rx='4'{class}")),
            NodeShape::Bare => String::new(),
        }
    };
    let outer = outline(
        0.0,
        if is_marked(vertex.tone) {
            " class='t'"
        } else {
            ""
        },
    );
    let inner = if vertex.accepting {
        outline(RING, "")
    } else {
        String::new()
    };
    outer + &inner + &text(&vertex.label, centre, NODE_FONT, "")
}

fn edge(link: &Edge, route: &Route, arrow: bool) -> String {
    let weight = if is_marked(link.tone) {
        " stroke-width='2'"
    } else {
        ""
    };
    let mut group = format!(
        "<g id='e{}-{}'{}{weight}>{}",
        link.from,
        link.to,
        ink(link.tone),
        stroke(route, arrow)
    );
    if let Some(label) = route.label {
        for (index, line) in link.lines.iter().enumerate() {
            let y = label.bounds.min.y + (index as f64 + 0.5) * LINE_HEIGHT;
            group += &text(line, vector(label.centre.x, y), EDGE_FONT, "");
        }
    }
    group + "</g>"
}

fn stroke(route: &Route, arrow: bool) -> String {
    let mut curve = route.curve.clone();
    let mut head = String::new();
    let last = curve.len() - 1;
    if arrow {
        // The head lies along the last stretch of the curve, and the line stops inside it.
        let tip = curve[last];
        let segment = &curve[last - 3..];
        let mut earlier = (0..40)
            .rev()
            .map(|step| bezier(segment, f64::from(step) / 40.0));
        let behind = earlier
            .find(|&at| (at - tip).length() >= ARROW_LENGTH)
            .unwrap_or(curve[last.saturating_sub(4)]);
        let back = (behind - tip).unit();
        let base = tip + back * ARROW_LENGTH;
        let wing = back.left() * ARROW_HALF_WIDTH;
        let notch = back * (ARROW_LENGTH - 2.0);
        let corners = [tip, base + wing, tip + notch, base - wing].map(point);
        head = format!("<path class='f' d='M{}z'/>", corners.join(" "));
        curve[last] = tip + notch * 0.9;
    }
    let rest = match route.form {
        Form::Bend(0.0) | Form::Start(_) => format!("L{}", point(curve[last])),
        _ => format!(
            "C{}",
            curve[1..]
                .iter()
                .copied()
                .map(point)
                .collect::<Vec<_>>()
                .join(" ")
        ),
    };
    format!("<path d='M{}{rest}'/>{head}", point(curve[0]))
}

pub fn figure(figure: &Figure, theme: Theme) -> Svg {
    let at = |(x, y): (f64, f64)| vector(x, y);
    let painted = |paint: Paint| match paint {
        Paint::Outline(tone) => format!("{} class='s'", ink(tone)),
        Paint::Tint(tone) => format!("{} class='t' stroke='currentColor'", ink(tone)),
        Paint::Solid(tone) => format!("{} class='f'", ink(tone)),
    };
    let shape = |shape: &Shape| match shape {
        Shape::Rectangle {
            corner,
            size,
            paint,
        } => rectangle(at(*corner), at(*size), &painted(*paint)),
        Shape::Ellipse {
            centre,
            radii,
            paint,
        } => ellipse(at(*centre), at(*radii), &painted(*paint)),
        Shape::Line { points, tone } => {
            let points: Vec<String> = points.iter().map(|&corner| point(at(corner))).collect();
            format!(
                "<polyline points='{}'{}/>",
                points.join(" "),
                painted(Paint::Outline(*tone))
            )
        }
        Shape::Label {
            at: place,
            text: label,
            anchor,
        } => {
            let anchor = match anchor {
                Anchor::Start => " text-anchor='start'",
                Anchor::Middle => "",
                Anchor::End => " text-anchor='end'",
            };
            text(&pieces(label), at(*place), FIGURE_FONT, anchor)
        }
    };
    let body: String = figure.shapes.iter().map(shape).collect();
    document(
        Bounds::of([Vector::default(), at(figure.size)]).grown(1.0),
        &figure.description,
        &body,
        theme,
    )
}
