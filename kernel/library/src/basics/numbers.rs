//! Whole numbers of any size.

use std::cmp::Ordering;

use deltahat_core::{Error, Result, Verdict};
use deltahat_lang::{Builtin, Call, Judgement, Topic, Value};
use num_bigint::BigInt;

use crate::legacy::{NUMBER, Positional, Untyped};

/// Arithmetic on larger numbers is too slow to leave uninterruptible.
const MOST_BITS: u64 = 200_000;

pub const TOPIC: Topic = Topic {
    title: "Numbers",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "union",
            summary: "`m + n`: the sum of two numbers.",
            example: "2 + 3",
            run: &Untyped {
                params: &[("m", NUMBER), ("n", NUMBER)],
                options: &[],
                run: |call| compute(call, |m, n| Ok(m + n)),
            },
        },
        Builtin {
            name: "difference",
            summary: "`m - n`.",
            example: "5 - 3",
            run: &Untyped {
                params: &[("m", NUMBER), ("n", NUMBER)],
                options: &[],
                run: |call| compute(call, |m, n| Ok(m - n)),
            },
        },
        Builtin {
            name: "times",
            summary: "`m * n`.",
            example: "2 * 3",
            run: &Untyped {
                params: &[("m", NUMBER), ("n", NUMBER)],
                options: &[],
                run: |call| compute(call, product),
            },
        },
        Builtin {
            name: "remainder",
            summary: "`m % n`, which is never negative.",
            example: "7 % 3",
            run: &Untyped {
                params: &[("m", NUMBER), ("n", NUMBER)],
                options: &[],
                run: |call| compute(call, remainder),
            },
        },
        Builtin {
            name: "power",
            summary: "`m^n`.",
            example: "2^10",
            run: &Untyped {
                params: &[("m", NUMBER), ("n", NUMBER)],
                options: &[],
                run: |call| compute(call, power),
            },
        },
        Builtin {
            name: "equivalent",
            summary: "`m == n`, and `m != n`.",
            example: "2 + 2 == 4",
            run: &Untyped {
                params: &[("m", NUMBER), ("n", NUMBER)],
                options: &[],
                run: |call| compare(call, Ordering::is_eq),
            },
        },
        Builtin {
            name: "subset",
            summary: "`m <= n`, and `n >= m`.",
            example: "3 <= 4",
            run: &Untyped {
                params: &[("m", NUMBER), ("n", NUMBER)],
                options: &[],
                run: |call| compare(call, Ordering::is_le),
            },
        },
        Builtin {
            name: "proper_subset",
            summary: "`m < n`, and `n > m`.",
            example: "3 < 4",
            run: &Untyped {
                params: &[("m", NUMBER), ("n", NUMBER)],
                options: &[],
                run: |call| compare(call, Ordering::is_lt),
            },
        },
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
