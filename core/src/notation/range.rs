//! Ranges such as `0..9`, `a, ..., f` and `q0, ..., q5`.

/// The longest range that is written out.
const MAX_LENGTH: u64 = 10_000;

/// The names from `first` to `last`, both included: single letters of one alphabet and case,
/// whole numbers, or names that differ only in a final number.
///
/// `None` if the two ends are not of one kind, run backwards or are too far apart.
#[doc(hidden)]
pub fn expand_range(first: &str, last: &str) -> Option<Vec<String>> {
    letter_range(first, last).or_else(|| numbered_range(first, last))
}

fn letter_range(first: &str, last: &str) -> Option<Vec<String>> {
    let first: char = first.parse().ok()?;
    let last: char = last.parse().ok()?;
    let alphabets = ['a'..='z', 'A'..='Z', 'α'..='ω'];
    let in_one_alphabet = alphabets
        .iter()
        .any(|letters| letters.contains(&first) && letters.contains(&last));
    if !in_one_alphabet || first > last {
        return None;
    }
    // Unicode puts the word-final form of sigma among the Greek letters.
    let letters = (first..=last).filter(|&letter| letter != 'ς');
    Some(letters.map(String::from).collect())
}

fn numbered_range(first: &str, last: &str) -> Option<Vec<String>> {
    let (stem, first_digits) = split_number(first);
    let (last_stem, last_digits) = split_number(last);
    let from: u64 = first_digits.parse().ok()?;
    let to: u64 = last_digits.parse().ok()?;
    if stem != last_stem || from > to || to - from >= MAX_LENGTH {
        return None;
    }
    // `08..11` keeps its leading zeros.
    let width = first_digits.len();
    let name = |number: u64| format!("{stem}{number:0width$}");
    (name(to) == last).then(|| (from..=to).map(name).collect())
}

/// `q12` as `q` and `12`.
fn split_number(name: &str) -> (&str, &str) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    name.split_at(stem.len())
}
