//! Whole numbers of any size.

use std::cmp::Ordering;

use deltahat_core::{Error, Result, Verdict};
use num_bigint::BigInt;

use crate::lang::table::{Builtin, Topic};
use crate::lang::types::NUMBER;
use crate::lang::{Call, Judgement, Value};

/// Arithmetic on larger numbers is too slow to leave uninterruptible.
const MOST_BITS: u64 = 200_000;

const fn on_numbers(
    name: &'static str,
    summary: &'static str,
    example: &'static str,
    run: fn(&Call) -> Result<Value>,
) -> Builtin {
    Builtin {
        name,
        params: &[("m", NUMBER), ("n", NUMBER)],
        options: &[],
        summary,
        example,
        run,
    }
}

pub const TOPIC: Topic = Topic {
    title: "Numbers",
    notations: &[],
    builtins: &[
        on_numbers(
            "union",
            "`m + n`: the sum of two numbers.",
            "2 + 3",
            |call| compute(call, |m, n| Ok(m + n)),
        ),
        on_numbers("difference", "`m - n`.", "5 - 3", |call| {
            compute(call, |m, n| Ok(m - n))
        }),
        on_numbers("times", "`m * n`.", "2 * 3", |call| compute(call, product)),
        on_numbers(
            "remainder",
            "`m % n`, which is never negative.",
            "7 % 3",
            |call| compute(call, remainder),
        ),
        on_numbers("power", "`m^n`.", "2^10", |call| compute(call, power)),
        on_numbers(
            "equivalent",
            "`m == n`, and `m != n`.",
            "2 + 2 == 4",
            |call| compare(call, Ordering::is_eq),
        ),
        on_numbers("subset", "`m <= n`, and `n >= m`.", "3 <= 4", |call| {
            compare(call, Ordering::is_le)
        }),
        on_numbers("proper_subset", "`m < n`, and `n > m`.", "3 < 4", |call| {
            compare(call, Ordering::is_lt)
        }),
    ],
};

fn operands<'a>(call: &'a Call) -> Result<(&'a BigInt, &'a BigInt)> {
    match (call.value(0), call.value(1)) {
        (Value::Number(m), Value::Number(n)) => Ok((m, n)),
        _ => Err(Error::new("expected two numbers")),
    }
}

fn compute(call: &Call, operation: fn(&BigInt, &BigInt) -> Result<BigInt>) -> Result<Value> {
    let (m, n) = operands(call)?;
    Ok(Value::Number(operation(m, n)?))
}

fn too_large() -> Error {
    Error::new("this number is too large to compute")
        .with_hint(format!("a result may have {MOST_BITS} bits"))
}

fn product(m: &BigInt, n: &BigInt) -> Result<BigInt> {
    if m.bits() + n.bits() > MOST_BITS {
        Err(too_large())
    } else {
        Ok(m * n)
    }
}

fn remainder(m: &BigInt, n: &BigInt) -> Result<BigInt> {
    if *n <= BigInt::ZERO {
        return Err(Error::new("a remainder needs a positive divisor"));
    }
    Ok((m % n + n) % n)
}

fn power(m: &BigInt, n: &BigInt) -> Result<BigInt> {
    if *n < BigInt::ZERO {
        return Err(Error::new("an exponent cannot be negative"));
    }
    let exponent = u32::try_from(n)
        .ok()
        .filter(|&n| m.bits().saturating_sub(1) * u64::from(n) <= MOST_BITS);
    Ok(m.pow(exponent.ok_or_else(too_large)?))
}

fn compare(call: &Call, holds: fn(Ordering) -> bool) -> Result<Value> {
    let (m, n) = operands(call)?;
    let sign = match m.cmp(n) {
        Ordering::Less => '<',
        Ordering::Equal => '=',
        Ordering::Greater => '>',
    };
    Ok(Judgement::new(Verdict::exact(holds(m.cmp(n))), format!("{m} {sign} {n}.")).into())
}
