//! The empty word, the empty set and quoted symbols.

/// The characters that stand for the empty word.
pub const EPSILON_SIGNS: [char; 4] = ['ε', 'ϵ', 'λ', 'Λ'];

/// Whether a whole token spells the empty word.
pub fn is_epsilon(token: &str) -> bool {
    token.strip_prefix(EPSILON_SIGNS) == Some("")
        || token == "\"\""
        || token.eq_ignore_ascii_case("eps")
        || token.eq_ignore_ascii_case("epsilon")
}

/// Whether a whole token spells the empty set.
pub fn is_empty_set(token: &str) -> bool {
    matches!(token, "∅" | "φ" | "Φ" | "ϕ" | "{}")
}

/// `name` in single quotes, such that [`unquote`] gives it back.
pub fn quote(name: &str) -> String {
    let mut escaped = name.replace('\\', "\\\\").replace('\'', "\\'");
    // `'\',…` would be read as a lone backslash.
    if name.starts_with('\'') && name.contains(|c: char| c == ',' || c.is_whitespace()) {
        escaped.replace_range(..2, "\\x27");
    }
    format!(
        "'{}'",
        escaped
            .replace('\n', "\\n")
            .replace('\r', "\\r")
            .replace('\t', "\\t")
    )
}

/// If `text` starts with a quoted name that closes on the same line: the name, and the bytes it
/// takes.
pub fn unquote(text: &str) -> Option<(String, usize)> {
    if text.starts_with("'''") {
        return Some(("'".into(), 3));
    }
    if text.starts_with("'\\'") && !text.starts_with("'\\''") && !has_escaped_close(&text[3..]) {
        return Some(("\\".into(), 3));
    }
    let mut name = String::new();
    let mut characters = text.strip_prefix('\'')?.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\'' => return (!name.is_empty()).then_some((name, at + 2)),
            '\n' => return None,
            '\\' => match characters.next()?.1 {
                'x' if characters.as_str().starts_with("27") => {
                    // Skip the two digits.
                    characters.nth(1);
                    name.push('\'');
                }
                'n' => name.push('\n'),
                'r' => name.push('\r'),
                't' => name.push('\t'),
                escaped @ ('\\' | '\'') => name.push(escaped),
                '\n' => return None,
                other => name.extend(['\\', other]),
            },
            _ => name.push(character),
        }
    }
    None
}

/// Tells `'\'s'`, a name that starts with an apostrophe, from `'\'`, a lone backslash.
fn has_escaped_close(rest: &str) -> bool {
    rest.chars()
        .take_while(|c| !c.is_whitespace() && *c != ',')
        .any(|c| c == '\'')
}

/// Whether the `'` at byte `at` opens a quoted name, and is not a prime as in `q'` or `S'`.
///
/// Straight after a name it is a prime, unless it quotes one character that would otherwise end
/// the line or the block, as in `a'}'`.
pub fn opens_quote(text: &str, at: usize) -> bool {
    let Some((name, _)) = unquote(&text[at..]) else {
        return false;
    };
    // Looking back only so far keeps a line of nothing but quotes linear.
    const MOST_PRIMES: usize = 64;
    let after_name = text[..at]
        .chars()
        .rev()
        .take(MOST_PRIMES)
        .find(|c| *c != '\'')
        .is_some_and(|c| c.is_alphanumeric() || "_}])∅".contains(c));
    !after_name || matches!(name.as_str(), "{" | "}" | ";" | "//")
}

/// The length of the regex at the start of `text`, slashes included, if it closes on its line.
pub fn regex_len(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        at += match text[at..].chars().next()? {
            '/' => return Some(at + 1),
            '\n' => return None,
            '\'' => unquote(&text[at..]).map_or(1, |(_, len)| len),
            other => other.len_utf8(),
        };
    }
}
