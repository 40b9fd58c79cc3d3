//! A [`Doc`] as HTML.
//!
//! JupyterLab strips style sheets, scripts and SVG elements from an untrusted notebook, and GitHub
//! strips inline styles too. So whatever a reader needs is a plain element, such as a table or an
//! image, and styles and scripts only improve on that.

mod inline;
mod stepper;
mod steps;
mod tables;

use base64::prelude::{BASE64_STANDARD, Engine};
use deltahat_core::{Limit, Result};
use inline::in_single_quotes;
pub use inline::{escape, inline};
pub use stepper::SCRIPT as STEPPER_SCRIPT;
pub use steps::SCRIPT as STEPS_SCRIPT;

use super::drawing::{self, Drawn, Svg, Theme};
use super::palette::{colour, tint};
use crate::render::Canvas;
use crate::{Block, Diagram, Doc, Text, Tone, text};

const FONT: &str =
    "font-family:'STIX Two Text',Cambria,'Times New Roman',serif;font-size:16px;line-height:1.45";
/// Selectors are doubled to outweigh JupyterLab's own rules for tables.
pub const TABLE_STYLE: &str = ".dh.dh .dh-table tr{background:none}.dh.dh .dh-table \
                               :is(td,th){padding:.2em .7em;text-align:center;border:solid \
                               #8884;border-width:0 0 1px;font-weight:400}.dh.dh .dh-table thead \
                               th{border-color:#888}.dh.dh .dh-table tbody \
                               th{text-align:right;border-right:1px solid #888}";
const WORD_STYLE: &str = ".dh samp{font:.88em Menlo,Consolas,'Liberation Mono',monospace}";
const COLUMNS: &str = "<div class='dh-columns' \
                       style='display:flex;flex-wrap:wrap;align-items:center;column-gap:2.2em'>";
const COLUMN: &str = "<div style='min-width:0;max-width:100%'>";
/// A picture shrinks to fit down to this fraction of its size, and then scrolls.
const SMALLEST_SCALE: f64 = 0.6;

/// One notebook output, complete in itself, and each diagram in it.
pub fn output(doc: &Doc, canvas: Canvas) -> Result<(String, Vec<Drawn>)> {
    let mut writer = Writer::new(canvas);
    writer.diagrams = Some(Vec::new());
    writer.blocks(doc)?;
    let body = &writer.html;
    let rules = [
        ("dh-table", TABLE_STYLE),
        ("<samp", WORD_STYLE),
        ("dh-diagram", drawing::PICTURE_STYLE),
    ];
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
    let mut script = if writer.has_stepper {
        format!("<script>{}</script>", stepper::compact_script())
    } else {
        String::new()
    };
    if writer.has_steps {
        script += &format!("<script>{}</script>", STEPS_SCRIPT.trim_end());
    }
    // The classes keep MathJax from reading the symbol `$` as the start of a formula.
    let html = format!(
        "<div class='dh tex2jax_ignore mathjax_ignore' style=\"{FONT}\">{style}\n\
         {body}{script}</div>"
    );
    Ok((html, writer.diagrams.unwrap_or_default()))
}

/// The blocks alone, for a page that has its own style sheet and [`STEPPER_SCRIPT`].
pub fn fragment(doc: &Doc, canvas: Canvas) -> Result<String> {
    let mut writer = Writer::new(canvas);
    writer.blocks(doc)?;
    Ok(writer.html)
}

struct Writer<'a> {
    html: String,
    /// `None` where the other forms of its diagrams are not wanted.
    diagrams: Option<Vec<Drawn>>,
    has_stepper: bool,
    has_steps: bool,
    /// Whether the next rows to be written are the lines of a run.
    in_run: bool,
    canvas: Canvas<'a>,
}

impl<'a> Writer<'a> {
    fn new(canvas: Canvas<'a>) -> Self {
        Self {
            html: String::new(),
            diagrams: None,
            has_stepper: false,
            has_steps: false,
            in_run: false,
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
        for block in &doc.blocks {
            self.block(block)?;
            self.put("\n")?;
        }
        Ok(())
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
                for item in items {
                    self.put(&format!("<li>{}</li>", inline(item)))?;
                }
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
            Block::Steps(steps) => self.steps(steps),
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
            "<div class='dh-heading' style='{style}'><b>{}</b></div>",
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

    fn diagram(&mut self, diagram: &Diagram) -> Result<()> {
        let svg = match &mut self.diagrams {
            None => drawing::diagram_svg(diagram, Theme::Screen, self.canvas)?,
            Some(all) => drawing::diagram_forms(diagram, self.canvas)?.map(|(svg, drawn)| {
                all.push(drawn);
                svg
            }),
        };
        match svg {
            Some(svg) => self.picture(&svg, &diagram.description),
            None => self.callout(Tone::Muted, &drawing::too_large(diagram).into()),
        }
    }

    /// The sizes name their unit, since MyST takes a bare number for a percentage.
    fn picture(&mut self, svg: &Svg, description: &str) -> Result<()> {
        let data = BASE64_STANDARD.encode(&svg.markup);
        let least = (svg.width * SMALLEST_SCALE).round();
        self.put(&format!(
            "<div class='dh-picture' style='overflow-x:auto;margin:.5em 0'><img \
             class='dh-diagram' alt=\"{}\" width='{}px' height='{}px' \
             style='display:block;margin:0;max-width:100%;min-width:{least}px;height:auto' \
             src=\"data:image/svg+xml;base64,{data}\"></div>",
            escape(description),
            svg.width,
            svg.height
        ))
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
