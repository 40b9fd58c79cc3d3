//! Diagrams and figures as SVG. All of a picture's look is in attributes, so it survives where
//! style sheets are stripped, and does not leak into a page that holds it.

use std::fmt;

use super::geometry::{Bounds, Vector, bezier, vector};
use super::graph::{BODY_FONT, BOX_PADDING, EDGE_FONT, Edge, LINE_HEIGHT, NODE_FONT, RING, Vertex};
use super::layout::Layout;
use super::route::{Form, Route, Side};
use crate::render::html::escape;
use crate::render::palette::colour;
use crate::render::typography::{Face, Level, MONO_SCALE, Piece, SCRIPT_SCALE, pieces};
use crate::{Anchor, Figure, NodeShape, Paint, Shape, Tone};

const SERIF: &str = "'Times New Roman',Times,'Liberation Serif','DejaVu Serif',serif";
const MONO: &str = " font-family='Menlo,Consolas,Liberation Mono,monospace'";
pub const FIGURE_FONT: f64 = 14.0;
const LINE: &str = " fill='none' stroke='currentColor'";
const TINT: &str = " fill='currentColor' fill-opacity='.14' stroke='currentColor'";
/// For an output in JupyterLab. A picture cannot know the theme of its page, and guessing from the
/// system's puts black boxes on white pages; so the page turns it over.
pub const PICTURE_STYLE: &str = "[data-jp-theme-light=false] .dh-diagram{filter:invert(.93) \
                                 hue-rotate(180deg)}.jp-mod-presentationMode .dh{zoom:1.35}";
const ARROW_LENGTH: f64 = 9.0;
const ARROW_HALF_WIDTH: f64 = 3.4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Theme {
    /// Dark ink and no background, for a file of its own.
    Paper,
    /// Dark ink on white, so that it is legible on any page. See [`PICTURE_STYLE`].
    Screen,
}

pub struct Svg {
    pub markup: String,
    pub width: f64,
    pub height: f64,
}

/// A length, which prints to one decimal place. Printing a float is many times slower.
#[derive(Clone, Copy, PartialEq)]
struct Tenths(i64);

fn number(value: f64) -> Tenths {
    Tenths((value * 10.0).round() as i64)
}

impl fmt::Display for Tenths {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let sign = if self.0 < 0 { "-" } else { "" };
        let tenths = self.0.unsigned_abs();
        match tenths % 10 {
            0 => write!(out, "{sign}{}", tenths / 10),
            tenth => write!(out, "{sign}{}.{tenth}", tenths / 10),
        }
    }
}

fn point(at: Vector) -> String {
    format!("{} {}", number(at.x), number(at.y))
}

/// The fill is named again, since `currentColor` may be resolved before it is inherited.
fn ink(tone: Tone) -> String {
    colour(tone).map_or_else(String::new, |hex| {
        format!(" color='#{hex}' fill='currentColor'")
    })
}

/// The same for a shape, which names its own fill.
fn shade(tone: Tone) -> String {
    colour(tone).map_or_else(String::new, |hex| format!(" color='#{hex}'"))
}

fn document(bounds: Bounds, scale: f64, description: &str, body: &str, theme: Theme) -> Svg {
    let x = bounds.min.x.floor();
    let y = bounds.min.y.floor();
    let across = (bounds.max.x - x).ceil().max(1.0);
    let down = (bounds.max.y - y).ceil().max(1.0);
    let width = (across * scale).ceil();
    let height = (down * scale).ceil();
    let [x, y, across, down] = [x, y, across, down].map(number);
    // A stepper puts its own rules into the style sheet.
    let backdrop = match theme {
        Theme::Screen => {
            format!("<style></style><path fill='#fff' d='M{x} {y}h{across}v{down}H{x}z'/>")
        }
        Theme::Paper => String::new(),
    };
    let markup = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='{x} \
         {y} {across} {down}' role='img' color='#1b1b1b' fill='currentColor' stroke-width='1.2' \
         font-family=\"{SERIF}\" text-anchor='middle'><title>{}</title>{backdrop}{body}</svg>",
        escape(description)
    );
    Svg {
        markup,
        width,
        height,
    }
}

/// One line, centred vertically on `at`. The pieces that have an owner are in a span with its id.
fn text(
    line: &[Piece],
    owners: &[Option<usize>],
    at: Vector,
    size: f64,
    attributes: &str,
) -> String {
    if line.is_empty() {
        return String::new();
    }
    let mut spans = String::new();
    let mut baseline = 0.0;
    let mut owner = None;
    for (index, piece) in line.iter().enumerate() {
        let next = owners.get(index).copied().flatten();
        if next != owner {
            spans.extend(owner.map(|_| "</tspan>"));
            spans.extend(next.map(|link| format!("<tspan id='l{link}'>")));
            owner = next;
        }
        spans += &span(piece, size, &mut baseline);
    }
    spans.extend(owner.map(|_| "</tspan>"));
    let x = number(at.x);
    let y = number(at.y + size * 0.28);
    let size = number(size);
    format!("<text x='{x}' y='{y}' font-size='{size}'{attributes}>{spans}</text>")
}

