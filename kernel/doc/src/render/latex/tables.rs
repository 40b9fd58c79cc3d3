//! Tables, equations and strips as LaTeX, fitted to the width of the page.

use super::characters::{escape, typewriter};
use super::inline::{colour_name, formula, inline};
use crate::render::is_wordy;
use crate::render::typography::{pieces, width};
use crate::{Equation, Strip, Table, Text, Tone, math};

/// The width of a line in ems, less a margin for estimates that are made from another font.
const LINE_WIDTH: f64 = 38.0;
/// More rows than this may be cut by a page break.
pub const MOST_ROWS_BOXED: usize = 16;
/// TeX cannot measure a box much wider than this many columns.
const MOST_COLUMNS: usize = 60;
/// No column is wrapped to fewer ems than this.
const NARROWEST_WRAPPED: u8 = 7;
/// The ems to which columns are wrapped in a table that cannot fit anyway.
const OVERFLOWING_WRAPPED: f64 = 14.0;

pub fn ems(text: &Text) -> f64 {
    width(&pieces(text))
}

/// Rows that are ready to be set, in one box or across pages.
pub struct Grid {
    columns: String,
    head: String,
    rows: Vec<String>,
    ruled: bool,
    fits: bool,
    /// Whether some column wraps, which makes the height unknown.
    pub wraps: bool,
}

impl Grid {
    /// `aligns` has `l`, `c` or `r` for each column; those that are `l` wrap if the rows are too
    /// wide.
    fn new(head: &[Text], rows: &[Vec<Text>], aligns: &[char], gap: f64, ruled: bool) -> Self {
        let column_width = |column: usize| {
            rows.iter()
                .map(Vec::as_slice)
                .chain([head])
                .filter_map(|row| row.get(column))
                .map(ems)
                .fold(0.0, f64::max)
        };
        let widths: Vec<f64> = (0..aligns.len()).map(column_width).collect();
        let total = |cap: f64| {
            widths
                .iter()
                .zip(aligns)
                .map(|(width, align)| {
                    gap + if *align == 'l' {
                        width.min(cap)
                    } else {
                        *width
                    }
                })
                .sum::<f64>()
        };
        let cap = (NARROWEST_WRAPPED..=LINE_WIDTH as u8)
            .rev()
            .map(f64::from)
            .find(|&cap| total(cap) <= LINE_WIDTH)
            .unwrap_or(OVERFLOWING_WRAPPED);
        let is_capped = |column: usize| {
            (aligns[column] == 'l' && widths[column] > cap) || widths[column] > LINE_WIDTH
        };
        let column = |column: usize| {
            if is_capped(column) {
                format!(">{{\\raggedright\\arraybackslash}}p{{{:.1}em}}", cap * 1.08)
            } else {
                aligns[column].to_string()
            }
        };
        let cell = |text: &Text| match text.tone() {
            tone if ruled && !matches!(tone, Tone::Normal | Tone::Muted) => {
                format!("\\cellcolor{{{}!13}}{}", colour_name(tone), inline(text))
            }
            _ => inline(text),
        };
        let row = |cells: &[Text]| {
            let more = if cells.len() > aligns.len() {
                " \\dots"
            } else {
                ""
            };
            format!(
                "{}{more} \\\\\n",
                cells
                    .iter()
                    .take(aligns.len())
                    .map(cell)
                    .collect::<Vec<_>>()
                    .join(" & ")
            )
        };
        let columns: Vec<String> = (0..aligns.len()).map(column).collect();
        Self {
            columns: if ruled {
                columns.concat()
            } else {
                format!("@{{}}{}@{{}}", columns.join("@{\\ }"))
            },
            head: if head.is_empty() {
                String::new()
            } else {
                row(head) + "\\hline\n"
            },
            rows: rows.iter().map(|cells| row(cells)).collect(),
            ruled,
            fits: total(cap) <= LINE_WIDTH,
            wraps: (0..aligns.len()).any(is_capped),
        }
    }

    pub fn of_table(table: &Table) -> Self {
        let count = table.columns().clamp(1, MOST_COLUMNS);
        let align = |column: usize| match column {
            _ if is_wordy(table, column) => 'l',
            0 if table.row_heads => 'r',
            _ => 'c',
        };
        let mut grid = Self::new(
            &table.head,
            &table.rows,
            &(0..count).map(align).collect::<Vec<_>>(),
            1.1,
            true,
        );
        if table.row_heads && count > 1 {
            let first = grid
                .columns
                .find("em}")
                .filter(|_| grid.columns.starts_with('>'))
                .map_or(1, |at| at + 3);
            grid.columns.insert(first, '|');
        }
        grid
    }

