//! Statements about natural numbers.

use std::rc::Rc;

use super::sum::Sum;

/// Larger numbers are not tested for being prime.
const LARGEST_TESTED: i64 = 1 << 32;

/// What is asked of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Test {
    Zero,
    NotNegative,
    NotZero,
    Multiple(i64),
    NotMultiple(i64),
    Prime,
    NotPrime,
}

/// That a sum passes a test.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    pub sum: Sum,
    pub test: Test,
}

/// Atoms that are all known to hold.
pub type Facts = Vec<Atom>;

impl Sum {
    pub fn is(&self, test: Test) -> Atom {
        Atom {
            sum: self.clone(),
            test,
        }
    }

    pub fn equals(&self, other: &Sum) -> Atom {
        self.minus(other).is(Test::Zero)
    }

    pub fn at_least(&self, other: &Sum) -> Atom {
        self.minus(other).is(Test::NotNegative)
    }

    pub fn at_most(&self, other: &Sum) -> Atom {
        other.at_least(self)
    }

    pub fn exceeds(&self, other: &Sum) -> Atom {
        self.minus(other).positive()
    }

    pub fn positive(&self) -> Atom {
        self.shifted(-1).is(Test::NotNegative)
    }
}

impl Atom {
    pub fn negated(&self) -> Self {
        self.sum.is(match self.test {
            Test::NotNegative => return self.sum.times(-1).positive(),
            Test::Zero => Test::NotZero,
            Test::NotZero => Test::Zero,
            Test::Multiple(modulus) => Test::NotMultiple(modulus),
            Test::NotMultiple(modulus) => Test::Multiple(modulus),
            Test::Prime => Test::NotPrime,
            Test::NotPrime => Test::Prime,
        })
    }

    pub fn with(&self, variable: usize, value: &Sum) -> Self {
        self.sum.with(variable, value).is(self.test)
    }

    pub fn is_linear(&self) -> bool {
        self.sum.is_linear() && !matches!(self.test, Test::Prime | Test::NotPrime)
    }

    /// Its truth, if the signs of its terms show that to be the same for all natural numbers.
    pub fn evident(&self) -> Option<bool> {
        let sum = &self.sum;
        let is_positive = sum.only_grows() && sum.constant() > 0;
        let is_negative = sum.only_falls() && sum.constant() < 0;
        match self.test {
            Test::NotNegative if sum.only_grows() && sum.constant() >= 0 => Some(true),
            Test::NotNegative => is_negative.then_some(false),
            Test::Zero if is_positive || is_negative => Some(false),
            Test::Zero => sum.as_constant().map(|value| value == 0),
            Test::Multiple(modulus) => {
                let mut terms = sum.terms().iter();
                let is_fixed = !sum.is_lost() && terms.all(|(_, number)| number % modulus == 0);
                is_fixed.then_some(sum.constant() % modulus == 0)
            }
            Test::Prime => {
                let value = sum.as_constant().filter(|&value| value < LARGEST_TESTED)?;
                Some(value >= 2 && (2..=value.isqrt()).all(|divisor| value % divisor != 0))
            }
            Test::NotZero | Test::NotMultiple(_) | Test::NotPrime => {
                self.negated().evident().map(|holds| !holds)
            }
        }
    }
}

/// Atoms joined by `and`, `or`, `not` and `exists`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    Atom(Atom),
    All(Rc<[Claim]>),
    Any(Rc<[Claim]>),
    Not(Rc<Claim>),
    /// The variable is used nowhere outside it.
    Exists(usize, Rc<Claim>),
    /// Something that could not be said in arithmetic. Neither it nor its negation is ever proved.
    Unknown,
}

impl From<Atom> for Claim {
    fn from(atom: Atom) -> Self {
        match atom.evident() {
            Some(holds) => Claim::always(holds),
            None if atom.sum.is_lost() => Claim::Unknown,
            None => Claim::Atom(atom),
        }
    }
}

impl Claim {
    pub fn always(holds: bool) -> Self {
        match holds {
            true => Claim::All(Rc::default()),
            false => Claim::Any(Rc::default()),
        }
    }

