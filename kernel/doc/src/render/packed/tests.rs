use super::*;
use crate::render::{Canvas, html, latex};
use crate::*;

/// [`everything`] as notebooks have stored it. This file must never change.
const STORED: &str = include_str!("v1.jsonl");

fn deflated(lines: &str) -> String {
    let bytes = miniz_oxide::deflate::compress_to_vec(lines.as_bytes(), COMPRESSION_LEVEL);
    BASE64_STANDARD.encode(bytes)
}

fn read(lines: &str) -> Option<Doc> {
    unpack(&deflated(lines), &Budget::default())
}

#[test]
fn the_stored_form_is_frozen() {
    assert_eq!(read(STORED), Some(everything()));
    assert_eq!(
        pack(&everything(), &Budget::default()).unwrap(),
        deflated(STORED)
    );
}

#[test]
fn the_second_version_is_frozen_and_used_only_where_it_is_needed() {
    let stored = include_str!("v2.jsonl");
    assert_eq!(read(stored), Some(additions()));
    assert_eq!(
        pack(&additions(), &Budget::default()).unwrap(),
        deflated(stored)
    );
    assert_eq!(mime_type(&everything()), MIME_TYPE);
    for block in additions().blocks {
        assert_eq!(mime_type(&Doc::of(block)), SECOND_MIME_TYPE);
    }
}

#[test]
fn damaged_text_is_refused() {
    for line in [
        "[]",
        "7",
        "[7]",
        "[7,1]",
        "[14,0]",
        "[-1]",
        "{}",
        "[2,[]]",
        "[3,7,[[]]]",
    ] {
        assert_eq!(read(line), None, "{line}");
    }
    assert_eq!(read(&STORED[..STORED.len() - 2]), None);
    assert_eq!(unpack("not base 64", &Budget::default()), None);
}

#[test]
fn deep_nesting_is_refused_before_the_stack_overflows() {
    let folds = |depth| "[12,[[]],[[".repeat(depth) + &"]]]".repeat(depth);
    assert!(read(&folds(40)).is_some());
    assert_eq!(read(&folds(10_000)), None);
}

#[test]
fn a_stored_diagram_may_name_nodes_that_it_lacks() {
    let mut diagram = Diagram::new(DiagramKind::Machine, "");
    diagram.nodes.resize(3, Node::default());
    diagram.link(0, 9, "a", Tone::Normal);
    diagram.arrangement.rows = vec![vec![7, 0, 0], vec![], vec![1, 0]];
    let doc = Doc {
        blocks: vec![diagram.into(), Diagram::default().into()],
    };
    assert_eq!(
        html::fragment(&doc, Canvas::bare(&Budget::default()))
            .unwrap()
            .matches("<img")
            .count(),
        2
    );
    assert_eq!(
        latex::to_latex(&doc, Canvas::bare(&Budget::default()))
            .unwrap()
            .matches("\\node")
            .count(),
        3
    );
}

/// Every variant of every type, with neighbouring fields given different values.
fn everything() -> Doc {
    let mut doc = Doc::new();
    doc.title("Title").step("Step").exercise("Task");
    doc.paragraph(every_style()).paragraph(every_tone());
    doc.callout(Tone::Series(3), "\"δ\"\n\\");
    doc.push(vec![Equation::new("left", "⊆", "right").because("why")]);
    doc.bullets(["item".into()]);
    doc.push(Table {
        head: vec!["head".into()],
        rows: vec![vec!["cell".into()], vec![]],
        row_heads: true,
        left_out: 5,
    });
    doc.push(Block::Code("code".into()));
    doc.push(machine()).push(every_shape()).push(tape());
    doc.columns([
        Doc::of(Diagram::new(DiagramKind::Tree, "tree")),
        Doc::of(Diagram::new(DiagramKind::Directed, "directed")),
        Doc::of(Diagram::new(DiagramKind::Undirected, "undirected")),
    ]);
    doc.fold("more", Doc::of(Stepper::default()));
    doc.push(Stepper {
        diagram: Some(Diagram::default()),
        frames: vec![Frame {
            caption: "frame".into(),
            nodes: vec![1],
            edges: vec![(0, 1)],
            strips: vec![tape()],
            ..Frame::default()
        }],
        fallback: Doc::of(Text::from("trace")),
        ..Stepper::default()
    });
    doc
}

