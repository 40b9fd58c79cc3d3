//! Logic on verdicts. A conclusion is never surer than what it rests on.

use deltahat_core::{Error, Result, Verdict};
use deltahat_doc::text;
use deltahat_lang::{Builtin, Call, Judgement, Topic, Value};

use crate::legacy::{LANGUAGE, Positional, Untyped, VERDICT};

pub const TOPIC: Topic = Topic {
    title: "Verdicts",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "both",
            summary: "`p and q`.",
            example: "1 < 2 and not 3 < 2",
            run: &Untyped {
                params: &[("p", VERDICT), ("q", VERDICT)],
                options: &[],
                run: |call| {
                    Ok(judgement(call.value(0))?
                        .and(judgement(call.value(1))?)
                        .into())
                },
            },
        },
        Builtin {
            name: "either",
            summary: "`p or q`.",
            example: "2 < 1 or 2 < 3",
            run: &Untyped {
                params: &[("p", VERDICT), ("q", VERDICT)],
                options: &[],
                run: |call| {
                    Ok(judgement(call.value(0))?
                        .negated()
                        .and(judgement(call.value(1))?.negated())
                        .negated()
                        .into())
                },
            },
        },
        Builtin {
            name: "equivalent",
            summary: "`p == q`: whether two verdicts agree.",
            example: "(1 < 2) == true",
            run: &Untyped {
                params: &[("p", VERDICT), ("q", VERDICT)],
                options: &[],
                run: agree,
            },
        },
        Builtin {
            name: "witness",
            summary: "The word that a verdict carries.",
            example: "witness(/a*/ == /a*b?/)",
            run: &Untyped {
                params: &[("p", VERDICT)],
                options: &[],
                run: witness,
            },
        },
        Builtin {
            name: "proper_subset",
            summary: "`A < B`: whether B has every word of A, and more.",
            example: "/(aa)*/ < /a*/",
            run: &Untyped {
                params: &[("A", LANGUAGE), ("B", LANGUAGE)],
                options: &[],
                run: |call| {
                    let within = judgement(&call.old_delegate("subset", &[0, 1])?)?;
                    Ok(within
                        .and(judgement(&call.old_delegate("subset", &[1, 0])?)?.negated())
                        .into())
                },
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
