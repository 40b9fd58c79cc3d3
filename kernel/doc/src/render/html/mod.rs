//! A [`Doc`] as HTML.
//!
//! JupyterLab strips style sheets, scripts and SVG elements from an untrusted notebook. So whatever
//! a reader needs is an inline style or an image, and style sheets and scripts only improve on
//! that.

mod inline;
mod stepper;

use base64::prelude::{BASE64_STANDARD, Engine};
use deltahat_core::{Limit, Result};
pub use inline::{escape, inline};
pub use stepper::SCRIPT as STEPPER_SCRIPT;

use super::drawing::{self, Svg, Theme};
use super::palette::{colour, tint};
use super::{is_wordy, rows_left_out};
use crate::render::Canvas;
use crate::{Block, Diagram, Doc, Equation, Strip, Table, Text, Tone, text};

const FONT: &str =
    "font-family:'STIX Two Text',Cambria,'Times New Roman',serif;font-size:16px;line-height:1.45";
/// Selectors are doubled to outweigh JupyterLab's own rules for tables.
pub const TABLE_STYLE: &str = ".dh.dh.dh tr{background:none}.dh.dh.dh :is(td,th){padding:.2em \
                               .7em;text-align:center;border:solid #8884;border-width:0 0 \
                               1px}.dh.dh.dh thead th{border-color:#888}.dh.dh.dh tbody \
                               th{text-align:right;border-right:1px solid #888}.dh.dh.dh \
                               th{font-weight:400}";
const WORD_STYLE: &str = ".dh samp{font:.88em Menlo,Consolas,'Liberation Mono',monospace}";
const COLUMNS: &str = "<div class='dh-columns' \
                       style='display:flex;flex-wrap:wrap;align-items:center;column-gap:2.2em'>";
const COLUMN: &str = "<div style='min-width:0;max-width:100%'>";
/// A picture shrinks to fit down to this fraction of its size, and then scrolls.
const SMALLEST_SCALE: f64 = 0.6;
/// A page break may cut only a longer table or list of equations.
const MOST_ROWS_UNBROKEN: usize = 10;

/// One notebook output, complete in itself, and the SVG of each diagram in it.
pub fn output(doc: &Doc, canvas: Canvas) -> Result<(String, Vec<String>)> {
    let mut writer = Writer::new(canvas);
    writer.blocks(doc)?;
    let body = &writer.html;
    let rules = [("<table", TABLE_STYLE), ("<samp", WORD_STYLE)];
    let rules: String = rules
        .iter()
        .filter(|(sign, _)| body.contains(sign))
        .map(|(_, rule)| *rule)
        .collect();
    let style = if rules.is_empty() {
        rules
    } else {
        format!("<style>{rules}</style>")
    };
    let script = if writer.has_stepper {
        format!("<script>{}</script>", stepper::compact_script())
    } else {
        String::new()
    };
    // The classes keep MathJax from reading the symbol `$` as the start of a formula.
    let html = format!(
        "<div class='dh tex2jax_ignore mathjax_ignore' style=\"{FONT}\">{style}\n\
         {body}{script}</div>"
    );
    Ok((html, writer.diagrams))
}

/// The blocks alone, for a page that has its own style sheet and [`STEPPER_SCRIPT`].
pub fn fragment(doc: &Doc, canvas: Canvas) -> Result<String> {
    let mut writer = Writer::new(canvas);
    writer.blocks(doc)?;
    Ok(writer.html)
}

struct Writer<'a> {
    html: String,
    diagrams: Vec<String>,
    has_stepper: bool,
    canvas: Canvas<'a>,
}

impl<'a> Writer<'a> {
    fn new(canvas: Canvas<'a>) -> Self {
        Self {
            html: String::new(),
            diagrams: Vec::new(),
            has_stepper: false,
            canvas,
        }
    }

    fn put(&mut self, html: &str) -> Result<()> {
        self.canvas
            .budget
            .check(Limit::Output, self.html.len() + html.len())?;
        self.html += html;
        Ok(())
    }

    fn blocks(&mut self, doc: &Doc) -> Result<()> {
        doc.blocks
            .iter()
            .try_for_each(|block| self.block(block).and_then(|()| self.put("\n")))
    }

    fn block(&mut self, block: &Block) -> Result<()> {
        match block {
            Block::Heading(level, title) => self.heading(*level, title),
            Block::Exercise(title) => self.heading(1, &text!["Exercise: ", title]),
            Block::Paragraph(text) => self.put(&format!(
                "<p style='margin:.4em 0;overflow-wrap:break-word'>{}</p>",
                inline(text)
            )),
            Block::Callout(tone, text) => self.callout(*tone, text),
            Block::Equations(equations) => self.equations(equations),
            Block::List { numbered, items } => {
                let tag = if *numbered { "ol" } else { "ul" };
                self.put(&format!("<{tag} style='margin:.4em 0'>"))?;
                items
                    .iter()
                    .try_for_each(|item| self.put(&format!("<li>{}</li>", inline(item))))?;
                self.put(&format!("</{tag}>"))
            }
            Block::Table(table) => self.table(table),
            Block::Code(code) => self.put(&format!(
                "<pre style='margin:.5em 0;padding:.5em \
                 .8em;font-size:13px;background:rgba(128,128,128,0.09)'>{}</pre>",
                escape(code.trim_end())
            )),
            Block::Diagram(diagram) => self.diagram(diagram),
            Block::Figure(figure) => self.picture(
                &drawing::figure_svg(figure, Theme::Screen),
                &figure.description,
            ),
            Block::Strip(strip) => self.strip(strip),
            Block::Columns(columns) => {
                self.put(&if columns.iter().all(is_titled) {
                    COLUMNS.replace("center", "baseline")
                } else {
                    COLUMNS.into()
                })?;
                for column in columns.iter().filter(|column| !column.is_empty()) {
                    self.put(COLUMN)?;
                    self.blocks(column)?;
                    self.put("</div>")?;
                }
                self.put("</div>")
            }
            Block::Fold(summary, body) => {
                let summary = inline(summary);
                self.put(&format!(
                    "<details style='margin:.4em 0'><summary \
                     style='cursor:pointer'>{summary}</summary>"
                ))?;
                self.blocks(body)?;
                self.put("</details>")
            }
            Block::Stepper(stepper) => self.stepper(stepper),
        }
    }