/// A block for each thing that the second version added.
fn additions() -> Doc {
    let mut doc = Doc::of(emphasis("e"));
    doc.push(Stepper {
        frames: vec![Frame {
            links: vec![3],
            ..Frame::default()
        }],
        ..Stepper::default()
    });
    doc.push(Stepper {
        outcome: Doc::of(Text::from("end")),
        ..Stepper::default()
    });
    let mut diagram = Diagram::default();
    diagram.arrangement.positions = vec![None];
    diagram.arrangement.refinements = Refinements {
        ring: Some(vec![1]),
        scale: Some(1.5),
        is_pinned: true,
        frame: Some(((1.0, 2.0), (3.0, 4.0))),
    };
    doc.push(diagram);
    let focus = Focus {
        hidden_nodes: vec![1],
        lit_nodes: vec![2],
        hidden_links: vec![3],
        lit_links: vec![4],
    };
    let first = Scene::new("title", Doc::of(Text::from("words")));
    doc.push(Steps {
        scenes: vec![
            first.beside(Doc::new()).with_focus([focus]),
            Scene::default(),
        ],
        fallback: Doc::of(Text::from("all")),
    });
    doc
}

fn every_style() -> Text {
    let letters = text!["a", strong("b"), math("c"), name("d"), symbols("e")];
    text![letters, code("f"), sub("g"), sup("h")]
}

fn every_tone() -> Text {
    use Tone::*;
    let tones = [Normal, Accent, Good, Bad, Warning, Muted, Series(7)];
    Text::join(tones.map(|tone| Text::from("t").toned(tone)), "")
}

fn machine() -> Diagram {
    let mut diagram = Diagram::new(DiagramKind::Machine, "machine");
    for shape in [NodeShape::Circle, NodeShape::Box, NodeShape::Bare] {
        diagram.node(Node {
            label: name("q"),
            shape,
            start: shape == NodeShape::Circle,
            accepting: shape == NodeShape::Box,
            tone: Tone::Muted,
        });
    }
    diagram.link(0, 1, "a", Tone::Good);
    diagram.arrangement = Arrangement {
        downward: Some(true),
        rows: vec![vec![2, 0]],
        positions: vec![
            Some((0.1 + 0.2, -1e21)),
            Some((1e-7, 212.918_907_267_134_59)),
        ],
        ..Arrangement::default()
    };
    diagram
}

fn every_shape() -> Figure {
    let mut shapes = vec![Shape::Line {
        points: vec![(1.0, 2.0)],
        tone: Tone::Bad,
    }];
    for paint in [Paint::Outline(Tone::Good), Paint::Tint(Tone::Series(1))] {
        shapes.push(Shape::Rectangle {
            corner: (1.0, 2.0),
            size: (3.0, 4.5),
            paint,
        });
    }
    shapes.push(Shape::Ellipse {
        centre: (5.0, 6.0),
        radii: (7.0, 8.0),
        paint: Paint::Solid(Tone::Normal),
    });
    for anchor in [Anchor::Start, Anchor::Middle, Anchor::End] {
        shapes.push(Shape::Label {
            at: (9.0, 0.0),
            text: "x".into(),
            anchor,
        });
    }
    Figure {
        description: "figure".into(),
        size: (10.0, 20.0),
        shapes,
    }
}

fn tape() -> Strip {
    Strip {
        label: "tape".into(),
        cells: vec!["a".into(), "b".into()],
        heads: vec![2],
        consumed: 1,
        upright: true,
    }
}
