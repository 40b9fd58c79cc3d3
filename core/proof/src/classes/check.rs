//! The checker. It takes nothing on trust from the search: it lists the splits for itself, and
//! proves each statement of a proof for all n.

use std::collections::HashSet;

use deltahat_core::finite::Operation;
use deltahat_core::{Budget, Result};

use super::proof::{
    Argument, Case, Crossing, Disproof, Family, Lemma, MOST_BLOCKS, Nerode, Pumping, Reach, Step,
    Times, generic, n, n_factorial, variable,
};
use super::splits::{Split, splits};
use crate::symbolic::{Atom, Blocks, Claim, Facts, Reasoner, Subject, Sum, Test};

pub(super) const STEPS_TO_CHECK: usize = 150_000;
const MOST_COPIES: i64 = 8;

/// Whether `proof` shows that `subject` is not in its family.
pub fn check(subject: &Subject, proof: &Disproof, budget: &Budget) -> Result<bool> {
    let reasoner = Reasoner::new(budget);
    let is_valid = reasoner.within(STEPS_TO_CHECK, || is_valid(&reasoner, subject, proof))?;
    Ok(is_valid == Some(true))
}

pub(super) fn is_valid(reasoner: &Reasoner, subject: &Subject, proof: &Disproof) -> Result<bool> {
    let Some((subject, family)) = follow(subject, proof.family, &proof.steps, reasoner.budget)?
    else {
        return Ok(false);
    };
    let checker = Checker {
        reasoner,
        subject: &subject,
    };
    Ok(match &proof.argument {
        Argument::Nerode(nerode) => family == Family::Regular && checker.nerode(nerode)?,
        Argument::Pumping(pumping) => {
            let lemma_applies = family == Family::Regular || pumping.lemma != Lemma::Regular;
            lemma_applies && checker.pumping(pumping)?
        }
    })
}

/// The language that `steps` lead to, and the family that it is in if `subject` is in `family`.
pub(super) fn follow(
    subject: &Subject,
    mut family: Family,
    steps: &[Step],
    budget: &Budget,
) -> Result<Option<(Subject, Family)>> {
    let mut subject = subject.clone();
    let mut has_one_exponent = subject.alphabet().len() == 1;
    for step in steps {
        match step {
            Step::Complement if family == Family::Regular => {
                subject = subject.complement(subject.alphabet());
            }
            Step::Within(word) => {
                let shape = Subject::regular(word.shape(budget)?);
                subject = subject.boolean(Operation::Intersection, &shape);
                has_one_exponent = word.growing().len() == 1;
            }
            Step::Unary if has_one_exponent => family = Family::Regular,
            Step::Complement | Step::Unary => return Ok(None),
        }
    }
    Ok(Some((subject, family)))
}

/// What is known of n, and of the prime and the exponents in `word`.
pub(super) fn hypotheses(reasoner: &Reasoner, word: &Blocks, least: i64) -> Result<Facts> {
    let mut facts = vec![n().at_least(&least.max(1).into())];
    if word.length().mentions(variable::PRIME) {
        let prime = Sum::variable(variable::PRIME);
        facts.extend([prime.is(Test::Prime), prime.at_least(&n().shifted(2))]);
    }
    // The quick test of cases cannot see for itself that n² ≥ n.
    for block in word.iter().filter(|block| !block.count.is_linear()) {
        let is_long = block.count.at_least(&n());
        if reasoner.proves(&facts, is_long.clone())? {
            facts.push(is_long);
        }
    }
    Ok(facts)
}

/// `word` with free exponents, and that those are positive which `facts` make so.
pub(super) fn loosened(
    reasoner: &Reasoner,
    facts: &[Atom],
    word: &Blocks,
) -> Result<(Blocks, Facts)> {
    let form = generic(word);
    let mut known = Vec::new();
    for at in word.growing() {
        if reasoner.proves(facts, word[at].count.positive())? {
            known.push(form[at].count.positive());
        }
    }
    Ok((form, known))
}

#[derive(Clone, Copy)]
pub(super) struct Checker<'c> {
    pub reasoner: &'c Reasoner<'c>,
    pub subject: &'c Subject,
}

