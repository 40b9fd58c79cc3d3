//! The LaTeX that lecture notes write machines, grammars and languages in.

/// What a command, named without its backslash, stands for.
pub fn command(name: &str) -> Option<&'static str> {
    Some(match name {
        "rightarrow" | "to" | "longrightarrow" | "Rightarrow" | "implies" | "mapsto" => "→",
        "leftrightarrow" | "Leftrightarrow" | "iff" => "↔",
        "mid" | "vert" | "lvert" | "rvert" => "|",
        "epsilon" | "varepsilon" | "eps" => "ε",
        "emptyset" | "varnothing" | "phi" | "varphi" | "Phi" => "∅",
        "ast" | "star" => "*",
        "le" | "leq" | "leqslant" => "≤",
        "ge" | "geq" | "geqslant" => "≥",
        "ne" | "neq" => "≠",
        "land" | "wedge" => "∧",
        "lor" | "vee" => "∨",
        "neg" | "lnot" => "¬",
        "Box" | "square" => "□",
        "quad" | "qquad" | "hline" | "toprule" | "midrule" | "bottomrule" => " ",
        "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "displaystyle" => "",
        "bmod" | "mod" => "%",
        "lbrace" => "{",
        "rbrace" => "}",
        "langle" | "lt" => "<",
        "rangle" | "gt" => ">",
        "cdot" | "circ" => "·",
        "cup" => "∪",
        "cap" => "∩",
        "setminus" => "∖",
        "triangle" => "△",
        "subset" => "⊂",
        "subsetneq" => "⊊",
        "exists" => "∃",
        "forall" => "∀",
        "in" => "∈",
        "notin" => "∉",
        "subseteq" => "⊆",
        "supseteq" => "⊇",
        "equiv" => "≡",
        "oplus" => "⊕",
        "times" => "×",
        "colon" => ":",
        "ldots" | "dots" | "cdots" => "…",
        "prime" => "'",
        "sqcup" => "⊔",
        "bot" => "⊥",
        "vdash" => "⊢",
        "dashv" => "⊣",
        "textvisiblespace" => "␣",
        "alpha" => "α",
        "beta" => "β",
        "gamma" => "γ",
        "delta" => "δ",
        "lambda" => "λ",
        "sigma" => "σ",
        "Gamma" => "Γ",
        "Delta" => "Δ",
        "Lambda" => "Λ",
        "Sigma" => "Σ",
        _ => return None,
    })
}

/// Whether the command only sets the font of its argument.
pub fn is_font(name: &str) -> bool {
    let face = name.strip_prefix("text").or(name.strip_prefix("math"));
    name == "mbox"
        || face.is_some_and(|face| ["", "tt", "rm", "it", "bf", "sf", "cal", "bb"].contains(&face))
}

/// `R` in `\mathcal{R}…` or `R…`, with the length that it takes.
pub fn plain_run(text: &str) -> (&str, usize) {
    let run = |text: &str| {
        text.find(|c: char| !c.is_ascii_alphanumeric() && c != '+')
            .unwrap_or(text.len())
    };
    let font = text
        .strip_prefix('\\')
        .map(letters)
        .filter(|name| is_font(name));
    match font.and_then(|name| text[1 + name.len()..].strip_prefix('{')) {
        Some(inside) if inside[run(inside)..].starts_with('}') => (
            &inside[..run(inside)],
            text.len() - inside.len() + run(inside) + 1,
        ),
        _ => (&text[..run(text)], run(text)),
    }
}

/// The letters at the start of `text`.
pub fn letters(text: &str) -> &str {
    &text[..text
        .find(|c: char| !c.is_ascii_alphabetic())
        .unwrap_or(text.len())]
}

/// Whether `text` shows signs of being LaTeX.
pub fn is_present(text: &str) -> bool {
    let is_known = |rest: &str| {
        rest.starts_with('{') || is_font(letters(rest)) || command(letters(rest)).is_some()
    };
    text.split('\\').skip(1).any(is_known)
        || ["^*", "^{", "_{"].iter().any(|sign| text.contains(sign))
}

