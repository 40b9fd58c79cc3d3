//! Arithmetic on integers of any size. `None` means that the result is too large to work out.

use num_bigint::{BigInt, Sign};

use super::syntax::Op;
use crate::{Budget, Result};

/// No one operation on numbers this long delays an interrupt.
const MOST_BITS: u64 = 200_000;
const LARGEST_FACTORIAL: u32 = 5_000;
/// With these bases the Miller–Rabin test is a proof for every number of at most 81 bits.
const BASES: [u32; 13] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
const PROVED_BITS: u64 = 81;
const MOST_BITS_TESTED: u64 = 2_048;

pub fn abs(number: &BigInt) -> BigInt {
    number.magnitude().clone().into()
}

pub fn apply(op: Op, left: BigInt, right: BigInt, budget: &Budget) -> Result<Option<BigInt>> {
    budget.tick()?;
    Ok(match op {
        Op::Add => Some(left + right),
        Op::Subtract => Some(left - right),
        Op::Multiply => (left.bits() + right.bits() <= MOST_BITS).then(|| left * right),
        Op::Remainder if right.sign() == Sign::NoSign => Some(left),
        Op::Remainder => Some((left % &right + abs(&right)) % &right),
        Op::Power if right.sign() != Sign::Plus => Some(1.into()),
        Op::Power if left.bits() <= 1 => Some(if right.bit(0) { left } else { abs(&left) }),
        Op::Power => u32::try_from(&right)
            .ok()
            .filter(|&n| left.bits() * u64::from(n) <= MOST_BITS)
            .map(|n| left.pow(n)),
        Op::Min => Some(left.min(right)),
        Op::Max => Some(left.max(right)),
        Op::Gcd => {
            let mut one = abs(&left);
            let mut other = abs(&right);
            while other.sign() != Sign::NoSign {
                budget.tick()?;
                (other, one) = (one % &other, other);
            }
            Some(one)
        }
    })
}

pub fn factorial(number: BigInt) -> Option<BigInt> {
    let number = u32::try_from(number.max(0.into()))
        .ok()
        .filter(|&number| number <= LARGEST_FACTORIAL)?;
    Some((1..=number).map(BigInt::from).product())
}

pub fn numeral(
    digits: impl Iterator<Item = u32>,
    base: i64,
    budget: &Budget,
) -> Result<Option<BigInt>> {
    let mut value = BigInt::from(0);
    for digit in digits {
        budget.tick()?;
        value = value * base + digit;
        if value.bits() > MOST_BITS {
            return Ok(None);
        }
    }
    Ok(Some(value))
}

pub fn is_square(number: &BigInt) -> bool {
    number.sign() != Sign::Minus && number.sqrt().pow(2) == *number
}

pub fn is_prime(number: &BigInt, budget: &Budget) -> Result<Option<bool>> {
    if number.sign() != Sign::Plus {
        return Ok(Some(false));
    }
    if let Ok(small) = u32::try_from(number) {
        return Ok(Some(
            small >= 2 && (2..=small.isqrt()).all(|divisor| !small.is_multiple_of(divisor)),
        ));
    }
    if BASES
        .iter()
        .any(|base| (number % base).sign() == Sign::NoSign)
    {
        return Ok(Some(false));
    }
    if number.bits() > MOST_BITS_TESTED {
        return Ok(None);
    }
    let one = BigInt::from(1);
    let below = number - 1_u32;
    let twos = below.trailing_zeros().unwrap_or(0);
    for base in BASES {
        budget.tick()?;
        let first = BigInt::from(base).modpow(&(&below >> twos), number);
        let squares = std::iter::successors(Some(first.clone()), |x| Some(x * x % number));
        if first != one && !squares.take(twos as usize).any(|x| x == below) {
            return Ok(Some(false));
        }
    }
    Ok((number.bits() <= PROVED_BITS).then_some(true))
}
