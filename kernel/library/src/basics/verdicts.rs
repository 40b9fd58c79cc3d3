//! Logic on verdicts. A conclusion is never surer than what it rests on.

use deltahat_core::{Error, Result, Verdict};
use deltahat_doc::text;
use deltahat_lang::types::{ALanguage, AVerdict};
use deltahat_lang::{Arg, Argument, Builtin, Call, Judgement, Topic, Value, typed};

pub const TOPIC: Topic = Topic {
    title: "Verdicts",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "both",
            summary: "`p and q`.",
            example: "1 < 2 and not 3 < 2",
            run: &typed(["p", "q"], both),
        },
        Builtin {
            name: "either",
            summary: "`p or q`.",
            example: "2 < 1 or 2 < 3",
            run: &typed(["p", "q"], either),
        },
        Builtin {
            name: "equivalent",
            summary: "`p == q`: whether two verdicts agree.",
            example: "(1 < 2) == true",
            run: &typed(["p", "q"], agree),
        },
        Builtin {
            name: "witness",
            summary: "The word that a verdict carries.",
            example: "witness(/a*/ == /a*b?/)",
            run: &typed(["p"], witness),
        },
        Builtin {
            name: "proper_subset",
            summary: "`A < B`: whether B has every word of A, and more.",
            example: "/(aa)*/ < /a*/",
            run: &typed(["A", "B"], proper_subset),
        },
    ],
};

fn both(_: &Call, p: Arg<AVerdict>, q: Arg<AVerdict>) -> Result<Value> {
    Ok(p.content.and(q.content).into())
}

fn either(_: &Call, p: Arg<AVerdict>, q: Arg<AVerdict>) -> Result<Value> {
    let neither = p.content.negated().and(q.content.negated());
    Ok(neither.negated().into())
}

fn agree(_: &Call, p: Arg<AVerdict>, q: Arg<AVerdict>) -> Result<Value> {
    let verdict = match p.verdict.bound().or(q.verdict.bound()) {
        Some(bound) => Verdict::unknown(bound),
        None => Verdict::exact(p.verdict.answer() == q.verdict.answer()),
    };
    Ok(Judgement::new(verdict, text![&p.reason, " ", &q.reason]).into())
}

fn witness(_: &Call, judgement: Arg<AVerdict>) -> Result<Value> {
    match judgement.verdict.witness() {
        Some(word) => Ok(word.clone().into()),
        None => Err(judgement
            .error("this verdict has no witness")
            .with_hint("show the verdict to see its reason")),
    }
}

fn proper_subset(call: &Call, left: Arg<ALanguage>, right: Arg<ALanguage>) -> Result<Value> {
    let within = subset(call, &left, &right)?;
    let covers = subset(call, &right, &left)?;
    Ok(within.and(covers.negated()).into())
}

fn subset(call: &Call, left: &Argument, right: &Argument) -> Result<Judgement> {
    let answer = call.delegate("subset", &[left, right])?;
    answer
        .judgement()
        .ok_or_else(|| Error::new("expected a verdict"))
}
