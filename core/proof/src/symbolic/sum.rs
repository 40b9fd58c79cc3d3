//! Polynomials in natural numbers, such as `n² + 2nk − 1` or `n + n!`.

use std::rc::Rc;

const MOST_TERMS: usize = 400;
const MOST_FACTORS: usize = 16;
/// No coefficient is larger, so negating one cannot overflow.
const LARGEST: i128 = 1 << 60;

/// A function that is not a polynomial. Its values are natural numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Function {
    /// A power of this base, which is at least 2. A negative exponent counts as 0.
    Power(i64),
    /// A negative argument counts as 0.
    Factorial,
    /// Nothing is known of it when its first argument is negative.
    Remainder,
    Gcd,
}

/// A natural number that is not known.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Factor {
    Variable(usize),
    Call(Function, Vec<Sum>),
}

/// Factors in order. There is at least one.
pub type Product = Rc<[Factor]>;

/// A constant plus whole multiples of products.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sum {
    /// In order, and none is 0.
    terms: Rc<[(Product, i64)]>,
    constant: i64,
    /// It grew too large to keep, so nothing is known about it.
    is_lost: bool,
}

impl From<i64> for Sum {
    fn from(constant: i64) -> Self {
        Self::collect(Vec::new(), constant.into())
    }
}

impl Sum {
    pub fn variable(index: usize) -> Self {
        Self::of_product(&[Factor::Variable(index)])
    }

    pub fn of_product(factors: &[Factor]) -> Self {
        match factors {
            [] => 1.into(),
            _ => Self::collect(vec![(factors.into(), 1)], 0),
        }
    }

    /// `function` of `arguments`, worked out as far as it can be.
    pub fn call(function: Function, arguments: Vec<Sum>) -> Self {
        if arguments.iter().any(Sum::is_lost) {
            return Self::lost();
        }
        let first = &arguments[0];
        let product_of = |factors: &mut dyn Iterator<Item = i64>| {
            let product = factors.take(70).try_fold(1, i64::checked_mul);
            product.map_or_else(Self::lost, Self::from)
        };
        match (function, first.as_constant()) {
            (Function::Power(base), Some(exponent)) => product_of(&mut (0..exponent).map(|_| base)),
            (Function::Factorial, Some(last)) => product_of(&mut (1..=last)),
            (Function::Power(_), None) if first.constant > 0 && first.only_grows() => {
                let fixed = Self::call(function, vec![first.constant.into()]);
                fixed.product(&Self::call(function, vec![first.shifted(-first.constant)]))
            }
            _ => Self::of_product(&[Factor::Call(function, arguments)]),
        }
    }

    fn lost() -> Self {
        Self {
            is_lost: true,
            ..Self::default()
        }
    }

    /// Adds up like terms.
    fn collect(mut terms: Vec<(Product, i128)>, constant: i128) -> Self {
        let is_large = |terms: &[(Product, i128)]| {
            let mut terms = terms.iter();
            terms.any(|(product, number)| number.abs() > LARGEST || product.len() > MOST_FACTORS)
        };
        if is_large(&terms) || constant.abs() > LARGEST {
            return Self::lost();
        }
        terms.sort_by(|one, other| one.0.cmp(&other.0));
        terms.dedup_by(|later, earlier| {
            let is_like = later.0 == earlier.0;
            if is_like {
                earlier.1 += later.1;
            }
            is_like
        });
        terms.retain(|(_, number)| *number != 0);
        if is_large(&terms) || terms.len() > MOST_TERMS {
            return Self::lost();
        }
        let narrow = |(product, number): (Product, i128)| (product, number as i64);
        Self {
            terms: terms.into_iter().map(narrow).collect(),
            constant: constant as i64,
            is_lost: false,
        }
    }

    fn scaled_terms(&self, factor: i64) -> impl Iterator<Item = (Product, i128)> {
        self.terms.iter().map(move |(product, number)| {
            (product.clone(), i128::from(*number) * i128::from(factor))
        })
    }

    pub fn is_lost(&self) -> bool {
        self.is_lost
    }

    pub fn terms(&self) -> &[(Product, i64)] {
        &self.terms
    }

    pub fn constant(&self) -> i64 {
        self.constant
    }

    pub fn as_constant(&self) -> Option<i64> {
        (self.terms.is_empty() && !self.is_lost).then_some(self.constant)
    }

    /// Whether it is never less than its constant.
    pub fn only_grows(&self) -> bool {
        !self.is_lost && self.terms.iter().all(|(_, number)| *number > 0)
    }

    /// Whether it is never more than its constant.
    pub fn only_falls(&self) -> bool {
        !self.is_lost && self.terms.iter().all(|(_, number)| *number < 0)
    }

    pub fn is_linear(&self) -> bool {
        let is_variable = |product: &[Factor]| matches!(product, [Factor::Variable(_)]);
        !self.is_lost && self.terms.iter().all(|(product, _)| is_variable(product))
    }

    /// `self + factor × other`.
    pub fn plus_multiple(&self, factor: i64, other: &Self) -> Self {
        if self.is_lost || other.is_lost {
            return Self::lost();
        }
        let terms = self.scaled_terms(1).chain(other.scaled_terms(factor));
        let added = i128::from(factor) * i128::from(other.constant);
        Self::collect(terms.collect(), i128::from(self.constant) + added)
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.plus_multiple(1, other)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus_multiple(-1, other)
    }