/// `baseline` is how far the text so far has been lowered.
fn span(piece: &Piece, size: f64, baseline: &mut f64) -> String {
    let (face, face_scale) = match piece.face {
        Face::Italic | Face::Emphasis => (" font-style='italic'", 1.0),
        Face::Bold => (" font-weight='bold'", 1.0),
        Face::Word | Face::Code => (MONO, MONO_SCALE),
        Face::Prose | Face::Math => ("", 1.0),
    };
    let (shift, scale) = match piece.level {
        Level::Base => (0.0, face_scale),
        Level::Sub => (size * 0.22, SCRIPT_SCALE),
        Level::Super if piece.storey > 0 => {
            let rise = 0.36 + 0.24 * piece.storey as f64;
            (size * -rise, SCRIPT_SCALE * 0.8)
        }
        Level::Super => (size * -0.36, SCRIPT_SCALE),
    };
    let mut settings = format!("{face}{}", ink(piece.tone));
    if scale != 1.0 {
        settings += &format!(" font-size='{}'", number((size * scale).round()));
    }
    if shift != *baseline {
        settings += &format!(" dy='{}'", number(shift - *baseline));
        *baseline = shift;
    }
    let content = escape(&piece.text);
    if settings.is_empty() {
        content
    } else {
        format!("<tspan{settings}>{content}</tspan>")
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

/// Nodes have the ids `n0`, `n1`, …, their start arrows `s0`, edges `e0-1`, and the label of each
/// link `l0`. A stepper lights or hides them by these.
pub fn diagram(layout: &Layout, description: &str, theme: Theme) -> Svg {
    let Layout {
        graph,
        centres,
        routes,
        bounds,
        ..
    } = layout;
    let mut body = String::new();
    for (link, route) in graph.edges.iter().zip(routes) {
        body += &edge(link, route, graph.has_arrows());
    }
    let starts = (0..graph.nodes.len()).filter(|&node| graph.nodes[node].start);
    for (node, route) in starts.zip(routes.iter().skip(graph.edges.len())) {
        body += &format!("<g id='s{node}'>{}</g>", stroke(route, true, Tone::Normal));
    }
    for (index, (vertex, centre)) in graph.nodes.iter().zip(centres).enumerate() {
        body += &format!(
            "<g id='n{index}'{}>{}</g>",
            ink(vertex.tone),
            node(vertex, *centre)
        );
    }
    document(*bounds, layout.scale(), description, &body, theme)
}

fn is_marked(tone: Tone) -> bool {
    !matches!(tone, Tone::Normal | Tone::Muted)
}

fn node(vertex: &Vertex, centre: Vector) -> String {
    let outline = |inset: f64, paint: &str| {
        let half = vertex.size * 0.5 - vector(inset, inset);
        match vertex.shape {
            NodeShape::Circle => ellipse(centre, half, paint),
            NodeShape::Box => rectangle(centre - half, half * 2.0, &format!(" rx='4'{paint}")),
            NodeShape::Bare => String::new(),
        }
    };
    let mut shapes = outline(0.0, if is_marked(vertex.tone) { TINT } else { LINE });
    if vertex.accepting {
        shapes += &outline(RING, LINE);
    }
    if let [only] = &vertex.lines[..] {
        return shapes + &text(only, &[], centre, NODE_FONT, "");
    }
    let inset = BOX_PADDING + if vertex.accepting { RING } else { 0.0 };
    let corner = centre - vertex.size * 0.5 + vector(inset, inset);
    for (index, line) in vertex.lines.iter().enumerate() {
        let size = if index == 0 { NODE_FONT } else { BODY_FONT };
        // The heading has a subscript to keep clear of the line below.
        let rise = if index == 0 { 3.0 } else { -1.0 };
        let at = corner + vector(0.0, (index as f64 + 0.5) * LINE_HEIGHT - rise);
        shapes += &text(line, &[], at, size, " text-anchor='start'");
    }
    shapes
}

fn edge(link: &Edge, route: &Route, arrow: bool) -> String {
    let weight = if is_marked(link.tone) {
        " stroke-width='2'"
    } else {
        ""
    };
    // Each label of a mixed edge has its own colour.
    let (shared, of_line) = if link.is_mixed {
        (Tone::Normal, link.tone)
    } else {
        (link.tone, Tone::Normal)
    };
    let mut group = format!(
        "<g id='e{}-{}'{}{weight}>{}",
        link.from,
        link.to,
        ink(shared),
        stroke(route, arrow, of_line)
    );
    if let Some(label) = route.label {
        if label.side == Side::Across {
            group += &rectangle(
                label.bounds.min - vector(2.0, 0.0),
                link.size + vector(4.0, 0.0),
                " fill='#fff'",
            );
        }
        for (index, line) in link.lines.iter().enumerate() {
            let y = label.bounds.min.y + (index as f64 + 0.5) * LINE_HEIGHT;
            group += &text(
                line,
                &link.owners[index],
                vector(label.centre.x, y),
                EDGE_FONT,
                "",
            );
        }
    }
    group + "</g>"
}

fn stroke(route: &Route, arrow: bool, tone: Tone) -> String {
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
        head = format!("<path{} d='M{}z'/>", ink(tone), corners.join(" "));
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
    format!(
        "<path d='M{}{rest}'{}{LINE}/>{head}",
        point(curve[0]),
        shade(tone)
    )
}

pub fn figure(figure: &Figure, theme: Theme) -> Svg {
    let at = |(x, y): (f64, f64)| vector(x, y);
    let painted = |paint: Paint| match paint {
        Paint::Outline(tone) => shade(tone) + LINE,
        Paint::Tint(tone) => shade(tone) + TINT,
        Paint::Solid(tone) => ink(tone),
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
            text(&pieces(label), &[], at(*place), FIGURE_FONT, anchor)
        }
    };
    let body: String = figure.shapes.iter().map(shape).collect();
    document(
        Bounds::of([Vector::default(), at(figure.size)]).grown(1.0),
        1.0,
        &figure.description,
        &body,
        theme,
    )
}
