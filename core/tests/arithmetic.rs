//! Linear arithmetic against trying every small point.

use deltahat_core::arithmetic::{
    Atom, Formula, LinearSet, Pairing, Term, Test, cases, implies, is_satisfiable, simplest_cases,
    solve,
};
use deltahat_core::{Budget, Random};

fn between(random: &mut Random, low: i64, high: i64) -> i64 {
    low + random.below((high - low + 1) as usize) as i64
}

fn random_atom(random: &mut Random, dimension: usize) -> Atom {
    let coefficients = (0..dimension).map(|_| between(random, -2, 2)).collect();
    let term = Term::new(coefficients, between(random, -4, 4)).unwrap();
    let modulus = between(random, 1, 4);
    let tests = [
        Test::Zero,
        Test::NotZero,
        Test::NotNegative,
        Test::NotNegative,
        Test::Multiple(modulus),
        Test::NotMultiple(modulus),
    ];
    Atom::new(term, *random.pick(&tests))
}

fn random_formula(random: &mut Random, dimension: usize, depth: usize) -> Formula {
    if depth == 0 {
        return random_atom(random, dimension).into();
    }
    let kind = random.below(4);
    let mut part = || random_formula(random, dimension, depth - 1);
    match kind {
        0 => part().negated(),
        1 => Formula::Any(vec![part(), part()]),
        _ => Formula::All(vec![part(), part()]),
    }
}

fn points(dimension: usize, most: i64) -> Vec<Vec<i64>> {
    let mut points = vec![Vec::new()];
    for _ in 0..dimension {
        let longer = |point: Vec<i64>| (0..=most).map(move |last| [&point[..], &[last]].concat());
        points = points.into_iter().flat_map(longer).collect();
    }
    points
}

/// Past this no sign changes for the points tried, and every remainder has come round.
const LARGEST_WITNESS: i64 = 45;

fn holds(formula: &Formula, point: &[i64]) -> bool {
    match formula {
        Formula::Atom(atom) => atom.holds(point).unwrap(),
        Formula::All(parts) => parts.iter().all(|part| holds(part, point)),
        Formula::Any(parts) => parts.iter().any(|part| holds(part, point)),
        Formula::Not(inner) => !holds(inner, point),
        Formula::Exists(variable, inner) => (0..=LARGEST_WITNESS).any(|value| {
            let mut point = point.to_vec();
            point[*variable] = value;
            holds(inner, &point)
        }),
    }
}

/// In how many ways `rest` is a sum of `periods`.
fn ways(rest: &[i64], periods: &[Vec<i64>]) -> usize {
    if rest.iter().any(|&number| number < 0) {
        return 0;
    }
    let Some((first, others)) = periods.split_first() else {
        return usize::from(rest.iter().all(|&number| number == 0));
    };
    let less: Vec<_> = rest
        .iter()
        .zip(first)
        .map(|(have, step)| have - step)
        .collect();
    ways(rest, others) + ways(&less, periods)
}

fn ways_in(set: &LinearSet, point: &[i64]) -> usize {
    let rest: Vec<_> = point
        .iter()
        .zip(&set.base)
        .map(|(have, base)| have - base)
        .collect();
    ways(&rest, &set.periods)
}

#[test]
fn each_solution_is_made_in_exactly_one_way() {
    let budget = Budget::default();
    for seed in 0..150 {
        let random = &mut Random::new(seed);
        let atoms: Vec<_> = (0..=random.below(3))
            .map(|_| random_atom(random, 3))
            .collect();
        let pairing = *random.pick(&[Pairing::Outermost, Pairing::Neighbours]);
        let sets = solve(&atoms, 3, pairing, &budget).unwrap();
        for point in points(3, 4) {
            let expected = holds(&Formula::of_case(&atoms), &point);
            let found: usize = sets.iter().map(|set| ways_in(set, &point)).sum();
            assert_eq!(found, usize::from(expected), "{atoms:?} at {point:?}");
            let is_member = sets
                .iter()
                .any(|set| set.contains(&point, &budget).unwrap());
            assert_eq!(is_member, expected, "{atoms:?} at {point:?}");
        }
    }
}

#[test]
fn cases_say_what_the_formula_says() {
    let budget = Budget::default();
    for seed in 0..100 {
        let formula = random_formula(&mut Random::new(seed), 2, 2);
        let plain = Formula::of_cases(&cases(&formula, &budget).unwrap());
        let simplest = Formula::of_cases(&simplest_cases(&formula, &budget).unwrap());
        for point in points(2, 9) {
            assert_eq!(
                holds(&plain, &point),
                holds(&formula, &point),
                "seed {seed}"
            );
            assert_eq!(
                holds(&simplest, &point),
                holds(&formula, &point),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn eliminating_a_variable_keeps_the_meaning() {
    let budget = Budget::default();
    for seed in 0..150 {
        let random = &mut Random::new(seed);
        let formula = random_formula(random, 3, 1 + seed as usize % 2).exists(2);
        let formula = if seed % 4 == 0 {
            formula.negated()
        } else {
            formula
        };
        let found = cases(&formula, &budget).unwrap();
        assert!(
            found
                .iter()
                .flatten()
                .all(|atom| atom.term.dimension() <= 2)
        );
        let without = Formula::of_cases(&found);
        for point in points(2, 5) {
            let point = [point[0], point[1], 0];
            assert_eq!(
                holds(&without, &point),
                holds(&formula, &point),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn decides_claims_about_all_numbers() {
    let budget = Budget::default();
    let atom = |coefficients: &[i64], constant, test| {
        Formula::from(Atom::new(
            Term::new(coefficients.to_vec(), constant).unwrap(),
            test,
        ))
    };
    // Stamps of 3 and 5 make every amount from 8 on, but not 7.
    let can_be_paid = atom(&[1, -3, -5], 0, Test::Zero).exists(1).exists(2);
    let at_least = |least: i64| atom(&[1], -least, Test::NotNegative);
    assert!(implies(&at_least(8), &can_be_paid, &budget).unwrap());
    assert!(!implies(&at_least(7), &can_be_paid, &budget).unwrap());
    // There is no largest number.
    let has_larger = atom(&[-1, 1], -1, Test::NotNegative).exists(1);
    assert!(!is_satisfiable(&has_larger.negated(), &budget).unwrap());
}

#[test]
fn refuses_what_is_too_large() {
    let budget = Budget::default();
    assert!(
        Term::variable(0)
            .times(1 << 40)
            .unwrap()
            .times(1 << 40)
            .is_err()
    );
    assert!(Term::number(i64::MIN).is_err());
    let steep = Term::new(vec![1_000_003, -999_983], 1).unwrap();
    assert!(is_satisfiable(&Atom::new(steep, Test::Zero).into(), &budget).is_err());
    let by_zero = Atom::new(Term::variable(0), Test::Multiple(0));
    assert!(is_satisfiable(&by_zero.into(), &budget).is_err());
}
