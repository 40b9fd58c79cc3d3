//! Code, formulas, emphasis and links within a line.

use deltahat_doc::{Style, Text, code, text};

use super::{Reader, powers};

/// What some markup stands for, and how many bytes it takes.
type Found = Option<(Text, usize)>;

/// No closing mark is looked for beyond this many bytes, so a long line takes linear time.
const LONGEST_SPAN: usize = 2_000;

pub fn read(line: &str, reader: &mut Reader) -> Text {
    let mut text = Text::default();
    let mut plain = String::new();
    let mut at = 0;
    while let Some(character) = line[at..].chars().next() {
        let rest = within_reach(&line[at..]);
        let before = line[..at].chars().next_back();
        let found = match character {
            '`' => code_span(rest),
            '$' if !before.is_some_and(is_word_part) => dollars(rest, reader),
            '\\' => escaped(rest).or_else(|| bracketed_formula(rest, reader)),
            '*' | '_' if before.is_none_or(opens_phrase) => emphasis(rest, reader),
            '[' => link(rest),
            _ => None,
        };
        match found {
            Some((marked, len)) => {
                text.push(powers::raised(&std::mem::take(&mut plain)));
                text.push(marked);
                at += len;
            }
            None => {
                plain.push(character);
                at += character.len_utf8();
            }
        }
    }
    text.push(powers::raised(&plain));
    text
}

fn within_reach(text: &str) -> &str {
    let mut end = text.len().min(LONGEST_SPAN);
    while !text.is_char_boundary(end) {
        end -= 1;
    }
    &text[..end]
}

/// What stands before a `$` that is a symbol, as in `w$w` and `$$`.
fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || character == '$'
}

fn opens_phrase(before: char) -> bool {
    before.is_whitespace() || "([\"“‘—".contains(before)
}

fn closes_phrase(after: &str) -> bool {
    let is_end = |c: char| c.is_whitespace() || ".,;:!?)]\"”’—-".contains(c);
    after.chars().next().is_none_or(is_end)
}

fn code_span(rest: &str) -> Found {
    let fence = &rest[..rest.len() - rest.trim_start_matches('`').len()];
    let (inside, _) = rest[fence.len()..].split_once(fence)?;
    Some((code(inside), inside.len() + 2 * fence.len()))
}

/// `A\{ε}` is a difference, so only the marks that could be misread can be escaped.
fn escaped(rest: &str) -> Found {
    let mark = rest[1..].chars().next().filter(|c| "*_$`".contains(*c))?;
    Some((mark.to_string().into(), 2))
}

fn dollars(rest: &str, reader: &mut Reader) -> Found {
    let is_bare = |(at, _): &(usize, &str)| !rest[..*at].ends_with('\\');
    let (end, _) = rest.match_indices('$').skip(1).find(is_bare)?;
    let tex = &rest[1..end];
    let has_command = tex.contains('\\');
    let is_padded = tex.trim() != tex;
    let is_cut_short = tex.starts_with([',', ')', '}', ']', '.', ';', ':', '\'', '"', '/'])
        || tex.ends_with([',', '(', '"', '/'])
        || (tex.ends_with('{') && !tex.ends_with("\\{"));
    let is_price = rest[end + 1..].starts_with(|c: char| c.is_ascii_digit());
    let is_padded_formula = has_command && tex.starts_with(' ') && tex.ends_with(' ');
    if tex.is_empty() || (is_padded && !is_padded_formula) || is_cut_short || is_price {
        return None;
    }
    Some(formula(tex, &rest[..=end], reader))
}

fn bracketed_formula(rest: &str, reader: &mut Reader) -> Found {
    let (tex, _) = rest.strip_prefix("\\(")?.split_once("\\)")?;
    Some(formula(tex, &rest[..tex.len() + 4], reader))
}

fn formula(tex: &str, typed: &str, reader: &mut Reader) -> (Text, usize) {
    let set = reader.formula(tex).map(|lines| Text::join(lines, "; "));
    (set.unwrap_or_else(|| typed.into()), typed.len())
}

fn emphasis(rest: &str, reader: &mut Reader) -> Found {
    let sign = rest.chars().next()?;
    let after = rest.trim_start_matches(sign);
    let mark = &rest[..rest.len() - after.len()];
    if mark.len() > 3 || !after.starts_with(|c: char| c.is_alphanumeric() || "$`\"“".contains(c))
    {
        return None;
    }
    let inside = &after[..closing_mark(after, mark)?];
    if sign == '_' && !is_english(inside) {
        return None;
    }
    // The inside cannot hold the same mark again, so this recursion is shallow.
    let mut text = read(inside, reader);
    let style = if mark.len() == 1 {
        Style::Emphasis
    } else {
        Style::Strong
    };
    for run in text.runs.iter_mut().filter(|run| run.style == Style::Prose) {
        run.style = style;
    }
    Some((text, inside.len() + 2 * mark.len()))
}

/// The first `mark` outside code and formulas, if it ends a word. In `*a*b*` it does not.
fn closing_mark(text: &str, mark: &str) -> Option<usize> {
    let is_outside = |at: &usize| {
        let is_closed = |quote: char| text[..*at].matches(quote).count().is_multiple_of(2);
        is_closed('`') && is_closed('$')
    };
    let end = text
        .match_indices(mark)
        .map(|(at, _)| at)
        .find(is_outside)?;
    let inside = &text[..end];
    let is_balanced = inside.matches('(').count() == inside.matches(')').count();
    let ends_word = !inside.ends_with(' ') && closes_phrase(&text[end + mark.len()..]);
    (is_balanced && ends_word).then_some(end)
}

/// Whether it is words, and not a tape between blanks such as `_abba_` or `_01_`.
fn is_english(text: &str) -> bool {
    text.contains(['a', 'e', 'i', 'o', 'u', 'y', 'A', 'E', 'I', 'O', 'U'])
        && text.contains(|c: char| ('f'..='v').contains(&c))
        && text.chars().nth(1).is_some()
}

/// A question may be printed, so the address is spelled out.
fn link(rest: &str) -> Found {
    let (label, after) = rest[1..].split_once(']')?;
    let (address, _) = after.strip_prefix('(')?.split_once(')')?;
    let is_web = address.starts_with("https:") || address.starts_with("http:");
    let len = label.len() + address.len() + "[]()".len();
    is_web.then(|| (text![label, " (", code(address), ")"], len))
}