/// Whether `line` ends with `\\`, as a row of a table or of aligned equations does.
pub fn ends_row(line: &str) -> bool {
    line.trim_end()
        .trim_end_matches("\\hline")
        .trim_end()
        .ends_with("\\\\")
}

/// The length of the `{…}` groups at the start of `text`, as after `\begin`.
pub fn groups_len(text: &str) -> usize {
    let mut len = 0;
    while text[len..].starts_with('{') {
        let Some(close) = text[len..].find(['}', '\n']) else {
            break;
        };
        len += close + 1;
    }
    len
}

/// If the `$` between `before` and `after` opens a formula: where in `after` it closes.
///
/// `$` is also the usual bottom of a stack, so a formula has to start and end where a statement or
/// a label does, and to look like one.
pub fn closing_dollar(before: &str, after: &str) -> Option<usize> {
    let mut from = 0;
    let close = loop {
        let at = from + after[from..].find(['$', '\n'])?;
        if !after[..at].ends_with('\\') || after[at..].starts_with('\n') {
            break at;
        }
        from = at + 1;
    };
    let formula = &after[..close];
    let rest = after[close..].strip_prefix('$')?;
    let previous = before
        .trim_end_matches([' ', '\t'])
        .chars()
        .next_back()
        .unwrap_or('\n');
    let next = rest
        .trim_start_matches([' ', '\t'])
        .chars()
        .next()
        .unwrap_or('\n');
    let starts_line = "\n{;".contains(previous);
    let has_subscript = || {
        formula
            .split('_')
            .skip(1)
            .any(|tail| tail.starts_with(|c: char| c.is_ascii_digit()))
    };
    let is_statement = || starts_line && ["=", "->", "→"].iter().any(|sign| formula.contains(sign));
    let balanced = || formula.matches('(').count() == formula.matches(')').count();
    let placed = starts_line
        || ("/=:,".contains(previous) && !formula.starts_with([' ', ',', ')', '/']) && balanced());
    (placed
        && "\r\n;},/\\".contains(next)
        && (is_present(formula) || has_subscript() || is_statement()))
    .then_some(close)
}

/// Like [`closing_dollar`], for a formula that is a cell of a table or the mark of a row.
pub fn closing_dollar_of_cell(before: &str, after: &str) -> Option<usize> {
    const LONGEST_LINE: usize = 400;
    let close = after.find('$')?;
    let formula = &after[..close];
    let line = || {
        before
            .chars()
            .rev()
            .take(LONGEST_LINE)
            .take_while(|c| *c != '\n')
    };
    let previous = line().next().unwrap_or(' ');
    let next = after[close + 1..].chars().next().unwrap_or(' ');
    let is_mark = ["*", "\\ast", "\\star", "\\to", "\\rightarrow", "→", "->"]
        .iter()
        .any(|mark| formula.starts_with(mark));
    let starts_row = line().all(|c| " \t|*→->".contains(c));
    let is_cell = " \t|*→>".contains(previous)
        && (" \t|*".contains(next) || (is_mark && starts_row))
        && !formula.starts_with([' ', '\t', ',', ')', '/'])
        && !formula.ends_with([' ', '\t', ',', '(', '/', '\\'])
        && formula.matches('(').count() == formula.matches(')').count();
    // In a move, `$A$` is a string of stack symbols.
    let is_move = line().any(|c| ":=/".contains(c)) || before.trim_end().ends_with(',');
    let is_name = |c: char| c.is_alphanumeric() || "_-'".contains(c);
    let is_formula = is_present(formula)
        || (is_mark && starts_row)
        || (!formula.is_empty() && formula.chars().all(is_name));
    (is_cell && is_formula && !is_move).then_some(close)
}
