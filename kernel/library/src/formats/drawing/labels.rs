//! Labels as pictures have them, and as blocks want them.

use deltahat_core::notation::{is_epsilon, quote};
use deltahat_core::{Error, Result};

/// What stands between what a move reads and what it writes.
const SEPARATORS: [&str; 7] = ["->", "→", "⟶", "/", ";", ":", "↦"];

/// The parts of `text` between each `sign` that is outside brackets.
fn split(text: &str, sign: char) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut closer = None;
    for (at, character) in text.char_indices() {
        match (character, closer) {
            (_, Some(awaited)) if character == awaited => closer = None,
            ('[', None) if text[at..].contains(']') && !is_alone(text, at) => closer = Some(']'),
            ('(', None) if text[at..].contains(')') && !is_alone(text, at) => closer = Some(')'),
            ('{', None) if text[at..].contains('}') && !is_alone(text, at) => closer = Some('}'),
            (_, None) if character == sign => {
                parts.push(text[start..at].trim());
                start = at + character.len_utf8();
            }
            _ => {}
        }
    }
    parts.push(text[start..].trim());
    parts
}

/// Whether the bracket at `at` is a symbol, as in `(, Z / (Z`.
fn is_alone(text: &str, at: usize) -> bool {
    let after = text[at + 1..].trim_start();
    after.starts_with([',', '/', '→', ';'])
}

/// What a move reads and what it writes.
pub fn sides(label: &str) -> Option<(&str, &str)> {
    let label = label.trim();
    label.char_indices().skip(1).find_map(|(at, _)| {
        let rest = &label[at..];
        let right = SEPARATORS.iter().find_map(|sign| rest.strip_prefix(sign))?;
        let left = label[..at].trim();
        let is_symbol = left.ends_with(',') || right.trim().is_empty();
        (!is_symbol).then_some((left, right.trim()))
    })
}

/// The moves on one line of a label.
pub fn moves(line: &str) -> Vec<String> {
    let unended = line.strip_suffix([';', ',']);
    let line = unended.filter(|rest| sides(rest).is_some()).unwrap_or(line);
    let parts = split(line, ';');
    if parts.len() > 1 && parts.iter().all(|part| sides(part).is_some()) {
        return parts.into_iter().map(str::to_owned).collect();
    }
    if let [read, rest] = parts[..]
        && sides(rest).is_some()
    {
        return vec![format!("{read}, {rest}")];
    }
    let items = symbols(line);
    let writes = |item: &&str| sides(item).is_some();
    if line.contains('|') || items.iter().copied().filter(writes).count() < 2 {
        return vec![line.to_owned()];
    }
    // With commas between them, each move ends as the last one does.
    let is_direction = |item: &&str| ["L", "R", "S", "N"].contains(item);
    let moves = if items.last().is_some_and(is_direction) {
        Vec::from_iter(items.split_inclusive(is_direction))
    } else {
        Vec::from_iter(items.split_inclusive(writes))
    };
    moves.iter().map(|items| items.join(", ")).collect()
}

/// The number of parts between the bars of a label that [`for_block`] gave.
pub fn heads(label: &str) -> usize {
    label.split(" | ").count()
}

/// The symbols in a list, where a comma may itself be one.
pub fn symbols(list: &str) -> Vec<&str> {
    let parts = split(list, ',');
    let mut symbols = Vec::new();
    let mut rest = &parts[..];
    while let [first, after @ ..] = rest {
        rest = after;
        match (*first, after) {
            ("", ["", others @ ..]) => {
                symbols.push(",");
                rest = others;
            }
            ("", _) => {}
            (symbol, _) => symbols.push(symbol),
        }
    }
    symbols
}

/// The label without the brackets around a whole tuple.
fn unwrapped(label: &str) -> &str {
    let inside = label
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    let is_tuple = |inside: &&str| {
        inside.contains(',') && !inside.contains(['(', ')']) && !inside.trim().starts_with(',')
    };
    inside.filter(is_tuple).unwrap_or(label)
}