    /// Not an `h` element, which JupyterLab would add to the notebook's contents.
    fn heading(&mut self, level: u8, title: &Text) -> Result<()> {
        let style = if level <= 1 {
            "font-size:1.15em;margin:.7em 0 .3em"
        } else {
            "margin:.8em 0 .2em"
        };
        self.put(&format!(
            "<div class='dh-heading' style='font-weight:bold;{style}'>{}</div>",
            inline(title)
        ))
    }

    fn callout(&mut self, tone: Tone, text: &Text) -> Result<()> {
        let hex = colour(tone).unwrap_or("888");
        let tint = tint(tone).unwrap_or_else(|| "none".to_owned());
        let style = match tone {
            Tone::Muted => format!("margin:.3em 0;font-size:.94em;color:#{hex}"),
            _ => format!(
                "margin:.4em 0;padding:.35em .8em;border-left:3px solid #{hex};background:{tint}"
            ),
        };
        self.put(&format!(
            "<div class='dh-callout' style='{style};overflow-wrap:break-word'>{}</div>",
            inline(text)
        ))
    }

    /// A grid, since JupyterLab would stripe and right-align a table.
    fn equations(&mut self, equations: &[Equation]) -> Result<()> {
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

    fn table(&mut self, table: &Table) -> Result<()> {
        let columns = table
            .rows
            .iter()
            .chain([&table.head])
            .map(Vec::len)
            .max()
            .unwrap_or(0);
        let wordy: Vec<bool> = (0..columns).map(|column| is_wordy(table, column)).collect();
        let row = |cells: &[Text], in_head: bool| {
            let cell = |(column, text): (usize, &Text)| {
                let tag = if in_head || (column == 0 && table.row_heads) {
                    "th"
                } else {
                    "td"
                };
                let fill = tint(text.tone())
                    .filter(|_| text.tone() != Tone::Muted)
                    .map(|tint| format!("background:{tint}"));
                let styles: Vec<String> = wordy[column]
                    .then(|| "text-align:left".to_owned())
                    .into_iter()
                    .chain(fill)
                    .collect();
                let style = if styles.is_empty() {
                    String::new()
                } else {
                    format!(" style='{}'", styles.join(";"))
                };
                let content = if wordy[column] || in_head {
                    inline(text)
                } else {
                    inline(&unbreakable(text))
                };
                format!("<{tag}{style}>{content}</{tag}>")
            };
            format!(
                "<tr>{}</tr>\n",
                cells.iter().enumerate().map(cell).collect::<String>()
            )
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
        table
            .rows
            .iter()
            .try_for_each(|cells| self.put(&row(cells, false)))?;
        self.put("</tbody></table></div>")?;
        rows_left_out(table).map_or(Ok(()), |note| self.callout(Tone::Muted, &note.into()))
    }

    fn diagram(&mut self, diagram: &Diagram) -> Result<()> {
        let Some(svg) = drawing::diagram_svg(diagram, Theme::Screen, self.canvas)? else {
            return self.callout(Tone::Muted, &drawing::too_large(diagram).into());
        };
        self.picture(&svg, &diagram.description)?;
        self.diagrams.push(svg.markup);
        Ok(())
    }

    fn picture(&mut self, svg: &Svg, description: &str) -> Result<()> {
        let data = BASE64_STANDARD.encode(&svg.markup);
        let least = (svg.width * SMALLEST_SCALE).round();
        self.put(&format!(
            "<div class='dh-picture' style='overflow-x:auto;margin:.5em 0'><img \
             class='dh-diagram' alt=\"{}\" width='{}' height='{}' \
             style='display:block;margin:0;max-width:100%;min-width:{least}px;height:auto' \
             src=\"data:image/svg+xml;base64,{data}\"></div>",
            escape(description),
            svg.width,
            svg.height
        ))
    }

    fn strip(&mut self, strip: &Strip) -> Result<()> {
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

/// Columns that each start with words line up at the top; a diagram and its table look better
/// centred.
fn is_titled(column: &Doc) -> bool {
    matches!(
        column.blocks.first(),
        Some(Block::Heading(..) | Block::Paragraph(_))
    )
}

fn unbreakable(text: &Text) -> Text {
    let mut text = text.clone();
    text.runs
        .iter_mut()
        .for_each(|run| run.text = run.text.replace(' ', "\u{a0}"));
    text
}
