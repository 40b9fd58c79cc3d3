//! The few lemmas about powers, factorials, remainders and primes that the proofs use.

use super::claim::{Atom, Claim, Test};
use super::sum::{Factor, Function, Sum};

/// With more variables under a power than this, they are not put in order.
const MOST_ORDERED: usize = 3;

/// True statements about what occurs in `facts` and is not linear.
pub fn lemmas(facts: &[Atom]) -> Claim {
    let mut calls: Vec<&Factor> = facts.iter().flat_map(|atom| atom.sum.factors()).collect();
    calls.sort();
    calls.dedup();
    let mut lemmas = Vec::new();
    for (at, call) in calls.iter().enumerate() {
        lemmas.push(about(call));
        lemmas.extend(calls[..at].iter().map(|other| about_both(call, other)));
    }
    for atom in facts.iter().filter(|atom| atom.test == Test::Prime) {
        lemmas.push(about_prime(&atom.sum));
        // What is said to equal the prime, as i · j may be, is that prime.
        for equation in facts.iter().filter(|it| it.test == Test::Zero) {
            let values = [1, -1].map(|sign| atom.sum.plus_multiple(sign, &equation.sum));
            lemmas.extend(values.iter().map(about_prime));
        }
    }
    lemmas.push(orders(facts));
    Claim::all(lemmas)
}

fn if_then(premises: &[Atom], conclusion: Atom) -> Claim {
    Claim::any([Claim::of_facts(premises).negated(), conclusion.into()])
}

fn value(factor: &Factor) -> Sum {
    Sum::of_product(std::slice::from_ref(factor))
}

fn about(factor: &Factor) -> Claim {
    let Factor::Call(function, arguments) = factor else {
        return Claim::always(true);
    };
    let value = value(factor);
    let one = Sum::from(1);
    match (function, &arguments[..]) {
        (Function::Power(_), [x]) => Claim::of_facts(&[value.positive(), value.exceeds(x)]),
        (Function::Factorial, [x]) => Claim::of_facts(&[value.positive(), value.at_least(x)]),
        (Function::Remainder, [x, y]) => Claim::all([
            if_then(&[y.is(Test::Zero), x.at_least(y)], value.equals(x)),
            if_then(&[y.exceeds(x), x.is(Test::NotNegative)], value.equals(x)),
            if_then(
                &[x.at_least(y), y.times(2).exceeds(x)],
                value.equals(&x.minus(y)),
            ),
        ]),
        (Function::Gcd, [x, y]) => Claim::all([(x, y), (y, x)].map(|(larger, smaller)| {
            let is_below_prime = [
                larger.is(Test::Prime),
                larger.exceeds(smaller),
                smaller.positive(),
            ];
            let are_equal = [larger.equals(smaller), larger.positive()];
            if_then(&is_below_prime, value.equals(&one))
                .and(if_then(&are_equal, value.equals(larger)))
        })),
        _ => Claim::always(true),
    }
}

/// Two values of one growing function are equal or far apart.
fn about_both(one: &Factor, other: &Factor) -> Claim {
    let (Factor::Call(function, xs), Factor::Call(same, ys)) = (one, other) else {
        return Claim::always(true);
    };
    let ([x], [y], true) = (&xs[..], &ys[..], function == same) else {
        return Claim::always(true);
    };
    let rises = |from: &Sum, low: &Sum, to: &Sum, high: &Sum| {
        let gap = match function {
            Function::Power(base) => if_then(
                &[from.is(Test::NotNegative)],
                high.at_least(&low.times(*base)),
            ),
            // (x + 1)! = x! + x · x!, and a product of numbers above 1 is at least their sum.
            _ => if_then(
                &[from.shifted(-1).positive()],
                high.at_least(&low.times(2).plus(from)),
            ),
        };
        Claim::of_facts(&[to.exceeds(from), high.at_least(low)]).and(gap)
    };
    let at_x = value(one);
    let at_y = value(other);
    Claim::any([
        Claim::of_facts(&[x.equals(y), at_x.equals(&at_y)]),
        rises(x, &at_x, y, &at_y),
        rises(y, &at_y, x, &at_x),
    ])
}

/// A prime is at least 2, and is no product of two such numbers.
fn about_prime(prime: &Sum) -> Claim {
    let is_large = Claim::from(prime.shifted(-1).positive());
    let is_small = |factor: Sum| Claim::from(factor.at_most(&1.into()));
    match prime.factorized() {
        Some(factors) => is_large.and(Claim::any(factors.map(is_small))),
        None => is_large,
    }
}

/// Either m ≤ n or m ≥ n + 1, which is how a number is seen to lie between two squares.
fn orders(facts: &[Atom]) -> Claim {
    let mut raised = Vec::new();
    for (product, _) in facts.iter().flat_map(|atom| atom.sum.terms()) {
        let repeated = product.windows(2).filter(|pair| pair[0] == pair[1]);
        raised.extend(repeated.map(|pair| value(&pair[0])));
    }
    raised.sort();
    raised.dedup();
    raised.truncate(MOST_ORDERED);
    let mut orders = Vec::new();
    for (at, one) in raised.iter().enumerate() {
        for other in &raised[..at] {
            let ways = [one.equals(other), one.exceeds(other), other.exceeds(one)];
            orders.push(Claim::any(ways.map(Claim::from)));
        }
    }
    Claim::all(orders)
}
