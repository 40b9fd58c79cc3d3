//! Whole numbers of any size.

use std::cmp::Ordering;

use deltahat_core::{Error, Result, Verdict};
use deltahat_lang::types::ANumber;
use deltahat_lang::{Arg, Builtin, Call, Judgement, Topic, Value, typed};
use num_bigint::BigInt;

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
            run: &typed(["m", "n"], sum),
        },
        Builtin {
            name: "difference",
            summary: "`m - n`.",
            example: "5 - 3",
            run: &typed(["m", "n"], difference),
        },
        Builtin {
            name: "times",
            summary: "`m * n`.",
            example: "2 * 3",
            run: &typed(["m", "n"], product),
        },
        Builtin {
            name: "remainder",
            summary: "`m % n`, which is never negative.",
            example: "7 % 3",
            run: &typed(["m", "n"], remainder),
        },
        Builtin {
            name: "power",
            summary: "`m^n`.",
            example: "2^10",
            run: &typed(["m", "n"], power),
        },
        Builtin {
            name: "equivalent",
            summary: "`m == n`, and `m != n`.",
            example: "2 + 2 == 4",
            run: &typed(["m", "n"], equal),
        },
        Builtin {
            name: "subset",
            summary: "`m <= n`, and `n >= m`.",
            example: "3 <= 4",
            run: &typed(["m", "n"], at_most),
        },
        Builtin {
            name: "proper_subset",
            summary: "`m < n`, and `n > m`.",
            example: "3 < 4",
            run: &typed(["m", "n"], less),
        },
    ],
};

fn sum(_: &Call, m: Arg<ANumber>, n: Arg<ANumber>) -> Result<Value> {
    Ok(Value::Number(m.content + n.content))
}

fn difference(_: &Call, m: Arg<ANumber>, n: Arg<ANumber>) -> Result<Value> {
    Ok(Value::Number(m.content - n.content))
}

fn too_large() -> Error {
    Error::new("this number is too large to compute")
        .with_hint(format!("a result may have {MOST_BITS} bits"))
}

fn product(_: &Call, m: Arg<ANumber>, n: Arg<ANumber>) -> Result<Value> {
    if m.bits() + n.bits() > MOST_BITS {
        return Err(too_large());
    }
    Ok(Value::Number(m.content * n.content))
}

fn remainder(_: &Call, m: Arg<ANumber>, n: Arg<ANumber>) -> Result<Value> {
    let divisor = &n.content;
    if *divisor <= BigInt::ZERO {
        return Err(Error::new("a remainder needs a positive divisor"));
    }
    let signed = m.content % divisor;
    Ok(Value::Number((signed + divisor) % divisor))
}

fn power(_: &Call, m: Arg<ANumber>, n: Arg<ANumber>) -> Result<Value> {
    if *n < BigInt::ZERO {
        return Err(Error::new("an exponent cannot be negative"));
    }
    let exponent = u32::try_from(n.content).map_err(|_| too_large())?;
    if m.bits().saturating_sub(1) * u64::from(exponent) > MOST_BITS {
        return Err(too_large());
    }
    Ok(Value::Number(m.pow(exponent)))
}

fn equal(_: &Call, m: Arg<ANumber>, n: Arg<ANumber>) -> Result<Value> {
    Ok(compare(&m, &n, Ordering::is_eq).into())
}

fn at_most(_: &Call, m: Arg<ANumber>, n: Arg<ANumber>) -> Result<Value> {
    Ok(compare(&m, &n, Ordering::is_le).into())
}

fn less(_: &Call, m: Arg<ANumber>, n: Arg<ANumber>) -> Result<Value> {
    Ok(compare(&m, &n, Ordering::is_lt).into())
}

fn compare(m: &BigInt, n: &BigInt, holds: fn(Ordering) -> bool) -> Judgement {
    let ordering = m.cmp(n);
    let sign = match ordering {
        Ordering::Less => '<',
        Ordering::Equal => '=',
        Ordering::Greater => '>',
    };
    Judgement::new(Verdict::exact(holds(ordering)), format!("{m} {sign} {n}."))
}
