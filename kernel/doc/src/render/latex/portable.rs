//! One output as LaTeX for the body of somebody else's document, such as nbconvert's. It cannot
//! load packages there, so it brings the few definitions that it uses.

use deltahat_core::Result;

use super::{Pictures, blocks, colour_name};
use crate::Doc;
use crate::render::palette::{colour, coloured_tones};

/// What shows that a definition is needed, and the definition.
const DEFINITIONS: [(&str, &str); 8] = [
    (
        r"\dhtone",
        r"\def\dhtone#1#2{\ifmmode\else\leavevmode\fi\begingroup\color{#1}#2\endgroup}",
    ),
    (
        r"\dhchar",
        r##"\def\dhchar#1{\ifdefined\Umathcode\symbol{"#1}\else\mbox{\scriptsize[U+#1]}\fi}"##,
    ),
    (
        r"\dhfit",
        concat!(
            r"\def\dhfit#1{\leavevmode$\vcenter{\hbox{",
            r"\adjustbox{max size={\linewidth}{.9\textheight}}{#1}}}$}"
        ),
    ),
    (
        r"\dhheading",
        r"\def\dhheading#1{\par\smallskip{\bfseries\boldmath#1\par}\nopagebreak}",
    ),
    (r"\dhcallout", r"\def\dhcallout#1#2{\par#2\par}"),
    (r"\cellcolor", r"\providecommand\cellcolor[1]{}"),
    (
        "{dhcolumns}",
        r"\def\dhcolumns{\par\raggedright\lineskip8pt}\let\enddhcolumns\par",
    ),
    (
        "{dhcode}",
        r"\def\dhcode{\par\small\parskip0pt}\let\enddhcode\par\def\dhline#1{\mbox{#1}\par}",
    ),
];

/// nbconvert loads PGF, on which TikZ is built, and not TikZ itself. The library of arrows runs
/// `\unskip` as it loads, which is an error between paragraphs.
const TIKZ: &str = concat!(
    r"\let\dhunskip\unskip\let\unskip\relax",
    r"\ifdefined\tikzpicture\else\def\ProvidesPackage#1[#2]{}\makeatletter",
    r"\input{pgffor.code.tex}\input{tikz.code.tex}\makeatother\fi",
    r"\usetikzlibrary{automata,arrows.meta,shapes.geometric}\let\unskip\dhunskip",
    "\n"
);
/// The lines of a picture are joined up to this length.
const LONGEST_LINE: usize = 4_000;

pub fn portable(doc: &Doc, pictures: Pictures) -> Result<String> {
    let body = squeezed(&blocks(doc, pictures)?);
    let mut tex = String::new();
    if body.contains(r"\begin{tikzpicture}") {
        tex += TIKZ;
    }
    tex += "\\begingroup";
    for (sign, definition) in DEFINITIONS {
        if body.contains(sign) {
            tex += definition;
        }
    }
    for tone in coloured_tones() {
        let name = colour_name(tone);
        if let Some(hex) = colour(tone).filter(|_| body.contains(&name)) {
            tex += &format!("\\definecolor{{{name}}}{{HTML}}{{{}}}", hex.to_uppercase());
        }
    }
    Ok(format!("{tex}\n{}\n\\par\\endgroup", body.trim_end()))
}

/// Nobody edits this TikZ, and every notebook stores it. So its lines, which are the indented
/// ones, are joined, and shapes that are filled alike share one command.
fn squeezed(tex: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    let mut command = "";
    for line in tex.lines() {
        let last = lines.last_mut().filter(|last| last.len() < LONGEST_LINE);
        let (Some(last), true) = (last, line.starts_with("  \\")) else {
            lines.push(line.to_owned());
            command = "";
            continue;
        };
        let (own, path) = line.trim_start().split_once(' ').unwrap_or((line, ""));
        let path = path.replace(", ", ",").replace(" rectangle ", "rectangle");
        if !own.starts_with("\\fill[") {
            *last += line.trim_start();
        } else if own == command {
            last.pop();
            *last += &path;
        } else {
            *last += &format!("{own}{path}");
        }
        command = own;
    }
    lines.join("\n")
}
