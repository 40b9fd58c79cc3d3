//! Random claims about all languages, against automata built for small cases.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Arc;

use deltahat_core::finite::{self, Extent, Nfa};
use deltahat_core::language::WordSet;
use deltahat_core::regex::Regex;
use deltahat_core::{Alphabet, Budget, Language, Random, Recorder, Result, Word};
use deltahat_proof::laws::Operation::{self, *};
use deltahat_proof::laws::candidates::{each_tuple, expressions, finite_sets};
use deltahat_proof::laws::{Constant, Family, Formula, Law, Sampler, Statement, Term, prove};

const CONSTANTS: [&str; 2] = ["ab", "a*"];
const REGULAR: &[Operation] = &[Union, Concat, Concat, Star, Plus, Power(2), Reverse];
const BOOLEAN: &[Operation] = &[
    Union,
    Intersection,
    Difference,
    SymmetricDifference,
    Complement,
];
const PARTS: &[Operation] = &[
    Prefixes,
    Suffixes,
    Substrings,
    Subsequences,
    Rotations,
    Half,
    MinWords,
    MaxWords,
    Shuffle,
    LeftQuotient,
    RightQuotient,
];

fn regex(text: &str) -> Regex {
    Regex::parse(text, &Budget::default()).unwrap().value
}

fn law(formula: Formula) -> Law {
    let constant = |(text, family)| Constant {
        language: Arc::new(regex(text)),
        family: Some(family),
    };
    let constants = CONSTANTS.into_iter().zip([Family::Finite, Family::Regular]);
    Law {
        formula,
        constants: constants.map(constant).collect(),
    }
}

fn is_proved(formula: &Formula) -> bool {
    prove(&law(formula.clone()), &Budget::default())
        .unwrap()
        .is_some()
}

/// Two languages for the variables, and the alphabet that they are over.
struct Case {
    values: [Nfa; 2],
    alphabet: Alphabet,
}

impl Case {
    fn new(values: [&str; 2], symbols: &str) -> Self {
        Self {
            values: values.map(|text| regex(text).to_nfa(&Budget::default()).unwrap()),
            alphabet: Alphabet::of_chars(symbols),
        }
    }

    fn value(&self, term: &Term) -> Result<Nfa> {
        let budget = &Budget::default();
        let set = |words: Vec<Word>| words.into_iter().collect::<WordSet>().to_nfa(budget);
        let nfa = match term {
            Term::Variable(place) => self.values[*place].clone(),
            Term::Constant(place) => regex(CONSTANTS[*place]).to_nfa(budget)?,
            Term::Empty => set(Vec::new())?,
            Term::Epsilon => set(vec![Word::empty()])?,
            Term::Symbols => set(self.alphabet.words(1).skip(1).collect())?,
            Term::Everything => self.value(&Star.of([Term::Symbols]))?,
            Term::Apply(operation, operands) => {
                let first = self.value(&operands[0])?;
                let second = operands
                    .get(1)
                    .map(|operand| self.value(operand))
                    .transpose()?;
                apply(
                    *operation,
                    &first,
                    second.as_ref().unwrap_or(&first),
                    budget,
                )?
            }
        };
        nfa.over(&self.alphabet, budget)
    }

    fn holds(&self, formula: &Formula) -> bool {
        let budget = &Budget::default();
        let value = |term| self.value(term).unwrap();
        match formula {
            Formula::Holds(Statement::Within(left, right)) => {
                finite::subset(&value(left), &value(right), budget)
                    .unwrap()
                    .witness()
                    .is_none()
            }
            Formula::Holds(Statement::Equal(left, right)) => {
                finite::equivalent(&value(left), &value(right), budget)
                    .unwrap()
                    .witness()
                    .is_none()
            }
            Formula::Holds(Statement::Is(family, term)) => {
                let extent = finite::extent(&value(term), budget).unwrap();
                *family != Family::Finite || !matches!(extent, Extent::Infinite(_))
            }
            Formula::Known(holds) => *holds,
            Formula::Opaque => unreachable!("no claim here has one"),
            Formula::Not(inner) => !self.holds(inner),
            Formula::And(one, other) => self.holds(one) && self.holds(other),
            Formula::Or(one, other) => self.holds(one) || self.holds(other),
        }
    }
}

