//! Puts the values of parameters and loop variables into descriptions, expressions and words, whose
//! readers know nothing of them: with k = 3, `{ a^n | n % k = 0 }` becomes `{ a^n | n % 3 = 0 }`.

use deltahat_core::{Budget, Result};

use crate::kind::Body;
use crate::scope::Scope;
use crate::{Value, scan};

/// The short words of a description, which are not variables side by side as `kn` is.
const WORDS: &str = "abs all an and any are as at bin by div end eps for gcd has if iff in is len \
                     max min mod no not odd of one or rev the to two xor";

/// The body of a block with the values put in, if it mentions any.
pub(crate) fn block(
    body: &str,
    shape: Option<Body>,
    scope: &Scope,
    budget: &Budget,
) -> Result<Option<String>> {
    let filled = match shape {
        _ if scope.is_empty() => return Ok(None),
        Some(Body::Regex) => powers(body, scope),
        Some(Body::SetBuilder | Body::Function) => description(body, scope, budget)?,
        _ => return Ok(None),
    };
    Ok((filled != body).then_some(filled))
}

/// `text` with each exponent that is a variable written as its number.
pub(crate) fn powers(text: &str, scope: &Scope) -> String {
    if scope.is_empty() {
        return text.to_owned();
    }
    let mut pieces = text.split('^');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let has_base = filled.ends_with(|c: char| c.is_alphanumeric() || ")'".contains(c));
        filled.push('^');
        let inner = piece.strip_prefix(['(', '{']).unwrap_or(piece);
        let found = exponent(inner, scope)
            .filter(|_| has_base)
            .and_then(|(len, number)| {
                let rest = &inner[len..];
                let is_bracketed = inner.len() < piece.len();
                let rest = if is_bracketed {
                    rest.strip_prefix([')', '}'])?
                } else {
                    rest
                };
                // The space keeps a digit that follows out of the exponent.
                let gap = if rest.starts_with(|c: char| c.is_ascii_digit()) {
                    " "
                } else {
                    ""
                };
                Some(format!("{number}{gap}{rest}"))
            });
        filled.push_str(found.as_deref().unwrap_or(piece));
    }
    filled
}

/// The length and value of the number variable that starts `text`: a whole name, or one letter.
fn exponent(text: &str, scope: &Scope) -> Option<(usize, String)> {
    let whole = scan::name(text);
    let first = &whole[..whole.chars().next()?.len_utf8()];
    [whole, first]
        .into_iter()
        .find_map(|name| match scope.get(name) {
            Some(Value::Number(number)) if name != "R" => Some((name.len(), number.to_string())),
            _ => None,
        })
}

/// Where in a description a name stands.
#[derive(Default)]
struct Position {
    in_condition: bool,
    braces: usize,
    /// How many brackets of an exponent are open.
    raised: usize,
}

fn description(body: &str, scope: &Scope, budget: &Budget) -> Result<String> {
    let mut filled = String::new();
    let mut copied = 0;
    let mut next = 0;
    let mut position = Position::default();
    for (at, character) in scan::unquoted(body) {
        budget.tick()?;
        if at < next {
            continue;
        }
        let (before, rest) = body.split_at(at);
        match character {
            '|' | ':' if position.raised == 0 => position.in_condition = true,
            '{' => position.braces += 1,
            '}' => position.braces = position.braces.saturating_sub(1),
            '(' if position.raised > 0 || before.ends_with('^') => position.raised += 1,
            ')' => position.raised = position.raised.saturating_sub(1),
            '/' if [" in", "∈", "∉"]
                .iter()
                .any(|sign| before.trim_end().ends_with(sign)) =>
            {
                next = at + scan::regex_len(rest).unwrap_or(0);
            }
            _ if scan::is_name_start(character) => {
                let whole = scan::name(rest);
                next = at + whole.len();
                for (offset, name) in variables_in(whole, before.ends_with('^'), scope) {
                    let start = at + offset;
                    let end = start + name.len();
                    if is_declared(body, name) {
                        continue;
                    }
                    filled.push_str(&body[copied..start]);
                    copied = start;
                    if put(&mut filled, scope.get(name), &position, budget)? {
                        copied = end;
                    }
                }
            }
            _ => {}
        }
    }
    Ok(filled + &body[copied..])
}

/// The variables of `scope` in a run of letters, each with its offset.
fn variables_in<'t>(run: &'t str, is_raised: bool, scope: &Scope) -> Vec<(usize, &'t str)> {
    if scope.get(run).is_some() {
        return vec![(0, run)];
    }
    let is_word = WORDS.split_whitespace().any(|word| word == run);
    let are_letters = run.len() <= 3 && run.chars().all(|c| c.is_ascii_lowercase()) && !is_word;
    // In `0^k1`, the exponent is k alone.
    let is_exponent = is_raised && run.chars().skip(1).all(|c| c.is_ascii_digit());
    let most = if are_letters {
        run.len()
    } else {
        usize::from(is_exponent)
    };
    let letters = run.char_indices().take(most);
    letters
        .map(|(offset, letter)| (offset, &run[offset..offset + letter.len_utf8()]))
        .filter(|(_, letter)| scope.get(letter).is_some())
        .collect()
}

/// Adds the spelling of `value` to `filled`, if such a value can stand at `position`.
fn put(
    filled: &mut String,
    value: Option<&Value>,
    position: &Position,
    budget: &Budget,
) -> Result<bool> {
    match value {
        Some(Value::Number(number)) => {
            let stem = filled.trim_end_matches(|c: char| c.is_ascii_digit()).len();
            if filled[..stem].ends_with('^') {
                // `^k` or `^2k`
                let factor = filled.split_off(stem);
                let times = if factor.is_empty() { "" } else { "*" };
                filled.push_str(&format!("({factor}{times}{number})"));
            } else if position.raised > 0 || position.in_condition && position.braces == 0 {
                let is_factor = filled.ends_with(|c: char| c.is_alphanumeric());
                filled.push_str(&format!("{}{number}", if is_factor { "*" } else { "" }));
            } else {
                return Ok(false);
            }
        }
        Some(word) if word.is_word() && !filled.ends_with('^') => {
            filled.push_str(&word.source("w", budget)?.unwrap_or_default());
        }
        _ => return Ok(false),
    }
    Ok(true)
}

/// Whether the description gives `name` a range of its own, as `n >= 0` and `u, v in L` do.
fn is_declared(body: &str, name: &str) -> bool {
    body.match_indices(name).any(|(at, _)| {
        let before = body[..at].trim_end();
        let starts_clause = before.is_empty()
            || before.ends_with(['|', ',', ':', '∧', '∃', '∀'])
            || [" and", " some", " all", " exists"]
                .iter()
                .any(|word| before.ends_with(word));
        let mut after = &body[at + name.len()..];
        while let Some(listed) = after.trim_start().strip_prefix(',').map(str::trim_start) {
            after = &listed[scan::name(listed).len()..];
        }
        let sign = after.trim_start();
        let least = [">=", "≥", ">"]
            .iter()
            .find_map(|bound| sign.strip_prefix(bound));
        let has_least =
            least.is_some_and(|n| n.trim_start().starts_with(|c: char| c.is_ascii_digit()));
        starts_clause && (has_least || after.starts_with(" in ") || sign.starts_with('∈'))
    })
}
