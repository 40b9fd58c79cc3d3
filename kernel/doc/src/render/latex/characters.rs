//! Single characters in LaTeX. Every one that a user can type comes out as a sign, never as a
//! command.

use crate::render::typography::visible;

/// Each character with the maths command that sets it, from `amsmath` and `amssymb`.
const SIGNS: &str = "\
     αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa \
     λlambda μmu µmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi \
     ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ∅emptyset ∈in \
     ∉notin ∋ni ⊆subseteq ⊂subset ⊇supseteq ⊃supset ⊊subsetneq ⊋supsetneq ⊈nsubseteq ⊉nsupseteq \
     ∪cup ∩cap ⋃bigcup ⋂bigcap ∖setminus △bigtriangleup ×times ·cdot ⋅cdot ∘circ •bullet ∗ast \
     ⋆star ★bigstar ±pm ÷div ⊕oplus ⊗otimes ⊙odot ⊎uplus ∧wedge ∨vee ⋀bigwedge ⋁bigvee ¬neg \
     ∀forall ∃exists ∄nexists ⊤top ⊥bot ⊢vdash ⊣dashv ⊨vDash ⊬nvdash ≤leq ≥geq ≠neq ≡equiv \
     ≈approx ∼sim ≃simeq ≅cong ≁nsim ≺prec ≻succ ≪ll ≫gg ∣mid ∤nmid ∥parallel ‖Vert →to \
     ←leftarrow ↔leftrightarrow ↑uparrow ↓downarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow \
     ⟶longrightarrow ⟵longleftarrow ⟹Longrightarrow ⟺Longleftrightarrow ↦mapsto ↛nrightarrow \
     ⇏nRightarrow ↪hookrightarrow ↩hookleftarrow ⇝rightsquigarrow ↺circlearrowleft \
     ↻circlearrowright ↗nearrow ↘searrow ⇄rightleftarrows ∞infty ∂partial ∇nabla ∑sum ∏prod √surd \
     ℵaleph ℓell …ldots ⋯cdots ⋮vdots ⋱ddots ⟨langle ⟩rangle ⌈lceil ⌉rceil ⌊lfloor ⌋rfloor \
     □square ■blacksquare ∎blacksquare ⊔sqcup ⊓sqcap ◇Diamond ◊lozenge ○bigcirc ●bullet \
     ▷triangleright ◁triangleleft ⊳rhd ⊲lhd ▶blacktriangleright ▸blacktriangleright \
     ◀blacktriangleleft ▲blacktriangle ▼blacktriangledown ✓checkmark ✔checkmark ✗times ✘times \
     ✕times †dagger ‡ddagger ♯sharp ♭flat ∴therefore ∵because ⧢sqcup ♠spadesuit ♣clubsuit \
     ♥heartsuit";

pub fn is_sign_command(name: &str) -> bool {
    SIGNS
        .split_whitespace()
        .any(|entry| entry.trim_start_matches(|c: char| !c.is_ascii()) == name)
}

fn script(c: char) -> Option<String> {
    let find = |forms: &str, plain: &str| {
        forms
            .chars()
            .zip(plain.chars())
            .find(|(form, _)| *form == c)
            .map(|(_, plain)| plain)
    };
    let raised = find(
        "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈⁱʲᵏˡᵐⁿᵖʳˢᵗˣʸᴿ",
        "0123456789+-()abcdijklmnprstxyR",
    )
    .map(|plain| format!("{{}}^{{{plain}}}"));
    raised.or_else(|| {
        find("₀₁₂₃₄₅₆₇₈₉₊₋ₐᵢⱼₖₗₘₙₚᵣₛₜₓ", "0123456789+-aijklmnprstx")
            .map(|plain| format!("{{}}_{{{plain}}}"))
    })
}

/// The maths for a character outside ASCII, if it is a mathematical one.
pub fn sign(c: char) -> Option<String> {
    let other = match c {
        _ if c.is_ascii() => return None,
        '−' => "-",
        '′' => "{'}",
        '″' => "{''}",
        '≢' => "\\not\\equiv ",
        '⊄' => "\\not\\subset ",
        '≔' => ":=",
        '⟦' => "{[\\![}",
        '⟧' => "{]\\!]}",
        'ℕ' => "\\mathbb{N}",
        'ℤ' => "\\mathbb{Z}",
        'ℚ' => "\\mathbb{Q}",
        'ℝ' => "\\mathbb{R}",
        '𝒫' | '℘' => "\\mathcal{P}",
        'ο' => "o",
        _ => {
            let command = SIGNS
                .split_whitespace()
                .find_map(|entry| entry.strip_prefix(c));
            return command
                .map(|command| format!("\\{command} "))
                .or_else(|| script(c));
        }
    };
    Some(other.to_owned())
}

/// Text for running prose or for a typewriter face.
pub fn escape(text: &str) -> String {
    let mut tex = String::new();
    let mut chars = text.chars().map(visible).peekable();
    while let Some(c) = chars.next() {
        // A letter with a combining mark, such as δ̂.
        let accent = match chars.peek() {
            Some('\u{302}') => Some("hat"),
            Some('\u{304}' | '\u{305}') => Some("bar"),
            Some('\u{307}') => Some("dot"),
            _ => None,
        };
        if let Some(accent) = accent {
            let base = sign(c).unwrap_or_else(|| format!("\\text{{{}}}", escape(&c.to_string())));
            tex += &format!("\\ensuremath{{\\{accent}{{{}}}}}", base.trim_end());
            chars.next();
            continue;
        }
        tex += &character(c);
        // These pairs would join into dashes, guillemets or inverted marks.
        if matches!(
            (c, chars.peek()),
            ('-', Some('-')) | (',', Some(',')) | ('!' | '?', Some('‘'))
        ) {
            tex += "{}";
        }
    }
    tex
}

fn character(c: char) -> String {
    let command = match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => return format!("\\{c}"),
        // After `\\` or `\item`, a bracket or a star would be read as an argument.
        '[' | ']' | '*' => return format!("{{{c}}}"),
        '\\' => "\\textbackslash{}",
        '~' => "\\textasciitilde{}",
        '^' => "\\textasciicircum{}",
        '<' => "\\textless{}",
        '>' => "\\textgreater{}",
        '|' => "\\textbar{}",
        '"' => "\\textquotedbl{}",
        '`' => "\\textasciigrave{}",
        '\n' | '\t' | '\u{2002}'..='\u{200a}' => " ",
        '\u{a0}' | '\u{202f}' => "~",
        '\u{200b}' | '\u{2060}' | '\u{fe0f}' | '\u{feff}' | '\u{ad}' => "",
        '␣' => "\\textvisiblespace{}",
        '…' => "\\dots{}",
        '─' => "-{}",
        '│' => "\\textbar{}",
        ' '..='~' | '–' | '—' | '‘' | '’' | '“' | '”' | '€' => return c.to_string(),
        _ => {
            let is_latin = matches!(c, '¡'..='ž') && !"ĦħĸĿŀŉŦŧ".contains(c);
            return match sign(c) {
                Some(sign) => format!("\\ensuremath{{{}}}", sign.trim_end()),
                None if is_latin => c.to_string(),
                None => format!("\\dhchar{{{:04X}}}", c as u32),
            };
        }
    };
    command.to_owned()
}

/// Text in a typewriter face, with every space kept.
pub fn typewriter(text: &str) -> String {
    format!(
        "\\texttt{{{}}}",
        escape(text)
            .replace(' ', "\\ ")
            .replace("{'}", "{\\prime}")
            .replace('\'', "\\textquotesingle{}")
    )
}