fn apply(operation: Operation, first: &Nfa, second: &Nfa, budget: &Budget) -> Result<Nfa> {
    let off = &mut Recorder::off();
    let product = |operation| {
        let left = first.to_dfa(budget)?;
        let right = second.to_dfa(budget)?;
        finite::product(&left, &right, operation, budget, &mut Recorder::off())?.to_nfa(budget)
    };
    match operation {
        Union => finite::union(first, second, budget, off),
        Intersection => product(finite::Operation::Intersection),
        Difference => product(finite::Operation::Difference),
        SymmetricDifference => product(finite::Operation::SymmetricDifference),
        Complement => finite::complement(&first.to_dfa(budget)?, budget)?.to_nfa(budget),
        Concat => finite::concat(first, second, budget, off),
        Star => finite::star(first, budget, off),
        Plus => finite::plus(first, budget, off),
        Power(times) => finite::power(first, times, budget, off),
        Reverse => finite::reverse(first, budget, off),
        Prefixes => finite::prefixes(first, budget),
        Suffixes => finite::suffixes(first, budget, off),
        Substrings => finite::substrings(first, budget, off),
        Subsequences => finite::subsequences(first, budget, off),
        Rotations => finite::rotations(first, budget),
        Half => finite::half(&first.to_dfa(budget)?, budget, &mut Recorder::off())?.to_nfa(budget),
        MinWords => finite::min_words(&first.to_dfa(budget)?)?.to_nfa(budget),
        MaxWords => finite::max_words(&first.to_dfa(budget)?, budget)?.to_nfa(budget),
        Shuffle => finite::shuffle(first, second, budget, &mut Recorder::off()),
        LeftQuotient => finite::left_quotient(first, second, budget, &mut Recorder::off()),
        RightQuotient => finite::right_quotient(first, second, budget, &mut Recorder::off()),
    }
}

struct Claims {
    random: Random,
    operations: Vec<Operation>,
    leaves: Vec<Term>,
}

impl Claims {
    fn new(seed: u64, operations: &[&[Operation]], leaves: &[Term]) -> Self {
        let variables = [0, 0, 0, 1, 1, 1].map(Term::Variable);
        Self {
            random: Random::new(seed),
            operations: operations.concat(),
            leaves: [&variables, leaves].concat(),
        }
    }

    fn term(&mut self, depth: usize) -> Term {
        if depth == 0 || self.random.chance(20) {
            return self.random.pick(&self.leaves).clone();
        }
        let operation = *self.random.pick(&self.operations);
        let is_binary = matches!(
            operation,
            Union
                | Intersection
                | Difference
                | SymmetricDifference
                | Concat
                | Shuffle
                | LeftQuotient
                | RightQuotient
        );
        let operands = (0..1 + usize::from(is_binary)).map(|_| self.term(depth - 1));
        Term::Apply(operation, operands.collect())
    }

    /// A term much like `term`, since two unrelated ones seldom make a law or a near miss.
    fn variation(&mut self, term: &Term) -> Term {
        match term {
            Term::Apply(operation, operands) if self.random.chance(65) => {
                let mut operands = operands.clone();
                let place = self.random.below(operands.len());
                operands[place] = self.variation(&operands[place]);
                Term::Apply(*operation, operands)
            }
            _ => match self.term(1) {
                Term::Apply(operation, mut operands) if self.random.chance(70) => {
                    operands[0] = term.clone();
                    Term::Apply(operation, operands)
                }
                other => other,
            },
        }
    }

    fn statement(&mut self, depth: usize) -> Formula {
        let mut left = self.term(depth);
        let mut right = self.variation(&left);
        if self.random.chance(50) {
            std::mem::swap(&mut left, &mut right);
        }
        match self.random.chance(25) {
            true => Formula::Holds(Statement::Equal(left, right)),
            false => Formula::within(left, right),
        }
    }

    fn formula(&mut self) -> Formula {
        let conclusion = self.statement(2);
        let premise = match self.random.below(5) {
            0 => Formula::within(self.term(1), self.term(1)),
            1 => Formula::within(Term::Epsilon, self.term(0)),
            2 => Formula::Holds(Statement::Equal(self.term(0), self.term(1))),
            _ => return conclusion,
        };
        match self.random.chance(25) {
            true => premise.or(conclusion),
            false => premise.implies(conclusion),
        }
    }
}

