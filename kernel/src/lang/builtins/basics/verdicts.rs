//! Logic on verdicts. A conclusion is never surer than what it rests on.

use deltahat_core::{Error, Result, Verdict};

use crate::lang::table::{Builtin, Topic};
use crate::lang::types::{LANGUAGE, VERDICT};
use crate::lang::{Call, Judgement, Value};
use crate::view::text;

pub const TOPIC: Topic = Topic {
    title: "Verdicts",
    notations: &[],
    builtins: &[
        Builtin {
            name: "both",
            params: &[("p", VERDICT), ("q", VERDICT)],
            options: &[],
            summary: "`p and q`.",
            example: "1 < 2 and not 3 < 2",
            run: |call| {
                Ok(judgement(call.value(0))?
                    .and(judgement(call.value(1))?)
                    .into())
            },
        },
        Builtin {
            name: "either",
            params: &[("p", VERDICT), ("q", VERDICT)],
            options: &[],
            summary: "`p or q`.",
            example: "2 < 1 or 2 < 3",
            run: |call| {
                Ok(judgement(call.value(0))?
                    .negated()
                    .and(judgement(call.value(1))?.negated())
                    .negated()
                    .into())
            },
        },
        Builtin {
            name: "equivalent",
            params: &[("p", VERDICT), ("q", VERDICT)],
            options: &[],
            summary: "`p == q`: whether two verdicts agree.",
            example: "(1 < 2) == true",
            run: agree,
        },
        Builtin {
            name: "witness",
            params: &[("p", VERDICT)],
            options: &[],
            summary: "The word that a verdict carries.",
            example: "witness(/a*/ == /a*b?/)",
            run: witness,
        },
        Builtin {
            name: "proper_subset",
            params: &[("A", LANGUAGE), ("B", LANGUAGE)],
            options: &[],
            summary: "`A < B`: whether B has every word of A, and more.",
            example: "/(aa)*/ < /a*/",
            run: |call| {
                let within = judgement(&call.delegate("subset", &[0, 1])?)?;
                Ok(within
                    .and(judgement(&call.delegate("subset", &[1, 0])?)?.negated())
                    .into())
            },
        },
    ],
};

fn judgement(value: &Value) -> Result<Judgement> {
    value
        .judgement()
        .ok_or_else(|| Error::new("expected a verdict"))
}

fn agree(call: &Call) -> Result<Value> {
    let one = judgement(call.value(0))?;
    let other = judgement(call.value(1))?;
    let verdict = match one.verdict.bound().or(other.verdict.bound()) {
        Some(bound) => Verdict::unknown(bound),
        None => Verdict::exact(one.verdict.answer() == other.verdict.answer()),
    };
    Ok(Judgement::new(verdict, text![one.reason, " ", other.reason]).into())
}

fn witness(call: &Call) -> Result<Value> {
    let none = || {
        call.argument(0)
            .error("this verdict has no witness")
            .with_hint("show the verdict to see its reason")
    };
    judgement(call.value(0))?
        .verdict
        .witness()
        .cloned()
        .map(Value::from)
        .ok_or_else(none)
}
