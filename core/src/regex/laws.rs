//! The algebraic laws that shorten a term. Each is tried on a term whose operands are already
//! simplified, and removes a symbol or an operator, so rewriting ends.

use std::slice;

use hashbrown::HashSet;

use super::inclusion::{Inclusions, LARGEST_TERM};
use super::{Term, TermKind};

/// A law of regular expressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Law {
    /// What it is called.
    pub name: &'static str,
    /// The identity, with its condition if it has one.
    pub statement: &'static str,
}

pub(super) type Rewritten = Option<(Law, Term)>;

pub(super) fn by(name: &'static str, statement: &'static str, result: Term) -> Rewritten {
    Some((Law { name, statement }, result))
}

/// The first law, other than distribution, that applies to the outermost operator.
pub(super) fn apply(term: &Term, inclusions: &mut Inclusions) -> Rewritten {
    match term.kind() {
        TermKind::Empty | TermKind::Epsilon | TermKind::Symbol(_) => None,
        TermKind::Union(parts) => union(parts)
            .or_else(|| covered_alternative(term, inclusions))
            .or_else(|| everything(term, inclusions)),
        TermKind::Concat(parts) => concat(parts)
            .or_else(|| covered_factor(term, inclusions))
            .or_else(|| everything(term, inclusions)),
        TermKind::Star(body) => star(body).or_else(|| covered_under_star(term, body, inclusions)),
        TermKind::Plus(body) => match body.kind() {
            TermKind::Empty => by("closure of ∅", "∅⁺ = ∅", body.clone()),
            TermKind::Plus(_) => by("closure of a closure", "(R⁺)⁺ = R⁺", body.clone()),
            _ if body.is_nullable() => by("one or more", "R⁺ = R* when ε ∈ R", body.clone().star()),
            _ => None,
        },
        TermKind::Optional(body) => match repeated(body) {
            _ if body.is_empty_set() => by("option", "∅? = ε", Term::epsilon()),
            _ if body.is_nullable() => by("option", "R? = R when ε ∈ R", body.clone()),
            Some((_, unit)) => by("unrolling", "(R⁺)? = R*", unit.star()),
            None => None,
        },
        TermKind::Power(body, times) => match (body.kind(), times) {
            (_, 0) => by("power", "R⁰ = ε", Term::epsilon()),
            (_, 1) => by("power", "R¹ = R", body.clone()),
            (TermKind::Empty | TermKind::Epsilon | TermKind::Star(_), _) => {
                by("power", "Rⁿ = R when RR = R", body.clone())
            }
            _ => None,
        },
    }
}

fn without(parts: &[Term], index: usize) -> impl Iterator<Item = Term> {
    parts[..index].iter().chain(&parts[index + 1..]).cloned()
}

/// The parts without the unwanted ones, if there are any to leave out.
fn except(parts: &[Term], unwanted: fn(&Term) -> bool) -> Option<impl Iterator<Item = Term>> {
    parts
        .iter()
        .any(unwanted)
        .then(|| parts.iter().filter(move |part| !unwanted(part)).cloned())
}

/// R, if `term` is R*.
fn starred(term: &Term) -> Option<&Term> {
    if let TermKind::Star(body) = term.kind() {
        Some(body)
    } else {
        None
    }
}

/// If `term` is one or more of something: the law that adds ε to it, and that something.
fn repeated(term: &Term) -> Option<(&'static str, Term)> {
    if let TermKind::Plus(body) = term.kind() {
        return Some(("ε + R⁺ = R*", body.clone()));
    }
    let factors = term.factors();
    factors.iter().enumerate().find_map(|(index, factor)| {
        let body = starred(factor)?.factors();
        let before = &factors[..index];
        let after = &factors[index + 1..];
        let statement = match (before, after) {
            (_, []) => "ε + RR* = R*",
            ([], _) => "ε + R*R = R*",
            _ => "ε + R(SR)*S = (RS)*",
        };
        (body.strip_prefix(after) == Some(before))
            .then(|| (statement, Term::concat(without(factors, index))))
    })
}

