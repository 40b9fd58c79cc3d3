//! Fits a side of a law to a term, whatever the order of its alternatives and the grouping of its
//! factors.

use deltahat_core::regex::{Term, TermKind};

use super::normal::{Bindings, factors, variable};

/// Of more alternatives than this, only some selections are tried.
const MOST_FREELY_CHOSEN: usize = 5;

/// Every way to extend `bindings` so that `pattern` becomes `term`.
pub fn matches(pattern: &Term, term: &Term, bindings: &Bindings) -> Vec<Bindings> {
    if let Some(index) = variable(pattern) {
        return match &bindings[index] {
            Some(bound) if bound != term => Vec::new(),
            _ => vec![bind(bindings, index, term.clone())],
        };
    }
    match (pattern.kind(), term.kind()) {
        (TermKind::Star(pattern), TermKind::Star(body)) => matches(pattern, body, bindings),
        (TermKind::Concat(patterns), TermKind::Concat(parts)) => in_row(patterns, parts, bindings),
        (TermKind::Union(patterns), TermKind::Union(parts)) => {
            in_any_order(patterns, parts, bindings)
        }
        (TermKind::Empty | TermKind::Epsilon, _) if pattern == term => vec![bindings.clone()],
        _ => Vec::new(),
    }
}

fn bind(bindings: &Bindings, index: usize, term: Term) -> Bindings {
    let mut extended = bindings.clone();
    extended[index] = Some(term);
    extended
}

fn in_row(patterns: &[Term], parts: &[Term], bindings: &Bindings) -> Vec<Bindings> {
    let [first, others @ ..] = patterns else {
        return Vec::from_iter(parts.is_empty().then(|| bindings.clone()));
    };
    if parts.len() < patterns.len() {
        return Vec::new();
    }
    let go_on = |found: Vec<Bindings>, patterns: &[Term], parts: &[Term]| {
        let extended = found
            .iter()
            .flat_map(|bindings| in_row(patterns, parts, bindings));
        extended.collect()
    };
    let Some(index) = variable(first) else {
        return go_on(matches(first, &parts[0], bindings), others, &parts[1..]);
    };
    if let Some(bound) = &bindings[index] {
        let rest = parts.strip_prefix(factors(bound));
        return rest.map_or_else(Vec::new, |rest| in_row(others, rest, bindings));
    }
    // What is not a variable fits one factor, so it is cheaper to try before any split.
    if let [earlier @ .., last] = patterns
        && variable(last).is_none()
    {
        let end = parts.len() - 1;
        return go_on(matches(last, &parts[end], bindings), earlier, &parts[..end]);
    }
    let shortest = if others.is_empty() { parts.len() } else { 1 };
    let mut found = Vec::new();
    for len in shortest..=parts.len() - others.len() {
        let taken = Term::concat(parts[..len].to_vec());
        found.extend(in_row(others, &parts[len..], &bind(bindings, index, taken)));
    }
    found
}

/// Takes the patterns from the last, since a normal form has its bare variables first.
fn in_any_order(patterns: &[Term], parts: &[Term], bindings: &Bindings) -> Vec<Bindings> {
    let [others @ .., last] = patterns else {
        return Vec::from_iter(parts.is_empty().then(|| bindings.clone()));
    };
    let has_epsilon = |terms: &[Term]| terms.iter().any(Term::is_epsilon);
    if parts.len() < patterns.len() || (has_epsilon(patterns) && !has_epsilon(parts)) {
        return Vec::new();
    }
    let choices = match variable(last) {
        Some(_) if others.is_empty() => vec![(parts.to_vec(), Vec::new())],
        Some(_) => selections(parts),
        None => (0..parts.len())
            .map(|one| divide(parts, |at| at == one))
            .collect(),
    };
    let mut found = Vec::new();
    for (chosen, rest) in choices {
        for extended in matches(last, &Term::union(chosen), bindings) {
            found.extend(in_any_order(others, &rest, &extended));
        }
    }
    found
}

/// Some alternatives, and the others.
type Selection = (Vec<Term>, Vec<Term>);

/// The ways to choose some of `parts` but not all. Of many parts, one or two are chosen or left.
pub fn selections(parts: &[Term]) -> Vec<Selection> {
    let count = parts.len();
    if count <= MOST_FREELY_CHOSEN {
        let masks = 1..(1_usize << count) - 1;
        return masks
            .map(|mask| divide(parts, |at| mask & (1 << at) != 0))
            .collect();
    }
    let mut found = Vec::new();
    for one in 0..count {
        found.push(divide(parts, |at| at != one));
        found.extend((one..count).map(|other| divide(parts, |at| at == one || at == other)));
    }
    found
}

fn divide(parts: &[Term], is_chosen: impl Fn(usize) -> bool) -> Selection {
    let mut chosen = Vec::new();
    let mut rest = Vec::new();
    for (at, part) in parts.iter().enumerate() {
        if is_chosen(at) {
            chosen.push(part.clone());
        } else {
            rest.push(part.clone());
        }
    }
    (chosen, rest)
}
