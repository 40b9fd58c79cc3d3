//! An SVG diagram read back as shapes. It shares no code with the layout.

use deltahat_core::Budget;
use deltahat_doc::render::Canvas;
use deltahat_doc::render::drawing::{Theme, diagram_svg};
use deltahat_doc::{Diagram, Point};
use roxmltree::{Document, Node};

pub struct Picture {
    pub markup: String,
    pub size: Point,
    pub states: Vec<State>,
    pub arrows: Vec<Arrow>,
}

pub struct State {
    pub centre: Point,
    radii: Point,
    is_box: bool,
}

pub struct Arrow {
    pub ends: [usize; 2],
    /// Close together, from its tail to its head.
    pub points: Vec<Point>,
    /// The middle of its label.
    pub label: Option<Point>,
}

pub fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

impl State {
    /// Whether `point` is inside, once the outline is moved out by `margin`.
    pub fn covers(&self, point: Point, margin: f64) -> bool {
        let x = (point.0 - self.centre.0) / (self.radii.0 + margin);
        let y = (point.1 - self.centre.1) / (self.radii.1 + margin);
        if self.is_box {
            x.abs().max(y.abs()) < 1.0
        } else {
            x * x + y * y < 1.0
        }
    }
}

impl Arrow {
    pub fn distance_to(&self, point: Point) -> f64 {
        let distances = self.points.iter().map(|&own| distance(own, point));
        distances.fold(f64::MAX, f64::min)
    }
}

impl Picture {
    pub fn of(diagram: &Diagram) -> Self {
        let svg = diagram_svg(diagram, Theme::Screen, Canvas::bare(&Budget::default()));
        let svg = svg.unwrap().unwrap();
        let document = Document::parse(&svg.markup).unwrap();
        let mut states = Vec::new();
        let mut arrows = Vec::new();
        for group in document.descendants().filter(|node| node.has_tag_name("g")) {
            let id = group.attribute("id").unwrap();
            let shape = group.first_child().unwrap();
            match id.split_at(1) {
                ("n", _) => states.push(state(shape)),
                (_, ends) => {
                    let (from, to) = ends.split_once('-').unwrap_or((ends, ends));
                    arrows.push(Arrow {
                        ends: [from, to].map(|end| end.parse().unwrap()),
                        points: points(shape.attribute("d").unwrap()),
                        label: label(group),
                    });
                }
            }
        }
        Self {
            size: (svg.width, svg.height),
            markup: svg.markup.clone(),
            states,
            arrows,
        }
    }

    pub fn centres(&self) -> Vec<Point> {
        self.states.iter().map(|state| state.centre).collect()
    }
}

fn number(element: Node, name: &str) -> f64 {
    element.attribute(name).unwrap().parse().unwrap()
}

fn state(shape: Node) -> State {
    let pair = |x: &str, y: &str| (number(shape, x), number(shape, y));
    if shape.has_tag_name("rect") {
        let (x, y) = pair("x", "y");
        let (width, height) = pair("width", "height");
        let radii = (width / 2.0, height / 2.0);
        return State {
            centre: (x + radii.0, y + radii.1),
            radii,
            is_box: true,
        };
    }
    let radii = if shape.has_tag_name("circle") {
        pair("r", "r")
    } else {
        pair("rx", "ry")
    };
    State {
        centre: pair("cx", "cy"),
        radii,
        is_box: false,
    }
}

fn label(group: Node) -> Option<Point> {
    let mut lines = group.children().filter(|node| node.has_tag_name("text"));
    let first = lines.next()?;
    let last = lines.next_back().unwrap_or(first);
    // A line's `y` is its baseline.
    let baseline = (number(first, "y") + number(last, "y")) / 2.0;
    Some((number(first, "x"), baseline - 4.5))
}

fn points(path: &str) -> Vec<Point> {
    let words = path.split(['M', 'L', 'C', ' ']).skip(1);
    let numbers: Vec<f64> = words.map(|word| word.parse().unwrap()).collect();
    let mut controls: Vec<Point> = numbers.chunks(2).map(|pair| (pair[0], pair[1])).collect();
    if let [from, to] = controls[..] {
        controls = vec![from, from, to, to];
    }
    let mut points = Vec::new();
    for curve in controls.windows(4).step_by(3) {
        let length: f64 = curve
            .windows(2)
            .map(|pair| distance(pair[0], pair[1]))
            .sum();
        let steps = (length / 2.0).ceil() as u32 + 1;
        for step in 0..=steps {
            let t = f64::from(step) / f64::from(steps);
            let s = 1.0 - t;
            let weights = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
            let add = |sum: Point, (at, weight): (&Point, f64)| {
                (sum.0 + at.0 * weight, sum.1 + at.1 * weight)
            };
            points.push(curve.iter().zip(weights).fold((0.0, 0.0), add));
        }
    }
    points
}