impl Checker<'_> {
    /// Whether `word` is a word, and uses no variable but `allowed`.
    fn is_word(&self, facts: &[Atom], word: &Blocks, allowed: &[usize]) -> Result<bool> {
        let mut variables = word.iter().flat_map(|block| block.count.variables());
        let counts = word.iter().map(|it| it.count.is(Test::NotNegative).into());
        Ok(word.len() <= MOST_BLOCKS
            && variables.all(|variable| allowed.contains(&variable))
            && self.reasoner.proves(facts, Claim::all(counts))?)
    }

    pub fn is_inside(&self, facts: &[Atom], word: &Blocks) -> Result<bool> {
        let belongs = self.reasoner.belongs(facts, self.subject, word)?;
        self.reasoner.proves(facts, belongs)
    }

    pub fn is_outside(&self, facts: &[Atom], word: &Blocks) -> Result<bool> {
        let belongs = self.reasoner.belongs(facts, self.subject, word)?;
        self.reasoner.refutes(facts, &belongs)
    }

    pub fn nerode(&self, proof: &Nerode) -> Result<bool> {
        let large = [n().at_least(&proof.least.into())];
        let facts = proof.facts();
        let [inside, outside] = proof.words();
        Ok(self.is_word(&large, &proof.prefix, &[variable::N])?
            && self.is_word(&large, &proof.suffix, &[variable::N])?
            && self.is_inside(&facts, &inside)?
            && self.is_outside(&facts, &outside)?)
    }

    pub fn pumping(&self, proof: &Pumping) -> Result<bool> {
        let facts = hypotheses(self.reasoner, &proof.word, proof.least)?;
        if !self.is_admissible(&facts, proof.lemma, &proof.word)? {
            return Ok(false);
        }
        for case in &proof.cases {
            if !self.breaks(&facts, proof.lemma, &proof.word, case)? {
                return Ok(false);
            }
        }
        let splits = splits(self.reasoner, &facts, proof.lemma, &proof.word)?;
        self.covers(proof, &splits)
    }

    /// Whether the lemma speaks of `word`: it is long enough, and in the language.
    pub fn is_admissible(&self, facts: &[Atom], lemma: Lemma, word: &Blocks) -> Result<bool> {
        let length = match lemma {
            Lemma::Ogden(marked) => word.get(marked).map(|it| it.length()).unwrap_or_default(),
            _ => word.length(),
        };
        Ok(self.is_word(facts, word, &[variable::N, variable::PRIME])?
            && self.reasoner.proves(facts, length.at_least(&n()))?
            && self.is_inside(facts, word)?)
    }

    /// Whether the i of `case` is a natural number that takes all its splits out of the language.
    pub fn breaks(&self, facts: &[Atom], lemma: Lemma, word: &Blocks, case: &Case) -> Result<bool> {
        let blocks_exist = case.first < word.len()
            && (case.second).is_none_or(|second| second < word.len() && second != case.first);
        if !blocks_exist {
            return Ok(false);
        }
        let facts = facts_of_case(facts, lemma, word, case);
        let is_natural = match &case.times {
            Times::Of(times) => Claim::from(times.is(Test::NotNegative)),
            // k divides n! only if 1 ≤ k ≤ n, which must be known without the quotient.
            Times::Factorial(factor) => {
                let [k, _] = case.amounts();
                let divides = Claim::of_facts(&[k.positive(), k.at_most(&n())]);
                let own = case.conditions(lemma, word, &case.amounts());
                Claim::always(*factor >= 0 && self.reasoner.proves(&own, divides)?)
            }
        };
        Ok(self.reasoner.proves(&facts, is_natural)?
            && self.is_outside(&facts, &case.pumped(word))?)
    }

    /// Whether each of `splits` is a crossing that fails as the proof says, or is in a case.
    pub fn covers(&self, proof: &Pumping, splits: &[Split]) -> Result<bool> {
        let word = &proof.word;
        let mut broken_forms = HashSet::new();
        for split in splits {
            let crossing = proof.crossing.filter(|crossing| match crossing.reach {
                Reach::Fixed => split.pumps_fixed_block(word),
                Reach::All => !split.keeps_form(word),
            });
            let is_covered = match crossing {
                Some(crossing) => self.crossing_fails(split, word, crossing, &mut broken_forms)?,
                None => self.is_in_a_case(split, proof)?,
            };
            if !is_covered {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn crossing_fails(
        &self,
        split: &Split,
        word: &Blocks,
        crossing: Crossing,
        broken_forms: &mut HashSet<(Blocks, Facts)>,
    ) -> Result<bool> {
        if !(0..=MOST_COPIES).contains(&crossing.times) {
            return Ok(false);
        }
        let pumped = split.pumped(word, crossing.times);
        if !crossing.is_by_form {
            return Ok(self.is_outside(&split.facts, &pumped)?
                || self.is_outside(&split.facts, &split.pumped(word, 0))?);
        }
        if pumped.len() > MOST_BLOCKS {
            return Ok(false);
        }
        let form = loosened(self.reasoner, &split.facts, &pumped)?;
        if !broken_forms.contains(&form) && !self.is_outside(&form.1, &form.0)? {
            return Ok(false);
        }
        broken_forms.insert(form);
        Ok(true)
    }

    fn is_in_a_case(&self, split: &Split, proof: &Pumping) -> Result<bool> {
        let mut memberships = Vec::new();
        if let Some(amounts) = split.amounts(&proof.word) {
            for case in &proof.cases {
                let is_named = |block: &usize| *block == case.first || Some(*block) == case.second;
                // Leaving parts out changes only exponents, even if a part crosses a boundary.
                let only_counts =
                    split.keeps_form(&proof.word) || case.times == Times::Of(0.into());
                if only_counts && amounts.keys().all(is_named) {
                    let amount = |block: Option<usize>| amounts.get(&block?).cloned();
                    let both = [Some(case.first), case.second].map(amount);
                    let both = both.map(Option::unwrap_or_default);
                    let conditions = case.conditions(proof.lemma, &proof.word, &both);
                    memberships.push(Claim::of_facts(&conditions));
                }
            }
        }
        self.reasoner.proves(&split.facts, Claim::any(memberships))
    }
}

/// `facts`, and what is known of k, l and n!/k in `case`.
pub(super) fn facts_of_case(facts: &[Atom], lemma: Lemma, word: &Blocks, case: &Case) -> Facts {
    let amounts = case.amounts();
    let mut facts = [facts, &case.conditions(lemma, word, &amounts)].concat();
    if let Times::Factorial(_) = case.times {
        let quotient = Sum::variable(variable::QUOTIENT);
        facts.push(quotient.product(&amounts[0]).equals(&n_factorial()));
    }
    facts
}
