//! Solves a case as stratified linear sets: no period touches more than two blocks, and no two
//! periods cross. Those are the sets that a grammar can build (Ginsburg and Spanier).

use deltahat_core::arithmetic::{
    Atom, Formula, LinearSet, Pairing, Test, Vector, is_sum_of, simplest_cases, solve,
};
use deltahat_core::language::listing::attempt;
use deltahat_core::{Budget, Error, Result};

use super::case::{Case, MOST_SETS, too_large};
use super::notation::block_name;

/// How many times a period is tried in a row, to see whether the others then make it up.
const MOST_ROUNDS: i64 = 12;

/// A way to divide the solutions into sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Division {
    /// Sets that share no solution, which make an unambiguous grammar.
    Disjoint(Pairing),
    /// Sets that all have every period, which often make fewer rules.
    Pooled,
}

pub const DIVISIONS: [Division; 3] = [
    Division::Disjoint(Pairing::Outermost),
    Division::Disjoint(Pairing::Neighbours),
    Division::Pooled,
];

/// The blocks in which `vector` is not zero.
pub fn places(vector: &[i64]) -> Vec<usize> {
    (0..vector.len())
        .filter(|&place| vector[place] != 0)
        .collect()
}

/// The first and the last block that `period` touches.
pub fn ends(period: &[i64]) -> (usize, usize) {
    let first = period.iter().position(|&count| count != 0);
    let last = period.iter().rposition(|&count| count != 0);
    (first.unwrap_or(0), last.unwrap_or(0))
}

/// Why some periods are not stratified.
enum Obstacle {
    Wide(Vector),
    Crossing(Vector, Vector),
}

fn obstacles(periods: &[Vector]) -> Vec<Obstacle> {
    let wide = periods.iter().filter(|period| places(period).len() > 2);
    let mut found: Vec<_> = wide.cloned().map(Obstacle::Wide).collect();
    for first in periods {
        for second in periods {
            let (first_start, first_end) = ends(first);
            let (second_start, second_end) = ends(second);
            if first_start < second_start && second_start < first_end && first_end < second_end {
                found.push(Obstacle::Crossing(first.clone(), second.clone()));
            }
        }
    }
    found
}

fn is_stratified(sets: &[LinearSet]) -> bool {
    sets.iter().all(|set| obstacles(&set.periods).is_empty())
}

/// The exponents of the words of `case`, divided in the `wished` way if that is stratified.
pub fn stratified(case: &Case, wished: Division, budget: &Budget) -> Result<Vec<LinearSet>> {
    let mut sets = Vec::new();
    for side in case.sides()? {
        if let Some(found) = any_division(&side, wished, budget)? {
            sets.extend(found);
            continue;
        }
        // The description's own variables may cross where the blocks do not.
        for counted in side.by_counts(budget)? {
            for part in counted.sides()? {
                match any_division(&part, wished, budget)? {
                    Some(found) => sets.extend(found),
                    None => return Err(refusal(&part, budget)?),
                }
            }
        }
    }
    coalesced(sets, budget)
}

/// The same language, where each case that is not stratified keeps only the words that the others
/// lack. So `i = j = k or i ≥ 2` is not refused: of its first case only i < 2 remains.
pub fn untangled(mut cases: Vec<Case>, budget: &Budget) -> Result<Vec<Case>> {
    for index in (0..cases.len()).rev() {
        let case = &cases[index];
        if cases.len() == 1 || attempt(stratified(case, DIVISIONS[0], budget))?.is_some() {
            continue;
        }
        let mut parts = vec![Formula::of_case(&case.atoms)];
        for (at, other) in cases.iter().enumerate() {
            if at != index && other.blocks == case.blocks && other.names == case.names {
                parts.push(Formula::of_case(&other.atoms).negated());
            }
        }
        if let Some(own) = attempt(simplest_cases(&Formula::All(parts), budget))? {
            let narrowed = own.into_iter().map(|atoms| Case {
                atoms,
                ..case.clone()
            });
            let narrowed: Vec<_> = narrowed.collect();
            cases.splice(index..=index, narrowed);
        }
    }
    Ok(cases)
}

fn any_division(case: &Case, wished: Division, budget: &Budget) -> Result<Option<Vec<LinearSet>>> {
    let mut backwards = case.clone();
    backwards.atoms.reverse();
    let others = DIVISIONS.into_iter().filter(|&division| division != wished);
    for division in [wished].into_iter().chain(others) {
        for case in [case, &backwards] {
            let sets = match division {
                Division::Disjoint(pairing) => solutions(case, &case.atoms, pairing, budget)?,
                Division::Pooled => pooled(case, budget)?,
            };
            if is_stratified(&sets) {
                return Ok(Some(sets));
            }
        }
    }
    Ok(None)
}

/// The exponents of the blocks of `case` wherever `atoms` hold.
fn solutions(
    case: &Case,
    atoms: &[Atom],
    pairing: Pairing,
    budget: &Budget,
) -> Result<Vec<LinearSet>> {
    let sets = solve(atoms, case.names.len(), pairing, budget)?;
    if sets.len() > MOST_SETS {
        return Err(too_large());
    }
    let exponents = case.exponents();
    sets.iter().map(|set| set.image(&exponents)).collect()
}

