//! A [`Doc`] as LaTeX that needs only the packages of a basic TeX Live, under pdfLaTeX, XeLaTeX or
//! LuaLaTeX.

mod characters;
mod inline;
mod portable;
mod tables;

pub use characters::{escape, is_sign_command, typewriter};
use deltahat_core::{Limit, Result};
pub use inline::{breakable_typewriter, colour_name, inline, line};
pub(super) use portable::portable;
use tables::Grid;

use super::drawing::Drawn;
use super::palette::{colour, coloured_tones};
use super::{drawing, rows_left_out};
use crate::render::Canvas;
use crate::{Block, Diagram, Doc, Text, Tone, text};

pub const PACKAGES: &str = r"\usepackage{iftex}
\ifPDFTeX\usepackage[T1]{fontenc}\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}\fi
\usepackage{amsmath,amssymb,tikz}
";

/// What a picture needs beyond [`PACKAGES`]. It may stand in the preamble or in the body.
pub fn picture_definitions() -> String {
    let define = |tone| {
        Some(format!(
            "\\definecolor{{{}}}{{HTML}}{{{}}}\n",
            colour_name(tone),
            colour(tone)?.to_uppercase()
        ))
    };
    let commands = r##"\usetikzlibrary{automata,arrows.meta,shapes.geometric}
\providecommand{\dhtone}[2]{\ifmmode\else\leavevmode\fi\begingroup\color{#1}#2\endgroup}
% A character that pdfLaTeX has no font for is shown by its code.
\providecommand{\dhchar}[1]{\ifdefined\Umathcode\symbol{"#1}\else\mbox{\scriptsize[U+#1]}\fi}
"##;
    coloured_tones()
        .filter_map(define)
        .chain([commands.to_owned()])
        .collect()
}

/// What [`to_latex`] needs beyond the picture definitions.
pub const DEFINITIONS: &str = include_str!("definitions.tex");

/// Where the TikZ of diagrams comes from.
#[derive(Clone, Copy)]
pub(super) struct Pictures<'a> {
    pub canvas: Canvas<'a>,
    /// Those that have been laid out already.
    pub drawn: &'a [Drawn],
}

impl Pictures<'_> {
    fn tikz(self, diagram: &Diagram) -> Result<Option<String>> {
        match self.drawn.iter().find(|known| known.diagram == *diagram) {
            Some(known) => Ok(known.tikz.clone()),
            None => drawing::diagram_tikz(diagram, self.canvas),
        }
    }
}

pub fn to_latex(doc: &Doc, canvas: Canvas) -> Result<String> {
    blocks(doc, Pictures { canvas, drawn: &[] })
}

fn blocks(doc: &Doc, pictures: Pictures) -> Result<String> {
    let mut tex = String::new();
    for each in &doc.blocks {
        tex += block(each, pictures)?.trim_end();
        tex += "\n\n";
        pictures.canvas.budget.check(Limit::Output, tex.len())?;
    }
    Ok(tex)
}

/// Lines of fixed-width text. It is not `verbatim`, which the text itself could end.
pub fn listing(code: &str) -> String {
    let line = |line: &str| {
        let chars: Vec<char> = line.replace('\t', "    ").chars().collect();
        let parts: Vec<String> = chars
            .chunks(84)
            .map(|part| typewriter(&String::from_iter(part)))
            .collect();
        format!("\\dhline{{{}}}\n", parts.join("}\n\\dhline{"))
    };
    format!(
        "\\begin{{dhcode}}\n{}\\end{{dhcode}}\n",
        code.trim_end().lines().map(line).collect::<String>()
    )
}

fn note(text: impl Into<Text>) -> String {
    format!(
        "{{\\small {}\\par}}",
        inline(&text.into().toned(Tone::Muted))
    )
}

fn block(block: &Block, pictures: Pictures) -> Result<String> {
    Ok(match block {
        Block::Heading(..=1, title) => format!("\\dhheading{{\\large {}}}", inline(title)),
        Block::Heading(_, title) => format!("\\dhheading{{{}}}", inline(title)),
        Block::Exercise(title) => format!(
            "\\dhheading{{\\large {}}}",
            inline(&text!["Exercise: ", title])
        ),
        Block::Callout(Tone::Muted, text) => note(text),
        Block::Callout(tone, text) if *tone != Tone::Normal && tables::ems(text) < 500.0 => {
            format!("\\dhcallout{{{}}}{{{}}}", colour_name(*tone), inline(text))
        }
        Block::Paragraph(text) | Block::Callout(_, text) => inline(text),
        Block::Equations(equations) if equations.is_empty() => String::new(),
        Block::Equations(equations) => match Grid::of_equations(equations) {
            grid if grid.wraps => grid.displayed(),
            _ => {
                let part = |lines| format!("\\dhfit{{{}}}\n", aligned(lines));
                equations
                    .chunks(tables::MOST_ROWS_BOXED)
                    .map(part)
                    .collect::<Vec<_>>()
                    .join("\n")
            }
        },
        Block::List { items, .. } if items.is_empty() => String::new(),
        Block::List { numbered, items } => {
            let name = if *numbered { "enumerate" } else { "itemize" };
            let items: String = items
                .iter()
                .map(|item| format!("\\item {}\n", inline(item)))
                .collect();
            format!("\\begin{{{name}}}\\itemsep=0pt\\parskip=0pt\n{items}\\end{{{name}}}")
        }
        Block::Table(table) => {
            format!(
                "{}\n{}",
                Grid::of_table(table).displayed(),
                rows_left_out(table).map(note).unwrap_or_default()
            )
        }
        Block::Code(code) => listing(code),
        Block::Diagram(_) | Block::Figure(_) => {
            format!("\\dhfit{{{}}}", boxed(block, pictures)?.unwrap_or_default())
        }
        Block::Strip(strip) => format!("{{\\raggedright {}\\par}}", tables::strip(strip)),
        Block::Columns(all) => columns(all, pictures)?,
        Block::Fold(summary, body) => {
            format!(
                "\\dhheading{{\\mdseries\\itshape {}}}\n{}",
                inline(summary),
                blocks(body, pictures)?
            )
        }
        Block::Stepper(stepper) => columns(&stepper.at_rest(), pictures)?,
        Block::Steps(steps) => blocks(&steps.fallback, pictures)?,
    })
}

fn aligned(equations: &[crate::Equation]) -> String {
    format!(
        "$\\begin{{aligned}}\n{}\n\\end{{aligned}}$",
        tables::aligned_lines(equations)
    )
}

/// The block as one box of its natural width, if it is small enough to stand beside another.
fn boxed(block: &Block, pictures: Pictures) -> Result<Option<String>> {
    const WIDEST_CAPTION: f64 = 18.0;
    Ok(match block {
        Block::Diagram(diagram) => Some(
            pictures
                .tikz(diagram)?
                .unwrap_or_else(|| escape(&drawing::too_large(diagram))),
        ),
        Block::Figure(figure) => Some(drawing::figure_tikz(figure)),
        Block::Table(table) if table.left_out == 0 => Grid::of_table(table).boxed(),
        Block::Equations(lines) if !lines.is_empty() => {
            Grid::of_equations(lines).boxed().map(|_| aligned(lines))
        }
        Block::Heading(_, text) if tables::ems(text) < WIDEST_CAPTION => {
            Some(format!("\\textbf{{{}}}", inline(text)))
        }
        Block::Paragraph(text) | Block::Callout(_, text) if tables::ems(text) < WIDEST_CAPTION => {
            Some(inline(text))
        }
        _ => None,
    })
}

/// Small columns flow side by side like words; a large one is set on its own.
fn columns(all: &[Doc], pictures: Pictures) -> Result<String> {
    let mut tex = String::new();
    let mut row = Vec::<String>::new();
    let flush = |tex: &mut String, row: &mut Vec<String>| {
        if !row.is_empty() {
            *tex += &format!(
                "\\begin{{dhcolumns}}\n{}\n\\end{{dhcolumns}}\n\n",
                std::mem::take(row).join("\\hspace{2em}%\n")
            );
        }
    };
    for column in all.iter().filter(|column| !column.is_empty()) {
        let boxes: Option<Vec<String>> = column
            .blocks
            .iter()
            .map(|block| boxed(block, pictures))
            .collect::<Result<_>>()?;
        match boxes.as_deref() {
            Some([only]) => row.push(format!("\\dhfit{{{only}}}")),
            Some(several) if several.len() <= 4 => {
                let lines: Vec<String> = several.iter().map(|each| format!("{{{each}}}")).collect();
                row.push(format!(
                    "\\dhfit{{\\begin{{tabular}}{{@{{}}l@{{}}}}\n{}\n\\end{{tabular}}}}",
                    lines.join("\\\\[3pt]\n")
                ));
            }
            _ => {
                flush(&mut tex, &mut row);
                tex += &blocks(column, pictures)?;
            }
        }
    }
    flush(&mut tex, &mut row);
    Ok(tex)
}

/// A picture that compiles alone, and that a document which loads TikZ can `\input`.
pub fn standalone(tikz: &str) -> String {
    format!(
        "% Compile this file, or \\input it into a document that loads tikz, amsmath and \
         amssymb.\n\\def\\dhalone{{\\documentclass{{article}}\n{PACKAGES}\\usepackage[margin=1cm,\
         landscape]{{geometry}}\\pagestyle{{empty}}\n\\def\\dhend{{\\end{{document}}}}\\\
         begin{{document}}}}\\let\\dhend\\relax\n\\ifdefined\\tikzpicture\\else\\expandafter\\\
         dhalone\\fi\n{}{tikz}\\dhend\n",
        picture_definitions().replace("}\n", "}%\n")
    )
}
