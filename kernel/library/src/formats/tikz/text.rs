//! What the LaTeX in a node shows.

use deltahat_core::{Error, Result};
use deltahat_lang::latex_symbol;

use super::definitions::{DEEPEST, too_deep};
use super::scanner::Scanner;
use crate::formats::text::composed;

/// Commands that change only how text looks.
const LOOKS: &str = "tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge tt \
    rm it bf sf sc em ttfamily rmfamily sffamily bfseries itshape scshape upshape normalfont \
    selectfont centering raggedright scriptstyle scriptscriptstyle textstyle strut mathstrut \
    ensuremath emph mbox hbox boldsymbol bm boldmath operatorname substack xspace relax noindent \
    protect textnormal textsc textup text texttt textrm textit textbf textsf mathtt mathrm mathit \
    mathbf mathsf mathcal mathbb mathord mathbin mathrel smash allowbreak";

/// The letters that the cell language has no use for.
const GREEK: &str = "zeta=ζ eta=η theta=θ iota=ι kappa=κ mu=μ nu=ν xi=ξ pi=π rho=ρ tau=τ chi=χ \
    psi=ψ omega=ω Theta=Θ Xi=Ξ Pi=Π Psi=Ψ Omega=Ω";

pub fn is_only_looks(command: &str) -> bool {
    LOOKS.split_whitespace().any(|name| name == command)
}

/// Plain text, with a line for each line. The document's own macros are already expanded.
pub fn shown(latex: &str) -> Result<String> {
    let plain = convert(latex, 0)?;
    let tidy = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let lines: Vec<String> = composed(&plain).lines().map(tidy).collect();
    Ok(lines.join("\n"))
}

fn convert(latex: &str, depth: usize) -> Result<String> {
    if depth > DEEPEST {
        return Err(too_deep());
    }
    let mut text = Scanner::new(latex);
    let mut plain = String::new();
    while let Some(character) = text.rest.chars().next() {
        if character == '\\' {
            let name = text.command().unwrap_or_default();
            plain += &command(name, &mut text, depth + 1)?;
            continue;
        }
        text.take(character.len_utf8());
        match character {
            '$' | '{' | '}' => {}
            '~' | '&' | '\n' => plain.push(' '),
            '_' | '^' => {
                let script = convert(text.argument()?, depth + 1)?;
                let is_index = character == '_' && script.chars().all(|c| c.is_ascii_digit());
                plain.truncate(plain.trim_end_matches(' ').len());
                if !is_index && !script.starts_with('\'') {
                    plain.push(character);
                }
                plain += script.trim();
            }
            _ => plain.push(character),
        }
    }
    Ok(plain)
}

fn command(name: &str, text: &mut Scanner, depth: usize) -> Result<String> {
    let argument = |text: &mut Scanner| convert(text.argument()?, depth);
    if let Some(symbol) = symbol(name) {
        return Ok(symbol.to_owned());
    }
    if let Some(accent) = accent(name) {
        return Ok(format!("{}{accent}", argument(text)?.trim()));
    }
    Ok(match name {
        "{" | "}" | "$" | "#" | "%" | "&" | "_" => name.to_owned(),
        "\\" | "newline" | "par" | "cr" | "atop" | "linebreak" => {
            // `\\[2pt]` leaves a gap, but `\\ [a,b]` starts a line with a symbol.
            let mut ahead = *text;
            let gap = ahead.brackets().ok().flatten();
            if gap.and_then(super::geometry::length).is_some() {
                *text = ahead;
            }
            "\n".into()
        }
        "shortstack" | "makecell" | "thead" | "Centerstack" => {
            text.brackets()?;
            String::new()
        }
        "color" | "textcolor" | "colorbox" | "dhtone" | "parbox" | "scalebox" | "rotatebox"
        | "raisebox" | "hspace" | "vspace" | "phantom" | "hphantom" | "vphantom" | "linespread"
        | "end" => {
            text.eat("*");
            text.brackets()?;
            text.argument()?;
            String::new()
        }
        "frac" | "dfrac" | "tfrac" | "nicefrac" => {
            format!("{} / {}", argument(text)?, argument(text)?)
        }
        "stackrel" | "overset" | "stackanchor" => {
            format!("{}\n{}", argument(text)?, argument(text)?)
        }
        "binom" => format!("[{},{}]", argument(text)?, argument(text)?),
        "nodepart" => text.argument().map(|_| " / ".to_owned())?,
        "dhchar" => {
            let code = u32::from_str_radix(text.argument()?, 16).ok();
            code.and_then(char::from_u32)
                .ok_or_else(|| unknown(name))?
                .into()
        }
        "verb" => {
            let mut characters = text.rest.chars();
            let sign = characters.next().ok_or_else(|| unknown(name))?;
            let (verbatim, rest) = characters.as_str().split_once(sign).unwrap_or_default();
            text.rest = rest;
            verbatim.to_owned()
        }
        "begin" => environment(text, depth)?,
        _ if is_only_looks(name) => String::new(),
        _ => return Err(unknown(name)),
    })
}

