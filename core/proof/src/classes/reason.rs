//! Why a pumped word is outside the language, in the terms that a reader wants.

use deltahat_core::{Budget, Result};

use super::check::{facts_of_case, follow, hypotheses, loosened};
use super::proof::{Argument, Disproof, MOST_BLOCKS, Step, generic, variable};
use crate::symbolic::{Atom, Blocks, Claim, FIRST_FRESH, Facts, Reasoner, Subject, Sum, Test};

const STEPS_FOR_A_REASON: usize = 10_000;
const MOST_ALTERNATIVES: usize = 4;
const MOST_CASES: usize = 40;

/// That `left − right` passes `test`. The sides are kept apart so that nothing cancels.
#[derive(Clone, Debug, PartialEq)]
pub struct Need {
    pub left: Sum,
    pub test: Test,
    pub right: Sum,
    /// For `≥`: that it is `>`.
    pub is_strict: bool,
}

impl Need {
    pub fn of(atom: &Atom) -> Self {
        let [_, lower] = atom.sum.sides();
        let compares_variables = lower.as_constant().is_none();
        let is_strict =
            atom.test == Test::NotNegative && compares_variables && lower.constant() == 1;
        let [left, right] = atom.sum.shifted(is_strict.into()).sides();
        Self {
            left,
            test: atom.test,
            right,
            is_strict,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Reason {
    /// No word with these blocks belongs, whatever the exponents.
    Form,
    /// To belong it needs all of one of these lists, and each is impossible.
    Needs(Vec<Vec<Need>>),
    /// `value` needs to be `function` of some witness, but lies strictly between what that is at
    /// `below` and at the next number.
    Between {
        value: Sum,
        function: Sum,
        below: Sum,
    },
    /// `value` needs to be prime, but has these factors, each at least 2.
    Composite { value: Sum, factors: [Sum; 2] },
    /// It is outside because its exponent `value` has these factors, each at least 2.
    Product { value: Sum, factors: [Sum; 2] },
    /// The checker has shown it, but there is no short way to say how.
    Unstated,
}

/// What a written proof says beyond its data.
pub struct Reasons {
    /// For each case of a pumping argument; or for the word that Myhill–Nerode puts outside.
    pub cases: Vec<Reason>,
    /// If the last step is an intersection: its words, as a shape with cases of conditions.
    pub intersection: Option<(Blocks, Vec<Facts>)>,
}

pub fn reasons(subject: &Subject, proof: &Disproof, budget: &Budget) -> Result<Reasons> {
    let reasoner = Reasoner::new(budget);
    let followed = follow(subject, proof.family, &proof.steps, budget)?;
    let subject = followed.map_or(subject.clone(), |(subject, _)| subject);
    let mut outside = Vec::new();
    match &proof.argument {
        Argument::Nerode(nerode) => {
            let [_, word] = nerode.words();
            outside.push((nerode.facts(), word));
        }
        Argument::Pumping(pumping) => {
            let word = &pumping.word;
            let facts = hypotheses(&reasoner, word, pumping.least)?;
            for case in &pumping.cases {
                let facts = facts_of_case(&facts, pumping.lemma, word, case);
                outside.push((facts, case.pumped(word)));
            }
        }
    }
    let mut cases = Vec::new();
    for (facts, word) in outside {
        let work = || reason(&reasoner, &subject, &facts, &word);
        let found = reasoner.within(STEPS_FOR_A_REASON, work)?;
        cases.push(match (found, &word.growing()[..]) {
            (None | Some(Reason::Unstated), &[only]) => {
                let value = word[only].count.clone();
                let work = || large_factors(&reasoner, &facts, &value);
                let factors = reasoner.within(STEPS_FOR_A_REASON, work)?.flatten();
                factors.map_or(Reason::Unstated, |factors| Reason::Product {
                    value,
                    factors,
                })
            }
            (found, _) => found.unwrap_or(Reason::Unstated),
        });
    }
    let mut intersection = None;
    if let Some(Step::Within(word)) = proof.steps.last() {
        let shape = generic(word);
        let work = || reasoner.simplest_cases(&reasoner.belongs(&[], &subject, &shape)?);
        let conditions = reasoner.within(STEPS_FOR_A_REASON, work)?.flatten();
        intersection = conditions.map(|conditions| (shape, conditions));
    }
    Ok(Reasons {
        cases,
        intersection,
    })
}

/// Reads off what the language asks of any word with these blocks, and keeps what this one fails.
fn reason(reasoner: &Reasoner, subject: &Subject, facts: &[Atom], word: &Blocks) -> Result<Reason> {
    if word.len() > MOST_BLOCKS {
        return Ok(Reason::Unstated);
    }
    let (form, known) = loosened(reasoner, facts, word)?;
    let belongs = reasoner.belongs(&known, subject, &form)?;
    let mut cases = reasoner.cases(&known, &belongs)?;
    if cases.is_empty() {
        return Ok(Reason::Form);
    }
    if cases.len() > MOST_CASES {
        return Ok(Reason::Unstated);
    }
    let whole = Claim::of_facts(&known).and(belongs);
    if cases.len() > 1 {
        cases = reasoner.simplest_cases(&whole)?.unwrap_or(cases);
    }
    let actual = |sum: &Sum| {
        sum.replaced(&|index| match index {
            FIRST_FRESH.. => Some(Sum::variable(variable::WITNESS)),
            _ => Some(
                word.get(index.checked_sub(variable::EXPONENT)?)?
                    .count
                    .clone(),
            ),
        })
    };
    let mut alternatives: Vec<Vec<Need>> = Vec::new();
    for case in cases {
        let mut atoms = sharpened(reasoner, &known, &form, case)?;
        let is_impossible = |atoms: &[Atom]| {
            let atoms = atoms.iter().map(|it| actual(&it.sum).is(it.test).into());
            reasoner.refutes(facts, &Claim::all(atoms))
        };
        if witnesses(&atoms) > 1 || !is_impossible(&atoms)? {
            return Ok(Reason::Unstated);
        }
        for at in (0..atoms.len()).rev() {
            let atom = atoms.remove(at);
            if !is_impossible(&atoms)? {
                atoms.insert(at, atom);
            }
        }
        let needs = atoms.iter().map(Need::of).map(|need| Need {
            left: actual(&need.left),
            right: actual(&need.right),
            ..need
        });
        let needs: Vec<Need> = needs.collect();
        let is_part_of = |part: &[Need], whole: &[Need]| part.iter().all(|it| whole.contains(it));
        if !alternatives.iter().any(|known| is_part_of(known, &needs)) {
            alternatives.retain(|known| !is_part_of(&needs, known));
            alternatives.push(needs);
        }
    }
    if let [only] = &alternatives[..]
        && let [need] = &only[..]
        && let Some(reason) = by_growth(reasoner, facts, need)?
    {
        return Ok(reason);
    }
    Ok(match alternatives.len() {
        1..=MOST_ALTERNATIVES => Reason::Needs(alternatives),
        _ => Reason::Unstated,
    })
}

fn witnesses(atoms: &[Atom]) -> usize {
    let mut variables: Vec<usize> = atoms.iter().flat_map(|it| it.sum.variables()).collect();
    variables.retain(|&variable| variable >= FIRST_FRESH);
    variables.sort_unstable();
    variables.dedup();
    variables.len()
}

/// The atoms of `case` with each equation that they hide made plain, and the shortest first.
fn sharpened(reasoner: &Reasoner, known: &[Atom], form: &Blocks, case: Facts) -> Result<Facts> {
    let all = [known, &case].concat();
    let mut atoms = Vec::new();
    let growing = form.growing();
    for (at, &first) in growing.iter().enumerate() {
        for &second in &growing[at + 1..] {
            let equation = form[first].count.equals(&form[second].count);
            if reasoner.proves(&all, equation.clone())? {
                atoms.push(equation);
            }
        }
    }
    for atom in case {
        let equation = atom.sum.is(Test::Zero);
        let is_tight = atom.test == Test::NotNegative && reasoner.proves(&all, equation.clone())?;
        atoms.push(if is_tight { equation } else { atom });
    }
    atoms.sort_by_key(|atom| {
        (
            atom.is_linear() && atom.test != Test::Zero,
            atom.sum.terms().len(),
        )
    });
    Ok(atoms)
}

fn by_growth(reasoner: &Reasoner, facts: &[Atom], need: &Need) -> Result<Option<Reason>> {
    if need.test == Test::Prime {
        let value = need.left.minus(&need.right);
        let factors = large_factors(reasoner, facts, &value)?;
        return Ok(factors.map(|factors| Reason::Composite { value, factors }));
    }
    let (function, value) = match need.left.mentions(variable::WITNESS) {
        true => (need.left.clone(), need.right.clone()),
        false => (need.right.clone(), need.left.clone()),
    };
    let is_of_witness = function
        .variables()
        .iter()
        .all(|&it| it == variable::WITNESS);
    if need.test != Test::Zero || !is_of_witness || value.mentions(variable::WITNESS) {
        return Ok(None);
    }
    for index in value.variables() {
        for shift in [0, -1, 1] {
            let below = Sum::variable(index).shifted(shift);
            let at = |more: i64| function.with(variable::WITNESS, &below.shifted(more));
            let is_between = Claim::of_facts(&[value.exceeds(&at(0)), at(1).exceeds(&value)]);
            if reasoner.proves(facts, is_between)? {
                return Ok(Some(Reason::Between {
                    value,
                    function,
                    below,
                }));
            }
        }
    }
    Ok(None)
}

/// For a multiple of the proof's prime: two factors that are both at least 2.
fn large_factors(reasoner: &Reasoner, facts: &[Atom], value: &Sum) -> Result<Option<[Sum; 2]>> {
    let Some(factors) = value
        .factorized()
        .filter(|_| value.mentions(variable::PRIME))
    else {
        return Ok(None);
    };
    let are_large = Claim::of_facts(&factors.clone().map(|it| it.at_least(&2.into())));
    Ok(reasoner.proves(facts, are_large)?.then_some(factors))
}
