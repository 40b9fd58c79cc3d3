//! Look-alike characters from word processors, slides and PDFs.

/// The plain spelling of a character that only looks like one of ours.
pub fn plain(character: char) -> Option<&'static str> {
    Some(match character {
        _ if is_invisible(character) => "",
        '\r' | '\u{b}' | '\u{85}' | '\u{2028}' | '\u{2029}' => "\n",
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' => " ",
        '⟶' | '⇒' | '⟹' | '➔' | '➝' | '➞' | '⭢' => "→",
        '∗' | '⋆' | '＊' | '﹡' => "*",
        '∣' | '│' | '｜' | 'ǀ' => "|",
        '−' | '–' | '—' | '‐' | '‑' => "-",
        '′' | '’' | '‘' | 'ʹ' | '´' => "'",
        '″' => "''",
        '“' | '”' | '„' => "\"",
        '⋅' | '∙' => "·",
        '⩽' => "≤",
        '⩾' => "≥",
        '∊' => "∈",
        'ɛ' | 'ℇ' | '𝜀' | '𝜖' | '𝛆' | '𝜺' => "ε",
        '𝛿' | '𝛅' | '𝜹' | 'ẟ' => "δ",
        '𝜆' | '𝛌' | '𝝀' => "λ",
        'Ø' | '⌀' | '𝜙' | '𝜑' => "∅",
        '∑' | '𝛴' => "Σ",
        'ℎ' => "h",
        // Equation editors copy letters and digits in their mathematical styles.
        '\u{1d400}'..='\u{1d6a3}' => {
            let at = (character as usize - 0x1d400) % 52;
            &"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"[at..=at]
        }
        '\u{1d7ce}'..='\u{1d7ff}' => {
            let at = (character as usize - 0x1d7ce) % 10;
            &"0123456789"[at..=at]
        }
        _ => return None,
    })
}

pub fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{feff}'
            | '\u{ad}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{2064}'
    )
}

pub fn subscript_digit(character: char) -> Option<char> {
    char::from_digit((character as u32).checked_sub('₀' as u32)?, 10)
}

pub fn superscript(character: char) -> Option<char> {
    let at = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵐⁱʲᵏˡᵖʳᴿ"
        .chars()
        .position(|raised| raised == character)?;
    "0123456789+-nmijklprR".chars().nth(at)
}