    /// Whether it is plainly `holds`.
    pub fn is_always(&self, holds: bool) -> bool {
        match (self, holds) {
            (Claim::All(parts), true) | (Claim::Any(parts), false) => parts.is_empty(),
            _ => false,
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Claim>) -> Self {
        Self::joined(parts.into_iter().collect(), true)
    }

    pub fn any(parts: impl IntoIterator<Item = Claim>) -> Self {
        Self::joined(parts.into_iter().collect(), false)
    }

    pub fn of_facts(facts: &[Atom]) -> Self {
        Self::all(facts.iter().cloned().map(Claim::from))
    }

    /// `and` has `true` as its neutral value, and `or` has `false`.
    pub fn joined(parts: Vec<Claim>, neutral: bool) -> Self {
        let mut flat: Vec<Claim> = Vec::new();
        for part in &parts {
            let inner = match (part, neutral) {
                (Claim::All(inner), true) | (Claim::Any(inner), false) => inner,
                _ if part.is_always(!neutral) => return part.clone(),
                _ => std::slice::from_ref(part),
            };
            for claim in inner {
                if !flat.contains(claim) {
                    flat.push(claim.clone());
                }
            }
        }
        match neutral {
            _ if flat.len() == 1 => flat.remove(0),
            true => Claim::All(flat.into()),
            false => Claim::Any(flat.into()),
        }
    }

    pub fn and(self, other: Claim) -> Self {
        Self::all([self, other])
    }

    pub fn negated(&self) -> Self {
        match self {
            Claim::Atom(atom) => atom.negated().into(),
            Claim::All(parts) => Self::any(parts.iter().map(Claim::negated)),
            Claim::Any(parts) => Self::all(parts.iter().map(Claim::negated)),
            Claim::Not(inner) => Claim::clone(inner),
            Claim::Exists(..) => Claim::Not(Rc::new(self.clone())),
            Claim::Unknown => Claim::Unknown,
        }
    }

    /// That exactly one of the two holds.
    pub fn differs_from(&self, other: &Claim) -> Self {
        let only_this = self.clone().and(other.negated());
        let only_other = self.negated().and(other.clone());
        Self::any([only_this, only_other])
    }

    pub fn atoms(&self) -> Vec<&Atom> {
        match self {
            Claim::Atom(atom) => vec![atom],
            Claim::All(parts) | Claim::Any(parts) => parts.iter().flat_map(Claim::atoms).collect(),
            Claim::Not(inner) | Claim::Exists(_, inner) => inner.atoms(),
            Claim::Unknown => Vec::new(),
        }
    }

    /// Whether no part of it is unknown.
    pub fn is_exact(&self) -> bool {
        match self {
            Claim::Atom(_) => true,
            Claim::All(parts) | Claim::Any(parts) => parts.iter().all(Claim::is_exact),
            Claim::Not(inner) | Claim::Exists(_, inner) => inner.is_exact(),
            Claim::Unknown => false,
        }
    }

    /// Whether `variable` occurs, other than under its own `exists`.
    pub fn mentions(&self, variable: usize) -> bool {
        match self {
            Claim::Atom(atom) => atom.sum.mentions(variable),
            Claim::All(parts) | Claim::Any(parts) => parts.iter().any(|it| it.mentions(variable)),
            Claim::Not(inner) => inner.mentions(variable),
            Claim::Exists(bound, inner) => *bound != variable && inner.mentions(variable),
            Claim::Unknown => false,
        }
    }

    /// With `value` in place of `variable`.
    pub fn with(&self, variable: usize, value: &Sum) -> Self {
        let each = |parts: &[Claim]| -> Vec<Claim> {
            let parts = parts.iter();
            parts.map(|part| part.with(variable, value)).collect()
        };
        match self {
            _ if !self.mentions(variable) => self.clone(),
            Claim::Atom(atom) => atom.with(variable, value).into(),
            Claim::All(parts) => Self::joined(each(parts), true),
            Claim::Any(parts) => Self::joined(each(parts), false),
            Claim::Not(inner) => inner.with(variable, value).negated(),
            Claim::Exists(bound, inner) if !value.mentions(*bound) => {
                inner.with(variable, value).for_some(&[*bound])
            }
            Claim::Exists(..) | Claim::Unknown => Claim::Unknown,
        }
    }

    fn conjuncts(&self) -> &[Claim] {
        match self {
            Claim::All(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// That it holds for some values of `variables`. Those that an equation fixes are put in.
    pub fn for_some(&self, variables: &[usize]) -> Self {
        if let Claim::Any(parts) = self {
            return Self::any(parts.iter().map(|part| part.for_some(variables)));
        }
        let mut variables = variables.to_vec();
        variables.retain(|&variable| self.mentions(variable));
        for part in self.conjuncts() {
            if let Claim::Atom(atom) = part
                && atom.test == Test::Zero
            {
                for &variable in variables.iter().rev() {
                    if let Some(value) = atom.sum.solved_for(variable) {
                        let is_natural = value.is(Test::NotNegative).into();
                        let rest = self.with(variable, &value).and(is_natural);
                        return rest.for_some(&variables);
                    }
                }
            }
        }
        let mut claim = self.clone();
        for &variable in variables.iter().rev() {
            let parts = claim.conjuncts().iter().cloned();
            let (inside, outside): (Vec<_>, Vec<_>) = parts.partition(|it| it.mentions(variable));
            let quantified = Claim::Exists(variable, Rc::new(Self::all(inside)));
            claim = Self::all(outside).and(quantified);
        }
        claim
    }
}