/// What stands before the direction at the end of a Turing machine's move, and the direction.
fn direction(label: &str) -> Option<(&str, char)> {
    let label = unwrapped(label);
    let last = label.chars().next_back()?;
    let before = &label[..label.len() - last.len_utf8()];
    let is_apart = before.ends_with([' ', ',', '/', '→', '>', ';', '|']);
    let direction = match last {
        'L' | 'R' | 'S' | 'N' if is_apart => last,
        '←' => 'L',
        '→' => 'R',
        '↓' => 'S',
        _ => return None,
    };
    Some((before.trim_end(), direction))
}

/// `None` if the moves only read.
pub fn guess_kind(moves: &[String], has_final: bool) -> Result<Option<&'static str>> {
    let all = |test: &dyn Fn(&str) -> bool| moves.iter().all(|label| test(unwrapped(label)));
    let any = |test: &dyn Fn(&str) -> bool| !all(&|label| !test(label));
    let fields = |text: &str| split(text, ',').len();
    let is_triple = |label: &str| sides(label).is_none() && fields(label) == 3;
    let has_sides = |label: &str| sides(label).is_some();
    let open = |one: &str, other: &str| {
        let message = format!("the labels fit both `{one}` and `{other}`");
        Err(Error::new(message).with_hint(format!(
            "load it with kind={one} or kind={other}, or paste it into a block: {one} M {{ … }}"
        )))
    };
    if moves.is_empty() {
        return Ok(None);
    }
    if all(&|label| direction(label).is_some() && (has_sides(label) || is_triple(label))) {
        let is_output = |label: &str| {
            label.contains('/') && sides(label).is_some_and(|(_, out)| out.len() == 1)
        };
        return if all(&is_output) && !has_final {
            open("mealy", "tm")
        } else {
            Ok(Some("tm"))
        };
    }
    if all(&is_triple) {
        let pushes = |label: &str| {
            let last = split(label, ',')[2];
            is_epsilon(last) || last.chars().count() > 1
        };
        return match (any(&pushes), moves.len()) {
            (false, _) => Ok(None),
            (true, 1) => open("nfa", "pda"),
            (true, _) => Ok(Some("pda")),
        };
    }
    if !any(&has_sides) {
        return Ok(None);
    }
    let pops = |label: &str| sides(label).is_some_and(|(left, _)| fields(left) == 2);
    let has_epsilon = |label: &str| label.contains(['ε', 'λ', 'Λ', 'ϵ']);
    let writes_and_moves = |label: &str| {
        let right = sides(label).map(|(_, right)| right);
        right.is_some_and(|right| fields(right) == 2 && direction(right).is_some())
    };
    if any(&writes_and_moves) {
        Ok(Some("tm"))
    } else if !any(&pops) || (!all(&pops) && !has_final) {
        Ok(Some("mealy"))
    } else if has_final || any(&has_epsilon) {
        Ok(Some("pda"))
    } else {
        open("mealy", "pda")
    }
}

/// Symbols written together, with those quoted that mean something else in a block.
pub fn field(text: &str) -> String {
    let text = text.trim();
    if let Ok(sign) = text.parse::<char>() {
        let is_plain = !sign.is_ascii_punctuation() && !sign.is_control();
        return if is_plain { text.into() } else { quote(text) };
    }
    let is_tracks = text.starts_with('[') && text.ends_with(']') && text.contains(',');
    let mut protected = String::new();
    for character in text.chars() {
        let is_prime = character == '\'' && protected.ends_with(char::is_alphanumeric);
        let is_sign = "{}()[]\"'\\;/|“”„‘".contains(character) || character.is_control();
        if is_sign && !is_prime && !(is_tracks && "[]".contains(character)) {
            protected += &format!(" {} ", quote(&character.to_string()));
        } else {
            protected.push(character);
        }
    }
    protected.trim().to_owned()
}

/// A symbol, or each symbol of a range such as `a–f`.
fn choice(text: &str) -> String {
    let signs = Vec::from_iter(text.replace("--", "-").replace(' ', "").chars());
    if let [first, '-' | '–', last] = signs[..] {
        let is_within = |(low, high)| low <= first && first < last && last <= high;
        if [('0', '9'), ('a', 'z'), ('A', 'Z')]
            .into_iter()
            .any(is_within)
        {
            return Vec::from_iter((first..=last).map(String::from)).join(", ");
        }
    }
    field(text)
}

