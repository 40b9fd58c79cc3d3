//! `prove`: a claim's own verdict, shown as a proof or a counterexample.

use deltahat_core::{Budget, Result, Verdict};
use deltahat_doc::{Doc, Tone, strong, text};
use deltahat_lang::types::{AName, AVerdict};
use deltahat_lang::{Arg, Builtin, Call, Judgement, Kind, Object, Topic, Value, kind, typed};

use super::claims;
use super::theorems::{self, Reading};
use crate::turing::closure;

pub const TOPIC: Topic = Topic {
    title: "Proofs and theorems",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "prove",
            summary: "The verdict of a claim, shown as a written proof or a counterexample. A \
                      search that stopped at a bound is shown as not proved.",
            example: "prove(/(rs+r)*r/ == /r(sr+r)*/)",
            run: &typed(["claim"], prove_claim),
        },
        Builtin {
            name: "prove",
            summary: "A standard theorem, by its name or as a sentence, with its proof and an \
                      example.",
            example: "prove(\"the halting problem is undecidable\")",
            run: &typed(["theorem"], prove_theorem),
        },
        Builtin {
            name: "prove",
            summary: "Lists the standard theorems.",
            example: "prove()",
            run: &typed([], list_theorems),
        },
    ],
};

/// A claim with a new display. In every other way it is the claim.
struct Argued {
    claim: Value,
    display: Doc,
}

impl Object for Argued {
    fn kind(&self) -> &'static Kind {
        &kind::VERDICT
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(self.display.clone())
    }

    fn json(&self, name: &str, budget: &Budget) -> Result<serde_json::Value> {
        self.claim.json(name, budget)
    }

    fn judgement(&self) -> Option<Judgement> {
        self.claim.judgement()
    }
}

fn prove_claim(call: &Call, claim: Arg<AVerdict>) -> Result<Value> {
    let mut display = Doc::new();
    if call.wants_documents() {
        let written = || claims::written(call, claim.value(), &claim);
        display = call.quietly(|| call.without_remarks(written))?;
    }
    let claim = claim.value().clone();
    Ok(Argued { claim, display }.into())
}

fn prove_theorem(call: &Call, typed: Arg<AName>) -> Result<Value> {
    if !matches!(
        typed.value(),
        Value::Name(_) | Value::Text(_) | Value::Word(_)
    ) {
        let error = typed.error(format!("{} is not a claim", typed.value().description()));
        return Err(error.with_hint("say something about it, as in prove(A == B) or prove(w in A)"));
    }
    let reading = theorems::read(&typed).map_err(|error| typed.argument.blame(error))?;
    let (holds, statement, proof) = match reading {
        Reading::Theorem(theorem, holds) => (holds, theorem.stated(), theorem.proved(call)?),
        Reading::Closure(cell, is_said_to_hold) => {
            let fact = closure::judged(call, cell)?;
            let holds = fact.verdict.proved() == Some(is_said_to_hold);
            (holds, fact.reason, fact.evidence)
        }
    };
    let mut display = Doc::new();
    let (tone, opening) = if holds {
        (Tone::Good, strong("Theorem."))
    } else {
        (Tone::Bad, strong("Disproved, by this theorem."))
    };
    display
        .callout(tone, text![opening, " ", &statement])
        .append(proof.clone());
    let claim = Judgement::new(Verdict::exact(holds), statement)
        .with_evidence(proof)
        .into();
    Ok(Argued { claim, display }.into())
}

fn list_theorems(_: &Call) -> Result<Value> {
    Ok(theorems::index().into())
}
