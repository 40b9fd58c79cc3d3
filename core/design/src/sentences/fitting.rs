//! The cheapest formula that is true of some samples and false of the others.
//!
//! A *clause* is one statement, or two joined by `or`, that is true of every wanted sample. A few
//! clauses that between them rule out every unwanted sample are joined by `and`. The same search
//! with the two sets exchanged finds the formulas whose outer word is `or`.

use std::collections::HashSet;

use deltahat_core::{Budget, Result};

use super::formula::Formula;

const MOST_CLAUSES: usize = 4;
/// Only so many of the cheapest statements are tried in pairs.
const MOST_PAIRED: usize = 200;
const MOST_PAIRS_KEPT: usize = 150;
const MOST_TRIALS: usize = 6_000;
const COST_OF_NOT: usize = 1;
const COST_OF_BRACKETS: usize = 4;

/// A set of samples, by their numbers.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Samples(Vec<u64>);

impl Samples {
    pub fn of(members: impl IntoIterator<Item = bool>) -> Self {
        let mut set = Self::default();
        for (sample, is_member) in members.into_iter().enumerate() {
            set.push(sample, is_member);
        }
        set
    }

    /// `sample` is the next number.
    pub fn push(&mut self, sample: usize, is_member: bool) {
        if sample.is_multiple_of(64) {
            self.0.push(0);
        }
        self.0[sample / 64] |= u64::from(is_member) << (sample % 64);
    }

    fn contains(&self, sample: usize) -> bool {
        self.0[sample / 64] >> (sample % 64) & 1 == 1
    }

    fn is_empty(&self) -> bool {
        self.0.iter().all(|&block| block == 0)
    }

    fn without(&self, other: &Self) -> Self {
        let blocks = self.0.iter().zip(&other.0);
        Self(blocks.map(|(own, other)| own & !other).collect())
    }

    fn with(&self, other: &Self) -> Self {
        let blocks = self.0.iter().zip(&other.0);
        Self(blocks.map(|(own, other)| own | other).collect())
    }

    fn is_within(&self, other: &Self) -> bool {
        (0..self.0.len()).all(|at| self.0[at] & !other.0[at] == 0)
    }
}

/// A statement, with the samples of which it is true.
pub struct Statement<A> {
    pub atom: A,
    pub cost: usize,
    pub truth: Samples,
}

/// A statement or its denial.
struct Literal {
    statement: usize,
    is_denied: bool,
    cost: usize,
    truth: Samples,
}

struct Clause<'l> {
    literals: Vec<&'l Literal>,
    cost: usize,
    rules_out: Samples,
}

/// The cheapest formula found that costs less than `too_costly`.
pub fn fit<A: Clone>(
    statements: &[Statement<A>],
    wanted: &Samples,
    unwanted: &Samples,
    mut too_costly: usize,
    budget: &Budget,
) -> Result<Option<Formula<A>>> {
    if unwanted.is_empty() {
        return Ok(Some(Formula::All(Vec::new())));
    }
    if wanted.is_empty() {
        return Ok(Some(Formula::Any(Vec::new())));
    }
    let everything = wanted.with(unwanted);
    let mut best = None;
    for (kept, excluded, is_exchanged) in [(wanted, unwanted, false), (unwanted, wanted, true)] {
        let literals = literals(statements, &everything, is_exchanged);
        let clauses = clauses(&literals, kept, excluded, too_costly, budget)?;
        let Some(chosen) = cover(&clauses, excluded, too_costly, budget)? else {
            continue;
        };
        too_costly = chosen.iter().map(|clause| clause.cost).sum();
        let formula = written(chosen, is_exchanged).map(&|&at: &usize| statements[at].atom.clone());
        best = Some(formula);
    }
    Ok(best)
}

/// Cheapest first, and no two with the same samples. Exchanging denies each one in the end.
fn literals<A>(
    statements: &[Statement<A>],
    everything: &Samples,
    is_exchanged: bool,
) -> Vec<Literal> {
    let mut literals = Vec::new();
    for (at, statement) in statements.iter().enumerate() {
        let false_of = everything.without(&statement.truth);
        let true_of = everything.without(&false_of);
        for (truth, is_denied) in [(true_of, is_exchanged), (false_of, !is_exchanged)] {
            literals.push(Literal {
                statement: at,
                is_denied,
                cost: statement.cost + if is_denied { COST_OF_NOT } else { 0 },
                truth,
            });
        }
    }
    literals.sort_by_key(|literal| literal.cost);
    let mut seen = HashSet::new();
    literals.retain(|literal| seen.insert(literal.truth.clone()));
    literals
}