    pub fn times(&self, factor: i64) -> Self {
        Self::default().plus_multiple(factor, self)
    }

    pub fn shifted(&self, amount: i64) -> Self {
        let constant = i128::from(self.constant) + i128::from(amount);
        if constant.abs() > LARGEST {
            return Self::lost();
        }
        Self {
            constant: constant as i64,
            ..self.clone()
        }
    }

    pub fn product(&self, other: &Self) -> Self {
        if self.is_lost || other.is_lost {
            return Self::lost();
        }
        let mut terms: Vec<_> = self.scaled_terms(other.constant).collect();
        terms.extend(other.scaled_terms(self.constant));
        for (left, number) in self.terms.iter() {
            for (right, coefficient) in other.scaled_terms(*number) {
                let mut factors = [&left[..], &right[..]].concat();
                factors.sort();
                terms.push((factors.into(), coefficient));
            }
        }
        let constant = i128::from(self.constant) * i128::from(other.constant);
        Self::collect(terms, constant)
    }

    /// Two sums without negative parts whose difference it is.
    pub fn sides(&self) -> [Self; 2] {
        [1, -1].map(|sign| {
            let terms = self.scaled_terms(sign).filter(|(_, number)| *number > 0);
            Self::collect(terms.collect(), (sign * self.constant).max(0).into())
        })
    }

    /// Every factor, including those in the arguments of others.
    pub fn factors(&self) -> Vec<&Factor> {
        let mut found = Vec::new();
        for factor in self.terms.iter().flat_map(|(product, _)| product.iter()) {
            found.push(factor);
            if let Factor::Call(_, arguments) = factor {
                found.extend(arguments.iter().flat_map(Sum::factors));
            }
        }
        found
    }

    /// With repeats.
    pub fn variables(&self) -> Vec<usize> {
        let index = |factor: &Factor| match factor {
            Factor::Variable(index) => Some(*index),
            Factor::Call(..) => None,
        };
        self.factors().into_iter().filter_map(index).collect()
    }

    pub fn mentions(&self, variable: usize) -> bool {
        let mut factors = self.terms.iter().flat_map(|(product, _)| product.iter());
        factors.any(|factor| factor.mentions(variable))
    }

    /// What `variable` is multiplied by, if it occurs only in a term of its own.
    pub fn coefficient(&self, variable: usize) -> Option<i64> {
        let mut coefficient = 0;
        for (product, number) in self.terms.iter() {
            if product[..] == [Factor::Variable(variable)] {
                coefficient = *number;
            } else if product.iter().any(|factor| factor.mentions(variable)) {
                return None;
            }
        }
        Some(coefficient)
    }

    /// The value of `variable` that makes it 0, if that needs no division.
    pub fn solved_for(&self, variable: usize) -> Option<Self> {
        let sign = self.coefficient(variable).filter(|sign| sign.abs() == 1)?;
        Some(Self::variable(variable).plus_multiple(-sign, self))
    }

    /// With `value` in place of `variable`.
    pub fn with(&self, variable: usize, value: &Self) -> Self {
        if !self.mentions(variable) {
            return self.clone();
        }
        self.replaced(&|index| (index == variable).then(|| value.clone()))
    }

    /// With all the variables that have a `value` replaced at once.
    pub fn replaced(&self, value: &dyn Fn(usize) -> Option<Self>) -> Self {
        if self.is_lost {
            return Self::lost();
        }
        let of_factor = |factor: &Factor| match factor {
            Factor::Variable(index) => value(*index).unwrap_or_else(|| Self::variable(*index)),
            Factor::Call(function, arguments) => {
                let arguments = arguments.iter().map(|argument| argument.replaced(value));
                Self::call(*function, arguments.collect())
            }
        };
        let mut total = Self::from(self.constant);
        for (product, number) in self.terms.iter() {
            let factors = product.iter().map(of_factor);
            let term = factors.reduce(|so_far, factor| so_far.product(&factor));
            total = total.plus_multiple(*number, &term.unwrap_or_else(Self::lost));
        }
        total
    }

    /// A factor that all its terms share, and what is left of it without that factor.
    pub fn factorized(&self) -> Option<[Self; 2]> {
        let (first, _) = self.terms.first().filter(|_| self.constant == 0)?;
        let is_shared = |factor: &&Factor| {
            let mut terms = self.terms.iter();
            terms.all(|(product, _)| product.contains(factor))
        };
        let shared = first.iter().find(is_shared)?;
        let mut rest = Self::default();
        for (product, number) in self.terms.iter() {
            let mut others = product.to_vec();
            others.remove(product.iter().position(|factor| factor == shared)?);
            rest = rest.plus_multiple(*number, &Self::of_product(&others));
        }
        Some([Self::of_product(std::slice::from_ref(shared)), rest])
    }
}

impl Factor {
    pub fn mentions(&self, variable: usize) -> bool {
        match self {
            Factor::Variable(index) => *index == variable,
            Factor::Call(_, arguments) => arguments.iter().any(|sum| sum.mentions(variable)),
        }
    }
}

pub fn gcd(first: i64, second: i64) -> i64 {
    match second {
        0 => first.abs(),
        _ => gcd(second, first % second),
    }
}
