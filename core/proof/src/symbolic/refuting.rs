//! Shows that no natural numbers satisfy a claim. "False" only ever means "not shown".

use deltahat_core::Result;

use super::claim::{Atom, Claim, Facts, Test};
use super::growth::lemmas;
use super::linear::Feasibility;
use super::reasoner::Reasoner;
use super::sum::Sum;

/// More sets of solutions than this are not put into a polynomial one by one.
const MOST_SETS: usize = 200;
const HIGHEST_BOUND: i64 = 4;

impl Reasoner<'_> {
    /// Whether `claim` is false wherever `facts` hold.
    pub fn refutes(&self, facts: &[Atom], claim: &Claim) -> Result<bool> {
        let goal = Claim::of_facts(facts).and(self.weakened(claim)?);
        self.is_impossible(Vec::new(), vec![goal], true)
    }

    /// Whether `claim` is true wherever `facts` hold.
    pub fn proves(&self, facts: &[Atom], claim: impl Into<Claim>) -> Result<bool> {
        self.refutes(facts, &claim.into().negated())
    }

    /// Lists of atoms of which one holds whenever `facts` and `claim` do. They may have new
    /// variables, for what `claim` says to exist.
    pub fn cases(&self, facts: &[Atom], claim: &Claim) -> Result<Vec<Facts>> {
        let plain = self.weakened(&self.simplified(claim)?)?;
        let cases = self.narrowed(vec![facts.to_vec()], &plain)?;
        let news = cases.iter().map(|case| case[facts.len()..].to_vec());
        Ok(news.collect())
    }

    fn narrowed(&self, mut known: Vec<Facts>, claim: &Claim) -> Result<Vec<Facts>> {
        let mut found = Vec::new();
        match claim {
            Claim::Atom(atom) => {
                for facts in known {
                    found.extend(self.assume(&facts, std::slice::from_ref(atom))?);
                }
            }
            Claim::Any(parts) => {
                for part in parts.iter() {
                    self.spend(known.len())?;
                    found.extend(self.narrowed(known.clone(), part)?);
                }
            }
            Claim::All(parts) => {
                for part in parts.iter() {
                    known = self.narrowed(known, part)?;
                }
                return Ok(known);
            }
            _ => return Ok(known),
        }
        Ok(found)
    }

    /// A claim of atoms, `and` and `or` alone, which can be satisfied wherever `claim` holds.
    fn weakened(&self, claim: &Claim) -> Result<Claim> {
        let each = |parts: &[Claim]| -> Result<Vec<Claim>> {
            parts.iter().map(|part| self.weakened(part)).collect()
        };
        Ok(match claim {
            Claim::Atom(_) => claim.clone(),
            Claim::All(parts) => Claim::all(each(parts)?),
            Claim::Any(parts) => Claim::any(each(parts)?),
            Claim::Unknown => Claim::always(true),
            // A new name, since a copy of this claim may need another value.
            Claim::Exists(variable, inner) => {
                self.weakened(&inner.with(*variable, &self.fresh()))?
            }
            Claim::Not(denied) => match (self.unquantified(denied, false)?, &**denied) {
                (Some(plain), _) => self.weakened(&plain.negated())?,
                (None, Claim::Exists(variable, inner)) => {
                    let mut instances = Vec::new();
                    for value in likely_values(denied) {
                        self.spend(1)?;
                        instances.push(self.weakened(&inner.with(*variable, &value).negated())?);
                    }
                    Claim::all(instances)
                }
                (None, _) => Claim::always(true),
            },
        })
    }

    /// Whether `facts` and all of `waiting` cannot hold together.
    fn is_impossible(
        &self,
        mut facts: Facts,
        mut waiting: Vec<Claim>,
        may_use_lemmas: bool,
    ) -> Result<bool> {
        let mut choices = Vec::new();
        while let Some(claim) = waiting.pop() {
            match &claim {
                Claim::All(parts) => waiting.extend(parts.iter().cloned()),
                Claim::Any(parts) => choices.push(parts.clone()),
                Claim::Atom(atom) if atom.test == Test::NotZero => {
                    let sides = [atom.sum.positive(), atom.sum.times(-1).positive()];
                    waiting.push(Claim::any(sides.map(Claim::from)));
                }
                Claim::Atom(atom) if !facts.contains(atom) => facts.push(atom.clone()),
                _ => {}
            }
        }
        let feasibility = self.feasibility(&facts)?;
        if feasibility == Feasibility::Impossible {
            return Ok(true);
        }
        // A choice that the facts have already made would only repeat the work.
        let is_known = |part: &Claim| matches!(part, Claim::Atom(atom) if facts.contains(atom));
        choices.retain(|parts| !parts.iter().any(is_known));
        choices.sort_by_key(|parts| std::cmp::Reverse(parts.len()));
        let Some(shortest) = choices.pop() else {
            return self.is_impossible_case(facts, feasibility, may_use_lemmas);
        };
        let mut earlier_fail = Vec::new();
        for part in shortest.iter() {
            let mut waiting: Vec<Claim> = choices.iter().cloned().map(Claim::Any).collect();
            waiting.extend(earlier_fail.iter().cloned());
            waiting.push(part.clone());
            if !self.is_impossible(facts.clone(), waiting, may_use_lemmas)? {
                return Ok(false);
            }
            if matches!(part, Claim::Atom(atom) if atom.test != Test::Zero) {
                earlier_fail.push(part.negated());
            }
        }
        Ok(true)
    }

    /// For facts that the quick test could not refute.
    fn is_impossible_case(
        &self,
        facts: Facts,
        feasibility: Feasibility,
        may_use_lemmas: bool,
    ) -> Result<bool> {
        let is_linear = facts.iter().all(Atom::is_linear);
        if is_linear && feasibility == Feasibility::Possible {
            return Ok(false);
        }
        let facts = without_equations(facts);
        let is_denied = |atom: &Atom| facts.contains(&atom.negated());
        if facts
            .iter()
            .any(|it| it.evident() == Some(false) || is_denied(it))
        {
            return Ok(true);
        }
        if may_use_lemmas && !is_linear {
            let waiting = vec![Claim::of_facts(&facts), lemmas(&facts)];
            return self.is_impossible(Vec::new(), waiting, false);
        }
        if self.feasibility(&facts)? == Feasibility::Impossible {
            return Ok(true);
        }
        self.fails_on_each_solution(with_low_bounds(facts))
    }

    /// Writes the solutions of the linear facts with free parameters. The signs of a polynomial's
    /// terms in those parameters may then show that it is never what it should be.
    fn fails_on_each_solution(&self, facts: Facts) -> Result<bool> {
        let variables = variables_of(&facts);
        let (linear, others): (Facts, Facts) = facts.into_iter().partition(Atom::is_linear);
        let sets = self.solutions(&linear, &variables)?;
        let Some(sets) = sets.filter(|sets| sets.len() <= MOST_SETS) else {
            return Ok(false);
        };
        for set in sets {
            self.spend(2 * others.len())?;
            let mut values: Vec<Sum> = set.base.iter().map(|&start| start.into()).collect();
            for period in &set.periods {
                let parameter = self.fresh();
                for (value, &step) in values.iter_mut().zip(period) {
                    *value = value.plus_multiple(step, &parameter);
                }
            }
            let value = |variable| Some(values[variables.binary_search(&variable).ok()?].clone());
            let fails = |it: &Atom| it.sum.replaced(&value).is(it.test).evident() == Some(false);
            if !others.iter().any(fails) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// In order.
fn variables_of(facts: &[Atom]) -> Vec<usize> {
    let mut variables: Vec<usize> = facts.iter().flat_map(|it| it.sum.variables()).collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// Values to try for a variable that is said to exist, as n is for "n² is a square".
fn likely_values(claim: &Claim) -> Vec<Sum> {
    let atoms: Facts = claim.atoms().into_iter().cloned().collect();
    let mut values: Vec<Sum> = (0..=2).map(Sum::from).collect();
    for variable in variables_of(&atoms) {
        if claim.mentions(variable) {
            values.extend([0, 1].map(|more| Sum::variable(variable).shifted(more)));
        }
    }
    values
}

/// Puts in each variable that a linear equation fixes.
fn without_equations(mut facts: Facts) -> Facts {
    let solution = |atom: &Atom| {
        let is_equation = atom.test == Test::Zero && atom.is_linear();
        let mut variables = atom
            .sum
            .variables()
            .into_iter()
            .rev()
            .filter(|_| is_equation);
        variables.find_map(|variable| Some((variable, atom.sum.solved_for(variable)?)))
    };
    while let Some((variable, value)) = facts.iter().find_map(solution) {
        facts = facts.iter().map(|it| it.with(variable, &value)).collect();
        facts.push(value.is(Test::NotNegative));
        facts.retain(|atom| atom.evident() != Some(true));
    }
    facts
}

/// Weakens the likes of `n ≥ 1000`, which would split into a thousand sets of solutions.
fn with_low_bounds(mut facts: Facts) -> Facts {
    for atom in &mut facts {
        if let [variable] = atom.sum.variables()[..]
            && atom.test == Test::NotNegative
            && atom.sum.coefficient(variable) == Some(1)
            && atom.sum.constant() < -HIGHEST_BOUND
        {
            *atom = Sum::variable(variable).at_least(&HIGHEST_BOUND.into());
        }
    }
    facts
}