fn unknown(name: &str) -> Error {
    Error::new(format!("the command `\\{name}` is not known"))
        .with_hint("define it with \\newcommand above the picture, or write out what it stands for")
}

/// What follows `\begin`.
fn environment(text: &mut Scanner, depth: usize) -> Result<String> {
    match text.argument()? {
        "tabular" | "array" | "minipage" | "varwidth" | "subarray" => {
            text.brackets()?;
            text.argument()?;
        }
        "matrix" | "smallmatrix" | "aligned" | "gathered" | "center" => {}
        // A column in brackets is one symbol.
        "bmatrix" | "pmatrix" | "bsmallmatrix" | "psmallmatrix" => {
            let column = convert(text.take(text.rest.find("\\end").unwrap_or(0)), depth)?;
            let rows: Vec<&str> = column.trim().lines().map(str::trim).collect();
            return Ok(format!("[{}]", rows.join(",")));
        }
        other => return Err(unknown(&format!("begin{{{other}}}"))),
    }
    Ok(String::new())
}

fn symbol(name: &str) -> Option<&'static str> {
    Some(match name {
        " " | "\n" | "," | ";" | ":" | "enspace" | "thinspace" | "space" => " ",
        "!" | "(" | ")" | "/" => "",
        "leftarrow" | "gets" | "longleftarrow" | "textleftarrow" => "←",
        "textrightarrow" | "shortrightarrow" => "→",
        "downarrow" => "↓",
        "textepsilon" | "emptystring" | "emptyword" => "ε",
        "blank" => "⊔",
        "flat" => "♭",
        "perp" => "⊥",
        "triangleright" | "vartriangleright" | "rhd" => "▷",
        "triangleleft" | "vartriangleleft" | "lhd" => "◁",
        "diamond" | "Diamond" | "lozenge" => "◇",
        "dots" | "ldots" | "cdots" | "vdots" => "…",
        "textdollar" | "mathdollar" => "$",
        "textcent" | "cent" => "¢",
        "textunderscore" => "_",
        "textbackslash" | "backslash" => "\\",
        "textless" => "<",
        "textgreater" => ">",
        "textbar" => "|",
        "textasciitilde" | "sim" => "~",
        "textasciicircum" => "^",
        "textquotesingle" => "'",
        "textquotedbl" => "\"",
        "textendash" => "–",
        "textasciigrave" => "`",
        "slash" => "/",
        "lbrack" => "[",
        "rbrack" => "]",
        "sharp" => "#",
        _ => {
            let mut letters = GREEK
                .split_whitespace()
                .filter_map(|pair| pair.split_once('='));
            let greek = letters.find(|(known, _)| *known == name);
            return latex_symbol(name).or(greek.map(|(_, letter)| letter));
        }
    })
}

fn accent(name: &str) -> Option<char> {
    Some(match name {
        "hat" | "widehat" | "^" => '\u{302}',
        "tilde" | "widetilde" | "~" => '\u{303}',
        "bar" | "overline" => '\u{304}',
        "dot" => '\u{307}',
        "ddot" | "\"" => '\u{308}',
        "acute" | "'" => '\u{301}',
        "grave" | "`" => '\u{300}',
        "underline" => '\u{332}',
        _ => return None,
    })
}
