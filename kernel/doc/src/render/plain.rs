//! A [`Doc`] as plain text, for terminals and for front ends that show nothing richer.

use unicode_width::UnicodeWidthStr;

use super::rows_left_out;
use crate::{Block, Doc, Equation, Strip, Table, Text};

/// A wider cell overflows its column, so that one long cell cannot pad every row to its size.
const WIDEST_COLUMN: usize = 100;

pub fn to_text(doc: &Doc) -> String {
    lines(doc)
        .iter()
        .flat_map(|line| [line.trim_end(), "\n"])
        .collect()
}

fn lines(doc: &Doc) -> Vec<String> {
    let mut all = Vec::new();
    let mut previous: Option<&Block> = None;
    for block in &doc.blocks {
        let more = block_lines(block);
        if more.is_empty() {
            continue;
        }
        if previous.is_some_and(|previous| !belong_together(previous, block)) {
            all.push(String::new());
        }
        all.extend(more);
        previous = Some(block);
    }
    all
}

fn belong_together(first: &Block, second: &Block) -> bool {
    matches!(
        (first, second),
        (Block::Heading(2.., _), _)
            | (Block::Strip(_), Block::Strip(_))
            | (
                Block::Paragraph(_) | Block::Callout(..),
                Block::Callout(..) | Block::List { .. }
            )
    )
}

fn block_lines(block: &Block) -> Vec<String> {
    let split = |text: &str| text.lines().map(str::to_owned).collect();
    let underlined = |title: String, rule: &str| {
        vec![title.clone(), rule.repeat(title.width().min(WIDEST_COLUMN))]
    };
    match block {
        Block::Heading(..=1, text) => underlined(text.plain(), "="),
        Block::Heading(_, text) => underlined(text.plain(), "-"),
        Block::Exercise(text) => underlined(format!("Exercise: {}", text.plain()), "="),
        Block::Paragraph(text) | Block::Callout(_, text) => split(&text.plain()),
        Block::Equations(equations) => equation_lines(equations),
        Block::List { numbered, items } => {
            let marker = |index: usize| {
                if *numbered {
                    format!("{}.", index + 1)
                } else {
                    "-".to_owned()
                }
            };
            items
                .iter()
                .enumerate()
                .map(|(index, item)| format!("{} {}", marker(index), item.plain()))
                .collect()
        }
        Block::Table(table) => table_lines(table),
        Block::Code(code) => split(code),
        Block::Diagram(diagram) => vec![format!("[Diagram: {}]", diagram.description)],
        Block::Figure(figure) => vec![format!("[Figure: {}]", figure.description)],
        Block::Strip(strip) => vec![strip_line(strip)],
        Block::Columns(columns) => {
            let filled: Vec<_> = columns
                .iter()
                .map(lines)
                .filter(|column| !column.is_empty())
                .collect();
            filled.join(&String::new())
        }
        Block::Fold(summary, body) => std::iter::once(summary.plain())
            .chain(lines(body).into_iter().map(|line| format!("  {line}")))
            .collect(),
        Block::Stepper(stepper) => [lines(&stepper.fallback), lines(&stepper.outcome)].concat(),
        Block::Steps(steps) => lines(&steps.fallback),
    }
}

fn column_width<'a>(cells: impl Iterator<Item = &'a String>) -> usize {
    cells
        .map(|cell| cell.width())
        .filter(|width| *width <= WIDEST_COLUMN)
        .max()
        .unwrap_or(0)
}

fn padded(cell: &str, width: usize) -> String {
    format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width())))
}

fn equation_lines(equations: &[Equation]) -> Vec<String> {
    let parts = |line: &Equation| {
        [
            line.left.plain(),
            line.relation.to_owned(),
            line.right.plain(),
            line.reason.plain(),
        ]
    };
    let rows: Vec<[String; 4]> = equations.iter().map(parts).collect();
    let widths = [0, 1, 2].map(|column| column_width(rows.iter().map(|row| &row[column])));
    let line = |row: &[String; 4]| {
        let used = (0..3).filter(|&column| widths[column] > 0 || !row[column].is_empty());
        let maths: Vec<String> = used
            .map(|column| padded(&row[column], widths[column]))
            .collect();
        format!("{}    {}", maths.join(" "), row[3])
    };
    rows.iter().map(line).collect()
}

fn table_lines(table: &Table) -> Vec<String> {
    let all = std::iter::once(&table.head)
        .filter(|head| !head.is_empty())
        .chain(&table.rows);
    let rows: Vec<Vec<String>> = all
        .map(|row| row.iter().map(Text::plain).collect())
        .collect();
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widths: Vec<usize> = (0..columns)
        .map(|column| column_width(rows.iter().filter_map(|row| row.get(column))))
        .collect();
    let line = |row: &Vec<String>| {
        row.iter()
            .zip(&widths)
            .map(|(cell, width)| padded(cell, *width))
            .collect::<Vec<_>>()
            .join("  ")
    };
    let mut lines: Vec<String> = rows.iter().map(line).collect();
    if !table.head.is_empty() {
        lines.insert(
            1,
            line(&widths.iter().map(|width| "-".repeat(*width)).collect()),
        );
    }
    lines.extend(rows_left_out(table));
    lines
}

/// The cells in a row, with brackets round those under a head.
fn strip_line(strip: &Strip) -> String {
    let label = (!strip.label.is_empty()).then(|| format!("{}:", strip.label));
    let cell = |(index, cell): (usize, &String)| {
        if strip.heads.contains(&index) {
            format!("[{cell}]")
        } else {
            cell.clone()
        }
    };
    let past_the_end = strip
        .heads
        .contains(&strip.cells.len())
        .then(|| "[]".to_owned());
    let cells = strip.cells.iter().enumerate().map(cell);
    label
        .into_iter()
        .chain(cells)
        .chain(past_the_end)
        .collect::<Vec<_>>()
        .join(" ")
}
