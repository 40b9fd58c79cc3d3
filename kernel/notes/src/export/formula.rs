//! The formulas of Markdown cells, passed on to LaTeX only if every command in them is known to be
//! maths.

use std::collections::BTreeSet;

use deltahat_doc::render::latex::{escape, is_sign_command};

use super::maths::Macros;

/// Beyond the signs that have a character of their own.
const COMMANDS: &str = "\
     frac dfrac tfrac binom sqrt text textbf textit textrm textsf texttt textsc textup textnormal \
     emph mbox mathrm mathit mathbf mathsf mathtt mathcal mathbb mathfrak mathscr boldsymbol \
     operatorname rm bf it tt sf cal hat widehat bar overline underline tilde widetilde vec dot \
     ddot check acute grave breve overbrace underbrace overrightarrow overleftarrow overset \
     underset stackrel substack xrightarrow xleftarrow boxed not left right middle big Big bigg \
     Bigg bigl bigr Bigl Bigr biggl biggr lbrace rbrace lbrack rbrack vert lvert rvert lVert \
     rVert backslash quad qquad enspace thinspace hspace phantom hphantom vphantom mathstrut \
     displaystyle textstyle scriptstyle limits nolimits mathrel mathbin mathop mathord colon dots \
     dotsc dotsb prime le ge ne lt gt leqslant geqslant nleq ngeq nless ngtr preceq succeq \
     sqsubseteq sqsubset rightarrow gets iff implies impliedby longleftrightarrow Longleftarrow \
     longmapsto leadsto twoheadrightarrow rightharpoonup land lor lnot models varnothing triangle \
     triangleq doteq propto perp mp diamond Box smallsetminus complement ominus bigsqcup biguplus \
     bigoplus int varrho varpi bmod pmod mod log ln lg exp min max gcd lim sup inf deg det dim \
     arg sin cos tan Pr hline tag notag nonumber begin end color textcolor textvisiblespace smile \
     frown Vdash nvDash nLeftrightarrow circledast lll ggg S P";
const ENVIRONMENTS: &str = "aligned gathered split cases array matrix pmatrix bmatrix Bmatrix \
                            vmatrix smallmatrix alignedat";
/// These make a display by themselves.
const DISPLAYS: &str = "align align* gather gather* equation equation* multline multline* \
                        eqnarray eqnarray* alignat alignat*";

/// Commands that MathJax has and LaTeX lacks.
pub const DEFINITIONS: &str =
    "\\providecommand{\\lt}{<}\\providecommand{\\gt}{>}\\providecommand{\\mathscr}{\\mathcal}\n";

fn lists(list: &str, name: &str) -> bool {
    list.split_whitespace().any(|entry| entry == name)
}

fn command_name(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_alphabetic).count()]
}

/// Splits after the brace that closes the one which `text` starts with.
fn group(text: &str) -> Option<(&str, &str)> {
    if !text.starts_with('{') {
        return None;
    }
    let mut depth = 0;
    let mut escaped = false;
    for (at, c) in text.char_indices() {
        match c {
            '{' if !escaped => depth += 1,
            '}' if !escaped => depth -= 1,
            _ => {}
        }
        escaped = c == '\\' && !escaped;
        if depth == 0 {
            return Some(text.split_at(at + 1));
        }
    }
    None
}

#[derive(Default)]
pub struct Formulas {
    /// The commands that the notebooks have defined.
    defined: BTreeSet<String>,
    macros: Macros,
}

impl Formulas {
    /// `None` if it is malformed or has a command that is not known.
    pub fn latex(&mut self, tex: &str, display: bool) -> Option<String> {
        self.macros.try_mathml(tex, display)?;
        let mut latex = String::new();
        let mut rest = tex.trim();
        while let Some((definition, after)) = self.definition(rest) {
            latex += &definition;
            rest = after.trim_start();
        }
        let first = rest
            .strip_prefix("\\begin{")
            .and_then(|rest| rest.split_once('}'))
            .map(|(name, _)| name);
        let own_display = first
            .filter(|name| lists(DISPLAYS, name) && rest.ends_with(&format!("\\end{{{name}}}")));
        let body = self.checked(rest, own_display)?;
        let has_lines = first.is_none() && !rest.contains("\\begin") && rest.contains("\\\\");
        Some(if rest.is_empty() {
            latex
        } else if own_display.is_some() {
            format!("{latex}\n{body}\n")
        } else if display && has_lines {
            format!("{latex}\n\\begin{{gather*}}{body}\\end{{gather*}}\n")
        } else if display {
            format!("{latex}\n\\[ {body} \\]\n")
        } else {
            format!("{latex}\\({body}\\)")
        })
    }