fn other_leaves() -> [Term; 6] {
    [
        Term::Constant(0),
        Term::Constant(1),
        Term::Empty,
        Term::Epsilon,
        Term::Symbols,
        Term::Everything,
    ]
}

fn small_cases(count: usize, random: &mut Random) -> Vec<Case> {
    let languages = [
        "∅", "ε", "a", "b", "c", "ab", "ba", "ε+a", "a+ab", "a+b", "aa+bab", "a*", "a*b", "(ab)*",
        "(a+b)*", "b(a+c)*",
    ];
    let case = |_| Case::new([*random.pick(&languages), *random.pick(&languages)], "abc");
    (0..count).map(case).collect()
}

/// `LAW_ROUNDS=50000` tries more claims.
#[test]
#[allow(clippy::disallowed_methods)]
fn a_proved_law_has_no_small_counterexample() {
    let rounds = std::env::var("LAW_ROUNDS").map_or(1_500, |rounds| rounds.parse().unwrap());
    let mixes: [&[&[Operation]]; 3] = [&[REGULAR], &[REGULAR, BOOLEAN], &[REGULAR, BOOLEAN, PARTS]];
    let mut proved = 0;
    for seed in 0..rounds {
        let mut claims = Claims::new(seed, mixes[seed as usize % mixes.len()], &other_leaves());
        let formula = claims.formula();
        if is_proved(&formula) {
            proved += 1;
            for case in small_cases(10, &mut claims.random) {
                assert!(case.holds(&formula), "seed {seed}: {formula:?}");
            }
        }
    }
    assert!(proved > rounds / 5, "only {proved} were proved");
}

#[test]
fn a_law_of_the_regular_operations_is_proved_or_refuted_by_distinct_words() {
    let distinct = Case::new(["cd", "ef"], "abcdef");
    for seed in 0..200 {
        let leaves = [
            Term::Constant(0),
            Term::Constant(1),
            Term::Empty,
            Term::Epsilon,
        ];
        let formula = Claims::new(seed, &[REGULAR], &leaves).statement(3);
        assert_eq!(
            is_proved(&formula),
            distinct.holds(&formula),
            "seed {seed}: {formula:?}"
        );
    }
}

#[test]
fn a_boolean_law_is_proved_exactly_when_it_is_true() {
    // One word in each region of the Venn diagram, for every choice of the regions that have one.
    let sampler = Sampler::new(&Alphabet::of_chars("a"));
    let sample = |regions: u128, variable: usize| regions & [0b1100, 0b1010][variable];
    for seed in 0..200 {
        let mut claims = Claims::new(seed, &[BOOLEAN], &[Term::Empty]);
        let formula = claims
            .statement(2)
            .implies(claims.statement(2).or(claims.statement(1)));
        // The other words copy a region that has one.
        let filled = |regions: u128, variable| {
            let spare = ((1 << 13) - 1) & !regions;
            let is_in = sample(regions & regions.wrapping_neg(), variable) != 0;
            sample(regions, variable) | if is_in { spare } else { 0 }
        };
        let holds =
            |regions| sampler.holds(&formula, &[filled(regions, 0), filled(regions, 1)], &[]);
        let is_true = (1..16).all(|regions| holds(regions) == Some(true));
        assert_eq!(is_proved(&formula), is_true, "seed {seed}: {formula:?}");
    }
}

#[test]
fn near_misses_of_the_rules_are_not_proved() {
    let [a, b] = [0, 1].map(Term::Variable);
    let equal = |left, right| Formula::Holds(Statement::Equal(left, right));
    let star = |term: &Term| Star.of([term.clone()]);
    let of = |operation: Operation, left: &Term, right: &Term| {
        operation.of([left.clone(), right.clone()])
    };
    let fixed_point = equal(
        b.clone(),
        of(Union, &of(Concat, &a, &b), &Term::Constant(0)),
    );
    let arden = fixed_point.implies(equal(b.clone(), of(Concat, &star(&a), &Term::Constant(0))));
    assert!(is_proved(
        &Formula::within(Term::Epsilon, a.clone()).or(arden.clone())
    ));
    let false_laws = [
        arden,
        // Each of these is true of single letters.
        equal(of(Intersection, &a, &b), Term::Empty),
        equal(Reverse.of([a.clone()]), a.clone()),
        equal(of(Difference, &a, &Term::Constant(0)), a.clone()),
        Formula::within(Term::Everything, star(&a)),
        Formula::within(a.clone(), b.clone()).implies(Formula::within(
            MinWords.of([a.clone()]),
            MinWords.of([b.clone()]),
        )),
        Formula::Holds(Statement::Is(Family::ContextFree, a.clone())).implies(Formula::Holds(
            Statement::Is(Family::ContextFree, Complement.of([a])),
        )),
    ];
    for formula in false_laws {
        assert!(!is_proved(&formula), "{formula:?}");
    }
}

