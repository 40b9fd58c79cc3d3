//! Space-time pictures of runs, and plots of time and space.

use deltahat_core::turing::{Run, Tm};
use deltahat_core::{Budget, Result, SymbolId};
use deltahat_doc::{Anchor, Doc, Figure, Paint, Point, Shape, Text, Tone, math, plural, text};

use super::machine::symbol;

/// Longer runs and wider tapes are sampled evenly.
const MOST_TIMES: usize = 150;
const MOST_CELLS: usize = 120;
/// With more steps than this between rows, a line through the head's positions would be noise.
const COARSEST_PATH: usize = 8;
const MOST_TAPES: usize = 4;
const MOST_COLOURS: usize = 8;
const LARGEST_CELL: f64 = 14.0;
const PICTURE: Point = (480.0, 450.0);
const PLOT: Point = (300.0, 220.0);
const MARGIN: Point = (84.0, 28.0);

fn label(at: Point, text: impl Into<Text>, anchor: Anchor) -> Shape {
    Shape::Label {
        at,
        text: text.into(),
        anchor,
    }
}

/// The `index`th of `count` evenly spread numbers from 0 to `last`.
fn sample(index: usize, count: usize, last: usize) -> usize {
    (index as u128 * last as u128 / (count.max(2) - 1) as u128) as usize
}

/// For each tape: a row for each moment, a colour for each symbol, and a line for each head.
pub fn space_time(machine: &Tm, run: &Run, budget: &Budget) -> Result<Doc> {
    let times = MOST_TIMES.min(run.steps() + 1);
    let tapes = MOST_TAPES.min(machine.tapes());
    let mut pictures: Vec<Picture> = (0..tapes)
        .map(|tape| Picture::new(machine, run, tape, times))
        .collect();
    let mut replay = run.replay(machine);
    let mut palette = Vec::new();
    for time in 0..times {
        replay.skip_to(sample(time, times, run.steps()), budget)?;
        for picture in &mut pictures {
            picture.add_row(machine, replay.now(), time, &mut palette);
        }
    }
    let shows_head = run.steps() <= COARSEST_PATH * MOST_TIMES;
    if !shows_head {
        for picture in &mut pictures {
            picture.paths.clear();
        }
    }
    let head = if shows_head {
        " The line is the head."
    } else {
        ""
    };
    let mut doc = Doc::new();
    doc.columns(
        pictures
            .into_iter()
            .map(|picture| Doc::of(picture.finish(machine, run, &palette))),
    );
    let sampled = if times <= run.steps() {
        format!(" {times} evenly spaced moments are drawn.")
    } else {
        String::new()
    };
    let others = if tapes < machine.tapes() {
        format!(" Only the first {tapes} tapes are drawn.")
    } else {
        String::new()
    };
    doc.callout(
        Tone::Muted,
        format!("Time runs down, and blanks are not coloured.{head}{sampled}{others}"),
    );
    Ok(doc)
}

struct Picture {
    tape: usize,
    first: isize,
    span: usize,
    columns: usize,
    cell: Point,
    rows: usize,
    shapes: Vec<Shape>,
    paths: Vec<Vec<Point>>,
}

impl Picture {
    fn new(machine: &Tm, run: &Run, tape: usize, rows: usize) -> Self {
        let used = run.last().tapes()[tape].used();
        let span = used.end().abs_diff(*used.start());
        let columns = MOST_CELLS.min(span + 1);
        let width = if machine.tapes() > 1 {
            PICTURE.0 / 2.0
        } else {
            PICTURE.0
        };
        let cell = (
            (width / columns as f64).min(LARGEST_CELL),
            (PICTURE.1 / rows as f64).min(LARGEST_CELL),
        );
        let paths = vec![Vec::new(); machine.heads()];
        Self {
            tape,
            first: *used.start(),
            span,
            columns,
            cell,
            rows,
            shapes: Vec::new(),
            paths,
        }
    }

    fn add_row(
        &mut self,
        machine: &Tm,
        now: &deltahat_core::turing::Configuration,
        row: usize,
        palette: &mut Vec<SymbolId>,
    ) {
        let at = |column| {
            now.tapes()[self.tape]
                .get(self.first + sample(column, self.columns, self.span) as isize)
        };
        let cells: Vec<SymbolId> = (0..self.columns).map(at).collect();
        let mut x = MARGIN.0;
        let y = MARGIN.1 + row as f64 * self.cell.1;
        for same in cells.chunk_by(|one, other| one == other) {
            let width = same.len() as f64 * self.cell.0;
            if same[0] != machine.blank() {
                if !palette.contains(&same[0]) && palette.len() < MOST_COLOURS {
                    palette.push(same[0]);
                }
                let tone = palette
                    .iter()
                    .position(|id| *id == same[0])
                    .map_or(Tone::Muted, |n| Tone::Series(n as u8));
                self.shapes.push(Shape::Rectangle {
                    corner: (x, y),
                    size: (width, self.cell.1),
                    paint: Paint::Solid(tone),
                });
            }
            x += width;
        }
        for (head, position) in now
            .heads()
            .iter()
            .enumerate()
            .filter(|(head, _)| machine.tape_of(*head) == self.tape)
        {
            let column = (position - self.first) as f64 * (self.columns - 1) as f64
                / self.span.max(1) as f64;
            self.paths[head].push((
                MARGIN.0 + (column + 0.5) * self.cell.0,
                y + self.cell.1 / 2.0,
            ));
        }
    }

