//! Letters that were read as several symbols but look like one, and the other way round.

use hashbrown::HashSet;

use super::left_sides::is_numbered;
use super::source::Source;
use super::vocabulary::{Role, Split, Token, Vocabulary};
use crate::notation::quote;
use crate::{Span, Warning};

const MOST_WORDS_NAMED: usize = 20;

fn rights(rules: &[Split]) -> impl Iterator<Item = &Vec<Token>> {
    rules.iter().flat_map(|rule| &rule.rights)
}

/// Whether letters read like `id` or `then`, and not like `ab`, `xy` or `pq`.
fn is_wordlike(letters: &str) -> bool {
    let has_vowel = letters.contains(['a', 'e', 'i', 'o', 'u', 'y']);
    letters.contains(|c| ('i'..='t').contains(&c)) && (has_vowel || letters.len() > 3)
}

/// As in `F -> id` or `S -> if E then S`, but not `S -> ab | aSb`.
pub fn split_words(
    source: &Source,
    sides: &[&Span],
    vocabulary: &Vocabulary,
    rules: &[Split],
) -> Option<Warning> {
    let is_letter = |token: &Token| token.sign(source).is_some_and(|c| c.is_ascii_lowercase());
    let adjoin = |one: &Token, next: &Token| {
        is_letter(one) && is_letter(next) && one.span.end == next.span.start
    };
    let runs: Vec<Span> = rights(rules)
        .flat_map(|right| right.chunk_by(adjoin))
        .filter(|run| is_letter(&run[0]))
        .map(|run| run[0].span.start..run[run.len() - 1].span.end)
        .collect();
    let alone: HashSet<&str> = runs.iter().map(|run| source.text(run)).collect();
    let is_symbol = |letter: char| {
        let letter = letter.to_string();
        alone.contains(letter.as_str()) || vocabulary.role(&letter).is_some()
    };
    // Where the other symbols have spaces between them, any letters without are suspect.
    let set_apart: HashSet<&str> = sides
        .iter()
        .map(|side| source.text(side))
        .filter(|text| text.contains(' '))
        .flat_map(str::split_whitespace)
        .collect();
    let suspects: Vec<&Span> = runs
        .iter()
        .filter(|run| {
            let text = source.text(run);
            let is_foreign = set_apart.contains(text) && !text.chars().any(is_symbol);
            is_foreign || (is_wordlike(text) && !text.chars().all(is_symbol))
        })
        .collect();
    let mut seen = HashSet::new();
    let words: Vec<&str> = suspects
        .iter()
        .map(|run| source.text(run))
        .filter(|word| seen.insert(*word))
        .take(MOST_WORDS_NAMED)
        .collect();
    let message = match words[..] {
        [] => return None,
        [word] => format!(
            "{word} was read letter by letter. For one terminal, write {} or add the line \
             `terminals {word}`.",
            quote(word)
        ),
        _ => format!(
            "{0} were read letter by letter. For one terminal each, quote them or add the line \
             `terminals {0}`.",
            words.join(", ")
        ),
    };
    Some(Warning::new(message, Some(suspects[0].clone())))
}

/// As in `a_i`: only a number makes a subscript of a terminal.
pub fn lettered_subscript(
    source: &Source,
    vocabulary: &Vocabulary,
    rules: &[Split],
) -> Option<Warning> {
    let is_letter = |token: &Token| token.sign(source).is_some_and(char::is_alphabetic);
    let span = rights(rules)
        .flat_map(|right| right.windows(3))
        .find_map(|three| {
            let span = three[0].span.start..three[2].span.end;
            let is_subscripted =
                is_letter(&three[0]) && three[1].sign(source) == Some('_') && is_letter(&three[2]);
            let is_packed = three[0].span.end + 1 == three[2].span.start;
            (is_subscripted && is_packed && vocabulary.role("_").is_none()).then_some(span)
        })?;
    let text = source.text(&span);
    let message = format!(
        "{text} was read as three terminals. For one, write {}.",
        quote(text)
    );
    Some(Warning::new(message, Some(span)))
}

/// As in `S0 -> S; S -> 0S0 | 1`, where the `S0` in `0S0` could be S and then 0. The names in
/// `settled` were declared, or have had a warning.
pub fn glued_name(source: &Source, rules: &[Split], settled: &HashSet<&str>) -> Option<Warning> {
    let heads: HashSet<&str> = rules
        .iter()
        .flat_map(|rule| &rule.left)
        .map(|one| one.name.as_str())
        .collect();
    let terminals: HashSet<char> = rights(rules)
        .flatten()
        .filter_map(|token| token.sign(source))
        .collect();
    let is_doubtful = |token: &&Token| {
        let name = token.name.as_str();
        let Some((capital, digits)) = name.split_at_checked(1) else {
            return false;
        };
        token.role == Role::Variable
            && source.text(&token.span) == name
            && is_numbered(name)
            && !digits.is_empty()
            && heads.contains(capital)
            && digits.chars().all(|digit| terminals.contains(&digit))
            && !settled.contains(name)
    };
    let packed = rights(rules).filter(|right| {
        right.len() > 1
            && right
                .windows(2)
                .all(|pair| pair[0].span.end == pair[1].span.start)
    });
    let token = packed.flatten().find(is_doubtful)?;
    let name = &token.name;
    let (capital, digits) = name.split_at(1);
    let message = format!(
        "{name} was read here as one variable. Add the line `variables {name}` to say so; for \
         {capital} and then {digits}, write `{capital} {digits}`."
    );
    Some(Warning::new(message, Some(token.span.clone())))
}
