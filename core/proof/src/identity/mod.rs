//! Proofs by algebra that two regular expressions are equal, or that one lies within another.
//!
//! `chain` and `induction` search. Whatever they find is given out only if [`check`] accepts it,
//! and `check` uses nothing of theirs: only `normal` and the table in `laws`.

mod chain;
pub mod check;
mod evident;
mod induction;
mod laws;
mod matching;
mod moves;
mod normal;
mod proof;

use deltahat_core::regex::{Term, TermKind};
use deltahat_core::{Budget, Error, Result};

use induction::Inductions;
pub use laws::{Family, LAWS, Law};
use moves::Moves;
pub use normal::{normal, product, sum};
pub use proof::{Fact, Proof, Reason, Rule, Side, Step};

/// Nobody would follow the algebra on a larger expression.
const LARGEST_TERM: usize = 90;
/// How many terms a search for a chain may look at.
const CHAIN_EFFORT: usize = 12_000;
/// A chain of at most so many lines is taken without looking for another kind of proof.
const SHORT_CHAIN: usize = 6;
/// Automata are briefer than a proof with more lines.
const MOST_LINES: usize = 20;

/// A proof that `left` and `right` have the same words, unless none is found.
pub fn equality(left: &Term, right: &Term, budget: &Budget) -> Result<Option<Proof>> {
    let Some((start, end)) = normal_forms(left, right) else {
        return Ok(None);
    };
    let mut moves = Moves::new(&start, &end, budget)?;
    let mut inductions = Inductions::default();
    if !inductions.holds(&start, &end, budget)? || !inductions.holds(&end, &start, budget)? {
        return Ok(None);
    }
    let mut found = Vec::new();
    found.extend(chain::between(&start, &end, CHAIN_EFFORT, &mut moves)?.map(Proof::Chain));
    if found.iter().all(|proof| proof.lines() > SHORT_CHAIN) {
        found.extend(by_arden(&start, &end, &mut moves)?);
        found.extend(by_arden(&end, &start, &mut moves)?);
        if let Some(forwards) = inductions.derive(&start, &end, &mut moves)?
            && let Some(backwards) = inductions.derive(&end, &start, &mut moves)?
        {
            found.push(Proof::TwoInclusions(forwards, backwards));
        }
    }
    shortest(found, |proof| check::equality(proof, left, right, budget))
}

/// A proof that every word of `inner` is a word of `outer`, unless none is found.
pub fn inclusion(inner: &Term, outer: &Term, budget: &Budget) -> Result<Option<Proof>> {
    let Some((start, end)) = normal_forms(inner, outer) else {
        return Ok(None);
    };
    let mut moves = Moves::new(&start, &end, budget)?;
    let fact = Inductions::default().derive(&start, &end, &mut moves)?;
    let mut found: Vec<Proof> = fact.map(Proof::Inclusion).into_iter().collect();
    if found.iter().all(|proof| proof.lines() > SHORT_CHAIN) {
        found.extend(equality(inner, outer, budget)?);
    }
    shortest(found, |proof| check::inclusion(proof, inner, outer, budget))
}

fn normal_forms(left: &Term, right: &Term) -> Option<(Term, Term)> {
    if left.size().max(right.size()) > LARGEST_TERM {
        return None;
    }
    // Writing out nested plusses doubles the size each time.
    let forms = (normal(left), normal(right));
    (forms.0.size().max(forms.1.size()) <= LARGEST_TERM).then_some(forms)
}

/// The proof with the fewest lines, which must be `accepted`.
fn shortest(found: Vec<Proof>, accepted: impl Fn(&Proof) -> Result<bool>) -> Result<Option<Proof>> {
    let best = found.into_iter().min_by_key(Proof::lines);
    match best.filter(|proof| proof.lines() <= MOST_LINES) {
        Some(proof) if !accepted(&proof)? => Err(Error::new("a proof failed its own check")
            .with_hint("this is a fault in deltahat; please report it")),
        best => Ok(best),
    }
}

/// If `solution` is P*Q or QP*, tries to show that `unknown` satisfies the equation that it solves.
fn by_arden(solution: &Term, unknown: &Term, moves: &mut Moves) -> Result<Option<Proof>> {
    for side in [Side::Left, Side::Right] {
        let (end, rest) = side.split(solution);
        let TermKind::Star(repeated) = end.kind() else {
            continue;
        };
        if repeated.is_nullable() {
            continue;
        }
        let unfolded = sum([side.join(repeated, unknown), rest.clone()]);
        if let Some(steps) = chain::between(&unfolded, unknown, CHAIN_EFFORT / 4, moves)? {
            return Ok(Some(Proof::Arden {
                unknown: unknown.clone(),
                repeated: repeated.clone(),
                rest,
                side,
                steps,
            }));
        }
    }
    Ok(None)
}