    /// A definition at the start of `tex`, moved out of the formula so that it outlasts it.
    fn definition<'a>(&mut self, tex: &'a str) -> Option<(String, &'a str)> {
        let rest = ["\\newcommand", "\\renewcommand", "\\def"]
            .iter()
            .find_map(|command| tex.strip_prefix(command))?;
        let rest = rest.trim_start_matches(['{', ' ']).strip_prefix('\\')?;
        let name = Some(command_name(rest)).filter(|name| !name.is_empty())?;
        let (parameters, _) = rest[name.len()..].split_once('{')?;
        let count = parameters
            .chars()
            .filter_map(|c| c.to_digit(10))
            .max()
            .unwrap_or(0);
        let (body, after) = group(&rest[name.len() + parameters.len()..])?;
        let body = self.checked(body, None)?;
        self.defined.insert(name.to_owned());
        Some((
            format!("\\providecommand{{\\{name}}}{{}}\\renewcommand{{\\{name}}}[{count}]{body}"),
            after,
        ))
    }

    fn checked(&self, tex: &str, display: Option<&str>) -> Option<String> {
        // `^^5c` is a backslash to TeX.
        if tex.contains("^^") || !group(&format!("{{{tex}}}"))?.1.is_empty() {
            return None;
        }
        let mut latex = String::new();
        let mut rest = tex;
        while let Some(c) = rest.chars().next() {
            rest = &rest[c.len_utf8()..];
            match c {
                '\\' => {
                    let name = command_name(rest);
                    let is_known = match name {
                        "" => rest.starts_with(|c| "\\{}|,;:! #$%&_".contains(c)),
                        "begin" | "end" => {
                            let environment =
                                group(&rest[name.len()..])?.0.trim_matches(['{', '}']);
                            lists(ENVIRONMENTS, environment) || display == Some(environment)
                        }
                        _ => {
                            lists(COMMANDS, name)
                                || is_sign_command(name)
                                || self.defined.contains(name)
                        }
                    };
                    if !is_known {
                        return None;
                    }
                    let (command, after) = rest.split_at(name.len().max(1));
                    latex.extend(["\\", command]);
                    rest = after;
                }
                '%' => rest = rest.split_once('\n').map_or("", |(_, after)| after),
                '\n' => latex.push(' '),
                ' '..='~' => latex.push(c),
                _ => {
                    latex += &match escape(&c.to_string()) {
                        sign if sign.starts_with("\\ensuremath") => sign,
                        other => format!("\\text{{{other}}}"),
                    }
                }
            }
        }
        Some(latex)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_maths_reaches_tex() {
        for tex in [
            r"\input{x}",
            r"\text{\input{x}}",
            "^^5cinput",
            r"a}",
            r"\begin{filecontents}{x}",
            r"\def\a{\write18{x}}",
        ] {
            assert_eq!(Formulas::default().latex(tex, false), None, "{tex}");
        }
        assert_eq!(
            Formulas::default()
                .latex(r"\hat\delta(q, ε)", false)
                .unwrap(),
            r"\(\hat\delta(q, \ensuremath{\varepsilon})\)"
        );
    }

    #[test]
    fn a_definition_holds_for_later_formulas() {
        let mut formulas = Formulas::default();
        assert_eq!(formulas.latex(r"\blank", false), None);
        assert!(
            formulas
                .latex(r"\newcommand{\blank}{\sqcup}", false)
                .unwrap()
                .ends_with(r"\renewcommand{\blank}[0]{\sqcup}")
        );
        assert_eq!(formulas.latex(r"\blank", false).unwrap(), r"\(\blank\)");
    }
}