    pub fn of_equations(equations: &[Equation]) -> Self {
        let row = |line: &Equation| {
            vec![
                line.left.clone(),
                math(line.relation),
                line.right.clone(),
                reason(line),
            ]
        };
        let has_relations = equations.iter().any(|line| !line.relation.is_empty());
        let aligns = [if has_relations { 'r' } else { 'l' }, 'c', 'l', 'l'];
        Self::new(
            &[],
            &equations.iter().map(row).collect::<Vec<_>>(),
            &aligns,
            0.6,
            false,
        )
    }

    fn tabular(&self, rows: &[String]) -> String {
        let rule = if self.ruled { "\\hline\n" } else { "" };
        format!(
            "\\begin{{tabular}}{{{}}}\n{rule}{}{}{rule}\\end{{tabular}}",
            self.columns,
            self.head,
            rows.concat()
        )
    }

    pub fn boxed(&self) -> Option<String> {
        (self.rows.len() <= MOST_ROWS_BOXED && !self.wraps).then(|| self.tabular(&self.rows))
    }

    /// Only `longtable` breaks across pages, and only a box can be shrunk to fit.
    pub fn displayed(&self) -> String {
        if self.fits && self.boxed().is_none() {
            let Self { columns, head, .. } = self;
            let rule = if self.ruled { "\\hline\n" } else { "" };
            let repeated = if head.is_empty() {
                rule.to_owned()
            } else {
                format!("{rule}{head}\\endhead\n")
            };
            return format!(
                "\\begin{{longtable}}[l]{{{columns}}}\n{repeated}{}{rule}\\end{{longtable}}\n",
                self.rows.concat()
            );
        }
        let size = if self.wraps {
            MOST_ROWS_BOXED / 2
        } else {
            MOST_ROWS_BOXED
        };
        let parts: Vec<&[String]> = if self.rows.is_empty() {
            vec![&[]]
        } else {
            self.rows.chunks(size).collect()
        };
        parts
            .iter()
            .map(|rows| format!("\\dhfit{{{}}}\n", self.tabular(rows)))
            .collect::<Vec<_>>()
            .join("\n")
    }
}

fn reason(line: &Equation) -> Text {
    let reason = crate::text![
        if line.reason.is_empty() {
            ""
        } else {
            "\u{a0}\u{a0}\u{a0}"
        },
        &line.reason
    ];
    if line.reason.tone() == Tone::Normal {
        reason.toned(Tone::Muted)
    } else {
        reason
    }
}

/// The body of an `align` or `aligned` environment.
pub fn aligned_lines(equations: &[Equation]) -> String {
    let has_relations = equations.iter().any(|line| !line.relation.is_empty());
    let line = |line: &Equation| {
        let left = formula(&line.left);
        let right = formula(&line.right);
        let relation = if line.relation.is_empty() {
            "\\ ".to_owned()
        } else {
            format!("\\mathrel{{{}}}", formula(&math(line.relation)).trim_end())
        };
        let relation = if line.relation == "=" { "=" } else { &relation };
        let reason = if line.reason.is_empty() {
            String::new()
        } else {
            format!(" && {}", formula(&reason(line)))
        };
        if has_relations {
            format!("{left} &{relation} {right}{reason}")
        } else {
            format!("& {left} {right}{reason}")
        }
    };
    equations
        .iter()
        .map(line)
        .collect::<Vec<_>>()
        .join(" \\\\\n")
}

pub fn strip(strip: &Strip) -> String {
    let cell = |(index, cell): (usize, &str)| match index {
        _ if strip.heads.contains(&index) => {
            format!(
                "\\fcolorbox{{black}}{{dhaccent!20}}{{\\strut{}}}",
                typewriter(cell)
            )
        }
        _ if index < strip.consumed => format!(
            "\\fbox{{\\strut\\dhtone{{dhmuted}}{{{}}}}}",
            typewriter(cell)
        ),
        _ => format!("\\fbox{{\\strut{}}}", typewriter(cell)),
    };
    let end = strip.heads.contains(&strip.cells.len()).then_some(" ");
    let cells: Vec<String> = strip
        .cells
        .iter()
        .map(String::as_str)
        .chain(end)
        .enumerate()
        .map(cell)
        .collect();
    if strip.upright && cells.len() <= MOST_ROWS_BOXED {
        format!(
            "\\shortstack{{{{\\small {}}}\\\\\n{}}}",
            escape(&strip.label),
            cells.join("\\\\[-3.4pt]\n")
        )
    } else {
        format!(
            "{{\\small {}}}\\quad{}",
            escape(&strip.label),
            cells.join("\\hspace{-\\fboxrule}%\n")
        )
    }
}