    fn finish(mut self, machine: &Tm, run: &Run, palette: &[SymbolId]) -> Figure {
        let size = (
            self.columns as f64 * self.cell.0,
            self.rows as f64 * self.cell.1,
        );
        let cells = plural(self.span + 1, "cell");
        let steps = plural(run.steps(), "step");
        let title = if machine.tapes() > 1 {
            format!("tape {}: {cells}", self.tape + 1)
        } else {
            cells
        };
        let lines = self.paths.into_iter().filter(|points| !points.is_empty());
        self.shapes.extend(lines.map(|points| Shape::Line {
            points,
            tone: Tone::Normal,
        }));
        self.shapes.push(Shape::Rectangle {
            corner: MARGIN,
            size,
            paint: Paint::Outline(Tone::Muted),
        });
        self.shapes.push(label(
            (MARGIN.0, MARGIN.1 / 2.0),
            title.as_str(),
            Anchor::Start,
        ));
        self.shapes.push(label(
            (MARGIN.0 - 6.0, MARGIN.1 + 7.0),
            "step 0",
            Anchor::End,
        ));
        if size.1 >= 28.0 {
            self.shapes.push(label(
                (MARGIN.0 - 6.0, MARGIN.1 + size.1 - 7.0),
                run.steps(),
                Anchor::End,
            ));
        }
        let x = MARGIN.0 + size.0 + 14.0;
        let mut widest = 0;
        for (index, &id) in palette.iter().enumerate() {
            let y = MARGIN.1 + 20.0 * index as f64;
            let paint = Paint::Solid(Tone::Series(index as u8));
            self.shapes.push(Shape::Rectangle {
                corner: (x, y),
                size: (14.0, 14.0),
                paint,
            });
            self.shapes.push(label(
                (x + 20.0, y + 7.0),
                symbol(machine, id),
                Anchor::Start,
            ));
            widest = widest.max(machine.symbol(id).as_str().chars().count());
        }
        let width = (x + 30.0 + 9.0 * widest as f64).max(MARGIN.0 + 8.0 * title.len() as f64);
        let height = MARGIN.1 + size.1.max(20.0 * palette.len() as f64) + 8.0;
        Figure {
            description: format!("Space-time picture of {steps}, {title}"),
            size: (width, height),
            shapes: self.shapes,
        }
    }
}

/// A line for each of `series`, which has a name and a value for some of the lengths from 0 on.
pub fn plot(title: &str, series: &[(Text, Vec<Option<usize>>)]) -> Figure {
    let longest = series
        .iter()
        .map(|(_, values)| values.len().saturating_sub(1))
        .max()
        .unwrap_or(0)
        .max(1);
    let highest = series
        .iter()
        .flat_map(|(_, values)| values.iter().flatten())
        .copied()
        .max()
        .unwrap_or(0)
        .max(1);
    let x_step = tick_step(longest);
    let y_step = tick_step(highest);
    let top = highest.div_ceil(y_step) * y_step;
    let left = 20.0 + 9.0 * top.to_string().len() as f64;
    let place = |n: usize, value: usize| {
        (
            left + PLOT.0 * n as f64 / longest as f64,
            MARGIN.1 + 8.0 + PLOT.1 * (1.0 - value as f64 / top as f64),
        )
    };
    let axes = vec![place(0, top), place(0, 0), place(longest, 0)];
    let mut shapes = vec![
        Shape::Line {
            points: axes,
            tone: Tone::Muted,
        },
        label((left, 12.0), title, Anchor::Start),
    ];
    for value in (0..=top).step_by(y_step) {
        let (x, y) = place(0, value);
        shapes.push(Shape::Line {
            points: vec![(x - 4.0, y), (x, y)],
            tone: Tone::Muted,
        });
        shapes.push(label((x - 8.0, y), value, Anchor::End));
    }
    let (right, bottom) = place(longest, 0);
    shapes.extend(
        (0..=longest)
            .step_by(x_step)
            .map(|n| label((place(n, 0).0, bottom + 14.0), n, Anchor::Middle)),
    );
    shapes.push(label((right + 14.0, bottom), math("n"), Anchor::Start));
    for (index, (called, values)) in series.iter().enumerate() {
        let tone = Tone::Series(index as u8);
        let points: Vec<Point> = values
            .iter()
            .enumerate()
            .filter_map(|(n, value)| Some(place(n, (*value)?)))
            .collect();
        shapes.extend(points.iter().map(|&centre| Shape::Ellipse {
            centre,
            radii: (3.0, 3.0),
            paint: Paint::Solid(tone),
        }));
        shapes.push(Shape::Line { points, tone });
        shapes.push(label(
            (left + 12.0, MARGIN.1 + 14.0 + 18.0 * index as f64),
            text!["● ", called].toned(tone),
            Anchor::Start,
        ));
    }
    Figure {
        description: format!("Plot of {title} against the input length n"),
        size: (right + 36.0, bottom + 28.0),
        shapes,
    }
}

/// 1, 2 or 5 times a power of ten, such that at most six steps reach `most`.
fn tick_step(most: usize) -> usize {
    let steps = (0..18).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
    steps
        .into_iter()
        .find(|step| most.div_ceil(*step) <= 6)
        .unwrap_or(most)
}
