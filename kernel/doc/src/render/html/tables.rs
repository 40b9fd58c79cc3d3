//! Tables, equations and strips as HTML.

use deltahat_core::Result;

use super::{Writer, escape, inline};
use crate::render::palette::tint;
use crate::render::{is_wordy, rows_left_out};
use crate::{Equation, Strip, Table, Text, Tone};

/// A page break may cut only a longer table or list of equations.
const MOST_ROWS_UNBROKEN: usize = 10;
/// A longer strip goes on in a new row.
const MOST_CELLS_ACROSS: usize = 24;
const TABLE: &str = "margin:.5em 0;font-size:1em;border-collapse:collapse;table-layout:auto";
const PLAIN_ROW: &str = " style='background-color:transparent'";

impl Writer<'_> {
    /// The class by which a stepper finds its lines, for the first rows that it writes.
    fn line_class(&mut self) -> &'static str {
        if std::mem::take(&mut self.in_run) {
            " class='dh-line'"
        } else {
            ""
        }
    }

    /// Each row and cell has a style, since JupyterLab would stripe, pad and right-align them.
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
        let class = self.line_class();
        self.put(&format!(
            "<div class='dh-equations{short}' style='overflow-x:auto;overflow-y:hidden'>\
             <table style='{TABLE}'><tbody>"
        ))?;
        for row in &rows {
            self.put(&format!("<tr{class}{PLAIN_ROW}>"))?;
            for &column in &used {
                let open = match column {
                    0 if used.contains(&1) => {
                        "align=right style='text-align:right;white-space:nowrap;"
                    }
                    _ => "style='text-align:left;",
                };
                // Spaces keep a reason apart from its line where there are no styles.
                let gap = if column == 3 && !row[3].is_empty() {
                    "\u{a0}\u{a0}\u{a0}\u{a0}"
                } else {
                    ""
                };
                self.put(&format!(
                    "<td {open}padding:1px 3px;vertical-align:baseline'>{gap}{}</td>",
                    row[column]
                ))?;
            }
            self.put("</tr>\n")?;
        }
        self.put("</tbody></table></div>")
    }

    pub(super) fn table(&mut self, table: &Table) -> Result<()> {
        let columns = table.columns();
        let wordy: Vec<bool> = (0..columns).map(|column| is_wordy(table, column)).collect();
        let class = self.line_class();
        let row = |cells: &[Text], in_head: bool| {
            let mut html = format!("<tr{}>", if in_head { "" } else { class });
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
            "<div class='{size}' style='overflow-x:auto'><table cellpadding=6 style='{TABLE}'>"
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
        let end = strip.heads.contains(&strip.cells.len()).then_some("\u{a0}");
        let symbols = strip.cells.iter().map(String::as_str).chain(end);
        let cells: Vec<String> = symbols
            .enumerate()
            .map(|(index, symbol)| strip_cell(strip, index, symbol))
            .collect();
        let (flow, across) = if strip.upright {
            (";display:inline-block;margin-right:1.5em", 1)
        } else {
            ("", MOST_CELLS_ACROSS)
        };
        self.put(&format!(
            "<div class='dh-strip' style='overflow-x:auto{flow}'>"
        ))?;
        if !strip.label.is_empty() {
            self.put(&format!("<small>{}</small>", escape(&strip.label)))?;
        }
        self.put(&format!(
            "<table border=1 cellspacing=0 cellpadding=4 style='{TABLE};margin-top:0'><tbody>"
        ))?;
        for row in cells.chunks(across) {
            self.put(&format!("<tr{PLAIN_ROW}>{}</tr>", row.concat()))?;
        }
        self.put("</tbody></table></div>")
    }
}

fn strip_cell(strip: &Strip, index: usize, symbol: &str) -> String {
    let mut content = format!("<samp>{}</samp>", escape(symbol));
    let mut style = "border:1px solid #888;padding:.2em .5em;text-align:center".to_owned();
    if strip.heads.contains(&index) {
        content = format!("<b><ins>{content}</ins></b>");
        style += &format!(";background:{}", tint(Tone::Accent).unwrap_or_default());
    } else if index < strip.consumed {
        style += ";opacity:0.45";
    }
    format!("<td style='{style}'>{content}</td>")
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