fn union(parts: &[Term]) -> Rewritten {
    if let Some(rest) = except(parts, Term::is_empty_set) {
        return by("identity for union", "∅ + R = R", Term::union(rest));
    }
    let mut seen = HashSet::new();
    let distinct: Vec<Term> = parts
        .iter()
        .filter(|part| seen.insert(*part))
        .cloned()
        .collect();
    if distinct.len() < parts.len() {
        return by("idempotence", "R + R = R", Term::union(distinct));
    }
    // Unrolling needs an ε, which any alternative may supply.
    if !parts.iter().any(Term::is_nullable) {
        return None;
    }
    let (index, (statement, unit)) = parts
        .iter()
        .enumerate()
        .find_map(|(i, part)| Some((i, repeated(part)?)))?;
    let mut parts = parts.to_vec();
    parts[index] = unit.star();
    by(
        "unrolling",
        statement,
        Term::union(parts.into_iter().filter(|part| !part.is_epsilon())),
    )
}

/// Drops an alternative whose words the others have, trying the longest first.
fn covered_alternative(term: &Term, inclusions: &mut Inclusions) -> Rewritten {
    let parts = term.operands();
    let is_small = term.size() <= LARGEST_TERM;
    // Distinct single symbols never cover each other, and there may be a great many.
    let is_compound = |part: &Term| !part.operands().is_empty();
    if !parts.iter().any(is_compound) {
        return None;
    }
    let mut candidates: Vec<usize> = (0..parts.len())
        .filter(|&i| is_small || parts[i].is_epsilon())
        .collect();
    candidates.sort_by_key(|&index| std::cmp::Reverse(parts[index].weight()));
    for index in candidates {
        let rest = Term::union(without(parts, index));
        if inclusions.proves(&parts[index], &rest) {
            return by("absorption", "R + S = S when R ⊆ S", rest);
        }
    }
    None
}

fn concat(parts: &[Term]) -> Rewritten {
    if parts.iter().any(Term::is_empty_set) {
        return by("annihilator", "∅R = R∅ = ∅", Term::empty());
    }
    if let Some(rest) = except(parts, Term::is_epsilon) {
        return by(
            "identity for concatenation",
            "εR = Rε = R",
            Term::concat(rest),
        );
    }
    let mut distinct = parts.to_vec();
    distinct.dedup_by(|one, other| one == other && starred(one).is_some());
    if distinct.len() < parts.len() {
        return by("two closures in a row", "R*R* = R*", Term::concat(distinct));
    }
    (0..parts.len()).find_map(|index| {
        denest(
            &parts[..index],
            starred(&parts[index])?,
            &parts[index + 1..],
        )
    })
}

/// Removes a star inside `body*`, which stands between `before` and `after`.
fn denest(before: &[Term], body: &Term, after: &[Term]) -> Rewritten {
    let inside = body.factors();
    if let [rest @ .., last] = inside
        && let Some(inner) = starred(last)
        && let Some(before) = before.strip_suffix(slice::from_ref(last))
    {
        return by(
            "denesting",
            "R*(SR*)* = (R+S)*",
            star_of_either(before, inner, rest, after),
        );
    }
    let (first, rest) = inside.split_first()?;
    let inner = starred(first)?;
    if let Some(after) = after.strip_prefix(slice::from_ref(first)) {
        return by(
            "denesting",
            "(R*S)*R* = (R+S)*",
            star_of_either(before, inner, rest, after),
        );
    }
    let before = before.strip_suffix(inside)?;
    let after = [rest, after].concat();
    by(
        "denesting",
        "R*S(R*S)* = (R+S)*S",
        star_of_either(before, inner, rest, &after),
    )
}

/// (R+S)* between `before` and `after`, where R is `inner` and S has the factors `rest`.
fn star_of_either(before: &[Term], inner: &Term, rest: &[Term], after: &[Term]) -> Term {
    let mut either = Term::union([inner.clone(), Term::concat(rest.to_vec())]);
    let is_symbol = |part: &Term| matches!(part.kind(), TermKind::Symbol(_));
    if either.operands().iter().all(is_symbol) {
        either = any_symbol_of(&either);
    }
    Term::concat([before, &[either.star()], after].concat())
}

/// The union of the symbols that `term` mentions, in order.
fn any_symbol_of(term: &Term) -> Term {
    Term::union(term.symbols().symbols().iter().cloned().map(Term::symbol))
}

