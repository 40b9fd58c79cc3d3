//! Linear claims as formulas of `arithmetic`, which can remove a quantifier and list solutions.

use deltahat_core::arithmetic::{self, Formula, LinearSet, Pairing, Term};
use deltahat_core::{Budget, Result};

use super::claim::{Atom, Claim, Facts, Test};
use super::reasoner::Reasoner;
use super::sum::{Factor, Sum};

const TICKS_FOR_CASES: usize = 60_000;
const TICKS_FOR_SOLUTIONS: usize = 4_000;
const MOST_ATOMS: usize = 300;

/// The products that the variables of a formula stand for.
#[derive(Default)]
struct Columns(Vec<Vec<Factor>>);

impl Columns {
    fn of_variables(variables: &[usize]) -> Self {
        let product = |&variable: &usize| vec![Factor::Variable(variable)];
        Self(variables.iter().map(product).collect())
    }

    fn column(&mut self, product: &[Factor]) -> usize {
        let known = self.0.iter().position(|known| known == product);
        known.unwrap_or_else(|| {
            self.0.push(product.to_vec());
            self.0.len() - 1
        })
    }

    fn atom(&mut self, atom: &Atom) -> Option<arithmetic::Atom> {
        let test = match atom.test {
            _ if atom.sum.is_lost() => return None,
            Test::Zero => arithmetic::Test::Zero,
            Test::NotNegative => arithmetic::Test::NotNegative,
            Test::NotZero => arithmetic::Test::NotZero,
            Test::Multiple(modulus) => arithmetic::Test::Multiple(modulus),
            Test::NotMultiple(modulus) => arithmetic::Test::NotMultiple(modulus),
            Test::Prime | Test::NotPrime => return None,
        };
        let mut term = Term::number(atom.sum.constant()).ok()?;
        for (product, number) in atom.sum.terms() {
            let variable = Term::variable(self.column(product));
            term = term.plus_multiple(*number, &variable).ok()?;
        }
        Some(arithmetic::Atom::new(term, test))
    }

    /// An unknown part counts as `doubt`. `None` if a bound variable is not used linearly.
    fn formula(&mut self, claim: &Claim, doubt: bool) -> Option<Formula> {
        let mut each = |parts: &[Claim]| -> Option<Vec<Formula>> {
            parts.iter().map(|it| self.formula(it, doubt)).collect()
        };
        Some(match claim {
            Claim::All(parts) => Formula::All(each(parts)?),
            Claim::Any(parts) => Formula::Any(each(parts)?),
            Claim::Atom(atom) => self.atom(atom)?.into(),
            Claim::Not(inner) => self.formula(inner, !doubt)?.negated(),
            Claim::Exists(variable, inner) => {
                for atom in inner.atoms() {
                    atom.sum.coefficient(*variable)?;
                }
                let column = self.column(&[Factor::Variable(*variable)]);
                self.formula(inner, doubt)?.exists(column)
            }
            Claim::Unknown => self.formula(&Claim::always(doubt), doubt)?,
        })
    }

    fn facts(&self, case: &[arithmetic::Atom]) -> Facts {
        let of_atom = |atom: &arithmetic::Atom| {
            let mut sum = Sum::from(atom.term.constant());
            for (column, number) in atom.term.parts() {
                sum = sum.plus_multiple(number, &Sum::of_product(&self.0[column]));
            }
            sum.is(match atom.test {
                arithmetic::Test::Zero => Test::Zero,
                arithmetic::Test::NotNegative => Test::NotNegative,
                arithmetic::Test::NotZero => Test::NotZero,
                arithmetic::Test::Multiple(modulus) => Test::Multiple(modulus),
                arithmetic::Test::NotMultiple(modulus) => Test::NotMultiple(modulus),
            })
        };
        case.iter().map(of_atom).collect()
    }
}

type Method = fn(&Formula, &Budget) -> Result<Vec<Vec<arithmetic::Atom>>>;

impl Reasoner<'_> {
    fn by_method(&self, claim: &Claim, doubt: bool, method: Method) -> Result<Option<Vec<Facts>>> {
        let size = claim.atoms().len();
        let mut columns = Columns::default();
        let Some(formula) = columns.formula(claim, doubt).filter(|_| size <= MOST_ATOMS) else {
            return Ok(None);
        };
        self.spend(size)?;
        let cases = self.rationed(TICKS_FOR_CASES, |budget| method(&formula, budget))?;
        Ok(cases.map(|cases| cases.iter().map(|case| columns.facts(case)).collect()))
    }

    /// `claim` without quantifiers, if it is linear in their variables. An unknown part counts as
    /// `doubt`.
    pub(super) fn unquantified(&self, claim: &Claim, doubt: bool) -> Result<Option<Claim>> {
        let cases = self.by_method(claim, doubt, arithmetic::cases)?;
        Ok(cases.map(|cases| Claim::any(cases.iter().map(|case| Claim::of_facts(case)))))
    }

    /// Few and short cases, of which one holds exactly when `claim` does, if it is linear.
    pub fn simplest_cases(&self, claim: &Claim) -> Result<Option<Vec<Facts>>> {
        if !claim.is_exact() || !claim.atoms().into_iter().all(Atom::is_linear) {
            return Ok(None);
        }
        self.by_method(claim, true, arithmetic::simplest_cases)
    }

    /// The same claim without those quantifiers that can be removed.
    pub fn simplified(&self, claim: &Claim) -> Result<Claim> {
        let each = |parts: &[Claim]| -> Result<Vec<Claim>> {
            parts.iter().map(|part| self.simplified(part)).collect()
        };
        Ok(match claim {
            Claim::All(parts) => Claim::all(each(parts)?),
            Claim::Any(parts) => Claim::any(each(parts)?),
            Claim::Not(inner) => self.simplified(inner)?.negated(),
            Claim::Exists(..) if claim.is_exact() => {
                let plain = self.unquantified(claim, true)?;
                plain.unwrap_or_else(|| claim.clone())
            }
            _ => claim.clone(),
        })
    }

    /// The solutions of linear `atoms`, whose first places are for `variables`.
    pub fn solutions(&self, atoms: &[Atom], variables: &[usize]) -> Result<Option<Vec<LinearSet>>> {
        let mut columns = Columns::of_variables(variables);
        let atoms: Option<Vec<_>> = atoms.iter().map(|atom| columns.atom(atom)).collect();
        let Some(atoms) = atoms else {
            return Ok(None);
        };
        self.spend(atoms.len())?;
        self.rationed(TICKS_FOR_SOLUTIONS, |budget| {
            arithmetic::solve(&atoms, variables.len(), Pairing::Neighbours, budget)
        })
    }
}