#[test]
fn a_term_proved_finite_is_finite() {
    let is_finite = |term| Formula::Holds(Statement::Is(Family::Finite, term));
    for seed in 0..300 {
        let mut claims = Claims::new(seed, &[REGULAR, BOOLEAN, PARTS], &other_leaves());
        let formula = is_finite(Term::Variable(0)).implies(is_finite(claims.term(2)));
        if is_proved(&formula) {
            assert!(
                Case::new(["ε+a+ab", "(a+b)*"], "ab").holds(&formula),
                "{formula:?}"
            );
        }
    }
}

#[test]
fn samples_are_the_short_words_of_the_automata() {
    let budget = Budget::default();
    let sampler = Sampler::new(&Alphabet::of_chars("abc"));
    let sample = |nfa: &Nfa| sampler.language(nfa, &budget).unwrap();
    let constants = sampler.constants(&law(Formula::Opaque), &budget).unwrap();
    for seed in 0..60 {
        let mut claims = Claims::new(seed, &[REGULAR, BOOLEAN], &other_leaves());
        let term = claims.term(3);
        let case = small_cases(1, &mut claims.random).remove(0);
        let samples = [
            &case.values[0],
            &case.values[1],
            &case.value(&term).unwrap(),
        ]
        .map(sample);
        let agrees = Formula::Holds(Statement::Equal(term, Term::Variable(2)));
        assert_eq!(
            sampler.holds(&agrees, &samples, &constants),
            Some(true),
            "seed {seed}"
        );
    }
}

#[test]
fn every_small_set_comes_once_and_tuples_come_smallest_first() {
    let budget = Budget::default();
    let alphabet = Alphabet::of_chars("ab");
    let size = |set: &Vec<Word>| set.iter().map(|word| word.len() + 1).sum::<usize>();
    let sets = finite_sets(&alphabet, 40, &budget).unwrap();
    let listed: Vec<&Vec<Word>> = sets.iter().flatten().collect();
    let words: Vec<Word> = alphabet.words(3).collect();
    let subset = |bits: usize| {
        (0..words.len())
            .filter(|i| (bits >> i) & 1 == 1)
            .map(|i| words[i].clone())
            .collect()
    };
    let expected: BTreeSet<Vec<Word>> = (0..1 << words.len())
        .map(subset)
        .filter(|set| size(set) <= 4)
        .collect();
    let small: Vec<_> = listed.iter().filter(|set| size(set) <= 4).collect();
    assert_eq!(small.len(), expected.len());
    assert!(small.iter().all(|set| expected.contains(**set)));

    let mut sizes = Vec::new();
    let mut visit = |pair: &[&Vec<Word>]| {
        sizes.push(size(pair[0]) + size(pair[1]));
        Ok(ControlFlow::<()>::Continue(()))
    };
    assert!(
        each_tuple(&[sets.clone(), sets.clone()], &budget, &mut visit)
            .unwrap()
            .is_continue()
    );
    assert!(sizes.is_sorted());
    assert_eq!(sizes.len(), listed.len().pow(2));
}

#[test]
fn each_expression_is_infinite_and_has_its_sample() {
    let budget = Budget::default();
    let alphabet = Alphabet::of_chars("ab");
    let sampler = Sampler::new(&alphabet);
    let found = expressions(&alphabet, &sampler, 150, &budget)
        .unwrap()
        .concat();
    assert!(found.len() > 50);
    for expression in found {
        let nfa = Regex::new(expression.term, alphabet.clone())
            .to_nfa(&budget)
            .unwrap();
        assert!(matches!(
            finite::extent(&nfa, &budget).unwrap(),
            Extent::Infinite(_)
        ));
        assert_eq!(sampler.language(&nfa, &budget).unwrap(), expression.sample);
    }
}