fn clauses<'l>(
    literals: &'l [Literal],
    kept: &Samples,
    excluded: &Samples,
    too_costly: usize,
    budget: &Budget,
) -> Result<Vec<Clause<'l>>> {
    let mut found = Vec::new();
    let mut partial = Vec::new();
    for literal in literals {
        if kept.is_within(&literal.truth) {
            found.push(Clause {
                literals: vec![literal],
                cost: literal.cost,
                rules_out: excluded.without(&literal.truth),
            });
        } else if partial.len() < MOST_PAIRED {
            partial.push(literal);
        }
    }
    for (at, one) in partial.iter().enumerate() {
        budget.tick()?;
        let missed = kept.without(&one.truth);
        for other in &partial[..at] {
            let cost = one.cost + other.cost + COST_OF_BRACKETS;
            if cost < too_costly && missed.is_within(&other.truth) {
                found.push(Clause {
                    literals: vec![one, other],
                    cost,
                    rules_out: excluded.without(&one.truth).without(&other.truth),
                });
            }
        }
    }
    found.sort_by_key(|clause| clause.cost);
    let mut useful: Vec<Clause> = Vec::new();
    let mut pairs = 0;
    for clause in found {
        budget.tick()?;
        let is_pair = clause.literals.len() > 1;
        let outdoes = |cheaper: &Clause| clause.rules_out.is_within(&cheaper.rules_out);
        if (is_pair && pairs == MOST_PAIRS_KEPT) || useful.iter().any(outdoes) {
            continue;
        }
        pairs += usize::from(is_pair);
        useful.push(clause);
    }
    Ok(useful)
}

/// The cheapest choice of clauses that rules out all of `excluded`.
fn cover<'c, 'l>(
    clauses: &'c [Clause<'l>],
    excluded: &Samples,
    mut too_costly: usize,
    budget: &Budget,
) -> Result<Option<Vec<&'c Clause<'l>>>> {
    let mut left = excluded.clone();
    for clause in clauses {
        left = left.without(&clause.rules_out);
    }
    if !left.is_empty() {
        return Ok(None);
    }
    // The sample that fewest clauses rule out leaves the fewest choices to try.
    let samples = 0..excluded.0.len() * 64;
    let mut hardest: Vec<usize> = samples.filter(|&at| excluded.contains(at)).collect();
    hardest.sort_by_cached_key(|&sample| {
        let helps = |clause: &&Clause| clause.rules_out.contains(sample);
        clauses.iter().filter(helps).count()
    });
    let mut best = None;
    let mut choices = vec![(Vec::new(), 0, excluded.clone())];
    for _ in 0..MOST_CLAUSES {
        let mut longer = Vec::new();
        for (chosen, cost, left) in &choices {
            budget.tick()?;
            let Some(&sample) = hardest.iter().find(|&&sample| left.contains(sample)) else {
                continue;
            };
            for clause in clauses {
                let cost = cost + clause.cost;
                if cost >= too_costly {
                    break;
                }
                if !clause.rules_out.contains(sample) {
                    continue;
                }
                let extended = || [&chosen[..], &[clause]].concat();
                if left.is_within(&clause.rules_out) {
                    too_costly = cost;
                    best = Some(extended());
                } else if longer.len() < MOST_TRIALS {
                    longer.push((extended(), cost, left.without(&clause.rules_out)));
                }
            }
        }
        choices = longer;
    }
    Ok(best)
}

/// Over the numbers of the statements, with denials last.
fn written(mut chosen: Vec<&Clause>, is_exchanged: bool) -> Formula<usize> {
    let place = |literal: &Literal| (literal.is_denied, literal.statement);
    chosen.sort_by_key(|clause| (clause.literals.len(), place(clause.literals[0])));
    let mut parts = Vec::new();
    for clause in chosen {
        let mut literals = clause.literals.clone();
        literals.sort_by_key(|literal| place(literal));
        let spell = |literal: &Literal| match literal.is_denied {
            true => Formula::Not(literal.statement),
            false => Formula::Is(literal.statement),
        };
        let inner = literals.into_iter().map(spell).collect();
        parts.push(match is_exchanged {
            true => Formula::all(inner),
            false => Formula::any(inner),
        });
    }
    match is_exchanged {
        true => Formula::any(parts),
        false => Formula::all(parts),
    }
}
