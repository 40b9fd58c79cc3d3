//! Tables, equations and strips as HTML.

use deltahat_core::Result;

use super::{Writer, escape, inline};
use crate::render::palette::tint;
use crate::render::{is_wordy, rows_left_out};
use crate::{Equation, Strip, Table, Text, Tone};

/// A page break may cut only a longer table or list of equations.
const MOST_ROWS_UNBROKEN: usize = 10;

impl Writer<'_> {
    /// A grid, since JupyterLab would stripe and right-align a table.
    pub(super) fn equations(&mut self, equations: &[Equation]) -> Result<()> {
        let parts = |line: &Equation| {
            let reason = if line.reason.tone() == Tone::Normal {
                line.reason.clone().toned(Tone::Muted)
            } else {
                line.reason.clone()
            };
            [
                inline(&line.left),
                escape(line.relation),
                inline(&line.right),
                inline(&reason),
            ]
        };
        let rows = equations
            .iter()
            .map(|line| self.canvas.budget.tick().map(|()| parts(line)))
            .collect::<Result<Vec<_>>>()?;
        let short = if rows.len() <= MOST_ROWS_UNBROKEN {
            " dh-short"
        } else {
            ""
        };
        let used: Vec<usize> = (0..4)
            .filter(|&column| rows.iter().any(|row| !row[column].is_empty()))
            .collect();
        self.put(&format!(
            "<div class='dh-equations{short}' \
             style='display:grid;grid-template-columns:{};justify-content:start;align-items:\
             baseline;gap:.1em .4em;margin:.5em \
             0;overflow-x:auto;overflow-y:hidden;padding-bottom:2px'>",
            vec!["auto"; used.len()].join(" ")
        ))?;
        for row in &rows {
            for &column in &used {
                let open = match column {
                    _ if row[column].is_empty() => "<div>",
                    0 if used.contains(&1) => "<div align=right>",
                    3 => "<div style='margin-left:1.4em'>",
                    _ => "<div>",
                };
                self.put(&format!("{open}{}</div>", row[column]))?;
            }
            self.put("\n")?;
        }
        self.put("</div>")
    }

    pub(super) fn table(&mut self, table: &Table) -> Result<()> {
        let columns = table.columns();
        let wordy: Vec<bool> = (0..columns).map(|column| is_wordy(table, column)).collect();
        let row = |cells: &[Text], in_head: bool| {
            let mut html = "<tr>".to_owned();
            for (column, text) in cells.iter().enumerate() {
                let is_head = in_head || (column == 0 && table.row_heads);
                let tag = if is_head { "th" } else { "td" };
                html += &cell(text, tag, wordy[column], wordy[column] || in_head);
            }
            html + "</tr>\n"
        };
        let size = if table.rows.len() <= MOST_ROWS_UNBROKEN {
            "dh-table dh-short"
        } else {
            "dh-table"
        };
        self.put(&format!(
            "<div class='{size}' style='overflow-x:auto'><table style='margin:.5em \
             0;font-size:1em;border-collapse:collapse;table-layout:auto'>"
        ))?;
        if !table.head.is_empty() {
            self.put(&format!("<thead>{}</thead>", row(&table.head, true)))?;
        }
        self.put("<tbody>")?;
        for cells in &table.rows {
            self.put(&row(cells, false))?;
        }
        self.put("</tbody></table></div>")?;
        if let Some(note) = rows_left_out(table) {
            self.callout(Tone::Muted, &note.into())?;
        }
        Ok(())
    }

    pub(super) fn strip(&mut self, strip: &Strip) -> Result<()> {
        let flow = if strip.upright {
            "display:inline-flex;flex-direction:column;margin-right:1.5em"
        } else {
            "display:flex;flex-wrap:wrap;align-items:center"
        };
        self.put(&format!(
            "<div class='dh-strip' \
             style='{flow};margin-top:.4em;margin-bottom:.4em;text-align:center'>"
        ))?;
        if !strip.label.is_empty() {
            self.put(&format!(
                "<small style='padding:0 .6em'>{}</small>",
                escape(&strip.label)
            ))?;
        }
        let end = strip.heads.contains(&strip.cells.len()).then_some("\u{a0}");
        for (index, cell) in strip
            .cells
            .iter()
            .map(String::as_str)
            .chain(end)
            .enumerate()
        {
            let state = match tint(Tone::Accent) {
                Some(tint) if strip.heads.contains(&index) => {
                    format!(";background:{tint};font-weight:bold")
                }
                _ if index < strip.consumed => ";opacity:0.45".to_owned(),
                _ => String::new(),
            };
            self.put(&format!(
                "<samp style='border:1px solid #888;padding:.2em .5em{state}'>{}</samp>",
                escape(cell)
            ))?;
        }
        self.put("</div>")
    }
}

fn cell(text: &Text, tag: &str, is_wordy: bool, may_wrap: bool) -> String {
    let mut styles = Vec::new();
    if is_wordy {
        styles.push("text-align:left".to_owned());
    }
    if text.tone() != Tone::Muted
        && let Some(tint) = tint(text.tone())
    {
        styles.push(format!("background:{tint}"));
    }
    let style = if styles.is_empty() {
        String::new()
    } else {
        format!(" style='{}'", styles.join(";"))
    };
    let content = if may_wrap {
        inline(text)
    } else {
        inline(&unbreakable(text))
    };
    format!("<{tag}{style}>{content}</{tag}>")
}

fn unbreakable(text: &Text) -> Text {
    let mut text = text.clone();
    for run in &mut text.runs {
        run.text = run.text.replace(' ', "\u{a0}");
    }
    text
}