fn fields(text: &str) -> String {
    let fields: Vec<String> = symbols(text).into_iter().map(choice).collect();
    fields.join(", ")
}

/// The label of an arrow in a block of this kind.
pub fn for_block(label: &str, kind: Option<&str>) -> Result<String> {
    let rewritten = match kind {
        Some("pda") => between_bars(label, pushdown),
        Some("tm" | "lba") => between_bars(label, turing),
        Some("mealy") => mealy(label),
        _ => return finite(label),
    };
    rewritten.ok_or_else(|| {
        let example = match kind {
            Some("pda") => "a, Z / AZ",
            Some("mealy") => "a / 1",
            _ => "a / x, R",
        };
        let kind = kind.unwrap_or_default();
        Error::new(format!("the label `{label}` is no move of a `{kind}`")).with_hint(format!(
            "write one on each line, such as `{example}`; kind= chooses another kind of machine"
        ))
    })
}

/// Bars stand between the moves of a PDA, and between the heads of a Turing machine.
fn between_bars(label: &str, read: fn(&str) -> Option<String>) -> Option<String> {
    let parts: Option<Vec<String>> = split(label, '|').into_iter().map(read).collect();
    parts.map(|parts| parts.join(" | ")).or_else(|| read(label))
}

fn finite(label: &str) -> Result<String> {
    let set = label
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'));
    let list = set
        .filter(|inside| !inside.trim().starts_with(','))
        .unwrap_or(label);
    let mut read = Vec::new();
    for item in symbols(list) {
        let alternatives = split(item, '|');
        if alternatives.iter().all(|symbol| !symbol.is_empty()) {
            read.extend(alternatives);
        } else {
            read.push(item);
        }
    }
    let protected = |symbol: &str| {
        let is_tuple = split(symbol, ',').len() == 1 && symbol.contains(',') && symbol != ",";
        if is_tuple {
            return Ok(quote(&symbol.replace(' ', "")));
        }
        let is_long = symbol.chars().count() > 1;
        if is_long && (field(symbol) != symbol || symbol.contains(['Σ', '→', '∪', '^', '…']))
        {
            let error = Error::new(format!("the label `{label}` is not a list of symbols"));
            return Err(error.with_hint("list every symbol, with commas between them"));
        }
        Ok(choice(symbol))
    };
    let read: Result<Vec<String>> = read.into_iter().map(protected).collect();
    Ok(read?.join(", "))
}

fn pushdown(label: &str) -> Option<String> {
    let label = unwrapped(label);
    let parts = match sides(label).or_else(|| label.split_once('|')) {
        Some((left, right)) => [symbols(left), vec![right]].concat(),
        None => label.split(',').collect(),
    };
    let [read, pop, push] = parts[..] else {
        return None;
    };
    let is_one_move = sides(push).is_none() && !push.trim().is_empty();
    is_one_move.then(|| format!("{}, {} / {}", field(read), field(pop), field(push)))
}

fn turing(label: &str) -> Option<String> {
    let (before, direction) = direction(label)?;
    let unseparated = SEPARATORS.iter().find_map(|sign| before.strip_suffix(sign));
    let rest = unseparated
        .or(before.strip_suffix([',', '|']))
        .unwrap_or(before)
        .trim();
    let (read, write) = match (
        sides(rest).or_else(|| rest.split_once('|')),
        &symbols(rest)[..],
    ) {
        (Some(sides), _) => sides,
        (None, &[read, write]) if unseparated.is_none() => (read, write),
        (None, [_, ..]) => return Some(format!("{} -> {direction}", fields(rest))),
        (None, []) => return None,
    };
    let is_one_move = symbols(write).len() == 1 && sides(write).is_none();
    is_one_move.then(|| format!("{} / {}, {direction}", fields(read), field(write)))
}

/// As in `a, b / 1` and `a / 1, b / 0`.
fn mealy(label: &str) -> Option<String> {
    let mut parts = Vec::new();
    let mut ends_with_output = false;
    for item in symbols(label) {
        let sides = sides(item).or_else(|| item.split_once('|'));
        ends_with_output = sides.is_some();
        parts.push(match sides {
            Some((read, output)) => format!("{} / {}", choice(read), field(output)),
            None => choice(item),
        });
    }
    ends_with_output.then(|| parts.join(", "))
}