/// A case has no `≠` here, so a step that can be repeated from one solution can be from all.
fn pooled(case: &Case, budget: &Budget) -> Result<Vec<LinearSet>> {
    let sets = solutions(case, &case.atoms, Pairing::Neighbours, budget)?;
    let mut periods = steps(case, budget)?;
    periods.extend(sets.iter().flat_map(|set| set.periods.clone()));
    let mut periods = without_sums(periods, budget)?;
    let mut bases = least(
        sets.into_iter().map(|set| set.base).collect(),
        &periods,
        budget,
    )?;

    // An awkward period can go if so many of it are a sum of the others: fewer go in the bases.
    while let Some((period, rounds)) = replaceable(&periods, budget)? {
        periods.retain(|other| *other != period);
        let mut more = Vec::new();
        for base in bases {
            let set = LinearSet {
                base,
                periods: Vec::new(),
            };
            for times in 0..rounds {
                more.push(set.advanced(times, &period)?.base);
            }
        }
        bases = least(more, &periods, budget)?;
    }
    Ok(bases
        .into_iter()
        .map(|base| LinearSet {
            base,
            periods: periods.clone(),
        })
        .collect())
}

/// Vectors that can be added to any solution. They solve the case with its constants left out.
fn steps(case: &Case, budget: &Budget) -> Result<Vec<Vector>> {
    let mut centred = case.clone();
    for Atom { term, test } in &mut centred.atoms {
        *term = term.without_constant();
        *test = test.modulus().map_or(*test, Test::Multiple);
    }
    for block in &mut centred.blocks {
        block.exponent = block.exponent.without_constant();
    }
    let sets = solutions(&centred, &centred.atoms, Pairing::Neighbours, budget)?;
    let bases = sets.into_iter().map(|set| set.base);
    Ok(bases.filter(|base| !places(base).is_empty()).collect())
}

fn smallest_first(vectors: &mut Vec<Vector>) {
    vectors.sort_by_key(|vector| {
        (
            vector.iter().map(|&n| i128::from(n)).sum::<i128>(),
            vector.clone(),
        )
    });
    vectors.dedup();
}

/// The periods that are not sums of others.
fn without_sums(mut periods: Vec<Vector>, budget: &Budget) -> Result<Vec<Vector>> {
    smallest_first(&mut periods);
    let mut kept = Vec::new();
    for period in periods {
        if !is_sum_of(&period, &kept, budget)? {
            kept.push(period);
        }
    }
    kept.sort();
    Ok(kept)
}

/// The bases that `periods` do not lead to from another.
fn least(mut bases: Vec<Vector>, periods: &[Vector], budget: &Budget) -> Result<Vec<Vector>> {
    smallest_first(&mut bases);
    let mut kept: Vec<LinearSet> = Vec::new();
    'bases: for base in bases {
        for set in &kept {
            if set.contains(&base, budget)? {
                continue 'bases;
            }
        }
        kept.push(LinearSet {
            base,
            periods: periods.to_vec(),
        });
        if kept.len() > MOST_SETS {
            return Err(too_large());
        }
    }
    Ok(kept.into_iter().map(|set| set.base).collect())
}

/// A period in some obstacle, and how many of it the other periods make up.
fn replaceable(periods: &[Vector], budget: &Budget) -> Result<Option<(Vector, i64)>> {
    let awkward = obstacles(periods)
        .into_iter()
        .flat_map(|obstacle| match obstacle {
            Obstacle::Wide(period) => vec![period],
            Obstacle::Crossing(first, second) => vec![first, second],
        });
    for period in awkward {
        let others: Vec<_> = periods
            .iter()
            .filter(|other| **other != period)
            .cloned()
            .collect();
        let once = LinearSet {
            base: period.clone(),
            periods: Vec::new(),
        };
        for rounds in 2..=MOST_ROUNDS {
            if is_sum_of(&once.advanced(rounds - 1, &period)?.base, &others, budget)? {
                return Ok(Some((period, rounds)));
            }
        }
    }
    Ok(None)
}

/// Joins two sets where one never uses a period and the other uses it at least once.
fn coalesced(mut sets: Vec<LinearSet>, budget: &Budget) -> Result<Vec<LinearSet>> {
    if sets.len() > MOST_SETS {
        return Err(too_large());
    }
    let mut index = 0;
    'sets: while index < sets.len() {
        budget.tick()?;
        for at in 0..sets[index].periods.len() {
            let mut never = sets[index].clone();
            let period = never.periods.remove(at);
            let never = never.advanced(-1, &period)?;
            if let Some(other) = sets.iter().position(|set| *set == never) {
                sets[index].base = never.base;
                sets.remove(other);
                index = 0;
                continue 'sets;
            }
        }
        index += 1;
    }
    Ok(sets)
}

/// The error that says which blocks of `case` depend on which.
fn refusal(case: &Case, budget: &Budget) -> Result<Error> {
    let units = case.units();
    let name = |place: usize| block_name(&units, place);
    let sets = pooled(case, budget)?;
    let reason = match sets.iter().flat_map(|set| obstacles(&set.periods)).next() {
        Some(Obstacle::Wide(period)) => {
            let mut names: Vec<_> = places(&period).into_iter().map(name).collect();
            let last = names.pop().unwrap_or_default();
            format!(
                "{} and {last} have to grow together, and a stack matches only two blocks at \
                 a time",
                names.join(", ")
            )
        }
        Some(Obstacle::Crossing(first, second)) => {
            let [first, second] = [first, second].map(|period| {
                let (start, end) = ends(&period);
                format!("{} go with {}", name(start), name(end))
            });
            format!("{first} and {second}, and these pairs cross where a stack needs them to nest")
        }
        None => "its blocks could not be paired off".to_owned(),
    };
    Ok(Error::new(format!("no context-free design was found: {reason}")).with_hint(
        "that suggests the language is not context-free, but is no proof; design(tm, …) gives a \
         Turing machine",
    ))
}