/// Drops a factor that can be empty and adds no words.
fn covered_factor(term: &Term, inclusions: &mut Inclusions) -> Rewritten {
    let parts = term.operands();
    let droppable = || (0..parts.len()).filter(|&index| parts[index].is_nullable());
    for index in droppable() {
        let before = parts[..index].last();
        let after = parts.get(index + 1);
        let absorbs =
            |next: &Term| starred(next).is_some() && inclusions.proves(&parts[index], next);
        if before.into_iter().chain(after).any(absorbs) {
            return by(
                "absorption",
                "RS* = S*R = S* when ε ∈ R ⊆ S*",
                Term::concat(without(parts, index)),
            );
        }
    }
    if term.size() > LARGEST_TERM {
        return None;
    }
    for index in droppable() {
        let rest = Term::concat(without(parts, index));
        if inclusions.proves(term, &rest) {
            return by("absorption", "RST = RT when ε ∈ S and RST ⊆ RT", rest);
        }
    }
    None
}

/// Writes Σ* for a longer term that matches every word of its symbols.
fn everything(term: &Term, inclusions: &mut Inclusions) -> Rewritten {
    if !term.is_nullable() || term.size() > LARGEST_TERM {
        return None;
    }
    let all = any_symbol_of(term).star();
    if all.weight() < term.weight() && inclusions.proves(&all, term) {
        return by(
            "absorption",
            "R = Σ* when R matches every word of its symbols Σ",
            all,
        );
    }
    None
}

fn star(body: &Term) -> Rewritten {
    match body.kind() {
        TermKind::Empty => return by("closure of ∅", "∅* = ε", Term::epsilon()),
        TermKind::Epsilon => return by("closure of ε", "ε* = ε", Term::epsilon()),
        TermKind::Star(_) => return by("closure of a closure", "(R*)* = R*", body.clone()),
        _ => {}
    }
    let parts = body.alternatives();
    if let Some(rest) = except(parts, Term::is_epsilon) {
        return by("ε under a star", "(ε+R)* = R*", Term::union(rest).star());
    }
    parts.iter().enumerate().find_map(|(index, part)| {
        let (statement, plain) = match part.kind() {
            TermKind::Star(inner) => ("(R*+S)* = (R+S)*", inner.clone()),
            TermKind::Optional(inner) => ("(R?)* = R*", inner.clone()),
            TermKind::Power(inner, _) if part.is_nullable() => {
                ("(Rⁿ)* = R* when ε ∈ R", inner.clone())
            }
            TermKind::Concat(factors) if part.is_nullable() => (
                "(RS)* = (R+S)* when ε ∈ R and ε ∈ S",
                Term::union(factors.clone()),
            ),
            _ => ("(R⁺)* = (RR*)* = R*", repeated(part)?.1),
        };
        let mut parts = parts.to_vec();
        parts[index] = plain;
        by("closure of a closure", statement, Term::union(parts).star())
    })
}

/// Drops what the star makes anyway from the rest of its `body`.
fn covered_under_star(term: &Term, body: &Term, inclusions: &mut Inclusions) -> Rewritten {
    let parts = body.alternatives();
    if term.size() > LARGEST_TERM || parts.iter().all(|part| part.operands().is_empty()) {
        return None;
    }
    let symbols: Vec<Term> = body
        .symbols()
        .symbols()
        .iter()
        .cloned()
        .map(Term::symbol)
        .collect();
    if symbols.iter().all(|symbol| inclusions.proves(symbol, body)) {
        return by(
            "absorption",
            "R* = Σ* when R matches each of its symbols Σ",
            Term::union(symbols).star(),
        );
    }
    for (index, part) in parts.iter().enumerate() {
        let rest = Term::union(without(parts, index));
        if parts.len() > 1 && inclusions.proves(part, &rest.clone().star()) {
            return by("absorption", "(R+S)* = S* when R ⊆ S*", rest.star());
        }
        for dropped in (0..part.factors().len()).filter(|&at| part.factors()[at].is_nullable()) {
            let mut fewer = parts.to_vec();
            fewer[index] = Term::concat(without(part.factors(), dropped));
            let smaller = Term::union(fewer).star();
            if inclusions.proves(part, &smaller) {
                return by("absorption", "R* = S* when S ⊆ R ⊆ S*", smaller);
            }
        }
    }
    None
}
