//! A [`Doc`] as HTML.
//!
//! JupyterLab strips style sheets, scripts and SVG elements from an untrusted notebook. So whatever
//! a reader needs is an inline style or an image, and style sheets and scripts only improve on
//! that.

mod inline;
mod stepper;
mod tables;

use base64::prelude::{BASE64_STANDARD, Engine};
use deltahat_core::{Limit, Result};
pub use inline::{escape, inline};
pub use stepper::SCRIPT as STEPPER_SCRIPT;

use super::drawing::{self, Svg, Theme};
use super::palette::{colour, tint};
use crate::render::Canvas;
use crate::{Block, Diagram, Doc, Text, Tone, text};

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

/// One notebook output, complete in itself, and the SVG of each diagram in it.
pub fn output(doc: &Doc, canvas: Canvas) -> Result<(String, Vec<String>)> {
    let mut writer = Writer::new(canvas);
    writer.blocks(doc)?;
    let body = &writer.html;
    let rules = [
        ("<table", TABLE_STYLE),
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
}

/// Columns that each start with words line up at the top; a diagram and its table look better
/// centred.
fn is_titled(column: &Doc) -> bool {
    matches!(
        column.blocks.first(),
        Some(Block::Heading(..) | Block::Paragraph(_))
    )
}
